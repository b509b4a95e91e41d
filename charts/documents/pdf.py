"""A document as an A4 PDF. Typst sets it from one fixed template, and gets all content as data."""

import json
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from importlib.util import find_spec
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import TYPE_CHECKING, Any, NamedTuple

from ...studies.errors import warn
from ...studies.text import Text
from .blocks import Document, Drawn
from .tree import Tree, saved

if TYPE_CHECKING:
    from matplotlib.figure import Figure

# In points: A4, and the area of its text.
PAPER = (595.276, 841.89)
MARGIN, TOP, HEIGHT = 56.69, 62.0, 730.0
_TEMPLATES = Path(__file__).with_name("templates")


def _font_folder() -> Path:
    """That of matplotlib, whose DejaVu Sans the diagrams are set in."""
    spec = find_spec("matplotlib")
    assert spec and spec.origin
    return Path(spec.origin).with_name("mpl-data") / "fonts" / "ttf"


@cache
def _fonts() -> Any:
    """None of the machine's own, so that the bytes are the same everywhere."""
    import typst

    return typst.Fonts(include_system_fonts=False, font_paths=[_font_folder()])


def _warn_of_missing_letters(text: str) -> None:
    from matplotlib.ft2font import FT2Font

    known = FT2Font(str(_font_folder() / "DejaVuSans.ttf")).get_char_index
    if missing := " ".join(sorted(sign for sign in set(text) if not known(ord(sign)))[:12]):
        warn(
            Text(
                f"The PDF's font lacks {missing}, so it may show boxes in their place. "
                "The HTML file shows them.",
                f"Der Schrift der PDF-Datei fehlen {missing}; dort können Kästchen stehen. "
                "Die HTML-Datei zeigt sie.",
            )
        )


class Place(NamedTuple):
    """In points from the upper left corner of a page."""

    page: int  # from 1
    left: float
    top: float


@contextmanager
def _compiler(document: Document) -> Iterator[Any]:
    import typst

    files = {path.name: path.read_bytes() for path in _TEMPLATES.glob("*.typ")}

    def keep(figure: "Figure | Drawn") -> dict[str, Any]:
        if not isinstance(figure, Drawn):
            width, height = 72 * figure.get_size_inches()
            figure = Drawn(saved(figure, "pdf"), (width, height), "")
        files[name := f"{len(files)}.pdf"] = figure.pdf
        return {"file": name, "size": figure.size}

    tree = Tree(document.language, keep).document(document)
    data = json.dumps(tree | {"page": (*PAPER, MARGIN, TOP, HEIGHT)}, ensure_ascii=False)
    with TemporaryDirectory() as folder:  # Typst takes only text from memory
        for name, content in (files | {"document.json": data.encode()}).items():
            Path(folder, name).write_bytes(content)
        yield typst.Compiler(Path(folder, "main.typ"), font_paths=_fonts()), data


def _places(compiler: Any) -> dict[str, Place]:
    found = json.loads(compiler.query("<places>", field="value", one=True))
    return {anchor: Place(*place) for anchor, *place in found}


def end_of(document: Document) -> Place:
    """Where its last block ends."""
    with _compiler(document) as (compiler, _):
        return _places(compiler)[""]


def with_places(document: Document) -> tuple[bytes, dict[str, Place]]:
    """The PDF, and where each anchor has come to stand."""
    with _compiler(document) as (compiler, data):
        _warn_of_missing_letters(data)
        return compiler.compile(format="pdf", pdf_standards="1.5"), _places(compiler)


def as_pdf(document: Document) -> bytes:
    """With bookmarks and embedded fonts. The same document gives the same bytes."""
    return with_places(document)[0]
