"""The side of a map that fails: beyond a limit, by a flag, or for each of a series."""

import numpy as np
from matplotlib.patheffects import withTickedStroke

from ...studies.text import Text
from ..frame.labels import Name
from ..frame.panel import Panel
from ..frame.sheet import Sheet
from ..typeset.markup import mathtext
from ..typeset.wording import capital
from ._failing import FAILS, failing_to_mark
from ._guides import constant, line_text
from ._map_grid import LEANING, NAMED_PIECES, Grid, contour_lines, fill, flag_text, outline_of
from ._outlines import Outlines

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
_FAILING = {"facecolor": "none", "hatch": "///", "linewidth": 0}


def draw_limit(sheet: Sheet, panel: Panel, grid: Grid, index: int) -> float | None:
    """Returns the limit, if it is the same all over the panel."""
    spec = grid.spec
    assert spec.z
    limit = grid.limit[index]
    contours = grid.contours(grid.excess[index], grid.cells)
    value = constant(limit) if np.isfinite(limit).any() else None
    text = line_text(sheet.words, spec.limit_label, spec.limit, spec.z, value, True)
    for line in contour_lines(panel, contours, 0, zorder=3.5, **sheet.look.limit)[:1]:
        key = text, sheet.look.limit
        panel.labels.names.insert(0, Name(line, text, colour=sheet.look.red, otherwise=(key,)))
    style = {**_FAILING, "edgecolor": sheet.look.red}
    if fill(panel, outline_of(contours, 0, 1e300), zorder=2, **style):
        sheet.key_failing(**style)
    elif not np.any(grid.excess > 0):
        sheet.remarks.append(f"{text}: {sheet.words.say(_KEPT)}.")
    return value


def draw_failing_flags(sheet: Sheet, panels: list[Panel], grid: Grid) -> None:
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
            region = grid.region(own, 0.5 if within else LEANING)
            if not within:
                fill(panel, region, zorder=2, **hatched)
            fill(panel, region, zorder=3.4, facecolor="none", **outline)
        text = " ".join(flag_text(words, grid.spec, name) for name in names)
        sheet.key(f"{words.say(FAILS)}: {text}", **hatched | outline)


def draw_series(sheet: Sheet, panels: list[Panel], grid: Grid) -> None:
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
            lines = contour_lines(panel, contours, 0, zorder=3, path_effects=ticks, **style)
            if not lines:
                place = "; ".join(filter(None, (panel.title, name)))
                sheet.caution(f"{place}: {words.say(_NO_LINE[bool(layer.max() > 0)])}.")
            for piece, line in enumerate(lines[:NAMED_PIECES]):
                line.set_label("_nolegend_" if piece else mathtext(name))
                keys = ((name, style),) * (not piece)
                panel.labels.names.append(Name(line, name, "", look.ink(style["color"]), keys))
        common = Outlines(grid.x, grid.y, layers.min(axis=0), loose.max(axis=0))
        if fill(panel, outline_of(common, 0, 1e300), zorder=2, **hatched):
            sheet.key(words.say(_ALL_FAIL), **hatched)
