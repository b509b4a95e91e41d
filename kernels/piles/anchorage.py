"""Anchorage and laps of ribbed bars in tension (EN 1992-1-1 8.2 to 8.7)."""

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
    """8.4.2. Stronger concrete than C60/75 is too brittle to count for more."""
    fctm = mean_tensile_strength(mean_strength(min(fck, 60.0)))
    eta_1 = 1.0 if bond == GOOD_BOND else 0.7
    eta_2 = min(1.0, (132 - phi) / 100)
    return 2.25 * eta_1 * eta_2 * 0.7 * fctm / GAMMA_C


@formula
def basic_length(phi: float, sigma_sd: float, f_bd: float) -> float:
    return phi * sigma_sd / (4 * f_bd)


@formula
def shape_and_cover_factors(shape: float, phi: float, c_d: float) -> tuple[float, float]:
    """α1 and α2 of table 8.2."""
    alpha_1 = 0.7 if shape == HOOK and c_d > 3 * phi else 1.0
    spare_cover = c_d - (3 * phi if shape == HOOK else phi)
    return alpha_1, clip(1 - 0.15 * spare_cover / phi, 0.7, 1.0)


@formula
def confinement_factor(alpha_2: float, alpha_3: float, alpha_5: float) -> float:
    return max(alpha_2 * alpha_3 * alpha_5, 0.7)


@formula
def lap_factor(lapped: float) -> float:
    return clip(math.sqrt(lapped / 25), 1.0, 1.5)


@formula
def anchorage_length(
    alpha_1: float, alpha_4: float, alpha_235: float, l_b_rqd: float, phi: float
) -> float:
    return max(alpha_1 * alpha_4 * alpha_235 * l_b_rqd, 0.3 * l_b_rqd, 10 * phi, 100.0)


@formula
def lap_length(
    alpha_1: float, alpha_235: float, alpha_6: float, l_b_rqd: float, phi: float
) -> float:
    return max(alpha_1 * alpha_235 * alpha_6 * l_b_rqd, 0.3 * alpha_6 * l_b_rqd, 15 * phi, 200.0)


@formula
def least_clear_spacing(phi: float, d_g: float) -> float:
    return max(phi, d_g + 5, 20.0)


@formula
def least_mandrel(phi: float) -> float:
    return 4 * phi if phi <= 16 else 7 * phi


@formula
def overstressed(sigma_sd: float, fyd: float) -> bool:
    """Engineers round fyd to whole MPa: 435 for 434.8."""
    return sigma_sd > fyd + 0.5
