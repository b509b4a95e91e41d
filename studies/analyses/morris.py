"""Morris screening: the effects of large steps, one input at a time, all over the ranges."""

import itertools
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any, TypeGuard

import numpy as np
import xarray as xr

from ..declaration import Model
from ..errors import InputError
from ..formulas import with_formulas
from ..inputs.arrays import as_array
from ..text import Text
from ._base import Context
from ._distributions import Discrete, Distribution, Scatter
from ._evaluating import evaluate_all
from ._ranking import constant_notes, ranges_note, ranking_axes, stacked, without_noise
from ._sensitivity import SensitivityPart
from ._setting import (
    confidence_level,
    extrapolated_share,
    per_cent,
    setting_over,
    whole_number,
)

MOST_TRAJECTORIES = 20_000

_ODD_LEVELS = Text(
    "levels = {levels} is odd, which biases the steps. Give {even}.",
    "levels = {levels} ist ungerade, was die Schritte verzerrt. {even} angeben.",
)


def _at_levels(distribution: Distribution, share: np.ndarray, levels: int) -> np.ndarray:
    """A distribution without ends is visited at the middles of equally likely classes."""
    if isinstance(distribution, Scatter):
        share = (share * (levels - 1) + 0.5) / levels
    if isinstance(distribution, Discrete):
        distribution = replace(distribution, values=tuple(sorted(distribution.values)))
    return distribution.quantile(np.clip(share, 0, 1))


def _is_unordered(distribution: Distribution) -> TypeGuard[Discrete]:
    return isinstance(distribution, Discrete) and not all(
        isinstance(value, float) for value in distribution.values
    )


def _switched(words: Discrete, share: np.ndarray, random: np.random.Generator) -> np.ndarray:
    """Words have no levels. Each trajectory, a row of `share`, switches within one pair of them."""
    pairs = np.array(list(itertools.combinations(range(len(words.values)), 2)))
    pair = pairs[random.permutation(len(share)) % len(pairs)]
    place = np.where(share > share.min(axis=1, keepdims=True), pair[:, 1:], pair[:, :1])
    return as_array(sorted(words.values, key=str))[place].ravel()


def morris(
    model: str | Model,
    /,
    ranges: Mapping[str, Any],
    *,
    outputs: Sequence[str] | None = None,
    trajectories: int = 200,
    levels: int = 4,
    seed: int = 0,
    confidence: float = 0.95,
    formulas: Mapping[str, Any] | None = None,
    jobs: int | None = None,
    **inputs: Any,
) -> xr.Dataset:
    """Morris's `mu_star`, `mu` and `sigma`, over (output, parameter).

    Each is in the output's unit, for a step across the parameter's whole range, or for a switch
    between two of its words. `mu_star_low` and `mu_star_high` bound `mu_star`. `ranges` and
    `inputs` are those of `sobol`.
    """
    from SALib.analyze.morris import analyze
    from SALib.sample.morris import sample

    setting = setting_over(with_formulas(model, formulas), ranges, inputs, outputs)
    trajectories = whole_number("trajectories", trajectories, 4, MOST_TRAJECTORIES)
    levels, seed = whole_number("levels", levels, 2, 100), whole_number("seed", seed, 0)
    confidence = confidence_level(confidence)
    if levels % 2:
        raise InputError(_ODD_LEVELS.format(levels=levels, even=levels + 1))
    names = list(setting.sampled)
    setting.limit_work(trajectories * (len(names) + 1), "trajectories")

    problem = {"num_vars": len(names), "names": names, "bounds": [[0.0, 1.0]] * len(names)}
    # SALib takes the seed 0 for none in some versions.
    options: dict[str, Any] = {"num_levels": levels, "seed": seed + 1}
    unit = sample(problem, trajectories, **options)
    random, drawn = np.random.default_rng(seed), {}
    # SALib scales each effect up to the whole range, which a switch of words spans as it is.
    scale = np.ones(len(names))
    for k, (name, distribution) in enumerate(setting.sampled.items()):
        if _is_unordered(distribution):
            drawn[name] = _switched(distribution, unit[:, k].reshape(trajectories, -1), random)
            scale[k] = levels / (2 * (levels - 1))
        else:
            drawn[name] = _at_levels(distribution, unit[:, k], levels)

    rows, extrapolated, raised, constant = [], [], [], set[str]()
    for point in range(setting.grid.points):
        values = setting.inputs_at(point) | drawn
        result = evaluate_all(setting.model, values, setting.grid.outputs, jobs)
        found = [
            analyze(problem, unit, output, conf_level=confidence, **options)
            for output in without_noise(result.values, constant)
        ]
        row = {
            name: scale * np.array([np.asarray(effects[name]) for effects in found])
            for name in ("mu_star", "mu", "sigma", "mu_star_conf")
        }
        size, half = row["mu_star"], row.pop("mu_star_conf")
        rows.append(row | {"mu_star_low": size - half, "mu_star_high": size + half})
        raised.append(np.bitwise_or.reduce(result.flags))
        extrapolated.append(extrapolated_share(setting.model, result.flags))

    method = Text(
        f"{trajectories} trajectories on {levels} levels, seed {seed}, {per_cent(confidence)} "
        "confidence intervals. Effects are scaled to the whole range of each input.",
        f"{trajectories} Trajektorien auf {levels} Stufen, Startwert {seed}, Konfidenzniveau "
        f"{per_cent(confidence, 'de')}. Die Effekte gelten für den ganzen Bereich jeder Eingabe.",
    )
    return setting.dataset(
        stacked(setting, rows) | setting.extrapolation(extrapolated, raised),
        ranking_axes(setting, names),
        [ranges_note(setting), method, *constant_notes(setting, constant)],
        analysis="morris",
        ranges=ranges,
        trajectories=trajectories,
        levels=levels,
        seed=seed,
        confidence=confidence,
    )


class Analysis(SensitivityPart):
    ranges: dict[str, Any] | str
    trajectories: int | None = None
    levels: int | None = None
    seed: int | None = None
    confidence: float | None = None

    def compute(self, context: Context) -> xr.Dataset:
        return morris(self.declaration(), **self.arguments(context))
