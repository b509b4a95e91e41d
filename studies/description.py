"""A model's inputs, outputs, flags and checks as rows of text, for `list` and the reference."""

import math

from .declaration import OPTIONAL, REQUIRED, Model
from .inputs.values import show
from .quantities import Quantity
from .text import Language, format_number

Rows = list[list[str]]


def _span(low: float, high: float) -> str:
    if math.isinf(low):
        return "" if math.isinf(high) else f"≤ {format_number(high)}"
    return (
        f"≥ {format_number(low)}"
        if math.isinf(high)
        else f"{format_number(low)} … {format_number(high)}"
    )


def _accepts(quantity: Quantity) -> str:
    if quantity.switch:
        return "true, false"
    if quantity.choices:
        return ", ".join(quantity.choices)
    above = [f"> {format_number(quantity.above)}"] if math.isfinite(quantity.above) else []
    return ", ".join(filter(None, [*above, _span(quantity.min, quantity.max), *quantity.keywords]))


def _default(model: Model, name: str) -> str:
    default = model.inputs[name]
    for group in (*model.one_of, *model.any_of):
        if name in group:
            return f"or {', '.join(other for other in group if other != name)}"
    return (
        "required" if default is REQUIRED else "optional" if default is OPTIONAL else show(default)
    )


def input_rows(model: Model, language: Language = "en") -> Rows:
    rows = [["input", "unit", "default", "accepts", "studied", "meaning"]]
    for name in model.inputs:
        quantity = model.quantity(name)
        studied = _span(*quantity.studied) if quantity.studied else ""
        label = quantity.label.to(language)
        rows.append(
            [name, quantity.printed_unit, _default(model, name), _accepts(quantity), studied, label]
        )
    return rows


def output_rows(model: Model, language: Language = "en") -> Rows:
    quantities = map(model.quantity, model.outputs)
    rows = [[each.name, each.printed_unit, each.label.to(language)] for each in quantities]
    return [["output", "unit", "meaning"], *rows]


def flag_rows(model: Model, language: Language = "en") -> Rows:
    rows = [
        [flag.name, str(model.mask(flag.name)), "yes" * flag.fails, flag.meaning.to(language)]
        for flag in model.flags
    ]
    return [["flag", "mask", "fails", "meaning"], *rows]


def check_rows(model: Model, language: Language = "en") -> Rows:
    rows = [
        [
            check.name,
            f"{check.value} {'≥' if check.at_least else '≤'} {show(check.limit)}",
            ", ".join(flag.name for flag in check.flags),
            check.subject.to(language),
        ]
        for check in model.checks
    ]
    return [["check", "holds where", "flag", "meaning"], *rows]


TABLES = (input_rows, output_rows, flag_rows, check_rows)
