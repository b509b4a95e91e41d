"""The states that a ring passes through (Harling 2015 §4.1, §4.3), in the terms of ring.py.

Yielding steel is our own extension: the publication only sketches it. The gradient that the
steel takes up by yielding is the `shift`; the rest acts on the elastic ring.

Gradients are in K, lengths in mm, stresses in MPa and moments in N·mm/mm.
"""

import math
from typing import NamedTuple

import numpy as np

from ..choices import choice
from ..jit import formula, routine
from ..runtime import level
from . import crack, ring, scatter

PLASTIC = choice("ring.steel", "plastic")


class Ring(NamedTuple):
    """What a history needs of one ring, named as in the model."""

    h: float
    u: float
    Es: float
    alpha_T: float
    c_05: float
    p: float
    M_cr: float
    sigma_I_cr: float
    sigma_cr: float
    w_cr: float
    n_max: float
    n_cracks: float
    dT_0: float
    dT_II: float
    dT_step: float
    dT_stable: float
    dT_peak: float
    last_m: float
    last_mp: float
    yield_m: float
    d_s: float
    x_II: float
    N_star: float


@formula
def yield_level(steel: float, fyk: float, sigma_cr: float) -> float:
    """M_y/M_cr = fyk/sigma_cr; infinite for elastic steel. Our own."""
    return fyk / sigma_cr if steel == PLASTIC else math.inf


@formula
def next_crack(i: float, n_max: float, c_05: float, p: float, dT_0: float, dT_step: float) -> float:
    """ΔT(c_(i+1) M_cr, i), in K: the gradient that forms crack i + 1. §4.3."""
    m, mp = scatter.next_level(i, n_max, c_05, p)
    return ring.gradient(m, mp, i, dT_0, dT_step)


@formula
def yield_gradient(i: float, r: Ring) -> float:
    """ΔT(M_y, i), in K: the gradient at which the steel in i cracks starts to yield. Our own.

    On the stabilised branch it is dT_stable + (M_y/M_cr − c_n) dT_II.
    """
    if i == 0 or r.yield_m == math.inf:
        return math.inf
    if i == r.n_max and r.yield_m > r.last_m:
        return r.dT_stable + (r.yield_m - r.last_m) * r.dT_II
    return ring.gradient(r.yield_m, r.yield_m**r.p, i, r.dT_0, r.dT_step)


@formula
def curvature(dT: float, alpha_T: float, h: float) -> float:
    """κ = α_T ΔT/h, in 1/mm. §3.6, §3.7."""
    return alpha_T * dT / h


@formula
def plastic_opening(shift: float, i: float, r: Ring) -> float:
    """Δw = (κ − κ_y) u (d_s − x_II)/i, in mm, where κ − κ_y = α_T shift/h. Our own.

    The cracks share the rotation, and turn about the neutral axis.
    """
    return curvature(shift, r.alpha_T, r.h) * r.u * (r.d_s - r.x_II) / i if shift > 0 else 0.0


@routine
def crack_gradients(r: Ring) -> np.ndarray:
    """The gradient at each crack up to dT_peak, and then that at which the next would form.

    After the first, a crack forms only if the steel can carry the moment that it needs.

    Crack j forms at ΔT(c_j M_cr, j − 1), in K (§4.3). The stop at c_j M_cr > M_y is our own.
    """
    gradients = np.empty(int(r.n_cracks) + 1)
    for i in range(len(gradients)):
        gradients[i] = next_crack(float(i), r.n_max, r.c_05, r.p, r.dT_0, r.dT_step)
        if i > 0 and scatter.crack_level(i + 1.0, r.n_max, r.c_05) > r.yield_m:
            return gradients[: i + 1]
    return gradients


@routine
def states(dT: np.ndarray, i: np.ndarray, shift: np.ndarray, r: Ring) -> np.ndarray:
    """Rows of M, steel stress and width; then of gradient and width with l_e frozen at M_cr;
    then of the transfer length, which stays as it is once the pattern is complete.

    M solves ΔT(M, i) = dT − shift, and w = w_cr m^p. With l_e frozen, m takes the place of m^p
    (§4.1). In N·mm/mm, MPa, mm, K, mm and mm.
    """
    rows = np.empty((6, len(dT)))
    for k in range(len(dT)):
        elastic = max(dT[k] - shift[k], 0.0)
        stable = r.dT_stable if i[k] == r.n_max else math.inf
        free_m, free_mp, _ = level.solve(elastic, i[k], r.dT_0, r.dT_step, r.p)
        # No cap: the path itself ends where the next crack forms.
        m = ring.permanent_level(elastic, math.inf, stable, r.dT_II, free_m, math.nan, r.last_m)
        w = ring.permanent_width(
            elastic, math.inf, stable, free_mp, math.nan, r.last_mp,
            i[k], r.w_cr, ring.stable_strain(r.sigma_cr, r.dT_II, r.Es), r.u, r.n_max,
        )  # fmt: skip
        opening = plastic_opening(shift[k], i[k], r)
        rows[0, k] = m * r.M_cr
        rows[1, k] = ring.permanent_stress(m, i[k], r.sigma_I_cr, r.sigma_cr)
        rows[2, k] = w + opening
        rows[3, k] = ring.gradient(m, m, i[k], r.dT_0, r.dT_step) + shift[k]
        rows[4, k] = m * r.w_cr + opening
        bond_m, bond_mp = (r.last_m, r.last_mp) if elastic > stable else (m, free_mp)
        rows[5, k] = (
            crack.transfer_length(r.w_cr * bond_mp, r.Es, r.N_star, bond_m * r.sigma_cr)
            if i[k] > 0 and m > 0
            else 0.0
        )
    return rows
