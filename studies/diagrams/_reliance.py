"""The inputs that a diagram need not state, because nothing in it depends on them.

All is taken from what results of any release carry: the model's name, its formulas and its inputs.
"""

import json
from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np

from ..declaration import EXTRAPOLATED, INVALID, Model
from ..errors import InputError
from ..formulas import with_formulas
from ..inputs.arrays import encode
from ..inputs.dependence import readable_names
from ..inputs.reach import Reach
from ..results.flags import UNBOUNDED, FlagTable, flagged
from ._scaled import as_computed

if TYPE_CHECKING:
    import xarray as xr

_NO_RESULTS = {"flags", "listed", "is_base"}
_NO_QUESTION = ("model", "analysis", "fixed", "grid", "outputs", "formulas")


def _words_in(value: Any) -> Iterator[str]:
    if isinstance(value, Mapping | list):
        for item in (*value, *(value.values() if isinstance(value, Mapping) else ())):
            yield from _words_in(item)
    elif isinstance(value, str):
        yield value


def _model(data: "xr.Dataset") -> Model | None:
    texts = json.loads(data.attrs.get("formulas", "{}")).get("texts")
    try:
        return with_formulas(data.attrs.get("model", ""), texts)
    except InputError:  # the user's own, whose steps the results do not hold
        return None


def _has_taken_input(results: "xr.Dataset", model: Model) -> bool:
    """Whether an input follows the axis of another, as one that an earlier part computed."""
    dims = {name: results.variables[name].dims for name in model.inputs if name in results.coords}
    return any(own not in ((), (name,), ("case",)) for name, own in dims.items())


def _limited(results: "xr.Dataset", model: Model) -> list[str]:
    """Of a solve: the unknown, the values that have limits, and all that may be those limits."""
    causes = results["governs"].attrs if "governs" in results else {}
    named = json.loads(causes.get("choice_labels", "null")) or model.outputs
    readable = readable_names(model)
    values = [n for n in readable if n in named or f"{n}_2" in named]
    found = [*values, *(str(name) for name in results.data_vars if name in model.inputs)]
    foreign = [str(name) for name in results.coords if name not in model.inputs]
    for value in values:
        has_own = any(name.startswith(f"{value}_") for name in foreign)
        has_own |= any(check.value == value for check in model.checks)
        unit = model.quantity(value).unit
        found += [
            n for n in (model.inputs if has_own else readable) if model.quantity(n).unit == unit
        ]
    return found


@dataclass(frozen=True)
class Origin:
    """What the whole results tell of how they came about, and a diagram's slice no longer does."""

    asked: tuple[str, ...] = ()  # names of all that a solve or a statistic has looked at
    unknown: tuple[str, ...] = ()  # inputs that it has varied itself
    divided_along: tuple[str, ...] = ()  # the axes along which a reference lies outside the slice

    @classmethod
    def of(cls, results: "xr.Dataset") -> "Origin | None":
        """None where the model's steps alone do not explain the values."""
        study, model = json.loads(results.attrs.get("study", "{}")), _model(results)
        if model is None or "step" in results.dims:  # a traced curve
            return None
        table, flags = FlagTable.of(results), [flag.name for flag in model.flags]
        asked: list[str] = []
        if UNBOUNDED.name in table.masks and UNBOUNDED.name not in flags:
            asked = [*table.failing, *_limited(results, model)]
        if "analysis" in results.attrs:
            if not study or "proposed" in results or _has_taken_input(results, model):
                return None
            asked += _words_in([study[key] for key in study if key not in _NO_QUESTION])
            asked += [
                *table.failing,
                *(results["output"].values if "output" in results.dims else ()),
            ]
        held = model.inputs if "analysis" in results.attrs else results.data_vars
        varied = (name for name in asked if name in held and name not in results.coords)
        return cls(tuple(dict.fromkeys(asked)), tuple(dict.fromkeys(varied)))

    def reached(
        self, data: "xr.Dataset", variables: Collection[str], flags: Collection[str]
    ) -> set[str] | None:
        """All that these variables and flags of a slice rest on. None if that is not known."""
        model = _model(data)
        assert model
        given = {n: np.ravel(as_computed(data, n)) for n in model.inputs if n in data.coords}
        try:
            values = {n: at for n, at in encode(model, given, 1).values.items() if n in given}
        except (InputError, LookupError):  # a word that this release does not know
            return None
        elsewhere = {n for n in values if n in self.divided_along or "case" in self.divided_along}
        values = {name: at for name, at in values.items() if name not in elsewhere}
        names = {*variables} - _NO_RESULTS
        if not (self.asked or names <= {*readable_names(model), *data.coords, *data.dims}):
            return None
        names |= {*self.asked}
        reach = Reach(model, values, {*self.unknown, *elsewhere})
        drawn = {*flags, *self.asked}
        if EXTRAPOLATED.name in flags and flagged(data, EXTRAPOLATED.name).all():
            drawn.remove(EXTRAPOLATED.name)  # it is a sentence then, and marks no place
        found = reach.of(names) | reach.of_flags(drawn)
        for name, numbers in values.items():
            quantity = model.quantity(name)
            low, high = quantity.studied or (-np.inf, np.inf)
            if EXTRAPOLATED.name in flags and ((numbers < low) | (numbers > high)).any():
                found.add(name)
            impossible = (numbers <= quantity.above) | (numbers < quantity.min)
            if INVALID.name in flags and (impossible | (numbers > quantity.max)).any():
                found.add(name)
        return found | (set(map(str, data.coords)) - set(model.inputs))
