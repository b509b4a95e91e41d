"""The cage that a bored pile needs: for its load, for crack control, and by EN 1536.

EN 1536 is taken as Lanzinger reports it. Lengths are in mm, stresses in MPa, N in kN and M in kNm.
"""

import math

from ..basic import KILO, circle_area, clip
from ..choices import choice
from ..codes.din1992 import stress_for_width
from ..codes.en1992_2004 import minimum_area
from ..jit import formula, routine
from .circle import bar_stresses
from .outer_ring import bar_spacing, ring_crack
from .pile import ACTING_SHARE, bars_overlap, extended_crack, pile_crack, steel_area

FEWEST_BARS, MOST_BARS = 3, 10_000  # the range of `n_bars`
WIDTH = choice("pile_design.governs", "width")
STRENGTH = choice("pile_design.governs", "strength")
MIN_CRACK = choice("pile_design.governs", "min_crack")
EN1536 = choice("pile_design.governs", "en1536")
RVS, EN1992 = choice("pile.method", "rvs"), choice("pile.method", "en1992")
SERVICE_STRESS_SHARE = 0.8
HALVINGS = 50  # of the range of stresses, down to rounding

EN1536_BARS = 4
EN1536_BAR_DIAMETER = 12.0
EN1536_SPACING = 400.0
EN1536_CLEAR_DISTANCE = 100.0


@formula
def service_stress_limit(fyk: float) -> float:
    """σs ≤ 0.8 fyk, in MPa. EN 1992-1-1 7.2 (5), with the recommended k3."""
    return SERVICE_STRESS_SHARE * fyk


@routine
def fewest_bars(
    n_start: float,
    D: float,
    r_s: float,
    c: float,
    phi: float,
    M_abs: float,
    N_pile: float,
    Es: float,
    fyk: float,
    Ec: float,
    fcd: float,
    eps_c2: float,
    eps_cu2: float,
    exponent: float,
    method: float,
    A_held: float,
    A_rvs: float,
    fctm: float,
    fct_eff: float,
    kt: float,
    alpha_e: float,
    w_limit: float,
    sigma_limit: float,
) -> tuple[float, float, bool]:
    """The first cage from `n_start` on that stays elastic and within the limits, or NaN.

    Gives its bars, what ruled out the cage before it, and whether the solver failed. Every count
    is tried: under compression, more steel can raise sigma_s.

    The least n with |σ| ≤ fyk, σs ≤ sigma_limit and w_k ≤ w_limit, in MPa and mm. Our own search.
    """
    reason = WIDTH
    for added in range(MOST_BARS):
        n_bars = n_start + added
        if not n_bars <= MOST_BARS or bars_overlap(r_s, n_bars, phi):
            break
        As = steel_area(n_bars, phi)
        sigma_s, sigma_bar, eps_t, eps_c, shortening, failed = bar_stresses(
            D, r_s, As, M_abs, N_pile, Es, Ec, fcd, eps_c2, eps_cu2, exponent
        )
        if failed:
            return math.nan, math.nan, True
        if shortening > eps_cu2 or sigma_bar > fyk or sigma_s > sigma_limit:
            reason = STRENGTH
            continue
        if method == EN1992:
            s = bar_spacing(r_s, n_bars)
            w_k = ring_crack(sigma_s, eps_t, eps_c, As, s, D, c, phi, fctm, kt, alpha_e, Es)[2]
        elif method == RVS:
            w_k = pile_crack(sigma_s, As, A_rvs, phi, fct_eff, kt, alpha_e, Es)[1]
        else:
            w_k = extended_crack(sigma_s, As, A_held, A_rvs, phi, fct_eff, kt, alpha_e, Es)[2]
        if w_k <= w_limit:
            return n_bars, reason, False
        reason = WIDTH
    return math.nan, math.nan, False


@formula
def stress_of_minimum_steel(
    w_limit: float,
    phi: float,
    fct_eff: float,
    Es: float,
    fyk: float,
    kt: float,
    alpha_e: float,
) -> float:
    """The highest stress at which the minimum steel keeps the limit.

    That steel has ρ = fct_eff/σ, so w = σ φ/(3.6 fct_eff) · max((1 − kt) σ − kt αe fct_eff,
    0.6 σ)/Es. The first term can only govern for kt < 0.4. A larger A_c,eff adds nothing to this
    single crack, so the stress holds for the extended width too.

    In MPa, and at most fyk. This inversion of the width of RVS is our own.
    """
    sigma = stress_for_width(w_limit, phi, fct_eff, Es)
    if kt < 0.4:
        offset = kt * alpha_e * fct_eff
        root = math.sqrt(offset**2 + 4 * (1 - kt) * 0.6 * sigma**2)
        sigma = min(sigma, (offset + root) / (2 * (1 - kt)))
    return min(sigma, fyk)


@formula
def crack_control_minimum(
    f_secant: float, k_c: float, k: float, fct_eff: float, A_ct: float, sigma_min: float
) -> float:
    """As,min = f k_c k A_ct fct,eff/(0.30 σs), in mm².

    EN 1992-1-1 (7.1), with the factor f and the acting share of the bars from RVS.
    """
    if k_c == 0:
        return 0.0
    return f_secant * minimum_area(k_c, k, fct_eff, A_ct, sigma_min) / ACTING_SHARE


@formula
def strain_ratio_at_cracking(D: float, r_s: float, M_lin: float, N_pile: float) -> float:
    """εc/εt of the cracked circle under M_lin and N, or 0 where an edge is compressed. Statics.

    The bars alone give (N r_s² − M D)/(N r_s² + M D), with N in kN, M in kNm and lengths in mm.
    """
    axial, bending = N_pile * r_s**2, max(M_lin, 0.0) * KILO * D
    return (axial - bending) / (axial + bending) if axial > bending else 0.0


@routine
def ring_stress_of_minimum_steel(
    w_limit: float,
    f_secant: float,
    k_c: float,
    k: float,
    fct_eff: float,
    A_ct: float,
    strain_ratio: float,
    D: float,
    r_s: float,
    c: float,
    phi: float,
    fctm: float,
    kt: float,
    alpha_e: float,
    Es: float,
    fyk: float,
) -> float:
    """The highest stress up to fyk, in MPa, at which the minimum steel keeps the EN 1992 width.

    Found by halving. A compression zone is left out, to the safe side. Our own.
    """
    if k_c == 0:
        return 0.0  # the limit of the stress as the steel vanishes
    low, high, sigma = 0.0, fyk, fyk
    for _ in range(HALVINGS):
        As = crack_control_minimum(f_secant, k_c, k, fct_eff, A_ct, sigma)
        s = bar_spacing(r_s, As / circle_area(phi))
        width = ring_crack(sigma, 1.0, strain_ratio, As, s, D, c, phi, fctm, kt, alpha_e, Es)[2]
        low, high = (sigma, high) if width <= w_limit else (low, sigma)
        sigma = (low + high) / 2
    return low


@formula
def en1536_minimum(D: float) -> float:
    """As,min in mm²: 0.5 % of A up to 0.5 m², 2500 mm² up to 1 m², then 0.25 %. EN 1536."""
    area = circle_area(D)
    return clip(2500.0, 0.0025 * area, 0.005 * area)


@formula
def en1536_cover(D: float, adverse: float) -> float:
    """c_min = 50 mm, 60 mm for D > 600 mm, and 75 mm in adverse conditions. EN 1536."""
    return 75.0 if adverse else 60.0 if D > 600 else 50.0


@formula
def whole_bars(count: float) -> float:
    """⌈count⌉, passing NaN on."""
    return -(-count // 1)  # math.ceil has no NaN


@formula
def minimum_bars(
    As_min_crack: float, As_min_en1536: float, r_s: float, phi: float
) -> tuple[float, float, float]:
    """Bars for crack control, for the area of EN 1536, and for its largest spacing.

    n = ⌈As,min/(π φ²/4)⌉ for the first two, and ⌈2π r_s/400 mm⌉ for the last. Geometry.
    """
    return (
        whole_bars(As_min_crack / circle_area(phi)),
        whole_bars(As_min_en1536 / circle_area(phi)),
        whole_bars(2 * math.pi * r_s / EN1536_SPACING),
    )


@formula
def governing(
    n_req: float, reason: float, n_crack: float, n_area: float, n_spacing: float
) -> tuple[float, float]:
    """The largest of the counts, with the 4 bars of EN 1536, and the requirement behind it."""
    if math.isnan(n_req):
        return math.nan, math.nan
    n_en1536 = max(n_area, n_spacing, float(EN1536_BARS))
    n_least = max(n_req, n_crack, n_en1536)
    return n_least, reason if n_least == n_req else MIN_CRACK if n_least == n_crack else EN1536


@formula
def en1536_adds_bars(n_req: float, n_area: float, n_spacing: float) -> tuple[bool, bool, bool]:
    """Whether EN 1536 asks for more than n_req bars: by area, by its 4 bars, and by spacing."""
    return n_req < n_area, n_req < EN1536_BARS, n_req < n_spacing


@formula
def en1536_link(phi: float) -> float:
    """φ_link ≥ max(6 mm, φ/4). EN 1536."""
    return max(6.0, phi / 4)


@formula
def outer_cover(c: float, phi_link: float) -> float:
    """c − φ_link, in mm, as the links lie outside the bars; c where none are given. Geometry."""
    return c if math.isnan(phi_link) else c - phi_link
