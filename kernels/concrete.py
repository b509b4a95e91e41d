"""Concrete properties (EN 1992-1-1 table 3.1 and EN 13084-2, after Harling 2015 §3.2.2).

Strengths and moduli are in MPa, h is in mm.
"""

import math

from .choices import choice
from .jit import formula

STRENGTH_MARGIN = 8.0  # fcm − fck
EN1992 = choice("tensile", "en1992")
EN13084 = choice("tensile", "en13084")


@formula
def mean_strength(fck: float) -> float:
    """fcm = fck + 8, in MPa. EN 1992-1-1 table 3.1."""
    return fck + STRENGTH_MARGIN


@formula
def modulus(fcm: float) -> float:
    """Ecm = 22000 (fcm/10)^0.3, in MPa. EN 1992-1-1 table 3.1."""
    return 22000 * math.pow(fcm / 10, 0.3)


@formula
def mean_tensile_strength(fcm: float) -> float:
    """fctm = 0.3 fck^(2/3) up to C50/60, then 2.12 ln(1 + fcm/10), in MPa.

    EN 1992-1-1 table 3.1.
    """
    if fcm <= 58:
        return 0.3 * math.pow(fcm - STRENGTH_MARGIN, 2 / 3)
    return 2.12 * math.log(1 + fcm / 10)


@formula
def flexural_size_factor(h: float) -> float:
    """fctm,fl/fctm = max(1.6 − h/1000, 1), with h in mm. EN 1992-1-1 (3.23)."""
    return max(1.6 - h / 1000, 1.0)


@formula
def flexural_strength_en13084(fcm: float, h: float) -> float:
    """f_ct = 0.45 (2.6 + 24 t)/(1 + 40 t) · (0.85 − 0.2 t) fcm^0.67, in MPa; t is h in m.

    EN 13084-2 after Harling §3.2.2.2, which misprints 1 + 40 t as 1.0·40 t.
    """
    t = h / 1000
    return 0.45 * (2.6 + 24 * t) / (1 + 40 * t) * (0.85 - 0.2 * t) * fcm**0.67


@formula
def flexural_strength(
    tensile: float, c_beta: float, fctm: float, size_factor: float, fcm: float, h: float
) -> float:
    """f_ct = c_beta · fctm · size_factor, or c_beta times that of EN 13084-2, in MPa.

    Harling §3.2.2.
    """
    if tensile == EN13084:
        return c_beta * flexural_strength_en13084(fcm, h)
    return c_beta * fctm * size_factor
