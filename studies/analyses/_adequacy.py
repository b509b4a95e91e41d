"""How far along an axis an audited rule holds."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np
import xarray as xr

from ..declaration import Flag
from ..inputs.grid import Grid
from ..results.flags import flag_attributes
from ..text import Text
from ._setting import qualified

Assess = Callable[[Grid], tuple[xr.DataArray, xr.DataArray]]  # gives utilisation and flags

FAILS_AT_START = Flag(
    "fails_at_start",
    Text(
        "The rule already fails at the start of the axis searched, so it holds up to no "
        "value. Start lower, or take an axis along which things get worse.",
        "Die Regel versagt schon am Anfang der durchsuchten Achse und genügt daher bis zu keinem "
        "Wert. Tiefer beginnen oder eine Achse wählen, längs der es ungünstiger wird.",
    ),
    fails=True,
)
END_OF_RANGE = Flag(
    "end_of_range",
    Text(
        "This is only the end of the range searched: the rule may hold beyond it.",
        "Dies ist nur das Ende des untersuchten Bereichs; die Regel kann darüber hinaus genügen.",
    ),
)
_ADEQUATE = Text("{} up to which the rule holds", "{}, bis zu der die Regel genügt")
_BISECTIONS = 24


def _at(grid: Grid, along: str, place: xr.Variable, value: xr.Variable) -> Grid:
    """The grid without the axis. Inputs that are paired with it are taken at `place`."""
    inputs = {n: v.isel({along: place}, missing_dims="ignore") for n, v in grid.inputs.items()}
    return replace(
        grid,
        sizes={dim: size for dim, size in grid.sizes.items() if dim != along},
        inputs=inputs | {along: value},
        labels={name: label for name, label in grid.labels.items() if along not in label.dims},
    )


def adequate_up_to(
    grid: Grid, utilisation: xr.DataArray, along: str, assess: Assess
) -> dict[str, xr.Variable]:
    """The last value before the rule first fails along a rising axis, and the flags there.

    The value has been computed and passes. Interpolating could land beyond a jump.
    """
    order = np.argsort(grid.inputs[along].values)
    axis, dims = grid.inputs[along].values[order], [dim for dim in grid.sizes if dim != along]
    fails = ~(utilisation.transpose(*dims, along).values[..., order] <= 1)
    at_start, at_end = fails[..., 0], ~fails.any(axis=-1)
    last = np.where(at_end, axis.size - 1, np.maximum(fails.argmax(axis=-1) - 1, 0))

    def assessed(values: np.ndarray) -> tuple[xr.DataArray, xr.DataArray]:
        return assess(_at(grid, along, xr.Variable(dims, order[last]), xr.Variable(dims, values)))

    passing, failing = axis[last], axis[np.minimum(last + 1, axis.size - 1)]
    paired = sum(along in each.dims for each in grid.inputs.values()) > 1
    has_between = not (paired or grid.model.quantity(along).integer)
    for _ in range(_BISECTIONS * has_between):
        middle = (passing + failing) / 2
        passes = assessed(middle)[0].values <= 1
        passing, failing = np.where(passes, middle, passing), np.where(passes, failing, middle)

    listed = replace(grid.model, flags=(*grid.model.flags, FAILS_AT_START, END_OF_RANGE))
    flags = assessed(passing)[1].values | at_end * listed.mask(END_OF_RANGE.name)
    flags = np.where(at_start, listed.mask(FAILS_AT_START.name), flags).astype(np.uint32)
    attributes = qualified(utilisation[along].attrs, _ADEQUATE)
    attributes |= {"safe_side": "down", "flags_in": "adequate_flags"}
    return {
        "adequate_up_to": xr.Variable(dims, np.where(at_start, np.nan, passing), attributes),
        "adequate_flags": xr.Variable(dims, flags, flag_attributes(listed)),
    }
