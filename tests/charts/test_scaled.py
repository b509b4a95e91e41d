"""The keys `units` and `relative_to`, and a series of limit contours on a map."""

import numpy as np
import pytest
from matplotlib.text import Text

from ringcrack import charts, studies
from ringcrack.charts.pages import chart_pages
from ringcrack.charts.typeset.markup import plain
from ringcrack.studies.diagrams import parse_diagram

SLAB = {"h": 300, "phi": 16, "c": 35, "fck": 30}


def text_of(figure):
    return " ".join(" ".join(text.get_text() for text in figure.findobj(Text)).split())


def page(results, **keys):
    return chart_pages(parse_diagram(keys), results)[0][0]


def table(results, **keys):
    return {plain(header): cells for header, cells in page(results, **keys).table("en")}


def test_a_unit_per_metre_divides_by_each_width():
    strips = studies.sweep("section", **SLAB, b=[500, 2000], s=[100, 200], M=30)
    columns = table(strips, x="s", y="As", series="b", units={"As": "cm²/m", "s": "cm"})
    (s, spacings), *areas = list(columns.items())[:3]
    assert s.endswith("[cm]") and spacings == [10, 20]
    for header, cells in areas:  # φ16 has 2.0106 cm²
        assert "[cm²/m]" in header and cells == pytest.approx([20.106, 10.053], rel=1e-4)
    assert strips.As.attrs["units"] == "mm2" and strips.s.values.tolist() == [100, 200]


@pytest.mark.parametrize("limit", [300, "300", "0.3 mm", "w_limit"])
def test_a_limit_follows_the_unit_and_other_lengths_do_not(limit):
    slabs = studies.sweep("section", **SLAB, b=1000, s=[100, 150, 200], M=80, w_limit=0.3)
    figure = charts.lines(slabs, "s", "w_k", limit=limit, units={"w_k": "µm"})
    lines = [line.get_ydata() for line in figure.axes[0].lines]
    assert any(np.allclose(y, 300) for y in lines)
    assert any(len(y) == 3 and np.allclose(y, 1000 * slabs.w_k) for y in lines)
    assert "[mm]" in text_of(figure)


def test_an_axis_is_selected_in_its_own_unit_and_shown_per_metre():
    slabs = studies.sweep("section", **SLAB, b=500, As=[500, 750, 1000], M=30)
    keys = {"x": "As", "y": "w_k", "units": {"As": "cm2/m"}, "select": {"As": {"min": 750}}}
    assert next(iter(table(slabs, **keys).values())) == [15, 20]


def test_notes_do_not_depend_on_the_unit_that_is_shown():
    rings = studies.sweep("ring", d=8000, h=200, phi=12, s=[100, 150], fcm=38, fR=0.056)
    units = {"d": "m", "phi": "m", "h": "m", "fR": "%"}
    plain_, scaled = (text_of(charts.lines(rings, "s", "w_p", units=u)) for u in ({}, units))
    assert "8 m" in scaled and "8000 mm" in plain_
    assert plain_[-300:] == scaled[-300:]


@pytest.fixture(scope="module")
def by_code():
    codes = ["en1992", "din1992", "en1992_2023"]
    return studies.sweep("section", **SLAB, b=1000, code=codes, s=[100, 150, 200], M=80)


def test_relative_values_need_not_show_their_reference(by_code):
    keys = {"relative_to": {"code": "en1992"}, "select": {"code": "en1992_2023"}}
    ratio = by_code.w_k.sel(code="en1992_2023") / by_code.w_k.sel(code="en1992")
    shown = page(by_code, x="s", y="w_k", units={"w_k": "%"}, **keys).data.w_k
    assert shown.values.ravel() == pytest.approx(100 * ratio.values)
    figure = charts.lines(by_code, "s", "w_k", language="de", **keys)
    assert "Bezugsfalls" in text_of(figure) and charts.text_faults(figure) == []


def test_a_ratio_fails_where_its_reference_does():
    slabs = studies.sweep("section", **SLAB, b=1000, s=[100, 150], M=[20, 200])
    keys = {"x": "s", "y": "w_k", "relative_to": {"M": 200}, "select": {"M": 20}}
    assert not studies.flagged(slabs.sel(M=20), "yields").any()
    assert studies.flagged(page(slabs, **keys).data, "yields").sel(s=150).all()


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"units": {"w_k": "kN"}}, "no unit for w_k"),
        ({"units": {"w_k": "mm/m"}}, "no unit for w_k"),
        ({"units": {"wk": "mm"}}, "Did you mean 'w_k'"),
        ({"units": {"code": "mm"}}, "holds words"),
        ({"relative_to": {"code": "aci"}}, "relative_to.code = 'aci' is not on that axis"),
        ({"relative_to": {"s": [100, 150]}}, "several values"),
        ({"relative_to": {"h": 300}}, "no axis"),
    ],
)
def test_keys_that_do_not_fit_are_refused(by_code, keys, message):
    with pytest.raises(studies.InputError, match=message):
        charts.lines(by_code, "s", "w_k", series="code", **keys)


def test_each_contour_of_a_series_keeps_clear_of_its_own_failing_flags():
    loads = {"M": range(0, 1601, 50), "N": range(-6000, 2001, 250)}
    cage = {"D": 900, "n_bars": [14, 20], "phi": 25, "c": 85, "fck": 30, "method": "rvs"}
    piles = studies.sweep("pile", **cage, **loads)
    figure = charts.map(piles, "M", "N", "w_k", series="n_bars", limit=0.3)
    lines = [line.get_xydata() for line in figure.axes[0].lines if line.get_path_effects()]
    assert len(lines) == 2 and charts.text_faults(figure) == []
    assert (studies.flagged(piles, "yields") & (piles.w_k < 0.3)).any()
    for count, points in zip(cage["n_bars"], lines, strict=True):
        pile = piles.sel(n_bars=count)
        passes = (pile.w_k <= 0.3) & ~studies.flagged(pile, "yields")
        for N in (-6000, -3000, 0):
            last = pile.M[passes.sel(N=N)].max().item()
            crossing = points[np.abs(points[:, 1] - N) < 1e-2, 0]
            assert last == 1600 or last <= crossing.min() <= last + 50
    assert "yield strength" in text_of(figure)
