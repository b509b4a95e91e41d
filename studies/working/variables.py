"""The numbers of one case, from the kernels themselves, each when it is asked for."""

import math
from collections.abc import Callable, Mapping, Sequence
from typing import Any

import numpy as np

from ...kernels.runtime.plain import uncompiled
from ..declaration import Model, Pick, Search, Step
from ..engine.one_point import Run
from ..engine.schedule import Variable
from ..engine.searching import expand

Declared = Step | Search | Pick


def runnable(kernel: Any) -> Callable[..., Any]:
    """As plain Python if that can be, since it needs no compiler."""

    def call(*numbers: Any) -> Any:
        try:
            return uncompiled(kernel)(*numbers)
        except (ArithmeticError, IndexError, TypeError, ValueError):
            return kernel(*numbers)

    return call


class Variables:
    """`given` are the inputs as the kernels see them. `steps` count after the model's own."""

    def __init__(
        self, model: Model, given: Mapping[str, float], steps: Sequence[Declared] = ()
    ) -> None:
        self.model, self.given = model, given
        self.giver: dict[str, Declared] = {
            name: each
            for each in (*model.steps, *steps)
            if getattr(each, "if_given", None) in (None, *given)
            for name in each.gives
            if isinstance(name, str) and name not in given
        }
        self.known: dict[str, np.float64] = {name: np.float64(v) for name, v in given.items()}
        self._raised: dict[Declared, set[object]] = {}

    def at(self, changed: Mapping[str, float], steps: Sequence[Declared] = ()) -> "Variables":
        return Variables(self.model, {**self.given, **changed}, steps)

    def __getitem__(self, name: Variable) -> np.float64:
        if not isinstance(name, str):
            return np.float64(name)
        if name not in self.known and name in self.giver:
            self.raised_by(self.giver[name])
        return self.known.get(name, np.float64(math.nan))

    def picked(self, pick: Pick) -> str:
        return pick.among[list(self.model.quantity(pick.by).choices)[int(self[pick.by])]]

    def raised_by(self, step: Declared) -> set[object]:
        """Runs the step, and gives its flags and broken rules."""
        if step not in self._raised:
            if isinstance(step, Pick):
                run = Run({step.result: self[self.picked(step)]})
            else:
                planned = expand(step, step.steps) if isinstance(step, Search) else step
                run = Run({name: self[name] for name in planned.takes}, runnable=runnable)
                run.do(planned)
            for name in step.gives:
                if isinstance(name, str) and self.giver.get(name) is step:
                    self.known.setdefault(name, run.numbers[name])
            self._raised[step] = run.raised
        return self._raised[step]
