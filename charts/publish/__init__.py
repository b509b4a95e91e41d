"""Writes the atlas of a study: figures, PDF, web page, workbook and LaTeX appendix."""

from collections.abc import Callable, Sequence
from pathlib import Path

import xarray as xr

from ...studies.errors import unknown
from ...studies.storage.paths import user_path
from ...studies.text import Language

__all__ = ["FILES", "FORMATS", "publish"]

FORMATS = ("pdf", "svg", "png")
# The LaTeX file is not called atlas.tex, since compiling that would overwrite atlas.pdf.
FILES = ("atlas.pdf", "appendix.tex", "index.html", "tables.xlsx")


def publish(
    results: xr.Dataset | xr.DataTree,
    folder: Path,
    *,
    language: Language = "en",
    formats: Sequence[str] = FORMATS,
    size: str = "page",
    style: str = "colour",
    jobs: int | None = None,
    progress: Callable[[int, int], object] | None = None,
) -> int:
    """Write the atlas of a study's results into `folder`. Returns the number of diagrams."""
    from ...studies.files.study_file import stored_study

    for name in formats:
        if name not in FORMATS:
            raise unknown("format", name, FORMATS)
    study = stored_study(results)
    if not any(part.chart for part in study.parts.values()):
        return 0

    from ..pages import study_pages
    from ..style import Look
    from .latex import write_latex
    from .pdf import write_pdf
    from .plates import Atlas, render_all
    from .web import write_web_page
    from .workbook import Workbook

    folder = user_path(folder)
    atlas = Atlas.of(study, Look(language, size, style), formats)
    pages = study_pages(results)
    folder.mkdir(parents=True, exist_ok=True)
    plates = []
    workbook = Workbook(folder / "tables.xlsx", atlas)
    for plate, files in render_all(pages, atlas, jobs):
        for name, content in files.items():
            (folder / name).parent.mkdir(exist_ok=True)
            (folder / name).write_bytes(content)
        workbook.add(plate)
        plates.append(plate)
        if progress:
            progress(len(plates), len(pages))
    workbook.close()
    places = write_pdf(folder / "atlas.pdf", atlas, plates)
    write_latex(folder / "appendix.tex", atlas, plates, places)
    write_web_page(folder / "index.html", atlas, plates, pages)
    return len(plates)
