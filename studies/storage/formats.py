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
from ..text import Text
from .netcdf import open_netcdf
from .paths import user_path
from .zarr_reading import COMPLETE, IDENTITY, READ_ERRORS, open_zarr, unreadable

NETCDF = "results.nc"
ZARR = "results.zarr"

Results = xr.Dataset | xr.DataTree

_ABSENT = Text(
    "{path} does not exist. Give the {netcdf} or {zarr} of a run.",
    "{path} gibt es nicht. Die {netcdf} oder {zarr} einer Berechnung angeben.",
)
_NO_RESULTS = Text(
    "{path} holds no finished results. Run the study first, or again.",
    "{path} enthält keine fertigen Ergebnisse. Die Studie zuerst oder erneut rechnen.",
)
_UNFINISHED = Text(
    "{path} is not a finished store. Run the same command again to go on.",
    "{path} ist nicht fertig geschrieben. Zum Fortsetzen denselben Befehl wiederholen.",
)
_FOREIGN = Text(
    "{path} was not written by ringcrack. Give the {netcdf} of a run.",
    "{path} stammt nicht von ringcrack. Die {netcdf} einer Berechnung angeben.",
)
_NEWER = Text(
    "{path} has format {version}, and this ringcrack reads up to {most}. Upgrade ringcrack.",
    "{path} hat das Format {version}; dieses ringcrack liest nur bis {most}. ringcrack "
    "aktualisieren.",
)


def find_results(path: Path) -> Path:
    """The results at `path`, or in the folder `path`."""
    if not path.exists():
        raise InputError(_ABSENT.format(path=path, netcdf=NETCDF, zarr=ZARR))
    if path.is_file() or (path / "zarr.json").exists():
        return path
    found = [path / name for name in (NETCDF, ZARR) if (path / name).exists()]
    if not found:
        raise InputError(_NO_RESULTS.format(path=path))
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
        raise InputError(_UNFINISHED.format(path=path))
    if "format_version" not in tree.attrs or "study" not in tree.attrs:
        raise InputError(_FOREIGN.format(path=path, netcdf=NETCDF))
    if tree.attrs["format_version"] > FORMAT_VERSION:
        raise InputError(
            _NEWER.format(path=path, version=tree.attrs["format_version"], most=FORMAT_VERSION)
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
