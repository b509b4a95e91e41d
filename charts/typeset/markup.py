"""Strings that mix words with symbols such as σ_cr.

A symbol stands between two Unicode noncharacters, and all else is literal. So strings join with
f-strings, and no dollar sign or backslash in a user's text can turn into a formula.
"""

import re
import unicodedata
from functools import lru_cache
from typing import Literal, NamedTuple

_OPEN, _CLOSE = "\ufdd0", "\ufdd1"
_SYMBOL = re.compile(f"{_OPEN}([^{_OPEN}{_CLOSE}]*){_CLOSE}")
_UNPRINTABLE = re.compile("[\x00-\x1f\x7f-\x9f\ud800-\udfff\ufdd0-\ufdef\ufffe\uffff]")
_TOKEN = re.compile(r"\\[A-Za-z]+ ?|\\.|.")
_ACCENTS = {"bar": "\u0304", "overline": "\u0304", "hat": "\u0302", "tilde": "\u0303"}
_SPACES = {",": "\u202f", ";": "\u00a0", " ": "\u00a0", "!": ""}
_SHAPES = {" ": "", "-": "−", "⌀": "Ø"}  # the font's own diameter sign is too small to read
_MARKS = {-1: "_", 0: "", 1: "^"}
_UPRIGHT = {"mathrm", "text", "operatorname"}

Level = Literal[-1, 0, 1]


class Run(NamedTuple):
    """Characters set alike."""

    text: str
    italic: bool = False
    level: Level = 0  # −1 subscript, 1 superscript


def symbol(tex: str) -> str:
    r"""Mark a symbol: letters, \greek, _ and ^, \mathrm{…}, \bar and \hat."""
    return f"{_OPEN}{tex}{_CLOSE}" if tex else ""


def literal(text: str) -> str:
    """Text from a user, on one line and with nothing in it that could mark a symbol."""
    return _UNPRINTABLE.sub(" ", unicodedata.normalize("NFC", text))


def _character(token: str) -> str:
    if not token.startswith("\\") or len(token) == 1:
        return _SHAPES.get(token, token)
    name = token[1:].strip() or " "
    if name in _SPACES:
        return _SPACES[name]
    from matplotlib.mathtext import get_unicode_index

    try:
        return chr(get_unicode_index(f"\\{name}"))
    except ValueError:
        return name


def _item(tokens: list[str], level: Level, upright: bool) -> list[Run]:
    """Take one character or one group off the end of `tokens`."""
    token = tokens.pop() if tokens else ""
    command = token[1:].strip() if token.startswith("\\") else ""
    if token == "{":
        found: list[Run] = []
        while tokens and tokens[-1] != "}":
            found += _item(tokens, level, upright)
        del tokens[-1:]
        return found
    if token in ("_", "^"):
        return _item(tokens, -1 if token == "_" else 1, True)
    if command in _UPRIGHT:
        return _item(tokens, level, True)
    if command in _ACCENTS:
        marked = _item(tokens, level, upright)
        return [run._replace(text=run.text + _ACCENTS[command]) for run in marked]
    text = _character(token)
    return [
        Run(text, not upright and len(text) == 1 and text.isalpha() and text not in "ΔØ", level)
    ]


@lru_cache(maxsize=4096)
def runs(text: str) -> tuple[Run, ...]:
    found: list[Run] = []
    for index, piece in enumerate(_SYMBOL.split(text)):
        if index % 2:
            parts = _item(_TOKEN.findall(f"{{{piece}}}")[::-1], 0, False)
        else:
            parts = [Run(literal(piece))]
        for part in parts:
            if found and found[-1][1:] == part[1:]:
                found[-1] = part._replace(text=found[-1].text + part.text)
            elif part.text:
                found.append(part)
    return tuple(found)


def plain(text: str) -> str:
    """Without type styles: σ_cr."""
    return "".join(_MARKS[run.level] + run.text for run in runs(text)).replace("\u00a0", " ")


def mathtext(text: str) -> str:
    """For matplotlib's own texts."""
    lines = []
    for line in text.split("\n"):
        pieces = []
        for run in runs(line):
            if run.level or run.italic:
                escaped = re.sub(r"[$%#{}_]", r"\\\g<0>", run.text.replace("\\", ""))
                shape = rf"\mathit{{{escaped}}}" if run.italic else rf"\mathrm{{{escaped}}}"
                pieces.append(f"${_MARKS[run.level]}{{{shape}}}$")
            else:
                pieces.append(run.text.replace("$", r"\$").replace("\u00a0", " "))
        lines.append("".join(pieces).replace("}$$", "}"))
    return "\n".join(lines)


def words(text: str) -> list[str]:
    """Split at the spaces outside symbols."""
    return re.findall(f"(?:{_OPEN}[^{_CLOSE}]*{_CLOSE}|[^ ])+", text)


def letters(word: str) -> list[str]:
    """Split into characters and whole symbols."""
    return re.findall(f"{_OPEN}[^{_CLOSE}]*{_CLOSE}|.", word)
