"""The default analysis: a model over the full grid of its inputs."""

import math
from collections.abc import Mapping, Sequence
from os import PathLike
from typing import Any, Literal

import xarray as xr

from ..declaration import Model
from ..engine.chunks import workers
from ..engine.compute import Progress
from ..engine.identity import grid_identity
from ..engine.points import evaluate
from ..engine.reduction import Reduction
from ..engine.sweeps import in_memory
from ..errors import InputError, unknown
from ..formulas import with_formulas
from ..inputs.grid import Grid, build_grid
from ..results.flags import invalid_reasons
from ..storage.checkpoints import CheckpointFolder
from ..storage.formats import load
from ..storage.paths import user_path
from ..storage.streaming import UnfinishedStore, resumable_store
from ..text import Text
from ._base import Context, Part

DTYPES = ("float64", "float32")

_ALL_IMPOSSIBLE = Text(
    "Every point is impossible, such as {why}", "Jeder Punkt ist unmöglich, etwa {why}"
)


def sweep(
    model: str | Model,
    /,
    *,
    outputs: Sequence[str] | None = None,
    reduce: Sequence[str] | None = None,
    store: str | PathLike[str] | None = None,
    dtype: str = "float64",
    formulas: Mapping[str, Any] | None = None,
    jobs: int | None = None,
    scheduler: Any = None,
    progress: Progress | None = None,
    **inputs: Any,
) -> xr.Dataset:
    """Compute a model over the full grid of its inputs.

    A scalar input is fixed, a sequence becomes a dimension of its name, and a DataArray broadcasts
    by its dimensions. An impossible point gives NaN and the flag `invalid`.

    outputs:    those to keep; all by default
    reduce:     axes to reduce over, chunk by chunk. Gives `<output>_min`, `<output>_max` and
                `share_<flag>` instead of the grid
    store:      a Zarr folder for the grid or its reduction. An interrupted sweep resumes
    dtype:      "float32" stores single precision; the arithmetic is always double
    formulas:   such as {"As_2": "As"}; each supplies the input of its name, or is a new output
    jobs:       threads; all cores by default
    scheduler:  a Dask client or scheduler address, to compute there
    progress:   called with the points done and their total
    """
    grid = build_grid(with_formulas(model, formulas), inputs, outputs)
    if dtype not in DTYPES:
        raise unknown(Text("dtype", "Unbekannter dtype"), str(dtype), DTYPES)
    reduction = Reduction(grid, reduce) if reduce else None
    with workers(jobs, scheduler) as pool:
        if store is None:
            if reduction:
                return reduction.compute(pool, progress)
            return in_memory(grid, pool, dtype, progress)

        path = user_path(store)
        identity = [reduction.identity] if reduction else [grid_identity(grid), dtype]
        with resumable_store(path, identity) as unfinished:
            if unfinished and reduction:
                checkpoints = CheckpointFolder(unfinished.workplace)
                unfinished.put("", reduction.compute(pool, progress, checkpoints))
            elif unfinished:
                unfinished.stream("", grid, dtype, pool, progress)
    results = load(path)
    assert isinstance(results, xr.Dataset)
    return results


def refuse_all_invalid(grid: Grid, results: xr.Dataset) -> None:
    if invalid_reasons(results).total() == grid.points:
        first = {name: values.values.flat[0].item() for name, values in grid.inputs.items()}
        why = evaluate(grid.model, first, outputs=(), jobs=1).fault()
        raise InputError(why if grid.points == 1 else _ALL_IMPOSSIBLE.format(why=why))


class Analysis(Part):
    reduce: tuple[str, ...] = ()
    stream: bool = False  # even where the grid would fit in memory
    dtype: Literal["float64", "float32"] = "float64"

    def kept(self) -> Sequence[str] | None:
        return self.outputs

    def layout(self) -> Grid:
        return build_grid(self.declaration(), self.inputs(), self.kept())

    def preview(self) -> xr.Dataset:
        grid = self.layout()
        return (Reduction(grid, self.reduce) if self.reduce else grid).placeholder()

    def streamable_bytes(self) -> float:
        return 0 if self.reduce else math.inf if self.stream else self.layout().size(self.dtype)

    def compute(self, context: Context) -> xr.Dataset:
        grid = self.layout()
        if self.reduce:
            reduction = Reduction(grid, self.reduce)
            results = reduction.compute(context.pool, context.progress, context.checkpoints)
        else:
            results = in_memory(grid, context.pool, self.dtype, context.progress)
        refuse_all_invalid(grid, results)
        return results

    def compute_into(self, store: UnfinishedStore, group: str, context: Context) -> xr.Dataset:
        if self.reduce:
            return super().compute_into(store, group, context)
        grid = self.layout()
        results = store.stream(group, grid, self.dtype, context.pool, context.progress)
        refuse_all_invalid(grid, results)
        return results
