"""The analysis `one_at_a_time` and its charts."""

import numpy as np
import pytest
from pytest import approx

from ringcrack import charts, studies
from ringcrack.charts.pages import study_pages
from ringcrack.charts.style import Look
from ringcrack.studies.engine.points import check
from ringcrack.studies.errors import InputError
from ringcrack.studies.results.flags import flagged, invalid_reasons

BASE = {"b": 1000, "h": 300, "phi": 16, "c": 35, "s": 150, "fck": 30, "M": 60}
HEAD = """
model = "section"
analysis = "one_at_a_time"
fixed = { b = 1000, h = 300, phi = 16, c = 35, s = 150, fck = 30, M = 60 }
"""
CHART = '\n[[chart]]\nkind = "variation"\ny = ["w_en1992", "sigma_s"]\n'


@pytest.fixture
def run(tmp_path):
    def run(text, store=False):
        path = tmp_path / "study.toml"
        path.write_text(HEAD + text, encoding="utf-8")
        results = studies.run(path, tmp_path / "out" if store else None, jobs=1)
        return studies.load(tmp_path / "out" / "results.nc") if store else results

    return run


def listed(results, name):
    row = results.sel(varied=name)
    return row.isel(point=row.listed == 1)


def test_each_point_is_the_base_case_with_one_input_changed(run):
    results = run(
        'vary = { h = ["0.4 m", 250], k3 = { start = 0, stop = 4, step = 2 }, '
        'duration = ["short"], concrete = ["C20/25", "C40/50"] }',
        store=True,
    )
    expected = {"h": [250, 400], "k3": [0, 2, 4], "duration": ["short"], "fck": [20, 40]}
    assert results.varied.values.tolist() == list(expected)
    for name, values in expected.items():
        row = listed(results, name)
        assert row[name].values.tolist() == values
        widths = [check("section", BASE | {name: value}).outputs["w_en1992"] for value in values]
        assert row.w_en1992.values == approx(widths)
    at_base = results.w_en1992.values[results.is_base.values == 1]
    assert at_base == approx([check("section", BASE).outputs["w_en1992"]] * 4)
    assert results.h.attrs["units"] == "mm"


def test_refine_adds_points_and_a_jump_gets_one_on_either_side(run):
    """By hand: the rule changes at s = 5 · 43."""
    row = run("refine = 2\nvary = { s = [200, 240] }").sel(varied="s")
    assert {150, 200, 220, 240} <= set(row.s.values)
    (edge,) = np.flatnonzero(np.diff(flagged(row, "en1992_wide_spacing")))
    assert row.s.values[edge : edge + 2] == approx(215, abs=1e-6)


def test_impossible_points_are_flagged_and_the_rest_is_kept(run):
    results = run("vary = { c = [30, 290], h = { start = 200, stop = 400, num = 30 } }")
    assert flagged(listed(results, "c"), "invalid").values.tolist() == [False, True]
    assert np.isfinite(results.w_en1992.sel(varied="h")).all()
    assert invalid_reasons(results)


def test_it_crosses_with_a_grid_and_draws_a_diagram_for_each_input(run):
    results = run(
        'vary = { s = [100, 250], duration = ["long", "short"] }\ngrid = { k3 = [0, 3.4] }'
        + CHART
        + 'series = "k3"\nnumber = "V"',
        store=True,
    )
    assert results.w_en1992.dims == ("varied", "point", "k3")
    pages = study_pages(results)
    assert [page.number for page in pages] == ["Va", "Vb"]
    drawn = [page.draw(Look()) for page in pages]
    assert [charts.text_faults(figure) for figure, _ in drawn] == [[], []]
    assert "Jump 2" in drawn[0][1][0] and "more than 5" in drawn[0][1][0]
    assert list(pages[1].table("en")[0].cells) == ["long-term", "short-term"]


def test_no_line_crosses_a_jump_as_a_ramp(run):
    results = run("vary = { s = [200, 240] }")
    figure = charts.figure(results, "variation", y="w_en1992")
    for line in figure.axes[0].lines:
        x = np.asarray(line.get_xdata(), float)
        assert not ((x[:-1] < 214.99) & (x[1:] > 215.01)).any()


def test_counts_stay_whole(tmp_path):
    path = tmp_path / "study.toml"
    path.write_text(
        'model = "ring"\nanalysis = "one_at_a_time"\nrefine = 4\nvary = { cracks = [1, 3, 900] }\n'
        "fixed = { d = 850, h = 100, phi = 5, s = 60, fcm = 75 }"
    )
    assert studies.run(path, jobs=1).cracks.values.tolist() == [[1, 3, 900]]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "vary is missing"),
        ("vary = {}", "is empty"),
        ("vary = { k3 = [1] }\n[[case]]\nc = 290", "Every point is impossible.*c = 290"),
        ("vary = { hh = [200] }", "Did you mean 'h'"),
        ("vary = { h = 200 }", "is one value"),
        ("vary = { h = [200, 200] }", "twice"),
        ("vary = { h = [0.2, 0.3] }", "0.2 m"),
        ("vary = { N = [0, 100] }", "no base value"),
        ('vary = { fck = [20], concrete = ["C40/50"] }', "twice"),
        ("vary = { k3 = [1, 2] }\ngrid = { k3 = [0, 3] }", "Keep it in one"),
        ("refine = 1000\nvary = { h = { start = 200, stop = 400, step = 1 } }", "limit is 100,000"),
        ("vary = { h = [200] }" + CHART + 'x = "h"', "x is the varied input"),
        ("vary = { h = [200] }" + CHART + 'explain = "yield"', "Did you mean 'yields'"),
    ],
)
def test_bad_studies_are_refused(run, text, message):
    with pytest.raises(InputError, match=message):
        run(text)


def test_the_chart_needs_the_analysis():
    results = studies.sweep("section", **BASE | {"h": [250, 300]}, jobs=1)
    with pytest.raises(InputError, match="one_at_a_time"):
        charts.figure(results, "variation", y="w_en1992")
