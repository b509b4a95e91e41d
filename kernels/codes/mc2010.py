"""fib Model Code 2010, 7.6.4.4: crack width without shrinkage. Symbols as in en1992_2004.

The effective tension area and the cracking stress σsr are those of the 2004 Eurocode.
"""

from ..jit import formula
from .en1992_2004 import SHORT, cracking_stress, effective_height, effective_ratio


@formula
def bond_ratio(duration: float, forming: bool) -> float:
    """τbms/fctm, table 7.6-2."""
    return 1.35 if forming & (duration != SHORT) else 1.8


@formula
def stiffening_factor(duration: float, forming: bool) -> float:
    """β, table 7.6-2."""
    return 0.6 if forming | (duration == SHORT) else 0.4


@formula
def slip_length(c: float, phi: float, rho_eff: float, tau_by_fct: float) -> float:
    """ls,max, (7.6-4), with k = 1."""
    return c + phi / (4 * tau_by_fct * rho_eff)


@formula
def strain_difference(sigma_s: float, sigma_sr: float, beta: float, Es: float) -> float:
    """εsm − εcm, (7.6-5). While cracks form, σs takes the place of σsr."""
    return (sigma_s - beta * min(sigma_sr, sigma_s)) / Es


@formula
def crack_width(l_s: float, strain: float) -> float:
    """wd, (7.6-3), at the level of the bars."""
    return 2 * l_s * strain


@formula
def width_chain(
    h: float,
    c: float,
    phi: float,
    d1: float,
    a_1: float,
    x: float,
    sigma_s: float,
    fctm: float,
    alpha_e: float,
    Es: float,
    duration: float,
) -> tuple[float, float, float, float, bool]:
    """w, hc,ef, 2 ls,max, εsm − εcm, and whether cracks are still forming."""
    if sigma_s <= 0:
        return 0.0, 0.0, 0.0, 0.0, False
    h_eff = effective_height(h, d1, x)
    rho_eff = effective_ratio(a_1, 1.0, h_eff)
    sigma_sr = cracking_stress(fctm, rho_eff, alpha_e)
    forming = sigma_s < sigma_sr
    l_s = slip_length(c, phi, rho_eff, bond_ratio(duration, forming))
    strain = strain_difference(sigma_s, sigma_sr, stiffening_factor(duration, forming), Es)
    return crack_width(l_s, strain), h_eff, 2 * l_s, strain, forming
