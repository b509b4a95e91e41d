"""What `pile` and `pile_design` share: the pile without its bars, and the cracks of a cage."""

from dataclasses import replace

from ...kernels import basic, concrete
from ...kernels.codes import din1992, en1992_2004
from ...kernels.piles import circle, outer_ring, pile
from ..declaration import (
    EXTRAPOLATED,
    NOT_CONVERGED,
    OPTIONAL,
    REQUIRED,
    Check,
    Flag,
    Note,
    Pick,
    Step,
    step,
)
from ..text import Text
from ._checks import ULTIMATE_STATE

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
METHOD_INPUTS = {"method": "extended", "sigma_limit": OPTIONAL}

METHODS = {
    "extended": Text(
        "Method “extended”: the width of RVS, with its effective area held beyond 0.7 MPa of "
        "compression (our own rule).",
        "Verfahren „extended“: Rissbreite nach RVS, ab 0,7 MPa Druck mit festgehaltenem "
        "Wirkungsbereich (eigene Regel).",
    ),
    "rvs": Text(
        "Method “rvs”: the width of RVS as published, which compression shrinks towards 0.",
        "Verfahren „rvs“: Rissbreite nach RVS im Wortlaut; Druck verkleinert sie bis auf 0.",
    ),
    "en1992": Text(
        "Method “en1992”: the width of EN 1992-1-1:2004 in the outer ring of concrete (our own "
        "reading for circles).",
        "Verfahren „en1992“: Rissbreite nach EN 1992-1-1:2004 im äußeren Betonring (eigene "
        "Auslegung für Kreise).",
    ),
}

# The outputs of either model that rest on the chosen width.
BY_METHOD = (
    *("w_k", "s_r_max", "A_c_eff", "n_req", "As_req", "n_design", "As_design", "governs"),
    *("As_min_crack", "sigma_min"),
)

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
        "Compression outweighs bending (k_c < 0.2): the guideline is not meant for this.",
        "Die Druckkraft überwiegt (k_c < 0,2); dafür ist die Richtlinie nicht gedacht.",
    ),
    about=(*BY_METHOD, "w_rvs", "k_c"),
)
HIGH_COMPRESSION = Flag(
    "high_compression",
    Text(
        "Under more than 0.7 MPa of compression the guideline's width may be far too small; the "
        "extended method holds its effective area.",
        "Bei mehr als 0,7 MPa Druck kann die Rissbreite der Richtlinie viel zu klein sein; das "
        "erweiterte Verfahren hält den Wirkungsbereich fest.",
    ),
    about=(*BY_METHOD, "w_rvs"),
)
EN1992_TOO_WIDE = Flag(
    "en1992_too_wide",
    Text(
        "The width keeps its limit by the guideline, but not by EN 1992-1-1.",
        "Die Rissbreite hält den Grenzwert nach der Richtlinie ein, nicht aber nach EN 1992-1-1.",
    ),
    about=(*BY_METHOD, "w_en1992"),
)
WIDE_SPACING = Flag(
    "en1992_wide_spacing",
    Text(
        "The bars are over 5 (c + Ø/2) apart, which raises the width by EN 1992-1-1 in a jump.",
        "Der Stababstand übersteigt 5 (c + Ø/2); die Rissbreite nach EN 1992-1-1 springt dadurch.",
    ),
    always=False,
    about=(*BY_METHOD, "w_en1992"),
)
ECCENTRIC_TENSION = Flag(
    "eccentric_tension",
    Text(
        "The whole section is stretched: by EN 1992-1-1 a smaller moment can give a wider crack, "
        "so check that too.",
        "Der ganze Querschnitt ist gezogen: Nach EN 1992-1-1 kann ein kleineres Moment einen "
        "breiteren Riss ergeben; auch dieses nachweisen.",
    ),
    always=False,
    about=(*BY_METHOD, "w_en1992"),
)
MOSTLY_COMPRESSED = Flag(
    "mostly_compressed",
    Text(
        "Over half of the section is compressed: more bars or more compression can widen the "
        "crack, so check the cage as built, under the greatest compression too.",
        "Mehr als der halbe Querschnitt ist gedrückt: Mehr Stäbe oder mehr Druck können den Riss "
        "verbreitern; den ausgeführten Korb auch unter dem größten Druck nachweisen.",
    ),
    about=(*BY_METHOD, "sigma_s", "w_rvs", "w_en1992"),
)
CAGE_REMARKS = (EN1992_TOO_WIDE, WIDE_SPACING, ECCENTRIC_TENSION, MOSTLY_COMPRESSED)

UNCHECKED = (
    ULTIMATE_STATE,
    Text("shear", "Querkraft"),
    Text("the concrete's stress in service", "die Betonspannung im Gebrauchszustand"),
    Text("the bearing capacity of the ground", "die äußere Tragfähigkeit"),
)

STEPS = (
    step(concrete.mean_strength, "fcm"),
    step(concrete.modulus, "Ecm"),
    step(concrete.mean_tensile_strength, "fctm"),
    step(din1992.late_tensile_strength, "fct_eff"),
    step(basic.ratio, "alpha_e", numerator="Es", denominator="Ecm"),
    step(circle.concrete_curve, "Ec", "fcd", "eps_c2", "eps_cu2", "exponent"),
    step(circle.strain_limit, "eps_limit"),
    step(pile.cage_radius, "r_s"),
    step(pile.secant_wall, "N_pile", "f_secant", EXTRAPOLATED),
    step(pile.mean_stress, "sigma_n"),
    step(pile.cracking_moment, "M_lin"),
    step(pile.moment_size, "M_abs"),
    step(basic.exceeds, UNCRACKED, value="M_lin", limit="M_abs"),
    step(pile.tension_zone, "A_ct"),
    step(pile.stress_distribution_factor, "k_c"),
    step(en1992_2004.size_factor, "k", h="D"),
    step(pile.effective_area, "A_rvs"),
    step(pile.held_area, "A_held"),
)


def _by_method(result: str, stem: str) -> Pick:
    return Pick(result, "method", {word: f"{stem}_{word}" for word in METHODS})


def cage_steps(n_bars: str, As: str) -> tuple[Step | Pick, ...]:
    """Stresses and widths of the cage whose count is the variable `n_bars`. They give `As`."""
    return (
        step(pile.steel_area, As, n_bars=n_bars),
        step(pile.clear_distance, "s_clear", n_bars=n_bars),
        step(outer_ring.bar_spacing, "s_bars", n_bars=n_bars),
        step(
            circle.bar_stresses,
            *("sigma_s", "sigma_bar", "eps_t", "eps_c", "shortening", NOT_CONVERGED),
            As=As,
            M="M_abs",
            N="N_pile",
        ),
        step(pile.compression_remarks, AXIAL_DOMINANT, HIGH_COMPRESSION),
        step(circle.mostly_compressed, MOSTLY_COMPRESSED),
        step(pile.pile_crack, "s_r_rvs", "w_rvs", As=As, A_c_eff="A_rvs"),
        step(pile.extended_crack, "A_extended", "s_r_extended", "w_extended", As=As),
        step(
            outer_ring.ring_crack,
            *("A_en1992", "s_r_en1992", "w_en1992", WIDE_SPACING, ECCENTRIC_TENSION),
            As=As,
        ),
        _by_method("A_c_eff", "A"),
        _by_method("s_r_max", "s_r"),
        _by_method("w_k", "w"),
        replace(step(outer_ring.only_en1992_too_wide, EN1992_TOO_WIDE), only_with="w_limit"),
    )


def strength_checks(yields: Flag, crushes: Flag) -> tuple[Check, Check]:
    """No bar passes fyk, and the concrete keeps its ultimate strain."""
    steel = Text("yield of any bar", "Streckgrenze aller Stäbe")
    concrete = Text("ultimate strain of the concrete", "Bruchstauchung des Betons")
    return (
        Check("yield", steel, "sigma_bar", "fyk", yields),
        Check("strain", concrete, "shortening", "eps_limit", crushes),
    )


_WITHOUT_METHOD = (
    *("w_rvs", "w_en1992", "A_ct", "k_c", "As", "M_lin", "N_pile", "f_secant", "eps_c"),
    *("As_min_en1536", "c_min"),
)
NOTES = (
    *(
        Note(text, choice=("method", word), not_for=_WITHOUT_METHOD)
        for word, text in METHODS.items()
    ),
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
