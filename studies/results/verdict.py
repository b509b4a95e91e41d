"""What a point's flags come to."""

from collections.abc import Sequence

from ..declaration import Flag
from ..text import Text

FAILS = Text("fails", "nicht erfüllt")
REMARKS = Text(
    "no failing finding, but see the remarks", "kein Versagenshinweis, Hinweise beachten"
)
CLEAR = Text("no finding", "ohne Befund")


def verdict(flags: Sequence[Flag]) -> Text:
    """Only what the model flags is judged, so a clear verdict does not say "passes"."""
    if any(flag.fails for flag in flags):
        return FAILS
    return REMARKS if flags else CLEAR
