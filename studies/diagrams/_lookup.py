"""Finds what a chart's keys name in the results."""

from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING, Any

import numpy as np

from ..errors import InputError, unknown
from ..inputs.numerals import numeral
from ..inputs.values import parse_value
from ..quantities import Quantity, find_quantity
from ..results.flags import FlagTable
from ..text import Text, joined
from ._fields import named

if TYPE_CHECKING:
    import xarray as xr

_NOT_STORED = Text(
    "A result is stored only if `outputs` lists it.",
    "Ein Ergebnis wird nur gespeichert, wenn `outputs` es nennt.",
)


def require_variables(results: "xr.Dataset", names: Iterable[str]) -> None:
    for name in names:
        if name not in results.variables and name not in results.dims:
            error = unknown(
                Text("variable", "Unbekannte Variable"), name, map(str, results.variables)
            )
            raise InputError(joined([error.text, _NOT_STORED]))


def unknown_axis(results: "xr.Dataset", key: str, name: str) -> InputError:
    return unknown(
        Text(f"axis in {key}", f"Unbekannte Achse in {key}"), name, map(str, results.dims)
    )


def require_numbers(results: "xr.Dataset", key: str, names: Iterable[str]) -> None:
    for name in names:
        if results[name].dtype.kind not in "fiub":
            raise InputError(
                Text(
                    f"{key} = {name!r} holds words. Name a variable of numbers.",
                    f"{key} = {name!r} enthält Wörter. Bitte eine Variable mit Zahlen nennen.",
                )
            )


def require_flags(results: "xr.Dataset", key: str, names: Iterable[str]) -> None:
    FlagTable.of(results).require(Text(f"flag in {key}", f"Unbekannter Hinweis in {key}"), *names)


def in_unit_of(results: "xr.Dataset", name: str, amount: Any) -> float:
    """A number, or a text such as "0.8 m", in the unit in which the variable `name` is shown."""
    attributes = results[name].attrs
    bare = isinstance(amount, str) and (found := numeral(amount)) and not found.unit
    size = 1.0 if bare or isinstance(amount, int | float) else attributes.get("unit_size", 1.0)
    return _read(results, name, amount, "base_units") / size


def _read(results: "xr.Dataset", name: str, amount: Any, unit_key: str) -> float:
    if isinstance(amount, int | float):
        return float(amount)
    unit = results[name].attrs.get(unit_key, results[name].attrs.get("units", "1"))
    declared = find_quantity(name, results.attrs.get("model"))
    keywords = declared.keywords if declared else {}
    value = parse_value(Quantity(name, "", name, name, unit, keywords=keywords), amount)
    return keywords[value] if isinstance(value, str) else float(value)


def check_amount(results: "xr.Dataset", axis: str, amount: float | str | None) -> None:
    """Refuse a constant or a variable that cannot be read on the scale of the variable `axis`."""
    for name in named(amount):
        require_numbers(results, "an amount", [name])
        wanted, given = (results[key].attrs.get("units", "1") for key in (axis, name))
        if wanted != given:
            raise InputError(
                Text(
                    f"{name} is in {given}, so it cannot share a scale with {axis} in "
                    f"{wanted}. Name a variable of the same unit.",
                    f"{name} hat die Einheit {given} und passt nicht auf die Skala von {axis} "
                    f"in {wanted}. Bitte eine Variable derselben Einheit nennen.",
                )
            )
    if amount is not None and not named(amount):
        in_unit_of(results, axis, amount)


def positions(results: "xr.Dataset", dim: str, wanted: Any, key: str = "select") -> list[int]:
    """Where a value, a list of values or a range { min, max } lies on an axis."""
    if dim not in results.dims:
        raise unknown_axis(results, key, dim)
    values = results[dim].to_numpy()
    numeric = values.dtype.kind in "fiu"
    if isinstance(wanted, Mapping):
        if not numeric or set(wanted) - {"min", "max"}:
            raise InputError(
                Text(
                    f"{key}.{dim} = {dict(wanted)} is no range of numbers. Write "
                    f"{{ min = …, max = … }}, a value or a list.",
                    f"{key}.{dim} = {dict(wanted)} ist kein Zahlenbereich. Möglich sind "
                    f"{{ min = …, max = … }}, ein Wert oder eine Liste.",
                )
            )
        low = _read(results, dim, wanted.get("min", -np.inf), "stored_units")
        high = _read(results, dim, wanted.get("max", np.inf), "stored_units")
        matches = [(values >= low) & (values <= high)]
    else:
        items = wanted if isinstance(wanted, list | tuple) else [wanted]
        matches = [
            np.isclose(values, _read(results, dim, item, "stored_units"), rtol=1e-9, atol=0)
            if numeric
            else values.astype(str) == str(item)
            for item in items
        ]
    if not matches or not all(match.any() for match in matches):
        some = ", ".join(f"{value:g}" if numeric else str(value) for value in values[:12])
        more = ", …" if len(values) > 12 else ""
        raise InputError(
            Text(
                f"{key}.{dim} = {wanted!r} is not on that axis. Choose from: {some}{more}.",
                f"{key}.{dim} = {wanted!r} liegt nicht auf dieser Achse. Zur Wahl stehen: "
                f"{some}{more}.",
            )
        )
    return [int(index) for match in matches for index in np.flatnonzero(match)]
