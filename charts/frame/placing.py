"""Finds room inside a panel for a label that covers no curve and no other label."""

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.transforms import Affine2D, Transform

from .strokes import traced

# The ids of lines that are no ordinary obstacles.
SLIGHT = "companion"  # a name may cover it, if there is no other room
MARK = "mark"  # it lies on a curve, which stands for it
FAILING = "failing"  # a mark that nothing may cover

_ALONG = (0.97, 0.03, 0.85, 0.15, 0.72, 0.28, 0.6, 0.4, 0.5, 0.91, 0.09, 0.78, 0.22, 0.66, 0.34)
_LEADERS = (0.9, 0.1, 0.7, 0.3, 0.5)
_AROUND = np.array([1j, -1j, 1, -1, 1 + 1j, -1 + 1j, 1 - 1j, -1 - 1j])
_SPACING = 2.5  # between the points that stand for a line
_STATIONS = np.linspace(0, 1, 21)  # where along a curve its name may stand
_BATCH = 24


class Place(NamedTuple):
    """Places are complex numbers, in points."""

    anchor: complex  # on the line or point that is labelled
    centre: complex
    way: complex = 1  # in which the text runs
    leader: bool = False


def _inside(points: np.ndarray, centres: np.ndarray, ways: Any, half: complex) -> np.ndarray:
    """Which points lie in which of the turned boxes, indexed [box, point]."""
    turn = np.conj(np.broadcast_to(ways, centres.shape)).astype(np.complex64)
    seen = (points - centres.astype(np.complex64)[:, None]) * turn[:, None]
    return (np.abs(seen.real) < np.float32(half.real)) & (np.abs(seen.imag) < np.float32(half.imag))


def _filled(corners: np.ndarray) -> np.ndarray:
    """Points all over a box."""
    across, up = corners[1] - corners[0], corners[3] - corners[0]
    shares = (np.linspace(0, 1, int(abs(side) / 4) + 2) for side in (across, up))
    return (corners[0] + np.add.outer(next(shares) * across, next(shares) * up)).ravel()


def _corners(centres: Any, ways: Any, half: complex) -> np.ndarray:
    offsets = np.array([-half, half.conjugate(), half, -half.conjugate()])
    return np.asarray(centres)[..., None] + np.asarray(ways)[..., None] * offsets


class Room:
    """The free space of one panel."""

    def __init__(self, axes: Axes) -> None:
        self._to_points = Affine2D().scale(72 / axes.figure.dpi)
        self._box = self._to_points.transform(axes.bbox.get_points())
        self._ink = {
            line: self.trace(
                line.get_xydata(), line.get_transform(), line.get_linestyle() != "None"
            )
            for line in axes.lines
            if line.get_visible() and line.get_gid() != MARK
        }
        self._labels = np.empty(0, np.complex64)
        for text in axes.texts:
            corners = text.get_window_extent().corners()[[0, 2, 3, 1]]
            self._reserve(_filled(self._to_points.transform(corners) @ (1, 1j)))

    def trace(self, vertices: Any, transform: Transform, joined: bool = True) -> np.ndarray:
        """The part of a line that lies in the frame, as evenly spaced points."""
        points = self._to_points.transform(transform.transform(np.asarray(vertices, float)))
        if not joined:
            points = np.insert(points, range(len(points)), np.nan, axis=0)
        return (traced(points, _SPACING, self._box) @ (1, 1j)).astype(np.complex64)

    def length(self, line: Line2D) -> float:
        """Of its part in the frame."""
        return _SPACING * len(self._ink.get(line, ()))

    def to_data(self, axes: Axes, *places: complex) -> np.ndarray:
        points = [(place.real, place.imag) for place in places]
        return (axes.transData + self._to_points).inverted().transform(points)

    def take(self, place: Place, half: complex) -> None:
        self._reserve(_filled(_corners(place.centre, place.way, half)))
        if place.leader:
            self._reserve(np.linspace(place.anchor, complex(place.anchor.real, place.centre.imag)))

    def _reserve(self, points: np.ndarray) -> None:
        self._labels = np.concatenate([self._labels, points], dtype=np.complex64)

    def _lines(self, wanted: Any) -> np.ndarray:
        inks = [ink for line, ink in self._ink.items() if wanted(line)]
        return np.concatenate([np.empty(0, np.complex64), *inks])

    def _in_frame(self, centres: np.ndarray, ways: Any, half: complex) -> np.ndarray:
        corners, ((left, bottom), (right, top)) = _corners(centres, ways, half + 1 + 1j), self._box
        x, y = np.real(corners), np.imag(corners)
        return ((x >= left) & (x <= right) & (y >= bottom) & (y <= top)).all(axis=-1)

    def _free(self, centres: np.ndarray, way: complex, half: complex, ink: Any) -> Iterator[int]:
        """Those of the centres at which a label has room, in their order."""
        taken = np.concatenate([ink, self._labels])
        fitting = np.flatnonzero(self._in_frame(centres, way, half))
        for start in range(0, len(fitting), _BATCH):
            some = fitting[start : start + _BATCH]
            yield from some[~_inside(taken, centres[some], way, half + 1.3 + 1.3j).any(axis=1)]

    def _kept_in(self, centres: np.ndarray, half: complex) -> tuple[np.ndarray, np.ndarray]:
        (left, bottom), (right, top) = self._box
        x = np.clip(np.real(centres), left + half.real + 3, right - half.real - 3)
        return x, np.clip(np.imag(centres), bottom + half.imag + 3, top - half.imag - 3)

    def _around(self, anchors: np.ndarray, half: complex, gap: float) -> np.ndarray:
        steps = np.real(_AROUND) * (half.real + gap) + 1j * np.imag(_AROUND) * (half.imag + gap)
        centres = anchors[:, None] + steps
        x, y = self._kept_in(centres, half)
        x, y = (
            np.where(np.real(steps), np.real(centres), x),
            np.where(np.imag(steps), np.imag(centres), y),
        )
        return (x + 1j * y).ravel()

    def beside(self, own: np.ndarray, half: complex, urgent: bool = False) -> Place | None:
        """For level text at a point or a line.

        An `urgent` one stands as near the line's start as it can, and on curves if it must.
        """
        shares = _STATIONS[:7] if urgent else np.array(_ALONG)
        anchors = own[np.round(shares * (len(own) - 1)).astype(int)][: len(own)]
        upright = len(own) > 1 and np.ptp(np.real(own)) < 1e-3
        inks = [self._lines(lambda _: True)]
        inks += [self._lines(lambda line: line.get_gid() == FAILING)] * urgent
        for ink in inks:
            for way in (1, 1j) if upright and not urgent else (1,):
                turned = half if way == 1 else complex(half.imag, half.real)
                for gap in (2.2, 4.5) if len(own) > 1 else (5, 8):
                    centres = self._around(anchors, turned, gap)
                    for at in self._free(centres, way, half, ink):
                        return Place(anchors[at // len(_AROUND)], centres[at], way)
        return None if upright else self._with_leader(own, half, inks[0])

    def _with_leader(self, own: np.ndarray, half: complex, ink: np.ndarray) -> Place | None:
        starts = own[[round(share * (len(own) - 1)) for share in _LEADERS]][: len(own)]
        rises = np.outer(half.imag + np.arange(10, 80, 6), (1, -1)).ravel()
        anchors = np.tile(starts, len(rises))
        centres = self._kept_in(anchors, half)[0] + 1j * (
            np.imag(anchors) + rises.repeat(len(starts))
        )
        for at in self._free(centres, 1, half, ink):
            reach = (centres[at].imag - anchors[at].imag) / 2
            middle = np.array([anchors[at] + 1j * reach])
            if not _inside(self._labels, middle, 1, complex(2.5, abs(reach))).any():
                return Place(anchors[at], centres[at], leader=True)
        return None

    def along(
        self, line: Line2D, half: complex, near: float, sides: Sequence[str]
    ) -> tuple[Place, float] | None:
        """For text that runs with a curve, `near` a share of its length; and the share found.

        It takes the first of the `sides` that has room, and where no other curve could be meant.
        """
        own, reach = self._ink[line], max(2, round(half.real / _SPACING))
        if len(own) < 2 * reach + 3:
            return None
        shares = _STATIONS[np.argsort(np.abs(_STATIONS - near), kind="stable")]
        at = reach + 1 + np.round(shares * (len(own) - 2 * reach - 3)).astype(int)
        stretches = own[at[:, None] + np.arange(-reach, reach + 1)]
        chords = stretches[:, -1] - stretches[:, 0]
        ways = np.where(np.real(chords) < -1e-3, -chords, chords) / np.maximum(np.abs(chords), 1e-6)
        heights = ((stretches - own[at, None]) * ways.conj()[:, None]).imag
        unbroken = (np.abs(np.diff(stretches)) < 1.6 * _SPACING).all(axis=1)
        usable = unbroken & (np.ptp(heights, axis=1) < 3.5) & (np.abs(chords) > 1.7 * half.real)
        others = self._lines(lambda at: at is not line and at.get_gid() not in (SLIGHT, FAILING))
        slight = self._lines(lambda at: at.get_gid() == SLIGHT)
        failing = self._lines(lambda at: at.get_gid() == FAILING)
        top, bottom = heights.max(axis=1), heights.min(axis=1)
        marked = _inside(failing, own[at], ways, half.real + 3 + 2j).any(axis=1)
        gap = half.imag + np.where(marked, 3.4, 1.6)
        above, on, below = top + gap, (top + bottom) / 2, bottom - gap - 0.3
        usable &= ~_inside(others, own[at] + 1j * ways * on, ways, half.real + 1.5j).any(axis=1)
        # For each side: the text's offset, the clearance it needs, and whether over slight lines.
        choices = {
            "above": (above, 1.8, False),
            "on": (on, 0.0, False),
            "below": (below, 3.5, False),
        }
        choices |= {"over": (on, 0.0, True)} if slight.size else {}
        for offsets, clear, covers in (choices[side] for side in sides if side in choices):
            centres = own[at] + 1j * ways * offsets
            good = np.flatnonzero(usable & self._in_frame(centres, ways, half))
            ink = np.concatenate([others, self._labels, slight[: 0 if covers else None]])
            for some in np.split(good, [3]):
                outer = centres[some] + 1j * ways[some] * np.sign(offsets[some]) * clear
                box = half + 1.5 + 1j * (clear + 0.9)
                taken = _inside(ink, outer, ways[some], box).any(axis=1)
                taken |= _inside(failing, centres[some], ways[some], half + 1.5).any(axis=1)
                for first in map(int, some[~taken][:1]):
                    place = Place(own[int(at[first])], centres[first], ways[first])
                    return place, float(shares[first])
        return None
