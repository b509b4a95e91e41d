"""What the parts share whose keys are the arguments of their function."""

import json
from typing import Any

import xarray as xr

from ..errors import InputError, unknown
from ..text import Text
from ._base import Context, Part

_NONE_ABOVE = Text(
    "{key} reads the part {name!r}, but none stands above. Move this one down.",
    "{key} liest den Teil {name!r}, doch oberhalb steht keiner. Diesen Teil nach unten "
    "verschieben.",
)
_LACKS_KEY = Text(
    "{key} = {name!r}: that part has no {key}. Name one that has.",
    "{key} = {name!r}: Jener Teil hat kein {key}. Einen Teil nennen, der es hat.",
)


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
        raise InputError(_NONE_ABOVE.format(key=key, name=name))
    if name not in context.earlier:
        raise unknown(
            Text(f"part above this one in {key}", f"{key}: Oberhalb steht kein Teil"),
            name,
            context.earlier,
        )
    return context.earlier[name]


def _borrowed(context: Context, key: str, name: str) -> dict[str, Any]:
    """The table `key` of a part above, as TOML cannot write one table for several places."""
    keys = json.loads(earlier_part(context, key, name).attrs.get("study", "{}"))
    if key not in keys:
        raise InputError(_LACKS_KEY.format(key=key, name=name))
    return keys[key]
