"""The least hoop steel that the mast and chimney codes ask for (Harling 2015 §2.5.2)."""

from ...kernels import basic
from ...kernels.codes import hoop_minimum
from ...kernels.masts import wall
from ..declaration import INVALID, OPTIONAL, REQUIRED, Check, Flag, Model, Note, step
from ..text import Text
from ._ring_findings import BARS_TOUCH, WALL_TOO_THICK

NO_RULE = Flag(
    "no_rule",
    Text(
        "DIN 4228 gives a spacing only for bars of 3, 4 and 5 mm.",
        "DIN 4228 nennt Stababstände nur für Durchmesser von 3, 4 und 5 mm.",
    ),
)
BELOW_MINIMUM = Flag(
    "below_minimum",
    Text(
        "The outer hoop steel is less than the code asks for.",
        "Die äußere Ringbewehrung unterschreitet die Mindestbewehrung der Norm.",
    ),
    fails=True,
)

MODEL = Model(
    name="hoop_minimum",
    family="ring",
    title=Text(
        "Minimum hoop steel by the mast and chimney codes",
        "Mindestringbewehrung nach den Mast- und Schornsteinnormen",
    ),
    source="Harling 2015 §2.5.2",
    inputs={**dict.fromkeys(("code", "d", "h", "phi"), REQUIRED), "s": OPTIONAL},
    outputs=("rho_min", "rho_min_inner", "s_max", "w_allowed"),
    flags=(INVALID, NO_RULE, BELOW_MINIMUM),
    steps=(
        step(hoop_minimum.wall_too_thick, WALL_TOO_THICK),
        step(basic.reaches, BARS_TOUCH, value="phi", limit="s"),
        step(hoop_minimum.least_steel, "rho_min", "least_inside", "s_max"),
        step(basic.is_nan, NO_RULE, value="rho_min"),
        step(wall.ratio_from_spacing, "rho"),
        step(hoop_minimum.inner_ratio, "rho_min_inner"),
        step(hoop_minimum.falls_short, BELOW_MINIMUM),
        step(hoop_minimum.width_allowed, "w_allowed"),
    ),
    checks=(
        Check(
            "minimum",
            Text("outer hoop steel", "äußere Ringbewehrung"),
            "rho",
            "rho_min",
            BELOW_MINIMUM,
            at_least=True,
            needs="s",
        ),
    ),
    unchecked=(
        Text("the inner hoop steel", "die innere Ringbewehrung"),
        Text("steel stress and crack width", "Stahlspannung und Rissbreite"),
    ),
    notes=(
        Note(
            Text(
                "A code's minimum need not keep the steel elastic when the wall cracks.",
                "Die Mindestbewehrung einer Norm schließt Fließen bei der Rissbildung nicht aus.",
            )
        ),
    ),
    example={"code": "en12843", "d": 600, "h": 100, "phi": 5},
)
