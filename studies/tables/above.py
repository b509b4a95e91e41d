"""What stands above a header: names of groups with their units, and titles."""

import re
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from ..inputs.units import is_common_unit
from ..text import Text
from . import names
from .cells import Row, cell_text, is_empty
from .naming import Naming, is_number

_SET_ABOVE = Text(
    "Row {row} seems to set {name} above the header, where it does not count. Give it a column.",
    "Zeile {row} scheint {name} oberhalb der Kopfzeile zu setzen, wo es nicht zählt. Dafür eine "
    "Spalte anlegen.",
)
_UNIT_ABOVE = Text(
    "The unit in {text!r} (row {row}) is not applied. Put it in the heading of each column, like "
    "h [cm].",
    "Die Einheit in {text!r} (Zeile {row}) wird nicht angewendet. Sie gehört in die Überschrift "
    "jeder Spalte, etwa h [cm].",
)


class Group(NamedTuple):
    """A heading over several columns, such as "Dimensions [cm]"."""

    row: int
    text: str
    unit: str
    columns: range
    is_closed: bool  # it is merged, or the next group ends it


def groups(naming: Naming, rows: Sequence[Row], inputs: Sequence[int]) -> Iterator[Group]:
    """Those with a unit. A lone text over all the columns of `inputs` is a title instead."""
    for row in rows:
        filled = [k for k, cell in enumerate(row.cells) if not is_empty(cell)]
        merged = {span.start: span for span in row.merged}
        for start, end in pairwise([*filled, None]):
            assert start is not None
            text = cell_text(row.cells[start]).strip()
            unit = names.split_unit(text)[1]
            columns = merged.get(start, range(start, max(inputs) + 1 if end is None else end))
            is_title = len(filled) == 1 and all(index in columns for index in inputs)
            if is_common_unit(unit) and not is_title and not naming.match(text):
                yield Group(row.number, text, unit, columns, start in merged or end is not None)


def title_warnings(
    naming: Naming, rows: Sequence[Row], given: set[str], applied: set[str], any_bare: bool
) -> list[Text]:
    """A title does not count, though its author may think so."""
    warnings = []
    for row in rows:
        texts = [cell_text(cell).strip() for cell in row.cells if not is_empty(cell)]
        words = [word for text in texts for word in re.split("[=:]", text) if word.strip()]
        for word, value in pairwise(words):
            if is_number(value) and (unused := naming.inputs_in([word]) - given):
                warnings.append(_SET_ABOVE.format(row=row.number, name=unused.pop()))
        for text in texts:
            if (
                any_bare
                and text not in applied
                and names.mentions_unit(text)
                and not naming.match(text)
            ):
                warnings.append(_UNIT_ABOVE.format(text=text[:60], row=row.number))
    return warnings
