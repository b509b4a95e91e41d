"""Text in the product's two languages."""

import json
from collections.abc import Sequence
from typing import Any, Literal, NamedTuple

Language = Literal["en", "de"]


class Text(NamedTuple):
    en: str
    de: str

    def to(self, language: Language) -> str:
        return self.de if language == "de" else self.en


def listed(names: Sequence[str], joint: Text) -> Text:
    return Text(*(f" {word} ".join(names) for word in joint))


def as_json(value: Any) -> str:
    return json.dumps(value, ensure_ascii=False)


def format_number(value: float, language: Language = "en", digits: int = 4) -> str:
    """A number for a reader: `digits` significant digits, but whole numbers in full."""
    text = f"{value:.0f}" if 10**digits - 0.5 <= abs(value) < 1e12 else f"{value + 0:.{digits}g}"
    text = text.replace("inf", "∞")
    return text.replace(".", ",") if language == "de" else text
