"""`validate`."""

import csv
from collections.abc import Sequence
from pathlib import Path

from ..studies.storage.folder import output_folder
from ..studies.storage.paths import user_path
from ..studies.validation import Comparison, compare, reference_cases
from .terminal import columns

_HEADER = [
    "case",
    "output",
    "unit",
    "published",
    "computed",
    "deviation",
    "allowed",
    "role",
    "holds",
]
_ROLES = """
check: independent of every inferred constant. calibration: used to infer the bond constants, so
no evidence. loose: an input had to be assumed. derived: not published; from a separate
implementation of the same formulas."""


def _row(comparison: Comparison) -> list[str]:
    return [
        *(comparison.case, comparison.output, comparison.unit),
        *(f"{comparison.reference:g}", f"{comparison.computed:.6g}"),
        *(f"{100 * comparison.deviation:+.3f} %", f"{100 * comparison.tolerance:g} %"),
        *(comparison.role, "yes" if comparison.holds else "MISS"),
    ]


def _write_table(comparisons: Sequence[Comparison], path: Path) -> None:
    with output_folder(user_path(path)) as folder:
        with (folder.staging / "validation.csv").open(
            "w", encoding="utf-8-sig", newline=""
        ) as file:
            rows = [[*_row(each), each.source] for each in comparisons]
            csv.writer(file).writerows([[*_HEADER, "source"], *rows])
        folder.commit(keep=folder.written)


def print_validation(path: Path | None, language: str = "en") -> bool:
    comparisons = [each for case in reference_cases() for each in compare(case)]
    if path:
        _write_table(comparisons, path)
    print(columns([_HEADER, *map(_row, comparisons)], right=[3, 4, 5, 6]))
    print(_ROLES)
    holding = sum(each.holds for each in comparisons)
    print(f"\n{holding} of {len(comparisons)} values hold.")
    return holding == len(comparisons)
