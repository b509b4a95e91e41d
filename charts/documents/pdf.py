"""A document as an A4 PDF. Typst sets it from one fixed template, and gets all content as data."""

import json
from functools import cache
from importlib.util import find_spec
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from ...studies.errors import warn
from ...studies.text import Text
from .blocks import Document, Picture
from .tree import Tree, saved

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


def as_pdf(document: Document) -> bytes:
    """With bookmarks and embedded fonts. The same document gives the same bytes."""
    import typst

    files = {path.name: path.read_bytes() for path in _TEMPLATES.glob("*.typ")}

    def keep(picture: Picture) -> dict[str, Any]:
        files[name := f"{len(files)}.pdf"] = saved(picture.figure, "pdf")
        return {"file": name, "size": (72 * picture.figure.get_size_inches()).tolist()}

    data = json.dumps(Tree(document.language, keep).document(document), ensure_ascii=False)
    _warn_of_missing_letters(data)
    with TemporaryDirectory() as folder:  # Typst takes only text from memory
        for name, content in (files | {"document.json": data.encode()}).items():
            Path(folder, name).write_bytes(content)
        return typst.compile(Path(folder, "main.typ"), font_paths=_fonts(), format="pdf")
