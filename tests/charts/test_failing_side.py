"""A chart shows every failing flag, only the remarks that bear on it, and says why it is blank."""

from pathlib import Path

import numpy as np
import pytest
from matplotlib.text import Text

from ringcrack import charts, studies

SLAB = {"b": 1000, "h": 300, "phi": 16, "c": 35, "fck": 30}
TIE = {"h": 400, "phi": 16, "c": 40, "As": 1500, "As_2": 1500, "d_2": 48, "N": 700}


def text_of(figure):
    return " ".join(" ".join(text.get_text() for text in figure.findobj(Text)).split())


def hatched(figure, points):
    paths = [patch.get_path() for patch in figure.axes[0].patches if patch.get_hatch() == "///"]
    # A path may hold holes, and points lie on its edges: try a little to each side.
    steps = [(x, y) for x in (-1e-3, 1e-3) for y in (-1e-3, 1e-3)]
    return np.any([path.contains_points(points + step) for path in paths for step in steps], axis=0)


@pytest.mark.parametrize("keys", [{"limit": 0.3}, {"limit": 0.3, "hide": "yields"}, {}])
def test_on_a_map_a_failing_flag_counts_as_the_failing_side(keys):
    loads = {"M": range(0, 1601, 50), "N": range(-6000, 2001, 250)}
    piles = studies.sweep("pile", D=900, n_bars=14, phi=25, c=85, fck=30, method="rvs", **loads)
    yields = studies.flagged(piles, "yields")
    assert (yields & (piles.w_k < 0.3)).sum() > 10
    figure = charts.map(piles, "M", "N", "w_k", **keys)
    points = np.array(yields.stack(at=("M", "N")).pipe(lambda at: at[at]).indexes["at"].tolist())
    assert hatched(figure, points).all() and not hatched(figure, np.array([[200.0, -500]])).any()
    assert "Fails: A bar passes its yield strength" in text_of(figure)


@pytest.fixture(scope="module")
def slabs():
    return studies.sweep("section", **SLAB, s=[150, 250], M=range(10, 121, 10))


def test_a_map_of_other_flags_shows_the_failing_ones_too(slabs):
    assert "Fails: The steel yields" in text_of(charts.map(slabs, "M", "s", flags="uncracked"))


@pytest.mark.parametrize("marks", [[], ["uncracked"], None])
def test_no_choice_of_marks_hides_a_failing_flag(slabs, marks):
    figure = charts.lines(slabs, "M", "x", series="s", marks=marks)
    (signs,) = [line for line in figure.axes[0].lines if line.get_gid() == "failing"]
    start = signs.get_xdata()[np.isfinite(signs.get_ydata())].min()
    # By hand: 804 mm² on a lever arm of about 240 mm yield at 96 kNm.
    assert 94 < start < 101 and "The steel yields" in text_of(figure)


def test_where_every_point_fails_the_whole_panel_is_shaded(slabs):
    figure = charts.lines(slabs.sel(s=250, M=[110, 120]), "M", "x", marks=[])
    assert "Every point fails: The steel yields" in text_of(figure)
    assert [patch for patch in figure.axes[0].patches if patch.get_fill()]


def test_a_failing_bar_carries_a_sign(slabs):
    figure = charts.bars(slabs.sel(M=100), "s", "w_en1992")
    (signs,) = [line for line in figure.axes[0].lines if line.get_marker() == "X"]
    assert signs.get_ydata().tolist() == [1] and "The steel yields" in text_of(figure)


@pytest.mark.parametrize("draw", [charts.lines, charts.bars])
def test_only_the_flags_of_the_plotted_codes_are_shown(slabs, draw):
    text = text_of(draw(slabs.sel(s=250), "M", ["w_en1992", "w_din1992"]))
    assert "EN 1992-1-1:2004: the" in text and "German annex: the" in text
    assert not any(f"{code}: " in text for code in ("EN 13084-2", "1-1:2023", "Model Code 2010"))


def test_the_flags_of_a_chosen_width_are_those_of_its_code():
    slabs = studies.sweep("section", **SLAB, s=250, M=range(10, 90, 10), code=["din1992", "mc2010"])
    for code, shown, other in (
        ("din1992", "annex: the", "2010: "),
        ("mc2010", "2010: ", "annex: the"),
    ):
        text = text_of(charts.lines(slabs, "M", "w_k", select={"code": code}))
        assert shown in text and other not in text


def test_a_map_of_a_constant_is_flat():
    ties = studies.sweep("section", **TIE, fck=range(20, 51, 5), b=range(800, 1201, 100))
    figure = charts.map(ties, "fck", "b", "sigma_s")
    assert "The same everywhere: σ_s = 233.3 MPa" in text_of(figure)  # 700 kN on 3000 mm²
    assert len([patch for patch in figure.axes[0].patches if patch.get_zorder() == 0.5]) == 1


@pytest.mark.parametrize(
    ("keys", "reason"),
    [
        ({"y_range": [5, 9]}, "within the ranges"),
        ({"select": {"s": 250, "M": [110, 120]}, "hide": "yields"}, "steel yields"),
    ],
)
def test_a_chart_with_nothing_in_view_says_why(slabs, keys, reason):
    with pytest.warns(studies.InputWarning, match=f"nothing to draw.*{reason}"):
        figure = charts.lines(slabs, "M", "w_en1992", series="s", **keys)
    assert reason in text_of(figure)


@pytest.mark.slow
def test_a_run_warns_of_a_blank_diagram_and_says_why_on_its_page(command):
    Path("blank.toml").write_text("""
        model = "section"
        analysis = "audit"
        fixed = { b = 1000, c = 35, phi = 16, fck = 30, M = 100 }
        grid = { h = [250, 300], As = [300, 1500, 3000] }
        limits = { w_din1992 = 0.3 }
        by = "h"
        along = "As"
        chart = [{ x = "h", y = "adequate_up_to" }]
    """)
    outcome = command("run", "blank.toml", "--jobs", 1, "--format", "pdf")
    assert outcome.status == 0 and "Warning: Diagram 1: There is nothing to draw" in outcome.err
    from pypdf import PdfReader

    assert (
        "already fails at the start" in PdfReader("out/blank/figures/1.pdf").pages[0].extract_text()
    )
