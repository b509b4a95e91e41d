"""`batch`."""

import sys
import textwrap
import warnings
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from ..studies.declaration import Model
from ..studies.errors import InputError, InputWarning, warn
from ..studies.inputs.values import shown
from ..studies.tables import Summary, batch
from ..studies.tables.summary import ASSUMPTIONS, FLAGS, NOT_CHECKED
from ..studies.text import BETWEEN_NUMBERS, Language, Text, as_text, formatted, joined
from .terminal import columns, progress_bar, said

_NO_ASSIGNMENT = Text(
    '{word!r} is no HEADING=INPUT. Write it like --column "Nk [kN]=N".',
    '{word!r} hat nicht die Form ÜBERSCHRIFT=EINGABE. Schreibweise: --column "Nk [kN]=N".',
)
_TWICE = Text(
    "--column names {heading!r} twice. Keep one.",
    "--column nennt {heading!r} zweimal. Nur einmal angeben.",
)
_READ = Text("Read {table} ({origin})", "Gelesen: {table} ({origin})")
_PASSED = Text(
    "  Not read, only passed through: {headings}", "  Nicht gelesen, nur durchgereicht: {headings}"
)
_EMPTY_CELLS = Text(
    "  {name} is empty in {count:,} of the rows, which take the default {default}",
    "  {name} ist in {count:,} der Zeilen leer; dort gilt der Vorgabewert {default}",
)
_DEFAULTS = Text("Defaults: {values}", "Vorgabewerte: {values}")
_COMPUTED = Text(
    "Computed {good:,} of {rows:,} rows into {output}",
    "{good:,} von {rows:,} Zeilen berechnet und nach {output} geschrieben",
)
_ALL = Text("all", "immer")
_UNLISTED = Text(
    "… and {unlisted:,} more bad rows, each with its reason in {output}",
    "… und {unlisted:,} weitere fehlerhafte Zeilen, jede mit ihrem Grund in {output}",
)


def _count(number: int) -> str:
    return said(formatted(number, ","))


def _print_summary(summary: Summary, table: Path, output: Path) -> None:
    print(said(_READ, table=table, origin=summary.origin))
    read = [
        [" ".join(c.heading.split()), "→", said(as_text(c.use)), c.unit or c.quantity.printed_unit]
        for c in summary.columns
    ]
    print(columns(read))
    if summary.passed_through:
        print(said(_PASSED, headings=", ".join(map(repr, summary.passed_through))))
    for name, count in sorted(summary.defaulted.items()):
        default = shown(summary.model.inputs[name])
        print(said(_EMPTY_CELLS, name=name, count=count, default=default))
    read_inputs = {column.quantity.name for column in summary.columns}
    if left := [
        joined([n, shown(v)], "=") for n, v in summary.defaults.items() if n not in read_inputs
    ]:
        print(
            textwrap.fill(
                said(_DEFAULTS, values=joined(left, BETWEEN_NUMBERS)),
                98,
                initial_indent="  ",
                subsequent_indent="    ",
            )
        )
    print(said(_COMPUTED, good=summary.rows - summary.bad_rows, rows=summary.rows, output=output))
    verdicts = [[_count(n), said(text)] for text, n in summary.verdicts.most_common()]
    print(columns(verdicts, right=[0]))
    omitted = [[_count(n), said(text)] for text, n in summary.omitted.items()]
    if omitted := omitted + [[said(_ALL), said(text)] for text in summary.model.unchecked]:
        print(said(NOT_CHECKED))
        print(columns(omitted, right=[0]))
    if flags := summary.flags:
        print(said(FLAGS))
        raised = [[_count(n), flag.name, said(flag.meaning)] for flag, n in flags.items()]
        print(columns(raised, right=[0]))
    if summary.assumptions:
        print(said(ASSUMPTIONS))
        print(columns([[said(text)] for text in summary.assumptions]))


def _assigned(words: Sequence[str]) -> dict[str, str]:
    assigned: dict[str, str] = {}
    for word in words:
        heading, _, name = (part.strip() for part in word.rpartition("="))
        if not heading:
            raise InputError(_NO_ASSIGNMENT.format(word=word))
        if assigned.setdefault(heading, name) != name:
            raise InputError(_TWICE.format(heading=heading))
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
    with quiet, progress_bar(Text("rows", "Zeilen")) as reporter:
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
            progress=reporter(Text("computing", "Rechnen")),
        )
    _print_summary(summary, table, output)
    sys.stdout.flush()
    for warning in summary.warnings:
        warn(warning)
    for line in summary.faults:
        print(line, file=sys.stderr)
    if unlisted := summary.bad_rows - len(summary.faults):
        print(said(_UNLISTED, unlisted=unlisted, output=output), file=sys.stderr)
