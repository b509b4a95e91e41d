"""The verdict of one case: as lines of the sheet, and as JSON."""

import math
from collections.abc import Sequence
from typing import Any

from ..studies.declaration import Check
from ..studies.engine.points import Point
from ..studies.results.verdict import FAILS, verdict
from ..studies.text import Language, Side, Text, format_number
from .terminal import columns, paragraphs

_CHECKS = Text("Checks", "Nachweise")
_HEADER = (Text("value", "Wert"), Text("limit", "Grenze"), Text("utilisation", "Ausnutzung"))
_HOLDS = Text("holds", "erfüllt")
_NOT_CHECKED = Text("Not checked", "Nicht nachgewiesen")
_GOVERNS = Text("Governs", "Maßgebend")
_VERDICT = Text("Verdict", "Beurteilung")


def _made(point: Point) -> dict[Check, float]:
    utilisations = point.verdicts.utilisations
    return {check: float(each) for check, each in utilisations.items() if not math.isnan(each)}


def _omitted(point: Point) -> list[Text]:
    return point.verdicts.omitted(int(point.verdicts.omissions))


def _row(point: Point, check: Check, utilisation: float, language: Language) -> list[str]:
    """Each number is rounded against the design, so that no failing check looks met."""
    verdicts = point.verdicts
    sides: tuple[Side, Side] = ("down", "up") if check.at_least else ("up", "down")
    fails = bool(verdicts.fails(check))
    value, limit = (
        format_number(float(number), language, 4, side if fails else None)
        for number, side in zip(
            (verdicts.values[check.value], verdicts.limit(check)), sides, strict=True
        )
    )
    hundredths = math.ceil(round(100 * utilisation, 9)) if math.isfinite(utilisation) else math.inf
    ratio = f"{hundredths / 100:.2f}".replace("inf", "∞")
    return [
        check.subject.to(language),
        *(value, "≥" if check.at_least else "≤", limit),
        verdicts.model.quantity(check.value).printed_unit,
        ratio.replace(".", ",") if language == "de" else ratio,
        (FAILS if fails else _HOLDS).to(language),
    ]


def verdict_lines(point: Point, language: Language, answer: Sequence[str] = ()) -> list[str]:
    model, lines = point.verdicts.model, []
    if made := _made(point):
        value, limit, utilisation = (heading.to(language) for heading in _HEADER)
        rows = [_row(point, check, each, language) for check, each in made.items()]
        table = columns([["", value, "", limit, "", utilisation, ""], *rows], right=[1, 3, 5])
        lines += ["", _CHECKS.to(language), table]
    omitted = [text.to(language) for text in _omitted(point)]
    others = [text.to(language) for text in model.unchecked]
    lines += [*paragraphs(_NOT_CHECKED.to(language), [*omitted, *others]), "", *answer]
    if governing := point.verdicts.governing.item():
        subjects = {check.name: check.subject.to(language) for check in made}
        if model.solve:
            causes = model.quantity(model.solve.governs).choices
            subjects = {name: Text(*label).to(language) for name, label in causes.items()}
        lines.append(f"{_GOVERNS.to(language)}: {subjects.get(governing, governing)}")
    closing = f"{_VERDICT.to(language)}: {verdict(point.flags).to(language)}"
    failing = [flag.name for flag in point.flags if flag.fails]
    if named := failing or [flag.name for flag in point.flags if flag.doubts]:
        closing += f" ({', '.join(named)})"
    if omitted and not failing:
        closing += f". {_NOT_CHECKED.to(language)}: {'; '.join(omitted)}"
    return [*lines, closing]


def finite_or_none(value: Any) -> float | None:
    return float(value) if math.isfinite(value) else None


def verdict_record(point: Point) -> dict[str, Any]:
    verdicts = point.verdicts
    checks = [
        {
            "name": check.name,
            "value": finite_or_none(verdicts.values[check.value]),
            "limit": finite_or_none(verdicts.limit(check)),
            "at_least": check.at_least,
            "unit": verdicts.model.quantity(check.value).unit,
            "utilisation": finite_or_none(utilisation),
            "holds": not verdicts.fails(check),
        }
        for check, utilisation in _made(point).items()
    ]
    return {
        "result": verdict(point.flags).en,
        "fails": any(flag.fails for flag in point.flags),
        "governs": verdicts.governing.item() or None,
        "checks": checks,
        "not_checked": [text.en for text in (*_omitted(point), *verdicts.model.unchecked)],
    }
