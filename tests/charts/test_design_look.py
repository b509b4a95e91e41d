"""Names on the curves, the designer's range, smooth boundaries and lean captions."""

from dataclasses import replace

import numpy as np
import pytest
from matplotlib.colors import to_rgb
from matplotlib.path import Path

from ringcrack import charts, studies
from ringcrack.charts.kinds._outlines import Outlines
from ringcrack.charts.pages import numbered
from ringcrack.charts.style import Look
from ringcrack.charts.typeset.markup import plain
from ringcrack.studies.diagrams import parse_diagram
from ringcrack.studies.models import get_model

MAST = {"d": 800, "h": 70, "phi": 5, "fcm": 45}


def caption_of(results, language="en", **keys):
    (page,) = numbered([(parse_diagram(keys), results, None)])
    return plain(" ".join(page.draw(Look(language))[1]))


def legend_of(figure):
    return [artist.get_text() for artist in figure.artists if hasattr(artist, "get_text")]


def test_a_name_stands_at_its_own_curve_and_not_in_the_legend(plane):
    figure = charts.lines(plane, "s", "sigma_cr", series="h")
    for text, h in zip(figure.axes[0].texts, (70, 100), strict=True):
        s, stress = text.get_position()
        assert text.get_text() == f"h = {h} mm" and stress == pytest.approx(s * h / 10, rel=1e-4)
        assert text.get_text() not in legend_of(figure)


def test_curves_that_coincide_share_a_name_and_those_too_close_go_to_the_legend(plane):
    assert [t.get_text() for t in charts.lines(plane, "s", "w_p", series="h").axes[0].texts] == [
        "h = 70 mm; h = 100 mm"
    ]
    plane["w_p"] = plane.w_p.copy(data=plane.w_p.values + np.array([[0], [1e-5]]))
    figure = charts.lines(plane, "s", "w_p", series="h")
    assert not figure.axes[0].texts and {"h = 70 mm", "h = 100 mm"} <= {*legend_of(figure)}


@pytest.mark.parametrize(("limit", "fails"), [(200, "above"), (300, "above"), (990, "below")])
def test_the_passing_side_takes_a_third_of_the_axis(plane, limit, fails):
    axes = charts.lines(plane, "s", "sigma_cr", series="h", limit=limit, fails=fails).axes[0]
    low, high = axes.get_ylim()
    assert (limit - low if fails == "above" else high - limit) >= (high - low) / 3
    assert high > 400  # both curves are still in view


def test_a_curve_beyond_the_frame_is_stated(plane):
    keys = {"x": "s", "y": "sigma_cr", "series": "h", "y_range": [0, 350]}
    assert "Above the diagram: h = 100 mm." in caption_of(plane, **keys)


def test_marks_have_neither_a_tint_nor_points(plane):
    bits = plane.flags.values // get_model("ring").mask("yields")
    plane["flags"] = plane.flags.copy(data=bits * np.uint32(2 + 8 + 16))
    axes = charts.lines(plane, "s", "w_p", series="h").axes[0]
    marks = [line for line in axes.lines if line.get_gid() == "mark" and line.get_zorder() < 3]
    assert len(marks) == 6
    assert all(len(set(to_rgb(at.get_color()))) == 1 and at.get_marker() == "None" for at in marks)


def test_that_every_point_fails_is_written_in_the_panel(plane):
    axes = charts.lines(plane.sel(s=[90, 100]), "s", "w_p", series="h", style="grey").axes[0]
    assert "Every point fails" in [text.get_text() for text in axes.texts]


def test_no_sliver_of_a_third_region_lies_between_two(plane):
    """Three rectangles meet at a corner."""
    plane = plane.reindex(s=np.arange(40.0, 80), h=np.arange(70.0, 110), method="nearest")
    ring, left, low = get_model("ring"), plane.s < 60, plane.h < 90
    bits = (left & ~low) * ring.mask("capped") + (left & low) * ring.mask("stabilised")
    plane["flags"] = plane.flags.copy(data=bits.transpose("h", "s").values.astype(np.uint32))
    patches = charts.map(plane, "s", "h", flags=["capped", "stabilised"]).axes[0].patches
    regions = sorted((at for at in patches if at.zorder < 1), key=lambda at: -at.zorder)
    seen = {
        next(at for at in regions if at.get_path().contains_point((s, h)))
        for s in np.linspace(58, 61, 61)
        for h in (80, 85, 88.5)
    }
    assert len(regions) == 3 and seen == {regions[0], regions[2]}


def within(outlines, level, points):
    loops = [Path(*each).to_polygons() for each in zip(*outlines.filled(level, 2), strict=True)]
    return sum(Path(loop).contains_points(points) for own in loops for loop in own) % 2 == 1


@pytest.mark.parametrize("level", [0.02, 0.5, 0.98])
def test_smoothing_leaves_every_point_on_its_side(level):
    x, y = np.geomspace(1, 50, 30), np.arange(20.0)
    points = np.stack(np.meshgrid(x[1:-1], y[1:-1]), axis=-1).reshape(-1, 2)
    for share in (0.05, 0.5, 0.9):
        failing = np.random.default_rng(1).random((20, 30)) < share
        found = within(Outlines(x, y, failing, failing), level, points)
        assert found.tolist() == failing[1:-1, 1:-1].ravel().tolist()


@pytest.mark.parametrize("slope", [0.13, 0.37, 0.8])
def test_the_stairs_of_a_straight_boundary_become_straight(slope):
    """Stairs stray half a step from the line y = slope·x + 3.3."""
    x = y = np.arange(60.0)
    above = y[:, None] > slope * x + 3.3
    (line,) = Outlines(x, y, above, above).lines(0.5)
    inner = line[(line[:, 0] > 10) & (line[:, 0] < 50)]
    assert np.abs(inner[:, 1] - slope * inner[:, 0] - 3.3).max() < 0.2


def test_at_most_one_hatch_lies_over_another(plane):
    plane["flags"] = plane.flags.copy(data=plane.flags.values | np.uint32(2 + 8 + 16))
    keys = {"limit": 400, "flags": ["extrapolated", "capped", "stabilised", "yields"]}
    patches = charts.map(plane, "s", "h", "sigma_cr", **keys).axes[0].patches
    assert (
        len({at.get_hatch() for at in patches if at.get_path().contains_point((90, 90))} - {None})
        == 2
    )


def test_a_caption_states_what_values_limits_and_raised_flags_depend_on():
    """By hand: the stress at cracking is a matter of the section and its tensile strength."""
    results = studies.sweep("ring", **MAST, s=[40, 50], w_limit=0.3)
    stress = caption_of(results, x="s", y="sigma_cr")
    assert all(f"{symbol} = " in stress for symbol in (" h", "Ø", "f_cm", " c", "c_β", "E_s"))
    assert not any(f"{symbol} = " in stress for symbol in (" d", "f_R", "ΔT_p", "f_yk", "w_lim"))
    assert "f_yk = " in caption_of(results, x="s", y="sigma_cr", limit="fyk")
    assert "f_yk = " in caption_of(studies.sweep("ring", **MAST, s=[40, 200]), x="s", y="M_cr")


def test_a_caption_follows_formulas_and_leaves_out_idle_ones():
    formulas = {"h": "70 + z * taper", "d": "800 - z * cone"}
    given = {"phi": 5, "fcm": 45, "s": 40, "z": [0, 9], "taper": 2, "cone": 3}
    stress = caption_of(studies.sweep("ring", formulas=formulas, **given), x="z", y="sigma_cr")
    assert "h = 70 + z · taper" in stress and "taper = 2" in stress.replace(": 2", " = 2")
    assert "cone" not in stress


@pytest.mark.slow
def test_a_solve_depends_on_what_it_keeps_within_limits():
    given = {"b": 1000, "h": 300, "phi": 16, "c": 35, "fck": 30, "M": [60, 80], "find": "least"}
    for limited, stated in (("w_en1992_2023", True), ("w_en1992", False)):
        results = studies.solve("section", "As", **given, limits={limited: 0.3})
        assert ("k_w = " in caption_of(results, x="M", y="As")) is stated


def test_of_a_model_that_the_results_do_not_hold_every_input_is_stated():
    results = studies.sweep(
        replace(get_model("ring"), name="mine", family="ring"), **MAST, s=[40, 50]
    )
    assert "ΔT_p = " in caption_of(results, x="s", y="sigma_cr")


def test_the_source_is_german_too(plane):
    plane.attrs |= {"model": "ring", "source": "EN 1992 with DIN 4228 (draft)"}
    assert "EN 1992 mit DIN 4228 (Entwurf)." in caption_of(plane, "de", x="s", y="w_p", series="h")
