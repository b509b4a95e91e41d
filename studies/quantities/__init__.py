"""The one table of quantities, kept as a TOML file per subject.

An entry `[name]` holds for every model. `["model.name"]` changes some of its keys for one model.

    unit       as in results: mm, mm2, MPa, K, 1/K, kN, kNm, kNm/m, %, deg, d, or 1 (the default)
    symbol     matplotlib mathtext, without dollar signs
    en, de     labels
    above      possible values are greater than this
    min, max   possible values, both included. Outside them a point is `invalid`
    studied    [low, high]. Outside it a point is `extrapolated`
    slip_unit  the unit that a bare number between 0 and `min` was probably meant in
    if_negative  [English, German]: what to do with a negative value, which is refused
    safe_side  "up" for a requirement, "down" for an allowance: the way in which it is rounded
    integer    whole numbers only
    choices    words → [English, German]. Kernels see a word's place in kernels/choices.py
    keywords   words → the number that kernels see, allowed beside numbers
    switch     true or false; kernels see 1 or 0
"""

import json
import math
import tomllib
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cache
from importlib.resources import files
from typing import Any

from ...kernels.choices import CHOICES
from ..text import Side, Text


@dataclass(frozen=True)
class Quantity:
    name: str
    symbol: str
    en: str
    de: str
    unit: str = "1"
    above: float = -math.inf
    min: float = -math.inf
    max: float = math.inf
    studied: tuple[float, float] | None = None
    slip_unit: str | None = None
    if_negative: tuple[str, str] | None = None
    safe_side: Side | None = None
    integer: bool = False
    choices: Mapping[str, tuple[str, str]] = field(default_factory=dict)
    keywords: Mapping[str, float] = field(default_factory=dict)
    switch: bool = False

    @property
    def label(self) -> Text:
        return Text(self.en, self.de)

    @property
    def printed_unit(self) -> str:
        return {"1": "", "mm2": "mm²", "mm2/m": "mm²/m", "deg": "°"}.get(self.unit, self.unit)

    @property
    def attributes(self) -> dict[str, str]:
        """What a stored variable carries, so that charts need nothing but the results."""
        attributes = {
            "units": self.unit,
            "long_name": self.en,
            "long_name_de": self.de,
            "symbol": self.symbol,
        }
        if self.safe_side:
            attributes["safe_side"] = self.safe_side
        if self.choices:
            attributes["choice_labels"] = json.dumps(self.choices, ensure_ascii=False)
        return attributes


@cache
def _table() -> dict[str, dict[str, Any]]:
    table: dict[str, dict[str, Any]] = {}
    for file in sorted(files(__name__).iterdir(), key=lambda file: file.name):
        if file.name.endswith(".toml"):
            entries = tomllib.loads(file.read_text(encoding="utf-8"))
            if repeated := entries.keys() & table.keys():
                raise RuntimeError(f"{file.name} defines {sorted(repeated)} a second time")
            table |= entries
    for key, words in CHOICES.items():
        labels = table[key]["choices"]
        if labels.keys() != set(words):
            raise RuntimeError(f"the choices of {key} differ from those of the kernels, {words}")
        table[key]["choices"] = {word: labels[word] for word in words}
    return table


@cache
def quantity(name: str, model: str | None = None, family: str | None = None) -> Quantity:
    """The quantity as `model` means it. Raises KeyError for a name that the table lacks."""
    entry: dict[str, Any] = {}
    for key in (name, f"{family}.{name}", f"{model}.{name}"):
        entry |= _table().get(key, {})
    if not entry:
        raise KeyError(name)
    return Quantity(name=name, **entry)


def find_quantity(name: str, model: str | None) -> Quantity | None:
    """For stored results, which may hold variables of any name."""
    try:
        return quantity(name, model)
    except KeyError:
        return None
