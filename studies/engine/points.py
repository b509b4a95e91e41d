"""Models on plain NumPy arrays and single points."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from ...kernels.runtime.driver import INVALID_BIT, REASON_SHIFT
from ..declaration import Flag, Impossible, Model
from ..errors import InputError, noting_warnings, warn
from ..inputs.arrays import encode, explain, parse_array
from ..inputs.rules import check_names, defaults
from ..inputs.usual import floors
from ..inputs.values import Reader, Value
from ..inputs.widths import times_width
from ..models import get_model
from ..results.verdict import Verdicts
from ..text import Language, Text
from .compute import compute
from .one_point import compute_point


@dataclass(frozen=True)
class Evaluation:
    inputs: Mapping[str, np.ndarray]  # parsed, defaults included
    values: dict[str, np.ndarray]
    flags: np.ndarray
    reasons: dict[Impossible, int]
    _rules: Sequence[Impossible]
    _broken: np.ndarray

    def explain(self, index: Any = (), language: Language = "en") -> str:
        """Why the point at `index` is invalid."""
        rule = self._rules[int(self._broken[index])]
        quoted = [name for name in rule.inputs if name in self.inputs]
        point = {n: np.broadcast_to(self.inputs[n], self.flags.shape)[index] for n in quoted}
        return explain(rule, point, language)

    def fault(self, index: Any = ()) -> Text:
        """`explain` in both languages."""
        return Text(self.explain(index, "en"), self.explain(index, "de"))


def evaluate(
    model: str | Model,
    inputs: Mapping[str, Any],
    outputs: Sequence[str] | None = None,
    jobs: int | None = None,
    *,
    spare_compiler: bool = False,
) -> Evaluation:
    """Compute where the inputs broadcast. `outputs` may name any variable of the model.

    With `spare_compiler`, a single point runs as plain Python if it can.
    """
    model = get_model(model)
    check_names(model, inputs)
    readers = [(Reader.of(model, key), raw) for key, raw in inputs.items()]
    parsed = {reader.quantity.name: parse_array(reader, raw) for reader, raw in readers}
    parsed |= {n: times_width(model, v, parsed) for n, v in parsed.items() if v.dtype == object}
    shape = np.broadcast_shapes(*(array.shape for array in parsed.values()))
    encoded = encode(model, parsed, len(shape) or 1)
    outputs = model.outputs if outputs is None else outputs
    computed = compute_point(model, encoded, outputs) if spare_compiler and not shape else None
    computed = computed or compute(model, encoded, shape or (1,), outputs, jobs, mark_reasons=True)
    flags = computed.flags.reshape(shape)
    broken = flags
    if computed.reasons:
        broken = np.asarray(flags >> REASON_SHIFT)
        flags = np.where(flags & INVALID_BIT, np.uint32(INVALID_BIT), flags)
    return Evaluation(
        parsed | {name: np.array(value) for name, value in defaults(model, parsed).items()},
        {name: array.reshape(shape) for name, array in computed.values.items()},
        flags,
        computed.reasons,
        computed.rules,
        broken,
    )


@dataclass(frozen=True)
class Point:
    inputs: dict[str, Value]  # in the model's order, defaults included
    outputs: dict[str, float]
    flags: list[Flag]
    verdicts: Verdicts
    warnings: Sequence[str] = ()  # about the inputs, in English; `as_text` gives both languages


def check(model: str | Model, inputs: Mapping[str, Any]) -> Point:
    """One point, with all outputs. An impossible one is an error."""
    model = get_model(model)
    check_names(model, inputs)
    with noting_warnings([]) as warnings:
        for key, raw in inputs.items():
            Reader.of(model, key).read_possible(raw)
        result = evaluate(model, inputs, model.judged, jobs=1, spare_compiler=True)
        if result.reasons:
            raise InputError(result.fault())
        small = [floor for floor in floors(model, result.inputs) if floor.broken(result.inputs)]
        for floor in small:
            warn(floor.warning(model, result.inputs[floor.name].item()))
    return Point(
        {name: result.inputs[name].item() for name in model.inputs if name in result.inputs},
        {name: float(result.values[name]) for name in model.outputs},
        [*model.raised(int(result.flags)), *dict.fromkeys(floor.finding for floor in small)],
        Verdicts(model, result.values, result.flags),
        warnings,
    )
