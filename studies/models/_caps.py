"""What `pile_cap` and `abutment_cap` share: materials, node strengths, strut and node checks."""

from ...kernels.piles import strengths
from ..declaration import REQUIRED, Flag, Impossible, Note, step
from ..text import Text

MATERIALS = {"fck": REQUIRED, "fyk": 500, "alpha_cc": 1, "node_rule": "en1992"}
MATERIAL_STEPS = (
    step(strengths.design_strength, "fcd"),
    step(strengths.design_yield_strength, "fyd"),
    step(strengths.node_strength, "f_struts", tie_directions=0),
)

STRUT_FLAT = Flag(
    "strut_flat",
    Text("A strut is flatter than 30°.", "Eine Druckstrebe ist flacher als 30°."),
    fails=True,
)
STRUT_STEEP = Flag(
    "strut_steep",
    Text("A strut is steeper than 60°.", "Eine Druckstrebe ist steiler als 60°."),
)
NODE_OVERSTRESSED = Flag(
    "node_overstressed",
    Text(
        "The stress in a node exceeds its strength.",
        "Die Spannung in einem Knoten überschreitet seine Festigkeit.",
    ),
    fails=True,
)
PILES_OVERLAP = Impossible(
    Text(
        "the piles overlap: make spacing at least D",
        "die Pfähle überschneiden sich: spacing mindestens gleich D wählen",
    ),
    ("spacing", "D"),
)
DESIGN_VALUES = Note(
    Text(
        "Design values with γc = 1.5 and γs = 1.15; the cap's own weight is not included.",
        "Bemessungswerte mit γc = 1,5 und γs = 1,15; ohne Eigengewicht der Platte.",
    )
)
