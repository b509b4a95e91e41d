"""`check`: one case as a sheet to file, or as JSON."""

import json
import re
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from ..studies.errors import InputError
from ..studies.inputs.values import Value
from ..studies.text import Language, Text
from ..studies.version import VERSION
from ..studies.working import outcome
from ..studies.working.cases import Case, computed_case
from .terminal import columns, paragraphs
from .verdict import verdict_lines

if TYPE_CHECKING:
    from ..charts.sheets.filing import Sheet

_FORMULA = re.compile(
    r"\s*(?P<name>\w+)\s*(?:\[(?P<unit>[^]]*)]\s*)?(?:=(?P<formula>.*))?", re.DOTALL
)
_NO_ASSIGNMENT = Text(
    '{word!r} is no NAME=VALUE. Write it like d=800 or d="0.8 m".',
    '{word!r} hat nicht die Form NAME=WERT. Etwa d=800 oder d="0,8 m" schreiben.',
)
_NO_FORMULA = Text(
    '{word!r} is no NAME=FORMULA. Write it like --formula "As_2=As".',
    '{word!r} hat nicht die Form NAME=FORMEL. Etwa --formula "As_2=As" schreiben.',
)
GIVEN_TWICE = Text(
    "{option} gives {name} twice. Keep one.",
    "{option} nennt {name} zweimal. Eine Angabe streichen.",
)


class Printing(NamedTuple):
    as_json: bool
    title: str | None
    language: Language
    working: bool = False
    file: Path | None = None


def assignments(words: Sequence[str]) -> list[tuple[str, str]]:
    pairs = []
    for word in words:
        name, equals, value = word.partition("=")
        if not (equals and name.strip() and value.strip()):
            raise InputError(_NO_ASSIGNMENT.format(word=word))
        pairs.append((name.strip(), value.strip()))
    return pairs


def formula_table(words: Sequence[str]) -> dict[str, dict[str, str]]:
    """From `NAME=FORMULA`, `NAME [UNIT]=FORMULA`, or `NAME [UNIT]` for an input of formulas."""
    table = {}
    for word in words:
        if not (found := _FORMULA.fullmatch(word)):
            raise InputError(_NO_FORMULA.format(word=word))
        if found["name"] in table:
            raise InputError(GIVEN_TWICE.format(option="--formula", name=found["name"]))
        table[found["name"]] = {k: found[k] for k in ("formula", "unit") if found[k] is not None}
    return table


def as_lines(case: Case, title: str | None, language: Language, worked: "Sheet | None") -> str:
    model, point = case.model, case.point
    symbols = worked.symbols() if worked else {}

    def row(name: str, value: Value, is_input: bool) -> list[str]:
        quantity = model.quantity(name)
        return [
            f"{name} *" if is_input and name not in case.given else name,
            *([symbols.get(name, "")] if worked else []),
            outcome.shown(quantity, value, language, 8 if is_input else 4),
            quantity.printed_unit,
            quantity.label.to(language),
        ]

    inputs = [row(name, value, True) for name, value in point.inputs.items()]
    results = [row(n, value, False) for n, value in point.outputs.items() if n not in point.inputs]
    lines = columns(inputs + results, right=[2 if worked else 1]).split("\n")
    formulas = [f"{name} = {text}" for name, text in model.formulas.texts.items()]
    findings = [f"{flag.name}: {flag.meaning.to(language)}" for flag in point.flags]
    return "\n".join(
        [
            *([title] if title else []),
            model.title.to(language),
            f"{model.name}, ringcrack {VERSION}; {model.source}",
            *("", outcome.INPUTS.to(language), *lines[: len(inputs)]),
            *paragraphs(outcome.FORMULAS.to(language), formulas),
            *(["", worked.working_text()] if worked else []),
            *("", outcome.RESULTS.to(language), *lines[len(inputs) :]),
            *paragraphs(outcome.WARNINGS.to(language), outcome.warnings_of(point, language)),
            *paragraphs(outcome.FINDINGS.to(language), findings),
            *paragraphs(outcome.ASSUMPTIONS.to(language), outcome.assumptions(point, language)),
            *verdict_lines(point, language),
        ]
    )


def as_json(case: Case, title: str | None, worked: "Sheet | None") -> str:
    point, formulas = case.point, case.model.formulas.texts
    outputs = {name: outcome.finite_or_none(value) for name, value in point.outputs.items()}
    record = {"inputs": point.inputs, "outputs": outputs, "flags": [f.name for f in point.flags]}
    record |= {"verdict": outcome.verdict_record(point)}
    record |= {"formulas": formulas} if formulas else {}
    record |= {"warnings": point.warnings} if point.warnings else {}
    record |= {"working": worked.steps()} if worked else {}
    return json.dumps({"title": title} | record if title else record, indent=2)


def print_case(case: Case, how: Printing) -> None:
    """The file comes first, so that an error in writing it is not lost below a verdict."""
    worked = None
    if how.working or how.file:
        from ..charts.sheets.filing import Sheet

        sheet = Sheet(case, how.language, how.title)
        if how.file:
            sheet.save(how.file)
        worked = sheet if how.working else None
    if how.as_json:
        print(as_json(case, how.title, worked))
    else:
        print(as_lines(case, how.title, how.language, worked))


def print_check(model: str, formulas: Sequence[str], words: Sequence[str], how: Printing) -> None:
    print_case(computed_case(model, assignments(words), formula_table(formulas)), how)
