"""What becomes of a model where an input comes from a formula or a solve, not from the user."""

from collections.abc import Collection, Mapping
from dataclasses import replace
from typing import Any

from ..declaration import Model, Note, Pick, Search, Step


def as_if_given(each: Any, supplied: Collection[str], renamed: Mapping[Any, Any]) -> Any:
    """The model's step, where these inputs are given. Other results may be `renamed`."""
    results = {name: f"{name} of the model" for name in supplied} | {**renamed}
    gives = tuple(results.get(given, given) for given in each.gives)
    if isinstance(each, Pick):
        return replace(each, result=gives[0])
    if isinstance(each, Search):
        steps = tuple(as_if_given(inner, supplied, {}) for inner in each.steps)
        return replace(each, result=gives[0], none=gives[1], steps=steps)
    assert isinstance(each, Step)
    read = zip(each.parameters, each.takes, strict=True)
    return replace(
        each,
        gives=gives,
        wiring={**each.wiring, **{key: renamed[name] for key, name in read if name in renamed}},
        if_given=None if each.if_given in supplied else each.if_given,
    )


def notes_for_any_value(model: Model, supplied: Collection[str]) -> tuple[Note, ...]:
    """No coordinate tells these inputs' values, so every note that one may call for is stated."""

    def unconditional(note: Note) -> Note:
        if note.input in supplied:
            note = replace(note, input=None, at_least=Note.at_least, below=Note.below)
        return replace(note, choice=None) if note.choice and note.choice[0] in supplied else note

    return tuple(unconditional(n) for n in model.notes if n.unless_given not in supplied)
