"""Stores and loads results."""

from os import PathLike
from pathlib import Path
from typing import Any

import xarray as xr

from ..errors import InputError
from ..results.attributes import FORMAT_VERSION

NETCDF = "results.nc"
ZARR = "results.zarr"
COMPLETE = "complete"  # the attribute that a streamed store gets last of all

ORDER = "variable_order"  # Zarr keeps none, and captions list the inputs in this order

_LAZY: dict[str, Any] = {
    "engine": "zarr",
    "consolidated": False,
    "cache": False,
    "mask_and_scale": False,
    "decode_timedelta": False,
}

Results = xr.Dataset | xr.DataTree


def save(results: Results, path: Path) -> None:
    results.to_netcdf(path, engine="h5netcdf")


def _in_order(results: xr.Dataset) -> xr.Dataset:
    attributes = dict(results.attrs)
    names = [name for name in attributes.pop(ORDER, results.variables) if name in results.variables]
    variables = {name: results.variables[name] for name in names if name in results.data_vars}
    coordinates = {name: results.variables[name] for name in names if name in results.coords}
    return xr.Dataset(variables, coordinates, attributes)


def open_zarr(path: Path, group: str = "") -> xr.Dataset:
    """Lazily, and without Dask."""
    return _in_order(xr.open_dataset(path, group=group or None, **_LAZY))


def _open(path: Path) -> xr.DataTree:
    if path.is_dir():
        groups = xr.open_groups(path, **_LAZY)
        return xr.DataTree.from_dict({name: _in_order(each) for name, each in groups.items()})
    # An open NetCDF file could not be replaced by the next run on Windows.
    with xr.open_datatree(path, engine="h5netcdf", decode_timedelta=False) as tree:
        return tree.load()


def find_results(path: Path) -> Path:
    """The results at `path`, or in the folder `path`."""
    if not path.exists():
        raise InputError(f"{path} does not exist. Give the {NETCDF} or {ZARR} of a run.")
    if path.is_file() or (path / "zarr.json").exists():
        return path
    found = [path / name for name in (NETCDF, ZARR) if (path / name).exists()]
    if not found:
        raise InputError(f"{path} holds no finished results. Run the study first, or again.")
    return max(found, key=lambda results: results.stat().st_mtime)


def load(path: str | PathLike[str]) -> Results:
    """Open stored results: NetCDF into memory, Zarr lazily. Several parts give a DataTree."""
    path = find_results(Path(path))
    try:
        tree = _open(path)
    except (OSError, ValueError, KeyError) as error:
        raise InputError(f"Cannot read {path} as results ({error}). Run the study again.") from None
    if path.is_dir() and not tree.attrs.get(COMPLETE):
        raise InputError(f"{path} is not a finished store. Run the same command again to go on.")
    if "format_version" not in tree.attrs or "study" not in tree.attrs:
        raise InputError(f"{path} was not written by ringcrack. Give the {NETCDF} of a run.")
    if tree.attrs["format_version"] > FORMAT_VERSION:
        raise InputError(
            f"{path} has format {tree.attrs['format_version']}, and this ringcrack reads up to "
            f"{FORMAT_VERSION}. Upgrade ringcrack."
        )
    return tree if tree.children else tree.to_dataset()
