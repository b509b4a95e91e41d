"""Results in the form that Zarr can hold on every file system, and back again."""

from collections.abc import Iterable
from typing import Any

import numpy as np
import pandas as pd
import xarray as xr

from ..inputs.arrays import holds_words
from .paths import safe_name
from .zarr_seals import DESCRIPTION, MEMBERS

ORDER = "variable_order"  # Zarr keeps none, and captions list the inputs in this order
TRUE_NAME = "true_name"  # of a part or a variable whose folder has another
_TRUE_TYPE, _CATEGORIES = "true_type", "categories"
# Attributes by which xarray would decode the values.
_DECODING = ("_FillValue", "missing_value", "scale_factor", "add_offset", "dtype")


def folder_names(names: Iterable[Any]) -> dict[Any, str]:
    taken = {DESCRIPTION}
    return {name: safe_name(str(name), taken) for name in names}


def plain(attributes: dict[Any, Any]) -> dict[str, Any]:
    """As JSON can hold them."""

    def held(value: Any) -> Any:
        if isinstance(value, np.ndarray | np.generic):
            value = value.tolist()
        if isinstance(value, list | tuple):
            return [held(each) for each in value]
        if isinstance(value, dict):
            return plain(value)
        return value if isinstance(value, str | int | float | None) else str(value)

    return {str(key): held(value) for key, value in attributes.items()}


def _stored_values(values: np.ndarray) -> np.ndarray:
    """Zarr 3 has no agreed type for strings of fixed length, and none for other objects."""
    if values.dtype == object and pd.api.types.infer_dtype(values.ravel()) in (
        *("integer", "floating", "mixed-integer-float", "boolean"),
    ):
        return np.array(values.tolist())
    is_text = holds_words(values.dtype) or values.dtype.kind == "S"
    return np.vectorize(str, [object])(values) if is_text else values


def _stored_variable(variable: xr.Variable) -> xr.Variable:
    """Without its encoding, which belongs to the file that a label came from."""
    values, kind = np.asarray(variable.values), variable.dtype
    attributes = {key: value for key, value in variable.attrs.items() if key not in _DECODING}
    if isinstance(kind, pd.CategoricalDtype):
        attributes[_TRUE_TYPE] = "ordered" if kind.ordered else "unordered"
        attributes[_CATEGORIES] = _stored_values(np.asarray(kind.categories))
        values = np.asarray(pd.Categorical(values, dtype=kind).codes)
    elif values.dtype.kind in "mM":
        attributes[_TRUE_TYPE], values = values.dtype.name, values.view(np.int64)
    return xr.Variable(variable.dims, _stored_values(values), plain(attributes))


def stored_form(results: xr.Dataset, without: Iterable[str] = ()) -> xr.Dataset:
    folders = folder_names(results.variables)
    variables, coordinates = {}, {}
    for name, variable in results.drop_vars(without).variables.items():
        stored = _stored_variable(variable)
        if folders[name] != name:
            stored.attrs[TRUE_NAME] = str(name)
        (coordinates if name in results.coords else variables)[folders[name]] = stored
    attributes = results.attrs | {ORDER: list(map(str, results.variables))}
    return xr.Dataset(variables, xr.Coordinates(coordinates, indexes={}), attributes)


def _true_variable(variable: xr.Variable) -> xr.Variable:
    attributes = variable.attrs
    attributes.pop(TRUE_NAME, None)
    kind = attributes.pop(_TRUE_TYPE, None)
    if kind is None:
        return variable
    if _CATEGORIES not in attributes:
        return xr.Variable(variable.dims, variable.values.view(kind), attributes)
    codes: Any = variable.values.ravel()
    values = pd.Categorical.from_codes(codes, attributes.pop(_CATEGORIES), kind == "ordered")
    return xr.Variable(variable.dims, values, attributes)


def true_form(stored: xr.Dataset, variables: dict[Any, xr.Variable]) -> xr.Dataset:
    """`variables` take the place of those in `stored`."""
    attributes = {k: v for k, v in stored.attrs.items() if k not in (ORDER, MEMBERS, TRUE_NAME)}
    folders = {each.attrs.get(TRUE_NAME, name): name for name, each in variables.items()}
    names = dict.fromkeys(n for n in (*stored.attrs.get(ORDER, ()), *folders) if n in folders)
    true = {name: _true_variable(variables[folders[name]]) for name in names}
    coordinates = {name: true.pop(name) for name in names if folders[name] in stored.coords}
    return xr.Dataset(true, coordinates, attributes)
