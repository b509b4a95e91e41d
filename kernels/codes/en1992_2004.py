"""EN 1992-1-1:2004, 7.3: crack width and minimum reinforcement.

`rho_eff` is a plain ratio, not per cent. d1 = c + φ/2, and x is the depth of the compression zone
in the crack: 0 where the crack runs through the section.

Lengths are in mm and stresses in MPa.
"""

import math

from ..basic import ramp, where
from ..choices import choice
from ..jit import formula
from ..masts.bond_law import FR_LEAST_RIBBED

K1_RIBBED, K1_PLAIN = 0.8, 1.6
K3, K4 = 3.4, 0.425  # recommended values; each country may choose its own
LEAST_STRAIN_SHARE = 0.6
SHORT = choice("duration", "short")
THIS_CODE = choice("section.code", "en1992")
GREATER = choice("wide_spacing", "greater")
CEMENT_R = choice("min_reinforcement.cement", "R")
CEMENT_N = choice("min_reinforcement.cement", "N")


@formula
def early_tensile_strength(fctm: float, days: float, cement: float) -> float:
    """fctm(t) = fctm exp(s (1 − √(28/t))), in MPa, up to t = 28 days. 3.1.2, (3.2) and (3.4).

    s = 0.20, 0.25, 0.38 for cement of class R, N, S.
    """
    s = 0.20 if cement == CEMENT_R else 0.25 if cement == CEMENT_N else 0.38
    return fctm * math.exp(s * (1 - math.sqrt(28 / days)))


@formula
def size_factor(h: float) -> float:
    """k = 1 at h ≤ 300 mm to 0.65 at h ≥ 800, linear between. 7.3.2 (2).

    Self-equilibrating stresses lower the force that cracks a thick member.
    """
    return ramp(h, 300.0, 800.0, 1.0, 0.65)


@formula
def minimum_area(k_c: float, k: float, fct_eff: float, A_ct: float, sigma_s: float) -> float:
    """As,min = kc k fct,eff Act/σs, in mm². (7.1)."""
    return k_c * k * fct_eff * A_ct / sigma_s


@formula
def effective_height(h: float, d1: float, x: float) -> float:
    """hc,ef = min(2.5 d1, (h − x)/3), in mm. 7.3.2 (3) and figure 7.1.

    With a through crack the bound is h/2.
    """
    return min(2.5 * d1, (h - x) / 3 if x > 0 else h / 2)


@formula
def effective_ratio(As: float, b: float, h_eff: float) -> float:
    """ρp,eff = As/(b hc,ef), without prestress: a plain ratio. (7.10)."""
    return As / (b * h_eff)


@formula
def duration_factor(duration: float) -> float:
    """kt = 0.6 for short-term and 0.4 for long-term loading. 7.3.4 (2)."""
    return 0.6 if duration == SHORT else 0.4


@formula
def cracking_stress(fct_eff: float, rho_eff: float, alpha_e: float) -> float:
    """σsr = fct,eff (1 + αe ρp,eff)/ρp,eff, in MPa.

    The steel stress that cracks the effective tie: the term behind kt in (7.9).
    """
    return fct_eff * (1 + alpha_e * rho_eff) / rho_eff


@formula
def least_strain_difference(sigma_s: float, Es: float) -> float:
    """0.6 σs/Es: the lower bound of (7.9), which is the value at a single crack."""
    return LEAST_STRAIN_SHARE * sigma_s / Es


@formula
def strain_difference(
    sigma_s: float, kt: float, fct_eff: float, rho_eff: float, alpha_e: float, Es: float
) -> float:
    """εsm − εcm = max(σs − kt fct,eff (1 + αe ρp,eff)/ρp,eff, 0.6 σs)/Es. (7.9)."""
    stiffened = (sigma_s - kt * cracking_stress(fct_eff, rho_eff, alpha_e)) / Es
    return max(stiffened, least_strain_difference(sigma_s, Es))


@formula
def distribution_factor(strain_ratio: float) -> float:
    """k2 = (ε1 + ε2)/(2 ε1), (7.13), from ε2/ε1, which is 0 in bending and 1 in pure tension."""
    return (1 + strain_ratio) / 2


@formula
def bars_far_apart(s: float, d1: float) -> bool:
    """s > 5 (c + φ/2). 7.3.4 (3).

    The margin keeps s = 5 d1 on the near side when s is derived from an area.
    """
    return s > 5 * d1 * (1 + 1e-12)


@formula
def crack_spacing(
    c: float, phi: float, rho_eff: float, k1: float, k2: float, k3: float, k4: float
) -> float:
    """sr,max = k3 c + k1 k2 k4 φ/ρp,eff, in mm. (7.11)."""
    return k3 * c + k1 * k2 * k4 * phi / rho_eff


@formula
def crack_spacing_far_apart(h: float, x: float) -> float:
    """sr,max = 1.3 (h − x), in mm. (7.14)."""
    return 1.3 * (h - x)


@formula
def greater_crack_spacing(close: float, far: float, far_apart: bool) -> float:
    """sr,max by (7.11), or with bars far apart the greater of that and (7.14), in mm.

    As in the French annex. In a thin member (7.14) alone lets less steel narrow the crack.
    """
    return where(far_apart & (far > close), far, close)


@formula
def passes_by_wide_spacing(w: float, w_greater: float, w_limit: float) -> bool:
    """w ≤ w_limit < w_greater: the width keeps its limit only because (7.14) lowers it."""
    return (w <= w_limit) & (w_greater > w_limit)


@formula
def crack_width(s_r: float, strain: float) -> float:
    """wk = sr,max (εsm − εcm), in mm. (7.8)."""
    return s_r * strain


@formula
def bond_factor(fR: float) -> float:
    """k1 = 0.8 for ribbed and 1.6 for plain bars. 7.3.4 (3).

    Ribs too low to count as ribbed (fR < 0.035) are taken as none.
    """
    return K1_RIBBED if fR >= FR_LEAST_RIBBED else K1_PLAIN


@formula
def lacks_bond_factor(code: float, k1: float) -> bool:
    """k1 > 0.8 with another code than this one, which alone has a factor for plain bars."""
    return (k1 > K1_RIBBED) & (code != THIS_CODE)


@formula
def width_chain(
    h: float,
    c: float,
    phi: float,
    s: float,
    d1: float,
    a_1: float,
    x: float,
    strain_ratio: float,
    sigma_s: float,
    fctm: float,
    alpha_e: float,
    Es: float,
    kt: float,
    k1: float,
    k3: float,
    k4: float,
    wide_spacing: float,
) -> tuple[float, float, float, float, float, bool, bool, bool, bool]:
    """w, hc,ef, sr,max, εsm − εcm, w with the greater crack spacing, and four branches.

    They are: (7.14) applies, it lowers the width, least strain, thin member.

    7.3.4, (7.8) to (7.14), with lengths in mm. `a_1` is the steel area per unit width, in mm²/mm.
    """
    h_eff = effective_height(h, d1, x)
    rho_eff = effective_ratio(a_1, 1.0, h_eff)
    strain = strain_difference(sigma_s, kt, fctm, rho_eff, alpha_e, Es)
    far_apart = bars_far_apart(s, d1)
    close = crack_spacing(c, phi, rho_eff, k1, distribution_factor(strain_ratio), k3, k4)
    far = crack_spacing_far_apart(h, x)
    greater = greater_crack_spacing(close, far, far_apart)
    lowers = far_apart & (far < close) & (wide_spacing != GREATER)
    s_r = where(lowers, far, greater)
    least = strain <= least_strain_difference(sigma_s, Es)
    stretched = not sigma_s <= 0
    return (
        where(stretched, crack_width(s_r, strain), 0.0),
        where(stretched, h_eff, 0.0),
        where(stretched, s_r, 0.0),
        where(stretched, strain, 0.0),
        where(stretched, crack_width(greater, strain), 0.0),
        stretched & far_apart & (s_r == far),
        stretched & lowers,
        stretched & least,
        stretched & (h_eff < 2.5 * d1),
    )
