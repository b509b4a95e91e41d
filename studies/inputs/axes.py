"""Axes, and the `fixed`, `grid` and `case` tables of a study file."""

import math
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import xarray as xr

from ..declaration import Model
from ..errors import InputError, unknown
from ..quantities import Quantity, quantity
from . import limits
from .arrays import as_array
from .rules import CONCRETE, distinct_inputs, input_for
from .schema import both_languages
from .values import Value, concrete_strength, parse_possible, parse_value, show

_SHORT_DIGITS = 8
_NOISE = 1e-13
_ONE_PLACE = "Set each input in one place: [fixed], [grid] or [[case]]."


def without_noise(values: np.ndarray) -> np.ndarray:
    """Turn 0.30000000000000004 into 0.3, so that `.sel(rho=0.3)` works. Long numbers stay."""
    with np.errstate(all="ignore"):
        scale = 10.0 ** np.clip(_SHORT_DIGITS - 1 - np.floor(np.log10(np.abs(values))), 0, 22)
        short = np.round(values * scale) / scale
        cleaned = np.where(np.abs(short - values) <= _NOISE * np.abs(values), short, values)
        if values.min() < 0 < values.max() < np.inf:
            cleaned[np.abs(values) < _NOISE * values.max()] = 0.0
    return cleaned


def _span(quantity: Quantity, table: Mapping[str, Any]) -> tuple[float, float, int]:
    """First value, last value and length of `{start, stop, step | num}`."""
    name, keys = quantity.name, ("start", "stop", "step", "num")
    for key in table:
        if key not in keys:
            raise unknown(f"key of the axis {name}", str(key), keys)
    if "start" not in table or "stop" not in table or ("step" in table) == ("num" in table):
        raise InputError(f"{name} = {dict(table)}: give start, stop, and either step or num.")

    def number(key: str) -> float:
        value = parse_value(quantity, table[key], difference=key == "step")
        if not isinstance(value, float) or not math.isfinite(value):
            raise InputError(f"{name}: {key} = {table[key]!r} is no finite number. Give one.")
        return value

    start, stop = number("start"), number("stop")
    if "num" in table:
        length = table["num"]
        if type(length) is not int or length < 1 or (length == 1) != (start == stop):
            raise InputError(
                f"{name}: num = {length!r} cannot span {start:g} to {stop:g}. "
                "Give a whole number of at least 2, and two different ends."
            )
        limits.check_axis(name, length)
        return start, stop, length
    step = number("step")
    if step == 0 or (stop - start) / step < 0:
        raise InputError(
            f"{name}: step = {step:g} never leads from {start:g} to {stop:g}. "
            f"Give a {'positive' if stop >= start else 'negative'} step."
        )
    limits.check_axis(name, (stop - start) / step + 1)
    steps = math.floor((stop - start) / step + 1e-9)
    return start, start + steps * step, steps + 1


def axis_length(quantity: Quantity, raw: Any) -> int:
    """The length of an axis, without making it."""
    if isinstance(raw, Mapping):
        return _span(quantity, raw)[2]
    length = max(0, -((raw.start - raw.stop) // raw.step)) if isinstance(raw, range) else len(raw)
    limits.check_axis(quantity.name, length)
    return length


def axis_values(quantity: Quantity, raw: Any) -> np.ndarray:
    """The values of an axis in a study file: a list, or `{start, stop, step | num}`."""
    if isinstance(raw, Mapping):
        return without_noise(np.linspace(*_span(quantity, raw)))
    values = as_array([parse_value(quantity, value) for value in raw])
    if not values.size:
        raise InputError(f"The axis {quantity.name} is empty. Give at least one value.")
    if values.dtype.kind == "f" and not np.isfinite(values).all():
        raise InputError(
            f"The axis {quantity.name} holds {values[~np.isfinite(values)][0]}. "
            "Give finite numbers."
        )
    return values


def refuse_repeats(name: str, values: np.ndarray) -> None:
    ordered = np.sort(values)
    repeated = ordered[1:][ordered[1:] == ordered[:-1]]
    if repeated.size:
        raise InputError(f"The axis {name} holds {show(repeated[0])} twice. Keep one.")


def _single(model: Model, key: str, raw: Any) -> Value:
    name = input_for(model, key)
    if isinstance(raw, list | Mapping):
        raise InputError(f"{key} = {raw!r} is more than one value. Move it to [grid].")
    value = concrete_strength(raw, name) if key == CONCRETE else raw
    return parse_possible(model.quantity(name), value)


def _cases(
    model: Model, rows: Sequence[Mapping[str, Any]], fixed: Mapping[str, Value]
) -> dict[str, xr.DataArray]:
    """Paired inputs along the dimension `case`. A row falls back on `fixed`, then the default."""
    labels = [both_languages(row.get("label", str(k + 1))) for k, row in enumerate(rows)]
    refuse_repeats("case", np.array([label.en for label in labels]))
    coords = {
        "case": ("case", [label.en for label in labels], quantity("case").attributes),
        "case_de": ("case", [label.de for label in labels], quantity("case").attributes),
    }
    parsed = []
    for row in rows:
        keys = [key for key in row if key != "label"]
        distinct_inputs(model, keys, _ONE_PLACE)
        parsed.append({input_for(model, key): _single(model, key, row[key]) for key in keys})
    columns = {}
    for name in dict.fromkeys(name for row in parsed for name in row):
        column = [row.get(name, fixed.get(name, model.inputs[name])) for row in parsed]
        for label, value in zip(labels, column, strict=True):
            if not isinstance(value, float | int | str):
                raise InputError(f"The case {label.en!r} lacks {name}, which others give. Add it.")
        columns[name] = xr.DataArray(as_array(column), dims="case", coords=coords)  # pyright: ignore[reportArgumentType]
    if not columns:
        raise InputError("The cases set no input. Give each one its values beside its label.")
    return columns


def study_inputs(
    model: Model,
    fixed: Mapping[str, Any],
    grid: Mapping[str, Any],
    cases: Sequence[Mapping[str, Any]] = (),
) -> dict[str, Any]:
    """The three tables, checked, as keyword arguments for `sweep`."""
    distinct_inputs(model, [*fixed, *grid], _ONE_PLACE)
    inputs: dict[str, Any] = {input_for(model, k): _single(model, k, v) for k, v in fixed.items()}
    if cases:
        paired = _cases(model, cases, inputs)
        distinct_inputs(model, [*paired, *grid], _ONE_PLACE)
        inputs |= paired
    axes = {}
    for key, raw in grid.items():
        name = input_for(model, key)
        if not isinstance(raw, list | tuple | Mapping):
            raise InputError(f"{key} = {raw!r} is no axis. Write a list, or move it to [fixed].")
        axes[name] = [concrete_strength(grade, name) for grade in raw] if key == CONCRETE else raw
    limits.check_grid({name: axis_length(model.quantity(name), raw) for name, raw in axes.items()})
    return inputs | {name: axis_values(model.quantity(name), raw) for name, raw in axes.items()}
