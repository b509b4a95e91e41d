"""The legend and the caption under the panels, in points from their upper left corner."""

import math
from collections.abc import Sequence
from typing import Any

from matplotlib.artist import Artist
from matplotlib.lines import Line2D
from matplotlib.patches import Rectangle

from ..style import Look
from ..typeset.caption import Caption, Input
from ..typeset.label import LEADING, Label, text_height, text_width, wrap
from .labels import Key

EDGE = 4.0
_SAMPLE = 24.0  # the length of a line in the legend
_GUTTER = 9.0  # the least between two columns of inputs
_EQUALS = "\u00a0=\u00a0"
_INK, _PALE = "#222222", "#555555"


def _widths(column: Sequence[Input], size: float) -> tuple[float, float]:
    """Of a column of inputs: up to its equals signs, and in all."""
    equations = [each for each in column if each.symbol]
    names = max((text_width(f"{at.name}  {at.symbol}", size) for at in equations), default=0)
    values = max((text_width(_EQUALS + at.value, size) for at in equations), default=0)
    others = (text_width(f"{at.name}:  {at.value}", size) for at in column if not at.symbol)
    return names, max([names + values, *others])


def _columns(inputs: Sequence[Input], width: float, size: float) -> list[Sequence[Input]]:
    """As few rows as fit. The inputs keep their order, unless grouping by length saves a row."""
    by_length = sorted(inputs, key=lambda at: (not at.symbol, text_width(at.name, size)))
    for rows in range(math.ceil(len(inputs) / 4), len(inputs) + 1):
        for order in (inputs, by_length):
            columns = [order[start : start + rows] for start in range(0, len(order), rows)]
            if sum(_widths(at, size)[1] + _GUTTER for at in columns) - _GUTTER <= width:
                return columns
    return []


class Foot:
    """Its `artists` begin at the height 0, and end at `bottom`."""

    def __init__(self, look: Look, keys: Sequence[Key], caption: Caption) -> None:
        self.look, self.bottom, self.artists = look, 0.0, list[Artist]()
        self._right = look.width - EDGE
        if keys:
            self._legend(keys)
        if any(caption):
            self._rule()
            self._paragraphs(caption.opening)
            self._inputs(caption.inputs)
            self._paragraphs(caption.closing)

    def _text(self, left: float, top: float, text: str, size: float, **style: Any) -> float:
        self.artists.append(Label(left, top, text, va="top", size=size, **style))
        return text_height(text, size)

    def _rule(self) -> None:
        level = (self.bottom + 3,) * 2
        self.artists.append(Line2D((EDGE, self._right), level, color="#9a9a9a", linewidth=0.4))
        self.bottom += 5.5

    def _paragraphs(self, paragraphs: Sequence[str]) -> None:
        size = self.look.caption_font
        for paragraph in paragraphs:
            text = wrap(paragraph, self._right - EDGE, size)
            self.bottom += 1.5 + self._text(EDGE, self.bottom, text, size, color=_INK)

    def _inputs(self, inputs: Sequence[Input]) -> None:
        if not inputs:
            return
        size, room = self.look.caption_font, self._right - EDGE
        # One or two long ones may do better on a line of their own, under the block.
        longest = sorted(inputs, key=lambda at: -text_width(at.in_full, size))
        choices = [
            (_columns([at for at in inputs if at not in longest[:apart]], room, size), apart)
            for apart in range(min(3, len(inputs)))
        ]
        rows = [len(at[0]) + 1.1 * apart if at else math.inf for at, apart in choices]
        columns, apart = choices[rows.index(min(rows))]
        if columns:
            self._block(columns)
        for each in longest[:apart] if columns else inputs:
            if text_width(each.in_full + "  ", size) <= room:
                self._block([[each]])
            else:
                self._paragraphs([each.in_full])
        self.bottom += 2.5

    def _block(self, columns: Sequence[Sequence[Input]]) -> None:
        size, room = self.look.caption_font, self._right - EDGE
        widths = [_widths(column, size) for column in columns]
        spare = (room - sum(whole for _, whole in widths)) / max(len(columns) - 1, 1)
        left = EDGE
        for column, (names, whole) in zip(columns, widths, strict=True):
            for row, each in enumerate(column):
                top = self.bottom + 0.5 + row * size * LEADING
                if each.symbol:
                    text, start = each.symbol + _EQUALS, names - text_width(each.symbol, size)
                else:
                    text, start = "", text_width(f"{each.name}:  ", size)
                self._text(left, top, each.name + ":" * (not each.symbol), size, color=_PALE)
                self._text(left + start, top, text + each.value, size)
            left += whole + min(spare, 3 * _GUTTER)
        self.bottom += len(columns[0]) * size * LEADING

    def _legend(self, keys: Sequence[Key]) -> None:
        """Entries flow in rows under the panels, where they cover no data."""
        size = self.look.small_font
        left, top, row_height = EDGE, 3.0, 0.0
        for text, style in keys:
            needed = _SAMPLE + 4 + text_width(text, size)
            if left > EDGE and left + needed > self._right:
                left, top, row_height = EDGE, top + row_height + 1, 0.0
            middle = top + size * LEADING / 2
            if "facecolor" in style:
                self.artists.append(Rectangle((left, middle - size / 2), _SAMPLE, size, **style))
            else:
                along = (left, left + _SAMPLE / 2, left + _SAMPLE)
                style = {"markevery": [1], "solid_capstyle": "butt"} | style
                self.artists.append(Line2D(along, (middle,) * 3, **style))
            start = left + _SAMPLE + 4
            text = wrap(text, self._right - start + 1, size)
            row_height = max(row_height, self._text(start, top, text, size))
            left += needed + 1.5 * size
        self.bottom = top + row_height
