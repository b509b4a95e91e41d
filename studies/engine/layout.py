"""The order of a grid's axes in memory, and its division into boxes."""

import itertools
import math
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence

from ...kernels.runtime.tiles import TILE
from .schedule import Schedule, varying_axes

Box = tuple[slice, ...]


def memory_order(plan: Schedule, shape: Sequence[int]) -> tuple[list[int], list[int]]:
    """The axes from outermost to innermost, and in the order in which to cut them.

    Innermost go the axes that join into the longest run. Cut first are those that most steps
    depend on, because boxes then repeat the least work. The user's order plays no part.
    """
    varying = varying_axes(shape)
    dependants = Counter(axis for axes in plan.steps.values() for axis in axes)
    cut_order = sorted(range(len(shape)), key=lambda axis: (-dependants[axis], shape[axis]))
    read = {
        plan.axes[name]
        for step, axes in plan.steps.items()
        if axes == varying
        for name in step.takes
    }
    joinable: defaultdict[tuple[bool, ...], list[int]] = defaultdict(list)
    for axis in cut_order:
        joinable[tuple(axis in axes for axes in read)].append(axis)
    inner = max(joinable.values(), key=lambda axes: math.prod(shape[axis] for axis in axes))
    return [axis for axis in cut_order if axis not in inner] + inner, cut_order


def box_shape(
    shape: Sequence[int], points: int, cut_order: Sequence[int], innermost: int | None = None
) -> tuple[int, ...]:
    """The shape of evenly cut boxes of at most `points`. The innermost axis keeps whole tiles."""
    box = list(shape)
    for keep_tiles in (True, False):
        for axis in cut_order:
            others = math.prod(box) // box[axis]
            least = TILE if keep_tiles and axis == innermost else 1
            longest = min(max(points // others, least), box[axis])
            box[axis] = math.ceil(shape[axis] / math.ceil(shape[axis] / longest))
    return tuple(box)


def box_counts(shape: Sequence[int], box: Sequence[int]) -> tuple[int, ...]:
    return tuple(math.ceil(size / length) for size, length in zip(shape, box, strict=True))


def box_at(index: Sequence[int], shape: Sequence[int], box: Sequence[int]) -> Box:
    return tuple(
        slice(k * length, min((k + 1) * length, size))
        for k, size, length in zip(index, shape, box, strict=True)
    )


def boxes(shape: Sequence[int], box: Sequence[int]) -> Iterator[Box]:
    for index in itertools.product(*map(range, box_counts(shape, box))):
        yield box_at(index, shape, box)
