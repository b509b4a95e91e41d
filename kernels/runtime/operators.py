"""The operators of users' formulas. A formula is a chain of these, so a new one compiles nothing.

Each passes NaN on, and arithmetic turns an infinite result into NaN, so that no later operator can
hide a division by zero or an overflow. Truth is 1 or 0. As in Python, `and`, `or` and the
conditional do not look at the operand that they leave aside.
"""

import math

import numpy as np

from ..basic import where
from ..jit import formula


@formula
def _finite(value: float) -> float:
    return where(abs(value) < math.inf, value, math.nan)


@formula
def _if_known(a: float, b: float, value: float) -> float:
    return where(math.isnan(a) | math.isnan(b), math.nan, value)


@formula
def add(a: float, b: float) -> float:
    return _finite(a + b)


@formula
def subtract(a: float, b: float) -> float:
    return _finite(a - b)


@formula
def multiply(a: float, b: float) -> float:
    return _finite(a * b)


@formula
def divide(a: float, b: float) -> float:
    return _finite(a / b)


@formula
def power(a: float, b: float) -> float:
    return _if_known(a, b, _finite(a**b))


@formula
def negative(a: float) -> float:
    return -a


@formula
def absolute(a: float) -> float:
    return abs(a)


@formula
def sqrt(a: float) -> float:
    return np.sqrt(a)


@formula
def exp(a: float) -> float:
    return _finite(np.exp(a))


@formula
def log(a: float) -> float:
    return _finite(np.log(a))


@formula
def floor(a: float) -> float:
    return np.floor(a)


@formula
def ceil(a: float) -> float:
    return np.ceil(a)


@formula
def least(a: float, b: float) -> float:
    return _if_known(a, b, where(b < a, b, a))


@formula
def greatest(a: float, b: float) -> float:
    return _if_known(a, b, where(b > a, b, a))


@formula
def compare(a: float, b: float, if_less: float, if_equal: float, if_greater: float) -> float:
    return _if_known(a, b, where(a < b, if_less, where(a > b, if_greater, if_equal)))


@formula
def choose(test: float, then: float, otherwise: float) -> float:
    return _if_known(test, test, where(test != 0, then, otherwise))


@formula
def result(value: float) -> tuple[float, bool]:
    """The value, and whether it is no finite number."""
    return value, not abs(value) < math.inf


@formula
def possible(value: float, above: float, low: float, high: float, whole: float) -> float:
    """NaN outside a quantity's range."""
    inside = (value > above) & (value >= low) & (value <= high)
    return where(inside & ((whole == 0) | (value == np.floor(value))), value, math.nan)
