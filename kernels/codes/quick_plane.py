"""Quick ways to the strain plane of rectangle.py, without a search, so that they vectorise.

Each gives NaN where it is not sure, and `settled` hands those points to `cracked_plane`. Only one
plane carries given loads, so a plane in equilibrium is that one, however it was found.

Planes are Ec·ε at the top and the bottom, in MPa. Depths count from the top, in mm.
"""

import math

from ..basic import clip, where
from ..jit import formula
from ..runtime.vectormath import exp2, rough_log2
from .rectangle import bending_plane, cracked_plane

LAST_STEP = 1e-6  # of x. The error that is left goes with its third power
THINNEST_ZONE = 1e-3  # of h. A thinner one is lost in rounding
LEAST_SPREAD = 1e-6  # I/(A h²). With less, as of one layer alone, the steel carries no moment


@formula
def without_force(
    m: float, n: float, h: float, alpha_e: float, a_1: float, d_s: float, a_2: float, z_2: float
) -> tuple[float, float]:
    """The plane where n = 0."""
    top, bottom = bending_plane(m, h, alpha_e, a_1, d_s, a_2, z_2)
    return where(n == 0, top, math.nan), bottom


@formula
def _all_one_sign(
    m: float, n: float, h: float, first: float, d_s: float, second: float, z_2: float
) -> tuple[float, float, float]:
    """The plane if all is compressed or all is stretched, and the moment about its centroid.

    σ = n/A + m_c (z − z_c)/I, where the concrete counts only under compression.
    """
    concrete = where(n < 0, h, 0.0)
    per_area = 1 / (concrete + first + second)
    z_c = (concrete * h / 2 + first * d_s + second * z_2) * per_area
    inertia = concrete * (h * h * (1 / 12) + (h / 2 - z_c) ** 2)
    inertia += first * (d_s - z_c) ** 2 + second * (z_2 - z_c) ** 2
    m_c = m + n * (h / 2 - z_c)
    slope = m_c / inertia
    top, bottom = n * per_area - slope * z_c, n * per_area + slope * (h - z_c)
    holds = (top * n > 0) & (bottom * n > 0) & (inertia * per_area > LEAST_SPREAD * h * h)
    return where(holds, top, math.nan), bottom, m_c


@formula
def _taylor(x: float, c_0: float, c_1: float, c_2: float, c_3: float) -> tuple[float, float, float]:
    """Value, slope and half the curvature of c_0 + c_1 x + c_2 x² + c_3 x³."""
    bend = c_2 + 3 * c_3 * x
    return c_0 + x * (c_1 + x * (c_2 + x * c_3)), c_1 + x * (c_2 + bend), bend


@formula
def _guess(x: float, c_0: float, c_1: float, c_2: float, c_3: float) -> float:
    """From below the root: the nearer of those of the parabola at x, and of the cube alone."""
    value, slope, bend = _taylor(x, c_0, c_1, c_2, c_3)
    by_parabola = -2 * value / (slope + math.sqrt(slope * slope - 4 * value * bend))
    by_cube = exp2((rough_log2(value) - rough_log2(c_3)) * (1 / 3))
    return x + where((c_3 > 0) & (by_cube < by_parabola), by_cube, by_parabola)


@formula
def _halley(x: float, c_0: float, c_1: float, c_2: float, c_3: float) -> tuple[float, bool]:
    """The next x, and whether this one was so near that the next is the root."""
    value, slope, bend = _taylor(x, c_0, c_1, c_2, c_3)
    return x - value * slope / (slope * slope - value * bend), abs(value) < LAST_STEP * x * slope


@formula
def _compressed_above(
    m: float, n: float, h: float, first: float, d_s: float, second: float, z_2: float
) -> tuple[float, float]:
    """The plane k (z − x) with 0 < x < h. With A, B, C = Σ αe a z⁰, z¹, z², statics gives

    n = k (B − A x − x²/2), and about the top m_0 = k (C − B x − x³/6): a cubic in x.
    """
    A, B, C = first + second, first * d_s + second * z_2, first * d_s**2 + second * z_2**2
    m_0 = m + n * h / 2
    c_0, c_1, c_2, c_3 = n * C - m_0 * B, m_0 * A - n * B, m_0 / 2, n * (-1 / 6)
    x = where(n < 0, clip(3 * m_0 / n, 0.0, h), 0.0)  # the zone that plain concrete would need
    x = _guess(x, c_0, c_1, c_2, c_3)
    x, _ = _halley(x, c_0, c_1, c_2, c_3)
    x, _ = _halley(x, c_0, c_1, c_2, c_3)
    x, _ = _halley(x, c_0, c_1, c_2, c_3)
    x, converged = _halley(x, c_0, c_1, c_2, c_3)
    k = (m_0 - n * x) / (x**3 * (1 / 3) + first * (d_s - x) ** 2 + second * (z_2 - x) ** 2)
    holds = converged & (x > THINNEST_ZONE * h) & (x < h) & (k > 0)
    return where(holds, -k * x, math.nan), where(holds, k * (h - x), math.nan)


@formula
def with_force(
    m: float, n: float, h: float, alpha_e: float, a_1: float, d_s: float, a_2: float, z_2: float
) -> tuple[float, float]:
    """The plane for any n. A section that is compressed below is solved upside down."""
    first, second = alpha_e * a_1, alpha_e * a_2
    top, bottom, m_c = _all_one_sign(m, n, h, first, d_s, second, z_2)
    turned = m_c < 0
    depth_1, depth_2 = where(turned, h - d_s, d_s), where(turned, h - z_2, z_2)
    pressed, opened = _compressed_above(where(turned, -m, m), n, h, first, depth_1, second, depth_2)
    partly = math.isnan(top)
    top = where(partly, where(turned, opened, pressed), top)
    return top, where(partly, where(turned, pressed, opened), bottom)


@formula
def settled(
    quick_top: float,
    quick_bottom: float,
    m: float,
    n: float,
    h: float,
    alpha_e: float,
    a_1: float,
    d_s: float,
    a_2: float,
    z_2: float,
) -> tuple[float, float]:
    """The quick plane, or where there is none that of `cracked_plane`."""
    if math.isnan(quick_top):
        return cracked_plane(m, n, h, alpha_e, a_1, d_s, a_2, z_2)
    return quick_top, quick_bottom
