"""What the parts share whose keys are the arguments of their function."""

import json
from typing import Any

import xarray as xr

from ..errors import InputError, unknown
from ._base import Context, Part


class SensitivityPart(Part):
    """Its own keys are that function's arguments, which checks them and knows their defaults."""

    def arguments(self, context: Context, *without: str) -> dict[str, Any]:
        own = self.model_fields_set - {*Part.model_fields, *without}
        given = {key: getattr(self, key) for key in sorted(own)}
        for key in given.keys() & {"ranges", "scatter"}:
            if isinstance(given[key], str):
                given[key] = _borrowed(context, key, given[key])
        outputs = {} if self.outputs is None else {"outputs": self.outputs}
        return {**self.inputs(), **given, **outputs, "jobs": context.jobs}


def earlier_part(context: Context, key: str, name: str) -> xr.Dataset:
    if not context.earlier:
        raise InputError(
            f"{key} reads the part {name!r}, but none stands above. Move this one down."
        )
    if name not in context.earlier:
        raise unknown(f"part above this one in {key}", name, context.earlier)
    return context.earlier[name]


def _borrowed(context: Context, key: str, name: str) -> dict[str, Any]:
    """The table `key` of a part above, as TOML cannot write one table for several places."""
    keys = json.loads(earlier_part(context, key, name).attrs.get("study", "{}"))
    if key not in keys:
        raise InputError(f"{key} = {name!r}: that part has no {key}. Name one that has.")
    return keys[key]
