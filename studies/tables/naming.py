"""Which input a cell of the header names: by the user's word, or else by its spelling."""

import re
from collections.abc import Mapping, Sequence

from ..declaration import Model
from ..errors import InputError
from ..inputs.numerals import tidy
from ..inputs.rules import input_for
from ..text import Text
from . import names
from .cells import Cell
from .names import Likeness, Match

_STARTS_AS_NUMBER = re.compile(r"\s*[-+−]?[.,]?\d(?!/K)")

_TWO_UNITS = Text(
    "The column {heading!r} is in {own_unit}, not {unit}. Keep one unit.",
    "Die Spalte {heading!r} ist in {own_unit} angegeben, nicht in {unit}. Nur eine Einheit "
    "angeben.",
)
_ABSENT = Text(
    "No column is headed {key!r}. Choose from: {listed}.",
    "Keine Spalte heißt {key!r}. Zur Wahl stehen: {listed}.",
)


def is_number(cell: Cell) -> bool:
    return not isinstance(cell, str) or bool(_STARTS_AS_NUMBER.match(cell))


class Naming:
    def __init__(self, model: Model, columns: Mapping[str, str | None]) -> None:
        """`columns` maps a heading to an input, such as "N" or "N [kN]", or else to nothing."""
        self.model = model
        self._assigned: dict[str, tuple[str, str]] = {}
        for heading, target in columns.items():
            name, unit = names.split_unit(target or "")
            if name:
                input_for(model, name)
            self._assigned[tidy(heading)] = name, unit

    def _key(self, heading: str) -> str | None:
        """The user may leave out the heading's unit, or add that of a row of units."""
        if not self._assigned or (text := tidy(heading)) in self._assigned:
            return tidy(heading) if self._assigned else None
        stem = names.split_unit(text)[0]
        return next(
            (k for k in self._assigned if k == stem or names.split_unit(k)[0] == text), None
        )

    def is_assigned(self, heading: str) -> bool:
        return self._key(heading) is not None

    def match(self, heading: str) -> Match | None:
        if (key := self._key(heading)) is None:
            return names.match(self.model, heading)
        (name, unit), (stem, own_unit) = self._assigned[key], names.split_unit(heading)
        if name and unit and own_unit != unit and names.is_common_unit(own_unit):
            raise InputError(_TWO_UNITS.format(heading=heading, own_unit=own_unit, unit=unit))
        return Match((name,), Likeness.ASSIGNED, stem, unit or own_unit) if name else None

    def inputs_in(self, cells: Sequence[Cell]) -> set[str]:
        texts = (cell for cell in cells if isinstance(cell, str) and not is_number(cell))
        matches = (self.match(text) for text in texts)
        return {input_for(self.model, match.names[0]) for match in matches if match}

    def refuse_absent(self, headings: Sequence[str]) -> None:
        found = {self._key(heading) for heading in headings}
        for key in self._assigned:
            if key not in found:
                listed = ", ".join(repr(heading[:40]) for heading in headings[:30] if heading)
                raise InputError(_ABSENT.format(key=key, listed=listed))
