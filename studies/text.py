"""Text in the product's two languages."""

import decimal
import json
import math
import numbers
from collections.abc import Iterable
from typing import Any, Literal, NamedTuple, Self

Language = Literal["en", "de"]
Side = Literal["up", "down"]


class Text(NamedTuple):
    en: str
    de: str

    def to(self, language: Language) -> str:
        return self.de if language == "de" else self.en

    def format(self, **values: object) -> "Text":
        """As `str.format`, for each language. A `Text` among the values gives its own half.

        In German a number has a decimal comma, and points between its thousands. What the user
        must type keeps its spelling if it is given as a string, or asked for with `!r`.
        """
        en, de = dict(values), dict(values)
        for key, value in values.items():
            if isinstance(value, (Text, Message)):
                en[key], de[key] = as_text(value)
            elif not isinstance(value, str) and isinstance(value, numbers.Real):
                de[key] = _GermanNumber(value)
        return Text(self.en.format_map(en), self.de.format_map(de))


class _GermanNumber:
    def __init__(self, value: object) -> None:
        self._value = value

    def __format__(self, spec: str) -> str:
        return format(self._value, spec).translate(_SWAPPED_MARKS)

    def __repr__(self) -> str:
        return repr(self._value)

    def __str__(self) -> str:
        return str(self._value)


_SWAPPED_MARKS = str.maketrans(".,", ",.")
AND, OR = Text("and", "und"), Text("or", "oder")
BETWEEN_NUMBERS = Text(", ", "; ")  # a German number may hold a comma


class Message(str):
    """The English as a plain string, for programs that expect one. `text` has both languages."""

    text: Text

    def __new__(cls, text: Text) -> Self:
        message = super().__new__(cls, text.en)
        message.text = text
        return message

    def __reduce__(self) -> tuple[type[Self], tuple[Text]]:
        return type(self), (self.text,)


def as_text(words: Text | str) -> Text:
    """Both languages of a `Message`. Any other string, such as a name, is the same in both."""
    if isinstance(words, Text):
        return words
    return words.text if isinstance(words, Message) else Text(words, words)


def joined(parts: Iterable[Text | str], between: Text | str = " ") -> Text:
    """Empty parts are left out."""
    texts, joint = [text for text in map(as_text, parts) if any(text)], as_text(between)
    return Text(joint.en.join(t.en for t in texts), joint.de.join(t.de for t in texts))


def placed(place: Text | str, message: Text | str) -> Text:
    """`place: message`, or the message alone if there is no place."""
    return joined((place, message), ": ")


def listed(names: Iterable[Text | str], joint: Text) -> Text:
    return joined(names, Text(f" {joint.en} ", f" {joint.de} "))


def as_json(value: Any) -> str:
    return json.dumps(value, ensure_ascii=False)


def rounded_to(value: float, digits: int, side: Side | None) -> float:
    """To so many significant digits, or to a whole number if that has more. Noise is no excess."""
    if side is None or not math.isfinite(value):
        return value
    number = decimal.Decimal(f"{value:.13g}")
    way = decimal.ROUND_CEILING if side == "up" else decimal.ROUND_FLOOR
    return float(decimal.Context(max(digits, number.adjusted() + 1), way).create_decimal(number))


def format_number(
    value: float, language: Language = "en", digits: int = 4, side: Side | None = None
) -> str:
    """A number for a reader: `digits` significant digits, but whole numbers in full.

    A requirement or a limit is rounded to its safe `side`.
    """
    value = rounded_to(value, digits, side)
    text = f"{value:.0f}" if 10**digits - 0.5 <= abs(value) < 1e12 else f"{value + 0:.{digits}g}"
    text = text.replace("inf", "∞")
    return text.replace(".", ",") if language == "de" else text


def formatted(value: float, spec: str) -> Text:
    """As the built-in `format`, with the marks of each language: 1,234.5 and 1.234,5."""
    return Text(format(value, spec), format(_GermanNumber(value), spec))


def number_text(value: float, digits: int = 4, side: Side | None = None) -> Text:
    """`format_number` in both languages."""
    return Text(format_number(value, "en", digits, side), format_number(value, "de", digits, side))
