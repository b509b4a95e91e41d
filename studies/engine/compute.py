"""Computes a model on arrays that broadcast against each other.

Every output is written out in full, even along axes that it does not depend on: a broadcast view
would save that time, but be read-only.
"""

import math
import operator
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np

from ...kernels.jit import switched_off
from ...kernels.runtime import driver, tiles
from ..declaration import Impossible, Model
from ..errors import InputError
from ..inputs.arrays import Encoded
from ..results.flags import unsolved_reasons
from ..text import Text
from .assembly import assemble
from .layout import Box, box_shape, boxes, memory_order
from .schedule import schedule
from .threads import share, thread_count

Progress = Callable[[int, int], None]  # done, total

# Small enough to keep hoisted values in cache and to stop promptly; large enough to hide Python.
MOST_POINTS_IN_BOX = 2**18
LEAST_POINTS_IN_BOX = 2**9
BOXES_PER_THREAD = 4
HUGE_PAGE = 2**21  # bytes

_NO_COMPILER = Text(
    "NUMBA_DISABLE_JIT is set, but ringcrack's loops exist only as compiled code. Unset it. To "
    "step through a formula of your own, call its `py_func`.",
    "NUMBA_DISABLE_JIT ist gesetzt, doch die Schleifen von ringcrack gibt es nur kompiliert. Die "
    "Variable entfernen. Um eine eigene Formel schrittweise zu verfolgen, deren `py_func` "
    "aufrufen.",
)


@dataclass(frozen=True)
class Computed:
    values: Mapping[str, np.ndarray]
    flags: np.ndarray
    rules: Sequence[Impossible]
    reasons: dict[Impossible, int]  # invalid points, by the first rule that each breaks
    unsolved: Mapping[str, int]

    @property
    def reason_counts(self) -> dict[str, int]:
        return {rule.reason.en: count for rule, count in self.reasons.items()} | {**self.unsolved}


def _aligned(length: int, dtype: type) -> np.ndarray:
    """An empty array on whole cache lines, or if it is large on whole huge pages.

    The ragged ends of a large array would be mapped in small pages, a thousand faults each.
    """
    size = length * np.dtype(dtype).itemsize
    unit = HUGE_PAGE if size >= 5 * HUGE_PAGE else tiles.CACHE_LINE
    padded = np.empty(size + -size % unit + unit, np.uint8)
    return padded[-padded.ctypes.data % unit :][:size].view(dtype)


def _spread(tasks: list[Box], threads: int) -> list[Box]:
    """Start the threads far apart, or they fault in the same pages of the results."""
    share_ = math.ceil(len(tasks) / threads)
    return [task for first in range(share_) for task in tasks[first::share_]]


def cut_axes(
    model: Model, inputs: Encoded, shape: tuple[int, ...], outputs: Sequence[str], points: int
) -> tuple[int, ...]:
    """The shape of pieces of at most `points` that repeat the least work."""
    plan = schedule(model, inputs.checks, inputs.values, outputs)
    order, cut_order = memory_order(plan, shape)
    return box_shape(shape, points, cut_order, order[-1])


def compute(
    model: Model,
    inputs: Encoded,
    shape: tuple[int, ...],
    outputs: Sequence[str],
    jobs: int | None = None,
    *,
    mark_reasons: bool = False,
    progress: Progress | None = None,
    meanwhile: Callable[[Mapping[str, np.ndarray]], None] | None = None,
) -> Computed:
    """`shape` has at least one axis. The results have it too, but lie in the fastest order.

    `meanwhile` gets the outputs and `flags` while the last boxes are still being written, on the
    thread that would otherwise wait for them.
    """
    if switched_off():
        raise InputError(_NO_COMPILER)
    threads = thread_count(jobs)
    plan = schedule(model, inputs.checks, inputs.values, outputs)
    order, cut_order = memory_order(plan, shape)
    total = math.prod(shape)
    points = total if threads == 1 else total // (threads * BOXES_PER_THREAD)
    box = box_shape(
        shape, min(max(points, LEAST_POINTS_IN_BOX), MOST_POINTS_IN_BOX), cut_order, order[-1]
    )

    def allocate(dtype: type) -> np.ndarray:
        return (
            _aligned(total, dtype).reshape([shape[k] for k in order]).transpose(np.argsort(order))
        )

    values = {name: allocate(np.float64) for name in outputs}
    flags = allocate(np.uint32)
    results, rules = values | {"flags": flags}, plan.rules
    program = assemble(plan, inputs.values, results, model.flags, order, box, mark_reasons)
    tallies: list[np.ndarray] = []
    spare_arenas: list[np.ndarray] = []
    tasks = list(boxes([shape[axis] for axis in order], [box[axis] for axis in order]))

    def work(task: Box) -> None:
        try:
            arena = spare_arenas.pop()
        except IndexError:
            arena = _aligned(program.arena_cells, np.float64)
        start = np.array([part.start for part in task], np.int64)
        count = np.array([part.stop - part.start for part in task], np.int64)
        tally = np.zeros(len(rules), np.int64)
        if not driver.run_box(program, start, count, arena, tally):
            raise RuntimeError(f"a kernel of the model {model.name} raised an exception")
        spare_arenas.append(arena)
        tallies.append(tally)
        if progress:
            progress(total * len(tallies) // len(tasks), total)

    chores = [partial(work, task) for task in _spread(tasks, threads)]
    if meanwhile:
        chores.append(partial(meanwhile, results))
    share(operator.call, chores, min(threads, len(tasks)))
    counts = np.sum(tallies, axis=0)
    reasons = {rule: int(count) for rule, count in zip(rules, counts, strict=True) if count}
    return Computed(values, flags, rules, reasons, unsolved_reasons(model, flags))
