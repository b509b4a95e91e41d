"""Crack width of a bored pile (RVS 09.01.41, draft of June 2010).

Lengths are in mm, stresses in MPa, N in kN (tension positive) and M in kNm. r = D/2, A = π r².
"""

import math

from ..basic import KILO, circle_area, clip, outside, ramp
from ..codes.din1992 import crack_spacing
from ..codes.en1992_2004 import crack_width, strain_difference
from ..jit import formula

ACTING_SHARE = 0.30  # the third of the bars that lies in a sector of 120°, at 90 %
LEAST_K_C = 0.2  # our own bound on the guideline's range
HELD_STRESS = -0.7  # MPa: from here on, strength governed the guideline's examples


@formula
def cage_radius(D: float, c: float, phi: float) -> float:
    """r_s = D/2 − c − φ/2, in mm, to the axes of the bars. Geometry."""
    return D / 2 - c - phi / 2


@formula
def steel_area(n_bars: float, phi: float) -> float:
    """As = n π φ²/4, in mm²: all the bars. Geometry."""
    return n_bars * circle_area(phi)


@formula
def clear_distance(r_s: float, n_bars: float, phi: float) -> float:
    """s_clear = 2 r_s sin(π/n) − φ, in mm, between neighbouring bars. Geometry."""
    return 2 * r_s * math.sin(math.pi / n_bars) - phi


@formula
def bars_overlap(r_s: float, n_bars: float, phi: float) -> bool:
    """s_clear < 0: the bars do not fit on their circle. Geometry."""
    return clear_distance(r_s, n_bars, phi) < 0


@formula
def moment_size(M: float) -> float:
    """|M|, in kNm: a circle has no preferred side."""
    return abs(M)


@formula
def pair_area(D: float, e_D: float) -> float:
    """A_pair = 2 (2 r² θ′ − π r² + r sin θ′ · e_D D), θ′ = π − arccos e_D, in mm². RVS.

    One reinforced and one plain pile of a secant wall.
    """
    r, theta = D / 2, math.pi - math.acos(e_D)
    return 2 * (2 * r**2 * theta - math.pi * r**2 + r * math.sin(theta) * e_D * D)


@formula
def secant_factor(e_D: float, sigma_n: float) -> float:
    """f, from e_D and σ_n = N/A_pair in MPa. RVS.

    Bilinear in the guideline's table, whose rows are straight lines from e_D = 0.6 to 0.8. At 0.6,
    f = 1.30, 1.40, 1.60 for σ_n = 0, −0.7, −2.0; at 0.8 it is 1.10. It is held at the edges.
    """
    if sigma_n > -0.7:
        at_closest = ramp(sigma_n, 0.0, -0.7, 1.30, 1.40)
    else:
        at_closest = ramp(sigma_n, -0.7, -2.0, 1.40, 1.60)
    return ramp(e_D, 0.6, 0.8, at_closest, 1.10)


@formula
def secant_wall(D: float, e_D: float, N: float) -> tuple[float, float, bool]:
    """The reinforced pile's share of N, the factor f, and whether the table is left.

    N_pile = N A/A_pair in compression, in kN. Tension, which the guideline does not tabulate, goes
    wholly to the reinforced pile: our own rule.
    """
    if not e_D < 1:  # NaN too: a lone pile
        return N, 1.0, False
    A_pair = pair_area(D, e_D)
    sigma_n = N * KILO / A_pair
    share = circle_area(D) / A_pair if N < 0 else 1.0
    beyond_table = outside(e_D, 0.6, 0.8) | outside(sigma_n, -2.0, 0.0)
    return N * share, secant_factor(e_D, sigma_n), beyond_table


@formula
def mean_stress(N_pile: float, D: float) -> float:
    """σ_n = N/A, in MPa, from N in kN. Statics."""
    return N_pile * KILO / circle_area(D)


@formula
def cracking_moment(D: float, sigma_n: float, fct_eff: float) -> float:
    """M_lin = (fct,eff − N/A) π r³/4, in kNm. RVS."""
    return (fct_eff - sigma_n) * math.pi * (D / 2) ** 3 / 4 / KILO**2


@formula
def tension_zone(D: float, N_pile: float, M_lin: float) -> float:
    """A_ct = r² (θ − sin θ cos θ), in mm², just before the first crack. RVS.

    θ = π − arccos(e/r) and e = r² N/(4 M_lin), with N in kN and M_lin in kNm. Where e ≥ r or
    M_lin ≤ 0, the whole circle is in tension.
    """
    r = D / 2
    e = r**2 * N_pile / (4 * M_lin * KILO)
    if M_lin <= 0 or e >= r:
        return circle_area(D)
    theta = math.pi - math.acos(e / r)
    return r**2 * (theta - math.sin(theta) * math.cos(theta))


@formula
def stress_distribution_factor(D: float, sigma_n: float, fct_eff: float) -> float:
    """k_c = 0.4 (1 + (N/A)/(k1 (D/h*) fct,eff)), within 0 to 1. RVS, after EN 1992-1-1 (7.2).

    h* = min(D, 1000 mm); k1 = 1.5 in compression and 2h*/(3D) in tension.
    """
    h_star = min(D, 1000.0)
    k_1 = 1.5 if sigma_n < 0 else 2 * h_star / (3 * D)
    return clip(0.4 * (1 + sigma_n / (k_1 * (D / h_star) * fct_eff)), 0.0, 1.0)


@formula
def effective_area(f_secant: float, k_c: float, k: float, A_ct: float) -> float:
    """A_c,eff = f k_c k A_ct, in mm². RVS."""
    return f_secant * k_c * k * A_ct


@formula
def held_area(D: float, e_D: float, sigma_n: float, fct_eff: float, k: float) -> float:
    """A_c,eff of RVS, in mm², f included, at N/A no lower than −0.7 MPa. Our own rule."""
    held = max(sigma_n, HELD_STRESS)
    f_secant = secant_factor(e_D, held) if e_D < 1 else 1.0
    A_ct = tension_zone(D, held * circle_area(D) / KILO, cracking_moment(D, held, fct_eff))
    return effective_area(f_secant, stress_distribution_factor(D, held, fct_eff), k, A_ct)


@formula
def pile_crack(
    sigma_s: float,
    As: float,
    A_c_eff: float,
    phi: float,
    fct_eff: float,
    kt: float,
    alpha_e: float,
    Es: float,
) -> tuple[float, float]:
    """s_r,max = min(φ/(3.6 ρ), σs φ/(3.6 fct,eff)) and w = s_r,max (εsm − εcm), in mm. RVS.

    ρ = 0.30 As/A_c,eff, and the strain is that of EN 1992-1-1 (7.9).
    """
    if math.isnan(sigma_s):
        return math.nan, math.nan
    if sigma_s <= 0 or A_c_eff <= 0:
        return 0.0, 0.0
    rho_eff = ACTING_SHARE * As / A_c_eff
    s_r_max = crack_spacing(sigma_s, phi, rho_eff, fct_eff)
    strain = strain_difference(sigma_s, kt, fct_eff, rho_eff, alpha_e, Es)
    return s_r_max, crack_width(s_r_max, strain)


@formula
def extended_crack(
    sigma_s: float,
    As: float,
    A_held: float,
    A_rvs: float,
    phi: float,
    fct_eff: float,
    kt: float,
    alpha_e: float,
    Es: float,
) -> tuple[float, float, float]:
    """A_c,eff in mm², s_r,max and w in mm, with the `held_area`. Our own rule.

    The guideline's width counts where it is greater, which takes kt < 0.4 or an unreal fct,eff.
    """
    s_held, w_held = pile_crack(sigma_s, As, A_held, phi, fct_eff, kt, alpha_e, Es)
    s_rvs, w_rvs = pile_crack(sigma_s, As, A_rvs, phi, fct_eff, kt, alpha_e, Es)
    return (A_rvs, s_rvs, w_rvs) if w_rvs > w_held else (A_held, s_held, w_held)


@formula
def compression_remarks(k_c: float, sigma_n: float, sigma_s: float) -> tuple[bool, bool]:
    """k_c < 0.2, and N/A < −0.7 MPa, each with a bar stretched. Both bounds are our own."""
    stretched = sigma_s > 0
    return stretched & (k_c < LEAST_K_C), stretched & (sigma_n < HELD_STRESS)
