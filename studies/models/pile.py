"""Crack width of a bored pile, alone or in a secant wall."""

from ...kernels.piles import anchorage, pile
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
    step,
)
from ..text import Text
from ._checks import OVER_STRESS_LIMIT, TOO_WIDE, judging, stress_limit_check, width_check
from ._piles import (
    AXIAL_DOMINANT,
    CAGE_REMARKS,
    HIGH_COMPRESSION,
    INPUTS,
    METHOD_INPUTS,
    NOTES,
    SOURCE,
    STEPS,
    UNCHECKED,
    UNCRACKED,
    cage_steps,
    strength_checks,
)

YIELDS = Flag(
    "yields",
    Text(
        "A bar passes its yield strength, so the elastic results do not hold.",
        "Ein Stab überschreitet die Streckgrenze; die elastischen Ergebnisse gelten nicht.",
    ),
    fails=True,
)
NO_EQUILIBRIUM = Flag(
    "no_equilibrium",
    Text(
        "The section cannot carry the load within the concrete's ultimate strain.",
        "Der Querschnitt trägt die Last nicht innerhalb der Bruchstauchung des Betons.",
    ),
    fails=True,
)
CONGESTED = Flag(
    "congested",
    Text(
        "The clear distance between bars is less than their diameter or 20 mm.",
        "Der lichte Stababstand ist kleiner als der Stabdurchmesser oder 20 mm.",
    ),
    fails=True,
)
BARS_DO_NOT_FIT = Impossible(
    Text(
        "the bars do not fit the cage: take fewer or thinner bars, less cover or a larger D",
        "die Stäbe passen nicht in den Korb: weniger oder dünnere Stäbe, weniger Betondeckung "
        "oder größeres D wählen",
    ),
    ("n_bars", "phi", "c", "D"),
)

CHECKS = (
    width_check("w_k"),
    stress_limit_check("sigma_s"),
    *strength_checks(YIELDS, NO_EQUILIBRIUM),
    Check(
        "clear_distance",
        Text("clear distance of the bars", "lichter Stababstand"),
        "s_clear",
        "s_clear_min",
        CONGESTED,
        at_least=True,
    ),
)
DETAILING = Text(
    "minimum steel and the rules of EN 1536 (see pile_design)",
    "Mindestbewehrung und die Regeln der EN 1536 (siehe pile_design)",
)

MODEL = Model(
    name="pile",
    title=Text("Crack width of a bored pile", "Rissbreite eines Bohrpfahls"),
    source=SOURCE,
    inputs={"D": REQUIRED, "n_bars": REQUIRED, **INPUTS, "w_limit": OPTIONAL, **METHOD_INPUTS},
    outputs=(
        *("sigma_s", "A_ct", "k_c", "A_c_eff", "s_r_max", "w_k"),
        *("As", "s_clear", "M_lin", "N_pile", "f_secant", "eps_c", "w_rvs", "w_en1992"),
    ),
    flags=(
        *(INVALID, EXTRAPOLATED, NOT_CONVERGED, UNCRACKED, AXIAL_DOMINANT),
        *(YIELDS, NO_EQUILIBRIUM, TOO_WIDE, CONGESTED, HIGH_COMPRESSION),
        *(OVER_STRESS_LIMIT, *CAGE_REMARKS),
    ),
    steps=(
        *STEPS,
        step(pile.bars_overlap, BARS_DO_NOT_FIT),
        *cage_steps("n_bars", "As"),
        step(anchorage.least_clear_spacing, "s_clear_min", d_g=0),
        *judging(*CHECKS),
    ),
    checks=CHECKS,
    unchecked=(*UNCHECKED, DETAILING),
    notes=NOTES,
    example={"D": 1200, "n_bars": 20, "phi": 26, "c": 90, "fck": 25, "M": 900, "N": -800},
)
