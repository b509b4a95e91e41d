"""Seeded hunts for false passes in `section` and `min_reinforcement`.

docs/method/codes.md explains each exception that is named here.
"""

import numpy as np
import pytest
from hunting import (
    Cases,
    Draw,
    assert_checks_agree_with_flags,
    assert_continuous,
    falls,
    starts_to_pass,
)

CODES = ("en1992", "din1992", "en13084", "en1992_2023", "mc2010")
RULES = [*((code, "code") for code in CODES), ("en1992", "greater")]
every_rule = pytest.mark.parametrize(("code", "wide_spacing"), RULES)

# The flags that change where a code's own formula jumps.
JUMPS = {
    "en1992": ("en1992_wide_spacing", "through_crack"),
    "din1992": ("din1992_deep_bars", "through_crack"),
    "en13084": (),
    "en1992_2023": ("bars_compressed",),
    "mc2010": ("mc2010_forming", "through_crack"),
}


def sections(seed, code, wide_spacing):
    """Slabs, walls and beams, with the load sized to stress the bars to 30 to 600 MPa or so."""
    draw = Draw(seed)
    b, phi, c = draw.even(200, 1500), draw.even(6, 32), draw.even(15, 75)
    h, s = (c + phi) * draw.scaled(2.3, 25), phi + draw.scaled(25, 450)
    As, d1 = b / s * np.pi * phi**2 / 4, c + phi / 2
    force = As * draw.even(30, 600) / 1e3
    share = draw.among(0, 1, 1, 1) * draw.even(-2.5, 2)
    N = share * force
    M = np.maximum(force * 0.85 * (h - d1) - N * (h / 2 - d1), 0) / 1e3
    M *= np.minimum(draw.even(0, 4), 1)  # some so light that the bars stay compressed
    inputs = {"b": b, "h": h, "phi": phi, "c": c, "s": s, "fck": draw.even(16, 90), "M": M, "N": N}
    inputs |= {"As_2": As * draw.among(0, 0.4, 1, 1, 1.5), "d_2": d1 * draw.among(0.8, 1, 1)}
    inputs |= {"creep": draw.among(0, 0, 2), "duration": draw.among("long", "short")}
    inputs |= {"w_limit": draw.among(0.1, 0.2, 0.3, 0.4), "k1": draw.among(*[0.8] * 9, 1.6)}
    return draw, Cases(
        "section", inputs | {"code": code, "wide_spacing": wide_spacing}, ["sigma_sr"]
    )


def only_at_the_surface(before, after):
    """2023: crack spacing times strain does not fall, so only the curvature factor k1/r can."""
    at_bars = [each["s_r_en1992_2023"] * each["strain_en1992_2023"] for each in (before, after)]
    return at_bars[1] >= at_bars[0]


def switches(before, after, *flags):
    return np.any([before.has(flag) != after.has(flag) for flag in flags], axis=0)


def assert_no_relief(before, after, excused):
    """The width does not fall, nor does a failing design pass, but where that is `excused`.

    `other_face_governs` says that the wrong face is judged. It ends once the main face is worse.
    And by statics, less steel can relieve the compressed side: the other layer, as the neutral
    axis nears it, or the concrete, where the main bars are compressed too and draw the centroid.
    """
    before.nowhere(falls(before, after, "w_k") & ~excused, "the crack narrows")
    passes = starts_to_pass(before, after) & ~before.has("other_face_governs")
    must_stay = (before.has("too_wide") & ~excused) | before.has("no_rule_for_plain_bars")
    must_stay |= before.has("overstressed") & ~before.has("bars_compressed")
    must_stay |= before.has("yields") & (before["sigma_s2"] >= -500)
    before.nowhere(passes & must_stay, "a failing design passes")


def excused_for_less_steel(before, after, code, wide_spacing):
    """A jump of the code's formula, or the 2023 curvature: k1/r, and the bound in a tie."""
    jumps = set(JUMPS[code]) - ({"en1992_wide_spacing"} if wide_spacing == "greater" else set())
    excused = switches(before, after, "invalid", *jumps)
    if code == "en1992_2023":
        excused |= before.has("through_crack") & after.has("en1992_2023_spacing_capped")
        excused |= only_at_the_surface(before, after) & after.has("en1992_2023_spacing_capped")
    return excused


@every_rule
def test_wider_spacing_never_helps(code, wide_spacing):
    draw, before = sections(1, code, wide_spacing)
    after = before.changed(s=before["s"] * draw.scaled(1.001, 1.5))
    assert_no_relief(before, after, excused_for_less_steel(before, after, code, wide_spacing))


@every_rule
def test_a_bar_less_in_a_beam_never_helps(code, wide_spacing):
    _, slabs = sections(2, code, wide_spacing)
    inputs = {name: value for name, value in slabs.inputs.items() if name != "s"}
    before = Cases("section", inputs | {"n_bars": np.ceil(slabs["b"] / slabs["s"]) + 1})
    after = before.changed(n_bars=before["n_bars"] - 1)
    assert_no_relief(before, after, excused_for_less_steel(before, after, code, wide_spacing))


def test_where_the_letter_lets_less_steel_pass_the_flags_say_so():
    draw, before = sections(3, "en1992", "code")
    after = before.changed(s=before["s"] * draw.scaled(1.001, 1.5))
    steady = ~switches(before, after, "through_crack")
    narrows = falls(before, after, "w_k") & steady
    passes = starts_to_pass(before, after) & before.has("too_wide") & steady
    assert narrows.any() and passes.any()
    before.nowhere(narrows & ~after.has("en1992_spacing_lowers"), "the crack narrows silently")
    before.nowhere(passes & ~after.has("passes_by_wide_spacing"), "a design passes silently")
    greater = after.changed(wide_spacing="greater")
    np.testing.assert_array_equal(after["w_en1992_greater"], greater["w_k"])
    assert (after.has("en1992_spacing_lowers") == falls(greater, after, "w_k", noise=0)).all()


@every_rule
def test_more_of_the_same_load_never_helps(code, wide_spacing):
    draw, before = sections(4, code, wide_spacing)
    factor = draw.scaled(1.001, 1.5)
    after = before.changed(M=before["M"] * factor, N=before["N"] * factor)
    before.nowhere(falls(before, after, "w_k"), "the crack narrows")
    before.nowhere(starts_to_pass(before, after), "a failing design passes")


@every_rule
def test_more_moment_narrows_a_crack_only_where_it_turns_a_tie_into_a_beam(code, wide_spacing):
    """Under a pull, M tilts the strains of a through crack or deepens the compression zone `x`."""
    draw, before = sections(5, code, wide_spacing)
    after = before.changed(M=before["M"] * draw.scaled(1.001, 1.5))
    bends = (before["N"] > 0) & (before.has("through_crack") | (after["x"] > before["x"]))
    narrows = falls(before, after, "w_k") & ~switches(before, after, *JUMPS[code], "invalid")
    before.nowhere(narrows & ~bends, "the crack narrows")


@every_rule
def test_more_tension_narrows_a_crack_only_at_a_jump_or_by_curvature(code, wide_spacing):
    draw, before = sections(6, code, wide_spacing)
    after = before.changed(N=before["N"] + draw.scaled(0.001, 0.5) * np.abs(before["N"]))
    excused = switches(before, after, *JUMPS[code], "invalid")
    if code == "en1992":  # k2 falls as the other face becomes the worse one
        excused |= after.has("through_crack") & (after["sigma_s2"] > after["sigma_s"])
    if code == "en1992_2023":
        excused |= after.has("through_crack") | only_at_the_surface(before, after)
    before.nowhere(falls(before, after, "w_k") & ~excused, "the crack narrows")


@every_rule
def test_less_steel_at_the_other_face_narrows_a_crack_only_by_statics(code, wide_spacing):
    """It lengthens the lever arm or shrinks the tension zone, which `sigma_s` and `x` show."""
    draw, before = sections(7, code, wide_spacing)
    after = before.changed(As_2=before["As_2"] / draw.scaled(1.001, 1.5))
    shown = (after["sigma_s"] < before["sigma_s"]) | (after["x"] > before["x"])
    shown |= after.has("through_crack") | switches(before, after, *JUMPS[code], "invalid")
    if code in ("en1992", "mc2010"):  # a deeper effective zone stiffens the bars
        shown |= falls(before, after, f"strain_{code}") & falls(after, before, f"h_eff_{code}")
    if code == "din1992":  # deep bars take their bound from the uncracked section
        shown |= after.has("din1992_deep_bars") & falls(before, after, "h_eff_din1992", noise=0)
    if code == "en13084":  # the cracking load falls
        shown |= after["sigma_sr"] < before["sigma_sr"]
    if code == "en1992_2023":
        shown |= only_at_the_surface(before, after)
    before.nowhere(falls(before, after, "w_k") & ~shown, "the crack narrows")


@pytest.mark.slow
@every_rule
def test_widths_jump_only_where_a_flag_changes(code, wide_spacing):
    draw, cases = sections(8, code, wide_spacing)
    names = ("s", "M", "N", "h", "c")
    along = draw.among(*names)
    for name in names:
        end = (cases[name] * draw.scaled(0.7, 1.4))[along == name]
        assert_continuous(
            cases.only(along == name), name, end, "w_k", shown_by=("invalid", *JUMPS[code])
        )


@pytest.mark.slow
@pytest.mark.parametrize("output", ["sigma_s", "sigma_s2", "sigma_c", "M_cr"])
def test_stresses_are_continuous(output):
    draw, cases = sections(9, "en1992", "code")
    assert_continuous(cases, "N", cases["N"] * draw.even(-1, 2), output, shown_by=["invalid"])


@every_rule
def test_the_checks_of_a_section_agree_with_its_flags(code, wide_spacing):
    _, cases = sections(10, code, wide_spacing)
    assert_checks_agree_with_flags(cases)
    np.testing.assert_array_equal(cases["w_k"], cases[f"w_{code}"])
    sound = cases.valid & ~cases.fails
    assert sound.mean() > 0.1
    cases.nowhere(sound & (np.abs(cases["sigma_s2"]) > 500), "the other layer yields")
    cases.nowhere(sound & (cases["k1"] > 0.8) & (code != "en1992"), "plain bars pass")
    open_face = (cases["w_k"] == 0) & (cases["M"] > cases["M_cr"])
    cases.nowhere(open_face & ~cases.has("crack_short_of_bars"), "a cracked face has no width")


def members(seed, restraint):
    draw = Draw(seed)
    c, phi = draw.even(15, 75), draw.even(6, 32)
    inputs = {"h": (c + phi) * draw.scaled(2.1, 30), "b": draw.even(300, 3000), "c": c, "phi": phi}
    inputs |= {"fck": draw.even(16, 90), "w_limit": draw.scaled(0.1, 0.6)}
    inputs |= {"fct_eff": draw.even(1, 5), "fyk": draw.among(400, 500, 600)}
    inputs |= {"stress": draw.among("tension", "bending"), "thick_member": draw.among(False, True)}
    return draw, Cases("min_reinforcement", inputs | {"restraint": restraint})


every_restraint = pytest.mark.parametrize("restraint", ["en1992", "internal", "external"])


@every_restraint
@pytest.mark.parametrize("stress", ["tension", "bending"])
def test_minimum_steel_keeps_its_width_in_a_section(restraint, stress):
    """Without the rule for thick members, which counts on cracks that `section` does not know."""
    steel = members(11, restraint)[1].changed(stress=stress, thick_member=False)
    inputs = {name: steel[name] for name in ("b", "h", "phi", "c", "fck", "w_limit", "fyk")}
    inputs |= {"As": steel["As_face"], "fctm": steel["fct_eff"], "wide_spacing": "greater"}
    if stress == "tension":
        force = steel["k"] * steel["fct_eff"] * steel["b"] * steel["h"] / 1e3
        inputs |= {"N": force, "As_2": steel["As_face"], "d_2": steel["c"] + steel["phi"] / 2}
    else:
        inputs |= {"sigma_s": steel["sigma_s"]}
    forward = Cases("section", inputs | {"code": "en1992" if restraint == "en1992" else "din1992"})
    assert forward.valid.mean() > 0.8
    steel.nowhere(~forward.valid & ~steel.has("crowded"), "the bars do not fit, unannounced")
    steel.nowhere(forward["w_k"] > steel["w_limit"] * (1 + 1e-11), "the width is missed")
    steel.nowhere(forward["sigma_s"] > steel["fyk"] * (1 + 1e-11), "the steel yields")
    if restraint == "en1992":
        less = {"As": steel["As_face"] / 1.001}
        less |= (
            {"As_2": less["As"]} if stress == "tension" else {"sigma_s": 1.001 * steel["sigma_s"]}
        )
        less = forward.changed(**less)
        steel.nowhere(forward.valid & less.valid & ~less.fails, "less steel would do")


@every_restraint
@pytest.mark.parametrize(("name", "sign"), [("w_limit", -1), ("fyk", -1), ("fct_eff", 1), ("h", 1)])
def test_a_harder_task_never_needs_less_steel(restraint, name, sign):
    draw, before = members(12, restraint)
    after = before.changed(**{name: before[name] * draw.scaled(1.001, 1.5) ** sign})
    before.nowhere(falls(before, after, "As_min"), f"less steel along {name}")


@pytest.mark.slow
@every_restraint
def test_minimum_steel_is_continuous(restraint):
    draw, cases = members(13, restraint)
    for name in ("h", "phi", "c", "w_limit", "fct_eff"):
        assert_continuous(cases, name, cases[name] * draw.scaled(0.7, 1.4), "As_min")


@every_restraint
def test_the_checks_of_minimum_steel_agree_with_its_flags(restraint):
    draw, cases = members(14, restraint)
    assert_checks_agree_with_flags(cases)
    cases.nowhere(cases.fails, "a design fails its own check")
    plain = cases.changed(thick_member=False)
    assert (falls(plain, cases, "As_min", noise=0) == cases.has("thick_rule_governs")).all()
    cases.nowhere(falls(cases, plain, "As_min"), "the rule for thick members adds steel")
    inputs = {n: v for n, v in cases.inputs.items() if n not in ("phi", "w_limit")}
    assert_checks_agree_with_flags(
        Cases("min_reinforcement", inputs | {"sigma_s": draw.even(100, 700)})
    )
