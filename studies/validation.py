"""Recomputes the reference cases."""

import tomllib
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from .engine.points import check
from .models import get_model


@dataclass(frozen=True)
class Comparison:
    case: str
    source: str
    role: str
    output: str
    unit: str
    reference: float
    computed: float
    tolerance: float

    @property
    def deviation(self) -> float:
        return self.computed / self.reference - 1

    @property
    def holds(self) -> bool:
        return abs(self.deviation) <= self.tolerance


def reference_cases() -> list[dict[str, Any]]:
    text = Path(__file__).with_name("reference_cases.toml").read_text(encoding="utf-8")
    return tomllib.loads(text)["case"]


def compare(case: dict[str, Any]) -> list[Comparison]:
    model = get_model(case["model"])
    computed = check(model, case["inputs"]).outputs
    comparisons = []
    for name, reference in case["expect"].items():
        quantity, rtol = model.quantity(name), case["rtol"]
        tolerance = 0 if quantity.integer else rtol[name] if isinstance(rtol, dict) else rtol
        about = (case["name"], case["source"], case["role"], name, quantity.printed_unit)
        comparisons.append(Comparison(*about, reference, computed[name], tolerance))
    return comparisons
