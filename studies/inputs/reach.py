"""Which inputs a result rests on. It follows the model's steps as the plan of a sweep does."""

from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ..declaration import Flag, Impossible, Model, Pick, Search, Step
from .dependence import taken_by

AnyStep = Step | Search | Pick


@dataclass(frozen=True)
class Reach:
    """Where it cannot tell, it names an input too many, never one too few."""

    model: Model
    values: Mapping[str, np.ndarray]  # of the inputs that are known, as kernels see them
    unknown: Collection[str] = ()  # inputs that may have had values, which are not known

    def _may_have(self, name: str | None) -> bool:
        """Whether an input, if any is named, may have had a value."""
        given = name in self.values or name in self.unknown
        return name is None or given or isinstance(self.model.inputs.get(name), int | float | str)

    def _shortened(self, each: Step) -> Step:
        cut = each.shortcut
        holds = cut and cut.input in self.values and np.all(cut.holds(self.values[cut.input]))
        return each.shortened if holds else each

    def _takes(self, each: AnyStep) -> list[str]:
        if isinstance(each, Pick) and each.by in self.values:
            words = list(self.model.quantity(each.by).choices)
            return [
                each.by,
                *(each.among[words[int(at)]] for at in np.unique(self.values[each.by])),
            ]
        if isinstance(each, Search):
            steps = tuple(map(self._shortened, each.steps))
            overridden = [name for at in steps for name in at.gives if name in self.values]
            return [*taken_by(replace(each, steps=steps)), *map(str, overridden)]
        return taken_by(self._shortened(each) if isinstance(each, Step) else each)

    @cached_property
    def _steps(self) -> list[AnyStep]:
        return [at for at in self.model.steps if self._may_have(getattr(at, "if_given", None))]

    @cached_property
    def _givers(self) -> dict[str, list[AnyStep]]:
        """The later of two steps counts, if it is sure to be there."""
        givers: dict[str, list[AnyStep]] = {}
        for each in self._steps:
            is_sure = getattr(each, "if_given", None) in (None, *self.values)
            for name in each.gives:
                if isinstance(name, str) and name not in self.values:
                    givers[name] = [each] if is_sure else [*givers.get(name, ()), each]
        return givers

    def of(self, names: Iterable[str]) -> set[str]:
        """These variables, and all that they are computed from."""
        reached = list(dict.fromkeys(names))
        for name in reached:
            for each in self._givers.get(name, ()):
                reached += [taken for taken in self._takes(each) if taken not in reached]
        return set(reached)

    def of_flags(self, names: Collection[str]) -> set[str]:
        """All that decides where these flags are raised. `invalid` stands for every rule."""

        def is_meant(result: object) -> bool:
            name = "invalid" if isinstance(result, Impossible) else getattr(result, "name", None)
            return isinstance(result, Flag | Impossible) and name in names

        def can_raise(each: AnyStep) -> bool:
            needed = getattr(each, "only_with", None)
            return self._may_have(needed) or needed in self._givers

        raising = (at for at in self._steps if any(map(is_meant, at.gives)) and can_raise(at))
        return self.of(name for each in raising for name in self._takes(each))
