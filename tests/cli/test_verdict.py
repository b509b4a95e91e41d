"""One verdict, in the sheet, the JSON, a table's row and a chart."""

import csv
import json
from pathlib import Path

import pytest
from matplotlib.text import Text
from reference_ring import Ring

from ringcrack import charts, studies
from ringcrack.studies.text import format_number

WALL = {"d": 1300, "h": 150, "phi": 7, "s": 70, "fcm": 45}
MAST = {"d": 800, "h": 100, "phi": 5, "fcm": 85}
# A tower whose later, stronger cracks load the steel more than the mean strength does.
TOWER = {"d": 6000, "h": 250, "phi": 10, "s": 150, "c": 40, "fcm": 48, "c_05": 0.7, "dT_max": 130}


@pytest.fixture
def check(command):
    def run(model, inputs, *options):
        outcome = command("check", model, *(f"{n}={v}" for n, v in inputs.items()), *options)
        assert outcome.status == 0, outcome.err
        return json.loads(outcome.out) if "--json" in options else " ".join(outcome.out.split())

    return run


def test_without_a_limit_the_verdict_says_that_the_width_was_not_checked(check):
    assert check("ring", WALL).endswith("Not checked: permanent crack width (give w_limit)")
    verdict = check("ring", WALL, "--json")["verdict"]
    assert "permanent crack width (give w_limit)" in verdict["not_checked"]
    assert [each["name"] for each in verdict["checks"]] == ["yield"]


def test_sheet_json_row_and_chart_agree(check, command):
    inputs, reference = WALL | {"w_limit": 0.05}, Ring(**WALL).outputs()
    expected = {"yield": reference["sigma_cr"] / 500, "width": reference["w_p"] / 0.05}

    verdict = check("ring", inputs, "--json")["verdict"]
    assert {c["name"]: c["utilisation"] for c in verdict["checks"]} == pytest.approx(expected)
    assert [c["holds"] for c in verdict["checks"]] == [True, False]
    assert (verdict["result"], verdict["governs"]) == ("fails", "width")

    sheet = check("ring", inputs)
    assert "permanent crack width 0.06425 ≤ 0.05 mm 1.29 fails" in sheet
    assert sheet.endswith("Governs: permanent crack width Verdict: fails (too_wide)")

    values = ",".join(map(str, WALL.values()))
    Path("in.csv").write_text(f"{','.join(inputs)}\n{values},0.05\n{values},\n")
    assert command("batch", "ring", "in.csv", "-o", "out.csv").status == 0
    judged, unjudged = csv.DictReader(Path("out.csv").read_text("utf-8-sig").splitlines())
    assert {n: float(judged[f"utilisation {n}"]) for n in expected} == pytest.approx(expected)
    assert (judged["verdict"], judged["governing check"]) == ("fails", "width")
    assert unjudged["not checked"] == "permanent crack width (give w_limit)"

    results = studies.sweep("ring", **inputs | {"s": [40, 70]})
    figure = charts.lines(results, "s", "sigma_cr", marks=[])
    assert any("width exceeds its limit." in text.get_text() for text in figure.findobj(Text))


def test_a_check_that_fails_by_a_hair_does_not_look_met(check):
    width = Ring(**WALL).outputs()["w_p"]
    assert "0.06425 ≤ 0.06424 mm 1.01 fails" in check("ring", WALL | {"w_limit": width * 0.999999})


def test_steel_that_yields_after_the_first_crack_fails(check):
    reference = Ring(**TOWER).outputs()
    assert reference["sigma_cr"] < 500 < reference["sigma_max"]
    found = check("ring", TOWER, "--json")
    assert found["verdict"]["fails"] and "yields_at_peak" in found["flags"]
    assert found["outputs"]["sigma_max"] == pytest.approx(reference["sigma_max"])


def test_a_design_keeps_the_stress_at_the_peak_gradient_too(check):
    wall = {name: value for name, value in TOWER.items() if name != "s"}
    found = check("ring_design", wall | {"w_limit": 1}, "--json")["outputs"]
    assert found["s_req"] == found["s_peak"] < found["s_sigma"]
    assert 480 < Ring(**wall, s=found["s_req"]).greatest_stress() <= 500 * (1 + 1e-9)


def test_a_code_minimum_is_held_against_its_limits(check):
    wall = {"d": 1300, "h": 90, "phi": 5, "fcm": 45, "fR": 0}
    assert Ring(**wall, s=60).outputs()["w_p"] > 0.1
    found = check("ring_minimum", wall | {"code": "din4228", "sigma_limit": 300}, "--json")
    assert {"too_wide", "over_stress_limit"} <= set(found["flags"])


def test_a_history_marks_the_states_that_are_too_wide():
    curve = studies.history(**WALL, w_limit=0.05)
    assert 0 < studies.flagged(curve, "over_limit").sum() == (curve.w > 0.05).sum()


@pytest.mark.parametrize(("fR", "noted"), [(0.035, True), (0.039, True), (0.056, False)])
def test_inferred_bond_constants_are_noted_wherever_a_width_is_shown(check, fR, noted):
    assert ("are inferred" in check("ring", WALL | {"fR": fR})) == noted
    results = studies.sweep("ring", **MAST, s=[40, 60], fR=fR)
    for output, shown in (("w_p", noted), ("sigma_cr", False)):
        texts = charts.lines(results, "s", output).findobj(Text)
        assert ("inferred" in " ".join(text.get_text() for text in texts)) == shown


def test_the_note_on_en_13084_needs_that_code(check):
    assert "A given fctm" not in check("ring", WALL | {"fctm": 5})
    assert "A given fctm" in check("ring", WALL | {"fctm": 5, "tensile": "en13084"})


def test_requirements_are_rounded_to_their_safe_side(check):
    for fcm in (45, 65, 85, 105):
        exact = check("ring_design", MAST | {"fcm": fcm}, "--json")["outputs"]
        words = check("ring_design", MAST | {"fcm": fcm}).split()
        shown = {name: float(words[words.index(name) + 1]) for name in ("s_req", "rho_req")}
        assert exact["s_req"] - 0.1 < shown["s_req"] <= exact["s_req"]
        assert exact["rho_req"] <= shown["rho_req"] < exact["rho_req"] + 1e-4


@pytest.mark.parametrize(
    ("value", "side", "text"),
    [
        *((86.69, "down", "86.6"), (86.61, "up", "86.7"), (12345.2, "up", "12346")),
        *((0.1 + 0.2, "up", "0.3"), (-1.234, "down", "-1.24"), (float("inf"), "down", "∞")),
    ],
)
def test_rounding_to_a_side(value, side, text):
    assert format_number(value, "en", 3, side) == text
