"""What the cracks seen on a ring say about it (Harling 2015 §4.7)."""

import math

from ..jit import formula
from .history import next_crack


@formula
def cracks_explained(cracks_seen: float, n_max: float) -> float:
    """A gradient forms no more than n_max."""
    return min(cracks_seen, n_max)


@formula
def past_gradients(
    explained: float, n_max: float, c_05: float, p: float, dT_0: float, dT_step: float
) -> tuple[float, float]:
    """The peak gradient has formed the last crack, but not the next one."""
    low = next_crack(explained - 1, n_max, c_05, p, dT_0, dT_step) if explained > 0 else 0.0
    high = next_crack(explained, n_max, c_05, p, dT_0, dT_step)
    return low, high if explained < n_max else math.inf


@formula
def too_many_cracks(
    cracks_seen: float, n_max: float, dT_past_min: float, dT_credible: float
) -> bool:
    return (cracks_seen > n_max) | (dT_past_min > dT_credible)


@formula
def width_findings(
    w_seen: float, w_expected: float, w_tolerance: float, dT_seen: float
) -> tuple[float, bool, bool]:
    """w_excess, `too_wide` and `residual`."""
    excess = w_seen - w_expected
    return excess, excess > w_tolerance, (dT_seen == 0) & (w_seen > w_tolerance)


@formula
def width_without_crack(cracks_seen: float, w_seen: float) -> bool:
    return (cracks_seen == 0) & (w_seen > 0)
