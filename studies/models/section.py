"""A rectangle under service loads, with the crack widths of five design codes."""

from ...kernels import basic, concrete
from ...kernels.codes import en1992_2004, en13084, rectangle
from ...kernels.masts import wall
from ..declaration import EXTRAPOLATED, INVALID, OPTIONAL, REQUIRED, Flag, Impossible, Model, step
from ..text import Text
from . import _code_widths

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
)
BARS_COMPRESSED = Flag(
    "bars_compressed",
    Text(
        "The bars lie in the compression zone, so no crack opens at them and the widths are 0.",
        "Die Bewehrung liegt in der Druckzone; dort öffnet sich kein Riss, die Rissbreiten sind 0.",
    ),
)
THROUGH_CRACK = Flag(
    "through_crack",
    Text(
        "The whole section is in tension, so the codes' rules for tension members apply.",
        "Der ganze Querschnitt ist gezogen (Trennriss); es gelten die Regeln für Zugglieder.",
    ),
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
    "en13084_below_cracking",
    "EN 13084-2: the load is under this code's cracking load, so the crack is taken as one from "
    "restraint (σsr = σs).",
    "EN 13084-2: Die Last liegt unter der Risslast dieser Norm; der Riss wird als Zwangriss "
    "behandelt (σsr = σs).",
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
        "the bars do not fit side by side in one layer; increase s, phi or b, or reduce As",
        "die Stäbe passen nicht in eine Lage; s, phi oder b erhöhen oder As verringern",
    ),
    ("s", "As", "phi", "b"),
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

_SECTION_STEPS = (
    step(wall.bar_outside_wall, BAR_OUTSIDE),
    step(rectangle.area_from_spacing, "As"),
    step(rectangle.spacing_from_area, "s"),
    step(basic.reaches, BARS_TOUCH, value="phi", limit="s"),
    step(rectangle.layers_cross, LAYERS_CROSS),
    step(concrete.mean_strength, "fcm"),
    step(concrete.modulus, "Ecm"),
    step(concrete.mean_tensile_strength, "fctm"),
    step(basic.ratio, "alpha_e", numerator="Es", denominator="Ecm"),
    step(wall.effective_depth, "d_s"),
    step(basic.ratio, "a_1", numerator="As", denominator="b"),
    step(rectangle.other_layer, "a_2", "z_2"),
    step(rectangle.transformed_area, "A_I"),
    step(wall.uncracked, "x_I", "I_I"),
)

_LOAD_STEPS = (
    step(rectangle.strip_loads, "m", "n", "multiple"),
    step(rectangle.cracked_plane, "top", "bottom"),
    step(rectangle.plane_steel_stress, "sigma_plane"),
    step(basic.product, "sigma_s", first="multiple", second="sigma_plane"),
    step(rectangle.lacks_load, NO_LOAD),
    step(rectangle.compression_depth, "x"),
    step(
        rectangle.face_strains, "strain_ratio", THROUGH_CRACK, OTHER_FACE_GOVERNS, OPENS_OTHER_FACE
    ),
    step(rectangle.bars_compressed, BARS_COMPRESSED),
    step(rectangle.strength_reached, YIELDS, OVERSTRESSED),
    step(rectangle.stress_ratio, "stress_ratio"),
    step(rectangle.uncracked_stress, "sigma_ct"),
    step(rectangle.stays_uncracked, UNCRACKED),
    step(rectangle.cracking_moment_with_force, "M_cr"),
)

MODEL = Model(
    name="section",
    title=Text(
        "Crack width of a rectangle by the design codes",
        "Rissbreite eines Rechteckquerschnitts nach den Normen",
    ),
    source="EN 1992-1-1:2004 with DIN EN 1992-1-1/NA; EN 13084-2; EN 1992-1-1:2023; "
    "fib Model Code 2010",
    inputs={
        **dict.fromkeys(("b", "h", "phi", "c"), REQUIRED),
        **dict.fromkeys(("As", "s", "As_2", "d_2"), OPTIONAL),
        "fck": REQUIRED,
        **dict.fromkeys(("M", "N", "sigma_s"), OPTIONAL),
        "fyk": 500,
        "Es": 200000,
        **_code_widths.INPUTS,
        "k1": en1992_2004.K1_RIBBED,
        **dict.fromkeys(("fctm", "alpha_e"), OPTIONAL),
    },
    outputs=(
        *("As", "s", "x", "sigma_s", "M_cr"),
        *_code_widths.WIDTHS,
        *_code_widths.working("en1992"),
        *_code_widths.working("din1992"),
        *_code_widths.working("en1992_2023"),
        *_code_widths.working("mc2010"),
    ),
    flags=(
        *(INVALID, EXTRAPOLATED, YIELDS, OVERSTRESSED, UNCRACKED, BARS_COMPRESSED),
        *(THROUGH_CRACK, OTHER_FACE_GOVERNS, BELOW_CRACKING_LOAD, *_code_widths.FLAGS),
    ),
    steps=(
        *_SECTION_STEPS,
        *_LOAD_STEPS,
        *_code_widths.steps(),
        step(concrete.flexural_strength_en13084, "f_ct"),
        step(rectangle.stress_at_cracking, "sigma_sr"),
        step(en13084.width_chain, "w_en13084", BELOW_CRACKING_LOAD),
    ),
    one_of=(("As", "s"),),
    together=(("As_2", "d_2"),),
    exclusive=(("M", "sigma_s"), ("N", "sigma_s")),
    example={"b": 1000, "h": 300, "phi": 16, "c": 35, "s": 150, "fck": 30, "M": 80},
)
