"""A rectangle under a moment and an axial force, as a strip 1 mm wide (see masts/wall.py).

The loads m (N·mm/mm) and n (N/mm, tension positive) act at mid-depth, and m stretches the face of
the main layer, the bottom. A strain plane is given by Ec·ε at the top and at the bottom.

Lengths are in mm and stresses in MPa; areas a are in mm²/mm. M is in kNm and N in kN.
"""

import math

from ..basic import KILO, clip, where
from ..jit import formula, routine
from ..masts.wall import cracked, cracking_moment

BISECTIONS = 60  # of a half turn: to the last digit


@formula
def modular_ratios(Es: float, Ecm: float, creep: float) -> tuple[float, float]:
    """αe = Es/Ecm, and Es (1 + creep)/Ecm for the section's stresses. EN 1992-1-1 (7.20)."""
    return Es / Ecm, Es * (1 + creep) / Ecm


@formula
def axis_distance(c: float, phi: float) -> float:
    """d1 = c + φ/2, in mm. Geometry."""
    return c + phi / 2


@formula
def other_layer(As_2: float, d_2: float, b: float) -> tuple[float, float]:
    """a_2 = As_2/b, in mm²/mm, and the depth in mm of the top layer, which may be absent."""
    if math.isnan(As_2):
        return 0.0, 0.0
    return As_2 / b, d_2


@formula
def layers_cross(h: float, c: float, phi: float, d_2: float) -> bool:
    """d_2 ≥ h − c − φ: the top layer reaches the main one. Geometry."""
    return d_2 >= h - c - phi


@formula
def strip_loads(M: float, N: float, b: float) -> tuple[float, float, float]:
    """m = M/b in N·mm/mm and n = N/b in N/mm, from kNm and kN; and the multiple that acts.

    Without a load they are a unit moment, so that a given steel stress means pure bending. The
    multiple is then 0, or NaN where neither M nor N is given.
    """
    m = 0.0 if math.isnan(M) else M * KILO**2 / b
    n = 0.0 if math.isnan(N) else N * KILO / b
    if (m == 0) & (n == 0):
        return 1.0, 0.0, math.nan if math.isnan(M) & math.isnan(N) else 0.0
    return m, n, 1.0


@formula
def plane_at(top: float, bottom: float, h: float, z: float) -> float:
    """Ec ε(z) = top + (bottom − top) z/h, in MPa, at the depth z. Plane sections."""
    return top + (bottom - top) * z / h


@formula
def resultants(
    top: float,
    bottom: float,
    h: float,
    alpha_e: float,
    a_1: float,
    d_s: float,
    a_2: float,
    z_2: float,
) -> tuple[float, float]:
    """n and m of a strain plane, where the concrete takes no tension.

    n = ∫σc dz + Σ a σs, in N/mm, and m = ∫σc (z − h/2) dz + Σ a σs (z − h/2), in N·mm/mm. Statics.
    """
    if (top <= 0) & (bottom <= 0):
        n, m = h * (top + bottom) / 2, h**2 * (bottom - top) / 12
    elif (top < 0) | (bottom < 0):
        edge = min(top, bottom)
        depth = -edge * h / abs(bottom - top)
        n = edge * depth / 2
        m = n * math.copysign(h / 2 - depth / 3, top - bottom)
    else:
        n, m = 0.0, 0.0
    main = alpha_e * a_1 * plane_at(top, bottom, h, d_s)
    other = alpha_e * a_2 * plane_at(top, bottom, h, z_2)
    return n + main + other, m + main * (d_s - h / 2) + other * (z_2 - h / 2)


@formula
def bending_plane(
    m: float, h: float, alpha_e: float, a_1: float, d_s: float, a_2: float, z_2: float
) -> tuple[float, float]:
    """Ec ε = m (z − x_II)/I_II at the top and the bottom, in MPa, without axial force. Statics."""
    x, inertia = cracked(alpha_e, a_1, d_s, a_2, z_2)
    return -m * x / inertia, m * (h - x) / inertia


@routine
def cracked_plane(
    m: float, n: float, h: float, alpha_e: float, a_1: float, d_s: float, a_2: float, z_2: float
) -> tuple[float, float]:
    """The strain plane that carries m and n, wherever its neutral axis lies.

    The strains (ε at mid-depth, κ h) do positive work on the loads (n, m/h), so as a vector they
    point within a quarter turn of them. The resultants turn steadily with that vector: bisect on
    its angle until they are parallel to the loads, then scale.

    Statics, by our own method. Gives Ec·ε at the top and the bottom, in MPa.
    """
    if n == 0:
        return bending_plane(m, h, alpha_e, a_1, d_s, a_2, z_2)
    angle, turn = math.atan2(m / h, n), math.pi / 4
    top = bottom = along = math.nan
    for _ in range(BISECTIONS):
        top, bottom = math.cos(angle) - math.sin(angle) / 2, math.cos(angle) + math.sin(angle) / 2
        n_now, m_now = resultants(top, bottom, h, alpha_e, a_1, d_s, a_2, z_2)
        along, across = n * n_now + m * m_now / h**2, (n * m_now - m * n_now) / h
        if abs(across) <= 1e-14 * along:
            break
        angle -= math.copysign(turn, across)
        turn /= 2
    scale = (n**2 + (m / h) ** 2) / along
    return scale * top, scale * bottom


@formula
def compression_depth(top: float, bottom: float, h: float) -> float:
    """x = h top/(top − bottom), in mm: 0 with both faces stretched, h with neither. Geometry."""
    if bottom <= 0:
        return h
    return 0.0 if top >= 0 else h * top / (top - bottom)


@formula
def face_strains(top: float, bottom: float) -> tuple[float, bool, bool, bool]:
    """ε2/ε1 for EN 1992-1-1 (7.13), 0 with a compression zone; and three findings.

    They are whether the crack runs through, opens more at the top (by over 1 %, so that rounded
    inputs pass as symmetric), or only there.
    """
    through = (top >= 0) & (bottom > 0)
    ratio = min(top, bottom) / max(top, bottom) if through else 0.0
    return ratio, through, top > 1.01 * bottom > 0, (top > 0) & (bottom <= 0)


@formula
def plane_steel_stress(top: float, bottom: float, h: float, alpha_e: float, d_s: float) -> float:
    """σs = αe Ec ε(d_s), in MPa. Plane sections."""
    return alpha_e * plane_at(top, bottom, h, d_s)


@formula
def bars_compressed(sigma_plane: float) -> bool:
    """σs ≤ 0: the load does not stretch the main bars."""
    return sigma_plane <= 0


@formula
def stress_ratio(m: float, n: float, h: float) -> float:
    """(n/h − 6m/h²)/(n/h + 6m/h²). Statics.

    Top over bottom stress in the plain uncracked rectangle; −inf where neither is tension.
    """
    axial, bending = n / h, 6 * m / h**2
    return (axial - bending) / (axial + bending) if axial + bending > 0 else -math.inf


@formula
def transformed_area(h: float, alpha_e: float, a_1: float, a_2: float) -> float:
    """A_I = h + αe (a_1 + a_2), in mm²/mm, with the steel not deducted. Statics."""
    return h + alpha_e * (a_1 + a_2)


@formula
def uncracked_state(
    m: float, n: float, h: float, A_I: float, x_I: float, I_I: float
) -> tuple[float, float]:
    """The greater face stress before cracking, in MPa, and the compression zone then, in mm.

    σ = n/A_I + (m + n (h/2 − x_I)) (z − x_I)/I_I at z = 0 and h. Statics.
    """
    slope = (m + n * (h / 2 - x_I)) / I_I
    top, bottom = n / A_I - slope * x_I, n / A_I + slope * (h - x_I)
    return max(top, bottom), compression_depth(top, bottom, h)


@formula
def cracking_moment_with_force(
    fctm: float, n: float, b: float, h: float, A_I: float, x_I: float, I_I: float
) -> float:
    """M_cr = b [(fctm − n/A_I) I_I/(h − x_I) − n (h/2 − x_I)]. Statics.

    In kNm, with the axial force held; 0 where that force cracks the section alone.
    """
    m = cracking_moment(fctm - n / A_I, h, x_I, I_I) - n * (h / 2 - x_I)
    return clip(m * b / KILO**2, 0.0, math.inf)


@formula
def stress_at_cracking(f_ct: float, sigma_plane: float, sigma_ct: float) -> float:
    """σsr = σs f_ct/σct, in MPa. Statics.

    The steel stress in the crack once m and n, grown in proportion, have cracked the section.
    """
    return sigma_plane * f_ct / sigma_ct if sigma_ct > 0 else math.inf


@formula
def stays_uncracked(fctm: float, sigma_ct: float, sigma_plane: float, sigma_s: float) -> bool:
    """σct |sigma_s/sigma_plane| < fctm, all in MPa. Statics.

    `sigma_ct` and `sigma_plane` belong to m and n; `sigma_s` says what multiple of them acts.
    """
    return sigma_ct * abs(sigma_s) < fctm * abs(sigma_plane)


@formula
def lacks_load(M: float, N: float, sigma_s: float) -> bool:
    """Whether none of M, N and sigma_s is given."""
    return math.isnan(M) & math.isnan(N) & math.isnan(sigma_s)


@formula
def other_stresses(
    top: float,
    bottom: float,
    h: float,
    alpha_e: float,
    a_2: float,
    z_2: float,
    multiple: float,
    sigma_plane: float,
    sigma_s: float,
) -> tuple[float, float, float]:
    """σs2 of the top layer, the greater of |σs| and |σs2|, and the concrete's compression, in MPa.

    Plane sections. σs2 is 0 without that layer. A given `sigma_s` scales the plane.
    """
    scale = where(math.isnan(multiple), sigma_s / sigma_plane, multiple)
    other = where(a_2 > 0, scale * plane_steel_stress(top, bottom, h, alpha_e, z_2), 0.0)
    greatest = max(abs(sigma_s), abs(other))
    return other, greatest, scale * max(0.0, -top, -bottom)


@formula
def unreached_cracks(
    top: float,
    a_1: float,
    d1: float,
    a_2: float,
    z_2: float,
    sigma_plane: float,
    sigma_ct: float,
    fctm: float,
) -> tuple[bool, bool]:
    """Two cracks that the widths at the main bars say nothing of.

    The top face opens and has less or deeper steel (by over 1 %, as in `face_strains`); and the
    section cracks (σct ≥ fctm) while the main bars stay compressed.
    """
    weaker = (top > 0) & (a_2 > 0) & ((1.01 * a_2 < a_1) | (z_2 > 1.01 * d1))
    return weaker, bars_compressed(sigma_plane) & (sigma_ct >= fctm)
