"""Writes a schedule as the tables that the compiled driver reads.

Tables let one driver serve every grid. Loops specialised for a pattern of axes would make the user
wait for the compiler at each new pattern.
"""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np

from ...kernels import basic
from ...kernels.fingerprint import fingerprint, is_own
from ...kernels.runtime import driver, tiles
from ...kernels.runtime.columns import NUMBER, TRUTH, column_loop
from ..declaration import MUTED, Flag, Step, step
from .schedule import PLANS_KEPT, Axes, Schedule, Variable, varying_axes
from .searching import Mark, OnTrial, Planned

STATUS_BITS = 63
NOWHERE = 0  # the variable of a slot that lives in its tile alone


class _Source(NamedTuple):
    name: Variable


class _Result(NamedTuple):
    name: str


# Where a variable lives. One with no array of the caller's lies in a box's arena, along its axes.
Place = _Source | _Result | Axes


class _Wiring(NamedTuple):
    """The part of a program that no value and no length of an axis changes."""

    places: list[Place]  # by variable
    spans: list[Axes]  # by group
    groups: np.ndarray
    slots: np.ndarray
    calls: np.ndarray
    operands: np.ndarray


class _Storage:
    """The address and the strides of each variable."""

    def __init__(self, order: Sequence[int], box: Sequence[int]) -> None:
        self.order, self.box = order, box
        self.arena_cells = 0
        self.rows: list[list[int]] = []

    def add_array(self, array: np.ndarray) -> None:
        varying = varying_axes(array.shape)
        strides = [array.strides[axis] if axis in varying else 0 for axis in self.order]
        self.rows.append([array.ctypes.data, False, *strides])

    def add_to_arena(self, axes: Axes) -> None:
        strides, cells = [], 1
        for axis in reversed(self.order):
            strides.append(cells * tiles.CELL * (axis in axes))
            cells *= self.box[axis] if axis in axes else 1
        self.rows.append([self.arena_cells * tiles.CELL, True, *strides[::-1]])
        self.arena_cells += cells + -cells % 8


def _variables(planned: Planned) -> Iterable[Variable]:
    given = (name for name in planned.gives if isinstance(name, str))
    return dict.fromkeys((*planned.takes, *given))


class _Tables:
    """The slots, calls and operands of all groups, written group by group."""

    def __init__(
        self, plan: Schedule, home: Mapping[Variable, int], masks: Mapping[Any, int]
    ) -> None:
        self.plan, self.home, self.masks = plan, home, masks
        self.groups: list[tuple[int, int, int, int]] = []
        self.slots: list[tuple[int, int]] = []
        self.calls: list[list[int]] = []
        self.operands: list[tuple[int, int]] = []
        self._first_slot = 0
        self._slot_of: dict[Variable, int] = {}
        self._spare_slots: list[int] = []

    def add_group(self, status_slots: Sequence[tuple[int, int]], steps: Sequence[Planned]) -> None:
        self._first_slot, self._slot_of, first_call = len(self.slots), {}, len(self.calls)
        self.slots += status_slots
        self._spare_slots = []
        last_user = {name: planned for planned in steps for name in _variables(planned)}
        for planned in steps:
            self._add(planned)
            self._release([name for name in _variables(planned) if last_user[name] is planned])
        self.groups.append((self._first_slot, len(self.slots), first_call, len(self.calls)))

    def _release(self, names: Sequence[Variable]) -> None:
        """Let later steps write over these columns, which are still in the cache."""
        for name in names:
            if name not in self.home:
                self._spare_slots.append(self._slot_of.pop(name))

    def _add(self, planned: Planned) -> None:
        if isinstance(planned, Step):
            return self._add_call(planned)
        for each in planned.before:
            self._add(each)
        first_call = len(self.calls)
        for each in planned.body:
            self._add(each)
        self.calls[-1][3:] = first_call, self._slot_of[planned.searching]
        self._add_call(planned.after)

    def _new_slot(self, variable: int, role: int) -> int:
        self.slots.append((variable, role))
        return len(self.slots) - 1 - self._first_slot

    def _result_slot(self, name: str) -> int:
        if name in self.plan.sources:  # overridden by the user
            return self._new_slot(NOWHERE, tiles.SCRATCH)
        if name not in self._slot_of:
            if name in self.home:
                self._slot_of[name] = self._new_slot(self.home[name], tiles.WRITE)
            elif self._spare_slots:
                self._slot_of[name] = self._spare_slots.pop()
            else:
                self._slot_of[name] = self._new_slot(NOWHERE, tiles.SCRATCH)
        return self._slot_of[name]

    def _add_call(self, each: Step) -> None:
        first_operand, kinds = len(self.operands), ""
        for name in each.takes:
            if name not in self._slot_of:
                self._slot_of[name] = self._new_slot(self.home[name], tiles.READ)
            self.operands.append((self._slot_of[name], 0))
        for result in each.gives:
            if isinstance(result, str):
                self.operands.append((self._result_slot(result), 0))
                kinds += NUMBER
            else:
                mask = result.mask if isinstance(result, Mark) else self.masks[result]
                self.operands.append((-1, mask))
                kinds += TRUTH
        self.operands.append((self._slot_of[each.status] if isinstance(each, OnTrial) else 0, 0))
        address = column_loop(each.kernel, kinds)
        self.calls.append([address, first_operand, len(self.operands), -1, -1])


def _groups(plan: Schedule, all_axes: Axes) -> dict[Axes, list[Planned]]:
    groups: defaultdict[Axes, list[Planned]] = defaultdict(list, {all_axes: []})
    for planned, axes in plan.steps.items():
        groups[axes].append(planned)
    return {axes: groups[axes] for axes in sorted(groups, key=len)}


def _array(rows: Sequence[Sequence[int]], columns: int) -> np.ndarray:
    return np.array(rows, np.int64).reshape(-1, columns)


@lru_cache(PLANS_KEPT)
def _users_kernels(plan: Schedule) -> list[Any]:
    steps = [each for step_ in plan.steps for each in getattr(step_, "parts", [step_])]
    return [each.kernel for each in steps if not is_own(each.kernel)]


@lru_cache(PLANS_KEPT)
def _wire(
    plan: Schedule, outputs: tuple[str, ...], flags: tuple[Flag, ...], all_axes: Axes, state: str
) -> _Wiring:
    """`state` keeps apart the wirings from before and after a change to what a kernel reads."""
    bits = (*flags, *plan.rules)
    if len(bits) > STATUS_BITS:
        raise OverflowError(f"a model may have {STATUS_BITS} flags and rules, not {len(bits)}")
    masks = {result: 1 << bit for bit, result in enumerate(bits)} | {MUTED: 0}
    groups = _groups(plan, all_axes)
    places: list[Place] = [Axes()]

    def variable(place: Place) -> int:
        places.append(place)
        return len(places) - 1

    home = {name: variable(_Source(name)) for name in plan.sources}
    for name in outputs:
        shown = plan.shown.get(name, name)
        if shown not in plan.sources and plan.axes[shown] == all_axes:
            home[shown] = variable(_Result(name))
        else:
            home[f"{name} in full"] = variable(_Result(name))
            groups[all_axes].append(step(basic.same, f"{name} in full", value=shown))
    for axes, steps in groups.items():
        for name in (name for planned in steps for name in planned.takes):
            if name not in home and plan.axes[name] != axes:
                home[name] = variable(plan.axes[name])

    tables = _Tables(plan, home, masks)
    unmerged: dict[Axes, int] = {}
    for axes, steps in groups.items():
        inherited = [(unmerged.pop(fewer), tiles.MERGE) for fewer in list(unmerged) if fewer < axes]
        if axes == all_axes:
            status = [(NOWHERE, tiles.SCRATCH), (variable(_Result("flags")), tiles.FLAGS)]
        else:
            unmerged[axes] = variable(axes)
            status = [(unmerged[axes], tiles.WRITE)]
        tables.add_group(status + inherited, steps)

    return _Wiring(
        places=places,
        spans=list(groups),
        groups=_array(tables.groups, 4),
        slots=_array(tables.slots, 2),
        calls=_array(tables.calls, 5),
        operands=_array(tables.operands, 2),
    )


def assemble(
    plan: Schedule,
    values: Mapping[str, np.ndarray],
    results: Mapping[str, np.ndarray],
    flags: tuple[Flag, ...],
    order: Sequence[int],
    box: Sequence[int],
    mark_reasons: bool,
) -> driver.Program:
    """`results` are the outputs and `flags`. The program holds bare addresses of all arrays."""
    outputs = tuple(name for name in results if name != "flags")
    state = "".join(map(fingerprint, _users_kernels(plan)))
    wiring = _wire(plan, outputs, flags, varying_axes(results["flags"].shape), state)
    # An input that is left out, and that no step gives, is NaN.
    wired = [name for name in plan.sources if name not in values]
    constants = np.array([np.nan if isinstance(name, str) else name for name in wired], np.float64)
    sources = {name: constants[k, ...] for k, name in enumerate(wired)} | {**values}

    storage = _Storage(order, box)
    for place in wiring.places:
        if isinstance(place, _Source):
            storage.add_array(sources[place.name])
        elif isinstance(place, _Result):
            storage.add_array(results[place.name])
        else:
            storage.add_to_arena(place)
    variables = _array(storage.rows, 2 + len(order))
    return driver.Program(
        groups=wiring.groups,
        spans=_array([[axis in axes for axis in order] for axes in wiring.spans], len(order)),
        slots=wiring.slots,
        calls=wiring.calls,
        operands=wiring.operands,
        constants=constants,
        addresses=variables[:, 0].copy(),
        in_arena=variables[:, 1].copy(),
        strides=variables[:, 2:].copy(),
        arena_cells=storage.arena_cells,
        first_reason=len(flags),
        mark_reasons=int(mark_reasons),
    )
