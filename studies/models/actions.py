"""The gradients that act on a mast or tower (Harling 2015 §3.1)."""

from ...kernels import basic
from ...kernels.masts import actions
from ..declaration import EXTRAPOLATED, INVALID, REQUIRED, Flag, Model, Note, step
from ..text import Text
from . import ring

PERMANENT_GOVERNS = Flag(
    "permanent_governs",
    Text(
        "With drying, the permanent gradient exceeds that of a storm, so it also decides how many "
        "cracks form.",
        "Mit dem Austrocknen übersteigt die ständige Temperaturdifferenz die eines Gewitters und "
        "bestimmt damit auch die Rissanzahl.",
    ),
)

MODEL = Model(
    name="actions",
    title=Text(
        "Gradients from temperature and drying",
        "Temperaturdifferenzen aus Witterung und Austrocknen",
    ),
    source=ring.MODEL.source,
    inputs={
        "h": REQUIRED,
        "fcm": REQUIRED,
        "dT_storm": 30,
        "dT_sun": 10,
        "dT_fabric": 5,
        "RH": 80,
        "ventilated": True,
        "t": 30,
        "alpha_T": ring.MODEL.inputs["alpha_T"],
    },
    outputs=("dT_max", "dT_p", "dT_moisture", "eps_cd0"),
    flags=(INVALID, EXTRAPOLATED, PERMANENT_GOVERNS),
    steps=(
        step(actions.drying_shrinkage, "eps_cd0"),
        step(actions.thickness_factor, "k_h"),
        step(actions.drying_progress, "beta"),
        step(actions.moisture_gradient, "dT_moisture"),
        step(actions.gradients, "dT_max", "dT_p"),
        step(basic.exceeds, PERMANENT_GOVERNS, value="dT_p", limit="dT_max"),
    ),
    notes=(Note(Text("Shrinkage is for cement of class N.", "Schwinden für Zementklasse N.")),),
    example={"h": 100, "fcm": 88},
)
