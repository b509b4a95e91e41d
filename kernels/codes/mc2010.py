"""fib Model Code 2010, 7.6.4.4: crack width without shrinkage. Symbols as in en1992_2004.

The effective tension area and the cracking stress σsr are those of the 2004 Eurocode.

Lengths are in mm and stresses in MPa.
"""

from ..jit import formula
from .en1992_2004 import SHORT, cracking_stress, effective_height, effective_ratio


@formula
def bond_ratio(duration: float, forming: bool) -> float:
    """τbms/fctm = 1.35 long-term while cracks form, else 1.8. Table 7.6-2."""
    return 1.35 if forming & (duration != SHORT) else 1.8


@formula
def stiffening_factor(duration: float, forming: bool) -> float:
    """β = 0.4 long-term once cracks are stabilised, else 0.6. Table 7.6-2."""
    return 0.6 if forming | (duration == SHORT) else 0.4


@formula
def slip_length(c: float, phi: float, rho_eff: float, tau_by_fct: float) -> float:
    """ls,max = k c + (fctm/τbms) φ/(4 ρs,ef), in mm, with k = 1. (7.6-4)."""
    return c + phi / (4 * tau_by_fct * rho_eff)


@formula
def strain_difference(sigma_s: float, sigma_sr: float, beta: float, Es: float) -> float:
    """εsm − εcm = (σs − β σsr)/Es, (7.6-5). While cracks form, σs takes the place of σsr."""
    return (sigma_s - beta * min(sigma_sr, sigma_s)) / Es


@formula
def crack_width(l_s: float, strain: float) -> float:
    """wd = 2 ls,max (εsm − εcm), in mm, at the level of the bars. (7.6-3)."""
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
    """w, hc,ef, 2 ls,max, εsm − εcm, and whether cracks are still forming.

    7.6.4.4, with lengths in mm. Cracks form while σs < σsr. `a_1` is in mm²/mm.
    """
    if sigma_s <= 0:
        return 0.0, 0.0, 0.0, 0.0, False
    h_eff = effective_height(h, d1, x)
    rho_eff = effective_ratio(a_1, 1.0, h_eff)
    sigma_sr = cracking_stress(fctm, rho_eff, alpha_e)
    forming = sigma_s < sigma_sr
    l_s = slip_length(c, phi, rho_eff, bond_ratio(duration, forming))
    strain = strain_difference(sigma_s, sigma_sr, stiffening_factor(duration, forming), Es)
    return crack_width(l_s, strain), h_eff, 2 * l_s, strain, forming
