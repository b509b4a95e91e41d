"""Slip, steel stress and bond stress along a bar."""

from dataclasses import replace
from typing import Any

import numpy as np
import xarray as xr
from pydantic import StrictInt

from ..engine.sweeps import compute_grid
from ..errors import InputError
from ..inputs import limits
from ..inputs.grid import Grid, build_grid
from ..models import get_model
from ..results.flags import flag_attributes
from ..text import Text
from ._base import Context, Part
from ._tracing import analysis_attributes, check_traceable

RESOLUTION = 101

_TOO_LARGE = Text(
    "The profiles of {bars:,} bars need {size}, more than half of the free memory. "
    "Lower resolution, or use fewer values on some axes.",
    "Die Verläufe von {bars:,} Stäben brauchen {size}, mehr als die Hälfte des freien "
    "Arbeitsspeichers. resolution verringern oder auf einigen Achsen weniger Werte angeben.",
)
_NO_PROFILE = Text(
    'The model {name!r} has no profile. Use model = "bond".',
    'Das Modell {name!r} hat keinen Verlauf entlang des Stabs. model = "bond" verwenden.',
)
_OUTPUTS_GIVEN = Text(
    "A profile stores all its results. Take outputs out.",
    "Ein Verlauf entlang des Stabs speichert alle seine Ergebnisse. outputs entfernen.",
)

# The equations do not hold y itself. So the bar up to where its stress is σ is the whole transfer
# length of a crack with that stress, and a profile is the model `bond` over a rising stress.
_AT_THE_CRACK = {
    "y": "l_e",
    "slip": "slip",
    "sigma": "sigma_s",
    "tau": "tau_max",
    "tau_friction": "tau_friction",
    "friction_share": "friction_share",
}


def profile_grid(inputs: dict[str, Any], resolution: int) -> Grid:
    """The bars, checked."""
    bars = build_grid(get_model("bond"), inputs)
    check_traceable(bars, ("step",), resolution)
    size = bars.points * resolution * 8 * (len(_AT_THE_CRACK) + 2)
    if not limits.fits_in_memory(size):
        raise InputError(_TOO_LARGE.format(bars=bars.points, size=limits.readable_size(size).text))
    return bars


def bond_profile(*, resolution: int = RESOLUTION, **inputs: Any) -> xr.Dataset:
    """The state along the bar, from the end of the transfer length to the crack.

    The inputs are those of the model `bond`, given as to `sweep`. The results y, slip, sigma,
    tau, tau_friction and friction_share have `resolution` points along `step`; w and l_e are
    those of the whole crack.
    """
    bars = profile_grid(inputs, resolution)
    model = bars.model
    at_crack = compute_grid(replace(bars, outputs=("w", "l_e", "sigma_s")), 1)
    dims, shape = tuple(bars.sizes), tuple(bars.sizes.values())
    # The points crowd at the start, where the bond stress rises steeply.
    shares = xr.Variable("step", np.linspace(0, 1, resolution) ** 3)
    stresses = xr.Variable(dims, at_crack.values["sigma_s"].reshape(shape)) * shares
    stretches = replace(
        bars,
        outputs=tuple(_AT_THE_CRACK.values()),
        sizes={**bars.sizes, "step": resolution},
        inputs={**bars.inputs, "sigma_s": stresses},
    )
    along = compute_grid(stretches, None)
    results = bars.dataset({name: at_crack.values[name] for name in ("w", "l_e")}, {})
    for name, source in _AT_THE_CRACK.items():
        results[name] = (*dims, "step"), along.values[source], model.quantity(name).attributes
    results["flags"] = (*dims, "step"), along.flags, flag_attributes(model, at_crack.reason_counts)
    return results.assign_attrs(analysis_attributes(bars, "profile", resolution))


class Analysis(Part):
    takes_formulas = False

    resolution: StrictInt = RESOLUTION

    def inputs(self) -> dict[str, Any]:
        if self.model != "bond":
            raise InputError(_NO_PROFILE.format(name=self.model))
        if self.outputs is not None:
            raise InputError(_OUTPUTS_GIVEN)
        inputs = super().inputs()
        profile_grid(inputs, self.resolution)
        return inputs

    def compute(self, context: Context) -> xr.Dataset:
        return bond_profile(resolution=self.resolution, **self.inputs())
