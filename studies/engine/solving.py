"""Expands a declared solve into a loop, in which the model's own steps judge each trial."""

import math
from collections.abc import Collection, Iterable, Sequence
from dataclasses import replace

from ...kernels import basic
from ...kernels.runtime import edge
from ..declaration import MUTED, Check, Flag, Impossible, Model, Result, Solve, Step, step
from .searching import Loop, Mark, OnTrial, Planned

SOLVED = "1 if solved"
FEWEST_STRIDES = 16
LONGEST_STRIDE = math.log(1.5)
FAR = 2  # strides in one, beyond the answer, where only `not_monotonic` is left to find


def _own(name: str) -> str:
    return f"{name} of the solve"


def _walking(kernel: Step, **wiring: str | float) -> Step:
    """A step on the walk's own variables. It may write over those that it reads."""
    gives = tuple(_own(n) if isinstance(n, str) else n for n in kernel.gives)
    named = {name: wiring.get(name, _own(name)) for name in kernel.parameters}
    return Step(kernel.kernel, gives, named)


def _setting(**values: str | float) -> list[Step]:
    return [_walking(step(basic.same, name), value=value) for name, value in values.items()]


def _scale(solve: Solve) -> dict[str, float]:
    """How x spans the range: by place in a list, by logarithm, or by asinh if it reaches 0."""
    if solve.among:
        ends = {"x_first": 0.0, "x_last": len(solve.among) - 1.0}
        return ends | dict.fromkeys(("stride", "far_stride", "least", "most"), 1.0) | {"whole": 0.0}
    first, last = (solve.high, solve.low) if solve.least else (solve.low, solve.high)
    way, least = -1.0 if solve.least else 1.0, edge.TOLERANCE
    if solve.low > 0:
        x_first, x_last = way * math.log(first), way * math.log(last)
        rising, falling = float(not solve.least), float(solve.least)
    else:
        unit = min((solve.high - solve.low) / 100, 10.0)
        x_first, x_last = way * math.asinh(first / unit), way * math.asinh(last / unit)
        rising, falling, least = way * unit / 2, -way * unit / 2, 1e-6 * least
    strides = max(FEWEST_STRIDES, math.ceil((x_last - x_first) / LONGEST_STRIDE))
    stride = (x_last - x_first) / strides
    return {
        **{"first": first, "last": last, "x_first": x_first, "x_last": x_last},
        **{"rising": rising, "falling": falling, "stride": stride, "far_stride": FAR * stride},
        **{"least": least, "most": edge.TOLERANCE, "whole": float(solve.whole)},
    }


def _value_steps(solve: Solve, scale: dict[str, float]) -> list[Step]:
    if not solve.among:
        return [_walking(step(edge.value_at, "v"), **scale)]
    values = solve.among[::-1] if solve.least else solve.among
    return [
        _walking(
            step(edge.listed_value, "v"),
            place=float(place),
            earlier=_own("v") if place else 0.0,
            **dict.fromkeys("abcd", 0.0) | dict(zip("abcd", values[place:], strict=False)),
        )
        for place in range(0, len(values), 4)
    ]


def _fails(result: Result | Mark) -> bool:
    return isinstance(result, Impossible) or (isinstance(result, Flag) and result.fails)


class Trial:
    """The model's steps as they run on a trial value of the unknown."""

    def __init__(self, model: Model, steps: Sequence[Planned], given: Collection[str]) -> None:
        assert model.solve
        self.model, self.solve = model, model.solve
        self._giver = {
            name: each
            for each in steps
            for name in each.gives
            if isinstance(name, str) and name not in given
        }
        rules = dict.fromkeys(r for each in steps for r in each.gives if isinstance(r, Impossible))
        flags = [*self.solve.failing, *(flag for flag in model.flags if not flag.fails)]
        self._bits = {rule: min(k, edge.RULE_BITS - 1) for k, rule in enumerate(rules)}
        self._bits |= {flag: edge.RULE_BITS + k for k, flag in enumerate(flags)}
        self._follows: dict[Planned, bool] = {}

    def follows(self, name: str | float) -> bool:
        """Whether a variable depends on the unknown."""
        if name == self.solve.unknown:
            return True
        return name in self._giver and self._step_follows(self._giver[name])

    def _step_follows(self, each: Planned) -> bool:
        if each not in self._follows:
            self._follows[each] = any(map(self.follows, each.takes))
        return self._follows[each]

    def _leading_to(self, steps: Iterable[Planned], names: Iterable[str]) -> list[Planned]:
        """These steps, and all that they and the variables need, in an order that can run."""
        ordered: dict[Planned, None] = {}

        def add(each: Planned | None) -> None:
            if each is not None and each not in ordered:
                for name in each.takes:
                    add(self._giver.get(name))  # pyright: ignore[reportArgumentType]
                ordered[each] = None

        for each in (*steps, *map(self._giver.get, names)):
            add(each)
        return list(ordered)

    def _read(self, name: str | float) -> str | float:
        if name == self.solve.unknown:
            return _own("v")
        return f"{name} on trial" if self.follows(name) else name

    def _copy(self, each: Planned, status: str, inner: Collection[object] = ()) -> Planned:
        """`inner` are the variables of the search that the step is a part of."""
        if isinstance(each, Loop):
            inner = {name for part in each.parts for name in part.gives}
            copies = [
                tuple(self._copy(part, status, inner) for part in parts)
                for parts in (each.before, each.body, [each.after])
            ]
            return Loop(copies[0], copies[1], copies[2][0], f"{each.searching} on trial")  # pyright: ignore[reportArgumentType]

        def written(result: Result | Mark) -> Result | Mark:
            if not isinstance(result, str):
                return Mark(1 << self._bits[result]) if result in self._bits else MUTED  # pyright: ignore[reportArgumentType]
            counts = result in inner or self._giver.get(result) is each
            return f"{result} on trial" if counts else f"{result} unused on trial"

        read = (f"{name} on trial" if name in inner else self._read(name) for name in each.takes)
        wiring = dict(zip(each.parameters, read, strict=True))
        return OnTrial(each.kernel, tuple(map(written, each.gives)), wiring, status=_own(status))  # pyright: ignore[reportArgumentType]

    def _weighing(self, place: int, check: Check, first: bool) -> Step:
        value, limit = (check.limit, check.value) if check.at_least else (check.value, check.limit)
        return _walking(
            step(edge.weigh, "greatest", "worst"),
            value=self._read(value),
            limit=self._read(limit),
            place=edge.FIRST_CHECK + place,
            greatest=_own("none" if first else "greatest"),
        )

    def _judging(self, tried: Sequence[Planned]) -> list[Step]:
        checks = self.model.checks
        varying = [k for k, check in enumerate(checks) if any(map(self.follows, check.variables))]
        counts = [n for each in tried for n in each.gives if n in self.solve.counts]
        counted = [_own("counts") if k else 0.0 for k in range(len(counts) + 1)]
        return [
            *(self._weighing(k, checks[k], k == varying[0]) for k in varying),
            *(
                _walking(step(edge.count_in, "counts"), counts=before, count=self._read(str(name)))
                for name, before in zip(counts, counted, strict=False)
            ),
            _walking(
                step(edge.judge, "f", "branch", "cause"),
                counts=counted[-1],
                first_flag=edge.FIRST_CHECK + len(checks),
                failing=2.0 ** len(self.solve.failing) - 1,
            ),
        ]

    def loop(self, always: Sequence[Planned]) -> Loop:
        """`always` are the steps that run whatever is asked. No output changes the answer."""
        model, solve, scale = self.model, self.solve, _scale(self.solve)
        possible = self._leading_to(always, model.judged)
        failing = [each for each in possible if any(map(_fails, each.gives))]
        checked = [name for check in model.checks for name in check.variables]
        tried = list(filter(self._step_follows, self._leading_to([*failing, *always], checked)))
        a, b = ([f"{name}_{which}" for name in edge.SAMPLE] for which in "ab")
        before = (
            *(_walking(step(edge.nothing, name)) for name in ("none", "greatest", "x_1", "f_1")),
            *_setting(**dict.fromkeys((*a[1:], *b[1:], *edge.FINDING[:3]), 0.0)),
            *_setting(worst=0.0, trials=0.0, moves=0.0, standing=0.0),
            *_setting(x=scale["x_first"], x_a=scale["x_first"]),
            *_setting(x_b=math.inf, x_again=math.inf, least_f=math.inf),
            *(self._copy(each, "standing") for each in failing if not self._step_follows(each)),
        )
        body = (
            *_value_steps(solve, scale),
            *_setting(status=_own("standing")),
            *(self._copy(each, "status") for each in tried),
            *self._judging(tried),
            _walking(step(edge.advance, *a, *b, *edge.FINDING, "x_again", "trials"), **scale),
            _walking(step(edge.aim, "x", "x_1", "f_1", "moves", "searching"), **scale),
        )
        gives = (solve.unknown, solve.governs, SOLVED, *solve.flags)
        return Loop(
            before, body, replace(_walking(step(edge.result)), gives=gives), _own("searching")
        )
