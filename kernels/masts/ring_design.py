"""The hoop steel that a ring needs (Harling 2015 §4.5)."""

import math

from ..jit import formula
from .ring import cracks_open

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
