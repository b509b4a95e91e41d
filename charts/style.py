"""Sizes, colours and dashes, and the settings under which a figure is made and saved."""

import io
from contextlib import AbstractContextManager
from dataclasses import dataclass
from pathlib import PurePath
from typing import Any

import matplotlib as mpl
from matplotlib.colors import to_hex, to_rgb
from matplotlib.figure import Figure

from ..studies.errors import unknown
from ..studies.text import Language, Text

MM = 72 / 25.4  # points
DPI = 200
_WIDTHS = {"page": 170 * MM, "column": 85 * MM}

# After Okabe and Ito's colour-blind-safe set. Red is kept for limits.
_COLOURS = ("#0072b2", "#d98c00", "#009e73", "#b85c96", "#222222", "#3fa0d8", "#8a5a2b", "#777777")
_GREYS = ("#000000", "#000000", "#444444", "#000000", "#555555", "#000000", "#444444", "#666666")
_DASHES = (
    "solid",
    (0, (5, 1.8)),
    (0, (6, 1.5, 1.2, 1.5)),
    (0, (1.2, 1.4)),
    (0, (6, 1.4, 1.2, 1.4, 1.2, 1.4)),
    (0, (2.8, 1.4)),
    (0, (11, 2)),
    (0, (1.2, 1.2, 1.2, 4)),
)
DASHES = len(_DASHES)
_COMPANIONS = ((0.6, 0.2), (0.35, 0.35))  # line width, and share of white
_MARKERS = "os^Dv<>p"
_HATCHES = ("", "////", "....", "\\\\\\\\", "xxxx", "----", "||||", "++++")
_FILLS = ("#7db8de", "#f2c46d", "#7fceb4", "#dfaccb", "#bdbdbd", "#cfe6f5", "#c9a583", "#f0f0f0")
_GREY_FILLS = ("#a6a6a6", "#ffffff", "#e6e6e6", "#c8c8c8")

_SETTINGS = {
    "font.family": ["DejaVu Sans"],
    "font.size": 8.0,
    "text.hinting": "no_hinting",  # so that a text is as wide in a PNG as in a PDF
    "axes.linewidth": 0.7,
    "axes.axisbelow": True,
    "axes.titley": 1.0,  # spares the search for a place for the title, which is slow
    "hatch.linewidth": 0.4,
    "pdf.fonttype": 42,
    "ps.fonttype": 42,
    "svg.hashsalt": "ringcrack",
    "savefig.dpi": DPI,
}
_UNDATED = {"pdf": {"CreationDate": None}, "svg": {"Date": None}}


def settings() -> AbstractContextManager[None]:
    """Our settings in place of the user's own, for the time of a `with` block."""
    defaults = {key: value for key, value in mpl.rcParamsDefault.items() if key != "backend"}
    wanted: dict[Any, Any] = defaults | _SETTINGS
    return mpl.rc_context({key: new for key, new in wanted.items() if mpl.rcParams[key] != new})


def fine_hatching() -> AbstractContextManager[None]:
    """The one setting of ours that holds in the user's own axes too."""
    return mpl.rc_context({"hatch.linewidth": _SETTINGS["hatch.linewidth"]})


def paler(colour: str, white: float) -> str:
    """With this share of white. A negative one makes it darker."""
    red, green, blue = (at + white * (1 - at if white > 0 else at) for at in to_rgb(colour))
    return to_hex((red, green, blue))


class PrintFigure(Figure):
    """A figure that saves with embedded TrueType fonts, and with the same bytes every time."""

    heading_height = 0.0  # in points, for a document that prints number and title itself

    def savefig(self, fname: Any, **options: Any) -> None:
        suffix = PurePath(fname).suffix[1:] if isinstance(fname, str | PurePath) else ""
        if undated := _UNDATED.get(options.get("format") or suffix.lower()):
            options["metadata"] = undated | (options.get("metadata") or {})
        with settings():
            super().savefig(fname, **options)

    def _repr_png_(self) -> bytes:
        """A notebook shows it even if pyplot has never been imported."""
        self.savefig(picture := io.BytesIO(), format="png", dpi=110)
        return picture.getvalue()


@dataclass(frozen=True)
class Look:
    """How diagrams are to be printed."""

    language: Language = "en"
    size: str = "page"
    style: str = "colour"
    height: float = 120 * MM  # of a page-wide diagram with one row of panels: two fit on A4

    def __post_init__(self) -> None:
        known = {"language": ("en", "de"), "size": tuple(_WIDTHS), "style": ("colour", "grey")}
        for key, values in known.items():
            if getattr(self, key) not in values:
                raise unknown(
                    Text(f"{key}", f"Unbekannte Angabe für {key}"), str(getattr(self, key)), values
                )

    @property
    def width(self) -> float:
        return _WIDTHS[self.size]

    @property
    def grey(self) -> bool:
        return self.style == "grey"

    @property
    def font(self) -> float:
        return 8.5 if self.size == "page" else 7.0

    @property
    def small_font(self) -> float:
        return 7.0 if self.size == "page" else 6.0

    @property
    def caption_font(self) -> float:
        return 6.5 if self.size == "page" else 6.0

    @property
    def red(self) -> str:
        return "#000000" if self.grey else "#c8102e"

    @property
    def failing(self) -> dict[str, Any]:
        """The fill of the side that fails."""
        return {"facecolor": (0, 0, 0, 0.07) if self.grey else (0.8, 0.06, 0.18, 0.09), "lw": 0}

    @property
    def limit(self) -> dict[str, Any]:
        return {"color": self.red, "linewidth": 2.2 if self.grey else 1.7}

    def failing_sign(self, index: int) -> dict[str, Any]:
        sign = {"linestyle": "none", "marker": "XPDsv^"[index % 6], "markersize": 5}
        return sign | {"color": self.red, "markeredgecolor": "white", "markeredgewidth": 0.6}

    def colour(self, index: int) -> str:
        return (_GREYS if self.grey else _COLOURS)[index % len(_COLOURS)]

    def dash(self, index: int) -> Any:
        return _DASHES[index % len(_DASHES)]

    def marker(self, index: int) -> str:
        return _MARKERS[index % len(_MARKERS)]

    def curve(self, index: int) -> dict[str, Any]:
        """Curves differ in dash as well as in colour."""
        return {"color": self.colour(index), "linestyle": self.dash(index), "linewidth": 1.3}

    def ink(self, colour: str) -> str:
        """For the name on a curve: its colour, dark enough to read in small type."""
        return paler(colour, -0.28)

    def companion(self, style: dict[str, Any], rank: int) -> dict[str, Any]:
        """A curve's style made thinner and lighter, with dashes of the same length."""
        if not rank:
            return style
        width, white = _COMPANIONS[rank - 1]
        lighter = style | {"color": paler(style["color"], white), "linewidth": width}
        if isinstance(dash := style.get("linestyle"), tuple):
            lighter["linestyle"] = (0, tuple(at * style["linewidth"] / width for at in dash[1]))
        return lighter

    def area(self, index: int) -> dict[str, Any]:
        """Bars and regions differ in hatching as well as in colour."""
        fills = _GREY_FILLS if self.grey else _FILLS
        return {
            "facecolor": fills[index % len(fills)],
            "hatch": _HATCHES[index % len(_HATCHES)],
            "edgecolor": "#333333",
            "linewidth": 0.5,
        }
