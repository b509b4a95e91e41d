"""Streams grids into a Zarr store, and resumes where an earlier attempt stopped.

The store grows in a folder of its own, named after all that decides its numbers, and takes its
final name only when it is whole. A journal records each chunk after it is written.
"""

import json
import math
import shutil
import zlib
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import xarray as xr

from ...kernels.fingerprint import fingerprint
from ..declaration import INVALID
from ..engine.chunks import POINTS_IN_CHUNK, Chunk, Workers, box_points, chunk_shape
from ..engine.compute import Progress
from ..engine.identity import installation
from ..engine.layout import Box, boxes
from ..engine.sweeps import in_memory
from ..errors import InputError
from ..inputs import limits
from ..inputs.grid import Grid
from ..text import Text
from .moving import move_all, undo_moves
from .paths import safe_name
from .writing import only_writer, remove
from .zarr_forms import TRUE_NAME, folder_names, plain, stored_form
from .zarr_reading import COMPLETE, IDENTITY, READ_ERRORS, finished_as, is_intact, open_group
from .zarr_seals import DESCRIPTION, Node, seal_store, sealed_text

_UNSEEN = Text(
    "A worker does not see {path}. Dask workers write their chunks themselves: choose a folder on "
    "a shared file system, with one path everywhere.",
    "Ein Worker sieht {path} nicht. Dask-Worker schreiben ihre Blöcke selbst: einen Ordner auf "
    "einem gemeinsamen Dateisystem wählen, mit überall gleichem Pfad.",
)
_NO_ROOM = Text(
    "The grid needs {size} more, and the disk of {path} has {free} free. Make room, or use "
    "float32, reduce, fewer outputs or fewer values.",
    "Das Raster braucht noch {size}, auf dem Datenträger von {path} sind aber nur {free} frei. "
    "Platz schaffen, float32 oder reduce verwenden oder weniger Ergebnisgrößen oder Werte wählen.",
)
_FOREIGN = Text(
    "{path} is no store of ringcrack's, or a damaged one. Move it, or choose another path.",
    "{path} ist keine Ergebnisablage von ringcrack oder ist beschädigt. Verschieben oder einen "
    "anderen Pfad wählen.",
)


def _open_group(path: Path, group: str = "") -> Any:
    import zarr

    return zarr.open_group(path, mode="a", path=group, zarr_format=3, use_consolidated=False)


def _open_array(folder: Path) -> Any:
    """It writes even a chunk of fill values, so that a missing one is known to be lost."""
    import zarr

    array = zarr.open_array(folder, mode="r+", zarr_format=3)
    config: Any = {"write_empty_chunks": True}
    return zarr.Array(zarr.AsyncArray(array.metadata, array.store_path, config))  # pyright: ignore[reportArgumentType, reportCallIssue]


def _codecs(compressed: bool) -> list[Any]:
    from zarr.codecs import Crc32cCodec, ZstdCodec

    return [ZstdCodec(level=1), Crc32cCodec()] if compressed else [Crc32cCodec()]


def _write_chunk(folders: Mapping[str, Path], chunk: Chunk) -> dict[str, int]:
    if not (folders["flags"] / DESCRIPTION).exists():
        raise InputError(_UNSEEN.format(path=folders["flags"].parent))
    arrays, reasons = chunk.compute()
    for name, values in arrays.items():
        array = _open_array(folders[name])
        array[chunk.box] = np.ascontiguousarray(values, array.dtype)
    return reasons


def _intact_boxes(folder: Path, written: Sequence[Box]) -> Iterator[Box]:
    """A power cut can damage or lose a chunk that the journal lists."""
    node, array = Node.at(folder), _open_array(folder)
    for box in written:
        with suppress(*READ_ERRORS):
            node.require_chunks([[p.start // n] for p, n in zip(box, array.chunks, strict=True)])
            array[box]
            yield box


def _corner(box: Box) -> str:
    return " ".join(str(part.start) for part in box)


def _journal_line(corner: str, reasons: Mapping[str, int]) -> bytes:
    return json.dumps([corner, reasons, zlib.crc32(repr((corner, reasons)).encode())]).encode()


def _read_journal(path: Path) -> dict[str, dict[str, int]]:
    """The finished chunks. A line that is cut short or damaged counts for nothing."""
    finished = {}
    for line in path.read_bytes().splitlines() if path.exists() else ():
        with suppress(ValueError, TypeError):
            corner, reasons, _ = json.loads(line)
            if line == _journal_line(corner, reasons):
                finished[corner] = reasons
    return finished


class UnfinishedStore:
    """The store that is to take the place of `path`. `identity` is all that sets its numbers."""

    def __init__(self, path: Path, identity: Sequence[str]) -> None:
        self.path, self.identity = path, fingerprint(installation(), identity)
        self.workplace = path.with_name(f"{path.name}.{self.identity}.unfinished").absolute()
        self.draft = self.workplace / "store"
        self._taken = {DESCRIPTION}

    def was_started(self) -> bool:
        return self.workplace.exists() or finished_as(self.path) == self.identity

    def _new_folder(self, group: str) -> str:
        if self._taken == {DESCRIPTION}:
            remove(self.draft / DESCRIPTION)
        return safe_name(group, self._taken) if group else ""

    def _write(self, group: str, folder: str, stored: xr.Dataset) -> None:
        stored.assign_attrs({TRUE_NAME: group} if folder != group else {}).to_zarr(
            self.draft,
            group=folder or None,
            mode="w",
            zarr_format=3,
            consolidated=False,
            write_empty_chunks=True,
            encoding={name: {"compressors": _codecs(True)} for name in stored.variables},
        )

    def put(self, group: str, results: xr.Dataset) -> xr.Dataset:
        """Write results that are in memory."""
        self._write(group, self._new_folder(group), stored_form(results))
        return results

    def _describe(self, group: str, folder: str, grid: Grid, dtype: str) -> dict[str, Path]:
        """Write all but the grid's chunks anew. Gives the folders of the outputs and `flags`."""
        blank, later = grid.placeholder(), (*grid.outputs, "flags")
        names = folder_names(blank.variables)
        folders = {name: self.draft / folder / names[name] for name in later}
        held = {name: self.workplace / f"held.{folder}.{names[name]}" for name in later}
        for name in later:
            if (folders[name] / "c").exists():
                remove(held[name])
                (folders[name] / "c").rename(held[name])
        self._write(group, folder, stored_form(blank, without=later))
        node = _open_group(self.draft, folder)
        for name in later:
            is_flags = name == "flags"
            renamed = {TRUE_NAME: name} if names[name] != name else {}
            node.create_array(
                names[name],
                shape=grid.shape,
                chunks=chunk_shape(grid, POINTS_IN_CHUNK),
                dtype="uint32" if is_flags else dtype,
                # To other programs a lost chunk then reads as invalid, not as free of flags.
                fill_value=grid.model.mask(INVALID.name) if is_flags else math.nan,
                compressors=_codecs(compressed=is_flags),
                dimension_names=list(grid.sizes),
                attributes=plain(grid.variable_attributes(name, {})) | renamed,
            )
            if held[name].exists():
                held[name].rename(folders[name] / "c")
        return folders

    def _refuse_overflow(self, needed: float) -> None:
        free = shutil.disk_usage(self.workplace).free
        if needed > free:
            raise InputError(
                _NO_ROOM.format(
                    size=limits.readable_size(needed),
                    path=self.path,
                    free=limits.readable_size(free),
                )
            )

    def stream(
        self, group: str, grid: Grid, dtype: str, pool: Workers, progress: Progress | None
    ) -> xr.Dataset:
        """Compute the chunks that are missing, and open the grid lazily."""
        if not grid.sizes:
            return self.put(group, in_memory(grid, pool, dtype, progress))
        folder = self._new_folder(group)
        journal = self.workplace / f"{folder or 'main'}.journal"
        self.workplace.mkdir(exist_ok=True)
        point_size = len(grid.outputs) * np.dtype(dtype).itemsize
        finished = _read_journal(journal)
        if not finished:
            self._refuse_overflow(grid.points * point_size)
        folders = self._describe(group, folder, grid, dtype)
        flags = _open_array(folders["flags"])
        every = list(boxes(grid.shape, flags.chunks))
        intact = [box for box in every if _corner(box) in finished]
        for each in folders.values() if intact else ():
            intact = list(_intact_boxes(each, intact))
        finished = {corner: finished[corner] for corner in map(_corner, intact)}
        missing = [box for box in every if _corner(box) not in finished]
        points_missing = sum(map(box_points, missing))
        self._refuse_overflow(points_missing * point_size)

        with journal.open("ab", buffering=0) as lines:

            def collect(box: Box, reasons: dict[str, int]) -> None:
                finished[_corner(box)] = reasons
                lines.write(b"\n" + _journal_line(_corner(box), reasons))

            work = partial(_write_chunk, folders)
            pool.each_chunk(grid, missing, work, collect, progress, grid.points - points_missing)

        reasons = sum(map(Counter, finished.values()), Counter())
        flags.update_attributes(plain(grid.variable_attributes("flags", reasons)))
        return open_group(self.draft, folder)

    def finish(self, attributes: Mapping[str, Any]) -> None:
        """Seal the draft. It stays in the workplace."""
        # Zarr writes a file under this name and then renames it. A kill can come in between.
        for leftover in filter(Path.is_file, list(self.draft.rglob("*.partial"))):
            leftover.unlink(missing_ok=True)
        marks = {IDENTITY: self.identity, COMPLETE: 1}
        _open_group(self.draft).update_attributes({**attributes, **marks})
        seal_store(self.draft)


def redescribed(store: Path, outdated: Sequence[str], attributes: Mapping[str, Any]) -> bytes:
    """The root's description, with other attributes."""
    root = Node.at(store)
    kept = {k: v for k, v in root.attributes.items() if k in attributes or k not in outdated}
    return sealed_text(root.description | {"attributes": kept | dict(attributes)})


@contextmanager
def resumable_store(path: Path, identity: Sequence[str]) -> Iterator[UnfinishedStore | None]:
    """The store to fill, or None if `path` already holds these very results."""
    store = UnfinishedStore(path, identity)
    journal = store.workplace / "moves.json"
    with only_writer(path, path.with_name(f".{path.name}.lock")):
        undo_moves(journal)
        if path.exists() and finished_as(path) is None:
            raise InputError(_FOREIGN.format(path=path))
        if is_intact(path, store.identity):
            yield None
        else:
            yield store
            store.finish({})
            remove(earlier := store.workplace / "earlier")
            move_all([(path, earlier)] * path.exists() + [(store.draft, path)], journal)
        with suppress(OSError):
            remove(store.workplace)
