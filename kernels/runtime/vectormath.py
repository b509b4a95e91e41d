"""exp and log as plain arithmetic. Calls to the library would stop a loop from vectorising."""

import math
import sys
from types import FunctionType
from typing import Any, cast

from ..basic import clip
from ..jit import Function, formula
from .machine import from_bits, multiply_add, to_bits

LN2 = math.log(2)
_MANTISSA_BITS = 52
_BIAS = 1023
_TWO_52 = 2.0**_MANTISSA_BITS
_ROUNDER = 1.5 * _TWO_52 + _BIAS  # adding it leaves the nearest integer, biased, in the low bits
# Meets 2^x at the ten Chebyshev points of ±1/2. The lowest power comes first.
_E = (
    1.0000000000000135,
    0.6931471805599462,
    0.24022650695640338,
    0.05550410866465167,
    0.009618129193934313,
    0.001333355820079459,
    0.00015403433751251007,
    1.5252672924850734e-05,
    1.3259645244887106e-06,
    1.0205905413765593e-07,
)


@formula
def _cubic(x: float, x2: float, a: float, b: float, c: float, d: float) -> float:
    return multiply_add(multiply_add(d, x, c), x2, multiply_add(b, x, a))


@formula
def _quartic(x: float, a: float, b: float, c: float, d: float, e: float) -> float:
    return multiply_add(multiply_add(multiply_add(multiply_add(e, x, d), x, c), x, b), x, a)


@formula
def exp2(x: float) -> float:
    """2^x to 2e-14. The caller keeps |x| below 1022."""
    rounded = x + _ROUNDER
    r = x - (rounded - _ROUNDER)
    even = _quartic(r * r, _E[0], _E[2], _E[4], _E[6], _E[8])
    odd = _quartic(r * r, _E[1], _E[3], _E[5], _E[7], _E[9])
    return multiply_add(odd, r, even) * from_bits(to_bits(rounded) << _MANTISSA_BITS)


@formula
def exp(x: float) -> float:
    """e^x to 3e-14 for |x| < 60 and 1e-13 beyond. It is held from |x| = 700."""
    return exp2(clip(x, -700.0, 700.0) * (1 / LN2))


@formula
def _split(x: float) -> tuple[float, float]:
    """k and m of x = 2^k·m, with 1 ≤ m < 2."""
    bits = to_bits(x)
    k = from_bits(bits >> _MANTISSA_BITS & 0x7FF | to_bits(_TWO_52)) - (_TWO_52 + _BIAS)
    return k, from_bits(bits & (1 << _MANTISSA_BITS) - 1 | to_bits(1.0))


@formula
def rough_log2(x: float) -> float:
    """log₂ |x| to ±0.0007, for first guesses. About −1023 at 0."""
    k, m = _split(x)
    return multiply_add(
        multiply_add(multiply_add(0.15825, m, -1.05188), m, 3.04791), m, k - 2.15364
    )


@formula
def log(x: float) -> float:
    """ln x to 1e-14 for finite x > 0, and NaN for other x."""
    k, m = _split(x * math.sqrt(2))
    z = (m - math.sqrt(2)) / (m + math.sqrt(2))
    z2 = z * z
    z4 = z2 * z2
    low = _cubic(z2, z4, 2.0, 2 / 3, 2 / 5, 2 / 7)
    high = _cubic(z2, z4, 2 / 9, 2 / 11, 2 / 13, 2 / 15)
    value = multiply_add(k, LN2, z * multiply_add(high, z4 * z4, low))
    return value if (x > 0) & (x < math.inf) else math.nan


@formula
def pow(x: float, y: float) -> float:
    """x^y to 1e-13 for finite x > 0 and moderate y, and NaN for other x."""
    return exp(y * log(x))


def vectorised(kernel: Function) -> Function:
    """The same formula, in which `math.exp`, `math.log` and `math.pow` are those of this module."""
    source: Any = cast(Any, kernel).py_func
    twin = FunctionType(source.__code__, source.__globals__ | {"math": sys.modules[__name__]})
    twin.__qualname__ = f"{source.__qualname__}_vectorised"
    return cast(Function, formula(twin))
