"""Slip and stress along a curved bar (Harling 2015 §3.3).

    dδ/dy = σ/Es        dσ/dy = 4 τ/φ + 2 μ σ/d        τ = B δ^N*

y runs from the end of the transfer length, where δ = σ = 0, to the crack. δ ≡ 0 solves the
equations too, so the integration starts on the closed form at a tiny stress. It runs over
t = ln σ. Besides y its unknowns are two that are constant in the closed form, where δ ∝ σ^p:

    G = σ²/(Es δ^(1 + N*))        P = (σ^p/δ)^N*

One would do, but with both no power of an unknown is needed, which is faster.

Lengths and slip are in mm, stresses in MPa.
"""

import math

from ..basic import clip
from ..choices import choice
from ..jit import formula, routine
from ..runtime.vectormath import exp

CLOSED = choice("bond.method", "closed")
FRICTION = choice("bond.method", "friction")

START = 4e-4  # share of the length left to the closed form; the error is about its square
TOLERANCE = 3e-7  # of one step's fourth-order result; the fifth-order one is kept
LONGEST_STEP = 1.5  # in ln σ. Longer steps are unstable
SAFETY = 0.65  # on the next step; rejected steps cost more than short ones
MOST_STEPS = 5000

State = tuple[float, float, float]  # G, P, y
Bar = tuple[float, float, float, float]  # 4B/φ, 2μ/d, N*, p


@formula
def curvature_effect(method: float, curvature: float, mu: float, d: float) -> tuple[float, float]:
    """Whether f_nk applies, and 2μ/d in 1/mm (§3.3).

    Each method counts the curvature pressure once.
    """
    if method == FRICTION:
        return 0.0, curvature * 2 * mu / d
    return curvature, 0.0


@formula
def is_curved(d: float) -> float:
    """1 for a hoop bar, 0 for a straight one, which has no d."""
    return 0.0 if math.isnan(d) else 1.0


@formula
def bar_too_thick(d: float, phi: float) -> bool:
    """2φ ≥ d: the hoop leaves no opening. Geometry."""
    return 2 * phi >= d


@formula
def bond_stress(slip: float, B: float, N_star: float) -> float:
    """τ = B δ^N*, in MPa, with the slip δ in mm. §3.2.3, §3.3.4."""
    return B * slip**N_star


@formula
def friction_stress(sigma_s: float, phi: float, friction: float) -> float:
    """τ_friction = (2μ/d) σ φ/4, in MPa, from the equation for dσ/dy (§3.3).

    The bond stress that would change the steel stress as much as the friction does.
    """
    return friction * sigma_s * phi / 4


@formula
def friction_share(tau_max: float, tau_friction: float) -> float:
    """τ_friction/(τ_max + τ_friction): friction's part of dσ/dy at the crack, 0 to 1. §3.3."""
    return tau_friction / (tau_max + tau_friction) if tau_friction > 0 else 0.0


@formula
def _slopes(t: float, state: State, bar: Bar) -> State:
    """dG/dt, dP/dt and dy/dt: the equations of §3.3 in our own unknowns, as defined above."""
    (G, P, _), (bond, friction, N_star, p) = state, bar
    stress_by_bond = P * exp((p - 1) * t)  # σ/δ^N*
    inverse = 1 / (bond + friction * stress_by_bond)  # δ^N*/(dσ/dy)
    lag = p - G * inverse  # p − d(ln δ)/dt
    return (1 + N_star) * G * lag, N_star * P * lag, stress_by_bond * inverse


@formula
def _moved(state: State, h: float, weights: tuple[float, ...], slopes: tuple[State, ...]) -> State:
    """state + h Σ weight · slope: one stage of a Runge-Kutta step."""
    G, P, y = state
    for k in range(len(weights)):
        share, slope = h * weights[k], slopes[k]
        G, P, y = G + share * slope[0], P + share * slope[1], y + share * slope[2]
    return G, P, y


@formula
def _step(t: float, state: State, h: float, bar: Bar) -> tuple[State, State]:
    """One Runge-Kutta step (Cash and Karp 1990): its results of the fifth and the fourth order."""
    a = _slopes(t, state, bar)
    b = _slopes(t + h / 5, _moved(state, h, (1 / 5,), (a,)), bar)
    c = _slopes(t + 0.3 * h, _moved(state, h, (3 / 40, 9 / 40), (a, b)), bar)
    d = _slopes(t + 0.6 * h, _moved(state, h, (0.3, -0.9, 1.2), (a, b, c)), bar)
    e = _slopes(t + h, _moved(state, h, (-11 / 54, 2.5, -70 / 27, 35 / 27), (a, b, c, d)), bar)
    weights = 1631 / 55296, 175 / 512, 575 / 13824, 44275 / 110592, 253 / 4096
    f = _slopes(t + 0.875 * h, _moved(state, h, weights, (a, b, c, d, e)), bar)
    fifth = 37 / 378, 250 / 621, 125 / 594, 512 / 1771
    fourth = 2825 / 27648, 18575 / 48384, 13525 / 55296, 277 / 14336, 1 / 4
    return _moved(state, h, fifth, (a, c, d, f)), _moved(state, h, fourth, (a, c, d, e, f))


@routine
def integrate(sigma_s: float, w: float, l_e: float, Es: float, bar: Bar) -> tuple[float, float]:
    """w = 2δ and l_e = y at σ = sigma_s, in mm, by integration (§3.3), or NaN.

    The w and l_e given are those of the closed form. The control of the steps is our own.
    """
    bond, friction, N_star, p = bar
    t_end, log_slip = math.log(sigma_s), math.log(w / 2)
    G = exp(2 * t_end - (1 + N_star) * log_slip) / Es
    P = exp(N_star * (p * t_end - log_slip))
    # In the closed form y, and with it the ratio of friction to bond, grows as σ^(p − 1).
    share = 1 / max(1.0, friction * P * exp((p - 1) * t_end) / bond)
    bonded_length = share * l_e  # about where friction overtakes bond, if it does
    left, h = -math.log(START * share) / (p - 1), LONGEST_STEP
    state = G, P, START * bonded_length
    for _ in range(MOST_STEPS):
        h = min(h, left, LONGEST_STEP)
        (G, P, y), rough = _step(t_end - left, state, h, bar)
        error = abs(rough[0] / G - 1) + abs(rough[2] / y - 1)
        error *= min(abs(y) / bonded_length, 1.0)  # early errors fade with the length covered
        if error <= TOLERANCE:
            left, state = left - h, (G, P, y)
            if left == 0:
                return 2 * exp(p / 2 * (2 * t_end - math.log(G * Es))), y
        elif math.isnan(error):
            break
        h *= clip(SAFETY * math.sqrt(math.sqrt(TOLERANCE / error)), 0.2, 2.0)
    return math.nan, math.nan


@routine
def solve(
    method: float,
    sigma_s: float,
    phi: float,
    Es: float,
    B: float,
    N_star: float,
    p: float,
    friction: float,
    w_closed: float,
    l_e_closed: float,
) -> tuple[float, float, bool]:
    """w and l_e in mm, closed (§3.5) or integrated (§3.3), and whether the integration failed."""
    if sigma_s == 0:
        return 0.0, 0.0, False
    if method == CLOSED or not N_star < 1:
        return w_closed, l_e_closed, False
    w, l_e = integrate(sigma_s, w_closed, l_e_closed, Es, (4 * B / phi, friction, N_star, p))
    return w, l_e, math.isnan(w)
