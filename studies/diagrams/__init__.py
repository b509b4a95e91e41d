"""The `[[chart]]` tables of a study file. Each public module declares one `kind`, as `Spec`."""

from collections.abc import Mapping
from typing import Any

from ..discovery import member
from ..errors import InputError
from ..inputs.schema import parse
from ..text import Text
from ._base import Diagram
from ._fields import named
from ._lookup import in_unit_of
from ._reading import Reading
from ._reliance import Origin
from ._scaled import as_computed

__all__ = [
    "CHART_KIND",
    "Diagram",
    "Origin",
    "Reading",
    "as_computed",
    "in_unit_of",
    "named",
    "parse_diagram",
]

CHART_KIND = Text("chart kind", "Unbekannte Diagrammart")


def parse_diagram(data: Any) -> Diagram:
    if isinstance(data, Diagram):
        return data
    if not isinstance(data, Mapping):
        raise InputError(
            Text(
                f"{data!r} is no chart. Write a [[chart]] table.",
                f"{data!r} ist kein Diagramm. Bitte eine Tabelle [[chart]] schreiben.",
            )
        )
    kind = str(data.get("kind", "lines"))
    return parse(member(__name__, CHART_KIND, kind).Spec, {**data, "kind": kind})
