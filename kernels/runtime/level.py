"""Solves the ring's equation dT_0·m + i·dT_step·m^p = dT for the level m, without a loop.

A guess comes within 2 % of m^p. Raising m^p by the share τ raises m by the factor

    (1 + τ)^(1/p) = 1 + τ/p + bend(τ)

where `bend` is the rest of the binomial series. That leaves an almost linear equation for τ.
The method is our own, and good to 1e-11 for 1 ≤ p ≤ 2.
"""

import math

from ..basic import clip, where
from ..jit import formula
from .machine import multiply_add
from .vectormath import LN2, exp2, log, rough_log2

TINY = 1e-100  # stands in for no gradient, which has no logarithm
LARGEST_LOG = 500.0  # of m, so that m^p does not overflow
LARGEST_SHARE = 0.03  # the error, about τ^6/6, is then still 1e-10


@formula
def elastic_root(dT: float, dT_0: float) -> tuple[float, float]:
    """log₂ dT, and the log₂ m that the uncracked ring would reach."""
    log_dT = log(max(dT, TINY)) / LN2
    return log_dT, clip(log_dT - log(dT_0) / LN2, -LARGEST_LOG, LARGEST_LOG)


@formula
def guess_shape(p: float) -> tuple[float, float, float]:
    """The peak and the two slopes that give `guess` its least error, fitted for 1 ≤ p ≤ 2."""
    return 1.04 - 0.0423 * p, 0.0572 + 0.00885 * p, -0.026 - 0.0402 * p


@formula
def series(p: float) -> tuple[float, float, float, float, float]:
    """The binomial coefficients of (1 + τ)^(1/p), for τ to τ⁵."""
    b_1 = 1 / p
    b_2 = b_1 * (b_1 - 1) / 2
    b_3 = b_2 * (b_1 - 2) / 3
    b_4 = b_3 * (b_1 - 3) / 4
    return b_1, b_2, b_3, b_4, b_4 * (b_1 - 4) / 5


@formula
def guess(
    log_dT: float,
    elastic: float,
    i: float,
    dT_step: float,
    b_1: float,
    peak: float,
    right: float,
    left: float,
) -> float:
    """log₂ m: a rounded minimum of the roots that each of the two terms would have alone."""
    cracking = (log_dT - rough_log2(i * dT_step)) * b_1
    gap = elastic - cracking
    nearness = peak - (right * gap if right * gap > left * gap else left * gap)
    nearness = nearness if nearness > 0 else 0.0
    square = nearness * nearness
    return (elastic if elastic < cracking else cracking) - (square * square) * (square * square)


@formula
def powers(log_m: float, p: float) -> tuple[float, float]:
    return exp2(log_m), exp2(p * log_m)


@formula
def bend(tau: float, b_2: float, b_3: float, b_4: float, b_5: float) -> float:
    square = tau * tau
    return square * multiply_add(multiply_add(b_5, tau, b_4), square, multiply_add(b_3, tau, b_2))


@formula
def linearised(
    m: float, mp: float, dT: float, i: float, dT_0: float, dT_step: float, b_1: float
) -> tuple[float, float]:
    """The equation about the guess: τ + weight·bend(τ) = linear."""
    elastic, cracking = dT_0 * m, i * dT_step * mp
    per_slope = 1 / multiply_add(elastic, b_1, cracking)
    return elastic * per_slope, (dT - elastic - cracking) * per_slope


@formula
def share(weight: float, linear: float, b_2: float, b_3: float, b_4: float, b_5: float) -> float:
    """τ: the root to second order, and one Newton step from there."""
    curvature = weight * b_2 * linear
    tau = multiply_add(-curvature, linear, linear)
    excess = multiply_add(weight, bend(tau, b_2, b_3, b_4, b_5), tau - linear)
    return multiply_add(excess, multiply_add(2.0, curvature, -1.0), tau)


@formula
def raised(value: float, share: float, linear: float, dT: float) -> tuple[float, bool]:
    """The guessed value raised by its share, and whether the guess was too far off for that."""
    unloaded, near = dT < TINY, abs(linear) < LARGEST_SHARE
    result = where(near, multiply_add(value, share, value), math.nan)
    return where(unloaded, 0.0, result), not (near | unloaded)


@formula
def share_of_m(tau: float, b_1: float, b_2: float, b_3: float, b_4: float, b_5: float) -> float:
    return multiply_add(b_1, tau, bend(tau, b_2, b_3, b_4, b_5))


@formula
def solve(dT: float, i: float, dT_0: float, dT_step: float, p: float) -> tuple[float, float, bool]:
    """m, m^p, and whether it failed. The model `ring` takes the same steps, a loop for each."""
    log_dT, elastic = elastic_root(dT, dT_0)
    b_1, b_2, b_3, b_4, b_5 = series(p)
    peak, right, left = guess_shape(p)
    m, mp = powers(guess(log_dT, elastic, i, dT_step, b_1, peak, right, left), p)
    weight, linear = linearised(m, mp, dT, i, dT_0, dT_step, b_1)
    tau = share(weight, linear, b_2, b_3, b_4, b_5)
    mp, failed = raised(mp, tau, linear, dT)
    m, _ = raised(m, share_of_m(tau, b_1, b_2, b_3, b_4, b_5), linear, dT)
    return m, mp, failed
