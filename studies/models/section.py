"""A rectangle under service loads, with the crack widths of five design codes."""

from dataclasses import replace

from ...kernels import basic, concrete
from ...kernels.codes import bars, en1992_2004, en13084, quick_plane, rectangle
from ...kernels.masts import wall
from ...kernels.runtime.vectormath import vectorised
from ..declaration import EXTRAPOLATED, INVALID, OPTIONAL, REQUIRED, Check, Model, Pick, Step, step
from ..text import Text
from . import _code_widths
from ._checks import TOO_WIDE, ULTIMATE_STATE, judging, width_check
from ._section_findings import (
    AFTER_CREEP,
    BAR_OUTSIDE,
    BARS_COMPRESSED,
    BARS_TOUCH,
    BELOW_CRACKING_LOAD,
    CRACK_SHORT_OF_BARS,
    CREEP_OVERRIDDEN,
    LAYERS_CROSS,
    NO_LOAD,
    NO_RULE_FOR_PLAIN_BARS,
    OPENS_OTHER_FACE,
    OTHER_FACE_GOVERNS,
    OTHER_FACE_WEAKER,
    OVERSTRESSED,
    PASSES_BY_WIDE_SPACING,
    STRESS_MEANS_BENDING,
    THROUGH_CRACK,
    UNCRACKED,
    WIDE_AS_BEAM,
    YIELDS,
)


def _if_given(name: str, *steps: Step) -> list[Step]:
    return [replace(each, if_given=name) for each in steps]


_BAR_STEPS = (
    step(wall.bar_outside_wall, BAR_OUTSIDE),
    step(basic.same, "c_side", value="c"),
    step(bars.area_from_spacing, "As"),
    step(bars.slab_layout, "s", WIDE_AS_BEAM),
    *_if_given("n_bars", step(bars.beam_layout, "As", "s")),
    step(basic.reaches, BARS_TOUCH, value="phi", limit="s"),
    step(rectangle.layers_cross, LAYERS_CROSS),
    step(wall.effective_depth, "d_s"),
    step(basic.ratio, "a_1", numerator="As", denominator="b"),
    step(rectangle.other_layer, "a_2", "z_2"),
)

# The section's stresses take `alpha_creep`. The codes' tension stiffening takes `alpha_e`.
_SECTION_STEPS = (
    step(concrete.mean_strength, "fcm"),
    step(vectorised(concrete.modulus), "Ecm"),
    step(vectorised(concrete.mean_tensile_strength), "fctm"),
    step(rectangle.modular_ratios, "alpha_e", "alpha_creep"),
    *_if_given(
        "alpha_e",
        step(basic.same, "alpha_creep", value="alpha_e"),
        step(basic.exceeds, CREEP_OVERRIDDEN, value="creep", limit=0.0),
    ),
    step(rectangle.transformed_area, "A_I", alpha_e="alpha_creep"),
    step(wall.uncracked, "x_I", "I_I", alpha_e="alpha_creep"),
)

_QUICK = ("quick_top", "quick_bottom")
_LOAD_STEPS = (
    step(rectangle.strip_loads, "m", "n", "multiple"),
    # `rectangle.cracked_plane`, by quicker ways where they are sure.
    step(quick_plane.without_force, *_QUICK, alpha_e="alpha_creep"),
    *_if_given("N", step(quick_plane.with_force, *_QUICK, alpha_e="alpha_creep")),
    step(quick_plane.settled, "top", "bottom", alpha_e="alpha_creep"),
    step(rectangle.plane_steel_stress, "sigma_plane", alpha_e="alpha_creep"),
    step(basic.product, "sigma_s", first="multiple", second="sigma_plane"),
    step(rectangle.lacks_load, NO_LOAD),
    step(rectangle.compression_depth, "x"),
    step(
        rectangle.face_strains, "strain_ratio", THROUGH_CRACK, OTHER_FACE_GOVERNS, OPENS_OTHER_FACE
    ),
    step(rectangle.bars_compressed, BARS_COMPRESSED),
    step(rectangle.other_stresses, "sigma_s2", "sigma_s_max", "sigma_c", alpha_e="alpha_creep"),
    step(rectangle.stress_ratio, "stress_ratio"),
    step(rectangle.uncracked_state, "sigma_ct", "x_uncracked"),
    step(rectangle.stays_uncracked, UNCRACKED),
    step(rectangle.unreached_cracks, OTHER_FACE_WEAKER, CRACK_SHORT_OF_BARS),
    step(rectangle.cracking_moment_with_force, "M_cr"),
)

_BY_CODE = dict(zip(_code_widths.CODES, _code_widths.WIDTHS, strict=True))
_WIDTH_STEPS = (
    *_code_widths.steps(x_I="x_uncracked"),
    step(concrete.flexural_strength_en13084, "f_ct"),
    step(rectangle.stress_at_cracking, "sigma_sr"),
    step(en13084.width_chain, "w_en13084", BELOW_CRACKING_LOAD),
    Pick("w_k", "code", _BY_CODE),
    Pick("w_greater", "code", _BY_CODE | {"en1992": _code_widths.GREATER_WIDTH}),
    *_if_given(
        "w_limit",
        step(en1992_2004.passes_by_wide_spacing, PASSES_BY_WIDE_SPACING, w="w_k"),
        step(en1992_2004.lacks_bond_factor, NO_RULE_FOR_PLAIN_BARS),
    ),
)

_CHECKS = (
    width_check("w_k"),
    Check(
        "yield",
        Text("yield of either layer", "Fließen einer der Lagen"),
        "sigma_s_max",
        "fyk",
        YIELDS,
    ),
    Check(
        "concrete", Text("concrete stress", "Betondruckspannung"), "sigma_c", "fck", OVERSTRESSED
    ),
)

MODEL = Model(
    name="section",
    title=Text(
        "Crack width of a rectangle by the design codes",
        "Rissbreite eines Rechteckquerschnitts nach den Normen",
    ),
    source="EN 1992-1-1:2004; DIN EN 1992-1-1/NA; EN 13084-2; EN 1992-1-1:2023; "
    "fib Model Code 2010",
    inputs={
        **dict.fromkeys(("b", "h", "phi", "c"), REQUIRED),
        **dict.fromkeys(("As", "s", "n_bars", "c_side", "As_2", "d_2"), OPTIONAL),
        "fck": REQUIRED,
        **dict.fromkeys(("M", "N", "sigma_s"), OPTIONAL),
        "code": "en1992",
        "w_limit": OPTIONAL,
        "fyk": 500,
        "Es": 200000,
        "creep": 0,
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
        *("sigma_s2", "sigma_c", _code_widths.GREATER_WIDTH, "w_k"),
    ),
    flags=(
        *(INVALID, EXTRAPOLATED, YIELDS, OVERSTRESSED, UNCRACKED, BARS_COMPRESSED),
        *(THROUGH_CRACK, OTHER_FACE_GOVERNS, BELOW_CRACKING_LOAD, *_code_widths.FLAGS),
        *(TOO_WIDE, _code_widths.SPACING_LOWERS, PASSES_BY_WIDE_SPACING, WIDE_AS_BEAM),
        *(NO_RULE_FOR_PLAIN_BARS, OTHER_FACE_WEAKER, CRACK_SHORT_OF_BARS, CREEP_OVERRIDDEN),
    ),
    steps=(*_BAR_STEPS, *_SECTION_STEPS, *_LOAD_STEPS, *_WIDTH_STEPS, *judging(*_CHECKS)),
    any_of=(("As", "s", "n_bars"),),
    together=(("As_2", "d_2"),),
    exclusive=(("As", "n_bars"), ("s", "n_bars"), ("M", "sigma_s"), ("N", "sigma_s")),
    notes=(STRESS_MEANS_BENDING, AFTER_CREEP),
    example={"b": 1000, "h": 300, "phi": 16, "c": 35, "s": 150, "fck": 30, "M": 80},
    checks=_CHECKS,
    unchecked=(
        Text("cracks at the other face and at the sides", "Risse am Gegenrand und an den Seiten"),
        Text(
            "restraint, shrinkage and the minimum reinforcement",
            "Zwang, Schwinden und die Mindestbewehrung",
        ),
        Text(
            "the codes' stress limits in service, which lie below fyk and fck",
            "die Spannungsgrenzen der Normen im Gebrauchszustand, die unter fyk und fck liegen",
        ),
        ULTIMATE_STATE,
    ),
)
