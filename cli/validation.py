"""`validate`."""

import csv
from collections.abc import Sequence
from pathlib import Path

from ..studies.storage.folder import output_folder
from ..studies.storage.paths import user_path
from ..studies.text import Language, Text
from ..studies.validation import Case, Comparison, Standing, compare, counts, reference_cases
from .terminal import columns

_HEADER = (
    Text("case", "Fall"),
    Text("output", "Ergebnis"),
    Text("unit", "Einheit"),
    Text("published", "Vergleichswert"),
    Text("computed", "berechnet"),
    Text("deviation", "Abweichung"),
    Text("allowed", "zulässig"),
    Text("role", "Rolle"),
    Text("holds", "eingehalten"),
)
_BOUNDS = {1: Text("or more", "oder mehr"), -1: Text("or less", "oder weniger")}
_HOLDING = Text("{holding} of {values} values hold", "{holding} von {values} Werten eingehalten")
_LISTED = Text("{values} values, none counted", "{values} Werte, keiner mitgezählt")
_NO_EVIDENCE = Text("; this is no evidence", "; das ist kein Beleg")
_ALL_WELL = Text("No value misses its tolerance.", "Kein Wert verfehlt seine Toleranz.")
_MISSES = Text("Values that miss their tolerance: {n}.", "Werte außerhalb der Toleranz: {n}.")
_REPORT = Text(
    "With -o DIR, a report gives the inputs, the assumptions and what has no outside check.",
    "Mit -o DIR nennt ein Bericht die Eingaben, die Annahmen und was ohne äußere Prüfung ist.",
)
_WRITTEN = Text("The report is {path}.", "Der Bericht steht in {path}.")
_CSV, _PDF, _HTML = "validation.csv", "verification.pdf", "verification.html"


def _outcome(comparison: Comparison) -> Text:
    if comparison.missed:
        return Text("MISS", "VERFEHLT")
    return Text("yes", "ja") if comparison.holds else Standing.NOT_REPRODUCED.label


def _output(comparison: Comparison, language: Language) -> str:
    divisor = ", ".join(comparison.over)
    if len(comparison.over) > 1:
        divisor = f"min({divisor})"
    name = f"{comparison.output}/{divisor}" if divisor else comparison.output
    return f"{comparison.extreme.to(language)} {name}" if comparison.extreme else name


def _row(case: Case, comparison: Comparison, language: Language) -> list[str]:
    figures = (
        *(f"{comparison.reference:g}", f"{comparison.computed:.6g}"),
        f"{100 * comparison.deviation:+.3f} %",
        _BOUNDS[comparison.side].to(language)
        if comparison.side
        else f"{100 * comparison.tolerance:.3g} %",
    )
    return [
        Text(case["name"], case["name_de"]).to(language),
        *(_output(comparison, language), comparison.unit),
        *(text.replace(".", ",") if language == "de" else text for text in figures),
        *(comparison.role, _outcome(comparison).to(language)),
    ]


def _table(results: Sequence[tuple[Case, list[Comparison]]], language: Language) -> list[list[str]]:
    rows = [_row(case, each, language) for case, compared in results for each in compared]
    return [[heading.to(language) for heading in _HEADER], *rows]


def _summary(comparisons: Sequence[Comparison], language: Language) -> str:
    rows = []
    for standing, count in counts(comparisons).items():
        wording = _LISTED if standing == Standing.NOT_REPRODUCED else _HOLDING
        text = wording.format(**count._asdict()).to(language)
        if standing == Standing.CALIBRATION:
            text += _NO_EVIDENCE.to(language)
        rows.append([standing.value, standing.label.to(language), text])
    return columns(rows)


def _write(
    results: Sequence[tuple[Case, list[Comparison]]], path: Path, language: Language
) -> None:
    from ..charts.documents import as_html, as_pdf
    from ..charts.verification import verification_report

    # Programs read the table, so it is the same in both languages.
    sources = ["source", *(each.source for _, compared in results for each in compared)]
    rows = [[*row, source] for row, source in zip(_table(results, "en"), sources, strict=True)]
    report = verification_report(results, language)
    with output_folder(user_path(path)) as folder:
        with (folder.staging / _CSV).open("w", encoding="utf-8-sig", newline="") as file:
            csv.writer(file).writerows(rows)
        (folder.staging / _PDF).write_bytes(as_pdf(report))
        (folder.staging / _HTML).write_text(as_html(report), encoding="utf-8")
        folder.commit(keep=folder.written)


def print_validation(path: Path | None, language: str = "en") -> bool:
    """Whether all values hold that are meant to. One that is known not to does not count."""
    spoken: Language = "de" if language == "de" else "en"
    results = [(case, compare(case)) for case in reference_cases()]
    comparisons = [each for _, compared in results for each in compared]
    if path:
        _write(results, path, spoken)
    misses = sum(each.missed for each in comparisons)
    print(columns(_table(results, spoken), right=[3, 4, 5, 6]))
    print(f"\n{_summary(comparisons, spoken)}\n")
    print((_WRITTEN.format(path=str(path / _PDF)) if path else _REPORT).to(spoken))
    print((_MISSES.format(n=misses) if misses else _ALL_WELL).to(spoken))
    return not misses
