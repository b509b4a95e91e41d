"""A strip of wall 1 mm high in bending (Harling 2015 §3.4).

The section is transformed and linear, and the steel is not deducted from the concrete. Depths
count from the compressed face. State I is uncracked, state II cracked.

Lengths are in mm and stresses in MPa. Areas a are in mm²/mm, moments in N·mm/mm, I in mm⁴/mm.
"""

import math

from ..basic import PER_CENT, circle_area
from ..jit import formula


@formula
def layer_area(phi: float, s: float) -> float:
    """a = π φ²/(4 s), in mm²/mm. Geometry."""
    return circle_area(phi) / s


@formula
def ratio_from_spacing(phi: float, s: float, h: float) -> float:
    """ρ = 100 a/h, in per cent of the whole wall. Geometry."""
    return PER_CENT * layer_area(phi, s) / h


@formula
def spacing_from_ratio(phi: float, rho: float, h: float) -> float:
    """s = 100 π φ²/(4 ρ h), in mm, with ρ in per cent. Geometry."""
    return PER_CENT * circle_area(phi) / (rho * h)


@formula
def effective_depth(h: float, c: float, phi: float) -> float:
    """d_s = h − c − φ/2, in mm. Geometry."""
    return h - c - phi / 2


@formula
def other_layer(phi_2: float, s_2: float, c_2: float) -> tuple[float, float]:
    """Area and depth of the layer at the compressed face, which may be absent.

    a_2 = π φ_2²/(4 s_2), in mm²/mm, and z_2 = c_2 + φ_2/2, in mm. Geometry.
    """
    if math.isnan(phi_2):
        return 0.0, 0.0
    return layer_area(phi_2, s_2), c_2 + phi_2 / 2


@formula
def uncracked(
    h: float, alpha_e: float, a_1: float, d_s: float, a_2: float, z_2: float
) -> tuple[float, float]:
    """x_I = (h²/2 + Σ αe a z)/(h + Σ αe a), in mm, and I_I, in mm⁴/mm. §3.4.

    I_I = h³/12 + h (h/2 − x_I)² + Σ αe a (z − x_I)².
    """
    x_I = (h**2 / 2 + alpha_e * (a_1 * d_s + a_2 * z_2)) / (h + alpha_e * (a_1 + a_2))
    steel = alpha_e * (a_1 * (d_s - x_I) ** 2 + a_2 * (z_2 - x_I) ** 2)
    return x_I, h**3 / 12 + h * (h / 2 - x_I) ** 2 + steel


@formula
def cracked(alpha_e: float, a_1: float, d_s: float, a_2: float, z_2: float) -> tuple[float, float]:
    """x_II, the root of x²/2 = Σ αe a (z − x), in mm, and I_II, in mm⁴/mm.

    I_II = x_II³/3 + Σ αe a (z − x_II)². §3.4.2, whose neutral axis lacks a square on C1.
    """
    area = alpha_e * (a_1 + a_2)
    first_moment = alpha_e * (a_1 * d_s + a_2 * z_2)
    x_II = 2 * first_moment / (area + math.sqrt(area**2 + 2 * first_moment))
    steel = alpha_e * (a_1 * (d_s - x_II) ** 2 + a_2 * (z_2 - x_II) ** 2)
    return x_II, x_II**3 / 3 + steel


@formula
def cracking_moment(f_ct: float, h: float, x_I: float, I_I: float) -> float:
    """M_cr = f_ct I_I/(h − x_I), in N·mm/mm. §3.4."""
    return f_ct * I_I / (h - x_I)


@formula
def steel_stress(moment: float, alpha_e: float, d_s: float, x: float, inertia: float) -> float:
    """σ = αe M (d_s − x)/I, in MPa: σ_I or σ_II, by the neutral axis and inertia given. §3.4."""
    return alpha_e * moment * (d_s - x) / inertia


@formula
def bar_outside_wall(h: float, c: float, phi: float) -> bool:
    """c + φ ≥ h: the bar does not fit into the wall. Geometry."""
    return c + phi >= h


@formula
def layers_overlap(h: float, c: float, phi: float, c_2: float, phi_2: float) -> bool:
    """c + φ + c_2 + φ_2 > h: the two layers do not fit into the wall. Geometry."""
    return c + phi + c_2 + phi_2 > h


@formula
def bar_not_stretched(sigma_I: float, sigma_II: float) -> bool:
    """σ_II ≤ max(σ_I, 0): cracking adds no tension to the bar, so §3.5 gives no width."""
    return (sigma_II <= sigma_I) | (sigma_II <= 0)


@formula
def wall_against_radius(d: float, h: float) -> tuple[bool, bool]:
    """Whether the wall is thicker than the radius (2h > d), and whether it is solid (2h = d)."""
    return 2 * h > d, 2 * h == d
