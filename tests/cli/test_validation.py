"""`validate`: what counts as holding, and the report."""

import csv
import html
import re
from pathlib import Path

import pytest
from reference_ring import Ring, design

from ringcrack.charts.documents import as_html
from ringcrack.charts.verification import verification_report
from ringcrack.cli import validation
from ringcrack.studies.models import model_names
from ringcrack.studies.validation import (
    Standing,
    compare,
    counts,
    reference_cases,
    without_outside_check,
)
from ringcrack.studies.version import VERSION

CASES = {case["name"]: case for case in reference_cases()}
STRESS, WIDTHS, TOWER = (
    CASES[name]
    for name in ("Eifa mast, steel stress", "Eifa mast, widths", "Tower after 50 K, steel stress")
)
KEYS = """name name_de source source_de role model inputs grid vary expect least greatest above
below over rtol atol assumed note"""


def text_of(page):
    spaced = re.sub(r"</(td|th|p|li|h\d)>", " ", page.partition("<body")[2])
    return " ".join(html.unescape(re.sub("<[^>]+>", "", spaced)).split())


@pytest.fixture
def only(monkeypatch):
    return lambda *cases: monkeypatch.setattr(validation, "reference_cases", lambda: cases)


def test_every_case_says_what_its_standing_needs():
    assert len(CASES) == len(reference_cases())
    for case in CASES.values():
        assert set(case) <= set(KEYS.split()) and case["name_de"]
        assert all(set(case[key]) == {"en", "de"} for key in ("assumed", "note") if key in case)
        if Standing(case["role"]) in (Standing.ASSUMED, Standing.INDEPENDENT):
            assert ("assumed" in case) == (case["role"] == "loose"), case["name"]


def test_a_figure_that_is_not_reproduced_neither_holds_nor_fails_the_run(command, only):
    only(STRESS, WIDTHS, TOWER)
    outcome = command("validate")
    assert outcome.status == 0 and "MISS" not in outcome.out
    assert re.search(r"359 +385.049 .* not reproduced", outcome.out)
    assert re.search(r"assumed reading +1 of 1 values hold\n", outcome.out)
    assert re.search(r"calibration +2 of 2 values hold; this is no evidence", outcome.out)
    assert re.search(r"359 +385,049 .* nicht reproduziert", command("validate", "--lang", "de").out)


def test_such_a_figure_does_not_hold_even_where_it_agrees():
    [agreeing] = compare(TOWER | {"expect": {"sigma_cr": 385}})
    assert agreeing.agrees and counts([agreeing])[Standing.NOT_REPRODUCED] == (1, 1, 0)
    assert "sigma_cr" in without_outside_check([agreeing])["ring"]


def test_only_a_value_from_outside_takes_an_output_off_the_list():
    def lacks(case):
        return "sigma_cr" in without_outside_check(compare(case))["ring"]

    checking = [role.value for role in Standing if not lacks(STRESS | {"role": role.value})]
    assert checking == ["check", "loose", "peer"]
    assert lacks(STRESS | {"expect": {"sigma_cr": 480}})
    assert lacks(STRESS | {"expect": {}, "below": {"sigma_cr": 500}})


@pytest.mark.slow
def test_extremes_and_bounds_are_those_of_the_plain_ring():
    mast, walls, bars = STRESS["inputs"], [90, 110], [5, 6]
    case = STRESS | {"expect": {}, "least": {"sigma_cr": 1}, "below": {"sigma_cr": 500}}
    grid = [Ring(**mast | {"h": h, "phi": phi}).sigma_cr for h in walls for phi in bars]
    singly = [Ring(**mast | {"h": h}).sigma_cr for h in walls]
    singly += [Ring(**mast | {"phi": phi}).sigma_cr for phi in bars]
    for key, stresses in (("grid", grid), ("vary", singly)):
        least, bound = compare(case | {key: {"h": walls, "phi": bars}})
        assert (least.computed, bound.computed) == pytest.approx((min(stresses), max(stresses)))
        assert bound.missed and bound.points == 4
    plain = {"d": 1300, "h": 150, "phi": 5, "fcm": 35, "fR": 0}
    [ratio] = compare(CASES["DIN 4228 serves up to 75 MPa: large masts, plain bars"])
    assert ratio.computed == pytest.approx(60 / min(design(**plain)))


@pytest.mark.slow
def test_a_miss_is_written_into_the_report(command, only):
    wrong = STRESS | {"expect": {"sigma_cr": 480}}
    only(wrong, TOWER)
    assert command("validate", "-o", "out", "--lang", "de").status == 1
    assert Path("out/verification.pdf").read_bytes().startswith(b"%PDF")
    text = text_of(Path("out/verification.html").read_text(encoding="utf-8"))
    assert "480 487,8 +1,63 % 0,2 % VERFEHLT" in text and "nicht verwenden" in text
    with Path("out/validation.csv").open(encoding="utf-8-sig", newline="") as file:
        header, *rows = csv.reader(file)
    released = "case output unit published computed deviation allowed role holds source"
    assert header == released.split()
    assert [(row[4], row[8]) for row in rows] == [
        ("487.806", "MISS"),
        ("385.049", "not reproduced"),
    ]


@pytest.mark.slow
def test_the_report_has_every_model_and_case_and_ends_with_what_is_unchecked():
    results = [(case, compare(case)) for case in CASES.values()]
    for case, compared in results:
        if case["role"] == "unmet":  # else its standing is out of date
            assert not any(each.agrees for each in compared), case["name"]
    for language, key, last in (("en", "name", "4 What has no"), ("de", "name_de", "4 Was ohne")):
        text = text_of(as_html(verification_report(results, language)))
        body, _, end = text.rpartition(last)
        assert f"ringcrack {VERSION}" in body
        assert [name for name in model_names() if f"({name})" not in body] == []
        assert [case[key] for case in CASES.values() if case[key] not in body] == []
        assert "abutment_cap" in end and "strength_scatter" not in end
