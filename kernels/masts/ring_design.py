"""The hoop steel that a ring needs (Harling 2015 §4.5)."""

import math

from ..jit import formula
from .ring import cracks_open
from .scatter import next_level

WIDEST_SPACING = 1e6  # a limit that this spacing keeps is taken never to govern
TYPICAL_RATIO = 0.3  # per cent; where the search starts


@formula
def cracks_that_fit(counted: float, n_max: float, dT_p: float, dT_fcr: float) -> float:
    """i = min(counted, n_max), then as `cracks_open`. Our own.

    At a wide trial spacing the ring may hold fewer cracks than were assumed.
    """
    return cracks_open(min(counted, n_max), dT_p, dT_fcr)


@formula
def stress_beyond_cracking(sigma_max: float, sigma_cr: float) -> float:
    """sigma_max where it exceeds sigma_cr, else 0, in MPa. Our own."""
    return 0.0 if sigma_max <= sigma_cr else sigma_max


@formula
def widest_by_stress(s_sigma: float) -> float:
    """Where the search for s_peak begins and ends, in mm."""
    return s_sigma if s_sigma < WIDEST_SPACING else WIDEST_SPACING


@formula
def spacing_by_stress(s_sigma: float, s_peak: float) -> float:
    """The smaller spacing, in mm; NaN if either is."""
    return required_spacing(s_sigma, s_peak)[0]


@formula
def required_spacing(s_sigma: float, s_w: float) -> tuple[float, bool]:
    """s_req = min(s_sigma, s_w), in mm, and whether it is that for the width. §4.5."""
    if math.isnan(s_sigma) | math.isnan(s_w):
        return math.nan, False
    return min(s_sigma, s_w), s_w < s_sigma


@formula
def clear_spacing(s_req: float, phi: float, d_g: float) -> tuple[float, float]:
    """s − φ, and the least that can be built, max(φ, d_g), in mm. §4.5."""
    return s_req - phi, max(phi, d_g)


# A closer spacing holds as many cracks or more. That can complete the pattern, and with scatter it
# brings in stronger places. The following bounds on what this adds are our own.


@formula
def one_crack_apart(
    n_max: float,
    u: float,
    l_e: float,
    c_05: float,
    p: float,
    dT_stable: float,
    dT_step: float,
    last_mp: float,
) -> tuple[float, float, float]:
    """The last level and its power with one crack more, and dT_stable in K with the fewest.

    The fewest is max(1, u/(2 l_e) − 1), the smooth curve under the stairs of n_max.
    """
    top_m, top_mp = next_level(n_max, n_max + 1, c_05, p)
    fewest = max(1.0, u / (2 * l_e) - 1)
    return top_m, top_mp, dT_stable - (n_max - fewest) * dT_step * last_mp


@formula
def width_if_closer(
    c_05: float,
    dT_p: float,
    dT_cap: float,
    dT_nearly: float,
    stable_strain: float,
    u: float,
    n_max: float,
    i: float,
    w_cr: float,
    top_mp: float,
) -> float:
    """No closer spacing has a w_p above both this one's and this bound, in mm.

    In a complete pattern w ≤ dT_p (dε/dΔT) u/n_max: the bare steel's stretch, shared among the
    cracks. Where all cracks are open, one more raises the cap to w_cr top_mp.
    """
    complete = dT_p * stable_strain * u / n_max if (c_05 < 1) | (dT_p > dT_nearly) else 0.0
    return max(complete, w_cr * top_mp if (i >= n_max) & (dT_p > dT_cap) else 0.0)


@formula
def stress_if_closer(
    c_05: float,
    dT_peak: float,
    dT_nearly: float,
    dT_II: float,
    forming_m: float,
    top_m: float,
    sigma_cr: float,
) -> float:
    """As `width_if_closer` for sigma_max, in MPa: the stress from the level top_m onwards."""
    beyond = dT_peak - dT_nearly
    rises = (c_05 < 1) & ((forming_m > 1) | (beyond > 0))
    return sigma_cr * (top_m + max(beyond, 0.0) / dT_II) if rises else 0.0


@formula
def closer_may_fail(
    w_p: float,
    w_closer: float,
    w_limit: float,
    sigma_max: float,
    sigma_closer: float,
    sigma_limit: float,
    fyk: float,
) -> bool:
    """A limit that this spacing keeps lies under the bound for closer ones."""
    allowed = sigma_limit if sigma_max > fyk else min(sigma_limit, fyk)
    too_wide = (w_p <= w_limit) & (w_closer > w_limit)
    return too_wide | ((sigma_max <= allowed) & (sigma_closer > allowed))
