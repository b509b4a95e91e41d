"""The three widths of a pile, its limits and its verdict. The table of widths that a separate
implementation gave is in reference_cases.toml."""

import json
import math

import pytest

from ringcrack import studies
from ringcrack.studies.engine.points import check
from ringcrack.studies.models import get_model

SITE = {"D": 1200, "phi": 26, "c": 90, "fck": 25, "M": 900, "N": -800}
CAGE = SITE | {"n_bars": 20}
COMPRESSED = {"D": 900, "phi": 25, "c": 85, "fck": 30, "M": 1000, "N": -1400}
METHODS = ("extended", "rvs", "en1992")


def point(model, inputs, **changes):
    result = check(get_model(model), inputs | changes)
    return result.outputs, {flag.name for flag in result.flags}


def words(inputs):
    return [f"{name}={value}" for name, value in inputs.items()]


def test_the_method_chooses_the_width_with_its_spacing_and_area():
    results = studies.sweep("pile", **CAGE, method=list(METHODS))
    assert results.w_k.values == pytest.approx([0.15132, 0.15086, 0.3393], abs=5e-5)
    for place, method in enumerate(METHODS):
        out, _ = point("pile", CAGE, method=method)
        for name in ("w_k", "s_r_max", "A_c_eff"):
            assert out[name] == pytest.approx(results[name].values[place])
    area = math.pi * 257.5 * (1200 - 257.5)  # by hand: h_eff = 2.5 · 103 mm
    out, _ = point("pile", CAGE, method="en1992", N=0)
    assert out["A_c_eff"] == pytest.approx(area)
    assert out["s_r_max"] == pytest.approx(3.4 * 90 + 0.17 * 26 * area / out["As"])


@pytest.mark.parametrize(("e_D", "f"), [(1, 1), (0.6, 1.40), (0.7, 1.25)])
def test_the_area_is_held_at_its_value_for_the_least_compression_that_acts(e_D, f):
    # By hand at −0.7 MPa: e/r = −0.7/3.7, and k_c = 0.4 (1 − 0.7/(1.5 · 1.2 · 3)).
    theta = math.pi - math.acos(-0.7 / 3.7)
    area = f * 0.4 * (1 - 0.7 / 5.4) * 0.65 * 600**2 * (theta - math.sin(2 * theta) / 2)
    results = studies.sweep("pile", **CAGE | {"M": 2000, "N": [-1600, -3000, -9000]}, e_D=e_D)
    assert results.A_c_eff.values == pytest.approx(area)
    assert (results.k_c.diff("N") < 0).all()


def test_central_tension_by_en1992():
    # By hand: k2 = 1, h_eff = 2.5 d1, and the least strain governs.
    out, flags = point("pile", CAGE, M=0, N=3600)
    sigma, rho = 3600e3 / out["As"], out["As"] / (math.pi * 257.5 * 942.5)
    fctm, alpha_e = 0.3 * 25 ** (2 / 3), 200 / (22 * 3.3**0.3)
    strain = max(sigma - 0.4 * fctm * (1 / rho + alpha_e), 0.6 * sigma) / 2e5
    assert out["w_en1992"] == pytest.approx((306 + 0.34 * 26 / rho) * strain)
    assert not flags


def test_bars_far_apart_take_the_greater_spacing():
    wide = {"D": 1500, "n_bars": 12, "phi": 40, "c": 40, "fck": 30, "M": 0, "N": 3000}
    out, flags = point("pile", wide, method="en1992")  # 361 mm apart, against 5 d1 = 300
    assert out["s_r_max"] == pytest.approx(1.3 * 1500) and "en1992_wide_spacing" in flags
    out, flags = point("pile", wide, method="en1992", n_bars=3, phi=20, N=200)
    assert out["s_r_max"] > 1.3 * 1500 and "en1992_wide_spacing" not in flags


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize(("model", "inputs"), [("pile", CAGE), ("pile_design", SITE)])
def test_a_moment_of_either_sign(model, inputs, method):
    assert point(model, inputs, M=-900, method=method) == point(model, inputs, method=method)


@pytest.mark.parametrize(
    ("changes", "remarked"),
    [
        ({}, False),
        ({"w_limit": 0.15}, False),
        ({"w_limit": 0.3}, True),
        ({"w_limit": 0.35}, False),
        ({"w_limit": 0.3, "method": "en1992"}, False),
    ],
)
def test_a_remark_where_only_en1992_fails(changes, remarked):
    assert ("en1992_too_wide" in point("pile", CAGE | changes)[1]) == remarked


def test_the_stress_limit_is_optional_for_a_given_cage():
    assert "over_stress_limit" not in point("pile", COMPRESSED, n_bars=11)[1]
    assert "over_stress_limit" in point("pile", COMPRESSED, n_bars=11, sigma_limit=400)[1]


@pytest.mark.parametrize("method", METHODS)
def test_compression_does_not_buy_a_cage_at_yield(method):
    out, _ = point("pile_design", COMPRESSED, method=method)
    limits = {"w_limit": 0.3, "sigma_limit": 400, "method": method}
    failing = {"too_wide", "over_stress_limit"}
    assert out["n_req"] >= 15 and out["sigma_s"] <= 400 and out["w_k"] <= 0.3
    assert not failing & point("pile", COMPRESSED | limits, n_bars=out["n_req"])[1]
    assert failing & point("pile", COMPRESSED | limits, n_bars=out["n_req"] - 1)[1]


def test_the_stress_limit_of_a_design():
    loose = COMPRESSED | {"method": "rvs"}
    assert point("pile_design", loose, sigma_limit=500)[0]["n_req"] == 11
    assert point("pile_design", loose, sigma_limit=900)[0]["n_req"] == 11  # yield still binds
    assert point("pile_design", loose, fyk=625)[0]["n_req"] == 11  # 0.8 fyk


def test_minimum_steel_just_keeps_the_width_of_en1992():
    out, _ = point("pile_design", SITE, N=0, method="en1992")
    sigma, As = out["sigma_min"], out["As_min_crack"]
    assert As == pytest.approx(0.4 * 0.65 * 565486.7 * 3.0 / (0.3 * sigma))
    spacing = 3.4 * 90 + 0.17 * 26 * math.pi * 257.5 * 942.5 / As  # by hand
    assert spacing * 0.6 * sigma / 2e5 == pytest.approx(0.3)


def test_the_command_designs_within_both_limits(command):
    record = json.loads(command("check", "pile_design", *words(COMPRESSED), "--json").out)
    checks = {each["name"]: each for each in record["verdict"]["checks"]}
    assert record["outputs"]["n_design"] == 15
    assert (checks["stress"]["limit"], checks["width"]["limit"]) == (400, 0.3)
    assert all(each["holds"] for each in checks.values())


@pytest.mark.parametrize("method", METHODS)
def test_the_sheet_names_its_method_alone(command, method):
    sheet = command("check", "pile", *words(CAGE | {"M": -900, "method": method})).out
    assert [each for each in METHODS if f"Method “{each}”" in sheet] == [method]


@pytest.mark.parametrize("n_bars", [3, 4])
def test_an_odd_cage_does_not_escape_yield_in_compression(n_bars):
    pile = {"D": 622.6, "phi": 32, "c": 52.2, "fck": 46.934, "M": 612.4, "N": -7099.7}
    assert "yields" in point("pile", pile, n_bars=n_bars)[1]


def test_a_crushed_section_shows_its_strain():
    verdicts = check(get_model("pile"), CAGE | {"M": 9000}).verdicts
    assert verdicts.governing.item() == "strain" and verdicts.values["shortening"] > 0.0035


@pytest.mark.parametrize("model", ["pile_cap", "abutment_cap"])
def test_the_sheet_says_that_node_checks_mix_two_methods(command, model):
    sheet = command("check", model, *words(get_model(model).example)).out
    assert "mix two methods, to the safe side" in " ".join(sheet.split())


def test_blevots_stress_governs_a_cap():
    cap = {"n_piles": 4, "N_Ed": 2894.4, "spacing": 1500, "a": 500, "D": 500, "z": 915, "fck": 32}
    verdicts = check(get_model("pile_cap"), cap).verdicts
    assert verdicts.governing.item() == "column_node"
    # By hand: N/a² over 0.872 fcd is 0.62, and sin²θ = 915²/(915² + 2 · 625²).
    assert max(verdicts.utilisations.values()) == pytest.approx(1.203, abs=1e-3)


@pytest.mark.parametrize(("stress", "fails"), [(435, False), (435.28, False), (435.29, True)])
def test_the_anchorage_check_reads_the_limit_of_its_flag(stress, fails):
    result = check(get_model("anchorage"), {"phi": 12, "fck": 25, "c_d": 35, "sigma_sd": stress})
    (utilisation,) = result.verdicts.utilisations.values()
    assert (utilisation > 1) == bool(result.flags) == fails
