"""Short strokes across a line: a mark that neither tints it nor looks like a measured point."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from matplotlib.path import Path
from matplotlib.patheffects import AbstractPathEffect
from matplotlib.transforms import IdentityTransform

_MOST_POINTS = 20_000  # on one piece of a line


def stretches(vertices: np.ndarray) -> list[np.ndarray]:
    """The parts of a line between its gaps."""
    good = np.r_[False, np.isfinite(vertices).all(axis=1), False]
    ends = np.flatnonzero(good[1:] != good[:-1]).reshape(-1, 2)
    return [vertices[start:stop] for start, stop in ends]


def _pieces(vertices: np.ndarray) -> list[tuple[np.ndarray, np.ndarray]]:
    """Each stretch, with the way walked to its vertices."""
    pieces = stretches(vertices)
    return [(at, np.append(0, np.hypot(*np.diff(at, axis=0).T).cumsum())) for at in pieces]


def _at(stops: np.ndarray, piece: np.ndarray, walked: np.ndarray) -> np.ndarray:
    return np.interp(stops, walked, piece @ (1, 1j))


def traced(vertices: np.ndarray, spacing: float, box: np.ndarray) -> np.ndarray:
    """Points at even distances along a line with gaps, so far as they lie in `box`."""
    found = [np.empty(0, complex)]
    for piece, walked in _pieces(vertices):
        count = int(min(walked[-1] / spacing, _MOST_POINTS)) + 1
        found.append(_at(np.linspace(0, walked[-1], count), piece, walked))
    points = np.concatenate(found).view(float).reshape(-1, 2)
    return points[((points >= box[0] - 1e-6) & (points <= box[1] + 1e-6)).all(axis=1)]


@dataclass(frozen=True)
class Strokes(AbstractPathEffect):
    """Drawn in place of the line. Lengths are in points."""

    strokes: tuple[tuple[float, float], ...]  # of a group: each one's shift and angle in degrees
    spacing: float  # of the groups
    length: float = 5.0

    def draw_path(
        self, renderer: Any, gc: Any, tpath: Any, affine: Any, rgbFace: Any = None
    ) -> None:
        point, ends = renderer.points_to_pixels(1.0), []
        for piece, walked in _pieces(affine.transform(tpath.vertices)):
            count = max(1, int(min(walked[-1] / (self.spacing * point), _MOST_POINTS)))
            stops = (np.arange(count) + 0.5) * walked[-1] / count
            chords = _at(stops + point, piece, walked) - _at(stops - point, piece, walked)
            ways = point * np.exp(1j * np.angle(chords))
            for shift, angle in self.strokes:
                middle = _at(stops, piece, walked) + shift * ways
                half = ways * np.exp(1j * np.radians(angle)) * self.length / 2
                ends.append(np.column_stack([middle - half, middle + half]).ravel())
        if ends:
            vertices = np.concatenate(ends).view(float).reshape(-1, 2)
            codes = np.tile([Path.MOVETO, Path.LINETO], len(vertices) // 2)
            renderer.draw_path(gc, Path(vertices, codes), IdentityTransform())
