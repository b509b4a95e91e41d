"""Reads text tables: comma, semicolon or tab."""

import csv
import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from ..errors import InputError
from ..files.decoding import decode
from ..inputs import limits
from ..text import Text
from .cells import Row

SEPARATORS = {
    ",": Text("comma", "Kommas"),
    ";": Text("semicolon", "Semikolons"),
    "\t": Text("tab", "Tabulatoren"),
    "|": Text("bar", "senkrechte Striche"),
}
_LINE = re.compile(r"[^\r\n]*(?:\r\n?|\n)|[^\r\n]+")
_BYTES_TO_DECODE = 3  # a byte of the file: itself, and up to two as text

_OPEN_QUOTE = Text(
    "Row {row} ({text!r}) opens a quotation mark that is not closed, or has a cell of over "
    "131,072 characters. Close or remove it.",
    "Zeile {row} ({text!r}) öffnet ein Anführungszeichen, das nicht geschlossen wird, oder hat "
    "eine Zelle mit über 131.072 Zeichen. Das Anführungszeichen schließen oder entfernen.",
)
_TOO_LARGE = Text(
    "{path} has {size}, too much for the free memory. Split it into tables of at most {most:,} "
    "rows.",
    "{path} hat {size}, zu viel für den freien Arbeitsspeicher. In Tabellen mit höchstens "
    "{most:,} Zeilen aufteilen.",
)
_STATE_OR_SAVE = Text(
    "Give --encoding, such as cp1250, or save", "--encoding angeben, etwa cp1250, oder die"
)


@dataclass
class Delimited:
    name: str
    text: str
    encoding: str
    separator: str
    warnings: list[Text]

    def rows(self) -> Iterator[Row]:
        """Numbered as in a spreadsheet: a line break inside quotes starts no new row."""
        taken: list[str] = []

        def lines() -> Iterator[str]:
            for line in _LINE.finditer(self.text):
                taken.append(line[0])
                yield line[0]

        # A space after most separators is layout. Otherwise it belongs to the user's text.
        spaced = f"{self.separator} "
        padded = 2 * self.text.count(spaced) > self.text.count(self.separator)
        padded = padded or f'{spaced}"' in self.text
        reader = partial(csv.reader, delimiter=self.separator, skipinitialspace=padded)
        number = 0
        try:
            for cells in reader(lines()):
                if len(taken) > 1:  # a stray quote would swallow the rows below it
                    next(reader(taken, strict=True))
                taken.clear()
                number += 1
                if "".join(cells).strip():
                    yield Row(number, cells)  # pyright: ignore[reportArgumentType]
        except csv.Error:
            raise InputError(
                _OPEN_QUOTE.format(row=number + 1, text=taken[0].strip()[:60])
            ) from None

    def count_rows(self, beyond: int) -> int:
        ends = self.text.count("\n") + self.text.count("\r") - self.text.count("\r\n")
        return ends if ends < beyond else sum(1 for _ in self.rows())


def splittings(path: Path, encoding: str | None) -> list[Delimited]:
    """The file under each separator. Its header tells which is meant."""
    size = path.stat().st_size
    if not limits.fits_in_memory(_BYTES_TO_DECODE * size):
        raise InputError(
            _TOO_LARGE.format(path=path, size=limits.readable_size(size), most=limits.TABLE_ROWS)
        )
    text, encoding, doubt = decode(path, encoding, _STATE_OR_SAVE)
    warnings = [doubt] if doubt else []
    return [Delimited(name.en, text, encoding, mark, warnings) for mark, name in SEPARATORS.items()]
