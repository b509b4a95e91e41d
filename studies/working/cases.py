"""One case as a user asks for it, to check or to solve, and the command that asks for it again."""

import json
import numbers
import re
import shlex
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from ..declaration import Model
from ..engine.points import Point, check
from ..errors import InputError
from ..formulas import with_formulas
from ..inputs.rules import check_names, input_for
from ..inputs.units import stated_unit
from ..models import get_model, model_names
from ..text import Language, Text

_SOLVE_KEYS = ("unknown", "find", "between", "among", "limits")
_NO_QUESTION = Text(
    'solve = {solve!r} is no question. Write it like {{"unknown": "As", "find": "least"}}, and add '
    "between, among or limits as needed.",
    'solve = {solve!r} ist keine Frage. Etwa {{"unknown": "As", "find": "least"}} schreiben und '
    "nach Bedarf between, among oder limits ergänzen.",
)
_NOT_IN_DOUBLE_QUOTES = re.compile(r'["$`\\!]')


@dataclass(frozen=True)
class Case:
    model: Model  # with its formulas and its solve
    point: Point
    given: Sequence[str]  # the inputs that are no defaults
    declared: Model  # without them
    inputs: Mapping[str, Any]  # these two as the user wrote them
    solve: Mapping[str, Any] | None

    def command(
        self, language: Language, title: str | None, width: int, file: str | None = None
    ) -> list[str]:
        """In lines that a shell joins; none for a user's own model, which no command knows.

        It writes the sheet to `file`, or else prints the working.
        """
        name = self.declared.name
        if name not in model_names() or get_model(name) is not self.declared:
            return []
        words = ["solve", name, self.solve["unknown"]] if self.solve else ["check", name]
        words += [f"{key}={_typed(raw)}" for key, raw in self.inputs.items()]
        words += self._solve_options()
        for key, entry in json.loads(self.model.formulas.written).items():
            unit = f" [{entry['unit']}]" if "unit" in entry else ""
            formula = f"={entry['formula']}" if "formula" in entry else ""
            words += ["--formula", key + unit + formula]
        words += ["--title", title] if title else []
        words += ["--lang", language] if language != "en" else []
        words += ["-o", file] if file else ["--working"]
        return _continued(["ringcrack", *words], width)

    def _solve_options(self) -> Iterator[str]:
        if not (self.solve and (solve := self.model.solve)):
            return
        yield f"--{self.solve['find']}"
        for name, raw in (self.solve.get("limits") or {}).items():
            for side, limit in (raw if isinstance(raw, Mapping) else {"at_most": raw}).items():
                yield from (
                    "--limit",
                    f"{name}{'>=' if side == 'at_least' else '='}{_typed(limit)}",
                )
        if self.solve.get("between") is not None:
            yield from ("--between", *map(_typed, self.solve["between"]))
        if self.solve.get("among") is not None:
            words = list(self.model.quantity(solve.unknown).choices)
            values = (words[int(each)] if words else _typed(each) for each in solve.among)
            yield from ("--among", ",".join(values))


def _typed(raw: Any) -> str:
    """A value as the command reads it."""
    value, unit = stated_unit(raw)
    value = value.item() if hasattr(value, "item") else value
    if isinstance(value, bool):
        return str(value).lower()
    text = repr(float(value)).removesuffix(".0") if isinstance(value, numbers.Real) else str(value)
    return f"{text} {unit}" if unit else text


def _quoted(word: str) -> str:
    """Double quotes where they do, since the shells of Windows know them too."""
    quoted = shlex.quote(word)
    return quoted if quoted == word or _NOT_IN_DOUBLE_QUOTES.search(word) else f'"{word}"'


def _continued(words: Sequence[str], width: int) -> list[str]:
    """A word that is too long for a line is quoted piece by piece."""
    lines = [""]
    for word in words:
        size = len(word) if len(_quoted(word)) + 2 <= width else width // 2
        for start in range(0, len(word), size):
            piece = _quoted(word[start : start + size])
            lines[-1] += " " * bool(lines[-1] and not start)
            if len(lines[-1] + piece) + 2 > width:
                lines[-1] += "\\"
                lines.append("")
            lines[-1] += piece
    return lines


def _solving(model: Model, solve: Any, keys: Sequence[str]) -> tuple[Model, dict[str, Any]]:
    from ..analyses.solve import solving

    is_table = isinstance(solve, Mapping) and {*_SOLVE_KEYS[:2]} <= {*solve} <= {*_SOLVE_KEYS}
    if not is_table:
        raise InputError(_NO_QUESTION.format(solve=solve))
    options: dict[str, Any] = {key: solve.get(key) for key in _SOLVE_KEYS[1:]}
    return solving(model, solve["unknown"], keys, **options)


def computed_case(
    model: str | Model,
    inputs: Sequence[tuple[str, Any]],
    formulas: Mapping[str, Any] | None = None,
    solve: Mapping[str, Any] | None = None,
) -> Case:
    """`inputs` are pairs, so that a name which is given twice is refused."""
    declared, keys = get_model(model), [key for key, _ in inputs]
    model, limits = with_formulas(declared, formulas), {}
    if solve is not None:
        model, limits = _solving(model, solve, keys)
    check_names(model, [*keys, *limits])
    point = check(model, dict(inputs) | limits)
    given = [input_for(model, key) for key in (*keys, *limits)]
    return Case(model, point, given, declared, dict(inputs), solve)
