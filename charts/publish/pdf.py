"""The atlas as a book: title, contents, the opening, then the diagrams, several to a page."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from ...studies.version import VERSION
from .. import documents as d
from ..documents import pdf
from . import paging
from .contents import entries, family, is_named, span
from .opening import Chapter
from .plates import CONTENTS, Atlas, Plate, is_reading, sections

_WIDTH = pdf.PAPER[0] - 2 * pdf.MARGIN + 0.5  # with a margin for rounding
_HEADING = 32.0  # the height of a section's heading, with the space around it
_CHAPTER = 0.3 * pdf.HEIGHT  # the least room that a chapter starts in
_WIDEST_GAP = 26.0
_WORTH_CONTENTS = 3  # diagrams


class Place(NamedTuple):
    """Where a diagram stands in the atlas, in points from the lower left corner."""

    page: int  # from 1
    left: float
    bottom: float
    scale: float


class _Row(NamedTuple):
    plates: list[Plate]
    section: str  # empty if it has no name
    opens: bool  # its section, which then has a heading


def _rows(plates: Sequence[Plate], section: str, most: int, opens: bool) -> list[_Row]:
    rows: list[_Row] = []
    for plate in plates:
        row = [*rows[-1].plates, plate] if rows else []
        if 0 < len(row) <= most and sum(at.drawing.size[0] for at in row) <= _WIDTH:
            rows[-1].plates.append(plate)
        else:
            rows.append(_Row([plate], section, opens and not rows))
    return rows


def _measured(rows: Sequence[_Row]) -> Iterator[paging.Row]:
    for before, row in zip([None, *rows], rows, strict=False):
        height = max(plate.drawing.size[1] for plate in row.plates)
        parts = before is not None and family(before.plates[-1]) == family(row.plates[0])
        yield paging.Row(height, len(row.plates), _HEADING * row.opens, parts)


def _front(atlas: Atlas, chapters: Sequence[Chapter], plates: Sequence[Plate]) -> list[d.Block]:
    listed = [d.Entry(f"#{at}", chapter.title, strong=True) for at, chapter in enumerate(chapters)]
    listed += [entry for _, own in sections(plates) for entry in entries(atlas, own)]
    blocks: list[d.Block] = []
    if len(plates) >= _WORTH_CONTENTS:
        blocks += [d.Heading(atlas.say(CONTENTS)), d.Contents(listed)]
    for at, chapter in enumerate(chapters):
        blocks += [d.Heading(chapter.title, anchor=f"#{at}", room=_CHAPTER), *chapter.blocks]
    return blocks


def _page(atlas: Atlas, rows: Sequence[_Row], leaf: paging.Leaf) -> Iterator[d.Block]:
    gap = paging.GAP + min(leaf.spare / max(len(rows), 1), _WIDEST_GAP)
    for row in rows:
        if row.opens:
            yield d.Heading(row.section)
        pictures = []
        for plate in row.plates:
            name, level = f"{plate.number} {plate.heading}", 2 if row.section else 1
            mark = d.Heading(name, level, anchor=plate.stem, hidden=True)
            pictures.append(d.Picture(atlas.drawn(plate), bookmark=mark))
        yield d.Pictures(pictures, leaf.scale, paging.GAP if row.opens else gap)


def _running_head(rows: Sequence[_Row]) -> d.RunningHead:
    names = {row.section for row in rows}
    plates = [plate for row in rows for plate in row.plates if not is_reading(plate.stem)]
    parts = (names.pop() if len(names) == 1 else "", span(plates) if plates else "")
    return d.RunningHead(" · ".join(filter(None, parts)))


def write_pdf(
    path: Path, atlas: Atlas, chapters: Sequence[Chapter], plates: Sequence[Plate]
) -> dict[str, Place]:
    """Returns the place of each diagram, by its stem."""
    keys, front = atlas.keys, _front(atlas, chapters, plates)
    texts = {"subtitle": atlas.description, "foot": f"ringcrack {VERSION}"}
    book = d.Document(atlas.title, front, language=atlas.look.language, **texts)
    rows = [row for at in chapters for row in _rows(at.plates, at.title, keys.per_page, False)]
    for section, own in sections(plates):
        named = is_named(atlas, own)
        rows += _rows(own, section * named, keys.per_page, named)
    left = max(pdf.TOP + pdf.HEIGHT - pdf.end_of(book).top - 2, 0)
    leaves = paging.paged(list(_measured(rows)), pdf.HEIGHT, left, keys.per_page, keys.least_scale)
    blocks, scales = list(front), {}
    for leaf in leaves:
        own = [rows[at] for at in leaf.rows]
        blocks += [] if leaf is leaves[0] else [d.PageBreak(), _running_head(own)]
        blocks += _page(atlas, own, leaf)
        scales |= {plate.stem: (plate, leaf.scale) for row in own for plate in row.plates}
    content, found = pdf.with_places(replace(book, blocks=blocks))
    path.write_bytes(content)
    places = {}
    for stem, (plate, scale) in scales.items():
        page, left, top = found[stem]
        places[stem] = Place(page, left, pdf.PAPER[1] - top - scale * plate.drawing.size[1], scale)
    return places
