"""Builds terms as an engineer would write them: without factors of 1, reciprocals or logarithms
that a kernel keeps for speed. A term's value is always that of the operation as the kernel has it.
"""

import math
from dataclasses import replace

import numpy as np

from .terms import (
    OPERATIONS,
    OPPOSITE,
    RELATIONS,
    Comparison,
    Setting,
    Term,
    Truth,
    joined,
    number,
)

MARGIN = 2e-9  # a factor this near to 1, or a bound this near to 0, only guards against rounding
NOISE = 1e-12  # and so does a share as small as this
PI = Term("pi", (), np.float64(math.pi))


def _raw(op: str, *args: Term) -> Term:
    return Term(op, args, np.float64(OPERATIONS[op](*(each.value for each in args))))


def _is_one(term: Term) -> bool:
    return term.is_constant and abs(term.value - 1) < MARGIN


def _inside_logarithm(term: Term) -> Term | None:
    """x, if the term is ln x by the laws of logarithms."""
    if term.op == "ln":
        return term.args[0]
    if term.op not in ("+", "-", "*"):
        return None
    a, b = map(_inside_logarithm, term.args)
    if term.op == "*":
        base, power = (a, term.args[1]) if a else (b, term.args[0])
        return base and apply("^", base, power)
    return a and b and apply("*" if term.op == "+" else "/", a, b)


def _sum(op: str, a: Term, b: Term) -> Term | None:
    if b.is_number(0):
        return a
    if a.is_number(0):
        return b if op == "+" else apply("negative", b)
    if op == "-" and a.op == "+" and a.args[1] == b:
        return a.args[0]
    if b.op == "negative" or (b.op == "number" and b.value < 0):
        return apply("-" if op == "+" else "+", a, apply("negative", b))
    return None


def _product(a: Term, b: Term) -> Term | None:
    if a.op == "number" and 0 < a.value <= NOISE:
        return number(0)
    if _is_one(a) or _is_one(b):
        return b if _is_one(a) else a
    if b.op == "/" and b.args[0].is_number(1):
        return apply("/", a, b.args[1])
    if b.op == "negative" and b.args[0].op in ("+", "-"):
        return apply("*", apply("negative", a), b.args[0])
    if a == b and not a.is_constant:
        return _raw("^", a, number(2))
    return _raw("*", _raw("*", a, b.args[0]), b.args[1]) if b.op == "*" else None


def _quotient(a: Term, b: Term) -> Term | None:
    if _is_one(b):
        return a
    if b.is_number(math.inf) or b.is_number(0):
        return number(a.value / b.value)
    if a.op == "/":
        return _raw("/", a.args[0], apply("*", a.args[1], b))
    if a.op == "*" and a.args[1].op == "/":
        above, below = a.args[1].args
        return _raw("/", apply("*", a.args[0], above), apply("*", below, b))
    return _raw("/", apply("*", a, b.args[1]), b.args[0]) if b.op == "/" else None


def _extreme(op: str, args: tuple[Term, ...], value: float) -> Term:
    flat = [inner for each in args for inner in (each.args if each.op == op else [each])]

    bound = OPERATIONS[op]((each.value for each in flat if each.op == "number"), default=None)

    def counts(term: Term) -> bool:
        if term.op == "number" and term.value != bound:
            return False
        is_guard = term.is_constant and (math.isinf(term.value) or 0 < abs(term.value) < MARGIN)
        if term.op in ("min", "max") and any(each in flat for each in term.args):
            return False  # max(a, min(a, b)) is a
        return term.value == value or not (is_guard or math.isnan(term.value))

    kept = list(dict.fromkeys(filter(counts, flat))) or flat
    return kept[0] if len(kept) == 1 else Term(op, tuple(kept), value)


def _simplified(op: str, args: tuple[Term, ...], value: float) -> Term | None:
    a, b = args[0], args[-1]
    match op:
        case "+" | "-":
            return _sum(op, a, b)
        case "*":
            return _product(a, b)
        case "/":
            return _quotient(a, b)
        case "^" if b.is_number(1) or a.is_number(1):
            return a
        case "^" if a.op == b.op == "number" and a.value in (0, 1000):
            return number(value)
        case "negative" if a.op in ("negative", "number"):
            return a.args[0] if a.args else number(value)
        case "abs" if a.op == "number" or (a.op == "name" and a.value >= 0):
            return a if a.line else number(value)
        case "exp":
            return _inside_logarithm(a)
        case "radians" if a.op == "degrees":
            return a.args[0]
        case "min" | "max":
            return _extreme(op, args, value)
        case "clip" if a.op == "number" and args[1].op == b.op == "number":
            return number(value)
        case "clip" if a.value == value:
            is_guard = args[1].is_number(0) and b.is_number(math.inf)
            return a if is_guard else Term("within", args, value)
        case "clip" if b.is_number(math.inf):
            return _extreme("max", args[:2], value)
    return None


def apply(op: str, *operands: Term | float) -> Term:
    args = tuple(each if isinstance(each, Term) else number(each) for each in operands)
    whole = _raw(op, *args)
    zeros = [each for each in args[: 1 + (op == "*")] if each.is_number(0)]
    if op in ("*", "/") and zeros and whole.value == 0:
        return replace(zeros[0], source=None)
    simple = _simplified(op, args, whole.value) or whole
    value = simple.value if simple.op in ("name", "number") else whole.value
    return replace(simple, value=value, why=joined(*(each.why for each in args)))


def _chooses_by_value(term: Term, sign: str) -> bool:
    if not (term.op == "name" and term.line and term.line.is_input):
        return False
    quantity = term.line.quantity
    return bool(quantity.choices) or sign in "=≠"


def compare(left: Term, sign: str, right: Term, *, always: bool = False) -> Truth:
    """Tests for missing or infinite values are the program's business, and give no reason.

    Nor does it count as one that two values differ, unless `always`.
    """
    holds = bool(RELATIONS[sign](left.value, right.value))
    sign = sign if holds else OPPOSITE[sign]
    if not (math.isfinite(left.value) and math.isfinite(right.value)):
        return Truth(holds)
    why = joined(left.why, right.why)
    if (left.is_constant and right.is_constant) or left == right:
        return Truth(holds, why)
    if right.is_constant and left.line and _chooses_by_value(left, sign) and not always:
        quantity = left.line.quantity
        is_news = sign == "=" or quantity.choices or quantity.integer
        is_news = is_news and not (quantity.keywords and sign == "≠")
        return Truth(holds, (*why, Setting(left.line)) if is_news else why)
    is_news = always or sign != "≠"
    return Truth(holds, (*why, Comparison(left, sign, right)) if is_news else why)


def truth_of(thing: Term | Truth) -> Truth:
    return thing if isinstance(thing, Truth) else compare(thing, "≠", number(0))


def combine(decisive: bool, truths: list[Truth]) -> Truth:
    """`or` if True decides, and else `and`. One deciding operand is reason enough."""
    deciding = [each for each in truths if each.value == decisive]
    if deciding:
        return min(deciding, key=lambda each: len(each.why))
    return Truth(not decisive, joined(*(each.why for each in truths)))
