"""Columns that are not read, though they may hold an input."""

import re
from collections.abc import Collection, Sequence

from ..declaration import Model, Need
from ..errors import InputError
from ..inputs.rules import alternatives, described, is_other_quantity
from ..inputs.units import factor, is_common_unit, per_metre_factor
from ..inputs.usual import is_usual
from ..inputs.values import Reader, shown
from ..text import OR, Text, joined, listed
from . import names
from .cells import Cell, cell_text
from .naming import is_number

# What engineers add to a symbol: Nk, N_Ed, w_max.
_INDEX = re.compile(
    r"(?:k|d|e[dk]|s[dk]|max|min|lim|limit|zul|adm|allow|nom|qp|perm|freq|char|rare|sls|ser|gzg"
    r"|vorh|prov|g|q|x|y|z|\d)+"
)
_VAGUE_WORDS = {"other", "factor", "beiwert", "positive", "positiv", "anderen", "number"}

_NO_SUCH_INPUT = Text(
    "The column {heading!r} is not read, as {model} has no such input. {meaning} has no column: "
    "add one if it is needed.",
    "Die Spalte {heading!r} wird nicht gelesen, da {model} keine solche Eingabe hat. Für "
    "{meaning} gibt es keine Spalte: bei Bedarf eine anlegen.",
)
_MEANT = Text("Did you mean {meanings}?", "Ist {meanings} gemeint?")
_TAKES_DEFAULT = Text(
    "Without it, {name} takes its default {default}.",
    "Ohne sie gilt für {name} der Vorgabewert {default}.",
)
_ASSIGN = Text(
    'Say --column "{heading}={name}" to read it, or "{heading}=" if it is no input.',
    'Zum Lesen --column "{heading}={name}" angeben, oder "{heading}=", wenn sie keine Eingabe ist.',
)
_NOT_READ = Text(
    "The column {heading!r} is not read. {hint}",
    "Die Spalte {heading!r} wird nicht gelesen. {hint}",
)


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


def _could_be(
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


def either(model: Model, inputs: Sequence[str]) -> Text:
    return listed((described(model, name) for name in inputs), OR)


def unread_hint(model: Model, heading: str, cells: list[Cell], given: set[str]) -> Text | None:
    """For a column that is not read, though it may be meant to be."""
    close = names.lookalike(model, heading, given)
    meant = [close] if close else _could_be(model, heading, cells, given)
    if not meant:
        return None
    # Such as N_Ed, which is no service load and has the opposite sign to N.
    if meant[0] not in given and is_other_quantity(names.split_unit(heading)[0], meant[0]):
        return _NO_SUCH_INPUT.format(
            heading=heading, model=model.name, meaning=described(model, meant[0])
        )
    hint = [_MEANT.format(meanings=either(model, meant))]
    if meant[0] not in given:
        default = model.inputs.get(meant[0], Need.REQUIRED)
        if not isinstance(default, Need):
            hint.append(_TAKES_DEFAULT.format(name=meant[0], default=shown(default)))
        hint.append(_ASSIGN.format(heading=heading, name=meant[0]))
    return _NOT_READ.format(heading=heading, hint=joined(hint))
