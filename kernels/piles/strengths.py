"""Design strengths of the materials and of strut-and-tie nodes (EN 1992-1-1 3.1.6, 6.5.4)."""

from ..basic import KILO
from ..choices import choice
from ..jit import formula

GAMMA_C, GAMMA_S = 1.5, 1.15
LANZINGER = choice("pile_cap.node_rule", "lanzinger")


@formula
def design_strength(fck: float, alpha_cc: float) -> float:
    """fcd = αcc fck/γc, in MPa, with γc = 1.5. EN 1992-1-1 3.1.6, (3.15)."""
    return alpha_cc * fck / GAMMA_C


@formula
def design_yield_strength(fyk: float) -> float:
    """fyd = fyk/γs, in MPa, with γs = 1.15. EN 1992-1-1 3.2.7."""
    return fyk / GAMMA_S


@formula
def tie_steel(force: float, fyd: float) -> float:
    """As = F/fyd, in mm², with F in kN and fyd in MPa. Statics."""
    return force * KILO / fyd


@formula
def node_strength(tie_directions: float, fck: float, fcd: float, node_rule: float) -> float:
    """σRd,max = k (1 − fck/250) fcd, in MPa. EN 1992-1-1 6.5.4, (6.60) to (6.62).

    k = 1 for struts only, 0.85 with ties in one direction, 0.75 with ties in more. Lanzinger's
    option takes 1.1 fcd for the first.
    """
    if tie_directions == 0 and node_rule == LANZINGER:
        return 1.1 * fcd
    k = 1.0 if tie_directions == 0 else 0.85 if tie_directions == 1 else 0.75
    return k * (1 - fck / 250) * fcd
