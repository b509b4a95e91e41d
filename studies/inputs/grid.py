"""A model with its inputs laid out on named axes: everything about a sweep but its numbers."""

import json
import math
from collections.abc import Mapping, Sequence, Sized
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd
import xarray as xr

from ..declaration import Model
from ..errors import InputError, noting_warnings, warn
from ..results.attributes import dataset_attributes, warning_attributes
from ..results.flags import flag_attributes, output_attributes
from ..text import AND, Text, as_json, listed
from . import limits
from .arrays import Encoded, encode, parse_array, without_noise
from .axes import axis_length, listed_values, named_axis, refuse_repeats
from .rules import check_names, check_outputs, defaults
from .strengths import CONCRETE
from .units import stated_unit
from .usual import floors
from .values import Reader, refuse_forgotten_unit
from .widths import over_width

_MOST_VALUES_IN_STUDY_ATTRIBUTE = 1000

_UNEQUAL = Text(
    "{name} has {size} values along {dim}, but another input has {other}. Give them the same "
    "length, or dimensions of their own.",
    "{name} hat {size} Werte entlang {dim}, eine andere Eingabe aber {other}. Beiden dieselbe "
    "Länge oder eigene Dimensionen geben.",
)
_UNNAMED = Text(
    "{name} has {ndim} dimensions. Name them, in an xarray.DataArray.",
    "{name} hat {ndim} Dimensionen. Diese in einem xarray.DataArray benennen.",
)
_CROSSED = Text(
    "{keys} look like columns of one table, but each becomes an axis, so all their combinations "
    "are computed. To pair them row by row, give each as column.to_xarray(); to cross them, as a "
    "list.",
    "{keys} sehen aus wie Spalten einer Tabelle, doch jede wird zur Achse, sodass alle "
    "Kombinationen berechnet werden. Für zeilenweise Paare jede als column.to_xarray() angeben, "
    "für alle Kombinationen als Liste.",
)
_NAME_TAKEN = Text(
    "{key} has the dimension {dim}, a name that {model} uses. Give {dim} as an axis too, or "
    "rename the dimension.",
    "{key} hat die Dimension {dim}, deren Namen {model} selbst verwendet. {dim} auch als Achse "
    "angeben oder die Dimension umbenennen.",
)
_UNALIGNED = Text(
    "{key} and another input differ along {name}. Align them first.",
    "{key} und eine andere Eingabe unterscheiden sich entlang {name}. Beide zuerst angleichen.",
)


@dataclass(frozen=True)
class Grid:
    model: Model
    outputs: tuple[str, ...]
    sizes: Mapping[str, int]
    inputs: Mapping[str, xr.Variable]
    labels: Mapping[str, xr.Variable]  # the coordinates that DataArrays brought along
    warnings: Sequence[str] = ()
    per_metre: Sequence[str] = ()  # the inputs that were multiplied by the width

    @property
    def shape(self) -> tuple[int, ...]:
        """The engine needs an axis even for a single point."""
        return tuple(self.sizes.values()) or (1,)

    @property
    def points(self) -> int:
        return math.prod(self.shape)

    def dimension(self, name: str) -> str:
        """The axis that `name` stands for: strength classes lie along that of the strength."""
        classes = self.labels.get(CONCRETE) if name == CONCRETE else None
        return str(classes.dims[0]) if classes is not None and classes.ndim == 1 else name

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

    def coordinates(self) -> dict[str, xr.Variable]:
        """Copies, so that results do not change with the arrays that the user gave."""
        left_out = defaults(self.model, self.inputs)
        coordinates = {}
        for name in self.model.inputs:
            attributes: dict[str, Any] = self.model.quantity(name).attributes
            if name in self.inputs:
                given = self.inputs[name]
                coordinates[name] = xr.Variable(given.dims, given.values.copy(), attributes)
            elif name in left_out:
                value = np.array(left_out[name])
                coordinates[name] = xr.Variable((), value, attributes | {"default": 1})
        return {name: label.copy() for name, label in self.labels.items()} | coordinates

    def attributes(self) -> dict[str, Any]:
        study: dict[str, Any] = {"model": self.model.name, "outputs": self.outputs}
        study["fixed"] = {n: v.values.item() for n, v in self.inputs.items() if not v.dims}
        study["grid"] = {
            name: variable.values.tolist()
            for name, variable in self.inputs.items()
            if variable.dims == (name,) and variable.size <= _MOST_VALUES_IN_STUDY_ATTRIBUTE
        }
        if self.model.formulas.texts:
            study["formulas"] = json.loads(self.model.formulas.written)
        given = [*self.inputs, *defaults(self.model, self.inputs)]
        own = {"study": as_json(study), **warning_attributes(self.warnings)}
        return dataset_attributes(self.model, given) | own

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
    if isinstance(raw, str | xr.DataArray) or not isinstance(raw, Sized):
        return False
    numbers = stated_unit(raw)[0]
    return isinstance(numbers, Sized) and getattr(numbers, "ndim", 1) > 0


def _check_size(model: Model, inputs: Mapping[str, Any]) -> None:
    """Before any axis is made."""
    sizes: dict[Any, int] = {}
    for key, raw in inputs.items():
        if isinstance(raw, xr.DataArray):
            sizes |= raw.sizes
        elif _is_axis(raw):
            sizes[key] = axis_length(Reader.of(model, key), raw)
    limits.check_grid(sizes)


def _sizes(inputs: Mapping[str, xr.Variable]) -> dict[str, int]:
    sizes: dict[str, int] = {}
    for name, variable in inputs.items():
        for dim, size in zip(variable.dims, variable.shape, strict=True):
            if sizes.setdefault(dim, size) != size:  # pyright: ignore[reportArgumentType]
                raise InputError(
                    _UNEQUAL.format(name=name, size=size, dim=dim, other=sizes[str(dim)])
                )
    return sizes


def _laid_out(reader: Reader, raw: Any) -> xr.Variable | xr.DataArray:
    """An input in the product's unit, on its dimensions. A DataArray has labels too."""
    name = reader.quantity.name
    if isinstance(raw, xr.DataArray):
        return xr.Variable(raw.dims, parse_array(reader, raw))
    values = listed_values(reader, raw)
    if values.ndim > 1:
        raise InputError(_UNNAMED.format(name=reader.name, ndim=values.ndim))
    if values.dtype.kind == "f":
        refuse_forgotten_unit(reader.quantity, values)
        values = without_noise(values) if values.ndim else values
    if not values.ndim:
        return xr.Variable((), values)
    refuse_repeats(name, values)
    return named_axis(reader, raw, values) if reader.key else xr.Variable(name, values)


def _warn_of_crossed_columns(inputs: Mapping[str, Any]) -> None:
    series = {
        key: raw for key, raw in inputs.items() if isinstance(raw, pd.Series) and raw.size > 1
    }
    for first in series.values():
        keys = [key for key, other in series.items() if other.index.equals(first.index)]
        if len(keys) > 1:
            warn(_CROSSED.format(keys=listed(keys, AND)))
            return


def _warn_of_small_sizes(model: Model, inputs: Mapping[str, xr.Variable]) -> None:
    """An axis may start at any size on purpose, so it counts with its most usual end."""

    def end(name: str, which: Any) -> Any:
        variable = inputs[name]
        if not variable.dims:
            return variable.values.item()
        return which(variable.data) if variable.dims == (name,) else variable

    for floor in floors(model, inputs):
        ends = {floor.name: end(floor.name, np.max)}
        if floor.bar:
            ends[floor.bar] = end(floor.bar, np.min)
        if isinstance(sizes := ends[floor.name], xr.Variable):
            # Two passes that need no memory clear nearly every long array.
            bar = np.max(inputs[floor.bar].values) if floor.bar else None
            if np.min(sizes.values) >= floor.least(bar):
                continue
        if np.asarray(broken := floor.broken(ends)).any():
            if isinstance(sizes, xr.Variable):
                sizes = sizes.set_dims(broken.sizes).values[broken.values][0]
            warn(floor.warning(model, float(sizes)))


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
                raise InputError(_NAME_TAKEN.format(key=key, dim=dim, model=model.name))
        for name, coordinate in array.coords.items():
            if name in taken and name not in array.dims:
                continue
            if isinstance(array.indexes.get(name), pd.MultiIndex) and name in array.dims:
                continue  # its levels label the dimension, and can be stored
            variable = coordinate.variable.to_base_variable()
            known = inputs.get(str(name), labels.get(str(name)))
            if known is None:
                labels[str(name)] = variable
            elif not _same_labels(known.values, variable.values):
                raise InputError(_UNALIGNED.format(key=key, name=name))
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
    with noting_warnings([]) as warnings:
        _warn_of_crossed_columns(raw_inputs)
        _check_size(model, raw_inputs)
        inputs: dict[str, xr.Variable] = {}
        for key, raw in list(raw_inputs.items()):
            reader = Reader.of(model, key)
            laid = _laid_out(reader, raw)
            if isinstance(laid, xr.DataArray):
                raw_inputs[key], laid = laid, laid.variable
            inputs[reader.quantity.name] = laid
        _sizes(inputs)
        labels = _labels(model, raw_inputs, inputs)
        per_metre = [name for name, variable in inputs.items() if variable.dtype == object]
        for name in per_metre:
            inputs[name], axis = over_width(model, name, inputs)
            labels |= axis
        _warn_of_small_sizes(model, inputs)
    # An output that is also an input is in the results already, as a coordinate.
    present = {*inputs, *defaults(model, inputs)}
    computed = tuple(name for name in wanted if name not in present)
    return Grid(model, computed, _sizes(inputs), inputs, labels, warnings, per_metre)
