"""The least steel that takes over the cracking force of a restrained member."""

from ...kernels import concrete
from ...kernels.codes import en1992_2004, minimum_steel
from ..declaration import EXTRAPOLATED, INVALID, OPTIONAL, REQUIRED, Flag, Model, step
from ..text import Text

YIELDS = Flag(
    "yields",
    Text(
        "The steel stress is above the yield strength, so this much steel is too little.",
        "Die Stahlspannung liegt über der Streckgrenze; diese Bewehrung reicht nicht aus.",
    ),
    fails=True,
)
YIELD_GOVERNS = Flag(
    "yield_governs",
    Text(
        "The yield strength sets the steel stress, not the crack width.",
        "Für die Stahlspannung ist die Streckgrenze maßgebend, nicht die Rissbreite.",
    ),
)
EARLY_CRACKING = Flag(
    "early_cracking",
    Text(
        "The member is assumed to crack while young. State this on the drawings, and rule out "
        "later restraint.",
        "Es ist frühe Rissbildung angenommen. Die Annahme gehört auf die Ausführungspläne; später "
        "Zwang muss ausgeschlossen sein.",
    ),
)
NARROW = Flag(
    "narrow",
    Text(
        "k is taken from h, but b is the smaller size and would need more steel. Unless b is a "
        "strip of a wider member, swap b and h.",
        "k folgt aus h; die kleinere Abmessung b erfordert aber mehr Bewehrung. Ist b kein "
        "Streifen eines breiteren Bauteils, sind b und h zu tauschen.",
    ),
)

MODEL = Model(
    name="min_reinforcement",
    title=Text(
        "Minimum reinforcement for crack control",
        "Mindestbewehrung zur Begrenzung der Rissbreite",
    ),
    source="EN 1992-1-1:2004 7.3.2; Bautechnisches Prüfamt Brandenburg, Tipp 15/11",
    inputs={
        "h": REQUIRED,
        "b": 1000,
        "fck": REQUIRED,
        "stress": "tension",
        "restraint": "en1992",
        "age": OPTIONAL,
        "days": OPTIONAL,
        "cement": "N",
        "sigma_s": OPTIONAL,
        "phi": OPTIONAL,
        "w_limit": OPTIONAL,
        "fyk": 500,
        "Es": 200000,
        "fct_eff": OPTIONAL,
    },
    outputs=("k", "fct_eff", "sigma_s", "As_min"),
    flags=(INVALID, EXTRAPOLATED, YIELDS, YIELD_GOVERNS, EARLY_CRACKING, NARROW),
    steps=(
        step(concrete.mean_strength, "fcm"),
        step(concrete.mean_tensile_strength, "fctm"),
        step(minimum_steel.tensile_strength, "fct_eff"),
        step(minimum_steel.cracks_early, EARLY_CRACKING),
        step(minimum_steel.size_factor, "k"),
        step(minimum_steel.narrower_than_thick, NARROW),
        step(minimum_steel.tension_zone, "k_c", "A_ct"),
        step(minimum_steel.allowed_stress, "sigma_s"),
        step(minimum_steel.against_yield, YIELDS, YIELD_GOVERNS),
        step(en1992_2004.minimum_area, "As_min"),
    ),
    one_of=(("sigma_s", "w_limit"),),
    together=(("phi", "w_limit"),),
    exclusive=(("age", "days", "fct_eff"),),
    example={"h": 500, "fck": 30, "age": "late", "phi": 16, "w_limit": 0.3},
)
