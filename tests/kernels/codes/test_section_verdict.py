"""What `section` judges, and how it takes its bars. Widths are from a separate implementation."""

import json
import math

import pytest
from pytest import approx

from ringcrack import studies
from ringcrack.studies.engine.points import check
from ringcrack.studies.errors import InputError
from ringcrack.studies.results.flags import FlagTable, flags_about

CODES = ["en1992", "din1992", "en13084", "en1992_2023", "mc2010"]
SLAB = {"b": 1000, "h": 300, "phi": 16, "c": 35, "fck": 30}
BEAM = {"b": 400, "h": 700, "phi": 25, "c": 35, "fck": 30, "M": 140}
BAR = math.pi * 25**2 / 4


def tie(s):
    steel = {"phi": 12, "s": s, "As_2": 36000 * math.pi / s, "d_2": 36}
    return {"b": 1000, "h": 200, "c": 30, "fck": 32, "N": 423} | steel


def section(base, **inputs):
    point = check("section", base | inputs)
    return point.outputs, {flag.name for flag in point.flags}


def words(base, **inputs):
    return ["check", "section", *(f"{name}={value}" for name, value in (base | inputs).items())]


def test_a_wide_crack_fails_its_limit_and_is_not_judged_without_one(command):
    record = json.loads(command(*words(SLAB, s=250, M=85, w_limit=0.3), "--json").out)
    verdict = record["verdict"]
    # By hand: 1.3 (300 − 45.4) · (437 − 0.4 · 323)/200000.
    assert record["outputs"]["w_k"] == approx(0.51, abs=0.005) and "too_wide" in record["flags"]
    assert record["outputs"]["w_din1992"] == approx(0.72, abs=0.005)
    assert verdict["fails"] and verdict["governs"] == "width"
    assert [each["holds"] for each in verdict["checks"]] == [False, True, True]
    assert "Verdict: fails (too_wide)" in command(*words(SLAB, s=250, M=85, w_limit=0.3)).out
    assert "Not checked: crack width (give w_limit)" in command(*words(SLAB, s=250, M=85)).out


def test_a_table_reads_the_limit_and_each_way_to_give_bars(command, tmp_path):
    rows = ["b,h,phi,c,fck,M,w_limit,s,As,n_bars", "1000,300,16,35,30,85,0.3,250,,"]
    rows += [f"400,700,25,35,30,140,{rest}" for rest in ("0.4,,,2", "0.7,305,982,", "0.4,,982,")]
    (tmp_path / "cases.csv").write_text("\n".join(rows), encoding="utf-8")
    command("batch", "section", "cases.csv", "-o", "judged.csv")
    judged = (tmp_path / "judged.csv").read_text(encoding="utf-8").splitlines()[1:5]
    assert ["too_wide" in row for row in judged] == [True, True, False, False]
    assert ["wide_as_beam" in row for row in judged] == [False, False, False, True]


def test_spreading_the_bars_of_a_tie_narrows_the_crack_only_by_the_letter(command):
    assert section(tie(179))[0]["w_k"] == approx(0.69, abs=0.005)
    out, flags = section(tie(181), w_limit=0.3)
    assert (out["w_k"], out["w_en1992_greater"]) == approx((0.2640, 0.7003), abs=5e-5)
    assert {"en1992_spacing_lowers", "passes_by_wide_spacing"} <= flags
    sheet = command(*words(tie(181), w_limit=0.3)).out
    assert "0.7003" in sheet and "passes_by_wide_spacing" in sheet.splitlines()[-1]
    out, flags = section(tie(181), w_limit=0.3, wide_spacing="greater")
    assert out["w_k"] == approx(0.7003, abs=5e-5) and "too_wide" in flags
    assert not flags & {"en1992_wide_spacing", "en1992_spacing_lowers", "passes_by_wide_spacing"}
    for unaffected in ({"w_limit": 0.8}, {"w_limit": 0.5, "code": "din1992"}):
        assert "passes_by_wide_spacing" not in section(tie(181), **unaffected)[1]


def test_central_tension_has_no_bound_on_the_2023_crack_spacing():
    out, flags = section(tie(150), fck=30, N=620, code="en1992_2023")
    assert out["w_k"] == approx(0.5147, abs=5e-5) and "en1992_2023_spacing_capped" not in flags


def test_the_code_can_be_an_axis():
    widths = studies.sweep("section", **SLAB, s=150, M=80, code=CODES).w_k
    out, _ = section(SLAB, s=150, M=80)
    assert widths.values.tolist() == [out[f"w_{code}"] for code in CODES]


def test_a_width_carries_the_flags_of_its_own_code_alone():
    results = studies.sweep("section", **tie(181), code="din1992")

    def about(name):
        return set(FlagTable.of(results).names(int(flags_about(results, name))))

    annex = {"uncracked", "through_crack", "din1992_single_crack", "din1992_least_strain"}
    assert about("w_k") == about("w_din1992") == annex
    assert "en1992_spacing_lowers" in about("w_en1992") - about("w_en1992_greater")
    assert not about("M_cr")


def test_a_beam_by_count_or_by_area_and_spacing():
    by_count, flags = section(BEAM, n_bars=2)
    assert (by_count["As"], by_count["s"]) == approx((2 * BAR, 305))
    assert by_count["w_k"] == approx(0.6363, abs=5e-5) and "wide_as_beam" not in flags
    assert section(BEAM, As=2 * BAR, s=305) == (approx(by_count), flags)
    assert section(BEAM, n_bars=3, c_side=50)[0]["s"] == approx(137.5)
    assert section(BEAM, n_bars=1)[0]["s"] == 400


def test_an_area_alone_is_flagged_where_a_beams_bars_would_lie_far_apart():
    out, flags = section(BEAM, As=2 * BAR)
    assert out["s"] == approx(200) and "wide_as_beam" in flags
    assert "wide_as_beam" not in section(BEAM, As=3 * BAR)[1] | section(BEAM, s=200)[1]


@pytest.mark.parametrize(
    ("inputs", "message"),
    [
        ({}, "needs As or s or n_bars"),
        ({"n_bars": 2, "As": 982}, "As and n_bars"),
        ({"n_bars": 14}, "side by side"),
        ({"n_bars": 1, "c_side": 190}, "side by side"),
    ],
)
def test_impossible_bars_are_refused(inputs, message):
    with pytest.raises(InputError, match=message):
        section(BEAM, **inputs)


def test_a_parts_spacing_replaces_the_area_that_it_inherits(tmp_path):
    study = tmp_path / "slab.toml"
    fixed = "b = 1000, h = 300, phi = 16, c = 35, fck = 30, M = 80, As = 500"
    text = f'model = "section"\nfixed = {{ {fixed} }}\n[part.a]\ngrid = {{ s = [100, 200] }}'
    study.write_text(text, encoding="utf-8")
    assert studies.run(study)["a"].As.values == approx([640 * math.pi, 320 * math.pi])


def test_a_given_modular_ratio_overrides_creep_and_says_so():
    out, flags = section(SLAB, s=150, M=80, alpha_e=15, creep=2)
    assert out == section(SLAB, s=150, M=80, alpha_e=15)[0] and "creep_overridden" in flags
    assert "creep_overridden" not in section(SLAB, s=150, M=80, creep=2)[1]


def test_the_other_layer_can_yield_alone():
    """By hand, x = 200: 29 MPa at the top, 20 · 29 · 180/200 at 20 mm, 20 · 29 · 57/200 below."""
    forces = {100 * 2 / 3: -2900, 20: -522, 257: 165.3}  # kN, by depth
    loads = {"N": sum(forces.values()), "M": sum(F * (z - 150) for z, F in forces.items()) / 1e3}
    out, flags = section(SLAB, As=1000, As_2=1000, d_2=20, alpha_e=20, **loads)
    assert (out["sigma_s"], out["sigma_s2"], out["sigma_c"]) == approx((165.3, -522, 29))
    assert "yields" in flags and "overstressed" not in flags


def test_a_given_stress_is_judged_and_the_sheet_says_that_it_means_bending(command):
    assert {"yields", "overstressed"} <= section(SLAB, s=60, sigma_s=510)[1]
    assert "pure bending" in command(*words(SLAB, s=150, sigma_s=250)).out
    assert "pure bending" not in command(*words(SLAB, s=150, M=80)).out


@pytest.mark.parametrize("code", CODES)
def test_plain_bars_pass_only_by_the_code_that_has_a_factor_for_them(code):
    point = check("section", SLAB | {"s": 100, "M": 50, "k1": 1.6, "w_limit": 0.4, "code": code})
    failing = [flag.name for flag in point.flags if flag.fails]
    assert failing == ([] if code == "en1992" else ["no_rule_for_plain_bars"])


def test_a_weaker_other_face_is_flagged_and_is_indeed_the_worse():
    wall = SLAB | {"d_2": 43, "code": "din1992"}
    out, flags = section(wall, As=2000, As_2=1000, N=900, M=32.1)  # 300 MPa in both layers
    assert "other_face_weaker" in flags and "other_face_governs" not in flags
    assert section(wall, As=1000, As_2=1000, N=600)[0]["w_k"] > 1.3 * out["w_k"]


def test_a_cracked_face_over_compressed_bars_is_flagged():
    out, flags = section(SLAB, c=140, s=150, N=-3000, M=220)
    assert out["w_k"] == 0 and {"bars_compressed", "crack_short_of_bars"} <= flags
    assert "crack_short_of_bars" not in section(SLAB, s=150, N=-2000, M=110)[1]
