"""`run` and `plot`."""

from collections.abc import Collection, Mapping, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any

from ..charts.publish import FILES, publish
from ..studies.engine.chunks import workers
from ..studies.errors import InputError, warn
from ..studies.files.overrides import with_overrides
from ..studies.files.study_file import part_results, read_study, stored_study
from ..studies.results.attributes import stored_warnings
from ..studies.results.flags import invalid_reasons, no_solution_reasons
from ..studies.running import check_study, default_folder, note_atlas, run_into
from ..studies.storage.folder import OutputFolder, output_folder
from ..studies.storage.formats import NETCDF, ZARR, Results, find_results, load, results_identity
from ..studies.storage.paths import user_path
from .sheet import assignments
from .terminal import progress_bar


def _draw_and_commit(
    results: Results,
    folder: OutputFolder,
    jobs: int | None,
    looks: Mapping[str, Any],
    keep: Collection[str] = (),
) -> int:
    with progress_bar("diagrams") as reporter:
        options = {"jobs": jobs, "progress": reporter("drawing"), "earlier": folder.path}
        drawn = publish(results, folder.staging, **options, **looks)
    if drawn:
        note_atlas(folder, results)
    try:
        folder.commit(keep)
    except KeyboardInterrupt:
        if not folder.committed:  # else it came too late to stop anything
            raise
    return drawn


def _refuse_mixing(folder: Path, source: Path, results: Results) -> None:
    """An atlas beside results must show those results."""
    others = [folder / name for name in (NETCDF, ZARR) if (folder / name).exists()]
    if others and not any(source.samefile(other) for other in others):
        with suppress(InputError):
            if results_identity(load(folder)) == results_identity(results):
                return
        raise InputError(
            f"{folder} holds other results, {others[0].name}, and this atlas would pass for "
            "theirs. Choose another folder with -o."
        )


def _print_summary(results: Results, folder: Path, diagrams: int) -> None:
    parts = part_results(results)
    points = sum(part["flags"].size for part in parts.values() if "flags" in part)
    counts = [(points, "point"), (diagrams, "diagram")]
    print(" and ".join(f"{n:,} {thing}{'s' * (n != 1)}" for n, thing in counts), "in", folder)
    for name, part in parts.items():
        where = f" in {name}" if len(parts) > 1 else ""
        for reason, count in invalid_reasons(part).most_common():
            print(f"  {count:,} invalid{where}: {reason}")
        if causes := no_solution_reasons(part).most_common():
            print(f"  No solution{where}: {', '.join(f'{n:,} {flag}' for flag, n in causes)}")
    if diagrams:
        print(f"Open {folder / 'atlas.pdf'} or {folder / 'index.html'}")


def run_study(
    name: str,
    path: Path | None,
    jobs: int | None,
    scheduler: str | None,
    looks: Mapping[str, Any],
    settings: Sequence[str] = (),
) -> None:
    study = with_overrides(read_study(name), assignments(settings))
    check_study(study)
    path = user_path(path) if path else default_folder(study)
    with workers(jobs, scheduler) as pool, output_folder(path) as folder:
        if any(part.chart for part in study.parts.values()):
            folder.refuse_foreign(FILES)
        with progress_bar("points") as reporter:
            results = run_into(study, folder, pool, reporter)
        diagrams = _draw_and_commit(results, folder, jobs, looks)
    _print_summary(results, folder.path, diagrams)


def redraw(source: Path, path: Path | None, jobs: int | None, looks: Mapping[str, Any]) -> None:
    source = find_results(user_path(source))
    results = load(source)
    for warning in stored_warnings(results.attrs):
        warn(warning)
    if not any(part.chart for part in stored_study(results).parts.values()):
        raise InputError(f"The study in {source} has no [[chart]]. Add one, and run it again.")
    with output_folder(user_path(path) if path else source.parent) as folder:
        _refuse_mixing(folder.path, source, results)
        folder.refuse_foreign(FILES)
        diagrams = _draw_and_commit(results, folder, jobs, looks, keep=(NETCDF, ZARR))
    _print_summary(results, folder.path, diagrams)
