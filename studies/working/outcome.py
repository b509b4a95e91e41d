"""What every sheet says of a case, with or without its working: values, findings and verdict."""

import math
from typing import Any

from ..declaration import Check
from ..engine.points import Point
from ..inputs.values import Value
from ..quantities import Quantity
from ..results.verdict import FAILS, verdict
from ..text import Language, Side, Text, as_text, format_number

INPUTS = Text("Inputs (* default)", "Eingaben (* Vorgabewert)")
FORMULAS = Text("Formulas", "Formeln")
WORKING = Text("Working", "Rechengang")
RESULTS = Text("Results", "Ergebnisse")
WARNINGS = Text("Warnings about the inputs", "Warnungen zu den Eingaben")
FINDINGS = Text("Findings", "Hinweise")
ASSUMPTIONS = Text("Assumptions", "Annahmen")
CHECKS = Text("Checks", "Nachweise")
CHECK_COLUMNS = (Text("value", "Wert"), Text("limit", "Grenze"), Text("utilisation", "Ausnutzung"))
NOT_CHECKED = Text("Not checked", "Nicht nachgewiesen")
VERDICT = Text("Verdict", "Beurteilung")

_HOLDS = Text("holds", "erfüllt")
_GOVERNS = Text("Governs", "Maßgebend")
_SWITCH = {True: Text("yes", "ja"), False: Text("no", "nein")}
_FOUND = {
    True: Text("Least value", "Kleinster Wert"),
    False: Text("Greatest value", "Größter Wert"),
}


def shown(quantity: Quantity, value: Value, language: Language, digits: int) -> str:
    if isinstance(value, bool) or (quantity.switch and value in (0, 1)):
        return _SWITCH[bool(value)].to(language)
    if quantity.choices and isinstance(value, float) and not math.isnan(value):
        value = list(quantity.choices)[int(value)]
    if isinstance(value, str):
        return Text(*quantity.choices.get(value, (value, value))).to(language)
    return "–" if math.isnan(value) else format_number(value, language, digits, quantity.safe_side)


def warnings_of(point: Point, language: Language) -> list[str]:
    return [as_text(warning).to(language) for warning in point.warnings]


def assumptions(point: Point, language: Language) -> list[str]:
    notes = point.verdicts.model.notes
    return [note.text.to(language) for note in notes if note.applies(point.inputs)]


def answer(point: Point, language: Language, name: str | None = None) -> list[str]:
    """Of a solve, if it has one. `name` stands for the unknown."""
    model = point.verdicts.model
    if not model.solve or math.isnan(value := point.outputs[model.solve.unknown]):
        return []
    quantity = model.quantity(model.solve.unknown)
    number = f"{shown(quantity, value, language, 4)} {quantity.printed_unit}".rstrip()
    return [f"{_FOUND[model.solve.least].to(language)}: {name or quantity.name} = {number}"]


def checks_made(point: Point) -> dict[Check, float]:
    utilisations = point.verdicts.utilisations
    return {check: float(each) for check, each in utilisations.items() if not math.isnan(each)}


def omitted(point: Point) -> list[Text]:
    return point.verdicts.omitted(int(point.verdicts.omissions))


def check_row(point: Point, check: Check, utilisation: float, language: Language) -> list[str]:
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


def governing(point: Point, language: Language) -> list[str]:
    model = point.verdicts.model
    if not (name := point.verdicts.governing.item()):
        return []
    subjects = {check.name: check.subject.to(language) for check in checks_made(point)}
    if model.solve:
        causes = model.quantity(model.solve.governs).choices
        subjects = {name: Text(*label).to(language) for name, label in causes.items()}
    return [f"{_GOVERNS.to(language)}: {subjects.get(name, name)}"]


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
        for check, utilisation in checks_made(point).items()
    ]
    return {
        "result": verdict(point.flags).en,
        "fails": any(flag.fails for flag in point.flags),
        "governs": verdicts.governing.item() or None,
        "checks": checks,
        "not_checked": [text.en for text in (*omitted(point), *verdicts.model.unchecked)],
    }
