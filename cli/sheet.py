"""`check`: one case as a sheet to file, or as JSON."""

import json
import math
import re
from collections.abc import Sequence

from ..studies.declaration import Model
from ..studies.engine.points import Point, check
from ..studies.errors import InputError
from ..studies.inputs.rules import check_names, input_for
from ..studies.inputs.values import Value
from ..studies.quantities import Quantity
from ..studies.text import Language, Text, format_number
from ..studies.version import VERSION
from .terminal import columns, paragraphs
from .verdict import finite_or_none, verdict_lines, verdict_record

_INPUTS = Text("Inputs (* default)", "Eingaben (* Vorgabewert)")
_RESULTS = Text("Results", "Ergebnisse")
_FINDINGS = Text("Findings", "Hinweise")
_WARNINGS = Text("Warnings about the inputs", "Warnungen zu den Eingaben")
_ASSUMPTIONS = Text("Assumptions", "Annahmen")
_FOUND = {
    True: Text("Least value", "Kleinster Wert"),
    False: Text("Greatest value", "Größter Wert"),
}
_FORMULAS = Text("Formulas", "Formeln")
_FORMULA = re.compile(
    r"\s*(?P<name>\w+)\s*(?:\[(?P<unit>[^]]*)]\s*)?(?:=(?P<formula>.*))?", re.DOTALL
)
_SWITCH = {True: Text("yes", "ja"), False: Text("no", "nein")}


def assignments(words: Sequence[str]) -> list[tuple[str, str]]:
    pairs = []
    for word in words:
        name, equals, value = word.partition("=")
        if not (equals and name.strip() and value.strip()):
            raise InputError(f'{word!r} is no NAME=VALUE. Write it like d=800 or d="0.8 m".')
        pairs.append((name.strip(), value.strip()))
    return pairs


def formula_table(words: Sequence[str]) -> dict[str, dict[str, str]]:
    """From `NAME=FORMULA`, `NAME [UNIT]=FORMULA`, or `NAME [UNIT]` for an input of formulas."""
    table = {}
    for word in words:
        if not (found := _FORMULA.fullmatch(word)):
            raise InputError(f'{word!r} is no NAME=FORMULA. Write it like --formula "As_2=As".')
        if found["name"] in table:
            raise InputError(f"--formula gives {found['name']} twice. Keep one.")
        table[found["name"]] = {k: found[k] for k in ("formula", "unit") if found[k] is not None}
    return table


def _shown(quantity: Quantity, value: Value, language: Language, digits: int) -> str:
    if isinstance(value, bool) or (quantity.switch and value in (0, 1)):
        return _SWITCH[bool(value)].to(language)
    if quantity.choices and isinstance(value, float) and not math.isnan(value):
        value = list(quantity.choices)[int(value)]
    if isinstance(value, str):
        return Text(*quantity.choices.get(value, (value, value))).to(language)
    return "–" if math.isnan(value) else format_number(value, language, digits, quantity.safe_side)


def _answer(model: Model, point: Point, language: Language) -> list[str]:
    """Of a solve."""
    if not model.solve or math.isnan(value := point.outputs[model.solve.unknown]):
        return []
    quantity = model.quantity(model.solve.unknown)
    shown = f"{_shown(quantity, value, language, 4)} {quantity.printed_unit}".rstrip()
    return [f"{_FOUND[model.solve.least].to(language)}: {quantity.name} = {shown}"]


def sheet(
    model: Model, point: Point, given: Sequence[str], title: str | None, language: Language
) -> str:
    def row(name: str, value: Value, is_input: bool) -> list[str]:
        quantity = model.quantity(name)
        return [
            f"{name} *" if is_input and name not in given else name,
            _shown(quantity, value, language, 8 if is_input else 4),
            quantity.printed_unit,
            quantity.label.to(language),
        ]

    inputs = [row(name, value, True) for name, value in point.inputs.items()]
    results = [row(n, value, False) for n, value in point.outputs.items() if n not in point.inputs]
    lines = columns(inputs + results, right=[1]).split("\n")
    formulas = [f"{name} = {text}" for name, text in model.formulas.texts.items()]
    findings = [f"{flag.name}: {flag.meaning.to(language)}" for flag in point.flags]
    notes = [note.text.to(language) for note in model.notes if note.applies(point.inputs)]
    return "\n".join(
        [
            *([title] if title else []),
            model.title.to(language),
            f"{model.name}, ringcrack {VERSION}; {model.source}",
            *("", _INPUTS.to(language), *lines[: len(inputs)]),
            *paragraphs(_FORMULAS.to(language), formulas),
            *("", _RESULTS.to(language), *lines[len(inputs) :]),
            *paragraphs(_WARNINGS.to(language), point.warnings),
            *paragraphs(_FINDINGS.to(language), findings),
            *paragraphs(_ASSUMPTIONS.to(language), notes),
            *verdict_lines(point, language, _answer(model, point, language)),
        ]
    )


def print_check(
    model: Model, words: Sequence[str], as_json: bool, title: str | None, language: Language
) -> None:
    pairs = assignments(words)
    check_names(model, [key for key, _ in pairs])
    inputs = dict(pairs)
    print_point(model, check(model, inputs), list(inputs), as_json, title, language)


def print_point(
    model: Model,
    point: Point,
    keys: Sequence[str],
    as_json: bool,
    title: str | None,
    language: Language,
) -> None:
    if as_json:
        outputs = {n: finite_or_none(value) for n, value in point.outputs.items()}
        flags = [flag.name for flag in point.flags]
        record = {"inputs": point.inputs, "outputs": outputs, "flags": flags}
        record |= {"verdict": verdict_record(point)}
        record |= {"formulas": model.formulas.texts} if model.formulas.texts else {}
        record |= {"warnings": point.warnings} if point.warnings else {}
        print(json.dumps({"title": title} | record if title else record, indent=2))
    else:
        print(sheet(model, point, [input_for(model, key) for key in keys], title, language))
