"""`run` and `plot`."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from ..charts.publish import FILES, publish
from ..studies.engine.chunks import workers
from ..studies.errors import InputError, warn
from ..studies.files.study_file import part_results, read_study, stored_study
from ..studies.results.attributes import stored_warnings
from ..studies.results.flags import invalid_reasons
from ..studies.running import check_study, default_folder, run_into
from ..studies.storage.folder import OutputFolder, output_folder
from ..studies.storage.formats import NETCDF, ZARR, Results, find_results, load
from .terminal import progress_bar


def _draw(
    results: Results, folder: OutputFolder, jobs: int | None, looks: Mapping[str, Any]
) -> int:
    with progress_bar("diagrams") as reporter:
        return publish(results, folder.staging, jobs=jobs, progress=reporter("drawing"), **looks)


def _print_summary(results: Results, folder: Path, diagrams: int) -> None:
    parts = part_results(results)
    points = sum(part["flags"].size for part in parts.values() if "flags" in part)
    counts = [(points, "point"), (diagrams, "diagram")]
    print(" and ".join(f"{n:,} {thing}{'s' * (n != 1)}" for n, thing in counts), "in", folder)
    for name, part in parts.items():
        for reason, count in invalid_reasons(part).most_common():
            print(f"  {count:,} invalid{f' in {name}' if len(parts) > 1 else ''}: {reason}")
    if diagrams:
        print(f"Open {folder / 'atlas.pdf'} or {folder / 'index.html'}")


def run_study(
    name: str, path: Path | None, jobs: int | None, scheduler: str | None, looks: Mapping[str, Any]
) -> None:
    study = read_study(name)
    check_study(study)
    with workers(jobs, scheduler) as pool, output_folder(path or default_folder(study)) as folder:
        if any(part.chart for part in study.parts.values()):
            folder.refuse_foreign(FILES)
        with progress_bar("points") as reporter:
            results = run_into(study, folder, pool, reporter)
        diagrams = _draw(results, folder, jobs, looks)
        folder.commit()
    _print_summary(results, folder.path, diagrams)


def redraw(source: Path, path: Path | None, jobs: int | None, looks: Mapping[str, Any]) -> None:
    source = find_results(source)
    results = load(source)
    for warning in stored_warnings(results.attrs):
        warn(warning)
    if not any(part.chart for part in stored_study(results).parts.values()):
        raise InputError(f"The study in {source} has no [[chart]]. Add one, and run it again.")
    with output_folder(path or source.parent) as folder:
        folder.refuse_foreign(FILES)
        diagrams = _draw(results, folder, jobs, looks)
        folder.commit(keep=(NETCDF, ZARR))
    _print_summary(results, folder.path, diagrams)
