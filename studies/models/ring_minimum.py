"""A ring with just the hoop steel that a code asks for, beside the steel that it needs."""

from ...kernels import basic
from ...kernels.codes import hoop_minimum
from ...kernels.masts import ring_minimum, wall
from ..declaration import REQUIRED, Impossible, Model, Note, step
from ..text import Text
from . import ring, ring_design

NO_RULE_FOR_BAR = Impossible(
    Text(
        "the code has no value for this bar; use phi = 3, 4 or 5",
        "die Norm enthält keinen Wert für diesen Stab; phi = 3, 4 oder 5 verwenden",
    ),
    ("code", "phi"),
)
OUTER_FACE_IN_TENSION = Note(
    Text(
        "The outer face is in tension. Where a code asks for inner bars they count, with the "
        "same diameter.",
        "Die Außenseite ist gezogen. Verlangt die Norm eine Innenlage, so wirkt sie mit gleichem "
        "Durchmesser mit.",
    )
)

_DESIGN = ring_design.MODEL
_NOT_GIVEN = ("phi_2", "s_2", "d_g")

MODEL = Model(
    name="ring_minimum",
    title=Text(
        "Cracking of a ring with a code's minimum hoop steel",
        "Rissbildung im Kreisring mit der Mindestbewehrung einer Norm",
    ),
    source=_DESIGN.source,
    inputs={"code": REQUIRED} | {n: v for n, v in _DESIGN.inputs.items() if n not in _NOT_GIVEN},
    outputs=("s", "rho", "sigma_cr", "w_cr", "w_p", "s_req", "rho_req"),
    flags=tuple(flag for flag in _DESIGN.flags if flag != ring_design.UNBUILDABLE),
    steps=(
        step(hoop_minimum.least_steel, "rho_outer", "rho_inner", "s_code"),
        step(basic.is_nan, NO_RULE_FOR_BAR, value="s_code"),
        step(ring_minimum.inner_layer, "phi_2", "s_2"),
        *(
            design
            for design in _DESIGN.steps
            if not {ring_design.UNBUILDABLE, "s_clear"} & set(design.gives)
        ),
        step(basic.same, "s", value="s_code"),
        *ring.PERMANENT_STEPS,
        step(wall.ratio_from_spacing, "rho_req", s="s_req"),
    ),
    checks=tuple(check for check in _DESIGN.checks if check.flag != ring_design.UNBUILDABLE),
    unchecked=_DESIGN.unchecked,
    notes=(*_DESIGN.notes, OUTER_FACE_IN_TENSION),
    example={"code": "din4228", "d": 800, "h": 90, "phi": 5, "fcm": 68},
    family="ring",
)
