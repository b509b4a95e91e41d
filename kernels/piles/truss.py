"""A plane truss with parallel chords under vertical forces.

Each force has a post, a pair of nodes one above the other. More posts divide any gap that one
strut could span only at less than 30°. Each panel has the one diagonal that its shear compresses,
so the truss is statically determinate and is solved by sections. Member forces are positive in
tension; external forces and the shear left of a section are positive upwards.

Forces are in kN and lengths in mm.
"""

import math

import numpy as np
from numpy.typing import NDArray

from ..jit import formula, routine
from .pile_cap import FLATTEST_STRUT

Array = NDArray[np.float64]

X, ON_BOTTOM, ON_TOP = range(3)  # columns of a table of forces or posts
X_0, Y_0, X_1, Y_1, FORCE = range(5)  # columns of a table of members; y = 0 is the bottom chord
LONGEST_PANEL = 1 / math.tan(math.radians(FLATTEST_STRUT))  # over the lever arm
MAX_PANELS = 1000  # in one gap: a bound for impossible inputs
SAME_PLACE = 1e-9  # mm
NOTHING = 1e-12  # a force below this share of the loads is rounding


@formula
def _panels_in(gap: float, z: float) -> int:
    """⌈gap/(z cot 30°)⌉: the fewest panels with no strut under 30°; 0 for no gap or bad input.

    Geometry.
    """
    panels = gap / (LONGEST_PANEL * z)
    if not (gap > SAME_PLACE and 0 < panels < MAX_PANELS):
        return 0
    return math.ceil(panels)


@routine
def _stations(forces: Array) -> Array:
    """The places that end a panel, in order. A pull on the top chord between others ends none."""
    x = forces[:, X].copy()
    low, high = x.min(), x.max()
    for last in range(len(x)):
        if forces[last, ON_TOP] > 0 and low < x[last] < high:
            x[last] = low
        for index in range(last, 0, -1):  # np.sort takes seconds to compile
            if x[index] < x[index - 1]:
                x[index], x[index - 1] = x[index - 1], x[index]
    return x


@routine
def place_posts(forces: Array, z: float) -> Array:
    """The posts from left to right, for a few forces in any order.

    One at each force, and between them at most z cot 30° apart, in mm. Our own layout.
    """
    x = _stations(forces)
    most = 1 + len(x)
    for index in range(1, len(x)):
        most += _panels_in(x[index] - x[index - 1], z)
    posts = np.zeros((most, 3))
    posts[0, X], count = x[0], 1
    for index in range(1, len(x)):
        gap = x[index] - x[index - 1]
        panels = _panels_in(gap, z)
        for remaining in range(panels - 1, -1, -1):
            posts[count, X] = x[index] - gap * remaining / panels
            count += 1
    for force in forces:
        post = nearest_post(posts[:count], force[X])
        if abs(posts[post, X] - force[X]) > SAME_PLACE:
            post += posts[post, X] < force[X]
            for moved in range(count, post, -1):
                for column in range(3):
                    posts[moved, column] = posts[moved - 1, column]
            posts[post, X], posts[post, ON_BOTTOM], posts[post, ON_TOP] = force[X], 0.0, 0.0
            count += 1
        posts[post, ON_BOTTOM] += force[ON_BOTTOM]
        posts[post, ON_TOP] += force[ON_TOP]
    return posts[:count]


@routine
def nearest_post(posts: Array, x: float) -> int:
    """The index of the post nearest to x."""
    nearest = 0
    for post in range(len(posts)):
        if abs(posts[post, X] - x) < abs(posts[nearest, X] - x):
            nearest = post
    return nearest


@routine
def put_member(row: Array, x_0: float, y_0: float, x_1: float, y_1: float, force: float) -> None:
    """Fill a row of the table of members: its ends in mm, its force in kN."""
    row[X_0], row[Y_0], row[X_1], row[Y_1], row[FORCE] = x_0, y_0, x_1, y_1, force


@routine
def _pass_hanger(members: Array, post: int, pull: float, z: float) -> None:
    """Let a strut run past the post of a pull, which would otherwise hang up all of its shear.

    The two struts beside the post then fan out from one top node. The one that ends at the post
    carries the pull alone.

    Each strut carries −V/sin θ of its share V, in kN. Statics, on our own layout.
    """
    hanger = members[4 * post]
    x = hanger[X_0]
    inner, outer = 4 * post - 4, 4 * post  # the panels whose struts have foot and head there
    if members[inner + 3, X_0] != x:
        inner, outer = outer, inner
    short, long = members[inner + 3], members[outer + 3]
    head, foot = short[X_1], long[X_0]
    if short[X_0] != x or long[X_1] != x or abs(head - foot) > LONGEST_PANEL * z + SAME_PLACE:
        return
    passing = hanger[FORCE] - pull
    hanger[FORCE] = pull
    short[FORCE] = -pull * math.hypot(head - x, z) / z
    long[X_1], long[FORCE] = head, -passing * math.hypot(head - foot, z) / z
    members[outer + 1, FORCE] = members[inner + 1, FORCE] - pull * abs(head - x) / z
    members[inner + 2, FORCE] = members[outer + 2, FORCE]


@routine
def solve_truss(posts: Array, z: float, spare_rows: int) -> Array:
    """The members, each from its lower or left end, then `spare_rows` of zeros.

    Row 4·i is post i. The bottom chord, top chord and diagonal to its right follow it.

    Chords carry ±M/z and diagonals −|V|/sin θ, in kN. Statics: the method of sections.
    """
    members = np.zeros((4 * len(posts) - 3 + spare_rows, 5))
    noise = 0.0
    for post in posts:
        noise += NOTHING * (abs(post[ON_BOTTOM]) + abs(post[ON_TOP]))
    shear = moment = 0.0
    for index, post in enumerate(posts):
        x, row = post[X], 4 * index
        from_left = max(-shear, 0.0)
        shear += post[ON_BOTTOM] + post[ON_TOP]
        hung_up = from_left + max(shear, 0.0) - post[ON_BOTTOM]
        put_member(members[row], x, 0.0, x, z, hung_up)
        if index + 1 < len(posts):
            x_next = posts[index + 1, X]
            moment_next = moment + shear * (x_next - x)
            put_member(members[row + 1], x, 0.0, x_next, 0.0, max(moment, moment_next) / z)
            put_member(members[row + 2], x, z, x_next, z, -min(moment, moment_next) / z)
            foot, head = (x, x_next) if shear > 0 else (x_next, x)
            strut = -abs(shear) * math.hypot(x_next - x, z) / z
            put_member(members[row + 3], foot, 0.0, head, z, strut)
            moment = moment_next
    for index in range(1, len(posts) - 1):
        if posts[index, ON_TOP] > 0 and posts[index, ON_BOTTOM] == 0:
            _pass_hanger(members, index, posts[index, ON_TOP], z)
    for member in members:
        if abs(member[FORCE]) < noise:
            member[FORCE] = 0.0
    return members


@formula
def slope(member: Array) -> float:
    """θ = arctan(Δy/|Δx|), in degrees: 0 for a chord, 90 for a post. Geometry."""
    return math.degrees(math.atan2(member[Y_1] - member[Y_0], abs(member[X_1] - member[X_0])))


@formula
def meets(member: Array, x: float, y: float) -> bool:
    """Whether the member starts or ends at the node (x, y)."""
    at_start = member[X_0] == x and member[Y_0] == y
    return at_start or (member[X_1] == x and member[Y_1] == y)
