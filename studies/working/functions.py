"""The functions that a sheet writes as such: those of the libraries, the kernels' quick versions
of them, and the operators of users' formulas.
"""

import math
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

from ...kernels import basic
from ...kernels.runtime import machine, operators, vectormath
from .algebra import PI, apply, compare, truth_of
from .terms import Term, Truth, number


class Untraceable(Exception):
    """A kernel does what no equation can show."""


def as_term(thing: Any) -> Term:
    if isinstance(thing, Truth):
        return number(thing.value).because(thing.why)
    if not isinstance(thing, Term):
        raise Untraceable(repr(thing))
    return thing


def governing(term: Term) -> Term:
    """The one term of a `min` or `max` that gives its value."""
    if term.op not in ("min", "max"):
        return term
    return next(each for each in term.args if each.value == term.value).because(term.why)


def _ramp(x: Term, x_0: Term, x_1: Term, y_0: Term, y_1: Term) -> Term:
    """Beyond its ends it is a plain number, with the reason."""
    before, after = ("≤", "≥") if x_0.value < x_1.value else ("≥", "≤")
    first, last = compare(x, before, x_0), compare(x, after, x_1)
    if first.value or last.value:
        return y_0.because(first.why) if first.value else y_1.because(last.why)
    share = apply("/", apply("-", x, x_0), apply("-", x_1, x_0))
    return apply("+", y_0, apply("*", apply("-", y_1, y_0), share)).because(first.why, last.why)


def _arctan2(y: Term, x: Term) -> Term:
    if x.value == 0:
        return apply("/", PI if y.value > 0 else apply("negative", PI), 2)
    angle = apply("arctan", apply("/", y, x))
    return angle if x.value > 0 else apply("+" if y.value >= 0 else "-", angle, PI)


def _hypot(a: Term, b: Term) -> Term:
    return apply("sqrt", apply("+", apply("^", a, 2), apply("^", b, 2)))


def _compared(a: Term, b: Term, if_less: Term, if_equal: Term, if_greater: Term) -> Term:
    outcomes = bool(if_less.value), bool(if_equal.value), bool(if_greater.value)
    signs = {(1, 0, 0): "<", (1, 1, 0): "≤", (0, 1, 0): "=", (0, 0, 1): ">", (0, 1, 1): "≥"}
    return as_term(compare(a, signs.get(outcomes, "≠"), b, always=True))


def _chosen(test: Term, then: Term, otherwise: Term) -> Term:
    truth = truth_of(test) if test.is_constant else compare(test, "≠", number(0), always=True)
    return (then if truth.value else otherwise).because(truth.why)


_PLAIN: dict[str, tuple[Any, ...]] = {
    "+": (operators.add,),
    "-": (operators.subtract,),
    "*": (operators.multiply,),
    "/": (operators.divide,),
    "^": (pow, math.pow, np.power, vectormath.pow, operators.power),
    "negative": (operators.negative,),
    "abs": (abs, math.fabs, np.abs, operators.absolute),
    "min": (min, np.minimum, operators.least),
    "max": (max, np.maximum, operators.greatest),
    "clip": (basic.clip,),
    "exp": (math.exp, np.exp, vectormath.exp, operators.exp),
    "ln": (math.log, np.log, vectormath.log, operators.log),
    **{name: (getattr(math, name), getattr(np, name)) for name in ("sin", "cos", "tan")},
    **{name: (getattr(math, name), getattr(np, name)) for name in ("degrees", "radians")},
    **{name: (getattr(math, name), getattr(np, name)) for name in ("sinh", "cosh", "tanh")},
    **{f"arc{n}": (getattr(math, f"a{n}"), getattr(np, f"arc{n}")) for n in ("sin", "cos", "tan")},
    **{
        name: (getattr(math, name), getattr(np, name), getattr(operators, name))
        for name in ("sqrt", "floor", "ceil")
    },
}
FUNCTIONS: dict[Any, Callable[..., Any]] = {
    **{function: partial(apply, op) for op, same in _PLAIN.items() for function in same},
    **dict.fromkeys((math.isnan, np.isnan), lambda x: Truth(math.isnan(x.value))),
    **dict.fromkeys((math.isfinite, np.isfinite), lambda x: Truth(math.isfinite(x.value))),
    **dict.fromkeys((math.atan2, np.arctan2), _arctan2),
    **dict.fromkeys((math.hypot, np.hypot), _hypot),
    **dict.fromkeys((math.log10, np.log10), lambda x: apply("/", apply("ln", x), apply("ln", 10))),
    **dict.fromkeys((math.log1p, np.log1p), lambda x: apply("ln", apply("+", 1, x))),
    **dict.fromkeys((math.expm1, np.expm1), lambda x: apply("-", apply("exp", x), 1)),
    math.copysign: lambda a, b: a if (a.value < 0) == (b.value < 0) else apply("negative", a),
    machine.multiply_add: lambda a, b, c: apply("+", apply("*", a, b), c),
    float: as_term,
    basic.ramp: _ramp,
    operators.compare: _compared,
    operators.choose: _chosen,
    operators.possible: lambda value, *bounds: value,
    operators.result: lambda value: (value, Truth(False)),
}
