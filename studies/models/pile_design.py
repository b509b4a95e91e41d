"""The cage that a bored pile needs, and the requirement that governs it."""

from dataclasses import replace

from ...kernels import basic
from ...kernels.piles import pile, pile_design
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
    Pick,
    step,
)
from ..text import Text
from ._checks import judging, stress_limit_check, width_check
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

NO_DESIGN = Flag(
    "no_design",
    Text(
        "No single ring of these bars meets the requirements: take thicker bars or a larger pile.",
        "Kein einlagiger Korb aus diesen Stäben genügt: dickere Stäbe oder größeren Pfahl wählen.",
    ),
    fails=True,
)
COUNTS = ("n_req", "As_req", "n_design", "As_design", "governs")
# Rules of EN 1536 that n_req breaks and n_design meets.
ADDS_BARS = (
    Flag(
        "en1536_area",
        Text(
            "EN 1536 asks for more steel than the load does.",
            "EN 1536 verlangt mehr Bewehrung als die Last.",
        ),
        about=COUNTS,
    ),
    Flag(
        "en1536_count",
        Text(
            "EN 1536 asks for at least four bars, more than the load does.",
            "EN 1536 verlangt mindestens vier Stäbe, mehr als die Last.",
        ),
        about=COUNTS,
    ),
    Flag(
        "en1536_spacing",
        Text(
            "EN 1536 asks for bars at most 400 mm apart, closer than the load does.",
            "EN 1536 verlangt höchstens 400 mm Stababstand, weniger als die Last.",
        ),
        about=COUNTS,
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
TOO_THIN, TOO_CLOSE, THIN_LINKS, SMALL_COVER = BREACHES


def _at_least(name: str, subject: Text, value: str, limit: str | float, flag: Flag) -> Check:
    return Check(name, subject, value, limit, flag, at_least=True)


# The search keeps these, or finds no design.
KEPT = (
    replace(width_check("w_k"), flag=NO_DESIGN),
    replace(stress_limit_check("sigma_s"), flag=NO_DESIGN),
    *strength_checks(NO_DESIGN, NO_DESIGN),
    _at_least(
        "min_crack",
        Text("minimum for crack control", "Mindestbewehrung (Rissbreite)"),
        "As_design",
        "As_min_crack",
        NO_DESIGN,
    ),
    _at_least(
        "min_area",
        Text("steel area, EN 1536", "Bewehrung, EN 1536"),
        "As_design",
        "As_min_en1536",
        NO_DESIGN,
    ),
    _at_least(
        "bar_count",
        Text("number of bars, EN 1536", "Stabanzahl, EN 1536"),
        "n_design",
        pile_design.EN1536_BARS,
        NO_DESIGN,
    ),
    Check(
        "spacing",
        Text("bar spacing, EN 1536", "Stababstand, EN 1536"),
        "s_bars",
        pile_design.EN1536_SPACING,
        NO_DESIGN,
    ),
)
DETAILING = (
    _at_least(
        "bar_diameter",
        Text("bar diameter, EN 1536", "Stabdurchmesser, EN 1536"),
        "phi",
        pile_design.EN1536_BAR_DIAMETER,
        TOO_THIN,
    ),
    _at_least(
        "clear_distance",
        Text("clear distance, EN 1536", "lichter Abstand, EN 1536"),
        "s_clear",
        pile_design.EN1536_CLEAR_DISTANCE,
        TOO_CLOSE,
    ),
    Check(
        "links",
        Text("least link diameter, EN 1536", "Mindestdurchmesser quer, EN 1536"),
        "phi_link_min",
        "phi_link",
        THIN_LINKS,
    ),
    _at_least(
        "cover", Text("cover, EN 1536", "Betondeckung, EN 1536"), "c_outer", "c_min", SMALL_COVER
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
    inputs={
        "D": REQUIRED,
        **INPUTS,
        "w_limit": 0.3,
        "phi_link": OPTIONAL,
        "adverse": False,
        **METHOD_INPUTS,
    },
    outputs=(
        *("n_req", "As_req", "As_min_crack", "As_min_en1536", "governs", "n_design", "As_design"),
        *("sigma_s", "w_k", "s_clear", "sigma_min", "c_min", "w_rvs", "w_en1992"),
    ),
    flags=(
        *(INVALID, EXTRAPOLATED, NOT_CONVERGED, UNCRACKED, AXIAL_DOMINANT, NO_DESIGN),
        *ADDS_BARS,
        *BREACHES,
        HIGH_COMPRESSION,
        *CAGE_REMARKS,
    ),
    steps=(
        *STEPS,
        step(pile.bars_overlap, NO_CAGE, n_bars=pile_design.FEWEST_BARS),
        step(pile_design.service_stress_limit, "sigma_limit"),
        step(
            pile_design.fewest_bars,
            *("n_req", "reason", NOT_CONVERGED),
            n_start=pile_design.FEWEST_BARS,
        ),
        step(pile.steel_area, "As_req", n_bars="n_req"),
        step(pile_design.stress_of_minimum_steel, "sigma_single"),
        step(pile_design.strain_ratio_at_cracking, "strain_ratio"),
        step(pile_design.ring_stress_of_minimum_steel, "sigma_ring"),
        Pick(
            "sigma_min",
            "method",
            {"extended": "sigma_single", "rvs": "sigma_single", "en1992": "sigma_ring"},
        ),
        step(pile_design.crack_control_minimum, "As_min_crack"),
        step(pile_design.en1536_minimum, "As_min_en1536"),
        step(pile_design.minimum_bars, "n_crack", "n_area", "n_spacing"),
        step(pile_design.en1536_adds_bars, *ADDS_BARS),
        step(pile_design.governing, "n_least", "governs"),
        step(
            pile_design.fewest_bars,
            *("n_design", "reason_design", NOT_CONVERGED),
            n_start="n_least",
        ),
        step(basic.is_nan, NO_DESIGN, value="n_design"),
        *cage_steps("n_design", "As_design"),
        step(pile_design.en1536_cover, "c_min"),
        step(pile_design.outer_cover, "c_outer"),
        step(pile_design.en1536_link, "phi_link_min"),
        *judging(*DETAILING),
    ),
    checks=(*KEPT, *DETAILING),
    unchecked=(*UNCHECKED, Text("laps and the spacing of links", "Stöße und Bügelabstände")),
    notes=NOTES,
    example={"D": 1200, "phi": 26, "c": 90, "fck": 25, "M": 900, "N": -800},
)
