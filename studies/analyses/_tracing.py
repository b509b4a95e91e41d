"""What histories and profiles share: each traces a curve for every point of a grid."""

import json
from collections.abc import Collection
from typing import Any

from ..engine.points import check
from ..errors import InputError
from ..inputs.grid import Grid
from ..text import Text, as_json

_BAD_RESOLUTION = Text(
    "resolution = {resolution!r}: give a whole number from 2 to 10000.",
    "resolution = {resolution!r}: eine ganze Zahl von 2 bis 10000 angeben.",
)
_NAME_TAKEN = Text(
    "An input has the dimension {dim}, which the curves use. Rename it.",
    "Eine Eingabe hat die Dimension {dim}, die die Kurven selbst verwenden. Die Dimension "
    "umbenennen.",
)


def check_traceable(grid: Grid, own_dims: Collection[str], resolution: Any) -> None:
    """Refuse a bad resolution, a clash of dimensions, and a single point that is impossible."""
    if type(resolution) is not int or not 2 <= resolution <= 10_000:
        raise InputError(_BAD_RESOLUTION.format(resolution=resolution))
    for dim in own_dims:
        if dim in grid.sizes or dim in grid.labels:
            raise InputError(_NAME_TAKEN.format(dim=dim))
    if not grid.sizes:
        check(grid.model, {name: value.values.item() for name, value in grid.inputs.items()})


def analysis_attributes(grid: Grid, analysis: str, resolution: int) -> dict[str, Any]:
    """The grid's attributes, with the study that would compute the same results."""
    attributes = grid.attributes()
    study = json.loads(attributes["study"]) | {"analysis": analysis, "resolution": resolution}
    del study["outputs"]
    return attributes | {"study": as_json(study)}
