"""Readings and companions. Expected places are worked out by hand from the fixture `plane`."""

import numpy as np
import pytest
from matplotlib.colors import to_rgb
from matplotlib.text import Text

from ringcrack import charts, studies
from ringcrack.charts.pages import numbered
from ringcrack.charts.style import Look
from ringcrack.studies.diagrams import parse_diagram


def rulers(axes):
    return [line.get_xydata().tolist() for line in axes.lines if line.get_gid() == "reading"]


def text_of(figure):
    return " ".join(" ".join(text.get_text() for text in figure.findobj(Text)).split())


@pytest.mark.parametrize(
    ("reading", "point", "text"),
    [
        ({"x": "6 cm"}, (60, 420), "σ_cr = 420 MPa"),
        ({"x": 65}, (65, 455), "σ_cr ≈ 455 MPa"),
        ({"y": 490}, (70, 490), "s = 70 mm"),
        ({"y": 500}, (500 / 7, 500), "s ≈ 71.4 mm"),
        ({"x": 50, "y": 600, "label": "mine"}, (50, 600), "mine"),
    ],
)
def test_a_reading_joins_both_axes_to_its_point(plane, reading, point, text):
    figure = charts.lines(plane, "s", "sigma_cr", series="h", reading=reading | {"at": {"h": 70}})
    (x, y), low = point, figure.axes[0].get_ylim()[0]
    np.testing.assert_allclose(rulers(figure.axes[0]), [[(x, low), point], [(40, y), point]])
    assert text in text_of(figure) and charts.text_faults(figure) == []


def test_nothing_is_read_across_a_jump_or_beyond_the_curve(plane):
    for keys in ({"breaks": "yields", "reading": {"x": 75}}, {"reading": {"x": 120}}):
        figure = charts.lines(plane.sel(h=70), "s", "sigma_cr", **keys)
        assert not rulers(figure.axes[0]) and "no value there" in text_of(figure)


@pytest.mark.parametrize(
    "keys", [{"y": "w_p", "series": "h"}, {"kind": "map", "y": "h", "z": "w_p"}]
)
def test_a_reading_outside_the_frame_is_stated_and_leaves_the_scale(plane, keys):
    (page,) = numbered([(parse_diagram({"x": "s"} | keys), plane, None)])
    figure = page.with_reading({"x": 130, "y": 80}).draw(Look())[0]
    assert figure.axes[0].get_xlim() == (40, 100) and not rulers(figure.axes[0])
    assert "Reading: s = 130 mm" in text_of(figure) and charts.text_faults(figure) == []


def test_a_reading_on_a_map(plane):
    figure = charts.map(plane, "s", "h", "sigma_cr", reading={"x": 60, "y": "8 cm"})
    assert rulers(figure.axes[0]) == [[[60, 70], [60, 80]], [[40, 80], [60, 80]]]


def test_a_reading_stands_only_on_its_page_panel_and_variable(plane):
    keys = {"x": "s", "y": ["sigma_cr", "w_p"], "sisters": "y"}
    keys["reading"] = {"x": 60, "at": {"h": "10 cm"}}
    for role, expected in (("pages", [0, 0, 2, 0]), ("panels", [0, 2, 0, 0])):
        pages = numbered([(parse_diagram(keys | {role: "h"}), plane, None)])
        assert [len(rulers(at)) for page in pages for at in page.draw(Look())[0].axes] == expected


@pytest.mark.parametrize("style", ["colour", "grey"])
def test_a_companion_is_thinner_and_lighter_and_named_once(plane, style):
    keys = {"companions": {"h": 70}, "companion_label": "ours", "style": style}
    figure = charts.lines(plane, "s", "sigma_cr", **keys)
    main, thin = (line for line in figure.axes[0].lines if line.get_zorder() == 3)
    assert (main.get_ydata()[0], thin.get_ydata()[0]) == (400, 280)
    assert thin.get_linewidth() < main.get_linewidth() / 2
    assert sum(to_rgb(thin.get_color())) > sum(to_rgb(main.get_color()))
    assert text_of(figure).count("h = 70 mm: ours") == 1 and "yields" in text_of(figure)


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"series": "h", "reading": {"x": 60}}, "which curve"),
        ({"series": "h", "reading": {"label": "a"}}, "needs x or y"),
        ({"series": "h", "reading": {"x": 60, "at": {"h": 80}}}, "Choose from: 70, 100"),
        ({"series": "h", "reading": {"x": 60, "at": {"s": 60}}}, "no single curve"),
        ({"series": "h", "reading": {"x": "6 MPa", "y": 1}}, "no unit for s"),
        ({"companions": {"h": [70, 100]}}, "leave just one"),
        ({"companions": {"h": 70}, "series": "h"}, "twice"),
        ({"companions": {"fR": 0.035}, "series": "h"}, "no axis"),
    ],
)
def test_a_faulty_reading_or_companion_is_refused(plane, keys, message):
    with pytest.raises(studies.InputError, match=message):
        charts.lines(plane, "s", "sigma_cr", **keys)


def test_two_page_wide_diagrams_fit_on_a4(plane):
    figure = charts.lines(plane, "s", "sigma_cr", series="h", limit=500, caption="word " * 60)
    np.testing.assert_allclose(figure.get_size_inches() * 25.4, (170, 120), atol=0.4)
