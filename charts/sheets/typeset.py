"""The sheet as a document: inputs and sketch, working, results, findings and verdict."""

import sys
from collections.abc import Iterator, Sequence
from decimal import Decimal
from typing import Literal

from ...studies.results.verdict import verdict
from ...studies.text import Text, rounded_to
from ...studies.version import VERSION
from ...studies.working import digits, outcome
from ...studies.working.cases import Case
from ...studies.working.steps import Working
from ...studies.working.terms import OPPOSITE, Line
from .. import documents as d
from ..typeset.markup import literal
from ..typeset.wording import capital, unit_text
from .entries import HOW_TO_READ, Entry, Writer
from .notation import figures, symbol_of

COMMAND_WIDTH = 88  # characters on a page. A browser wraps a command, and copies it whole
_ROW, _VERDICT_FRAME = 14.0, 165.0  # in points: a row of a table; the verdict but for its rows
_LINE_BREAK = "\u2028"
_INPUTS = Text("Inputs", "Eingaben")
_DEFAULT = Text("default", "Vorgabewert")
_SECTION = Text("Sketch; lengths in mm", "Skizze; Maße in mm")
_COMPARED = Text(
    "For comparison; choose the method to see its working",
    "Zum Vergleich; der Rechengang erscheint, wenn das Verfahren gewählt ist",
)
_REPEAT = Text(
    "Computed with ringcrack {version}, model {model}.",
    "Berechnung mit ringcrack {version}, Modell {model}.",
)
_COMMAND = Text("This command writes the sheet again:", "Dieser Befehl schreibt das Blatt erneut:")
_SAFE_SIDE = Text(
    "Requirements, limits and utilisations are rounded to the safe side here, so their last digit "
    "can differ from the working.",
    "Erforderliche Werte, Grenzwerte und Ausnutzungen sind hier zur sicheren Seite gerundet; ihre "
    "letzte Stelle kann daher vom Rechengang abweichen.",
)
_OWN_MODEL = Text(
    "The model is declared in the user's own Python program, which repeats the calculation.",
    "Das Modell steht in einem Python-Programm des Anwenders, das die Berechnung wiederholt.",
)


def _row(writer: Writer, line: Line, value: str) -> list[d.Cell]:
    quantity = line.quantity
    label, is_word = writer.say(quantity.label), bool(quantity.choices or quantity.switch)
    name = "" if is_word and not quantity.symbol else writer.line(symbol_of(quantity))
    return [label, name, value, unit_text(quantity.unit)]


def _inputs(case: Case, working: Working, writer: Writer) -> d.Table:
    rows = []
    for line in working.inputs:
        typed = digits.put_in(line.ref, digits.TYPED)
        mark = "" if line.variables[0] in case.given else writer.say(_DEFAULT)
        value = writer.word(line) or figures(typed, writer.language)
        rows.append([*_row(writer, line, value), mark])
    return d.Table([], rows, align="llrll")


def _result(line: Line) -> Decimal:
    """With the digits of the working, but a requirement rounded to its safe side."""
    nearest = digits.rounded(line.value, digits.LEAST)
    safe = Decimal(repr(rounded_to(float(line.value), digits.LEAST, line.quantity.safe_side)))
    if not (nearest.is_finite() and line.quantity.safe_side) or safe == nearest:
        return nearest
    return round(safe, max(digits.LEAST - 1 - safe.adjusted(), 0))


def _results(working: Working, writer: Writer) -> Iterator[d.Block]:
    def row(line: Line) -> list[d.Cell]:
        return _row(writer, line, writer.word(line) or figures(_result(line), writer.language))

    rows = list(map(row, working.results))
    if working.compared:
        rows += [[d.Strong(writer.say(_COMPARED))], *map(row, working.compared)]
    yield d.Heading(writer.say(outcome.RESULTS), room=_ROW * min(len(rows) + 3, 14))
    yield d.Table([], rows, align="llrl")
    if any(line.quantity.safe_side for line in (*working.results, *working.compared)):
        yield d.Paragraph(writer.say(_SAFE_SIDE), small=True)


def _blocks(entry: Entry, writer: Writer) -> Iterator[d.Block]:
    label = f"({entry.step.number}) {entry.label}"
    short = [each.text for each in entry.conditions if not each.sides]
    sentences = [entry.method, *entry.notes, *short]
    note = " ".join(f"{each.removesuffix('.')}." for each in sentences if each)
    if entry.table:
        yield d.Paragraph(f"{note} [{entry.source}]", lead=f"{label}.", small=True)
        yield d.Table(entry.table[0], entry.table[1:], align="rllll")
    for place, (line, sides) in enumerate(entry.equations, 1):
        if len(entry.equations) > 1:
            label = f"({entry.step.number}) {capital(writer.say(line.quantity.label))}"
        last = place == len(entry.equations)
        yield d.Equation(sides, label=label, source=entry.source, note=note * last)
    for inner in entry.within:
        yield from _blocks(inner, writer)
    for condition in entry.conditions:
        if condition.sides:
            label = f"({entry.step.number}) {condition.label}"
            yield d.Equation(condition.sides, label=label, note=f"{capital(condition.note)}.")


def _listed(heading: str, items: Sequence[str], level: Literal[1, 2] = 1) -> list[d.Block]:
    return [d.Heading(heading, level), d.Items(list(map(literal, items)))] if items else []


def _verdict(working: Working, writer: Writer) -> Iterator[d.Block]:
    point, model, language = working.point, working.model, writer.language
    checks = outcome.checks_made(point)
    yield d.Heading(writer.say(outcome.VERDICT), room=_VERDICT_FRAME + _ROW * len(checks))
    rows: list[list[d.Cell]] = []
    for check, utilisation in checks.items():
        subject, *numbers, result = outcome.check_row(point, check, utilisation, language)
        cells = [literal(subject), *(literal(each).replace("-", "−") for each in numbers)]
        if point.verdicts.fails(check):
            rows.append([*(OPPOSITE.get(each, each) for each in cells), d.Strong(result)])
        else:
            rows.append([*cells, result])
    if rows:
        value, limit, utilisation = map(writer.say, outcome.CHECK_COLUMNS)
        header = [writer.say(outcome.CHECKS), value, "", limit, "", utilisation, ""]
        yield d.Table(header, rows, align="lrcrlrl")
    not_checked = f"{writer.say(outcome.NOT_CHECKED)}:"
    if model.unchecked:
        yield d.Paragraph("; ".join(map(writer.say, model.unchecked)) + ".", lead=not_checked)

    unknown = working.results[0].quantity if model.solve else None
    name = unknown and f"{writer.say(unknown.label)} {writer.line(symbol_of(unknown))}"
    failing = [flag for flag in point.flags if flag.fails]
    named = failing or [flag for flag in point.flags if flag.doubts]
    is_flag = not model.solve and point.verdicts.governing.item() not in (
        check.name for check in model.checks
    )
    lines: list[d.Block] = [
        d.Paragraph("", lead=f"{writer.say(outcome.VERDICT)}: {writer.say(verdict(point.flags))}"),
        *outcome.answer(point, language, name),
        *([] if is_flag else map(literal, outcome.governing(point, language))),
        *(writer.say(flag.meaning) for flag in named),
    ]
    if omitted := "; ".join(map(writer.say, outcome.omitted(point))):
        lines.append(f"{not_checked} {omitted}")
    yield d.Box(lines, "bad" if failing else "note" if point.flags or omitted else "good")


def _sketch(working: Working, writer: Writer) -> list[d.Block]:
    from .sketches import sketch

    figure = sketch(working, writer)
    return [d.Picture(figure, writer.say(_SECTION))] if figure else []


def _origin(case: Case, writer: Writer, title: str | None, on_paper: bool) -> Iterator[d.Block]:
    name, width = case.model.name, COMMAND_WIDTH if on_paper else sys.maxsize
    command = case.command(writer.language, title, width, f"{name}.{'pdf' if on_paper else 'html'}")
    sentences = _REPEAT.format(version=VERSION, model=name), _COMMAND if command else _OWN_MODEL
    yield d.Paragraph(" ".join(map(writer.say, sentences)), small=True)
    if command:
        yield d.Code(_LINE_BREAK.join(map(literal, command)))


def document(
    case: Case, working: Working, writer: Writer, title: str | None, *, on_paper: bool
) -> d.Document:
    model, point, language, say = case.model, case.point, writer.language, writer.say
    blocks = [*_origin(case, writer, title, on_paper)]
    blocks += [d.Heading(say(_INPUTS)), _inputs(case, working, writer)]
    formulas = [f"{name} = {text}" for name, text in model.formulas.texts.items()]
    blocks += [*_listed(say(outcome.FORMULAS), formulas, 2), *_sketch(working, writer)]
    if working.chapters:
        blocks.append(d.Heading(say(outcome.WORKING), room=9 * _ROW))
        blocks.append(d.Paragraph(say(HOW_TO_READ), small=True))
    for heading, steps in working.chapters:
        blocks.append(d.Heading(say(heading), 2))
        blocks += [block for step in steps for block in _blocks(writer.entry(step), writer)]
    blocks += _results(working, writer)
    blocks += _listed(say(outcome.WARNINGS), outcome.warnings_of(point, language))
    blocks += _listed(say(outcome.FINDINGS), [say(flag.meaning) for flag in point.flags])
    blocks += _listed(say(outcome.ASSUMPTIONS), outcome.assumptions(point, language))
    blocks += _verdict(working, writer)
    subject, source = capital(say(model.title)), literal(model.source)
    return d.Document(
        title or subject,
        blocks,
        language=language,
        subtitle=f"{subject} – {source}" if title else source,
        foot=f"ringcrack {VERSION}",
    )
