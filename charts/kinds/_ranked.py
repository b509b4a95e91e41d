"""A panel for each output, with a row for each parameter."""

import json
from collections.abc import Iterator

import numpy as np
import xarray as xr

from ...studies.text import Text
from ..frame.panel import Panel
from ..frame.sheet import Sheet
from ..typeset.wording import Wording


def quantity_words(words: Wording) -> Wording:
    """Wording for the quantities that the axes `output` and `parameter` name."""
    described = {}
    for dim in ("output", "parameter"):
        described |= json.loads(words.data[dim].attrs["choice_quantities"])
    quantities = {name: xr.Variable((), 0, attributes) for name, attributes in described.items()}
    return Wording(xr.Dataset(quantities), words.language)


def output_panels(sheet: Sheet, data: xr.Dataset) -> Iterator[tuple[Panel, str, xr.Dataset]]:
    """Each panel with its output's name and results, which run over `parameter` alone."""
    if "flags" in data:
        raised = int(np.bitwise_or.reduce(data["flags"].to_numpy(), axis=None))
        sheet.explain_flags(raised, Text("At some or all points", "An einigen oder allen Punkten"))
    single = [dim for dim in data.dims if dim not in ("output", "parameter")]
    data = data.isel(dict.fromkeys(single, 0))
    outputs = data["output"].to_numpy().ravel().tolist()
    for panel, name in zip(sheet.panels(len(outputs), columns=1), outputs, strict=True):
        yield panel, name, data.sel(output=name) if "output" in data.dims else data


def ranked(data: xr.Dataset, size: np.ndarray, top: int | None) -> xr.Dataset:
    return data.isel(parameter=np.argsort(-size, kind="stable")[:top])
