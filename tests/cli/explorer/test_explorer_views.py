"""A view, its address, its edits and its study file. No browser is needed."""

import math
import tomllib
from dataclasses import replace

import pytest

from ringcrack import studies
from ringcrack.cli.explorer import openings, ranges
from ringcrack.cli.explorer.address import Start, address
from ringcrack.cli.explorer.design import computed_design
from ringcrack.cli.explorer.edits import likely_find, with_input, with_series, with_unknown, with_x
from ringcrack.cli.explorer.openings import model_opening, study_openings
from ringcrack.cli.explorer.study import study_text
from ringcrack.cli.explorer.verdict import tone, verdict_html
from ringcrack.cli.explorer.view import Faults
from ringcrack.studies.files.bundled import bundled_names
from ringcrack.studies.files.study_file import parse_study
from ringcrack.studies.inputs.values import Reader, possible
from ringcrack.studies.models import get_model, model_names
from ringcrack.studies.running import check_study

SLAB = model_opening("section")


def changed(view, **inputs):
    for name, text in inputs.items():
        view = with_input(view, name, text)
    return view


def reopened(view, start=None):
    return (start or Start()).open(address(view).partition("?")[2])


def faults(view):
    with pytest.raises(Faults) as caught:
        study_text(computed_design(view).view)
    return caught.value.by_field


def value_in_the_study(view, folder):
    """Of the present design, as `run` computes it from the view's study file."""
    (folder / "view.toml").write_text(study_text(view), encoding="utf-8")
    place = {name: view.value(name) for name in (view.x, view.series) if name}
    return float(studies.run(folder / "view.toml", jobs=1)[view.y[0]].sel(place))


@pytest.mark.parametrize("name", model_names())
def test_every_model_opens_on_a_design_that_holds_inside_its_chart(name):
    view = model_opening(name)
    assert tone(computed_design(view).case.point) != "fails"
    assert float(view.start) <= view.value(view.x) <= float(view.stop)
    assert reopened(view).view == view
    wanted = openings._table().get(name, {})
    assert (view.x, view.series) == (wanted.get("x", view.x), wanted.get("series", ""))
    assert list(view.y) == wanted.get("y", list(view.y))


def test_a_model_needs_no_entry_among_the_openings(monkeypatch):
    monkeypatch.setattr(openings, "_table", dict)
    for view in map(model_opening, model_names()):
        check_study(parse_study("view", tomllib.loads(study_text(view))))
    assert (model_opening("ring").y, model_opening("ring").x) == (("sigma_max",), "d")


@pytest.mark.parametrize("name", model_names())
def test_sliders_and_curves_hold_the_design_and_only_possible_values(name):
    view = model_opening(name)
    for key in view.x_choices():
        quantity, value = view.declared.quantity(key), view.value(key)
        low, high, step = ranges.span_about(quantity, value)
        assert low <= value <= high and 1 <= (high - low) / step <= 65
        assert value in (curves := ranges.neighbours(quantity, value)) and len(curves) > 1
        assert all(possible(quantity, each) for each in (low, high, *curves))


@pytest.mark.slow
@pytest.mark.parametrize("name", bundled_names())
def test_every_chart_of_a_bundled_study_opens(name):
    charts = study_openings(name).charts.values()
    assert len({each.label for each in charts}) == len(charts) > 0
    for each in charts:
        assert reopened(each.view).view == each.view
        check_study(parse_study("view", tomllib.loads(study_text(each.view))))


def test_a_study_brings_its_question_its_limits_and_its_ranges():
    view = study_openings("slabs").charts["steel.1"].view
    assert (view.unknown, view.find, view.low, view.high) == ("As", "least", "20", "10000")
    assert (view.inputs["w_limit"], view.limits) == ("0.3", "sigma_s <= 400; s >= 50")
    assert (view.x, view.start, view.stop, view.curves) == ("M", "5", "250", "8; 10; 12; 16; 20")
    # The red line of the chart is judged by the verdict too.
    assert study_openings("appendix").charts["A1.2"].view.inputs["w_limit"] == "0.1"


def test_only_the_command_line_names_a_file(tmp_path):
    file = tmp_path / "mine.toml"
    file.write_text('model = "ring"\nfixed = { d = 900, h = "9 cm", phi = 5, s = 60, fck = 60 }')
    start = Start.of(str(file), "de")
    view = start.open("").view
    assert (view.language, view.inputs["h"], view.inputs["fcm"]) == ("de", "9 cm", "68")
    assert reopened(view, start).view == view
    for query in (address(view)[2:], f"study={file}", f"model={file}"):
        opened = Start().open(query)
        assert opened.view.model == "section" and "could not be opened" in opened.notice.en


@pytest.mark.parametrize(
    "query",
    [
        "model=ring&hh=3",
        "solve=code",
        "solve.find=most",
        f"title={'x' * 121}",
        "study=slabs&chart=7",
    ],
)
def test_an_address_that_cannot_be_opened_says_so(query):
    assert "anderer Entwurf" in Start().open(query).notice.de


def test_an_address_holds_all_as_it_was_typed():
    view = changed(SLAB, c="3,5 cm", phi="Ø12", h="no & number", w_limit="", fck="C35/45")
    view = replace(
        with_unknown(view, "M", "greatest"), title="<b>#1 +ü", language="de", among="1; 2"
    )
    assert reopened(view) == (view, None, None)


def test_a_short_address_changes_the_example():
    view = Start().open("model=ring&h=120&chart.x=h&chart.series=fcm").view
    assert (view.inputs["d"], view.start, view.stop, view.curves) == (
        "850",
        "60",
        "240",
        "65; 75; 85; 95",
    )


@pytest.mark.slow
@pytest.mark.parametrize(
    "view",
    [
        changed(SLAB, M="83.37", s="137"),
        changed(SLAB, b="0.5 m", M="80 kNm/m", phi="Ø12", fck="C35/45"),
        with_series(with_x(changed(SLAB, M="80 kNm/m"), "b"), "code"),
        with_unknown(SLAB, "As"),
        replace(with_unknown(SLAB, "phi"), among="10; 12; 16; 20", limits="sigma_s <= 240"),
        # The limit must not take the place of the default that has curves.
        replace(
            with_series(with_unknown(model_opening("ring_minimum"), "fcm", "greatest"), "w_limit"),
            limits="w_p <= 0.2; sigma_cr <= 450",
        ),
    ],
)
def test_the_design_is_a_computed_point_of_the_study(view, tmp_path):
    expected = computed_design(view).case.point.outputs[view.y[0]]
    assert value_in_the_study(view, tmp_path) == pytest.approx(expected, rel=1e-9)


def test_each_bad_field_gets_its_own_message_in_both_languages():
    found = faults(changed(SLAB, h="abc", c="-3", b="", s=""))
    assert set(found) == {"h", "c", "b", "As"}
    assert "keine Zahl" in found["h"].de and found["As"].en == "Give a value for As or s or n_bars."
    assert set(faults(changed(SLAB, c="400"))) == {""}


@pytest.mark.parametrize(
    ("change", "field"),
    [
        ({"start": "200"}, "chart.to"),
        ({"start": ""}, "chart.from"),
        ({"stop": "1e300"}, "chart.to"),
        ({"curves": "; ".join(map(str, range(100, 113)))}, "chart.values"),
        ({"unknown": "h", "low": "100"}, "solve.to"),
        ({"unknown": "h", "among": "200; x"}, "solve.among"),
        ({"unknown": "h", "limits": "w_k"}, "solve.limits"),
    ],
)
def test_bad_settings_name_their_field(change, field):
    assert set(faults(replace(SLAB, **change))) == {field}


def test_the_grid_stays_small_whatever_the_range():
    for stop in ("40.01", "141.3", "1e8"):
        [part] = parse_study("", tomllib.loads(study_text(replace(SLAB, stop=stop)))).parts.values()
        assert 100 <= part.layout().sizes["M"] <= 503


@pytest.mark.filterwarnings("ignore::ringcrack.studies.errors.InputWarning")
def test_warnings_stand_at_their_fields():
    design = computed_design(replace(changed(SLAB, c="4", M="1.200"), stop="1.400"))
    assert set(design.doubts) == {"c", "M", "chart.to"}
    assert "centimetres" in design.doubts["c"].en


def test_only_a_design_with_every_check_made_looks_like_a_pass():
    def tone_of(view):
        return tone(computed_design(view).case.point)

    ring = model_opening("ring")
    assert tone_of(ring) == "clear"
    assert tone_of(changed(ring, w_limit="")) == "open"
    assert tone_of(changed(ring, s="90")) == "fails"
    assert "nothing is checked" in verdict_html(computed_design(model_opening("bond_law")))


@pytest.mark.slow
def test_a_solve_without_an_answer_says_so_in_its_verdict():
    design = computed_design(with_unknown(changed(SLAB, M="6000"), "As"))
    closing = verdict_html(design).partition("</div>")[0]
    assert "closing fails" in closing and "No value in the range" in closing
    assert "Least value" not in closing


def test_a_value_replaces_its_rival_but_a_slip_costs_nothing():
    ring = model_opening("ring")
    assert changed(ring, rho="x").inputs["s"] == "60"
    by_ratio = changed(ring, rho="0.4")
    assert "s" not in by_ratio.inputs and (by_ratio.x, by_ratio.stop) == ("rho", "0.8")
    assert changed(changed(SLAB, M=""), M="80") == SLAB
    assert set(faults(changed(with_x(SLAB, "w_limit"), w_limit=""))) == {"w_limit"}


def test_the_axis_stays_until_the_design_leaves_it():
    assert (changed(SLAB, M="139").stop, changed(SLAB, M="300").stop) == ("140", "600")


@pytest.mark.slow
def test_after_a_solve_its_answer_is_checked():
    assert (likely_find(SLAB, "As"), likely_find(SLAB, "M")) == ("least", "greatest")
    solving = with_unknown(SLAB, "As")
    checked = with_unknown(solving, "", answer=computed_design(solving).answer)
    assert "s" not in checked.inputs
    assert 0.299 < computed_design(checked).case.point.outputs["w_k"] <= 0.3
    assert with_unknown(solving, "", answer=math.nan).inputs == SLAB.inputs


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("language", ["en", "de"])
def test_what_the_page_writes_into_a_field_reads_back(language):
    reader = Reader.of(get_model("pile"), "M")
    for value in (1.125, 0.125, 1125.0, 12.5, -1.2, 1e-05, 0.1 + 0.2):
        text = ranges.in_language(ranges.typed(value), language)
        assert reader.read(text) == pytest.approx(value, rel=1e-12)
    for doubtful in ("1.200", "1,200", "1.234,5"):
        assert ranges.in_language(doubtful, language) == doubtful
