"""The crack widths of the design codes, for any model that knows its cracked section."""

from ...kernels import basic
from ...kernels.choices import CHOICES
from ...kernels.codes import din1992, en1992_2004, en1992_2023, mc2010, rectangle
from ..declaration import OPTIONAL, Flag, Need, Step, step
from ..text import Text

CODES = CHOICES["section.code"]
WIDTHS = tuple(f"w_{code}" for code in CODES)
GREATER_WIDTH = "w_en1992_greater"


def working(code: str) -> tuple[str, ...]:
    """The values on the way to a code's width."""
    return f"h_eff_{code}", f"s_r_{code}", f"strain_{code}"


def results(code: str) -> tuple[str, ...]:
    """The numbers that a code's chain gives."""
    return f"w_{code}", *working(code), *([GREATER_WIDTH] if code == "en1992" else [])


def branch(code: str, name: str, en: str, de: str) -> Flag:
    """A flag that says which branch of a formula applied. It is set where that width is asked."""
    return Flag(f"{code}_{name}", Text(en, de), always=False, about=results(code))


WIDE_SPACING = branch(
    "en1992",
    "wide_spacing",
    "EN 1992-1-1:2004: the bars are more than 5 (c + Ø/2) apart, so the crack spacing is "
    "1.3 (h − x).",
    "EN 1992-1-1:2004: Der Stababstand übersteigt 5 (c + Ø/2); als Rissabstand gilt 1,3 (h − x).",
)
SPACING_LOWERS = Flag(
    "en1992_spacing_lowers",
    Text(
        "EN 1992-1-1:2004: 1.3 (h − x) gives a narrower crack than closer bars would. Design with "
        "w_en1992_greater, or set wide_spacing to greater.",
        "EN 1992-1-1:2004: 1,3 (h − x) ergibt einen schmaleren Riss als enger liegende Stäbe. Mit "
        "w_en1992_greater bemessen oder wide_spacing auf greater setzen.",
    ),
    always=False,
    about=("w_en1992", "s_r_en1992"),
)
LEAST_STRAIN = branch(
    "en1992",
    "least_strain",
    "EN 1992-1-1:2004: the strain difference is at its lower bound, 0.6 σs/Es.",
    "EN 1992-1-1:2004: Für die Dehnungsdifferenz ist der Mindestwert 0,6 σs/Es maßgebend.",
)
THIN_MEMBER = branch(
    "en1992",
    "thin_member",
    "EN 1992-1-1:2004: the depth of the section limits the effective tension zone to less than "
    "2.5 (c + Ø/2).",
    "EN 1992-1-1:2004: Die Querschnittshöhe begrenzt den Wirkungsbereich der Bewehrung auf weniger "
    "als 2,5 (c + Ø/2).",
)
DIN_DEEP_BARS = branch(
    "din1992",
    "deep_bars",
    "German annex: the bars lie deeper than (h − x)/3, so the effective tension zone may reach "
    "half the uncracked one.",
    "Nationaler Anhang: Die Bewehrung liegt tiefer als (h − x)/3; der Wirkungsbereich reicht bis "
    "zur halben Zugzone im Zustand I.",
)
DIN_SINGLE_CRACK = branch(
    "din1992",
    "single_crack",
    "German annex: the crack spacing is that of a single crack, σs Ø/(3.6 fct).",
    "Nationaler Anhang: Für den Rissabstand ist der Einzelriss mit σs Ø/(3,6 fct) maßgebend.",
)
DIN_LEAST_STRAIN = branch(
    "din1992",
    "least_strain",
    "German annex: the strain difference is at its lower bound, 0.6 σs/Es.",
    "Nationaler Anhang: Für die Dehnungsdifferenz ist der Mindestwert 0,6 σs/Es maßgebend.",
)
SPACING_CAPPED_2023 = branch(
    "en1992_2023",
    "spacing_capped",
    "EN 1992-1-1:2023: the mean crack spacing is at its upper bound, 1.3 (h − x)/kw.",
    "EN 1992-1-1:2023: Für den mittleren Rissabstand ist der Höchstwert 1,3 (h − x)/kw maßgebend.",
)
LEAST_STRAIN_2023 = branch(
    "en1992_2023",
    "least_strain",
    "EN 1992-1-1:2023: the strain difference is at its lower bound, (1 − kt) σs/Es.",
    "EN 1992-1-1:2023: Für die Dehnungsdifferenz ist der Mindestwert (1 − kt) σs/Es maßgebend.",
)
CRACKS_FORMING = branch(
    "mc2010",
    "forming",
    "Model Code 2010: cracks are still forming (σs < σsr), which has its own bond stress and "
    "tension stiffening.",
    "Model Code 2010: Es gilt das Stadium der Erstrissbildung (σs < σsr) mit eigener "
    "Verbundspannung und Zugversteifung.",
)
PLAIN_BARS = Flag(
    "plain_bars",
    Text(
        "Only EN 1992-1-1:2004 has a factor for plain bars. The other codes assume ribs, and "
        "their widths are too small.",
        "Nur EN 1992-1-1:2004 hat einen Beiwert für glatte Stäbe. Die übrigen Normen setzen Rippen "
        "voraus; ihre Rissbreiten sind zu klein.",
    ),
    about=tuple(name for code in CODES if code != "en1992" for name in results(code)),
)

# Models list these as a block, and their bits are released: a new flag goes to each model's end.
FLAGS = (
    *(WIDE_SPACING, LEAST_STRAIN, THIN_MEMBER),
    *(DIN_DEEP_BARS, DIN_SINGLE_CRACK, DIN_LEAST_STRAIN),
    *(SPACING_CAPPED_2023, LEAST_STRAIN_2023, CRACKS_FORMING, PLAIN_BARS),
)

INPUTS: dict[str, Need | float | str] = {
    "duration": "long",
    "kt": OPTIONAL,
    "k1": OPTIONAL,
    "k3": en1992_2004.K3,
    "k4": en1992_2004.K4,
    "k_w": en1992_2023.K_W,
    "bond": "good",
    "wide_spacing": "code",
}


def steps(**wiring: str | float) -> tuple[Step, ...]:
    """All widths but that of EN 13084, which needs the model's own cracking load."""
    chains = {
        "en1992": (en1992_2004, WIDE_SPACING, SPACING_LOWERS, LEAST_STRAIN, THIN_MEMBER),
        "din1992": (din1992, DIN_DEEP_BARS, DIN_SINGLE_CRACK, DIN_LEAST_STRAIN),
        "en1992_2023": (en1992_2023, SPACING_CAPPED_2023, LEAST_STRAIN_2023),
        "mc2010": (mc2010, CRACKS_FORMING),
    }
    return (
        step(rectangle.axis_distance, "d1"),
        step(en1992_2004.duration_factor, "kt"),
        step(basic.exceeds, PLAIN_BARS, value="k1", limit=en1992_2004.K1_RIBBED),
        *(
            Step(module.width_chain, (*results(code), *branches), wiring)
            for code, (module, *branches) in chains.items()
        ),
    )
