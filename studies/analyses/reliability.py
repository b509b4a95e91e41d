"""Reliability by Monte Carlo: the probability of failing, and the bands of the outputs."""

from collections import Counter
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import xarray as xr
from pydantic import Field

from ...kernels.basic import PER_CENT
from ..declaration import INVALID, NOT_CONVERGED, Flag, Model
from ..engine.points import evaluate
from ..errors import InputError, unknown
from ..formulas import with_formulas
from ..inputs.rules import alternatives, input_for
from ..results.flags import flag_attributes
from ..results.notes import read_notes, stored_notes
from ..text import Text, format_number
from ._base import Context
from ._criteria import (
    failure_note,
    limited_names,
    named_flags,
    parse_limits,
    tally,
    uncounted_failures,
)
from ._distributions import Distribution, Scatter, about_nominal, describe, parse_distributions
from ._evaluating import evaluate_all
from ._sensitivity import SensitivityPart, earlier_part
from ._setting import (
    Setting,
    as_names,
    confidence_level,
    extrapolated_share,
    number_between,
    per_cent,
    qualified,
    setting_with,
    statistic,
    whole_number,
)

SAMPLES_IN_BLOCK = 2**20
ASSUMED = Text("assumed", "angenommen")

_NO_FAILURE = Text(
    "No flag of {model} means failure. Give limits, or a flag as failure.",
    "Kein Hinweis von {model} bedeutet Versagen. limits angeben oder in failure einen Hinweis "
    "nennen.",
)
_NO_NOMINAL = Text(
    "{name} has no nominal value to hold or scatter about. Give it one.",
    "{name} hat keinen Nennwert, der festgehalten werden oder streuen könnte. Einen angeben.",
)
_WITH_OWN_MEAN = Text("scatter with a mean or range", "scatter mit Mittelwert oder Bereich")
_ALSO_TAKEN = Text(
    "{name} has a value of its own and is in take too. Keep one.",
    "{name} hat einen eigenen Wert und steht auch in take. Nur eines angeben.",
)
_UNKNOWN_VARIABLE = Text("variable of {part} in take", "take: im Teil {part} unbekannte Variable")


def binomial_bounds(failed: np.ndarray, samples: int, confidence: float) -> np.ndarray:
    """The exact interval of Clopper and Pearson, which holds for no failure at all too."""
    from scipy.special import betaincinv

    tail = (1 - confidence) / 2
    low = np.where(failed == 0, 0.0, betaincinv(failed, samples - failed + 1, tail))
    high = np.where(failed == samples, 1.0, betaincinv(failed + 1, samples - failed, 1 - tail))
    return np.array([low, high])


def _failure_flags(model: Model, names: tuple[str, ...], has_limits: bool) -> list[Flag]:
    if names or has_limits:
        return named_flags(model, names)
    if failing := [f for f in model.flags if f.fails and f not in (INVALID, NOT_CONVERGED)]:
        return failing
    raise InputError(_NO_FAILURE.format(model=model.name))


def _nominal(
    setting: Setting, scatter: Mapping[str, Distribution], hold: list[str], jobs: int | None
) -> tuple[dict[str, np.ndarray], np.ndarray, Counter[str]]:
    """The inputs to hold or to scatter about, the flags, and why points are invalid."""
    medians = {name: setting.grid.inputs[name].values for name in setting.sampled}
    names = [*hold, *(name for name in scatter if name not in setting.sampled)]
    result = evaluate(setting.model, setting.inputs_at(np.s_[:]) | medians, names, jobs)
    flags = np.broadcast_to(result.flags, setting.grid.points)
    valid = flags & setting.model.mask(INVALID.name) == 0
    if not valid.any():
        raise InputError(result.fault((0,) * result.flags.ndim))
    values = {name: np.broadcast_to(array, valid.shape) for name, array in result.values.items()}
    for name, array in values.items():
        if not np.isfinite(array[valid]).all():
            raise InputError(_NO_NOMINAL.format(name=name))
    return values, flags, Counter({rule.reason.en: n for rule, n in result.reasons.items()})


def _bands(
    setting: Setting, quantiles: Mapping[str, np.ndarray], levels: Sequence[float]
) -> dict[str, xr.Variable]:
    variables = {}
    for name, columns in quantiles.items():
        attributes = setting.model.quantity(name).attributes
        for suffix, level, column in zip(("low", "median", "high"), levels, columns, strict=True):
            en, de = format_number(level), format_number(level, "de")
            how = Text(f"{{}}, {en} % quantile", f"{{}}, {de}-%-Quantil")
            if suffix == "median":
                how = Text("{}, median", "{}, Median")
            variables[f"{name}_{suffix}"] = setting.variable(column, qualified(attributes, how))
    return variables


def reliability(
    model: str | Model,
    /,
    scatter: Mapping[str, Any],
    *,
    failure: Sequence[str] | str | None = None,
    limits: Mapping[str, Any] | None = None,
    hold: Sequence[str] | str | None = None,
    outputs: Sequence[str] = (),
    band: float = 90,
    samples: int = 10_000,
    seed: int = 0,
    confidence: float = 0.95,
    formulas: Mapping[str, Any] | None = None,
    jobs: int | None = None,
    **inputs: Any,
) -> xr.Dataset:
    """The `probability` of failing, from 0 to 1, with `probability_low` and `probability_high`.

    scatter:  distributions as in `sobol`. One without a mean scatters about the input's nominal
              value at each point, be it given, a default or derived
    failure:  flags that count as failing; without it and `limits`, all that fail a check
    limits:   upper limits on outputs, each a number or the name of another variable
    hold:     derived inputs that keep their nominal value, such as `s` where `rho` is given
    outputs:  each gives `<name>_low`, `_median` and `_high`, which span `band` per cent of it

    All points of a grid share their random numbers, so curves are smooth. A point that is invalid
    as it stands gives NaN; an invalid sample at any other is an error.
    """
    model = with_formulas(model, formulas)
    distributions = parse_distributions(model, "scatter", scatter)
    absolute = {name: d for name, d in distributions.items() if not about_nominal(d)}
    setting = setting_with(model, inputs, outputs, absolute, _WITH_OWN_MEAN)
    samples, seed = whole_number("samples", samples, 100), whole_number("seed", seed, 0)
    confidence, band = confidence_level(confidence), number_between("band", band, 1, 99.9)
    setting.limit_work(samples, "samples")
    upper = parse_limits(model, limits or {})
    failing = _failure_flags(model, as_names(failure), bool(upper))
    held = [input_for(model, name) for name in as_names(hold)]
    nominal, flags, reasons = _nominal(setting, distributions, held, jobs)

    wanted = [*setting.grid.outputs, *limited_names(upper)]
    if not all(flag.always for flag in failing):
        wanted += model.outputs
    replaced = alternatives(model, [*held, *distributions])
    mask = sum(model.mask(flag.name) for flag in failing)
    # A stream for each input, so that adding one leaves the others' samples as they were.
    shares = {
        name: np.random.default_rng([seed, *name.encode()]).uniform(1e-16, 1, samples)
        for name in distributions
    }
    levels = [(PER_CENT - band) / 2, PER_CENT / 2, (PER_CENT + band) / 2]
    failed, extrapolated = np.full((2, setting.grid.points), np.nan)
    quantiles = {name: np.full((3, setting.grid.points), np.nan) for name in setting.grid.outputs}

    valid = np.flatnonzero(flags & model.mask(INVALID.name) == 0)
    uncounted, passing = Counter[Flag](), 0
    rows_in_block = max(1, SAMPLES_IN_BLOCK // samples)
    for rows in np.split(valid, range(rows_in_block, valid.size, rows_in_block)):
        values = {n: v for n, v in setting.inputs_at(rows[:, None]).items() if n not in replaced}
        values |= {name: nominal[name][rows, None] for name in held}
        for name, distribution in distributions.items():
            if isinstance(distribution, Scatter) and name in nominal:
                means, where = np.unique(nominal[name][rows], return_inverse=True)
                drawn = distribution.quantile(shares[name], means[:, None])
                values[name] = drawn[where] if means.size > 1 else drawn
            else:
                values[name] = distribution.quantile(shares[name])[None]
        result = evaluate_all(model, values, list(dict.fromkeys(wanted)), jobs)
        fails = result.flags & mask != 0
        for name, limit in upper.items():
            fails |= result.values[name] > (
                result.values[limit] if isinstance(limit, str) else limit
            )
        failed[rows] = np.count_nonzero(fails, axis=1)
        uncounted += tally(model, result.flags[~fails])
        passing += np.count_nonzero(~fails)
        extrapolated[rows] = extrapolated_share(model, result.flags)
        for name, columns in quantiles.items():
            columns[:, rows] = np.percentile(result.values[name], levels, axis=1)

    names = ("probability", "probability_low", "probability_high")
    estimates = (failed / samples, *binomial_bounds(failed, samples, confidence))
    variables = {
        name: setting.variable(estimate, statistic(name))
        for name, estimate in zip(names, estimates, strict=True)
    }
    variables |= _bands(setting, quantiles, levels) | setting.extrapolation(extrapolated)
    variables["flags"] = setting.variable(flags.copy(), flag_attributes(model, reasons))
    spread = describe(distributions, ASSUMED)
    notes = [
        Text(f"Independent scatter: {spread.en}.", f"Unabhängige Streuungen: {spread.de}."),
        failure_note(model, upper, [flag.meaning for flag in failing]),
        *uncounted_failures(model, uncounted, int(passing), failure is not None),
        Text(
            f"{samples} samples a point, seed {seed}, {per_cent(confidence)} confidence bounds.",
            f"{samples} Stichproben je Punkt, Startwert {seed}, Konfidenzniveau "
            f"{per_cent(confidence, 'de')}.",
        ),
    ]
    return setting.dataset(
        variables,
        {},
        notes,
        analysis="reliability",
        scatter=scatter,
        failure=[flag.name for flag in failing],
        limits=upper,
        hold=held,
        band=band,
        samples=samples,
        seed=seed,
        confidence=confidence,
    )


class Analysis(SensitivityPart):
    scatter: dict[str, Any] | str
    take: dict[str, str] = Field(default_factory=dict)  # input → "part.variable"
    failure: tuple[str, ...] | str | None = None
    limits: dict[str, Any] | None = None
    hold: tuple[str, ...] | str | None = None
    band: float | None = None
    samples: int | None = None
    seed: int | None = None
    confidence: float | None = None

    def _taken(self, context: Context, own: dict[str, Any]) -> dict[str, xr.DataArray]:
        taken = {}
        for name, reference in self.take.items():
            if input_for(self.declaration(), name) in own:
                raise InputError(_ALSO_TAKEN.format(name=name))
            part, _, variable = reference.partition(".")
            source = earlier_part(context, "take", part)
            if variable not in source.data_vars:
                raise unknown(
                    _UNKNOWN_VARIABLE.format(part=part), variable, map(str, source.data_vars)
                )
            taken[name] = source[variable]
        return taken

    def compute(self, context: Context) -> xr.Dataset:
        model, arguments = self.declaration(), self.arguments(context, "take")
        taken = self._taken(context, arguments)
        # A design belongs to the structure that it was made for, so its inputs come along.
        scatter = parse_distributions(model, "scatter", arguments["scatter"])
        open_inputs = [n for n in model.inputs if n not in scatter or about_nominal(scatter[n])]
        inherited: dict[str, Any] = {}
        for array in taken.values():
            for name, coordinate in array.coords.items():
                if name in open_inputs and not coordinate.attrs.get("default"):
                    inherited[str(name)] = coordinate if coordinate.dims else coordinate.item()
        inputs: dict[str, Any] = inherited | taken | arguments
        results = reliability(model, **inputs)
        notes = (note for each in (*taken.values(), results) for note in read_notes(each.attrs))
        return results.assign_attrs(notes=stored_notes(notes))
