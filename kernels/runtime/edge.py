"""A walk from the safe end of a range to the edge of its first passing stretch, and beyond.

Like `search`, it is written as one move that the engine repeats for a whole tile. The walk goes up
in x, the scaled unknown. All up to the sample a is settled. The sample b lies ahead, with a doubt
between the two, which further trials halve or interpolate away. The method is our own.

A sample has its x and its value v; f, the logarithm of its greatest utilisation; a number for the
branches that its formulas took; and the cause of its failing, or PASSES.
"""

import math

import numpy as np

from ..basic import clip, where
from ..jit import formula
from .machine import from_bits, to_bits
from .vectormath import exp, log

TOLERANCE = 6e-7  # of the edge, in x
NARROWEST_STRETCH = 1e-4  # in x: a passing one that is narrower is not looked for
STEEPEST = 4.0  # of f over x within one branch, as far as the hunt for jumps relies on it
PATIENCE = 8  # interpolations, after which the walk bisects
MOST_TRIALS = 5000  # after which it no longer follows the branches, so that it ends

RULE_BITS = 16  # of a trial's status. The failing flags follow them, and then the remarks
_WHOLE = 2.0**52  # added to a smaller whole number, it leaves that in the low bits
PASSES = -1.0
RANGE, IMPOSSIBLE, FIRST_CHECK = 0.0, 1.0, 2.0  # causes. The checks follow, then the failing flags
SKIPPING, PASSING, BEYOND, PASSES_AGAIN = 0.0, 1.0, 2.0, 3.0

Sample = tuple[float, float, float, float, float]
Finding = tuple[float, float, float, float]
SAMPLE = ("x", "v", "f", "branch", "cause")
FINDING = ("phase", "answer", "governs", "least_f")


@formula
def value_at(
    x: float, rising: float, falling: float, x_first: float, x_last: float, first: float,
    last: float, whole: float,
) -> float:  # fmt: skip
    """Single precision holds each value, so that storing it so cannot move it over the edge."""
    power = exp(x)
    v = rising * power + falling / power
    v = where(whole > 0, np.floor(v + 0.5), np.float64(np.float32(v)))  # pyright: ignore[reportArgumentType]
    v = clip(v, min(first, last), max(first, last))
    return where(x <= x_first, first, where(x >= x_last, last, v))


@formula
def listed_value(
    x: float, place: float, earlier: float, a: float, b: float, c: float, d: float
) -> float:
    """The value number x of a list, of which these four begin at `place`."""
    k = x - place
    return where(k < 0, earlier, where(k < 1, a, where(k < 2, b, where(k < 3, c, d))))


@formula
def nothing() -> float:
    return math.nan


@formula
def breaks(value: float, limit: float) -> bool:
    """A value that is missing keeps no limit."""
    return not value <= limit


@formula
def weigh(
    value: float, limit: float, place: float, greatest: float, worst: float
) -> tuple[float, float]:
    """The greatest utilisation so far, and the place of its check."""
    size = where(limit == 0, 1.0, abs(limit))
    u = where(limit > 0, value, size + value - limit) / size
    more = (u > greatest) | (math.isnan(greatest) & (u == u))
    return where(more, u, greatest), where(more, place, worst)


@formula
def count_in(counts: float, count: float) -> float:
    """A count that changes, as that of the cracks does, is a change of branch."""
    return 0.37 * (counts + where(abs(count) < math.inf, count, -1.0))


@formula
def _number(bits: int) -> float:
    """As float(bits), which AVX2 cannot do for a vector."""
    return from_bits(bits | to_bits(_WHOLE)) - _WHOLE


@formula
def judge(
    status: float, greatest: float, worst: float, counts: float, first_flag: float, failing: float
) -> tuple[float, float, float]:
    """f, branch and cause. `status` holds bits, and `failing` is the mask of the failing flags."""
    bits = to_bits(status)
    rules, flags = bits & (1 << RULE_BITS) - 1, bits >> RULE_BITS
    failed = flags & to_bits(failing + _WHOLE)
    lowest = _number((to_bits(_number(failed & -failed)) >> 52) & 2047) - 1023
    cause = where(failed == 0, PASSES, where(greatest > 1, worst, first_flag + lowest))
    f = where(math.isnan(greatest), math.nan, log(clip(greatest, 1e-9, 1e9)))
    return (
        where(rules != 0, math.nan, f),
        where(rules != 0, -_number(rules & -rules), _number(flags - failed) + counts),
        where(rules != 0, IMPOSSIBLE, cause),
    )


@formula
def tolerance_at(x: float, least: float, most: float) -> float:
    """Where the range holds 0, x = 0 stands for it, and the tolerance shrinks with the value."""
    return clip(0.75 * TOLERANCE * abs(x), least, most)


@formula
def settles(
    a: Sample, ahead: Sample, phase: float, tolerance: float, whole: float, trials: float
) -> bool:
    """Whether nothing that matters can lie between two samples."""
    x_a, v_a, f_a, branch_a, cause_a = a
    x, v, f, branch, cause = ahead
    width, passed, passes = x - x_a, cause_a == PASSES, cause == PASSES
    reach = STEEPEST * width
    alike = (branch == branch_a) | (trials > MOST_TRIALS)
    close = (width <= tolerance) | (abs(v - v_a) <= whole)
    stays_passing = alike | ((f + reach < 0) & ((f_a + reach < 0) | (not passed)))
    same_failure = alike & ((cause == cause_a) | (trials > MOST_TRIALS))
    stays_failing = same_failure | (not ((f <= reach) | (f_a <= reach) | ((f != f) & (f_a != f_a))))
    return (
        close
        | (passes & (stays_passing | (phase >= BEYOND)))
        | ((not passed) & (((not passes) & stays_failing) | (width <= NARROWEST_STRETCH)))
    )


@formula
def noted(found: Finding, sample: Sample, settled: bool) -> Finding:
    """Until a value passes, the answer is the one that comes nearest, to show what fails there."""
    phase, answer, governs, least_f = found
    _, v, f, branch, cause = sample
    passes, fails = settled & (cause == PASSES), settled & (cause != PASSES)
    # Of impossible values, one that breaks only a late rule shows what holds for them all.
    f = where(cause == IMPOSSIBLE, 2e9 + branch, where(math.isnan(f), 1e9, f))
    nearer = fails & (phase == SKIPPING) & (f < least_f)
    extends, ends = passes & (phase <= PASSING), fails & (phase == PASSING)
    return (
        where(extends, PASSING, where(ends, BEYOND, where(passes, PASSES_AGAIN, phase))),
        where(extends | nearer, v, answer),
        where(extends, RANGE, where(ends | nearer, cause, governs)),
        where(nearer, f, least_f),
    )


@formula
def either(condition: bool, one: Sample, other: Sample) -> Sample:
    return (
        where(condition, one[0], other[0]),
        where(condition, one[1], other[1]),
        where(condition, one[2], other[2]),
        where(condition, one[3], other[3]),
        where(condition, one[4], other[4]),
    )


@formula
def advance(
    x: float, v: float, f: float, branch: float, cause: float,
    x_a: float, v_a: float, f_a: float, branch_a: float, cause_a: float,
    x_b: float, v_b: float, f_b: float, branch_b: float, cause_b: float,
    phase: float, answer: float, governs: float, least_f: float,
    x_again: float, trials: float, least: float, most: float, whole: float,
) -> tuple[float, ...]:  # fmt: skip
    """Takes in a trial. Gives a, b, the finding, a place to come back to, and the trials made."""
    trial = (x, v, f, branch, cause)
    a, b = (x_a, v_a, f_a, branch_a, cause_a), (x_b, v_b, f_b, branch_b, cause_b)
    tolerance = tolerance_at(x, least, most)
    moved = settles(a, trial, phase, tolerance, whole, trials)
    found = noted((phase, answer, governs, least_f), trial, moved)
    caught_up = moved & (x_b < math.inf) & settles(trial, b, found[0], tolerance, whole, trials)
    found = noted(found, b, caught_up)
    # The trial takes b's place. If b saw the verdict turn, that must not be forgotten.
    displaced = (not moved) & (x_b < math.inf) & ((cause_b == PASSES) != (cause_a == PASSES))
    a = either(caught_up, b, either(moved, trial, a))
    b = either(moved, (where(caught_up, math.inf, x_b), v_b, f_b, branch_b, cause_b), trial)
    return (*a, *b, *found, where(displaced, x_b, x_again), trials + 1)


@formula
def aim(
    x: float, f: float, x_1: float, f_1: float, moves: float,
    x_a: float, f_a: float, branch_a: float, x_b: float, f_b: float, branch_b: float,
    phase: float, x_again: float, x_first: float, x_last: float, stride: float,
    far_stride: float, least: float, most: float, whole: float,
) -> tuple[float, float, float, float, float]:  # fmt: skip
    """The next x, the last trial, the interpolations made, and 1 while the walk goes on."""
    stride = where(phase == BEYOND, far_stride, stride)
    onward = x_first + (np.floor((x_a - x_first) / stride + 1e-9) + 1) * stride
    onward = where(onward > x_last - 1e-6 * stride, x_last, onward)
    onward = where((x_again > x_a) & (x_again < onward), x_again, onward)

    tolerance = tolerance_at(x, least, most)
    guess = x - f * (x - x_1) / (f - f_1)
    inside = (guess >= x_a) & (guess <= x_b)
    guess = where(inside, guess, x_a - f_a * (x_b - x_a) / (f_b - f_a))
    # Just short of the edge, and then just over it.
    guess = clip(guess - tolerance / 4, x_a + 0.9 * tolerance, x_b - 0.9 * tolerance)
    crosses = (phase == PASSING) & (f_a <= 0) & (f_b > 0) & (x_b - x_a > 2 * tolerance)
    trusted = crosses & (whole == 0) & (moves < where(branch_a == branch_b, PATIENCE, 1))
    between = where(trusted, guess, (x_a + x_b) / 2)

    doubt = x_b < math.inf
    ended = (x_a >= x_last) | (phase == PASSES_AGAIN)
    return (
        where(ended, x_a, where(doubt, between, onward)),
        x,
        f,
        where(doubt, moves + trusted, 0.0),
        where(ended, 0.0, 1.0),
    )


@formula
def result(
    phase: float, answer: float, governs: float
) -> tuple[float, float, float, bool, bool, bool]:
    """The answer, its cause, 1 if it passes; no solution; unbounded; not monotonic."""
    unsolved = phase == SKIPPING
    solved = where(unsolved, 0.0, 1.0)
    return answer, governs, solved, unsolved, phase == PASSING, phase == PASSES_AGAIN


@formula
def if_solved(value: float, solved: float) -> float:
    return where(solved > 0, value, math.nan)
