"""Hands the cells of an input column to the reader of values."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..errors import BadValue
from ..inputs.numerals import tidy
from ..inputs.units import NO_UNIT, is_common_unit, plain_unit
from ..inputs.values import Reader, Value
from ..text import Text
from .cells import Cell, Formatted, Uncalculated, cell_text
from .header import InputColumn
from .names import split_unit

_NOT_GIVEN = ("", "-", "–", "—")
_DATE = Text(
    "is a date: the spreadsheet may have converted it. Format the cell as a number and retype it.",
    "ist ein Datum, vielleicht von Excel umgewandelt. Zelle als Zahl formatieren und neu eingeben.",
)
_UNCALCULATED = Text(
    "is a formula without a stored result. Recalculate the workbook in a spreadsheet and save it.",
    "ist eine Formel ohne gespeichertes Ergebnis. Die Mappe neu berechnen und speichern.",
)
_TOO_LARGE = Text("is too large. Check the exponent.", "ist zu groß. Den Exponenten prüfen.")

Parsed = Value | Text | None  # a value, what is wrong with the cell, or "not given"


class ParsedColumn(NamedTuple):
    values: np.ndarray
    given: np.ndarray
    faults: dict[int, Text]  # by position


def _shown_unit(reader: Reader, before: str, after: str) -> str:
    """The unit in a number format. A text after the number must be one, as if it were typed."""
    if after := plain_unit(after):
        first, *rest = after.split()
        is_remark = is_common_unit(first) and all(
            w.isalpha() and not is_common_unit(w) for w in rest
        )
        counts = after == NO_UNIT or (reader.quantity.integer and not is_common_unit(after))
        return "" if counts else first if is_remark else after
    before = before.strip(" =:")
    unit = split_unit(before)[1] or plain_unit(before)
    return unit if is_common_unit(unit) and before != reader.name else ""


def _value(reader: Reader, cell: Cell) -> Parsed:
    if isinstance(cell, str):
        return None if not cell[:1].isdigit() and tidy(cell) in _NOT_GIVEN else reader.read(cell)
    if isinstance(cell, Uncalculated):
        return _UNCALCULATED
    if isinstance(cell, Formatted) and not cell.is_number:
        return _DATE
    if isinstance(cell, bool) or not reader.takes_numbers:
        return reader.read(cell_text(cell))
    if isinstance(cell, Formatted):
        shown = cell.section
        unit = _shown_unit(reader, shown.before, shown.after)
        return reader.number(float(cell.value * (shown.scale if unit else 1)), unit, cell)
    return reader.number(float(cell), "", cell)


def _parse(reader: Reader, cell: Cell) -> Parsed:
    try:
        value = _value(reader, cell)
    except BadValue as error:
        return error.reason
    return _TOO_LARGE if isinstance(value, float) and not math.isfinite(value) else value


def parse_column(column: InputColumn, cells: Sequence[Cell], decimal: str) -> ParsedColumn:
    reader = column.reader._replace(decimal=decimal)
    texts = {cell: _parse(reader, cell) for cell in set(cells) if isinstance(cell, str)}
    parsed = [texts[c] if isinstance(c, str) else _parse(reader, c) for c in cells]
    kinds, faults = set(map(type, parsed)), {}
    for k, value in enumerate(parsed if Text in kinds else ()):
        if isinstance(value, Text):
            quoted = f"{column.name} = {cell_text(cells[k], decimal).strip()[:60]!r}"
            faults[k], parsed[k] = Text(*(f"{quoted} {reason}" for reason in value)), None
    given = np.array([value is not None for value in parsed])
    quantity = reader.quantity
    has_words = str in kinds or quantity.choices or quantity.switch or quantity.keywords
    return ParsedColumn(np.array(parsed, object if has_words else np.float64), given, faults)
