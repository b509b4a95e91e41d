"""Draws the diagrams of a study, or takes them over, and writes all files of its atlas."""

from collections.abc import Callable, Sequence
from contextlib import closing
from pathlib import Path

from ..pages import Page
from .earlier import Earlier
from .example import Worked, worked_example
from .names import FILES
from .plates import Atlas, Drawing, Files, Order, Plate, is_reading, orders_for, render_all

Progress = Callable[[int, int], object]


def _write(folder: Path, files: Files) -> None:
    for name, content in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(content)


def _write_anew(
    folder: Path,
    atlas: Atlas,
    orders: Sequence[Order],
    example: Worked,
    kept: dict[str, Drawing],
    earlier: Earlier | None,
    jobs: int | None,
    progress: Progress | None,
) -> None:
    from .latex import write_latex
    from .opening import opening
    from .pdf import write_pdf
    from .web import write_web_page
    from .workbook import Workbook

    pages = [order.page for order in orders if not is_reading(order.stem)]
    plates, readings, workbook = [], [], Workbook(folder / "tables.xlsx", atlas)
    with closing(render_all([at for at in orders if at.stem not in kept], atlas, jobs)) as drawn:
        for order in orders:
            if order.stem in kept:
                plate = Plate.of(order, atlas, kept[order.stem])
            else:
                plate, files = next(drawn)
                if earlier:
                    files = earlier.recorded_diagram(order.stem, plate.drawing, files)
                _write(folder, files)
            if is_reading(order.stem):
                readings.append(plate)
                continue
            workbook.add(plate)
            plates.append(plate)
            if progress:
                progress(len(plates), len(pages))
        next(drawn, None)  # lets the workers finish
    workbook.close()
    chapters = opening(atlas, pages, plates, example, readings)
    places = write_pdf(folder / "atlas.pdf", atlas, chapters, plates)
    write_latex(folder / "appendix.tex", atlas, chapters, plates, places)
    write_web_page(folder / "index.html", atlas, chapters, plates, pages)


def write_atlas(
    folder: Path,
    atlas: Atlas,
    pages: Sequence[Page],
    earlier_folder: Path | None,
    jobs: int | None,
    progress: Progress | None,
) -> None:
    wanted = atlas.keys.example if atlas.keys.opening else None
    example = worked_example(wanted, pages, atlas.look.language)
    orders, kept = orders_for(pages, example.pages), {}
    folder.mkdir(parents=True, exist_ok=True)
    if earlier_folder is None:
        return _write_anew(folder, atlas, orders, example, kept, None, jobs, progress)
    earlier = Earlier(earlier_folder, atlas, orders)
    for order in orders:
        if found := earlier.diagram(order.stem):
            kept[order.stem], files = found
            _write(folder, files)
    if len(kept) == len(orders) and (files := earlier.whole(FILES)):
        _write(folder, files)
        if progress:
            progress(len(pages), len(pages))
    else:
        _write_anew(folder, atlas, orders, example, kept, earlier, jobs, progress)
        _write(folder, earlier.record_of_whole({n: (folder / n).read_bytes() for n in FILES}))
