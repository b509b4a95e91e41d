"""The German annex DIN EN 1992-1-1/NA:2013, where it departs from en1992_2004.

Lengths are in mm and stresses in MPa. Symbols as in en1992_2004.
"""

import math

from ..basic import clip, where
from ..jit import formula
from . import en1992_2004


@formula
def internal_restraint_factor(h: float) -> float:
    """k = 0.8 at h ≤ 300 mm to 0.52 at h ≥ 800 where the member restrains itself, to 7.3.2 (2).

    Restraint from outside has k = 1.
    """
    return 0.8 * en1992_2004.size_factor(h)


@formula
def early_tensile_strength(fctm: float) -> float:
    """fct,eff = 0.5 fctm, in MPa, to 7.3.2 (2).

    It holds while the heat of hydration flows off, after 3 to 5 days.
    """
    return 0.5 * fctm


@formula
def late_tensile_strength(fctm: float) -> float:
    """fct,eff = max(fctm, 3.0 MPa) where cracking may come after 28 days, to 7.3.2 (2)."""
    return max(fctm, 3.0)


@formula
def stress_for_width(w_limit: float, phi: float, fct_eff: float, Es: float) -> float:
    """σs = √(6 wk fct,eff Es/φ), in MPa, with wk and φ in mm.

    The steel stress at which a single crack reaches the limit: the basis of table 7.2DE.
    """
    return math.sqrt(6 * w_limit * fct_eff * Es / phi)


@formula
def height_factor(h: float, d1: float, x: float) -> float:
    """hc,ef/d1 = 2 + 0.05 h/d1 in bending, 2 + 0.1 h/d1 in tension, within 2.5 to 5.

    Figure 7.1DE d). The line for bending between its ends is unconfirmed.
    """
    return clip(2 + (0.05 if x > 0 else 0.1) * h / d1, 2.5, 5.0)


@formula
def bars_lie_deep(h: float, d1: float, x: float) -> bool:
    """d1 > (h − x)/3: the bars lie outside the outer third of the tension zone, to 7.3.2 (3)."""
    return (x > 0) & (d1 > (h - x) / 3)


@formula
def effective_height(h: float, d1: float, x: float, x_I: float) -> float:
    """hc,ef = min(k_d d1, (h − x)/3, h/2), in mm, with k_d of `height_factor`, to 7.3.2 (3).

    Deep bars raise the second bound to (h − x_I)/2, with x_I the compression zone before cracking.
    A through crack lifts it.
    """
    third = (h - x) / 3
    zone = where(bars_lie_deep(h, d1, x), max(third, (h - x_I) / 2), third)
    return min(height_factor(h, d1, x) * d1, where(x > 0, zone, h), h / 2)


@formula
def thick_member_area(
    fct_eff: float, b: float, h: float, d1: float, k: float, sigma_s: float, fyk: float
) -> float:
    """As = max(fct,eff b hc,ef/σs, k fct,eff b h/(2 fyk)) at one face, in mm². (NA.7.5.1).

    In central tension, secondary cracks in the effective zone relieve the through crack.
    """
    h_eff = effective_height(h, d1, 0.0, 0.0)
    return fct_eff * b * max(h_eff / sigma_s, k * h / (2 * fyk))


@formula
def single_crack_spacing(sigma_s: float, phi: float, fct_eff: float) -> float:
    """σs φ/(3.6 fct,eff), in mm.

    The upper bound of sr,max, to 7.3.4 (3): twice the transfer length of a single crack.
    """
    return sigma_s * phi / (3.6 * fct_eff)


@formula
def crack_spacing(sigma_s: float, phi: float, rho_eff: float, fct_eff: float) -> float:
    """sr,max = min(φ/(3.6 ρeff), σs φ/(3.6 fct,eff)), in mm.

    It is (7.11) with k1 k2 = 1, k3 = 0 and k4 = 1/3.6, to 7.3.4 (3).
    """
    return min(phi / (3.6 * rho_eff), single_crack_spacing(sigma_s, phi, fct_eff))


@formula
def width_chain(
    h: float,
    phi: float,
    d1: float,
    a_1: float,
    x: float,
    x_I: float,
    sigma_s: float,
    fctm: float,
    alpha_e: float,
    Es: float,
    kt: float,
) -> tuple[float, float, float, float, bool, bool, bool]:
    """w, hc,ef, sr,max, εsm − εcm, and the branches: deep bars, single crack, least strain.

    w = sr,max (εsm − εcm), in mm: (7.8) and (7.9) with the annex's hc,ef and sr,max. `a_1` is
    in mm²/mm.
    """
    if sigma_s <= 0:
        return 0.0, 0.0, 0.0, 0.0, False, False, False
    h_eff = effective_height(h, d1, x, x_I)
    rho_eff = en1992_2004.effective_ratio(a_1, 1.0, h_eff)
    strain = en1992_2004.strain_difference(sigma_s, kt, fctm, rho_eff, alpha_e, Es)
    s_r = crack_spacing(sigma_s, phi, rho_eff, fctm)
    single = s_r >= single_crack_spacing(sigma_s, phi, fctm)
    least = strain <= en1992_2004.least_strain_difference(sigma_s, Es)
    w = en1992_2004.crack_width(s_r, strain)
    return w, h_eff, s_r, strain, bars_lie_deep(h, d1, x), single, least
