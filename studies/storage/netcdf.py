"""Results in a NetCDF file.

Every array has HDF5's own checksum, which any reader verifies. That leaves out attributes, texts
and the file's structure, so a *seal* with a checksum of the whole file follows its last byte.
Readers pass over the seal, and a program that changes the file cuts it off. So results that a user
has edited are not taken for damaged ones.
"""

import io
import struct
from pathlib import Path
from typing import Any

import xarray as xr
from xarray.backends import H5NetCDFStore

from ..text import Message, Text
from .writing import file_checksum, uninterrupted

_MARK = b"ringcrack crc32 "
_SEAL = struct.Struct(f"<{len(_MARK)}sI")
_SUPERBLOCK = struct.Struct("<9s31xQ")  # signature with version, and the end of the HDF5 data
_HDF5 = b"\x89HDF\r\n\x1a\n\0"
_POINTS_IN_CHUNK = 2**20
_WORTH_PACKING = range(2**12, 2**19)  # bytes. Less saves nothing, and more keeps the user waiting
_PACKED = {"zlib": True, "complevel": 1, "shuffle": True}

_DAMAGED = Text(
    "it is damaged: its checksum does not match",
    "die Datei ist beschädigt: ihre Prüfsumme stimmt nicht",
)


class _Unfailing:
    """A file that goes on in memory once the disk refuses. HDF5 crashes on a failed write."""

    def __init__(self, file: io.FileIO) -> None:
        self._file: Any = file
        self.failure: OSError | None = None

    def __getattr__(self, name: str) -> Any:
        return getattr(self._file, name)

    def _give_up(self, failure: OSError, position: int) -> None:
        self.failure = failure
        self._file.seek(0)
        self._file = io.BytesIO(self._file.read())
        self._file.seek(position)

    def write(self, content: Any) -> int:
        position, whole = self._file.tell(), memoryview(content).cast("B")
        try:
            rest = whole
            while rest:
                rest = rest[self._file.write(rest) :]
        except OSError as failure:
            self._give_up(failure, position)
            self._file.write(whole)
        return len(whole)

    def truncate(self, size: int) -> None:
        try:
            self._file.truncate(size)
        except OSError as failure:
            self._give_up(failure, self._file.tell())


def _checked(variable: xr.Variable) -> dict[str, Any]:
    if not (variable.ndim and variable.size and variable.dtype.kind in "fiub"):
        return {}
    chunk, room = [], _POINTS_IN_CHUNK
    for size in reversed(variable.shape):
        pieces = -(-size // room)
        chunk.insert(0, -(-size // pieces))
        room //= chunk[0]
    packing = _PACKED if variable.nbytes in _WORTH_PACKING else {}
    return {"fletcher32": True, "chunksizes": tuple(chunk), **packing}


def save(results: xr.Dataset | xr.DataTree, path: Path) -> None:
    import h5netcdf

    is_tree = isinstance(results, xr.DataTree)
    groups = (
        {node.path: node.to_dataset() for node in results.subtree} if is_tree else {"/": results}
    )
    with io.FileIO(path, "w+") as raw:
        file = _Unfailing(raw)
        with uninterrupted(), h5netcdf.File(file, "w") as netcdf:
            for name, group in groups.items():
                store = H5NetCDFStore(netcdf, group=name, mode="w")
                encoding = {key: _checked(each) for key, each in group.variables.items()}
                group.dump_to_store(store, encoding=encoding)
        if file.failure:
            raise OSError(file.failure.errno, file.failure.strerror, str(path))
    seal = _SEAL.pack(_MARK, file_checksum(path))
    with path.open("ab") as end:
        end.write(seal)


def _verify(path: Path) -> None:
    length = path.stat().st_size - _SEAL.size
    if length < _SUPERBLOCK.size:
        return
    with path.open("rb") as file:
        superblock = _SUPERBLOCK.unpack(file.read(_SUPERBLOCK.size))
        file.seek(length)
        mark, checksum = _SEAL.unpack(file.read())
    sealed = mark == _MARK or superblock == (_HDF5, length)
    if sealed and checksum != file_checksum(path, length):
        raise ValueError(Message(_DAMAGED))


def open_netcdf(path: Path) -> xr.DataTree:
    """Into memory: an open file could not be replaced by the next run on Windows."""
    _verify(path)
    with xr.open_datatree(path, engine="h5netcdf", decode_timedelta=False) as tree:
        tree.load()
    # The chunks would not fit a selection that the user saves.
    for node in tree.subtree:
        for variable in node.variables.values():
            for key in ("fletcher32", "chunksizes", "preferred_chunks", *_PACKED):
                variable.encoding.pop(key, None)
    return tree
