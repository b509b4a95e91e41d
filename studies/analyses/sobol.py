"""Sobol indices: the share of an output's variance that each input causes."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import xarray as xr

from ..declaration import Model
from ..errors import InputError
from ..formulas import with_formulas
from ..text import Text
from ._base import Context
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

LEAST_SAMPLES = 64
MOST_BATCHES, LEAST_IN_BATCH = 64, 16
_BITS = 30

_NO_POWER_OF_TWO = Text(
    "samples = {samples} is no power of two, which a Sobol sequence needs. Give {below} or "
    "{above}.",
    "samples = {samples} ist keine Zweierpotenz, wie sie eine Sobol-Folge braucht. {below} oder "
    "{above} angeben.",
)


def _indices(f: np.ndarray) -> np.ndarray:
    """S1 and ST over (row, parameter). `f` runs over (A, B and each mixture; row; sample)."""
    from scipy.stats import sobol_indices

    pages, rows, samples = f.shape
    if rows == 1:  # SciPy fails where it squeezes a single index to a scalar
        return _indices(np.repeat(f, 2, axis=1))[:, :1]
    # A constant must be exactly 0, or the rounding of its mean would be ranked.
    f = np.where(np.ptp(f, axis=(0, 2))[:, None] > 0, f, 0.0)
    found = sobol_indices(func={"f_A": f[0], "f_B": f[1], "f_AB": f[2:]}, n=samples)
    return np.reshape([found.first_order, found.total_order], (2, rows, pages - 2))


def _half_widths(f: np.ndarray, confidence: float) -> np.ndarray:
    """Student intervals from the scatter between batches of the shuffled sample.

    Like a bootstrap this takes the points as independent, which errs on the wide side for a
    Sobol sequence. It costs one more pass; SciPy's bootstrap costs one for every sample.
    """
    from scipy.special import stdtrit

    pages, outputs, samples = f.shape
    batches = min(MOST_BATCHES, samples // LEAST_IN_BATCH)
    each = _indices(f.reshape(pages, outputs * batches, -1)).reshape(2, outputs, batches, -1)
    return stdtrit(batches - 1, (1 + confidence) / 2) * each.std(axis=2, ddof=1) / np.sqrt(batches)


def _unit_samples(parameters: int, samples: int, seed: int) -> np.ndarray:
    """The matrices A and B, over (matrix, parameter, sample), strictly inside 0 to 1."""
    from scipy.stats import qmc

    random = np.random.default_rng(seed)
    points = qmc.Sobol(2 * parameters, bits=_BITS, rng=random).random(samples)
    return (points[random.permutation(samples)].T + 0.5 ** (_BITS + 1)).reshape(2, parameters, -1)


def sobol(
    model: str | Model,
    /,
    ranges: Mapping[str, Any],
    *,
    outputs: Sequence[str] | None = None,
    samples: int = 4096,
    seed: int = 0,
    confidence: float = 0.95,
    formulas: Mapping[str, Any] | None = None,
    jobs: int | None = None,
    **inputs: Any,
) -> xr.Dataset:
    """First-order and total Sobol indices `S1` and `ST`, over (output, parameter).

    ranges:   for each varied input `(low, high)`, `{"values": [...]}`, or
              `{"distribution": "normal" | "lognormal", "mean": ..., "sd" | "cov": ...}`
    samples:  a power of two; the model runs (len(ranges) + 2) times as often
    inputs:   as in `sweep`. An axis among them repeats the study at each of its values

    `S1_low`, `S1_high`, `ST_low` and `ST_high` bound the indices; `mean` and `std` describe each
    output. An output that does not vary has indices 0. One invalid sample is an error.
    """
    setting = setting_over(with_formulas(model, formulas), ranges, inputs, outputs)
    samples, seed = whole_number("samples", samples, LEAST_SAMPLES), whole_number("seed", seed, 0)
    confidence = confidence_level(confidence)
    if samples & (samples - 1):
        raise InputError(
            _NO_POWER_OF_TWO.format(
                samples=samples,
                below=1 << samples.bit_length() - 1,
                above=1 << samples.bit_length(),
            )
        )
    count = len(setting.sampled)
    setting.limit_work(samples * (count + 2), "samples")

    unit, drawn = _unit_samples(count, samples, seed), {}
    for k, (name, distribution) in enumerate(setting.sampled.items()):
        from_B = [page in (1, k + 2) for page in range(count + 2)]
        drawn[name] = distribution.quantile(unit[:, k])[np.array(from_B, int)].ravel()

    rows, extrapolated, raised, constant = [], [], [], set[str]()
    for point in range(setting.grid.points):
        values = setting.inputs_at(point) | drawn
        result = evaluate_all(setting.model, values, setting.grid.outputs, jobs)
        f = np.stack(
            [output.reshape(-1, samples) for output in without_noise(result.values, constant)],
            axis=1,
        )
        row = {"mean": f[:2].mean(axis=(0, 2)), "std": f[:2].std(axis=(0, 2))}
        estimates = zip(("S1", "ST"), _indices(f), _half_widths(f, confidence), strict=True)
        for name, index, half in estimates:
            row |= {name: index, f"{name}_low": index - half, f"{name}_high": index + half}
        rows.append(row)
        raised.append(np.bitwise_or.reduce(result.flags))
        extrapolated.append(extrapolated_share(setting.model, result.flags))

    method = Text(
        f"{samples} base samples, seed {seed}, {per_cent(confidence)} confidence intervals.",
        f"{samples} Basisstichproben, Startwert {seed}, Konfidenzniveau "
        f"{per_cent(confidence, 'de')}.",
    )
    return setting.dataset(
        stacked(setting, rows) | setting.extrapolation(extrapolated, raised),
        ranking_axes(setting, list(setting.sampled)),
        [ranges_note(setting), method, *constant_notes(setting, constant)],
        analysis="sobol",
        ranges=ranges,
        samples=samples,
        seed=seed,
        confidence=confidence,
    )


class Analysis(SensitivityPart):
    ranges: dict[str, Any] | str
    samples: int | None = None
    seed: int | None = None
    confidence: float | None = None

    def compute(self, context: Context) -> xr.Dataset:
        return sobol(self.declaration(), **self.arguments(context))
