"""The keys `units` and `relative_to`: a chart's own view of the values.

`arranged` only relabels the variables, so that a chart can be checked before anything is computed
or read. `selected_values` then converts the slice that is drawn.
"""

from typing import TYPE_CHECKING, Any

import numpy as np
from pydantic import Field

from ..errors import InputError
from ..inputs.units import NO_UNIT, plain_unit
from ..inputs.values import WIDTH, Reader
from ..inputs.widths import METRE
from ..quantities import Quantity
from ..text import Text, placed
from ._base import Diagram
from ._lookup import positions, require_numbers, require_variables

if TYPE_CHECKING:
    import xarray as xr

Scale = tuple[tuple[str, ...], tuple[str, ...]]  # what is plotted, and what is read beside it


def _divisor(results: "xr.Dataset", name: str, width: Any) -> Any:
    attributes = results[name].attrs
    is_per_metre = attributes["base_units"] != attributes["stored_units"]
    return attributes["unit_size"] * (width / METRE if is_per_metre else 1.0)


def as_computed(data: "xr.Dataset", name: str) -> "xr.Variable":
    """An input of a diagram's slice, back in the product's unit."""
    variable = data.variables[name]
    if "unit_size" not in variable.attrs:
        return variable
    width = as_computed(data, WIDTH) if name != WIDTH and WIDTH in data.variables else None
    return (variable.to_base_variable() * _divisor(data, name, width)).round(9)


def _in_unit(results: "xr.Dataset", name: str, unit: str) -> dict[str, Any]:
    """The attributes of a variable that is shown in `unit`."""
    attributes = results[name].attrs
    stored = attributes.get("stored_units", attributes.get("units", "1"))
    quantity = Quantity(name, "", attributes.get("long_name", name), name, stored)
    try:
        size, per_metre = Reader(quantity, per_metre=WIDTH in results.coords).scale(unit, unit)
    except InputError as error:
        raise InputError(placed("units", error.text)) from None
    return attributes | {
        "units": "1" if plain_unit(unit) == NO_UNIT else plain_unit(unit),
        "stored_units": stored,
        "base_units": f"{stored}/m" if per_metre else stored,
        "unit_size": size,
    }


def _as_ratio(attributes: dict[Any, Any], name: str, is_plotted: bool) -> dict[str, Any]:
    kept = {key: value for key, value in attributes.items() if key != "safe_side"}
    kept |= {"units": "1", "relative": 1}
    if not is_plotted:
        return kept
    english, symbol = attributes.get("long_name", name), attributes.get("symbol")
    return kept | {
        "long_name": f"{english}, relative",
        "long_name_de": f"{attributes.get('long_name_de', english)}, bezogen",
        "symbol": f"{symbol}/{symbol}_{{{',' * ('_' in symbol)}ref}}" if symbol else "",
    }


class Scaled(Diagram):
    units: dict[str, str] = Field(default_factory=dict)
    relative_to: dict[str, Any] = Field(default_factory=dict)

    def value_scales(self, results: "xr.Dataset") -> list[Scale]:
        """The scales of the results that it shows."""
        raise NotImplementedError

    def place_scales(self) -> list[Scale]:
        """Those over which it shows them."""
        return []

    def arranged(self, results: "xr.Dataset") -> "xr.Dataset":
        results = super().arranged(results)
        if not (self.units or self.relative_to):
            return results
        require_variables(results, [*self.variables(results), *self.units])
        require_numbers(results, "units", self.units)
        results = results.copy()
        if self.relative_to:
            self._label_ratios(results)
        units = dict(self.units)
        for plotted, beside in (*self.value_scales(results), *self.place_scales()):
            for name in set(plotted) & set(self.units):
                own = results[name].attrs.get("units")
                alike = (n for n in (*plotted, *beside) if results[n].attrs.get("units") == own)
                units = dict.fromkeys(alike, self.units[name]) | units
        for name, unit in units.items():
            results.variables[name].attrs = _in_unit(results, name, unit)
        return results

    def _divisors(self, results: "xr.Dataset") -> dict[str, str]:
        """For each variable, the one by whose reference value it is divided."""
        scales, divisors = self.value_scales(results), {}
        if not scales:
            raise InputError(
                Text(
                    "relative_to needs values to divide. Add z, or take it out.",
                    "relative_to braucht Werte zum Teilen. Bitte z ergänzen oder relative_to "
                    "entfernen.",
                )
            )
        for plotted, beside in scales:
            if beside and len(plotted) > 1:
                raise InputError(
                    Text(
                        f"{beside[0]} cannot be relative to each of {list(plotted)}. Give one y.",
                        f"{beside[0]} lässt sich nicht auf jedes von {list(plotted)} beziehen. "
                        "Bitte nur ein y angeben.",
                    )
                )
            for name in plotted:
                divisors |= dict.fromkeys((name, *beside), name)
        return divisors

    def _label_ratios(self, results: "xr.Dataset") -> None:
        self.reference(results)
        divisors = self._divisors(results)
        units = {name: results[name].attrs.get("units") for name in divisors}
        for name, divisor in divisors.items():
            variable = results.variables[name]
            if name in results.dims or "choice_labels" in variable.attrs:
                raise InputError(
                    Text(
                        f"relative_to cannot divide {name}. Show a result in numbers.",
                        f"relative_to kann {name} nicht teilen. Bitte ein Ergebnis in Zahlen "
                        "darstellen.",
                    )
                )
            if units[name] != units[divisor]:
                raise InputError(
                    Text(
                        f"{name} cannot share a scale with {divisor}: their units differ.",
                        f"{name} passt nicht auf die Skala von {divisor}: Die Einheiten sind "
                        "verschieden.",
                    )
                )
            if "relative" not in variable.attrs:
                variable.attrs = _as_ratio(variable.attrs, name, name == divisor)

    def reference(self, results: "xr.Dataset") -> dict[str, int]:
        self.require_dims(results, relative_to=self.relative_to)
        place = {}
        for dim, wanted in self.relative_to.items():
            found = positions(results, dim, wanted, "relative_to")
            if len(found) != 1:
                raise InputError(
                    Text(
                        f"relative_to.{dim} = {wanted!r} is several values. Give one.",
                        f"relative_to.{dim} = {wanted!r} sind mehrere Werte. Bitte einen angeben.",
                    )
                )
            place[dim] = found[0]
        return place

    def check(self, results: "xr.Dataset") -> None:
        super().check(results)
        data = self.selected(results)
        for name in set(self.units) & set(results.dims):
            attributes = results[name].attrs
            if attributes["base_units"] != attributes["stored_units"] and data[WIDTH].size > 1:
                raise InputError(
                    Text(
                        f"The axis {name} has other values per metre for each width {WIDTH}. Pick "
                        f"one with select = {{ {WIDTH} = … }}.",
                        f"Die Achse {name} hat für jede Breite {WIDTH} andere Werte je Meter. "
                        f"Bitte mit select = {{ {WIDTH} = … }} eine wählen.",
                    )
                )

    def selected_values(self, results: "xr.Dataset") -> "xr.Dataset":
        data = self.selected(results)
        if self.relative_to:
            data = self._divided(data, results)
        width = data.variables[WIDTH].to_base_variable() if WIDTH in data.variables else None
        if width is not None and width.size == 1:
            width = width.squeeze()
        for name in [str(n) for n, each in data.variables.items() if "unit_size" in each.attrs]:
            shown = data.variables[name].to_base_variable() / _divisor(data, name, width)
            data = _with(data, name, shown)
        return data

    def _divided(self, data: "xr.Dataset", results: "xr.Dataset") -> "xr.Dataset":
        """A ratio rests on two points, and so has the flags of both."""
        chosen = {dim: positions(results, dim, wanted) for dim, wanted in self.select.items()}
        base = results.isel(chosen | self.reference(results)).variables
        for name, divisor in self._divisors(results).items():
            with np.errstate(all="ignore"):
                below = base[divisor].where(np.isfinite(base[divisor]))
                data = _with(data, name, data.variables[name] / below)
        if "flags" in data:
            data = _with(data, "flags", data.variables["flags"] | base["flags"])
        return data


def _with(data: "xr.Dataset", name: str, values: "xr.Variable") -> "xr.Dataset":
    values.attrs = data[name].attrs
    return (data.assign_coords if name in data.coords else data.assign)({name: values})
