"""A figure as the bytes of a file: as `savefig` draws it, but sooner and smaller.

matplotlib shapes every text anew for each diagram and format. Here its outline is kept.
"""

import io
import re
from functools import lru_cache, partial
from typing import Any, NamedTuple

import numpy as np
from matplotlib.axis import Axis
from matplotlib.backends.backend_agg import RendererAgg
from matplotlib.backends.backend_mixed import MixedModeRenderer
from matplotlib.backends.backend_svg import RendererSVG
from matplotlib.colors import to_hex
from matplotlib.font_manager import get_font
from matplotlib.path import Path
from matplotlib.textpath import text_to_path
from matplotlib.ticker import FuncFormatter, NullLocator
from matplotlib.transforms import Affine2D

from ..style import DPI, PrintFigure, settings
from ..typeset.label import Label
from .palette import png

_EM = 100  # the size at which outlines are taken
_GLYPH_GRID = 10  # steps in each of those units
_PATH_DATA = re.compile(r'(?<= d=")[^"]*')
_BEYOND_HUNDREDTHS = re.compile(r"(?<=\.\d\d)\d+")  # of a point
_INDENT = re.compile(r"(?<=>)\n +")

_glyphs: dict[str, Any] = {}  # vertices and codes, by matplotlib's name


class _Shaped(NamedTuple):
    places: list[tuple[str, float, float]]  # of the glyphs that have ink
    outline: Path


@lru_cache(maxsize=4096)
def _shaped(text: str, file: str) -> _Shaped:
    font = get_font(file)
    font.set_size(_EM, 72)
    found: Any = text_to_path.get_glyphs_with_font(font, text, _glyphs)[0]
    places = [(name, x, y) for name, x, y, _ in found if len(_glyphs[name][0])]
    parts = [Path(_glyphs[name][0] + (x, y), _glyphs[name][1]) for name, x, y in places]
    return _Shaped(places, Path.make_compound_path(*parts))


def _is_usual(pen: Any, font: Any, is_math: Any) -> bool:
    """Set in one of our slim fonts, opaque and unclipped. All else is left to matplotlib."""
    clipped = pen.get_clip_rectangle() is not None or pen.get_clip_path()[0] is not None
    return bool(font.get_file()) and not is_math and not clipped and pen.get_rgb()[3] == 1


class _Pixels(RendererAgg):
    def draw_text(
        self, gc: Any, x: float, y: float, s: str, prop: Any, angle: float,
        ismath: Any = False, mtext: Any = None,
    ) -> None:  # fmt: skip
        if not _is_usual(gc, prop, ismath):
            return super().draw_text(gc, x, y, s, prop, angle, ismath, mtext)
        scale = prop.get_size_in_points() * DPI / 72 / _EM
        place = Affine2D().scale(scale).rotate_deg(angle).translate(x, self.height - y)
        pen = self.new_gc()
        pen.set_linewidth(0)
        pen.set_snap(False)
        self.draw_path(pen, _shaped(s, prop.get_file()).outline, place, gc.get_rgb())


@lru_cache(maxsize=1024)
def _glyph_data(name: str) -> str:
    letters = {Path.MOVETO: "M", Path.LINETO: "L", Path.CURVE3: "Q", Path.CURVE4: "C"}
    return "".join(
        letters[code] + " ".join(str(round(_GLYPH_GRID * at)) for at in points)
        if code in letters
        else "z"
        for points, code in Path(*_glyphs[name]).iter_segments(simplify=False)
    )


class _Vectors(RendererSVG):
    def __init__(self, width: float, height: float, file: io.StringIO) -> None:
        super().__init__(width, height, file, image_dpi=DPI, metadata={"Date": None})
        self._file = file
        self._defined: dict[str, str] = {}

    def draw_text(
        self, gc: Any, x: float, y: float, s: str, prop: Any, angle: float,
        ismath: Any = False, mtext: Any = None,
    ) -> None:  # fmt: skip
        if not _is_usual(gc, prop, ismath):
            return super().draw_text(gc, x, y, s, prop, angle, ismath, mtext)
        self.writer.comment(s)
        uses = []
        for name, across, up in _shaped(s, prop.get_file()).places:
            if name not in self._defined:
                self._defined[name] = key = f"g{len(self._defined)}"
                self._file.write(f'<defs><path id="{key}" d="{_glyph_data(name)}"/></defs>')
            place = f'x="{_GLYPH_GRID * across:.0f}"' + f' y="{_GLYPH_GRID * up:.0f}"' * bool(up)
            uses.append(f'<use xlink:href="#{self._defined[name]}" {place}/>')
        scale = prop.get_size_in_points() / _EM / _GLYPH_GRID
        turn = f"rotate({-angle:g}) " * bool(angle)
        transform = f"translate({x:.2f} {y:.2f}) {turn}scale({scale:g} {-scale:g})"
        colour = to_hex(gc.get_rgb())
        self._file.write(f'<g transform="{transform}" fill="{colour}">{"".join(uses)}</g>\n')


def _shortened(data: re.Match[str]) -> str:
    return _BEYOND_HUNDREDTHS.sub("", data[0]).replace(" \n", "")


def _svg(figure: PrintFigure) -> bytes:
    figure.set_dpi(72)
    width, height = figure.get_size_inches()
    vectors: Any = _Vectors(72 * width, 72 * height, file := io.StringIO())
    renderer: Any = MixedModeRenderer(figure, width, height, DPI, vectors)
    figure.draw(renderer)
    renderer.finalize()
    return _INDENT.sub("\n", _PATH_DATA.sub(_shortened, file.getvalue())).encode()


def _png(figure: PrintFigure) -> bytes:
    figure.set_dpi(DPI)
    renderer = _Pixels(*figure.canvas.get_width_height(), DPI)
    figure.draw(renderer)
    return png(np.asarray(renderer.buffer_rgba()), DPI)


def _draw_axis(axis: Axis, renderer: Any) -> None:
    """One tick is drawn in all places. A tick for each would take a sixth of the time."""
    if not axis.get_visible():
        return
    places = axis.get_majorticklocs()
    texts = axis.get_major_formatter().format_ticks(list(places))
    low, high = sorted(axis.get_view_interval())
    tick, slack = axis.majorTicks[0], 1e-10 * (high - low)
    for place, text in zip(places, texts, strict=True):
        if low - slack <= place <= high + slack:
            tick.update_position(place)
            tick.label1.set_text(text)
            tick.draw(renderer)
    axis.label.draw(renderer)


def freeze(figure: PrintFigure) -> None:
    """Make a figure quicker to save. Its ticks then no longer follow changes."""
    for axis in (axis for axes in figure.axes for axis in (axes.xaxis, axes.yaxis)):
        # Only as `scales.set_scale` leaves it: no minor ticks, no offset, and our own label.
        parts = (axis.get_minor_locator(), axis.get_major_formatter(), axis.label)
        if all(map(isinstance, parts, (NullLocator, FuncFormatter, Label))):
            axis.draw = partial(_draw_axis, axis)


def picture(figure: PrintFigure, format: str) -> bytes:
    if format == "pdf":
        figure.savefig(buffer := io.BytesIO(), format=format)
        return buffer.getvalue()
    dpi = figure.dpi
    try:
        with settings():
            return _svg(figure) if format == "svg" else _png(figure)
    finally:
        figure.set_dpi(dpi)
