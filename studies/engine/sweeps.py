"""Computes a whole grid into memory."""

from collections import Counter
from functools import partial
from typing import Any

import numpy as np
import xarray as xr

from ..errors import InputError
from ..inputs import limits
from ..inputs.grid import Grid
from ..text import Text
from .chunks import POINTS_IN_CHUNK, Arrays, Chunk, Workers, chunk_shape
from .compute import Computed, Progress, compute
from .layout import Box, boxes

_TOO_LARGE = Text(
    "The grid's {points:,} points need {size}, more than half of the free {free}. Give "
    'store="results.zarr" to stream it, or use reduce, fewer outputs or fewer values.',
    "Die {points:,} Punkte des Rasters brauchen {size}, mehr als die Hälfte der freien {free}. "
    'Mit store="results.zarr" auf Datenträger schreiben, reduce verwenden oder weniger '
    "Ergebnisgrößen oder Werte wählen.",
)


def compute_grid(grid: Grid, jobs: int | None, **options: Any) -> Computed:
    """Bare arrays. The outputs may then be any variables of the model."""
    return compute(grid.model, grid.encoded, grid.shape, grid.outputs, jobs, **options)


def grid_results(grid: Grid, jobs: int | None, progress: Progress | None = None) -> xr.Dataset:
    wrapped: list[xr.Dataset] = []
    computed = compute_grid(
        grid,
        jobs,
        progress=progress,
        meanwhile=lambda arrays: wrapped.append(grid.dataset(arrays, {})),
    )
    [results] = wrapped
    results.variables["flags"].attrs = grid.variable_attributes("flags", computed.reason_counts)
    return results


def _compute_as(dtype: str, chunk: Chunk) -> Arrays:
    arrays, reasons = chunk.compute()
    return {
        n: a if n == "flags" else a.astype(dtype, copy=False) for n, a in arrays.items()
    }, reasons


def in_memory(grid: Grid, pool: Workers, dtype: str, progress: Progress | None) -> xr.Dataset:
    if not limits.fits_in_memory(grid.size(dtype)):
        raise InputError(
            _TOO_LARGE.format(
                points=grid.points,
                size=limits.readable_size(grid.size(dtype)),
                free=limits.readable_size(limits.free_memory()),
            )
        )
    if pool.client is None and dtype == "float64":
        return grid_results(grid, pool.jobs, progress)

    arrays: dict[str, np.ndarray] = {name: np.empty(grid.shape, dtype) for name in grid.outputs}
    arrays["flags"] = np.empty(grid.shape, np.uint32)
    reasons: Counter[str] = Counter()

    def collect(box: Box, outcome: Arrays) -> None:
        for name, values in outcome[0].items():
            arrays[name][box] = values
        reasons.update(outcome[1])

    chunks = boxes(grid.shape, chunk_shape(grid, POINTS_IN_CHUNK))
    pool.each_chunk(grid, chunks, partial(_compute_as, dtype), collect, progress)
    return grid.dataset(arrays, reasons)
