"""The first crack of a ring, by the bond model and by five design codes (Harling 2015 §4.6)."""

from dataclasses import replace

from ...kernels import basic, concrete
from ...kernels.codes import en1992_2004, en13084
from ...kernels.masts import crack, wall
from ..declaration import Note, step
from ..text import Text
from . import _code_widths, ring
from ._checks import TOO_WIDE, judging, width_check

# The first crack once more, with the tensile strength of EN 13084.
_EN13084_STEPS = (
    step(concrete.flexural_strength, "f_ct_sr", tensile=concrete.EN13084),
    step(wall.cracking_moment, "moment_sr", f_ct="f_ct_sr"),
    step(wall.steel_stress, "sigma_I_sr", moment="moment_sr", x="x_I", inertia="I_I"),
    step(wall.steel_stress, "sigma_sr", moment="moment_sr", x="x_II", inertia="I_II"),
    step(crack.stress_term, "stress_term_sr", sigma_I="sigma_I_sr", sigma_II="sigma_sr"),
    step(crack.width, "w_sr", stress_term="stress_term_sr"),
    step(basic.product, "w_k_en13084", first="gamma_w", second="w_sr"),
    step(en13084.crack_width, "w_en13084", sigma_s="sigma_sr"),
)

_WIDTHS = (
    ring.PERMANENT_WIDTH,
    width_check(
        "w_k", Text("characteristic crack width", "charakteristische Rissbreite"), "first_width"
    ),
)
_CODES_NOT_JUDGED = Text(
    "the widths by the design codes, which are given for comparison",
    "die Rissbreiten nach den Normen, die nur dem Vergleich dienen",
)

MODEL = replace(
    ring.MODEL,
    name="ring_codes",
    family="ring",
    title=Text(
        "Crack width of a ring by the bond model and by the design codes",
        "Rissbreite im Kreisring nach dem Verbundmodell und nach den Normen",
    ),
    source="Harling 2015 §4.6; EN 1992-1-1:2023; fib Model Code 2010",
    inputs={**ring.MODEL.inputs, "gamma_w": 1.5, **_code_widths.INPUTS},
    outputs=(
        *("rho", "s", "sigma_cr", "w_k", "w_p", "w_k_en13084"),
        *_code_widths.WIDTHS,
        _code_widths.GREATER_WIDTH,
    ),
    flags=(
        *(*ring.FIRST_FLAGS, *_code_widths.FLAGS),
        *(_code_widths.SPACING_LOWERS, ring.YIELDS_AT_PEAK, TOO_WIDE),
    ),
    steps=(
        *ring.MECHANICS,
        step(basic.product, "w_k", first="gamma_w", second="w_cr"),
        step(en1992_2004.bond_factor, "k1"),
        *_EN13084_STEPS,
        *_code_widths.steps(x="x_II", sigma_s="sigma_cr", strain_ratio=0.0, stress_ratio=-1.0),
        *judging(*_WIDTHS),
    ),
    checks=(ring.YIELD_CHECK, *_WIDTHS),
    unchecked=(_CODES_NOT_JUDGED, ring.OTHER_ACTIONS),
    notes=(
        *ring.BOND_NOTES,
        replace(ring.FCTM_NOT_IN_EN13084, choice=None),  # two outputs always take that strength
        Note(
            Text(
                "The codes' widths are taken at the steel stress of the first crack; EN 13084-2 "
                "uses its own tensile strength for it.",
                "Die Rissbreiten der Normen gelten für die Stahlspannung im Erstriss; EN 13084-2 "
                "setzt dafür die eigene Zugfestigkeit an.",
            )
        ),
    ),
    example={"d": 1000, "h": 120, "phi": 6, "rho": 0.3, "c": 25, "fcm": 85},
)
