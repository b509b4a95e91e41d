"""What the three measures of sensitivity share: a number for each output and parameter."""

from collections.abc import Collection, Mapping, Sequence

import numpy as np
import xarray as xr

from ..results.noise import varies
from ..text import Text
from ._distributions import describe
from ._setting import Setting, names_axis, statistic

TABLE = ("output", "parameter")


def ranking_axes(setting: Setting, parameters: Sequence[str]) -> dict[str, xr.Variable]:
    quantity = setting.model.quantity
    return {
        "output": names_axis("output", [quantity(name) for name in setting.grid.outputs]),
        "parameter": names_axis("parameter", [quantity(name) for name in parameters]),
    }


def stacked(setting: Setting, rows: Sequence[Mapping[str, np.ndarray]]) -> dict[str, xr.Variable]:
    """Each point's results, which run over `output` and perhaps `parameter`."""
    return {
        name: setting.variable([row[name] for row in rows], statistic(name), *TABLE[: first.ndim])
        for name, first in rows[0].items()
    }


def ranges_note(setting: Setting) -> Text:
    ranges = describe(setting.sampled)
    return Text(f"Varied independently: {ranges.en}.", f"Unabhängig variiert: {ranges.de}.")


def without_noise(outputs: Mapping[str, np.ndarray], constant: set[str]) -> list[np.ndarray]:
    """Each output's samples; all alike where they differ by noise alone, which is noted."""
    constant |= (flat := {name for name, values in outputs.items() if not varies(values)})
    return [np.full_like(v, v.flat[0]) if name in flat else v for name, v in outputs.items()]


def constant_notes(setting: Setting, constant: Collection[str]) -> list[Text]:
    where = Text(" at some points", " an einigen Punkten") if setting.dims else Text("", "")
    labels = (setting.model.quantity(name) for name in setting.grid.outputs if name in constant)
    return [
        Text(
            f"The {label.en} does not vary{where.en}, so nothing is ranked.",
            f"Ohne Rangfolge, da{where.de} unveränderlich: {label.de}.",
        )
        for label in labels
    ]
