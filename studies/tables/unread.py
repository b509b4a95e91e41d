"""Columns that are not read, though they may hold an input."""

import re
from collections.abc import Collection, Sequence

from ..declaration import Model, Need
from ..errors import InputError
from ..inputs.rules import alternatives
from ..inputs.units import factor, is_common_unit, per_metre_factor
from ..inputs.usual import is_usual
from ..inputs.values import Reader
from . import names
from .cells import Cell, cell_text
from .naming import is_number

# What engineers add to a symbol: Nk, N_Ed, w_max.
_INDEX = re.compile(
    r"(?:k|d|e[dk]|s[dk]|max|min|lim|limit|zul|adm|allow|nom|qp|perm|freq|char|rare|sls|ser|gzg"
    r"|vorh|prov|g|q|x|y|z|\d)+"
)
_VAGUE_WORDS = {"other", "factor", "beiwert", "positive", "positiv", "anderen", "number"}


def _words(text: str) -> set[str]:
    return set(re.findall(r"[^\W\d_]{5,}", text.lower())) - _VAGUE_WORDS


def _likeness(model: Model, name: str, heading: str, cells: Sequence[Cell]) -> int:
    """0 if the column cannot be this input. Its symbol counts more than its label or unit."""
    stem, unit = names.split_unit(heading)
    reader = Reader.of(model, name)._replace(decimal=".")
    quantity, texts = reader.quantity, [cell_text(cell) for cell in cells if is_number(cell)]
    numerals = [found for text in texts if (found := reader.numeral(text))]
    if not (reader.takes_numbers and numerals):
        return 0
    unit = numerals[0].unit or unit
    has_unit = is_common_unit(unit)
    if has_unit and not (factor(unit, quantity.unit) or per_metre_factor(unit, quantity)):
        return 0
    root, key = name.partition("_")[0], names.squeezed(stem)
    if key.startswith(root) and _INDEX.fullmatch(key[len(root) :].lower()):
        return 3
    try:
        values = [reader.number(found.number, unit if has_unit else "", "") for found in numerals]
    except InputError:
        return 0
    if not all(isinstance(value, str) or is_usual(quantity, value) for value in values):
        return 0
    return 2 if _words(stem) & _words(" ".join(quantity.label)) else int(has_unit)


def could_be(
    model: Model, heading: str, cells: Sequence[Cell], given: Collection[str]
) -> list[str]:
    """The inputs without a column that these first cells could be."""
    if names.split_unit(heading)[0] in model.outputs:
        return []
    closed = {*given, *alternatives(model, given)}
    scores = {n: _likeness(model, n, heading, cells) for n in model.inputs if n not in closed}
    for group in model.together:  # a unit alone does not hint at a second layer of steel
        scores |= {n: 0 for n in group if scores.get(n, 0) < 3 and closed.isdisjoint(group)}
    best = max(scores.values(), default=0)
    found = [name for name, score in scores.items() if score == best > 0]
    return sorted(found, key=lambda name: isinstance(model.inputs[name], Need))[:3]
