"""The results of `abutment_cap` with the members of its truss, for drawings."""

import inspect
import math

import numpy as np
import xarray as xr

from ...kernels.piles.abutment import cap_truss
from ...kernels.piles.truss import FORCE
from ..diagrams.truss import MEMBERS, RESULTS, WALL_STRESSES
from ..engine.points import evaluate
from ..errors import InputError
from ..inputs.grid import build_grid
from ..inputs.limits import DIAGRAMS
from ..results.attributes import annotate
from ..results.flags import flagged
from ..text import Text
from ._base import Context, Part
from .sweep import sweep

MODEL = "abutment_cap"

_NO_TRUSS = Text(
    'model = "{model}" has no truss. Write model = "{own}".',
    'model = "{model}" hat kein Stabwerk. model = "{own}" schreiben.',
)
_TOO_MANY = Text(
    "The grid has {points:,} trusses; the limit is {most:,}. Use fewer values, or leave out "
    'analysis = "truss".',
    "Das Raster hat {points:,} Stabwerke; die Grenze ist {most:,}. Weniger Werte wählen oder "
    'analysis = "truss" weglassen.',
)


class Analysis(Part):
    """Adds the dimension `member`. Members without force are left out, and NaN fills the rest."""

    takes_formulas = False

    def compute(self, context: Context) -> xr.Dataset:
        if self.model != MODEL:
            raise InputError(_NO_TRUSS.format(model=self.model, own=MODEL))
        model, inputs = self.declaration(), self.inputs()
        outputs = None if self.outputs is None else (*self.outputs, *RESULTS)
        grid = build_grid(model, inputs, outputs)
        if grid.points > DIAGRAMS:
            raise InputError(_TOO_MANY.format(points=grid.points, most=DIAGRAMS))
        results = sweep(model, outputs=outputs, jobs=context.jobs, **inputs)
        flags = results["flags"]

        arguments = list(inspect.signature(cap_truss).parameters)
        given = {n: results[n].broadcast_like(flags).values for n in grid.inputs}
        wanted = [*arguments, *WALL_STRESSES]
        evaluated = evaluate(model, given, [n for n in wanted if n not in results.coords], jobs=1)
        known = {**evaluated.inputs, **evaluated.values}
        values = {name: np.broadcast_to(known[name], flags.shape) for name in wanted}

        valid = ~flagged(results, "invalid").values
        if not valid.any():
            raise InputError(evaluated.fault((0,) * valid.ndim))
        trusses = {}
        for point in filter(valid.__getitem__, np.ndindex(valid.shape)):
            _, members = cap_truss(*(float(values[name][point]) for name in arguments))
            trusses[point] = members[members[:, FORCE] != 0]
        longest = max(map(len, trusses.values()))
        table = np.full((*valid.shape, longest, len(MEMBERS)), math.nan)
        for point, members in trusses.items():
            table[point][: len(members)] = members

        for column, name in enumerate(MEMBERS):
            results[name] = ((*flags.dims, "member"), table[..., column])
        for name in WALL_STRESSES:
            if name not in results.coords:
                results[name] = (flags.dims, values[name].copy())
        return annotate(results.assign_coords(member=np.arange(1, longest + 1)), model)
