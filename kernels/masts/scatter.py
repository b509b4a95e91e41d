"""Scatter of the tensile strength around the ring (Harling 2015 §4.3).

Levels are multiples of M_cr, and gradients are in K. ΔT(M, i) is that of ring.py.
"""

import math
from statistics import NormalDist

import numpy as np

from ..basic import where
from ..jit import formula, routine
from ..runtime import level, vectormath
from .ring import cracks_formed, gradient, permanent_width, regime

Z_05 = 1.645

MOST_TABLED = 128  # cracks on a ring
_SHARES = (j / (n + 1) for n in range(1, MOST_TABLED + 1) for j in range(1, n + 1))
_QUANTILES = np.fromiter(map(NormalDist().inv_cdf, _SHARES), np.float64)


@routine
def normal_quantile(share: float) -> float:
    """Φ⁻¹: Abramowitz and Stegun 26.2.23, then two Halley steps. Numba cannot cache SciPy's."""
    tail = min(share, 1 - share)
    t = math.sqrt(-2 * math.log(tail))
    z = (2.515517 + t * (0.802853 + t * 0.010328)) / (
        1 + t * (1.432788 + t * (0.189269 + t * 0.001308))
    ) - t
    for _ in range(2):
        error = math.erfc(-z / math.sqrt(2)) / 2 - tail
        newton = error * math.sqrt(2 * math.pi) * math.exp(z * z / 2)
        z -= newton / (1 + z * newton / 2)
    return z if share < 0.5 else -z


@formula
def crack_quantile(j: float, n_max: float) -> float:
    """Φ⁻¹(j/(n_max + 1)), from a table for the usual whole numbers."""
    if (j >= 1) & (j <= n_max) & (n_max <= MOST_TABLED):
        row, place = int(n_max), int(j)
        if (row == n_max) & (place == j):
            return _QUANTILES[row * (row - 1) // 2 + place - 1]
    return normal_quantile(j / (n_max + 1))


@formula
def crack_level(j: float, n_max: float, c_05: float) -> float:
    """c_j = max(c_05, 1 + v Φ⁻¹(j/(n_max + 1))), v = (1 − c_05)/1.645, and c_1 = c_05. §4.3.

    Crack j forms at c_j·M_cr. Beyond the last crack the level stays that of the last.
    """
    j = min(j, n_max)
    if j <= 1 or c_05 == 1:
        return c_05
    variation = (1 - c_05) / Z_05
    return max(c_05, 1 + variation * crack_quantile(j, n_max))


@formula
def following_level(i: float, n_max: float, c_05: float) -> float:
    """m = c_(i+1), the level of crack i + 1. §4.3."""
    return crack_level(i + 1, n_max, c_05)


@formula
def level_power(m: float, p: float) -> float:
    """m^p."""
    return where(m == 1, 1.0, vectormath.pow(m, p))


@formula
def next_level(i: float, n_max: float, c_05: float, p: float) -> tuple[float, float]:
    """`following_level`, and its power."""
    m = following_level(i, n_max, c_05)
    return m, level_power(m, p)


@formula
def uniform_level(c_05: float) -> float:
    """Any crack's level, and its power, for c_05 = 1."""
    return c_05


@formula
def forms(m: float, i: float, dT_peak: float, dT_0: float, dT_step: float, p: float) -> bool:
    """ΔT(m·M_cr, i) ≤ dT_peak, in K: a crack of this level forms beside i others. §4.3.

    Mostly two bounds spare the power: 1 + p (m − 1) ≤ m^p ≤ m + (p − 1)(m² − m) for 1 ≤ p ≤ 2.
    """
    if (p >= 1) & (p <= 2) & (dT_step >= 0):
        if gradient(m, m + (p - 1) * (m * m - m), i, dT_0, dT_step) < dT_peak:
            return True
        if gradient(m, 1 + p * (m - 1), i, dT_0, dT_step) > dT_peak:
            return False
    return gradient(m, level_power(m, p), i, dT_0, dT_step) <= dT_peak


@routine
def cracks_formed_with_scatter(
    dT_peak: float, dT_0: float, dT_step: float, n_max: float, c_05: float, p: float
) -> float:
    """n_cracks: the greatest j with ΔT(c_j·M_cr, j − 1) ≤ dT_peak, in K. §4.3.

    Crack j forms at that gradient. It rises with j, so the count can be bisected.
    """
    if c_05 == 1:
        return cracks_formed(dT_peak, dT_0, dT_step, n_max)
    formed, beyond = 0.0, n_max + 1
    for _ in range(64):
        if not beyond - formed > 1:
            break
        j = np.floor((formed + beyond) / 2)
        if forms(crack_level(j, n_max, c_05), j - 1, dT_peak, dT_0, dT_step, p):
            formed = j
        else:
            beyond = j
    return formed


@formula
def forming_level(
    dT_peak: float,
    n_cracks: float,
    formed_m: float,
    c_05: float,
    p: float,
    dT_0: float,
    dT_step: float,
) -> tuple[float, bool]:
    """The greatest M/M_cr while cracks form: c_j of the last one, or that at dT_peak. §4.3.

    And whether the latter was not found.
    """
    at_peak, _, failed = level.solve(dT_peak, n_cracks, dT_0, dT_step, p)
    return where(c_05 == 1, c_05, max(formed_m, at_peak)), failed & (c_05 != 1)


@formula
def uniform_forming_level(c_05: float) -> tuple[float, bool]:
    """`forming_level` for c_05 = 1."""
    return c_05, False


@formula
def uniform_regime(
    dT_p: float, dT_peak: float, i: float, n_max: float, dT_0: float, dT_step: float
) -> tuple[float, float, bool, bool]:
    """`regime` for c_05 = 1."""
    return regime(dT_p, dT_peak, i, n_max, dT_0, dT_step, 1.0, 1.0, 1.0, 1.0)


@formula
def uniform_gradient(i: float, dT_0: float, dT_step: float) -> float:
    """`gradient` at the next crack for c_05 = 1."""
    return gradient(1.0, 1.0, i, dT_0, dT_step)


@formula
def uniform_width(
    dT_p: float,
    dT_cap: float,
    dT_stable: float,
    free_mp: float,
    i: float,
    w_cr: float,
    stable_strain: float,
    u: float,
    n_max: float,
) -> float:
    """`permanent_width` for c_05 = 1."""
    return permanent_width(
        dT_p, dT_cap, dT_stable, free_mp, 1.0, 1.0, i, w_cr, stable_strain, u, n_max
    )
