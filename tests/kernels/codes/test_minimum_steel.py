"""The models `min_reinforcement` and `hoop_minimum`, and the bundled study `minimum`."""

import math

import numpy as np
import pytest
from pytest import approx
from structuralcodes.codes import ec2_2004

from ringcrack import studies
from ringcrack.charts.pages import study_pages
from ringcrack.studies.engine.points import check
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
    assert len(study_pages(results)) == 18
    steel = results["steel"].As_min
    assert np.isfinite(steel).all()
    chosen = steel.sel(stress="tension", age="late", w_limit=0.3, phi=12, h=300)
    assert chosen == approx(0.8 * 3 * 300000 / 300)
