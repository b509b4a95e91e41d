"""Finds room inside a panel for a label that covers no curve and no other label."""

from collections.abc import Iterator
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.lines import Line2D

from ..typeset.label import Label, text_height, text_width

_ALONG = (0.97, 0.03, 0.85, 0.15, 0.72, 0.28, 0.6, 0.4, 0.5, 0.91, 0.09, 0.78, 0.22, 0.66, 0.34)
_LEADERS = (0.9, 0.1, 0.7, 0.3, 0.5)
_AROUND = ((0, 1), (0, -1), (1, 0), (-1, 0), (1, 1), (-1, 1), (1, -1), (-1, -1))


def traced(vertices: np.ndarray, spacing: float, box: np.ndarray) -> np.ndarray:
    """Points at even distances along a line with gaps, so far as they lie in `box`."""
    good = np.isfinite(vertices).all(axis=1)
    found = [np.empty((0, 2))]
    for piece in np.split(vertices, np.flatnonzero(~good)):
        piece = piece[np.isfinite(piece).all(axis=1)]
        if len(piece):
            walked = np.r_[0, np.cumsum(np.hypot(*np.diff(piece, axis=0).T))]
            stops = np.linspace(0, walked[-1], int(min(walked[-1] / spacing, 20000)) + 1)
            found.append(np.column_stack([np.interp(stops, walked, side) for side in piece.T]))
    points = np.concatenate(found)
    return points[((points >= box[0] - 1e-6) & (points <= box[1] + 1e-6)).all(axis=1)]


class Room:
    """The free space of one panel. Lengths are display units, which are points here."""

    def __init__(self, axes: Axes) -> None:
        self.axes = axes
        self.box = axes.bbox.get_points()
        self.labels = [text.get_window_extent().get_points() for text in axes.texts]
        inked = [np.empty((0, 2))]
        for line in axes.lines:
            vertices = line.get_transform().transform(line.get_path().vertices)
            joined = line.get_linestyle() != "None"
            inked.append(traced(vertices, 2, self.box) if joined else vertices)
        self.ink = np.concatenate(inked)

    def _is_free(self, centre: np.ndarray, half: np.ndarray, ink: np.ndarray) -> bool:
        low, high = centre - half, centre + half
        if (low < self.box[0] + 1).any() or (high > self.box[1] - 1).any():
            return False
        if any((low < other[1] + 1).all() and (high > other[0] - 1).all() for other in self.labels):
            return False
        return not (np.abs(ink - centre) < half + 1.2).all(axis=1).any()

    def _centres(self, own: np.ndarray, half: np.ndarray, astride: bool) -> Iterator[np.ndarray]:
        anchors = own[[round(share * (len(own) - 1)) for share in _ALONG]] if len(own) > 1 else own
        if astride:
            yield from anchors[::-1]
            return
        inner = self.box[0] + half + 3, self.box[1] - half - 3
        for gap in (2.2, 4.5) if len(own) > 1 else (5, 8):
            for anchor in anchors:
                for direction in _AROUND:
                    centre = anchor + np.multiply(direction, half + gap)
                    yield np.where(np.equal(direction, 0), np.clip(centre, *inner), centre)

    def _far_centres(self, own: np.ndarray, half: np.ndarray) -> Iterator[tuple[Any, Any]]:
        """Places above and below, each with the point that a leader would join it to."""
        inner = self.box[0, 0] + half[0] + 3, self.box[1, 0] - half[0] - 3
        for gap in range(10, 80, 6):
            for anchor in own[[round(share * (len(own) - 1)) for share in _LEADERS]]:
                for side in (1, -1):
                    across = np.clip(anchor[0], *inner)
                    yield np.array([across, anchor[1] + side * (half[1] + gap)]), anchor

    def _write(self, centre: np.ndarray, half: np.ndarray, text: str, **style: Any) -> None:
        self.labels.append(np.array([centre - half, centre + half]))
        x, y = self.axes.transAxes.inverted().transform(centre)
        label = Label(x, y, text, backed=True, ha="center", va="center", zorder=6, **style)
        label.set_transform(self.axes.transAxes)
        self.axes.add_artist(label)

    def _lead(self, centre: np.ndarray, anchor: np.ndarray, colour: str) -> None:
        ends = np.array([anchor, [anchor[0], centre[1]]])
        self.ink = np.concatenate([self.ink, traced(ends, 2, self.box)])
        x, y = self.axes.transAxes.inverted().transform(ends).T
        style = {
            "color": colour,
            "linewidth": 0.5,
            "marker": "o",
            "markersize": 2,
            "markevery": [0],
        }
        self.axes.add_artist(Line2D(x, y, transform=self.axes.transAxes, zorder=5, **style))

    def _crosses_label(self, centre: np.ndarray, anchor: np.ndarray) -> bool:
        low, high = sorted((centre[1], anchor[1]))
        return any(
            left <= anchor[0] <= right and low < top and high > bottom
            for (left, bottom), (right, top) in self.labels
        )

    def place(self, points: np.ndarray, text: str, size: float, colour: str, astride: bool) -> bool:
        """Label a point, or a line beside or `astride` it. False if there is no room."""
        own = traced(self.axes.transData.transform(points), 2, self.box)
        if not len(own):
            return False
        half = np.array([text_width(text, size) + 2, text_height(text, size)]) / 2
        ink = self.ink
        if astride:  # a label may interrupt its own line, whose points are the same in `ink`
            ink = ink[~np.isin(ink @ (1, 1j), own @ (1, 1j))]
        upright = len(own) > 1 and np.ptp(own[:, 0]) < 1e-6
        for turn in (0, 90) if upright else (0,):
            turned = half[::-1] if turn else half
            for centre in self._centres(own, turned, astride):
                if self._is_free(centre, turned, ink):
                    self._write(centre, turned, text, size=size, color=colour, rotation=turn)
                    return True
        for centre, anchor in () if astride or upright else self._far_centres(own, half):
            if self._is_free(centre, half, ink) and not self._crosses_label(centre, anchor):
                self._lead(centre, anchor, colour)
                self._write(centre, half, text, size=size, color=colour)
                return True
        return False
