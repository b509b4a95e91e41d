"""The cage that a bored pile needs, and the requirement that governs it."""

from ...kernels import basic
from ...kernels.piles import pile, pile_design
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
from ._piles import AXIAL_DOMINANT, HIGH_COMPRESSION, INPUTS, NOTES, SOURCE, STEPS, UNCRACKED

NO_DESIGN = Flag(
    "no_design",
    Text(
        "No single ring of these bars meets the requirements: take thicker bars or a larger pile.",
        "Kein einlagiger Korb aus diesen Stäben genügt: dickere Stäbe oder größeren Pfahl wählen.",
    ),
    fails=True,
)
# Rules of EN 1536 that n_req breaks and n_design meets.
ADDS_BARS = (
    Flag(
        "en1536_area",
        Text(
            "EN 1536 asks for more steel than the load does.",
            "EN 1536 verlangt mehr Bewehrung als die Last.",
        ),
    ),
    Flag(
        "en1536_count",
        Text(
            "EN 1536 asks for at least four bars, more than the load does.",
            "EN 1536 verlangt mindestens vier Stäbe, mehr als die Last.",
        ),
    ),
    Flag(
        "en1536_spacing",
        Text(
            "EN 1536 asks for bars at most 400 mm apart, closer than the load does.",
            "EN 1536 verlangt höchstens 400 mm Stababstand, weniger als die Last.",
        ),
    ),
)
# Rules of EN 1536 that more bars cannot meet.
BREACHES = (
    Flag(
        "bars_too_thin",
        Text(
            "The bars are thinner than the 12 mm of EN 1536.",
            "Die Stäbe sind dünner als 12 mm (EN 1536).",
        ),
        fails=True,
    ),
    Flag(
        "bars_too_close",
        Text(
            "The bars are less than 100 mm clear of each other (EN 1536).",
            "Der lichte Stababstand liegt unter 100 mm (EN 1536).",
        ),
        fails=True,
    ),
    Flag(
        "links_too_thin",
        Text(
            "The links are thinner than 6 mm or a quarter of the bars (EN 1536).",
            "Die Querbewehrung ist dünner als 6 mm oder ein Viertel der Längsstäbe (EN 1536).",
        ),
        fails=True,
    ),
    Flag(
        "cover_too_small",
        Text(
            "The cover is less than EN 1536 asks for.",
            "Die Betondeckung ist kleiner als nach EN 1536 verlangt.",
        ),
        fails=True,
    ),
)
NO_CAGE = Impossible(
    Text(
        "not even three bars fit: take thinner bars, less cover or a larger D",
        "nicht einmal drei Stäbe passen: dünnere Stäbe, weniger Betondeckung oder größeres D "
        "wählen",
    ),
    ("phi", "c", "D"),
)

MODEL = Model(
    name="pile_design",
    title=Text("Reinforcement of a bored pile", "Bewehrung eines Bohrpfahls"),
    source=f"{SOURCE}; EN 1536 (Lanzinger)",
    family="pile",
    inputs={"D": REQUIRED, **INPUTS, "w_limit": 0.3, "phi_link": OPTIONAL, "adverse": False},
    outputs=(
        *("n_req", "As_req", "As_min_crack", "As_min_en1536", "governs", "n_design", "As_design"),
        *("sigma_s", "w_k", "s_clear", "sigma_min", "c_min"),
    ),
    flags=(
        *(INVALID, EXTRAPOLATED, NOT_CONVERGED, UNCRACKED, AXIAL_DOMINANT, NO_DESIGN),
        *ADDS_BARS,
        *BREACHES,
        HIGH_COMPRESSION,
    ),
    steps=(
        *STEPS,
        step(pile.bars_overlap, NO_CAGE, n_bars=pile_design.FEWEST_BARS),
        step(
            pile_design.fewest_bars,
            *("n_req", "sigma_req", "w_req", "reason", NOT_CONVERGED),
            n_start=pile_design.FEWEST_BARS,
        ),
        step(pile.steel_area, "As_req", n_bars="n_req"),
        step(pile_design.stress_of_minimum_steel, "sigma_min"),
        step(pile_design.crack_control_minimum, "As_min_crack"),
        step(pile_design.en1536_minimum, "As_min_en1536"),
        step(pile_design.minimum_bars, "n_crack", "n_area", "n_spacing"),
        step(pile_design.en1536_adds_bars, *ADDS_BARS),
        step(pile_design.governing, "n_least", "governs"),
        step(
            pile_design.fewest_bars,
            *("n_design", "sigma_s", "w_k", "reason_design", NOT_CONVERGED),
            n_start="n_least",
        ),
        step(basic.is_nan, NO_DESIGN, value="n_design"),
        step(pile.steel_area, "As_design", n_bars="n_design"),
        step(pile.clear_distance, "s_clear", n_bars="n_design"),
        step(pile_design.en1536_cover, "c_min"),
        step(pile_design.en1536_breaches, *BREACHES),
    ),
    notes=NOTES,
    example={"D": 1200, "phi": 26, "c": 90, "fck": 25, "M": 900, "N": -800},
)
