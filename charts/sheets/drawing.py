"""Views to scale on a strip of paper, with dimension lines. Lengths are in mm, paper in points."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import Circle, FancyArrowPatch, Polygon

from ..style import MM, PrintFigure
from ..typeset.label import Label, text_width

WIDTH, HEIGHT, FONT = 165 * MM, 62 * MM, 7.5
CONCRETE = {"facecolor": "#ececec", "edgecolor": "black", "linewidth": 0.8}
COMPRESSED = {"facecolor": "#c4c4c4", "edgecolor": "none"}
HIDDEN = {"facecolor": "none", "edgecolor": "#555555", "linewidth": 0.6, "linestyle": (0, (4, 2))}
STEEL = {"facecolor": "black", "edgecolor": "none"}
THIN = {"color": "black", "linewidth": 0.35}
AXIS = THIN | {"linestyle": (0, (12, 3, 2, 3))}
TIE = {"color": "black", "linewidth": 1.5}
STRUT = {"color": "#555555", "linewidth": 1.3, "linestyle": (0, (3.5, 1.5))}

Place = tuple[float, float]


def paper() -> tuple[PrintFigure, Axes]:
    figure = PrintFigure(figsize=(WIDTH / 72, HEIGHT / 72))
    axes = figure.add_axes((0, 0, 1, 1), xlim=(0, WIDTH), ylim=(0, HEIGHT))
    axes.set_axis_off()
    return figure, axes


class View:
    """Shows the `extent` (left, bottom, right, top) between two shares of the paper's width."""

    def __init__(
        self, axes: Axes, shares: Place, extent: Sequence[float], margin: Place = (40, 32)
    ) -> None:
        low, high = np.array(extent[:2], float), np.array(extent[2:], float)
        room = np.array([(shares[1] - shares[0]) * WIDTH, HEIGHT]) - 2 * np.array(margin)
        self.axes, self.scale = axes, float(min(room / (high - low)))
        self.middle = np.array([sum(shares) / 2 * WIDTH, HEIGHT / 2])
        self.origin = self.middle - self.scale * (low + high) / 2

    def at(self, places: Any) -> np.ndarray:
        return self.origin + self.scale * np.asarray(places, float)

    def polygon(self, corners: Any, style: dict[str, Any]) -> None:
        self.axes.add_patch(Polygon(self.at(corners), **style))

    def box(self, x_0: float, y_0: float, x_1: float, y_1: float, style: dict[str, Any]) -> None:
        self.polygon([(x_0, y_0), (x_1, y_0), (x_1, y_1), (x_0, y_1)], style)

    def circle(self, centre: Place, diameter: float, style: dict[str, Any]) -> None:
        """A bar stays visible at any scale."""
        radius = max(self.scale * diameter / 2, 0.9)
        self.axes.add_patch(Circle(tuple(self.at(centre)), radius, **style))

    def line(self, places: Any, style: dict[str, Any]) -> None:
        self.axes.plot(*self.at(places).T, **style)

    def _write(self, point: Any, text: str, **style: Any) -> None:
        placed = {"ha": "center", "va": "center", "fontsize": FONT} | style
        self.axes.add_artist(Label(point[0], point[1], text, **placed))

    def text(self, place: Place, text: str, shift: Place = (0, 0), **style: Any) -> None:
        self._write(self.at(place) + shift, text, **style)

    def title(self, text: str) -> None:
        self._write((self.middle[0], HEIGHT - 6), text, fontweight="bold")

    def pointer(self, place: Place, shift: Place, text: str) -> None:
        start = self.at(place)
        self.axes.plot(*np.array([start, start + shift]).T, **THIN)
        side = np.sign(shift[0])
        self._write(start + shift + (2 * side, 0), text, ha="left" if side > 0 else "right")

    def arrow(self, tip: Place, tail: Place, text: str) -> None:
        """`tail` is in points from the tip."""
        end, style = self.at(tip), {"arrowstyle": "-|>", "mutation_scale": 8, "shrinkB": 0}
        self.axes.add_patch(FancyArrowPatch(tuple(end + tail), tuple(end), color="black", **style))
        self._write(end + tail + (4, -4), text, ha="left")

    def dimension(self, start: Place, end: Place, offset: float, text: str) -> None:
        """From left to right, or upwards. `offset` is in points, up or to the right."""
        a, b = self.at(start), self.at(end)
        upright = abs(b[1] - a[1]) > abs(b[0] - a[0])
        along, across = (np.array([0, 1]), np.array([1, 0]))[:: 1 if upright else -1]
        ends, side = np.array([a, b]) + offset * across, 1 if offset >= 0 else -1
        self.axes.plot(*(ends + np.outer([-3, 3], along)).T, **THIN)
        for point, foot in zip(ends, (a, b), strict=True):
            self.axes.plot(
                *np.array([foot + 2 * side * across, point + 3 * side * across]).T, **THIN
            )
            self.axes.plot(*np.array([point - 2, point + 2]).T, color="black", linewidth=0.8)
        place = ends.mean(axis=0) + side * 6 * across
        if upright and text_width(text, FONT) > abs(b[1] - a[1]) + 8:
            self._write(place - side * across, text, ha="left" if side > 0 else "right")
        else:
            self._write(place, text, rotation=90 * upright)
