"""Curves over one axis."""

from typing import Any

import numpy as np
import xarray as xr
from matplotlib.lines import Line2D

from ...studies.diagrams import named
from ...studies.diagrams.lines import Spec
from ...studies.text import Text
from ..frame.labels import Name
from ..frame.panel import Panel
from ..frame.placing import MARK
from ..frame.scales import Span
from ..frame.sheet import Sheet
from ..numbers import Column, column, flag_column
from ..typeset.markup import mathtext
from ..typeset.wording import Wording, capital
from ._curves import Curves, draw_curve, is_whole, spaced
from ._guides import draw_guide, guides
from ._marks import Marks, choose_marks, draw_mark
from ._naming import Pen, choose_pens
from ._ranges import x_span, y_span, y_spans
from ._reading import read_curves
from ._slices import why_no_values

_OUT_OF_VIEW = Text(
    "No value lies within the ranges of the axes.", "Kein Wert liegt im Bereich der Achsen."
)
_BEYOND = {
    True: Text("Above the diagram", "Oberhalb des Diagramms"),
    False: Text("Below the diagram", "Unterhalb des Diagramms"),
}
_BAND: dict[str, Any] = {"alpha": 0.18, "linewidth": 0}
_HOLLOW = {"markersize": 3.2, "markerfacecolor": "white", "markeredgewidth": 0.7}  # unlike data


def title(words: Wording, spec: Spec) -> str:
    names = [words.common_name(group) for group in spec.groups(words.data)]
    return words.say(spec.y_label) if spec.y_label else "; ".join(names)


def why_blank(spec: Spec, data: xr.Dataset) -> list[Text]:
    curves = Curves(spec, data)
    if np.isnan(list(curves.y.values())).all():
        return why_no_values(data, curves.all_flags, spec.hide)
    return [] if any(curves.in_view(name).any() for name in spec.y) else [_OUT_OF_VIEW]


def extents(spec: Spec, data: xr.Dataset) -> dict[str, Span | None]:
    if not spec.share or spec.y_range or spec.companions:
        return {}
    curves = Curves(spec, data)
    parts: dict[str, Any] = {"all": slice(None)} | {str(i): i for i in range(curves.shape[0])}
    return {
        f"{group[0]} {key}": y_span(curves, group, part)
        for group in spec.groups(data)
        for key, part in parts.items()
    }


def _set_x(sheet: Sheet, panel: Panel, curves: Curves, group: tuple[str, ...], index: int) -> None:
    spec, words = curves.spec, sheet.words
    label = words.axis_label(spec.x, spec.x_label)
    if not curves.numeric:
        panel.categories(
            "x", label, [words.value(spec.x, at) for at in curves.values(spec.x)[0, 0]]
        )
        return
    span, exact = x_span(curves, group, index)
    panel.scale("x", label, span, log=spec.x_log, exact=exact, whole=is_whole(words, spec.x))


def draw(sheet: Sheet, spec: Spec, data: xr.Dataset) -> None:
    curves, words, groups = Curves(spec, data), sheet.words, spec.groups(data)
    count = curves.shape[0]
    columns = spec.columns or (None if len(groups) == 1 else count if count <= 3 else 2)
    if not columns and count <= 4 and curves.x.shape[1] >= 5:  # many curves need the height
        columns = count
    is_crowded = curves.x.shape[1] * len(spec.y) > 6 and not spec.companions
    aspect = 0.55 if is_crowded and count * len(groups) == 1 and sheet.look.size == "page" else None
    panels = iter(sheet.panels(count * len(groups), columns=columns, aspect=aspect))
    pens = choose_pens(sheet, curves)
    marks = choose_marks(sheet, curves)
    for group in groups:
        name = words.say(spec.y_label) if spec.y_label else words.common_name(group)
        whole = all(is_whole(words, name) for name in group)
        for index, span in enumerate(y_spans(sheet, curves, group)):
            panel = next(panels)
            for dim in spec.panel_dims():
                panel.title = words.heading(dim, data[dim].to_numpy()[index])
            _set_x(sheet, panel, curves, group, index)
            options = {"log": spec.y_log, "exact": bool(spec.y_range), "whole": whole}
            panel.scale("y", words.with_unit(name, group[0]), span, **options)
            _draw_curves(sheet, panel, curves, group, index, pens, marks)
            for guide in guides(curves, group):
                draw_guide(sheet, panel, curves, guide, index)
            read_curves(sheet, panel, curves, group, index)
    if spec.band:
        to = words.say(Text(" to ", " bis "))
        text = (
            words.say(spec.band_label) if spec.band_label else to.join(map(words.name, spec.band))
        )
        colours = {pen.style["color"] for own in pens.values() for pen in own}
        sheet.key(capital(text), facecolor="#444444" if len(colours) > 1 else min(colours), **_BAND)


def _draw_curves(
    sheet: Sheet,
    panel: Panel,
    curves: Curves,
    group: tuple[str, ...],
    index: int,
    pens: dict[str, list[Pen]],
    marks: Marks,
) -> None:
    spec, jumps, drawn = curves.spec, curves.jumps()[index], []
    for name in group:
        flagged = {flags: curves.flagged(*flags, on=name)[index] for flags in marks}
        stepped = curves.is_stepped(sheet.words, name)
        for curve, (x, y) in enumerate(zip(curves.x[index], curves.y[name][index], strict=True)):
            y = np.where(y > 0, y, np.nan) if spec.y_log else y
            x = np.where(x > 0, x, np.nan) if spec.x_log else x
            pen = pens[name][curve]
            style = pen.style | ({"drawstyle": "steps-mid"} if stepped else {})
            if line := draw_curve(panel.axes, x, y, jumps[curve], style):
                drawn.append((line, pen))
                lone = capital(sheet.words.term(name)) * (
                    not sheet.has_margins and not line.get_gid()
                )
                line.set_label(mathtext(pen.in_full or lone) or "_nolegend_")
            if curves.band:
                ends = (end[index, curve] for end in curves.band)
                panel.axes.fill_between(x, *ends, facecolor=style["color"], zorder=1.5, **_BAND)
            for flags, mark in marks.items():
                if flagged[flags][curve].any():
                    draw_mark(panel, (x, y), flagged[flags][curve], jumps[curve] | stepped, mark)
    _name_curves(sheet, panel, [(line, pen) for line, pen in drawn if pen.name])


def _name_curves(sheet: Sheet, panel: Panel, drawn: list[tuple[Line2D, Pen]]) -> None:
    """Curves that coincide share one name. One that lies wholly outside the frame is stated."""
    (low, high), alike = panel.axes.get_ylim(), dict[bytes, list[tuple[Line2D, Pen]]]()
    for line, pen in drawn:
        points = np.asarray(line.get_xydata())
        above = np.nanmin(points[:, 1]) >= high
        if above or np.nanmax(points[:, 1]) < low:
            place = "; ".join(filter(None, (panel.title, pen.in_full)))
            sheet.caution(f"{sheet.words.say(_BEYOND[bool(above)])}: {place}.")
        else:
            alike.setdefault(points.astype(np.float32).tobytes(), []).append((line, pen))
    for turn, twins in enumerate(alike.values()):
        keys = []
        for line, pen in twins:
            sign = {"marker": pen.sign, **_HOLLOW} if pen.sign else {}
            keys.append((pen.name, (pen.key or {}) | sign))
            if sign:
                x, y = np.transpose(line.get_xydata())
                places = spaced(panel.axes, x, y, 0.03 + 0.02 * (turn % 6), 0.14)
                hidden = {"linestyle": "none", "visible": False, "color": line.get_color()}
                hidden["zorder"] = 3.1
                panel.signs.setdefault(pen.name, []).extend(
                    panel.axes.plot(*places, **sign | hidden)
                )
        for line, _ in twins[1:]:
            line.set_gid(MARK)
        (line, pen), names = twins[0], dict.fromkeys(pen.name for _, pen in twins)
        shorts = dict.fromkeys(pen.short for _, pen in twins)
        colour = sheet.look.ink(pen.style["color"]) if len(names) == 1 else "black"
        short = "; ".join(shorts) * all(shorts)
        panel.labels.names.append(Name(line, "; ".join(names), short, colour, tuple(keys)))


def table(words: Wording, spec: Spec, data: xr.Dataset) -> list[Column]:
    """A column for each curve, beside the column of x that they share or a column of its own."""
    curves = Curves(spec, data)
    x = curves.values(spec.x)
    common = all(np.array_equal(row, x[0, 0]) for panel in x for row in panel)
    columns = [column(words, spec.x, x[0, 0])] if common else []
    amounts = named(*(spec.limit_of(name) for name in spec.y), *(at.y for at in spec.references))
    extra, flags = [], []
    for index in range(curves.shape[0]):
        panel = [words.setting(dim, data[dim].to_numpy()[index]) for dim in spec.panel_dims()]
        details = [
            "; ".join([*panel, *(words.setting(*pair) for pair in setting)])
            for setting in curves.settings()
        ]
        for curve, detail in enumerate(details):
            for name in (*[spec.x] * (not common), *spec.y, *(spec.band or ())):
                columns.append(column(words, name, curves.values(name)[index, curve], detail))
            flags += flag_column(words, curves.flags[index, curve], detail)
        for name in dict.fromkeys(amounts):
            rows = curves.values(name)[index]
            alike = all(np.array_equal(row, rows[0], equal_nan=True) for row in rows)
            shown = [(rows[0], "; ".join(panel))] if alike else zip(rows, details, strict=True)
            extra += [column(words, name, row, detail) for row, detail in shown]
    return columns + extra + flags
