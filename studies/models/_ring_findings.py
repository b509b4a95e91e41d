"""What the ring models say: their flags, the reasons for an invalid point, and their notes."""

from functools import partial

from ...kernels.masts import bond_law
from ..declaration import Check, Flag, Impossible, Note
from ..text import Text
from ._checks import width_check

YIELDS = Flag(
    "yields",
    Text(
        "The hoop steel yields when the wall cracks. Stresses and widths are elastic values.",
        "Die Ringbewehrung fließt bei der Rissbildung. Spannungen und Rissbreiten sind elastisch "
        "gerechnet.",
    ),
    fails=True,
)
YIELDS_AT_PEAK = Flag(
    "yields_at_peak",
    Text(
        "The hoop steel takes the first crack, but yields before the peak gradient is reached.",
        "Die Ringbewehrung nimmt den Erstriss auf, fließt aber vor Erreichen der größten "
        "Temperaturdifferenz.",
    ),
    fails=True,
)
CAPPED = Flag(
    "capped",
    Text(
        "The permanent gradient would form more cracks than are assumed, so the moment is held "
        "where the next crack forms.",
        "Die ständige Temperaturdifferenz erzeugt mehr Risse als angenommen; das Moment ist auf "
        "das des Folgerisses begrenzt.",
    ),
    about=("M_p", "sigma_p", "w_p", "s_w", "s_req", "rho_req", "w_expected", "w_excess"),
)
STABILISED = Flag(
    "stabilised",
    Text(
        "The greatest gradient completes the crack pattern. Stress and width then grow beyond "
        "their values at cracking.",
        "Die größte Temperaturdifferenz führt zum abgeschlossenen Rissbild. Spannung und "
        "Rissbreite wachsen dann über die Werte bei Rissbildung hinaus.",
    ),
)
SOLID = Flag(
    "solid",
    Text(
        "The section is solid (2 h = d). It is computed as a ring all the same, as in the source.",
        "Der Querschnitt ist voll (2 h = d). Er wird wie in der Quelle dennoch als Ring gerechnet.",
    ),
)


def _rule(en: str, de: str, *inputs: str) -> Impossible:
    return Impossible(Text(en, de), inputs)


BAR_OUTSIDE_WALL = _rule(
    "cover and bar do not fit in the wall (c + phi ≥ h); reduce c or increase h",
    "Deckung und Stab passen nicht in die Wand (c + phi ≥ h); c verringern oder h erhöhen",
    *("c", "phi", "h"),
)
BARS_TOUCH = _rule(
    "the bars touch (s ≤ phi); increase s or reduce rho",
    "die Stäbe berühren sich (s ≤ phi); s erhöhen oder rho verringern",
    *("s", "rho", "phi"),
)
OTHER_BARS_TOUCH = _rule(
    "the bars of the other face touch (s_2 ≤ phi_2); increase s_2",
    "die Stäbe der Gegenseite berühren sich (s_2 ≤ phi_2); s_2 erhöhen",
    *("s_2", "phi_2"),
)
LAYERS_OVERLAP = _rule(
    "the two layers do not fit in the wall; reduce the covers or increase h",
    "die beiden Lagen passen nicht in die Wand; Deckungen verringern oder h erhöhen",
    *("c", "phi", "c_2", "phi_2", "h"),
)
WALL_TOO_THICK = _rule(
    "the wall is thicker than the radius (2 h > d); reduce h or increase d",
    "die Wand ist dicker als der Radius (2 h > d); h verringern oder d erhöhen",
    *("h", "d"),
)
BAR_NOT_STRETCHED = _rule(
    "cracking does not stretch the bar, which lies too deep; reduce c",
    "der Stab liegt zu tief und wird im Riss nicht gedehnt; c verringern",
    *("c", "phi", "h"),
)
BOND_TOO_STEEP = _rule(
    "the bond exponent reaches 1 with curvature; reduce bond_N",
    "der Verbundexponent erreicht mit Krümmung 1; bond_N verringern",
    *("bond_N", "d"),
)
TOO_MANY_CRACKS = _rule(
    'more cracks than fit on the ring (cracks > n_max); give fewer, or "auto"',
    'mehr Risse, als auf den Ring passen (cracks > n_max); weniger oder "auto" angeben',
    "cracks",
)

YIELD_CHECK = Check(
    "yield",
    Text("yield of the hoop steel", "Fließen der Ringbewehrung"),
    "sigma_max",
    "fyk",
    YIELDS,
    other_flags=(YIELDS_AT_PEAK,),
)
PERMANENT_WIDTH = width_check("w_p", Text("permanent crack width", "ständige Rissbreite"))
OTHER_ACTIONS = Text(
    "all actions but the gradient, such as wind, torsion and prestress",
    "alle Einwirkungen außer der Temperaturdifferenz, etwa Wind, Torsion und Vorspannung",
)

_bond_note = partial(
    Note,
    input="fR",
    unless_given="bond_A",
    not_for=(
        *("rho", "s", "f_ct", "f_nk", "M_cr", "sigma_cr", "dT_fcr", "fyk"),
        *("s_sigma", "s_din4228", "rho_en12843"),
    ),
)
BOND_NOTES = (
    _bond_note(
        Text(
            "The bond constants for plain bars are inferred from one test, not published.",
            "Die Verbundkennwerte für glatte Stäbe sind aus einem Versuch rückgerechnet, nicht "
            "veröffentlicht.",
        ),
        below=bond_law.FR_LEAST_RIBBED,
    ),
    _bond_note(
        Text(
            "The bond constants for lightly ribbed bars are inferred from published results, so "
            "the crack widths rest on a calibration.",
            "Die Verbundkennwerte für schwach gerippte Stäbe sind aus veröffentlichten Ergebnissen "
            "rückgerechnet; die Rissbreiten beruhen auf dieser Kalibrierung.",
        ),
        at_least=bond_law.FR_LEAST_RIBBED,
        below=bond_law.FR_DEEP,
    ),
)
FCTM_NOT_IN_EN13084 = Note(
    Text(
        "A given fctm has no effect on the tensile strength by EN 13084.",
        "Ein vorgegebenes fctm wirkt nicht auf die Zugfestigkeit nach EN 13084.",
    ),
    input="fctm",
    choice=("tensile", "en13084"),
)
