"""Finds a table's header among its first rows, and settles what each column is."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import takewhile

from ..declaration import Model
from ..errors import BadValue, InputError
from ..inputs.rules import described, input_for, missing_inputs
from ..inputs.strengths import CONCRETE, STRENGTHS, is_other_strength
from ..inputs.units import NO_UNIT, factor, is_common_unit, misfit, per_metre_factor, plain_unit
from ..inputs.values import Reader
from ..quantities import Quantity
from ..text import AND, Message, Text, joined, listed
from . import names
from .above import Group, groups, title_warnings
from .cells import Row, cell_text, is_empty
from .headings import earlier_results
from .names import Likeness, Match
from .naming import Naming, is_number
from .unread import either, unread_hint

HEAD_ROWS = 100  # the header is among so many rows

_TIMES_WIDTH = Text("{name}, times b", "{name}, mal b")
_TWO_UNITS = Text(
    "The header gives the column {heading!r} the units {units}. Keep one.",
    "Die Kopfzeile gibt der Spalte {heading!r} die Einheiten {units}. Nur eine angeben.",
)
_UNIT_OF_GROUP = Text(
    "{text!r} in row {row} may or may not give the unit of the column {heading!r}. Merge the cell "
    "over its columns, or put the unit in each heading, like {heading} [{unit}].",
    "Ob {text!r} in Zeile {row} die Einheit der Spalte {heading!r} angibt, ist unklar. Die Zelle "
    "über ihre Spalten verbinden oder die Einheit in jede Überschrift setzen, etwa {heading!s} "
    "[{unit}].",
)
_SEVERAL_MEANINGS = Text(
    "The column {heading!r} may mean {meanings}. Give it one of these names.",
    "Die Spalte {heading!r} kann {meanings} bedeuten. Einen dieser Namen als Überschrift wählen.",
)
_WRONG_UNIT = Text(
    "Column {heading!r}: {unit!r} is no unit for {meaning}. {mend} If the column is not {name}, "
    'rename it, or pass it through with --column "{heading}=".',
    "Spalte {heading!r}: {unit!r} ist keine Einheit für {meaning}. {mend} Falls nicht {name} "
    'gemeint ist, die Spalte umbenennen oder mit --column "{heading!s}=" durchreichen.',
)
_TWO_COLUMNS = Text(
    "The columns {first!r} and {heading!r} both give {meaning}. Remove or rename one.",
    "Die Spalten {first!r} und {heading!r} geben beide {meaning} an. Eine entfernen oder "
    "umbenennen.",
)
_PASSED_THROUGH = Text(
    "The column {heading!r} is only passed through: {meaning} is read from {first!r}.",
    "Die Spalte {heading!r} wird nur durchgereicht: {meaning} wird aus {first!r} gelesen.",
)
_COUNT_OR_FORCE = Text(
    "The column {heading!r} may be a number of things, or {meaning}. Name it N if it is the "
    "force, and otherwise give it a longer name.",
    "Die Spalte {heading!r} kann eine Anzahl sein oder {meaning}. In N umbenennen, falls die "
    "Kraft gemeint ist; sonst einen längeren Namen wählen.",
)
_LOOSELY_READ = Text(
    "The column {heading!r} is read as {meaning}. Rename it if it means something else.",
    "Die Spalte {heading!r} wird als {meaning} gelesen. Umbenennen, falls etwas anderes gemeint "
    "ist.",
)
_NO_UNIT_IN_ROW = Text(
    "The row of units has none for {heading!r}, which is read in {unit}.",
    "Die Einheitenzeile nennt keine Einheit für {heading!r}; gelesen wird in {unit}.",
)
_ADD_COLUMN = Text(
    'Add it, or name its column with --column "HEADING=INPUT"; `ringcrack list {model}` names the '
    "inputs.",
    'Die Spalte ergänzen oder mit --column "ÜBERSCHRIFT=EINGABE" zuordnen; `ringcrack list '
    "{model}` nennt die Eingaben.",
)
_NO_COLUMN = Text(
    "The header in row {row} ({found}) has no column for {wanted}. {advice}",
    "Die Kopfzeile in Zeile {row} ({found}) hat keine Spalte für {wanted}. {advice}",
)


@dataclass(frozen=True)
class InputColumn:
    index: int
    heading: str
    reader: Reader

    @property
    def name(self) -> str:
        """An input, or what stands in for one."""
        return self.reader.name

    @property
    def quantity(self) -> Quantity:
        return self.reader.quantity

    @property
    def unit(self) -> str:
        """Empty, if the header states none."""
        return self.reader.unit

    @property
    def use(self) -> str:
        """The input that it sets, and what is done to its numbers besides their unit."""
        name, reader = self.quantity.name, self.reader
        if reader.takes_numbers and reader.offset:
            return (
                f"{name} = {self.name} {'+' if reader.offset > 0 else '-'} {abs(reader.offset):g}"
            )
        is_per_metre = self.unit and reader.scale(self.unit, "")[1]
        return Message(_TIMES_WIDTH.format(name=name)) if is_per_metre else name


@dataclass
class Header:
    last_row: int
    row: Row  # the one that names most inputs
    headings: list[str]  # with the units of a units row
    inputs: list[InputColumn] = field(default_factory=list)
    earlier_results: range = range(0)
    warnings: list[Text] = field(default_factory=list)


def _text(row: Row, index: int) -> str:
    return cell_text(row.cells[index]).strip() if index < len(row.cells) else ""


class _Band:
    """The main row of a header with its neighbours: units, labels and names of groups."""

    def __init__(self, naming: Naming, head: Sequence[Row]) -> None:
        self.naming, self.model = naming, naming.model
        at = max(range(len(head)), key=lambda k: len(naming.inputs_in(head[k].cells)))
        self.main = head[at]
        self._columns = [k for k in range(len(self.main.cells)) if self._match(self.main, k)]
        below = list(takewhile(self._continues, head[at + 1 : at + 3]))
        above = [
            row
            for row in reversed(head[max(at - 2, 0) : at])
            if self.main.number - row.number <= 2
            and not any(map(is_number, row.cells))
            and sum(not is_empty(cell) for cell in row.cells) > 1
        ]
        self.last_row = max(row.number for row in (self.main, *below))
        self.unit_rows = [row for row in (*below, *above) if self._holds_units(row)]
        self.name_rows = [row for row in (*below, *above) if row not in self.unit_rows]
        self.title_rows = [row for row in head[:at] if row not in self.unit_rows]
        near = [row for row in self.title_rows if self.main.number - row.number <= 2]
        self.groups = list(groups(naming, near[::-1], self._columns)) if self._columns else []
        self.applied: set[str] = set()  # the texts of the groups whose unit a column took

    def _match(self, row: Row, index: int) -> Match | None:
        return self.naming.match(_text(row, index))

    def _holds_units(self, row: Row) -> bool:
        # A cell merged over both rows repeats its heading, which may be N or M.
        texts = [_text(row, k) for k in self._columns if _text(row, k) != _text(self.main, k)]
        units = sum(map(names.is_unit, texts))
        return units > 0 and units >= sum(not names.is_unit(t) for t in texts if self._is_name(t))

    def _is_name(self, text: str) -> bool:
        return self.naming.match(text) is not None

    def _continues(self, row: Row) -> bool:
        texts = [_text(row, k) for k in self._columns]
        if any(is_number(text) and text != "1" for text in texts):
            return False
        only_dashes = {plain_unit(text) for text in texts if text} == {"-"}
        return only_dashes or self._holds_units(row) or len(self.naming.inputs_in(row.cells)) > 1

    def column(self, index: int) -> tuple[str, Match | None]:
        """Its heading, and the input that it names."""
        taken = self.naming.inputs_in(self.main.cells)
        heading, match = _text(self.main, index), self._match(self.main, index)
        units = [_text(row, index) for row in self.unit_rows]
        units = [plain_unit(unit) for unit in units if unit != heading]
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
            raise InputError(_TWO_UNITS.format(heading=heading, units=listed(stated, AND)))
        if match and not stated:
            stated = self._unit_of_group(index, heading, match)
        if stated and not (match and match.unit) and (match or stated != ["-"]):
            heading = f"{heading} [{stated[0]}]".lstrip()
        return heading, match._replace(unit=stated[0]) if match and stated else match

    def _fits(self, group: Group, match: Match | None) -> float | None:
        if not match or match.unit or match.names[0] == CONCRETE:
            return None
        quantity = self.model.quantity(match.names[0])
        return factor(group.unit, quantity.unit) or per_metre_factor(group.unit, quantity)

    def _unit_of_group(self, index: int, heading: str, match: Match) -> list[str]:
        for group in self.groups:
            if index in group.columns and (scale := self._fits(group, match)):
                if not group.is_closed and index != group.columns.start and scale != 1:
                    raise InputError(
                        _UNIT_OF_GROUP.format(
                            text=group.text[:60], row=group.row, heading=heading, unit=group.unit
                        )
                    )
                self.applied.add(group.text)
                return [group.unit]
        return []


def _input_column(model: Model, index: int, heading: str, match: Match) -> InputColumn:
    name, *others = match.names
    if others:
        meanings = either(model, match.names)
        raise InputError(_SEVERAL_MEANINGS.format(heading=heading, meanings=meanings))
    unit = match.unit
    reader = Reader.of(model, name)
    # A dash states no unit, but under rho it may as well mean a plain ratio.
    if (unit == NO_UNIT and reader.quantity.unit != "%") or not reader.takes_numbers:
        unit = ""
    try:
        if unit:
            reader.scale(unit, heading)
    except BadValue:
        raise InputError(
            _WRONG_UNIT.format(
                heading=heading,
                unit=unit,
                meaning=described(model, name),
                mend=misfit(unit, reader.quantity),
                name=name,
            )
        ) from None
    return InputColumn(index, heading, reader._replace(unit=unit))


def _without_spare_strength(model: Model, matches: dict[int, Match]) -> dict[int, Match]:
    """The other strength only stands in where the table has neither the model's nor a class."""
    strengths = {k: m for k, m in matches.items() if m.names[0] in (CONCRETE, *STRENGTHS)}
    assigned = {k for k, match in strengths.items() if match.likeness == Likeness.ASSIGNED}
    own = {k for k, match in strengths.items() if not is_other_strength(model, match.names[0])}
    spare = strengths.keys() - (assigned or own or strengths.keys())
    return {k: match for k, match in matches.items() if k not in spare}


def _settle(model: Model, header: Header, matches: dict[int, Match]) -> None:
    """One column for each input. Of d and D, the one spelt as the input counts."""

    def rank(index: int) -> tuple[bool, Likeness]:
        unit = matches[index].unit
        is_remark = len(unit) > 2 and not is_common_unit(unit)  # as in "h (old)"
        likeness = matches[index].likeness
        return is_remark and likeness != Likeness.ASSIGNED, likeness

    chosen: dict[tuple[str, ...], int] = {}
    for index in sorted(matches, key=rank):
        heading, match = header.headings[index], matches[index]
        first = chosen.setdefault(match.names, index)
        meaning = described(model, match.names[0])
        if first == index:
            header.inputs.append(_input_column(model, index, heading, match))
        elif rank(first) == rank(index):
            raise InputError(
                _TWO_COLUMNS.format(first=header.headings[first], heading=heading, meaning=meaning)
            )
        else:
            header.warnings.append(
                _PASSED_THROUGH.format(
                    heading=heading, meaning=meaning, first=header.headings[first]
                )
            )
    header.inputs.sort(key=lambda column: column.index)
    _check_loose_matches(model, header, matches)


def _check_loose_matches(model: Model, header: Header, matches: dict[int, Match]) -> None:
    """In a formula the case of a single letter is its meaning: H is a height, n a number."""
    case_is_loose = sum(match.likeness == Likeness.OTHER_CASE for match in matches.values()) > 1
    for column in header.inputs:
        match = matches[column.index]
        is_loose = len(column.name) == 1 and match.likeness == Likeness.OTHER_CASE
        if not is_loose and match.likeness != Likeness.GENERAL:
            continue
        meaning = described(model, column.name)
        if is_loose and column.name == "N" and not (column.unit or case_is_loose):
            raise InputError(_COUNT_OR_FORCE.format(heading=column.heading, meaning=meaning))
        header.warnings.append(_LOOSELY_READ.format(heading=column.heading, meaning=meaning))


def _unit_and_title_warnings(band: _Band, header: Header) -> list[Text]:
    given = {column.quantity.name for column in header.inputs}
    bare = [
        c for c in header.inputs if not c.unit and c.quantity.unit != "1" and c.name != CONCRETE
    ]
    warnings = [
        _NO_UNIT_IN_ROW.format(heading=c.heading, unit=c.quantity.unit)
        for c in bare
        if band.unit_rows
    ]
    return warnings + title_warnings(band.naming, band.title_rows, given, band.applied, bool(bare))


def read_header(naming: Naming, head: Sequence[Row]) -> Header:
    model, band = naming.model, _Band(naming, head)
    width = max(len(row.cells) for row in (band.main, *band.name_rows))
    columns = [band.column(index) for index in range(width)]
    header = Header(band.last_row, band.main, [heading for heading, _ in columns])
    naming.refuse_absent([*header.headings, *map(cell_text, band.main.cells)])
    header.earlier_results = earlier_results(model, header.headings)
    own = {k: match for k, (_, match) in enumerate(columns) if k not in header.earlier_results}
    matches = {index: match for index, match in own.items() if match}
    _settle(model, header, _without_spare_strength(model, matches))
    given = {column.quantity.name for column in header.inputs}
    if not given.isdisjoint(STRENGTHS):
        given |= {CONCRETE, *STRENGTHS}
    cases = [row.cells for row in head if row.number > band.last_row]
    hints = []
    for k, heading in enumerate(header.headings):
        if k in own and not own[k] and not naming.is_assigned(heading):
            cells = [cells[k] for cells in cases if k < len(cells)]
            hints += filter(None, [unread_hint(model, heading, cells, given)])
    if missing := missing_inputs(model, given):
        wanted = joined((either(model, group) for group in missing), ", ")
        found = ", ".join(repr(heading[:40]) for heading in header.headings[:30] if heading)
        advice = joined(hints) if hints else (_ADD_COLUMN.format(model=model.name))
        raise InputError(
            _NO_COLUMN.format(row=band.main.number, found=found, wanted=wanted, advice=advice)
        )
    header.warnings += hints + _unit_and_title_warnings(band, header)
    return header
