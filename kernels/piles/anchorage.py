"""Anchorage and laps of ribbed bars in tension (EN 1992-1-1 8.2 to 8.7).

Lengths are in mm and stresses in MPa.
"""

import math

from ..basic import clip
from ..choices import choice
from ..concrete import mean_strength, mean_tensile_strength
from ..jit import formula
from .strengths import GAMMA_C

GOOD_BOND = choice("bond", "good")
HOOK = choice("anchorage.shape", "hook")


@formula
def bond_strength(phi: float, fck: float, bond: float) -> float:
    """fbd = 2.25 η1 η2 fctd, with fctd = 0.7 fctm/γc, in MPa. 8.4.2, (8.2).

    Stronger concrete than C60/75 is too brittle to count for more.
    """
    fctm = mean_tensile_strength(mean_strength(min(fck, 60.0)))
    eta_1 = 1.0 if bond == GOOD_BOND else 0.7
    eta_2 = min(1.0, (132 - phi) / 100)
    return 2.25 * eta_1 * eta_2 * 0.7 * fctm / GAMMA_C


@formula
def basic_length(phi: float, sigma_sd: float, f_bd: float) -> float:
    """lb,rqd = (φ/4)(σsd/fbd), in mm. 8.4.3, (8.3)."""
    return phi * sigma_sd / (4 * f_bd)


@formula
def shape_and_cover_factors(shape: float, phi: float, c_d: float) -> tuple[float, float]:
    """α1 and α2 of table 8.2. α1 = 0.7 for a hook with cd > 3φ, else 1.

    α2 = 1 − 0.15 (cd − φ)/φ within 0.7 to 1; a hook has cd − 3φ in the bracket.
    """
    alpha_1 = 0.7 if shape == HOOK and c_d > 3 * phi else 1.0
    spare_cover = c_d - (3 * phi if shape == HOOK else phi)
    return alpha_1, clip(1 - 0.15 * spare_cover / phi, 0.7, 1.0)


@formula
def confinement_factor(alpha_2: float, alpha_3: float, alpha_5: float) -> float:
    """α2 α3 α5 ≥ 0.7. 8.4.4, (8.5)."""
    return max(alpha_2 * alpha_3 * alpha_5, 0.7)


@formula
def lap_factor(lapped: float) -> float:
    """α6 = √(ρ1/25) within 1 to 1.5, with the lapped share ρ1 in per cent. 8.7.3 (1)."""
    return clip(math.sqrt(lapped / 25), 1.0, 1.5)


@formula
def anchorage_length(
    alpha_1: float, alpha_4: float, alpha_235: float, l_b_rqd: float, phi: float
) -> float:
    """lbd = α1 α2 α3 α4 α5 lb,rqd ≥ max(0.3 lb,rqd, 10φ, 100 mm). 8.4.4, (8.4) and (8.6)."""
    return max(alpha_1 * alpha_4 * alpha_235 * l_b_rqd, 0.3 * l_b_rqd, 10 * phi, 100.0)


@formula
def lap_length(
    alpha_1: float, alpha_235: float, alpha_6: float, l_b_rqd: float, phi: float
) -> float:
    """l0 = α1 α2 α3 α5 α6 lb,rqd ≥ max(0.3 α6 lb,rqd, 15φ, 200 mm). 8.7.3, (8.10) and (8.11)."""
    return max(alpha_1 * alpha_235 * alpha_6 * l_b_rqd, 0.3 * alpha_6 * l_b_rqd, 15 * phi, 200.0)


@formula
def least_clear_spacing(phi: float, d_g: float) -> float:
    """max(φ, dg + 5 mm, 20 mm). 8.2 (2), with the recommended k1 and k2."""
    return max(phi, d_g + 5, 20.0)


@formula
def least_mandrel(phi: float) -> float:
    """φm,min = 4φ up to φ = 16 mm, else 7φ. 8.3, table 8.1N."""
    return 4 * phi if phi <= 16 else 7 * phi


@formula
def greatest_design_stress(fyd: float) -> float:
    """σsd ≤ fyd + 0.5 MPa. The margin is our own: engineers round fyd, to 435 for 434.8."""
    return fyd + 0.5
