"""The strength at each crack where it scatters around the ring (Harling 2015 §4.3)."""

from ...kernels import basic
from ...kernels.masts import scatter
from ..declaration import INVALID, REQUIRED, Impossible, Model, step
from ..text import Text
from . import ring

NO_SUCH_CRACK = Impossible(
    Text(
        "the ring has no such crack (crack > n_max); reduce crack",
        "der Ring hat keinen solchen Riss (crack > n_max); crack verringern",
    ),
    ("crack", "n_max"),
)

MODEL = Model(
    name="strength_scatter",
    title=Text("Tensile strength at each crack", "Zugfestigkeit an jedem Riss"),
    source=ring.MODEL.source,
    inputs={"crack": REQUIRED, "n_max": REQUIRED, "c_05": REQUIRED},
    outputs=("c_j",),
    flags=(INVALID,),
    steps=(
        step(basic.exceeds, NO_SUCH_CRACK, value="crack", limit="n_max"),
        step(scatter.crack_level, "c_j", j="crack"),
    ),
    example={"crack": 3, "n_max": 9, "c_05": 0.9},
)
