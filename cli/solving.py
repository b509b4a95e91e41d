"""`solve`, and the options with which `batch` solves each row."""

import re
from collections.abc import Sequence
from typing import Any, NamedTuple

from ..studies.errors import InputError
from ..studies.text import Text
from ..studies.working.cases import computed_case
from .sheet import GIVEN_TWICE, Printing, assignments, formula_table, print_case

_LIMIT = re.compile(r"\s*(\w+)\s*(<=|>=|=|≤|≥)\s*(\S.*?)\s*")
_NO_WAY = Text(
    "Say which value to find: give either --least or --greatest.",
    "Welcher Wert ist gesucht? Entweder --least oder --greatest angeben.",
)
_NO_LIMIT = Text(
    '{word!r} is no limit. Write it like --limit w_k=0.3 or "s>=100".',
    '{word!r} ist keine Grenze. Etwa --limit w_k=0.3 oder "s>=100" schreiben.',
)
_NO_SOLVE = Text(
    "These options belong to a solve. Name its unknown, as in --solve As.",
    "Diese Optionen gehören zu einer Suche. Ihre Unbekannte nennen, etwa --solve As.",
)
_NO_UNKNOWN = Text(
    "{unknown!r} is no unknown. Name it after the model: solve {model} NAME.",
    "{unknown!r} ist keine Unbekannte. Sie hinter dem Modell nennen: solve {model} NAME.",
)


class Options(NamedTuple):
    least: bool
    greatest: bool
    limits: Sequence[str] | None
    between: tuple[str, str] | None
    among: str | None

    def asked(self) -> dict[str, Any]:
        """As the keywords of `studies.solve`."""
        if self.least == self.greatest:
            raise InputError(_NO_WAY)
        among = self.among and re.split(";" if ";" in self.among else ",", self.among.strip("[]"))
        return {
            "find": "least" if self.least else "greatest",
            "between": self.between,
            "among": among,
            "limits": _limits(self.limits or ()),
        }


def _limits(words: Sequence[str]) -> dict[str, dict[str, str]]:
    limits: dict[str, dict[str, str]] = {}
    for word in words:
        if not (found := _LIMIT.fullmatch(word)):
            raise InputError(_NO_LIMIT.format(word=word))
        name, sign, value = found.groups()
        side = "at_least" if sign in (">=", "≥") else "at_most"
        if side in limits.setdefault(name, {}):
            raise InputError(GIVEN_TWICE.format(option="--limit", name=name))
        limits[name][side] = value
    return limits


def for_rows(unknown: str | None, options: Options) -> dict[str, Any] | None:
    if unknown is None and any(options):
        raise InputError(_NO_SOLVE)
    return None if unknown is None else {"unknown": unknown, **options.asked()}


def print_solve(
    model: str,
    formulas: Sequence[str],
    unknown: str,
    options: Options,
    words: Sequence[str],
    how: Printing,
) -> None:
    if "=" in unknown:
        raise InputError(_NO_UNKNOWN.format(unknown=unknown, model=model))
    pairs, table = assignments(words), formula_table(formulas)
    print_case(computed_case(model, pairs, table, {"unknown": unknown, **options.asked()}), how)
