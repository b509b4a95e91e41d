"""Which decimal mark a table uses."""

from typing import NamedTuple

from ..errors import InputError
from ..inputs.numerals import OTHER_MARK, PLAIN, Numeral
from .header import InputColumn
from .table import Table

MARKS = {"point": ".", "comma": ","}
_MARK_NAMES = {mark: name for name, mark in MARKS.items()}
_USUAL_MARK = {",": ".", ";": ","}  # by separator


class _Sighting(NamedTuple):
    text: str
    row: int
    column: InputColumn
    numeral: Numeral

    def __str__(self) -> str:
        return f"{self.text.strip()!r} (row {self.row}, column {self.column.heading!r})"

    def readings(self) -> str:
        mark, value = self.numeral.mark, self.numeral.value
        return (
            f"{value(mark):g} with a decimal {_MARK_NAMES[mark]}, or "
            f"{value(OTHER_MARK[mark]):g} with a thousands separator"
        )


_Seen = dict[tuple[str, int], _Sighting]  # the first, by mark and column


def _sightings(table: Table) -> tuple[_Seen, _Seen, _Seen]:
    """Inputs that prove a mark decimal, that leave doubt, and that are usual as thousands too."""
    sure: _Seen = {}
    doubtful: _Seen = {}
    either: _Seen = {}
    for block in table.blocks():
        for column in table.header.inputs:
            cells, reader = block.columns[column.index], column.reader
            for cell in dict.fromkeys(cells):
                if not isinstance(cell, str) or cell.isdigit():
                    continue
                if (".", column.index) in sure and PLAIN.fullmatch(cell):
                    continue
                found = reader.numeral(cell)
                if not (found and found.mark):
                    continue
                key = found.mark, column.index
                kinds = [doubtful] if found.doubtful else [sure]
                if found.doubtful and key not in sure and reader.may_be_thousands(found):
                    kinds.append(either)
                for seen in kinds:
                    if key not in seen:
                        seen[key] = _Sighting(cell, block.numbers[cells.index(cell)], column, found)
    return sure, doubtful, either


def _by_mark(seen: _Seen) -> dict[str, _Sighting]:
    return {mark: sighting for (mark, _), sighting in reversed(seen.items())}


def decimal_mark(table: Table) -> str | None:
    """None, if the table does not tell and it does not matter. Adds to the table's warnings."""
    in_columns, doubtful, either = _sightings(table)
    sure, usual = _by_mark(in_columns), _USUAL_MARK.get(table.separator or "")
    proven = next(iter(sure)) if len(sure) == 1 else None
    mend = "Say which with --decimal point or --decimal comma."
    for mark, sighting in _by_mark(doubtful).items():
        if mark == usual and OTHER_MARK[mark] not in sure:
            table.header.warnings += [
                f"{each} is {each.readings()}. It is read as {each.numeral.number:g}. {mend}"
                for key, each in either.items()
                if key[0] == mark and key not in in_columns
            ]
        elif not proven:
            raise InputError(f"{sighting} is ambiguous: {sighting.readings()}. {mend}")
        else:
            table.header.warnings.append(
                f"{sighting} is ambiguous by itself: {sighting.readings()}. It and its like are "
                f"read with a decimal {_MARK_NAMES[proven]}, as in {sure[proven]}, which makes it "
                f"{sighting.numeral.value(proven):g}. Use --decimal if that is wrong."
            )
    return proven or usual
