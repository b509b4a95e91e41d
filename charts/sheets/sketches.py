"""A dimensioned sketch of the section. A model's outline in studies/working names its kind."""

import math
from collections.abc import Callable

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ...studies.text import Language, Text, format_number
from ...studies.working.steps import Working
from ..style import settings
from ..typeset.markup import symbol
from .drawing import AXIS, COMPRESSED, CONCRETE, HIDDEN, STEEL, STRUT, THIN, TIE, View, paper
from .entries import Writer

MOST_BARS = 200  # more would merge into a line
_PLAN = Text("Plan", "Grundriss")
_ALONG_STRUT = Text("Section along a strut", "Schnitt längs einer Druckstrebe")
_CROSS_SECTION = Text("Cross-section", "Querschnitt")
_WALL = Text("Vertical section of the wall", "Vertikalschnitt durch die Wand")
_TENSION_FACE = Text("tension face", "Zugrand")
_INSIDE, _OUTSIDE = Text("inside", "innen"), Text("outside", "außen")
_NEUTRAL_AXIS = Text("neutral axis", "Nulllinie")
_SOIL, _AIR = Text("soil side", "Erdseite"), Text("air side", "Luftseite")


class _Values:
    """The case's variables by name, and their labels. NaN where it has none."""

    def __init__(self, working: Working, writer: Writer) -> None:
        self.working, self.say = working, writer.say
        self.language: Language = writer.language
        lines = (*working.inputs, *(step.line for step in working.steps))
        self._symbols = {name: line.quantity.symbol for line in lines for name in line.variables}

    def __getitem__(self, name: str) -> float:
        return float(self.working.variables[name])

    def has(self, *names: str) -> bool:
        return all(math.isfinite(self[name]) for name in names)

    def number(self, name: str) -> str:
        return format_number(self[name], self.language).replace("-", "−")

    def label(self, name: str, otherwise: str = "") -> str:
        return f"{symbol(self._symbols.get(name) or otherwise or name)} = {self.number(name)}"

    def bars(self, diameter: str, spacing: str) -> str:
        return f"Ø {self.number(diameter)}" + f" / {self.number(spacing)}" * self.has(spacing)


def _ring(axes: Axes, v: _Values) -> None:
    d, h, phi = v["d"], v["h"], v["phi"]
    c = v["c"] if v.has("c") else None
    layers = [] if c is None else [(c + phi / 2, "phi", "s")]
    layers += [(h - v["z_2"], "phi_2", "s_2")] if v.has("phi_2", "z_2") else []
    if v.has("d"):
        view = View(axes, (0, 0.5), (-d / 2, -d / 2, d / 2, d / 2), (40, 26))
        view.title(v.say(_CROSS_SECTION))
        view.circle((0, 0), d, CONCRETE)
        view.circle((0, 0), d - 2 * h, CONCRETE | {"facecolor": "white"})
        for depth, _, _ in layers:
            view.circle((0, 0), d - 2 * depth, {"fill": False, "linewidth": 1.1})
        view.dimension((-d / 2, 0), (d / 2, 0), -view.scale * d / 2 - 9, v.label("d"))
    s = v["s"] if v.has("s") else h
    height = max(2.6 * min(s, 2 * h), 1.2 * h)
    view = View(axes, (0.5 * v.has("d"), 1), (0, 0, h, height))
    view.title(v.say(_WALL))
    view.box(0, 0, h, height, CONCRETE)
    view.dimension((0, 0), (h, 0), -9, v.label("h"))
    view.text((0, 0), v.say(_INSIDE), (-6, 4), ha="right")
    view.text((h, 0), v.say(_OUTSIDE), (6, 4), ha="left")
    for depth, bar, spacing in layers:
        step = v[spacing] if v.has(spacing) else math.inf
        count = min(int(0.9 * height / step) + 1, MOST_BARS)
        places = height / 2 + min(step, height) * (np.arange(count) - (count - 1) / 2)
        for y in places:
            view.circle((h - depth, y), v[bar], STEEL)
        out = view.scale * depth + 12 if bar == "phi" else -view.scale * (h - depth) - 12
        view.pointer((h - depth, places[-1]), (out, 8), v.bars(bar, spacing))
        if bar == "phi" and count > 1:
            view.dimension((h, places[0]), (h, places[1]), 9, v.label("s"))
    if c is not None:
        view.dimension((h - c, height), (h, height), 6, v.label("c"))


def _rectangle(axes: Axes, v: _Values) -> None:
    b, h, phi, d1 = v["b"], v["h"], v["phi"], v["d1"]
    view = View(axes, (0, 1), (0, 0, b, h), (95, 34))
    view.box(0, 0, b, h, CONCRETE)
    if 0 < (x := v["x"]) <= h:
        view.box(0, h - x, b, h, COMPRESSED)
        view.box(0, 0, b, h, CONCRETE | {"facecolor": "none"})
        view.dimension((b, h - x), (b, h), 10, v.label("x"))
    if v.has("s"):
        count = v["n_bars"] if v.has("n_bars") else max(round(b / v["s"]), 1)
        count = min(int(count), MOST_BARS)
        places = b / 2 + v["s"] * (np.arange(count) - (count - 1) / 2)
        for place in places:
            view.circle((place, d1), phi, STEEL)
        bars = f"{count} Ø {v.number('phi')}" if v.has("n_bars") else v.bars("phi", "s")
        steel = f"{bars}\n{v.label('As', 'A_s')} mm²"
        view.pointer((places[0], d1), (-view.scale * places[0] - 8, -view.scale * d1 - 16), steel)
    if v.has("As_2"):
        view.line([(0.04 * b, h - v["d_2"]), (0.96 * b, h - v["d_2"])], TIE)
        other = f"{v.label('As_2')} mm², {v.label('d_2')}"
        view.pointer((0.3 * b, h - v["d_2"]), (10, view.scale * v["d_2"] + 12), other)
    view.dimension((0, 0), (b, 0), -12, v.label("b"))
    view.dimension((0, 0), (0, h), -12, v.label("h"))
    view.dimension((b, 0), (b, v["c"]), 10, v.label("c"))


def _member(axes: Axes, v: _Values) -> None:
    b, h, c = v["b"], v["h"], v["cover"]
    view = View(axes, (0, 1), (0, 0, b, h), (110, 30))
    view.box(0, 0, b, h, CONCRETE)
    is_bent = v["A_ct"] < b * h
    if is_bent:
        view.line([(-0.03 * b, h / 2), (1.03 * b, h / 2)], AXIS)
    depth = c + v["phi"] / 2 if v.has("phi") else min(c, h / 4)
    for y in (depth,) if is_bent else (depth, h - depth):
        view.line([(0.03 * b, y), (0.97 * b, y)], TIE)
    if v.has("As_face"):
        view.pointer((0.9 * b, depth), (0.1 * b * view.scale + 8, 18), f"{v.label('As_face')} mm²")
    view.dimension((0, 0), (b, 0), -12, v.label("b"))
    view.dimension((0, 0), (0, h), -12, v.label("h"))


def _pile(axes: Axes, v: _Values) -> None:
    D, r_s = v["D"], v["r_s"]
    r, apart = D / 2, v["e_D"] * D if v["e_D"] < 1 else 0.0
    view = View(axes, (0, 1), (-r - apart, -r, r + apart, r), (90, 22))
    for side in (-1, 1) if apart else ():
        view.circle((side * apart, 0), D, HIDDEN)
    view.circle((0, 0), D, CONCRETE)
    axis = r * (v["eps_t"] + v["eps_c"]) / (v["eps_t"] - v["eps_c"] or math.nan)
    if abs(axis) < r:
        angles = np.linspace(start := math.asin(axis / r), math.pi - start, 60)
        view.polygon(r * np.column_stack([np.cos(angles), np.sin(angles)]), COMPRESSED)
        view.circle((0, 0), D, CONCRETE | {"facecolor": "none"})
        view.line([(-1.1 * r - apart, axis), (r, axis)], AXIS)
        view.text((-1.1 * r - apart, axis), v.say(_NEUTRAL_AXIS), (-3, 0), ha="right")
    view.circle((0, 0), 2 * r_s, {"fill": False, "linewidth": 0.35})
    count = "n_bars" if v.has("n_bars") else "n_design"
    if v.has(count):
        turns = np.linspace(0, 2 * math.pi, min(int(v[count]), MOST_BARS), endpoint=False)
        for turn in turns:
            view.circle((r_s * math.sin(turn), -r_s * math.cos(turn)), v["phi"], STEEL)
        bars = f"{v.number(count)} Ø {v.number('phi')}"
        view.pointer((0, -r_s), (-0.8 * r * view.scale, -(r - r_s) * view.scale - 4), bars)
    view.text((0, -r), v.say(_TENSION_FACE), (0, -10))
    beside = (r + apart) * view.scale
    view.dimension((0, -r), (0, r), beside + 12, v.label("D"))
    view.dimension((0, -r), (0, v["c"] - r), beside + 36, v.label("c"))
    if apart:
        view.dimension((0, r), (apart, r), 6, v.label("e_D"))


def _pile_cap(axes: Axes, v: _Values) -> None:
    e, a, D, z, count = v["spacing"], v["a"], v["D"], v["z"], int(v["n_piles"])
    first = {2: 0.0, 3: -math.pi / 6, 4: -math.pi / 4}[count]
    turns = first + 2 * math.pi * np.arange(count) / count
    radius = e / (2 * math.sin(math.pi / count))
    piles = radius * np.column_stack([np.cos(turns), np.sin(turns)])
    low, high = piles.min(axis=0) - 0.7 * D, piles.max(axis=0) + 0.7 * D
    plan = View(axes, (0, 0.48), (*np.minimum(low, -a / 2), *np.maximum(high, a / 2)), (45, 28))
    plan.title(v.say(_PLAN))
    plan.box(-a / 2, -a / 2, a / 2, a / 2, CONCRETE)
    for pile in piles:
        plan.circle(pile, D, CONCRETE)
        plan.line([pile * (1 - v["run"] / radius), pile], STRUT)
    plan.line([*piles, piles[0]], TIE)
    y = piles[0][1]
    plan.dimension(
        (-e / 2, y), (e / 2, y), -plan.scale * max(D, a * (count == 2)) / 2 - 8, v.label("spacing")
    )
    plan.pointer(piles[0] + (D / 2, 0), (8, 8), v.label("D"))
    beside, above = np.maximum(piles.max(axis=0) + (D - a) / 2, 0) * plan.scale + 5
    if count == 3:  # a pile lies above the column
        plan.dimension((-a / 2, -a / 2), (-a / 2, a / 2), -beside, v.label("a"))
    else:
        plan.dimension((-a / 2, a / 2), (a / 2, a / 2), above, v.label("a"))

    cut = a / 2 / math.cos(first)  # half the column, where the section runs through it
    start, stub, reach = radius - v["run"], 0.25 * z, max(radius + D / 2, cut)
    side = View(axes, (0.48, 1), (-cut, -stub, reach, z + stub), (55, 36))
    side.title(v.say(_ALONG_STRUT))
    side.box(-cut, z, cut, z + stub, CONCRETE)
    side.box(radius - D / 2, -stub, radius + D / 2, 0, CONCRETE)
    side.line([(0, -stub), (0, z + stub)], AXIS)
    side.line([(0, z), (start, z), (radius, 0)], STRUT)
    side.line([(0, 0), (radius, 0)], TIE)
    side.line([(start, z), (start, -stub)], THIN)
    side.arrow((0, z + stub), (0, 22), f"{v.label('N_Ed')} kN")
    side.text(((start + radius) / 2, z / 2), f"{v.label('theta')}°", (5, 6), ha="left")
    side.dimension((start, -stub), (radius, -stub), -8, v.label("run"))
    side.dimension((reach, 0), (reach, z), 14, v.label("z"))


def _abutment(axes: Axes, v: _Values) -> None:
    h, d_1, span, D, t = v["h"], v["d_1"], v["span"], v["D"], v["t_wall"]
    left, right, stub, x_wall = -v["edge_soil"], span + v["edge_air"], 0.3 * h, v["x_wall"]
    view = View(axes, (0, 1), (left, -stub, right, h + stub), (55, 30))
    for x in np.linspace(0, span, int(v["n_rows"])):
        view.box(x - D / 2, -stub, x + D / 2, 0, CONCRETE)
    view.box(x_wall - t / 2, h, x_wall + t / 2, h + stub, CONCRETE)
    view.box(left, 0, right, h, CONCRETE)
    iterations = (step.line.iteration for step in v.working.steps if step.line.iteration)
    members = [member for each in iterations for member in each.members]
    for k, ((x_0, y_0, x_1, y_1), force, slope) in enumerate(members, 1):
        view.line([(x_0, y_0 + d_1), (x_1, y_1 + d_1)], TIE if force.value > 0 else STRUT)
        along = 0.27 if slope else 0.55  # so that numbers miss each other where struts cross
        place = x_0 + along * (x_1 - x_0), d_1 + y_0 + along * (y_1 - y_0)
        view.text(place, str(k), backed=True, fontsize=6, zorder=5)
    view.dimension((0, -stub), (v["row_spacing"], -stub), -8, v.label("row_spacing"))
    view.dimension((left, -stub), (0, -stub), -8, v.number("edge_soil"))
    view.dimension((span, -stub), (right, -stub), -8, v.number("edge_air"))
    view.dimension((min(0, x_wall), h + stub), (max(0, x_wall), h + stub), 8, v.label("x_wall"))
    view.dimension((right, 0), (right, h), 10, v.label("h"))
    view.dimension((left, d_1), (left, h - d_1), -10, v.label("z"))
    view.text((x_wall + t / 2, h + stub / 2), v.label("t_wall"), (4, 0), ha="left")
    view.text((span + D / 2, -stub / 2), v.label("D"), (4, 0), ha="left")
    view.text((left, h), v.say(_SOIL), (-4, 10), ha="right")
    view.text((right, h), v.say(_AIR), (4, 10), ha="left")


# With the variables without which there is nothing to draw.
SKETCHES: dict[str, tuple[Callable[[Axes, _Values], None], tuple[str, ...]]] = {
    "ring": (_ring, ("h", "phi")),
    "rectangle": (_rectangle, ("b", "h", "d1")),
    "member": (_member, ("b", "h", "cover", "A_ct")),
    "pile": (_pile, ("D", "r_s")),
    "pile_cap": (_pile_cap, ("n_piles", "D", "theta")),
    "abutment": (_abutment, ("h", "d_1", "span", "D", "t_wall", "x_wall", "width")),
}


def sketch(working: Working, writer: Writer) -> Figure | None:
    if working.sketch is None:
        return None
    (draw, needed), values = SKETCHES[working.sketch], _Values(working, writer)
    with settings(), np.errstate(all="ignore"):
        if not values.has(*needed):
            return None
        figure, axes = paper()
        draw(axes, values)
    return figure
