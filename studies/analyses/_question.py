"""Reads what a solve is asked: its unknown, the values to try, and the limits to keep."""

import math
from collections.abc import Collection, Mapping, Sized
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..declaration import Model
from ..errors import InputError, nearest, unknown
from ..inputs.axes import axis_length, listed_values
from ..inputs.rules import conflict, input_for, unknown_input
from ..inputs.strengths import stand_ins
from ..inputs.values import Reader, Value, per_metre_number
from ..quantities import Quantity

FINDS = ("least", "greatest")
MOST_AMONG = 1000
MOST_COUNTS_TRIED = 256  # a range with more whole numbers is searched, not tried one by one


@dataclass(frozen=True)
class Limit:
    value: str
    limit: str  # the variable that holds it
    at_least: bool
    is_new: bool  # that variable is an input which the model lacks


@dataclass(frozen=True)
class Question:
    unknown: str
    least: bool
    low: float
    high: float
    among: tuple[float, ...]
    limits: tuple[Limit, ...]


def _read_unknown(model: Model, name: Any, given: Collection[str]) -> str:
    if name in stand_ins(model):
        own = input_for(model, name)
        raise InputError(f"{model.name} takes {name} as {own}. Solve for {own}.")
    if name in model.formulas.texts:
        raise InputError(f"{name} has a formula, so it cannot be the unknown. Keep one.")
    if name not in model.inputs:
        raise unknown_input(f"input of {model.name} to solve for", str(name), list(model.inputs))
    if name in given:
        raise InputError(f"{name} is the unknown, but has a value too. Take that value out.")
    for other in (*given, *model.formulas.supplied):
        if any({name, other} <= set(group) for group in (*model.one_of, *model.exclusive)):
            reason = conflict(model, [name, other])
            raise InputError(f"{name} is the unknown, so {reason and reason.en}")
    return name


def _number(reader: Reader, key: str, raw: Any) -> float:
    """As the kernels see it."""
    quantity, value = reader.quantity, reader.read_possible(raw)
    if quantity.choices:
        return float(list(quantity.choices).index(str(value)))
    if per_metre_number(value) is not None:
        raise InputError(f"{key} holds a value per metre. Give it for the whole width.")
    if isinstance(value, str):
        raise InputError(f"{key} holds {value!r}, which has no place among numbers. Take it out.")
    return float(value)


def _read_among(reader: Reader, raw: Any) -> tuple[float, ...]:
    if isinstance(raw, str) or not isinstance(raw, Sized) or not len(raw):
        raise InputError(f"among = {raw!r} is no list of values. Write it like [8, 10, 12].")
    if (length := axis_length(reader, raw)) > MOST_AMONG:
        raise InputError(f"among has {length:,} values; the limit is {MOST_AMONG:,}. Use between.")
    values: list[Value] = listed_values(reader, raw).ravel().tolist()
    numbers = dict.fromkeys(_number(reader, "among", value) for value in values)
    return tuple(numbers if reader.quantity.choices else sorted(numbers))


def _own_range(quantity: Quantity) -> tuple[float, float]:
    low, high = max(quantity.min, quantity.above), quantity.max
    if not (math.isfinite(low) and math.isfinite(high)):
        raise InputError(f"{quantity.name} has no range of its own. Give between or among.")
    if low == quantity.above:
        low += 1 if quantity.integer else 1e-9 * (high - low)
    return float(low), float(high)


def _read_between(reader: Reader, raw: Any) -> tuple[float, float]:
    if isinstance(raw, str | Mapping) or not isinstance(raw, Sized) or len(raw) != 2:
        raise InputError(f"between = {raw!r} is no range. Give its two ends: [low, high].")
    low, high = (_number(reader, "between", end) for end in raw)  # pyright: ignore[reportGeneralTypeIssues]
    if not low < high:
        raise InputError(f"between runs from {low:g} to {high:g}. Give the lower end first.")
    return low, high


def _read_range(reader: Reader, between: Any, among: Any) -> tuple[float, float, tuple[float, ...]]:
    quantity = reader.quantity
    if between is not None and among is not None:
        raise InputError("between and among are both given. Keep one.")
    if among is None and (quantity.choices or quantity.switch):
        raise InputError(f"{quantity.name} takes words. List them in among, the least first.")
    if among is not None:
        values = _read_among(reader, among)
        return values[0], values[-1], values
    low, high = _own_range(quantity) if between is None else _read_between(reader, between)
    is_short = quantity.integer and high - low < MOST_COUNTS_TRIED
    return low, high, tuple(np.arange(low, high + 1).tolist()) if is_short else ()


def _require_number(model: Model, name: Any) -> Quantity:
    names = list(dict.fromkeys([*model.outputs, *(c.value for c in model.checks), *model.inputs]))
    if name not in names:
        raise unknown(f"quantity of {model.name} in limits", str(name), names)
    quantity = model.quantity(name)
    if quantity.choices or quantity.switch:
        raise InputError(f"limits: {name} takes words, so it has no limit. Take it out.")
    return quantity


def _holder(model: Model, name: str, at_least: bool, taken: Collection[str]) -> str:
    """The model's own input for such a limit if that is free, and else a new name."""
    for check in model.checks:
        own = str(check.limit)
        is_free = own in model.inputs and own not in taken
        is_limit = own.endswith("_limit")  # not a property, such as the yield strength
        if (check.value, check.at_least) == (name, at_least) and is_free and is_limit:
            return own
    holder = f"{name}_{'least' if at_least else 'limit'}"
    while holder in (*model.inputs, *model.outputs):
        holder += "_2"
    return holder


def limit_sides(name: str, raw: Any) -> dict[bool, Any]:
    """By whether it is a lower limit."""
    if not isinstance(raw, Mapping) or not {"at_least", "at_most"} & set(raw):
        return {False: raw}
    for key in raw:
        if key not in ("at_least", "at_most"):
            raise unknown(f"key of the limit on {name}", str(key), ("at_least", "at_most"))
    return {key == "at_least": value for key, value in raw.items()}


def _read_limits(
    model: Model, limits: Any, taken: Collection[str]
) -> tuple[list[Limit], dict[str, Any]]:
    if not isinstance(limits, Mapping):
        raise InputError(f"limits = {limits!r} is no table. Write it like {{ w_k = 0.3 }}.")
    read, values = [], {}
    for name, sides in limits.items():
        quantity = _require_number(model, name)
        for at_least, raw in limit_sides(name, sides).items():
            if raw is None:
                raise InputError(f"limits: {name} has no value. Give one, or take it out.")
            if isinstance(raw, str) and raw.isidentifier():
                if raw not in (*model.inputs, *model.outputs):
                    close = nearest(raw, model.inputs)
                    mend = f"Did you mean {close!r}?" if close else "Give a number or an input."
                    raise InputError(f"limits: {name} = {raw!r} is no input. {mend}")
                if _require_number(model, raw).unit != quantity.unit:
                    raise InputError(
                        f"limits: {name} and {raw} differ in unit. Compare like with like."
                    )
                read.append(Limit(name, raw, at_least, is_new=False))
            else:
                holder = _holder(model, name, at_least, [*taken, *values])
                read.append(Limit(name, holder, at_least, is_new=holder not in model.inputs))
                values[holder] = raw
    return read, values


def read_question(
    model: Model, name: str, find: str, between: Any, among: Any, limits: Any, keys: Collection[str]
) -> tuple[Question, dict[str, Any]]:
    """The question, and its limits as inputs, still unread. `keys` name the other inputs."""
    known = (*model.inputs, *stand_ins(model))
    given = [input_for(model, key) for key in keys if key in known]
    name = _read_unknown(model, name, given)
    if find not in FINDS:
        raise unknown("word for find", str(find), FINDS)
    low, high, values = _read_range(Reader.of(model, name), between, among)
    read, inputs = _read_limits(model, {} if limits is None else limits, [name, *given])
    if twice := inputs.keys() & set(keys):
        raise InputError(f"{min(twice)} is set by limits, and given too. Keep one.")
    if not read and not any(flag.fails for flag in model.flags[1:]):
        raise InputError(f"{model.name} has no checks of its own. Give limits to keep.")
    return Question(name, find == "least", low, high, values, tuple(read)), inputs
