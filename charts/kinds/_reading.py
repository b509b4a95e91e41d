"""A reading, drawn in as with a ruler: from one axis to the point, and on to the other."""

import numpy as np
from matplotlib.lines import Line2D

from ...studies.diagrams import Reading, in_unit_of
from ...studies.text import Text
from ..frame.panel import Panel
from ..frame.sheet import Sheet
from ..typeset.wording import NBSP, Wording
from ._curves import Curves

_READING = Text("Reading", "Ablesung")
_OUTSIDE = Text("outside the diagram", "außerhalb des Diagramms")
_NO_VALUE = Text("the curve has no value there", "die Kurve hat dort keinen Wert")
_RULER = {"color": "black", "linewidth": 0.8, "zorder": 5.5}


def stated(words: Wording, name: str, value: float, exact: bool = True) -> str:
    """s = 80 mm. A value between two computed points is only about so much."""
    text = words.setting(name, value, digits=4 if exact else 3)
    return text if exact else text.replace(f"{NBSP}={NBSP}", f"{NBSP}≈{NBSP}")


def _name(words: Wording, reading: Reading) -> str:
    return words.say(reading.label or _READING)


def draw_reading(
    sheet: Sheet,
    panel: Panel,
    reading: Reading,
    point: tuple[float, float],
    texts: tuple[str, str],
    both: bool = False,
) -> None:
    """`texts` state its x and y. On a map, `both` are given, and so lead to the point."""
    axes, words = panel.axes, sheet.words
    limits = axes.get_xlim(), axes.get_ylim()
    x, y = (min(max(at, min(ends)), max(ends)) for at, ends in zip(point, limits, strict=True))
    if not np.allclose((x, y), point, rtol=1e-9, atol=0):
        _point_outside(sheet, panel, reading, point, (x, y), "; ".join(texts))
        return
    feet = (x, limits[1][0]), (limits[0][0], y)
    feet_so_far = [np.array(at.get_data())[:, 0] for at in axes.lines if at.get_gid() == "reading"]
    inwards = (True, True) if both else (reading.x is not None, reading.x is None)
    for foot, text, is_given, heads in zip(feet, texts, inwards, ("v^", "<>"), strict=True):
        ends = np.array([foot, (x, y)])
        axes.add_line(Line2D(*ends.T, gid="reading", **_RULER))
        panel.arrowhead(*((x, y) if is_given else foot), heads[is_given], short=2.5 * is_given)
        if not any(np.array_equal(foot, other) for other in feet_so_far):
            panel.annotate(ends[:, 0], ends[:, 1], text, urgent=True)
    ring = {"marker": "o", "markersize": 4.5, "markerfacecolor": "none", "clip_on": False}
    axes.add_line(Line2D([x], [y], **_RULER | ring))
    if reading.label:
        panel.annotate(x, y, words.say(reading.label), urgent=True)


def _point_outside(
    sheet: Sheet,
    panel: Panel,
    reading: Reading,
    point: tuple[float, float],
    nearest: tuple[float, float],
    values: str,
) -> None:
    """An arrow at the frame points to it. The scale stays that of the sister diagrams."""
    across, up = np.subtract(point, nearest)
    panel.arrowhead(*nearest, "v^"[int(up > 0)] if up else "<>"[int(across > 0)], size=9)
    name, outside = _name(sheet.words, reading), sheet.words.say(_OUTSIDE)
    panel.annotate(*nearest, f"{name}:\n{outside}", urgent=True)
    sheet.caution(f"{name}: {values} ({outside}).")


def _off_curve(
    given: np.ndarray, other: np.ndarray, jumps: np.ndarray, at: float, logs: tuple[bool, bool]
) -> tuple[float, bool] | None:
    """`other` where `given` first reaches `at`, and whether that is a computed point."""
    hits = np.flatnonzero(np.isclose(given, at, rtol=1e-9, atol=0) & np.isfinite(other))
    between = ((given[:-1] - at) * (given[1:] - at) < 0) & np.isfinite(np.diff(other)) & ~jumps
    crossings = np.flatnonzero(between)
    if hits.size and not (crossings < hits[0]).any():
        return float(other[hits[0]]), True
    if not crossings.size:
        return None
    pair = slice(crossings[0], crossings[0] + 2)
    low, high, wanted = (np.log if logs[0] else np.asarray)([*given[pair], at])
    share, (start, end) = (wanted - low) / (high - low), other[pair]
    return float(
        start * (end / start) ** share if logs[1] else start + share * (end - start)
    ), False


def read_curves(
    sheet: Sheet, panel: Panel, curves: Curves, group: tuple[str, ...], index: int
) -> None:
    """The readings that belong in the panel of that `index`."""
    spec, data, words = curves.spec, curves.data, sheet.words
    for reading in spec.reading:
        name = reading.on or spec.y[0]
        own = dict.fromkeys(spec.panel_dims(), index)
        rows = [i for i, at in enumerate(curves.places()) if reading.holds_for(data, own | at)]
        if name not in group or not rows:
            continue
        names, logs = (spec.x, name), (spec.x_log, spec.y_log)
        amounts = zip(names, (reading.x, reading.y), strict=True)
        point = [np.nan if at is None else in_unit_of(data, n, at) for n, at in amounts]
        exact = [True, True]
        if None in (reading.x, reading.y):
            known = int(reading.x is None)
            way = -1 if known else 1
            curve = curves.x[index, rows[0]], curves.y[name][index, rows[0]]
            jumps = curves.jumps()[index, rows[0]] | curves.is_stepped(words, name)
            given, other = curve[::way]
            found = _off_curve(given, other, jumps, point[known], (logs[known], logs[1 - known]))
            if found is None:
                asked = stated(words, names[known], point[known])
                sheet.caution(f"{_name(words, reading)}: {asked}: {words.say(_NO_VALUE)}.")
                continue
            point[1 - known], exact[1 - known] = found
        x_text, y_text = (stated(words, *at) for at in zip(names, point, exact, strict=True))
        draw_reading(sheet, panel, reading, (point[0], point[1]), (x_text, y_text))
