"""What the cracks seen on a ring say about it (Harling 2015 §4.7).

Gradients are in K and widths in mm. ΔT(M, i) is that of ring.py.
"""

import math

from ..jit import formula
from .history import next_crack


@formula
def cracks_explained(cracks_seen: float, n_max: float) -> float:
    """i = min(cracks_seen, n_max): a gradient forms no more than n_max (§3.6, §3.7)."""
    return min(cracks_seen, n_max)


@formula
def past_gradients(
    explained: float, n_max: float, c_05: float, p: float, dT_0: float, dT_step: float
) -> tuple[float, float]:
    """ΔT(c_i M_cr, i − 1) ≤ peak < ΔT(c_(i+1) M_cr, i), in K, for i cracks. After §4.7.

    The peak gradient has formed the last crack, but not the next one. The bounds are 0 with no
    crack, and infinite with n_max.
    """
    low = next_crack(explained - 1, n_max, c_05, p, dT_0, dT_step) if explained > 0 else 0.0
    high = next_crack(explained, n_max, c_05, p, dT_0, dT_step)
    return low, high if explained < n_max else math.inf


@formula
def too_many_cracks(
    cracks_seen: float, n_max: float, dT_past_min: float, dT_credible: float
) -> bool:
    """More cracks than n_max, or than a credible gradient (K) forms. Our own test, after §4.7."""
    return (cracks_seen > n_max) | (dT_past_min > dT_credible)


@formula
def width_findings(
    w_seen: float, w_expected: float, w_tolerance: float, dT_seen: float
) -> tuple[float, bool, bool]:
    """w_excess = w_seen − w_expected, in mm; `too_wide`; `residual`. Our own tests, after §4.7.

    `too_wide` is an excess over the tolerance, `residual` a width over it with no gradient.
    """
    excess = w_seen - w_expected
    return excess, excess > w_tolerance, (dT_seen == 0) & (w_seen > w_tolerance)


@formula
def width_without_crack(cracks_seen: float, w_seen: float) -> bool:
    """Whether the inspection contradicts itself: a width, but no crack."""
    return (cracks_seen == 0) & (w_seen > 0)
