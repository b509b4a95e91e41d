"""One case with its working, as a sheet to file with a design."""

from collections.abc import Mapping
from os import PathLike
from pathlib import Path
from typing import Any

from ...studies.declaration import Model
from ...studies.errors import InputError, unknown
from ...studies.storage.writing import whole_file
from ...studies.text import Language, Text
from ...studies.working.cases import Case, computed_case
from ...studies.working.steps import working
from .. import documents
from ..typeset.markup import literal
from .entries import Writer
from .plain import as_records, as_text, symbol_text
from .typeset import document

_LANGUAGE = Text("language", "Unbekannte Sprache")
_NO_SHEET = Text(
    "{path} is no name for a sheet. End it with .pdf or .html.",
    "{path} ist kein Name für ein Rechenblatt. Die Endung .pdf oder .html verwenden.",
)


class Sheet:
    """What `sheet` returns. A notebook displays it."""

    def __init__(self, case: Case, language: Language = "en", title: str | None = None) -> None:
        if language not in ("en", "de"):
            raise unknown(_LANGUAGE, str(language), ("en", "de"))
        self._case, self._writer = case, Writer(language)
        self._title = literal(str(title or "")).strip() or None
        self._working = working(case.model, case.point)

    def _document(self, *, on_paper: bool = False) -> documents.Document:
        return document(self._case, self._working, self._writer, self._title, on_paper=on_paper)

    def pdf(self) -> bytes:
        return documents.as_pdf(self._document(on_paper=True))

    def html(self) -> str:
        """A whole page, which needs no other file."""
        return documents.as_html(self._document())

    def save(self, path: str | PathLike[str]) -> None:
        """As PDF or HTML, by its suffix. A file that is there is replaced whole, or not at all."""
        path = Path(path).expanduser()
        if (suffix := path.suffix.lower()) not in (".pdf", ".html", ".htm"):
            raise InputError(_NO_SHEET.format(path=str(path)))
        content = self.pdf() if suffix == ".pdf" else self.html().encode()
        with whole_file(path) as draft:
            draft.write_bytes(content)

    def steps(self) -> list[dict[str, Any]]:
        """The working as data, as `--json --working` gives it."""
        return as_records(self._working, self._writer)

    def symbols(self) -> dict[str, str]:
        """Those of the inputs and the outputs, by name, as `steps` writes them."""
        lines = (*self._working.inputs, *self._working.results, *self._working.compared)
        written = (
            (line, symbol_text(line, self._writer)) for line in lines if line.quantity.symbol
        )
        return {name: text for line, text in written for name in line.variables}

    def working_text(self) -> str:
        """The steps as `--working` prints them."""
        return as_text(self._working, self._writer)

    def _repr_html_(self) -> str:
        return documents.as_html(self._document(), fragment=True)

    def __repr__(self) -> str:
        return f"<Sheet of {self._case.model.name}, {len(self._working.steps)} steps>"


def sheet(
    model: str | Model,
    /,
    *,
    language: Language = "en",
    title: str | None = None,
    formulas: Mapping[str, Any] | None = None,
    solve: Mapping[str, Any] | None = None,
    **inputs: Any,
) -> Sheet:
    """Compute one case, with its working: the sheet that `ringcrack check -o` writes.

    formulas:   as for `studies.sweep`
    solve:      makes it the sheet of a solve: `unknown` and `find`, and as needed `between`,
                `among` and `limits`, each as for `studies.solve`
    """
    given = [(key, raw) for key, raw in inputs.items() if raw is not None]
    return Sheet(computed_case(model, given, formulas, solve), language, title)
