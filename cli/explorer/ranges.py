"""Sensible values round a design: a slider's range, an axis, and the curves beside its own."""

import math
import re
from collections.abc import Iterable
from typing import NamedTuple

from ...studies.inputs.numerals import numeral
from ...studies.inputs.units import rounded
from ...studies.inputs.values import Value, possible, show
from ...studies.quantities import Quantity
from ...studies.text import Language, format_number

_STOPS = 60  # of a slider, at most
_POINTS = 500  # of a curve, at most
_NARROW = 8  # a range whose ends differ by no more than this factor is shown whole
_DECIMAL = re.compile(r"(?<![\d.,])(\d+)[.,](\d+)(?![\d.,])")


class Span(NamedTuple):
    low: float
    high: float
    step: float

    def holds(self, value: float) -> bool:
        return self.low <= value <= self.high


def _step(quantity: Quantity, least: float, digits: tuple[int, ...] = (1, 2, 5)) -> float:
    """The next round step from `least` up."""
    power = 10.0 ** math.floor(math.log10(least))
    step = next(step for d in (*digits, 10) if (step := rounded(d * power)) >= rounded(least))
    return max(step, 1.0) if quantity.integer else step


def _bounds(quantity: Quantity, value: float) -> tuple[float, float]:
    """What is possible, and studied too unless `value` is not."""
    low, high = max(quantity.min, quantity.above), quantity.max
    if quantity.studied and quantity.studied[0] <= value <= quantity.studied[1]:
        return max(low, quantity.studied[0]), min(high, quantity.studied[1])
    return low, high


def _reach_from_zero(quantity: Quantity) -> float:
    """The possible range of a factor is near its usual one. That of a measure is far wider."""
    width = quantity.max - max(quantity.min, quantity.above)
    return width if width <= 10 else min(width / 20, 1000.0)


def span_about(quantity: Quantity, value: float) -> Span:
    """From half the value to twice it, in round steps."""
    least, most = _bounds(quantity, value)
    reach = _reach_from_zero(quantity)
    low, high = sorted((value / 2, 2 * value)) if value else (-reach, reach)
    if 0 < least < most <= _NARROW * least:
        low, high = least, most
    elif quantity.integer:
        low, high = min(low, value - 4), max(high, value + 4)
    low, high = max(low, least), min(high, most)
    step = _step(quantity, (high - low or 1) / _STOPS)
    first, last = math.floor(rounded(low / step)), math.ceil(rounded(high / step))
    low, high = rounded(first * step), rounded(last * step)
    low += step * (low < least or low <= quantity.above)
    high -= step * (high > most)
    return Span(min(rounded(low), value), max(rounded(high), value), step)


def axis(quantity: Quantity, start: float, stop: float, present: float | None) -> object:
    """As a study file gives it. The present value is a computed point, so its reading is exact."""
    step = _step(quantity, (stop - start) / _POINTS, (1, 5))
    count = math.floor(rounded((stop - start) / step)) + 1
    values = {rounded(round(start + place * step, 12)) for place in range(count)}
    wanted = {stop, present} if present is not None and start <= present <= stop else {stop}
    if wanted <= values:
        return {"start": start, "stop": stop, "step": step}
    return sorted(values | wanted)


def neighbours(quantity: Quantity, value: Value) -> list[Value]:
    """The value among a few others, for the curves of a chart."""
    if quantity.choices or quantity.switch:
        return [*quantity.choices] or [False, True]
    if not isinstance(value, float):
        return [value]
    least, most = _bounds(quantity, value)
    step = _step(quantity, (min(abs(value), most - least) or _reach_from_zero(quantity)) / 8)
    near = (rounded(value + steps * step) for steps in (0, 1, -1, 2, -2, 3, -3))
    return [*sorted([v for v in near if least <= v <= most and possible(quantity, v)][:4])]


def typed(value: Value) -> str:
    """A text that reads back as the value, without a doubt about thousands."""
    if not isinstance(value, float):
        return show(value)
    text = format_number(value, digits=12)
    return f"{text}0" if (found := numeral(text)) and found.doubtful else text


def typed_list(values: Iterable[Value]) -> str:
    return "; ".join(map(typed, values))


def items(text: str) -> list[str]:
    """A comma parts values only with a space after it: 0,3 is one value."""
    return [item.strip() for item in re.split(r";|,\s", text) if item.strip()]


def in_language(text: str, language: Language) -> str:
    """With the reader's decimal mark, wherever that cannot change the value."""

    def marked(found: re.Match[str]) -> str:
        is_plain = (number := numeral(found[0])) and not number.doubtful
        return ("," if language == "de" else ".").join(found.groups()) if is_plain else found[0]

    return _DECIMAL.sub(marked, text)
