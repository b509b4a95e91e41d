"""Equilibrium of a cracked circular section under M and N.

Plane sections, no concrete tension, and elastic bars that are not deducted from the concrete.
Heights y are in radii, +1 at the stretched edge, and the strain is eps_0 + kappa·y. Forces are
divided by r² and moments by r³, so both are stresses.

No stress falls as its strain grows and the steel stays elastic. The strain energy is therefore
strictly convex: there is one solution, and a damped Newton method reaches it.

Stresses are in MPa, tension positive, and strains are plain ratios.
"""

import math

import numpy as np

from ..basic import KILO, clip, where
from ..choices import choice
from ..jit import formula, routine
from .strengths import design_strength

LINEAR = choice("pile.concrete_law", "linear")
TOLERANCE = 1e-9  # on the last change of strain, relative
ROUGH_TOLERANCE = 0.05  # for a starting point
MAX_ITERATIONS = 200
GAUSS_POINTS, GAUSS_WEIGHTS = np.polynomial.legendre.leggauss(8)

Law = tuple[float, float, float, float, float]  # Ec, fcd, eps_c2, eps_cu2, exponent
Plane = tuple[float, float]  # eps_0, kappa
Response = tuple[float, float, float, float, float]  # ∫σ, ∫σ·y, and the tangents ∫E, ∫E·y, ∫E·y²


@formula
def concrete_curve(concrete_law: float, fck: float, Ecm: float) -> Law:
    """Parabola and rectangle of EN 1992-1-1 3.1.7 and table 3.1, or a line without end.

    σc = fcd [1 − (1 − εc/εc2)^n], (3.17), then fcd = fck/1.5, (3.18). Gives the first tangent n
    fcd/εc2 and fcd, in MPa, then εc2, εcu2 and n.
    """
    if concrete_law == LINEAR:
        return Ecm, 0.0, math.inf, math.inf, 1.0
    eps_c2, eps_cu2, exponent = 2e-3, 3.5e-3, 2.0
    if fck > 50:
        tabulated = min(fck, 90.0)
        fade = ((90 - tabulated) / 100) ** 4
        eps_c2 = (2 + 0.085 * (tabulated - 50) ** 0.53) / 1000
        eps_cu2 = (2.6 + 35 * fade) / 1000
        exponent = 1.4 + 23.4 * fade
    fcd = design_strength(fck, 1.0)
    return exponent * fcd / eps_c2, fcd, eps_c2, eps_cu2, exponent


@formula
def segment_moments(y: float) -> tuple[float, float, float, float]:
    """∫1, ∫y, ∫y² and ∫y³ over the part of the unit circle below y. Geometry."""
    if y <= -1:
        return 0.0, 0.0, 0.0, 0.0
    half_chord = math.sqrt((1 - y) * (1 + y))
    cube = half_chord**3
    area = math.acos(-y) + y * half_chord
    return area, -2 / 3 * cube, area / 4 - y * cube / 2, -cube * (4 + 6 * y * y) / 15


@formula
def _band_exact(eps_0: float, kappa: float, y_peak: float, y_zero: float, law: Law) -> Response:
    """The `Response` between peak strain and neutral axis, where σ = a + b·y + c·y², in MPa.

    EN 1992-1-1 (3.17) with n = 2, or the line, integrated in closed form.
    """
    Ec, _, eps_c2, _, _ = law
    upper, lower = segment_moments(y_zero), segment_moments(y_peak)
    i_0, i_1 = upper[0] - lower[0], upper[1] - lower[1]
    i_2, i_3 = upper[2] - lower[2], upper[3] - lower[3]
    E_0, E_1 = Ec * (1 + eps_0 / eps_c2), Ec * kappa / eps_c2  # the tangent is E_0 + E_1·y
    a, b, c = (Ec + E_0) * eps_0 / 2, E_0 * kappa, E_1 * kappa / 2
    n, m = a * i_0 + b * i_1 + c * i_2, a * i_1 + b * i_2 + c * i_3
    return n, m, E_0 * i_0 + E_1 * i_1, E_0 * i_1 + E_1 * i_2, E_0 * i_2 + E_1 * i_3


@routine
def _band_gauss(eps_0: float, kappa: float, y_peak: float, y_zero: float, law: Law) -> Response:
    """`_band_exact` for any exponent of (3.17), by Gauss quadrature over the angle."""
    Ec, fcd, eps_c2, _, exponent = law
    start, end = math.asin(y_peak), math.asin(y_zero)
    n = m = k_0 = k_1 = k_2 = 0.0
    for index in range(len(GAUSS_POINTS)):
        y = math.sin((start + end) / 2 + (end - start) / 2 * GAUSS_POINTS[index])
        area = (end - start) * GAUSS_WEIGHTS[index] * (1 - y * y)
        used = clip(-(eps_0 + kappa * y) / eps_c2, 0.0, 1.0)
        softening = math.expm1((exponent - 1) * math.log1p(-used))  # keeps small strains' digits
        stress = fcd * (softening * (1 - used) - used)
        tangent = Ec * (1 + softening)
        n += area * stress
        m += area * stress * y
        k_0 += area * tangent
        k_1 += area * tangent * y
        k_2 += area * tangent * y * y
    return n, m, k_0, k_1, k_2


@routine
def concrete_response(eps_0: float, kappa: float, law: Law) -> Response:
    """∫σ, ∫σ·y and the tangents ∫E, ∫E·y, ∫E·y² over the unit circle, in MPa.

    The parabola (3.17) and the rectangle (3.18) of EN 1992-1-1, with no tension.
    """
    _, fcd, eps_c2, _, exponent = law
    side = math.copysign(1.0, kappa)
    kappa = max(abs(kappa), 1e-300)  # uniform strain puts the neutral axis far outside
    y_zero = clip(-eps_0 / kappa, -1.0, 1.0)
    y_peak = clip((-eps_c2 - eps_0) / kappa, -1.0, 1.0)
    # Over a very thin band the closed form would lose its digits by cancellation.
    if (exponent == 1 or exponent == 2) and kappa < 20 * eps_c2:
        n, m, k_0, k_1, k_2 = _band_exact(eps_0, kappa, y_peak, y_zero, law)
    else:
        n, m, k_0, k_1, k_2 = _band_gauss(eps_0, kappa, y_peak, y_zero, law)
    plateau = segment_moments(y_peak)
    return n - fcd * plateau[0], side * (m - fcd * plateau[1]), k_0, side * k_1, k_2


@routine
def _newton(
    start: Plane, tolerance: float, n: float, m: float, steel_0: float, steel_2: float, law: Law
) -> Plane:
    """Solve n = ∫σ + steel_0·eps_0 and m = ∫σ·y + steel_2·kappa, in MPa, or give NaN.

    Statics, by Newton's method. A step that overshoots is halved.
    """
    eps_0, kappa = start
    d_eps = d_kappa = 0.0
    descent = math.inf
    for _ in range(MAX_ITERATIONS):
        n_c, m_c, k_0, k_1, k_2 = concrete_response(eps_0 + d_eps, kappa + d_kappa, law)
        lack_n = n - n_c - steel_0 * (eps_0 + d_eps)
        lack_m = m - m_c - steel_2 * (kappa + d_kappa)
        if lack_n * d_eps + lack_m * d_kappa < -descent / 2:  # far past the least energy
            d_eps, d_kappa, descent = d_eps / 2, d_kappa / 2, descent / 2
            continue
        eps_0, kappa = eps_0 + d_eps, kappa + d_kappa
        k_0, k_2 = k_0 + steel_0, k_2 + steel_2
        determinant = k_0 * k_2 - k_1 * k_1
        d_eps = (k_2 * lack_n - k_1 * lack_m) / determinant
        d_kappa = (k_0 * lack_m - k_1 * lack_n) / determinant
        if abs(d_eps) + abs(d_kappa) <= tolerance * (abs(eps_0) + abs(kappa)):
            return eps_0 + d_eps, kappa + d_kappa
        descent = lack_n * d_eps + lack_m * d_kappa
    return math.nan, math.nan


@routine
def strain_plane(n: float, m: float, steel_0: float, steel_2: float, law: Law) -> Plane:
    """eps_0 and kappa in equilibrium with n = N/r² and m = M/r³, in MPa, or NaN. Statics.

    `steel_0` and `steel_2` are ∫Es and ∫Es·y² over the bars.
    """
    Ec, fcd, _, eps_cu2, exponent = law
    if not math.isfinite(n + m + steel_0 + steel_2 + Ec):
        return math.nan, math.nan
    if n == 0 and m == 0:
        return 0.0, 0.0
    start = n / (steel_0 + Ec * math.pi), m / (steel_2 + Ec * math.pi / 4)  # uncracked
    if 1 < exponent < 2:  # get near with a true parabola, which needs no quadrature
        parabola = Ec, fcd, 2 * fcd / Ec, eps_cu2, 2.0
        start = _newton(start, ROUGH_TOLERANCE, n, m, steel_0, steel_2, parabola)
    return _newton(start, TOLERANCE, n, m, steel_0, steel_2, law)


@routine
def bar_stresses(
    D: float,
    r_s: float,
    As: float,
    M: float,
    N: float,
    Es: float,
    Ec: float,
    fcd: float,
    eps_c2: float,
    eps_cu2: float,
    exponent: float,
) -> tuple[float, float, float, float, float, bool]:
    """Three or more bars evenly on the radius r_s, one of them at the stretched extreme.

    Gives the stress in that bar and the greatest of any bar, in tension or compression; the strains
    of the stretched and the compressed edge; the shortening of that edge; and whether the solver
    failed. Past the ultimate strain, all numbers but the shortening are NaN.

    σs = Es (eps_0 + kappa·y), in MPa, under M ≥ 0 in kNm and N in kN; lengths in mm. Statics.
    """
    r = D / 2
    y_s = r_s / r
    steel_0 = Es * As / r**2
    law = (Ec, fcd, eps_c2, eps_cu2, exponent)
    n, m = N * KILO / r**2, M * KILO**2 / r**3
    eps_0, kappa = strain_plane(n, m, steel_0, steel_0 * y_s**2 / 2, law)
    failed, shortening = math.isnan(eps_0) and not math.isnan(As), kappa - eps_0
    if shortening > eps_cu2:
        eps_0 = math.nan
    # A cage can be turned, so one of an odd number of bars can lie at the compressed extreme too.
    sigma_s, sigma_far = Es * (eps_0 + kappa * y_s), Es * (eps_0 - kappa * y_s)
    sigma_bar = where(-sigma_far > sigma_s, -sigma_far, sigma_s)
    return sigma_s, sigma_bar, eps_0 + kappa, eps_0 - kappa, clip(shortening, 0.0, math.inf), failed


@formula
def strain_limit(eps_cu2: float) -> float:
    """εcu2, or NaN for linear concrete, which has no limit to check."""
    return eps_cu2 if math.isfinite(eps_cu2) else math.nan


@formula
def mostly_compressed(sigma_s: float, eps_t: float, eps_c: float) -> bool:
    """x > D/2 with a bar stretched. Statics.

    Only then can more bars, or more compression, raise the stress of the most stretched bar.
    """
    return (sigma_s > 0) & (eps_t + eps_c < 0)
