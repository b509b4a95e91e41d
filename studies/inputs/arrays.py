"""Turns arrays of users' values into the numbers that kernels see."""

import math
from collections.abc import Mapping, Sequence
from functools import cache
from itertools import chain
from typing import Any, NamedTuple

import numpy as np

from ...kernels import basic
from ..declaration import EXTRAPOLATED, Impossible, Model, Step, step
from ..errors import InputError
from ..quantities import Quantity
from ..text import BETWEEN_NUMBERS, Language, Text, as_text
from .rules import defaults
from .units import stated_unit
from .values import Reader, Value, per_metre_number, possible, possible_range, show

_SHORT_DIGITS = 8
_NOISE = 1e-13

Ends = tuple[float, float]

_EMPTY = Text(
    "{name} is empty. Give at least one value.", "{name} ist leer. Mindestens einen Wert angeben."
)
_DATES = Text(
    "{name} holds dates or durations. Give numbers.",
    "{name} enthält Datums- oder Zeitangaben. Zahlen angeben.",
)


class Encoded(NamedTuple):
    """Inputs as the kernels see them, with the steps that check their ranges."""

    values: dict[str, np.ndarray]  # float64, all with the grid's number of axes
    checks: tuple[Step, ...]


def as_array(values: Sequence[Value]) -> np.ndarray:
    """Parsed values as an array. Numbers beside words, as in [1, "auto"], become words."""
    words = {value for value in values if isinstance(value, str)}
    if any(per_metre_number(word) is not None for word in words):
        return np.array(values, dtype=object)
    if words:
        return np.array([str(value).removesuffix(".0") for value in values])
    return np.array(values)


def without_noise(values: np.ndarray) -> np.ndarray:
    """Turn 0.30000000000000004 into 0.3, so that `.sel(rho=0.3)` works. Long numbers stay."""
    with np.errstate(all="ignore"):
        scale = 10.0 ** np.clip(_SHORT_DIGITS - 1 - np.floor(np.log10(np.abs(values))), 0, 22)
        short = np.round(values * scale) / scale
        cleaned = np.where(np.abs(short - values) <= _NOISE * np.abs(values), short, values)
        if values.min() < 0 < values.max() < np.inf:
            cleaned[np.abs(values) < _NOISE * values.max()] = 0.0
    return cleaned


def _items(raw: Any) -> np.ndarray:
    if isinstance(raw, np.ndarray):
        return raw
    if isinstance(raw, list | tuple) and any(stated_unit(item)[1] for item in raw):
        return np.fromiter(raw, object, len(raw))  # np.array would strip their units
    return np.array(raw, dtype=object)


def parse_array(reader: Reader, raw: Any) -> np.ndarray:
    """Any array of user values in the product's units. Plain numbers pass as they are."""
    numbers, unit = stated_unit(raw)
    array = _items(numbers)
    if array.size == 0:
        raise InputError(_EMPTY.format(name=reader.name))
    if array.dtype.kind in "mM":
        raise InputError(_DATES.format(name=reader.name))
    if isinstance(array, np.ma.MaskedArray):
        array = np.ma.filled(array.astype(np.float64), np.nan)
    if reader.takes_numbers and array.dtype.kind in "fiu":
        scale, per_metre = reader.scale(unit, f"… {unit}") if unit else (1.0, False)
        if not per_metre:
            array = np.require(array, np.float64, "A")
            return np.asarray(array * scale + reader.offset) if scale != 1 or reader.key else array

    read = reader._replace(unit=unit).read if unit else reader.read
    if array.dtype == object:
        read_text = cache(read)
        values = [read_text(v) if isinstance(v, str) else read(v) for v in array.flat]
        return as_array(values).reshape(array.shape)
    distinct, where = np.unique(array, return_inverse=True)
    values = as_array([read(value) for value in distinct.tolist()])
    return values[where.ravel()].reshape(array.shape)


def _ends(numbers: np.ndarray) -> Ends:
    """The least and the greatest, or NaN if any is. They spare the usual array a closer look."""
    if numbers.size > 1:
        return float(numbers.min()), float(numbers.max())
    return (numbers.item(),) * 2 if numbers.size else (math.inf, -math.inf)


def holds_words(dtype: np.dtype) -> bool:
    """Words come as objects, as strings of fixed length, and from Zarr as NumPy's own strings."""
    return dtype.kind in "OUT"


def _encode(quantity: Quantity, array: np.ndarray, ends: Ends | None = None) -> np.ndarray:
    """Numbers for the kernels. A value that the quantity cannot take becomes NaN."""
    if holds_words(array.dtype):
        codes = {word: float(k) for k, word in enumerate(quantity.choices)} | {**quantity.keywords}
        words, where = np.unique(array, return_inverse=True)
        numbers = [
            codes[word] if word in codes else _encode(quantity, np.array(float(word)))
            for word in words
        ]
        return np.array(numbers, np.float64)[where].reshape(array.shape)
    array = array.astype(np.float64, copy=False)
    low, high = ends or _ends(array)
    is_inside = quantity.above < low and quantity.min <= low and high <= quantity.max
    if is_inside and math.isfinite(high) and not quantity.integer:
        return array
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


def _range_checks(model: Model, quantity: Quantity, numbers: np.ndarray, ends: Ends) -> list[Step]:
    checks = []
    least, greatest = ends
    if has_gaps := math.isnan(least):
        checks.append(_possible_check(quantity.name, possible_range(quantity)))
    if quantity.studied and EXTRAPOLATED in model.flags:
        low, high = map(float, quantity.studied)
        if (
            least < low
            or greatest > high
            or (has_gaps and ((numbers < low) | (numbers > high)).any())
        ):
            checks.append(_studied_check(quantity.name, low, high))
    return checks


def encode(model: Model, parsed: Mapping[str, np.ndarray], ndim: int) -> Encoded:
    """Parsed inputs, completed by the defaults, with `ndim` axes each."""
    complete = {**parsed, **{n: np.array(v) for n, v in defaults(model, parsed).items()}}
    values, known_ends = {}, {}
    for name in model.inputs:
        if name in complete:
            given = complete[name]
            ends = _ends(given) if given.dtype == np.float64 else None
            numbers = _encode(model.quantity(name), given, ends)
            if ends and numbers is given:
                known_ends[name] = ends
            values[name] = numbers.reshape((1,) * (ndim - numbers.ndim) + numbers.shape)
    return with_range_checks(model, values, known_ends)


def with_range_checks(
    model: Model, values: dict[str, np.ndarray], ends: Mapping[str, Ends] | None = None
) -> Encoded:
    """`ends` that are known already spare a second pass through long arrays."""
    checks = [
        _range_checks(model, model.quantity(name), array, (ends or {}).get(name) or _ends(array))
        for name, array in values.items()
    ]
    return Encoded(values, tuple(chain.from_iterable(checks)))


def explain(rule: Impossible, values: Mapping[str, Any], language: Language = "en") -> str:
    """The message for a point that breaks `rule`."""
    quoted = BETWEEN_NUMBERS.to(language).join(
        f"{name} = {show(values[name], language)}" for name in rule.inputs if name in values
    )
    reason = rule.reason.to(language)
    return f"{quoted}: {reason}." if quoted else f"{reason[:1].upper()}{reason[1:]}."


def reason_text(model: Model, english: str) -> Text:
    """Both languages of a reason for invalid points, which results count by its English."""
    ranges = [_possible_check(n, possible_range(model.quantity(n))) for n in model.inputs]
    inner = [part for each in model.steps for part in getattr(each, "steps", ())]
    given = (name for each in (*ranges, *model.steps, *inner) for name in each.gives)
    reasons = (rule.reason for rule in given if isinstance(rule, Impossible))
    return next((reason for reason in reasons if reason.en == english), as_text(english))
