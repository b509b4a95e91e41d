"""Contours of a result, or regions of flags and choices, over two axes."""

import itertools
import json
from collections.abc import Iterator
from typing import Any

import numpy as np
import xarray as xr
from matplotlib import colormaps
from matplotlib.artist import Artist
from matplotlib.path import Path

from ...studies.diagrams import in_unit_of
from ...studies.diagrams.map import Spec
from ...studies.results.noise import varies
from ...studies.text import Text
from ..frame.labels import Name
from ..frame.panel import Panel
from ..frame.scales import Side, Span, extent, multiples, round_step
from ..frame.sheet import Sheet
from ..numbers import Column, long_table
from ..style import paler
from ..typeset.label import text_width
from ..typeset.wording import Wording, capital
from ._map_failing import draw_failing_flags, draw_limit, draw_series
from ._map_grid import LEANING, NAMED_PIECES, Grid, contour_lines, fill, flag_text, outline_of
from ._outlines import extended, grown
from ._reading import draw_reading, stated
from ._slices import why_no_values

_NEITHER = Text("None of these", "Keines davon")
_BLANK = Text("Blank areas have no result.", "Für leere Flächen gibt es kein Ergebnis.")
_FLAT = Text("The same everywhere", "Überall gleich")
_CONTOUR = {"color": "#222222", "linewidth": 0.7}
_OVERLAYS = ("...", "|||", "---", "\\\\\\", "++", "oo")  # none runs as that of the failing side
_REGIONS = ("", *_OVERLAYS)


def _choices(spec: Spec, data: xr.Dataset) -> int:
    return len(json.loads(data[spec.z].attrs.get("choice_labels", "{}"))) if spec.z else 0


def title(words: Wording, spec: Spec) -> str:
    if spec.z is None:
        return words.say(Text("Regions", "Bereiche"))
    return words.say(spec.z_label) if spec.z_label else capital(words.term(spec.z))


def why_blank(spec: Spec, data: xr.Dataset) -> list[Text]:
    grid = Grid(spec, data)
    return why_no_values(data, grid.flags, spec.hide) if np.isnan(grid.z).all() else []


def extents(spec: Spec, data: xr.Dataset) -> dict[str, Span | None]:
    return {"z": extent([Grid(spec, data).z])} if spec.share and spec.z else {}


def table(words: Wording, spec: Spec, data: xr.Dataset) -> list[Column]:
    dims = [*spec.panel_dims(), *spec.series_dims(), spec.y, spec.x]
    return long_table(words, [*dims, *spec.variables(data)])


def _levels(sheet: Sheet, grid: Grid) -> np.ndarray:
    if grid.spec.levels:
        return np.array(grid.spec.levels)
    low, high = sheet.spans.get("z") or extent([grid.z]) or (0, 1)
    if not varies([low, high]):  # one band, with the value in its middle
        step = round_step(abs(high) / 10 or 1)
        return step * np.array([np.round(high / step) - 1, np.round(high / step) + 1])
    step = round_step((high - low) / 12)
    return multiples(step, low - 0.999 * step, high + 0.999 * step)


def _bands(sheet: Sheet, levels: np.ndarray) -> list[tuple[float, float, Any]]:
    """Between the levels and beyond them. Light enough for black lines and text."""
    bounds = [-1e300, *levels, 1e300]
    shades = np.linspace(0.02, 0.4 if sheet.look.grey else 0.45, len(bounds) - 1)
    colours = colormaps["Greys" if sheet.look.grey else "YlGnBu"](shades)
    return list(zip(bounds[:-1], bounds[1:], map(tuple, colours), strict=True))


def _colour_bar(sheet: Sheet, spec: Spec, levels: np.ndarray) -> None:
    """Each band is equally tall, whatever the steps between the levels."""
    assert spec.z
    bar = sheet.side_bar()
    for index, (_, _, colour) in enumerate(_bands(sheet, levels)):
        bar.axes.axhspan(index - 1, index, facecolor=colour, linewidth=0)
    every = int(len(levels) * sheet.look.font * 1.5 / bar.height) + 1
    texts = [sheet.words.number(level) * (not i % every) for i, level in enumerate(levels)]
    bar.categories("y", sheet.words.axis_label(spec.z, spec.z_label), texts, fit=False)
    bar.axes.set_ylim(-1, len(levels))


def _regions(sheet: Sheet, grid: Grid) -> Iterator[tuple[str, np.ndarray]]:
    """The name and the cells of each choice, or of each combination of flags."""
    spec, words = grid.spec, sheet.words
    if spec.z:
        for choice in range(_choices(spec, grid.data)):
            yield capital(words.value(spec.z, choice)), grid.z == choice
        return
    raised = {name: grid.flagged(name) for name in spec.flags}
    for count in range(len(raised) + 1):
        for names in itertools.combinations(raised, count):
            cells = np.all([at == (name in names) for name, at in raised.items()], axis=0)
            neither = words.say(spec.labels.get("none", _NEITHER))
            text = " + ".join(flag_text(words, spec, name) for name in names) or neither
            yield text, cells & ~grid.blank


def _draw_regions(sheet: Sheet, panels: list[Panel], grid: Grid) -> None:
    """Single flags and choices keep their look on every page; combinations take the rest."""
    steady = len(grid.spec.flags) + 1 if grid.spec.z is None else _choices(grid.spec, grid.data)
    spare = itertools.count(steady)
    earlier = np.zeros(grid.z.shape, bool)
    for turn, (text, cells) in enumerate(_regions(sheet, grid)):
        if cells.any():
            which = turn if turn < steady else next(spare)
            style = sheet.look.area(which) | {"hatch": _REGIONS[which % len(_REGIONS)]}
            style |= {"edgecolor": "#555555", "facecolor": paler(style["facecolor"], 0.35)}
            sheet.key(text, **style)
            # Each reaches under the earlier ones, so that one line parts two neighbours.
            for panel, own in zip(panels, cells | (grown(cells) & earlier), strict=True):
                fill(panel, grid.region(own), zorder=0.5 - turn / 1000, **style)
            earlier |= cells


def _draw_values(sheet: Sheet, panel: Panel, grid: Grid, index: int, levels: np.ndarray) -> None:
    spec, z, drawn = grid.spec, grid.z[index], list[Artist]()
    ragged = np.isnan(z).any() and not grid.cells
    contours = grid.contours(extended(z) if ragged else z, grid.cells)
    if spec.fill or grid.cells:
        for low, high, colour in _bands(sheet, levels):
            band = outline_of(contours, low, high)
            drawn += fill(panel, band, facecolor=colour, linewidth=0, zorder=0.5)
    at_limit = draw_limit(sheet, panel, grid, index) if spec.limit is not None else None
    if grid.cells:
        _write_cells(sheet, panel, grid, z)
    elif spec.contours:
        for level in levels:
            if at_limit is None or not np.isclose(level, at_limit):
                lines = contour_lines(panel, contours, level, zorder=3, **_CONTOUR)
                text, drawn = sheet.words.number(level), drawn + lines
                panel.labels.names += [Name(at, text, astride=True) for at in lines[:NAMED_PIECES]]
    if ragged:
        known = grid.region(np.isfinite(z), 1 - LEANING) or Path(np.zeros((1, 2)))
        for artist in drawn:
            artist.set_clip_path(known, panel.axes.transData)
    _draw_overlays(sheet, panel, grid, index)


def _draw_overlays(sheet: Sheet, panel: Panel, grid: Grid, index: int) -> None:
    """Where two of them meet, the later one has only its outline."""
    hatched = np.zeros(grid.z[index].shape, bool)
    for turn, name in enumerate(grid.spec.flags):
        where = grid.flagged(name)[index]
        if name in grid.table.failing or not where.any():
            continue
        outline = {"facecolor": "none", "edgecolor": "#666666", "linewidth": 0.6, "zorder": 2}
        outline["linestyle"] = (0, (1.5, 2))  # unlike a contour
        style = outline | {"hatch": _OVERLAYS[turn]}
        fill(panel, grid.region(where & ~hatched), **style)
        if (where & hatched).any():
            fill(panel, grid.region(where), **outline)
        hatched |= where
        sheet.key(flag_text(sheet.words, grid.spec, name), **style)


def _write_cells(sheet: Sheet, panel: Panel, grid: Grid, z: np.ndarray) -> None:
    """The value in each cell, where the cells are even and large enough."""
    size = sheet.look.small_font
    if z.size > 200 or grid.spec.x_log or grid.spec.y_log:
        return
    texts = {
        at: sheet.words.number(z.item(at), 3, grid.spec.z or "")
        for at in np.ndindex(z.shape)
        if z[at] == z[at]
    }
    x, y = grid.edges("x"), grid.edges("y")
    width = 0.55 * panel.width * np.diff(x).min() / np.ptp(x)
    height = panel.height * np.diff(y).min() / np.ptp(y)
    if height > 1.5 * size and all(text_width(text, size) < width for text in texts.values()):
        for (row, column), text in texts.items():
            middle = x[column : column + 2].mean(), y[row : row + 2].mean()
            panel.text(*middle, text, ha="center", va="center", backed=True, zorder=6)


def _draw_readings(sheet: Sheet, panel: Panel, grid: Grid, index: int) -> None:
    spec, data, words = grid.spec, grid.data, sheet.words
    for reading in spec.reading:
        if not reading.holds_for(data, dict.fromkeys(spec.panel_dims(), index)):
            continue
        point, texts = [], []
        for dim, amount in ((spec.x, reading.x), (spec.y, reading.y)):
            value, axis = in_unit_of(data, dim, amount), data[dim].to_numpy()
            texts.append(stated(words, dim, value))
            if dim not in grid.scaled:  # named cells stand at 0, 1, 2, …
                value = np.interp(value, axis, range(len(axis)), -1, len(axis))
            point.append(float(value))
        draw_reading(sheet, panel, reading, (point[0], point[1]), (texts[0], texts[1]), both=True)


def draw(sheet: Sheet, spec: Spec, data: xr.Dataset) -> None:
    grid, words = Grid(spec, data), sheet.words
    panels = sheet.panels(data.sizes[spec.panels] if spec.panels else 1, columns=spec.columns)
    for index, panel in enumerate(panels):
        for dim in spec.panel_dims():
            panel.title = words.heading(dim, data[dim].to_numpy()[index])
        sides: dict[Side, Any] = {
            "x": (spec.x, spec.x_label, spec.x_log),
            "y": (spec.y, spec.y_label, spec.y_log),
        }
        for side, (dim, label, log) in sides.items():
            label = words.axis_label(dim, label)
            if dim in grid.scaled:
                panel.scale(side, label, extent([data[dim]]), log=log, exact=True)
            else:
                panel.categories(
                    side, label, [words.value(dim, at) for at in grid.data[dim].to_numpy()]
                )
        _draw_readings(sheet, panel, grid, index)
    if spec.series:
        draw_series(sheet, panels, grid)
        return
    if np.isnan(grid.z).any():
        sheet.remarks.append(words.say(_BLANK))
    draw_failing_flags(sheet, panels, grid)
    if spec.z is None or _choices(spec, data):
        _draw_regions(sheet, panels, grid)
        return
    if (span := extent([grid.z])) and not varies(span):
        sheet.remarks.append(f"{words.say(_FLAT)}: {words.setting(spec.z, span[1], digits=4)}.")
    levels = _levels(sheet, grid)
    if (spec.fill or grid.cells) and sheet.has_margins:
        _colour_bar(sheet, spec, levels)
    elif grid.cells or not spec.contours:
        for low, high, colour in _bands(sheet, levels)[1:-1]:
            ends = f"{words.number(low)} – {words.value(spec.z, high)}"
            sheet.key(f"{words.symbol(spec.z) or words.name(spec.z)}: {ends}", facecolor=colour)
    else:
        sheet.key(words.axis_label(spec.z, spec.z_label), **_CONTOUR)
    for index, panel in enumerate(panels):
        _draw_values(sheet, panel, grid, index, levels)
