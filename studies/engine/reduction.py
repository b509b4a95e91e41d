"""Least and greatest values and the shares flagged, over some axes, without holding the grid."""

import json
import math
import time
from collections import Counter
from collections.abc import Mapping, Sequence
from functools import partial
from typing import Any, Protocol

import numpy as np
import xarray as xr

from ...kernels.fingerprint import fingerprint
from ..declaration import Note
from ..errors import InputError, unknown
from ..inputs import limits
from ..inputs.grid import Grid
from ..results.notes import read_notes, settled_notes, stored_notes
from ..text import Language, Text, as_json, format_number
from .chunks import POINTS_IN_CHUNK, Arrays, Chunk, Workers, box_points, chunk_shape
from .compute import Progress
from .identity import grid_identity, installation
from .layout import Box, box_counts, boxes

CHECKPOINT_SECONDS = 5

# fmin and fmax pass over invalid points, which `share_invalid` counts.
_EXTREMES = {"min": np.fmin, "max": np.fmax}
_WORDS = {"min": ("least", "Kleinstwert"), "max": ("greatest", "Größtwert")}

_TOO_LARGE = Text(
    "The reduced results need {size}, more than half of the free memory. Reduce over more axes, "
    "or stream the grid instead.",
    "Die reduzierten Ergebnisse brauchen {size}, mehr als die Hälfte des freien Arbeitsspeichers. "
    "Über mehr Achsen reduzieren oder das Raster auf Datenträger schreiben.",
)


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


class Checkpoints(Protocol):
    def load(self, identity: str) -> dict[str, np.ndarray]: ...
    def save(self, identity: str, arrays: Mapping[str, Any]) -> None: ...


class _Totals:
    """Extremes and whole counts are exact, so neither the order of chunks nor a pause can show."""

    def __init__(
        self,
        blanks: dict[str, np.ndarray],
        chunks: tuple[int, ...],
        checkpoints: Checkpoints | None,
        identity: str,
    ) -> None:
        self._checkpoints, self._identity = checkpoints, identity
        self.arrays, self.done, self.reasons = blanks, np.zeros(chunks, bool), Counter[str]()
        saved = checkpoints.load(identity) if checkpoints else {}
        if saved.keys() == {*blanks, "done", "reasons"}:
            self.arrays, self.done = {name: saved[name] for name in blanks}, saved["done"]
            self.reasons.update(json.loads(saved["reasons"].item()))
        self._unsaved = False
        self._due = time.monotonic() + CHECKPOINT_SECONDS

    def add(self, index: tuple[int, ...], where: Box, outcome: Arrays) -> None:
        # Ctrl-C in here leaves a chunk half counted, and the other threads may yet add theirs.
        checkpoints, self._checkpoints = self._checkpoints, None
        for name, part in outcome[0].items():
            if name == "flags":
                combine = np.bitwise_or
            else:
                combine = np.add if name.startswith("share_") else _EXTREMES[name[-3:]]
            combine(self.arrays[name][where], part, out=self.arrays[name][where])
        self.reasons.update(outcome[1])
        self.done[index] = self._unsaved = True
        self._checkpoints = checkpoints
        if time.monotonic() >= self._due:
            self.save()

    def save(self) -> None:
        if self._checkpoints and self._unsaved:
            start, state = time.monotonic(), {"done": self.done, "reasons": as_json(self.reasons)}
            self._checkpoints.save(self._identity, self.arrays | state)
            self._unsaved, end = False, time.monotonic()
            # Saving takes at most 4 % of the time.
            self._due = end + CHECKPOINT_SECONDS * (1 + 5 * (end - start))


class Reduction:
    def __init__(self, grid: Grid, over: Sequence[str]) -> None:
        self.grid = grid
        self.over = [*dict.fromkeys(map(grid.dimension, [over] if isinstance(over, str) else over))]
        for name in self.over:
            if name not in grid.sizes:
                raise unknown(
                    Text("axis to reduce over", "Reduktion: unbekannte Achse"),
                    str(name),
                    grid.sizes,
                )
        self.axes = tuple(list(grid.sizes).index(name) for name in self.over)
        self.shape = tuple(1 if k in self.axes else size for k, size in enumerate(grid.shape))
        self.flag_names = [flag.name for flag in grid.model.flags]
        size = 8 * math.prod(self.shape) * len(self._blanks())
        if not limits.fits_in_memory(size):
            raise InputError(_TOO_LARGE.format(size=limits.readable_size(size)))

    def _blanks(self) -> dict[str, Any]:
        extremes = [f"{name}_{word}" for name in self.grid.outputs for word in _EXTREMES]
        return {
            **dict.fromkeys(extremes, np.float64(np.nan)),
            **{f"share_{name}": np.float64(0) for name in self.flag_names},
            "flags": np.uint32(0),
        }

    @property
    def identity(self) -> str:
        return fingerprint(installation(), grid_identity(self.grid), self.over)

    def compute(
        self, pool: Workers, progress: Progress | None, checkpoints: Checkpoints | None = None
    ) -> xr.Dataset:
        """With `checkpoints`, it goes on where an earlier attempt stopped."""
        blanks = {name: np.full(self.shape, blank) for name, blank in self._blanks().items()}
        shape = chunk_shape(self.grid, POINTS_IN_CHUNK)
        identity = self.identity if checkpoints else ""
        totals = _Totals(blanks, box_counts(self.grid.shape, shape), checkpoints, identity)

        def index(box: Box) -> tuple[int, ...]:
            return tuple(part.start // length for part, length in zip(box, shape, strict=True))

        def collect(box: Box, outcome: Arrays) -> None:
            where = tuple(slice(None) if k in self.axes else part for k, part in enumerate(box))
            totals.add(index(box), where, outcome)

        missing = [box for box in boxes(self.grid.shape, shape) if not totals.done[index(box)]]
        done = self.grid.points - sum(map(box_points, missing))
        work = partial(_reduce_chunk, self.axes, self.flag_names)
        try:
            pool.each_chunk(self.grid, missing, work, collect, progress, done)
        finally:
            totals.save()
        for name in self.flag_names:
            totals.arrays[f"share_{name}"] /= self.grid.points // math.prod(self.shape)
        return self._dataset(totals.arrays, totals.reasons)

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
