"""Crack width of a bored pile, alone or in a secant wall."""

from ...kernels.piles import circle, pile
from ..declaration import (
    EXTRAPOLATED,
    INVALID,
    NOT_CONVERGED,
    OPTIONAL,
    REQUIRED,
    Flag,
    Impossible,
    Model,
    step,
)
from ..text import Text
from ._checks import TOO_WIDE, ULTIMATE_STATE, judging, width_check
from ._piles import AXIAL_DOMINANT, HIGH_COMPRESSION, INPUTS, NOTES, SOURCE, STEPS, UNCRACKED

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

WIDTH = width_check("w_k")

MODEL = Model(
    name="pile",
    title=Text("Crack width of a bored pile", "Rissbreite eines Bohrpfahls"),
    source=SOURCE,
    inputs={"D": REQUIRED, "n_bars": REQUIRED, **INPUTS, "w_limit": OPTIONAL},
    outputs=(
        *("sigma_s", "A_ct", "k_c", "A_c_eff", "s_r_max", "w_k"),
        *("As", "s_clear", "M_lin", "N_pile", "f_secant", "eps_c"),
    ),
    flags=(
        *(INVALID, EXTRAPOLATED, NOT_CONVERGED, UNCRACKED, AXIAL_DOMINANT),
        *(YIELDS, NO_EQUILIBRIUM, TOO_WIDE, CONGESTED, HIGH_COMPRESSION),
    ),
    steps=(
        *STEPS,
        step(pile.bars_overlap, BARS_DO_NOT_FIT),
        step(pile.clear_distance, "s_clear"),
        step(pile.congested, CONGESTED),
        step(pile.steel_area, "As"),
        step(
            circle.bar_stresses,
            *("sigma_s", "sigma_far", "eps_c", NO_EQUILIBRIUM, NOT_CONVERGED),
            N="N_pile",
        ),
        step(pile.any_bar_yields, YIELDS),
        step(pile.pile_crack, "s_r_max", "w_k"),
        *judging(WIDTH),
    ),
    checks=(WIDTH,),
    unchecked=(ULTIMATE_STATE,),
    notes=NOTES,
    example={"D": 1200, "n_bars": 20, "phi": 26, "c": 90, "fck": 25, "M": 900, "N": -800},
)
