"""What every form of the atlas opens with: scope and assumptions, notation, a worked example."""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from ...studies.declaration import Model
from ...studies.errors import InputError
from ...studies.files.atlas_keys import Passage
from ...studies.models import get_model
from ...studies.text import Text
from ..documents import Block, Box, Items, Paragraph
from ..pages import Page
from ..typeset.caption import notes
from ..typeset.markup import literal
from ..typeset.wording import Wording
from .example import Worked
from .notation import notation
from .plates import Atlas, Plate

_SCOPE = Text("Scope and assumptions", "Geltungsbereich und Annahmen")
_NOTATION = Text("Notation", "Bezeichnungen")
_EXAMPLE = Text("Worked example", "Ablesebeispiel")
_METHOD = Text("Method.", "Verfahren.")
_ASSUMED = Text("Assumed.", "Annahmen.")
_UNCHECKED = Text("Not checked", "Nicht nachgewiesen")
_VALIDITY = Text(
    "The diagrams show computed models. Each holds only for the inputs that it states, and none "
    "replaces a design by the code in force.",
    "Die Diagramme zeigen Rechenmodelle. Jedes gilt nur für die genannten Eingangswerte, und "
    "keines ersetzt die Bemessung nach der geltenden Norm.",
)


class Chapter(NamedTuple):
    title: str
    blocks: Sequence[Block]
    plates: Sequence[Plate] = ()  # that follow its text


def _passage(atlas: Atlas, passage: Passage) -> Block:
    lead = literal(atlas.say(passage.lead)) if passage.lead else ""
    text = Paragraph(literal(atlas.say(passage.text)), lead=lead)
    return Box([text]) if passage.warning else text


def _listed(lead: str, items: Iterable[str]) -> Iterator[Block]:
    distinct = [item for item in dict.fromkeys(items) if item]
    if len(distinct) > 2:
        yield from (Paragraph("", lead=lead), Items(distinct))
    elif distinct:
        yield Paragraph(" ".join(distinct), lead=lead)


def _model(page: Page) -> Model | None:
    try:
        return get_model(page.data.attrs.get("model", ""))
    except InputError:  # a user's own, which only its results describe
        return None


def _assumptions(atlas: Atlas, page: Page) -> list[str]:
    """Those of its model. An analysis's own make sense only under its diagram."""
    words, model = Wording(page.data, atlas.look.language), _model(page)
    declared = {words.say(note.text) for note in model.notes} if model else ()
    return [note for note in notes(words) if note in declared]


def _methods(atlas: Atlas, pages: Sequence[Page]) -> Iterator[str]:
    """The models with their sources and with what they do not check. Like ones stand together."""
    titles: dict[tuple[str, str], list[str]] = {}
    for page in pages:
        attributes, model = page.data.attrs, _model(page)
        source = attributes.get(f"source_{atlas.look.language}", attributes.get("source", ""))
        unchecked = "; ".join(map(atlas.say, model.unchecked)) if model else ""
        own = titles.setdefault((literal(source).rstrip("."), unchecked), [])
        own += [atlas.say(model.title)] if model else []
    for (source, unchecked), own in titles.items():
        named = ": ".join(filter(None, ("; ".join(dict.fromkeys(own)), source)))
        omitted = f" {atlas.say(_UNCHECKED)}: {unchecked}." if unchecked else ""
        yield f"{named}.{omitted}" if named else ""


def _scope(atlas: Atlas, pages: Sequence[Page]) -> list[Block]:
    """The study's own words, then what its models say of themselves."""
    stating = (page for page in pages if page.spec.states_inputs)
    return [
        *(_passage(atlas, passage) for passage in atlas.keys.scope),
        *_listed(atlas.say(_METHOD), _methods(atlas, pages)),
        *_listed(
            atlas.say(_ASSUMED), (note for page in stating for note in _assumptions(atlas, page))
        ),
        atlas.say(_VALIDITY),
    ]


def opening(
    atlas: Atlas,
    pages: Sequence[Page],
    plates: Sequence[Plate],
    example: Worked,
    readings: Sequence[Plate],
) -> list[Chapter]:
    if not atlas.keys.opening:
        return []
    chapters = [Chapter(atlas.say(_SCOPE), _scope(atlas, pages))]
    if symbols := notation(pages, plates, atlas.look.language):
        chapters.append(Chapter(atlas.say(_NOTATION), [symbols]))
    if example.blocks:
        chapters.append(Chapter(atlas.say(_EXAMPLE), example.blocks, readings))
    return chapters
