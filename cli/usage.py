"""The parser's complaints about a command line, in German. It has only English, and no hook."""

import re
from typing import Any

import typer

from ..studies.text import Text

# Typer does not export this class, and its releases keep it in different packages.
UsageError: Any = typer.BadParameter.__base__

# A pattern matches a whole complaint, in the wordings of the releases of Typer that we support.
_COMPLAINTS = {
    r"Missing argument (.*?)\.": r"Das Argument \1 fehlt.",
    r"Missing option (.*?)\.": r"Die Option \1 fehlt.",
    r"Missing command\.": "Der Befehl fehlt.",
    r"Got unexpected extra argument\S* \((.*)\)": r"Zu viele Argumente: \1",
    r"No such option:? (\S+?)\.? .*?(--.*?)'?[?)]*": r"Unbekannte Option \1. Ist \2 gemeint?",
    r"No such option:? (\S+?)\.?": r"Unbekannte Option \1.",
    r"No such command (.*)\. Did you mean (.*)\?": r"Unbekannter Befehl \1. Ist \2 gemeint?",
    r"No such command (.*)\.": r"Unbekannter Befehl \1.",
    r"Option (\S+) requires an argument\.": r"Die Option \1 braucht einen Wert.",
    r"Option (\S+) requires (\d+) arguments\.": r"Die Option \1 braucht \2 Werte.",
    r"Option (\S+) does not take a value\.": r"Die Option \1 nimmt keinen Wert an.",
}
_BAD_VALUES = {
    r".*is not one of (.*)\.": r"Zur Wahl stehen: \1.",
    r".*valid integer.*": "Eine ganze Zahl angeben.",
    r".*greater than or equal to (\d+)": r"Eine Zahl ab \1 angeben.",
    r".*less than or equal to (\d+)": r"Eine Zahl bis \1 angeben.",
    r".*not in the range (\d+)<=x<=(\d+)\.": r"Eine Zahl von \1 bis \2 angeben.",
    r".* ('.*') is not readable\.": r"\1 lässt sich nicht lesen: Zugriff verweigert.",
}


def _translated(english: str, table: dict[str, str], otherwise: str) -> str:
    for pattern, german in table.items():
        if found := re.fullmatch(pattern, english, re.DOTALL):
            return found.expand(german)
    return otherwise


def complaint(error: Any) -> Text:
    """Of a UsageError."""
    english = error.format_message()
    if bad := re.fullmatch(r"Invalid value for (.*?): (.*)", english, re.DOTALL):
        german = f"Ungültiger Wert für {bad[1]}. {_translated(bad[2], _BAD_VALUES, '')}".strip()
    else:
        german = _translated(english, _COMPLAINTS, "Der Aufruf ist fehlerhaft.")
    command = error.ctx.command_path if error.ctx else "ringcrack"
    return Text(english, f"{german}\nHilfe: {command} --help")
