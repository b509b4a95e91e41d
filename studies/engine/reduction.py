"""Least and greatest values and the shares flagged, over some axes, without holding the grid."""

import math
from collections import Counter
from collections.abc import Mapping, Sequence
from functools import partial
from typing import Any

import numpy as np
import xarray as xr

from ..declaration import Note
from ..errors import InputError, unknown
from ..inputs import limits
from ..inputs.grid import Grid
from ..results.notes import read_notes, settled_notes, stored_notes
from ..text import Language, Text, format_number
from .chunks import POINTS_IN_CHUNK, Arrays, Chunk, Workers, chunk_shape
from .compute import Progress
from .layout import Box, boxes

# fmin and fmax pass over invalid points, which `share_invalid` counts.
_EXTREMES = {"min": np.fmin, "max": np.fmax}
_WORDS = {"min": ("least", "Kleinstwert"), "max": ("greatest", "Größtwert")}


def _reduce_chunk(axes: tuple[int, ...], flag_names: Sequence[str], chunk: Chunk) -> Arrays:
    arrays, reasons = chunk.compute()
    flags = arrays.pop("flags")
    parts = {
        f"{name}_{word}": extreme.reduce(values, axes, keepdims=True)
        for name, values in arrays.items()
        for word, extreme in _EXTREMES.items()
    }
    parts["flags"] = np.bitwise_or.reduce(flags, axes, keepdims=True)
    raised = int(np.bitwise_or.reduce(parts["flags"], None))
    for bit, name in enumerate(flag_names):
        if raised >> bit & 1:
            parts[f"share_{name}"] = (flags >> bit & 1).sum(axes, np.uint32, keepdims=True)
    return parts, reasons


class Reduction:
    def __init__(self, grid: Grid, over: Sequence[str]) -> None:
        self.grid = grid
        self.over = [*dict.fromkeys(map(grid.dimension, [over] if isinstance(over, str) else over))]
        for name in self.over:
            if name not in grid.sizes:
                raise unknown("axis to reduce over", str(name), grid.sizes)
        self.axes = tuple(list(grid.sizes).index(name) for name in self.over)
        self.shape = tuple(1 if k in self.axes else size for k, size in enumerate(grid.shape))
        self.flag_names = [flag.name for flag in grid.model.flags]
        size = 8 * math.prod(self.shape) * len(self._blanks())
        if not limits.fits_in_memory(size):
            raise InputError(
                f"The reduced results need {limits.readable_size(size)}, more than half of the "
                "free memory. Reduce over more axes, or stream the grid instead."
            )

    def _blanks(self) -> dict[str, Any]:
        extremes = [f"{name}_{word}" for name in self.grid.outputs for word in _EXTREMES]
        return {
            **dict.fromkeys(extremes, np.float64(np.nan)),
            **{f"share_{name}": np.float64(0) for name in self.flag_names},
            "flags": np.uint32(0),
        }

    def compute(self, pool: Workers, progress: Progress | None) -> xr.Dataset:
        totals = {name: np.full(self.shape, blank) for name, blank in self._blanks().items()}
        reasons: Counter[str] = Counter()

        # Extremes and whole counts are exact, so the order of the chunks cannot show.
        def collect(box: Box, outcome: Arrays) -> None:
            where = tuple(slice(None) if k in self.axes else part for k, part in enumerate(box))
            for name, part in outcome[0].items():
                if name == "flags":
                    combine = np.bitwise_or
                else:
                    combine = np.add if name.startswith("share_") else _EXTREMES[name[-3:]]
                combine(totals[name][where], part, out=totals[name][where])
            reasons.update(outcome[1])

        chunks = boxes(self.grid.shape, chunk_shape(self.grid, POINTS_IN_CHUNK))
        work = partial(_reduce_chunk, self.axes, self.flag_names)
        pool.each_chunk(self.grid, chunks, work, collect, progress)
        for name in self.flag_names:
            totals[f"share_{name}"] /= self.grid.points // math.prod(self.shape)
        return self._dataset(totals, reasons)

    def placeholder(self) -> xr.Dataset:
        blanks = self._blanks()
        return self._dataset({n: np.broadcast_to(v, self.shape) for n, v in blanks.items()}, {})

    def _attributes(self, reasons: Mapping[str, int]) -> dict[str, dict[str, str]]:
        model = self.grid.model
        attributes = {"flags": self.grid.variable_attributes("flags", reasons)}
        for name in self.grid.outputs:
            quantity = model.quantity(name)
            for word, (en, de) in _WORDS.items():
                attributes[f"{name}_{word}"] = quantity.attributes | {
                    "long_name": f"{en} {quantity.en}",
                    "long_name_de": f"{quantity.de}, {de}",
                    "stands_for": name,
                    "symbol": rf"\{word}\,{quantity.symbol}",
                }
        for name in self.flag_names:
            attributes[f"share_{name}"] = {
                "units": "1",
                "long_name": f"share flagged {name}",
                "long_name_de": f"Anteil mit dem Hinweis {name}",
                "symbol": "",
            }
        return attributes

    def _dataset(self, arrays: Mapping[str, np.ndarray], reasons: Mapping[str, int]) -> xr.Dataset:
        dims = [name for name in self.grid.sizes if name not in self.over]
        attributes = self._attributes(reasons)
        coordinates = self.grid.coordinates()
        kept = {n: v for n, v in coordinates.items() if not set(v.dims) & set(self.over)}
        variables = {n: (dims, a.squeeze(self.axes), attributes[n]) for n, a in arrays.items()}
        results = xr.Dataset(variables, kept, self.grid.attributes())
        results.attrs["reduced_over"] = " ".join(self.over)
        results.attrs["notes"] = stored_notes(self._notes(results, coordinates))
        return results

    def _notes(self, results: xr.Dataset, coordinates: Mapping[str, xr.Variable]) -> list[Note]:
        """A diagram must still say what the axes that are gone covered."""
        gone = {name: each for name, each in coordinates.items() if name not in results.coords}

        def covered(language: Language) -> str:
            spans = []
            for name in self.over:
                axis = coordinates.get(name)
                if axis is None or axis.dtype.kind != "f":
                    spans.append(name)
                    continue
                ends = (format_number(end(axis.values), language) for end in (np.min, np.max))
                unit = axis.attrs.get("units", "1")
                spans.append(f"{name} = {'…'.join(ends)}{'' if unit == '1' else ' ' + unit}")
            return "; ".join(spans)

        over = Text(f"Taken over {covered('en')}.", f"Ermittelt über {covered('de')}.")
        return [*settled_notes(read_notes(results.attrs), gone), Note(over)]
