"""The product's kernels as plain Python, from the same source. One point needs no compiler.

Numbers are NumPy's, which give inf and NaN as compiled code does. Where Python raises all the
same, or gives up, the caller turns to the compiled kernel.
"""

import math
import struct
from collections.abc import Callable
from contextlib import suppress
from fractions import Fraction
from functools import cache
from types import CodeType, FunctionType, ModuleType, SimpleNamespace
from typing import Any

import numpy as np
from numba.extending import is_jitted

from ..fingerprint import is_own
from . import machine


def _multiply_add(a: float, b: float, c: float) -> float:
    """Rounded once, as the processor does."""
    with suppress(ValueError, OverflowError):
        return np.float64(Fraction(a) * Fraction(b) + Fraction(c))
    return np.float64(a) * b + c


def _to_bits(value: float) -> int:
    return struct.unpack("q", struct.pack("d", value))[0]


def _from_bits(bits: int) -> float:
    return np.float64(struct.unpack("d", struct.pack("Q", bits % 2**64))[0])


def _as_in_c(function: Callable[..., float], lenient: np.ufunc) -> Callable[..., float]:
    def call(*numbers: float) -> float:
        try:
            return np.float64(function(*numbers))
        except (ValueError, OverflowError):
            return lenient(*numbers)

    return call


_LENIENT = {"acos": np.arccos, "asin": np.arcsin, "atan2": np.arctan2, "pow": np.power} | {
    name: getattr(np, name)
    for name in ("copysign", "cos", "exp", "expm1", "hypot", "log", "log1p", "sin", "sqrt", "tan")
}
_MATH = vars(math) | {
    name: _as_in_c(getattr(math, name), ufunc) for name, ufunc in _LENIENT.items()
}
_STAND_INS = {
    id(math): SimpleNamespace(**_MATH),
    id(machine.multiply_add): _multiply_add,
    id(machine.to_bits): _to_bits,
    id(machine.from_bits): _from_bits,
}


class _Module:
    """A module of kernels, as plain code sees it."""

    def __init__(self, module: ModuleType) -> None:
        self._module = module

    def __getattr__(self, name: str) -> Any:
        setattr(self, name, found := _stand_in(getattr(self._module, name)))
        return found


def _stand_in(thing: Any) -> Any:
    if is_jitted(thing):
        return uncompiled(thing)
    if isinstance(thing, ModuleType) and thing.__name__.startswith(__name__.rsplit(".", 2)[0]):
        return _Module(thing)
    return _STAND_INS.get(id(thing), thing)


def _names(code: CodeType) -> set[str]:
    inner = (_names(each) for each in code.co_consts if isinstance(each, CodeType))
    return set(code.co_names).union(*inner)


@cache
def uncompiled(kernel: Any) -> Callable[..., Any]:
    """Call it with NumPy's numbers, and its warnings off. Raises TypeError for a user's kernel."""
    if not (is_jitted(kernel) and is_own(kernel)) or kernel.py_func.__closure__:
        raise TypeError(f"{kernel.__name__} runs only as compiled code")
    source = kernel.py_func
    read = _names(source.__code__) & source.__globals__.keys() - {source.__name__}
    names = source.__globals__ | {name: _stand_in(source.__globals__[name]) for name in read}
    return FunctionType(source.__code__, names, source.__name__, source.__defaults__)
