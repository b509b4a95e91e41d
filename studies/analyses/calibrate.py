"""Fits a short rule that is nowhere below an exact requirement, and verifies it."""

import decimal
import math
from collections.abc import Mapping, Sequence
from numbers import Real
from typing import Any

import numpy as np
import xarray as xr

from ...kernels.basic import PER_CENT
from ..declaration import Model
from ..engine.points import Evaluation
from ..errors import InputError
from ..formulas import with_formulas
from ..inputs.arrays import as_array
from ..results.flags import flag_attributes
from ..text import Language, Text
from ._base import Context
from ._criteria import tally, uncounted_failures
from ._distributions import Discrete, Scatter, Uniform, describe, parse_distributions
from ._evaluating import POINTS, evaluate_all
from ._power_rule import PowerRule
from ._sensitivity import SensitivityPart
from ._setting import (
    Setting,
    flag_share,
    names_axis,
    number_between,
    qualified,
    require_variable,
    setting_with,
    statistic,
    whole_number,
)

FREE = "fit"
EXPONENT_DECIMALS = 2
LARGEST_EXPONENT = 10
MOST_FIT_POINTS, MOST_VERIFIED_POINTS = 10**6, 2 * 10**7
SCATTERED_SHARE = 0.25  # random points between the nodes, as a share of `verify`
_ROUNDS = 100

_NO_TERMS = Text(
    'terms = {terms!r} is empty. Write it like {{ h = 1, d_s = "{free}" }}.',
    'terms = {terms!r} ist leer. Schreibweise: {{ h = 1, d_s = "{free}" }}.',
)
_NO_EXPONENT = Text(
    'terms: {name} = {exponent!r} is no exponent. Give a number within ±{most}, or "{free}".',
    'terms: {name} = {exponent!r} ist kein Exponent. Eine Zahl innerhalb ±{most} oder "{free}" '
    "angeben.",
)
_NARROW = Text("Narrow the ranges.", "Die Bereiche einengen.")
_NOT_POSITIVE = Text(
    "{name} falls to {least:g}, where a rule of powers has no meaning. Narrow the ranges, or "
    "leave this term out.",
    "{name} fällt auf {least:g}, wo ein Potenzansatz keinen Sinn hat. Die Bereiche einengen oder "
    "diesen Faktor weglassen.",
)
_DEPENDENT = Text(
    'The terms marked "{free}" do not vary independently over the ranges. Give a constant or '
    "repeated term a number as its exponent.",
    'Die mit "{free}" markierten Faktoren variieren über die Bereiche nicht unabhängig. Einem '
    "konstanten oder doppelten Faktor eine Zahl als Exponenten geben.",
)
_DIVERGES = Text(
    'The fit does not converge. Mark fewer terms "{free}".',
    'Die Anpassung konvergiert nicht. Weniger Faktoren mit "{free}" markieren.',
)
_ONLY_SETS = Text(
    "ranges has only sets of values. Give at least one input a [low, high].",
    "ranges enthält nur Wertelisten. Mindestens einer Eingabe einen Bereich [von, bis] geben.",
)
_TOO_MANY = Text(
    "The {purpose} would take {points:,} points; the limit is {most:,}. Reduce levels or verify, "
    "or give fewer ranges.",
    "Die {purpose} bräuchte {points:,} Punkte; die Grenze ist {most:,}. levels oder verify "
    "verkleinern oder weniger Bereiche angeben.",
)
_NO_RANGE = Text(
    "ranges.{name} is a distribution. A rule holds over a [low, high].",
    "ranges.{name} ist eine Verteilung. Eine Regel gilt über einen Bereich [von, bis].",
)
_HAS_AXIS = Text(
    "{name} is an axis, but one rule is fitted. Put it in ranges.",
    "{name} ist eine Achse, angepasst wird aber eine einzige Regel. Nach ranges verschieben.",
)
_HAS_OUTPUTS = Text(
    "A calibration has a target, and no outputs. Remove outputs.",
    "Eine Kalibrierung hat ein target und keine outputs. outputs streichen.",
)


def _parse_terms(model: Model, terms: Any) -> dict[str, float | None]:
    if not isinstance(terms, Mapping) or not terms:
        raise InputError(_NO_TERMS.format(terms=terms, free=FREE))
    for name, exponent in terms.items():
        require_variable(model, "terms", name)
        is_number = isinstance(exponent, Real) and not isinstance(exponent, bool)
        if exponent != FREE and not (is_number and abs(float(exponent)) <= LARGEST_EXPONENT):
            raise InputError(
                _NO_EXPONENT.format(name=name, exponent=exponent, most=LARGEST_EXPONENT, free=FREE)
            )
    return {name: None if e == FREE else float(e) for name, e in terms.items()}


def _grid_points(setting: Setting, levels: int) -> int:
    ranges = setting.sampled.values()
    return math.prod(len(r.values) if isinstance(r, Discrete) else levels for r in ranges)


def _nodes(setting: Setting, levels: int) -> dict[str, np.ndarray]:
    """A full grid over the ranges, ends included."""
    axes = [
        as_array(r.values) if isinstance(r, Discrete) else r.quantile(np.linspace(0, 1, levels))
        for r in setting.sampled.values()
    ]
    return dict(zip(setting.sampled, np.meshgrid(*axes, indexing="ij", sparse=True), strict=True))


def _positive(
    setting: Setting, varied: Mapping[str, np.ndarray], names: Sequence[str], jobs: int | None
) -> Evaluation:
    inputs = setting.inputs_at(0) | dict(varied)
    result = evaluate_all(setting.model, inputs, names, jobs, POINTS, _NARROW)
    for name, values in result.values.items():
        if values.min() <= 0:
            raise InputError(_NOT_POSITIVE.format(name=name, least=values.min()))
    return result


def _best_exponents(logs: np.ndarray, wanted: np.ndarray) -> np.ndarray:
    """Minimise the mean of rule/requirement, subject to rule ≥ requirement at every point.

    In logarithms the rule is linear and the problem convex, so a local optimum is the optimum.
    Few points bind; each round adds the one that the last solution misses most.
    """
    from scipy.optimize import LinearConstraint, minimize
    from scipy.special import softmax

    design = np.column_stack([np.ones(len(wanted)), logs - logs.mean(axis=0)])
    if np.linalg.matrix_rank(design, tol=1e-8 * math.sqrt(len(wanted))) < design.shape[1]:
        raise InputError(_DEPENDENT.format(free=FREE))

    def log_total(fitted: np.ndarray) -> tuple[float, np.ndarray]:
        log_ratio = design @ fitted - wanted
        return np.logaddexp.reduce(log_ratio), softmax(log_ratio) @ design

    fitted, binding = np.linalg.lstsq(design, wanted)[0], []
    bounds = [(None, None), *[(-LARGEST_EXPONENT, LARGEST_EXPONENT)] * logs.shape[1]]
    for _ in range(_ROUNDS):
        shortfall = wanted - design @ fitted
        if shortfall.max() < 1e-7:
            return fitted[1:]
        binding.append(shortfall.argmax())
        fitted[0] += shortfall.max()
        safe = LinearConstraint(design[binding], wanted[binding])  # pyright: ignore[reportArgumentType]
        found = minimize(
            log_total, fitted, method="SLSQP", jac=True, bounds=bounds, constraints=safe, tol=1e-10
        )
        if not found.success:
            break
        fitted = found.x
    raise InputError(_DIVERGES.format(free=FREE))


def _fit(
    values: Mapping[str, np.ndarray],
    target: str,
    terms: Mapping[str, float | None],
    margin: float,
    digits: int,
) -> PowerRule:
    exponents = {name: exponent or 0.0 for name, exponent in terms.items()}
    if free := [name for name, exponent in terms.items() if exponent is None]:
        rest = np.log(values[target] / PowerRule(1.0, exponents)(values)).ravel()
        best = _best_exponents(np.log([values[name].ravel() for name in free]).T, rest)
        exponents |= dict(zip(free, (best.round(EXPONENT_DECIMALS) + 0.0).tolist(), strict=True))
    # The rule as printed is the rule that is verified: round first, and always upwards.
    least = (1 + margin / PER_CENT) * np.max(values[target] / PowerRule(1.0, exponents)(values))
    upwards = decimal.Context(digits, decimal.ROUND_CEILING)
    return PowerRule(float(upwards.create_decimal(least)), exponents)


def _finer_levels(setting: Setting, levels: int, verify: int) -> int:
    continuous = sum(isinstance(r, Uniform) for r in setting.sampled.values())
    if not continuous:
        raise InputError(_ONLY_SETS)
    finer = max(levels + 1, int((verify / _grid_points(setting, 1)) ** (1 / continuous)))
    while _grid_points(setting, finer) < verify:
        finer += 1
    for count, most, purpose in (
        (levels, MOST_FIT_POINTS, Text("fit", "Anpassung")),
        (finer, MOST_VERIFIED_POINTS, Text("verification", "Überprüfung")),
    ):
        if (points := _grid_points(setting, count)) > most:
            raise InputError(_TOO_MANY.format(purpose=purpose, points=points, most=most))
    setting.limit_work(_grid_points(setting, finer), "verify")
    return finer


def _notes(setting: Setting, target: str, rule: PowerRule, unsafe: int, points: int) -> list[Text]:
    def formula(language: Language) -> str:
        def explained(name: str) -> str:
            quantity = setting.model.quantity(name)
            unit = "" if quantity.unit == "1" else f" in {quantity.printed_unit}"
            return quantity.label.to(language) + unit

        terms = ", ".join(f"{name}: {explained(name)}" for name in rule.exponents)
        return f"{explained(target)} = {rule.written(language)} ({terms})"

    valid = describe(setting.sampled)
    return [
        Text(
            f"Proposed rule, part of no standard: {formula('en')}.",
            f"Vorgeschlagene Regel, nicht genormt: {formula('de')}.",
        ),
        Text(f"Its range: {valid.en}.", f"Ihr Geltungsbereich: {valid.de}."),
        Text(
            f"It is unsafe at {unsafe} of {points} points verified there.",
            f"Sie liegt dort an {unsafe} von {points} geprüften Punkten auf der unsicheren Seite.",
        ),
    ]


def calibrate(
    model: str | Model,
    /,
    ranges: Mapping[str, Any],
    *,
    target: str,
    terms: Mapping[str, float | str],
    levels: int = 4,
    verify: int = 1_000_000,
    margin: float = 0.5,
    digits: int = 3,
    seed: int = 0,
    formulas: Mapping[str, Any] | None = None,
    jobs: int | None = None,
    **inputs: Any,
) -> xr.Dataset:
    """Fit `coefficient` · Π term^`exponent` ≥ `target` over `ranges`, with the least mean excess.

    terms:   variables of the model, each with its exponent or "fit"
    levels:  values of each range in the grid that the rule is fitted on
    verify:  least size of the finer grid that checks it; random points between its nodes are added
    margin:  per cent added to the coefficient, which is then rounded up to `digits` digits

    The verification never changes the rule: read `unsafe_points`, and `mean_excess` in per cent.
    """
    model = with_formulas(model, formulas)
    sampled = parse_distributions(model, "ranges", ranges)
    for name, distribution in sampled.items():
        if isinstance(distribution, Scatter):
            raise InputError(_NO_RANGE.format(name=name))
    setting = setting_with(model, inputs, (), sampled)
    if setting.dims:
        raise InputError(_HAS_AXIS.format(name=setting.dims[0]))
    wanted, powers = require_variable(model, "target", target), _parse_terms(model, terms)
    levels, verify = whole_number("levels", levels, 2), whole_number("verify", verify, 100, 10**7)
    margin, digits = number_between("margin", margin, 0, 100), whole_number("digits", digits, 1, 6)
    random = np.random.default_rng(whole_number("seed", seed, 0))
    finer = _finer_levels(setting, levels, verify)

    names = list(dict.fromkeys([target, *powers]))
    coarse = _positive(setting, _nodes(setting, levels), names, jobs)
    rule = _fit(coarse.values, target, powers, margin, digits)

    count = math.ceil(SCATTERED_SHARE * verify)
    scattered = {name: span.quantile(random.random(count)) for name, span in sampled.items()}
    checks = [_positive(setting, v, names, jobs) for v in (_nodes(setting, finer), scattered)]
    ratios = [(rule(check.values) / check.values[target]).ravel() for check in checks]
    excess = PER_CENT * (np.concatenate(ratios) - 1)
    flags = np.concatenate([check.flags.ravel() for check in checks])
    unsafe, shares = int(np.count_nonzero(excess < 0)), np.linspace(0, 1, 101).round(2)

    numbers = {
        "coefficient": rule.coefficient,
        "fit_points": coarse.flags.size,
        "verified_points": excess.size,
        "unsafe_points": unsafe,
        "mean_excess": excess.mean(),
        "min_excess": excess.min(),
        "max_excess": excess.max(),
    }
    variables = {name: xr.Variable((), value, statistic(name)) for name, value in numbers.items()}
    variables |= {
        "exponent": xr.Variable("term", list(rule.exponents.values()), statistic("exponent")),
        "excess": xr.Variable("share_of_points", np.quantile(excess, shares), statistic("excess")),
        "flags": xr.Variable((), np.uint32(0), flag_attributes(model)),
    }
    for flag in model.flags[1:]:
        share = np.count_nonzero(flags & model.mask(flag.name)) / flags.size
        variables[f"share_{flag.name}"] = xr.Variable((), share, flag_share(flag))
    for name, values in _nodes(setting, 2).items():
        how = qualified(model.quantity(name).attributes, Text("range of {}", "{}, Bereich"))
        variables[f"range_{name}"] = xr.Variable(f"{name}_values", values.ravel(), how)
    axes = {
        "term": names_axis("term", [model.quantity(name) for name in powers]),
        "share_of_points": xr.Variable("share_of_points", shares, statistic("share_of_points")),
    }
    keys = {"target": target, "terms": terms, "levels": levels, "verify": verify, "seed": seed}
    results = setting.dataset(
        variables,
        axes,
        [
            *_notes(setting, target, rule, unsafe, excess.size),
            *uncounted_failures(model, tally(model, flags), flags.size, chosen=True),
        ],
        analysis="calibration",
        ranges=ranges,
        margin=margin,
        digits=digits,
        **keys,
    )
    return results.assign_attrs(rule=rule.written(), target=target, target_units=wanted.unit)


class Analysis(SensitivityPart):
    ranges: dict[str, Any] | str
    target: str
    terms: dict[str, Any]
    levels: int | None = None
    verify: int | None = None
    margin: float | None = None
    digits: int | None = None
    seed: int | None = None

    def compute(self, context: Context) -> xr.Dataset:
        if self.outputs is not None:
            raise InputError(_HAS_OUTPUTS)
        return calibrate(self.declaration(), **self.arguments(context))
