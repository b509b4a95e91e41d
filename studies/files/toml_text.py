"""TOML as engineers type it: errors with their mend, and warnings where TOML reads otherwise."""

import re
import tomllib
from itertools import pairwise
from typing import Any

from ..errors import InputError, warn
from ..inputs.numerals import spelt_float
from ..text import Text, joined

_TEXT_OR_COMMENT = re.compile(
    r"""(?s:"{3}(?:\\.|[^\\])*?"{3,5}|'{3}.*?'{3,5})|"(?:\\.|[^"\\])*"|'[^']*'|#.*"""
)
# LaTeX that happens to start with one of TOML's escapes. A plain \n or \t is left alone.
_ESCAPE = re.compile(
    r"\\\\|(\\(?:[bf][a-z]+|(?:t(?:heta|au|imes|ext[a-z]*|an)|r(?:ho|m|ight)|n(?:u|abla|eq))(?![a-z])))"
)
_NUMBERS = re.compile(r"\[[-+\d.,\s]*]")

_COMPLAINTS = {  # by how the English starts
    "Invalid statement": "Hier wird ein Schlüssel oder eine Überschrift erwartet",
    "Invalid initial character": "Ein Schlüssel beginnt mit einem ungültigen Zeichen",
    "Invalid value": "Ungültiger Wert",
    "Invalid date": "Ungültiges Datum",
    "Invalid hex": "Ungültiger Zeichencode nach einem Backslash",
    "Escaped character": "Ungültiger Zeichencode nach einem Backslash",
    "Unescaped": "Unzulässiger Backslash in einem Text",
    "Expected newline": "Nach dem Wert muss die Zeile enden",
    "Expected '='": "Nach dem Schlüssel fehlt das =",
    "Expected ']": "Die Klammer der Überschrift ist nicht geschlossen",
    "Expected": "Ein Anführungszeichen ist nicht geschlossen",
    "Unterminated string": "Ein Anführungszeichen ist nicht geschlossen",
    "Illegal character '\\n'": "Ein Anführungszeichen ist nicht geschlossen",
    "Illegal character": "Unzulässiges Zeichen",
    "Found invalid character": "Unzulässiges Zeichen",
    "Unclosed array": "In einer Liste fehlt ein Komma oder die schließende Klammer",
    "Unclosed inline table": "In einer Tabelle fehlt ein Komma oder die schließende Klammer",
    "Cannot declare": "Diese Überschrift steht zweimal in der Datei",
    "Cannot overwrite": "Dieser Schlüssel hat schon einen Wert",
    "Duplicate": "Ein Schlüssel steht zweimal in der Tabelle",
    "Cannot": "Diese Tabelle ist schon an anderer Stelle festgelegt",
}
_STRAIGHT_QUOTES = Text('Use straight quotes: "…".', 'Gerade Anführungszeichen verwenden: "…".')
_PLAIN_SPACE = Text(
    "Replace the no-break space by a plain one.",
    "Das geschützte Leerzeichen durch ein gewöhnliches ersetzen.",
)
_SINGLE_QUOTES = Text(
    "Put a text with a backslash in single quotes: '…'.",
    "Text mit Backslash in einfache Anführungszeichen setzen: '…'.",
)
_DECIMAL_POINT = Text("Write decimals with a point.", "Dezimalzahlen mit Punkt schreiben.")
_QUOTES = Text(
    'Put words, and numbers with a unit or a space, in quotes: "7 cm".',
    'Wörter sowie Zahlen mit Einheit oder Leerzeichen in Anführungszeichen setzen: "7 cm".',
)
_MEND_THERE = Text("Mend the TOML there.", "Die Datei an dieser Stelle berichtigen.")
_ESCAPED = Text(
    "In {quoted}, TOML reads {word} as a control character and {rest!r}. To keep the backslash, "
    "use single quotes: '{word}'.",
    "In {quoted} liest TOML {word} als Steuerzeichen und {rest!r}. Damit der Backslash bleibt, "
    "einfache Anführungszeichen verwenden: '{word}'.",
)
_TWO_VALUES = Text(
    "In {listed}, {typed} is read as the two values {first} and {second}, not as {one}. Write "
    "{one}, or a space after the comma.",
    "In {listed} wird {typed} als die zwei Werte {first} und {second} gelesen, nicht als {one}. "
    "{one} schreiben oder nach dem Komma ein Leerzeichen setzen.",
)
_NESTED = Text(
    "The brackets nest too deeply. Flatten the lists.",
    "Die Klammern sind zu tief geschachtelt. Die Listen vereinfachen.",
)


def _complaint(error: ValueError) -> Text:
    """What tomllib says, with its place."""
    english = str(error)
    known = (de for start, de in _COMPLAINTS.items() if english.startswith(start))
    at = re.search(r"at line (\d+), column (\d+)", english)
    end = " (am Ende der Datei)" if english.endswith("(at end of document)") else ""
    place = f" (Zeile {at[1]}, Spalte {at[2]})" if at else end
    return Text(english, next(known, "Kein gültiges TOML") + place)


def _mend(line: str) -> Text:
    if re.search("[“”„‘’]", line):
        return _STRAIGHT_QUOTES
    if "\xa0" in line:
        return _PLAIN_SPACE
    if re.search(r'"[^"]*\\', line):
        return _SINGLE_QUOTES
    if re.search(r"=\s*-?\d+,\d", line):
        return _DECIMAL_POINT
    if re.search(r"=\s*(-?[\d.]+\s*)?[^\W\d]|=\s*-?\d+ \d", line):
        return _QUOTES
    return _MEND_THERE


def _warn_of_escapes(text: str) -> None:
    for quoted in _TEXT_OR_COMMENT.findall(text):
        if quoted[0] == '"' and (word := next(filter(None, _ESCAPE.findall(quoted)), None)):
            warn(_ESCAPED.format(quoted=quoted[:60], word=word, rest=word[2:]))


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
                _TWO_VALUES.format(
                    listed=" ".join(listed.split())[:60],
                    typed=tight[0],
                    first=tight[1],
                    second=tight[2],
                    one=one,
                )
            )


def read_toml(text: str) -> dict[str, Any]:
    text = re.sub(r"\r\n?", "\n", text)
    try:
        data = tomllib.loads(text, parse_float=spelt_float)
    except RecursionError:
        raise InputError(_NESTED) from None
    except ValueError as error:
        number = re.search(r"line (\d+)", str(error))
        line = text.split("\n")[int(number[1]) - 1].strip()[:200] if number else ""
        fault = joined([_complaint(error), repr(line) if line else ""], ": ")
        raise InputError(joined([fault, _mend(line)], ". ")) from None
    _warn_of_escapes(text)
    _warn_of_commas(text)
    return data
