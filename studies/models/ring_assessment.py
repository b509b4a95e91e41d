"""A cracked mast or tower, judged by what an inspection saw (Harling 2015 §4.7)."""

from dataclasses import replace
from typing import Any

from ...kernels import basic
from ...kernels.masts import assessment, history, scatter
from ...kernels.masts.ring import cracks_open, permanent_width
from ...kernels.runtime import level
from ..declaration import (
    EXTRAPOLATED,
    INVALID,
    NOT_CONVERGED,
    OPTIONAL,
    REQUIRED,
    Check,
    Flag,
    Impossible,
    Model,
    Note,
    step,
)
from ..text import Text
from . import _checks, ring

TOO_MANY_CRACKS = Flag(
    "too_many_cracks",
    Text(
        "No credible gradient forms this many cracks: look for another cause, such as chemical "
        "expansion. But the sun heats one side at a time, so cracks on different sides may be "
        "separate first cracks; if so, count those of one side.",
        "Keine plausible Temperaturdifferenz erzeugt so viele Risse: nach einer anderen Ursache "
        "suchen, etwa einer Treibreaktion. Die Sonne erwärmt jedoch jeweils nur eine Seite; Risse "
        "auf verschiedenen Seiten können daher getrennte Erstrisse sein. Dann nur die Risse einer "
        "Seite zählen.",
    ),
    fails=True,
)
TOO_WIDE = Flag(
    "too_wide",
    Text(
        "The cracks are wider than the gradient at the inspection explains, by more than the "
        "tolerance.",
        "Die Risse sind um mehr als die Toleranz breiter, als die Temperaturdifferenz bei der "
        "Prüfung erklärt.",
    ),
    fails=True,
)
RESIDUAL = Flag(
    "residual",
    Text(
        "The cracks are open with no gradient acting: the hoop steel has yielded.",
        "Die Risse sind ohne Temperaturdifferenz geöffnet: Die Ringbewehrung ist geflossen.",
    ),
    fails=True,
)
TOO_FEW_CRACKS = Flag(
    "too_few_cracks",
    Text(
        "The gradient at the inspection should have formed more cracks than were seen. Check the "
        "count and the gradient; the concrete may also be stronger than assumed.",
        "Die Temperaturdifferenz bei der Prüfung hätte mehr Risse erzeugen müssen als "
        "festgestellt. Anzahl und Temperaturdifferenz prüfen; der Beton kann auch fester sein als "
        "angenommen.",
    ),
)
WIDTH_WITHOUT_CRACK = Impossible(
    Text(
        "a width was seen but no crack; count the crack, or set w_seen to 0",
        "eine Rissbreite ohne Riss; den Riss mitzählen oder w_seen auf 0 setzen",
    ),
    ("cracks_seen", "w_seen"),
)
EVEN_HEATING = Note(
    Text(
        "The gradient acts evenly all round the ring, and is the only cause of cracks.",
        "Die Temperaturdifferenz wirkt gleichmäßig über den Umfang und ist die einzige "
        "Rissursache.",
    )
)

_SEEN: dict[str, Any] = {"i": "i_seen", "dT": "dT_seen", "dT_p": "dT_seen"}

# The ring's permanent state once more, for the cracks and the gradient of the inspection.
_EXPECTED_WIDTH_STEPS = (
    step(cracks_open, "i_seen", counted="explained", **_SEEN),
    step(scatter.next_level, "seen_cap_m", "seen_cap_mp", **_SEEN),
    step(history.next_crack, "dT_seen_cap", **_SEEN),
    step(level.solve, "seen_m", "seen_mp", NOT_CONVERGED, **_SEEN),
    step(
        permanent_width,
        "w_expected",
        dT_cap="dT_seen_cap",
        free_mp="seen_mp",
        cap_mp="seen_cap_mp",
        **_SEEN,
    ),
)

# The name `too_wide` means something else here.
OVER_LIMIT = replace(_checks.TOO_WIDE, name="over_limit")
_WIDTHS = (
    replace(ring.PERMANENT_WIDTH, flag=OVER_LIMIT),
    Check(
        "width_seen", Text("width seen", "gemessene Rissbreite"), "w_seen", "w_limit", OVER_LIMIT
    ),
)
_EXPLAINED = (
    Check(
        "excess",
        Text("unexplained width", "unerklärte Rissbreite"),
        "w_excess",
        "w_tolerance",
        TOO_WIDE,
    ),
    Check(
        "count", Text("cracks seen", "festgestellte Risse"), "cracks_seen", "n_max", TOO_MANY_CRACKS
    ),
    Check(
        "gradient",
        Text("gradient that the cracks need", "zur Rissbildung nötige Temperaturdifferenz"),
        "dT_past_min",
        "dT_credible",
        TOO_MANY_CRACKS,
    ),
)

MODEL = Model(
    name="ring_assessment",
    title=Text("Assessment of a cracked ring", "Beurteilung eines gerissenen Kreisrings"),
    source=ring.MODEL.source,
    inputs={
        "cracks_seen": REQUIRED,
        "w_seen": REQUIRED,
        "dT_seen": REQUIRED,
        "w_tolerance": 0.05,
        "dT_credible": 50,
        **ring.MODEL.inputs,
        "cracks": OPTIONAL,
    },
    outputs=(
        *("dT_past_min", "dT_past_max", "w_expected", "w_excess"),
        *("sigma_cr", "w_cr", "n_max", "n_cracks", "w_p"),
    ),
    flags=(
        *(INVALID, EXTRAPOLATED, ring.YIELDS, TOO_MANY_CRACKS, TOO_WIDE, RESIDUAL, TOO_FEW_CRACKS),
        *(ring.CAPPED, ring.STABILISED, NOT_CONVERGED, ring.YIELDS_AT_PEAK, OVER_LIMIT),
    ),
    steps=(
        *ring.MECHANICS,
        step(assessment.width_without_crack, WIDTH_WITHOUT_CRACK),
        step(assessment.cracks_explained, "explained"),
        step(basic.same, "cracks", value="explained"),
        step(assessment.past_gradients, "dT_past_min", "dT_past_max"),
        step(assessment.too_many_cracks, TOO_MANY_CRACKS),
        step(basic.exceeds, TOO_FEW_CRACKS, value="dT_seen", limit="dT_past_max"),
        *_EXPECTED_WIDTH_STEPS,
        step(assessment.width_findings, "w_excess", TOO_WIDE, RESIDUAL),
        *_checks.judging(*_WIDTHS),
    ),
    checks=(ring.YIELD_CHECK, *_EXPLAINED, *_WIDTHS),
    unchecked=(ring.OTHER_ACTIONS,),
    one_of=ring.MODEL.one_of,
    together=ring.MODEL.together,
    notes=(EVEN_HEATING, *ring.MODEL.notes),
    example={**ring.MODEL.example, "cracks_seen": 2, "w_seen": 0.05, "dT_seen": 25},
    family="ring",
)
