"""Computes a block of rows: one engine call for all rows that give the same inputs."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field

import numpy as np

from ..declaration import INVALID, Flag, Model, Need, Note
from ..engine.points import evaluate
from ..errors import InputError
from ..inputs.numerals import tidy
from ..inputs.rules import both_given, conflict, missing_inputs, ruled_inputs
from ..inputs.usual import FINDINGS, Floor, floors
from ..text import OR, Language, Text, listed
from .cells import cell_text
from .parsing import parse_column
from .table import Block, Table

_FIRST_FINDING = 32
_TOTALS = ("total", "totals", "sum", "average", "summe", "gesamt", "mittelwert")
_IS_TOTAL = Text(
    "This looks like a row of totals. If it is a case, rename it.",
    "Dies ist wohl eine Summenzeile. Falls nicht, die Zeile umbenennen.",
)
_OVERLONG = Text(
    "The row has more cells than the header. Put a cell that holds the separator, such as a "
    "decimal comma, in quotes.",
    "Die Zeile hat mehr Zellen als die Kopfzeile. Zellen, die das Trennzeichen enthalten, in "
    "Anführungszeichen setzen.",
)

_SECOND_HEADER = Text(
    "Row {row} is a second header, unlike that in row {first}. Give each table a file or a sheet "
    "of its own.",
    "Zeile {row} ist eine zweite Kopfzeile, die von der in Zeile {first} abweicht. Jeder Tabelle "
    "eine eigene Datei oder ein eigenes Blatt geben.",
)


@dataclass
class Computed:
    values: dict[str, np.ndarray]  # the variables `model.judged`
    flags: np.ndarray
    faults: dict[int, str] = field(default_factory=dict)  # by position
    defaulted: Counter[str] = field(default_factory=Counter)  # empty cells, by input
    notes: set[Note] = field(default_factory=set)
    small: dict[Floor, dict[int, float]] = field(default_factory=dict)  # values, by position

    def masks(self) -> list[int]:
        """The flags, and above them the findings on sizes. See `raised`."""
        masks = self.flags.astype(np.int64)
        for floor, values in self.small.items():
            masks[list(values)] |= 1 << _FIRST_FINDING + FINDINGS.index(floor.finding)
        return masks.tolist()


def raised(model: Model, mask: int) -> list[Flag]:
    small = (flag for bit, flag in enumerate(FINDINGS, _FIRST_FINDING) if mask >> bit & 1)
    return [*model.raised(mask), *small]


def _names_fault(model: Model, given: set[str]) -> Text | None:
    """Why a row cannot give just these inputs."""
    if missing := missing_inputs(model, given):
        groups = [listed(group, OR) for group in missing]
        return Text(
            f"No value for {', '.join(group.en for group in groups)}. Fill it in.",
            f"Kein Wert für {', '.join(group.de for group in groups)}. Die Zelle ausfüllen.",
        )
    return conflict(model, given)


def _read_inputs(
    table: Table, block: Block, decimal: str
) -> tuple[dict[str, np.ndarray], dict[str, np.ndarray], dict[int, Text]]:
    """Each input's values, where it is given, and the faults of cells."""
    values: dict[str, np.ndarray] = {}
    given: dict[str, np.ndarray] = {}
    faults: dict[int, Text] = {}
    for column in table.header.inputs:
        name = column.quantity.name
        parsed = parse_column(column, block.columns[column.index], decimal)
        for k, fault in parsed.faults.items():
            faults[k] = (
                Text(*map(" ".join, zip(faults[k], fault, strict=True))) if k in faults else fault
            )
        if name in values:  # a strength class in some rows, a strength in others
            twice = np.flatnonzero(given[name] & parsed.given & (values[name] != parsed.values))
            faults |= dict.fromkeys(twice.tolist(), both_given(["concrete", name]))
            values[name] = np.where(parsed.given, parsed.values, values[name])
            given[name] |= parsed.given
        else:
            values[name], given[name] = parsed.values, parsed.given
    return values, given, faults


def _refuse_second_header(table: Table, block: Block, positions: list[int]) -> None:
    """The rows below it would be read with the first header's order and units."""
    first = [tidy(cell_text(cell)) for cell in table.header.row.cells]
    for k in positions:
        cells = [column[k] for column in block.columns]
        repeats = all(a == tidy(cell_text(b)) for a, b in zip(first, cells, strict=False))
        if not repeats and len(table.naming.inputs_in(cells)) > 2:
            raise InputError(
                _SECOND_HEADER.format(row=block.numbers[k], first=table.header.row.number)
            )


def _ends_with_totals(table: Table, block: Block) -> bool:
    texts = (tidy(cell_text(column[-1])).rstrip(":").lower() for column in block.columns)
    return block.numbers[-1] == table.last_row and next(filter(None, texts), "") in _TOTALS


def _groups(
    given: dict[str, np.ndarray], sound: np.ndarray
) -> Iterator[tuple[set[str], np.ndarray]]:
    """The positions of the sound rows, by the inputs that they give."""
    pattern = np.zeros(len(sound), np.uint64)
    for mask in given.values():
        pattern = pattern << np.uint64(1) | mask
    for code in np.unique(pattern[sound]):
        rows = np.flatnonzero(sound & (pattern == code))
        yield {name for name, mask in given.items() if mask[rows[0]]}, rows


def compute_block(
    model: Model, table: Table, block: Block, decimal: str, language: Language, jobs: int | None
) -> Computed:
    size = len(block.numbers)
    values, given, faults = _read_inputs(table, block, decimal)
    _refuse_second_header(table, block, sorted(faults))
    faults |= dict.fromkeys(block.overlong, _OVERLONG)
    if _ends_with_totals(table, block):
        faults[size - 1] = _IS_TOTAL
    sound = np.ones(size, bool)
    sound[list(faults)] = False

    invalid = model.mask(INVALID.name)
    judged = {name: np.full(size, np.nan) for name in model.judged}
    computed = Computed(judged, np.full(size, invalid, np.uint32))
    # Filling in plain defaults leaves few groups, however the empty cells are scattered.
    ruled = ruled_inputs(model)
    empty = {n: ~mask for n, mask in given.items() if not isinstance(model.inputs[n], Need)}
    for name in empty.keys() - ruled:
        values[name][empty[name]] = model.inputs[name]
        given[name] = np.ones(size, bool)

    for names, rows in _groups(given, sound):
        if fault := _names_fault(model, names):
            faults |= dict.fromkeys(rows.tolist(), fault)
            continue
        result = evaluate(model, {name: values[name][rows] for name in names}, model.judged, jobs)
        computed.flags[rows] = result.flags
        for name, array in result.values.items():
            judged[name][rows] = array
        valid = result.flags & invalid == 0
        for k in np.flatnonzero(~valid):
            computed.faults[int(rows[k])] = result.explain(k, language)
        if valid.any():
            inputs = {n: np.broadcast_to(v, valid.shape)[valid] for n, v in result.inputs.items()}
            computed.notes.update(note for note in model.notes if note.applies(inputs))
            for floor in floors(model, inputs):
                if (broken := floor.broken(inputs)).any():
                    found = zip(rows[valid][broken], inputs[floor.name][broken], strict=True)
                    computed.small.setdefault(floor, {}).update(found)
    computed.faults |= {k: fault.to(language) for k, fault in faults.items()}
    for name in empty.keys() - ruled:
        computed.defaulted[name] = int((empty[name] & (computed.flags & invalid == 0)).sum())
    return computed
