"""Varies one input at a time around the base case that `fixed` and the defaults make.

The results lie on (`varied`, `point`), before any axes of `grid` and `case`. Each varied input is
a coordinate on both. `listed` is 1 at the values of the study file, `is_base` at the base case. A
short row repeats its last point, with both at 0.
"""

from collections.abc import Callable, Mapping
from functools import partial
from typing import Annotated, Any

import numpy as np
import xarray as xr
from pydantic import Field

from ..declaration import Need
from ..engine.chunks import Workers
from ..engine.sweeps import in_memory
from ..errors import InputError
from ..inputs.arrays import as_array, without_noise
from ..inputs.axes import refuse_repeats, study_inputs
from ..inputs.grid import Grid, build_grid
from ..inputs.values import refuse_forgotten_unit
from ..results.attributes import annotate
from ..text import Text, as_json
from ._base import Context, Part
from .sweep import refuse_all_invalid

VARIED, POINT = "varied", "point"
MOST_POINTS = 100_000  # for one input
MOST_EDGES = 200  # for one input; more changes of a flag stay between their points
_SPLIT, _ROUNDS = 32, 6  # an edge is narrowed to 1e-9 of a step

_NO_BASE = Text(
    "vary.{name} has no base value. Give {name} under [fixed] too.",
    "vary.{name} hat keinen Ausgangswert. {name} auch unter [fixed] angeben.",
)
_ALSO_AN_AXIS = Text(
    "{name} is in [vary] and in [grid] or [[case]]. Keep it in one.",
    "{name} steht in [vary] und in [grid] oder [[case]]. Nur an einer Stelle angeben.",
)
_NOTHING_VARIED = Text(
    "[vary] is empty. Give an input with its values, as under [grid].",
    "[vary] ist leer. Eine Eingabe mit ihren Werten angeben, wie unter [grid].",
)
_ONE_VALUE = Text(
    "vary.{key} = {raw!r} is one value. Write a list or a range.",
    "vary.{key} = {raw!r} ist ein einzelner Wert. Eine Liste oder einen Bereich schreiben.",
)
_TWICE = Text(
    "[vary] sets {name} twice. Keep one.", "[vary] setzt {name} zweimal. Nur einmal angeben."
)
_TOO_MANY = Text(
    "vary.{key} has {points:,} points with refine = {refine}; the limit is {most:,}. Use a larger "
    "step.",
    "Mit refine = {refine} hat vary.{key} {points:,} Punkte; die Grenze ist {most:,}. Eine "
    "größere Schrittweite wählen.",
)


def _subdivided(values: np.ndarray, parts: int) -> np.ndarray:
    between = np.linspace(values[:-1], values[1:], parts, endpoint=False, axis=1)[:, 1:]
    return np.union1d(values, without_noise(between.ravel())) if between.size else values


def _with_edges(values: np.ndarray, flags_at: Callable[[np.ndarray], np.ndarray]) -> np.ndarray:
    """Add a point close on either side of each change of a flag, so that a jump is no ramp."""
    rows = values[None, :]
    low = high = values[:0]
    for _ in range(_ROUNDS + 1):
        flags = flags_at(rows.ravel()).reshape(*rows.shape, -1)
        changes = (flags[:, 1:] != flags[:, :-1]).any(axis=-1)
        if not 0 < changes.sum() <= MOST_EDGES:
            break
        low, high = rows[:, :-1][changes], rows[:, 1:][changes]
        rows = np.linspace(low, high, _SPLIT + 1, axis=1)
    return np.union1d(values, np.r_[low, high])


class Analysis(Part):
    vary: dict[str, Any]
    refine: Annotated[int, Field(ge=1, le=1000)] = 1  # parts that each step is divided into

    def inputs(self) -> dict[str, Any]:
        inputs = super().inputs()
        self._layout(inputs, self._listed(inputs))
        return inputs

    def _base(self, inputs: Mapping[str, Any], name: str) -> Any:
        base = inputs.get(name, self.declaration().inputs[name])
        if isinstance(base, Need):
            raise InputError(_NO_BASE.format(name=name))
        if np.ndim(base):
            raise InputError(_ALSO_AN_AXIS.format(name=name))
        return base if isinstance(base, str | bool) else float(base)

    def _listed(self, inputs: Mapping[str, Any]) -> dict[str, np.ndarray]:
        """For each varied input, its base value and then the values of the study file."""
        model = self.declaration()
        if not self.vary:
            raise InputError(_NOTHING_VARIED)
        for key, raw in self.vary.items():
            if not isinstance(raw, list | tuple | Mapping):
                raise InputError(_ONE_VALUE.format(key=key, raw=raw))
        listed = {}
        for key, raw in self.vary.items():  # singly: they do not span a grid together
            ((name, axis),) = study_inputs(model, {}, {key: raw}).items()
            values = np.asarray(axis)
            if name in listed:
                raise InputError(_TWICE.format(name=name))
            if values.size * self.refine > MOST_POINTS:
                raise InputError(
                    _TOO_MANY.format(
                        key=key,
                        points=values.size * self.refine,
                        refine=self.refine,
                        most=MOST_POINTS,
                    )
                )
            refuse_repeats(name, values)
            if values.dtype.kind == "f":
                refuse_forgotten_unit(model.quantity(name), values)
            listed[name] = as_array([self._base(inputs, name), *values.tolist()])
        return listed

    def _layout(self, inputs: Mapping[str, Any], rows: Mapping[str, np.ndarray]) -> Grid:
        """The rows end to end along `point`, each with the other inputs at their base."""
        columns = {}
        for name in rows:
            base = self._base(inputs, name)
            parts = [
                row.tolist() if key == name else [base] * row.size for key, row in rows.items()
            ]
            column = as_array([value for part in parts for value in part])
            columns[name] = xr.DataArray(column, dims=POINT)
        others = {name: value for name, value in inputs.items() if name not in columns}
        return build_grid(self.declaration(), columns | others, self.outputs)

    def compute(self, context: Context) -> xr.Dataset:
        model, inputs = self.declaration(), super().inputs()
        listed = self._listed(inputs)

        def run(rows: Mapping[str, np.ndarray]) -> xr.Dataset:
            return in_memory(self._layout(inputs, rows), Workers(context.jobs), "float64", None)

        def flags_at(name: str, values: np.ndarray) -> np.ndarray:
            return run({name: values})["flags"].to_numpy()

        rows = {}
        for name, values in listed.items():
            if values.dtype.kind != "f":
                rows[name] = np.array(list(dict.fromkeys([*values[1:], values[0]])))
            elif model.quantity(name).integer:
                rows[name] = np.unique(values)
            else:
                fine = np.union1d(_subdivided(np.unique(values[1:]), self.refine), values[:1])
                rows[name] = _with_edges(fine, partial(flags_at, name))
        flat = run(rows)
        refuse_all_invalid(self._layout(inputs, rows), flat)
        return annotate(_stacked(flat, rows, listed), model)


def _stacked(
    flat: xr.Dataset, rows: Mapping[str, np.ndarray], listed: Mapping[str, np.ndarray]
) -> xr.Dataset:
    """The rows, which lie end to end in `flat`, one under the other."""
    sizes = np.array([row.size for row in rows.values()])[:, None]
    places = np.arange(sizes.max())
    index = np.cumsum(sizes)[:, None] - sizes + np.minimum(places, sizes - 1)
    results = flat.isel({POINT: xr.Variable((VARIED, POINT), index)})
    for variable, which in (("listed", slice(1, None)), ("is_base", slice(1))):
        found = np.concatenate([np.isin(row, listed[name][which]) for name, row in rows.items()])
        results[variable] = (VARIED, POINT), (found[index] & (places < sizes)).astype(np.int8)
    labels = {
        name: [flat[name].attrs[key] for key in ("long_name", "long_name_de")] for name in rows
    }
    results = results.assign_coords({VARIED: list(rows)})
    results[VARIED].attrs["choice_labels"] = as_json(labels)
    return results
