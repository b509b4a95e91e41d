"""A map's arrays, and the areas and lines that are drawn from them."""

from typing import Any

import numpy as np
import xarray as xr
from contourpy import contour_generator
from matplotlib.artist import Artist
from matplotlib.lines import Line2D
from matplotlib.patches import PathPatch
from matplotlib.path import Path

from ...studies.diagrams.map import Spec
from ...studies.results.flags import FlagTable
from ..frame.panel import Panel
from ..frame.scales import Side
from ..typeset.wording import Wording
from ._outlines import Outlines
from ._slices import finite, is_numeric, spread, spread_amount, spread_flags

_NAMED_CELLS = 20
NAMED_PIECES = 3
LEANING = 0.02  # what fails reaches towards the last points known to pass


class Grid:
    """The map's arrays, indexed [panel, y, x]. With a series, each panel has a run of layers."""

    def __init__(self, spec: Spec, data: xr.Dataset) -> None:
        numeric = [dim for dim in (spec.x, spec.y) if is_numeric(data, dim)]
        self.spec, self.data = spec, data.sortby(numeric) if numeric else data
        self.dims = (*spec.panel_dims(), *spec.series_dims(), spec.y, spec.x)
        self.shape = (-1, data.sizes[spec.y], data.sizes[spec.x])
        self.scaled = [dim for dim in numeric if data.sizes[dim] > 1]
        self.cells = spec.cells or len(self.scaled) < 2
        if self.cells:  # on a scale, the edge of a wide cell would be read as a computed place
            self.scaled = [dim for dim in self.scaled if data.sizes[dim] > _NAMED_CELLS]
        self.x, self.y = (
            self.data[dim].to_numpy() if dim in self.scaled else np.arange(data.sizes[dim])
            for dim in (spec.x, spec.y)
        )
        self.flags = spread_flags(self.data, self.dims, "flags").reshape(self.shape)
        self.table = FlagTable.of(data)
        self.blank = self.flagged("invalid", *spec.hide)
        values = spread(self.data, spec.z, self.dims).reshape(self.shape) if spec.z else self.flags
        self.z = np.where(self.blank, np.nan, finite(values))
        self.limit = np.full(self.z.shape, np.nan)
        if spec.z and spec.limit is not None:
            self.limit = spread_amount(self.data, spec.limit, spec.z, self.dims).reshape(self.shape)
        self.excess = (self.z - self.limit) * (1 if spec.fails == "above" else -1)

    def flagged(self, *names: str) -> np.ndarray:
        return self.table.where(self.flags, *names)

    def edges(self, side: Side) -> np.ndarray:
        """A point stands for the cell that reaches halfway to its neighbours."""
        at, dim = (self.x, self.spec.x) if side == "x" else (self.y, self.spec.y)
        if dim not in self.scaled:
            return np.arange(len(at) + 1) - 0.5
        return np.r_[at[0], (at[1:] + at[:-1]) / 2, at[-1]]

    def contours(self, values: np.ndarray, cells: bool) -> Any:
        x, y = self.x, self.y
        if cells:  # each value at all four corners of its cell, so that outlines are steps
            x, y = (np.repeat(self.edges(side), 2)[1:-1] for side in ("x", "y"))
            values = values.repeat(2, axis=0).repeat(2, axis=1)
        masked = np.ma.masked_invalid(values.astype(float))
        return contour_generator(x, y, masked, line_type="Separate", fill_type="OuterCode")

    def region(self, where: np.ndarray, level: float = 0.5) -> Path | None:
        """The outline of these points. At a low `level` it leans towards the points outside."""
        if self.cells:
            return outline_of(self.contours(where, True), 0.5, 2)
        return outline_of(Outlines(self.x, self.y, where, where), level, 2)


def outline_of(contours: Any, low: float, high: float) -> Path | None:
    """Of where low < value ≤ high."""
    paths = [Path(*outline) for outline in zip(*contours.filled(low, high), strict=True)]
    return Path.make_compound_path(*paths) if paths else None


def fill(panel: Panel, outline: Path | None, **style: Any) -> list[Artist]:
    return [panel.axes.add_artist(PathPatch(outline, **style))] if outline is not None else []


def contour_lines(panel: Panel, contours: Any, level: float, **style: Any) -> list[Line2D]:
    """The pieces of a contour, the longest first."""
    pieces = sorted(contours.lines(level), key=len, reverse=True)
    lines = [Line2D(*piece.T, **style) for piece in pieces[:NAMED_PIECES]]
    if rest := [np.r_[piece, [[np.nan] * 2]] for piece in pieces[NAMED_PIECES:]]:
        lines.append(Line2D(*np.concatenate(rest).T, **style))
    for line in lines:
        panel.axes.add_line(line)
    return lines


def flag_text(words: Wording, spec: Spec, name: str) -> str:
    return words.say(spec.labels[name]) if name in spec.labels else words.flag(name)
