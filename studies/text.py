"""Text in the product's two languages."""

import decimal
import json
import math
from collections.abc import Sequence
from typing import Any, Literal, NamedTuple

Language = Literal["en", "de"]
Side = Literal["up", "down"]


class Text(NamedTuple):
    en: str
    de: str

    def to(self, language: Language) -> str:
        return self.de if language == "de" else self.en


def listed(names: Sequence[str], joint: Text) -> Text:
    return Text(*(f" {word} ".join(names) for word in joint))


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
