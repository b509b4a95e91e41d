"""Checks the inputs of a model, and encodes them for the kernels."""

from collections.abc import Iterable, Mapping, Sequence
from functools import cache
from itertools import chain
from typing import Any

import numpy as np

from ..kernels import basic
from .declaration import EXTRAPOLATED, REQUIRED, Impossible, Model, Need, Step, step
from .engine.compute import Encoded
from .errors import InputError, unknown
from .quantities import Quantity
from .text import Text
from .values import Value, concrete_strength, parse_value, possible, possible_range, show

CONCRETE = "concrete"


def strength_input(model: Model) -> str | None:
    """The input that a strength class stands in for."""
    return next((name for name in ("fcm", "fck") if name in model.inputs), None)


def accepted_names(model: Model) -> list[str]:
    return [*model.inputs, *([CONCRETE] if strength_input(model) else [])]


def input_for(model: Model, name: str) -> str:
    """The input that the user's key `name` sets."""
    if name not in accepted_names(model):
        raise unknown(f"input of {model.name}", name, accepted_names(model))
    return strength_input(model) or name if name == CONCRETE else name


def check_names(model: Model, names: Iterable[str]) -> None:
    """Refuse unknown, missing and contradictory inputs."""
    given: dict[str, str] = {}
    for name in names:
        target = input_for(model, name)
        if target in given:
            twice = f"{name} is given twice" if given[target] == name else None
            raise InputError(f"{twice or f'{given[target]} and {name} are both given'}. Keep one.")
        given[target] = name
    missing = [n for n, default in model.inputs.items() if default is REQUIRED and n not in given]
    if missing:
        listed = ", ".join(f"{name} ({model.quantity(name).en})" for name in missing)
        raise InputError(f"The model {model.name} needs {listed}. Give a value for each.")
    for group in (*model.one_of, *model.exclusive):
        present = [name for name in group if name in given]
        if len(present) > 1:
            raise InputError(f"{' and '.join(present)} are both given. Keep one.")
        if not present and group in model.one_of:
            raise InputError(f"The model {model.name} needs {' or '.join(group)}. Give one.")
    for group in model.together:
        if 0 < sum(name in given for name in group) < len(group):
            raise InputError(f"{' and '.join(group)} go together. Give all or none.")


def check_outputs(model: Model, outputs: Sequence[str] | str | None) -> tuple[str, ...]:
    if outputs is None:
        return model.outputs
    names = [outputs] if isinstance(outputs, str) else list(outputs)
    for name in names:
        if name not in (*model.outputs, "flags"):
            raise unknown(f"output of {model.name}", str(name), model.outputs)
    return tuple(name for name in dict.fromkeys(names) if name != "flags")


def defaults(model: Model, given: Iterable[str]) -> dict[str, Value]:
    """The defaults of the inputs left out."""
    names = set(given)
    return {
        name: default if isinstance(default, str | bool) else float(default)
        for name, default in model.inputs.items()
        if name not in names and not isinstance(default, Need)
    }


def as_array(values: Sequence[Value]) -> np.ndarray:
    """Parsed values as an array. Numbers beside words, as in [1, "auto"], become words."""
    if any(isinstance(value, str) for value in values):
        return np.array([str(value).removesuffix(".0") for value in values])
    return np.array(values)


def parse_array(model: Model, name: str, raw: Any) -> np.ndarray:
    """Any array of user values in the product's units. Plain numbers pass as they are."""
    quantity = model.quantity(input_for(model, name))
    array = raw if isinstance(raw, np.ndarray) else np.array(raw, dtype=object)
    if array.size == 0:
        raise InputError(f"{name} is empty. Give at least one value.")
    if isinstance(array, np.ma.MaskedArray):
        array = np.ma.filled(array.astype(np.float64), np.nan)
    plain = not (quantity.choices or quantity.switch or name == CONCRETE)
    if plain and array.dtype.kind in "fiu":
        return np.require(array, np.float64, "A")

    def parse(value: Any) -> Value:
        if name == CONCRETE:
            return concrete_strength(value, quantity.name)
        return parse_value(quantity, value)

    if array.dtype == object:
        return as_array([parse(value) for value in array.flat]).reshape(array.shape)
    distinct, where = np.unique(array, return_inverse=True)
    return np.asarray(as_array([parse(v) for v in distinct.tolist()])[where]).reshape(array.shape)


def _encode(quantity: Quantity, array: np.ndarray) -> np.ndarray:
    """Numbers for the kernels. A value that the quantity cannot take becomes NaN."""
    if array.dtype.kind in "UO":
        codes = {word: float(k) for k, word in enumerate(quantity.choices)} | {**quantity.keywords}
        words, where = np.unique(array, return_inverse=True)
        numbers = [
            codes[word] if word in codes else _encode(quantity, np.array(float(word)))
            for word in words
        ]
        return np.array(numbers, np.float64)[where].reshape(array.shape)
    array = array.astype(np.float64, copy=False)
    inside = possible(quantity, array)
    return array if inside.all() else np.where(inside, array, np.nan)


# Equal checks are one object, by which the engine knows a plan that it has made before.
@cache
def _possible_check(name: str, allowed: Text) -> Step:
    reason = Text(f"{name} must be {allowed.en}", f"{name} muss {allowed.de} sein")
    return step(basic.is_nan, Impossible(reason, (name,)), value=name)


@cache
def _studied_check(name: str, low: float, high: float) -> Step:
    return step(basic.outside, EXTRAPOLATED, value=name, low=low, high=high)


def _range_checks(model: Model, quantity: Quantity, numbers: np.ndarray) -> list[Step]:
    checks = []
    if np.isnan(numbers).any():
        checks.append(_possible_check(quantity.name, possible_range(quantity)))
    if quantity.studied and EXTRAPOLATED in model.flags:
        low, high = map(float, quantity.studied)
        if ((numbers < low) | (numbers > high)).any():
            checks.append(_studied_check(quantity.name, low, high))
    return checks


def encode(model: Model, parsed: Mapping[str, np.ndarray], ndim: int) -> Encoded:
    """Parsed inputs, completed by the defaults, with `ndim` axes each."""
    complete = {**parsed, **{n: np.array(v) for n, v in defaults(model, parsed).items()}}
    values = {}
    for name in model.inputs:
        if name in complete:
            numbers = _encode(model.quantity(name), complete[name])
            values[name] = numbers.reshape((1,) * (ndim - numbers.ndim) + numbers.shape)
    return with_range_checks(model, values)


def with_range_checks(model: Model, values: dict[str, np.ndarray]) -> Encoded:
    checks = [_range_checks(model, model.quantity(name), array) for name, array in values.items()]
    return Encoded(values, tuple(chain.from_iterable(checks)))


def explain(rule: Impossible, values: Mapping[str, Any], language: str = "en") -> str:
    """The message for a point that breaks `rule`."""
    quoted = ", ".join(f"{name} = {show(values[name])}" for name in rule.inputs if name in values)
    reason = rule.reason.de if language == "de" else rule.reason.en
    return f"{quoted}: {reason}." if quoted else f"{reason[:1].upper()}{reason[1:]}."
