"""Design strengths of the materials and of strut-and-tie nodes (EN 1992-1-1 3.1.6, 6.5.4)."""

from ..basic import KILO
from ..choices import choice
from ..jit import formula

GAMMA_C, GAMMA_S = 1.5, 1.15
LANZINGER = choice("pile_cap.node_rule", "lanzinger")


@formula
def design_strength(fck: float, alpha_cc: float) -> float:
    return alpha_cc * fck / GAMMA_C


@formula
def design_yield_strength(fyk: float) -> float:
    return fyk / GAMMA_S


@formula
def tie_steel(force: float, fyd: float) -> float:
    return force * KILO / fyd


@formula
def node_strength(tie_directions: float, fck: float, fcd: float, node_rule: float) -> float:
    if tie_directions == 0 and node_rule == LANZINGER:
        return 1.1 * fcd
    k = 1.0 if tie_directions == 0 else 0.85 if tie_directions == 1 else 0.75
    return k * (1 - fck / 250) * fcd
