"""Limits, code values and observations in a line diagram."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
from matplotlib.lines import Line2D

from ...studies.diagrams import named
from ...studies.diagrams.lines import Marker, Reference
from ...studies.text import Text
from ..frame.panel import Panel
from ..frame.sheet import Sheet
from ..typeset.wording import Wording, capital
from ._curves import Curves

LIMIT = Text("Limit", "Grenzwert")
_DASHES = ((0, (9, 1.2)), (0, (6, 1.2, 1, 1.2)), (0, (2, 1.2)), (0, (9, 1, 1, 1, 1, 1)))


_VARIES = Text(
    "not drawn, as it varies along the axis", "nicht gezeichnet, da längs der Achse veränderlich"
)
_Row = tuple[np.ndarray, list[int], str]


@dataclass(frozen=True)
class Guide:
    """A line or point that is no curve. `x` and `y` are indexed [panel, curve, point]."""

    place: Reference | Marker
    owner: str  # the variable whose axis it is read on
    x: np.ndarray | None
    y: np.ndarray | None
    turn: int | None  # its position among the references or the markers; None for a limit


def guides(curves: Curves, group: tuple[str, ...]) -> list[Guide]:
    """Those that belong in the panels of the variables `group`."""
    spec = curves.spec
    limits = {spec.limit_of(name): name for name in group if spec.limit_of(name) is not None}
    places: list[tuple[Reference | Marker, str, int | None]] = [
        (Reference(y=limit, label=spec.limit_label, fails=spec.fails), name, None)
        for limit, name in limits.items()
    ]
    for listed in (spec.references, spec.markers):
        for turn, place in enumerate(listed):
            owners = [name for name in spec.owners(curves.data, place) if name in group]
            places += [(place, name, turn) for name in owners[:1]]
    return [
        Guide(
            place,
            name,
            None if place.x is None else curves.amount(place.x, spec.x),
            None if place.y is None else curves.amount(place.y, name),
            turn,
        )
        for place, name, turn in places
    ]


def _distinct(rows: np.ndarray) -> list[tuple[np.ndarray, list[int]]]:
    """The different rows, each with the curves that have it. A gap matches any value."""
    found: list[tuple[np.ndarray, list[int]]] = []
    for index, row in enumerate(rows):
        if np.isnan(row).all():
            continue
        for merged, members in found:
            if (np.isclose(merged, row, rtol=1e-9, atol=0) | np.isnan(merged + row)).all():
                np.copyto(merged, row, where=np.isnan(merged))
                members.append(index)
                break
        else:
            found.append((row.copy(), [index]))
    return found


def _details(words: Wording, curves: Curves, rows: np.ndarray) -> Iterator[_Row]:
    """Each different row, with the curves that it holds for and their settings in words."""
    distinct, settings = _distinct(rows), curves.settings()
    for row, members in distinct:
        texts = []
        for axis, dim in enumerate(curves.spec.curve_dims()):
            own = dict.fromkeys(settings[member][axis][1] for member in members)
            if len(own) < curves.data.sizes[dim]:
                texts += [words.setting(dim, value) for value in own]
        yield row, members, f" ({'; '.join(texts)})" if texts else ""


def line_text(
    words: Wording, label: Text | None, amount: Any, like: str, value: float | None, limit: bool
) -> str:
    """What a line is called, with its value if it is level."""
    name = words.say(LIMIT) if limit else ""
    if label:
        name = words.say(label)
    elif named(amount):
        name = capital(words.name(amount))
    shown = "" if value is None else words.value(like, value, digits=4)
    return ": ".join(filter(None, (name, shown)))


def constant(row: np.ndarray) -> float | None:
    low, high = np.nanmin(row), np.nanmax(row)
    return float(low) if np.isclose(low, high, rtol=1e-9, atol=0) else None


def draw_guide(sheet: Sheet, panel: Panel, curves: Curves, guide: Guide, index: int) -> None:
    """Draw into the panel of that `index`, whose scales are set."""
    if guide.x is not None and guide.y is not None:
        _draw_points(sheet, panel, curves, guide, guide.x[index], guide.y[index])
        return
    upright = guide.y is None
    values = guide.x if upright else guide.y
    assert values is not None and isinstance(guide.place, Reference)
    amount, like = (guide.place.x, curves.spec.x) if upright else (guide.place.y, guide.owner)
    axes, words, fails = panel.axes, sheet.words, guide.place.fails
    lines = list(_details(words, curves, values[index]))
    if not lines and named(amount):
        name = line_text(words, guide.place.label, amount, like, None, False)
        none = words.say(Text("no value", "kein Wert"))
        where = f" {words.say(Text('for', 'für'))} {panel.title}" if panel.title else ""
        sheet.remarks.append(f"{name}: {none}{where}.")
    for turn, (row, members, detail) in enumerate(lines):
        style = dict(sheet.look.limit)
        if upright and not fails:
            style = {"color": "#111111", "linewidth": 0.9}
        elif not fails:  # a value to compare with, and no limit
            style["linewidth"] *= 0.75
        if guide.turn is not None or turn:
            style["linestyle"] = _DASHES[((guide.turn or 0) + turn) % len(_DASHES)]
        value = constant(row)
        text = line_text(words, guide.place.label, amount, like, value, guide.turn is None) + detail
        if upright and value is None:
            sheet.remarks.append(f"{text}: {words.say(_VARIES)}.")
            continue
        along = max(curves.x[index][members], key=lambda x: np.isfinite(x).sum())
        level = upright or (
            value is not None and (np.isfinite(row) | _blank(curves, index, members)).all()
        )
        place = axes.transData
        if level:  # across the whole panel, whatever its limits
            along, row = np.array([0.0, 1.0]), np.full(2, value)
            place = axes.get_xaxis_transform() if upright else axes.get_yaxis_transform()
        points = (row, along) if upright else (along, row)
        axes.add_artist(Line2D(*points, zorder=2.6, transform=place, **style))
        panel.annotate(*points, text, colour=style["color"], otherwise=style, transform=place)
        if fails and len(lines) == 1:
            line = (None, value) if level else (along, row)
            panel.shade(*line, "x" if upright else "y", fails == "above", **sheet.look.failing)
            sheet.key_failing()


def _blank(curves: Curves, index: int, members: list[int]) -> np.ndarray:
    """The points at which none of these curves has a value, and so no guide can have one."""
    return np.all([np.isnan(y[index][members]).all(axis=0) for y in curves.y.values()], axis=0)


def _draw_points(
    sheet: Sheet, panel: Panel, curves: Curves, guide: Guide, x: np.ndarray, y: np.ndarray
) -> None:
    words, place = sheet.words, guide.place
    rows = np.where(np.tile(np.isnan(x + y), 2), np.nan, np.hstack([x, y]))
    for turn, (row, _, detail) in enumerate(_details(words, curves, rows)):
        points = row.reshape(2, -1)
        points = np.unique(points[:, np.isfinite(points[0])], axis=1)
        style = {
            "linestyle": "none",
            "marker": "D*PXhs"[((guide.turn or 0) + turn) % 6],
            "markersize": 6,
            "markerfacecolor": sheet.look.red,
            "markeredgecolor": "black",
            "markeredgewidth": 0.6,
        }
        inside = [
            (low <= values) & (values <= high)
            for values, (low, high) in zip(
                points, (panel.axes.get_xlim(), panel.axes.get_ylim()), strict=True
            )
        ]
        panel.axes.plot(*points[:, inside[0] & inside[1]], zorder=5, clip_on=False, **style)
        single = points.shape[1] == 1
        name = next(iter(named(place.y, place.x)), None)
        value = points[1, 0] if single and not place.label else None
        text = line_text(words, place.label, name, guide.owner, value, False) + detail
        if single:
            panel.annotate(points[0], points[1], text, otherwise=style)
        else:
            sheet.key(text, **style)
