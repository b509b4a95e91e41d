"""Which decimal mark a table uses."""

from typing import NamedTuple

from ..errors import InputError
from ..inputs.numerals import OTHER_MARK, PLAIN, Numeral
from ..text import Text
from .header import InputColumn
from .table import Table

MARKS = {"point": ".", "comma": ","}
_MARK_NAMES = {".": Text("point", "punkt"), ",": Text("comma", "komma")}  # after "Dezimal"
_USUAL_MARK = {",": ".", ";": ","}  # by separator

_PLACE = Text(
    "{text!r} (row {row}, column {heading!r})", "{text!r} (Zeile {row}, Spalte {heading!r})"
)
_READINGS = Text(
    "{small:g} with a decimal {mark}, or {large:g} with a thousands separator",
    "{small:g} mit Dezimal{mark} oder {large:g} mit Tausendertrennzeichen",
)
_SAY_WHICH = Text(
    "Say which with --decimal point or --decimal comma.",
    "Mit --decimal point oder --decimal comma festlegen.",
)
_EITHER = Text(
    "{cell} is {readings}. It is read as {number:g}. {mend}",
    "{cell} ist {readings}. Gelesen wird {number:g}. {mend}",
)
_AMBIGUOUS = Text(
    "{cell} is ambiguous: {readings}. {mend}", "{cell} ist mehrdeutig: {readings}. {mend}"
)
_SETTLED = Text(
    "{cell} is ambiguous by itself: {readings}. It and its like are read with a decimal {mark}, "
    "as in {proof}, which makes it {number:g}. Use --decimal if that is wrong.",
    "{cell} ist für sich mehrdeutig: {readings}. Solche Werte werden mit Dezimal{mark} gelesen "
    "wie {proof}; das ergibt {number:g}. Falls das nicht stimmt, --decimal angeben.",
)


class _Sighting(NamedTuple):
    text: str
    row: int
    column: InputColumn
    numeral: Numeral

    def place(self) -> Text:
        return _PLACE.format(text=self.text.strip(), row=self.row, heading=self.column.heading)

    def readings(self) -> Text:
        mark, value = self.numeral.mark, self.numeral.value
        return _READINGS.format(
            small=value(mark), mark=_MARK_NAMES[mark], large=value(OTHER_MARK[mark])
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
    for mark, sighting in _by_mark(doubtful).items():
        if mark == usual and OTHER_MARK[mark] not in sure:
            table.header.warnings += [
                _EITHER.format(
                    cell=each.place(),
                    readings=each.readings(),
                    number=each.numeral.number,
                    mend=_SAY_WHICH,
                )
                for key, each in either.items()
                if key[0] == mark and key not in in_columns
            ]
        elif not proven:
            raise InputError(
                _AMBIGUOUS.format(
                    cell=sighting.place(), readings=sighting.readings(), mend=_SAY_WHICH
                )
            )
        else:
            table.header.warnings.append(
                _SETTLED.format(
                    cell=sighting.place(),
                    readings=sighting.readings(),
                    mark=_MARK_NAMES[proven],
                    proof=sure[proven].place(),
                    number=sighting.numeral.value(proven),
                )
            )
    return proven or usual
