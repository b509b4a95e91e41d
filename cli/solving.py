"""`solve`, and the options with which `batch` solves each row."""

import re
from collections.abc import Sequence
from typing import Any, NamedTuple

from ..studies.analyses.solve import solving
from ..studies.declaration import Model
from ..studies.engine.points import check
from ..studies.errors import InputError
from ..studies.inputs.rules import check_names
from ..studies.text import Language
from .sheet import assignments, print_point

_LIMIT = re.compile(r"\s*(\w+)\s*(<=|>=|=|≤|≥)\s*(\S.*?)\s*")


class Options(NamedTuple):
    least: bool
    greatest: bool
    limits: Sequence[str] | None
    between: tuple[str, str] | None
    among: str | None

    def asked(self) -> dict[str, Any]:
        """As the keywords of `studies.solve`."""
        if self.least == self.greatest:
            raise InputError("Say which value to find: give either --least or --greatest.")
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
            raise InputError(f'{word!r} is no limit. Write it like --limit w_k=0.3 or "s>=100".')
        name, sign, value = found.groups()
        side = "at_least" if sign in (">=", "≥") else "at_most"
        if side in limits.setdefault(name, {}):
            raise InputError(f"--limit gives {name} twice. Keep one.")
        limits[name][side] = value
    return limits


def for_rows(unknown: str | None, options: Options) -> dict[str, Any] | None:
    if unknown is None and any(options):
        raise InputError("These options belong to a solve. Name its unknown, as in --solve As.")
    return None if unknown is None else {"unknown": unknown, **options.asked()}


def print_solve(
    model: Model,
    unknown: str,
    options: Options,
    words: Sequence[str],
    as_json: bool,
    title: str | None,
    language: Language,
) -> None:
    if "=" in unknown:
        raise InputError(
            f"{unknown!r} is no unknown. Name it after the model: solve {model.name} NAME."
        )
    pairs = assignments(words)
    keys = [key for key, _ in pairs]
    model, limits = solving(model, unknown, keys, **options.asked())
    check_names(model, [*keys, *limits])
    inputs = dict(pairs) | limits
    print_point(model, check(model, inputs), list(inputs), as_json, title, language)
