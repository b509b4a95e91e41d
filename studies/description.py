"""A model's inputs, outputs, flags and checks as rows of text, for `list` and the reference."""

import math
from collections.abc import Sequence

from .declaration import OPTIONAL, REQUIRED, Model, Need
from .inputs.values import show
from .quantities import Quantity
from .text import BETWEEN_NUMBERS, OR, Language, Text, format_number, joined

Rows = list[list[str]]

_UNIT, _MEANING = Text("unit", "Einheit"), Text("meaning", "Bedeutung")
_FLAG, _YES = Text("flag", "Hinweis"), Text("yes", "ja")
_INPUTS = (
    *(Text("input", "Eingabe"), _UNIT, Text("default", "Vorgabe")),
    *(Text("accepts", "zulässig"), Text("studied", "untersucht"), _MEANING),
)
_OUTPUTS = (Text("output", "Ergebnis"), _UNIT, _MEANING)
_FLAGS = (_FLAG, Text("mask", "Maske"), Text("fails", "Versagen"), _MEANING)
_CHECKS = (Text("check", "Nachweis"), Text("holds where", "erfüllt, wenn"), _FLAG, _MEANING)
_NEEDS = {REQUIRED: Text("required", "erforderlich"), OPTIONAL: Text("optional", "optional")}


def _headed(headings: Sequence[Text], rows: Rows, language: Language) -> Rows:
    return [[heading.to(language) for heading in headings], *rows]


def _span(low: float, high: float, language: Language) -> str:
    start, end = format_number(low, language), format_number(high, language)
    if math.isinf(low):
        return "" if math.isinf(high) else f"≤ {end}"
    return f"≥ {start}" if math.isinf(high) else f"{start} … {end}"


def _accepts(quantity: Quantity, language: Language) -> str:
    if quantity.switch:
        return "true, false"
    if quantity.choices:
        return ", ".join(quantity.choices)
    above = f"> {format_number(quantity.above, language)}" if math.isfinite(quantity.above) else ""
    span = _span(quantity.min, quantity.max, language)
    return joined([above, span, *quantity.keywords], BETWEEN_NUMBERS).to(language)


def _default(model: Model, name: str, language: Language) -> str:
    default = model.inputs[name]
    for group in (*model.one_of, *model.any_of):
        if name in group:
            return f"{OR.to(language)} {', '.join(other for other in group if other != name)}"
    return _NEEDS[default].to(language) if isinstance(default, Need) else show(default, language)


def input_rows(model: Model, language: Language = "en") -> Rows:
    rows = []
    for name in model.inputs:
        quantity = model.quantity(name)
        default, accepts = _default(model, name, language), _accepts(quantity, language)
        studied = _span(*quantity.studied, language) if quantity.studied else ""
        label = quantity.label.to(language)
        rows.append([name, quantity.printed_unit, default, accepts, studied, label])
    return _headed(_INPUTS, rows, language)


def output_rows(model: Model, language: Language = "en") -> Rows:
    quantities = map(model.quantity, model.outputs)
    rows = [[each.name, each.printed_unit, each.label.to(language)] for each in quantities]
    return _headed(_OUTPUTS, rows, language)


def flag_rows(model: Model, language: Language = "en") -> Rows:
    yes = _YES.to(language)
    rows = [
        [flag.name, str(model.mask(flag.name)), yes * flag.fails, flag.meaning.to(language)]
        for flag in model.flags
    ]
    return _headed(_FLAGS, rows, language)


def check_rows(model: Model, language: Language = "en") -> Rows:
    rows = [
        [
            check.name,
            f"{check.value} {'≥' if check.at_least else '≤'} {show(check.limit, language)}",
            ", ".join(flag.name for flag in check.flags),
            check.subject.to(language),
        ]
        for check in model.checks
    ]
    return _headed(_CHECKS, rows, language)


TABLES = (input_rows, output_rows, flag_rows, check_rows)
