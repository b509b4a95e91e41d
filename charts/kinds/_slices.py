"""Takes plain arrays out of a diagram's slice of the results."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import xarray as xr

from ...studies.diagrams import in_unit_of, named
from ...studies.results.flags import FlagTable, flags_about
from ...studies.text import Text


def spread(data: xr.Dataset, name: str, dims: Sequence[str]) -> np.ndarray:
    """A variable over exactly `dims`. Any other axis that it has is of length one."""
    variable = data.variables[name] if name in data.variables else data[name].variable
    variable = variable.isel({dim: 0 for dim in variable.dims if dim not in dims})
    sizes: Mapping[Any, int] = {dim: data.sizes[dim] for dim in dims}
    return variable.set_dims(sizes).to_numpy()


def spread_flags(data: xr.Dataset, dims: Sequence[str], name: str) -> np.ndarray:
    """The flags that bear on the variable `name`, over `dims` and joined over any other axis."""
    if "flags" not in data:
        return np.zeros([data.sizes[dim] for dim in dims], np.uint32)
    flags = data["flags"].variable if name == "flags" else flags_about(data, name)
    for dim in set(flags.dims) - set(dims):
        flags = flags.reduce(np.bitwise_or.reduce, [dim])
    return flags.set_dims({dim: data.sizes[dim] for dim in dims}).to_numpy()


def spread_amount(data: xr.Dataset, amount: Any, like: str, dims: Sequence[str]) -> np.ndarray:
    """A variable, or a constant in the unit of the variable `like`, over `dims`."""
    if named(amount):
        return finite(spread(data, amount, dims))
    return np.full([data.sizes[dim] for dim in dims], in_unit_of(data, like, amount))


def finite(values: np.ndarray) -> np.ndarray:
    """Infinite values cannot be drawn: they become gaps, like invalid ones."""
    values = values.astype(float)
    return np.where(np.isfinite(values), values, np.nan)


def is_numeric(data: xr.Dataset, name: str) -> bool:
    return data[name].dtype.kind in "fiu"


def why_no_values(data: xr.Dataset, flags: np.ndarray, hide: Sequence[str] = ()) -> list[Text]:
    table = FlagTable.of(data)
    raised = table.names(int(np.bitwise_or.reduce(flags, axis=None)))
    causes = [table.flags[name].meaning for name in raised if name in (*table.failing, *hide)]
    return causes or [Text("No value is finite.", "Kein Wert ist endlich.")]
