"""The assumptions that results carry in their attribute `notes`."""

import json
import math
from collections.abc import Collection, Iterable, Mapping
from dataclasses import replace
from typing import Any

from ..declaration import Model, Note
from ..text import Text, as_json

_ENDLESS = 1e300  # JSON has no infinity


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


def stored_notes(notes: Iterable[Note]) -> str:
    return as_json(
        [{**n.text._asdict(), "input": n.input, "below": min(n.below, _ENDLESS)} for n in notes]
    )


def read_notes(attributes: Mapping[Any, Any]) -> list[Note]:
    return [
        Note(Text(note["en"], note["de"]), note.get("input"), note.get("below", math.inf))
        for note in json.loads(attributes.get("notes", "[]"))
    ]
