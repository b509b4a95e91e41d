"""The arrays of a line diagram, and how one curve is drawn with its jumps."""

from typing import Any

import numpy as np
import xarray as xr
from matplotlib.axes import Axes
from matplotlib.lines import Line2D

from ...studies.diagrams.lines import Spec
from ...studies.results.flags import FlagTable
from ..frame.strokes import traced
from ..typeset.wording import Wording
from ._slices import finite, is_numeric, spread, spread_amount, spread_flags


class Curves:
    """Every array here is indexed [panel, curve, point]."""

    def __init__(self, spec: Spec, data: xr.Dataset) -> None:
        self.along = spec.along(data)
        self.numeric = is_numeric(data, spec.x)
        if self.numeric and spec.x == self.along and not (np.diff(data[spec.x]) > 0).all():
            data = data.sortby(spec.x)
        data = data.isel(spec.companion_order(data)) if spec.companions else data
        self.spec, self.data = spec, data
        self.dims = (*spec.panel_dims(), *spec.curve_dims(), self.along)
        panels = data.sizes[self.dims[0]] if spec.panel_dims() else 1
        self.shape = (panels, -1, data.sizes[self.along])
        self.flags_of = {n: spread_flags(data, self.dims, n).reshape(self.shape) for n in spec.y}
        self.flags = np.bitwise_or.reduce(list(self.flags_of.values()))
        self.all_flags = spread_flags(data, self.dims, "flags").reshape(self.shape)
        self.table = FlagTable.of(data)
        self.masks = self.table.masks
        places = np.broadcast_to(np.arange(self.shape[2], dtype=float), self.flags.shape)
        self.x = finite(self.values(spec.x)) if self.numeric else places
        hidden = self.flagged(*spec.hide)
        self.y = {name: np.where(hidden, np.nan, finite(self.values(name))) for name in spec.y}
        self.band = [finite(self.values(name)) for name in spec.band or ()]

    def values(self, name: str) -> np.ndarray:
        return spread(self.data, name, self.dims).reshape(self.shape)

    def amount(self, amount: float | str, like: str) -> np.ndarray:
        return spread_amount(self.data, amount, like, self.dims).reshape(self.shape)

    def flagged(self, *names: str, on: str | None = None) -> np.ndarray:
        """Flags that bear on no `y`, or not on the one given, count only if a key names them."""
        named = {*self.spec.hide, *self.spec.breaks, *(self.spec.marks or ())}.intersection(names)
        bearing = self.table.where(self.flags_of[on] if on else self.flags, *names)
        return bearing | self.table.where(self.all_flags, *named)

    def beyond_limit(self) -> np.ndarray:
        """Where every `y` lies on the failing side of a limit."""
        sign = 1 if self.spec.fails == "above" else -1
        limits = {name: self.spec.limit_of(name) for name in self.y}
        beyond = [
            sign * (self.y[name] - (np.nan if limit is None else self.amount(limit, name))) > 0
            for name, limit in limits.items()
        ]
        return np.all(beyond, axis=0)

    def in_view(self, name: str) -> np.ndarray:
        spec, seen = self.spec, np.isfinite(self.x + self.y[name])
        for values, span, log in (
            (self.x, spec.x_range, spec.x_log),
            (self.y[name], spec.y_range, spec.y_log),
        ):
            seen &= (values > 0) | (not log)
            if span:  # a curve can cross the range between two of its points
                seen &= (values >= span[0]).any(axis=-1, keepdims=True)
                seen &= (values <= span[1]).any(axis=-1, keepdims=True)
        return seen

    def jumps(self) -> np.ndarray:
        """Whether a curve jumps between a point and the next."""
        found = np.zeros_like(self.flags[..., 1:], bool)
        for name in self.spec.breaks:
            state = self.flagged(name) if name in self.masks else self.values(name)
            found |= (state[..., 1:] != state[..., :-1]) & (state == state)[..., 1:]
        return found

    def is_stepped(self, words: Wording, name: str) -> bool:
        steps = self.spec.steps
        return is_whole(words, name) and self.numeric if steps is None else steps

    def places(self) -> list[dict[str, int]]:
        """For each curve, its place on the axes along which curves differ."""
        dims = self.spec.curve_dims()
        sizes = [self.data.sizes[dim] for dim in dims]
        return [dict(zip(dims, at, strict=True)) for at in np.ndindex(*sizes)]

    def settings(self) -> list[tuple[tuple[str, Any], ...]]:
        """As `places`, with the values there."""
        axes = {dim: self.data[dim].to_numpy() for dim in self.spec.curve_dims()}
        return [tuple((dim, axes[dim][i]) for dim, i in at.items()) for at in self.places()]


def is_whole(words: Wording, name: str) -> bool:
    declared = words.declared(name)
    values = words.data[name].to_numpy()
    counts = bool(declared and declared.integer)
    return counts and bool((values == np.round(values))[np.isfinite(values)].all())


def draw_curve(
    axes: Axes, x: np.ndarray, y: np.ndarray, jumps: np.ndarray, style: dict[str, Any]
) -> Line2D | None:
    """A jump is a gap in the curve with a thin upright line in it."""
    before = np.flatnonzero(jumps)
    if before.size:
        middle, gap = (x[before] + x[before + 1]) / 2, np.full(before.size, np.nan)
        across = np.column_stack([x[before], middle, middle, x[before + 1], gap]).ravel()
        up = np.column_stack([y[before], y[before], y[before + 1], y[before + 1], gap]).ravel()
        axes.plot(across, up, color=style["color"], linewidth=0.5, zorder=3)
    x, y = np.insert(x, before + 1, np.nan), np.insert(y, before + 1, np.nan)
    known = np.r_[False, np.isfinite(x + y), False]
    if not known.any():
        return None
    (line,) = axes.plot(x, y, zorder=3, **style)
    alone = known[1:-1] & ~known[:-2] & ~known[2:]
    if alone.any() and "marker" not in style:
        axes.plot(x[alone], y[alone], ".", color=style["color"], markersize=3.5, zorder=3)
    return line


def spaced(axes: Axes, x: np.ndarray, y: np.ndarray, start: float, gap: float) -> np.ndarray:
    """Points along a line, `gap` panel widths apart; at least one."""
    to_panel = axes.transScale + axes.transLimits
    fine = traced(to_panel.transform(np.column_stack([x, y])), 0.002, np.array([[0, 0], [1, 1]]))
    first = min(round(start / 0.002), len(fine) // 2)
    return to_panel.inverted().transform(fine[first :: round(gap / 0.002)]).T
