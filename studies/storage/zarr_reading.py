"""Opens a Zarr store lazily and without Dask. Every read gives the right numbers or an error."""

import json
from contextlib import suppress
from pathlib import Path
from typing import Any

import numpy as np
import xarray as xr
from xarray.backends import BackendArray
from xarray.core import indexing

from ..engine.layout import boxes
from ..errors import InputError, cause_of
from ..text import Text
from .paths import folded
from .zarr_forms import TRUE_NAME, true_form
from .zarr_seals import DESCRIPTION, Node, nodes

IDENTITY = "identity"  # the fingerprint of all that sets the numbers
COMPLETE = "complete"  # the attribute that a streamed store gets last of all

# What Zarr, its codecs and HDF5 raise over damaged files.
READ_ERRORS = (OSError, ValueError, KeyError, TypeError, RuntimeError, OverflowError)

_LAZY: dict[str, Any] = {
    "engine": "zarr",
    "zarr_format": 3,
    "consolidated": False,
    "cache": False,
    "mask_and_scale": False,
    "decode_timedelta": False,
}

_UNREADABLE = Text(
    "Cannot read {path} as results ({error}). Restore it from a copy, or run the study again.",
    "{path} lässt sich nicht als Ergebnis lesen ({error}). Aus einer Kopie wiederherstellen oder "
    "die Studie neu rechnen.",
)
_REPLACED = Text(
    "{store} was replaced or removed after these results were opened. Open it again. To keep "
    "results, give each grid a store of its own, or call .load() first.",
    "{store} wurde nach dem Öffnen dieser Ergebnisse ersetzt oder entfernt. Erneut öffnen. Um "
    "Ergebnisse zu behalten, jedem Raster eine eigene Ablage geben oder zuvor .load() aufrufen.",
)


def unreadable(path: Path, error: Exception) -> InputError:
    return InputError(_UNREADABLE.format(path=path, error=cause_of(error)))


def finished_as(store: Path) -> str | None:
    """The identity of the finished store, if there is one."""
    with suppress(*READ_ERRORS):
        attributes = json.loads((store / DESCRIPTION).read_bytes())["attributes"]
        return attributes[IDENTITY] if attributes[COMPLETE] else None
    return None


class _Guarded(BackendArray):
    """An array on disk that notices damage, and that other results have taken its place."""

    def __init__(self, variable: xr.Variable, node: Node, store: Path, identity: Any) -> None:
        self.shape, self.dtype = variable.shape, variable.dtype
        self._variable, self._node, self._store, self._identity = variable, node, store, identity

    def __getitem__(self, key: Any) -> Any:
        support = indexing.IndexingSupport.OUTER
        return indexing.explicit_indexing_adapter(key, self.shape, support, self._read)

    def _read(self, key: tuple[Any, ...]) -> np.ndarray:
        try:
            values = self._variable[key].values
            if self._node.sealed:
                axes = zip(key, self.shape, self._node.chunk_shape, strict=True)
                self._node.require_chunks([_chunks_along(*axis) for axis in axes])
        except READ_ERRORS as error:
            self._refuse_replaced()
            raise unreadable(self._store, error) from None
        self._refuse_replaced()
        return values

    def _refuse_replaced(self) -> None:
        if finished_as(self._store) != self._identity:
            raise InputError(_REPLACED.format(store=self._store))


def _chunks_along(part: Any, size: int, length: int) -> list[int]:
    places = np.arange(*part.indices(size)) if isinstance(part, slice) else np.asarray(part)
    return np.unique(places // length).tolist()


def _open_group(store: Path, group: Path, found: list[Node]) -> xr.Dataset:
    identity = finished_as(store)
    stored = xr.open_dataset(store, group=group.relative_to(store).as_posix().strip("."), **_LAZY)
    arrays = {node.folder.name: node for node in found if node.folder.parent == group}
    variables = {}
    for name, variable in stored.variables.items():
        # A file system may list a name in another Unicode form.
        node = arrays.get(str(name)) or {folded(n): a for n, a in arrays.items()}[folded(str(name))]
        if name in stored.xindexes:
            if node.sealed:
                node.require_chunks()
            variables[name] = variable
        else:
            lazy: Any = indexing.LazilyIndexedArray(_Guarded(variable, node, store, identity))
            data = indexing.CopyOnWriteArray(lazy)
            variables[name] = xr.Variable(variable.dims, data, variable.attrs, variable.encoding)
    return true_form(stored, variables)


def open_group(store: Path, group: str) -> xr.Dataset:
    return _open_group(store, store / group, list(nodes(store / group)))


def open_zarr(store: Path) -> xr.DataTree:
    store = store.absolute()
    found, groups = list(nodes(store)), {}
    for node in found:
        if not node.is_array:
            name = node.attributes.get(TRUE_NAME) or node.folder.relative_to(store).as_posix()
            groups["/" if node.folder == store else name] = _open_group(store, node.folder, found)
    return xr.DataTree.from_dict(groups)


def is_intact(store: Path, identity: str) -> bool:
    """Whether the store holds these results, unedited and undamaged. It is read through."""
    import zarr

    if finished_as(store) != identity:
        return False
    with suppress(*READ_ERRORS):
        for node in nodes(store):
            if not node.sealed:
                return False
            if node.is_array:
                node.require_chunks()
                array = zarr.open_array(node.folder, mode="r", zarr_format=3)
                for box in boxes(array.shape, array.chunks):
                    array[box]
        return True
    return False
