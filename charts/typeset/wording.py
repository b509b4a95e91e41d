"""Names, units and values of variables, as a reader of one language sees them."""

import json
import re
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import xarray as xr

from ...studies.inputs.arrays import holds_words
from ...studies.models import model_names
from ...studies.quantities import Quantity, find_quantity
from ...studies.results.flags import FlagTable
from ...studies.text import Language, Text, format_number, rounded_to
from .markup import literal, symbol

NBSP = "\u00a0"
_RAISED = str.maketrans("0123456789-", "⁰¹²³⁴⁵⁶⁷⁸⁹⁻")
_UNITS = {"1": "", "deg": "°"}
_SWITCH = (Text("no", "nein"), Text("yes", "ja"))
_LOOSE_END = re.compile("by|of|at|the|in|for|to|nach|der|des|bei|für|im|aus|[A-Z]+")
_COMPUTED = Text("computed", "berechnet")  # an input that is left to the model by a keyword
_NAME = re.compile(
    r'["“„]\w+["”“]|\b(?:[A-Za-z]+(?:_\w+)+|f[cyR][a-z]{0,3}|Ecm|phi|[α-ω][a-z]{1,3})\b'
)
_AXES_OF_NAMES = ("parameter", "output")  # their values are names of quantities


def capital(text: str) -> str:
    return text[:1].upper() + text[1:] if text[:1].isascii() or text[:1] in "äöü" else text


def number(value: float, language: Language, digits: int = 6) -> str:
    """With a true minus sign, and a power of ten in place of 1e-05."""
    mantissa, _, power = format_number(float(value), language, digits).partition("e")
    mantissa = mantissa.replace("-", "−")
    if not power:
        return mantissa
    factor = "" if mantissa == "1" else f"{mantissa}·"
    return f"{factor}10{str(int(power)).translate(_RAISED)}"


def unit_text(unit: str) -> str:
    raised = re.sub(r"(?<=[a-z])\d", lambda digit: digit[0].translate(_RAISED), literal(unit))
    return _UNITS.get(unit, raised)


@dataclass(frozen=True)
class Wording:
    """All that it returns is markup: see markup.py."""

    data: xr.Dataset
    language: Language

    def say(self, text: Text) -> str:
        return literal(text.to(self.language))

    def prose(self, text: Text) -> str:
        """One of the product's own sentences, with the program's names in it typeset."""
        return _NAME.sub(lambda found: self._typeset(found[0]), self.say(text))

    def _typeset(self, name: str) -> str:
        if name[0] in '"“„':
            own = (
                json.loads(at.attrs.get("choice_labels", "{}")) for at in self.data.coords.values()
            )
            label = next((labels[name[1:-1]] for labels in own if name[1:-1] in labels), None)
            return name[0] + self.say(Text(*label)) + name[-1] if label else name
        if not name.isascii():
            return symbol(f"{name[0]}_{{{name[1:]}}}")
        if self._attributes(name):
            return self.symbol(name) or self.name(name)
        letter, _, index = name.partition("_")
        return symbol(f"{letter}_{{{index}}}") if index and len(letter) == 1 else name

    def declared_model(self) -> bool:
        """Whether the results are those of one of the product's own models."""
        return self.data.attrs.get("model") in model_names()

    def number(self, value: float, digits: int = 6, of: str = "") -> str:
        """A value `of` a requirement or an allowance is rounded to its safe side."""
        side = self._attributes(of).get("safe_side") if of else None
        return number(rounded_to(float(value), digits, side), self.language, digits)

    def declared(self, name: str) -> Quantity | None:
        """The entry in the table of quantities, for what attributes do not say."""
        return find_quantity(name, self.data.attrs.get("model"))

    def _attributes(self, name: str) -> dict[Any, Any]:
        if name in self.data.variables and (own := self.data.variables[name].attrs):
            return own
        declared = self.declared(name)
        return declared.attributes if declared else {}

    def name(self, name: str) -> str:
        """bar spacing"""
        attributes = self._attributes(name)
        english = attributes.get("long_name", name)
        return self.say(Text(english, attributes.get("long_name_de", english)))

    def symbol(self, name: str) -> str:
        return symbol(self._attributes(name).get("symbol", ""))

    def unit(self, name: str) -> str:
        return unit_text(self._attributes(name).get("units", "1"))

    def term(self, name: str) -> str:
        """bar spacing s"""
        return NBSP.join(filter(None, (self.name(name), self.symbol(name))))

    def with_unit(self, text: str, name: str) -> str:
        """`text` [mm]"""
        return f"{text}{NBSP}[{self.unit(name)}]" if self.unit(name) else text

    def axis_label(self, name: str, instead: Text | None = None) -> str:
        """Bar spacing s [mm]"""
        return self.with_unit(self.say(instead) if instead else capital(self.term(name)), name)

    def common_name(self, names: Iterable[str]) -> str:
        """The name of several variables on one axis: the words they share, or their symbols."""
        names = list(names)
        if len(names) == 1:
            return capital(self.term(names[0]))
        each = [self.name(name).replace(",", "").split() for name in names]
        shared = [word for word in each[0] if all(word in other for other in each)]
        while shared and _LOOSE_END.fullmatch(shared[-1]):
            shared.pop()
        symbols = dict.fromkeys(self.symbol(name) or self.name(name) for name in names)
        return capital(" ".join([*shared, ", ".join(symbols)]))

    def word(self, name: str, value: Any) -> str | None:
        """A choice, a case, a switch or a keyword in words; None for a plain number."""
        value = np.asarray(value).item()
        choices = json.loads(self._attributes(name).get("choice_labels", "{}"))
        declared = self.declared(name)
        keywords = declared.keywords if declared else {}
        if isinstance(value, str):
            if value in keywords:
                return self.say(_COMPUTED)
            if value in choices:
                return self.say(Text(*choices[value]))
            if self.language == "de" and f"{name}_de" in self.data.variables:
                english = self.data[name].to_numpy().ravel().tolist()
                value = self.data[f"{name}_de"].to_numpy().ravel()[english.index(value)]
            elif name in _AXES_OF_NAMES and self.declared(value):
                return self.term(value)
            return literal(str(value))
        if choices and value in range(len(choices)):
            return self.say(Text(*list(choices.values())[int(value)]))
        if isinstance(value, bool) or (declared and declared.switch):
            return self.say(_SWITCH[bool(value)])
        return self.say(_COMPUTED) if value in keywords.values() else None

    def value(self, name: str, value: Any, digits: int = 6) -> str:
        """80 mm"""
        if (word := self.word(name, value)) is not None:
            return word
        unit = self.unit(name)
        return self.number(value, digits, name) + (unit if unit in ("", "°") else NBSP + unit)

    def setting(self, name: str, value: Any, *, full: bool = False, digits: int = 6) -> str:
        """s = 80 mm; in `full`, bar spacing s = 80 mm"""
        shown = self.value(name, value, digits)
        if not self.symbol(name):
            is_label = holds_words(np.asarray(value).dtype)
            speaks_alone = is_label and "choice_labels" not in self._attributes(name)
            speaks_alone |= not full and self._choices_speak(name)
            return shown if speaks_alone else f"{self.name(name)}: {shown}"
        equation = f"{self.symbol(name)}{NBSP}={NBSP}{shown}"
        return f"{self.name(name)} {equation}" if full else equation

    def heading(self, name: str, value: Any) -> str:
        """A setting that stands alone, over a panel."""
        text = self.setting(name, value)
        return capital(text) if text.startswith(f"{self.name(name)}: ") else text

    def _choices_speak(self, name: str) -> bool:
        """Whether "DIN 4228" or "first loading" needs no name before it, as "good" does."""
        attributes = self._attributes(name)
        labels = [en for en, _ in json.loads(attributes.get("choice_labels", "{}")).values()]
        named = attributes.get("long_name") == name
        return bool(labels) and (named or all(re.match("[A-Z]{2}|fib ", at) for at in labels))

    @cached_property
    def flags(self) -> FlagTable:
        return FlagTable.of(self.data)

    def flag(self, name: str) -> str:
        """The sentence that explains a flag."""
        return self.prose(self.flags.flags[name].meaning)
