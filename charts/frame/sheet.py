"""The frame of every diagram: number and title, panels, legend and caption, from top to bottom.

The width is fixed and the height follows from the contents, so nothing has to overlap. All is
measured in points from the upper left corner; no layout engine runs.
"""

import math
from collections.abc import Mapping, Sequence
from typing import Any

from matplotlib.lines import Line2D
from matplotlib.patches import Rectangle
from matplotlib.transforms import Affine2D

from ...studies.text import Text
from ..style import MM, Look, PrintFigure
from ..typeset.label import LEADING, Label, text_height, text_width, wrap
from ..typeset.wording import Wording
from .panel import Panel
from .scales import Span

_EDGE = 4.0
_GAP = 7.0
_SAMPLE = 27.0  # the length of a line in the legend
_BAR = 9.0  # the width of a colour bar
_AROUND = 46 * MM  # what heading, scales and caption usually take of the height
_LOWEST = 50 * MM  # rather than make a panel lower, the sheet grows
_FAILS = Text("Limit not met", "Grenzwert nicht eingehalten")


class Sheet:
    """What a kind of chart draws on."""

    def __init__(self, words: Wording, look: Look, spans: Mapping[str, Span] | None = None) -> None:
        self.words = words
        self.look = look
        self.spans = spans or {}  # the scales shared with sister diagrams
        self.figure = PrintFigure(figsize=(look.width / 72, 1), dpi=72)
        self.remarks: list[str] = []  # sentences for the caption
        self.drawn: list[Panel] = []
        self._columns = 1
        self._elastic: float | None = None  # the height of panels that may give way to the rest
        self._under: Label | None = None  # the one label of the x axes of narrow panels
        self._bar: Panel | None = None
        self._keys: list[tuple[str, dict[str, Any]]] = []
        self._from_top = Affine2D()
        self._on_sheet = self._from_top + self.figure.dpi_scale_trans

    def panels(
        self, count: int = 1, *, columns: int | None = None, aspect: float | None = None
    ) -> list[Panel]:
        """Make the panels, row by row. `aspect` is a panel's height over its width."""
        narrow = self.look.size == "column"
        wanted = columns or (1 if count == 1 else 2 if count <= 6 else 3)
        self._columns = min(count, 1 if narrow else wanted)
        width = (self.look.width - 2 * self.look.font) / self._columns - 3.5 * self.look.font
        height = (aspect or self._usual_aspect(count)) * width
        if not (aspect or narrow) and count == self._columns:
            height = self._elastic = max(self.look.height - _AROUND, _LOWEST)
        self.drawn = [self._panel(width, height) for _ in range(count)]
        return self.drawn

    def _usual_aspect(self, count: int) -> float:
        """Panels are as tall as a printed page allows."""
        rows = math.ceil(count / self._columns)
        if self.look.size == "column":
            return 0.8 if rows == 1 else 0.6
        tallest = 0.75 if self._columns == 1 else 1.1
        return max(0.3, min(tallest, 1.02 * self._columns / rows))

    def _panel(self, width: float, height: float) -> Panel:
        return Panel(self.figure.add_axes((0, 0, 1, 1)), self.look, width, height)

    def blank(self, height: float) -> Panel:
        """One panel without axes, as wide as the sheet, in points from its upper left corner."""
        panel = self._panel(self.look.width - 2 * _EDGE, height)
        panel.axes.set(xlim=(0, panel.width), ylim=(height, 0))
        panel.axes.set_axis_off()
        self.drawn = [panel]
        return panel

    def notice(self, text: str) -> None:
        """A sentence in place of the panels."""
        size = self.look.font + 1
        text = wrap(text, 0.8 * self.look.width, size)
        panel = self.blank(text_height(text, size) + 8 * size)
        centre = panel.width / 2, panel.height / 2
        panel.text(*centre, text, ha="center", va="center", size=size, color=self.look.red)

    def side_bar(self) -> Panel:
        """A narrow panel to the right of the first row, for a scale of colours."""
        self._bar = self._panel(_BAR, self.drawn[0].height)
        self._bar.axes.set_xticks([])
        return self._bar

    def key(self, text: str, **style: Any) -> None:
        """A legend entry: a patch if `style` has a facecolor, else a line. Repeats are dropped."""
        style.pop("markevery", None)
        if (text, style) not in self._keys:
            self._keys.append((text, style))

    def key_failing(self, **style: Any) -> None:
        self.key(self.words.say(_FAILS), **(style or self.look.failing))

    def explain_flags(self, bits: int, opening: Text) -> None:
        """Put the sentences of the flags in `bits` into the caption."""
        if raised := self.words.flags.names(bits):
            sentences = " ".join(map(self.words.flag, raised))
            self.remarks.append(f"{self.words.say(opening)}: {sentences}")

    def finish(self, number: str, title: str, subtitle: str, caption: Sequence[str]) -> PrintFigure:
        top = self._write_heading(number, title, subtitle)
        self.figure.heading_height = top - 2
        boxes, top = self._arrange(top)
        if all(panel.height == self._elastic for panel in self.drawn):
            wanted = top + self._write_foot(0, caption, dry=True) + _EDGE
            top += self._stretch(boxes, math.floor(self.look.height) - wanted - 1e-6)
        self._resize(top, boxes)
        for panel in self.drawn:
            for text, style in panel.place_labels():
                self.key(text, **style)
        top = self._write_foot(top, caption)
        self._resize(top + _EDGE, boxes)
        self.figure.set_dpi(100)
        return self.figure

    def _stretch(self, boxes: list[tuple[Panel, float, float]], by: float) -> float:
        by = max(by, _LOWEST - boxes[0][0].height)
        for panel, _, _ in boxes:
            panel.height += by
        if self._under:
            self._under.set_y(self._under.get_position()[1] + by)
        return by

    def _write_foot(self, top: float, caption: Sequence[str], dry: bool = False) -> float:
        """Legend and caption. Returns where they end; a `dry` run does no more."""
        before = len(self.figure.artists)
        top = self._write_legend(top + 0.6 * _GAP * bool(self._keys))
        if caption:
            top += _GAP * 0.5
            ends = (_EDGE, self.look.width - _EDGE)
            self._add(Line2D(ends, (top, top), color="#9a9a9a", linewidth=0.4))
            top += 3
        for paragraph in caption:
            top += 1.5 + self._write(_EDGE, top, paragraph, self.look.small_font, color="#222222")
        if dry:
            del self.figure.artists[before:]
        return top

    def _add(self, artist: Any) -> None:
        artist.set_transform(self._on_sheet)
        self.figure.add_artist(artist)

    def _write(self, left: float, top: float, text: str, size: float, **style: Any) -> float:
        """Write a paragraph up to the right edge. Returns its height."""
        text = wrap(text, self.look.width - _EDGE - left + 1, size)
        self._add(Label(left, top, text, va="top", size=size, **style))
        return text_height(text, size)

    def _write_heading(self, number: str, title: str, subtitle: str) -> float:
        size, left, top = self.look.font + 1.5, _EDGE, _EDGE
        if number:
            self._add(Label(left, top, number, va="top", size=size, weight="bold"))
            left += text_width(number, size, bold=True) + size * 0.9
        if left > self.look.width / 2:
            left, top = _EDGE, top + size * LEADING
        top += max(self._write(left, top, title, size), size * LEADING * bool(number))
        return top + self._write(left, top + 1, subtitle, self.look.font) + 5

    def _arrange(self, top: float) -> tuple[list[tuple[Panel, float, float]], float]:
        """Each panel with its left and top edge, and where the last row ends."""
        columns, panels = self._columns, self.drawn
        margins = [
            panel.set_left(not at % columns or panel.label("y") != panels[at - 1].label("y"))
            for at, panel in enumerate(panels)
        ]
        common = columns > 2 and len({panel.label("x") for panel in panels}) == 1
        lefts = [max(margins[column::columns], default=0) for column in range(columns)]
        overhang = max((panel.overhang for panel in panels), default=0)
        bar_margin = self._bar.set_left() + _GAP if self._bar else 0
        taken = 2 * _EDGE + sum(lefts) + columns * overhang + (columns - 1) * _GAP
        width = (self.look.width - taken - bar_margin - _BAR * bool(self._bar)) / columns
        boxes = []
        for start in range(0, len(panels), columns):
            row = panels[start : start + columns]
            height = max(panel.height for panel in row)
            for panel in row:
                panel.width, panel.height = width, height
            top += max(panel.set_top() for panel in row) + _GAP * bool(start)
            left = _EDGE
            for panel, margin in zip(row, lefts, strict=False):
                boxes.append((panel, left + margin, top))
                left += margin + width + overhang + _GAP
            if self._bar and not start:
                boxes.append((self._bar, self.look.width - _EDGE - _BAR, top))
            top += height + max(panel.set_bottom(not common) for panel in row)
        if common and (text := wrap(panels[0].label("x"), 0.9 * self.look.width, self.look.font)):
            middle = (self.look.width + lefts[0]) / 2
            self._under = Label(middle, top + 3, text, ha="center", va="top", size=self.look.font)
            self._add(self._under)
            top += 3 + text_height(text, self.look.font)
        return boxes, top

    def _resize(self, height: float, boxes: list[tuple[Panel, float, float]]) -> None:
        height, width = math.ceil(height), self.look.width
        self.figure.set_size_inches(width / 72, height / 72, forward=False)
        self._from_top.clear().scale(1, -1).translate(0, height).scale(1 / 72)
        for panel, left, top in boxes:
            bottom = height - top - panel.height
            place = (left / width, bottom / height, panel.width / width, panel.height / height)
            panel.axes.set_position(place)

    def _write_legend(self, top: float) -> float:
        """Entries flow in rows under the panels, where they cover no data."""
        size = self.look.font - 0.5
        left, row_height = _EDGE, 0.0
        for text, style in self._keys:
            sample = _SAMPLE * 0.6 if "facecolor" in style else _SAMPLE
            needed = _SAMPLE + 4 + text_width(text, size)
            if left > _EDGE and left + needed > self.look.width - _EDGE:
                left, top, row_height = _EDGE, top + row_height + 1.5, 0.0
            middle = top + size * LEADING / 2
            if "facecolor" in style:
                corner = (left + (_SAMPLE - sample) / 2, middle - size / 2)
                self._add(Rectangle(corner, sample, size, **style))
            else:
                along = (left, left + sample / 2, left + sample)
                style = {"markevery": [1], "solid_capstyle": "butt"} | style
                self._add(Line2D(along, (middle,) * 3, **style))
            row_height = max(row_height, self._write(left + _SAMPLE + 4, top, text, size))
            left += needed + 1.5 * size
        return top + row_height
