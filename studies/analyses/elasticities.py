"""Elasticities: by how many per cent an output moves when one input moves by one."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import xarray as xr

from ...kernels.basic import PER_CENT
from ..declaration import Model
from ..errors import InputError
from ..formulas import with_formulas
from ..inputs.rules import defaults, input_for
from ..inputs.values import possible
from ..results.flags import flag_attributes
from ..results.noise import NOISE
from ..text import Text, format_number
from ._base import Context
from ._evaluating import POINTS, evaluate_all
from ._ranking import TABLE, ranking_axes
from ._sensitivity import SensitivityPart
from ._setting import (
    Setting,
    as_names,
    number_between,
    require_outputs,
    setting_with,
    statistic,
)

SLOPE_STEP = 1e-4  # well above the tolerance of the solvers, and well below any curvature
_MEND = Text(
    "Move the point, reduce change, or leave the input out of parameters.",
    "Den Punkt verschieben, change verkleinern oder die Eingabe aus parameters streichen.",
)

_IMMOVABLE = Text(
    "parameters: {name} cannot move by ±{change:g} %, as it is zero, at the end of its range or "
    "not continuous. {mend}",
    "parameters: {name} lässt sich nicht um ±{change:g} % ändern, da der Wert null ist, am Ende "
    "seines Bereichs liegt oder nicht stetig ist. {mend}",
)
_NONE_MOVABLE = Text(
    "No input can move by ±{change:g} %. Reduce change.",
    "Keine Eingabe lässt sich um ±{change:g} % ändern. change verkleinern.",
)


def _can_move(model: Model, name: str, values: np.ndarray, change: float) -> bool:
    quantity = model.quantity(name)
    if values.dtype.kind != "f" or quantity.integer or not values.all():
        return False
    return all(possible(quantity, values * (1 + sign * change)).all() for sign in (-1, 1))


def _base_values(
    setting: Setting, parameters: tuple[str, ...], change: float, jobs: int | None
) -> dict[str, np.ndarray]:
    """The parameters at the point itself, given or derived."""
    model, given = setting.model, setting.inputs_at(np.s_[:, None])
    known = {name: np.array(value) for name, value in defaults(model, given).items()} | given
    if not parameters:
        movable = [n for n in model.inputs if n in known and _can_move(model, n, known[n], change)]
        return {name: known[name] for name in movable}
    names = [input_for(model, name) for name in parameters]
    derived = [name for name in names if name not in known]
    known |= evaluate_all(model, given, derived, jobs, POINTS, _MEND).values
    for name in names:
        if not _can_move(model, name, known[name], change):
            raise InputError(_IMMOVABLE.format(name=name, change=PER_CENT * change, mend=_MEND))
    return {name: known[name] for name in names}


def _moved(
    setting: Setting, name: str, values: np.ndarray, jobs: int | None
) -> Mapping[str, np.ndarray]:
    # A call for each parameter: giving a derived input would cut it off from what it follows.
    inputs = setting.inputs_at(np.s_[:, None]) | {name: values}
    what = Text(f"points with {name} moved", f"Punkte mit geändertem {name}")
    return evaluate_all(setting.model, inputs, setting.grid.outputs, jobs, what, _MEND).values


def elasticities(
    model: str | Model,
    /,
    parameters: Sequence[str] | None = None,
    *,
    outputs: Sequence[str] | None = None,
    change: float = 10,
    formulas: Mapping[str, Any] | None = None,
    jobs: int | None = None,
    **inputs: Any,
) -> xr.Dataset:
    """The local `elasticity` d ln(output)/d ln(parameter), over (output, parameter).

    parameters:  by default every continuous input that has a value and can move both ways.
                 Derived inputs, such as `bond_A`, may be named too
    change:      in per cent; `lowered` and `raised` are the outputs after it, `base` before

    At a kink `elasticity_below` and `elasticity_above` differ, and `elasticity` is their mean.
    It is NaN where the output is zero.
    """
    setting = setting_with(with_formulas(model, formulas), inputs, outputs)
    require_outputs(setting)
    change = number_between("change", change, 0.1, 90)
    factors = 1 + np.array([-change / PER_CENT, -SLOPE_STEP, SLOPE_STEP, change / PER_CENT])
    setting.limit_work(len(setting.model.inputs) * 1000, Text("the outputs", "outputs"))
    points, names = setting.grid.points, setting.grid.outputs
    here = evaluate_all(setting.model, setting.inputs_at(np.s_[:]), names, jobs, POINTS, _MEND)
    bases = _base_values(setting, as_names(parameters), change / PER_CENT, jobs)
    if not bases:
        raise InputError(_NONE_MOVABLE.format(change=change))

    base = np.stack([np.broadcast_to(here.values[name], points) for name in names], axis=1)
    moved = np.empty((len(factors), points, len(names), len(bases)))
    for k, (parameter, value) in enumerate(bases.items()):
        for j, output in enumerate(_moved(setting, parameter, value * factors, jobs).values()):
            moved[:, :, j, k] = np.broadcast_to(output, (points, len(factors))).T
    centre = base[..., None]
    # An input whose large moves change only the noise has no slope either.
    idle = (np.abs(moved - centre) <= NOISE * np.abs(centre)).all(axis=0)
    moved = np.where(idle, centre, moved)
    scale = SLOPE_STEP * np.where(centre == 0, np.nan, centre)
    below, above = (centre - moved[1]) / scale, (moved[2] - centre) / scale

    table = {
        "elasticity": (below + above) / 2,
        "elasticity_below": below,
        "elasticity_above": above,
        "lowered": moved[0],
        "raised": moved[3],
    }
    variables = {name: setting.variable(v, statistic(name), *TABLE) for name, v in table.items()}
    values = np.stack([np.broadcast_to(v, (points, 1))[:, 0] for v in bases.values()], axis=1)
    variables |= {
        "base": setting.variable(base, statistic("base"), "output"),
        "base_input": setting.variable(values, statistic("base_input"), "parameter"),
        "change": xr.Variable((), change, statistic("change")),
        "flags": setting.variable(
            np.broadcast_to(here.flags, points).copy(), flag_attributes(setting.model)
        ),
    }
    note = Text(
        f"One input at a time moves by ±{format_number(change)} %.",
        f"Jeweils eine Eingabe wird um ±{format_number(change, 'de')} % verändert.",
    )
    return setting.dataset(
        variables,
        ranking_axes(setting, list(bases)),
        [note],
        analysis="elasticities",
        parameters=list(bases),
        change=change,
    )


class Analysis(SensitivityPart):
    parameters: tuple[str, ...] | None = None
    change: float | None = None

    def compute(self, context: Context) -> xr.Dataset:
        return elasticities(self.declaration(), **self.arguments(context))
