"""What `pile` and `pile_design` share: all that does not depend on the number of bars."""

from ...kernels import basic, concrete
from ...kernels.codes import din1992, en1992_2004
from ...kernels.piles import circle, pile
from ..declaration import EXTRAPOLATED, OPTIONAL, REQUIRED, Flag, Note, step
from ..text import Text

SOURCE = "RVS 09.01.41:2010-06 (Entwurf)"

INPUTS = {
    **dict.fromkeys(("phi", "c", "fck", "M"), REQUIRED),
    "N": 0,
    "kt": 0.4,
    "e_D": OPTIONAL,
    "concrete_law": "design",
    "fct_eff": OPTIONAL,
    "Ecm": OPTIONAL,
    "Es": 200000,
    "fyk": 500,
}

UNCRACKED = Flag(
    "uncracked",
    Text(
        "The load does not crack the pile; the results hold for a crack of other origin.",
        "Die Last reißt den Pfahl nicht; die Ergebnisse gelten für einen Riss anderer Ursache.",
    ),
)
AXIAL_DOMINANT = Flag(
    "axial_dominant",
    Text(
        "Compression outweighs bending (k_c < 0.2), so the width of a single crack is given.",
        "Die Druckkraft überwiegt (k_c < 0,2); angegeben ist die Breite eines Einzelrisses.",
    ),
)
HIGH_COMPRESSION = Flag(
    "high_compression",
    Text(
        "Under this much compression (k_c < 0.3) the guideline's width may be far too small.",
        "Bei so hoher Druckkraft (k_c < 0,3) kann die Rissbreite der Richtlinie viel zu klein "
        "sein.",
    ),
)

STEPS = (
    step(concrete.mean_strength, "fcm"),
    step(concrete.modulus, "Ecm"),
    step(concrete.mean_tensile_strength, "fctm"),
    step(din1992.late_tensile_strength, "fct_eff"),
    step(basic.ratio, "alpha_e", numerator="Es", denominator="Ecm"),
    step(circle.concrete_curve, "Ec", "fcd", "eps_c2", "eps_cu2", "exponent"),
    step(pile.cage_radius, "r_s"),
    step(pile.secant_wall, "N_pile", "f_secant", EXTRAPOLATED),
    step(pile.mean_stress, "sigma_n"),
    step(pile.cracking_moment, "M_lin"),
    step(basic.exceeds, UNCRACKED, value="M_lin", limit="M"),
    step(pile.tension_zone, "A_ct"),
    step(pile.stress_distribution_factor, "k_c"),
    step(en1992_2004.size_factor, "k", h="D"),
    step(pile.effective_area, "A_c_eff"),
    step(pile.axial_dominant, AXIAL_DOMINANT, HIGH_COMPRESSION),
)

NOTES = (
    Note(
        Text(
            "Service loads; one bar lies at the stretched extreme.",
            "Gebrauchslasten; ein Stab liegt am Zugrand.",
        )
    ),
    Note(
        Text(
            "In a secant wall, N acts on one reinforced and one plain pile; M and the results hold "
            "for the reinforced pile.",
            "In der überschnittenen Wand wirkt N auf einen bewehrten und einen unbewehrten "
            "Pfahl; M und die Ergebnisse gelten für den bewehrten.",
        ),
        input="e_D",
        below=1,
    ),
)
