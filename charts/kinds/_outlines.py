"""Smooth boundaries from values on a grid, where no interpolation says where they run.

A boundary crosses each edge of the grid whose ends lie on different sides. Smoothing moves the
crossings only along their edges, so that every computed point stays on its own side.
"""

from typing import Any

import numpy as np
from contourpy import contour_generator
from matplotlib.path import Path
from numpy.lib.stride_tricks import sliding_window_view

_CLEAR = 0.02  # of an edge: how far a crossing keeps from the computed points
# How many neighbours away each pass averages.
_PASSES = (11, 7, 5, 3, 2, 1) * 5 + (3, 2, 1) * 3 + (1,) * 3


def _smoothed(points: np.ndarray, loose: np.ndarray) -> np.ndarray:
    """`points` count the grid's columns and rows. Crossings next to a `loose` point may move."""
    below, above = np.floor(points + 1e-12).astype(int), np.ceil(points - 1e-12).astype(int)
    free = (below != above) & (loose[*below.T[::-1]] | loose[*above.T[::-1]])[:, None]
    low, high = np.where(free, below + _CLEAR, points), np.where(free, above - _CLEAR, points)
    moves, place, count = free.any(axis=1), np.arange(len(points)), len(points)
    on_frame = ((points == 0) | (points == np.subtract(loose.shape[::-1], 1))).any(axis=1)
    stops = np.flatnonzero(~moves | on_frame)
    if np.array_equal(points[0], points[-1]) and not stops.size:
        room, count = np.full(count, max(1, count // 8)), count - 1
    else:  # no average reaches past the frame, or past a point that interpolation has fixed
        closed = np.array_equal(points[0], points[-1])
        stops = (
            np.r_[stops - count + 1, stops, stops + count - 1]
            if closed
            else np.r_[0, stops, count - 1]
        )
        after = np.searchsorted(stops, place).clip(1, len(stops) - 1)
        room = np.minimum(stops[after] - place, place - stops[after - 1]).clip(0)
        count -= closed
    for reach in _PASSES:
        steps = np.minimum(reach, room)
        before, after = points[(place - steps) % count], points[(place + steps) % count]
        middle, chord = (before + after) / 2, after - before
        # Where the chord between those two meets the crossing's own edge.
        off, run = ((points - middle) * ~free).sum(axis=1), (chord * ~free).sum(axis=1)
        share = np.clip(off / np.where(np.abs(run) < 0.5, np.inf, run), -0.5, 0.5)
        points = np.clip((points + middle + share[:, None] * chord) / 2, low, high)
    return points


class Outlines:
    """As a generator of contourpy's, in the data's own coordinates."""

    def __init__(self, x: np.ndarray, y: np.ndarray, values: np.ndarray, loose: np.ndarray) -> None:
        self._axes, self._loose = (x, y), loose
        self._rough: Any = contour_generator(
            z=values.astype(float), line_type="Separate", fill_type="OuterCode"
        )

    def _placed(self, points: np.ndarray) -> np.ndarray:
        sides = zip(_smoothed(points, self._loose).T, self._axes, strict=True)
        return np.column_stack([np.interp(at, range(len(axis)), axis) for at, axis in sides])

    def filled(self, low: float, high: float) -> tuple[list[np.ndarray], list[np.ndarray]]:
        outlines, codes = self._rough.filled(low, high)
        starts = (np.flatnonzero(each == Path.MOVETO)[1:] for each in codes)
        loops = (np.split(whole, at) for whole, at in zip(outlines, starts, strict=True))
        return [np.concatenate([self._placed(loop) for loop in own]) for own in loops], codes

    def lines(self, level: float) -> list[np.ndarray]:
        return [self._placed(line) for line in self._rough.lines(level)]


def grown(cells: np.ndarray) -> np.ndarray:
    """By two points on all sides. Indexed [panel, y, x]."""
    padded = np.pad(cells, ((0, 0), (2, 2), (2, 2)))
    return sliding_window_view(padded, (1, 5, 5)).max(axis=(3, 4, 5))


def extended(values: np.ndarray) -> np.ndarray:
    """With the gaps next to known values filled, so that bands can reach a smooth boundary."""
    for _ in range(2):
        padded, guesses = np.pad(values, 2, constant_values=np.nan), []
        for axis, way in ((0, 1), (0, -1), (1, 1), (1, -1)):
            near, far = (np.roll(padded, way * by, axis)[2:-2, 2:-2] for by in (1, 2))
            guesses.append(np.where(np.isnan(far), near, 2 * near - far))
        known = np.isfinite(guesses).sum(axis=0)
        mean = np.nansum(guesses, axis=0) / np.where(known, known, np.nan)
        values = np.where(np.isnan(values), mean, values)
    return values
