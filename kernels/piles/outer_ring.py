"""Crack width of a round pile by EN 1992-1-1:2004, 7.3.4, applied to its outer ring of concrete.

The standard has no rule for circles, so this reading is our own. `eps_t` and `eps_c` are the
strains of the stretched and the opposite edge, tension positive.

Lengths are in mm and stresses in MPa.
"""

import math

from ..basic import clip
from ..codes import en1992_2004 as en1992
from ..jit import formula

CENTRAL_K2 = 1 - 1e-9  # from here up, the tension is central but for rounding


@formula
def bar_spacing(r_s: float, n_bars: float) -> float:
    """s = 2π r_s/n, in mm, along the ring of bars. Geometry."""
    return 2 * math.pi * r_s / n_bars


@formula
def stretched_depth(D: float, eps_t: float, eps_c: float) -> float:
    """D − x = D εt/(εt − εc), in mm. It exceeds D where both edges are stretched. Geometry."""
    if eps_t <= 0:
        return 0.0
    return math.inf if eps_t <= eps_c else D * eps_t / (eps_t - eps_c)


@formula
def ring_crack(
    sigma_s: float,
    eps_t: float,
    eps_c: float,
    As: float,
    s_bars: float,
    D: float,
    c: float,
    phi: float,
    fctm: float,
    kt: float,
    alpha_e: float,
    Es: float,
) -> tuple[float, float, float, bool, bool]:
    """Ac,eff in mm², sr,max and w in mm; whether (7.14) governs; whether 0.5 < k2 < 1.

    Ac,eff = π h_eff (D − h_eff) with h_eff = min(2.5 d1, (D − x)/3, D/2); then (7.8) to (7.13).
    Bars more than 5 d1 apart take the greater of (7.11) and (7.14), the latter with x ≥ 0.
    """
    if math.isnan(sigma_s):
        return math.nan, math.nan, math.nan, False, False
    d1, depth = c + phi / 2, stretched_depth(D, eps_t, eps_c)
    h_eff = min(2.5 * d1, depth / 3, D / 2)
    area = math.pi * h_eff * (D - h_eff)
    if sigma_s <= 0:
        return area, 0.0, 0.0, False, False
    rho_eff = As / area
    k2 = en1992.distribution_factor(clip(eps_c / eps_t, 0.0, 1.0))
    close = en1992.crack_spacing(c, phi, rho_eff, en1992.K1_RIBBED, k2, en1992.K3, en1992.K4)
    far = en1992.crack_spacing_far_apart(D, max(D - depth, 0.0))
    s_r_max = en1992.greater_crack_spacing(close, far, en1992.bars_far_apart(s_bars, d1))
    strain = en1992.strain_difference(sigma_s, kt, fctm, rho_eff, alpha_e, Es)
    return (
        area,
        s_r_max,
        en1992.crack_width(s_r_max, strain),
        s_r_max > close,
        0.5 < k2 < CENTRAL_K2,
    )


@formula
def only_en1992_too_wide(w_k: float, w_en1992: float, w_limit: float) -> bool:
    """w_k ≤ w_limit < w_en1992, in mm."""
    return (w_k <= w_limit) & (w_en1992 > w_limit)
