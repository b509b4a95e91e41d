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
from ..studies.inputs.arrays import reason_text
from ..studies.results.attributes import stored_warnings
from ..studies.results.flags import invalid_reasons, no_solution_reasons
from ..studies.running import check_study, default_folder, note_atlas, run_into
from ..studies.storage.folder import OutputFolder, output_folder
from ..studies.storage.formats import NETCDF, ZARR, Results, find_results, load, results_identity
from ..studies.storage.paths import user_path
from ..studies.text import AND, Text, formatted, joined, listed
from .sheet import assignments
from .terminal import progress_bar, said

_OTHER_RESULTS = Text(
    "{folder} holds other results, {name}, and this atlas would pass for theirs. Choose another "
    "folder with -o.",
    "{folder} enthält andere Ergebnisse ({name}), und dieser Atlas würde für deren Atlas "
    "gehalten. Mit -o einen anderen Ordner wählen.",
)
_POINT, _POINTS = Text("point", "Punkt"), Text("points", "Punkte")
_DIAGRAM, _DIAGRAMS = Text("diagram", "Diagramm"), Text("diagrams", "Diagramme")
_INVALID = Text("  {count:,} invalid{where}: {reason}", "  {count:,} ungültig{where}: {reason}")
_UNSOLVED = Text("  No solution{where}: {causes}", "  Keine Lösung{where}: {causes}")
_OPEN = Text("Open {atlas} or {page}", "Zum Ansehen {atlas} oder {page} öffnen")
_NO_CHART = Text(
    "The study in {source} has no [[chart]]. Add one, and run it again.",
    "Die Studie in {source} hat kein [[chart]]. Eines ergänzen und die Studie neu rechnen.",
)


def _draw_and_commit(
    results: Results,
    folder: OutputFolder,
    jobs: int | None,
    looks: Mapping[str, Any],
    keep: Collection[str] = (),
) -> int:
    with progress_bar(_DIAGRAMS) as reporter:
        options = {
            "jobs": jobs,
            "progress": reporter(Text("drawing", "Zeichnen")),
            "earlier": folder.path,
        }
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
        raise InputError(_OTHER_RESULTS.format(folder=folder, name=others[0].name))


def _counted(number: int, one: Text, several: Text) -> Text:
    return joined([formatted(number, ","), one if number == 1 else several])


def _print_summary(results: Results, folder: Path, diagrams: int) -> None:
    parts = part_results(results)
    points = sum(part["flags"].size for part in parts.values() if "flags" in part)
    counts = [_counted(points, _POINT, _POINTS), _counted(diagrams, _DIAGRAM, _DIAGRAMS)]
    print(said(listed(counts, AND)), "in", folder)
    for name, part in parts.items():
        where = f" in {name}" if len(parts) > 1 else ""
        for english, count in invalid_reasons(part).most_common():
            reason = reason_text(stored_study(results).parts[name].declaration(), english)
            print(said(_INVALID, count=count, where=where, reason=reason))
        if causes := no_solution_reasons(part).most_common():
            each = joined((joined([formatted(n, ","), flag]) for flag, n in causes), ", ")
            print(said(_UNSOLVED, where=where, causes=each))
    if diagrams:
        print(said(_OPEN, atlas=folder / "atlas.pdf", page=folder / "index.html"))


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
        with progress_bar(_POINTS) as reporter:
            results = run_into(study, folder, pool, reporter)
        diagrams = _draw_and_commit(results, folder, jobs, looks)
    _print_summary(results, folder.path, diagrams)


def redraw(source: Path, path: Path | None, jobs: int | None, looks: Mapping[str, Any]) -> None:
    source = find_results(user_path(source))
    results = load(source)
    for warning in stored_warnings(results.attrs):
        warn(warning)
    if not any(part.chart for part in stored_study(results).parts.values()):
        raise InputError(_NO_CHART.format(source=source))
    with output_folder(user_path(path) if path else source.parent) as folder:
        _refuse_mixing(folder.path, source, results)
        folder.refuse_foreign(FILES)
        diagrams = _draw_and_commit(results, folder, jobs, looks, keep=(NETCDF, ZARR))
    _print_summary(results, folder.path, diagrams)
