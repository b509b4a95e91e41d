"""The sheet as a document: inputs and sketch, working, results, findings and verdict."""

import sys
from collections.abc import Iterator, Sequence

from ...studies.results.verdict import verdict
from ...studies.text import Text
from ...studies.version import VERSION
from ...studies.working import digits, outcome
from ...studies.working.cases import Case
from ...studies.working.steps import Working
from ...studies.working.terms import Line
from .. import documents as d
from ..typeset.markup import literal
from ..typeset.wording import capital, number, unit_text
from .entries import HOW_TO_READ, Entry, Writer
from .notation import figures, symbol_of

COMMAND_WIDTH = (
    88  # characters of the typewriter font on a page. A browser wraps and copies it whole
)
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
_COMMAND = Text(
    "This command repeats it; with -o and a file's name it writes this sheet.",
    "Dieser Befehl wiederholt sie; mit -o und einem Dateinamen schreibt er dieses Blatt.",
)
_OWN_MODEL = Text(
    "The model is declared in the user's own Python program, which repeats the calculation.",
    "Das Modell ist in einem Python-Programm des Anwenders erklärt, das die Berechnung wiederholt.",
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


def _results(working: Working, writer: Writer) -> d.Table:
    def row(line: Line) -> list[d.Cell]:
        value = outcome.shown(line.quantity, float(line.value), writer.language, 4)
        if "e" in value and not writer.word(line):
            value = number(line.value, writer.language, 4)
        return _row(writer, line, writer.word(line) or value.replace("-", "−"))

    compared = [[d.Strong(writer.say(_COMPARED))], *map(row, working.compared)]
    return d.Table(
        [], [*map(row, working.results), *compared * bool(working.compared)], align="llrl"
    )


def _blocks(entry: Entry) -> Iterator[d.Block]:
    label = f"({entry.step.number}) {entry.label}"
    short = [each.note for each in entry.conditions if not each.sides]
    sentences = [entry.method, *entry.notes, *short]
    note = " ".join(f"{each.removesuffix('.')}." for each in sentences if each)
    equations = [sides for _, sides in entry.equations]
    if entry.table:
        yield d.Paragraph(f"{note} [{entry.source}]", lead=f"{label}.", small=True)
        yield d.Table(entry.table[0], entry.table[1:], align="rllll")
    for place, sides in enumerate(equations):
        heading = {"label": label, "source": entry.source} if place == 0 else {}
        yield d.Equation(sides, note=note * (place == len(equations) - 1), **heading)
    for inner in entry.within:
        yield from _blocks(inner)
    for condition in entry.conditions:
        if condition.sides:
            yield d.Equation(condition.sides, note=condition.note)


def _listed(heading: str, items: Sequence[str], level: int = 1) -> list[d.Block]:
    title = d.Heading(heading) if level == 1 else d.Heading(heading, 2)
    return [title, d.Items(list(map(literal, items)))] if items else []


def _verdict(working: Working, writer: Writer) -> Iterator[d.Block]:
    point, model, language = working.point, working.model, writer.language
    yield d.Heading(writer.say(outcome.VERDICT))
    rows: list[list[d.Cell]] = []
    for check, utilisation in outcome.checks_made(point).items():
        subject, *numbers, result = outcome.check_row(point, check, utilisation, language)
        cells = [literal(subject), *(literal(each).replace("-", "−") for each in numbers)]
        rows.append([*cells, d.Strong(result) if point.verdicts.fails(check) else result])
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


def document(
    case: Case, working: Working, writer: Writer, title: str | None, *, on_paper: bool
) -> d.Document:
    model, point, language, say = case.model, case.point, writer.language, writer.say
    blocks: list[d.Block] = [d.Heading(say(_INPUTS)), _inputs(case, working, writer)]
    formulas = [f"{name} = {text}" for name, text in model.formulas.texts.items()]
    blocks += [*_listed(say(outcome.FORMULAS), formulas, 2), *_sketch(working, writer)]
    if working.chapters:
        blocks += [d.Heading(say(outcome.WORKING)), d.Paragraph(say(HOW_TO_READ), small=True)]
    for heading, steps in working.chapters:
        blocks.append(d.Heading(say(heading), 2))
        blocks += [block for step in steps for block in _blocks(writer.entry(step))]
    blocks += [d.Heading(say(outcome.RESULTS)), _results(working, writer)]
    blocks += _listed(say(outcome.WARNINGS), outcome.warnings_of(point, language))
    blocks += _listed(say(outcome.FINDINGS), [say(flag.meaning) for flag in point.flags])
    blocks += _listed(say(outcome.ASSUMPTIONS), outcome.assumptions(point, language))
    blocks += _verdict(working, writer)

    command, made = (
        case.command(language, title, COMMAND_WIDTH if on_paper else sys.maxsize),
        _REPEAT.format(version=VERSION, model=model.name),
    )
    blocks.append(
        d.Paragraph(f"{say(made)} {say(_COMMAND if command else _OWN_MODEL)}", small=True)
    )
    blocks += [d.Code(_LINE_BREAK.join(map(literal, command)))] if command else []
    subject, source = capital(say(model.title)), literal(model.source)
    return d.Document(
        title or subject,
        blocks,
        language=language,
        subtitle=f"{subject} – {source}" if title else source,
        foot=f"ringcrack {VERSION}",
    )
