"""The words that an input or output may take. Kernels see a word's place: 0, 1, …

The keys are those of the table of quantities, which holds the labels and takes its order from
here. Append only: results store the places.
"""

CHOICES: dict[str, tuple[str, ...]] = {
    "anchorage.shape": ("straight", "hook"),
    "bond": ("good", "poor"),
    "bond.method": ("closed", "factor", "friction"),
    "code": ("din4228_draft", "din4228", "en12843", "din1056_1969", "din1056_1984", "en13084"),
    "duration": ("long", "short"),
    "min_reinforcement.age": ("28d", "early", "late"),
    "min_reinforcement.cement": ("R", "N", "S"),
    "min_reinforcement.restraint": ("en1992", "internal", "external"),
    "min_reinforcement.stress": ("tension", "bending"),
    "pile.concrete_law": ("design", "linear"),
    "pile.method": ("extended", "rvs", "en1992"),
    "pile_cap.node_rule": ("en1992", "lanzinger"),
    "pile_design.governs": ("width", "strength", "min_crack", "en1536"),
    "ring.steel": ("elastic", "plastic"),
    "section.code": ("en1992", "din1992", "en13084", "en1992_2023", "mc2010"),
    "tensile": ("en1992", "en13084"),
    "tensile_strength.quantile": ("low", "mean", "high"),
    "wide_spacing": ("code", "greater"),
}


def choice(key: str, word: str) -> float:
    return float(CHOICES[key].index(word))
