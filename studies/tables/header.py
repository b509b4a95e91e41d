"""Finds a table's header among its first rows, and settles what each column is."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import pairwise, takewhile

from ..declaration import Model
from ..errors import InputError
from ..inputs.rules import CONCRETE, input_for, missing_inputs
from ..inputs.values import convert
from ..quantities import Quantity
from . import names
from .cells import Cell, Row, cell_text, is_empty
from .headings import earlier_results
from .names import Likeness, Match

HEAD_ROWS = 100  # the header is among so many rows
_STARTS_AS_NUMBER = re.compile(r"\s*[-+−]?[.,]?\d(?!/K)")


@dataclass(frozen=True)
class InputColumn:
    index: int
    heading: str
    name: str  # an input, or "concrete"
    quantity: Quantity
    unit: str  # empty, if the header states none


@dataclass
class Header:
    last_row: int
    row: Row  # the one that names most inputs
    headings: list[str]  # with the units of a units row
    inputs: list[InputColumn] = field(default_factory=list)
    earlier_results: range = range(0)
    warnings: list[str] = field(default_factory=list)


def named_inputs(model: Model, cells: Sequence[Cell]) -> set[str]:
    texts = (cell for cell in cells if isinstance(cell, str) and not _is_number(cell))
    matches = (names.match(model, text) for text in texts)
    return {input_for(model, match.names[0]) for match in matches if match}


def _is_number(cell: Cell) -> bool:
    return not isinstance(cell, str) or bool(_STARTS_AS_NUMBER.match(cell))


def _text(row: Row, index: int) -> str:
    return cell_text(row.cells[index]).strip() if index < len(row.cells) else ""


class _Band:
    """The main row of a header with its neighbours: units, labels and names of groups."""

    def __init__(self, model: Model, head: Sequence[Row]) -> None:
        self.model = model
        at = max(range(len(head)), key=lambda k: len(named_inputs(model, head[k].cells)))
        self.main = head[at]
        self._columns = [k for k in range(len(self.main.cells)) if self._match(self.main, k)]
        below = list(takewhile(self._continues, head[at + 1 : at + 3]))
        above = [
            row
            for row in reversed(head[max(at - 2, 0) : at])
            if self.main.number - row.number <= 2
            and not any(map(_is_number, row.cells))
            and sum(not is_empty(cell) for cell in row.cells) > 1
        ]
        self.last_row = max(row.number for row in (self.main, *below))
        self.unit_rows = [row for row in (*below, *above) if self._holds_units(row)]
        self.name_rows = [row for row in (*below, *above) if row not in self.unit_rows]
        self.title_rows = [row for row in head[:at] if row not in self.unit_rows]

    def _match(self, row: Row, index: int) -> Match | None:
        return names.match(self.model, _text(row, index))

    def _holds_units(self, row: Row) -> bool:
        # A cell merged over both rows repeats its heading, which may be N or M.
        texts = [_text(row, k) for k in self._columns if _text(row, k) != _text(self.main, k)]
        units = sum(map(names.is_unit, texts))
        return units > 0 and units >= sum(not names.is_unit(t) for t in texts if self._is_name(t))

    def _is_name(self, text: str) -> bool:
        return names.match(self.model, text) is not None

    def _continues(self, row: Row) -> bool:
        texts = [_text(row, k) for k in self._columns]
        if any(_is_number(text) and text != "1" for text in texts):
            return False
        only_dashes = {names.plain_unit(text) for text in texts if text} == {"-"}
        return only_dashes or self._holds_units(row) or len(named_inputs(self.model, row.cells)) > 1

    def column(self, index: int) -> tuple[str, Match | None]:
        """Its heading, and the input that it names."""
        taken = named_inputs(self.model, self.main.cells)
        heading, match = _text(self.main, index), self._match(self.main, index)
        units = [_text(row, index) for row in self.unit_rows]
        units = [names.plain_unit(unit) for unit in units if unit != heading]
        for row in self.name_rows:
            other = self._match(row, index)
            if other and match and other.names == match.names:
                units.append(other.unit)
            elif not match and other and input_for(self.model, other.names[0]) not in taken:
                units.append(names.split_unit(heading)[1])
                heading, match = _text(row, index), other
            heading = heading or _text(row, index)
        stated = [unit for unit in dict.fromkeys([match.unit if match else "", *units]) if unit]
        if len(stated) > 1 and "-" in stated:
            stated.remove("-")
        if match and len(stated) > 1:
            raise InputError(
                f"The header gives the column {heading!r} the units {' and '.join(stated)}. "
                "Keep one."
            )
        if stated and not (match and match.unit) and (match or stated != ["-"]):
            heading = f"{heading} [{stated[0]}]".lstrip()
        return heading, match._replace(unit=stated[0]) if match and stated else match


def described(model: Model, name: str) -> str:
    return f"{name} ({'strength class' if name == CONCRETE else model.quantity(name).en})"


def _input_column(model: Model, index: int, heading: str, match: Match) -> InputColumn:
    name, *others = match.names
    if others:
        meanings = " or ".join(described(model, each) for each in match.names)
        raise InputError(f"The column {heading!r} may mean {meanings}. Give it one of these names.")
    unit = match.unit
    quantity = model.quantity(input_for(model, name))
    # A dash states no unit, but under rho it may as well mean a plain ratio.
    states_none = unit == "-" and quantity.unit != "%"
    if states_none or name == CONCRETE or quantity.choices or quantity.switch:
        unit = ""
    if unit:
        try:
            convert(quantity, 1.0, unit)
        except InputError as error:
            raise InputError(
                f"Column {heading!r}: {error} If the column is not {name}, rename it."
            ) from None
    return InputColumn(index, heading, name, quantity, unit)


def _settle(model: Model, header: Header, matches: dict[int, Match]) -> None:
    """One column for each input. Of d and D, the one spelt as the input counts."""

    def rank(index: int) -> tuple[bool, Likeness]:
        unit = matches[index].unit
        is_remark = len(unit) > 2 and not names.is_common_unit(unit)  # as in "h (old)"
        return is_remark, matches[index].likeness

    chosen: dict[tuple[str, ...], int] = {}
    for index in sorted(matches, key=rank):
        heading, match = header.headings[index], matches[index]
        first = chosen.setdefault(match.names, index)
        meaning = described(model, match.names[0])
        if first == index:
            header.inputs.append(_input_column(model, index, heading, match))
        elif rank(first) == rank(index):
            raise InputError(
                f"The columns {header.headings[first]!r} and {heading!r} both give {meaning}. "
                "Remove or rename one."
            )
        else:
            header.warnings.append(
                f"The column {heading!r} is only passed through: "
                f"{meaning} is read from {header.headings[first]!r}."
            )
    header.inputs.sort(key=lambda column: column.index)
    _check_single_letters(model, header, matches)


def _check_single_letters(model: Model, header: Header, matches: dict[int, Match]) -> None:
    """In a formula the case of a single letter is its meaning: H is a height, n a number."""
    case_is_loose = sum(match.likeness == Likeness.OTHER_CASE for match in matches.values()) > 1
    for column in header.inputs:
        match = matches[column.index]
        if len(column.name) > 1 or match.likeness != Likeness.OTHER_CASE:
            continue
        meaning = described(model, column.name)
        if column.name == "N" and not (column.unit or case_is_loose):
            raise InputError(
                f"The column {column.heading!r} may be a number of things, or {meaning}. "
                "Name it N if it is the force, and otherwise give it a longer name."
            )
        header.warnings.append(
            f"The column {column.heading!r} is read as {meaning}. "
            "Rename it if it means something else."
        )


def _unit_and_title_warnings(model: Model, band: _Band, header: Header) -> list[str]:
    """What stands above the header does not count, though its author may think so."""
    given = {column.quantity.name for column in header.inputs}
    bare = [
        c for c in header.inputs if not c.unit and c.quantity.unit != "1" and c.name != CONCRETE
    ]
    warnings = [
        f"The row of units has none for {c.heading!r}, which is read in {c.quantity.unit}."
        for c in bare
        if band.unit_rows
    ]
    for row in band.title_rows:
        texts = [cell_text(cell).strip() for cell in row.cells if not is_empty(cell)]
        words = [word for text in texts for word in re.split("[=:]", text) if word.strip()]
        for word, value in pairwise(words):
            if _is_number(value) and (unused := named_inputs(model, [word]) - given):
                warnings.append(
                    f"Row {row.number} seems to set {unused.pop()} above the header, where it "
                    "does not count. Give it a column."
                )
        for text in texts:
            if bare and names.mentions_unit(text) and not names.match(model, text):
                warnings.append(
                    f"The unit in {text[:60]!r} (row {row.number}) is not applied. "
                    "Put it in the heading of each column, like h [cm]."
                )
    return warnings


def read_header(model: Model, head: Sequence[Row]) -> Header:
    band = _Band(model, head)
    width = max(len(row.cells) for row in (band.main, *band.name_rows))
    columns = [band.column(index) for index in range(width)]
    header = Header(band.last_row, band.main, [heading for heading, _ in columns])
    header.earlier_results = earlier_results(model, header.headings)
    own = {k: match for k, (_, match) in enumerate(columns) if k not in header.earlier_results}
    _settle(model, header, {index: match for index, match in own.items() if match})
    given = {column.quantity.name for column in header.inputs}
    if given & {"fcm", "fck"}:
        given.add(CONCRETE)
    hints = [
        f"The column {header.headings[index]!r} is not read. Did you mean {described(model, name)}?"
        for index, match in own.items()
        if not match and (name := names.lookalike(model, header.headings[index], given))
    ]
    if missing := missing_inputs(model, given):
        wanted = ", ".join(" or ".join(described(model, n) for n in group) for group in missing)
        found = ", ".join(repr(heading[:40]) for heading in header.headings[:30] if heading)
        advice = " ".join(hints) or f"Add it; `ringcrack list {model.name}` names the inputs."
        raise InputError(
            f"The header in row {band.main.number} ({found}) has no column for {wanted}. {advice}"
        )
    header.warnings += hints + _unit_and_title_warnings(model, band, header)
    return header
