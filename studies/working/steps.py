"""The working of one case: numbered steps under headings, each after those that it needs."""

import math
import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np

from ..declaration import Model, Search
from ..engine.points import Point
from ..inputs.arrays import as_array, encode
from ..text import Text
from . import masts, searches, sections, trusses
from .derivation import Derivation
from .glossary import Heading
from .terms import Branch, Comparison, Iteration, Line, Setting, Why, behind, joined, needs
from .variables import Variables

_READINGS = masts.READINGS | sections.READINGS | trusses.READINGS
_RESTATEMENTS = masts.RESTATEMENTS | sections.RESTATEMENTS | {Search: searches.searched}
_SOLUTION = Text("The value sought", "Gesuchter Wert")
_SUPPLIED = Text("Inputs from formulas", "Eingaben aus Formeln")
_FURTHER = Text("Further values", "Weitere Werte")
_ALL = Text("Steps", "Rechenschritte")


@dataclass
class Step:
    """An equation, or an iteration with the lines `within` it that its conditions need."""

    number: str
    line: Line  # of an iteration, its first unknown
    reasons: list[Comparison | Setting]  # for the branch taken, unless they were just given
    within: list["Step"] = field(default_factory=list)


class Chapter(NamedTuple):
    title: Text
    steps: list[Step]


@dataclass(frozen=True)
class Working:
    model: Model
    point: Point
    inputs: Sequence[Line]
    chapters: Sequence[Chapter]
    results: Sequence[Line]  # the outputs that are worked
    compared: Sequence[Line]  # outputs by the methods that were not chosen
    variables: Variables
    sketch: str | None

    @property
    def steps(self) -> list[Step]:
        outer = (step for chapter in self.chapters for step in chapter.steps)
        return [each for step in outer for each in (step, *step.within)]


def reasons_of(line: Line) -> Why:
    balances = line.iteration.balances if line.iteration else ()
    sides = (side.why for each in balances for side in (each.left, each.right))
    return joined(line.why, *sides)


def _merged(reasons: list[Comparison | Setting]) -> list[Comparison | Setting]:
    """Of the comparisons of two values, the one that says most."""
    signs: dict[object, set[str]] = defaultdict(set)
    for each in reasons:
        if isinstance(each, Comparison):
            signs[each.left, each.right].add(each.sign)

    def strongest(each: Comparison | Setting) -> Comparison | Setting:
        if isinstance(each, Setting) or len(found := signs[each.left, each.right]) == 1:
            return each
        return replace(each, sign=next(iter(found & {"<", ">"}), "="))

    kept = list(dict.fromkeys(map(strongest, reasons)))
    bounds = [each for each in kept if isinstance(each, Comparison) and each.right.op == "number"]

    def is_loose(each: Comparison | Setting) -> bool:
        return each in bounds and any(_implies(other, each) for other in bounds)  # pyright: ignore[reportArgumentType]

    return [each for each in kept if not is_loose(each)]


def _implies(first: Comparison, second: Comparison) -> bool:
    """Of two bounds on one value, whether the first is the nearer on the same side."""
    value, near, far = first.left.value, first.right.value, second.right.value
    return first.left == second.left and (value <= near < far or value >= near > far)


class _Writer:
    def __init__(self) -> None:
        self.written: set[Line] = set()
        self.said: set[object] = set()
        self.tags: dict[Line, str] = {}
        self.count, self.tag = 0, ""

    def chapter(self, heading: Heading, lines: Sequence[Line]) -> Chapter:
        self.tag = heading.tag
        self.said = {each for each in self.said if isinstance(each, Setting)}
        return Chapter(heading.title, [step for line in lines for step in self._steps(line)])

    def _steps(self, line: Line) -> Iterator[Step]:
        if line in self.written or (line.is_input and not line.iteration):
            return
        if line.iteration:
            yield from self._iteration(line.iteration)
            return
        for each in needs(line):
            yield from self._steps(each)
        if line not in self.written:  # it may have gone into an iteration meanwhile
            self.count += 1
            yield self._step(str(self.count), line)

    def _step(self, number: str, line: Line) -> Step:
        self.written.add(line)
        self.tags[line] = self.tag
        reasons = [each for each in reasons_of(line) if not isinstance(each, Branch)]
        if not (line.term and (line.term.is_constant or line.term.op == "name")):
            reasons = [each for each in reasons if each not in self.said]
        self.said.update(reasons)
        return Step(number, line, _merged(reasons))

    def _iteration(self, iteration: Iteration) -> Iterator[Step]:
        unknowns, inner = iteration.unknowns, dict[Line, None]()

        def visit(line: Line) -> Iterator[Step]:
            if line in unknowns or line in inner:
                return
            if not behind([line]) & set(unknowns):
                yield from self._steps(line)
                return
            for each in needs(line):
                yield from visit(each)
            inner[line] = None

        for line in dict.fromkeys(each for unknown in unknowns for each in needs(unknown)):
            yield from visit(line)
        self.count += 1
        step = self._step(str(self.count), unknowns[0])
        self.written.update(unknowns)
        letters = (f"{self.count}{chr(ord('a') + k)}" for k in range(len(inner)))
        step.within = list(map(self._step, letters, inner))
        for line in inner:
            line.source = line.source or iteration.source
        yield step


def with_subscript(symbol: str, added: str) -> str:
    if found := re.fullmatch(r"(.*?)_(?:\{(.*)\}|(\\?\w+))", symbol):
        return f"{found[1]}_{{{found[2] or found[3]},{added}}}"
    return f"{symbol}_{{{added}}}"


def _tell_apart(lines: Sequence[Line], tags: dict[Line, str]) -> None:
    """No symbol stands for two values. Inputs and variables of the model keep theirs longest."""

    def has_symbol(line: Line) -> bool:
        return bool(line.quantity.symbol)

    def clashes() -> list[list[Line]]:
        alike = defaultdict(list)
        for line in lines:
            alike[re.sub(r"\\mathrm|[{} ]", "", line.quantity.symbol or line.quantity.name)].append(
                line
            )
        return [each for each in alike.values() if len(each) > 1 and any(map(has_symbol, each))]

    def mark(line: Line, added: str) -> None:
        line.quantity = replace(line.quantity, symbol=with_subscript(line.quantity.symbol, added))

    for line in (line for each in clashes() for line in each):
        if not line.variables and tags.get(line):
            mark(line, tags[line])
    while found := clashes():
        for alike in found:
            keeper = min(alike, key=lambda line: (has_symbol(line), not line.variables))
            for place, line in enumerate(alike, 1):
                if has_symbol(line) and not (line is keeper and line.variables):
                    mark(line, str(place))


def _set_aside(variables: Variables) -> tuple[set[str], set[str]]:
    """The alternatives that no choice picks, and all that only their steps give."""
    model = variables.model
    picks = [pick for pick in model.picks.values() if not math.isnan(variables[pick.by])]
    picked = set(map(variables.picked, picks))
    others = {name for pick in picks for name in pick.among.values()} - picked
    steps = {variables.giver.get(name) for name in others} - set(map(variables.giver.get, picked))
    checked = {name for check in model.checks for name in check.variables}
    return others, {name for name, step in variables.giver.items() if step in steps} - checked


def _derivation(model: Model, point: Point) -> Derivation:
    parsed = {name: as_array([value]).reshape(()) for name, value in point.inputs.items()}
    given = {name: array.item() for name, array in encode(model, parsed, 1).values.items()}
    solve = model.solve
    if solve:
        given[solve.unknown] = point.outputs[solve.unknown]
    variables = Variables(model, given)
    for name, value in point.verdicts.values.items():
        variables.known.setdefault(name, np.float64(value))
    d = Derivation(variables, _READINGS, _RESTATEMENTS)
    if solve and not math.isnan(given[solve.unknown]):
        used = {c: float(u) for c, u in point.verdicts.utilisations.items() if not math.isnan(u)}
        tightest = max(used, key=used.__getitem__, default=None)
        searches.solved(d, int(point.outputs[solve.governs]), tightest)
    return d


def _headings(d: Derivation) -> list[Heading]:
    model = d.model
    return [
        Heading(_SOLUTION, [model.solve.unknown] if model.solve else ()),
        Heading(_SUPPLIED, model.formulas.supplied),
        *d.outline.headings,
        Heading(_FURTHER if d.outline.headings else _ALL, list(d.variables.giver)),
    ]


def working(model: Model, point: Point) -> Working:
    """The steps behind a point that `check` has computed."""
    with np.errstate(all="ignore"):
        d = _derivation(model, point)
        unsolved = model.solve and math.isnan(d.variables[model.solve.unknown])
        others, aside = _set_aside(d.variables)
        headings = _headings(d)
        order = dict.fromkeys(name for each in headings for name in each.variables)
        wanted = [n for n in order if n in model.judged and n not in aside and not unsolved]
        roots = {name: line for name in wanted if (line := d[name].line)}
    shown, writer = behind(roots.values()), _Writer()
    lines = {name: line for line in shown for name in line.variables}
    placed = roots | lines
    chapters = [
        writer.chapter(heading, [placed[name] for name in heading.variables if name in placed])
        for heading in headings
    ]
    inputs = [d.inputs[name] for name in point.inputs]
    _tell_apart([*inputs, *writer.tags], writer.tags)

    def output(name: str) -> Line:
        return lines.get(name) or Line(d.quantity(name), point.outputs[name], variables=(name,))

    outputs = [name for name in point.outputs if name not in point.inputs]
    return Working(
        model,
        point,
        inputs,
        [chapter for chapter in chapters if chapter.steps],
        [output(name) for name in outputs if name not in aside],
        [output(name) for name in outputs if name in aside and name in others],
        d.variables,
        d.outline.sketch,
    )
