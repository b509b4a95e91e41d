"""The hoop steel that keeps stress and width within their limits (Harling 2015 §4.5)."""

from dataclasses import replace
from functools import partial

from ...kernels import basic
from ...kernels.codes import hoop_minimum
from ...kernels.masts import ring_design, wall
from ..declaration import (
    EXTRAPOLATED,
    INVALID,
    MUTED,
    NOT_CONVERGED,
    Check,
    Flag,
    Model,
    Search,
    Step,
    step,
)
from ..text import Text
from . import ring
from ._checks import OVER_STRESS_LIMIT, TOO_WIDE, judging, stress_limit_check

WIDTH_GOVERNS = Flag(
    "width_governs",
    Text(
        "The crack width governs the spacing, not the steel stress.",
        "Die Rissbreite ist für den Stababstand maßgebend, nicht die Stahlspannung.",
    ),
    about=("s_sigma", "s_w", "s_req", "rho_req"),
)
UNBUILDABLE = Flag(
    "unbuildable",
    Text(
        "The clear spacing is less than the bar diameter or the aggregate size.",
        "Der lichte Abstand ist kleiner als der Stabdurchmesser oder das Größtkorn.",
    ),
    fails=True,
)
NO_SOLUTION = Flag(
    "no_solution",
    Text(
        "No spacing of this bar keeps the limits.",
        "Kein Abstand dieses Stabs hält die Grenzen ein.",
    ),
    fails=True,
)
CLOSER_MAY_FAIL = Flag(
    "closer_may_fail",
    Text(
        "A closer spacing may break a limit that this one keeps, because it changes the crack "
        "pattern. Check the spacing that is built with the model ring.",
        "Ein engerer Stababstand kann eine hier eingehaltene Grenze verletzen, weil er das "
        "Rissbild ändert. Den ausgeführten Abstand mit dem Modell ring nachweisen.",
    ),
    about=("s_w", "s_peak", "s_req", "rho_req"),
    doubts=True,
)

_largest_spacing = partial(
    Search,
    vary="s",
    steps=(
        *ring.FIRST_CRACK_STEPS,
        *ring.PATTERN_STEPS,
        step(ring_design.stress_beyond_cracking, "sigma_beyond"),
        step(ring_design.cracks_that_fit, "i"),
        *ring.PERMANENT_STEPS,
    ),
    low="phi",
    high=ring_design.WIDEST_SPACING,
    none=NO_SOLUTION,
)

LIMITS = (stress_limit_check("sigma_max"), ring.PERMANENT_WIDTH)
_BUILDABLE = Check(
    "clear_spacing",
    Text("clear spacing", "lichter Stababstand"),
    "s_clear",
    "least_clear",
    UNBUILDABLE,
    at_least=True,
)


def _without_solver_flag(each: Step) -> Step:
    """The searches have solved the ring at s_req. Where there is none, no solver is to blame."""
    return replace(each, gives=tuple(MUTED if g == NOT_CONVERGED else g for g in each.gives))


MODEL = Model(
    name="ring_design",
    title=Text("Required hoop steel", "Erforderliche Ringbewehrung"),
    source=ring.MODEL.source,
    inputs={name: need for name, need in ring.MODEL.inputs.items() if name not in ("s", "rho")}
    | {"sigma_limit": 500, "w_limit": 0.1, "d_g": 16},
    outputs=("s_sigma", "s_w", "s_req", "rho_req", "s_din4228", "rho_en12843", "s_peak"),
    flags=(
        *(INVALID, EXTRAPOLATED, WIDTH_GOVERNS, UNBUILDABLE, NO_SOLUTION),
        *(ring.YIELDS, ring.CAPPED, ring.STABILISED, NOT_CONVERGED),
        *(ring.YIELDS_AT_PEAK, TOO_WIDE, OVER_STRESS_LIMIT, CLOSER_MAY_FAIL, ring.SOLID),
    ),
    steps=(
        # With s = s_req below, these raise the ring's flags for the design itself.
        *map(_without_solver_flag, ring.MECHANICS),
        ring.SOLID_STEP,
        step(wall.spacing_from_ratio, "s_typical", rho=ring_design.TYPICAL_RATIO),
        _largest_spacing("s_sigma", value="sigma_cr", limit="sigma_limit", start="s_typical"),
        # Our own addition: the stress can rise after the first crack.
        step(ring_design.widest_by_stress, "s_upper"),
        _largest_spacing(
            "s_peak", value="sigma_beyond", limit="sigma_limit", start="s_upper", high="s_upper"
        ),
        step(ring_design.spacing_by_stress, "s_stress"),
        # Starting at s_stress makes sure that the smaller spacing keeps both limits.
        _largest_spacing("s_w", value="w_p", limit="w_limit", start="s_stress"),
        step(ring_design.required_spacing, "s_req", WIDTH_GOVERNS, s_sigma="s_stress"),
        step(basic.same, "s", value="s_req"),
        step(wall.ratio_from_spacing, "rho_req"),
        step(ring_design.clear_spacing, "s_clear", "least_clear"),
        *judging(*LIMITS, _BUILDABLE),
        step(ring_design.one_crack_apart, "top_m", "top_mp", "dT_nearly"),
        step(ring_design.width_if_closer, "w_closer"),
        step(ring_design.stress_if_closer, "sigma_closer"),
        step(ring_design.closer_may_fail, CLOSER_MAY_FAIL),
        step(hoop_minimum.spacing_din4228, "s_din4228"),
        step(hoop_minimum.ratio_en12843, "rho_en12843"),
    ),
    checks=(*LIMITS, ring.YIELD_CHECK, _BUILDABLE),
    unchecked=(ring.OTHER_ACTIONS,),
    together=ring.MODEL.together,
    notes=ring.MODEL.notes,
    example={"d": 300, "h": 90, "phi": 5, "fcm": 85},
    family="ring",
)
