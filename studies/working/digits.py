"""How many digits a printed number needs, so that a reader's calculator agrees with the sheet."""

import math
from collections.abc import Callable, Sequence
from decimal import Decimal

import numpy as np

from .terms import RELATIONS, Comparison, Term, evaluate

LEAST, MOST = 4, 17
TYPED = 10  # an input or a constant of up to so many digits is never shortened
NOISE = 1e-12  # of the terms of a sum. What is left below this is rounding


def rounded(value: float, digits: int, *, is_typed: bool = False) -> Decimal:
    """With its trailing zeros, unless it is exact. Whole numbers of five digits stay whole."""
    if not math.isfinite(value):
        return Decimal(float(value))
    short = Decimal(f"{value + 0:.{min(max(TYPED + 1, digits + 2), MOST)}g}").normalize()
    if len(short.as_tuple().digits) <= max(digits, TYPED * is_typed):
        return short
    digits = max(digits, 5) if 1e4 <= abs(value) < 1e5 else digits
    return Decimal(f"{value + 0:.{digits - 1}e}")


def put_in(leaf: Term, digits: int) -> Decimal:
    """A named value or a constant, as an equation shows it."""
    line = leaf.line
    is_typed = not line or (line.is_input and not line.iteration)
    return rounded(line.value if line else leaf.value, digits, is_typed=is_typed)


def result_of(term: Term, value: float) -> Decimal:
    """What cancels but for rounding is 0."""
    sums = [each for each in term.walk() if each.op in ("+", "-")]
    cancels = any(0 < abs(each.value) < NOISE * abs(each.args[0].value) for each in sums)
    if cancels and abs(value) < 1e-9 * max(abs(each.value) for each in term.walk()):
        return Decimal(0)
    return rounded(value, LEAST, is_typed=term.op == "number")


def _fewest(is_enough: Callable[[int], bool]) -> int | None:
    with np.errstate(all="ignore"):
        return next(filter(is_enough, range(LEAST, MOST + 1)), None)


def digits_for(term: Term, result: Decimal) -> int:
    """The fewest with which the numbers put in give a value that rounds to the result."""
    if not result.is_finite():
        return LEAST
    half = 0.5 * 10.0 ** min(result.adjusted() - LEAST + 1, int(result.as_tuple().exponent))

    def is_enough(digits: int) -> bool:
        def leaf(each: Term) -> float:
            return each.value if each.op == "pi" else float(put_in(each, digits))

        off = abs(evaluate(term, leaf) - float(result))
        return off <= (half * (1 + 1e-9) if result else 1e-11)

    return _fewest(is_enough) or MOST


def digits_to_tell(comparison: Comparison) -> int | None:
    """The fewest with which it is seen to hold. None where its sides differ only by rounding."""
    left, right = comparison.left.value, comparison.right.value
    holds = RELATIONS[comparison.sign]
    found = _fewest(lambda digits: holds(rounded(left, digits), rounded(right, digits)))
    return found if found and found <= TYPED else None


def digits_to_order(values: Sequence[float], place: int) -> int:
    """The fewest with which the value at this place differs from the others, noise apart."""
    others = [each for each in values if not math.isclose(each, values[place], rel_tol=1e-8)]

    def is_enough(digits: int) -> bool:
        return all(rounded(each, digits) != rounded(values[place], digits) for each in others)

    return _fewest(is_enough) or LEAST
