"""The atlas as a web page that works offline."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

import jinja2

from ...studies.text import Language, Text
from ..documents import Block, Document, Heading, Picture, as_html
from ..documents.web import styled
from ..pages import Page
from ..typeset.markup import plain, runs
from ..typeset.wording import Wording, capital, number
from .opening import Chapter
from .plates import Atlas, Plate, sections

_CELLS = 400_000  # in the tables of all diagrams together, so that the page opens at once
_WORDS = {
    "all": Text("all", "alle"),
    "atlas": Text("Atlas (PDF)", "Atlas (PDF)"),
    "close": Text("Close", "Schließen"),
    "count": Text("{shown} of {total} diagrams", "{shown} von {total} Diagrammen"),
    "download": Text("Download", "Herunterladen"),
    "filter": Text("Filter", "Filter"),
    "latex": Text("Appendix (LaTeX)", "Anhang (LaTeX)"),
    "next": Text("Next", "Weiter"),
    "numbers": Text("Numbers", "Zahlenwerte"),
    "previous": Text("Previous", "Zurück"),
    "quantity": Text("Diagram", "Diagramm"),
    "reset": Text("Show all", "Alle zeigen"),
    "search": Text("Search", "Suche"),
    "tables": Text("Tables (Excel)", "Tabellen (Excel)"),
}


def html(text: str) -> str:
    return styled(runs(text))


def _filters(
    atlas: Atlas, plates: Sequence[Plate], pages: Sequence[Page]
) -> tuple[list[dict[str, Any]], list[list[list[int]]]]:
    """The menus, and for each diagram and menu the options that it matches.

    There is a menu for each axis that makes pages. A diagram also matches a value that it holds
    fixed, or shows as one curve among others.
    """
    titles = list(dict.fromkeys(plain(plate.title) for plate in plates))
    menus = [{"label": atlas.say(_WORDS["quantity"]), "options": titles}]
    matches = [[[titles.index(plain(plate.title))]] for plate in plates]
    for dim in dict.fromkeys(dim for page in pages for dim in page.shown):
        options: dict[Any, str] = {}
        label = ""
        for page in (page for page in pages if dim in page.shown):
            words, value = Wording(page.data, atlas.look.language), page.data[dim].item()
            options[value] = plain(words.value(dim, value))
            label = label or capital(words.term(dim))
        values = list(options) if any(isinstance(at, str) for at in options) else sorted(options)
        menus.append({"label": label, "options": [options[value] for value in values]})
        for page, own in zip(pages, matches, strict=True):
            held = set(page.data[dim].to_numpy().ravel()) if dim in page.data.coords else ()
            own.append([index for index, value in enumerate(values) if value in held])
    return menus, matches


def _cell(cell: Any, language: Language) -> str:
    if isinstance(cell, str):
        return plain(cell)
    return "" if cell is None or cell != cell else number(cell, language, 4 + 2 * (abs(cell) > 999))


def _details(atlas: Atlas, plate: Plate, cells: int) -> dict[str, Any]:
    """What the script needs for the large view. It sets all of it as text, never as HTML."""
    numbers, language = plate.numbers.thinned(cells), atlas.look.language
    return {
        "files": atlas.files(plate.stem),
        "remarks": [runs(text) for text in (*plate.drawing.caption, *numbers.remarks(language))],
        "headers": [runs(column.header) for column in numbers.columns],
        "columns": [[_cell(cell, language) for cell in cells] for _, cells in numbers.columns],
    }


def _opening(atlas: Atlas, chapters: Sequence[Chapter]) -> str:
    blocks: list[Block] = []
    for title, own, plates in chapters:
        blocks += [Heading(title), *own, *(Picture(atlas.drawn(plate)) for plate in plates)]
    return as_html(Document("", blocks, language=atlas.look.language), fragment=True)


def write_web_page(
    path: Path,
    atlas: Atlas,
    chapters: Sequence[Chapter],
    plates: Sequence[Plate],
    pages: Sequence[Page],
) -> None:
    templates = jinja2.Environment(
        loader=jinja2.PackageLoader(__name__.rpartition(".")[0]), autoescape=True, trim_blocks=True
    )
    templates.filters |= {"html": html, "plain": plain}
    templates.policies["json.dumps_kwargs"] = {"separators": (",", ":"), "ensure_ascii": False}
    menus, matches = _filters(atlas, plates, pages)
    cells = min(_CELLS // len(plates), _CELLS // 20)
    details = [
        _details(atlas, plate, cells) | {"matches": own}
        for plate, own in zip(plates, matches, strict=True)
    ]
    text = templates.get_template("index.html").render(
        atlas=atlas,
        words={key: atlas.say(text) for key, text in _WORDS.items()},
        chapters=[chapter.title for chapter in chapters],
        opening=_opening(atlas, chapters),
        menus=menus,
        sections=sections(plates),
        details=details,
    )
    path.write_text(text, encoding="utf-8", newline="\n")
