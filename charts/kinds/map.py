"""Contours of a result, or regions of flags and choices, over two axes."""

import itertools
import json
from collections.abc import Iterator
from typing import Any

import numpy as np
import xarray as xr
from contourpy import contour_generator
from matplotlib import colormaps
from matplotlib.artist import Artist
from matplotlib.lines import Line2D
from matplotlib.patches import PathPatch
from matplotlib.path import Path
from matplotlib.patheffects import withTickedStroke

from ...studies.diagrams import in_unit_of
from ...studies.diagrams.map import Spec
from ...studies.results.flags import FlagTable
from ...studies.results.noise import varies
from ...studies.text import Text
from ..frame.labels import Name
from ..frame.panel import Panel
from ..frame.scales import Side, Span, extent, multiples, round_step
from ..frame.sheet import Sheet
from ..numbers import Column, long_table
from ..style import paler
from ..typeset.label import text_width
from ..typeset.markup import mathtext
from ..typeset.wording import Wording, capital
from ._failing import FAILS, failing_to_mark
from ._guides import constant, line_text
from ._outlines import Outlines, extended, grown
from ._reading import draw_reading, stated
from ._slices import finite, is_numeric, spread, spread_amount, spread_flags, why_no_values

_NEITHER = Text("None of these", "Keines davon")
_BLANK = Text("Blank areas have no result.", "Für leere Flächen gibt es kein Ergebnis.")
_FLAT = Text("The same everywhere", "Überall gleich")
_TICKS = Text(
    "The ticks point to the side that fails.", "Die Striche zeigen zur unzulässigen Seite."
)
_ALSO_FAILS = Text("The lines also keep clear of", "Die Linien schließen auch aus")
_ALL_FAIL = Text("Fails for every line", "Für keine Linie erfüllt")
_KEPT = Text("kept wherever there is a value", "eingehalten, wo es einen Wert gibt")
_NO_LINE = {
    False: Text("passes everywhere", "überall erfüllt"),
    True: Text("fails everywhere", "nirgends erfüllt"),
}
_SOLID = {"dash_offset": 0, "dash_list": None}
_NAMED_CELLS = 20
_NAMED_PIECES = 3
_LEANING = 0.02  # what fails reaches towards the last points known to pass
_OVERLAYS = ("...", "|||", "---", "\\\\\\", "++", "oo")  # none runs as that of the failing side
_REGIONS = ("", *_OVERLAYS)
_FAILING = {"facecolor": "none", "hatch": "///", "linewidth": 0}


class _Grid:
    """The map's arrays, indexed [panel, y, x]. With a series, each panel has a run of layers."""

    def __init__(self, spec: Spec, data: xr.Dataset) -> None:
        numeric = [dim for dim in (spec.x, spec.y) if is_numeric(data, dim)]
        self.spec, self.data = spec, data.sortby(numeric) if numeric else data
        self.dims = (*spec.panel_dims(), *spec.series_dims(), spec.y, spec.x)
        self.shape = (-1, data.sizes[spec.y], data.sizes[spec.x])
        self.scaled = [dim for dim in numeric if data.sizes[dim] > 1]
        self.cells = spec.cells or len(self.scaled) < 2
        if self.cells:  # on a scale, the edge of a wide cell would be read as a computed place
            self.scaled = [dim for dim in self.scaled if data.sizes[dim] > _NAMED_CELLS]
        self.x, self.y = (
            self.data[dim].to_numpy() if dim in self.scaled else np.arange(data.sizes[dim])
            for dim in (spec.x, spec.y)
        )
        self.flags = spread_flags(self.data, self.dims, "flags").reshape(self.shape)
        self.table = FlagTable.of(data)
        self.blank = self.flagged("invalid", *spec.hide)
        values = spread(self.data, spec.z, self.dims).reshape(self.shape) if spec.z else self.flags
        self.z = np.where(self.blank, np.nan, finite(values))
        self.limit = np.full(self.z.shape, np.nan)
        if spec.z and spec.limit is not None:
            self.limit = spread_amount(self.data, spec.limit, spec.z, self.dims).reshape(self.shape)
        self.excess = (self.z - self.limit) * (1 if spec.fails == "above" else -1)

    def flagged(self, *names: str) -> np.ndarray:
        return self.table.where(self.flags, *names)

    def edges(self, side: Side) -> np.ndarray:
        """A point stands for the cell that reaches halfway to its neighbours."""
        at, dim = (self.x, self.spec.x) if side == "x" else (self.y, self.spec.y)
        if dim not in self.scaled:
            return np.arange(len(at) + 1) - 0.5
        return np.r_[at[0], (at[1:] + at[:-1]) / 2, at[-1]]

    def contours(self, values: np.ndarray, cells: bool) -> Any:
        x, y = self.x, self.y
        if cells:  # each value at all four corners of its cell, so that outlines are steps
            x, y = (np.repeat(self.edges(side), 2)[1:-1] for side in ("x", "y"))
            values = values.repeat(2, axis=0).repeat(2, axis=1)
        masked = np.ma.masked_invalid(values.astype(float))
        return contour_generator(x, y, masked, line_type="Separate", fill_type="OuterCode")

    def region(self, where: np.ndarray, level: float = 0.5) -> Path | None:
        """The outline of these points. At a low `level` it leans towards the points outside."""
        if self.cells:
            return _outline(self.contours(where, True), 0.5, 2)
        return _outline(Outlines(self.x, self.y, where, where), level, 2)


def _outline(contours: Any, low: float, high: float) -> Path | None:
    """Of where low < value ≤ high."""
    paths = [Path(*outline) for outline in zip(*contours.filled(low, high), strict=True)]
    return Path.make_compound_path(*paths) if paths else None


def _fill(panel: Panel, outline: Path | None, **style: Any) -> list[Artist]:
    return [panel.axes.add_artist(PathPatch(outline, **style))] if outline is not None else []


def _lines(panel: Panel, contours: Any, level: float, **style: Any) -> list[Line2D]:
    """The pieces of a contour, the longest first."""
    pieces = sorted(contours.lines(level), key=len, reverse=True)
    lines = [Line2D(*piece.T, **style) for piece in pieces[:_NAMED_PIECES]]
    if rest := [np.r_[piece, [[np.nan] * 2]] for piece in pieces[_NAMED_PIECES:]]:
        lines.append(Line2D(*np.concatenate(rest).T, **style))
    for line in lines:
        panel.axes.add_line(line)
    return lines


def _choices(spec: Spec, data: xr.Dataset) -> int:
    return len(json.loads(data[spec.z].attrs.get("choice_labels", "{}"))) if spec.z else 0


def title(words: Wording, spec: Spec) -> str:
    if spec.z is None:
        return words.say(Text("Regions", "Bereiche"))
    return words.say(spec.z_label) if spec.z_label else capital(words.term(spec.z))


def why_blank(spec: Spec, data: xr.Dataset) -> list[Text]:
    grid = _Grid(spec, data)
    return why_no_values(data, grid.flags, spec.hide) if np.isnan(grid.z).all() else []


def extents(spec: Spec, data: xr.Dataset) -> dict[str, Span | None]:
    return {"z": extent([_Grid(spec, data).z])} if spec.share and spec.z else {}


def table(words: Wording, spec: Spec, data: xr.Dataset) -> list[Column]:
    dims = [*spec.panel_dims(), *spec.series_dims(), spec.y, spec.x]
    return long_table(words, [*dims, *spec.variables(data)])


def _levels(sheet: Sheet, grid: _Grid) -> np.ndarray:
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


def _regions(sheet: Sheet, grid: _Grid) -> Iterator[tuple[str, np.ndarray]]:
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
            text = " + ".join(_flag_text(words, spec, name) for name in names) or neither
            yield text, cells & ~grid.blank


def _flag_text(words: Wording, spec: Spec, name: str) -> str:
    return words.say(spec.labels[name]) if name in spec.labels else words.flag(name)


def _draw_regions(sheet: Sheet, panels: list[Panel], grid: _Grid) -> None:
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
                _fill(panel, grid.region(own), zorder=0.5 - turn / 1000, **style)
            earlier |= cells


def _draw_values(sheet: Sheet, panel: Panel, grid: _Grid, index: int, levels: np.ndarray) -> None:
    spec, z, drawn = grid.spec, grid.z[index], list[Artist]()
    ragged = np.isnan(z).any() and not grid.cells
    contours = grid.contours(extended(z) if ragged else z, grid.cells)
    if spec.fill or grid.cells:
        for low, high, colour in _bands(sheet, levels):
            band = _outline(contours, low, high)
            drawn += _fill(panel, band, facecolor=colour, linewidth=0, zorder=0.5)
    at_limit = _draw_limit(sheet, panel, grid, index) if spec.limit is not None else None
    if grid.cells:
        _write_cells(sheet, panel, grid, z)
    elif spec.contours:
        for level in levels:
            if at_limit is None or not np.isclose(level, at_limit):
                lines = _lines(panel, contours, level, color="#222222", linewidth=0.7, zorder=3)
                text, drawn = sheet.words.number(level), drawn + lines
                panel.labels.names += [Name(at, text, astride=True) for at in lines[:_NAMED_PIECES]]
    if ragged:
        known = grid.region(np.isfinite(z), 1 - _LEANING) or Path(np.zeros((1, 2)))
        for artist in drawn:
            artist.set_clip_path(known, panel.axes.transData)
    _draw_overlays(sheet, panel, grid, index)


def _draw_overlays(sheet: Sheet, panel: Panel, grid: _Grid, index: int) -> None:
    """Where two of them meet, the later one has only its outline."""
    hatched = np.zeros(grid.z[index].shape, bool)
    for turn, name in enumerate(grid.spec.flags):
        where = grid.flagged(name)[index]
        if name in grid.table.failing or not where.any():
            continue
        outline = {"facecolor": "none", "edgecolor": "#666666", "linewidth": 0.6, "zorder": 2}
        outline["linestyle"] = (0, (1.5, 2))  # unlike a contour
        style = outline | {"hatch": _OVERLAYS[turn]}
        _fill(panel, grid.region(where & ~hatched), **style)
        if (where & hatched).any():
            _fill(panel, grid.region(where), **outline)
        hatched |= where
        sheet.key(_flag_text(sheet.words, grid.spec, name), **style)


def _write_cells(sheet: Sheet, panel: Panel, grid: _Grid, z: np.ndarray) -> None:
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


def _draw_limit(sheet: Sheet, panel: Panel, grid: _Grid, index: int) -> float | None:
    """Returns the limit, if it is the same all over the panel."""
    spec = grid.spec
    assert spec.z
    limit = grid.limit[index]
    contours = grid.contours(grid.excess[index], grid.cells)
    value = constant(limit) if np.isfinite(limit).any() else None
    text = line_text(sheet.words, spec.limit_label, spec.limit, spec.z, value, True)
    for line in _lines(panel, contours, 0, zorder=3.5, **sheet.look.limit)[:1]:
        key = text, sheet.look.limit
        panel.labels.names.insert(0, Name(line, text, colour=sheet.look.red, otherwise=(key,)))
    style = {**_FAILING, "edgecolor": sheet.look.red}
    if _fill(panel, _outline(contours, 0, 1e300), zorder=2, **style):
        sheet.key_failing(**style)
    elif not np.any(grid.excess > 0):
        sheet.remarks.append(f"{text}: {sheet.words.say(_KEPT)}.")
    return value


def _draw_failing_flags(sheet: Sheet, panels: list[Panel], grid: _Grid) -> None:
    """Their cells join the failing side, whatever the plotted value. An outline names each."""
    words, look = sheet.words, sheet.look
    hatched = {**_FAILING, "edgecolor": look.red}
    # The flags that a map is about have regions of their own.
    drawn = ("invalid", *(grid.spec.flags if grid.spec.z is None else ()))
    failing, beyond_limit = [n for n in grid.table.failing if n not in drawn], grid.excess > 0
    for turn, (names, cells) in enumerate(
        failing_to_mark(sheet, failing, grid.flagged, beyond_limit)
    ):
        outline = {"edgecolor": look.red, "linestyle": look.dash(turn + 1), "linewidth": 1.0}
        within = beyond_limit[cells].all()  # then the limit's hatching covers it already
        for panel, own in zip(panels, cells, strict=True):
            region = grid.region(own, 0.5 if within else _LEANING)
            if not within:
                _fill(panel, region, zorder=2, **hatched)
            _fill(panel, region, zorder=3.4, facecolor="none", **outline)
        text = " ".join(_flag_text(words, grid.spec, name) for name in names)
        sheet.key(f"{words.say(FAILS)}: {text}", **hatched | outline)


def _draw_series(sheet: Sheet, panels: list[Panel], grid: _Grid) -> None:
    """A line for each value, around all that exceeds the limit, fails or has no value."""
    spec, words, look = grid.spec, sheet.words, sheet.look
    assert spec.z and spec.series
    unseen = (grid.flagged(*grid.table.failing) | np.isnan(grid.excess)) & ~(grid.excess > 0)
    # The line runs through the last points known to pass.
    excess = np.where(unseen, 1e6 * (np.nanmax(np.abs(grid.z)) or 1), grid.excess)
    value = constant(grid.limit) if np.isfinite(grid.limit).any() else None
    limit = line_text(words, spec.limit_label, spec.limit, spec.z, value, True)
    sheet.remarks.append(f"{capital(words.term(spec.z))}. {limit}. {words.say(_TICKS)}")
    raised = int(np.bitwise_or.reduce(grid.flags[unseen]))
    sheet.explain_flags(raised & grid.table.mask(*grid.table.failing, *spec.hide), _ALSO_FAILS)
    names = [words.setting(spec.series, at) for at in grid.data[spec.series].to_numpy()]
    ticks = [withTickedStroke(spacing=9, angle=90, length=0.3, linewidth=0.6, dashes=_SOLID)]
    hatched = {**_FAILING, "edgecolor": look.red}
    for panel, layers, loose in zip(
        panels, np.split(excess, len(panels)), np.split(unseen, len(panels)), strict=True
    ):
        for turn, (name, layer) in enumerate(zip(names, layers, strict=True)):
            style = look.curve(turn)
            contours = Outlines(grid.x, grid.y, layer, loose[turn])
            lines = _lines(panel, contours, 0, zorder=3, path_effects=ticks, **style)
            if not lines:
                place = "; ".join(filter(None, (panel.title, name)))
                sheet.caution(f"{place}: {words.say(_NO_LINE[bool(layer.max() > 0)])}.")
            for piece, line in enumerate(lines[:_NAMED_PIECES]):
                line.set_label("_nolegend_" if piece else mathtext(name))
                keys = ((name, style),) * (not piece)
                panel.labels.names.append(Name(line, name, "", look.ink(style["color"]), keys))
        common = Outlines(grid.x, grid.y, layers.min(axis=0), loose.max(axis=0))
        if _fill(panel, _outline(common, 0, 1e300), zorder=2, **hatched):
            sheet.key(words.say(_ALL_FAIL), **hatched)


def _draw_readings(sheet: Sheet, panel: Panel, grid: _Grid, index: int) -> None:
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
    grid, words = _Grid(spec, data), sheet.words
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
        _draw_series(sheet, panels, grid)
        return
    if np.isnan(grid.z).any():
        sheet.remarks.append(words.say(_BLANK))
    _draw_failing_flags(sheet, panels, grid)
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
        sheet.key(words.axis_label(spec.z, spec.z_label), color="#222222", linewidth=0.7)
    for index, panel in enumerate(panels):
        _draw_values(sheet, panel, grid, index, levels)
