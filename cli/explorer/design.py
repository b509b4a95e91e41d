"""The present design of a view, computed as `check` or `solve` computes it."""

import math
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

from ...studies.errors import InputError, noting_warnings
from ...studies.inputs.rules import missing_inputs
from ...studies.text import OR, Text, as_text, joined, listed, rounded_to
from ...studies.working.cases import Case, computed_case
from ..solving import Options
from .ranges import items
from .view import Faults, View

_MISSING = Text("Give a value for {names}.", "Bitte einen Wert für {names} angeben.")
_ONE_END = Text("Give both ends of the range, or none.", "Beide Enden angeben oder keines.")


@dataclass(frozen=True)
class Design:
    view: View
    case: Case
    doubts: Mapping[str, Text]  # the warnings that belong to one field

    @property
    def answer(self) -> float:
        """Of a solve, as it is printed: rounded to its safe side. NaN if there is none."""
        if not (name := self.view.unknown):
            return math.nan
        return rounded_to(
            self.case.point.outputs[name], 4, self.case.model.quantity(name).safe_side
        )


@contextmanager
def blaming(field: str) -> Iterator[None]:
    try:
        yield
    except Faults:
        raise
    except InputError as error:
        raise Faults({field: error}) from None


def question(view: View) -> dict[str, Any]:
    """As the keys of a solve."""
    if bool(view.low) != bool(view.high):
        raise Faults({"solve.to" if view.low else "solve.from": InputError(_ONE_END)})
    between = (view.low, view.high) if view.low else None
    is_least = view.find == "least"
    with blaming("solve.limits"):
        asked = Options(is_least, not is_least, items(view.limits), between, None).asked()
    return {"unknown": view.unknown, **asked, "among": items(view.among) or None}


def _typed_values(view: View) -> Iterator[tuple[str, str, list[str]]]:
    """Each field, the input whose values it holds, and these."""
    yield from ((name, name, [text]) for name, text in view.given.items())
    yield "solve.from", view.unknown, [view.low]
    yield "solve.to", view.unknown, [view.high]
    yield "solve.among", view.unknown, items(view.among)
    yield "chart.from", view.x, [view.start]
    yield "chart.to", view.x, [view.stop]
    yield "chart.values", view.series, items(view.curves)


def _read_fields(view: View) -> dict[str, Text]:
    """Refuses all bad fields at once, but those of the chart. Gives the warnings."""
    errors, doubts = {}, {}
    for field, name, texts in _typed_values(view):
        with noting_warnings([]) as warnings:
            try:
                for text in filter(None, texts if name else ()):
                    view.read(name, text)
            except InputError as error:
                errors |= {} if field.startswith("chart.") else {field: error}
        if warnings:
            doubts[field] = joined(warnings)
    for group in missing_inputs(view.declared, {*view.given, *view.solved_away}):
        errors[group[0]] = InputError(_MISSING.format(names=listed(group, OR)))
    if errors:
        raise Faults(errors)
    return doubts


def computed_design(view: View) -> Design:
    """Needs the compiler only for a solve, or for a study's formulas."""
    doubts, solve = _read_fields(view), question(view) if view.unknown else None
    inputs: dict[str, Any] = dict(view.given)
    if solve:
        # A limit takes the place of a default, but not of an axis. So these count as given.
        inputs = {n: view.value(n) for n in (view.x, view.series) if view.has_value(n)} | inputs
    with blaming(""):
        case = computed_case(view.model, list(inputs.items()), view.formulas, solve)
    for warning in case.point.warnings:
        if (name := warning.partition(" = ")[0]) in view.given:
            doubts.setdefault(name, as_text(warning))
    return Design(view, case, doubts)
