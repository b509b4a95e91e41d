"""`batch`."""

import sys
import textwrap
import warnings
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from ..studies.declaration import Model
from ..studies.errors import InputError, InputWarning, warn
from ..studies.inputs.values import show
from ..studies.tables import Summary, batch
from ..studies.text import Language
from .terminal import columns, progress_bar


def _print_summary(summary: Summary, table: Path, output: Path, language: Language) -> None:
    print(f"Read {table} ({summary.origin})")
    read = [
        [" ".join(c.heading.split()), "→", c.use, c.unit or c.quantity.printed_unit]
        for c in summary.columns
    ]
    print(columns(read))
    if summary.passed_through:
        print(f"  Not read, only passed through: {', '.join(map(repr, summary.passed_through))}")
    for name, count in sorted(summary.defaulted.items()):
        default = show(summary.model.inputs[name])
        print(f"  {name} is empty in {count:,} of the rows, which take the default {default}")
    read_inputs = {column.quantity.name for column in summary.columns}
    if left := [f"{n}={show(v)}" for n, v in summary.defaults.items() if n not in read_inputs]:
        print(
            textwrap.fill(
                f"Defaults: {', '.join(left)}", 98, initial_indent="  ", subsequent_indent="    "
            )
        )
    print(f"Computed {summary.rows - summary.bad_rows:,} of {summary.rows:,} rows into {output}")
    verdicts = [[f"{n:,}", text.to(language)] for text, n in summary.verdicts.most_common()]
    print(columns(verdicts, right=[0]))
    omitted = [[f"{n:,}", text.to(language)] for text, n in summary.omitted.items()]
    if omitted := omitted + [["all", text.to(language)] for text in summary.model.unchecked]:
        print("Not checked")
        print(columns(omitted, right=[0]))
    if flags := summary.flags:
        print("Flags")
        raised = [[f"{n:,}", flag.name, flag.meaning.to(language)] for flag, n in flags.items()]
        print(columns(raised, right=[0]))
    if summary.assumptions:
        print("Assumptions")
        print(columns([[text.to(language)] for text in summary.assumptions]))


def _assigned(words: Sequence[str]) -> dict[str, str]:
    assigned: dict[str, str] = {}
    for word in words:
        heading, _, name = (part.strip() for part in word.rpartition("="))
        if not heading:
            raise InputError(f'{word!r} is no HEADING=INPUT. Write it like --column "Nk [kN]=N".')
        if assigned.setdefault(heading, name) != name:
            raise InputError(f"--column names {heading!r} twice. Keep one.")
    return assigned


def run_batch(
    model: Model,
    table: Path,
    output: Path,
    language: Language,
    decimal: str | None,
    sheet: str | None,
    assignments: Sequence[str],
    encoding: str | None,
    jobs: int | None,
    solve: Mapping[str, Any] | None,
) -> None:
    # The warnings follow the summary, where they are seen.
    quiet = warnings.catch_warnings(action="ignore", category=InputWarning)
    with quiet, progress_bar("rows") as reporter:
        summary = batch(
            model,
            table,
            output,
            language=language,
            decimal=decimal,
            sheet=sheet,
            columns=_assigned(assignments),
            encoding=encoding,
            jobs=jobs,
            solve=solve,
            progress=reporter("computing"),
        )
    _print_summary(summary, table, output, language)
    sys.stdout.flush()
    for warning in summary.warnings:
        warn(warning)
    for line in summary.faults:
        print(line, file=sys.stderr)
    if unlisted := summary.bad_rows - len(summary.faults):
        print(
            f"… and {unlisted:,} more bad rows, each with its reason in {output}", file=sys.stderr
        )
