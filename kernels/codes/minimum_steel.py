"""Minimum reinforcement of a restrained rectangle: which rule each choice of the user picks.

Lengths are in mm and stresses in MPa.
"""

import math

from ..choices import choice
from ..jit import formula
from . import din1992, en1992_2004

BENDING = choice("min_reinforcement.stress", "bending")
INTERNAL = choice("min_reinforcement.restraint", "internal")
EXTERNAL = choice("min_reinforcement.restraint", "external")
EARLY = choice("min_reinforcement.age", "early")
LATE = choice("min_reinforcement.age", "late")


@formula
def tension_zone(stress: float, b: float, h: float) -> tuple[float, float]:
    """kc = 0.4 and Act = b h/2 in bending; kc = 1 and Act = b h in tension. Act in mm².

    EN 1992-1-1 7.3.2 (2). In tension they cover both faces together.
    """
    return (0.4, b * h / 2) if stress == BENDING else (1.0, b * h)


@formula
def size_factor(restraint: float, h: float) -> float:
    """k of EN 1992-1-1 7.3.2 (2), with h in mm.

    The German annex takes 0.8 times that for internal restraint, and 1 for external.
    """
    if restraint == INTERNAL:
        return din1992.internal_restraint_factor(h)
    return 1.0 if restraint == EXTERNAL else en1992_2004.size_factor(h)


@formula
def narrower_than_thick(restraint: float, b: float, h: float) -> bool:
    """k(b) > k(h): whether k of 7.3.2 (2) would be greater if it were taken from the width."""
    return size_factor(restraint, b) > size_factor(restraint, h)


@formula
def tensile_strength(age: float, days: float, cement: float, fctm: float) -> float:
    """fct,eff, in MPa: by `days` (EN 1992-1-1 3.1.2) or `age` (German annex to 7.3.2 (2)).

    With neither `age` nor `days` it is that at 28 days.
    """
    if not math.isnan(days):
        return en1992_2004.early_tensile_strength(fctm, days, cement)
    if age == EARLY:
        return din1992.early_tensile_strength(fctm)
    return din1992.late_tensile_strength(fctm) if age == LATE else fctm


@formula
def cracks_early(age: float, days: float) -> bool:
    """Whether fct,eff of 7.3.2 (2) assumes cracking before 28 days."""
    return (age == EARLY) | (days < 28)


@formula
def allowed_stress(w_limit: float, phi: float, fct_eff: float, Es: float, fyk: float) -> float:
    """σs = min(fyk, √(6 wk fct,eff Es/φ)), in MPa. German annex, the basis of table 7.2DE."""
    return min(fyk, din1992.stress_for_width(w_limit, phi, fct_eff, Es))


@formula
def against_yield(sigma_s: float, fyk: float) -> tuple[bool, bool]:
    """Whether the stress is over the yield strength (σs > fyk), and whether it is at it."""
    return sigma_s > fyk, sigma_s == fyk
