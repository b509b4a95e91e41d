"""One pair of axes on a sheet, with the texts around it."""

from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.lines import Line2D
from matplotlib.path import Path
from matplotlib.transforms import Affine2D, Bbox, ScaledTranslation, Transform

from ..style import Look
from ..typeset.label import Label, text_height, text_width, wrap
from ..typeset.markup import words
from .labels import Labels, Note
from .scales import NARROW, Side, Span, extent, set_scale
from .strokes import stretches

_TICK = 4.5  # from the frame to a tick's text, in points
_GAP = 3.0


@dataclass
class _Following:
    """Drawing can ask for the limits, and so report a change in the midst of another."""

    calls: list[Callable[[], Any]]
    busy: bool = False

    def __call__(self) -> None:
        if self.busy:
            return
        self.busy = True
        try:
            for call in self.calls:
                call()
        finally:
            self.busy = False


@dataclass
class Panel:
    """Draw on `axes`; give it scales and labels through the methods here."""

    axes: Axes
    look: Look
    width: float  # in points, and only roughly until the sheet is laid out
    height: float
    title: str = ""
    _labels: dict[Side, str] = field(default_factory=dict)
    _depth: dict[Side, float] = field(default_factory=lambda: {"x": 0.0, "y": 0.0})
    _x_categories: Sequence[str] = ()
    _followers: list[Callable[[], Any]] = field(default_factory=list)
    overhang: float = 0.0  # of the last tick's text, past the right edge
    signs: dict[str, list[Line2D]] = field(default_factory=dict)  # hidden, by their curves' name

    @cached_property
    def labels(self) -> Labels:
        return Labels(self.axes, self.look.small_font)

    def scale(self, side: Side, label: str, span: Span | None = None, **options: bool) -> None:
        """A round scale with a grid, over `span` or else over what has been drawn.

        Options: `log`; `exact` ends, not rounded outwards; `whole` numbers; `grid`.
        """
        log = options.get("log", False)
        drawn = self.axes.dataLim.intervalx if side == "x" else self.axes.dataLim.intervaly
        font = self.look.font if self.width > NARROW else self.look.small_font
        texts = set_scale(
            self.axes,
            side,
            span or extent([drawn], log) or ((1, 10) if log else (0, 1)),
            length=self.width if side == "x" else self.height,
            font=font,
            language=self.look.language,
            **options,
        )
        widths = [text_width(text, font) for text in texts] or [0]
        self._labels[side] = label
        self._depth[side] = _TICK + (font + 1.8 if side == "x" else max(widths))
        if side == "x":
            self.overhang = widths[-1] / 2

    def categories(self, side: Side, label: str, names: Sequence[str], fit: bool = True) -> None:
        """Names at 0, 1, 2, …: from the left, or from the top. The panel grows to `fit` them."""
        self._labels[side] = label
        if side == "x":
            self.axes.set_xlim(-0.5, len(names) - 0.5)
            self.axes.set_xticks([])
            self._x_categories = names
            return
        self.axes.set_ylim(len(names) - 0.5, -0.5)
        self.axes.set_yticks([])
        size = self.look.font
        texts = [wrap(name, 0.42 * self.width, size) if fit else name for name in names]
        place = self._shifted(self.axes.get_yaxis_transform(), -_TICK, 0)
        for row, text in enumerate(texts):
            self.text(0, row, text, transform=place, ha="right", va="center", size=size)
        self._depth["y"] = _TICK + max(text_width(text, size) for text in texts)
        tallest = max(text_height(text, size) for text in texts)
        self.height = max(self.height, fit * len(names) * (tallest + 2))

    def text(self, x: float, y: float, text: str, **style: Any) -> Label:
        """Text at a place of your choice, in data coordinates unless `transform` says otherwise."""
        style = {"size": self.look.small_font, "transform": self.axes.transData} | style
        label = Label(x, y, text, **style)
        self.axes.add_artist(label)
        return label

    def annotate(self, x: Any, y: Any, text: str, **how: Any) -> None:
        """Label a point or a line where there is room. The options are those of a `Note`."""
        points = np.column_stack(np.broadcast_arrays(np.atleast_1d(x), np.atleast_1d(y)))
        how = {"transform": self.axes.transData} | how
        self.labels.notes.append(Note(points.astype(float), text=text, **how))

    def shade(self, along: Any, level: Any, side: Side, above: bool, **style: Any) -> None:
        """From a line to the frame. Without `along`, it is level across the whole panel."""
        axes = self.axes
        if along is None:
            along, level = np.array([0.0, 1.0]), np.full(2, level)
            whole = axes.get_xaxis_transform() if side == "x" else axes.get_yaxis_transform()
            style["transform"] = whole
        shade = PolyCollection([], zorder=1, **style)
        axes.add_collection(shade, autolim=False)

        def fill() -> None:
            ends = sorted(axes.get_xlim() if side == "x" else axes.get_ylim())
            outlines = []
            for piece in stretches(np.column_stack([along, np.clip(level, ends[0], ends[1])])):
                frame = np.column_stack([piece[[-1, 0], 0], [ends[above]] * 2])
                outlines.append(np.r_[piece, frame][:, :: -1 if side == "x" else 1])
            shade.set_verts(outlines)

        fill()
        self._followers.append(fill)

    def show_signs(self, names: Collection[str]) -> None:
        """Curves that only the legend names need signs, to be told apart without colour."""
        for name in names:
            for line in self.signs.get(name, ()):
                line.set_visible(True)

    def follow_limits(self) -> None:
        """From now on, shades and labels keep up with the limits of the axes."""
        follow = _Following([*self._followers, self.labels.place])
        for event in ("xlim_changed", "ylim_changed"):
            self.axes.callbacks.connect(event, lambda _: follow())

    def arrowhead(self, x: float, y: float, way: str, size: float = 6, short: float = 0) -> None:
        """It points one `way` of ^v<>, and its tip stops `short` of the place. Both in points."""
        outline = np.array([(0, 0), (-size, 0.27 * size), (-size, -0.27 * size), (0, 0)])
        turn = Affine2D().translate(-short, 0).rotate_deg(90 * ">^<v".index(way))
        head = {"marker": Path(turn.transform(outline), closed=True), "markeredgewidth": 0}
        line = Line2D([x], [y], markersize=2 * (size + short), color="black", zorder=5.5, **head)
        self.axes.add_line(line)

    def _shifted(self, base: Transform, x: float, y: float) -> Transform:
        return base + ScaledTranslation(x / 72, y / 72, self.axes.figure.dpi_scale_trans)

    def label(self, side: Side) -> str:
        return self._labels.get(side, "")

    def set_left(self, labelled: bool = True) -> float:
        """Write the label of the y axis. Returns the margin that the left side needs."""
        text = wrap(self.label("y"), self.height, self.look.font) * labelled
        depth = self._depth["y"] + _GAP * bool(text)
        self._axis_label("y", text, (0, 0.5), (-depth, 0), va="bottom", rotation=90)
        self._followers.append(self._widen_left)
        return depth + text_height(text, self.look.font)

    def _widen_left(self) -> None:
        """Give way to ticks with longer texts than those that the margin was made for."""
        axes, axis = self.axes, self.axes.yaxis
        texts = axis.get_major_formatter().format_ticks(list(axis.get_majorticklocs()))
        size = float(axis.majorTicks[0].label1.get_fontsize())
        depth = _TICK + max((text_width(text, size) for text in texts), default=0)
        if (more := depth - self._depth["y"]) > 0.5:
            box = axes.get_position()
            axes.set_position(Bbox([(box.x0 + more / self.look.width, box.y0), box.p1]))
            self._depth["y"] = depth
            axis.set_label_coords(0, 0.5, self._shifted(axes.transAxes, -depth - _GAP, 0))

    def set_bottom(self, labelled: bool = True) -> float:
        """Write what stands under the x axis. Returns the margin that it needs."""
        if self._x_categories:
            self._depth["x"] = _TICK + self._write_x_categories()
        text = wrap(self.label("x"), self.width, self.look.font) * labelled
        depth = self._depth["x"] + _GAP * bool(text)
        self._axis_label("x", text, (0.5, 0), (0, -depth), va="top")
        return depth + text_height(text, self.look.font)

    def set_top(self) -> float:
        text = wrap(self.title, self.width, self.look.font)
        place = self._shifted(self.axes.transAxes, 0, _GAP)
        if text:
            self.text(0.5, 1, text, transform=place, ha="center", va="bottom", size=self.look.font)
        return text_height(text, self.look.font) + (_GAP if text else self.look.font / 2)

    def _write_x_categories(self) -> float:
        names, size = self._x_categories, self.look.font
        slot = self.width / len(names) - 3
        place = self._shifted(self.axes.get_xaxis_transform(), 0, -_TICK)
        level = all(text_width(word, size) <= slot for name in names for word in words(name))
        size = size if level else min(size, (slot + 3) / 1.4)
        texts = [wrap(name, slot, size) if level else name for name in names]
        style = {"ha": "center", "va": "top"} if level else {"ha": "right", "va": "center"}
        for column, text in enumerate(texts):
            self.text(
                column, 0, text, transform=place, size=size, rotation=90 * (not level), **style
            )
        return max((text_height if level else text_width)(text, size) for text in texts)

    def _axis_label(self, side: Side, text: str, at: Span, shift: Span, **style: Any) -> None:
        axis = self.axes.xaxis if side == "x" else self.axes.yaxis
        axis.label = Label(*at, text, ha="center", size=self.look.font, **style)
        axis.label.set_figure(self.axes.figure)
        axis.set_label_coords(*at, transform=self._shifted(self.axes.transAxes, *shift))
