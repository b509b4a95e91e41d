"""The one reader of values, behind Python, the command, study files and tables."""

import math
import re
from numbers import Real
from typing import Any, NamedTuple

import numpy as np

from ..declaration import Model
from ..errors import BadValue, InputError, nearest, warn
from ..quantities import Quantity
from ..text import Language, Text, format_number
from .numerals import OTHER_MARK, PLAIN, Numeral, Spelt, numeral, tidy
from .rules import input_for
from .strengths import CONCRETE, STRENGTHS, concrete_strength, is_other_strength, margin
from .units import adds_up_over_a_width, factor, misfit, per_metre_factor, rounded, stated_unit
from .usual import is_usual

# A value per metre stays a text such as "8e+01 kNm/m" until it is multiplied by the width, so
# that nothing can take it for the whole. See widths.py.
Value = float | str | bool
WIDTH = "b"

_SWITCH = dict.fromkeys(("true", "yes", "on", "1", "wahr", "ja"), True) | dict.fromkeys(
    ("false", "no", "off", "0", "falsch", "nein"), False
)
_NO_SWITCH = Text("is no switch. Give true or false.", "ist kein Schalter. Ja oder nein angeben.")
_BAR_SIGN = re.compile(r"\s*[⌀Øø∅φΦ]")

_TOO_SMALL = Text(
    "is too small: a bare number is in {unit}, and the least is {least:g}. Did you mean {meant}?",
    "ist zu klein: Eine Zahl ohne Einheit gilt in {unit}, und der kleinste Wert ist {least:g}. "
    "Ist {meant} gemeint?",
)
_WHOSE = Text(" for {name} = {value:g}", " für {name} = {value:g}")
_IMPOSSIBLE = Text(
    "{name} = {raw!r} is impossible{whose}. Give {allowed}.",
    "{name} = {raw!r} ist unmöglich{whose}. Zulässig ist {allowed}.",
)
_AMBIGUOUS = Text(
    "{name} = {raw!r} is ambiguous. Write {large} or {small}.",
    "{name} = {raw!r} ist mehrdeutig. {large} oder {small} schreiben.",
)
_MAY_BE_THOUSANDS = Text(
    "{name} = {raw} is read as {small}, not as {large}. If the point groups thousands, write "
    "{large}; if not, {settled} settles it.",
    "{name} = {raw} wird als {small} gelesen, nicht als {large}. Falls der Punkt Tausender "
    "trennt, {large} schreiben, sonst eindeutig {settled}.",
)


class Reader(NamedTuple):
    """Reads values into the quantity's own unit. It checks no range, but a forgotten unit."""

    quantity: Quantity
    key: str = ""  # a strength class or the other strength, where that stands in
    unit: str = ""  # of a value that states none
    decimal: str | None = None  # the decimal mark, where a table has settled it
    per_metre: bool = False  # there is a width to multiply by
    difference: bool = False  # such as a step, which may be small

    @classmethod
    def of(cls, model: Model, key: str) -> "Reader":
        """For the user's key of an input."""
        quantity = model.quantity(input_for(model, key))
        per_metre = WIDTH in model.inputs and adds_up_over_a_width(quantity)
        stands_in = key == CONCRETE or is_other_strength(model, key)
        return cls(quantity, key if stands_in else "", per_metre=per_metre)

    @property
    def name(self) -> str:
        return self.key or self.quantity.name

    @property
    def takes_numbers(self) -> bool:
        return not (self.quantity.choices or self.quantity.switch or self.key == CONCRETE)

    @property
    def offset(self) -> float:
        return margin(self.key, self.quantity.name) if self.key and not self.difference else 0.0

    def read(self, raw: Any) -> Value:
        quantity = self.quantity
        if quantity.choices:
            return _choice(quantity, raw)
        if quantity.switch:
            word = re.sub(r"[.,]0+$", "", tidy(str(raw)).lower())
            if word not in _SWITCH:
                raise BadValue(self.name, raw, _NO_SWITCH)
            return _SWITCH[word]
        if self.key == CONCRETE:
            return concrete_strength(raw, quantity.name)
        if isinstance(raw, str | Spelt):
            return self._text(raw if isinstance(raw, str) else raw.text)
        number, unit = stated_unit(raw)
        if isinstance(number, np.ndarray) and not number.ndim:
            number = number.item()
        if isinstance(number, bool) or not isinstance(number, Real):
            raise self._no_number(raw)
        # A huge int overflows.
        return self.number(float(str(number) if isinstance(number, int) else number), unit, raw)

    def read_possible(self, raw: Any) -> Value:
        """Also refuses a value that the quantity cannot take."""
        value = self.read(raw)
        if isinstance(value, float) and not possible(self.quantity, value):
            allowed = possible_range(self.quantity)
            whose = _WHOSE.format(name=self.quantity.name, value=value) if self.key else ""
            raise InputError(
                _IMPOSSIBLE.format(name=self.name, raw=raw, whose=whose, allowed=allowed)
            )
        return value

    def _no_number(self, raw: Any) -> BadValue:
        words = [f'"{word}"' for word in self.quantity.keywords]
        reason = Text(
            f"is no number. Give {' or '.join(['a number', *words])}.",
            f"ist keine Zahl. {' oder '.join(['Eine Zahl', *words])} angeben.",
        )
        return BadValue(self.name, raw, reason)

    def numeral(self, text: str) -> Numeral | None:
        """Also after a sign that only repeats what it is: Ø12, or c = 9 cm."""
        if found := numeral(text):
            return found
        name, equals, rest = text.partition("=")
        text = rest if equals and name.strip() == self.name else text
        if self.name.startswith(("phi", "D")) or self.name == "d":
            text = text[sign.end() :] if (sign := _BAR_SIGN.match(text)) else text
        return numeral(text)

    def _text(self, raw: str) -> Value:
        if PLAIN.fullmatch(raw):
            return self.number(float(raw), "", raw)
        found = self.numeral(raw)
        if found is None:
            word = tidy(raw).lower()
            if word in self.quantity.keywords:
                return word
            if self.quantity.name in STRENGTHS and word[:2].strip(" 0123456789") == "c":
                return concrete_strength(raw, self.quantity.name)
            raise self._no_number(raw)
        if self.decimal or not found.doubtful:
            return self.number(found.value(self.decimal or "."), found.unit, raw)
        small, large = (f"{found.value(m):g}" for m in (found.mark, OTHER_MARK[found.mark]))
        if found.mark == ",":
            raise InputError(_AMBIGUOUS.format(name=self.name, raw=raw, large=large, small=small))
        value = self.number(found.number, found.unit, raw)
        if self.may_be_thousands(found):
            warn(
                _MAY_BE_THOUSANDS.format(
                    name=self.name,
                    raw=raw.strip(),
                    small=Text(small, small.replace(".", ",")),
                    large=large,
                    settled=f"{found.number:.4f}",
                )
            )
        return value

    def may_be_thousands(self, found: Numeral) -> bool:
        """Whether a numeral like 1.200 is a usual value when read as 1200."""
        unit = found.unit or self.unit or self.quantity.unit
        scale = factor(unit, self.quantity.unit) or per_metre_factor(unit, self.quantity)
        return bool(scale and is_usual(self.quantity, 1000 * found.number * scale))

    def scale(self, unit: str, raw: Any) -> tuple[float, bool]:
        """The factor from `unit`, and whether the value is then still per metre."""
        quantity = self.quantity
        if whole := factor(unit, quantity.unit):
            return whole, False
        if self.per_metre and (each := per_metre_factor(unit, quantity)):
            return each, True
        mend = misfit(unit, quantity)
        reason = Text(
            f"has a unit that does not fit: {unit!r} is no unit for {self.name} ({quantity.en}). "
            f"{mend.en}",
            f"hat eine unpassende Einheit: {unit!r} ist keine Einheit für {self.name} "
            f"({quantity.de}). {mend.de}",
        )
        raise BadValue(self.name, raw, reason)

    def number(self, number: float, unit: str, raw: Any) -> Value:
        """A value's own unit goes before that of its column or array."""
        if unit := unit or self.unit:
            scale, per_metre = self.scale(unit, raw)
            number = rounded(number * scale)
            if per_metre:
                return per_metre_text(self.quantity, number)
        elif not self.difference:
            refuse_forgotten_unit(self.quantity, number)
        return rounded(number + self.offset) if self.key else number


def per_metre_text(quantity: Quantity, number: float) -> str:
    return f"{np.format_float_scientific(number, trim='-')} {quantity.unit}/m"


def per_metre_number(value: Any) -> float | None:
    """The number of a value that is read and still per metre."""
    return float(value.split()[0]) if isinstance(value, str) and value.endswith("/m") else None


def _choice(quantity: Quantity, raw: Any) -> str:
    def squeezed(word: str) -> str:
        return "".join(tidy(word).lower().split())

    for word, labels in quantity.choices.items():
        if squeezed(str(raw)) in map(squeezed, (word, *labels)):
            return word
    listed, close = ", ".join(quantity.choices), nearest(str(raw), quantity.choices)
    en, de = (f"Did you mean {close!r}? ", f"Ist {close!r} gemeint? ") if close else ("", "")
    reason = Text(
        f"is unknown. {en}Choose from: {listed}.", f"ist unbekannt. {de}Zur Wahl stehen: {listed}."
    )
    raise BadValue(quantity.name, raw, reason)


def parse_value(quantity: Quantity, raw: Any) -> Value:
    return Reader(quantity).read(raw)


def parse_possible(quantity: Quantity, raw: Any) -> Value:
    return Reader(quantity).read_possible(raw)


def refuse_forgotten_unit(quantity: Quantity, numbers: Any) -> None:
    if quantity.slip_unit is None:
        return
    if isinstance(numbers, float) and not 0 < numbers < quantity.min:
        return
    numbers = np.atleast_1d(numbers)
    slips = numbers[(numbers > 0) & (numbers < quantity.min)]
    if slips.size:
        meant = f'"{slips[0]:g} {quantity.slip_unit}"'
        reason = _TOO_SMALL.format(unit=quantity.unit, least=quantity.min, meant=meant)
        raise BadValue(quantity.name, float(slips[0]), reason)


def possible(quantity: Quantity, numbers: Any) -> Any:
    """Which of the numbers the quantity can take."""
    inside = np.isfinite(numbers) & (numbers > quantity.above)
    inside &= (numbers >= quantity.min) & (numbers <= quantity.max)
    return inside & (numbers == np.floor(numbers)) if quantity.integer else inside


def possible_range(quantity: Quantity) -> Text:
    """Such as "a number from 50 to 500000 mm"."""

    def phrase(
        language: Language, number: str, whole: str, above: str, start: str, end: str
    ) -> str:
        words = [whole if quantity.integer else number]
        for word, bound in ((above, quantity.above), (start, quantity.min), (end, quantity.max)):
            if math.isfinite(bound):
                words.append(f"{word} {format_number(bound, language)}")
        return " ".join(words if quantity.unit == "1" else [*words, quantity.unit])

    en, de = (f" ({way})" for way in quantity.if_negative) if quantity.if_negative else ("", "")
    return Text(
        phrase("en", "a number", "a whole number", "above", "from", "up to") + en,
        phrase("de", "eine Zahl", "eine ganze Zahl", "über", "von", "bis") + de,
    )


def show(value: Any, language: Language = "en") -> str:
    """A value as a user would type it. In German, a number has a decimal comma."""
    if isinstance(value, bool | np.bool_):
        return str(bool(value)).lower()
    return value if isinstance(value, str) else format_number(float(value), language, 6)


def shown(value: Any) -> Text:
    return Text(show(value), show(value, "de"))
