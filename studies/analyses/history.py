"""The history of a ring as its gradient rises: the sawtooth of moment over curvature."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from functools import cache
from typing import Annotated, Any, Literal

import numpy as np
import xarray as xr
from pydantic import Field, StrictInt

from ...kernels import basic
from ...kernels.masts.history import Ring, yield_level
from ...kernels.masts.ring import AUTO
from ..declaration import EXTRAPOLATED, INVALID, OPTIONAL, Flag, Model, step
from ..engine.compute import Computed
from ..engine.sweeps import compute_grid
from ..errors import InputError
from ..inputs.grid import Grid, build_grid
from ..inputs.schema import Listed
from ..models import get_model
from ..models.ring import SOLID
from ..models.ring_assessment import OVER_LIMIT
from ..quantities import quantity
from ..results.flags import FlagTable, flag_attributes
from ..text import Text
from ._base import Context, Part
from ._history_paths import trace
from ._tracing import analysis_attributes, check_traceable

RESOLUTION = 33
MOST_RINGS = 10_000
MOST_POINTS = 2_000_000

OVERSTRESSED = Flag(
    "yields",
    Text(
        "The steel stress exceeds the yield strength; the curve is elastic all the same.",
        "Die Stahlspannung überschreitet die Streckgrenze; die Kurve ist dennoch elastisch "
        "gerechnet.",
    ),
    fails=True,
)
PLASTIC = Flag(
    "plastic",
    Text(
        "The steel yields, and the cracks open for good.",
        "Der Stahl fließt, und die Risse öffnen sich bleibend.",
    ),
    fails=True,
)
COMPLETE = Flag(
    "stabilised", Text("The crack pattern is complete.", "Das Rissbild ist abgeschlossen.")
)
FLAGS = (INVALID, EXTRAPOLATED, OVERSTRESSED, PLASTIC, COMPLETE)

_NO_HISTORY = Text(
    'The model {name!r} has no history. Use model = "ring".',
    'Das Modell {name!r} hat keinen Belastungsverlauf. model = "ring" verwenden.',
)
_CRACKS_GIVEN = Text(
    "cracks = {cracks!r}: a history starts uncracked and counts its own cracks. "
    "Leave cracks out; each count has its reloading curve.",
    "cracks = {cracks!r}: Ein Belastungsverlauf beginnt ungerissen und zählt seine Risse selbst. "
    "cracks weglassen; jede Anzahl hat ihre Wiederbelastungskurve.",
)
_TOO_MANY_RINGS = Text(
    "The grid has {rings:,} rings; the limit for histories is {most:,}. "
    "Use fewer values on some axes.",
    "Das Raster hat {rings:,} Ringe; die Grenze für Belastungsverläufe ist {most:,}. "
    "Auf einigen Achsen weniger Werte angeben.",
)
_ALL_IMPOSSIBLE = Text("Every ring is impossible: {reason}.", "Jeder Ring ist unmöglich: {reason}.")
_TOO_MANY_POINTS = Text(
    "With up to {cracks:,} cracks the histories have {points:,} points; the limit is {most:,}. "
    "Lower dT_max or resolution, or use fewer rings.",
    "Mit bis zu {cracks:,} Rissen haben die Verläufe {points:,} Punkte; die Grenze ist {most:,}. "
    "dT_max oder resolution verringern oder weniger Ringe rechnen.",
)
_OUTPUTS_GIVEN = Text(
    "A history stores all its results. Take outputs out.",
    "Ein Belastungsverlauf speichert alle seine Ergebnisse. outputs entfernen.",
)
_PATH_TWICE = Text(
    "paths = {paths} names a path twice. Keep one.",
    "paths = {paths} nennt einen Pfad doppelt. Nur einen behalten.",
)

# The model's outputs that hold whatever path the ring has taken.
_KEPT = (
    *("M_cr", "sigma_cr", "w_cr", "l_e", "dT_fcr", "n_max", "dT_stable"),
    *("f_ct", "dT_0", "dT_II"),
)
_KEPT_IF_ASSESSED = ("dT_past_min", "dT_past_max", "w_expected", "w_excess")

_QUALIFIERS = {
    "crack": Text("at the crack", "bei Rissbildung"),
    "after": Text("just after the crack", "unmittelbar nach der Rissbildung"),
    "reload": Text("on reloading", "bei Wiederbelastung"),
    "linear": Text("on linearised reloading", "bei linearisierter Wiederbelastung"),
    "unload": Text("on unloading", "bei Entlastung"),
}
_DIMS = {
    "crack": ("crack",),
    "after": ("crack",),
    "reload": ("crack", "level"),
    "linear": ("crack", "level"),
    "unload": ("level",),
}


@cache
def history_model(name: str = "ring") -> Model:
    """The model with the inputs of a history: `steel`, no `cracks`, and `dT_p` only if given."""
    if name not in ("ring", "ring_assessment"):
        raise InputError(_NO_HISTORY.format(name=name))
    model = get_model(name)
    inputs = {key: need for key, need in model.inputs.items() if key != "cracks"}
    return replace(
        model,
        inputs=inputs | {"dT_p": OPTIONAL, "steel": "elastic"},
        steps=(
            *model.steps,
            step(basic.same, "cracks", value=AUTO),
            step(basic.same, "dT_p", value="dT_max"),
            step(yield_level, "yield_m"),
        ),
    )


def without_cracks(inputs: Mapping[str, Any]) -> dict[str, Any]:
    cracks = inputs.get("cracks", "auto")
    if not (isinstance(cracks, str) and cracks == "auto"):
        raise InputError(_CRACKS_GIVEN.format(cracks=cracks))
    return {name: value for name, value in inputs.items() if name != "cracks"}


def history_grid(model: str, inputs: Mapping[str, Any], resolution: int) -> Grid:
    """The rings, checked."""
    grid = build_grid(history_model(model), without_cracks(inputs))
    check_traceable(grid, ("step", "crack", "level", "path"), resolution)
    if grid.points > MOST_RINGS:
        raise InputError(_TOO_MANY_RINGS.format(rings=grid.points, most=MOST_RINGS))
    return grid


def history(model: str = "ring", /, *, resolution: int = RESOLUTION, **inputs: Any) -> xr.Dataset:
    """Load a ring from 0 to `dT_max`, crack by crack, and unload it.

    The inputs are those of `ring` without `cracks`, and `steel` ("elastic" or "plastic"). As in
    `sweep`, a sequence becomes a dimension; shorter histories are then padded with NaN.
    `resolution` is the number of points on each smooth stretch. The results are:

    along `step`:            dT, kappa, M, sigma_s, w, l_t, cracks and flags on first loading.
                             Each crack is two points of one gradient. Also M_rel = M/(h² f_ct),
                             and M_I and M_II of a ring that is all in state I or II
    along `crack`:           the events: dT_crack, M_crack, … before, and M_after, … after
    along `crack`, `level`:  the curve with that many cracks: dT_reload, M_reload, …, and with
                             the transfer length frozen, dT_linear, kappa_linear and w_linear
    along `level`:           the way back from the peak: dT_unload, M_unload, …
    for each ring:           n_cracks, w_residual, dT_yield, dT_stable, M_cr and the like, and
                             M_p, sigma_p and w_p on the way back if `dT_p` is given
    """
    grid = history_grid(model, inputs, resolution)
    kept = (*_KEPT, *(name for name in _KEPT_IF_ASSESSED if name in grid.model.outputs))
    rings = compute_grid(replace(grid, outputs=(*Ring._fields, *kept, "dT_p")), 1)
    traced = _trace_all(grid, rings, resolution)
    variables = {
        name: _variable(grid, name, padded([each.get(name) for each in traced]))
        for name in max(traced, key=len)
    }
    for name in kept:
        variables[name] = _variable(grid, name, rings.values[name].ravel())
    attributes = analysis_attributes(grid, "history", resolution)
    results = xr.Dataset(variables, grid.coordinates(), attributes)
    results = _with_moments(results)
    results["flags"] = _flags(results, grid, rings)
    numbers = np.arange(1, results.sizes["crack"] + 1)
    return results.assign_coords(crack=("crack", numbers, quantity("crack").attributes))


def _trace_all(grid: Grid, rings: Computed, resolution: int) -> list[dict[str, np.ndarray]]:
    """The arrays of each ring in turn; none for an impossible ring."""
    values = {name: array.ravel() for name, array in rings.values.items()}
    possible = np.isfinite(values["n_cracks"])
    if not possible.any():
        raise InputError(_ALL_IMPOSSIBLE.format(reason=next(iter(rings.reasons)).reason))
    most = int(values["n_cracks"][possible].max())
    if (points := grid.points * (most + 3) * resolution) > MOST_POINTS:
        raise InputError(_TOO_MANY_POINTS.format(cracks=most, points=points, most=MOST_POINTS))
    return [
        trace(
            Ring(*(float(values[name][k]) for name in Ring._fields)),
            resolution,
            float(values["dT_p"][k]) if "dT_p" in grid.inputs else None,
        )
        if possible[k]
        else {}
        for k in range(grid.points)
    ]


def padded(arrays: Sequence[np.ndarray | None]) -> np.ndarray:
    """The arrays one above the other, filled up with NaN to the largest."""
    shape = np.max([array.shape for array in arrays if array is not None], axis=0).astype(int)
    stack = np.full((len(arrays), *shape), math.nan)
    for row, array in enumerate(arrays):
        if array is not None:
            stack[(row, *map(slice, array.shape))] = array
    return stack


def _variable(grid: Grid, name: str, stack: np.ndarray) -> xr.Variable:
    stem, _, suffix = name.rpartition("_")
    dims: Iterable[str] = _DIMS.get(suffix, ("step",) * (stack.ndim - 1))
    attributes = quantity(stem if suffix in _DIMS else name, "history").attributes
    if suffix in _DIMS:
        attributes["long_name"] += f" {_QUALIFIERS[suffix].en}"
        attributes["long_name_de"] += f" {_QUALIFIERS[suffix].de}"
    shape = (*grid.sizes.values(), *stack.shape[1:])
    return xr.Variable((*grid.sizes, *dims), stack.reshape(shape), attributes)


def _with_moments(results: xr.Dataset) -> xr.Dataset:
    """With the moment made dimensionless, and the straight lines that it lies between."""
    dT, M, M_cr = (results[name] for name in ("dT", "M", "M_cr"))
    moments = {
        "M_rel": M * basic.KILO / (results["h"] ** 2 * results["f_ct"]),
        "M_I": dT / results["dT_0"] * M_cr,
        "M_II": dT / results["dT_II"] * M_cr,
    }
    return results.assign(
        {
            name: (dT.dims, moment.transpose(*dT.dims).values, quantity(name, "history").attributes)
            for name, moment in moments.items()
        }
    )


def _flags(results: xr.Dataset, grid: Grid, rings: Computed) -> xr.DataArray:
    """The flags of each point on first loading. Those of the whole ring hold at all of them."""
    model = grid.model
    on_the_path = (*get_model("ring").flags, OVER_LIMIT)
    findings = [flag for flag in model.flags if flag not in on_the_path]
    every = (*FLAGS, *findings, OVER_LIMIT, SOLID)
    listed = replace(model, flags=every, steps=(), outputs=(), checks=())
    of_ring = np.zeros(rings.flags.shape, np.uint32)
    for flag in {INVALID, EXTRAPOLATED, SOLID, *findings} & set(model.flags):
        of_ring[rings.flags & model.mask(flag.name) != 0] |= listed.mask(flag.name)
    flags = xr.DataArray(of_ring.reshape(tuple(grid.sizes.values())), dims=tuple(grid.sizes))
    attributes = flag_attributes(listed, rings.reason_counts)
    table = FlagTable.of(xr.Dataset({"flags": flags.assign_attrs(attributes)}))
    return (
        (flags | path_flags(results, table)).transpose(*results["dT"].dims).assign_attrs(attributes)
    )


def path_flags(results: xr.Dataset, table: FlagTable) -> xr.DataArray:
    """The flags that follow from dT, sigma_s, w and cracks."""
    dT, complete = results["dT"], results["cracks"] == results["n_max"]
    raised = {
        OVERSTRESSED: (results["steel"] == "elastic") & (results["sigma_s"] > results["fyk"]),
        PLASTIC: (results["cracks"] == results["n_cracks"]) & (dT > results["dT_yield"]),
        COMPLETE: complete & (dT > results["dT_stable"]),
        OVER_LIMIT: results["w"] > results.get("w_limit", math.inf),
    }
    bits = [where.variable * np.uint32(table.mask(flag.name)) for flag, where in raised.items()]
    return xr.DataArray(sum(bits[1:], bits[0]).astype(np.uint32).to_base_variable(), attrs={})


Path = Literal["loading", "reload", "linear", "unload", "state_I", "state_II"]
_STATE_LINES = {"state_I": "M_I", "state_II": "M_II"}

_ALONG_PATH = ("dT", "kappa", "M", "sigma_s", "w", "l_t", "cracks")


class Analysis(Part):
    takes_formulas = False

    resolution: StrictInt = RESOLUTION
    paths: Annotated[tuple[Path, ...], Listed, Field(min_length=1)] | None = None

    def declaration(self) -> Model:
        return history_model(self.model)

    def inputs(self) -> dict[str, Any]:
        if self.outputs is not None:
            raise InputError(_OUTPUTS_GIVEN)
        if self.paths and len(set(self.paths)) < len(self.paths):
            raise InputError(_PATH_TWICE.format(paths=list(self.paths)))
        inputs = Part.inputs(self.model_copy(update={"fixed": without_cracks(self.fixed)}))
        history_grid(self.model, inputs, self.resolution)
        return inputs

    def compute(self, context: Context) -> xr.Dataset:
        results = history(self.model, resolution=self.resolution, **self.inputs())
        return _side_by_side(results, self.paths) if self.paths else results


def _along_step(results: xr.Dataset, name: str, path: Path) -> xr.Variable:
    """One variable on one path. Reloading curves follow each other with a gap between them."""
    if path == "loading":
        return results[name].variable
    if path in _STATE_LINES:
        known = {"dT": "dT", "kappa": "kappa", "M": _STATE_LINES[path]}
        return results[known[name]].variable if name in known else results["dT"].variable * math.nan
    own = f"{name}_{path}" if f"{name}_{path}" in results else f"{name}_reload"
    if (name, path) == ("l_t", "linear"):
        values = (0 * results["dT_linear"] + results["l_e"]).variable
    elif name == "cracks":
        count = results["n_cracks" if path == "unload" else "crack"]
        values = (0 * results[f"dT_{path}"] + count).variable
    else:
        values = results[own].variable
    if path != "unload":
        values = values.pad(level=(0, 1))
    rings = results["n_cracks"]
    return xr.Variable((*rings.dims, "step"), values.values.reshape(*rings.shape, -1))


def _side_by_side(results: xr.Dataset, paths: tuple[Path, ...]) -> xr.Dataset:
    """The paths along an axis of their own, so that one chart can show several."""
    stacked = results.drop_dims(["step", "level"])
    stacked.coords["path"] = "path", list(paths), quantity("path", "history").attributes
    for name in _ALONG_PATH:
        curves = [_along_step(results, name, path) for path in paths]
        steps = max(1, *(curve.sizes["step"] for curve in curves))
        curves = [curve.pad(step=(0, steps - curve.sizes["step"])) for curve in curves]
        stacked[name] = xr.Variable.concat(curves, "path")
        stacked[name].attrs = results[name].attrs
    of_ring = results["flags"].isel(step=0)  # at ΔT = 0 no other flag is raised
    loading = stacked["path"] == "loading"
    elastic_back = stacked.assign(dT_yield=stacked["dT_yield"].where(loading, np.inf))
    of_point = path_flags(elastic_back, FlagTable.of(results))
    flags = (of_point.variable | of_ring.variable).transpose(*stacked["dT"].dims)
    return _with_moments(stacked).assign(flags=(flags.dims, flags.values, results["flags"].attrs))
