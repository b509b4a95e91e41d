"""What goes into the fingerprint of a model and of a grid."""

from functools import cache
from pathlib import Path

import numpy as np

from ...kernels.fingerprint import fingerprint, sources
from ..declaration import Model
from ..inputs.grid import Grid
from ..models import get_model, model_names
from ..version import VERSION


def installation() -> str:
    """Differs between installations whose results could differ."""
    return fingerprint(VERSION, sources(Path(__file__).parents[1]))


def is_bundled(model: Model) -> bool:
    return model.name in model_names() and get_model(model.name) is model


_of_bundled = cache(fingerprint)


def model_identity(model: Model) -> str:
    """A user's model is read each time, since its formulas' constants may have changed."""
    return (_of_bundled if is_bundled(model) else fingerprint)(model)


def grid_identity(grid: Grid) -> str:
    variables = {**grid.inputs, **grid.coordinates()}
    described = {
        name: (each.dims, repr(each.dtype), np.asarray(each.values), each.attrs)
        for name, each in sorted(variables.items())
    }
    layout = (grid.outputs, grid.sizes, grid.warnings)
    return fingerprint(model_identity(grid.model), layout, described)
