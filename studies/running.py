"""Runs a study."""

from collections.abc import Callable, Mapping
from os import PathLike
from pathlib import Path
from typing import Any

import xarray as xr

from .analyses import Context
from .engine.chunks import Workers, workers
from .engine.compute import Progress
from .engine.identity import model_identity
from .errors import InputError, errors_at, warn
from .files.study_file import ONLY_PART, Study, read_study
from .inputs import limits
from .results.attributes import WARNINGS, provenance, warning_attributes
from .storage.checkpoints import CheckpointFolder
from .storage.folder import PRIVATE, OutputFolder, output_folder
from .storage.formats import NETCDF, ZARR, Results, load, results_identity
from .storage.netcdf import save
from .storage.paths import safe_name, user_path
from .storage.streaming import UnfinishedStore, redescribed
from .storage.zarr_reading import is_intact
from .storage.zarr_seals import DESCRIPTION
from .text import Text

PartProgress = Callable[[str], Progress | None]
Contexts = Callable[[str, Mapping[str, xr.Dataset]], Context]  # for a part, after the earlier ones

_DRAWN_FROM = f"{PRIVATE}/drawn_from"

_MANY_DIAGRAMS = Text(
    "The study makes {diagrams:,} diagrams; the limit is {most:,}. Put fewer axes in pages, or "
    "split the study.",
    "Die Studie ergibt {diagrams:,} Diagramme; die Grenze ist {most:,}. Weniger Achsen in pages "
    "nennen oder die Studie aufteilen.",
)
_ATLAS_GONE = Text(
    "The atlas in {path} showed other results, and is gone. `ringcrack plot {path}` draws it anew.",
    "Der Atlas in {path} zeigte andere Ergebnisse und wurde entfernt. `ringcrack plot {path}` "
    "zeichnet ihn neu.",
)


def default_folder(study: Study) -> Path:
    return Path("out", safe_name(study.name.strip(". ") or "study", set()))


def _check_charts(study: Study, results: Mapping[str, xr.Dataset]) -> None:
    diagrams = 0
    for name, dataset in results.items():
        for number, chart in enumerate(study.parts[name].chart, 1):
            with study.about(name), errors_at(f"chart[{number}]"):
                chart.check(chart.arranged(dataset))
            diagrams += chart.count(chart.arranged(dataset))
    if diagrams > limits.DIAGRAMS:
        raise InputError(_MANY_DIAGRAMS.format(diagrams=diagrams, most=limits.DIAGRAMS))


def check_study(study: Study) -> None:
    """Refuse all that can be refused without computing."""
    placeholders = {}
    for name, part in study.parts.items():
        with study.about(name):
            if (blank := part.preview()) is not None:
                placeholders[name] = blank
    _check_charts(study, placeholders)


def _identity(study: Study) -> list[str]:
    """All that decides the numbers. Titles and charts may change between two attempts."""
    looks = {"title", "chart"}
    parts = [
        f"{name} {part.model_dump_json(exclude=looks)} {model_identity(part.declaration())}"
        for name, part in study.parts.items()
    ]
    return [str(study.several), *parts]


def _compute_parts(
    study: Study, contexts: Contexts, compute: Callable[[str, Context], xr.Dataset]
) -> dict[str, xr.Dataset]:
    parts: dict[str, xr.Dataset] = {}
    for name in study.parts:
        with study.about(name):
            parts[name] = compute(name, contexts(name, dict(parts)))
    _check_charts(study, parts)
    return parts


def _attributes(study: Study) -> dict[str, Any]:
    title = {"title": study.title.en} if study.title else {}
    return {**title, **provenance(), **warning_attributes(study.warnings), "study": study.to_json()}


def _in_memory(study: Study, contexts: Contexts) -> Results:
    parts = _compute_parts(study, contexts, lambda n, c: study.parts[n].compute(c))
    if not study.several:
        return parts[ONLY_PART].assign_attrs(_attributes(study))
    return xr.DataTree.from_dict({"/": xr.Dataset(attrs=_attributes(study)), **parts})


def _streamed(
    study: Study, store: UnfinishedStore, folder: OutputFolder, contexts: Contexts
) -> Results:
    """The earlier store stays untouched until the folder is committed."""
    attributes, may_go = _attributes(study), ("title", *WARNINGS)
    folder.clear_on_commit(store.workplace)
    if is_intact(store.path, store.identity):
        folder.adopt(ZARR, store.path)
        (folder.staging / ZARR).mkdir()
        description = redescribed(store.path, may_go, attributes)
        (folder.staging / ZARR / DESCRIPTION).write_bytes(description)
        results = load(store.path)
        results.attrs = {k: v for k, v in results.attrs.items() if k not in may_go} | attributes
        return results

    def compute(name: str, context: Context) -> xr.Dataset:
        return study.parts[name].compute_into(store, name if study.several else "", context)

    _compute_parts(study, contexts, compute)
    store.finish(_attributes(study))
    folder.adopt(ZARR, store.draft)
    return load(store.draft)


def _needs_streaming(study: Study) -> bool:
    return not limits.fits_in_memory(sum(part.streamable_bytes() for part in study.parts.values()))


def run_into(
    study: Study, folder: OutputFolder, pool: Workers, progress: PartProgress | None = None
) -> Results:
    """Compute a checked study, and leave its results for the folder to commit."""
    checkpoints = CheckpointFolder(folder.unfinished)
    folder.clear_on_commit(folder.unfinished)

    def contexts(name: str, earlier: Mapping[str, xr.Dataset]) -> Context:
        return Context(pool, earlier, progress(name) if progress else None, checkpoints)

    store = UnfinishedStore(folder.path / ZARR, _identity(study))
    if _needs_streaming(study) or store.was_started():
        folder.refuse_foreign([ZARR])
        return _streamed(study, store, folder, contexts)
    folder.refuse_foreign([NETCDF])
    results = _in_memory(study, contexts)
    save(results, folder.staging / NETCDF)
    return results


def note_atlas(folder: OutputFolder, results: Results) -> None:
    """Record which results the staged atlas shows."""
    (folder.staging / _DRAWN_FROM).parent.mkdir(exist_ok=True)
    (folder.staging / _DRAWN_FROM).write_text(results_identity(results), encoding="ascii")


def _commit_beside_atlas(folder: OutputFolder, results: Results) -> None:
    """An atlas stays for as long as it shows these results."""
    note, others = folder.path / _DRAWN_FROM, folder.written.keys() - {NETCDF, ZARR}
    matches = note.is_file() and note.read_bytes() == results_identity(results).encode()
    folder.commit(keep=others if matches else ())
    if "atlas.pdf" in others and not matches:
        warn(_ATLAS_GONE.format(path=folder.path))


def run(
    study: str | PathLike[str],
    folder: str | PathLike[str] | None = None,
    *,
    jobs: int | None = None,
    scheduler: Any = None,
) -> Results:
    """Compute a bundled study or a study file. A study of several parts gives a DataTree.

    With `folder`, the results are stored there too. Without it nothing is written, unless the
    grid is too large for memory: it then streams to `out/<study name>`. `jobs` and `scheduler`
    are those of `sweep`.
    """
    parsed = read_study(study)
    check_study(parsed)
    with workers(jobs, scheduler) as pool:
        if folder is None and not _needs_streaming(parsed):
            return _in_memory(parsed, lambda name, earlier: Context(pool, earlier))
        path = default_folder(parsed) if folder is None else user_path(folder)
        with output_folder(path) as output:
            results = run_into(parsed, output, pool)
            _commit_beside_atlas(output, results)
            return load(path / ZARR) if ZARR in output.written else results
