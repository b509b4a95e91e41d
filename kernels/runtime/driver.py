"""Runs the column loops of a model over one box of a grid, a tile at a time.

A *group* holds the steps that depend on the same axes, and runs over those axes only. The last
group covers all axes and writes the results. No input is ever broadcast beyond one tile.
"""

import math
from typing import NamedTuple

import numpy as np

from ..jit import routine, uncounted
from .columns import BLOCK, FINISHED, REPEATING, RUNNING
from .machine import call_loop, cells_at, to_bits
from .tiles import (
    CELL,
    TILE,
    WRITE,
    Array,
    Walk,
    address,
    begin_walk,
    fetch_ahead,
    gather,
    next_runs,
    scatter,
)

INVALID_BIT = 1
REASON_SHIFT = 8


class Program(NamedTuple):
    groups: Array  # first slot, end slot, first call, end call
    spans: Array  # [group, axis]: 1 where the group varies along the axis
    slots: Array  # variable, role
    calls: Array  # loop address, first operand, end operand, call to go back to or −1, while slot
    operands: Array  # slot within the group or −1, else bit mask
    constants: Array  # of float64, held only to keep their addresses valid
    addresses: Array  # of each variable: in memory, or from the start of the arena
    in_arena: Array
    strides: Array  # [variable, axis] in bytes, 0 where it does not vary
    arena_cells: int
    first_reason: int  # status bits from here up are reasons for `invalid`
    mark_reasons: int  # 1: an invalid point's flags carry its reason, from REASON_SHIFT up


@uncounted
def _any_bits(column: int, length: int) -> int:
    cells, bits = cells_at(column), 0
    for k in range(length):
        bits |= cells[k]
    return bits


@uncounted
def _inherit_status(walk: Walk, length: int) -> None:
    status, common = cells_at(walk.columns[0, 0]), 0
    for slot in walk.merged:
        if walk.columns[slot, 1] == REPEATING:
            common |= cells_at(walk.columns[slot, 0])[0]
    filled = False
    for slot in walk.merged:
        if walk.columns[slot, 1] == RUNNING:
            inherited = cells_at(walk.columns[slot, 0])
            for k in range(length):
                status[k] = inherited[k] | (status[k] if filled else common)
            filled = True
    if not filled:
        for k in range(length):
            status[k] = common


@uncounted
def _blank_invalid(program: Program, walk: Walk, length: int, reasons: Array) -> None:
    """Give each impossible point NaN and the flag `invalid` alone, and count its first reason."""
    if not _any_bits(walk.columns[0, 0], length) >> program.first_reason:
        return
    status = cells_at(walk.columns[0, 0])
    for k in range(length):
        bits = status[k] >> program.first_reason
        if bits:
            reason = 0
            while not bits >> reason & 1:
                reason += 1
            reasons[reason] += 1
            status[k] = INVALID_BIT | program.mark_reasons * reason << REASON_SHIFT
            for slot in walk.written:
                if walk.roles[slot] == WRITE:
                    cells_at(walk.columns[slot, 0])[k] = to_bits(math.nan)


@uncounted
def _locate_operands(program: Program, group: int, walk: Walk, table: Array) -> None:
    for call in range(program.groups[group, 2], program.groups[group, 3]):
        for k in range(program.calls[call, 1], program.calls[call, 2]):
            slot = program.operands[k, 0]
            mask = address(program.operands) + (2 * k + 1) * CELL
            table[k] = address(walk.columns) + 2 * slot * CELL if slot >= 0 else mask


@uncounted
def _run_calls(
    program: Program, group: int, walk: Walk, table: Array, length: int, next_begin: int
) -> bool:
    first, end = program.groups[group, 2], program.groups[group, 3]
    call = fetched = first
    ahead = (length // max(end - first, 1) // 8 + 1) * 8  # points to fetch before each call
    while call < end:
        if call == fetched and group == len(program.groups) - 1:
            fetch_ahead(walk, next_begin, (call - first) * ahead, ahead)
            fetched += 1
        operands = address(table) + program.calls[call, 1] * CELL
        if call_loop(program.calls[call, 0], operands, length) != FINISHED:
            return False
        back = program.calls[call, 3]
        again = back >= 0 and _any_bits(walk.columns[program.calls[call, 4], 0], length) != 0
        call = back if again else call + 1
    return True


@uncounted
def _run_group(program: Program, group: int, walk: Walk, table: Array, reasons: Array) -> bool:
    _locate_operands(program, group, walk, table)
    pieces = (walk.run + TILE - 1) // TILE
    width = ((walk.run + pieces - 1) // pieces + BLOCK - 1) // BLOCK * BLOCK
    for done in range(0, walk.runs, walk.runs_per_tile):
        runs = min(walk.runs_per_tile, walk.runs - done)
        next_runs(walk, runs)
        for begin in range(0, walk.run, width):
            part = min(width, walk.run - begin)
            gather(walk, runs, begin, part)
            _inherit_status(walk, runs * part)
            if not _run_calls(program, group, walk, table, runs * part, begin + part):
                return False
            if group == len(program.groups) - 1:
                _blank_invalid(program, walk, runs * part, reasons)
            scatter(walk, runs, begin, part)
    return True


@routine
def run_box(program: Program, start: Array, count: Array, arena: Array, reasons: Array) -> bool:
    """Compute the points from `start`, `count` along each axis. False if a kernel raised."""
    axes = len(start)
    table = np.empty(len(program.operands), np.int64)
    for group in range(len(program.groups)):
        first_slot = program.groups[group, 0]
        slots = program.groups[group, 1] - first_slot
        roles, first = np.empty(slots, np.int64), np.empty(slots, np.int64)
        strides, shape = np.empty((axes, slots), np.int64), np.empty(axes, np.int64)
        for axis in range(axes):
            shape[axis] = count[axis] if program.spans[group, axis] else 1
        for slot in range(slots):
            variable = program.slots[first_slot + slot, 0]
            roles[slot] = program.slots[first_slot + slot, 1]
            first[slot] = program.addresses[variable]
            if program.in_arena[variable]:
                first[slot] += address(arena)
            for axis in range(axes):
                strides[axis, slot] = program.strides[variable, axis]
                if not program.in_arena[variable]:
                    first[slot] += start[axis] * strides[axis, slot]
        walk = begin_walk(roles, first, strides, shape)
        if not _run_group(program, group, walk, table, reasons):
            return False
    return True
