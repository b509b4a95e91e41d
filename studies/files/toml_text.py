"""TOML as engineers type it: errors with their mend, and warnings where TOML reads otherwise."""

import re
import tomllib
from itertools import pairwise
from typing import Any

from ..errors import InputError, warn
from ..inputs.numerals import spelt_float

_TEXT_OR_COMMENT = re.compile(
    r"""(?s:"{3}(?:\\.|[^\\])*?"{3,5}|'{3}.*?'{3,5})|"(?:\\.|[^"\\])*"|'[^']*'|#.*"""
)
# LaTeX that happens to start with one of TOML's escapes. A plain \n or \t is left alone.
_ESCAPE = re.compile(
    r"\\\\|(\\(?:[bf][a-z]+|(?:t(?:heta|au|imes|ext[a-z]*|an)|r(?:ho|m|ight)|n(?:u|abla|eq))(?![a-z])))"
)
_NUMBERS = re.compile(r"\[[-+\d.,\s]*]")


def _mend(line: str) -> str:
    if re.search("[“”„‘’]", line):
        return 'Use straight quotes: "…".'
    if "\xa0" in line:
        return "Replace the no-break space by a plain one."
    if re.search(r'"[^"]*\\', line):
        return "Put a text with a backslash in single quotes: '…'."
    if re.search(r"=\s*-?\d+,\d", line):
        return "Write decimals with a point."
    if re.search(r"=\s*(-?[\d.]+\s*)?[^\W\d]|=\s*-?\d+ \d", line):
        return 'Put words, and numbers with a unit or a space, in quotes: "7 cm".'
    return "Mend the TOML there."


def _warn_of_escapes(text: str) -> None:
    for quoted in _TEXT_OR_COMMENT.findall(text):
        if quoted[0] == '"' and (word := next(filter(None, _ESCAPE.findall(quoted)), None)):
            warn(
                f"In {quoted[:60]}, TOML reads {word} as a control character and {word[2:]!r}. "
                f"To keep the backslash, use single quotes: '{word}'."
            )


def _warn_of_commas(text: str) -> None:
    """In [800, 1,200] the second comma groups thousands; in [100,200] it does not."""
    for listed in _NUMBERS.findall(_TEXT_OR_COMMENT.sub('""', text)):
        numbers = [float(item) for item in re.findall(r"[-+]?\d+(?:\.\d+)?", listed)]
        is_ordered = len({a < b for a, b in pairwise(numbers)}) < 2
        is_spaced = re.search(r", +[-+\d]", listed)
        tight = re.search(
            r"(?<![\d.])(\d+),(\d+)" if is_spaced else r"(?<![\d.])(\d\d?),(\d{3})\b", listed
        )
        if tight and not (
            is_ordered and (len(tight[1]) > 2 or len(tight[2]) != 3 or not is_spaced)
        ):
            one = tight[0].replace(",", "" if len(tight[2]) == 3 else ".")
            warn(
                f"In {' '.join(listed.split())[:60]}, {tight[0]} is read as the two values "
                f"{tight[1]} and {tight[2]}, not as {one}. Write {one}, or a space after the comma."
            )


def read_toml(text: str) -> dict[str, Any]:
    text = re.sub(r"\r\n?", "\n", text)
    try:
        data = tomllib.loads(text, parse_float=spelt_float)
    except RecursionError:
        raise InputError("The brackets nest too deeply. Flatten the lists.") from None
    except ValueError as error:
        number = re.search(r"line (\d+)", str(error))
        line = text.split("\n")[int(number[1]) - 1].strip()[:200] if number else ""
        raise InputError(f"{error}{f': {line!r}' if line else ''}. {_mend(line)}") from None
    _warn_of_escapes(text)
    _warn_of_commas(text)
    return data
