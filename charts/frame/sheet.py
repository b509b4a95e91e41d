"""The frame of every diagram: number and title, panels, legend and caption, from top to bottom.

The width is fixed and the height follows from the contents, so nothing has to overlap. All is
measured in points from the upper left corner; no layout engine runs.
"""

import math
from collections.abc import Mapping
from functools import cached_property
from typing import Any

from matplotlib.transforms import Affine2D

from ...studies.text import Text
from ..style import MM, Look, PrintFigure
from ..typeset.caption import Caption
from ..typeset.label import LEADING, Label, text_height, text_width, wrap
from ..typeset.wording import Wording
from .foot import EDGE, Foot
from .labels import Key
from .panel import Panel
from .scales import Span

Box = tuple[Panel, float, float]  # with its left and top edge

_GAP = 7.0
_BAR = 9.0  # the width of a colour bar
_AROUND = 46 * MM  # what heading, scales and caption usually take of the height
_SCALES = 42.0  # what the titles of panels and their x axes take at most
_LOWEST = 56 * MM  # rather than make a panel lower, the sheet grows
_ROW = 78 * MM  # the height of a panel where there are several rows
_FAILS = Text("Limit not met", "Grenzwert nicht eingehalten")


class Sheet:
    """What a kind of chart draws on."""

    has_margins = True  # for a scale of colours

    def __init__(self, words: Wording, look: Look, spans: Mapping[str, Span] | None = None) -> None:
        self.words = words
        self.look = look
        self.spans = spans or {}  # the scales shared with sister diagrams
        self.remarks: list[str] = []  # sentences for the caption
        self.cautions: list[str] = []  # those of them that must show where there is no caption
        self.drawn: list[Panel] = []
        self._columns = 1
        self._elastic: float | None = None  # the height of panels that may give way to the rest
        self._under: Label | None = None  # the one label of the x axes of narrow panels
        self._bar: Panel | None = None
        self._keys: list[Key] = []
        self._from_top = Affine2D()

    @cached_property
    def figure(self) -> PrintFigure:
        return PrintFigure(figsize=(self.look.width / 72, 1), dpi=72)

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
        elif not aspect:
            height = min(height, _ROW)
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
        panel = self._panel(self.look.width - 2 * EDGE, height)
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

    def caution(self, sentence: str) -> None:
        """A remark without which the diagram could be misread."""
        self.remarks.append(sentence)
        self.cautions.append(sentence)

    def explain_flags(self, bits: int, opening: Text) -> None:
        """Put the sentences of the flags in `bits` into the caption."""
        if raised := self.words.flags.names(bits):
            self.caution(f"{self.words.say(opening)}: {' '.join(map(self.words.flag, raised))}")

    def _key_unplaced(self) -> bool:
        """Place the labels. True if some have newly moved into the legend."""
        left = [key for panel in self.drawn for key in panel.labels.place()]
        others, self._keys = self._keys, []
        for text, style in (*left, *others):
            self.key(text, **style)
        for panel in self.drawn:
            panel.show_signs([text for text, _ in left])
        return len(self._keys) > len(others)

    def finish(self, number: str, title: str, subtitle: str, caption: Caption) -> PrintFigure:
        top = self._write_heading(number, title, subtitle)
        self.figure.heading_height = top - 2
        foot = Foot(self.look, self._keys, caption)
        end = math.floor(self.look.height) - EDGE - 1e-6
        elastic = all(panel.height == self._elastic for panel in self.drawn)
        for panel in (*self.drawn, *filter(None, [self._bar])) if elastic else ():
            panel.height = max(end - foot.bottom - top - _SCALES, _LOWEST)
        boxes, top = self._arrange(top)
        for _ in range(3):  # a legend that grows takes room from the panels, and so from labels
            top += self._stretch(boxes, end - foot.bottom - top) if elastic else 0
            self._resize(top, boxes)
            if not self._key_unplaced():
                break
            lower, foot = foot.bottom, Foot(self.look, self._keys, caption)
            if not elastic or foot.bottom == lower:
                break
        for artist in foot.artists:
            self._add(artist, top)
        self._resize(top + foot.bottom + EDGE, boxes)
        self.figure.set_dpi(100)
        for panel in self.drawn:
            panel.follow_limits()
        return self.figure

    def _stretch(self, boxes: list[Box], by: float) -> float:
        by = max(by, _LOWEST - boxes[0][0].height)
        for panel, _, _ in boxes:
            panel.height += by
        if self._under:
            self._under.set_y(self._under.get_position()[1] + by)
        return by

    def _add(self, artist: Any, top: float = 0) -> None:
        artist.set_transform(
            Affine2D().translate(0, top) + self._on_sheet if top else self._on_sheet
        )
        self.figure.add_artist(artist)

    @cached_property
    def _on_sheet(self) -> Any:
        return self._from_top + self.figure.dpi_scale_trans

    def _write(self, left: float, top: float, text: str, size: float) -> float:
        """Write a paragraph up to the right edge. Returns its height."""
        text = wrap(text, self.look.width - EDGE - left + 1, size)
        self._add(Label(left, top, text, va="top", size=size))
        return text_height(text, size)

    def _write_heading(self, number: str, title: str, subtitle: str) -> float:
        """The subtitle shares the title's line if there is room."""
        size, small, left, top = self.look.font + 1.5, self.look.font, EDGE, EDGE
        if number:
            self._add(Label(left, top, number, va="top", size=size, weight="bold"))
            left += text_width(number, size, bold=True) + size * 0.9
        if left > self.look.width / 2:
            left, top = EDGE, top + size * LEADING
        height = max(self._write(left, top, title, size), size * LEADING * bool(number))
        start = self.look.width - EDGE - text_width(subtitle, small)
        if title and start > left + text_width(title, size) + 2 * size:
            self._write(start, top + 0.94 * (size - small), subtitle, small)
            return top + height + 3
        return top + height + self._write(left, top + height + 1, subtitle, small) + 4

    def _arrange(self, top: float) -> tuple[list[Box], float]:
        """The panels' places, and where the last row ends. Neighbours share an axis's label."""
        columns, panels = self._columns, self.drawn
        margins = [
            panel.set_left(not at % columns or panel.label("y") != panels[at - 1].label("y"))
            for at, panel in enumerate(panels)
        ]
        alike = len({panel.label("x") for panel in panels}) == 1
        common = alike and columns > 2
        gap = _GAP / 2 if columns > 2 else _GAP
        lefts = [max(margins[column::columns], default=0) for column in range(columns)]
        overhang = max((panel.overhang for panel in panels), default=0)
        bar_margin = self._bar.set_left() + _GAP if self._bar else 0
        taken = 2 * EDGE + sum(lefts) + columns * overhang + (columns - 1) * gap
        width = (self.look.width - taken - bar_margin - _BAR * bool(self._bar)) / columns
        boxes = []
        for start in range(0, len(panels), columns):
            row = panels[start : start + columns]
            height = max(panel.height for panel in row)
            for panel in row:
                panel.width, panel.height = width, height
            top += max(panel.set_top() for panel in row) + _GAP * bool(start) / (
                1 if row[0].title else 2
            )
            left = EDGE
            for panel, margin in zip(row, lefts, strict=False):
                boxes.append((panel, left + margin, top))
                left += margin + width + overhang + gap
            if self._bar and not start:
                boxes.append((self._bar, self.look.width - EDGE - _BAR, top))
            top += height + max(
                panel.set_bottom(not (common or (alike and at + columns < len(panels))))
                for at, panel in enumerate(row, start)
            )
        if common and (text := wrap(panels[0].label("x"), 0.8 * self.look.width, self.look.font)):
            middle = (self.look.width + lefts[0]) / 2
            self._under = Label(middle, top + 2, text, ha="center", va="top", size=self.look.font)
            self._add(self._under)
            top += 2 + text_height(text, self.look.font)
        return boxes, top

    def _resize(self, height: float, boxes: list[Box]) -> None:
        height, width = math.ceil(height), self.look.width
        self.figure.set_size_inches(width / 72, height / 72, forward=False)
        self._from_top.clear().scale(1, -1).translate(0, height).scale(1 / 72)
        for panel, left, top in boxes:
            bottom = height - top - panel.height
            place = (left / width, bottom / height, panel.width / width, panel.height / height)
            panel.axes.set_position(place)
