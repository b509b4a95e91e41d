"""Multiplies values per metre by the width b."""

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

import numpy as np

from ..declaration import Model
from ..errors import InputError
from ..text import Text
from .arrays import without_noise
from .values import WIDTH, per_metre_number

if TYPE_CHECKING:
    import xarray as xr

METRE = 1000.0

_PARTLY = Text(
    "The axis {name} is only in part per metre. Give all values alike.",
    "Die Achse {name} ist nur zum Teil je Meter angegeben. Alle Werte einheitlich angeben.",
)


def _split(values: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The numbers, and which of them are per metre."""
    each = [per_metre_number(value) for value in values.flat]
    numbers = [v if number is None else number for v, number in zip(values.flat, each, strict=True)]
    is_per_metre = np.array([number is not None for number in each])
    return np.array(numbers, float).reshape(values.shape), is_per_metre.reshape(values.shape)


def times_width(model: Model, values: np.ndarray, inputs: Mapping[str, Any]) -> np.ndarray:
    """`values` as they are read, some of them per metre. They broadcast with the width."""
    numbers, is_per_metre = _split(values)
    width = np.asarray(inputs.get(WIDTH, model.inputs[WIDTH]), float)
    whole = np.where(is_per_metre, numbers * width / METRE, numbers)
    return without_noise(whole.ravel()).reshape(whole.shape)


def over_width(
    model: Model, name: str, inputs: "Mapping[str, xr.Variable]"
) -> "tuple[xr.Variable, dict[str, xr.Variable]]":
    """The input `name` of a grid, and the axis that it needs if the width varies along another."""
    import xarray as xr  # late, since a single point needs none of it

    from .axes import refuse_repeats

    given, width, axis = inputs[name], inputs.get(WIDTH), {}
    if width is None or not width.dims:
        whole = times_width(model, given.values, inputs)
        if given.dims == (name,):
            refuse_repeats(name, whole)
        return xr.Variable(given.dims, whole), axis
    if given.dims == (name,):
        numbers, is_per_metre = _split(given.values)
        if not is_per_metre.all():
            raise InputError(_PARTLY.format(name=name))
        quantity, dim = model.quantity(name), f"{name}_per_metre"
        axis[dim] = xr.Variable(dim, numbers, quantity.attributes | {"units": f"{quantity.unit}/m"})
        given = xr.Variable(dim, given.values)
    dims = tuple(dict.fromkeys((*given.dims, *width.dims)))
    spread = {WIDTH: width.set_dims(dims).values}
    return xr.Variable(dims, times_width(model, given.set_dims(dims).values, spread)), axis
