"""What `pile_cap` and `abutment_cap` share: materials, node strengths, strut and node checks."""

from ...kernels.piles import pile_cap, strengths
from ..declaration import REQUIRED, Check, Flag, Impossible, Note, step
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
PILE_NODE = Text("node over a pile", "Knoten über dem Pfahl")
UNCHECKED = (
    Text("the steel provided, and its anchorage", "die gewählte Bewehrung und ihre Verankerung"),
    Text("struts between their nodes", "Druckstreben zwischen den Knoten"),
    Text("shear and punching", "Querkraft und Durchstanzen"),
    Text("horizontal loads", "Horizontallasten"),
    Text("crack widths", "Rissbreiten"),
    Text("the piles", "die Pfähle"),
)


def slope_check(theta: str, subject: Text) -> Check:
    return Check("strut_angle", subject, theta, pile_cap.FLATTEST_STRUT, STRUT_FLAT, at_least=True)


def mixed_node_rules(outputs: tuple[str, ...]) -> Note:
    """For the node utilisations among a model's `outputs`."""
    text = Text(
        "Node checks mix two methods, to the safe side: Blévot's stress V/(A sin²θ), which exceeds "
        "the bearing stress V/A, is held against the node strengths of EN 1992-1-1.",
        "Die Knotennachweise mischen zwei Verfahren, auf der sicheren Seite: Blévots Spannung "
        "V/(A sin²θ), größer als die Pressung V/A, steht den Knotenfestigkeiten nach EN 1992-1-1 "
        "gegenüber.",
    )
    nodes = ("util_column", "util_wall", "util_pile")
    return Note(text, not_for=tuple(name for name in outputs if name not in nodes))


DESIGN_VALUES = Note(
    Text(
        "Design values with γc = 1.5 and γs = 1.15; the cap's own weight is not included.",
        "Bemessungswerte mit γc = 1,5 und γs = 1,15; ohne Eigengewicht der Platte.",
    )
)
