"""What the readers of CSV and xlsx hand on: numbered rows of cells, as the user sees them."""

from collections.abc import Iterator
from datetime import date, datetime, time, timedelta
from typing import Any, NamedTuple, Protocol

from .number_formats import Section, section_for


class Formatted(NamedTuple):
    """A number or a date with its Excel format, which may show a unit or leading zeros."""

    value: Any
    number_format: str

    @property
    def is_number(self) -> bool:
        return isinstance(self.value, int | float)

    @property
    def section(self) -> Section:
        return section_for(self.value, self.number_format)


class Uncalculated(NamedTuple):
    """A formula whose result the workbook does not hold."""

    formula: str


Cell = str | int | float | bool | Formatted | Uncalculated  # an empty one is ""


class Row(NamedTuple):
    number: int
    cells: list[Cell]
    merged: tuple[range, ...] = ()  # the columns of each merged heading


class Source(Protocol):
    """One way to read a file: a worksheet, or the text split at one separator."""

    name: str

    def rows(self) -> Iterator[Row]:
        """The rows that are not empty."""
        ...

    def count_rows(self, beyond: int) -> int:
        """How many there are, found quickly. Any figure up to `beyond` stands for "few enough"."""
        ...


def is_empty(cell: Cell) -> bool:
    return isinstance(cell, str) and not cell.strip()


def _date_text(value: date | time | timedelta) -> str:
    if isinstance(value, datetime) and value.time() == time():
        return str(value.date())
    return str(value)


def cell_text(cell: Cell, decimal: str = ".") -> str:
    if isinstance(cell, str):
        return cell
    if isinstance(cell, bool):
        return str(cell).upper()
    if isinstance(cell, Uncalculated):
        return cell.formula
    if not isinstance(cell, Formatted):
        return f"{cell:.15g}".replace(".", decimal)
    if not cell.is_number:
        return _date_text(cell.value)
    # As displayed, but no digit and no sign is lost.
    shown = cell.section
    if shown.is_label and cell.value >= 0 and float(cell.value).is_integer():
        digits = shown.whole_number(int(cell.value))
    else:
        digits = cell_text(cell.value * shown.scale, decimal)
    return f"{shown.before}{digits}{shown.after}".strip()
