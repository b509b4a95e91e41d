"""Which steps a request needs, in which order, and along which axes each varies."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import lru_cache

import numpy as np

from ...kernels import basic
from ...kernels.runtime import edge
from ..declaration import Flag, Impossible, Model, Pick, Search, Shortcut, Step
from .searching import Planned, expand
from .solving import SOLVED, Trial

Axes = frozenset[int]
Variable = str | float  # a float is a constant of the wiring

PLANS_KEPT = 256  # the chunks of a grid, and the grids of a study, share a few


@dataclass(frozen=True, eq=False)
class Schedule:
    """Holds for any values and any lengths of the axes. It is shared, so leave it unchanged."""

    steps: dict[Planned, Axes]  # in an order that can run
    sources: list[Variable]  # what no step gives
    axes: dict[Variable, Axes]
    rules: tuple[Impossible, ...]
    shown: dict[str, str] = field(default_factory=dict)  # outputs that another variable holds

    def gives(self, step: Planned) -> list[str]:
        """The step's variables, but for those that the user has overridden."""
        return [name for name in step.gives if isinstance(name, str) and name not in self.sources]


def varying_axes(shape: Sequence[int]) -> Axes:
    return Axes(axis for axis, size in enumerate(shape) if size > 1)


def _always_runs(step: Planned) -> bool:
    return any(
        isinstance(result, Impossible) or (isinstance(result, Flag) and result.always)
        for result in step.gives
    )


@lru_cache(PLANS_KEPT)
def _shortcuts(model: Model) -> set[Shortcut]:
    steps = [each for each in model.steps if isinstance(each, Step)]
    steps += [inner for each in model.steps if isinstance(each, Search) for inner in each.steps]
    return {each.shortcut for each in steps if each.shortcut}


def _only_place(places: np.ndarray | None) -> int | None:
    """Of the word that a choice has all over the grid."""
    if places is None:
        return None
    first = places.flat[0]
    return int(first) if (places == first).all() else None


def _picking(model: Model, pick: Pick, place: int | None) -> Step:
    sources = [pick.among[word] for word in model.quantity(pick.by).choices]
    if place is not None:
        return Step(basic.same, pick.gives, {"value": sources[place]})
    wiring = dict.fromkeys("abcde", 0.0) | dict(zip("abcde", sources, strict=False))
    return Step(basic.pick, pick.gives, wiring | {"place": pick.by})


def schedule(
    model: Model, checks: Sequence[Step], values: Mapping[str, np.ndarray], outputs: Sequence[str]
) -> Schedule:
    """`checks` run before the model's own steps."""
    holding = frozenset(
        shortcut
        for shortcut in _shortcuts(model)
        if shortcut.input in values and np.all(shortcut.holds(values[shortcut.input]))
    )
    given = tuple((name, varying_axes(array.shape)) for name, array in values.items())
    places = tuple((each.by, _only_place(values.get(each.by))) for each in model.picks.values())
    return _schedule(model, tuple(checks), holding, places, given, tuple(outputs))


@lru_cache(PLANS_KEPT)
def _schedule(
    model: Model,
    checks: tuple[Step, ...],
    holding: frozenset[Shortcut],
    places: tuple[tuple[str, int | None], ...],
    given: tuple[tuple[str, Axes], ...],
    outputs: tuple[str, ...],
) -> Schedule:
    def chosen(step: Step) -> Step:
        return step.shortened if step.shortcut in holding else step

    def planned(step: Step | Search | Pick) -> Planned:
        if isinstance(step, Pick):
            return _picking(model, step, dict(places)[step.by])
        if isinstance(step, Search):
            return expand(step, list(map(chosen, step.steps)))
        return chosen(step)

    met = {None, *dict(given)}
    declared = [s for s in (*checks, *model.steps) if not isinstance(s, Step) or s.if_given in met]
    steps = list(map(planned, declared))
    giver = {name: step for step in steps for name in step.gives if isinstance(name, str)}
    rules = dict.fromkeys(r for step in declared for r in step.gives if isinstance(r, Impossible))
    plan = Schedule({}, [name for name, _ in given], {**dict(given)}, tuple(rules))

    def axes_of(variable: Variable) -> Axes:
        if variable in plan.axes:
            return plan.axes[variable]
        if variable in giver:
            return plan.axes.setdefault(variable, add(giver[variable]))
        if isinstance(variable, str) and variable not in model.inputs:
            raise LookupError(f"no input or step of {model.name} gives {variable!r}")
        plan.sources.append(variable)
        return plan.axes.setdefault(variable, Axes())

    def add(step: Planned) -> Axes:
        if step not in plan.steps:
            axes = Axes().union(*map(axes_of, step.takes))
            plan.steps[step] = axes
            plan.axes.update(dict.fromkeys(plan.gives(step), axes))
        return plan.steps[step]

    absent = model.inputs.keys() - plan.sources - giver.keys()
    always = [s for s in steps if _always_runs(s) and getattr(s, "only_with", None) not in absent]
    if model.solve:
        trial = Trial(model, steps, dict(given))
        always.insert(0, trial.loop(always))
        # Without a solution, the steps run at the nearest miss. That raises its flags, no more.
        for name in filter(trial.follows, outputs):
            shown = plan.shown[name] = f"{name} if solved"
            giver[shown] = Step(edge.if_solved, (shown,), {"value": name, "solved": SOLVED})
    for step in always:
        add(step)
    for name in outputs:
        axes_of(plan.shown.get(name, name))
    return plan
