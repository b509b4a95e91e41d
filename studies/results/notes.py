"""The assumptions that results carry in their attribute `notes`."""

import json
from collections.abc import Collection, Iterable, Mapping
from dataclasses import replace
from typing import Any

from ..declaration import Model, Note
from ..text import Text, as_json

_ENDLESS = 1e300  # JSON has no infinity
_FURTHER = ("at_least", "choice", "not_for")  # stored where they are set


def possible_notes(model: Model, given: Collection[str]) -> list[Note]:
    """Those that can apply where just these inputs have values."""
    return [
        replace(note, unless_given=None)
        for note in model.notes
        if note.unless_given not in given and all(name in given for name in note.conditions)
    ]


def settled_notes(notes: Iterable[Note], inputs: Mapping[str, Any]) -> list[Note]:
    """Decided now for inputs that will be no coordinates, so that no chart could test them."""
    return [settled for note in notes if (settled := note.settled(inputs))]


def _stored(note: Note) -> dict[str, Any]:
    stored = {**note.text._asdict(), "input": note.input, "below": min(note.below, _ENDLESS)}
    further = {key: getattr(note, key) for key in _FURTHER}
    return stored | {key: value for key, value in further.items() if value != getattr(Note, key)}


def stored_notes(notes: Iterable[Note]) -> str:
    return as_json(list(map(_stored, notes)))


def _read(stored: Mapping[str, Any]) -> Note:
    keys = {key: stored[key] for key in ("input", "below", *_FURTHER) if key in stored}
    keys |= {key: tuple(value) for key, value in keys.items() if isinstance(value, list)}
    return Note(Text(stored["en"], stored["de"]), **keys)


def read_notes(attributes: Mapping[Any, Any]) -> list[Note]:
    return list(map(_read, json.loads(attributes.get("notes", "[]"))))
