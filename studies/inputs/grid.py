"""A model with its inputs laid out on named axes: everything about a sweep but its numbers."""

import hashlib
import math
from collections.abc import Mapping, Sequence, Sized
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import xarray as xr

from ..declaration import Model
from ..errors import InputError
from ..results.attributes import dataset_attributes
from ..results.flags import flag_attributes, output_attributes
from ..text import as_json
from . import limits
from .arrays import Encoded, encode, parse_array
from .axes import axis_length, axis_values, refuse_repeats, without_noise
from .rules import check_names, check_outputs, defaults, input_for
from .values import convert, refuse_forgotten_unit

_MOST_VALUES_IN_STUDY_ATTRIBUTE = 1000


@dataclass(frozen=True)
class Grid:
    model: Model
    outputs: tuple[str, ...]
    sizes: Mapping[str, int]
    inputs: Mapping[str, xr.Variable]
    labels: Mapping[str, xr.Variable]  # the coordinates that DataArrays brought along

    @property
    def shape(self) -> tuple[int, ...]:
        """The engine needs an axis even for a single point."""
        return tuple(self.sizes.values()) or (1,)

    @property
    def points(self) -> int:
        return math.prod(self.shape)

    def size(self, dtype: str) -> int:
        """Bytes of the results."""
        return self.points * (len(self.outputs) * np.dtype(dtype).itemsize + 4)

    @cached_property
    def encoded(self) -> Encoded:
        dims = list(self.sizes)
        arrays = {}
        for name, variable in self.inputs.items():
            order = np.argsort([dims.index(str(dim)) for dim in variable.dims])
            where = tuple(slice(None) if dim in variable.dims else None for dim in dims)
            arrays[name] = np.asarray(variable.values.transpose(order)[where])
        return encode(self.model, arrays, len(self.shape))

    def encoded_in(self, box: tuple[slice, ...]) -> dict[str, np.ndarray]:
        def cut(array: np.ndarray) -> np.ndarray:
            parts = zip(box, array.shape, strict=True)
            return array[tuple(part if size > 1 else slice(None) for part, size in parts)]

        return {name: cut(array) for name, array in self.encoded.values.items()}

    def digest(self) -> str:
        """Differs between grids whose results could differ."""
        digest = hashlib.sha256(repr((self.model.name, self.outputs, self.sizes)).encode())
        for name, variable in sorted({**self.labels, **self.inputs}.items()):
            values = variable.values
            digest.update(repr((name, variable.dims, values.dtype.kind)).encode())
            digest.update((values.astype(str) if values.dtype == object else values).tobytes())
        return digest.hexdigest()

    def coordinates(self) -> dict[str, xr.Variable]:
        left_out = defaults(self.model, self.inputs)
        coordinates = {}
        for name in self.model.inputs:
            attributes: dict[str, Any] = self.model.quantity(name).attributes
            if name in self.inputs:
                given = self.inputs[name]
                coordinates[name] = xr.Variable(given.dims, given.values, attributes)
            elif name in left_out:
                value = np.array(left_out[name])
                coordinates[name] = xr.Variable((), value, attributes | {"default": 1})
        return {**self.labels, **coordinates}

    def attributes(self) -> dict[str, Any]:
        study: dict[str, Any] = {"model": self.model.name, "outputs": self.outputs}
        study["fixed"] = {n: v.values.item() for n, v in self.inputs.items() if not v.dims}
        study["grid"] = {
            name: variable.values.tolist()
            for name, variable in self.inputs.items()
            if variable.dims == (name,) and variable.size <= _MOST_VALUES_IN_STUDY_ATTRIBUTE
        }
        given = [*self.inputs, *defaults(self.model, self.inputs)]
        return dataset_attributes(self.model, given) | {"study": as_json(study)}

    def variable_attributes(self, name: str, reasons: Mapping[str, int]) -> dict[str, Any]:
        if name == "flags":
            return flag_attributes(self.model, reasons)
        return output_attributes(self.model, name)

    def dataset(self, arrays: Mapping[str, np.ndarray], reasons: Mapping[str, int]) -> xr.Dataset:
        """`arrays` are the outputs and `flags`."""
        dims, shape = tuple(self.sizes), tuple(self.sizes.values())
        variables = {
            name: xr.Variable(
                dims, array.reshape(shape, copy=False), self.variable_attributes(name, reasons)
            )
            for name, array in arrays.items()
        }
        return xr.Dataset(variables, xr.Coordinates(self.coordinates()), self.attributes())

    def placeholder(self) -> xr.Dataset:
        """The results with no values in them, which takes no memory."""
        blank = {name: np.broadcast_to(np.nan, self.shape) for name in self.outputs}
        return self.dataset(blank | {"flags": np.broadcast_to(np.uint32(0), self.shape)}, {})


def _is_axis(raw: Any) -> bool:
    return isinstance(raw, Sized) and not isinstance(raw, str) and getattr(raw, "ndim", 1) > 0


def _sizes(model: Model, inputs: Mapping[str, Any]) -> dict[str, int]:
    sizes: dict[str, int] = {}
    for key, raw in inputs.items():
        name = input_for(model, key)
        own: Mapping[Any, int] = {}
        if isinstance(raw, xr.DataArray):
            own = raw.sizes
        elif _is_axis(raw):
            own = {name: axis_length(model.quantity(name), raw)}
        for dim, size in own.items():
            if sizes.setdefault(dim, size) != size:
                raise InputError(
                    f"{key} has {size} values along {dim}, but another input has {sizes[dim]}. "
                    "Give them the same length, or dimensions of their own."
                )
    limits.check_grid(sizes)
    return sizes


def _variable(model: Model, key: str, raw: Any) -> xr.Variable:
    name = input_for(model, key)
    if isinstance(raw, xr.DataArray):
        return xr.Variable(raw.dims, _in_own_unit(model, key, raw))
    if isinstance(raw, Mapping):
        raw = axis_values(model.quantity(name), raw)
    elif isinstance(raw, range):
        raw = np.arange(raw.start, raw.stop, raw.step)
    values = parse_array(model, key, raw)
    if values.ndim > 1:
        raise InputError(f"{key} has {values.ndim} dimensions. Name them, in an xarray.DataArray.")
    if values.dtype.kind == "f":
        refuse_forgotten_unit(model.quantity(name), values)
        values = without_noise(values) if values.ndim else values
    if values.ndim:
        refuse_repeats(name, values)
    return xr.Variable((name,) * values.ndim, values)


def _in_own_unit(model: Model, key: str, array: xr.DataArray) -> np.ndarray:
    values = parse_array(model, key, array.values)
    if "units" in array.attrs and array.dtype.kind in "fiu":
        return np.asarray(
            convert(model.quantity(input_for(model, key)), values, str(array.attrs["units"]))
        )
    return values


def _labels(
    model: Model, raw_inputs: Mapping[str, Any], inputs: Mapping[str, xr.Variable]
) -> dict[str, xr.Variable]:
    """The DataArrays' own coordinates. They must agree: inputs pair by position."""
    labels: dict[str, xr.Variable] = {}
    taken = (*model.inputs, *model.outputs, "flags")
    for key, array in raw_inputs.items():
        if not isinstance(array, xr.DataArray):
            continue
        for dim in map(str, array.dims):
            if dim in taken and (dim not in inputs or inputs[dim].dims != (dim,)):
                raise InputError(
                    f"{key} has the dimension {dim}, a name that {model.name} uses. "
                    f"Give {dim} as an axis too, or rename the dimension."
                )
        for name, coordinate in array.coords.items():
            if name in taken and name not in array.dims:
                continue
            variable = coordinate.variable.to_base_variable()
            known = inputs.get(str(name), labels.get(str(name)))
            if known is None:
                labels[str(name)] = variable
            elif not _same_labels(known.values, variable.values):
                raise InputError(f"{key} and another input differ along {name}. Align them first.")
    return labels


def _same_labels(first: np.ndarray, second: np.ndarray) -> bool:
    if first.dtype.kind == second.dtype.kind == "f" and first.shape == second.shape:
        return np.allclose(first, second, rtol=1e-12, atol=0, equal_nan=True)
    return np.array_equal(first, second)


def build_grid(
    model: Model, raw_inputs: Mapping[str, Any], outputs: Sequence[str] | None = None
) -> Grid:
    raw_inputs = {key: raw for key, raw in raw_inputs.items() if raw is not None}
    check_names(model, raw_inputs)
    wanted = check_outputs(model, outputs)
    sizes = _sizes(model, raw_inputs)
    inputs = {input_for(model, key): _variable(model, key, raw) for key, raw in raw_inputs.items()}
    # An output that is also an input is in the results already, as a coordinate.
    present = {*inputs, *defaults(model, inputs)}
    computed = tuple(name for name in wanted if name not in present)
    return Grid(model, computed, sizes, inputs, _labels(model, raw_inputs, inputs))
