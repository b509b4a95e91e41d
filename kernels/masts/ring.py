"""The closed ring under a gradient through its wall (Harling 2015 §3.6, §3.7).

With i cracks on the circumference u, gradient and moment are tied by

    ΔT = h M / (α_T Ecm) · [ 1/I_I + (1/I_II − 1/I_I) · l_e(M) · i/u ]

In terms of the level m = M/M_cr this is ΔT = dT_0·m + i·dT_step·m^p, and w = w_cr·m^p.
Names ending in `_m` are levels; those ending in `_mp` are the same levels to the power p.

Gradients are in K, lengths in mm and stresses in MPa. On the strip 1 mm high, moments are in
N·mm/mm and I in mm⁴/mm.
"""

import math

import numpy as np

from ..basic import clip, where
from ..jit import formula

AUTO = -1.0  # cracks = "auto"


@formula
def circumference(d: float) -> float:
    """u = π d, in mm, with the outer diameter. §3.6, §3.7."""
    return math.pi * d


@formula
def bending_gradient(moment: float, h: float, alpha_T: float, Ecm: float, inertia: float) -> float:
    """ΔT = h M/(α_T Ecm I), in K. §3.6, §3.7.

    The gradient whose restraint gives this moment in a ring of uniform stiffness.
    """
    return h * moment / (alpha_T * Ecm * inertia)


@formula
def crack_pattern(
    l_e: float, u: float, per_u: float, dT_0: float, dT_II: float
) -> tuple[float, float, bool]:
    """dT_step, n_max, and whether one crack's transfer zones already overlap.

    dT_0 and dT_II are the bending gradients at M_cr with I_I and I_II. per_u is 1/u, which
    saves a division at every point.

    dT_step = (dT_II − dT_0) l_e/u, in K, and n_max = max(1, ⌊u/(2 l_e)⌋). §3.6, §3.7.
    """
    fitting = np.floor(u / (2 * l_e))
    return (dT_II - dT_0) * l_e * per_u, clip(fitting, 1.0, math.inf), fitting < 1


@formula
def gradient(m: float, mp: float, i: float, dT_0: float, dT_step: float) -> float:
    """ΔT(M, i) = dT_0 m + i dT_step m^p, in K. §3.6, §3.7, in terms of m = M/M_cr."""
    return dT_0 * m + i * dT_step * mp


@formula
def cracks_formed(dT_peak: float, dT_0: float, dT_step: float, n_max: float) -> float:
    """n_cracks = ⌊(dT_peak − dT_0)/dT_step⌋ + 1, within 0 to n_max, with gradients in K.

    Crack i + 1 forms at ΔT(M_cr, i). §3.6, §3.7.
    """
    return clip(np.floor((dT_peak - dT_0) / dT_step) + 1, 0.0, n_max)


@formula
def peak_gradient(dT_max: float, dT_p: float) -> float:
    """dT_peak = max(dT_max, dT_p), in K: the greater one forms the cracks."""
    return max(dT_max, dT_p)


@formula
def cracks_counted(cracks: float, n_cracks: float) -> float:
    """The cracks assumed under dT_p: those given, or n_cracks for "auto"."""
    return n_cracks if cracks == AUTO else cracks


@formula
def cracks_given(cracks: float) -> float:
    """`cracks_counted` where `cracks` is a number."""
    return cracks


@formula
def cracks_open(counted: float, dT_p: float, dT_fcr: float) -> float:
    """i ≥ 1 where dT_p ≥ dT_fcr = ΔT(M_cr, 0), in K (§3.6, §3.7).

    A permanent gradient that cracks the ring leaves at least one crack.
    """
    return 1.0 if (counted < 1) & (dT_p >= dT_fcr) else counted


@formula
def regime(
    dT_p: float,
    dT_peak: float,
    i: float,
    n_max: float,
    dT_0: float,
    dT_step: float,
    cap_m: float,
    cap_mp: float,
    last_m: float,
    last_mp: float,
) -> tuple[float, float, bool, bool]:
    """The gradients that reach the cap and the stabilised branch; `capped`; `stabilised`.

    dT_cap = ΔT(c_(i+1) M_cr, i), our own rule, and dT_stable = ΔT(c_n M_cr, n_max), §3.6, §3.7.
    Both in K.
    """
    dT_cap = gradient(cap_m, cap_mp, i, dT_0, dT_step)
    dT_stable = gradient(last_m, last_mp, n_max, dT_0, dT_step)
    return dT_cap, dT_stable, (dT_p > dT_cap) & (dT_p <= dT_stable), dT_peak > dT_stable


@formula
def permanent_level(
    dT_p: float,
    dT_cap: float,
    dT_stable: float,
    dT_II: float,
    free_m: float,
    cap_m: float,
    last_m: float,
) -> float:
    """m = M_p/M_cr, where ΔT(M_p, i) = dT_p, in K. §3.6, §3.7.

    Once stabilised, m = c_n + (dT_p − dT_stable)/dT_II. The cap is our own rule: beyond it further
    cracks would form.
    """
    stabilised = last_m + (dT_p - dT_stable) / dT_II  # with the stiffness Ecm·I_II
    return where(dT_p > dT_stable, stabilised, where(dT_p > dT_cap, cap_m, free_m))


@formula
def permanent_stress(m_p: float, i: float, sigma_I_cr: float, sigma_cr: float) -> float:
    """sigma_p = m σ_II(M_cr), or m σ_I(M_cr) with no crack, in MPa. §3.4."""
    return m_p * (sigma_cr if i > 0 else sigma_I_cr)


@formula
def greatest_stress(
    dT_peak: float,
    dT_stable: float,
    dT_II: float,
    forming_m: float,
    last_m: float,
    sigma_cr: float,
    fyk: float,
) -> tuple[float, bool]:
    """sigma_max = m σ_II(M_cr) in MPa, and whether only this, not sigma_cr, exceeds fyk.

    m is the greatest level up to dT_peak, and at least 1. The publication checks the stress at
    cracking alone; this follows its curve (§3.7, §4.3) beyond that.
    """
    m = permanent_level(dT_peak, math.inf, dT_stable, dT_II, forming_m, math.nan, last_m)
    sigma_max = sigma_cr * where(m > 1, m, 1.0)
    return sigma_max, (sigma_max > fyk) & (sigma_cr <= fyk)


@formula
def stable_strain(sigma_cr: float, dT_II: float, Es: float) -> float:
    """dε/dΔT = sigma_cr/(dT_II Es), in 1/K, from the stiffness Ecm I_II. §3.6, §3.7.

    The steel's strain for each further kelvin, once the pattern is complete.
    """
    return sigma_cr / (dT_II * Es)


@formula
def permanent_width(
    dT_p: float,
    dT_cap: float,
    dT_stable: float,
    free_mp: float,
    cap_mp: float,
    last_mp: float,
    i: float,
    w_cr: float,
    stable_strain: float,
    u: float,
    n_max: float,
) -> float:
    """w_p = w_cr m^p, in mm, and 0 with no crack (§3.5 to §3.7). The cap on m is our own.

    Once stabilised, w grows by Δσ_II u/(n_max Es).
    """
    forming = where(i > 0, w_cr * where(dT_p > dT_cap, cap_mp, free_mp), 0.0)
    stabilised = w_cr * last_mp + (dT_p - dT_stable) * stable_strain * u / n_max
    return where(dT_p > dT_stable, stabilised, forming)
