"""The findings of a `summary` part, as a page of text and tables."""

import json
import re
from dataclasses import dataclass, field
from typing import Any

import xarray as xr

from ...studies.diagrams.summary import Spec
from ...studies.text import Text
from ..frame.sheet import Sheet
from ..typeset.label import text_height, text_width, wrap
from ..typeset.markup import symbol, words
from ..typeset.wording import NBSP, Wording

_SYMBOL = re.compile(r"\{(\w+)\}(?:\^(\d+(?:[.,]\d+)?))?")
_RELATION = re.compile(" ([=<>≤≥·/]) ")
_MARGIN = 8.0  # of the sheet, both sides together
_PADDING = 3.5  # beside a cell's text


@dataclass
class _Flow:
    """Texts and rules from the top down. They are drawn once the height is known."""

    width: float
    top: float = 0.0
    texts: list[tuple[float, float, str, dict[str, Any]]] = field(default_factory=list)
    rules: list[float] = field(default_factory=list)

    def paragraph(self, text: str, size: float, bold: bool = False) -> None:
        text = wrap(text, self.width, size, bold)
        self.texts.append(
            (0, self.top, text, {"size": size, "weight": "bold" if bold else "normal"})
        )
        self.top += text_height(text, size) + 3

    def _column_widths(self, rows: list[list[str]], size: float) -> list[float]:
        """Headings wrap; the cells below them only if they must."""
        needs = [
            2 * _PADDING + max(text_width(text, size) for text in (*words(heading), *cells))
            for heading, *cells in zip(*rows, strict=True)
        ]
        spare = self.width - sum(needs)
        if spare < 0:
            return [need * self.width / sum(needs) for need in needs]
        return [needs[0], *(need + spare / (len(needs) - 1) for need in needs[1:])]

    def table(self, rows: list[list[str]], size: float) -> None:
        widths = self._column_widths(rows, size)
        for index, row in enumerate(rows):
            if index < 2:
                self.rules.append(self.top + 1)
                self.top += 3
            left, height = 0.0, 0.0
            for column, (cell, width) in enumerate(zip(row, widths, strict=True)):
                text = wrap(cell, width - 2 * _PADDING + 0.01, size)
                x, side = (left + width - _PADDING, "right") if column else (_PADDING, "left")
                self.texts.append((x, self.top, text, {"size": size, "ha": side}))
                left, height = left + width, max(height, text_height(text, size))
            self.top += height + 1
        self.rules.append(self.top + 1)
        self.top += 5


def title(wording: Wording, spec: Spec) -> str:
    return wording.say(Text("Summary", "Zusammenfassung"))


def draw(sheet: Sheet, spec: Spec, data: xr.Dataset) -> None:
    symbols, look = json.loads(data.attrs["symbols"]), sheet.look

    def as_symbol(found: re.Match[str]) -> str:
        power = f"^{{{found[2]}}}" if found[2] else ""
        return symbol(symbols[found[1]] + power) if found[1] in symbols else found[0]

    def say(text: list[str]) -> str:
        unbroken = _RELATION.sub(rf"{NBSP}\1{NBSP}", sheet.words.say(Text(*text)))
        return _SYMBOL.sub(as_symbol, unbroken)

    flow = _Flow(look.width - _MARGIN)
    for section in spec.shown(data):
        if section["heading"]:
            flow.top += 4
            flow.paragraph(say(section["heading"]), look.font, bold=True)
        for paragraph in section["text"]:
            flow.paragraph(say(paragraph), look.font - 0.5)
        if section["table"]:
            flow.table([[say(cell) for cell in row] for row in section["table"]], look.small_font)

    panel = sheet.blank(max(flow.top, 1))
    for x, y, text, style in flow.texts:
        panel.text(x, y, text, va="top", **style)
    panel.axes.hlines(flow.rules, 0, flow.width, color="#555555", linewidth=0.5)
