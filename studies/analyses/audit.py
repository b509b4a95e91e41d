"""Holds a rule against limits over a grid: where it fails, how badly, and what it wastes."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
import xarray as xr

from ...kernels.basic import PER_CENT
from ..declaration import INVALID, Flag, Model
from ..engine.sweeps import grid_results
from ..errors import InputError, unknown
from ..formulas import with_formulas
from ..inputs import limits as sizes
from ..inputs.arrays import holds_words, reason_text
from ..inputs.grid import Grid
from ..results.flags import flagged, invalid_reasons
from ..results.notes import read_notes, stored_notes
from ..text import Text
from ._adequacy import adequate_up_to
from ._base import UNLIKE_UNITS, Context
from ._criteria import (
    PROPOSED,
    Limits,
    failure_note,
    limited_names,
    named_flags,
    parse_limits,
    tally,
    uncounted_failures,
)
from ._distributions import Discrete, describe
from ._power_rule import PowerRule
from ._sensitivity import SensitivityPart, earlier_part
from ._setting import (
    Setting,
    as_names,
    flag_share,
    per_cent,
    qualified,
    require_variable,
    setting_with,
    statistic,
)

_WORKING_COPIES = 4
_WORST = Text("{} in the worst case", "{} im ungünstigsten Fall")
_GREATEST = Text("greatest {}", "{}, Größtwert")
_OVER = Text("share failing by {}", "Anteil nicht erfüllt: {}")

_TOO_LARGE = Text(
    "The audit of {points:,} points needs {size}, more than half of the free memory. Use fewer "
    "values on some axes.",
    "Die Prüfung von {points:,} Punkten braucht {size}, mehr als die Hälfte des freien "
    "Arbeitsspeichers. Auf einigen Achsen weniger Werte wählen.",
)
_NO_NUMBERS = Text(
    "along = {along!r} is no axis of numbers. Name one that is.",
    "along = {along!r} ist keine Achse aus Zahlen. Eine solche nennen.",
)
_NO_GRID = Text(
    "An audit takes its shares over a grid. Give an axis that is not in by.",
    "Eine Prüfung bildet ihre Anteile über ein Raster. Eine Achse angeben, die nicht in by steht.",
)
_NO_LIMITS = Text(
    "limits is empty. Write it like { sigma_cr = 500 }.",
    "limits ist leer. Schreibweise: { sigma_cr = 500 }.",
)
_TOGETHER = Text(
    "provided and required go together. Give both or neither.",
    "provided und required gehören zusammen. Beide oder keines angeben.",
)
_ALL_IMPOSSIBLE = Text(
    "Every point is impossible: {reason}.", "Jeder Punkt ist unmöglich: {reason}."
)


def _audited_grid(setting: Setting, names: Sequence[str]) -> Grid:
    known = setting.grid.coordinates()
    wanted = dict.fromkeys(name for name in (*setting.grid.outputs, *names) if name not in known)
    grid = replace(setting.grid, outputs=tuple(wanted))
    if not sizes.fits_in_memory(size := _WORKING_COPIES * grid.size("float64")):
        raise InputError(_TOO_LARGE.format(points=grid.points, size=sizes.readable_size(size)))
    return grid


def _computed(grid: Grid, formula: PowerRule | None, jobs: int | None) -> xr.Dataset:
    results = grid_results(grid, jobs)
    if formula:
        value = formula({name: results[name] for name in formula.exponents})  # pyright: ignore[reportArgumentType]
        value = xr.DataArray(value).where(~flagged(results, INVALID.name))
        results[PROPOSED] = value.transpose(*grid.sizes).variable
    return results


def _utilisations(results: xr.Dataset, limits: Limits) -> dict[str, xr.DataArray]:
    """Each output over its limit. A valid point without a result fails without bound."""
    valid = ~flagged(results, INVALID.name)
    ratios = {}
    for name, limit in limits.items():
        bound = results[limit] if isinstance(limit, str) else xr.DataArray(limit)
        ratio = results[name] / bound.where(bound > 0)
        ratios[name] = ratio.fillna(np.inf).where(valid).transpose(*valid.dims)
    return ratios


def _worst_case(
    results: xr.Dataset, utilisation: xr.DataArray, over: Sequence[str]
) -> dict[str, xr.Variable]:
    """Inputs and outputs where the utilisation is greatest."""
    places = utilisation.fillna(-np.inf).argmax(list(over))
    assert isinstance(places, dict)
    where = {dim: place.variable for dim, place in places.items()}
    audited = utilisation.notnull().any(over).variable
    worst = {}
    for name, variable in results.variables.items():
        if name != "flags" and set(variable.dims) & set(over) and "long_name_de" in variable.attrs:
            picked = variable.to_base_variable().set_dims(dict(utilisation.sizes)).isel(where)
            blank: Any = "" if holds_words(variable.dtype) else np.nan
            picked = picked.where(audited, blank)
            attributes = qualified(variable.attrs, _WORST) | {
                "flags_in": "worst_flags",
                "stands_for": name,
            }
            worst[f"worst_{name}"] = xr.Variable(picked.dims, picked.values, attributes)
    return worst | {"worst_flags": results["flags"].variable.isel(where)}


def _described(array: xr.DataArray, attributes: Mapping[str, Any]) -> xr.Variable:
    return xr.Variable(array.dims, array.values, dict(attributes))


def _utilisation(results: xr.Dataset, limits: Limits, failing: Sequence[Flag]) -> xr.DataArray:
    """The greatest of them, and without bound where one of the `failing` flags is raised."""
    ratios = [ratio.values for ratio in _utilisations(results, limits).values()]
    ratios += [np.where(flagged(results, flag.name), np.inf, -np.inf) for flag in failing]
    return results["flags"].copy(data=np.max(ratios, axis=0))


def _verdicts(
    model: Model,
    results: xr.Dataset,
    limits: Limits,
    utilisation: xr.DataArray,
    over: Sequence[str],
) -> dict[str, xr.Variable]:
    ratios = _utilisations(results, limits)
    audited = utilisation.notnull().sum(over)

    def share(where: xr.DataArray) -> xr.DataArray:
        return where.sum(over) / audited.where(audited > 0)

    found = {
        "utilisation": utilisation,
        "audited_points": audited,
        "share_invalid": 1 - audited / math.prod(results.sizes[dim] for dim in over),
        "share_failing": share(utilisation > 1),
        "worst_utilisation": utilisation.reduce(np.fmax.reduce, over),
    }
    variables = {name: _described(array, statistic(name)) for name, array in found.items()}
    for name, ratio in ratios.items():
        attributes = results[name].attrs
        variables[f"share_failing_{name}"] = _described(
            share(ratio > 1), qualified(attributes, _OVER, "") | {"units": "1"}
        )
        greatest = results[name].where(ratio.notnull()).reduce(np.fmax.reduce, over)
        variables[f"greatest_{name}"] = _described(
            greatest, qualified(attributes, _GREATEST) | {"stands_for": name}
        )
    for flag in model.flags[1:]:
        raised = share(flagged(results, flag.name))
        variables[f"share_{flag.name}"] = _described(raised, flag_share(flag))
    for name, variable in variables.items():
        if name.startswith(("share_", "audited_")):
            variable.attrs["flags_in"] = ""
    variables["worst_utilisation"].attrs["flags_in"] = "worst_flags"
    return variables | _worst_case(results, utilisation, over)


def _excess(
    provided: xr.DataArray, required: xr.DataArray, utilisation: xr.DataArray, over: Sequence[str]
) -> dict[str, xr.Variable]:
    excess = (PER_CENT * (provided / required - 1)).where(utilisation.notnull())
    passing = excess.where(utilisation <= 1)
    count = passing.count(over)
    found = {
        "excess": excess.transpose(*utilisation.dims),
        "mean_excess": passing.sum(over) / count.where(count > 0),
        "max_excess": passing.reduce(np.fmax.reduce, over),
    }
    variables = {name: _described(array, statistic(name)) for name, array in found.items()}
    for name in ("mean_excess", "max_excess"):
        variables[name].attrs["flags_in"] = ""
    return variables


def _grid_notes(model: Model, results: xr.Dataset, over: Sequence[str]) -> list[Text]:
    """What the shares are taken over, and what they leave out."""
    axes = {
        dim: Discrete(model.quantity(dim), tuple(results[dim].values.tolist()))
        for dim in over
        if dim in model.inputs
    }
    grid, others = describe(axes), [dim for dim in over if dim not in axes]
    en, de = ("; ".join(filter(None, [text, *others])) for text in grid)
    notes = [Text(f"Grid of the audit: {en}.", f"Raster der Prüfung: {de}.")]
    for reason, count in invalid_reasons(results).items():
        share, why = count / results["flags"].size, reason_text(model, reason)
        notes.append(
            Text(
                f"Left out, {per_cent(share)} of all points: {why.en.partition(';')[0]}.",
                f"Ausgelassen, {per_cent(share, 'de')} aller Punkte: {why.de.partition(';')[0]}.",
            )
        )
    return notes


def _check_axes(setting: Setting, by: Sequence[str], along: str | None) -> list[str]:
    for key, name in [*(("by", name) for name in by), *([("along", along)] if along else [])]:
        if name not in setting.dims:
            raise unknown(Text(f"axis in {key}", f"{key}: unbekannte Achse"), name, setting.dims)
    if along and (along not in setting.grid.inputs or setting.grid.inputs[along].dtype.kind != "f"):
        raise InputError(_NO_NUMBERS.format(along=along))
    if not (over := [dim for dim in setting.dims if dim not in by]):
        raise InputError(_NO_GRID)
    return over


def audit(
    model: str | Model,
    /,
    limits: Mapping[str, Any],
    *,
    by: Sequence[str] | str = (),
    provided: str | None = None,
    required: str | None = None,
    along: str | None = None,
    rule: xr.Dataset | None = None,
    failure: Sequence[str] | str | None = None,
    outputs: Sequence[str] | None = None,
    formulas: Mapping[str, Any] | None = None,
    jobs: int | None = None,
    **inputs: Any,
) -> xr.Dataset:
    """Sweep a grid, and sum up where it breaks `limits`.

    limits:    upper limits on outputs, each a number or the name of another variable
    by:        the axes to keep apart; shares and worst cases are taken over all others
    provided, required:  two variables whose ratio gives the `excess` in per cent
    along:     an axis, to find the value `adequate_up_to` which nothing fails
    rule:      results of `calibrate`; the rule's value becomes the variable `proposed`
    failure:   flags that count as failing too

    `share_failing` is a share of the `audited_points`; `share_invalid` tells what those leave out.
    """
    model = with_formulas(model, formulas)
    setting = setting_with(model, inputs, outputs)
    over = _check_axes(setting, as_names(by), along)
    formula = None if rule is None else PowerRule.of(rule)
    units = {} if rule is None else {PROPOSED: rule.attrs["target_units"]}
    if not (upper := parse_limits(model, limits, units.values())):
        raise InputError(_NO_LIMITS)
    if (provided is None) != (required is None):
        raise InputError(_TOGETHER)
    pair = {key: name for key, name in (("provided", provided), ("required", required)) if name}
    if len({units.get(n) or require_variable(model, key, n).unit for key, n in pair.items()}) > 1:
        raise InputError(UNLIKE_UNITS.format(first=provided, second=required))
    terms = list(formula.exponents) if formula else []
    for name in terms:
        require_variable(model, Text("the rule", "Regel"), name)

    needed = [*limited_names(upper), *(name for name in pair.values() if name not in units), *terms]
    failing = named_flags(model, as_names(failure))
    grid = _audited_grid(
        setting, [*needed, *(() if all(f.always for f in failing) else model.outputs)]
    )
    results = _computed(grid, formula, jobs)
    if (reasons := invalid_reasons(results)).total() == grid.points:
        raise InputError(
            _ALL_IMPOSSIBLE.format(reason=reason_text(model, reasons.most_common(1)[0][0]))
        )
    notes = [
        failure_note(model, upper, [flag.meaning for flag in failing]),
        *_grid_notes(model, results, over),
    ]
    if rule is not None:
        stated = read_notes(rule.attrs)[:2]  # the formula and its range
        attributes = statistic(PROPOSED) | {"units": units[PROPOSED], "notes": stored_notes(stated)}
        results[PROPOSED].attrs = attributes
        notes += [note.text for note in stated]

    utilisation = _utilisation(results, upper, failing)
    variables = _verdicts(model, results, upper, utilisation, over)
    if provided and required:
        variables |= _excess(results[provided], results[required], utilisation, over)
    passing_flags = results["flags"].values[utilisation.values <= 1]
    notes += uncounted_failures(
        model, tally(model, passing_flags), passing_flags.size, failure is not None
    )

    def assess(points: Grid) -> tuple[xr.DataArray, xr.DataArray]:
        there = _computed(points, formula, jobs)
        return _utilisation(there, upper, failing), there["flags"]

    if along:
        variables |= adequate_up_to(grid, utilisation, along, assess)
    for name in variables.keys() & {"utilisation", "worst_utilisation", "adequate_up_to"}:
        variables[name].attrs["stands_for"] = " ".join(upper)
    for name, array in results.data_vars.items():
        variables[f"{model.name}_{name}" if name in variables else str(name)] = array.variable
    keys = {"limits": upper, "by": as_names(by), "along": along, "failure": failure, **pair}
    return setting.dataset(variables, {}, notes, analysis="audit", **keys)


class Analysis(SensitivityPart):
    limits: dict[str, Any]
    by: tuple[str, ...] | str = ()
    provided: str | None = None
    required: str | None = None
    along: str | None = None
    failure: tuple[str, ...] | str | None = None
    rule: str | None = None  # a calibration above this part

    def compute(self, context: Context) -> xr.Dataset:
        rule = None if self.rule is None else earlier_part(context, "rule", self.rule)
        return audit(self.declaration(), rule=rule, **self.arguments(context, "rule"))
