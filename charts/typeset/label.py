"""Measures, wraps and draws text with symbols in it.

Mathtext would parse every line anew for each file format, which costs more than all the rest of
a diagram. Here a line is a few runs of plain text whose widths are cached.
"""

import math
from collections.abc import Iterable
from functools import lru_cache
from typing import Any

import numpy as np
from matplotlib.backend_bases import RendererBase
from matplotlib.path import Path
from matplotlib.text import Text
from matplotlib.textpath import text_to_path
from matplotlib.transforms import Affine2D, Bbox, IdentityTransform

from .markup import Run, letters, plain, runs, words
from .typeface import font_for

LEADING = 1.32  # the height of a line, in font sizes
_BASELINE = 0.94  # below the top of a line
_SLACK = 0.3  # of that height, the part without ink
_SCRIPT = 0.75
_RISE = {-1: -0.2, 0: 0.0, 1: 0.36}
_SHARE = {"left": 0.0, "bottom": 0.0, "baseline": 0.0, "right": 1.0, "top": 1.0}


@lru_cache(maxsize=16384)
def _advance(run: Run, bold: bool) -> float:
    """In font sizes. Measured between two bars, so that spaces at the ends count."""
    font = font_for(run.text, 100, run.italic, bold)
    inked, bars = (
        text_to_path.get_text_width_height_descent(text, font, False)[0]
        for text in (f"|{run.text}|", "||")
    )
    return (inked - bars) / 100 * (_SCRIPT if run.level else 1)


@lru_cache(maxsize=16384)
def text_width(text: str, size: float, bold: bool = False) -> float:
    """In points."""
    return size * max(sum(_advance(run, bold) for run in runs(line)) for line in text.split("\n"))


def text_height(text: str, size: float) -> float:
    return size * LEADING * (text.count("\n") + 1) if text else 0.0


def _pieces(word: str, width: float, size: float, bold: bool) -> Iterable[str]:
    """The word, or its parts if no line is wide enough for it."""
    if text_width(word, size, bold) <= width:
        return [word]
    if "\u00a0" in word:
        return [part for half in word.split("\u00a0") for part in _pieces(half, width, size, bold)]
    parts = [""]
    for letter in letters(word):
        if parts[-1] and text_width(parts[-1] + letter, size, bold) > width:
            parts.append("")
        parts[-1] += letter
    return parts


def wrap(text: str, width: float, size: float, bold: bool = False) -> str:
    """Break `text` into lines of at most `width` points."""
    space = text_width(" ", size, bold)
    lines: list[str] = []
    for paragraph in text.split("\n"):
        room = -1.0
        for word in words(paragraph):
            for piece in _pieces(word, width, size, bold):
                needed = text_width(piece, size, bold)
                if needed + space <= room:
                    lines[-1] += f" {piece}"
                    room -= needed + space
                else:
                    lines.append(piece)
                    room = width - needed
    return "\n".join(lines)


def shortened(text: str, width: float, size: float, bold: bool = False) -> str:
    """One line of at most `width` points."""
    first, *rest = wrap(text, width - 1.5 * size, size, bold).split("\n")
    return f"{first} …" if rest else first


class Label(Text):
    """A Text that shows marked symbols and takes all else literally.

    It is aligned before it is rotated. `backed` puts it on white, to clear the grid behind it.
    """

    towards: tuple[float, float] | None = None  # a point that it runs towards, in its own system
    tight = False  # its box is only as tall as its letters

    @staticmethod
    def inked(text: str, size: float) -> float:
        """The height of a tight one."""
        return text_height(text, size) - _SLACK * size

    def __init__(
        self, x: float, y: float, text: str, *, backed: bool = False, **style: Any
    ) -> None:
        self.markup = ""
        self.backed = backed
        super().__init__(x, y, text, parse_math=False, clip_on=False, **style)

    def set_text(self, s: Any) -> None:
        self.markup = "" if s is None else str(s)
        super().set_text("\n".join(map(plain, self.markup.split("\n"))))

    def get_rotation(self) -> float:
        if self.towards is None:
            return super().get_rotation()
        start, end = self.get_transform().transform([self.get_position(), self.towards])
        return round(math.degrees(math.atan2(*(end - start)[::-1])), 1) + 0.0

    def outline(self, margin: float = 0) -> Path:
        """On the display; `margin` points wider at both ends."""
        width, height, place = self._frame()
        spare = _SLACK * float(self.get_fontsize()) * self.tight
        box = Affine2D().scale(width + 2 * margin, height - spare).translate(-margin, spare / 2)
        return Path.unit_rectangle().transformed(box + place)

    def _frame(self) -> tuple[float, float, Affine2D]:
        """Width and height in points, and the way from the lower left corner to the display."""
        size, bold = float(self.get_fontsize()), self.get_fontweight() == "bold"
        width, height = text_width(self.markup, size, bold), text_height(self.markup, size)
        across = _SHARE.get(self.get_horizontalalignment(), 0.5)
        up = _SHARE.get(self.get_verticalalignment(), 0.5)
        assert self.figure is not None
        place = Affine2D().translate(-across * width, -up * height).scale(self.figure.dpi / 72)
        anchor = self.get_transform().transform(self.get_position())
        return width, height, place.rotate_deg(self.get_rotation()).translate(*anchor)

    def get_window_extent(self, renderer: Any = None, dpi: float | None = None) -> Bbox:
        corners = np.asarray(self.outline().vertices)
        return Bbox([corners.min(axis=0), corners.max(axis=0)])

    def draw(self, renderer: RendererBase) -> None:
        if not self.get_visible() or not self.markup:
            return
        width, height, place = self._frame()
        size, bold = float(self.get_fontsize()), self.get_fontweight() == "bold"
        pen = renderer.new_gc()
        if self.backed:
            pen.set_linewidth(0)
            renderer.draw_path(pen, self.outline(1), IdentityTransform(), (1, 1, 1, 1))
        pen.set_foreground(self.get_color())
        across = _SHARE.get(self.get_horizontalalignment(), 0.5)
        angle, page_height = self.get_rotation(), renderer.get_canvas_width_height()[1]
        for row, line in enumerate(self.markup.split("\n")):
            left = across * (width - text_width(line, size, bold))
            baseline = height - size * (row * LEADING + _BASELINE)
            for run in runs(line):
                x, y = place.transform((left, baseline + size * _RISE[run.level]))
                font = font_for(run.text, size * (_SCRIPT if run.level else 1), run.italic, bold)
                if run.text.strip():
                    y = page_height - y if renderer.flipy() else y
                    renderer.draw_text(pen, x, y, run.text, font, angle)
                left += size * _advance(run, bold)
        pen.restore()
        self.stale = False
