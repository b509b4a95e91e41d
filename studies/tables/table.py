"""Opens a user's file, and holds its rows compactly in blocks."""

import pickle
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from itertools import islice, zip_longest
from pathlib import Path
from typing import NamedTuple, TypeVar

from ..errors import InputError, errors_at, unknown
from ..files.decoding import unreadable
from ..inputs import limits
from ..inputs.rules import missing_inputs
from ..text import Text
from .cells import Cell, Row, Source, is_empty
from .delimited import SEPARATORS, Delimited, splittings
from .header import HEAD_ROWS, Header, read_header
from .naming import Naming

BLOCK_ROWS = 5_000
_ZIP, _OLD_OFFICE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_S = TypeVar("_S", bound=Source)

_SEVERAL_SHEETS = Text(
    "Several sheets hold cases: {listed}. Choose one with --sheet.",
    "Mehrere Blätter enthalten Fälle: {listed}. Mit --sheet eines wählen.",
)
_EMPTY = Text(
    "The table is empty. Give a header, and one case a row.",
    "Die Tabelle ist leer. Eine Kopfzeile und je Zeile einen Fall angeben.",
)
_NO_HEADER = Text(
    "None of the first {rows} rows is a header that names inputs of {model}. Add one like "
    "{example}, with commas, semicolons or tabs between.",
    "Keine der ersten {rows} Zeilen ist eine Kopfzeile, die Eingaben von {model} nennt. Eine wie "
    "{example} ergänzen, getrennt durch Kommas, Semikolons oder Tabulatoren.",
)
_OLD_OR_LOCKED = Text(
    "{path} is an old .xls or has a password. Save it as plain .xlsx or CSV.",
    "{path} ist eine alte .xls-Datei oder hat ein Kennwort. Als gewöhnliche .xlsx oder als CSV "
    "speichern.",
)
_NO_SHEETS = Text(
    "{path} is text and has no sheet {sheet!r}. Leave out --sheet.",
    "{path} ist eine Textdatei und hat kein Blatt {sheet!r}. --sheet weglassen.",
)
_NO_ENCODING = Text(
    "{path} is a workbook, which states its encoding. Leave out --encoding.",
    "{path} ist eine Arbeitsmappe, die ihre Kodierung selbst angibt. --encoding weglassen.",
)
_TOO_LONG = Text(
    "The table has {rows:,} rows; the limit is {most:,}. Split it, or describe a regular grid in "
    "a study file.",
    "Die Tabelle hat {rows:,} Zeilen; die Grenze ist {most:,}. Die Tabelle aufteilen oder ein "
    "regelmäßiges Raster in einer Studiendatei beschreiben.",
)
_AND_MORE = Text(" (and {count:,} more)", " (und {count:,} weitere)")
_SHORT_ROWS = Text(
    "Row {row}{more} has fewer cells than the header. The last are taken as empty.",
    "Zeile {row}{more} hat weniger Zellen als die Kopfzeile. Die letzten gelten als leer.",
)
_TEXT_ORIGIN = Text(
    "{encoding}, separated by {separator}s", "{encoding}, durch {separator} getrennt"
)
_SHEET_ORIGIN = Text("sheet {name!r}", "Blatt {name!r}")
_NO_ROWS = Text(
    "No row follows the header in row {row}. Add a case.",
    "Auf die Kopfzeile in Zeile {row} folgt keine Zeile. Einen Fall ergänzen.",
)


class Block(NamedTuple):
    numbers: list[int]  # of the rows, as in the file
    columns: list[Sequence[Cell]]
    overlong: list[int]  # positions of the rows with more cells than the header


@dataclass
class Table:
    naming: Naming
    header: Header
    origin: Text  # how it was read, for the summary
    separator: str | None  # None for a workbook
    encoding: str | None
    rows: int = 0
    last_row: int = 0
    filled: set[int] = field(default_factory=set)  # the columns that hold anything
    _packed: list[bytes] = field(default_factory=list)  # a tenth the size of the objects

    def add(self, rows: Sequence[Row], overlong: list[int]) -> None:
        columns: list[Sequence[Cell]] = [*zip_longest(*(row.cells for row in rows), fillvalue="")]
        self.filled.update(k for k, cells in enumerate(columns) if not all(map(is_empty, cells)))
        self._packed.append(pickle.dumps(Block([row.number for row in rows], columns, overlong)))
        self.rows += len(rows)
        self.last_row = rows[-1].number

    def blocks(self) -> Iterator[Block]:
        width = max(len(self.header.headings), max(self.filled) + 1)
        for packed in self._packed:
            block: Block = pickle.loads(packed)
            block.columns.extend([[""] * len(block.numbers)] * (width - len(block.columns)))
            yield block

    def own_columns(self) -> dict[int, str]:
        """The columns that go into the result unchanged, with their headings."""
        headed = {k: heading for k, heading in enumerate(self.header.headings) if heading}
        kept = (self.filled | headed.keys()).difference(self.header.earlier_results)
        return {index: headed.get(index, "") for index in sorted(kept)}


def _head(source: Source) -> list[Row]:
    head: list[Row] = []
    try:
        for row in islice(source.rows(), HEAD_ROWS):
            head.append(row)
    except InputError:
        if not head:  # or else it comes up again, if this reading is chosen
            raise
    return head


def _inputs_in(naming: Naming, head: Sequence[Row]) -> set[str]:
    """Those of the best two neighbouring rows, since a header may take two."""
    named = [naming.inputs_in(row.cells) for row in head]
    pairs = zip_longest(named, named[1:], fillvalue=set())
    return max((upper | lower for upper, lower in pairs), key=len, default=set())


def _best(naming: Naming, sources: Sequence[_S], *, alone: bool) -> tuple[_S, list[Row]]:
    """The source whose header names most inputs. If `alone`, no other may serve as well."""
    model, found, failure = naming.model, [], None
    for source in sources:
        try:
            head = _head(source)
        except InputError as error:
            if alone:
                raise
            failure = failure or error
        else:
            found.append((source, head, _inputs_in(naming, head)))
    complete = [each for each in found if each[2] and not missing_inputs(model, each[2])]
    if alone and len(complete) > 1:
        listed = ", ".join(repr(source.name) for source, _, _ in complete)
        raise InputError(_SEVERAL_SHEETS.format(listed=listed))
    if any(inputs for _, _, inputs in found):
        return max(complete or found, key=lambda each: len(each[2]))[:2]
    if failure:
        raise failure
    if not any(head for _, head, _ in found):
        raise InputError(_EMPTY)
    raise InputError(
        _NO_HEADER.format(rows=HEAD_ROWS, model=model.name, example=",".join(model.example))
    )


@contextmanager
def _opened(
    naming: Naming, path: Path, sheet: str | None, encoding: str | None
) -> Iterator[tuple[Source, list[Row]]]:
    try:
        with path.open("rb") as file:
            start = file.read(4)
    except OSError as error:
        raise unreadable(path, error) from None
    if start == _OLD_OFFICE:
        raise InputError(_OLD_OR_LOCKED.format(path=path))
    if start != _ZIP:
        if sheet is not None:
            raise InputError(_NO_SHEETS.format(path=path, sheet=sheet))
        sources = splittings(path, encoding)
        with errors_at(str(path)):
            yield _best(naming, sources, alone=False)
        return

    if encoding is not None:
        raise InputError(_NO_ENCODING.format(path=path))

    from .workbook import worksheets

    with errors_at(str(path)), worksheets(path) as sheets:
        chosen = [each for each in sheets if not each.hidden]
        if sheet is not None:
            chosen = [each for each in sheets if each.name.strip().lower() == sheet.strip().lower()]
            if not chosen:
                raise unknown(
                    Text("sheet", "Unbekanntes Blatt"), sheet, [each.name for each in sheets]
                )
        yield _best(naming, chosen, alone=True)


def _check_length(rows: int) -> None:
    if rows > limits.TABLE_ROWS:
        raise InputError(_TOO_LONG.format(rows=rows, most=limits.TABLE_ROWS))


def _fill_from_text(table: Table, blocks: Iterator[list[Row]]) -> None:
    """A separator too many or too few moves every later value into the wrong column."""
    width = len(table.header.row.cells)
    usual, short = 0, []
    for rows in blocks:
        # Some programs end each row but the header with a separator.
        usual = usual or max(width, Counter(len(row.cells) for row in rows).most_common(1)[0][0])
        overlong = [
            k
            for k, (_, cells, _) in enumerate(rows)
            if len(cells) > width and (len(cells) > usual or not all(map(is_empty, cells[width:])))
        ]
        short += [row.number for row in rows if 1 < len(row.cells) < width]
        table.add(rows, overlong)
    if short:
        more = _AND_MORE.format(count=len(short) - 1) if len(short) > 1 else ""
        table.header.warnings.append(_SHORT_ROWS.format(row=short[0], more=more))


def read_table(naming: Naming, path: Path, sheet: str | None, encoding: str | None) -> Table:
    with _opened(naming, path, sheet, encoding) as (source, head):
        header = read_header(naming, head)
        above = sum(row.number <= header.last_row for row in head)
        _check_length(source.count_rows(limits.TABLE_ROWS + above) - above)
        rows = islice(source.rows(), above, None)
        blocks = iter(lambda: list(islice(rows, BLOCK_ROWS)), [])
        if isinstance(source, Delimited):
            origin = _TEXT_ORIGIN.format(
                encoding=source.encoding, separator=SEPARATORS[source.separator]
            )
            table = Table(naming, header, origin, source.separator, source.encoding)
            header.warnings += source.warnings
            _fill_from_text(table, blocks)
        else:
            table = Table(naming, header, _SHEET_ORIGIN.format(name=source.name), None, None)
            for block in blocks:
                table.add(block, [])
        if not table.rows:
            raise InputError(_NO_ROWS.format(row=header.last_row))
        return table
