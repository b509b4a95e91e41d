"""Numbers that remember the arithmetic behind them, and the comparisons that chose them."""

import itertools
import math
import operator
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field, replace
from statistics import NormalDist
from typing import Any, NamedTuple

import numpy as np

from ..quantities import Quantity
from ..text import Text

OPERATIONS: dict[str, Callable[..., Any]] = {
    **{"+": operator.add, "-": operator.sub, "*": operator.mul, "/": operator.truediv},
    **{"^": operator.pow, "negative": operator.neg, "abs": abs, "sqrt": np.sqrt},
    **{"exp": np.exp, "ln": np.log, "floor": np.floor, "ceil": np.ceil, "min": min, "max": max},
    **{"sin": np.sin, "cos": np.cos, "tan": np.tan, "degrees": np.degrees, "radians": np.radians},
    **{"sinh": np.sinh, "cosh": np.cosh, "tanh": np.tanh},
    **{"arcsin": np.arcsin, "arccos": np.arccos, "arctan": np.arctan},
    "clip": lambda value, low, high: min(max(value, low), high),
    "within": lambda value, low, high: value,  # a `clip` that changes nothing
    "quantile": lambda share: NormalDist().inv_cdf(share) if 0 < share < 1 else math.nan,
}
RELATIONS: dict[str, Callable[[Any, Any], Any]] = {
    **{"<": operator.lt, "≤": operator.le, "=": operator.eq},
    **{">": operator.gt, "≥": operator.ge, "≠": operator.ne},
}
OPPOSITE = {"<": "≥", "≥": "<", ">": "≤", "≤": ">", "=": "≠", "≠": "="}


class Source(NamedTuple):
    text: Text | None
    marks: tuple[Text, ...] = ()  # our own rule, an inferred constant


@dataclass(eq=False)
class Line:
    """A named value: an input, the result of an equation, or one that no equation gives."""

    quantity: Quantity
    value: float
    term: "Term | None" = None
    why: "Why" = ()
    source: Source | None = None
    variables: tuple[str, ...] = ()  # of the model, that have this value
    is_input: bool = False
    iteration: "Iteration | None" = None  # that finds it
    method: Text | None = None  # how it comes about, in words, with $symbols$
    reads: "tuple[Term, ...]" = ()  # what that method takes
    serial: int = field(default_factory=itertools.count().__next__)  # the order of computing

    @property
    def ref(self) -> "Term":
        return Term("name", (), self.value, self)


@dataclass(frozen=True)
class Term:
    """`op` is one of OPERATIONS, or "number", "pi", "name", or "at": `line` where `args` hold."""

    op: str
    args: tuple["Term", ...]
    value: float
    line: Line | None = None
    why: "Why" = field(default=(), compare=False)
    source: Source | None = field(default=None, compare=False)

    def walk(self) -> Iterator["Term"]:
        yield self
        for each in self.args:
            yield from each.walk()

    @property
    def lines(self) -> list[Line]:
        return [each.line for each in self.walk() if each.op == "name" and each.line]

    @property
    def is_constant(self) -> bool:
        return self.line is None and all(each.is_constant for each in self.args)

    def is_number(self, value: float) -> bool:
        return self.op == "number" and self.value == value

    def because(self, *whys: "Why") -> "Term":
        return replace(self, why=joined(*whys, self.why)) if any(whys) else self


@dataclass(frozen=True)
class Comparison:
    """As it holds in this case."""

    left: Term
    sign: str
    right: Term


@dataclass(frozen=True)
class Setting:
    """An input that chooses a branch by its very value, such as a word."""

    line: Line


@dataclass(frozen=True)
class Branch:
    """A fork in a kernel's source, and the way taken. No reader sees it."""

    kernel: str
    test: str
    taken: bool


Why = tuple[Comparison | Setting | Branch, ...]


class Truth(NamedTuple):
    value: bool
    why: Why = ()


class Balance(NamedTuple):
    """A condition of an iteration, at its result. The residual is left less right."""

    left: Term
    sign: str
    right: Term
    unit: str
    label: Text | None = None

    @property
    def residual(self) -> float:
        return float(self.left.value - self.right.value)


class Member(NamedTuple):
    ends: tuple[float, float, float, float]  # x and y of each, in mm
    force: Line
    slope: Line | None  # of a diagonal


@dataclass(eq=False)
class Iteration:
    statement: Text  # with $symbols$, so no user's text may enter it
    source: Source | None
    unknowns: list[Line] = field(default_factory=list)
    balances: list[Balance] = field(default_factory=list)
    remark: Text | None = None  # plain text
    members: list[Member] = field(default_factory=list)  # of a truss, which hold its unknowns

    def finds(self, quantity: Quantity, value: float, reads: Iterable[Term] = ()) -> Term:
        line = Line(quantity, np.float64(value), iteration=self, reads=tuple(reads))
        self.unknowns.append(line)
        return line.ref


def joined(*whys: Iterable[Any]) -> Why:
    return tuple(dict.fromkeys(each for why in whys for each in why))


def number(value: float) -> Term:
    return Term("number", (), np.float64(value))


def at(quantity: Quantity, where: Term | None, value: float) -> Term:
    """The value that a quantity takes for a trial value, as in w(s)."""
    return Term("at", (where,) if where else (), np.float64(value), Line(quantity, value))


def evaluate(term: Term, leaf: Callable[[Term], float]) -> float:
    """With other numbers for the leaves, such as rounded ones."""
    if term.op not in OPERATIONS:
        return np.float64(leaf(term))
    return np.float64(OPERATIONS[term.op](*(evaluate(each, leaf) for each in term.args)))


def lines_in(why: Why) -> list[Line]:
    comparisons = (each for each in why if isinstance(each, Comparison))
    return [line for each in comparisons for line in (*each.left.lines, *each.right.lines)]


def needs(line: Line) -> list[Line]:
    """The lines that a reader must have seen before this one, or with it in one iteration."""
    terms = [*line.reads, *([line.term] if line.term else [])]
    if line.iteration:
        terms += [side for each in line.iteration.balances for side in (each.left, each.right)]
    why = joined(line.why, *(each.why for each in terms))
    lines = {*(line for each in terms for line in each.lines), *lines_in(why)}
    return sorted(lines, key=lambda each: each.serial)


def behind(lines: Iterable[Line]) -> set[Line]:
    """These lines, and all that they rest on."""
    found, waiting = set(), list(lines)
    while waiting:
        if (line := waiting.pop()) not in found:
            found.add(line)
            waiting += needs(line)
    return found


def rests_on(why: Why, line: Line) -> bool:
    return line in behind(lines_in(why))
