"""The gradient at the first crack as material times geometry (Harling 2015 §4.2)."""

from dataclasses import replace

from ...kernels import basic
from ...kernels.masts import quantiles
from ...kernels.masts.ring import bending_gradient
from ..declaration import EXTRAPOLATED, INVALID, Model, step
from ..text import Text
from . import ring

_NOT_NEEDED = (
    "d",
    "fR",
    "dT_max",
    "dT_p",
    "cracks",
    "c_05",
    "curvature",
    "bond_A",
    "bond_N",
    "w_limit",
)
_OF_THE_WALL = [
    each for each in (*ring.GEOMETRY_STEPS, *ring.FIRST_CRACK_STEPS) if "d" not in each.takes
]

MODEL = Model(
    name="first_crack",
    title=Text("Gradient at the first crack", "Temperaturdifferenz beim Erstriss"),
    source=ring.MODEL.source,
    inputs={name: need for name, need in ring.MODEL.inputs.items() if name not in _NOT_NEEDED},
    outputs=("dT_fcr", "dT_material", "k_geometry"),
    flags=(INVALID, EXTRAPOLATED, ring.YIELDS),
    steps=(
        *ring.CONCRETE_STEPS,
        *_OF_THE_WALL,
        step(bending_gradient, "dT_fcr", inertia="I_I"),
        step(quantiles.material_gradient, "dT_material"),
        step(basic.ratio, "k_geometry", numerator="dT_fcr", denominator="dT_material"),
    ),
    checks=(replace(ring.YIELD_CHECK, value="sigma_cr", other_flags=()),),
    unchecked=(Text("the crack width", "die Rissbreite"), ring.OTHER_ACTIONS),
    notes=(ring.FCTM_NOT_IN_EN13084,),
    one_of=ring.MODEL.one_of,
    together=ring.MODEL.together,
    example={"h": 100, "phi": 5, "s": 60, "fcm": 75},
    family="ring",
)
