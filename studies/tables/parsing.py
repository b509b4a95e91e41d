"""Turns the cells of an input column into values in the product's units."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..errors import InputError
from ..inputs.rules import CONCRETE
from ..inputs.values import (
    Value,
    concrete_strength,
    convert,
    parse_value,
    refuse_forgotten_unit,
    rounded,
)
from ..quantities import Quantity
from ..text import Text, format_number
from .cells import Cell, Formatted, Uncalculated, cell_text
from .header import InputColumn
from .names import is_common_unit, plain_unit, tidy
from .numerals import numeral

_NOT_GIVEN = ("", "-", "–", "—")
_DATE = Text(
    "is a date: the spreadsheet may have converted it. Format the cell as a number and retype it",
    "ist ein Datum, vielleicht von Excel umgewandelt. Zelle als Zahl formatieren und neu eingeben",
)
_UNCALCULATED = Text(
    "is a formula without a stored result. Recalculate the workbook in a spreadsheet and save it",
    "ist eine Formel ohne gespeichertes Ergebnis. Die Mappe neu berechnen und speichern",
)
_NO_CLASS = Text(
    "is no strength class. Write it like C30/37",
    "ist keine Festigkeitsklasse. Schreibweise: C30/37",
)
_TOO_LARGE = Text("is too large. Check the exponent", "ist zu groß. Den Exponenten prüfen")
_NO_SWITCH = Text("is no switch. Give true or false", "ist kein Schalter. Ja oder nein angeben")

Parsed = Value | Text | None  # a value, what is wrong with the cell, or "not given"


class ParsedColumn(NamedTuple):
    values: np.ndarray
    given: np.ndarray
    faults: dict[int, Text]  # by position


def takes_words(quantity: Quantity) -> bool:
    return bool(quantity.choices or quantity.switch or quantity.keywords)


def _number(column: InputColumn, number: float, own_unit: str) -> Parsed:
    """A cell's own unit goes before that of its column."""
    quantity, unit = column.quantity, own_unit or column.unit
    if not math.isfinite(number):
        return _TOO_LARGE
    try:
        if unit:
            return rounded(convert(quantity, number, unit))
        refuse_forgotten_unit(quantity, number)
    except InputError:
        if unit:
            wanted = quantity.printed_unit
            return Text(
                f"has a unit that does not fit. Give {wanted or 'a plain number'}",
                f"hat eine unpassende Einheit. {'In ' + wanted if wanted else 'Nur die Zahl'} "
                "angeben",
            )
        mend = f"{quantity.name} [{quantity.slip_unit}]"
        return Text(
            f"is too small: a bare number is in {quantity.unit}. "
            f'Did you mean "{format_number(number)} {quantity.slip_unit}", or the heading {mend}?',
            f"ist zu klein: Zahlen ohne Einheit gelten in {quantity.unit}. "
            f"Ist die Überschrift {mend} gemeint?",
        )
    return number


def _word(quantity: Quantity, text: str) -> Parsed:
    try:
        return parse_value(quantity, text.replace(",", ".") if quantity.switch else text)
    except InputError:
        if quantity.switch:
            return _NO_SWITCH
        listed = ", ".join(quantity.choices)
        return Text(f"is unknown. Choose from: {listed}", f"ist unbekannt. Zur Wahl: {listed}")


def _text(column: InputColumn, cell: str, decimal: str) -> Parsed:
    quantity, text = column.quantity, tidy(cell)
    if text in _NOT_GIVEN:
        return None
    if quantity.choices or quantity.switch:
        return _word(quantity, text)
    if column.name == CONCRETE or (quantity.name in ("fcm", "fck") and text[0] in "Cc"):
        try:
            return concrete_strength(text, quantity.name)
        except InputError:
            return _NO_CLASS
    if text.lower() in quantity.keywords:
        return text.lower()
    if found := numeral(text.lstrip("⌀Øø∅") if quantity.name.startswith("phi") else text):
        return _number(column, found.value(decimal), found.unit and plain_unit(found.unit))
    return Text(
        f"is no number. Give {' or '.join(['a number', *quantity.keywords])}",
        f"ist keine Zahl. {' oder '.join(['Eine Zahl', *quantity.keywords])} angeben",
    )


def _parse(column: InputColumn, cell: Cell, decimal: str) -> Parsed:
    if isinstance(cell, Uncalculated):
        return _UNCALCULATED
    if isinstance(cell, Formatted) and not cell.is_number:
        return _DATE
    quantity = column.quantity
    if (
        isinstance(cell, str | bool)
        or column.name == CONCRETE
        or quantity.choices
        or quantity.switch
    ):
        return _text(column, cell_text(cell), decimal)
    if isinstance(cell, Formatted):
        number, shown = cell.number_and_unit()
        unit = plain_unit(shown)
        return _number(column, float(number), unit if is_common_unit(unit) else "")
    return _number(column, float(cell), "")


def parse_column(column: InputColumn, cells: Sequence[Cell], decimal: str) -> ParsedColumn:
    texts = {cell: _text(column, cell, decimal) for cell in set(cells) if isinstance(cell, str)}
    parsed = [texts[c] if isinstance(c, str) else _parse(column, c, decimal) for c in cells]
    faults = {}
    for k, value in enumerate(parsed):
        if isinstance(value, Text):
            quoted = f"{column.name} = {cell_text(cells[k], decimal).strip()[:60]!r}"
            faults[k] = Text(*(f"{quoted} {s}{'' if s.endswith('?') else '.'}" for s in value))
            parsed[k] = None
    given = np.array([value is not None for value in parsed])
    kind = object if takes_words(column.quantity) else np.float64
    return ParsedColumn(np.array(parsed, dtype=kind), given, faults)
