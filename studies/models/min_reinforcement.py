"""The least steel that takes over the cracking force of a restrained member."""

from ...kernels import basic, concrete
from ...kernels.codes import bars, en1992_2004, minimum_steel
from ..declaration import (
    EXTRAPOLATED,
    INVALID,
    NOT_CONVERGED,
    OPTIONAL,
    REQUIRED,
    Check,
    Flag,
    Model,
    Note,
    Pick,
    Search,
    step,
)
from ..text import Text
from ._checks import TOO_WIDE, ULTIMATE_STATE, judging, width_check

_STEEL = ("As_min", "As_face")
_DESIGN = ("sigma_s", "w_k", *_STEEL)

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
    about=_DESIGN,
)
EARLY_CRACKING = Flag(
    "early_cracking",
    Text(
        "The member is assumed to crack while young. State this on the drawings, and rule out "
        "later restraint. 0.5 fctm is the figure of the 2013 annex; later German practice takes "
        "0.65, 0.75 and 0.85 fctm for 3, 5 and 7 days.",
        "Es ist frühe Rissbildung angenommen. Die Annahme gehört auf die Ausführungspläne; später "
        "Zwang muss ausgeschlossen sein. 0,5 fctm ist der Wert des Anhangs von 2013; die spätere "
        "Praxis setzt 0,65, 0,75 und 0,85 fctm für 3, 5 und 7 Tage an.",
    ),
    about=("fct_eff", *_DESIGN),
)
NARROW = Flag(
    "narrow",
    Text(
        "k is taken from h, but b is the smaller size and would need more steel. Unless b is a "
        "strip of a wider member, swap b and h.",
        "k folgt aus h; die kleinere Abmessung b erfordert aber mehr Bewehrung. Ist b kein "
        "Streifen eines breiteren Bauteils, sind b und h zu tauschen.",
    ),
    about=("k", *_DESIGN),
)
THICK_RULE_GOVERNS = Flag(
    "thick_rule_governs",
    Text(
        "The annex's rule for thick members lowers the steel. It counts on secondary cracks, and "
        "the force of the through crack stresses the bars beyond σs.",
        "Die Regel des Anhangs für dicke Bauteile mindert die Bewehrung ab. Sie setzt "
        "Sekundärrisse voraus; die Kraft des Trennrisses beansprucht die Stäbe über "
        "σs hinaus.",
    ),
    about=(*_STEEL, "w_k"),
)
THICK_RULE_UNUSED = Flag(
    "thick_rule_unused",
    Text(
        "The rule for thick members is not applied. It needs tension, internal or external "
        "restraint, and phi with w_limit.",
        "Die Regel für dicke Bauteile ist nicht angewendet. Sie setzt zentrischen Zug, inneren "
        "oder äußeren Zwang sowie phi mit w_limit voraus.",
    ),
    about=_STEEL,
)
COVER_REDUCED = Flag(
    "cover_reduced",
    Text(
        "The cover c would put the bars beyond mid-depth, so they are taken at mid-depth. Give "
        "the true c.",
        "Mit der Deckung c lägen die Stäbe jenseits der Bauteilmitte; sie sind mittig angesetzt. "
        "Die tatsächliche Deckung angeben.",
    ),
    about=_DESIGN,
)
CROWDED = Flag(
    "crowded",
    Text(
        "In one layer these bars leave a gap under 20 mm or under their diameter. Choose thicker "
        "bars: a second layer is not covered.",
        "In einer Lage bleibt zwischen diesen Stäben weniger als 20 mm oder als ihr Durchmesser. "
        "Dickere Stäbe wählen; eine zweite Lage ist nicht erfasst.",
    ),
    about=_STEEL,
    doubts=True,
)
LEVER_ARM = Note(
    Text(
        "In bending, (7.1) implies a lever arm of 0.83 h. Where it is shorter, as in a thin slab, "
        "the cracking moment gives a higher stress and a wider crack.",
        "Bei Biegung unterstellt (7.1) einen Hebelarm von 0,83 h. Ist er kürzer, wie in dünnen "
        "Platten, ergibt das Rissmoment eine höhere Spannung und einen breiteren Riss.",
    ),
    choice=("stress", "bending"),
    not_for=("k", "fct_eff"),
)

# From a stress to the steel of (7.1), and on to its width by EN 1992-1-1.
_TRIAL_STEPS = (
    step(en1992_2004.minimum_area, "As"),
    step(minimum_steel.width_by_en1992, "w_en1992", c="cover"),
)


def _by_restraint(result: str, en1992: str, annex: str) -> Pick:
    return Pick(result, "restraint", {"en1992": en1992, "internal": annex, "external": annex})


_CHECKS = (
    width_check("w_k"),
    Check("yield", Text("yield of the steel", "Fließen der Bewehrung"), "sigma_s", "fyk", YIELDS),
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
        "c": 40,
        "thick_member": False,
        "fyk": 500,
        "Es": 200000,
        "fct_eff": OPTIONAL,
    },
    outputs=("k", "fct_eff", "sigma_s", "As_min", "As_face", "w_k"),
    flags=(
        *(INVALID, EXTRAPOLATED, YIELDS, YIELD_GOVERNS, EARLY_CRACKING, NARROW, TOO_WIDE),
        *(NOT_CONVERGED, THICK_RULE_GOVERNS, THICK_RULE_UNUSED, COVER_REDUCED, CROWDED),
    ),
    steps=(
        step(concrete.mean_strength, "fcm"),
        step(concrete.mean_tensile_strength, "fctm"),
        step(minimum_steel.tensile_strength, "fct_eff"),
        step(minimum_steel.cracks_early, EARLY_CRACKING),
        step(minimum_steel.size_factor, "k"),
        step(minimum_steel.narrower_than_thick, NARROW),
        step(minimum_steel.tension_zone, "k_c", "A_ct"),
        step(minimum_steel.fitting_cover, "cover", COVER_REDUCED),
        step(concrete.modulus, "Ecm"),
        step(basic.ratio, "alpha_e", numerator="Es", denominator="Ecm"),
        step(minimum_steel.stress_by_annex, "sigma_annex", "w_annex"),
        Search(
            "found",
            vary="sigma_s",
            value="w_en1992",
            limit="w_limit",
            steps=_TRIAL_STEPS,
            start="sigma_annex",
            low=1e-6,  # where every limit is kept
            high="fyk",
            none=NOT_CONVERGED,
        ),
        step(minimum_steel.stress_by_search, "sigma_en1992"),
        _by_restraint("sigma_s", "sigma_en1992", "sigma_annex"),
        step(minimum_steel.at_yield, YIELD_GOVERNS),
        *_TRIAL_STEPS,
        _by_restraint("w_k", "w_en1992", "w_annex"),
        step(
            minimum_steel.thick_member_rule,
            "As_min",
            THICK_RULE_GOVERNS,
            THICK_RULE_UNUSED,
            c="cover",
        ),
        step(minimum_steel.face_area, "As_face", As="As_min"),
        step(bars.spacing_from_area, "s", As="As_face"),
        step(bars.crowded, CROWDED),
        *judging(*_CHECKS),
    ),
    one_of=(("sigma_s", "w_limit"),),
    together=(("phi", "w_limit"),),
    exclusive=(("age", "days", "fct_eff"),),
    example={"h": 500, "fck": 30, "age": "late", "phi": 16, "w_limit": 0.3},
    notes=(LEVER_ARM,),
    checks=_CHECKS,
    unchecked=(
        Text("cracks from loads", "Risse infolge von Lasten"),
        Text(
            "the codes' least steel and greatest spacing for each kind of member",
            "Mindestbewehrung und Höchstabstände nach den Konstruktionsregeln",
        ),
        ULTIMATE_STATE,
    ),
)
