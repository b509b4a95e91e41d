"""What the kinds of chart draw. Expected places come from small data worked out by hand."""

import json

import matplotlib as mpl
import numpy as np
import pytest
import xarray as xr
from matplotlib.figure import Figure
from matplotlib.patches import PathPatch
from matplotlib.text import Text
from xarray.backends import BackendArray
from xarray.core import indexing

from ringcrack import charts, studies
from ringcrack.charts.frame.scales import shared
from ringcrack.charts.pages import numbered
from ringcrack.charts.style import Look
from ringcrack.charts.typeset.markup import plain, symbol
from ringcrack.studies.diagrams import parse_diagram
from ringcrack.studies.models import get_model
from ringcrack.studies.results.attributes import annotate

RING = get_model("ring")


def text_of(figure):
    figure.draw_without_rendering()
    return " | ".join(text.get_text().replace("\n", " ") for text in figure.findobj(Text))


def curves(axes):
    return [line for line in axes.lines if line.get_zorder() == 3 and line.get_linewidth() > 1]


def test_a_curve_for_each_value_of_the_series_in_its_own_dash(plane):
    figure = charts.lines(plane, "s", "sigma_cr", series="h")
    thin, thick = curves(figure.axes[0])
    assert thin.get_ydata().tolist() == [280, 350, 420, 490, 560, 630, 700]
    assert thick.get_ydata()[-1] == 1000
    assert thin.get_linestyle() != thick.get_linestyle()
    assert figure.axes[0].get_xlabel() == "Bar spacing s [mm]"
    assert "h = 70 mm" in text_of(figure)


def test_an_unsorted_axis_is_drawn_in_order(plane):
    figure = charts.lines(plane.isel(s=[2, 0, 1], h=0), "s", "sigma_cr")
    assert curves(figure.axes[0])[0].get_xydata().tolist() == [[40, 280], [50, 350], [60, 420]]


def test_german_has_decimal_commas_in_ticks_limit_and_caption(plane):
    text = text_of(charts.lines(plane, "s", "w_p", series="h", limit="w_limit", language="de"))
    for expected in ("| 0,06 |", "Zulässige Rissbreite: 0,08 mm", "f_R = 0,035", "10⁻⁵ 1/K"):
        assert expected in text
    assert "0." not in text


@pytest.mark.parametrize("fails", ["above", "below"])
def test_the_failing_side_of_a_limit_is_shaded(plane, fails):
    axes = charts.lines(plane, "s", "sigma_cr", series="h", limit="0.5 GPa", fails=fails).axes[0]
    shade = axes.collections[0].get_paths()[0].get_extents()
    low, high = axes.get_ylim()
    assert (shade.y0, shade.y1) == ((500, high) if fails == "above" else (low, 500))
    assert [text.get_text() for text in axes.texts] == ["Limit: 500 MPa", "h = 70 mm", "h = 100 mm"]


def test_a_flag_is_marked_from_halfway_to_its_first_point_and_explained(plane):
    figure = charts.lines(plane, "s", "sigma_cr", marks="yields", select={"h": "7 cm"})
    (band,) = [line for line in figure.axes[0].lines if line.get_gid() == "failing"]
    marked = band.get_xdata()[np.isfinite(band.get_ydata())]
    assert (marked.min(), marked.max()) == (75, 100)
    assert "yields" in text_of(figure)


def test_a_flag_that_holds_everywhere_is_stated_once(plane):
    plane["flags"] = plane.flags.copy(data=plane.flags.values | RING.mask("extrapolated"))
    figure = charts.lines(plane, "s", "w_p", series="h", marks=["yields", "extrapolated"])
    assert "On all curves: " in text_of(figure)
    assert {line.get_marker() for line in figure.axes[0].lines} == {"None"}


def test_invalid_points_are_gaps():
    results = studies.sweep("ring", d=800, h=70, phi=5, fcm=85, s=[3, 4, 40, 50])
    figure = charts.lines(results, "s", "sigma_cr")
    assert np.isnan(curves(figure.axes[0])[0].get_ydata()).tolist() == [True, True, False, False]
    assert "Gaps: These inputs are impossible." in text_of(figure)


def test_a_jump_is_no_ramp(plane):
    axes = charts.lines(plane.sel(h=70), "s", "sigma_cr", breaks="yields").axes[0]
    np.testing.assert_equal(curves(axes)[0].get_ydata()[3:6], [490, np.nan, 560])
    (upright,) = [line for line in axes.lines if line.get_linewidth() == 0.5]
    assert upright.get_xydata()[1:3].tolist() == [[75, 490], [75, 560]]


def test_counts_are_stairs_on_whole_ticks(plane):
    plane["n_max"] = ("s", [3.0, 3, 2, 2, 2, 1, 1])
    axes = charts.lines(annotate(plane, RING), "s", "n_max").axes[0]
    assert curves(axes)[0].get_drawstyle() == "steps-mid"
    assert all(tick.is_integer() for tick in axes.get_yticks())


def test_every_tread_of_a_flagged_staircase_is_marked(plane):
    axes = charts.lines(plane.sel(h=70), "s", "sigma_cr", steps=True, marks="yields").axes[0]
    (band,) = [line for line in axes.lines if line.get_gid() == "failing"]
    marked = band.get_xydata()[np.isfinite(band.get_ydata())].tolist()
    assert marked[:4] == [[75, 560], [80, 560], [85, 560], [85, 630]]


def test_padded_cases_over_a_variable_with_an_observation():
    nan = np.nan
    variables = {
        "dT_p": (("case", "step"), [[0, 20, 20, 30], [0, 25, nan, nan]]),
        "M_p": (("case", "step"), [[0, 6, 4, 6], [0, 9, nan, nan]]),
    }
    paired = {"case_de": ("case", ["dünn", "dick"]), "h": ("case", [70.0, 90.0])}
    results = annotate(xr.Dataset(variables, {"case": ["thin", "thick"], **paired}), RING)
    marker = {"x": 40, "y": 5, "label": {"en": "seen", "de": "gesehen"}}
    figure = charts.lines(results, "dT_p", "M_p", series="case", markers=marker, language="de")
    assert curves(figure.axes[0])[0].get_xydata().tolist() == [[0, 0], [20, 6], [20, 4], [30, 6]]
    assert figure.axes[0].get_xlim()[1] >= 40
    assert "dick: h = 90 mm." in text_of(figure)
    assert "gesehen" in text_of(figure)


def test_a_reference_that_differs_between_curves_says_whose_it_is(plane):
    plane["fyk"] = ("h", [450.0, 550.0])
    keys = {"series": "h", "references": {"y": "fyk", "label": "code"}}
    text = text_of(charts.lines(annotate(plane, RING), "s", "sigma_cr", **keys))
    assert "code: 450 MPa (h = 70 mm)" in text
    assert "code: 550 MPa (h = 100 mm)" in text


def test_an_upright_reference_that_varies_along_x_is_not_averaged(plane):
    plane["s_req"] = plane.s / 2 + 30
    figure = charts.lines(annotate(plane, RING).sel(h=70), "s", "w_p", references={"x": "s_req"})
    assert "spacing: not drawn" in text_of(figure)
    assert not figure.axes[0].texts


def test_variables_of_different_units_get_a_panel_each(plane):
    figure = charts.lines(plane, "s", ["sigma_cr", "w_p"], panels="h", limit={"w_p": 0.08})
    assert [axes.get_ylabel()[-5:] for axes in figure.axes] == ["[MPa]", "", " [mm]", ""]
    assert [len(axes.collections) for axes in figure.axes] == [0, 0, 1, 1]
    assert charts.text_faults(figure) == []


def test_a_note_appears_only_where_it_applies():
    results = studies.sweep("ring", d=800, h=70, phi=5, fcm=85, s=[40, 50], fR=[0, 0.039])
    plain_bars, ribbed = (charts.lines(results, "s", "w_p", select={"fR": at}) for at in (0, 0.039))
    assert "plain bars" in text_of(plain_bars)
    assert "plain bars" not in text_of(ribbed)


def test_a_map_draws_its_limit_and_hatches_the_failing_side(plane):
    figure = charts.map(plane, "s", "h", "sigma_cr", limit=490)
    (limit,) = [line for line in figure.axes[0].lines if line.get_linewidth() > 1.5]
    ends = sorted(map(tuple, limit.get_xydata()[[0, -1]]))
    np.testing.assert_allclose(ends, [(49, 100), (70, 70)])
    (hatched,) = [patch for patch in figure.axes[0].patches if patch.get_hatch()]
    assert hatched.get_path().contains_point((90, 90))
    assert not hatched.get_path().contains_point((45, 75))
    assert charts.text_faults(figure) == []


def test_few_cells_are_named_and_not_put_on_a_scale(plane):
    axes = charts.map(plane.isel(h=[1, 0]), "s", "h", "sigma_cr", cells=True).axes[0]
    places = {text.get_text(): text.get_position() for text in axes.texts}
    assert places["280"] == (places["40 mm"][0], 0)
    assert places["1000"] == (6, 1)


def test_a_map_of_flags_has_a_region_for_each_finding(plane):
    figure = charts.map(plane, "s", "h", flags="yields", labels={"none": "elastic"})
    regions = [at for at in figure.axes[0].findobj(PathPatch) if at.get_zorder() < 1]
    assert regions[0].get_zorder() > regions[1].get_zorder()  # the second reaches under the first
    assert [at.get_path().contains_point((68, 71)) for at in regions] == [True, True]
    assert [at.get_path().contains_point((80, 71)) for at in regions] == [False, True]
    assert "elastic |" in text_of(figure)


def test_ranked_bars_keep_their_names_and_errors(plane):
    plane["sigma_p"] = plane.sigma_cr / 10
    keys = {"select": {"h": 100}, "top": 2, "error": "sigma_p"}
    axes = charts.bars(annotate(plane, RING), "s", "sigma_cr", **keys).axes[0]
    assert [bar.get_width() for bar in axes.containers[0]] == [1000, 900]
    assert [text.get_text() for text in axes.texts[:2]] == ["100 mm", "90 mm"]
    assert list(axes.lines[0].get_xdata()) == [900, 1100]


@pytest.mark.parametrize(
    "keys",
    [
        {"kind": "lines", "x": "s", "y": "sigma_cr", "series": "h", "limit": "w", "y_log": True},
        {"kind": "map", "x": "s", "y": "h", "z": "sigma_cr", "limit": 500},
        {"kind": "bars", "x": "s", "y": "sigma_cr", "series": "h", "horizontal": False},
    ],
)
def test_results_without_any_value_still_make_a_diagram(plane, keys):
    plane["w"] = plane["sigma_cr"] = plane.sigma_cr.copy(data=np.full((2, 7), np.nan))
    with pytest.warns(studies.InputWarning, match="nothing to draw"):
        figure = charts.figure(plane, **keys)
    assert charts.text_faults(figure) == [] and "nothing to draw" in text_of(figure)


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({}, "what to do with the axis 'h'"),
        ({"series": "h", "pages": "h"}, "axis 'h' twice"),
        ({"series": "fR"}, "no axis of the results"),
        ({"series": "h", "y": "sigma_c"}, "Did you mean 'sigma_cr'"),
        ({"series": "h", "x": "fR"}, "does not vary"),
        ({"select": {"h": 80}}, "Choose from: 70, 100"),
        ({"select": {"h": {"low": 80}}}, "no range"),
        ({"series": "h", "limit": "5 mm"}, "no unit for sigma_cr"),
        ({"series": "h", "limit": "w_limit"}, "cannot share a scale"),
        ({"series": "h", "limit": True}, "no amount"),
        ({"series": "h", "y": ["sigma_cr", "w_p"], "limit": 500}, "different units"),
        ({"series": "h", "marks": "yeilds"}, "Did you mean 'yields'"),
        ({"series": "h", "y_range": [5, 1]}, "does not rise"),
        ({"series": "h", "y_range": [0, 1], "y_log": True}, "Start above 0"),
        ({"series": "h", "references": [{"label": "a"}]}, "needs a place"),
        ({"serie": "h"}, "Did you mean 'series'"),
        ({"pages": "h"}, "make 2 diagrams"),
        ({"series": "h", "size": "poster"}, "page, column"),
    ],
)
def test_a_faulty_chart_is_refused_with_the_mend(plane, keys, message):
    with pytest.raises(studies.InputError, match=message):
        charts.lines(plane, **{"x": "s", "y": "sigma_cr"} | keys)


def test_numbers_of_pages_sisters_and_unnumbered_tables(plane):
    tables = [
        {"number": "A1", "y": ["sigma_cr", "w_p"], "pages": "h", "sisters": "y"},
        {"number": "A1", "y": "w_p", "pages": "h"},
        {"y": "w_p", "series": "h"},
        {"y": "w_p", "pages": "h"},
        {"number": "2", "y": "w_p", "sisters": "h"},
    ]
    specs = [parse_diagram({"x": "s"} | table) for table in tables]
    pages = numbered((spec, plane, None) for spec in specs)
    expected = "A1-1a A1-1b A1-1c A1-2a A1-2b A1-2c 1 3-1 3-2 2a 2b"
    assert " ".join(page.number for page in pages) == expected
    assert sum(spec.count(plane) for spec in specs) == len(pages)


def test_sisters_share_a_scale_unless_one_would_be_flat(plane):
    pages = numbered([(parse_diagram({"x": "s", "y": "sigma_cr", "pages": "h"}), plane, None)])
    assert len({page.draw(Look())[0].axes[0].get_ylim() for page in pages}) == 1
    assert shared([(0, 10), (2, 12), (0, 1), None]) == [(0, 12), (0, 12), (0, 1), None]


def test_the_table_has_a_column_for_each_curve(plane):
    spec = parse_diagram({"x": "s", "y": "sigma_cr", "series": "h"})
    table = {plain(head): cells for head, cells in numbered([(spec, plane, None)])[0].table("en")}
    assert table["Bar spacing s [mm]"][:2] == [40, 50]
    assert table["Steel stress at cracking σ_cr [MPa], h = 100 mm"][:2] == [400, 500]
    assert table["Flags, h = 100 mm"][:3] == ["", "", "yields"]


class Counted(BackendArray):
    """Ones that are never stored, as if on disk. Counts how many are read."""

    def __init__(self, shape, dtype):
        self.shape, self.dtype, self.read = shape, np.dtype(dtype), 0

    def __getitem__(self, key):
        support = indexing.IndexingSupport.BASIC
        return indexing.explicit_indexing_adapter(key, self.shape, support, self._take)

    def _take(self, key):
        values = np.broadcast_to(self.dtype.type(1), self.shape)[key]
        self.read += values.size
        return values


def test_only_the_slice_on_show_is_read():
    sizes = {"d": 1000, "h": 1000, "s": 100}
    stores = {name: Counted(tuple(sizes.values()), "u4") for name in ("w_p", "w_cr", "flags")}
    results = xr.Dataset(
        {name: (tuple(sizes), indexing.LazilyIndexedArray(at)) for name, at in stores.items()},
        {dim: np.arange(size) for dim, size in sizes.items()},
    )
    charts.lines(results, "s", "w_p", series="h", select={"d": 5, "h": [1, 2]})
    assert {name: at.read for name, at in stores.items()} == {"w_p": 200, "w_cr": 0, "flags": 200}


def test_the_users_matplotlib_settings_neither_count_nor_change(plane, tmp_path):
    charts.lines(plane, "s", "w_p", series="h").savefig(tmp_path / "a.svg")
    with mpl.rc_context({"axes.facecolor": "red", "text.usetex": True, "savefig.bbox": "tight"}):
        before = dict(mpl.rcParams.copy().items())
        charts.lines(plane, "s", "w_p", series="h").savefig(tmp_path / "b.svg")
        assert dict(mpl.rcParams.copy().items()) == before
    assert (tmp_path / "a.svg").read_bytes() == (tmp_path / "b.svg").read_bytes()


@pytest.mark.parametrize("size", ["page", "column"])
def test_long_and_odd_texts_are_wrapped_and_stay_literal(plane, size):
    odd = r"$\frac{$ \ufdd0 " + "\ufdd0x_y\ufdd1 " + "W" * 150 + " word" * 40
    plane.attrs["notes"] = json.dumps([{"en": odd, "de": odd, "input": None}])
    keys = dict.fromkeys(("title", "caption", "limit_label", "x_label"), odd)
    figure = charts.lines(plane, "s", "w_p", series="h", limit=0.08, size=size, **keys)
    assert charts.text_faults(figure) == []
    assert r"$\frac{$ \ufdd0 x_y" in text_of(figure)


def test_symbols_become_letters_and_subscripts():
    assert plain(symbol(r"\Delta T_{max} \mathrm{d}\bar{x}^2")) == "ΔT_maxdx̄^2"


def test_the_check_finds_overlapping_and_clipped_text():
    figure = Figure()
    for x, y, text in ((0.5, 0.5, "one"), (0.51, 0.5, "two"), (0.99, 0.2, "cut"), (0.1, 0.1, "ok")):
        figure.text(x, y, text)
    assert charts.text_faults(figure) == ["'cut' is clipped", "'one' overlaps 'two'"]
    crowded = Figure(figsize=(2, 4))
    crowded.add_subplot().set_xticks(range(1000, 1010))
    assert any("overlaps" in fault for fault in charts.text_faults(crowded))
