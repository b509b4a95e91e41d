"""Moves the data of a group of steps through cache-sized tiles.

A *slot* is one variable of the group, with a column in the tile. A *run* is the longest stretch of
points along which every slot moves evenly. A tile is a piece of one long run, or several short
runs laid end to end.
"""

from typing import Any, NamedTuple

import numpy as np

from ..jit import inner, uncounted
from .columns import BLOCK, REPEATING, RUNNING
from .machine import cells_at, flags_at, prefetch

TILE = 512
CELL, CACHE_LINE = 8, 64  # bytes
PITCH = TILE + 200  # keeps neighbouring columns from sharing the low bits of their addresses

# What a group does with a slot. Its first slot is its status; the last group's second, the flags.
READ, MERGE, WRITE, SCRATCH, FLAGS = range(5)

Array = Any  # of int64. NumPy's own annotations cannot tell an element from a slice


class Walk(NamedTuple):
    """A group's way through its part of a box."""

    run: int  # points
    runs: int
    runs_per_tile: int
    roles: Array  # by slot
    strides: Array  # [axis, slot] in bytes
    steps: Array  # by slot: bytes between the points of a run
    shape: Array  # of the axes outside the run
    position: Array
    here: Array  # by slot: the address of the next run
    origins: Array  # [run, slot]: the addresses of the tile's runs
    loaded: Array  # [run, slot]: the address last copied in, so that repeats cost nothing
    tiles: Array  # a column for each slot
    columns: Array  # by slot: the address of the column in use, and RUNNING or REPEATING
    fixed: Array  # the slots that are read, and stay the same along a run
    moving: Array  # those that are read and change along it, and those that are written
    written: Array
    merged: Array  # the statuses of groups with fewer axes


@uncounted
def address(array: Array) -> int:
    return int(np.int64(array.ctypes.data))


@uncounted
def _merge_inner_axes(strides: Array, shape: Array, steps: Array) -> int:
    """Fold trailing axes into one run while every slot moves evenly. Returns its length."""
    run = 1
    for axis in range(len(shape) - 1, -1, -1):
        if shape[axis] == 1:
            continue
        for slot in range(len(steps)):
            if run == 1:
                steps[slot] = strides[axis, slot]
            elif strides[axis, slot] != steps[slot] * run:
                return run
        run *= shape[axis]
        shape[axis] = 1
    return run


@uncounted
def _own_column(walk: Walk, slot: int) -> int:
    aligned = (address(walk.tiles) + CACHE_LINE - 1) // CACHE_LINE * CACHE_LINE
    return aligned + slot * PITCH * CELL


@inner
def begin_walk(roles: Array, first: Array, strides: Array, shape: Array) -> Walk:
    """`first` holds the address of each slot's first point. The walk takes the arrays over."""
    slots = len(roles)
    steps = np.zeros(slots, np.int64)
    run, runs = _merge_inner_axes(strides, shape, steps), 1
    for size in shape:
        runs *= size
    runs_per_tile = max(1, min(TILE // run, runs))

    lists = np.empty((4, slots), np.uint32)  # an unsigned index needs no check for being negative
    fixed = moving = written = merged = 0
    for slot in range(slots):
        read = roles[slot] in (READ, MERGE)
        if read and steps[slot] == 0:
            lists[0, fixed], fixed = slot, fixed + 1
        elif roles[slot] != SCRATCH:
            lists[1, moving], moving = slot, moving + 1
        if roles[slot] in (WRITE, FLAGS):
            lists[2, written], written = slot, written + 1
        if roles[slot] == MERGE:
            lists[3, merged], merged = slot, merged + 1

    walk = Walk(
        run=run,
        runs=runs,
        runs_per_tile=runs_per_tile,
        roles=roles,
        strides=strides,
        steps=steps,
        shape=shape,
        position=np.zeros(len(shape), np.int64),
        here=first,
        origins=np.empty((runs_per_tile, slots), np.int64),
        loaded=np.zeros((runs_per_tile, slots), np.int64),
        tiles=np.empty(slots * PITCH + CACHE_LINE // CELL, np.int64),
        columns=np.empty((slots, 2), np.int64),
        fixed=lists[0, :fixed],
        moving=lists[1, :moving],
        written=lists[2, :written],
        merged=lists[3, :merged],
    )
    for slot in range(slots):
        walk.columns[slot, 0], walk.columns[slot, 1] = _own_column(walk, slot), RUNNING
    for slot in walk.fixed:
        walk.columns[slot, 1] = REPEATING if runs_per_tile == 1 else RUNNING
    return walk


@uncounted
def _copy(source: int, source_step: int, target: int, target_step: int, length: int) -> None:
    first, second = cells_at(source), cells_at(target)
    if source_step == 0:
        value = first[0]
        for k in range(length):
            second[k] = value
    elif source_step == CELL and target_step == CELL:
        for k in range(length):
            second[k] = first[k]
    else:
        for k in range(length):
            cells_at(target + k * target_step)[0] = cells_at(source + k * source_step)[0]


@uncounted
def _load(walk: Walk, slot: int, runs: int, begin: int, part: int) -> None:
    step = walk.steps[slot]
    for run in range(runs):
        source = walk.origins[run, slot] + begin * step
        if walk.loaded[run, slot] != source:
            walk.loaded[run, slot] = source
            _copy(source, step, _own_column(walk, slot) + run * part * CELL, CELL, part)


@uncounted
def next_runs(walk: Walk, runs: int) -> None:
    """Note where each slot's next runs begin, and fill the columns of the fixed slots."""
    shape, position, here = walk.shape, walk.position, walk.here
    for run in range(runs):
        for slot in range(len(here)):
            walk.origins[run, slot] = here[slot]
        for axis in range(len(shape) - 1, -1, -1):
            if shape[axis] > 1:
                move = 1 if position[axis] + 1 < shape[axis] else 1 - shape[axis]
                position[axis] += move
                for slot in range(len(here)):
                    here[slot] += move * walk.strides[axis, slot]
                if move == 1:
                    break
    for slot in walk.fixed:
        if walk.runs_per_tile == 1:
            _load(walk, slot, 1, 0, BLOCK)
        else:
            _load(walk, slot, runs, 0, walk.run)


@uncounted
def gather(walk: Walk, runs: int, begin: int, part: int) -> None:
    """Point each column at its data where that lies in one piece, and else copy it in."""
    for slot in walk.moving:
        if runs == 1 and walk.steps[slot] == CELL and walk.roles[slot] != FLAGS:
            walk.columns[slot, 0] = walk.origins[0, slot] + begin * CELL
        else:
            walk.columns[slot, 0] = _own_column(walk, slot)
            if walk.roles[slot] in (READ, MERGE):
                _load(walk, slot, runs, begin, part)


@uncounted
def fetch_ahead(walk: Walk, begin: int, first: int, count: int) -> None:
    """Fetch the memory that some points of the next tile, from `begin`, will be written to.

    Fresh results are in no cache. A few lines at a time arrive while a loop computes.
    """
    for slot in walk.written:
        step = walk.steps[slot]
        if step <= CELL:
            start = walk.origins[0, slot] + begin * step if begin < walk.run else walk.here[slot]
            line = start + first * step
            while line < start + (first + count) * step:
                prefetch(line)
                line += CACHE_LINE


@uncounted
def _write_flags(status: int, target: int, step: int, length: int) -> None:
    bits, flags = cells_at(status), flags_at(target)
    if step == 4:
        for k in range(length):
            flags[k] = bits[k]
    else:
        for k in range(length):
            flags_at(target + k * step)[0] = bits[k]


@uncounted
def scatter(walk: Walk, runs: int, begin: int, part: int) -> None:
    """Copy out the results that were not written in place."""
    for slot in walk.written:
        step, role = walk.steps[slot], walk.roles[slot]
        if role == FLAGS or runs > 1 or step != CELL:
            for run in range(runs):
                target = walk.origins[run, slot] + begin * step
                if role == FLAGS:
                    _write_flags(walk.columns[0, 0] + run * part * CELL, target, step, part)
                else:
                    _copy(walk.columns[slot, 0] + run * part * CELL, CELL, target, step, part)
