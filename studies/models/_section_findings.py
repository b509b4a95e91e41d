"""The flags, impossible inputs and assumptions of the model `section`."""

from ..declaration import Flag, Impossible, Note
from ..text import Text
from . import _code_widths

_WIDTHS = ("w_k", *(name for code in _code_widths.CODES for name in _code_widths.results(code)))
_UNDER_LOAD = ("x", "sigma_s", "sigma_s2", "sigma_c", *_WIDTHS)

YIELDS = Flag(
    "yields",
    Text(
        "The steel yields. Stresses and widths are elastic values, and no code formula holds.",
        "Die Bewehrung fließt. Spannungen und Rissbreiten sind elastisch gerechnet; die "
        "Normformeln gelten nicht.",
    ),
    fails=True,
)
OVERSTRESSED = Flag(
    "overstressed",
    Text(
        "The elastic concrete stress exceeds fck: the section cannot carry this load in service.",
        "Die elastische Betondruckspannung übersteigt fck: Der Querschnitt trägt diese Last im "
        "Gebrauchszustand nicht.",
    ),
    fails=True,
)
UNCRACKED = Flag(
    "uncracked",
    Text(
        "This load does not crack the section. The widths hold if restraint has cracked it before.",
        "Unter dieser Last reißt der Querschnitt nicht. Die Rissbreiten gelten, falls er zuvor "
        "durch Zwang gerissen ist.",
    ),
    about=_UNDER_LOAD,
)
BARS_COMPRESSED = Flag(
    "bars_compressed",
    Text(
        "The bars lie in the compression zone, so no crack opens at them and the widths are 0.",
        "Die Bewehrung liegt in der Druckzone; dort öffnet sich kein Riss, die Rissbreiten sind 0.",
    ),
    about=_UNDER_LOAD,
)
THROUGH_CRACK = Flag(
    "through_crack",
    Text(
        "The whole section is in tension, so the codes' rules for tension members apply.",
        "Der ganze Querschnitt ist gezogen (Trennriss); es gelten die Regeln für Zugglieder.",
    ),
    about=_UNDER_LOAD,
)
OTHER_FACE_GOVERNS = Flag(
    "other_face_governs",
    Text(
        "The face of As_2 is stretched more than that of As, to which the widths belong. Check "
        "that face too.",
        "Der Rand bei As_2 wird stärker gedehnt als der bei As, für den die Rissbreiten gelten. "
        "Auch jener Rand ist nachzuweisen.",
    ),
    fails=True,
)
BELOW_CRACKING_LOAD = _code_widths.branch(
    "en13084",
    "below_cracking",
    "EN 13084-2: the load is under this code's cracking load, so the crack is taken as one from "
    "restraint (σsr = σs).",
    "EN 13084-2: Die Last liegt unter der Risslast dieser Norm; der Riss wird als Zwangriss "
    "behandelt (σsr = σs).",
)
PASSES_BY_WIDE_SPACING = Flag(
    "passes_by_wide_spacing",
    Text(
        "The width keeps its limit only by the letter of (7.14). With the greater crack spacing "
        "(w_en1992_greater) it is too wide, and closer bars may fail. Do not rely on this result.",
        "Die Rissbreite hält den Grenzwert nur nach dem Wortlaut von (7.14) ein. Mit dem größeren "
        "Rissabstand (w_en1992_greater) ist sie zu groß, und enger liegende Stäbe können "
        "versagen. Auf dieses Ergebnis ist kein Verlass.",
    ),
    about=("w_k", "w_en1992"),
    doubts=True,
)
WIDE_AS_BEAM = Flag(
    "wide_as_beam",
    Text(
        "As is spread over b as in a slab. In a beam the same bars would lie more than 5 (c + Ø/2) "
        "apart, which changes the width by EN 1992-1-1:2004. For a beam give n_bars, or s too.",
        "As ist wie in einer Platte über b verteilt. In einem Balken lägen dieselben Stäbe weiter "
        "als 5 (c + Ø/2) auseinander, was die Rissbreite nach EN 1992-1-1:2004 ändert. Für Balken "
        "n_bars oder zusätzlich s angeben.",
    ),
    always=False,
    about=("s", "w_en1992", _code_widths.GREATER_WIDTH, "s_r_en1992"),
    doubts=True,
)
NO_RULE_FOR_PLAIN_BARS = Flag(
    "no_rule_for_plain_bars",
    Text(
        "The chosen code assumes ribs, so its width proves nothing for plain bars. Set code to "
        "en1992.",
        "Die gewählte Norm setzt Rippen voraus; für glatte Stäbe ist ihre Rissbreite kein "
        "Nachweis. code auf en1992 setzen.",
    ),
    fails=True,
)
OTHER_FACE_WEAKER = Flag(
    "other_face_weaker",
    Text(
        "The face of As_2 opens too, and has less steel or more cover. Its cracks may be the "
        "wider ones: check that face too.",
        "Auch der Rand bei As_2 reißt auf, mit weniger Bewehrung oder mehr Deckung. Dort können "
        "die Risse breiter sein; auch jener Rand ist nachzuweisen.",
    ),
    about=_WIDTHS,
    doubts=True,
)
CRACK_SHORT_OF_BARS = Flag(
    "crack_short_of_bars",
    Text(
        "The face cracks, but the crack ends before the bars. The codes give no width for it, "
        "and 0 does not mean that it is closed.",
        "Der Rand reißt, doch der Riss endet vor der Bewehrung. Die Normen geben dafür keine "
        "Rissbreite; 0 heißt nicht, dass er geschlossen ist.",
    ),
    about=_WIDTHS,
    doubts=True,
)
CREEP_OVERRIDDEN = Flag(
    "creep_overridden",
    Text(
        "alpha_e is given, so creep has no effect.",
        "alpha_e ist vorgegeben; creep bleibt ohne Wirkung.",
    ),
    about=("M_cr", *_UNDER_LOAD),
)

BAR_OUTSIDE = Impossible(
    Text(
        "cover and bar do not fit in the section (c + phi ≥ h); reduce c or increase h",
        "Deckung und Stab passen nicht in den Querschnitt (c + phi ≥ h); c verringern oder h "
        "erhöhen",
    ),
    ("c", "phi", "h"),
)
BARS_TOUCH = Impossible(
    Text(
        "the bars do not fit side by side in one layer; increase s, phi or b, or reduce As or "
        "n_bars",
        "die Stäbe passen nicht in eine Lage; s, phi oder b erhöhen oder As bzw. n_bars verringern",
    ),
    ("s", "As", "n_bars", "c_side", "phi", "b"),
)
LAYERS_CROSS = Impossible(
    Text(
        "the second layer does not lie above the first (d_2 ≥ h − c − phi); measure d_2 from the "
        "compressed face",
        "die zweite Lage liegt nicht über der ersten (d_2 ≥ h − c − phi); d_2 vom Druckrand aus "
        "messen",
    ),
    ("d_2", "h", "c", "phi"),
)
NO_LOAD = Impossible(
    Text(
        "the section has no load; give M, N or both, or else sigma_s",
        "dem Querschnitt fehlt die Last; M, N oder beide angeben, sonst sigma_s",
    ),
    (),
)
OPENS_OTHER_FACE = Impossible(
    Text(
        "this load closes the face of As and opens the opposite one; add steel there (As_2 at "
        "d_2), or increase M, which is taken about mid-depth",
        "diese Last drückt den Rand bei As und öffnet den Gegenrand; dort Bewehrung ergänzen (As_2 "
        "bei d_2) oder M erhöhen, das auf die halbe Höhe bezogen ist",
    ),
    ("M", "N", "As_2"),
)

STRESS_MEANS_BENDING = Note(
    Text(
        "The given steel stress is taken as one from pure bending. Axial tension opens wider "
        "cracks at the same stress: give M and N then.",
        "Die vorgegebene Stahlspannung gilt für reine Biegung. Längszug öffnet bei gleicher "
        "Spannung breitere Risse; dann M und N angeben.",
    ),
    input="sigma_s",
    not_for=("As", "s", "M_cr"),
)
AFTER_CREEP = Note(
    Text(
        "Creep relieves the concrete. Check its stress on first loading too, with creep = 0.",
        "Das Kriechen entlastet den Beton. Seine Spannung ist auch bei Erstbelastung mit creep = 0 "
        "nachzuweisen.",
    ),
    input="creep",
    at_least=1e-9,
    unless_given="alpha_e",
)
