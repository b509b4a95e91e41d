"""Charts in the user's own axes, and figures that behave as matplotlib's do."""

import io

import matplotlib as mpl
import numpy as np
import pytest
from matplotlib.figure import Figure

from ringcrack import charts, studies
from ringcrack.studies.models import get_model

RING = get_model("ring")
LINES = {"kind": "lines", "x": "s", "y": "sigma_cr", "series": "h", "limit": 500}
MAP = {"kind": "map", "x": "s", "y": "h", "z": "sigma_cr", "limit": 500}
BARS = {"kind": "bars", "x": "s", "y": "sigma_cr", "series": "h", "limit": 500}


def ticks(axis):
    axis.figure.draw_without_rendering()
    return [(tick.get_loc(), tick.label1.get_text()) for tick in axis.get_major_ticks()]


@pytest.mark.slow
@pytest.mark.parametrize("keys", [LINES, MAP, BARS], ids=lambda keys: keys["kind"])
def test_a_chart_draws_into_its_axes_alone(plane, keys):
    figure = Figure(figsize=(10, 4), layout="constrained")
    left, right = figure.subplots(1, 2)
    settings, beside = dict(mpl.rcParams.copy()), len(left.get_children())
    assert charts.figure(plane, ax=right, language="de", **keys) is figure
    assert dict(mpl.rcParams.copy()) == settings and figure.get_size_inches().tolist() == [10, 4]
    assert figure.get_children()[1:] == [left, right] and len(left.get_children()) == beside
    assert "Stababstand" in right.get_xlabel() + right.get_ylabel()
    assert charts.text_faults(figure) == []
    assert not right.get_tightbbox().overlaps(left.get_tightbbox())
    for format in ("png", "pdf", "svg"):
        figure.savefig(file := io.BytesIO(), format=format, bbox_inches="tight")
        assert len(file.getvalue()) > 5000


@pytest.mark.parametrize("own", [True, False])
def test_ticks_shade_and_names_follow_new_limits(plane, own):
    axes = charts.figure(plane, ax=Figure().subplots() if own else None, **LINES).axes[0]
    axes.set(xlim=(60, 61), ylim=(0, 5000))
    across = ticks(axes.xaxis)
    assert 4 < len(across) < 16 and all(float(text) == pytest.approx(at) for at, text in across)
    assert 4 < len(ticks(axes.yaxis)) < 16
    (shade,) = axes.collections
    assert shade.get_paths()[0].get_extents().intervaly.tolist() == [500, 5000]
    assert len(axes.texts) > 1 and charts.text_faults(axes.figure) == []
    assert all(axes.bbox.contains(*text.get_window_extent().p0) for text in axes.texts)
    axes.set_xticks([60.25])
    assert ticks(axes.xaxis) == [(60.25, "60.25")]


def test_legend_names_curves_and_marks_and_the_users_own_line(plane):
    axes = Figure().subplots()
    axes.plot([30, 100], [100, 100], label="mine")
    charts.lines(plane, "s", "w_p", series="h", ax=axes)
    names = [text.get_text() for text in axes.legend().get_texts()]
    assert names[:3] == ["mine", r"${\mathit{h}}$ = 70 mm", r"${\mathit{h}}$ = 100 mm"]
    assert len(names) == 4 and "yields" in names[3]
    assert axes.get_xlim()[0] <= 30 and axes.get_ylim()[1] >= 100


def test_what_fails_is_explained_without_a_caption(plane):
    axes = Figure().subplots()
    charts.lines(plane, "s", "w_p", series="h", hide="yields", ax=axes)
    assert "Gaps: The hoop steel" in axes.get_legend().get_texts()[-1].get_text()


def test_a_flag_on_all_curves_is_explained_without_a_caption(plane):
    plane["flags"] = plane.flags.copy(data=0 * plane.flags.values + RING.mask("extrapolated"))
    charts.lines(plane, "s", "w_p", series="h", ax=(axes := Figure().subplots()))
    assert axes.get_legend().get_texts()[-1].get_text().startswith("On all curves")


def test_axes_can_share_a_scale_and_be_rescaled_and_cleared(plane):
    left, right = Figure().subplots(1, 2, sharex=True, sharey=True)
    charts.figure(plane, ax=left, **LINES)
    before = left.get_ylim()
    charts.figure(plane.sel(h=[70], s=[40, 50]), ax=right, **LINES)
    assert left.get_ylim() == before and left.get_xlim() == (40, 100)
    left.texts[0].remove()
    right.plot([0, 200], [0, 3000])
    right.autoscale()
    assert right.get_ylim()[1] >= 3000
    assert left.collections[0].get_paths()[0].get_extents().y1 == left.get_ylim()[1]
    left.clear()
    left.figure.draw_without_rendering()
    assert not left.has_data() and right.has_data()


def test_a_tornado_of_one_output_draws_into_axes(tmp_path):
    (study := tmp_path / "tornado.toml").write_text("""
        model = "ring"
        analysis = "elasticities"
        outputs = ["sigma_cr"]
        parameters = ["s", "phi"]
        fixed = { d = 800, h = 70, phi = 5, fcm = 45, s = 50 }
    """)
    axes = Figure(figsize=(8, 4), layout="constrained").subplots()
    charts.figure(studies.run(study), "tornado", ax=axes)
    # The stress is proportional to s and to 1/Ø², so Ø leads.
    assert [text.split()[1] for _, text in ticks(axes.yaxis)] == ["diameter", "spacing"]


def test_the_users_text_stays_text(plane):
    axes, odd = Figure().subplots(), r"$\frac{$ 5 % x_y"
    charts.figure(plane, ax=axes, **LINES, title=odd, x_label=odd).draw_without_rendering()
    assert axes.get_title() == odd.replace("$", r"\$")


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"panels": "h"}, "has 2 panels, but ax is one"),
        ({"series": "h", "y": ["sigma_cr", "w_p"]}, "has 2 panels"),
        ({"series": "h", "ax": np.zeros(2)}, "not a ndarray"),
    ],
)
def test_what_does_not_fit_one_axes_is_refused_and_leaves_it_empty(plane, keys, message):
    axes = Figure().subplots()
    with pytest.raises(studies.InputError, match=message):
        charts.lines(plane, **{"x": "s", "y": "sigma_cr", "ax": axes} | keys)
    assert not axes.has_data()


def test_a_notebook_can_show_a_figure(plane):
    assert charts.figure(plane, **LINES)._repr_png_().startswith(b"\x89PNG")
