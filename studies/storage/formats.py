"""Finds and loads stored results."""

import zlib
from os import PathLike
from pathlib import Path

import numpy as np
import xarray as xr

from ...kernels.fingerprint import fingerprint
from ..errors import InputError
from ..results.attributes import FORMAT_VERSION
from ..results.corrections import warn_of_corrections
from .netcdf import open_netcdf
from .paths import user_path
from .zarr_reading import COMPLETE, IDENTITY, READ_ERRORS, open_zarr, unreadable

NETCDF = "results.nc"
ZARR = "results.zarr"

Results = xr.Dataset | xr.DataTree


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
    path = find_results(user_path(path))
    try:
        tree = open_zarr(path) if path.is_dir() else open_netcdf(path)
    except InputError:
        raise
    except READ_ERRORS as error:
        raise unreadable(path, error) from None
    if path.is_dir() and not tree.attrs.get(COMPLETE):
        raise InputError(f"{path} is not a finished store. Run the same command again to go on.")
    if "format_version" not in tree.attrs or "study" not in tree.attrs:
        raise InputError(f"{path} was not written by ringcrack. Give the {NETCDF} of a run.")
    if tree.attrs["format_version"] > FORMAT_VERSION:
        raise InputError(
            f"{path} has format {tree.attrs['format_version']}, and this ringcrack reads up to "
            f"{FORMAT_VERSION}. Upgrade ringcrack."
        )
    warn_of_corrections(tree)
    return tree if tree.children else tree.to_dataset()


def results_identity(results: Results) -> str:
    """The same for results that give the same atlas, whether stored or not."""
    summary: list[object] = [results.attrs.get(k) for k in ("study", "ringcrack_version", IDENTITY)]
    if IDENTITY not in results.attrs:
        for part in results.children.values() if isinstance(results, xr.DataTree) else [results]:
            for name in sorted(map(str, part.variables)):
                values = part.variables[name].values
                values = values.astype(str) if values.dtype == object else values
                summary += [name, zlib.crc32(np.ascontiguousarray(values).view(np.uint8).data)]
    return fingerprint(summary)
