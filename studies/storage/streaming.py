"""Streams grids into a Zarr store, and resumes where an earlier attempt stopped.

The store grows in a folder of its own, named after all that decides its numbers, and takes its
final name only when it is whole. A journal records each chunk after it is written.
"""

import hashlib
import json
import math
import shutil
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import xarray as xr

from ..declaration import INVALID
from ..engine.chunks import POINTS_IN_CHUNK, Chunk, Workers, box_points, chunk_shape
from ..engine.compute import Progress
from ..engine.identity import installation
from ..engine.layout import Box, boxes
from ..engine.sweeps import in_memory
from ..errors import InputError
from ..inputs import limits
from ..inputs.grid import Grid
from .formats import COMPLETE, ORDER, open_zarr
from .writing import only_writer, remove

IDENTITY = "identity"


def _fingerprint(identity: Sequence[str]) -> str:
    return hashlib.sha256(json.dumps([installation(), *identity]).encode()).hexdigest()[:16]


def _workplace(path: Path, fingerprint: str) -> Path:
    return path.with_name(f"{path.name}.{fingerprint}.unfinished")


def _finished_as(path: Path) -> str | None:
    """The fingerprint of the finished store at `path`, if there is one."""
    with suppress(OSError, ValueError, KeyError, TypeError):
        attributes = json.loads((path / "zarr.json").read_bytes())["attributes"]
        return attributes[IDENTITY] if attributes[COMPLETE] else None
    return None


def was_started(path: Path, identity: Sequence[str]) -> bool:
    fingerprint = _fingerprint(identity)
    return _workplace(path, fingerprint).exists() or _finished_as(path) == fingerprint


def _open_group(path: Path, group: str = "") -> Any:
    import zarr

    return zarr.open_group(path, mode="a", path=group, use_consolidated=False)


def _write_chunk(folder: Path, chunk: Chunk) -> dict[str, int]:
    import zarr

    arrays, reasons = chunk.compute()
    for name, values in arrays.items():
        array = zarr.open_array(folder / name, mode="r+")
        array[chunk.box] = np.ascontiguousarray(values, array.dtype)
    return reasons


def _corner(box: Box) -> str:
    return " ".join(str(part.start) for part in box)


def _read_journal(path: Path) -> dict[str, dict[str, int]]:
    """The finished chunks. A line that a kill or a full disk cut short counts for nothing."""
    finished = {}
    for line in path.read_bytes().splitlines():
        with suppress(ValueError):
            corner, reasons = json.loads(line)
            finished[corner] = reasons
    return finished


def _plain(attributes: Mapping[str, Any]) -> dict[str, Any]:
    return {k: v.tolist() if isinstance(v, np.ndarray) else v for k, v in attributes.items()}


class UnfinishedStore:
    def __init__(self, path: Path, fingerprint: str, attributes: Mapping[str, Any]) -> None:
        self._path, self._fingerprint, self._attributes = path, fingerprint, attributes
        self._workplace = _workplace(path, fingerprint).absolute()
        self._store = self._workplace / "store"

    def put(self, group: str, results: xr.Dataset, later: Sequence[str] = ()) -> xr.Dataset:
        """Write results that are in memory, but for the variables that follow `later`."""
        # Zarr 3 has no agreed type for strings of fixed length.
        texts = {n: v.astype(object) for n, v in results.variables.items() if v.dtype.kind == "U"}
        stored = results.assign_coords({n: v for n, v in texts.items() if n in results.coords})
        stored = stored.assign({n: v for n, v in texts.items() if n in results.data_vars})
        stored = stored.drop_vars(later).assign_attrs({ORDER: list(results.variables)})
        stored.to_zarr(self._store, group=group or None, mode="w", consolidated=False)
        return results

    def _create(self, group: str, grid: Grid, dtype: str) -> None:
        from zarr.codecs import Crc32cCodec, ZstdCodec

        self.put(group, grid.placeholder(), later=[*grid.outputs, "flags"])
        node = _open_group(self._store, group)
        for name in (*grid.outputs, "flags"):
            is_flags = name == "flags"
            node.create_array(
                name,
                shape=grid.shape,
                chunks=chunk_shape(grid, POINTS_IN_CHUNK),
                dtype="uint32" if is_flags else dtype,
                # A chunk that goes missing then reads as invalid, not as free of flags.
                fill_value=grid.model.mask(INVALID.name) if is_flags else math.nan,
                compressors=[ZstdCodec(level=1), Crc32cCodec()] if is_flags else [Crc32cCodec()],
                dimension_names=list(grid.sizes),
                attributes=_plain(grid.variable_attributes(name, {})),
            )

    def _refuse_overflow(self, needed: float) -> None:
        free = shutil.disk_usage(self._workplace).free
        if needed > free:
            raise InputError(
                f"The grid needs {limits.readable_size(needed)} more, and the disk of {self._path} "
                f"has {limits.readable_size(free)} free. Make room, or use float32, reduce, fewer "
                "outputs or fewer values."
            )

    def stream(
        self, group: str, grid: Grid, dtype: str, pool: Workers, progress: Progress | None
    ) -> xr.Dataset:
        """Compute the chunks that are missing, and open the grid lazily."""
        if not grid.sizes:
            return self.put(group, in_memory(grid, pool, dtype, progress))
        journal = self._workplace / f"{group or 'main'}.journal"
        self._workplace.mkdir(exist_ok=True)
        point_size = len(grid.outputs) * np.dtype(dtype).itemsize
        if not journal.exists():
            self._refuse_overflow(grid.points * point_size)
            self._create(group, grid, dtype)
            journal.touch()
        flags = _open_group(self._store, group)["flags"]
        finished = _read_journal(journal)
        missing = [box for box in boxes(grid.shape, flags.chunks) if _corner(box) not in finished]
        points_missing = sum(map(box_points, missing))
        self._refuse_overflow(points_missing * point_size)

        with journal.open("ab", buffering=0) as lines:

            def collect(box: Box, reasons: dict[str, int]) -> None:
                finished[_corner(box)] = reasons
                lines.write(b"\n" + json.dumps([_corner(box), reasons]).encode())

            work = partial(_write_chunk, self._store / group)
            pool.each_chunk(grid, missing, work, collect, progress, grid.points - points_missing)

        reasons = sum(map(Counter, finished.values()), Counter())
        flags.update_attributes(_plain(grid.variable_attributes("flags", reasons)))
        return open_zarr(self._store, group)

    def finish(self) -> None:
        # Zarr writes a file under this name and then renames it. A kill can come in between.
        for leftover in filter(Path.is_file, list(self._store.rglob("*.partial"))):
            leftover.unlink(missing_ok=True)
        marks = {IDENTITY: self._fingerprint, COMPLETE: 1}
        _open_group(self._store).update_attributes({**self._attributes, **marks})
        _move_into_place(self._workplace, self._path)


def _move_into_place(workplace: Path, path: Path) -> None:
    if path.exists():
        remove(workplace / "earlier")
        path.rename(workplace / "earlier")
    # A journal must not outlive its store: it would vouch for chunks that are not there.
    for journal in workplace.glob("*.journal"):
        journal.unlink()
    (workplace / "store").rename(path)
    remove(workplace)


@contextmanager
def resumable_store(
    path: Path, identity: Sequence[str], attributes: Mapping[str, Any] | None = None
) -> Iterator[UnfinishedStore | None]:
    """The store to fill and `finish`, or None if `path` already holds these very results."""
    fingerprint = _fingerprint(identity)
    workplace = _workplace(path, fingerprint)
    with only_writer(path, path.with_name(f".{path.name}.lock")):
        if path.exists() and _finished_as(path) is None:
            raise InputError(f"{path} is no store of ringcrack's. Move it, or choose another path.")
        if _finished_as(workplace / "store") == fingerprint:
            _move_into_place(workplace, path)
        if _finished_as(path) == fingerprint:
            remove(workplace)
            _open_group(path).update_attributes(dict(attributes or {}))
            yield None
        else:
            yield UnfinishedStore(path, fingerprint, attributes or {})
