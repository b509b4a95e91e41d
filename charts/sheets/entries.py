"""The steps of a working in one language, ready for any medium. Every string is markup."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from typing import NamedTuple

from ...studies.text import Language, Text
from ...studies.working import digits, outcome
from ...studies.working.steps import Step
from ...studies.working.terms import Balance, Comparison, Iteration, Line, Setting, Source, Term
from ..documents import maths as m
from ..typeset.markup import literal, symbol
from ..typeset.wording import capital, unit_text
from .notation import Notation, figures, one_line, symbol_of

HOW_TO_READ = Text(
    "Numbers are put in with the units in which they are listed, and with as many digits as the "
    "result needs. The calculation itself is not rounded.",
    "Zahlen sind in den angegebenen Einheiten eingesetzt und mit so vielen Stellen, wie das "
    "Ergebnis erfordert. Gerechnet wird ungerundet.",
)
_CASE = Text("Case", "Fall")
_SETTING = Text("{what} “{word}”", "{what} „{word}“")
_WITH = Text("With", "Mit")
_CONDITION = Text("Condition", "Bedingung")
_REQUIRED = Text("must equal", "Sollwert")
_RESIDUAL = Text("residual", "Residuum")
_GOVERNS = Text("{term} governs", "{term} ist maßgebend")
_NTH = Text("term {place}", "Term {place}")
_BETWEEN = Text("within its bounds", "innerhalb der Grenzen")
_BOUNDS = (Text("the lower bound", "die Untergrenze"), Text("the upper bound", "die Obergrenze"))
_MEMBER_COLUMNS = (
    Text("member", "Stab"),
    Text("from $x$; $y$ [mm]", "von $x$; $y$ [mm]"),
    Text("to $x$; $y$ [mm]", "nach $x$; $y$ [mm]"),
    Text("slope", "Neigung"),
    Text("force", "Kraft"),
)

Sides = Sequence[m.Math]  # equal to each other: symbol, formula, numbers, value


class Condition(NamedTuple):
    balance: Balance
    sides: Sides  # of its left side, unless that is a single value
    label: str
    note: str  # what it is held against, and the residual

    @property
    def text(self) -> str:
        return f"{self.label}: {self.note}"


@dataclass
class Entry:
    step: Step
    label: str
    source: str
    method: str = ""
    equations: list[tuple[Line, Sides]] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    table: list[list[str]] = field(default_factory=list)  # with its header
    within: list["Entry"] = field(default_factory=list)
    conditions: list[Condition] = field(default_factory=list)


def marked(text: str) -> str:
    """One of the product's own texts, whose symbols stand between dollar signs."""
    return "".join(symbol(part) if k % 2 else part for k, part in enumerate(text.split("$")))


def _is_evident(extreme: Term) -> bool:
    """As that of max(x, 0) with x > 0."""
    return extreme.value != 0 and sum(not each.is_number(0) for each in extreme.args) == 1


def _unit(term: Term) -> str:
    """Where it is plain from a named value, such as one term of a sum."""
    if term.op in ("+", "-", "negative", "abs", "min", "max"):
        return next(filter(None, map(_unit, term.args)), "")
    return term.line.quantity.unit if term.line else ""


@dataclass(frozen=True)
class Writer:
    language: Language

    def say(self, text: Text) -> str:
        return literal(text.to(self.language))

    def line(self, math: m.Math) -> str:
        return one_line(math, self.language)

    def formula(self, term: Term) -> str:
        return self.line(Notation(self.language).of(term))

    def number(self, value: Decimal, unit: str = "") -> m.Number:
        return m.Number(figures(value, self.language), unit_text(unit))

    def word(self, line: Line) -> str | None:
        """Of a value that is no number to the reader."""
        quantity = line.quantity
        if quantity.choices or quantity.switch:
            return literal(outcome.shown(quantity, float(line.value), self.language, 4))
        return next((word for word, code in quantity.keywords.items() if code == line.value), None)

    def value(self, line: Line) -> m.Math:
        if word := self.word(line):
            return m.Words(word)
        if line.term:
            return self.number(digits.result_of(line.term, line.value), line.quantity.unit)
        return self.number(digits.put_in(line.ref, digits.LEAST), line.quantity.unit)

    def stated(self, line: Line) -> str:
        quantity = line.quantity
        name = self.line(symbol_of(quantity)) if quantity.symbol else self.say(quantity.label)
        return f"{name} = {self.line(self.value(line))}"

    def worked(self, term: Term, value: float, unit: str) -> list[m.Math]:
        """Formula, numbers and value, less those that only repeat another."""
        result = digits.result_of(term, value)
        sides = [] if term.op == "number" else [Notation(self.language).of(term, unit)]
        if not (term.is_constant or term.op in ("name", "at")):
            sides.append(Notation(self.language, digits.digits_for(term, result)).of(term, unit))
        repeats = sides[-1:] == [self.number(result)]
        return [*sides[: len(sides) - repeats], self.number(result, unit)]

    def equation(self, line: Line) -> tuple[Line, Sides]:
        quantity = line.quantity
        if self.word(line) or (not quantity.symbol and line.term and line.term.op == "number"):
            return line, [self.value(line)]
        sides = self.worked(line.term, line.value, quantity.unit) if line.term else None
        return line, [symbol_of(quantity), *(sides or [self.value(line)])]

    def source(self, source: Source | None) -> str:
        parts = (source.text, *source.marks) if source else ()
        return " – ".join(self.say(part) for part in parts if part)

    def reason(self, reason: Comparison | Setting) -> str:
        if isinstance(reason, Setting):
            line = reason.line
            word = self.word(line)
            setting = _SETTING.format(what=line.quantity.label, word=word)
            return self.say(setting) if word else self.stated(line)
        count, sides = digits.digits_to_tell(reason), (reason.left, reason.right)
        unit = next(filter(None, map(_unit, sides)), "")

        def side(term: Term) -> str:
            is_typed = term.op == "number" or bool(term.line and term.line.is_input)
            value = digits.rounded(
                term.value, count or digits.LEAST, is_typed=is_typed and not count
            )
            number = self.line(self.number(value, unit))
            return number if term.op == "number" else f"{self.formula(term)} = {number}"

        if reason.sign == "=" and reason.right.op == "number":
            return side(reason.left)
        return f"{side(reason.left)} {reason.sign if count else '≈'} {side(reason.right)}"

    def _extreme(self, term: Term) -> str:
        """Which term of a `min` or `max` governs, and by which comparison."""
        values = [each.value for each in term.args]
        place = min(range(len(values)), key=lambda k: abs(values[k] - term.value))
        place = values.index(term.value) if term.value in values else place
        count = digits.digits_to_order(values, place)
        shown = [figures(digits.rounded(value, count), self.language) for value in values]
        if term.op == "within":
            low, high = (
                text if bound.is_constant else f"{self.formula(bound)} = {text}"
                for bound, text in zip(term.args[1:], shown[1:], strict=True)
            )
            span = (
                f"{shown[0]} ≥ {low}" if math.isinf(values[2]) else f"{low} ≤ {shown[0]} ≤ {high}"
            )
            return f"{span}: {self.say(_BETWEEN)}"
        if term.op == "clip":
            compared, winner = f"{shown[0]} {'<>'[place - 1]} {shown[place]}", _BOUNDS[place - 1]
        else:
            compared = self.line(m.Function(term.op, list(map(m.Number, shown))))
            is_named = term.args[place].op == "name"
            winner = self.formula(term.args[place]) if is_named else _NTH.format(place=place + 1)
        return f"{compared}: {_GOVERNS.format(term=winner).to(self.language)}"

    def notes(self, step: Step) -> Iterator[str]:
        if step.reasons:
            reasons = dict.fromkeys(map(self.reason, step.reasons))
            yield f"{self.say(_CASE)}: {'; '.join(reasons)}"
        line = step.line
        inside = dict.fromkeys(line.term.walk()) if line.term else {}
        extremes = [each for each in inside if each.op in ("min", "max", "clip", "within")]
        yield from (self._extreme(each) for each in reversed(extremes) if not _is_evident(each))
        read = dict.fromkeys(each for term in line.reads for each in term.lines)
        if line.method and (given := [self.stated(each) for each in read if not each.iteration]):
            yield f"{self.say(_WITH)} {'; '.join(given)}"

    def condition(self, balance: Balance) -> Condition:
        left, right, unit = balance.left, balance.right, balance.unit
        label = self.say(_CONDITION) + (f", {self.say(balance.label)}" if balance.label else "")
        wanted = digits.result_of(right, right.value)
        target = self.line(self.number(wanted if right.args else digits.put_in(right, 4), unit))
        target = target if right.op == "number" else f"{self.formula(right)} = {target}"
        residual = self.line(self.number(digits.rounded(balance.residual, digits.LEAST), unit))
        sides = self.worked(left, left.value, unit)
        is_short = left.op in ("name", "at")
        found = " = ".join(map(self.line, sides if is_short else sides[-1:]))
        if balance.sign == "=":
            held = f"{found}; " * is_short + f"{self.say(_REQUIRED)} {target}"
        else:
            held = f"{found} {balance.sign} {target}"
        note = f"{held}; {self.say(_RESIDUAL)} {residual}"
        return Condition(balance, [] if is_short else sides, label, note)

    def _members(self, iteration: Iteration) -> list[list[str]]:
        def place(*coordinates: float) -> str:
            return "; ".join(figures(digits.rounded(x, 4), self.language) for x in coordinates)

        rows = [
            [
                *(str(k), place(*ends[:2]), place(*ends[2:])),
                *(self.stated(slope) if slope else "", self.stated(force)),
            ]
            for k, (ends, force, slope) in enumerate(iteration.members, 1)
        ]
        return [[marked(self.say(each)) for each in _MEMBER_COLUMNS], *rows]

    def entry(self, step: Step) -> Entry:
        line, iteration = step.line, step.line.iteration
        lines = [line] if not iteration or iteration.members else iteration.unknowns
        label = "; ".join(self.say(each.quantity.label) for each in lines)
        source = self.source(iteration.source if iteration else line.source)
        is_name = set(line.quantity.label) == {line.quantity.name}
        entry = Entry(step, label if is_name else capital(label), source)
        entry.notes = list(self.notes(step))
        if method := iteration.statement if iteration else line.method:
            entry.method = marked(self.say(method))
        if iteration and iteration.members:
            entry.table = self._members(iteration)
        else:
            entry.equations = list(map(self.equation, lines))
        if iteration:
            entry.notes += [self.say(iteration.remark)] if iteration.remark else []
            entry.within = list(map(self.entry, step.within))
            entry.conditions = list(map(self.condition, iteration.balances))
        return entry
