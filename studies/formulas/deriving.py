"""A model with formulas is another model, so all that works on models works on it."""

import graphlib
from collections.abc import Collection, Mapping
from dataclasses import replace
from functools import lru_cache
from typing import Any

from ..declaration import REQUIRED, Formulas, Model, Step
from ..errors import InputError
from ..inputs.dependence import circle_of, readable_names
from ..inputs.strengths import stand_ins, strength_input
from ..inputs.supplied import as_if_given, notes_for_any_value
from ..models import get_model
from ..quantities import Quantity
from ..text import Text, as_json
from .chains import formula_steps, jumps_in
from .entries import Entry, check_name, read_entries
from .parsing import Term, names_in, parse_formula

_HAS_FORMULAS = Text(
    "This {model} has formulas already. Give them all at once.",
    "Dieses Modell {model} hat schon Formeln. Alle auf einmal angeben.",
)
_IN_FORMULA = Text(
    "The formula {name} = {quoted!r}: {error}", "Formel {name} = {quoted!r}: {error}"
)
_OTHER_STRENGTH = Text(
    "Formulas cannot use {name}: {model} knows the strength as {own}. Use that.",
    "Formeln können {name} nicht verwenden: {model} führt die Festigkeit als {own}. Diesen Namen "
    "verwenden.",
)
_CLASH = Text(
    "The name {name!r} clashes with a value that {model} has itself. For one of your own, choose "
    "another name. A formula can replace only an input, and read the inputs, the outputs and: "
    "{inner}.",
    "Den Namen {name!r} verwendet {model} schon selbst. Für eine eigene Größe einen anderen Namen "
    "wählen. Eine Formel kann nur eine Eingabe ersetzen; lesen kann sie die Eingaben, die "
    "Ergebnisgrößen und: {inner}.",
)
_UNUSED = Text(
    "formulas.{name} has no formula, and none reads it. Add one, or drop it.",
    "formulas.{name} hat keine Formel und wird von keiner gelesen. Eine Formel ergänzen oder den "
    "Eintrag streichen.",
)
_WORD = Text(
    "{name} is a word, and formulas hold numbers. Use [[case]] instead.",
    "{name} ist ein Wort, Formeln rechnen aber mit Zahlen. Stattdessen [[case]] verwenden.",
)


def with_formulas(model: str | Model, formulas: Mapping[str, Any] | None) -> Model:
    """A formula supplies the input of its name, or else is a new output.

    A name that formulas read and nothing gives becomes a required input.
    """
    model = get_model(model)
    entries = () if formulas is None else read_entries(formulas)
    if entries and model.formulas.texts:
        raise InputError(_HAS_FORMULAS.format(model=model.name))
    return _derived(model, entries) if entries else model


def _parsed(name: str, text: str) -> Term:
    try:
        return parse_formula(text)
    except InputError as error:
        quoted = text if len(text) <= 80 else f"{text[:80]}…"
        raise InputError(_IN_FORMULA.format(name=name, quoted=quoted, error=error.text)) from None


def _refuse_clashes(model: Model, own: Collection[str]) -> None:
    """`own` are the names that the user brings in."""
    computed = {name for each in model.steps for name in each.gives}
    inner = set(readable_names(model)) - {*model.inputs, *model.outputs}
    for name in own:
        check_name(name)
        if name in stand_ins(model):
            raise InputError(
                _OTHER_STRENGTH.format(name=name, model=model.name, own=strength_input(model))
            )
        if name in computed or name in model.inputs:
            raise InputError(
                _CLASH.format(
                    name=name,
                    model=model.name,
                    inner=", ".join(sorted(inner)) or Text("nothing else", "nichts weiter"),
                )
            )


def _in_order(reads: Mapping[str, tuple[str, ...]]) -> list[str]:
    """Each after those that it reads, so that the first fault of a point is the one reported."""
    try:
        return [name for name in graphlib.TopologicalSorter(reads).static_order() if name in reads]
    except graphlib.CycleError as error:
        raise InputError(circle_of(error.args[1][::-1])) from None


def _quantities(
    model: Model, entries: Mapping[str, Entry], terms: Mapping[str, Term], free: Collection[str]
) -> dict[str, Quantity]:
    """`terms` are in order. A formula that only repeats a name has that one's unit."""
    own = {name: entries.get(name, Entry(name)).quantity() for name in free}
    for name, term in terms.items():
        if name in model.inputs:
            own[name] = entries[name].relabelled(model.quantity(name))
        elif isinstance(term, str):
            own[name] = entries[name].quantity((own.get(term) or model.quantity(term)).unit)
        else:
            own[name] = entries[name].quantity()
    return own


@lru_cache(64)  # the engine knows its plans by the model's identity
def _derived(model: Model, written: tuple[Entry, ...]) -> Model:
    entries = {entry.name: entry for entry in written}
    texts = {name: entry.formula for name, entry in entries.items() if entry.formula is not None}
    terms = {name: _parsed(name, text) for name, text in texts.items()}
    reads = {name: names_in(term) for name, term in terms.items()}
    read = dict.fromkeys(name for names in reads.values() for name in names)
    known = readable_names(model)
    supplied = tuple(name for name in terms if name in model.inputs)
    added = tuple(name for name in terms if name not in supplied)
    free = tuple(name for name in read if name not in known and name not in terms)
    _refuse_clashes(model, [*added, *free, *(name for name in entries if name not in terms)])
    for name in entries.keys() - terms.keys() - read.keys():
        raise InputError(_UNUSED.format(name=name))
    terms = {name: terms[name] for name in _in_order(reads)}
    own = _quantities(model, entries, terms, free)

    def quantity(name: str) -> Quantity:
        return own.get(name) or model.quantity(name)

    def steps(names: Collection[str]) -> list[Step]:
        chains = (
            formula_steps(model, n, term, quantity) for n, term in terms.items() if n in names
        )
        return [each for chain in chains for each in chain]

    for name in (*supplied, *read):
        if quantity(name).choices:
            raise InputError(_WORD.format(name=name))
    kept = {name: need for name, need in model.inputs.items() if name not in supplied}
    stored = as_json({name: entry.written() for name, entry in entries.items()})
    first, last = steps(supplied), steps(added)
    return replace(
        model,
        inputs=kept | dict.fromkeys(free, REQUIRED),
        outputs=tuple(dict.fromkeys((*model.outputs, *supplied, *added))),
        steps=(*first, *(as_if_given(s, supplied, {}) for s in model.steps), *last),
        notes=notes_for_any_value(model, supplied),
        example={},
        quantities=(*own.values(), *model.quantities),
        formulas=Formulas(texts, reads, supplied, free, stored, jumps_in([*first, *last])),
    )
