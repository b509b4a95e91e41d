"""The section of an abutment's cap to scale: struts dashed, ties solid, forces written on.

The drawing is laid out in points, y downwards, with one scale for both directions.
"""

import itertools
import math
from collections.abc import Iterable
from typing import Any

import numpy as np
import xarray as xr
from matplotlib.patches import FancyArrow, Polygon, Rectangle
from matplotlib.transforms import Affine2D, Bbox

from ...studies.diagrams.truss import MEMBERS, REACTIONS, STATED, WALL_STRESSES, Spec
from ...studies.text import Text
from ..frame.sheet import Sheet
from ..numbers import Column, long_table
from ..typeset.label import text_height, text_width
from ..typeset.wording import NBSP, Wording, capital

Spot = tuple[float, float]

# Heights in font sizes.
_ABOVE_CAP, _WALL, _STRESS, _PILE, _BELOW_CAP = 9.0, 5.5, 4.0, 4.5, 10.5
_MARGIN = 5.0
_TALLEST_CAP = 260.0  # points
_ALONG = (0.5, 0.42, 0.58, 0.34, 0.66, 0.26, 0.74, 0.18, 0.82)  # places for a force on its member

_GREY = "#ededed"
_THIN = {"color": "#555555", "linewidth": 0.4}

_TITLE = Text("Struts and ties of the pile cap", "Stabwerk der Pfahlkopfplatte")
_TIE, _STRUT = Text("Tie", "Zugstrebe"), Text("Strut", "Druckstrebe")
_PRESSED = Text("Wall in compression", "Wand gedrückt")
_PULLED = Text("Wall in tension", "Wand gezogen")
_SIDES = Text("soil side", "Erdseite"), Text("air side", "Luftseite")
_UNITS = Text(
    "To scale. Lengths in mm; member forces in kN, tension positive; pile loads positive in "
    "compression.",
    "Maßstäblich. Längen in mm; Stabkräfte in kN, Zug positiv; Pfahllasten als Druck positiv.",
)
_NO_ROOM = Text(
    "Not written in the drawing (x from the soil-side row | y from the bottom chord)",
    "Nicht angeschrieben (x ab erdseitiger Pfahlreihe | y ab Untergurt)",
)
_FINDINGS = Text("Concept and findings", "Konzept und Hinweise")


def title(words: Wording, spec: Spec) -> str:
    return words.say(_TITLE)


def table(words: Wording, spec: Spec, data: xr.Dataset) -> list[Column]:
    members = data.dropna("member", subset=["force"]) if data.force.notnull().any() else data
    return long_table(Wording(members, words.language), ["member", *MEMBERS])


def _continued(member: np.ndarray, members: np.ndarray) -> bool:
    """Whether a chord goes on with the same force in a longer member, which then carries it."""
    x_0, y_0, x_1, y_1, force = member
    alike = members[(members[:, 1] == y_0) & (members[:, 3] == y_0) & (y_0 == y_1)]
    alike = alike[np.isclose(alike[:, 4], force) & ((alike[:, 0] == x_1) | (alike[:, 2] == x_0))]
    return bool((alike[:, 2] - alike[:, 0] > x_1 - x_0).any())


class _Drawing:
    def __init__(self, sheet: Sheet, data: xr.Dataset) -> None:
        self.sheet, self.words, self.data = sheet, sheet.words, data
        self.em = sheet.look.small_font
        self.rows = self["row_spacing"] * np.arange(self["n_rows"])
        self.ends = -self["edge_soil"], self.rows[-1] + self["edge_air"]
        room = sheet.look.width - 2 * _MARGIN * self.em
        self.scale = min(room / (self.ends[1] - self.ends[0]), _TALLEST_CAP / self["h"])
        self.top = _ABOVE_CAP * self.em
        self.bottom = self.top + self["h"] * self.scale
        self.panel = sheet.blank(self.bottom + _BELOW_CAP * self.em)
        self.axes = self.panel.axes
        self.written: list[Bbox] = []
        self.unwritten: list[str] = []

    def __getitem__(self, name: str) -> float:
        return self.data[name].item()

    def x(self, x: Any) -> Any:
        return self.panel.width / 2 + (x - sum(self.ends) / 2) * self.scale

    def y(self, above_bottom_chord: Any) -> Any:
        return self.bottom - (self["d_1"] + above_bottom_chord) * self.scale

    def write(
        self, text: str, spots: Iterable[Spot], otherwise: str = "", angle: float = 0, **style: Any
    ) -> None:
        """Centre `text` on the first spot that is free, or leave `otherwise` to the caption."""
        size = np.array([text_width(text, self.em), text_height(text, self.em)])
        cos, sin = abs(math.cos(math.radians(angle))), abs(math.sin(math.radians(angle)))
        half = (size * cos + size[::-1] * sin) / 2
        for spot in spots:
            box = Bbox([spot - half, spot + half])
            inside = box.x0 >= 0 and box.x1 <= self.panel.width
            if inside and not box.count_overlaps(self.written):
                self.written.append(box)
                place = {"ha": "center", "va": "center", "rotation": angle, "zorder": 6}
                self.panel.text(*spot, text, **place, **style)
                return
        if otherwise:
            self.unwritten.append(otherwise)

    def write_beside(self, text: str, x: float, y: float, sides: Iterable[float]) -> None:
        """Side −1 ends the text at x, 1 starts it there, and 0 centres it."""
        reach = text_width(text, self.em) / 2 + 3
        rows = (y, y - 1.4 * self.em)
        spots = [(x + side * reach, row) for row, side in itertools.product(rows, sides)]
        self.write(text, spots, text.replace("\n", " = "))

    def amount(self, name: str) -> str:
        digits = 3 if name in WALL_STRESSES else 4
        return self.words.setting(name, round(self[name], 4 - digits), digits=digits)

    def arrow(self, x: float, node: float, far: float, pushes: bool) -> None:
        start, end = (far, node) if pushes else (node, far)
        shape = {"width": 0.9, "head_width": 4.5, "head_length": 7, "length_includes_head": True}
        self.axes.add_patch(FancyArrow(x, start, 0, end - start, **shape, fc="k", lw=0, zorder=4))

    def concrete(
        self, middle: float, width: float, top: float, bottom: float, fill: str = _GREY
    ) -> None:
        corner = (self.x(middle - width / 2), top)
        outline = {"facecolor": fill, "edgecolor": "#555555", "linewidth": 0.7}
        self.axes.add_patch(Rectangle(corner, width * self.scale, bottom - top, **outline))

    def draw_wall(self) -> None:
        self.concrete(self["x_wall"], self["t_wall"], self.top - _WALL * self.em, self.top)
        faces = [self.x(self["x_wall"] + side * self["t_wall"] / 2) for side in (-1, 1)]
        self.written.append(Bbox([(faces[0], self.top - _WALL * self.em), (faces[1], self.top)]))
        stresses = np.array([self[name] for name in WALL_STRESSES])
        heights = _STRESS * self.em * abs(stresses) / abs(stresses).max()
        feet = [(face, self.top) for face in faces]
        heads = [(face, self.top - height) for face, height in zip(faces, heights, strict=True)]
        blocks = [(stresses.sum(), [*feet, *heads[::-1]])]
        if stresses.prod() < 0:
            zero = (faces[0] + (faces[1] - faces[0]) * heights[0] / heights.sum(), self.top)
            blocks = [(stresses[at], [feet[at], heads[at], zero]) for at in (0, 1)]
        for stress, corners in blocks:
            style = self.sheet.look.area(int(stress > 0))
            self.axes.add_patch(Polygon(corners, **style))
            self.sheet.key(self.words.say(_PULLED if stress > 0 else _PRESSED), **style)

        far = self.top - (_WALL + 1.2) * self.em
        for force, place in (("F_c", "x_c"), ("F_t", "x_t")):
            if self[force] > 0:
                x = self.x(self[place])
                self.arrow(x, self.top + self["d_1"] * self.scale, far, pushes=force == "F_c")
                away = math.copysign(1, self[place] - self["x_wall"])
                sides = (away, 0, -away) if self["F_c"] * self["F_t"] else (0, 1, -1)
                self.write_beside(self.amount(force), x - sides[0] * self.em, far - 6, sides)
        for name, face, side in zip(WALL_STRESSES, faces, (-1, 1), strict=True):
            text = self.amount(name).replace(f"{NBSP}={NBSP}", "\n")
            self.write_beside(text, face, self.top - 2.2 * self.em, [side])

    def draw_piles(self) -> None:
        foot = self.bottom + _PILE * self.em
        names = REACTIONS if len(self.rows) == 3 else REACTIONS[::2]
        for name, row in zip(names, self.rows, strict=True):
            self.concrete(row, self["D"], self.bottom, foot)
            if round(self[name], 1):
                self.arrow(self.x(row), self.y(0), foot - self.em, pushes=self[name] > 0)
            self.write_beside(self.amount(name), self.x(row), foot + self.em, (0, -1, 1))

    def draw_dimensions(self) -> None:
        tick = {"marker": (2, 0, -45), "markersize": 6, "markeredgewidth": 0.7, **_THIN}
        level = self.bottom + (_PILE + 3.8) * self.em
        stops = [self.ends[0], *self.rows, self.ends[1]]
        self.axes.plot([self.x(stop) for stop in stops], [level] * len(stops), **tick)
        for left, right in itertools.pairwise(stops):
            spot = (self.x((left + right) / 2), level - 0.8 * self.em)
            self.write(self.words.number(round(right - left)), [spot])
        x = self.x(self.ends[1]) + 2.4 * self.em
        self.axes.plot([x, x], [self.top, self.bottom], **tick)
        spot = (x - 0.8 * self.em, (self.top + self.bottom) / 2)
        self.write(self.words.number(self["h"]), [spot], angle=90)
        for side, end, inwards in zip(_SIDES, self.ends, (1, -1), strict=True):
            text = self.words.say(side)
            spot = (self.x(end) + inwards * text_width(text, self.em) / 2, level + 1.3 * self.em)
            self.write(text, [spot], color="#555555")

    def draw_members(self, with_forces: bool) -> None:
        look = self.sheet.look
        tie = {"color": look.red, "linewidth": 1.4}
        strut = {"color": look.colour(0), "linewidth": 1.4, "linestyle": (0, (3.2, 1.8))}
        self.sheet.key(self.words.say(_TIE), **tie)
        self.sheet.key(self.words.say(_STRUT), **strut)
        members = np.column_stack([self.data[name].to_numpy().ravel() for name in MEMBERS])
        members = members[np.isfinite(members[:, -1])]
        nodes = np.stack([self.x(members[:, [0, 2]]), self.y(members[:, [1, 3]])], axis=-1)
        ink = np.linspace(nodes[:, 0], nodes[:, 1], 60, axis=1)
        for index in np.argsort(-abs(members[:, -1]), kind="stable"):  # large forces choose first
            member, ends = members[index], nodes[index]
            style = tie if member[-1] > 0 else strut
            self.axes.plot(*ends.T, zorder=3, **style)
            self.axes.plot(*ends.T, "o", ms=3.2, mfc="white", mec="black", mew=0.6, zorder=5)
            if with_forces and not _continued(member, members):
                self.write_force(member, ends, np.delete(ink, index, axis=0), style["color"])

    def write_force(
        self, member: np.ndarray, ends: np.ndarray, others: np.ndarray, colour: Any
    ) -> None:
        """On its member, or beside a chord, where it hides the least of the `others`."""
        x_0, y_0, x_1, y_1, force = member
        text = "+" * int(force > 0) + self.words.number(round(force, 0 if abs(force) > 10 else 1))
        angle = 90 if x_0 == x_1 else math.degrees(math.atan((y_1 - y_0) / (x_1 - x_0)))
        half = np.array([text_width(text, self.em), self.em]) / 2 + 1
        turn = Affine2D().rotate_deg(angle)

        def hidden(spot: np.ndarray) -> int:
            near = abs(turn.transform(others.reshape(-1, 2) - spot)) < half
            return int(near.all(axis=1).sum())

        leeway = 0.5 - half[0] / math.dist(*ends)  # the text stays between the member's nodes
        shares = [share for share in _ALONG if abs(share - 0.5) <= leeway]
        if y_0 == y_1 and not shares:
            shares = [0.5]
        along = [ends[0] + share * (ends[1] - ends[0]) for share in shares]
        across = 0.95 * self.em * turn.inverted().transform((0, 1))
        outside = 0.7 + self["d_1"] * self.scale / self.em
        offsets = (0,) if y_0 != y_1 else (1, -outside) if y_0 else (-1, outside)
        spots = sorted((at + offset * across for offset in offsets for at in along), key=hidden)
        start, end = (
            f"{NBSP}|{NBSP}".join(self.words.number(round(length)) for length in node)
            for node in member[:4].reshape(2, 2)
        )
        otherwise = f"({start}) → ({end}):{NBSP}{text}"
        padded = text if y_0 == y_1 else f"\u200a{text}\u200a"  # parts the sign from the dashes
        self.write(padded, map(tuple, spots), otherwise, angle, color=colour, backed=True)


def draw(sheet: Sheet, spec: Spec, data: xr.Dataset) -> None:
    sheet.explain_flags(int(data["flags"].item()), _FINDINGS)
    if data["force"].isnull().all():
        sheet.blank(sheet.look.font)
        return
    drawing = _Drawing(sheet, data)
    left, right = drawing.ends
    drawing.concrete((left + right) / 2, right - left, drawing.top, drawing.bottom, "white")
    drawing.draw_wall()
    drawing.draw_piles()
    drawing.draw_dimensions()
    drawing.draw_members(spec.forces)
    sheet.remarks.insert(0, sheet.words.say(_UNITS))
    stated = (drawing.words.setting(name, drawing[name], full=True, digits=3) for name in STATED)
    sheet.remarks.append(f"{capital('; '.join(stated))}.")
    if drawing.unwritten:
        sheet.remarks.append(f"{sheet.words.say(_NO_ROOM)}: {'; '.join(drawing.unwritten)}.")
