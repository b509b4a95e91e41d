"""The font of a piece of text: a slim copy of DejaVu Sans where that has all its characters."""

from functools import cache
from pathlib import Path

from matplotlib.font_manager import FontProperties, get_font

_FOLDER = Path(__file__).with_name("fonts")


def _slim_file(italic: bool, bold: bool) -> Path:
    return _FOLDER / f"DejaVuSans{'-Bold' if bold else '-Oblique' if italic else ''}.ttf"


@cache
def _characters(italic: bool, bold: bool) -> frozenset[str]:
    return frozenset(map(chr, get_font(_slim_file(italic, bold)).get_charmap()))


@cache
def _properties(size: float, italic: bool, bold: bool, slim: bool) -> FontProperties:
    return FontProperties(
        family=["DejaVu Sans"],
        size=size,
        style="oblique" if italic else "normal",
        weight="bold" if bold else "normal",
        fname=_slim_file(italic, bold) if slim else None,
    )


def font_for(text: str, size: float, italic: bool = False, bold: bool = False) -> FontProperties:
    return _properties(size, italic, bold, _characters(italic, bold).issuperset(text))
