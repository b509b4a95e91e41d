"""The flexural tensile strength of a wall and its quantiles (Harling 2015 §3.2.2)."""

from ...kernels import concrete
from ...kernels.masts import quantiles
from ..declaration import EXTRAPOLATED, INVALID, REQUIRED, Model, step
from ..text import Text
from . import ring

MODEL = Model(
    name="tensile_strength",
    title=Text("Flexural tensile strength of a wall", "Biegezugfestigkeit einer Wand"),
    source=ring.MODEL.source,
    inputs={"fcm": REQUIRED, "h": REQUIRED, "tensile": "en1992", "quantile": "mean"},
    outputs=("f_ct", "c_beta"),
    flags=(INVALID, EXTRAPOLATED),
    steps=(
        step(concrete.mean_tensile_strength, "fctm"),
        step(concrete.flexural_size_factor, "size_factor"),
        step(quantiles.quantile_factor, "c_beta"),
        step(concrete.flexural_strength, "f_ct"),
    ),
    example={"fcm": 85, "h": 100},
)
