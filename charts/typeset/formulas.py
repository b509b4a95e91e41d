"""Users' formulas in a caption, with the symbols of their quantities."""

import json
import re
from collections.abc import Collection, Mapping

from ...studies.text import Text
from .markup import literal, symbol
from .wording import NBSP, Wording, unit_text

_FORMULAS = Text("Formulas", "Formeln")
_UNITS = Text("Units:", "Einheiten:")
_NUMBER = r"(?:\d[\d_]*\.?\d*|\.\d+)(?:[eE][-+]?\d+)?"
_EXPONENT = r"-?[\d.]+(?![\w.])|\([-\d./ ]+\)"
_TOKEN = re.compile(rf"\*\* ?(?:{_EXPONENT})(?! ?\*\*)|{_NUMBER}|\w+|\*\*|[<>=!]=|\S")
_SIGNS = {"*": "·", "**": "^", "-": "−", "<=": "≤", ">=": "≥", "==": "=", "!=": "≠", "log": "ln"}
_SPACED = ("+", "-", "*", "<", ">", "<=", ">=", "==", "!=")
_WORDS = {
    "if": Text(" if ", " wenn "),
    "else": Text(", else ", ", sonst "),
    "and": Text(" and ", " und "),
    "or": Text(" or ", " oder "),
    ",": Text(", ", "; "),
}


def _typeset(words: Wording, text: str, names: Mapping[str, str]) -> str:
    pieces, after_value = [], False
    for token in _TOKEN.findall(text):
        decimal = literal(token.replace(".", "," if words.language == "de" else "."))
        if token in names:
            pieces.append(names[token])
        elif token in _WORDS:
            pieces.append(words.say(_WORDS[token]))
        elif token.startswith("**") and token != "**":
            pieces.append(symbol(f"^{{{decimal.strip('*() ')}}}"))
        else:
            sign = _SIGNS.get(token, decimal)
            pieces.append(f"{NBSP}{sign} " if token in _SPACED and after_value else sign)
        after_value = token not in _WORDS and (token[-1].isalnum() or token[-1] in "._)")
    return "".join(pieces)


def stated_formulas(words: Wording, needed: Collection[str] | None = None) -> list[str]:
    """A paragraph, if the results have formulas. It names the units that their numbers are in."""
    stored = json.loads(words.data.attrs.get("formulas", "{}"))
    texts = {
        n: text for n, text in stored.get("texts", {}).items() if needed is None or n in needed
    }
    if not texts:
        return []
    read = {*texts, *(token for text in texts.values() for token in _TOKEN.findall(text))}
    texs = [tex for tex, _ in stored["names"].values()]
    names, by_unit = {}, {}
    for name, (tex, unit) in stored["names"].items():
        names[name] = symbol(tex) if tex and texs.count(tex) == 1 else literal(name)
        if name in read:
            by_unit.setdefault(unit_text(unit), []).append(names[name])
    equations = [
        f"{names[name]}{NBSP}={NBSP}{_typeset(words, text, names)}" for name, text in texts.items()
    ]
    units = [f"{', '.join(own)} in{NBSP}{unit}" for unit, own in by_unit.items() if unit]
    closing = f". {words.say(_UNITS)} {'; '.join(units)}" if units else ""
    return [f"{words.say(_FORMULAS)}: {'; '.join(equations)}{closing}."]
