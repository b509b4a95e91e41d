"""From a table of cases to a table of results."""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from os import PathLike
from pathlib import Path
from typing import Any

import numpy as np

from ..analyses.solve import solving_rows
from ..declaration import Model
from ..errors import InputError, errors_at, unknown, warn
from ..formulas import with_formulas
from ..inputs.numerals import numeral
from ..quantities import Quantity
from ..results.verdict import Verdicts, verdict
from ..storage.paths import user_path
from ..storage.writing import whole_file
from ..text import Language, Message, Text
from .cells import Cell
from .computing import Computed, compute_block, raised
from .decimals import MARKS, decimal_mark
from .headings import result_headings
from .names import split_unit
from .naming import Naming
from .summary import Summary
from .table import Table, read_table
from .writing import Columns, write_csv, write_xlsx

_SHEETS = (Text("Results", "Ergebnisse"), Text("Notes", "Erläuterungen"))
_ROW = Text("Row", "Zeile")

_OTHER_TYPE = Text(
    "The output {target} is neither .csv nor .xlsx. End its name with one.",
    "Die Ausgabedatei {target} ist weder .csv noch .xlsx. Eine dieser Endungen wählen.",
)
_IS_FOLDER = Text(
    "The output {target} is a folder. Name a file.",
    "Die Ausgabe {target} ist ein Ordner. Eine Datei nennen.",
)
_IS_SOURCE = Text(
    "The output {target} is the table itself. Choose another name.",
    "Die Ausgabedatei {target} ist die Tabelle selbst. Einen anderen Namen wählen.",
)
_EARLIER_RESULTS = Text(
    "The columns from {first!r} to {last!r} are earlier results. New ones take their place.",
    "Die Spalten von {first!r} bis {last!r} sind frühere Ergebnisse. Die neuen treten an ihre "
    "Stelle.",
)
_OWN_COLUMN = Text(
    "The table's own column {own!r} is kept as it is. The result is in {heading!r}.",
    "Die eigene Spalte {own!r} der Tabelle bleibt unverändert. Das Ergebnis steht in {heading!r}.",
)
_LIMIT_COLUMN = Text(
    "The column {heading!r} takes the place of the limit given for all rows.",
    "Die Spalte {heading!r} ersetzt den für alle Zeilen angegebenen Grenzwert.",
)


def _check_output(source: Path, target: Path) -> None:
    if target.suffix.lower() not in (".csv", ".xlsx"):
        raise InputError(_OTHER_TYPE.format(target=target))
    if target.is_dir():
        raise InputError(_IS_FOLDER.format(target=target))
    if target.resolve() == source.resolve() or (
        target.exists() and source.exists() and target.samefile(source)
    ):
        raise InputError(_IS_SOURCE.format(target=target))


def _number_cells(values: np.ndarray) -> list[Cell]:
    cells: list[Cell] = values.tolist()
    for k in np.flatnonzero(~np.isfinite(values)):
        cells[k] = "" if np.isnan(values[k]) else str(values[k])
    return cells


def _output_cells(quantity: Quantity, values: np.ndarray, language: Language) -> list[Cell]:
    if quantity.choices:
        labels = [Text(*label).to(language) for label in quantity.choices.values()]
        return ["" if math.isnan(value) else labels[int(value)] for value in values]
    return _number_cells(values)


def _check_columns(verdicts: Verdicts, language: Language) -> Columns:
    codes = verdicts.omissions.tolist()
    omitted = {c: "; ".join(text.to(language) for text in verdicts.omitted(c)) for c in set(codes)}
    return [
        *map(_number_cells, verdicts.utilisations.values()),
        verdicts.governing.tolist(),
        [omitted[code] for code in codes],
    ]


def _result_columns(checked: Verdicts, computed: Computed, language: Language) -> Columns:
    model, masks = checked.model, computed.masks()
    found = {mask: raised(model, mask) for mask in set(masks)}
    names = {mask: " ".join(flag.name for flag in flags) for mask, flags in found.items()}
    verdicts = {mask: verdict(flags).to(language) for mask, flags in found.items()}
    return [
        *(_output_cells(model.quantity(n), computed.values[n], language) for n in model.outputs),
        *(_check_columns(checked, language) if model.checks else ()),
        [names[mask] for mask in masks],
        [verdicts[mask] for mask in masks],
        [computed.faults.get(k, "") for k in range(len(masks))],
    ]


def _as_numbers(cells: Sequence[Cell], decimal: str) -> list[Cell]:
    """Inputs written as text become numbers in a workbook, so that one can calculate with them."""
    numbers: dict[Cell, Cell] = {}
    for cell in set(cells):
        found = numeral(cell) if isinstance(cell, str) else None
        if found and not found.unit and math.isfinite(found.number):
            numbers[cell] = found.value(decimal)
    return [numbers.get(cell, cell) for cell in cells]


def _headings(model: Model, table: Table, language: Language) -> list[str]:
    own = list(table.own_columns().values())
    ours = result_headings(model, own, language)
    header = table.header
    if columns := header.earlier_results:
        header.warnings.append(
            _EARLIER_RESULTS.format(
                first=header.headings[columns[0]], last=header.headings[columns[-1]]
            )
        )
    for usual, heading in zip(result_headings(model, [], language), ours, strict=True):
        if usual != heading and split_unit(usual)[0] in model.outputs:
            header.warnings.append(_OWN_COLUMN.format(own=split_unit(usual)[0], heading=heading))
    return own + ours


def batch(
    model: str | Model,
    table: str | PathLike[str],
    output: str | PathLike[str],
    *,
    language: Language = "en",
    decimal: str | None = None,
    sheet: str | None = None,
    columns: Mapping[str, str | None] | None = None,
    encoding: str | None = None,
    formulas: Mapping[str, Any] | None = None,
    jobs: int | None = None,
    solve: Mapping[str, Any] | None = None,
    progress: Callable[[int, int], None] | None = None,
) -> Summary:
    """Compute each row of a CSV or xlsx table, and write it with its results to `output`.

    `decimal` is "point" or "comma", for a table that does not tell. `columns` maps headings to
    inputs, as in {"Nk [kN]": "N", "Load": "M [MNm]"}; None passes a column through. `encoding`
    is that of a text file, such as "cp1250". A bad row gets its reason in the result. A table
    that cannot be read raises InputError, and nothing is written. `solve` solves each row: it
    holds `unknown`, and `find`, `between`, `among` and `limits` as `studies.solve` takes them.
    """
    declared, source, target = with_formulas(model, formulas), user_path(table), user_path(output)
    declared, limits = solving_rows(declared, solve) if solve else (declared, ())
    if decimal is not None and decimal.lower() not in MARKS:
        raise unknown(Text("decimal mark", "Unbekanntes Dezimalzeichen"), decimal, MARKS)
    _check_output(source, target)
    to_workbook = target.suffix.lower() == ".xlsx"

    with whole_file(target) as draft:
        cases = read_table(Naming(declared, columns or {}), source, sheet, encoding)
        with errors_at(str(source)):
            mark = MARKS[decimal.lower()] if decimal else decimal_mark(cases)
        mark = mark or ("," if language == "de" else ".")
        headings = _headings(declared, cases, language)
        cases.header.warnings.extend(
            _LIMIT_COLUMN.format(heading=column.heading)
            for column in cases.header.inputs
            if column.quantity.name in limits
        )
        read = {column.index for column in cases.header.inputs}
        others = [heading for k, heading in cases.own_columns().items() if k not in read]
        warnings: list[str] = list(map(Message, cases.header.warnings))
        summary = Summary(declared, Message(cases.origin), cases.header.inputs, others, warnings)
        numeric = read if to_workbook else set()

        def blocks() -> Iterator[Columns]:
            for block in cases.blocks():
                with errors_at(str(source)):
                    computed = compute_block(declared, cases, block, mark, language, jobs)
                for k, fault in computed.faults.items():
                    computed.faults[k] = f"{_ROW.to(language)} {block.numbers[k]}: {fault}"
                verdicts = Verdicts(declared, computed.values, computed.flags)
                summary.add(computed, verdicts, block.numbers)
                own = [
                    _as_numbers(block.columns[k], mark) if k in numeric else block.columns[k]
                    for k in cases.own_columns()
                ]
                yield [*own, *_result_columns(verdicts, computed, language)]
                if progress:
                    progress(summary.rows, cases.rows)

        if to_workbook:
            names = [name.to(language) for name in _SHEETS]
            write_xlsx(draft, headings, blocks(), names, lambda: summary.notes_sheet(language))
        else:
            separator = cases.separator or (";" if mark == "," else ",")
            # Excel needs the byte-order mark to see UTF-8, and expects UTF-16 to come with tabs.
            is_unicode_text = separator == "\t" and str(cases.encoding).startswith("UTF-16")
            written_in = "utf-16" if is_unicode_text else "utf-8-sig"
            write_csv(draft, headings, blocks(), separator, mark, written_in)
    for warning in summary.warnings:
        warn(warning)
    return summary
