"""Round scales, their grids, and the scales that sister diagrams share."""

import math
from collections.abc import Iterable, Sequence
from typing import Any, Literal, NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import PathPatch
from matplotlib.path import Path
from matplotlib.ticker import FuncFormatter, Locator, NullFormatter, NullLocator

from ...studies.text import Language
from ..typeset.typeface import font_for
from ..typeset.wording import number

Span = tuple[float, float]
Side = Literal["x", "y"]

_READABLE = 0.55  # of a shared scale, the least part that a diagram's own values must fill
_MINOR_GAP = 3.4  # points
_GRIDS = {"minor": ("#dedede", 0.3), "major": ("#9a9a9a", 0.45)}
NARROW = 130.0  # points; a narrower panel has its ticks closer, in smaller type


def extent(arrays: Iterable[Any], log: bool = False) -> Span | None:
    """The least and greatest value that an axis can show."""
    values = np.concatenate([np.ravel(array).astype(float) for array in arrays] or [[]])
    values = values[np.isfinite(values) & ((values > 0) | (not log))]
    return (float(values.min()), float(values.max())) if values.size else None


def with_zero(span: Span) -> Span:
    """Start at zero where that costs little room."""
    low, high = span
    return (0.0, high) if 0 < low < 0.3 * high else span


def readable(own: Span | None, common: Span, least: float = _READABLE) -> bool:
    return own is None or own[1] - own[0] >= least * (common[1] - common[0])


def shared(spans: Sequence[Span | None]) -> list[Span | None]:
    """Widen spans to a few common ones, so far as each diagram stays readable."""
    groups: list[tuple[Span, list[int]]] = []
    known = {index: span for index, span in enumerate(spans) if span}
    for index in sorted(known, key=lambda index: known[index][0] - known[index][1]):
        for place, (common, members) in enumerate(groups):
            low, high = min(common[0], known[index][0]), max(common[1], known[index][1])
            if readable(known[index], (low, high)):  # the others of the group are wider
                groups[place] = ((low, high), [*members, index])
                break
        else:
            groups.append((known[index], [index]))
    widened = {index: common for common, members in groups for index in members}
    return [widened.get(index) for index in range(len(spans))]


def round_step(least: float) -> float:
    """The smallest of 1, 2, 5, 10, … that is at least `least`."""
    power = 10.0 ** math.floor(math.log10(least))
    return next(power * factor for factor in (1, 2, 5, 10) if power * factor >= least * (1 - 1e-9))


def multiples(step: float, low: float, high: float) -> np.ndarray:
    return step * np.arange(math.ceil(low / step - 1e-6), math.floor(high / step + 1e-6) + 1)


def tick_text(value: float, _: Any = None, *, step: float, language: Language) -> str:
    """With as many decimals as the step has, so that all ticks of an axis look alike."""
    value = round(value / step) * step + 0.0
    if not 1e-5 < step < 1e7:
        return number(value, language)
    text = f"{value:.{max(0, -math.floor(math.log10(step) + 1e-9))}f}".replace("-", "−")
    return text.replace(".", ",") if language == "de" else text


def _linear(
    span: Span, length: float, gap: float, exact: bool, whole: bool
) -> tuple[Span, float, np.ndarray]:
    low, high = span
    if high - low <= 1e-9 * max(abs(low), abs(high)):
        margin = 0.1 * abs(low) or 1.0
        low, high = low - margin, high + margin
    step = round_step((high - low) / max(2.5, length / gap))
    step = max(step, 1.0) if whole else step
    if not exact:
        low, high = step * math.floor(low / step + 1e-6), step * math.ceil(high / step - 1e-6)
    leading = round(step / 10.0 ** math.floor(math.log10(step) + 1e-9))
    parts = {1: (10, 5, 2), 2: (4, 2), 5: (5,)}[leading]
    room = length * step / (high - low)
    minor = step / next((n for n in parts if room / n >= _MINOR_GAP * 1.5), parts[-1])
    return (low, high), step, multiples(max(minor, 1.0) if whole else minor, low, high)


def _logarithmic(
    span: Span, length: float, gap: float, exact: bool
) -> tuple[Span, np.ndarray, np.ndarray]:
    low, high = span if span[1] > span[0] else (span[0] / 2, span[1] * 2)
    powers = 10.0 ** np.arange(math.floor(math.log10(low)), math.ceil(math.log10(high)) + 1)
    if not exact:
        ends = np.outer(powers, (1, 2, 5)).ravel()
        low, high = ends[ends <= low * (1 + 1e-9)][-1], ends[ends >= high * (1 - 1e-9)][0]
    decade = length / math.log10(high / low)
    factors = range(1, 10) if decade > 20 * gap else (1, 2, 5) if decade > 2.6 * gap else (1,)
    major = np.outer(powers[:: math.ceil(gap / decade)], factors).ravel()
    minor = np.outer(powers, range(1, 10) if decade > 25 else (1,)).ravel()
    major, minor = (at[(at >= low * 0.999999) & (at <= high * 1.000001)] for at in (major, minor))
    return (low, high), major if len(major) > 1 else np.array([low, high]), minor


class _Ticks(NamedTuple):
    span: Span
    step: float | None  # None on a logarithmic axis
    major: np.ndarray
    minor: np.ndarray


class _Ruler:
    """The ticks of an axis. They are chosen anew once its limits or its kind of scale change."""

    def __init__(
        self, axes: Axes, side: Side, font: float, language: Language, whole: bool
    ) -> None:
        self.axes, self.side, self.font, self.whole = axes, side, font, whole
        self.language: Language = language
        self.axis = axes.xaxis if side == "x" else axes.yaxis

    def choose(self, span: Span, length: float, log: bool, exact: bool) -> Span:
        font, across, narrow = self.font, self.side == "x", length < NARROW
        gap = font * (3.8 if across and not narrow else 2.4)
        if log:
            span, major, minor = _logarithmic(span, length, 4.6 * font if across else gap, exact)
            self._ticks = _Ticks(span, None, major, minor)
            return span
        if across:  # long numbers need a wider gap
            ends, step, _ = _linear(span, length, gap, exact, self.whole)
            texts = (
                tick_text(at, step=step, language=self.language) for at in multiples(step, *ends)
            )
            gap = max(
                gap, font * (0.64 * max(map(len, texts), default=1) + (0.6 if narrow else 1.2))
            )
        span, step, minor = _linear(span, length, gap, exact, self.whole)
        self._ticks = _Ticks(span, step, multiples(step, *span), minor)
        return span

    @property
    def ticks(self) -> _Ticks:
        low, high = sorted(map(float, self.axis.get_view_interval()))
        log = self.axis.get_scale() == "log" and low > 0
        if (low, high) != self._ticks.span or log != (self._ticks.step is None):
            length = self.axes.bbox.size[int(self.side == "y")] * 72 / self.axes.figure.dpi
            self.choose((low, high), max(length, 1), log, exact=True)
        return self._ticks

    def text(self, value: float, _: Any = None) -> str:
        step = self.ticks.step
        if step is None or abs(value / step - round(value / step)) > 1e-6:  # not one of our ticks
            return number(value, self.language, 4 if step is None else 6)
        return tick_text(value, step=step, language=self.language)


class _Round(Locator):
    def __init__(self, ruler: _Ruler, which: str) -> None:
        self._ruler, self._which = ruler, which

    def __call__(self) -> Any:
        return getattr(self._ruler.ticks, self._which)


class _Grid(PathPatch):
    """One path for all lines: a tick object for each would take most of the drawing time."""

    def __init__(self, ruler: _Ruler, which: str) -> None:
        axes, self._places, self._side = ruler.axes, _Round(ruler, which), ruler.side
        across = axes.get_xaxis_transform() if ruler.side == "x" else axes.get_yaxis_transform()
        colour, width = _GRIDS[which]
        style = {"fill": False, "edgecolor": colour, "linewidth": width, "zorder": 1.2}
        super().__init__(Path(np.zeros((1, 2))), transform=across, **style)

    def get_path(self) -> Path:
        values = self._places()
        ends = np.column_stack([np.repeat(values, 2), np.tile([0, 1], len(values))])
        codes = np.tile([Path.MOVETO, Path.LINETO], len(values))
        return Path(ends if self._side == "x" else ends[:, ::-1], codes)


def set_scale(
    axes: Axes,
    side: Side,
    span: Span,
    *,
    length: float,
    font: float,
    language: Language,
    log: bool = False,
    exact: bool = False,
    whole: bool = False,
    grid: bool = True,
    ordinary: bool = False,
) -> list[str]:
    """Give an axis of about `length` points its ends, ticks and grid. Returns the ticks' texts.

    An `ordinary` axis keeps its own type, and has matplotlib's own grid.
    """
    axis = axes.xaxis if side == "x" else axes.yaxis
    font = float(axis.majorTicks[0].label1.get_fontsize()) if ordinary else font
    ruler = _Ruler(axes, side, font, language, whole)
    span = ruler.choose(span, length, log, exact)
    if log:
        axes.set(**{f"{side}scale": "log"})
    (axes.set_xlim if side == "x" else axes.set_ylim)(span)
    axis.set_major_locator(_Round(ruler, "major"))
    axis.set_major_formatter(FuncFormatter(ruler.text))
    axis.set_minor_locator(_Round(ruler, "minor") if ordinary else NullLocator())
    if ordinary:
        axis.set_minor_formatter(NullFormatter())
        axis.set_tick_params(which="minor", length=0)
        axis.set_zorder(1.2)
    else:
        axis.set_tick_params(labelsize=font, length=2.5, width=0.6, pad=3.8 if side == "x" else 2)
        for tick in axis.majorTicks:  # ticks that are made later copy the first
            tick.label1.set_fontproperties(font_for("0", font))
    for which, (colour, width) in _GRIDS.items() if grid else ():
        if ordinary:
            axis.grid(True, which, color=colour, linewidth=width)  # pyright: ignore[reportArgumentType]
        else:
            axes.add_artist(_Grid(ruler, which))
    return [ruler.text(value) for value in ruler.ticks.major]
