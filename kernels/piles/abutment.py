"""An abutment wall on two or three rows of piles, as a strip one pile spacing wide (Lanzinger).

x runs from the axis of the soil-side row towards the air side. Reactions are positive where the
pile is compressed.

Forces are in kN, lengths in mm, stresses in MPa and angles in degrees.
"""

import math

import numpy as np

from ..basic import KILO, circle_area
from ..jit import formula, routine
from .pile_cap import node_stress
from .truss import (
    FORCE,
    NOTHING,
    ON_BOTTOM,
    ON_TOP,
    X_0,
    X_1,
    Y_0,
    Array,
    X,
    meets,
    nearest_post,
    place_posts,
    put_member,
    slope,
    solve_truss,
)

CAGE_MEMBERS = 5


@formula
def wall_stresses(load_case: float, fcd: float, fctm: float) -> tuple[float, float]:
    """At the soil face and the air face, in MPa, tension positive. Lanzinger's load cases.

    Case 1 is −0.35 fcd to −0.15 fcd; case 2 is −0.60 fcd to fctm.
    """
    if load_case == 1:
        return -0.35 * fcd, -0.15 * fcd
    return -0.60 * fcd, fctm


@formula
def stress_block(
    at_soil: float, at_air: float, t_wall: float, x_wall: float, spacing: float
) -> tuple[float, float, float]:
    """Resultant, its place, and the width of the positive part of a linear stress.

    F = (σ1 + σ2)/2 · width · spacing, in kN, at the centroid of the trapezium, in mm. Statics.
    """
    peak, other = max(at_soil, at_air), min(at_soil, at_air)
    if peak <= 0:
        return 0.0, x_wall, 0.0
    width = t_wall if other >= 0 else t_wall * peak / (peak - other)
    other = max(other, 0.0)
    from_axis = t_wall / 2 - width * (peak + 2 * other) / (3 * (peak + other))
    x = x_wall - from_axis if at_soil > at_air else x_wall + from_axis
    return (peak + other) / 2 * width * spacing / KILO, x, width


@formula
def wall_resultants(
    sigma_soil: float, sigma_air: float, t_wall: float, x_wall: float, spacing: float
) -> tuple[float, float, float, float, float]:
    """F_c, x_c, b_c of the compression and F_t, x_t of the tension, in kN and mm. Statics."""
    F_c, x_c, b_c = stress_block(-sigma_soil, -sigma_air, t_wall, x_wall, spacing)
    F_t, x_t, _ = stress_block(sigma_soil, sigma_air, t_wall, x_wall, spacing)
    return F_c, x_c, b_c, F_t, x_t


@formula
def cap_dimensions(
    n_rows: float, row_spacing: float, edge_soil: float, edge_air: float, h: float, d_1: float
) -> tuple[float, float, float]:
    """Distance between the outer rows, width of the cap, and lever arm z = h − 2 d_1.

    In mm. Geometry.
    """
    span = (n_rows - 1) * row_spacing
    return span, edge_soil + span + edge_air, h - 2 * d_1


@formula
def impossible_layout(
    D: float,
    h: float,
    d_1: float,
    span: float,
    edge_soil: float,
    edge_air: float,
    x_wall: float,
    t_wall: float,
) -> tuple[bool, bool, bool]:
    """Whether a pile or the wall sticks out of the cap, and whether the chords lie too deep."""
    wall_off = x_wall - t_wall / 2 < -edge_soil or x_wall + t_wall / 2 > span + edge_air
    return min(edge_soil, edge_air) < D / 2, wall_off, d_1 >= h / 4


@formula
def unloaded(sigma_soil: float, sigma_air: float) -> bool:
    """Whether the wall's foot carries no stress at either face."""
    return sigma_soil == 0 and sigma_air == 0


@formula
def rigid_cap_reactions(
    n_rows: float, span: float, F_c: float, x_c: float, F_t: float, x_t: float
) -> tuple[float, float, float]:
    """R = V/n ∓ M/span, in kN, with V = F_c − F_t and M about the middle of the rows. Statics.

    Soil-side, middle and air-side pile. A middle pile takes no part of the moment.
    """
    share = (F_c - F_t) / n_rows
    couple = (F_c * (x_c - span / 2) - F_t * (x_t - span / 2)) / span
    return share - couple, share if n_rows == 3 else 0.0, share + couple


@formula
def pile_anchorage(
    R_soil: float,
    R_air: float,
    edge_soil: float,
    edge_air: float,
    span: float,
    x_wall: float,
    t_wall: float,
    z: float,
) -> tuple[float, float, float]:
    """1 or 0 for a cage at the soil-side pile, a cage at the air-side pile, and a frame corner.

    A pile in tension has room for a cage if a 45° strut fits between its axis and the edge,
    and the wall does not stand there.

    That is edge ≥ z, in mm: our own reading of Lanzinger's variants 2 and 3.
    """
    noise = NOTHING * (abs(R_soil) + abs(R_air))
    pulls_soil, pulls_air = R_soil < -noise, R_air < -noise
    room_soil = edge_soil >= z and x_wall - t_wall / 2 >= 0
    room_air = edge_air >= z and x_wall + t_wall / 2 <= span
    corner = (pulls_soil and not room_soil) or (pulls_air and not room_air)
    return 1.0 * (pulls_soil and room_soil), 1.0 * (pulls_air and room_air), 1.0 * corner


@routine
def _add_cage(rows: Array, post: Array, reach: float, z: float, pull: float) -> None:
    """A panel beyond a pile in tension, whose outer stirrups take half of the pull.

    Its two crossing struts and four ties balance each other, so the other members keep their
    forces.

    With the pull T in kN: stirrups T/2, chords (T/2) reach/z, struts −T/(2 sin θ). Statics, for our
    own reading of Lanzinger's variant 2.
    """
    x, outer, half = post[X_0], post[X_0] + reach, pull / 2
    chord, strut = half * abs(reach) / z, -half * math.hypot(reach, z) / z
    post[FORCE] += half
    put_member(rows[0], outer, 0.0, outer, z, half)
    put_member(rows[1], min(x, outer), 0.0, max(x, outer), 0.0, chord)
    put_member(rows[2], min(x, outer), z, max(x, outer), z, chord)
    put_member(rows[3], x, 0.0, outer, z, strut)
    put_member(rows[4], outer, 0.0, x, z, strut)


@routine
def cap_truss(
    span: float,
    z: float,
    d_1: float,
    edge_soil: float,
    edge_air: float,
    F_c: float,
    x_c: float,
    F_t: float,
    x_t: float,
    R_soil: float,
    R_middle: float,
    R_air: float,
    cage_soil: float,
    cage_air: float,
) -> tuple[Array, Array]:
    """Posts and members. The wall acts on the top chord, the piles on the bottom chord.

    In kN and mm. The truss is our own, after Lanzinger's concepts.
    """
    forces = np.zeros((5, 3))  # a force that is absent stays at x = 0 and adds no post
    forces[0, ON_BOTTOM] = R_soil
    forces[1, X], forces[1, ON_BOTTOM] = span, R_air
    if R_middle != 0:
        forces[2, X], forces[2, ON_BOTTOM] = span / 2, R_middle
    if F_c > 0:
        forces[3, X], forces[3, ON_TOP] = x_c, -F_c
    if F_t > 0:
        forces[4, X], forces[4, ON_TOP] = x_t, F_t
    posts = place_posts(forces, z)
    members = solve_truss(posts, z, 2 * CAGE_MEMBERS)
    if cage_soil:
        reach = -min(z, edge_soil - d_1)
        _add_cage(members[-2 * CAGE_MEMBERS :], members[0], reach, z, -R_soil)
    if cage_air:
        reach = min(z, edge_air - d_1)
        _add_cage(members[-CAGE_MEMBERS:], members[4 * len(posts) - 4], reach, z, -R_air)
    return posts, members


@routine
def _node(members: Array, x: float, y: float, area: float, spread: float) -> tuple[float, bool]:
    """Blévot's stress, summed over the struts at a node, and whether a tie meets them there.

    `spread` is the struts' run along the wall over their rise; it flattens them in space.

    σ = Σ V/(A sin²θ), in MPa, with V in kN and cot²θ = cot²θ_plane + spread². The sum is our own.
    """
    stress, tied = 0.0, False
    for member in members:
        if meets(member, x, y):
            angle = math.radians(slope(member))
            if member[FORCE] > 0:
                tied = True
            elif angle > 0:
                in_space = math.degrees(math.atan2(1, math.hypot(1 / math.tan(angle), spread)))
                stress += node_stress(-member[FORCE] * math.sin(angle), area, in_space)
    return stress, tied


@routine
def _extremes(members: Array) -> tuple[float, float, float, float, float, float]:
    """Largest bottom, top and vertical tie and chord strut; flattest and steepest diagonal.

    In kN and degrees.
    """
    bottom = top = vertical = chord = 0.0
    flattest, steepest = 90.0, 0.0
    for member in members:
        force, angle = member[FORCE], slope(member)
        if force == 0:
            continue
        if member[X_0] == member[X_1]:
            vertical = max(vertical, force)
        elif angle > 0:
            flattest, steepest = min(flattest, angle), max(steepest, angle)
        elif force < 0:
            chord = max(chord, -force)
        elif member[Y_0] == 0:
            bottom = max(bottom, force)
        else:
            top = max(top, force)
    return bottom, top, vertical, chord, flattest, max(steepest, flattest)


@routine
def truss_results(
    span: float,
    z: float,
    d_1: float,
    edge_soil: float,
    edge_air: float,
    F_c: float,
    x_c: float,
    F_t: float,
    x_t: float,
    R_soil: float,
    R_middle: float,
    R_air: float,
    cage_soil: float,
    cage_air: float,
    b_c: float,
    spacing: float,
    D: float,
    f_struts: float,
    f_one_tie: float,
    f_more_ties: float,
) -> tuple[
    float, float, float, float, float, float, float, float, float, float, float, bool, bool, bool
]:
    """The `_extremes`; the hangers under the wall and at the middle pile; the utilisations of the
    wall's node and the worst pile's; the number of ties; whether one strut reaches the near pile;
    whether stirrups divide a span; and whether a tie meets the wall's node.

    Forces are in kN and slopes in degrees. A utilisation is Blévot's stress over the node strength
    of EN 1992-1-1 6.5.4.
    """
    posts, members = cap_truss(
        span, z, d_1, edge_soil, edge_air, F_c, x_c, F_t, x_t,
        R_soil, R_middle, R_air, cage_soil, cage_air,
    )  # fmt: skip
    wall_hanger = members[4 * nearest_post(posts, x_t), FORCE] if F_t > 0 else 0.0
    middle_hanger = members[4 * nearest_post(posts, span / 2), FORCE] if R_middle != 0 else 0.0

    spread, loaded = spacing / 2 / z, nearest_post(posts, x_c)
    util_wall, util_pile, wall_tied = 0.0, 0.0, False
    if F_c > 0:
        stress, wall_tied = _node(members, posts[loaded, X], z, b_c * spacing, spread)
        util_wall = stress / (f_one_tie if wall_tied else f_struts)
    stirrups = False
    for index, post in enumerate(posts):
        if post[ON_BOTTOM] > 0:  # the transverse tie passes over every pile
            stress, tied = _node(members, post[X], 0.0, circle_area(D), spread)
            util_pile = max(util_pile, stress / (f_more_ties if tied else f_one_tie))
        elif post[ON_BOTTOM] == 0 and post[ON_TOP] == 0:
            stirrups |= members[4 * index, FORCE] > 0

    near = nearest_post(posts, 0.0 if x_c <= span / 2 else span)
    direct, ties = False, 0.0
    for member in members:
        ties += member[FORCE] > 0
        if meets(member, posts[near, X], 0.0) and meets(member, posts[loaded, X], z):
            direct = F_c > 0 and member[FORCE] < 0
    hangers = (max(wall_hanger, 0.0), max(middle_hanger, 0.0))
    return _extremes(members) + hangers + (util_wall, util_pile, ties, direct, stirrups, wall_tied)


@formula
def top_steel_force(F_top_chord: float, F_t: float) -> float:
    """F_top = max(F_top_chord, F_t), in kN. Our own, after Lanzinger's load case 2.

    The wall's tension bars are turned into the top layer even where that chord is compressed.
    """
    return max(F_top_chord, F_t)


@formula
def largest_pull(R_soil: float, R_middle: float, R_air: float) -> float:
    """max(−R), in kN: the greatest tension in a pile, or 0 where there is none beyond rounding."""
    pull = -min(R_soil, R_middle, R_air)
    return pull if pull > NOTHING * (abs(R_soil) + abs(R_air)) else 0.0


@formula
def transverse_truss(
    R_soil: float, R_middle: float, R_air: float, spacing: float, z: float
) -> tuple[float, float]:
    """F_tie = (R/2)(spacing/2)/z, in kN, and θ = arctan(2 z/spacing), in degrees. Statics.

    Tie and strut slope in the most loaded row, whose load enters midway between its piles.
    """
    half = max(abs(R_soil), abs(R_middle), abs(R_air)) / 2
    return half * (spacing / 2) / z, math.degrees(math.atan2(z, spacing / 2))


@formula
def chord_utilisation(F_chord: float, d_1: float, spacing: float, f_struts: float) -> float:
    """F_chord/(2 d_1 · spacing · f_struts), with F in kN: a chord 2 d_1 deep. Our own."""
    return F_chord * KILO / (2 * d_1 * spacing * f_struts)


@formula
def slab_rules(
    As_bottom: float, As_top: float, width: float, spacing: float, h: float
) -> tuple[float, float, float]:
    """Least transverse steel over the cap's width; largest spacing of main and transverse bars.

    20 % of the main steel, in mm²; min(1.5 h, 250) and min(3 h, 350), in mm. As Lanzinger gives
    them.
    """
    return 0.2 * max(As_bottom, As_top) * width / spacing, min(1.5 * h, 250.0), min(3 * h, 350.0)


@formula
def variant(
    n_rows: float, cage_soil: float, cage_air: float, corner: float
) -> tuple[float, bool, bool]:
    """Lanzinger's variant, 1 to 4, and whether any pile has a cage or a frame corner.

    1: all piles compressed; 2: a cage; 3: a frame corner; 4: three rows.
    """
    cage = cage_soil + cage_air > 0
    return 4.0 if n_rows == 3 else 3.0 if corner else 2.0 if cage else 1.0, cage, corner > 0
