"""The sizes that real members have. They are our own judgement, and change no result.

A smaller size was most likely typed in centimetres. A larger value is no likely reading of 1.200.
"""

import math
from collections.abc import Callable, Iterator, Mapping
from functools import cache
from typing import Any, NamedTuple

import numpy as np

from ..declaration import Flag, Model
from ..quantities import Quantity
from ..text import Text, number_text

_MOST = {"kNm": 30_000, "kN": 100_000, "mm2": 100_000, "mm": 20_000, "s": 2_000, "s_2": 2_000}
_LEAST_COVER, _LEAST_GAP = 10, 15
_LEAST_SIZE = {
    **{"h": 40, "section.h": 70, "min_reinforcement.h": 70, "b": 70, "d": 150, "D": 150},
    **{"a": 100, "z": 150, "t_wall": 100, "edge_soil": 150, "edge_air": 150},
    **{"spacing": 300, "row_spacing": 300, "d_1": 20, "d_2": 10, "phi": 3},
}

_READ_IN = Text(
    '{name} = {number} is read in {unit}. {finding} Then write "{typed} c{power}".',
    '{name} = {number} wird in {unit} gelesen. {finding} Dann "{typed} c{power}" schreiben.',
)


def _finding(name: str, en: str, de: str) -> Flag:
    return Flag(name, Text(f"{en} Was it typed in centimetres?", f"{de} In Zentimetern angegeben?"))


SMALL_COVER = _finding(
    "small_cover",
    f"The cover is under the bar's diameter or under {_LEAST_COVER} mm.",
    f"Die Betondeckung ist kleiner als der Stabdurchmesser oder als {_LEAST_COVER} mm.",
)
SMALL_GAP = _finding(
    "small_gap",
    f"The gap between the bars is under {_LEAST_GAP} mm.",
    f"Der lichte Stababstand ist kleiner als {_LEAST_GAP} mm.",
)
SMALL_SIZE = _finding(
    "small_size",
    "A dimension is too small for a real member.",
    "Eine Abmessung ist für ein wirkliches Bauteil zu klein.",
)
UNDER_ONE_BAR = _finding(
    "under_one_bar",
    "The steel area is less than one bar.",
    "Der Stahlquerschnitt ist kleiner als ein Stab.",
)
FINDINGS = (SMALL_COVER, SMALL_GAP, SMALL_SIZE, UNDER_ONE_BAR)


class Floor(NamedTuple):
    """The least usual value of an input. It may rise with the input `bar`."""

    finding: Flag
    name: str
    least: Callable[[Any], Any]
    bar: str | None = None

    def broken(self, values: Mapping[str, Any]) -> Any:
        value = values[self.name]
        return (value > 0) & (value < self.least(values[self.bar] if self.bar else None))

    def warning(self, model: Model, value: float) -> Text:
        unit = model.quantity(self.name).unit
        number = number_text(value, digits=6)
        return _READ_IN.format(
            name=self.name,
            number=number,
            unit=unit,
            finding=self.finding.meaning,
            typed=number.en,
            power=unit[1:],
        )


def _cover(bar: Any) -> Any:
    return np.maximum(bar, _LEAST_COVER)


_RELATIONS = (
    Floor(SMALL_COVER, "c", _cover, "phi"),
    Floor(SMALL_COVER, "c_2", lambda _: _LEAST_COVER),
    Floor(SMALL_COVER, "c_d", lambda _: _LEAST_COVER),
    Floor(SMALL_GAP, "s", lambda bar: bar + _LEAST_GAP, "phi"),
    Floor(SMALL_GAP, "s_2", lambda bar: bar + _LEAST_GAP, "phi_2"),
    # Tables of bars round their areas.
    Floor(UNDER_ONE_BAR, "As", lambda bar: 0.98 * math.pi / 4 * bar**2, "phi"),
    Floor(UNDER_ONE_BAR, "As_2", lambda _: 28),  # one bar of 6 mm
)


@cache
def _floors(model: Model) -> list[Floor]:
    sizes = {
        name: _LEAST_SIZE.get(f"{model.name}.{name}", _LEAST_SIZE.get(name))
        for name in model.inputs
    }
    plain = [
        Floor(SMALL_SIZE, n, lambda _, least=least: least) for n, least in sizes.items() if least
    ]
    return [
        floor
        for floor in (*_RELATIONS, *plain)
        if floor.name in model.inputs
        and floor.name not in model.formulas.free
        and model.quantity(floor.name).unit in ("mm", "mm2")
    ]


def floors(model: Model, given: Mapping[str, Any]) -> Iterator[Floor]:
    """Those that these inputs can be held against."""
    return (f for f in _floors(model) if f.name in given and (not f.bar or f.bar in given))


def is_usual(quantity: Quantity, value: float) -> bool:
    """Whether it is possible, and not larger than any real member has it."""
    most = _MOST.get(quantity.name, _MOST.get(quantity.unit, math.inf))
    inside = quantity.min <= value <= quantity.max and value > quantity.above
    return inside and abs(value) <= min(most, quantity.studied[1] if quantity.studied else most)
