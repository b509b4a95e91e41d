"""Runs a grid chunk by chunk, on threads or on a Dask cluster."""

import threading
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import partial
from typing import Any, NamedTuple, TypeVar

import numpy as np

from ..declaration import Model
from ..errors import InputError
from ..inputs.arrays import with_range_checks
from ..inputs.grid import Grid
from ..models import get_model
from ..text import Text
from .cluster import connected, on_cluster
from .compute import Progress, compute, cut_axes
from .identity import installation, is_bundled, model_identity
from .layout import Box
from .threads import share, thread_count

POINTS_IN_CHUNK = 2**20

Outcome = TypeVar("Outcome")
Arrays = tuple[dict[str, np.ndarray], dict[str, int]]

_OTHER_INSTALLATION = Text(
    "A worker has another ringcrack. Install the same one on all of them.",
    "Ein Worker hat ein anderes ringcrack. Auf allen dasselbe installieren.",
)
_OTHER_MODEL = Text(
    "The code of the model {model}, or a value that it reads, differs on a worker. Give all "
    "workers the same modules, and start them anew.",
    "Der Code des Modells {model} oder ein Wert, den er liest, weicht auf einem Worker ab. Allen "
    "Workern dieselben Module geben und sie neu starten.",
)
_NO_SCHEDULER = Text(
    "scheduler = {scheduler!r}: give an address or a Dask client.",
    "scheduler = {scheduler!r}: eine Adresse oder einen Dask-Client angeben.",
)


class Chunk(NamedTuple):
    """A box of a grid, with all that another process needs to compute it."""

    box: Box
    model: str | Model
    inputs: dict[str, np.ndarray]
    outputs: tuple[str, ...]
    installation: str
    model_identity: str

    def compute(self) -> Arrays:
        """The outputs with `flags`, and the count of invalid points by reason."""
        if self.installation != installation():
            raise InputError(_OTHER_INSTALLATION)
        model = get_model(self.model)
        if self.model_identity != model_identity(model):
            raise InputError(_OTHER_MODEL.format(model=model.name))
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
        model = grid.model.name if is_bundled(grid.model) else grid.model
        identity = installation(), model_identity(grid.model)
        chunks = (Chunk(box, model, grid.encoded_in(box), grid.outputs, *identity) for box in boxes)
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
            on_cluster(self.client, ((c.box, partial(work, c)) for c in chunks), finished)


def chunk_shape(grid: Grid, points: int) -> tuple[int, ...]:
    return cut_axes(grid.model, grid.encoded, grid.shape, grid.outputs, points)


def box_points(box: Box) -> int:
    return int(np.prod([part.stop - part.start for part in box]))


@contextmanager
def workers(jobs: int | None, scheduler: Any) -> Iterator[Workers]:
    """`scheduler` is None for threads, the address of a Dask scheduler, or a Dask client."""
    thread_count(jobs)
    if not isinstance(scheduler, str):
        if scheduler is not None and not hasattr(scheduler, "submit"):
            raise InputError(_NO_SCHEDULER.format(scheduler=scheduler))
        yield Workers(jobs, scheduler)
        return
    with connected(scheduler) as client:
        yield Workers(jobs, client)
