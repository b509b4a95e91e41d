"""The models `min_reinforcement` and `hoop_minimum`, and the bundled study `minimum`."""

import math

import numpy as np
import pytest
from peer_codes import minimum_steel_2004, random_sections, rows
from pytest import approx
from structuralcodes.codes import ec2_2004

from ringcrack import studies
from ringcrack.charts.pages import study_pages
from ringcrack.studies.engine.points import check, evaluate
from ringcrack.studies.errors import InputError

FCTM = 0.3 * 30 ** (2 / 3)


def point(model, **inputs):
    found = check(model, inputs)
    return found.outputs, {flag.name for flag in found.flags}


def member(**inputs):
    stress = {} if {"phi", "w_limit"} & set(inputs) else {"sigma_s": 250}
    return point("min_reinforcement", **{"h": 550, "fck": 30} | stress | inputs)


def hoops(code, **inputs):
    return point("hoop_minimum", **{"code": code, "d": 600, "h": 100, "phi": 5} | inputs)


@pytest.mark.parametrize("h", [150, 300, 550, 800, 1500])
@pytest.mark.parametrize(("stress", "k_c", "share"), [("tension", 1, 1), ("bending", 0.4, 0.5)])
def test_minimum_area_agrees_with_structuralcodes(h, stress, k_c, share):
    expected = ec2_2004.As_min(1000 * h * share, 250, ec2_2004.fctm(30), ec2_2004.k(h), k_c)
    assert member(h=h, stress=stress)[0]["As_min"] == approx(float(expected))


@pytest.mark.parametrize(("h", "internal"), [(200, 0.8), (550, 0.66), (900, 0.52)])
def test_k_of_the_german_annex_by_hand(h, internal):
    assert member(h=h, restraint="internal")[0]["k"] == approx(internal)
    assert member(h=h, restraint="external")[0]["k"] == 1


@pytest.mark.parametrize(
    ("inputs", "fct_eff", "early"),
    [
        ({}, FCTM, False),
        ({"age": "28d"}, FCTM, False),
        ({"age": "early"}, FCTM / 2, True),
        ({"age": "late"}, 3.0, False),
        ({"age": "late", "fck": 50}, 0.3 * 50 ** (2 / 3), False),
        ({"days": 7, "cement": "R"}, FCTM * math.exp(-0.20), True),
        ({"days": 7}, FCTM * math.exp(-0.25), True),
        ({"days": 7, "cement": "S"}, FCTM * math.exp(-0.38), True),
        ({"days": 28}, FCTM, False),
        ({"fct_eff": 1.9}, 1.9, False),
    ],
)
def test_effective_strength_by_hand(inputs, fct_eff, early):
    out, flags = member(**inputs)
    assert out["fct_eff"] == approx(fct_eff)
    assert out["As_min"] == approx(0.825 * fct_eff * 550000 / 250)
    assert ("early_cracking" in flags) == early


def test_the_width_sets_the_stress_up_to_the_yield_strength():
    """By hand: √(6 · 0.3 · 3 · 200000/12) = 300."""
    out, flags = member(restraint="internal", age="late", phi=12, w_limit=0.3)
    assert out["sigma_s"] == approx(300) and not flags
    out, flags = member(h=150, restraint="internal", age="late", phi=4, w_limit=0.4)
    assert out["sigma_s"] == 500 and flags == {"yield_governs"}
    assert member(sigma_s=600)[1] == {"yields"}


def test_steel_by_en1992_agrees_with_a_search_over_structuralcodes():
    drawn = random_sections(60, seed=7)
    inputs = {name: drawn[name] for name in ("b", "h", "phi", "c", "fck")}
    inputs |= {"w_limit": np.linspace(0.1, 0.8, 60), "stress": ["tension", "bending"] * 30}
    found = evaluate("min_reinforcement", inputs, jobs=1).values["As_min"]
    assert found == approx([minimum_steel_2004(**row) for row in rows(inputs)], rel=1e-7)


def test_steel_by_en1992_keeps_that_codes_width_and_the_annexs_does_not():
    """From a separate implementation: 3725 against 2948 mm², which opens 0.45 mm."""
    wall = {"h": 300, "phi": 12, "w_limit": 0.3}
    for restraint, As_min, width in (("en1992", 3725, 0.3), ("external", 2948, 0.45)):
        out, _ = member(**wall, restraint=restraint)
        assert (out["As_min"], out["As_face"]) == approx((As_min, As_min / 2), abs=0.5)
        tie = {"As": out["As_face"], "As_2": out["As_face"], "d_2": 46, "N": FCTM * 300}
        forward, flags = point("section", **wall, **tie, b=1000, c=40, fck=30)
        assert forward["w_k"] == approx(width, abs=0.005)
        assert ("too_wide" in flags) == (restraint == "external")


THICK = {"h": 1300, "phi": 20, "c": 45, "fct_eff": 2.317, "restraint": "internal", "w_limit": 0.2}


def test_the_rule_for_thick_members():
    """From a separate implementation: 6670 instead of 9393 mm². The floor is by hand."""
    assert member(**THICK)[0]["As_min"] == approx(9393, abs=1)
    out, flags = member(**THICK, thick_member=True)
    assert out["As_min"] == approx(6670, abs=1) and "thick_rule_governs" in flags
    out, _ = member(**THICK | {"h": 4000}, thick_member=True)
    assert out["As_face"] == approx(0.52 * 2.317 * 1000 * 4000 / (2 * 500))


@pytest.mark.parametrize("other", [{"stress": "bending"}, {"restraint": "en1992"}])
def test_the_rule_for_thick_members_says_where_it_does_not_hold(other):
    out, flags = member(**THICK | other, thick_member=True)
    assert out == member(**THICK | other)[0] and "thick_rule_unused" in flags


def test_a_member_too_thin_for_the_cover_gets_central_bars():
    thin = {"h": 45, "phi": 6, "w_limit": 0.3, "stress": "bending"}
    out, flags = member(**thin)
    assert out == member(**thin, c=19.5)[0] and "cover_reduced" in flags


def test_bars_that_crowd_one_layer_are_flagged():
    assert "crowded" in member(h=1500, phi=8, w_limit=0.15)[1]
    assert "crowded" not in member(h=300, phi=16, w_limit=0.3)[1]


def test_the_sheet_says_what_a_given_stress_leaves_open_and_what_early_cracking_takes(command):
    sheet = command("check", "min_reinforcement", "h=300", "fck=30", "sigma_s=400", "age=early").out
    assert "Not checked: crack width (give w_limit)" in " ".join(sheet.split())
    assert "0.65, 0.75 and 0.85 fctm" in " ".join(sheet.split())


def test_a_beam_narrower_than_it_is_deep_is_flagged():
    assert member(b=300, h=800)[1] == {"narrow"}
    assert not member(b=1000, h=1500)[1] | member(b=300, h=800, restraint="external")[1]


@pytest.mark.parametrize(
    ("inputs", "message"),
    [
        ({"age": "early", "days": 5}, "age and days"),
        ({"days": 40}, "days = 40"),
        ({"sigma_s": 0}, "sigma_s = 0"),
        ({"w_limit": 0.3}, "go together"),
        ({"sigma_s": 200, "phi": 12, "w_limit": 0.3}, "sigma_s and w_limit"),
    ],
)
def test_contradictions_are_refused(inputs, message):
    with pytest.raises(InputError, match=message):
        member(**inputs)


@pytest.mark.parametrize(
    ("code", "spacings"), [("din4228_draft", [40, 70, 110]), ("din4228", [30, 40, 60])]
)
def test_din4228_spacings_of_harling(code, spacings):
    for phi, s in zip([3, 4, 5], spacings, strict=True):
        out, flags = hoops(code, phi=phi, s=s)
        assert (out["s_max"], out["rho_min"]) == approx((s, math.pi * phi**2 / 4 / s))
        assert not flags
        assert hoops(code, phi=phi, s=s + 1)[1] == {"below_minimum"}
    out, flags = hoops(code, phi=6)
    assert math.isnan(out["s_max"]) and math.isnan(out["rho_min"]) and flags == {"no_rule"}


@pytest.mark.parametrize(
    ("code", "d", "outer", "inner"),
    [
        ("en12843", 300, 0.05, 0),
        ("en12843", 600, 0.10, 0),
        ("en12843", 900, 0.15, 0),
        ("din1056_1969", 900, 0.15, 0.10),
        ("din1056_1984", 900, 0.20, 0.20),
        ("en13084", 900, 0.15, 0.15),
    ],
)
def test_ratios_of_harling(code, d, outer, inner):
    out, _ = hoops(code, d=d)
    assert (out["rho_min"], out["rho_min_inner"]) == approx((outer, inner))
    assert out["s_max"] == approx(math.pi * 25 / 4 / outer)
    assert out["w_allowed"] == approx(0.2 if code == "en12843" else math.nan, nan_ok=True)


@pytest.mark.parametrize("code", ["din1056_1984", "en13084"])
def test_with_thick_bars_the_spacing_of_200_governs(code):
    out, _ = hoops(code, phi=10)
    assert (out["s_max"], out["rho_min"]) == approx((200, math.pi * 25 / 200))


def test_en13084_puts_a_third_of_all_steel_inside():
    outer = math.pi * 25 / 4 / 40
    inner = hoops("en13084", s=40)[0]["rho_min_inner"]
    assert inner / (inner + outer) == approx(1 / 3)
    assert hoops("din1056_1984", s=40)[0]["rho_min_inner"] == 0.2


def test_the_bundled_study():
    results = studies.run("minimum", jobs=1)
    assert len(study_pages(results)) == 20
    steel = results["steel"].As_min
    assert np.isfinite(steel).all()
    chosen = steel.sel(stress="tension", age="late", w_limit=0.3, phi=12, h=300)
    assert chosen == approx(0.8 * 3 * 300000 / 300)
