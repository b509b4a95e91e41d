"""A mast or tower ring under a temperature gradient (Harling 2015 §3)."""

from ...kernels import basic, concrete
from ...kernels.masts import bond_law, crack, ring, scatter, wall
from ..declaration import (
    EXTRAPOLATED,
    INVALID,
    MUTED,
    NOT_CONVERGED,
    OPTIONAL,
    REQUIRED,
    Model,
    step,
)
from ..text import Text
from ._checks import TOO_WIDE, judging
from ._ring_findings import (
    BAR_NOT_STRETCHED,
    BAR_OUTSIDE_WALL,
    BARS_TOUCH,
    BOND_NOTES,
    BOND_TOO_STEEP,
    CAPPED,
    FCTM_NOT_IN_EN13084,
    LAYERS_OVERLAP,
    OTHER_ACTIONS,
    OTHER_BARS_TOUCH,
    PERMANENT_WIDTH,
    SOLID,
    STABILISED,
    TOO_MANY_CRACKS,
    WALL_TOO_THICK,
    YIELD_CHECK,
    YIELDS,
    YIELDS_AT_PEAK,
)
from ._ring_speed import next_level, solve_for_level, with_shortcuts

# The wall and its bars: all that does not depend on the spacing.
GEOMETRY_STEPS = (
    step(wall.bar_outside_wall, BAR_OUTSIDE_WALL),
    step(wall.wall_against_radius, WALL_TOO_THICK, MUTED),
    step(basic.same, "c_2", value="c"),
    step(basic.reaches, OTHER_BARS_TOUCH, value="phi_2", limit="s_2"),
    step(wall.layers_overlap, LAYERS_OVERLAP),
    step(wall.effective_depth, "d_s"),
    step(wall.other_layer, "a_2", "z_2"),
    step(ring.circumference, "u"),
    step(basic.ratio, "per_u", numerator=1.0, denominator="u"),
)
SOLID_STEP = step(wall.wall_against_radius, MUTED, SOLID)  # for the models that list the flag

# §3.2.2: the concrete.
CONCRETE_STEPS = (
    step(concrete.modulus, "Ecm"),
    step(concrete.mean_tensile_strength, "fctm"),
    step(concrete.flexural_size_factor, "size_factor"),
    step(concrete.flexural_strength, "f_ct"),
    step(basic.ratio, "alpha_e", numerator="Es", denominator="Ecm"),
)

# §3.2.3 and §3.3.4: the bond law of a curved bar, τ = B δ^N*.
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

FIRST_CRACK_STEPS = (
    # §3.4: the section before and after it cracks. `moment` is M_cr in N·mm/mm.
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
    step(wall.bar_not_stretched, BAR_NOT_STRETCHED, sigma_I="sigma_I_cr", sigma_II="sigma_cr"),
    step(basic.exceeds, YIELDS, value="sigma_cr", limit="fyk"),
    # §3.5: one crack.
    step(crack.stress_term, "stress_term", sigma_I="sigma_I_cr", sigma_II="sigma_cr"),
    step(crack.width, "w_cr"),
    step(crack.transfer_length, "l_e", w="w_cr", sigma_II="sigma_cr"),
)

PATTERN_STEPS = with_shortcuts(
    # §3.6: the cracks that the peak gradient forms.
    step(ring.bending_gradient, "dT_0", inertia="I_I"),
    step(ring.bending_gradient, "dT_II", inertia="I_II"),
    step(basic.product, "dT_fcr", first="c_05", second="dT_0"),
    step(ring.crack_pattern, "dT_step", "n_max", EXTRAPOLATED),
    step(ring.peak_gradient, "dT_peak"),
    step(scatter.cracks_formed_with_scatter, "n_cracks"),
    step(ring.cracks_counted, "counted"),
    step(basic.exceeds, TOO_MANY_CRACKS, value="cracks", limit="n_max"),
    step(ring.cracks_open, "i"),
    # §4.3: the levels M/M_cr at which the next crack and the last one form.
    *next_level("next_m", "next_mp", i="counted"),
    *next_level("cap_m", "cap_mp", i="i"),
    *next_level("last_m", "last_mp", i="n_max"),
    step(ring.gradient, "dT_next", m="next_m", mp="next_mp", i="counted"),
    step(ring.regime, "dT_cap", "dT_stable", CAPPED, STABILISED),
    step(scatter.crack_level, "formed_m", j="n_cracks"),
    step(scatter.forming_level, "forming_m", NOT_CONVERGED),
    step(ring.greatest_stress, "sigma_max", YIELDS_AT_PEAK),
)

# §3.7: moment, stress and width under the permanent gradient, from ΔT(M, i) = dT_p.
PERMANENT_STEPS = with_shortcuts(
    *solve_for_level("free_m", "free_mp", dT="dT_p"),
    step(ring.permanent_level, "m_p"),
    step(basic.product, "M_p", first="m_p", second="M_cr"),
    step(ring.permanent_stress, "sigma_p"),
    step(ring.stable_strain, "stable_strain"),
    step(ring.permanent_width, "w_p"),
)

MECHANICS = (
    *GEOMETRY_STEPS,
    *CONCRETE_STEPS,
    *BOND_STEPS,
    *FIRST_CRACK_STEPS,
    *PATTERN_STEPS,
    *PERMANENT_STEPS,
)
FIRST_FLAGS = (INVALID, EXTRAPOLATED, YIELDS, CAPPED, STABILISED, NOT_CONVERGED)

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
        "w_limit": OPTIONAL,
    },
    outputs=(
        *("rho", "s", "f_ct", "f_nk", "M_cr", "sigma_cr", "l_e", "w_cr", "dT_fcr"),
        *("n_cracks", "n_max", "dT_next", "M_p", "sigma_p", "w_p", "sigma_max"),
    ),
    flags=(*FIRST_FLAGS, YIELDS_AT_PEAK, TOO_WIDE, SOLID),
    steps=(*MECHANICS, SOLID_STEP, *judging(PERMANENT_WIDTH)),
    checks=(YIELD_CHECK, PERMANENT_WIDTH),
    unchecked=(OTHER_ACTIONS,),
    one_of=(("s", "rho"),),
    together=(("phi_2", "s_2"),),
    notes=(*BOND_NOTES, FCTM_NOT_IN_EN13084),
    example={"d": 850, "h": 100, "phi": 5, "s": 60, "fcm": 75},
)
