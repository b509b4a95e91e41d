"""Struts and ties of a square column on two, three or four piles. Node stresses after Blévot.

Forces are in kN, lengths in mm, stresses in MPa and angles in degrees.
"""

import math

from ..basic import KILO, circle_area
from ..jit import formula

FLATTEST_STRUT, STEEPEST_STRUT = 30.0, 60.0


@formula
def strut_run(n_piles: float, spacing: float, a: float) -> float:
    """Length in plan of a strut, from its start within the column to the pile's axis.

    In mm: spacing/2 − a/4 for two piles, spacing/√3 − a/4 for three, √2 (spacing/2 − a/4) for four.
    Geometry, with struts that start a/4 from the column's axis.
    """
    if n_piles == 3:
        return spacing / math.sqrt(3) - a / 4
    per_direction = spacing / 2 - a / 4
    return per_direction if n_piles == 2 else math.sqrt(2) * per_direction


@formula
def cap_forces(n_piles: float, F_pile: float, run: float, z: float) -> tuple[float, float, float]:
    """Force in each tie, force in each strut, and the strut's slope in space.

    With H = F_pile run/z: F_tie = H, H/√3, H/√2 for 2, 3, 4 piles and F_strut = √(F_pile² + H²),
    in kN; θ = arctan(z/run), in degrees. Statics.
    """
    thrust = F_pile * run / z
    # Two ties share a pile's thrust: at 30° to it in the triangle, at 45° in the square.
    resolved = 1.0 if n_piles == 2 else math.sqrt(3) if n_piles == 3 else math.sqrt(2)
    return thrust / resolved, math.hypot(F_pile, thrust), math.degrees(math.atan2(z, run))


@formula
def node_stress(vertical_force: float, area: float, theta: float) -> float:
    """σ = V/(A sin²θ), in MPa, with V in kN, A in mm² and θ in degrees. Blévot."""
    return vertical_force * KILO / (area * math.sin(math.radians(theta)) ** 2)


@formula
def cap_node_stresses(
    N_Ed: float, F_pile: float, a: float, D: float, theta: float
) -> tuple[float, float]:
    """N_Ed/(a² sin²θ) under the column and F_pile/(A_pile sin²θ) over a pile, in MPa. Blévot."""
    return node_stress(N_Ed, a**2, theta), node_stress(F_pile, circle_area(D), theta)


@formula
def tie_directions_at_pile(n_piles: float) -> float:
    """Ties in one direction for two piles, else in more: the node type of EN 1992-1-1 6.5.4."""
    return 1.0 if n_piles == 2 else 2.0
