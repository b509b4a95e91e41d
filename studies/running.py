"""Runs a study."""

from collections.abc import Callable, Mapping
from os import PathLike
from pathlib import Path
from typing import Any

import xarray as xr

from .analyses import Context
from .engine.chunks import Workers, workers
from .engine.compute import Progress
from .errors import InputError
from .files.study_file import ONLY_PART, Study, read_study
from .inputs import limits
from .results.attributes import provenance, warning_attributes
from .storage.folder import OutputFolder, output_folder
from .storage.formats import NETCDF, ZARR, Results, load, save
from .storage.streaming import resumable_store, was_started

PartProgress = Callable[[str], Progress | None]


def default_folder(study: Study) -> Path:
    return Path("out", study.name.strip(". ") or "study")


def _check_charts(study: Study, results: Mapping[str, xr.Dataset]) -> None:
    diagrams = 0
    for name, dataset in results.items():
        for number, chart in enumerate(study.parts[name].chart, 1):
            with study.about(name):
                try:
                    chart.check(chart.arranged(dataset))
                except InputError as error:
                    raise InputError(f"chart[{number}]: {error}") from None
            diagrams += chart.count(chart.arranged(dataset))
    if diagrams > limits.DIAGRAMS:
        raise InputError(
            f"The study makes {diagrams:,} diagrams; the limit is {limits.DIAGRAMS:,}. "
            "Put fewer axes in pages, or split the study."
        )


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
    parts = [f"{name} {part.model_dump_json(exclude=looks)}" for name, part in study.parts.items()]
    return [str(study.several), *parts]


def _compute_parts(
    study: Study,
    pool: Workers,
    progress: PartProgress | None,
    compute: Callable[[str, Context], xr.Dataset],
) -> dict[str, xr.Dataset]:
    parts: dict[str, xr.Dataset] = {}
    for name in study.parts:
        context = Context(pool, dict(parts), progress(name) if progress else None)
        with study.about(name):
            parts[name] = compute(name, context)
    _check_charts(study, parts)
    return parts


def _attributes(study: Study) -> dict[str, Any]:
    title = {"title": study.title.en} if study.title else {}
    return {**title, **provenance(), **warning_attributes(study.warnings), "study": study.to_json()}


def _in_memory(study: Study, pool: Workers, progress: PartProgress | None) -> Results:
    parts = _compute_parts(study, pool, progress, lambda n, c: study.parts[n].compute(c))
    if not study.several:
        return parts[ONLY_PART].assign_attrs(_attributes(study))
    return xr.DataTree.from_dict({"/": xr.Dataset(attrs=_attributes(study)), **parts})


def _streamed(study: Study, path: Path, pool: Workers, progress: PartProgress | None) -> Results:
    with resumable_store(path, _identity(study), _attributes(study)) as store:
        if store:

            def compute(name: str, context: Context) -> xr.Dataset:
                return study.parts[name].compute_into(store, name if study.several else "", context)

            _compute_parts(study, pool, progress, compute)
            store.finish()
    return load(path)


def _needs_streaming(study: Study) -> bool:
    return not limits.fits_in_memory(sum(part.streamable_bytes() for part in study.parts.values()))


def run_into(
    study: Study, folder: OutputFolder, pool: Workers, progress: PartProgress | None = None
) -> Results:
    """Compute a checked study, and leave its results for the folder to commit."""
    store = folder.path / ZARR
    if _needs_streaming(study) or was_started(store, _identity(study)):
        folder.claim(ZARR)
        return _streamed(study, store, pool, progress)
    folder.refuse_foreign([NETCDF])
    results = _in_memory(study, pool, progress)
    save(results, folder.staging / NETCDF)
    return results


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
            return _in_memory(parsed, pool, None)
        with output_folder(default_folder(parsed) if folder is None else Path(folder)) as output:
            results = run_into(parsed, output, pool)
            output.commit()
        return results
