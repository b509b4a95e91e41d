"""The attributes of a Dataset of results."""

import json
from collections.abc import Collection, Mapping, Sequence
from contextlib import suppress
from typing import Any

import xarray as xr

from ..declaration import Model
from ..text import Text, as_json, as_text
from ..version import VERSION
from .flags import flag_attributes
from .notes import possible_notes, stored_notes

FORMAT_VERSION = 1
WARNINGS = ("warnings", "warnings_de")


def provenance() -> dict[str, Any]:
    return {"format_version": FORMAT_VERSION, "ringcrack_version": VERSION}


def warning_attributes(warnings: Sequence[str]) -> dict[str, Any]:
    halves = zip(*map(as_text, warnings), strict=True)
    return dict(zip(WARNINGS, map(as_json, halves), strict=False))


def stored_warnings(attributes: Mapping[Any, Any]) -> list[Text]:
    """What was doubtful about the inputs of these results. Some hold only the English."""
    english, german = (json.loads(attributes.get(name, "[]")) for name in WARNINGS)
    return list(map(Text, english, german if len(german) == len(english) else english))


def _formula_attributes(model: Model) -> dict[str, Any]:
    """With the symbol and the unit of each name, which the results need not hold."""
    names = (name for each, reads in model.formulas.reads.items() for name in (each, *reads))
    described = {q.name: (q.symbol, q.unit) for q in map(model.quantity, names)}
    stored = {"texts": model.formulas.texts, "names": described}
    return {"formulas": as_json(stored)} if described else {}


def dataset_attributes(model: Model, given: Collection[Any]) -> dict[str, Any]:
    notes = stored_notes(possible_notes(model, given))
    own = {"model": model.name, "source": model.source, "notes": notes}
    return own | _formula_attributes(model) | provenance()


def annotate(results: xr.Dataset, model: Model) -> xr.Dataset:
    """Add the attributes that a Dataset built by hand lacks, in place."""
    for name, variable in results.variables.items():
        if name == "flags":
            variable.attrs = flag_attributes(model) | variable.attrs
        elif "units" not in variable.attrs:
            with suppress(KeyError):
                variable.attrs = model.quantity(str(name)).attributes | variable.attrs
    results.attrs = dataset_attributes(model, results.coords) | results.attrs
    return results
