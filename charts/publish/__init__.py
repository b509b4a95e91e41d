"""Writes the atlas of a study: figures, PDF, web page, workbook and LaTeX appendix."""

from collections.abc import Callable, Sequence
from pathlib import Path

import xarray as xr

from ...studies.errors import unknown
from ...studies.storage.paths import user_path
from ...studies.text import Language, Text
from .names import FILES, FORMATS

__all__ = ["FILES", "FORMATS", "publish"]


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
    earlier: Path | None = None,
) -> int:
    """Write the atlas of a study's results into `folder`. Returns the number of diagrams.

    Diagrams that have not changed are taken from the folder `earlier`, which may be `folder`.
    """
    from ...studies.files.study_file import stored_study

    for name in formats:
        if name not in FORMATS:
            raise unknown(Text("format", "Unbekanntes Format"), name, FORMATS)
    study = stored_study(results)
    if not any(part.chart for part in study.parts.values()):
        return 0

    from ..pages import study_pages
    from ..style import Look
    from .plates import Atlas
    from .writing import write_atlas

    atlas = Atlas.of(study, Look(language, size, style), formats)
    pages = study_pages(results)
    write_atlas(user_path(folder), atlas, pages, earlier and user_path(earlier), jobs, progress)
    return len(pages)
