"""A view: all that a page shows, as the user typed it. It may hold bad input."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from ...studies.declaration import Model, Need
from ...studies.errors import InputError
from ...studies.formulas import with_formulas
from ...studies.inputs.arrays import as_array
from ...studies.inputs.rules import alternatives
from ...studies.inputs.values import WIDTH, Reader, Value, per_metre_number
from ...studies.inputs.widths import times_width
from ...studies.text import Language

LONGEST_TEXT = 120
MOST_OUTPUTS = 4
MOST_CURVES = 12

# The texts of a view besides its inputs, by their keys in an address. A message names its field so.
SETTINGS = {
    "title": "title",
    "chart.x": "x",
    "chart.from": "start",
    "chart.to": "stop",
    "chart.series": "series",
    "chart.values": "curves",
    "solve": "unknown",
    "solve.find": "find",
    "solve.from": "low",
    "solve.to": "high",
    "solve.among": "among",
    "solve.limits": "limits",
}


@dataclass(frozen=True)
class Origin:
    """The chart of a study from which a view started, with what no field can hold."""

    study: str
    chart: str
    formulas: Mapping[str, Any] = field(default_factory=dict)
    keys: Mapping[str, Any] = field(default_factory=dict)  # they hold while its x and y are shown


@dataclass(frozen=True)
class View:
    model: str
    inputs: Mapping[str, str] = field(default_factory=dict)  # those that are given
    y: tuple[str, ...] = ()
    x: str = ""
    start: str = ""
    stop: str = ""
    series: str = ""
    curves: str = ""  # the values of `series`
    unknown: str = ""  # of a solve, which the next five belong to
    find: str = "least"
    low: str = ""
    high: str = ""
    among: str = ""
    limits: str = ""
    title: str = ""
    language: Language = "en"
    origin: Origin | None = None

    @property
    def formulas(self) -> Mapping[str, Any]:
        return self.origin.formulas if self.origin else {}

    @cached_property
    def declared(self) -> Model:
        return with_formulas(self.model, self.formulas)

    @cached_property
    def solved_away(self) -> frozenset[str]:
        """The unknown, and the inputs that it replaces."""
        names = [self.unknown] if self.unknown else []
        return frozenset({*names, *alternatives(self.declared, names)})

    @property
    def given(self) -> dict[str, str]:
        """The inputs that count, in the model's order."""
        counting = self.inputs.keys() - self.solved_away
        return {name: self.inputs[name] for name in self.declared.inputs if name in counting}

    def has_value(self, name: str) -> bool:
        """Given, however badly, or by default."""
        default = self.declared.inputs.get(name, Need.OPTIONAL)
        is_set = name in self.inputs or not isinstance(default, Need)
        return is_set and name not in self.solved_away

    def read(self, name: str, text: str) -> Value:
        """As a value of the input `name`. One per metre is multiplied by the width."""
        model = self.declared
        value = Reader.of(model, name).read_possible(text)
        if per_metre_number(value) is None or not isinstance(width := self.value(WIDTH), float):
            return value
        return times_width(model, as_array([value]), {WIDTH: width}).item()

    def value(self, name: str) -> Value | None:
        """The present design's; None if the input has none, or a bad one."""
        if not self.has_value(name):
            return None
        if name in self.inputs:
            with suppress(InputError):
                return self.read(name, self.inputs[name])
            return None
        default: Any = self.declared.inputs[name]
        return default if isinstance(default, str | bool) else float(default)

    def numbers(self) -> list[str]:
        """The inputs that take numbers."""
        model = self.declared
        return [name for name in model.inputs if Reader.of(model, name).takes_numbers]

    def x_choices(self) -> list[str]:
        return list(filter(self.has_value, self.numbers()))

    def series_choices(self) -> list[str]:
        return [name for name in self.declared.inputs if self.has_value(name) and name != self.x]

    def y_choices(self) -> list[str]:
        model = self.declared
        names = dict.fromkeys(filter(None, (self.unknown, *model.outputs)))
        return [n for n in names if not (self.has_value(n) or model.quantity(n).choices)]


class Faults(InputError):
    """Bad input, with a message for each field. The key "" belongs to no single field."""

    def __init__(self, errors: Mapping[str, InputError]) -> None:
        super().__init__(next(iter(errors.values())).text)
        self.by_field = {name: error.text for name, error in errors.items()}
