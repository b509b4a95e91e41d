"""Reads xlsx workbooks: the values that Excel shows."""

import re
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache, cached_property
from pathlib import Path
from typing import IO, Any
from zipfile import ZipFile

# openpyxl's public reader fills each gap between rows and cells, however wide it is.
from openpyxl.cell.read_only import ReadOnlyCell
from openpyxl.reader.excel import ExcelReader
from openpyxl.styles.stylesheet import apply_stylesheet
from openpyxl.worksheet._reader import FORMULA_TAG, WorkSheetParser

from ..errors import InputError, cause_of
from ..inputs import limits
from ..text import Text
from .cells import Cell, Formatted, Row, Uncalculated, is_empty
from .names import is_unit
from .sheet_xml import Survey, WithoutEmptyCells, survey

_NEVER_CALCULATED = re.compile(rb"fullCalcOnLoad=[\"'](?:1|true)")
_ESCAPED_CONTROL = re.compile(r"_x(00[01][0-9A-F])_")
_STRICT = b"purl.oclc.org/ooxml/spreadsheetml"
_BYTES_TO_PARSE = 5  # a byte of the shared texts and styles, which are held whole
_WIDEST_GAP = 256  # of empty columns within a table

_DAMAGED = Text(
    "This is no xlsx workbook, or a damaged one ({error}). Open it, and save it as .xlsx or CSV.",
    "Dies ist keine xlsx-Arbeitsmappe, oder sie ist beschädigt ({error}). Die Datei öffnen und "
    "als .xlsx oder CSV speichern.",
)
_STRAY = Text(
    "Row {row} has a value in column {column:,}, far from the table. Delete it, or move it next "
    "to the table.",
    "Zeile {row} hat einen Wert in Spalte {column:,}, weit außerhalb der Tabelle. Den Wert "
    "löschen oder an die Tabelle heranrücken.",
)
_TOO_LARGE = Text(
    "Its texts and styles unpack to {size}, too much for the free memory. Save the sheet of cases "
    "as CSV.",
    "Texte und Formate der Mappe ergeben entpackt {size}, zu viel für den freien Arbeitsspeicher. "
    "Das Blatt mit den Fällen als CSV speichern.",
)
_IS_STRICT = Text(
    'This workbook is saved as "Strict Open XML Spreadsheet". Save it as "Excel Workbook (.xlsx)" '
    "or as CSV.",
    "Diese Mappe ist als „Strict Open XML-Arbeitsmappe“ gespeichert. Als „Excel-Arbeitsmappe "
    "(.xlsx)“ oder als CSV speichern.",
)


@contextmanager
def _reading() -> Iterator[None]:
    try:
        yield
    except (InputError, MemoryError):
        raise
    except Exception as error:  # zipfile, the XML parser and openpyxl raise many kinds
        raise InputError(_DAMAGED.format(error=cause_of(error))) from None


class _Parser(WorkSheetParser):
    """Gives a formula's stored result, or else the formula."""

    zeros_are_placeholders = False

    def parse_cell(self, element: Any) -> Any:
        cell = super().parse_cell(element)
        value = cell["value"]
        # Programs that write formulas without calculating leave the result out, or put 0.
        # The type "str" without a value is a formula that gave "".
        is_missing = value is None and cell["data_type"] != "str"
        lacks_result = is_missing or (self.zeros_are_placeholders and value == 0)
        if lacks_result and (formula := element.find(FORMULA_TAG)) is not None:
            cell["value"] = Uncalculated(f"={formula.text or '…'}")
        return cell


class Worksheet:
    def __init__(self, book: Any, sheet: Any, part: str, zeros_are_placeholders: bool) -> None:
        self.name: str = sheet.name
        self.hidden: bool = sheet.state != "visible"
        self.parent = book.wb  # where a ReadOnlyCell looks for its style
        self._book, self._part = book, part
        self._zeros_are_placeholders = zeros_are_placeholders
        self._number_format = cache(self._look_up_format)

    def _look_up_format(self, style: int) -> str:
        return ReadOnlyCell(self, 1, 1, None, style_id=style).number_format  # pyright: ignore[reportArgumentType]

    def _xml(self) -> IO[bytes]:
        return self._book.archive.open(self._part)

    @cached_property
    def _survey(self) -> Survey:
        with _reading(), self._xml() as xml:
            return survey(self.name, xml)

    def count_rows(self, beyond: int) -> int:
        return self._survey.rows

    def _cell(self, value: Any, style: int) -> Cell:
        if isinstance(value, str):
            return _ESCAPED_CONTROL.sub(lambda code: chr(int(code[1], 16)), value)
        if isinstance(value, bool | Uncalculated):
            return value
        number_format = self._number_format(style or 0)
        if number_format in ("General", "@"):
            return value if isinstance(value, int | float) else Formatted(value, "yyyy-mm-dd")
        return Formatted(value, number_format)

    def _refuse_stray(self, number: int, column: int) -> None:
        if column * self._survey.rows > limits.EMPTY_CELLS:
            raise InputError(_STRAY.format(row=number, column=column))

    def _values(self) -> Iterator[tuple[int, list[Cell]]]:
        book = self.parent
        with self._xml() as xml:
            parser = _Parser(
                WithoutEmptyCells(xml),
                self._book.shared_strings,
                data_only=True,
                epoch=book.epoch,
                date_formats=book._date_formats,
                timedelta_formats=book._timedelta_formats,
            )
            parser.zeros_are_placeholders = self._zeros_are_placeholders
            for number, found in parser.parse():
                parser.row_dimensions.clear()
                cells: list[Cell] = []
                for cell in found:
                    if cell["value"] is not None:
                        if (gap := cell["column"] - len(cells)) > _WIDEST_GAP:
                            self._refuse_stray(number, cell["column"])
                        cells += [""] * gap
                        cells[cell["column"] - 1] = self._cell(cell["value"], cell["style_id"])
                yield number, cells

    def rows(self) -> Iterator[Row]:
        """A merged cell counts in each of its rows, and a number or unit in each column too."""
        spans: list[tuple[int, int, Cell]] = []  # column, last row, value
        merged = self._survey.merged
        with _reading():
            for number, cells in self._values():
                if all(map(is_empty, cells)):
                    continue
                headings = []
                for left, right, bottom in merged.get(number, ()):
                    value = cells[left - 1] if left <= len(cells) else ""
                    columns = range(left - 1, min(right, left + _WIDEST_GAP))
                    if isinstance(value, str) and not (value[:1].isdigit() or is_unit(value)):
                        headings.append(columns)
                        columns = columns[:1]
                    spans += [(column, bottom, value) for column in columns]
                spans = [span for span in spans if span[1] >= number]
                for column, _, value in spans:
                    cells += [""] * (column + 1 - len(cells))
                    cells[column] = value
                yield Row(number, cells, tuple(headings))


def _settings(archive: ZipFile) -> bytes:
    """The workbook's own XML. Refuses what openpyxl would misread or choke on."""
    held = [p for p in archive.infolist() if re.search("Strings|styles|workbook", p.filename)]
    size = sum(part.file_size for part in held)
    if not limits.fits_in_memory(_BYTES_TO_PARSE * size):
        raise InputError(_TOO_LARGE.format(size=limits.readable_size(size)))
    settings = b"".join(archive.read(p) for p in held if p.filename.endswith("workbook.xml"))
    if _STRICT in settings:
        raise InputError(_IS_STRICT)
    return settings


@contextmanager
def worksheets(path: Path) -> Iterator[list[Worksheet]]:
    with path.open("rb") as file, warnings.catch_warnings():
        # It warns of the styles and extensions that it skips.
        warnings.filterwarnings("ignore", module="openpyxl")
        with _reading():
            book: Any = ExcelReader(file, read_only=True, data_only=True, keep_links=False)
            placeholders = bool(_NEVER_CALCULATED.search(_settings(book.archive)))
            book.read_manifest()
            book.read_strings()
            book.read_workbook()
            apply_stylesheet(book.archive, book.wb)
            sheets = [
                Worksheet(book, sheet, link.target, placeholders)
                for sheet, link in book.parser.find_sheets()
                if link.target in book.valid_files and "chartsheet" not in link.Type
            ]
        yield sheets
