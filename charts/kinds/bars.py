"""Grouped bars, with error bars and ranking."""

import numpy as np
import xarray as xr

from ...studies.diagrams.bars import Spec
from ...studies.text import Text
from ..frame.panel import Panel
from ..frame.scales import Span, extent
from ..frame.sheet import Sheet
from ..numbers import Column, long_table
from ..typeset.label import text_width
from ..typeset.wording import Wording, capital
from ._guides import constant, line_text
from ._slices import finite, spread, spread_amount, spread_flags, why_no_values

_GROUP = 0.78  # of the distance between groups
_ERROR = {"color": "black", "linewidth": 0.8}


class _Bars:
    """The chart's arrays, indexed [panel, bar in its group, group]."""

    def __init__(self, spec: Spec, data: xr.Dataset) -> None:
        self.spec, self.data = spec, data
        roles = (spec.panels, spec.series, spec.x)
        self.dims = [dim for dim in roles if dim]
        self.shape = [data.sizes[dim] if dim else 1 for dim in roles]
        self.values = self._joined([self._spread(name) for name in spec.y])
        self.flags = self._joined(
            [spread_flags(data, self.dims, name).reshape(self.shape) for name in spec.y]
        )
        self.low = self.high = self.values
        errors = [self._spread(name) for name in spec.error]
        if errors:
            around = [self.values - errors[0], self.values + errors[0]]
            self.low, self.high = errors if len(errors) == 2 else around
        self.limit = np.full(self.values.shape, np.nan)
        if spec.limit is not None:
            limit = spread_amount(data, spec.limit, spec.y[0], self.dims).reshape(self.shape)
            self.limit = self._joined([limit] * len(spec.y))

    def _spread(self, name: str) -> np.ndarray:
        return finite(spread(self.data, name, self.dims)).reshape(self.shape)

    def _joined(self, arrays: list[np.ndarray]) -> np.ndarray:
        return np.concatenate(arrays, axis=1 if self.spec.x else 2)

    def order(self, index: int) -> np.ndarray:
        """The groups of a panel, the longest bar first if they are ranked."""
        longest = np.nan_to_num(np.abs(self.values[index]), nan=-1).max(axis=0)
        if self.spec.rank or self.spec.top:
            return np.argsort(-longest, kind="stable")[: self.spec.top]
        return np.arange(len(longest))

    def span(self, index: int | slice) -> Span | None:
        return extent([0, *(at[index] for at in (self.values, self.low, self.high, self.limit))])


def title(words: Wording, spec: Spec) -> str:
    return words.say(spec.y_label) if spec.y_label else words.common_name(spec.y)


def why_blank(spec: Spec, data: xr.Dataset) -> list[Text]:
    bars = _Bars(spec, data)
    return why_no_values(data, bars.flags) if np.isnan(bars.values).all() else []


def extents(spec: Spec, data: xr.Dataset) -> dict[str, Span | None]:
    return {"y": _Bars(spec, data).span(slice(None))} if spec.share else {}


def table(words: Wording, spec: Spec, data: xr.Dataset) -> list[Column]:
    return long_table(words, [*_Bars(spec, data).dims, *spec.variables(data)])


def _names(words: Wording, spec: Spec) -> tuple[list[str], list[str]]:
    """Of the groups, and of the bars in a group."""
    variables = [
        words.say(spec.labels[name]) if name in spec.labels else capital(words.term(name))
        for name in spec.y
    ]
    series = [""]
    if spec.series:
        series = [words.setting(spec.series, at) for at in words.data[spec.series].to_numpy()]
    if spec.x is None:
        return variables, series
    groups = [capital(words.value(spec.x, at)) for at in words.data[spec.x].to_numpy()]
    variables = variables if len(variables) > 1 else [""]
    return groups, ["; ".join(filter(None, (name, at))) for name in variables for at in series]


def draw(sheet: Sheet, spec: Spec, data: xr.Dataset) -> None:
    bars, words, look = _Bars(spec, data), sheet.words, sheet.look
    groups, members = _names(words, spec)
    count = len(bars.values)
    panels = sheet.panels(count, columns=spec.columns or (1 if spec.horizontal else None))
    for turn, name in enumerate(members):
        if name:
            sheet.key(name, **look.area(turn))
    if spec.error:
        sheet.key(capital(", ".join(map(words.name, spec.error))), **_ERROR)
    raised = int(np.bitwise_or.reduce(bars.flags, axis=None))
    remarks = raised & ~words.flags.mask(*words.flags.failing)
    sheet.explain_flags(remarks, Text("For some or all bars", "Für einige oder alle Balken gilt"))
    failing = words.flags.names(raised & ~remarks)
    for index, panel in enumerate(panels):
        if spec.panels:
            panel.title = words.heading(spec.panels, data[spec.panels].to_numpy()[index])
        order = bars.order(index)
        if spec.horizontal and sheet.has_margins:
            panel.height = max(50, len(order) * len(members) * look.font * 1.35 / _GROUP)
        needs_name = spec.x and (data[spec.x].dtype.kind in "fiub" or words.symbol(spec.x))
        label = capital(words.term(spec.x)) if spec.x and needs_name else ""
        panel.categories("y" if spec.horizontal else "x", label, [groups[at] for at in order])
        _set_scale(sheet, panel, bars, index)
        _draw_bars(sheet, panel, bars, index, order)
        _mark_failing(sheet, panel, bars, bars.flags[index][:, order], failing)
        if spec.limit is not None:
            _draw_limit(sheet, panel, bars, bars.limit[index][:, order])


def _set_scale(sheet: Sheet, panel: Panel, bars: _Bars, index: int) -> None:
    spec = bars.spec
    low, high = sheet.spans.get("y") or bars.span(slice(None) if spec.share else index) or (0, 1)
    room = 0.14 * (high - low)  # for the numbers at the ends of the bars
    span = spec.y_range or (low - room * (low < 0), high + room * (high > 0))
    label = sheet.words.with_unit(title(sheet.words, spec), spec.y[0])
    panel.scale("x" if spec.horizontal else "y", label, span, exact=bool(spec.y_range))


def _offsets(members: int) -> np.ndarray:
    return _GROUP * ((np.arange(members) + 0.5) / members - 0.5)


def _draw_bars(sheet: Sheet, panel: Panel, bars: _Bars, index: int, order: np.ndarray) -> None:
    spec, axes = bars.spec, panel.axes
    members = bars.values.shape[1]
    flip = -1 if spec.horizontal else 1
    for turn, offset in enumerate(_offsets(members)):
        at = np.arange(len(order)) + offset
        values, low, high = (
            each[index, turn, order] for each in (bars.values, bars.low, bars.high)
        )
        draw_bar = axes.barh if spec.horizontal else axes.bar
        draw_bar(at, values, _GROUP / members, zorder=2.5, **sheet.look.area(turn))
        for place, value, ends in zip(at, values, zip(low, high, strict=True), strict=True):
            if spec.error:
                cap = "|" if spec.horizontal else "_"
                axes.plot(*([place] * 2, ends)[::flip], marker=cap, ms=4, zorder=3, **_ERROR)
            if spec.values:
                _write_value(sheet, panel, spec, place, value, ends, members * len(order))


def _mark_failing(
    sheet: Sheet, panel: Panel, bars: _Bars, flags: np.ndarray, failing: list[str]
) -> None:
    """A sign for each failing flag, near the foot of each bar that has it."""
    axes, horizontal = panel.axes, bars.spec.horizontal
    low, high = axes.get_xlim() if horizontal else axes.get_ylim()
    for turn, name in enumerate(failing):
        member, group = np.nonzero(sheet.words.flags.where(flags, name))
        places = group + _offsets(len(flags))[member]
        foot = np.full(places.shape, max(low, 0) + (0.05 + 0.025 * turn) * (high - low))
        style = sheet.look.failing_sign(turn)
        axes.plot(*(places, foot)[:: -1 if horizontal else 1], zorder=7, **style)
        sheet.key(sheet.words.flag(name), **style)


def _write_value(
    sheet: Sheet, panel: Panel, spec: Spec, place: float, value: float, ends: Span, count: int
) -> None:
    """Beyond the end of the bar, if it fits there."""
    size, axes = sheet.look.small_font, panel.axes
    low, high = axes.get_xlim() if spec.horizontal else axes.get_ylim()
    missing = bool(np.isnan(value))
    text = (
        "–"
        if missing
        else sheet.words.number(value, max(3, len(f"{abs(value):.0f}")), of=spec.y[0])
    )
    sign = -1 if value < 0 else 1
    end = 0.0 if missing else sign * np.nanmax(sign * np.array([value, *ends]))
    end += sign * 0.008 * (high - low)
    if not low <= end + sign * 0.06 * (high - low) <= high:
        return
    if spec.horizontal:
        side = "right" if sign < 0 else "left"
        panel.text(end, place, text, ha=side, va="center", backed=True, zorder=6)
    elif text_width(text, size) < 0.85 * _GROUP * panel.width / count:
        side = "top" if sign < 0 else "bottom"
        panel.text(place, end, text, ha="center", va=side, backed=True, zorder=6)


def _draw_limit(sheet: Sheet, panel: Panel, bars: _Bars, limits: np.ndarray) -> None:
    """A line across each bar, at that bar's own limit."""
    spec, axes = bars.spec, panel.axes
    if np.isnan(limits).all():
        return
    members, groups = limits.shape
    starts = np.arange(groups)[:, None] + np.r_[-0.5, _offsets(members)[1:] - _GROUP / members / 2]
    across = np.repeat(np.r_[starts.ravel(), groups - 0.5], 2)[1:-1]
    level = np.repeat(limits.T.ravel(), 2)
    axes.plot(*(across, level)[:: -1 if spec.horizontal else 1], zorder=3.5, **sheet.look.limit)
    ends = axes.get_xlim() if spec.horizontal else axes.get_ylim()
    fill = axes.fill_betweenx if spec.horizontal else axes.fill_between
    fill(across, level, ends[spec.fails == "above"], zorder=1, **sheet.look.failing)
    text = line_text(sheet.words, spec.limit_label, spec.limit, spec.y[0], constant(limits), True)
    sheet.key(text, **sheet.look.limit)
    sheet.key_failing()
