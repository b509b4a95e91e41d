"""A bracketed search for the largest variable that keeps a rising value within its limit.

It is written as one move, which the engine repeats for a whole tile of points at once, so that it
vectorises. A point that has finished stands still, so its neighbours cannot change its result.
x is the logarithm of the variable, and f the excess of the value: at most 0 where it passes.
"""

import math

from ..basic import clip
from ..jit import formula
from .vectormath import exp, log

TOLERANCE = 2e-12
PATIENCE = 12  # moves, after which the search bisects instead of interpolating
MOST_MOVES = 80
TYPICAL_SLOPE = 0.5  # of f over x, where the value is proportional to the variable

State = tuple[float, float, float, float, float, float, float, float]
STATE = ("x", "passing", "failing", "x_1", "f_1", "x_2", "f_2", "moves")


@formula
def bounds(low: float, high: float) -> tuple[float, float]:
    return log(low), log(high)


@formula
def begin(start: float, x_low: float, x_high: float) -> State:
    x = clip(log(start), x_low, x_high) if 0 < start < math.inf else (x_low + x_high) / 2
    return x, -math.inf, math.inf, math.nan, math.nan, math.nan, math.nan, 0.0


@formula
def trial(x: float) -> float:
    return exp(x)


@formula
def excess(value: float, limit: float) -> float:
    """Bounded, and nearly linear in x for a power law."""
    return (value - limit) / (value + limit)


@formula
def interpolate(x: float, f: float, x_1: float, f_1: float, x_2: float, f_2: float) -> float:
    """Inverse quadratic interpolation, or as much of it as the moves so far allow."""
    aim = -TOLERANCE / 2
    first = (x - x_1) / (f - f_1)
    second = (first - (x_1 - x_2) / (f_1 - f_2)) / (f - f_2) * (aim - f_1)
    slope = first + second if abs(second) < abs(first) / 2 else first
    return x + (aim - f) * (1 / TYPICAL_SLOPE if math.isnan(x_1) else slope)


@formula
def narrow(x: float, f: float, passing: float, failing: float) -> tuple[float, float]:
    return x if f <= 0 else passing, x if f > 0 else failing


@formula
def found(f: float, passing: float, failing: float) -> bool:
    return ((f <= 0) & (f >= -TOLERANCE)) | (failing - passing <= TOLERANCE)


@formula
def move(
    x: float,
    f: float,
    guess: float,
    passing: float,
    failing: float,
    moves: float,
    x_low: float,
    x_high: float,
) -> tuple[float, float, float]:
    """The next x, the moves made, and 1 while the search goes on."""
    ended = found(f, passing, failing) | (passing >= x_high) | (failing <= x_low)
    if ended | math.isnan(f) | (moves >= MOST_MOVES):
        return x, moves, 0.0
    trusted = (guess > passing) & (guess < failing) & (moves < PATIENCE)
    # Without a bracket the midpoint is infinite, which sends the search to its bound.
    return clip(guess if trusted else (passing + failing) / 2, x_low, x_high), moves + 1, 1.0


@formula
def result(
    f: float, passing: float, failing: float, x_low: float, x_high: float
) -> tuple[float, bool, bool]:
    """The variable, infinite if the upper bound passes; no solution; not converged."""
    if passing >= x_high:
        return math.inf, False, False
    if failing <= x_low:
        return math.nan, True, False
    if found(f, passing, failing):
        return trial(passing), False, False
    return math.nan, False, True
