"""What a model is: inputs, outputs, flags, and the steps that lead from one to the other.

A step applies a scalar kernel. Its arguments are the variables named like the kernel's
parameters. The engine runs only the steps that a request needs, each over only the axes that it
depends on.
"""

import math
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from enum import Enum
from functools import cached_property
from typing import Any

import numpy as np

from .errors import InputError, nearest
from .quantities import Quantity, quantity
from .text import Text, as_text


class Need(Enum):
    REQUIRED = "required"
    OPTIONAL = "optional"  # left out, it comes from the step that gives it, or else is NaN


REQUIRED, OPTIONAL = Need.REQUIRED, Need.OPTIONAL


@dataclass(frozen=True)
class Flag:
    """A finding about a point that is computed all the same."""

    name: str
    meaning: Text  # a whole sentence for the engineer
    fails: bool = False  # it turns the verdict of a check
    always: bool = True  # False: its step runs only where a requested output needs it
    about: tuple[str, ...] = ()  # the outputs that it bears on, if not all. For remarks only
    doubts: bool = False  # a remark that puts a pass in doubt, so that the verdict names it


@dataclass(frozen=True)
class Impossible:
    """A reason why a point is `invalid`."""

    reason: Text  # a clause that ends with the mend
    inputs: tuple[str, ...]  # their values are quoted in an error


INVALID = Flag(
    "invalid",
    Text("These inputs are impossible.", "Diese Eingaben sind unmöglich."),
    fails=True,
)
EXTRAPOLATED = Flag(
    "extrapolated",
    Text(
        "The point lies outside the range that the source studied.",
        "Der Punkt liegt außerhalb des in der Quelle untersuchten Bereichs.",
    ),
)
NOT_CONVERGED = Flag(
    "not_converged",
    Text(
        "A solver did not converge, so its results are missing.",
        "Eine Iteration konvergiert nicht; ihre Ergebnisse fehlen.",
    ),
    fails=True,
    always=False,
)

MUTED = Flag("muted", Text("", ""), always=False)  # takes a truth value that is to raise nothing

Result = str | Flag | Impossible


@dataclass(frozen=True)
class Shortcut:
    """A cheaper kernel with the same results, for grids where `holds(values of input)`."""

    kernel: Callable[..., Any]
    input: str
    holds: Callable[[Any], Any]


@dataclass(frozen=True, eq=False)
class Step:
    kernel: Callable[..., Any]
    gives: tuple[Result, ...]
    wiring: Mapping[str, str | float]
    shortcut: Shortcut | None = None
    only_with: str | None = None  # an optional input, without which it would raise no flag
    if_given: str | None = None  # an input; unless the user gives it, the model lacks this step

    @cached_property
    def parameters(self) -> tuple[str, ...]:
        code = self.kernel.__code__
        return code.co_varnames[: code.co_argcount]

    @cached_property
    def takes(self) -> tuple[str | float, ...]:
        return tuple(self.wiring.get(name, name) for name in self.parameters)

    @cached_property
    def shortened(self) -> "Step":
        return Step(self.shortcut.kernel, self.gives, self.wiring) if self.shortcut else self


def step(
    kernel: Callable[..., Any],
    /,
    *gives: Result,
    shortcut: Shortcut | None = None,
    **wiring: str | float,
) -> Step:
    """Declare a step.

    `gives` names the kernel's results in order: a variable for a number, a Flag or Impossible
    for a truth value. `wiring` feeds a parameter from another variable or a constant. A variable
    that the user gives overrides the step's result of the same name.
    """
    return Step(kernel, gives, wiring, shortcut)


@dataclass(frozen=True, eq=False)
class Search:
    """Gives the largest `vary` from `low` to `high` at which `value` is at most `limit`.

    `steps` lead from `vary` to `value`, which is not negative and rises with it. The result is
    infinite where `high` passes, and NaN with the flag `none` where `low` fails. The model needs
    the flag NOT_CONVERGED too.
    """

    result: str
    vary: str
    value: str
    limit: str | float
    steps: tuple[Step, ...]
    start: str | float
    low: str | float
    high: str | float
    none: Flag

    @property
    def gives(self) -> tuple[Result, ...]:
        return self.result, self.none


@dataclass(frozen=True, eq=False)
class Pick:
    """Gives `result` the value of one of up to five variables, by the word of the input `by`.

    Where a grid has one word throughout, only that variable is computed.
    """

    result: str
    by: str
    among: Mapping[str, str]  # word → variable

    @property
    def gives(self) -> tuple[Result, ...]:
        return (self.result,)


@dataclass(frozen=True)
class Check:
    """A line of the verdict: the variable `value` against `limit`, a variable or a constant.

    A step of the model raises `flag` where it fails. Where the limit is NaN, as is an optional
    input that is left out, the verdict says that it was not checked.
    """

    name: str
    subject: Text
    value: str
    limit: str | float
    flag: Flag
    at_least: bool = False  # the limit is a lower one
    other_flags: tuple[Flag, ...] = ()  # raised in place of `flag`, for other causes
    needs: str | None = None  # an optional input without which it has no value

    @property
    def flags(self) -> tuple[Flag, ...]:
        return self.flag, *self.other_flags

    @property
    def variables(self) -> tuple[str, ...]:
        return (self.value, self.limit) if isinstance(self.limit, str) else (self.value,)


@dataclass(frozen=True)
class Solve:
    """Gives `unknown` the edge of the values at which the rest of the model raises no failing flag.

    It is that of the first such stretch from the safe end: `high` if `least`, and else `low`.
    """

    unknown: str
    least: bool
    low: float
    high: float
    among: tuple[float, ...]  # in rising order. If any, these are the only values
    whole: bool
    governs: str  # gets the cause: the range, an impossible value, the checks, then `failing`
    failing: tuple[Flag, ...]
    counts: tuple[str, ...]  # variables whose changes are jumps
    flags: tuple[Flag, Flag, Flag]  # no solution, unbounded, not monotonic


@dataclass(frozen=True)
class Note:
    """An assumption that every sheet and diagram states, where all its conditions are met."""

    text: Text
    input: str | None = None  # it is given, from `at_least` up to but not including `below`
    below: float = math.inf
    unless_given: str | None = None
    at_least: float = -math.inf
    choice: tuple[str, str] | None = None  # an input, and the word that it has
    not_for: tuple[str, ...] = ()  # outputs that do not rest on it

    @property
    def conditions(self) -> tuple[str, ...]:
        """The inputs whose values decide whether it applies."""
        return tuple(filter(None, (self.input, self.choice and self.choice[0])))

    def settled(self, inputs: Mapping[str, Any]) -> "Note | None":
        """Without its conditions on these inputs, or None if no point of theirs meets them."""
        if self.unless_given in inputs:
            return None
        note = self
        if self.input is not None and self.input in inputs:
            values = np.asarray(inputs[self.input])
            if not np.any((values >= self.at_least) & (values < self.below)):
                return None
            note = replace(note, input=None, at_least=-math.inf, below=math.inf)
        if self.choice and self.choice[0] in inputs:
            if not np.any(np.asarray(inputs[self.choice[0]]) == self.choice[1]):
                return None
            note = replace(note, choice=None)
        return note

    def applies(self, inputs: Mapping[str, Any]) -> bool:
        """Whether it holds for some point. `inputs` are single values or arrays."""
        note = self.settled(inputs)
        return note is not None and not note.conditions


@dataclass(frozen=True)
class Formulas:
    """What a user's formulas have made of a model. Their steps are among the model's own."""

    texts: Mapping[str, str] = field(default_factory=dict)
    reads: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    supplied: tuple[str, ...] = ()  # inputs no longer, but every rule counts them as given
    free: tuple[str, ...] = ()  # the inputs that only formulas read
    written: str = "{}"  # the table of a study file, as JSON
    jumps: tuple[str, ...] = ()  # the variables whose changes make a formula jump


@dataclass(frozen=True, eq=False)
class Model:
    name: str
    title: Text
    source: str
    inputs: Mapping[str, Need | float | str | bool]  # name → default
    outputs: tuple[str, ...]
    flags: tuple[Flag, ...]  # in bit order, INVALID first. Append only: results store the bits
    steps: tuple[Step | Search | Pick, ...]  # of two that give one variable, the later counts
    one_of: tuple[tuple[str, ...], ...] = ()  # exactly one of each group is given
    together: tuple[tuple[str, ...], ...] = ()  # all or none of each group
    exclusive: tuple[tuple[str, ...], ...] = ()  # at most one of each group
    notes: tuple[Note, ...] = ()
    example: Mapping[str, float | str | bool] = field(default_factory=dict)  # a valid point
    family: str | None = None  # the model whose meanings of quantities this one shares
    checks: tuple[Check, ...] = ()
    unchecked: tuple[Text, ...] = ()  # what a design needs besides, and the model never judges
    any_of: tuple[tuple[str, ...], ...] = ()  # as `one_of`, but several may be given together
    quantities: tuple[Quantity, ...] = ()  # its own, beside or in place of those of the table
    formulas: Formulas = field(default_factory=Formulas)
    solve: Solve | None = None

    def __post_init__(self) -> None:
        object.__setattr__(self, "flags", tuple(self.flags) or (INVALID,))
        for fault in (*_faults_of_flags(self), *_faults_of_wiring(self), *_faults_of_names(self)):
            # Only the author of a model sees this, in Python, which shows the English.
            raise InputError(as_text(f"The model {self.name} {fault}"))

    @property
    def judged(self) -> tuple[str, ...]:
        """The outputs, and then the other variables that the verdict reads."""
        read = (name for check in self.checks for name in check.variables)
        return tuple(dict.fromkeys((*self.outputs, *read)))

    @cached_property
    def picks(self) -> dict[str, Pick]:
        return {each.result: each for each in self.steps if isinstance(each, Pick)}

    def quantity(self, name: str) -> Quantity:
        for own in self.quantities:
            if own.name == name:
                return own
        return quantity(name, self.name, self.family)

    def mask(self, flag: str) -> int:
        return 1 << [known.name for known in self.flags].index(flag)

    def raised(self, flags: int) -> list[Flag]:
        return [flag for bit, flag in enumerate(self.flags) if flags >> bit & 1]


def _faults_of_flags(model: Model) -> Iterator[str]:
    names = [flag.name for flag in model.flags]
    if names[0] != INVALID.name:
        yield f"has {names[0]} as its first flag. Put INVALID first, as all models do."
    if len(names) > 32:
        yield f"has {len(names)} flags, and results hold 32. Merge some."
    for name in names:
        if names.count(name) > 1 or name.split() != [name]:
            yield f"has the flag {name!r}. Give each flag a name of its own, without spaces."
    for each in model.steps:
        for flag in each.gives:
            if isinstance(flag, Flag) and flag.always and flag not in model.flags:
                yield f"has a step that raises {flag.name}. Add that flag to its `flags`."


def _faults_of_wiring(model: Model) -> Iterator[str]:
    """Steps may share a wiring, of which each takes a part. A key that none takes is misspelt."""
    steps = [each for each in model.steps if isinstance(each, Step)]
    steps += [inner for each in model.steps if isinstance(each, Search) for inner in each.steps]
    taken = {
        (key, each.wiring[key])
        for each in steps
        for key in (*each.parameters, *each.shortened.parameters)
        if key in each.wiring
    }
    for each in steps:
        unwired = [name for name in each.parameters if name not in each.wiring]
        for key, source in each.wiring.items():
            if unwired and (key, source) not in taken:
                meant = repr(nearest(key, unwired) or " or ".join(unwired))
                yield f"wires {key!r}, which {each.kernel.__name__} lacks. Did you mean {meant}?"


def _faults_of_names(model: Model) -> Iterator[str]:
    for name in (*model.inputs, *model.outputs, *(check.value for check in model.checks)):
        try:
            model.quantity(name)
        except KeyError:
            yield (
                f"has no quantity for {name!r}. Mend the name, or declare it: "
                f'quantities=(Quantity("{name}", symbol, en, de, unit),).'
            )
    giver = {name: each for each in model.steps for name in each.gives}
    needed = [*model.judged, *(r for r in giver if getattr(r, "always", False))]
    solved = (model.solve.unknown, model.solve.governs) if model.solve else ()
    for name in needed:
        if name in (*model.inputs, *solved):
            continue
        if name not in giver:
            yield f"needs {name!r}, which no input or step gives. Mend the name, or add one."
        elif isinstance(each := giver[name], Step):
            needed += [n for n in each.takes if isinstance(n, str) and n not in needed]
