"""Recomputes the reference cases, and says what each is evidence of."""

import tomllib
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from enum import Enum
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from .engine.points import check, evaluate
from .inputs.axes import study_inputs
from .models import get_model, model_names
from .text import Text

Case = dict[str, Any]  # reference_cases.toml describes its keys


class Standing(Enum):
    """The values are the roles of the cases."""

    INDEPENDENT = "check"
    ASSUMED = "loose"
    NOT_REPRODUCED = "unmet"
    CALIBRATION = "calibration"
    OTHER_PROGRAM = "peer"
    OWN_PROGRAM = "derived"

    @property
    def label(self) -> Text:
        return _LABELS[self]

    @property
    def is_published(self) -> bool:
        return self not in (Standing.OTHER_PROGRAM, Standing.OWN_PROGRAM)

    @property
    def is_outside_check(self) -> bool:
        return self in (Standing.INDEPENDENT, Standing.ASSUMED, Standing.OTHER_PROGRAM)


_LABELS = {
    Standing.INDEPENDENT: Text("independent", "unabhängig"),
    Standing.ASSUMED: Text(
        "reproduced under an assumed reading", "unter angenommener Lesart reproduziert"
    ),
    Standing.NOT_REPRODUCED: Text("not reproduced", "nicht reproduziert"),
    Standing.CALIBRATION: Text("used for calibration", "zur Kalibrierung verwendet"),
    Standing.OTHER_PROGRAM: Text(
        "compared with another's program", "mit fremdem Programm verglichen"
    ),
    Standing.OWN_PROGRAM: Text(
        "compared with our second implementation", "mit eigener Zweitimplementierung verglichen"
    ),
}

# For each key of a case: what is taken from its points, and the sign of a bound's allowed side.
_CLAIMS = {
    "expect": (np.ndarray.item, 0),
    "least": (np.min, 0),
    "greatest": (np.max, 0),
    "above": (np.min, 1),
    "below": (np.max, -1),
}


@dataclass(frozen=True)
class Comparison:
    case: str
    source: str
    role: str
    output: str
    unit: str
    reference: float
    computed: float
    tolerance: float  # relative
    model: str
    claim: str  # a key of _CLAIMS
    over: tuple[str, ...]
    points: int

    @property
    def standing(self) -> Standing:
        return Standing(self.role)

    @property
    def side(self) -> int:
        """1 where the reference is a lower bound, −1 for an upper one, and 0 for a value."""
        return _CLAIMS[self.claim][1]

    @property
    def extreme(self) -> Text | None:
        """Which of several points gave the computed value."""
        if self.points == 1:
            return None
        least = _CLAIMS[self.claim][0] is np.min
        return Text("least", "Minimum") if least else Text("greatest", "Maximum")

    @property
    def deviation(self) -> float:
        return self.computed / self.reference - 1

    @property
    def agrees(self) -> bool:
        if self.side:
            return self.side * (self.computed - self.reference) >= 0
        return abs(self.deviation) <= self.tolerance

    @property
    def holds(self) -> bool:
        return self.agrees and self.standing != Standing.NOT_REPRODUCED

    @property
    def missed(self) -> bool:
        """A fault of the program: it was to agree, or has no value at all."""
        if self.standing == Standing.NOT_REPRODUCED:
            return not np.isfinite(self.computed)
        return not self.agrees


def reference_cases() -> list[Case]:
    text = Path(__file__).with_name("reference_cases.toml").read_text(encoding="utf-8")
    return tomllib.loads(text)["case"]


def case_axes(case: Case) -> dict[str, np.ndarray]:
    """The values of each input that a case varies."""
    axes = case.get("grid", {}) | case.get("vary", {})
    fixed = {name: value for name, value in case["inputs"].items() if name not in axes}
    inputs = study_inputs(get_model(case["model"]), fixed, axes, ()) if axes else {}
    return {name: np.asarray(inputs[name], float) for name in axes}


def _outputs(case: Case) -> Mapping[str, np.ndarray]:
    """Each output at all the points of the case."""
    model, inputs, axes = case["model"], case["inputs"], case_axes(case)
    if not axes:
        return {name: np.array([value]) for name, value in check(model, inputs).outputs.items()}
    if "vary" in case:
        grids = [{name: values} for name, values in axes.items()]
    else:
        grids = [dict(zip(axes, np.ix_(*axes.values()), strict=True))]
    runs = [evaluate(model, inputs | grid, jobs=1).values for grid in grids]
    return {name: np.concatenate([run[name].ravel() for run in runs]) for name in runs[0]}


def _tolerance(case: Case, name: str, reference: float) -> float:
    key = "atol" if "atol" in case else "rtol"
    allowed = case[key][name] if isinstance(case[key], dict) else case[key]
    return allowed / abs(reference) if key == "atol" else allowed


def compare(case: Case) -> list[Comparison]:
    model, outputs, over = get_model(case["model"]), _outputs(case), tuple(case.get("over", ()))
    divisor = np.min([outputs[name] for name in over], axis=0) if over else 1
    comparisons = []
    for claim, (taken, side) in _CLAIMS.items():
        for name, reference in case.get(claim, {}).items():
            quantity, values = model.quantity(name), outputs[name] / divisor
            comparisons.append(
                Comparison(
                    *(case["name"], case["source"], case["role"], name),
                    unit="" if over else quantity.printed_unit,
                    reference=reference,
                    computed=float(taken(values)),
                    tolerance=0 if side or quantity.integer else _tolerance(case, name, reference),
                    model=model.name,
                    claim=claim,
                    over=over,
                    points=values.size,
                )
            )
    return comparisons


class Count(NamedTuple):
    cases: int
    values: int
    holding: int


def counts(comparisons: Iterable[Comparison]) -> dict[Standing, Count]:
    """Each standing by itself: their sum would count calibration as evidence."""
    comparisons = list(comparisons)
    cases = Counter(standing for standing, _ in {(c.standing, c.case) for c in comparisons})
    values = Counter(each.standing for each in comparisons)
    holding = Counter(each.standing for each in comparisons if each.holds)
    return {each: Count(cases[each], values[each], holding[each]) for each in Standing}


def without_outside_check(comparisons: Sequence[Comparison]) -> dict[str, tuple[str, ...]]:
    """For each model, the outputs for which no number from outside the project is met.

    A bound or a ratio does not fix an output's value, so it does not count.
    """
    checked = {
        (each.model, each.output)
        for each in comparisons
        if each.holds and each.standing.is_outside_check and not (each.side or each.over)
    }
    return {
        model: tuple(name for name in get_model(model).outputs if (model, name) not in checked)
        for model in model_names()
    }
