"""The atlas as one PDF: contents, then a diagram on each A4 page, with bookmarks."""

import io
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from matplotlib.backends.backend_pdf import PdfPages
from matplotlib.figure import Figure
from matplotlib.transforms import Affine2D
from pypdf import PageObject, PdfReader, PdfWriter
from pypdf.annotations import Link
from pypdf.generic import ArrayObject, ContentStream, DictionaryObject, NameObject, TextStringObject

from ..style import MM, settings
from ..typeset.label import Label, shortened, text_height, text_width, wrap
from ..typeset.markup import plain
from .plates import CONTENTS, Atlas, Plate, sections

_WIDTH, _HEIGHT = 210 * MM, 297 * MM
_MARGIN = 20 * MM
_TEXT_WIDTH = _WIDTH - 2 * _MARGIN
_FONT = 8.5


class Place(NamedTuple):
    """Where a diagram stands in the atlas, in points from the lower left corner."""

    page: int  # from 1
    left: float
    bottom: float
    scale: float


class _Row(NamedTuple):
    """A piece of the contents."""

    text: str
    size: float
    above: float = 0.0
    bold: bool = False
    plate: int | None = None  # the diagram that it leads to


def _rows(atlas: Atlas, plates: Sequence[Plate], indent: float) -> Iterator[_Row]:
    for line in wrap(atlas.title, _TEXT_WIDTH, 20, bold=True).split("\n"):
        yield _Row(line, 20, bold=True)
    for index, line in enumerate(wrap(atlas.description, _TEXT_WIDTH, 10).splitlines()):
        yield _Row(line, 10, above=0 if index else 10)
    yield _Row(atlas.say(CONTENTS), 13, above=20, bold=True)
    index = 0
    for section, own in sections(plates):
        if section and section != atlas.title:
            yield _Row(shortened(section, _TEXT_WIDTH, 10, bold=True), 10, above=9, bold=True)
        for plate in own:
            text = wrap(plate.heading or " ", _TEXT_WIDTH - indent - 30, _FONT) or " "
            yield _Row("\n".join(text.split("\n")[:4]), _FONT, above=2.5, plate=index)
            index += 1


def _paginated(rows: Iterator[_Row]) -> list[list[tuple[float, _Row]]]:
    """The rows of each page, with their upper edges."""
    pages: list[list[tuple[float, _Row]]] = [[]]
    top = _HEIGHT - _MARGIN
    for row in rows:
        height = text_height(row.text, row.size)
        if top - row.above - height - 30 * row.bold < _MARGIN:  # no heading at a page's foot
            pages.append([])
            top = _HEIGHT - _MARGIN
        pages[-1].append((top - row.above, row))
        top -= row.above + height
    return pages


def _write(page: Figure, x: float, top: float, text: str, size: float, **style: Any) -> None:
    label = Label(x, top, text, va="top", size=size, **style)
    label.set_transform(Affine2D().scale(1 / 72) + page.dpi_scale_trans)
    page.add_artist(label)


def _paper(
    atlas: Atlas, plates: Sequence[Plate], contents: list[list[tuple[float, _Row]]], indent: float
) -> io.BytesIO:
    """All pages with their footers and the contents, but without the diagrams."""
    right, foot = _WIDTH - _MARGIN, 0.65 * _MARGIN
    footer = shortened(atlas.title, _TEXT_WIDTH - 40, 7.5)
    buffer = io.BytesIO()
    with settings(), PdfPages(buffer, metadata={"CreationDate": None}) as document:
        for number, rows in enumerate([*contents, *[[]] * len(plates)], 1):
            page = Figure(figsize=(_WIDTH / 72, _HEIGHT / 72), frameon=False)
            _write(page, _MARGIN, foot, footer, 7.5, color="#555555")
            _write(page, right, foot, str(number), 7.5, color="#555555", ha="right")
            for top, row in rows:
                left = _MARGIN if row.plate is None else _MARGIN + indent
                _write(page, left, top, row.text, row.size, weight="bold" if row.bold else "normal")
                if row.plate is not None:
                    _write(page, _MARGIN, top, plates[row.plate].number, row.size)
                    target = str(len(contents) + row.plate + 1)
                    _write(page, right, top, target, row.size, ha="right")
            document.savefig(page)
    return buffer


def _stamp(writer: PdfWriter, page: PageObject, plate: Plate, place: Place) -> None:
    """Put a diagram on a page as a form. `merge_page` would parse and rewrite all its drawing."""
    source: Any = PdfReader(io.BytesIO(plate.drawing.pdf)).pages[0]
    form = source["/Contents"].clone(writer)
    form[NameObject("/Type")] = NameObject("/XObject")
    form[NameObject("/Subtype")] = NameObject("/Form")
    form[NameObject("/BBox")] = source.mediabox
    form[NameObject("/Resources")] = source["/Resources"].clone(writer).indirect_reference
    shared: Any = page["/Resources"]
    forms = DictionaryObject({**shared["/XObject"], NameObject("/Plate"): form.indirect_reference})
    page[NameObject("/Resources")] = DictionaryObject({**shared, NameObject("/XObject"): forms})
    footer: Any = page["/Contents"]
    matrix = f"{place.scale:.5f} 0 0 {place.scale:.5f} {place.left:.3f} {place.bottom:.3f}"
    content = ContentStream(None, writer)
    content.set_data(f"q {matrix} cm /Plate Do Q\n".encode() + footer.get_data())
    page.replace_contents(content)


def _place(page: int, plate: Plate) -> Place:
    width, height = plate.drawing.size
    scale = min(1.0, (_HEIGHT - 2 * _MARGIN) / height)
    return Place(page, (_WIDTH - scale * width) / 2, _HEIGHT - _MARGIN - scale * height, scale)


def _link(writer: PdfWriter, page: int, top: float, row: _Row, target: int) -> None:
    box = (_MARGIN, top - text_height(row.text, row.size), _WIDTH - _MARGIN, top)
    link = writer.add_annotation(page, Link(rect=box, target_page_index=target))
    # pypdf leaves the page's number here, where the format wants a reference to the page.
    destination = [writer.pages[target].indirect_reference, NameObject("/Fit")]
    link[NameObject("/Dest")] = ArrayObject(destination)


def write_pdf(path: Path, atlas: Atlas, plates: Sequence[Plate]) -> list[Place]:
    indent = max(text_width(plate.number, _FONT) for plate in plates) + 10
    contents = _paginated(_rows(atlas, plates, indent))
    places = [_place(page, plate) for page, plate in enumerate(plates, len(contents) + 1)]
    writer = PdfWriter(clone_from=_paper(atlas, plates, contents, indent))
    for plate, place in zip(plates, places, strict=True):
        _stamp(writer, writer.pages[place.page - 1], plate, place)
    for page, rows in enumerate(contents):
        for top, row in rows:
            if row.plate is not None:
                _link(writer, page, top, row, len(contents) + row.plate)
    writer.add_outline_item(title=atlas.say(CONTENTS), page_number=0)
    page = len(contents)
    for section, own in sections(plates):
        named = section and section != atlas.title
        parent = writer.add_outline_item(title=plain(section), page_number=page) if named else None
        for plate in own:
            title = plain(f"{plate.number} {plate.heading}")
            writer.add_outline_item(title=title, page_number=page, parent=parent)
            page += 1
    writer.metadata = {"/Title": plain(atlas.title), "/Creator": "ringcrack"}
    writer.root_object[NameObject("/Lang")] = TextStringObject(atlas.look.language)
    writer.page_mode = "/UseOutlines"
    writer.write(path)
    return places
