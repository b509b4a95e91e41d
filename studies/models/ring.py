"""A mast or tower ring under a temperature gradient (Harling 2015 §3)."""

from functools import partial
from typing import Any

from ...kernels import basic, bond_law, concrete, crack, level, ring, scatter, wall
from ..declaration import (
    EXTRAPOLATED,
    INVALID,
    NOT_CONVERGED,
    OPTIONAL,
    REQUIRED,
    Flag,
    Impossible,
    Model,
    Note,
    Shortcut,
    step,
)
from ..text import Text

YIELDS = Flag(
    "yields",
    Text(
        "The hoop steel yields when the wall cracks. Stresses and widths are elastic values.",
        "Die Ringbewehrung fließt bei der Rissbildung. Spannungen und Rissbreiten sind elastisch "
        "gerechnet.",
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

PLAIN_BARS_INFERRED = Note(
    Text(
        "The bond constants for plain bars are inferred from one test, not published.",
        "Die Verbundkennwerte für glatte Stäbe sind aus einem Versuch rückgerechnet, nicht "
        "veröffentlicht.",
    ),
    input="fR",
    below=bond_law.FR_LEAST_RIBBED,
    unless_given="bond_A",
)

FCTM_NOT_IN_EN13084 = Note(
    Text(
        "A given fctm has no effect on the tensile strength by EN 13084.",
        "Ein vorgegebenes fctm wirkt nicht auf die Zugfestigkeit nach EN 13084.",
    ),
    input="fctm",
)

CONCRETE_STEPS = (
    step(concrete.modulus, "Ecm"),
    step(concrete.mean_tensile_strength, "fctm"),
    step(concrete.flexural_size_factor, "size_factor"),
    step(concrete.flexural_strength, "f_ct"),
    step(basic.ratio, "alpha_e", numerator="Es", denominator="Ecm"),
)

BOND_STEPS = (
    step(bond_law.coefficient, "bond_A"),
    step(bond_law.exponent, "bond_N"),
    step(bond_law.between_plain_and_ribbed, EXTRAPOLATED),
    step(bond_law.curvature_factor, "f_nk"),
    step(bond_law.constants, "B", "N_star"),
    step(basic.reaches, BOND_TOO_STEEP, value="N_star", limit=1.0),
    step(crack.bond_term, "bond_term"),
    step(crack.growth_exponent, "p"),
)

# All that does not depend on the spacing.
GEOMETRY_STEPS = (
    step(wall.bar_outside_wall, BAR_OUTSIDE_WALL),
    step(wall.wall_against_radius, WALL_TOO_THICK, EXTRAPOLATED),
    step(basic.same, "c_2", value="c"),
    step(basic.reaches, OTHER_BARS_TOUCH, value="phi_2", limit="s_2"),
    step(wall.layers_overlap, LAYERS_OVERLAP),
    step(wall.effective_depth, "d_s"),
    step(wall.other_layer, "a_2", "z_2"),
    step(ring.circumference, "u"),
    step(basic.ratio, "per_u", numerator=1.0, denominator="u"),
)

_STRESSES: dict[str, Any] = {"sigma_I": "sigma_I_cr", "sigma_II": "sigma_cr"}

# `moment` is M_cr in N·mm/mm.
FIRST_CRACK_STEPS = (
    step(wall.spacing_from_ratio, "s"),
    step(wall.ratio_from_spacing, "rho"),
    step(basic.reaches, BARS_TOUCH, value="phi", limit="s"),
    step(wall.layer_area, "a_1"),
    step(wall.uncracked, "x_I", "I_I"),
    step(wall.cracked, "x_II", "I_II"),
    step(wall.cracking_moment, "moment"),
    step(basic.ratio, "M_cr", numerator="moment", denominator=basic.KILO),
    step(wall.steel_stress, "sigma_I_cr", x="x_I", inertia="I_I"),
    step(wall.steel_stress, "sigma_cr", x="x_II", inertia="I_II"),
    step(wall.bar_not_stretched, BAR_NOT_STRETCHED, **_STRESSES),
    step(basic.exceeds, YIELDS, value="sigma_cr", limit="fyk"),
    step(crack.stress_term, "stress_term", **_STRESSES),
    step(crack.width, "w_cr"),
    step(crack.transfer_length, "l_e", w="w_cr", sigma_II="sigma_cr"),
)

_without_scatter = partial(Shortcut, input="c_05", holds=lambda c_05: c_05 == 1)
_UNIFORM_LEVEL = _without_scatter(scatter.uniform_level)
_UNIFORM_COUNT = _without_scatter(ring.cracks_formed)
_UNIFORM_REGIME = _without_scatter(scatter.uniform_regime)
_UNIFORM_GRADIENT = _without_scatter(scatter.uniform_gradient)
_UNIFORM_WIDTH = _without_scatter(scatter.uniform_width)
_ONE_CRACK_FITS = Shortcut(basic.never, "cracks", lambda cracks: cracks <= 1)
_GIVEN_COUNT = Shortcut(basic.same, "cracks", lambda cracks: cracks != ring.AUTO)

PATTERN_STEPS = (
    step(ring.bending_gradient, "dT_0", inertia="I_I"),
    step(ring.bending_gradient, "dT_II", inertia="I_II"),
    step(basic.product, "dT_fcr", first="c_05", second="dT_0"),
    step(ring.crack_pattern, "dT_step", "n_max", EXTRAPOLATED),
    step(ring.peak_gradient, "dT_peak"),
    step(scatter.cracks_formed_with_scatter, "n_cracks", shortcut=_UNIFORM_COUNT),
    step(ring.cracks_counted, "counted", shortcut=_GIVEN_COUNT, value="cracks"),
    step(basic.exceeds, TOO_MANY_CRACKS, shortcut=_ONE_CRACK_FITS, value="cracks", limit="n_max"),
    step(ring.cracks_open, "i"),
    step(scatter.next_level, "next_m", "next_mp", shortcut=_UNIFORM_LEVEL, i="counted"),
    step(scatter.next_level, "cap_m", "cap_mp", shortcut=_UNIFORM_LEVEL),
    step(scatter.next_level, "last_m", "last_mp", shortcut=_UNIFORM_LEVEL, i="n_max"),
    step(
        ring.gradient, "dT_next", shortcut=_UNIFORM_GRADIENT, m="next_m", mp="next_mp", i="counted"
    ),
    step(ring.regime, "dT_cap", "dT_stable", CAPPED, STABILISED, shortcut=_UNIFORM_REGIME),
)

_GUESS: dict[str, Any] = {"m": "guessed_m", "mp": "guessed_mp", "dT": "dT_p"}

# Many short steps are faster than one long one: the processor overlaps the points of each.
PERMANENT_STEPS = (
    step(level.elastic_root, "log_dT", "elastic", **_GUESS),
    step(level.series, "b_1", "b_2", "b_3", "b_4", "b_5"),
    step(level.guess_shape, "peak", "right", "left"),
    step(level.guess, "log_m"),
    step(level.powers, "guessed_m", "guessed_mp"),
    step(level.linearised, "weight", "linear", **_GUESS),
    step(level.share, "tau"),
    step(level.share_of_m, "tau_m"),
    step(level.raised, "free_m", NOT_CONVERGED, value="guessed_m", share="tau_m", **_GUESS),
    step(level.raised, "free_mp", NOT_CONVERGED, value="guessed_mp", share="tau", **_GUESS),
    step(ring.permanent_level, "m_p"),
    step(basic.product, "M_p", first="m_p", second="M_cr"),
    step(ring.permanent_stress, "sigma_p"),
    step(ring.stable_strain, "stable_strain"),
    step(ring.permanent_width, "w_p", shortcut=_UNIFORM_WIDTH),
)

MODEL = Model(
    name="ring",
    title=Text(
        "Cracking of a ring under a temperature gradient",
        "Rissbildung im Kreisring unter einer Temperaturdifferenz",
    ),
    source="Harling 2015",
    inputs={
        "d": REQUIRED,
        "h": REQUIRED,
        "phi": REQUIRED,
        "s": OPTIONAL,
        "rho": OPTIONAL,
        "c": 20,
        "phi_2": OPTIONAL,
        "s_2": OPTIONAL,
        "c_2": OPTIONAL,
        "fcm": REQUIRED,
        "fR": 0.039,
        "fyk": 500,
        "Es": 200000,
        "alpha_T": 1e-5,
        "dT_max": 35,
        "dT_p": 25,
        "cracks": 1,
        "c_beta": 1,
        "c_05": 1,
        "tensile": "en1992",
        "curvature": True,
        "fctm": OPTIONAL,
        "size_factor": OPTIONAL,
        "Ecm": OPTIONAL,
        "bond_A": OPTIONAL,
        "bond_N": OPTIONAL,
    },
    outputs=(
        *("rho", "s", "f_ct", "f_nk", "M_cr", "sigma_cr", "l_e", "w_cr", "dT_fcr"),
        *("n_cracks", "n_max", "dT_next", "M_p", "sigma_p", "w_p"),
    ),
    flags=(INVALID, EXTRAPOLATED, YIELDS, CAPPED, STABILISED, NOT_CONVERGED),
    steps=(
        *GEOMETRY_STEPS,
        *CONCRETE_STEPS,
        *BOND_STEPS,
        *FIRST_CRACK_STEPS,
        *PATTERN_STEPS,
        *PERMANENT_STEPS,
    ),
    one_of=(("s", "rho"),),
    together=(("phi_2", "s_2"),),
    notes=(PLAIN_BARS_INFERRED, FCTM_NOT_IN_EN13084),
    example={"d": 850, "h": 100, "phi": 5, "s": 60, "fcm": 75},
)
