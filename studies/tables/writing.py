"""Writes the result table. Text stays text: no cell becomes a formula or a link."""

import csv
import re
from collections.abc import Callable, Iterable, Sequence
from functools import cache
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from ..errors import InputError
from ..text import Text
from .cells import Cell, Formatted, cell_text

Columns = Sequence[Sequence[Cell]]

_FORMULA = re.compile(r"\s*[=+\-@]")
_SIGNED_NUMBER = re.compile(r"\s*[+-][\d.,]*(?:[eE][+-]?\d+)?\s*%?\s*")
_EXCEL_COLUMNS, _EXCEL_CHARACTERS = 16_384, 32_767
# Excel shows these built-in formats as the reader's country writes dates.
_IN_READERS_LOCALE = {"mm-dd-yy": 14, "m/d/yy h:mm": 22}

_LONG_CELL = Text(
    "The cell {start!r}… has {length:,} characters, more than xlsx holds. Shorten it, or write a "
    ".csv.",
    "Die Zelle {start!r}… hat {length:,} Zeichen, mehr als xlsx fasst. Die Zelle kürzen oder eine "
    ".csv schreiben.",
)
_MANY_COLUMNS = Text(
    "{count:,} columns are more than xlsx holds. Write a .csv.",
    "{count:,} Spalten sind mehr, als xlsx fasst. Eine .csv schreiben.",
)


def _csv_text(cell: Cell, decimal: str) -> str:
    text = cell_text(cell, decimal)
    return f"'{text}" if _FORMULA.match(text) and not _SIGNED_NUMBER.fullmatch(text) else text


def _csv_column(cells: Sequence[Cell], decimal: str) -> list[str]:
    """Most columns hold numbers, which are formatted in one go, and texts, of which few differ."""
    numbers = tuple(cell for cell in cells if type(cell) is float)
    digits = ("%.15g " * len(numbers) % numbers).replace(".", decimal).split()
    if len(digits) == len(cells):
        return digits
    next_number = iter(digits).__next__
    texts = {cell: _csv_text(cell, decimal) for cell in set(cells) if type(cell) is str}
    return [
        texts[c] if type(c) is str else next_number() if type(c) is float else _csv_text(c, decimal)
        for c in cells
    ]


def write_csv(
    path: Path,
    headings: Sequence[str],
    blocks: Iterable[Columns],
    separator: str,
    decimal: str,
    encoding: str,
) -> None:
    with path.open("w", encoding=encoding, newline="") as file:
        writer = csv.writer(file, delimiter=separator)
        writer.writerow(_csv_text(heading, decimal) for heading in headings)
        for columns in blocks:
            texts = (_csv_column(column, decimal) for column in columns)
            writer.writerows(zip(*texts, strict=True))


def _put_text(sheet: Any, row: int, column: int, text: str, *style: Any) -> None:
    if len(text) > _EXCEL_CHARACTERS:
        raise InputError(_LONG_CELL.format(start=text[:30], length=len(text)))
    if text.startswith("<r>") and text.endswith("</r>"):  # XlsxWriter would take it for its XML
        sheet.write_rich_string(row, column, text[0], text[1], text[2:], *style)
    elif text:
        sheet.write_string(row, column, text, *style)


def _put_row(sheet: Any, row: int, cells: Iterable[Cell], style: Callable[[str], Any]) -> None:
    for column, cell in enumerate(cells):
        if type(cell) is float or type(cell) is int:
            sheet.write_number(row, column, cell)
        elif isinstance(cell, str):
            _put_text(sheet, row, column, cell)
        elif isinstance(cell, bool):
            sheet.write_boolean(row, column, cell)
        elif isinstance(cell, Formatted):
            write = sheet.write_number if cell.is_number else sheet.write_datetime
            write(row, column, cell.value, style(cell.number_format))
        else:
            _put_text(sheet, row, column, cell_text(cell))


def write_xlsx(
    path: Path,
    headings: Sequence[str],
    blocks: Iterable[Columns],
    sheet_names: Sequence[str],
    notes: Callable[[], list[list[Cell]]],
) -> None:
    """`notes` gives the second sheet, once all blocks are written."""
    from xlsxwriter import Workbook
    from xlsxwriter.exceptions import FileCreateError

    if len(headings) > _EXCEL_COLUMNS:
        raise InputError(_MANY_COLUMNS.format(count=len(headings)))
    with TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
        options = {"constant_memory": True, "tmpdir": scratch, "use_zip64": True}
        book = Workbook(path, options)
        style = cache(
            lambda number_format: book.add_format(
                {"num_format": _IN_READERS_LOCALE.get(number_format, number_format)}
            )
        )
        bold = book.add_format({"bold": True})
        results, legend = (book.add_worksheet(name) for name in sheet_names)
        try:
            results.freeze_panes(1, 0)
            for column, heading in enumerate(headings):
                results.set_column(column, column, min(max(len(heading) + 4, 12), 40))
                _put_text(results, 0, column, heading, bold)
            results.set_column(len(headings) - 3, len(headings) - 1, 34)
            row = 0
            for columns in blocks:
                for cells in zip(*columns, strict=True):
                    row += 1
                    _put_row(results, row, cells, style)
            results.autofilter(0, 0, row, len(headings) - 1)

            legend.set_column(0, 0, 24)
            legend.set_column(1, 1, 56)
            for row, line in enumerate(notes()):
                if len(line) == 1:
                    _put_text(legend, row, 0, cell_text(line[0]), bold)
                else:
                    _put_row(legend, row, line, style)
        finally:
            try:
                book.close()
            except FileCreateError as error:
                raise error.args[0] from None
