"""Minimum hoop steel in the mast and chimney codes, as Harling 2015 §2.5.2 reports them.

Ratios are in per cent of the wall, for one face.

Lengths are in mm.
"""

import math

from ..basic import PER_CENT, circle_area, ramp
from ..choices import choice
from ..jit import formula
from ..masts.wall import wall_against_radius

DIN4228_DRAFT = choice("code", "din4228_draft")
DIN4228 = choice("code", "din4228")
EN12843 = choice("code", "en12843")
DIN1056_1969 = choice("code", "din1056_1969")
DIN1056_1984 = choice("code", "din1056_1984")
EN13084 = choice("code", "en13084")


@formula
def _tabulated(phi: float, for_3: float, for_4: float, for_5: float) -> float:
    """The entry of a table for φ = 3, 4 or 5 mm; NaN for any other bar."""
    return for_3 if phi == 3 else for_4 if phi == 4 else for_5 if phi == 5 else math.nan


@formula
def spacing_din4228_draft(phi: float) -> float:
    """s ≤ 40, 70, 110 mm for φ = 3, 4, 5 mm. DIN 4228, draft of 1985: no value for other bars."""
    return _tabulated(phi, 40.0, 70.0, 110.0)


@formula
def spacing_din4228(phi: float) -> float:
    """s ≤ 30, 40, 60 mm for φ = 3, 4, 5 mm. DIN 4228:1989: no value for other bars."""
    return _tabulated(phi, 30.0, 40.0, 60.0)


@formula
def ratio_en12843(d: float) -> float:
    """ρ ≥ 0.05 % at d ≤ 400 mm to 0.15 % at d ≥ 800, linear between.

    EN 12843:2004, spun masts, in per cent; d is the diameter at the base.
    """
    return ramp(d, 400.0, 800.0, 0.05, 0.15)


@formula
def rule(code: float, d: float, phi: float) -> tuple[float, float, float]:
    """Least ratio outside, least ratio inside (0: none), and greatest spacing (inf: none).

    In per cent and mm, from the table of codes in Harling §2.5.2.
    """
    if code == DIN4228_DRAFT:
        return 0.0, 0.0, spacing_din4228_draft(phi)
    if code == DIN4228:
        return 0.0, 0.0, spacing_din4228(phi)
    if code == EN12843:
        return ratio_en12843(d), 0.0, math.inf
    if code == DIN1056_1969:
        return 0.15, 0.10, math.inf
    if code == DIN1056_1984:
        return 0.20, 0.20, 200.0
    return 0.15, 0.15, 200.0


@formula
def least_steel(code: float, d: float, h: float, phi: float) -> tuple[float, float, float]:
    """Ratio outside, ratio inside and spacing outside that just meet all of a code's rules.

    All three are NaN where the code has no value for the bar.

    Geometry ties them to the `rule`: ρ s = 100 π φ²/(4 h), with ρ in per cent and s in mm.
    """
    outer, inner, spacing = rule(code, d, phi)
    if math.isnan(spacing):
        return math.nan, math.nan, math.nan
    ratio_times_spacing = PER_CENT * circle_area(phi) / h
    by_spacing = ratio_times_spacing / spacing
    inside = max(inner, by_spacing) if inner > 0 else 0.0
    return max(outer, by_spacing), inside, min(spacing, ratio_times_spacing / outer)


@formula
def inner_ratio(code: float, least_inside: float, rho: float) -> float:
    """ρ_inside = max(least_inside, ρ/2) for EN 13084-2, in per cent.

    EN 13084-2 puts a third of all hoop steel inside. `rho`, outside, may be NaN.
    """
    return rho / 2 if (code == EN13084) & (rho / 2 > least_inside) else least_inside


@formula
def width_allowed(code: float) -> float:
    """The crack width that goes with the rule, where one is reported: 0.2 mm in EN 12843."""
    return 0.2 if code == EN12843 else math.nan


@formula
def falls_short(rho: float, rho_min: float) -> bool:
    """ρ < ρ_min. The margin lets a spacing that equals the limit pass."""
    return rho < rho_min * (1 - 1e-12)


@formula
def wall_too_thick(d: float, h: float) -> bool:
    """2h > d: the wall is thicker than the radius. Geometry."""
    return wall_against_radius(d, h)[0]
