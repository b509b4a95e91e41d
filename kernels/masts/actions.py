"""Gradients through the wall from weather and drying (Harling 2015 §3.1).

The shrinkage is that of EN 1992-1-1 (3.1.4 and annex B) for cement of class N.

Gradients are in K, h in mm, fcm in MPa and α_T in 1/K.
"""

import math

from ..basic import ramp
from ..jit import formula


@formula
def drying_shrinkage(fcm: float, RH: float) -> float:
    """ε_cd0 = 0.85 · 660 exp(−0.012 fcm) · 10⁻⁶ · 1.55 (1 − (RH/100)³), with RH in per cent.

    EN 1992-1-1 (B.11) and (B.12).
    """
    return 0.85 * 660 * math.exp(-0.012 * fcm) * 1e-6 * 1.55 * (1 - (RH / 100) ** 3)


@formula
def thickness_factor(h: float) -> float:
    """k_h = 1, 0.85, 0.75, 0.70 at h = 100, 200, 300, 500 mm. EN 1992-1-1 table 3.3.

    Linear between the rows, and held outside them.
    """
    if h < 200:
        return ramp(h, 100.0, 200.0, 1.0, 0.85)
    return ramp(h, 200.0, 300.0, 0.85, 0.75) if h < 300 else ramp(h, 300.0, 500.0, 0.75, 0.70)


@formula
def drying_progress(ventilated: float, t: float, h: float) -> float:
    """β = t/(t + 0.04 h^1.5), t in days, h in mm; 1 if not ventilated. EN 1992-1-1 (3.10), §3.1.

    It is the share of the shrinkage by which the outer face is ahead of the inner one.
    """
    return t / (t + 0.04 * h**1.5) if ventilated else 1.0


@formula
def moisture_gradient(beta: float, k_h: float, eps_cd0: float, alpha_T: float) -> float:
    """dT_moisture = β k_h ε_cd0/α_T, in K: the gradient that strains as drying does. §3.1."""
    return beta * k_h * eps_cd0 / alpha_T


@formula
def gradients(
    dT_storm: float, dT_sun: float, dT_moisture: float, dT_fabric: float
) -> tuple[float, float]:
    """dT_max = dT_storm + dT_fabric and dT_p = dT_sun + dT_moisture + dT_fabric, in K. §3.1."""
    return dT_storm + dT_fabric, dT_sun + dT_moisture + dT_fabric
