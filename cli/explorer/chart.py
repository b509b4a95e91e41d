"""The chart of a view: its study file, computed and drawn as `run` does it."""

import threading
from dataclasses import dataclass, replace
from pathlib import Path
from tempfile import TemporaryDirectory

from ...charts.pages import Page, chart_pages
from ...charts.publish.pictures import freeze, picture
from ...charts.publish.plates import Atlas, Drawing, Order, Plate
from ...charts.publish.workbook import Workbook
from ...charts.style import MM, Look
from ...charts.typeset.markup import plain
from ...studies.analyses import Context
from ...studies.engine.chunks import Workers
from ...studies.files.study_file import Study, parse_study
from ...studies.files.toml_text import read_toml
from .design import blaming
from .study import study_text
from .view import View

# matplotlib's settings and fonts belong to the whole process, so tabs take turns with them.
DRAWING = threading.Lock()
_ALL_CELLS = 1_000_000


@dataclass(frozen=True)
class Chart:
    view: View
    text: str  # its study file
    study: Study
    page: Page
    png: bytes  # for the screen: a browser takes longer over an SVG than we take to draw it
    caption: list[str]

    @property
    def description(self) -> str:
        """For those who cannot see it."""
        return plain(" ".join([f"{self.page.title(self.view.language)}.", *self.caption]))

    def file(self, format: str) -> bytes:
        return drawn(self.page, look(self.view), format)[0]

    def workbook(self) -> bytes:
        atlas = Atlas.of(self.study, look(self.view), ())
        undrawn = Drawing(self.caption, (0, 0), 0, b"")
        with TemporaryDirectory() as folder:
            workbook = Workbook(path := Path(folder, "tables.xlsx"), atlas)
            workbook.add(
                Plate.of(Order(replace(self.page, number="1"), "1", _ALL_CELLS), atlas, undrawn)
            )
            workbook.close()
            return path.read_bytes()


def look(view: View) -> Look:
    """Taller than in an atlas, where two diagrams share a page."""
    return Look(view.language, height=145 * MM)


def drawn(page: Page, look: Look, format: str) -> tuple[bytes, list[str]]:
    """The file, and the paragraphs of its caption."""
    with DRAWING:
        figure, caption = page.draw(look)
        freeze(figure)
        return picture(figure, format), caption


def computed_chart(view: View) -> Chart:
    with blaming(""):
        text = study_text(view)
        study = parse_study(view.model, read_toml(text))
        [part] = study.parts.values()
        results = part.compute(Context(Workers(jobs=1)))
        [[page]] = chart_pages(part.chart[0], results, part.title)
        return Chart(view, text, study, page, *drawn(page, look(view), "png"))
