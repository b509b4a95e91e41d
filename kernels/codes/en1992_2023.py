"""EN 1992-1-1:2023, 9.2.3: crack width with one layer of bars. Symbols as in en1992_2004.

Lengths are in mm and stresses in MPa.
"""

from ..basic import clip
from ..choices import choice
from ..jit import formula
from .en1992_2004 import cracking_stress, effective_ratio

K_W = 1.7  # each country may choose its own
POOR = choice("bond", "poor")


@formula
def effective_height(h: float, d1: float, x: float, phi: float) -> float:
    """hc,eff = min(d1 + 5φ, 10φ, 3.5 d1, h − x, h/2), in mm. Figure 9.3."""
    return min(d1 + 5 * phi, 10 * phi, 3.5 * d1, h - x, h / 2)


@formula
def curvature_factor(h: float, d1: float, x: float, strain_ratio: float) -> float:
    """k1/r = (h − x)/(h − d1 − x), (9.9): the strain at the face over that at the bars.

    With no compression zone it follows from the ratio of the face strains, and ends at 1.
    """
    return (h - x) / (h - d1 - x) if x > 0 else h / (h - (1 - strain_ratio) * d1)


@formula
def least_strain_difference(sigma_s: float, kt: float, Es: float) -> float:
    """(1 − kt) σs/Es: the lower bound of (9.11)."""
    return (1 - kt) * sigma_s / Es


@formula
def strain_difference(
    sigma_s: float, kt: float, fct_eff: float, rho_eff: float, alpha_e: float, Es: float
) -> float:
    """εsm − εcm = max(σs − kt fct,eff (1 + αe ρeff)/ρeff, (1 − kt) σs)/Es. (9.11)."""
    stiffened = (sigma_s - kt * cracking_stress(fct_eff, rho_eff, alpha_e)) / Es
    return max(stiffened, least_strain_difference(sigma_s, kt, Es))


@formula
def flexure_factor(h: float, h_eff: float, stress_ratio: float) -> float:
    """kfl = 1 − hc,eff/(2 (h − xg)), within 0.5 to 1. (9.17).

    h − xg = h/(1 − stress_ratio), from the face stresses before cracking. The ratio is −1 in pure
    bending, which gives (h − hc,eff)/h, and 1 in pure tension.
    """
    return clip(1 - (1 - stress_ratio) * h_eff / (2 * h), 0.5, 1.0)


@formula
def bond_factor(bond: float) -> float:
    """kb = 0.9 for good and 1.2 for poor bond, to (9.15)."""
    return 1.2 if bond == POOR else 0.9


@formula
def greatest_mean_spacing(h: float, x: float, strain_ratio: float, k_w: float) -> float:
    """1.3 (h − x)/kw, in mm: the upper bound of (9.15).

    With both faces stretched the neutral axis lies outside the section, at h − x = h/(1 − ε2/ε1).
    So the bound grows steadily, and central tension has none.
    """
    return 1.3 * (h - x) / (k_w * max(1 - strain_ratio, 1e-12))


@formula
def mean_crack_spacing(
    c: float, phi: float, rho_eff: float, k_fl: float, k_b: float, greatest: float
) -> float:
    """sr,m,cal = min(1.5 c + kfl kb φ/(7.2 ρeff), 1.3 (h − x)/kw), in mm. (9.15)."""
    return min(1.5 * c + k_fl * k_b * phi / (7.2 * rho_eff), greatest)


@formula
def crack_width(k_w: float, k_1r: float, s_rm: float, strain: float) -> float:
    """wk,cal = kw k1/r sr,m,cal (εsm − εcm), in mm. (9.8)."""
    return k_w * k_1r * s_rm * strain


@formula
def width_chain(
    h: float,
    c: float,
    phi: float,
    d1: float,
    a_1: float,
    x: float,
    strain_ratio: float,
    stress_ratio: float,
    sigma_s: float,
    fctm: float,
    alpha_e: float,
    Es: float,
    kt: float,
    k_w: float,
    bond: float,
) -> tuple[float, float, float, float, bool, bool]:
    """w, hc,eff, sr,m,cal, εsm − εcm, and the branches: spacing capped, least strain.

    9.2.3, from (9.8), with lengths in mm. `a_1` is in mm²/mm.
    """
    if sigma_s <= 0:
        return 0.0, 0.0, 0.0, 0.0, False, False
    h_eff = effective_height(h, d1, x, phi)
    rho_eff = effective_ratio(a_1, 1.0, h_eff)
    strain = strain_difference(sigma_s, kt, fctm, rho_eff, alpha_e, Es)
    greatest = greatest_mean_spacing(h, x, strain_ratio, k_w)
    k_fl = flexure_factor(h, h_eff, stress_ratio)
    s_rm = mean_crack_spacing(c, phi, rho_eff, k_fl, bond_factor(bond), greatest)
    w = crack_width(k_w, curvature_factor(h, d1, x, strain_ratio), s_rm, strain)
    least = strain <= least_strain_difference(sigma_s, kt, Es)
    return w, h_eff, s_rm, strain, s_rm >= greatest, least
