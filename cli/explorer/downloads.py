"""The files that a page offers."""

from collections.abc import Callable
from typing import NamedTuple

from ...charts.sheets.filing import Sheet
from ...studies.text import Text
from .chart import DRAWING, Chart
from .design import Design


class Download(NamedTuple):
    label: Text
    ending: str  # of the file's name, which starts with the model's
    media_type: str
    content: Callable[[Design, Chart], bytes]


def _sheet(design: Design, _: Chart) -> bytes:
    sheet = Sheet(design.case, design.view.language, design.view.title)
    with DRAWING:  # it may hold a sketch
        return sheet.pdf()


_XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
DOWNLOADS = (
    Download(
        Text("Sheet with the working", "Rechenblatt"), "-sheet.pdf", "application/pdf", _sheet
    ),
    Download(
        Text("Chart PDF", "Diagramm PDF"), ".pdf", "application/pdf", lambda _, c: c.file("pdf")
    ),
    Download(
        Text("Chart SVG", "Diagramm SVG"), ".svg", "image/svg+xml", lambda _, c: c.file("svg")
    ),
    Download(Text("Numbers xlsx", "Zahlen xlsx"), ".xlsx", _XLSX, lambda _, c: c.workbook()),
    Download(
        Text("Study file", "Studiendatei"), ".toml", "text/plain", lambda _, c: c.text.encode()
    ),
)
