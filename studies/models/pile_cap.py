"""A square column on two, three or four piles, by struts and ties."""

from ...kernels import basic
from ...kernels.piles import pile_cap, strengths
from ..declaration import EXTRAPOLATED, INVALID, REQUIRED, Check, Impossible, Model, step
from ..text import Text
from ._caps import (
    DESIGN_VALUES,
    MATERIAL_STEPS,
    MATERIALS,
    NODE_OVERSTRESSED,
    PILE_NODE,
    PILES_OVERLAP,
    STRUT_FLAT,
    STRUT_STEEP,
    UNCHECKED,
    mixed_node_rules,
    slope_check,
)
from ._checks import judging

COLUMN_TOO_WIDE = Impossible(
    Text(
        "the struts would start over or beyond the piles: make a smaller or spacing larger",
        "die Druckstreben begännen über oder hinter den Pfählen: a verkleinern oder spacing "
        "vergrößern",
    ),
    ("a", "spacing"),
)

OUTPUTS = (
    *("F_pile", "F_tie", "F_strut", "theta", "As_req"),
    *("sigma_column", "sigma_pile", "util_column", "util_pile"),
)
COLUMN_NODE = Text("node under the column", "Knoten unter der Stütze")
CHECKS = (
    slope_check("theta", Text("strut slope", "Druckstrebenneigung")),
    Check("column_node", COLUMN_NODE, "sigma_column", "f_struts", NODE_OVERSTRESSED),
    Check("pile_node", PILE_NODE, "sigma_pile", "f_pile", NODE_OVERSTRESSED),
)

MODEL = Model(
    name="pile_cap",
    title=Text("Cap on two, three or four piles", "Kopfplatte auf zwei, drei oder vier Pfählen"),
    source="Blévot; EN 1992-1-1:2004, 6.5.4",
    inputs=dict.fromkeys(("n_piles", "N_Ed", "spacing", "a", "D", "z"), REQUIRED) | MATERIALS,
    outputs=OUTPUTS,
    flags=(INVALID, EXTRAPOLATED, STRUT_FLAT, STRUT_STEEP, NODE_OVERSTRESSED),
    steps=(
        *MATERIAL_STEPS,
        step(basic.exceeds, PILES_OVERLAP, value="D", limit="spacing"),
        step(pile_cap.strut_run, "run"),
        step(basic.reaches, COLUMN_TOO_WIDE, value=0, limit="run"),
        step(basic.ratio, "F_pile", numerator="N_Ed", denominator="n_piles"),
        step(pile_cap.cap_forces, "F_tie", "F_strut", "theta"),
        step(strengths.tie_steel, "As_req", force="F_tie"),
        step(basic.exceeds, STRUT_STEEP, value="theta", limit=pile_cap.STEEPEST_STRUT),
        step(pile_cap.cap_node_stresses, "sigma_column", "sigma_pile"),
        step(pile_cap.tie_directions_at_pile, "tie_directions"),
        step(strengths.node_strength, "f_pile"),
        step(basic.ratio, "util_column", numerator="sigma_column", denominator="f_struts"),
        step(basic.ratio, "util_pile", numerator="sigma_pile", denominator="f_pile"),
        *judging(*CHECKS),
    ),
    checks=CHECKS,
    unchecked=(*UNCHECKED, Text("moments from the column", "Momente aus der Stütze")),
    notes=(DESIGN_VALUES, mixed_node_rules(OUTPUTS)),
    example={"n_piles": 4, "N_Ed": 3000, "spacing": 1800, "a": 600, "D": 600, "z": 1100, "fck": 30},
)
