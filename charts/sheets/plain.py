"""The working as lines for a terminal, and as data."""

import textwrap
from collections.abc import Iterator, Sequence
from typing import Any

from ...studies.working import outcome
from ...studies.working.steps import Working
from ...studies.working.terms import Line
from ..documents.maths import Math
from ..typeset.markup import runs
from ..typeset.wording import NBSP
from .entries import HOW_TO_READ, Condition, Entry, Writer
from .notation import symbol_of

WIDTH = 98
_INDENT = " " * 7


def plain(markup: str) -> str:
    """σ_cr, N*, and k_{1/r} where a subscript could be misread as arithmetic."""
    pieces = []
    for text, _, level in runs(markup):
        script = f"{{{text}}}" if set(text) & set("+−/") else text
        pieces.append({-1: f"_{script}", 1: f"^{script}".replace("^*", "*")}.get(level, text))
    return "".join(pieces).replace(NBSP, " ")


def _wrapped(text: str, first: str = _INDENT, further: str = f"{_INDENT}  ") -> list[str]:
    options: dict[str, Any] = {"break_long_words": False, "break_on_hyphens": False}
    return textwrap.wrap(text, WIDTH, initial_indent=first, subsequent_indent=further, **options)


def _equation(writer: Writer, sides: Sequence[Math]) -> list[str]:
    """On one line if it fits, and else with the equals signs one below the other."""
    parts = [plain(writer.line(each)) for each in sides]
    if len(whole := _INDENT + " = ".join(parts)) <= WIDTH or len(parts) < 3:
        return _wrapped(whole.strip())
    has_symbol = len(parts[0]) < 20
    lead = f"{_INDENT}{parts.pop(0)} " if has_symbol else _INDENT
    margin = " " * len(lead)
    starts = [f"{lead}= " if has_symbol else f"{lead}  ", *[f"{margin}= "] * len(parts)]
    rows = zip(parts, starts, strict=False)
    return [line for part, start in rows for line in _wrapped(part, start, f"{margin}    ")]


def _table(rows: Sequence[Sequence[str]]) -> list[str]:
    cells = [list(map(plain, row)) for row in rows]
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
    return [_INDENT + "  ".join(map(str.ljust, row, widths)).rstrip() for row in cells]


def _lines(writer: Writer, entry: Entry) -> Iterator[str]:
    source = f"  [{plain(entry.source)}]" if entry.source else ""
    yield from _wrapped(plain(entry.label) + source, f"  {entry.step.number:5}", _INDENT + "  ")
    yield from _wrapped(plain(entry.method))
    for _, sides in entry.equations:
        yield from _equation(writer, sides)
    yield from _table(entry.table)
    for note in entry.notes:
        yield from _wrapped(plain(note))
    for inner in entry.within:
        yield from _lines(writer, inner)
    for condition in entry.conditions:
        if condition.sides:
            yield from _wrapped(f"{plain(condition.label)}:")
            yield from _equation(writer, condition.sides)
        yield from _wrapped(plain(condition.note if condition.sides else condition.text))


def as_text(working: Working, writer: Writer) -> str:
    lines = [writer.say(outcome.WORKING), *_wrapped(writer.say(HOW_TO_READ), "  ", "  ")]
    for title, steps in working.chapters:
        lines += ["", f"  {writer.say(title)}"]
        lines += [line for step in steps for line in _lines(writer, writer.entry(step))]
    return "\n".join(lines)


def symbol_text(line: Line, writer: Writer) -> str:
    return plain(writer.line(symbol_of(line.quantity)))


def _value_record(writer: Writer, line: Line, sides: Sequence[Math] = ()) -> dict[str, Any]:
    texts = [plain(writer.line(each)) for each in sides]
    return {
        "names": list(line.variables),
        "symbol": symbol_text(line, writer),
        "label": writer.say(line.quantity.label),
        "formula": texts[1] if len(texts) > 2 else None,
        "numbers": texts[2] if len(texts) > 3 else None,
        "printed": texts[-1] if texts else plain(writer.line(writer.value(line))),
        "value": outcome.finite_or_none(line.value),
        "unit": line.quantity.unit,
    }


def _condition_record(writer: Writer, condition: Condition) -> dict[str, Any]:
    balance, texts = condition.balance, [plain(writer.line(each)) for each in condition.sides]
    sides = balance.left, balance.right
    return {
        "formula": f" {balance.sign} ".join(plain(writer.formula(each)) for each in sides),
        "numbers": texts[1] if len(texts) > 2 else None,
        "printed": texts[-1] if texts else None,
        "text": plain(condition.text),
        "left": outcome.finite_or_none(balance.left.value),
        "sign": balance.sign,
        "right": outcome.finite_or_none(balance.right.value),
        "residual": outcome.finite_or_none(balance.residual),
        "unit": balance.unit,
    }


def _records(writer: Writer, heading: str, entry: Entry) -> Iterator[dict[str, Any]]:
    line, iteration = entry.step.line, entry.step.line.iteration
    source = iteration.source if iteration else line.source
    equations = entry.equations or [
        (each, ()) for each in (iteration.unknowns if iteration else ())
    ]
    yield {
        "step": entry.step.number,
        "heading": heading,
        "kind": "iteration" if iteration else "numerical" if line.method else "equation",
        "values": [_value_record(writer, *each) for each in equations],
        "source": writer.say(source.text) if source and source.text else None,
        "marks": [writer.say(mark) for mark in (source.marks if source else ())],
        "method": plain(entry.method) or None,
        "notes": list(map(plain, entry.notes)),
        "conditions": [_condition_record(writer, each) for each in entry.conditions],
    }
    for inner in entry.within:
        yield from _records(writer, heading, inner)


def as_records(working: Working, writer: Writer) -> list[dict[str, Any]]:
    return [
        record
        for title, steps in working.chapters
        for step in steps
        for record in _records(writer, writer.say(title), writer.entry(step))
    ]
