"""A quick look at a worksheet's XML, for what openpyxl's streaming reader does not tell."""

import re
from collections.abc import Iterator
from typing import IO, NamedTuple

from openpyxl.utils import range_boundaries

from ..errors import InputError
from ..inputs import limits
from ..text import Text

_CHUNK = 2**20
_MERGED = re.compile(rb"mergeCell\s[^>]*?ref=[\"']([A-Z]+\d+:[A-Z]+\d+)")
_VALUE_ENDS = (b"</v>", b"</t>", b":v>", b":t>")
_VALUE = re.compile(rb"[^>]</(?:\w+:)?[vt]>")
# Only before a cell that states its own place, or the end of the row, do they not count.
_EMPTY_CELLS = re.compile(
    rb'(?:<c r="\w+"(?: s="\d+")?(?: t="n")? ?(?:/>|></c>))++(?=<c r=|</row>)'
)

_MANY_EMPTY = Text(
    "The sheet {name!r} has over {most:,} empty cells with a format. Delete the unused columns "
    "and rows, or save the sheet as CSV.",
    "Das Blatt {name!r} hat über {most:,} leere Zellen mit Format. Die ungenutzten Spalten und "
    "Zeilen löschen oder das Blatt als CSV speichern.",
)


class Survey(NamedTuple):
    rows: int  # that hold a value
    merged: dict[int, list[tuple[int, int, int]]]  # first row → first and last column, last row


def _whole_rows(xml: IO[bytes]) -> Iterator[bytes]:
    rest: list[bytes] = []
    while chunk := xml.read(_CHUNK):
        whole, end, part = chunk.rpartition(b"row>")
        if end:
            yield b"".join([*rest, whole, end])
            rest = []
        rest.append(part)
    yield b"".join(rest)


def survey(name: str, xml: IO[bytes]) -> Survey:
    rows, empty, merged = 0, 0, {}
    for part in _whole_rows(xml):
        empty += part.count(b"/>") + part.count(b'"></c>')
        if empty > limits.EMPTY_CELLS:
            raise InputError(_MANY_EMPTY.format(name=name, most=limits.EMPTY_CELLS))
        filled = (row for row in part.split(b"row>") if any(end in row for end in _VALUE_ENDS))
        rows += sum(1 for row in filled if _VALUE.search(row))
        for area in _MERGED.findall(part):
            left, top, right, bottom = range_boundaries(area.decode())
            merged.setdefault(top, []).append((left, right, bottom))
    return Survey(rows, merged)


class WithoutEmptyCells:
    """The XML as a file to parse. A format on whole rows can make millions of empty cells."""

    def __init__(self, xml: IO[bytes]) -> None:
        parts = (_EMPTY_CELLS.sub(b"", part) for part in _whole_rows(xml))
        # In small pieces, since the parser makes all elements of a piece at once.
        self._pieces = (part[k : k + 2**14] for part in parts for k in range(0, len(part), 2**14))

    def read(self, size: int = -1) -> bytes:
        return next(self._pieces, b"")
