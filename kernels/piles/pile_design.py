"""The cage that a bored pile needs: for its load, for crack control, and by EN 1536.

EN 1536 is taken as Lanzinger reports it. Lengths are in mm, stresses in MPa, N in kN and M in kNm.
"""

import math

from ..basic import circle_area, clip
from ..choices import choice
from ..codes.din1992 import stress_for_width
from ..codes.en1992_2004 import minimum_area
from ..jit import formula, routine
from .circle import bar_stresses
from .pile import ACTING_SHARE, LEAST_K_C, any_bar_yields, bars_overlap, pile_crack, steel_area

FEWEST_BARS, MOST_BARS = 3, 10_000  # the range of `n_bars`
WIDTH = choice("pile_design.governs", "width")
STRENGTH = choice("pile_design.governs", "strength")
MIN_CRACK = choice("pile_design.governs", "min_crack")
EN1536 = choice("pile_design.governs", "en1536")

EN1536_BARS = 4
EN1536_BAR_DIAMETER = 12.0
EN1536_SPACING = 400.0
EN1536_CLEAR_DISTANCE = 100.0


@routine
def fewest_bars(
    n_start: float,
    D: float,
    r_s: float,
    phi: float,
    M: float,
    N_pile: float,
    Es: float,
    fyk: float,
    Ec: float,
    fcd: float,
    eps_c2: float,
    eps_cu2: float,
    exponent: float,
    A_c_eff: float,
    k_c: float,
    fct_eff: float,
    kt: float,
    alpha_e: float,
    w_limit: float,
) -> tuple[float, float, float, float, bool]:
    """The first cage from `n_start` on that stays elastic and within the limit, or NaN.

    Gives its bars, sigma_s and w_k, what ruled out the cage before it, and whether the solver
    failed. Every count is tried: under compression, more steel can raise sigma_s.

    The least n with |σs| ≤ fyk and w_k ≤ w_limit, in MPa and mm. The search is our own.
    """
    reason = WIDTH
    for added in range(MOST_BARS):
        n_bars = n_start + added
        if not n_bars <= MOST_BARS or bars_overlap(r_s, n_bars, phi):
            break
        As = steel_area(n_bars, phi)
        sigma_s, sigma_far, _, crushed, failed = bar_stresses(
            D, r_s, n_bars, As, M, N_pile, Es, Ec, fcd, eps_c2, eps_cu2, exponent
        )
        if failed:
            return math.nan, math.nan, math.nan, math.nan, True
        w_k = pile_crack(sigma_s, As, A_c_eff, k_c, phi, fct_eff, kt, alpha_e, Es)[1]
        if crushed or any_bar_yields(sigma_s, sigma_far, fyk):
            reason = STRENGTH
        elif w_k > w_limit:
            reason = WIDTH
        else:
            return n_bars, sigma_s, w_k, reason, False
    return math.nan, math.nan, math.nan, math.nan, False


@formula
def stress_of_minimum_steel(
    w_limit: float,
    phi: float,
    fct_eff: float,
    Es: float,
    fyk: float,
    kt: float,
    alpha_e: float,
    k_c: float,
) -> float:
    """The highest stress at which the minimum steel keeps the limit.

    That steel has ρ = fct_eff/σ, so w = σ φ/(3.6 fct_eff) · max((1 − kt) σ − kt αe fct_eff,
    0.6 σ)/Es. The first term can only govern for kt < 0.4.

    In MPa, and at most fyk. This inversion of the width of RVS is our own.
    """
    sigma = stress_for_width(w_limit, phi, fct_eff, Es)
    if kt < 0.4 and k_c >= LEAST_K_C:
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
    return f_secant * minimum_area(k_c, k, fct_eff, A_ct, sigma_min) / ACTING_SHARE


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
def en1536_breaches(
    phi: float, s_clear: float, phi_link: float, c: float, c_min: float
) -> tuple[bool, bool, bool, bool]:
    """Bars too thin, bars too close, links too thin, cover too small. EN 1536.

    φ < 12, s_clear < 100, φ_link < max(6, φ/4), and the links' cover < c_min, all in mm.
    """
    links = phi_link < max(6.0, phi / 4)
    cover = c if math.isnan(phi_link) else c - phi_link  # the links lie outside the bars
    return phi < EN1536_BAR_DIAMETER, s_clear < EN1536_CLEAR_DISTANCE, links, cover < c_min
