"""The sections of an atlas and its families of sister diagrams, as the contents list them."""

import itertools
import re
from collections.abc import Iterator, Sequence

from ..documents import Entry
from .plates import Atlas, Plate


def family(plate: Plate) -> str:
    """Its number without the letter of a sister."""
    return re.sub(r"(?<=\d)[a-z]{1,2}$", "", plate.number)


def is_named(atlas: Atlas, plates: Sequence[Plate]) -> bool:
    """Whether the title of their section says more than the titles around it."""
    section = plates[0].section
    return section not in ("", atlas.title) and (len(plates) > 1 or plates[0].title != section)


def span(plates: Sequence[Plate]) -> str:
    """A2-1a–e"""
    first, last = plates[0], plates[-1]
    if first is last:
        return first.number
    if family(first) == family(last) != last.number:
        return f"{first.number}–{last.number.removeprefix(family(last))}"
    return f"{first.number} – {last.number}"


def _titles(plates: Sequence[Plate]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(plate.title for plate in plates))


def entries(atlas: Atlas, plates: Sequence[Plate]) -> Iterator[Entry]:
    """Of one section. Sisters share a line, which states what they have in common."""
    families = [list(sisters) for _, sisters in itertools.groupby(plates, family)]
    if named := is_named(atlas, plates):
        yield Entry(plates[0].stem, plates[0].section, strong=True)
    alike = len(families) > 1 and len(set(map(_titles, families))) == 1
    for sisters in families:
        settings = [plate.subtitle.split("; ") for plate in sisters]
        shared = "; ".join(at for at in settings[0] if all(at in other for other in settings))
        if len(_titles(sisters)) > 1 and not shared:
            yield from (Entry(plate.stem, plate.heading, plate.number) for plate in sisters)
        else:
            titles = "" if named and alike and shared else ", ".join(_titles(sisters))
            yield Entry(sisters[0].stem, ": ".join(filter(None, (titles, shared))), span(sisters))
