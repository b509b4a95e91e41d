"""Minimum reinforcement of a restrained rectangle: which rule each choice of the user picks.

Lengths are in mm and stresses in MPa.
"""

import math

from ..basic import clip, where
from ..choices import choice
from ..jit import formula
from ..masts.wall import cracked
from . import bars, din1992, en1992_2004
from .en1992_2004 import GREATER, K1_RIBBED, K3, K4
from .rectangle import axis_distance

BENDING = choice("min_reinforcement.stress", "bending")
INTERNAL = choice("min_reinforcement.restraint", "internal")
EXTERNAL = choice("min_reinforcement.restraint", "external")
EARLY = choice("min_reinforcement.age", "early")
LATE = choice("min_reinforcement.age", "late")
LONG = choice("duration", "long")
# Keeps a searched stress clear of the limit, and of the jump at s = 5 d1, when it is checked anew.
CLEARANCE = 1 - 1e-9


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
def stress_by_annex(
    w_limit: float, phi: float, fct_eff: float, Es: float, fyk: float
) -> tuple[float, float]:
    """σs = min(fyk, √(6 wk fct,eff Es/φ)), in MPa, and the width of a single crack at it, in mm.

    German annex, the basis of table 7.2DE. That width grows with σs², and bounds the annex's own.
    """
    for_width = din1992.stress_for_width(w_limit, phi, fct_eff, Es)
    sigma_s = min(fyk, for_width)
    return sigma_s, w_limit * (sigma_s / for_width) ** 2


@formula
def stress_by_search(found: float, fyk: float) -> float:
    """σs = min(fyk, the stress that keeps the width), in MPa."""
    return clip(CLEARANCE * found, 0.0, fyk)


@formula
def by_annex(restraint: float) -> bool:
    """Whether the German annex sets k and σs."""
    return (restraint == INTERNAL) | (restraint == EXTERNAL)


@formula
def fitting_cover(
    c: float, h: float, phi: float, restraint: float, thick_member: float
) -> tuple[float, bool]:
    """min(c, (h − φ)/2), in mm: bars lie at most at mid-depth. And whether that changes a rule."""
    central = max((h - phi) / 2, 0.0)
    reduced = (c > central) & (phi > 0)
    return where(reduced, central, c), reduced & ((thick_member > 0) | (not by_annex(restraint)))


@formula
def face_area(stress: float, As: float) -> float:
    """The steel of one face, in mm²: half of As in tension, all of it in bending."""
    return where(stress == BENDING, As, As / 2)


@formula
def width_by_en1992(
    stress: float,
    b: float,
    h: float,
    c: float,
    phi: float,
    As: float,
    sigma_s: float,
    fct_eff: float,
    alpha_e: float,
    Es: float,
) -> float:
    """wk of EN 1992-1-1 7.3.4, in mm, with the steel As of (7.1) at σs.

    Ribbed bars, long-term, the recommended k3 and k4, and the greater crack spacing.
    """
    face, d1, bending = face_area(stress, As), axis_distance(c, phi), stress == BENDING
    a_1, s = face / b, bars.spacing_from_area(b, phi, face)
    x = where(bending, cracked(alpha_e, a_1, h - d1, 0.0, 0.0)[0], 0.0)
    strain_ratio, kt = where(bending, 0.0, 1.0), en1992_2004.duration_factor(LONG)
    return en1992_2004.width_chain(
        h, c, phi, s, d1, a_1, x, strain_ratio, sigma_s, fct_eff, alpha_e, Es, kt,
        K1_RIBBED, K3, K4, GREATER,
    )[0]  # fmt: skip


@formula
def thick_member_rule(
    thick_member: float,
    stress: float,
    restraint: float,
    As: float,
    b: float,
    h: float,
    c: float,
    phi: float,
    k: float,
    fct_eff: float,
    sigma_s: float,
    fyk: float,
) -> tuple[float, bool, bool]:
    """As,min = min(As of (7.1), both faces by (NA.7.5.1)), in mm², and two findings.

    They are that the rule lowers the steel, and that it is asked for where it does not hold.
    """
    holds = by_annex(restraint) & (stress != BENDING) & (phi > 0)
    both = 2 * din1992.thick_member_area(fct_eff, b, h, axis_distance(c, phi), k, sigma_s, fyk)
    lowers = (thick_member > 0) & holds & (both < As)
    return where(lowers, both, As), lowers, (thick_member > 0) & (not holds)


@formula
def at_yield(sigma_s: float, fyk: float) -> bool:
    """σs = fyk: the yield strength sets the stress."""
    return sigma_s == fyk
