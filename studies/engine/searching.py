"""Expands a declared search into a loop of ordinary steps."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from ...kernels import basic
from ...kernels.runtime import search
from ..declaration import MUTED, NOT_CONVERGED, Result, Search, Step, step


@dataclass(frozen=True)
class Mark:
    """Takes a truth value on trial, and sets these bits."""

    mask: int


@dataclass(frozen=True, eq=False)
class OnTrial(Step):
    """Its marks go to the variable `status`, not to the flags of the results."""

    status: str = ""


@dataclass(frozen=True, eq=False)
class Loop:
    """Steps that run as one: `body` repeats while `searching` is set anywhere in the tile."""

    before: tuple["Planned", ...]
    body: tuple["Planned", ...]
    after: Step
    searching: str

    @property
    def gives(self) -> tuple[Result, ...]:
        return self.after.gives

    @cached_property
    def parts(self) -> tuple[Step, ...]:
        """With those of the loops within it."""
        inside = (*self.before, *self.body, self.after)
        return tuple(part for each in inside for part in getattr(each, "parts", [each]))

    @cached_property
    def takes(self) -> tuple[str | float, ...]:
        given = {name for each in self.parts for name in each.gives}
        return tuple(dict.fromkeys(n for each in self.parts for n in each.takes if n not in given))


Planned = Step | Loop


def _between(steps: Sequence[Step], first: str, last: str) -> list[Step]:
    """The steps that lead from the variable `first` to `last`, in an order that can run."""
    giver = {name: each for each in steps for name in each.gives if isinstance(name, str)}
    depends: dict[Step, bool] = {}

    def visit(name: str | float) -> bool:
        if name == first or name not in giver:
            return name == first
        if giver[name] not in depends:
            answers = [visit(argument) for argument in giver[name].takes]
            depends[giver[name]] = any(answers)
        return depends[giver[name]]

    visit(last)
    return [each for each, dependent in depends.items() if dependent]


def expand(declared: Search, steps: Sequence[Step]) -> Loop:
    """`steps` are the search's own, with their shortcuts chosen."""
    model_steps = _between(steps, declared.vary, declared.value)

    def own(name: str) -> str:
        return f"{name} of the search for {declared.result}"

    trial_names = {declared.vary, *(n for each in model_steps for n in each.gives)}

    def at_trial(name: str | float) -> str | float:
        return f"{name} on trial for {declared.result}" if name in trial_names else name

    def on_trial(each: Step) -> Step:
        gives = tuple(str(at_trial(n)) if isinstance(n, str) else MUTED for n in each.gives)
        wiring = dict(zip(each.parameters, map(at_trial, each.takes), strict=True))
        return replace(each, gives=gives, wiring=wiring)

    def searching(kernel: Step, **wiring: str | float) -> Step:
        gives = tuple(own(n) if isinstance(n, str) else n for n in kernel.gives)
        return replace(kernel, gives=gives, wiring={n: own(n) for n in kernel.parameters} | wiring)

    def carry(**updates: str) -> list[Step]:
        return [step(basic.same, own(name), value=own(new)) for name, new in updates.items()]

    before = (
        searching(step(search.bounds, "x_low", "x_high"), low=declared.low, high=declared.high),
        searching(step(search.begin, *search.STATE), start=declared.start),
    )
    body = (
        step(search.trial, str(at_trial(declared.vary)), x=own("x")),
        *map(on_trial, model_steps),
        step(search.excess, own("f"), value=at_trial(declared.value), limit=declared.limit),
        searching(step(search.interpolate, "guess")),
        searching(step(search.narrow, "new passing", "new failing")),
        *carry(passing="new passing", failing="new failing"),
        searching(step(search.move, "new x", "new moves", "searching")),
        *carry(x_2="x_1", f_2="f_1", x_1="x", f_1="f", x="new x", moves="new moves"),
    )
    after = replace(
        searching(step(search.result)), gives=(declared.result, declared.none, NOT_CONVERGED)
    )
    return Loop(before, body, after, own("searching"))
