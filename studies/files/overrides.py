"""`run --set`: a study with other values for some of its inputs."""

import re
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from ..analyses import Part
from ..analyses.solve import Analysis as Solving
from ..errors import InputError, noting_warnings, warn
from ..inputs.rules import accepted_names, alternatives, input_for, unknown_input
from ..text import Text
from .study_file import Study, is_absolute

_NO_AXIS = Text(
    "several values replace an axis, and {key} is none. Give one value, with a decimal point",
    "Mehrere Werte ersetzen eine Achse, und {key} ist keine. Einen einzigen Wert angeben, mit "
    "Dezimalpunkt",
)
_NOT_FIXED = Text(
    "{key} is varied, or follows from other inputs. Edit the study to change that",
    "{key} wird variiert oder folgt aus anderen Eingaben. Das lässt sich nur in der Studiendatei "
    "ändern",
)
_NO_CHANGE = Text(
    "--set {key}={text} changes nothing: {why}.", "--set {key}={text} ändert nichts: {why}."
)
_PARTS_KEPT = Text(
    "--set {key}={text} leaves part.{parts} unchanged: there {why}.",
    "--set {key}={text} lässt part.{parts} unverändert. Dort gilt: {why}.",
)
_TWICE = Text(
    "--set gives {key} twice. Keep one, or write {key}=A,B.",
    "--set nennt {key} zweimal. Nur einmal angeben oder {key}=A,B schreiben.",
)


def _drawn_over(part: Part) -> set[Any]:
    roles = (getattr(chart, role, None) for chart in part.chart for role in ("x", "y"))
    return {name for name in roles if isinstance(name, str)}


def _set_elsewhere(study: Study, part: Part) -> list[str]:
    """The keys to which the part gives values other than in `fixed` and `grid`."""

    def table(key: str) -> dict[str, Any]:
        found = getattr(part, key, None)
        for _ in study.parts:
            if isinstance(found, str):
                found = getattr(study.parts.get(found), key, None)
        return found if isinstance(found, dict) else {}

    keys = [key for row in part.case for key in row]
    keys += [*table("ranges"), *table("take"), getattr(part, "unknown", "")]
    return keys + [key for key, raw in table("scatter").items() if is_absolute(raw)]


def _with_values(study: Study, part: Part, key: str, values: list[str]) -> Part | None:
    """None where the part gets this input in a way that these values cannot replace."""
    if isinstance(part, Solving) and (limited := part.with_limit(key, values)):
        return limited
    model = part.declaration()
    if key in model.formulas.texts:
        return None
    name, accepted = input_for(model, key), accepted_names(model)

    def replaced(table: dict[str, Any], value: Any) -> dict[str, Any]:
        """In the old one's place, since the order of the axes is that of the results."""
        pairs = table.items()
        return dict((key, value) if sets(old) else (old, raw) for old, raw in pairs) | {key: value}

    def sets(other: str) -> bool:
        return other in accepted and input_for(model, other) == name

    if axis := next(filter(sets, part.grid), None):
        is_abscissa = {axis, name} & _drawn_over(part) or part.analysis == "one_at_a_time"
        if len(values) > 1 or not is_abscissa:
            return part.model_copy(update={"grid": replaced(part.grid, values)})
        if not any(map(sets, part.fixed)):
            return None
    elsewhere = _set_elsewhere(study, part)
    given = {input_for(model, k) for k in (*part.fixed, *part.grid, *elsewhere) if k in accepted}
    given |= {*model.formulas.supplied}
    if len(values) > 1 or any(map(sets, elsewhere)) or alternatives(model, [name]) & given:
        return None
    return part.model_copy(update={"fixed": replaced(part.fixed, values[0])})


def _overridden(study: Study, key: str, text: str) -> Study:
    values = [value.strip() for value in re.split(";" if ";" in text else ",", text.strip("[]"))]
    known = {name: accepted_names(part.declaration()) for name, part in study.parts.items()}
    having = [name for name, part in study.parts.items() if key in (*known[name], *part.formulas)]
    if not having:
        names = dict.fromkeys(name for names in known.values() for name in names)
        raise unknown_input(Text("input in --set", "--set: unbekannte Eingabe"), key, list(names))
    changed = {name: _with_values(study, study.parts[name], key, values) for name in having}
    kept = [name for name, part in changed.items() if part is None]
    why = _NO_AXIS.format(key=key) if len(values) > 1 else _NOT_FIXED.format(key=key)
    if kept == having:
        raise InputError(_NO_CHANGE.format(key=key, text=text, why=why))
    if kept:
        warn(_PARTS_KEPT.format(key=key, text=text, parts=", part.".join(kept), why=why))
    return replace(study, parts={n: changed.get(n) or part for n, part in study.parts.items()})


def with_overrides(study: Study, settings: Sequence[tuple[str, str]]) -> Study:
    """Each setting is an input, and its value or a list of values as typed."""
    keys = [key for key, _ in settings]
    with noting_warnings(study.warnings):
        for key, text in settings:
            if keys.count(key) > 1:
                raise InputError(_TWICE.format(key=key))
            study = _overridden(study, key, text)
    return study
