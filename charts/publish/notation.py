"""The table of the symbols that a study's diagrams use."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from ...studies.inputs.arrays import holds_words
from ...studies.text import Language, Text
from ..documents import Table
from ..pages import Page
from ..typeset.markup import plain
from ..typeset.wording import Wording
from .plates import Plate

_HEADER = (
    Text("Symbol", "Zeichen"),
    Text("Meaning", "Bedeutung"),
    Text("Unit", "Einheit"),
    Text("Values in the diagrams", "Werte in den Diagrammen"),
)
_MOST_LISTED = 5


def _used(words: Wording, page: Page, plate: Plate) -> Iterator[str]:
    """The quantities whose symbols stand in the diagram's caption, heading or table."""
    headers = (column.header for column in plate.numbers.columns)
    labels = (at for column in plate.numbers.columns for at in column.cells[:60])
    texts = [plate.heading, *plate.drawing.caption, *headers]
    printed = " ".join([*texts, *(at for at in labels if isinstance(at, str))])
    names = [str(name) for name in page.data.variables]
    axes = (at.to_numpy() for at in page.data.coords.values() if holds_words(at.dtype))
    names += [str(name) for axis in axes for name in axis.ravel()]  # a ranking's inputs
    return (name for name in names if (mark := words.symbol(name)) and mark in printed)


def _stated(words: Wording, name: str, values: set[Any]) -> str:
    numbers = sorted(at for at in values if words.word(name, at) is None)
    shown = [words.number(at, 4) for at in numbers]
    shown = [f"{shown[0]} … {shown[-1]}"] if len(shown) > _MOST_LISTED else shown
    shown += sorted(filter(None, (words.word(name, at) for at in values)))
    return ("; " if words.language == "de" else ", ").join(shown)


def _place_in_order(row: Sequence[str]) -> tuple[str, ...]:
    """Latin before Greek, and the sign of the diameter between them."""
    return plain(row[0]).casefold(), *row


def notation(pages: Sequence[Page], plates: Sequence[Plate], language: Language) -> Table | None:
    found: dict[tuple[str, str, str], tuple[Wording, str, set[Any]]] = {}
    for page, plate in zip(pages, plates, strict=True):
        words = Wording(page.data, language)
        for name in _used(words, page, plate):
            entry = words.symbol(name), words.name(name), words.unit(name)
            values = found.setdefault(entry, (words, name, set()))[2]
            if name in page.data.coords and page.data.variables[name].dtype.kind in "fiu":
                own = page.data.variables[name].to_numpy()
                values.update(own[np.isfinite(own)].tolist())
    rows = sorted(([*entry, _stated(*rest)] for entry, rest in found.items()), key=_place_in_order)
    return Table([text.to(language) for text in _HEADER], rows) if rows else None
