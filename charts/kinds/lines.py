"""Curves over one axis."""

from typing import Any

import numpy as np
import xarray as xr
from matplotlib.patches import Rectangle

from ...studies.diagrams import named
from ...studies.diagrams.lines import Spec
from ...studies.text import Text
from ..frame.panel import Panel
from ..frame.scales import Span, extent, readable, shared, with_zero
from ..frame.sheet import Sheet
from ..numbers import Column, column, flag_column
from ..style import Look
from ..typeset.wording import Wording, capital
from ._curves import Curves, draw_curve, draw_mark, flagged_stretch, is_whole, mark_style
from ._failing import failing_to_mark
from ._guides import draw_guide, guides
from ._reading import read_curves
from ._slices import why_no_values

Marks = dict[tuple[str, ...], dict[str, Any]]  # by the flags that share one

_THROUGHOUT = Text("On all curves", "Für alle Kurven gilt")
_ALL_FAIL = Text("Every point fails", "Kein Punkt ist erfüllt")
_ADDED = Text("added for comparison", "zum Vergleich ergänzt")
_GAPS = Text("Gaps", "Lücken")
_INFINITE = Text("The value is unbounded.", "Der Wert ist unbegrenzt.")
_OUT_OF_VIEW = Text(
    "No value lies within the ranges of the axes.", "Kein Wert liegt im Bereich der Achsen."
)
_BAND: dict[str, Any] = {"alpha": 0.18, "linewidth": 0}


def title(words: Wording, spec: Spec) -> str:
    names = [words.common_name(group) for group in spec.groups(words.data)]
    return words.say(spec.y_label) if spec.y_label else "; ".join(names)


def _y_span(curves: Curves, group: tuple[str, ...], index: int | slice) -> Span | None:
    """What the y axis must cover: the curves so far as they are in view, and their guides."""
    spec, x = curves.spec, curves.x[index]
    in_view = (x >= spec.x_range[0]) & (x <= spec.x_range[1]) if spec.x_range else np.isfinite(x)
    marked = [guide.y[index] for guide in guides(curves, group) if guide.y is not None]
    drawn = [*(curves.y[name] for name in group), *curves.band]
    span = extent([y[index][in_view] for y in drawn] + marked, spec.y_log)
    if span is None or spec.y_log:
        return span
    low, high = span
    # Neither a limit with its failing side nor a level stretch may vanish in the frame.
    flat = [y[index][..., 1:][y[index][..., 1:] == y[index][..., :-1]] for y in drawn]
    if levels := extent(marked + flat):
        room = (0.08 if marked else 0.01) * (high - low)
        low, high = min(low, levels[0] - room), max(high, levels[1] + room)
    return max(low, 0.0) if span[0] >= 0 else low, high


def why_blank(spec: Spec, data: xr.Dataset) -> list[Text]:
    curves = Curves(spec, data)
    if np.isnan(list(curves.y.values())).all():
        return why_no_values(data, curves.all_flags, spec.hide)
    return [] if any(curves.in_view(name).any() for name in spec.y) else [_OUT_OF_VIEW]


def extents(spec: Spec, data: xr.Dataset) -> dict[str, Span | None]:
    if not spec.share or spec.y_range:
        return {}
    curves = Curves(spec, data)
    parts: dict[str, Any] = {"all": slice(None)} | {str(i): i for i in range(curves.shape[0])}
    return {
        f"{group[0]} {key}": _y_span(curves, group, part)
        for group in spec.groups(data)
        for key, part in parts.items()
    }


def _y_spans(sheet: Sheet, curves: Curves, group: tuple[str, ...]) -> list[Span | None]:
    """A span for each panel: the common one, unless a panel would be too flat on it."""
    count, spec = curves.shape[0], curves.spec
    if spec.y_range:
        return [spec.y_range] * count
    own = [_y_span(curves, group, index) for index in range(count)]
    if spec.share:
        common = sheet.spans.get(f"{group[0]} all") or _y_span(curves, group, slice(None))
        if common and all(readable(span, common) for span in own):
            own = [common] * count
        elif sheet.spans:
            own = [sheet.spans.get(f"{group[0]} {index}") for index in range(count)]
        else:
            own = shared(own)
    roomy = count == 1 and not spec.y_log
    return [with_zero(span) if span and roomy else span for span in own]


def _set_x(sheet: Sheet, panel: Panel, curves: Curves, group: tuple[str, ...], index: int) -> None:
    spec, words = curves.spec, sheet.words
    label = words.axis_label(spec.x, spec.x_label)
    if not curves.numeric:
        panel.categories(
            "x", label, [words.value(spec.x, at) for at in curves.values(spec.x)[0, 0]]
        )
        return
    which = slice(None) if spec.share else index
    drawn = extent([curves.x[which]], spec.x_log)
    if spec.x != curves.along:
        drawn = shared([extent([x], spec.x_log) for x in curves.x])[index] if spec.share else drawn
    marked = [guide.x[index] for guide in guides(curves, group) if guide.x is not None]
    span = spec.x_range or extent([drawn or (), *marked], spec.x_log)
    exact = bool(spec.x_range) or (spec.x == curves.along and span == drawn)
    panel.scale("x", label, span, log=spec.x_log, exact=exact, whole=is_whole(words, spec.x))


def _styles(sheet: Sheet, curves: Curves) -> dict[str, list[dict[str, Any]]]:
    """For each variable a style for each curve; and their entries in the legend.

    Where two things vary, the first sets colour and marker, and the second the dash.
    """
    spec, words, look = curves.spec, sheet.words, sheet.look
    factors = [
        [words.setting(dim, at) for at in curves.data[dim].to_numpy()] for dim in spec.series
    ]
    names = [
        words.say(spec.labels[name]) if name in spec.labels else capital(words.term(name))
        for name in spec.y
    ]
    by_name = len(spec.groups(curves.data)) < len(spec.y)
    if by_name:
        factors.append(names)
    dots = {"marker": "o", "markersize": 3} if spec.points or not curves.numeric else {}
    places = list(np.ndindex(*map(len, factors)))
    if len(factors) == 2 and max(map(len, factors)) <= 8:
        for index, text in enumerate(factors[0]):
            sheet.key(text, **_tint(look, index), linewidth=1.3)
        for index, text in enumerate(factors[1]):
            sheet.key(text, color="#222222", linestyle=look.dash(index), linewidth=1.3)
        every = {"markevery": None} if dots else {}
        styles = [look.curve(second) | _tint(look, first) | every for first, second in places]
    else:
        styles = [dots | look.curve(index) for index in range(len(places))]
        for place, style in zip(places, styles, strict=True):
            if factors:
                sheet.key("; ".join(f[i] for f, i in zip(factors, place, strict=True)), **style)
    own = {name: styles[i :: len(spec.y)] if by_name else styles for i, name in enumerate(spec.y)}
    ranks = range(1 + len(_key_companions(sheet, curves)))
    return {n: [look.companion(at, rank) for rank in ranks for at in own[n]] for n in own}


def _key_companions(sheet: Sheet, curves: Curves) -> list[str]:
    spec, words, texts = curves.spec, sheet.words, []
    for dim in spec.companions:
        main, *texts = (words.setting(dim, at) for at in curves.data[dim].to_numpy())
        sample = {"color": "#000000", "linewidth": 1.3}
        sheet.key(main, **sample)
        for rank, text in enumerate(texts, 1):
            name = words.say(spec.companion_label or _ADDED)
            sheet.key(f"{text}: {name}", **sheet.look.companion(sample, rank))
    return texts


def _tint(look: Look, index: int) -> dict[str, Any]:
    spacing = (0.03 + 0.025 * index, 0.14)
    marker = {"marker": look.marker(index), "markersize": 3.4, "markevery": spacing}
    return {"color": look.colour(index)} | marker


def _marks(sheet: Sheet, curves: Curves) -> Marks:
    """The style of each mark. Flags that need no mark are explained in the caption."""
    spec, words = curves.spec, sheet.words
    drawn = np.any([np.isfinite(y) for y in curves.y.values()], axis=0)
    never_drawn = [name for name in curves.table.failing if not curves.flagged(name)[drawn].any()]
    causes = dict.fromkeys([*never_drawn, *spec.hide])
    gaps = [name for name in causes if (curves.flagged(name) & ~drawn).any()]
    reasons = [words.flag(name) for name in gaps]
    reasons += [words.say(_INFINITE)] * any(np.isinf(curves.values(name)).any() for name in spec.y)
    if reasons:
        sheet.remarks.append(f"{words.say(_GAPS)}: {' '.join(reasons)}")
    band = (spec.marks or ())[:1]  # a caption may refer to it, so it is always drawn
    failing = [name for name in curves.table.failing if name not in band]
    chosen = curves.masks if spec.marks is None else spec.marks
    present = [n for n in chosen if n not in failing and curves.flagged(n)[drawn].any()]
    throughout = [
        name
        for name in present
        if name not in band and all(curves.flagged(name, on=y)[drawn].all() for y in spec.y)
    ]
    sheet.explain_flags(curves.table.mask(*throughout), _THROUGHOUT)
    present = [name for name in present if name not in throughout]
    # The flags that the study lists keep their signs from page to page.
    order = list(spec.marks or present)
    marks: Marks = {(name,): mark_style(sheet.look, order.index(name)) for name in present}
    groups = failing_to_mark(
        sheet, failing, lambda n: curves.flagged(n) & drawn, curves.beyond_limit()
    )
    for turn, (names, where) in enumerate(groups):
        if where[drawn].all():
            _shade_all(sheet, names)
        else:
            marks[tuple(names)] = sheet.look.failing_sign(turn)
    return marks


def _shade_all(sheet: Sheet, flags: list[str]) -> None:
    """Signs along every curve would only hide the curves."""
    for panel in sheet.drawn:
        whole = Rectangle((0, 0), 1, 1, transform=panel.axes.transAxes, **sheet.look.failing)
        panel.axes.add_artist(whole)
    sentences = " ".join(map(sheet.words.flag, flags))
    sheet.key(f"{sheet.words.say(_ALL_FAIL)}: {sentences}", **sheet.look.failing)


def draw(sheet: Sheet, spec: Spec, data: xr.Dataset) -> None:
    curves, words, groups = Curves(spec, data), sheet.words, spec.groups(data)
    count = curves.shape[0]
    columns = spec.columns or (None if len(groups) == 1 else count if count <= 3 else 2)
    if not columns and count <= 4 and curves.x.shape[1] >= 5:  # many curves need the height
        columns = count
    panels = iter(sheet.panels(count * len(groups), columns=columns))
    styles = _styles(sheet, curves)
    marks = _marks(sheet, curves)
    for group in groups:
        name = words.say(spec.y_label) if spec.y_label else words.common_name(group)
        whole = all(is_whole(words, name) for name in group)
        for index, span in enumerate(_y_spans(sheet, curves, group)):
            panel = next(panels)
            for dim in spec.panel_dims():
                panel.title = words.setting(dim, data[dim].to_numpy()[index])
            _set_x(sheet, panel, curves, group, index)
            options = {"log": spec.y_log, "exact": bool(spec.y_range), "whole": whole}
            panel.scale("y", words.with_unit(name, group[0]), span, **options)
            _draw_curves(words, panel, curves, group, index, styles, marks)
            for guide in guides(curves, group):
                draw_guide(sheet, panel, curves, guide, index)
            read_curves(sheet, panel, curves, group, index)
    if spec.band:
        to = words.say(Text(" to ", " bis "))
        text = (
            words.say(spec.band_label) if spec.band_label else to.join(map(words.name, spec.band))
        )
        sheet.key(capital(text), facecolor="#444444", **_BAND)
    for flags, style in marks.items():
        sheet.key(" ".join(map(words.flag, flags)), **style)


def _draw_curves(
    words: Wording,
    panel: Panel,
    curves: Curves,
    group: tuple[str, ...],
    index: int,
    styles: dict[str, list[dict[str, Any]]],
    marks: Marks,
) -> None:
    spec, jumps = curves.spec, curves.jumps()[index]
    for name in group:
        flagged = {flags: curves.flagged(*flags, on=name)[index] for flags in marks}
        stepped = curves.is_stepped(words, name)
        for curve, (x, y) in enumerate(zip(curves.x[index], curves.y[name][index], strict=True)):
            y = np.where(y > 0, y, np.nan) if spec.y_log else y
            x = np.where(x > 0, x, np.nan) if spec.x_log else x
            style = styles[name][curve] | ({"drawstyle": "steps-mid"} if stepped else {})
            if isinstance(style.get("markevery"), float):
                style["markevery"] = (0.02 + 0.02 * (curve % 6), style["markevery"])
            draw_curve(panel.axes, x, y, jumps[curve], style)
            if curves.band:
                ends = (end[index, curve] for end in curves.band)
                panel.axes.fill_between(x, *ends, facecolor=style["color"], zorder=1.5, **_BAND)
            for turn, (flags, mark) in enumerate(marks.items()):
                if flagged[flags][curve].any():
                    stretch = flagged_stretch(x, y, flagged[flags][curve], jumps[curve], stepped)
                    draw_mark(panel.axes, *stretch, mark, turn)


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
