"""Runs a grid chunk by chunk, on threads or on a Dask cluster."""

import threading
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from itertools import islice
from typing import Any, NamedTuple, TypeVar

import numpy as np

from ..declaration import Model
from ..errors import InputError
from ..inputs.arrays import with_range_checks
from ..inputs.grid import Grid
from ..models import get_model, model_names
from .compute import Progress, compute, cut_axes
from .identity import installation
from .layout import Box
from .threads import share, thread_count

POINTS_IN_CHUNK = 2**20
_TASKS_PER_DASK_THREAD = 3
_CONNECT_SECONDS = 10

Outcome = TypeVar("Outcome")
Arrays = tuple[dict[str, np.ndarray], dict[str, int]]


class Chunk(NamedTuple):
    """A box of a grid, with all that another process needs to compute it."""

    box: Box
    model: str | Model
    inputs: dict[str, np.ndarray]
    outputs: tuple[str, ...]
    version: str

    def compute(self) -> Arrays:
        """The outputs with `flags`, and the count of invalid points by reason."""
        if self.version != installation():
            raise InputError("A worker has another ringcrack. Install the same one on all of them.")
        model = get_model(self.model)
        shape = tuple(part.stop - part.start for part in self.box)
        computed = compute(model, with_range_checks(model, self.inputs), shape, self.outputs, 1)
        return {**computed.values, "flags": computed.flags}, computed.reason_counts


@dataclass(frozen=True)
class Workers:
    jobs: int | None = None
    client: Any = None  # a distributed.Client

    def each_chunk(
        self,
        grid: Grid,
        boxes: Iterable[Box],
        work: Callable[[Chunk], Outcome],
        collect: Callable[[Box, Outcome], None],
        progress: Progress | None = None,
        done: int = 0,
    ) -> None:
        """`work` runs on a worker and must pickle. `collect` runs here, one call at a time."""
        name = grid.model.name
        model = name if name in model_names() and get_model(name) is grid.model else grid.model
        chunks = (
            Chunk(box, model, grid.encoded_in(box), grid.outputs, installation()) for box in boxes
        )
        lock = threading.Lock()

        def finished(box: Box, outcome: Outcome) -> None:
            nonlocal done
            with lock:
                collect(box, outcome)
                done += box_points(box)
                if progress:
                    progress(done, grid.points)

        if progress:
            progress(done, grid.points)
        if self.client is None:
            share(lambda chunk: finished(chunk.box, work(chunk)), chunks, thread_count(self.jobs))
        else:
            _on_cluster(self.client, work, chunks, finished)


def chunk_shape(grid: Grid, points: int) -> tuple[int, ...]:
    return cut_axes(grid.model, grid.encoded, grid.shape, grid.outputs, points)


def box_points(box: Box) -> int:
    return int(np.prod([part.stop - part.start for part in box]))


@dataclass(frozen=True)
class _Task:
    """Keeps Dask from searching a chunk's tuples and dicts for tasks of its own."""

    work: Callable[[Chunk], Any]
    chunk: Chunk

    def __call__(self) -> Any:
        return self.work(self.chunk)


def _on_cluster(
    client: Any,
    work: Callable[[Chunk], Outcome],
    chunks: Iterator[Chunk],
    finished: Callable[[Box, Outcome], None],
) -> None:
    """Keeps a few tasks queued for each thread. Dask repeats those of a worker that dies."""
    from distributed import as_completed

    pending: dict[Any, Box] = {}
    arrivals = as_completed(loop=client.loop)

    def top_up() -> None:
        wanted = _TASKS_PER_DASK_THREAD * max(sum(client.nthreads().values()), 1)
        for chunk in islice(chunks, max(wanted - len(pending), 0)):
            future = client.submit(_Task(work, chunk), pure=False)
            pending[future] = chunk.box
            arrivals.add(future)

    try:
        top_up()
        for future in arrivals:
            finished(pending.pop(future), future.result())  # pyright: ignore[reportAttributeAccessIssue]
            top_up()
    finally:
        if pending and client.status == "running":
            client.cancel(list(pending))


@contextmanager
def workers(jobs: int | None, scheduler: Any) -> Iterator[Workers]:
    """`scheduler` is None for threads, the address of a Dask scheduler, or a Dask client."""
    thread_count(jobs)
    if not isinstance(scheduler, str):
        if scheduler is not None and not hasattr(scheduler, "submit"):
            raise InputError(f"scheduler = {scheduler!r}: give an address or a Dask client.")
        yield Workers(jobs, scheduler)
        return
    try:
        from distributed import Client
    except ImportError:
        raise InputError(
            'A scheduler needs Dask. Install the extra: pip install ".[distributed]"'
        ) from None
    try:
        client = Client(scheduler, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(
            f"No Dask scheduler answers at {scheduler!r} ({error}). "
            "Start `dask scheduler` and give the address that it prints."
        ) from None
    with client:
        yield Workers(jobs, client)
