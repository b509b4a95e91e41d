"""Bond stress over slip (Harling 2015 §3.2.3, §3.3.4). Without `d` the bar is straight."""

from ...kernels.masts import bond
from ..declaration import EXTRAPOLATED, INVALID, OPTIONAL, REQUIRED, Model, step
from ..text import Text
from . import ring

MODEL = Model(
    name="bond_law",
    title=Text("Bond stress over slip", "Verbundspannung über dem Schlupf"),
    source=ring.MODEL.source,
    inputs={
        "slip": REQUIRED,
        "fcm": REQUIRED,
        "fR": ring.MODEL.inputs["fR"],
        "d": OPTIONAL,
        "bond_A": OPTIONAL,
        "bond_N": OPTIONAL,
    },
    outputs=("tau", "f_nk"),
    flags=(INVALID, EXTRAPOLATED),
    steps=(
        *ring.BOND_STEPS,
        step(bond.is_curved, "curvature"),
        step(bond.bond_stress, "tau"),
    ),
    notes=ring.BOND_NOTES,
    example={"slip": 0.05, "fcm": 85},
)
