"""Runs the plan of a single point as plain Python, which spares the wait for the compiler."""

from collections.abc import Callable, Collection, Sequence
from typing import Any

import numpy as np

from ...kernels.runtime.driver import INVALID_BIT, REASON_SHIFT
from ...kernels.runtime.plain import uncompiled
from ..declaration import Model, Step
from ..inputs.arrays import Encoded
from .compute import Computed
from .schedule import Variable, schedule
from .searching import Planned


class Run:
    """Steps at work on `numbers`. They leave the `given` ones as they are."""

    def __init__(
        self,
        numbers: dict[Variable, np.float64],
        given: Collection[Variable] = (),
        runnable: Callable[[Any], Callable[..., Any]] = uncompiled,
    ) -> None:
        self.numbers, self.given, self.runnable = numbers, given, runnable
        self.raised: set[object] = set()

    def do(self, *planned: Planned) -> None:
        for each in planned:
            if isinstance(each, Step):
                self._call(each)
            else:
                self.do(*each.before, *each.body)
                while self.numbers[each.searching]:
                    self.do(*each.body)
                self.do(each.after)

    def _call(self, step: Step) -> None:
        returned = self.runnable(step.kernel)(*(self.numbers[name] for name in step.takes))
        results = returned if isinstance(returned, tuple) else (returned,)
        for name, result in zip(step.gives, results, strict=True):
            if isinstance(name, str) == isinstance(result, bool | np.bool_):
                raise TypeError(f"{step.kernel.__name__} returns what its step does not declare")
            if not isinstance(name, str):
                self.raised |= {name} if result else set()
            elif name not in self.given:
                self.numbers[name] = np.float64(result)


def compute_point(model: Model, inputs: Encoded, outputs: Sequence[str]) -> Computed | None:
    """As `compute` with `mark_reasons`, for the shape (1,). None where only that can be sure."""
    if model.solve:
        return None
    plan = schedule(model, inputs.checks, inputs.values, outputs)
    numbers = {name: np.float64(np.nan if isinstance(name, str) else name) for name in plan.sources}
    numbers |= {name: np.float64(array.item()) for name, array in inputs.values.items()}
    run = Run(numbers, plan.sources)
    try:
        with np.errstate(all="ignore"):
            run.do(*plan.steps)
    except (ArithmeticError, IndexError, TypeError, ValueError):
        return None
    values = {name: np.array([run.numbers[name]]) for name in outputs}
    flags = sum(1 << bit for bit, flag in enumerate(model.flags) if flag in run.raised)
    broken = [rule for rule in plan.rules if rule in run.raised][:1]
    if broken:
        values = {name: np.array([np.nan]) for name in outputs}
        flags = INVALID_BIT | plan.rules.index(broken[0]) << REASON_SHIFT
    return Computed(values, np.array([flags], np.uint32), plan.rules, dict.fromkeys(broken, 1), {})
