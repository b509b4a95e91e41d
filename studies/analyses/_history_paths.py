"""The paths of one ring's history, as arrays named like the variables of `history`."""

import itertools
import math

import numpy as np

from ...kernels.masts import history
from ...kernels.masts.history import Ring

Arrays = dict[str, np.ndarray]

_STATE = ("dT", "kappa", "M", "sigma_s", "w", "l_t")


def _states(ring: Ring, dT: np.ndarray, i: np.ndarray | float, shift: np.ndarray | float) -> Arrays:
    dT, i, shift = np.broadcast_arrays(dT, i, shift)
    rows = history.states(dT.flatten(), i.astype(float).ravel(), shift.flatten(), ring)
    M, sigma_s, w, dT_linear, w_linear, l_t = (row.reshape(dT.shape) for row in rows)
    per_kelvin = history.curvature(1.0, ring.alpha_T, ring.h)
    state = dict(zip(_STATE, (dT, per_kelvin * dT, M, sigma_s, w, l_t), strict=True))
    return state | {"cracks": i, "dT_linear": dT_linear, "w_linear": w_linear}


def _named(states: Arrays, suffix: str, names: tuple[str, ...] = _STATE) -> Arrays:
    return {f"{name}{suffix}": states[name] for name in names}


def _stretches(start: float, stop: float, kinks: list[float], resolution: int) -> np.ndarray:
    """Gradients from `start` to `stop`, with a point on each kink between them."""
    ends = sorted({start, stop, *(kink for kink in kinks if start < kink < stop)})
    parts = [np.linspace(*pair, resolution)[1:] for pair in itertools.pairwise(ends)]
    return np.concatenate([[start], *parts])


def trace(ring: Ring, resolution: int, dT_p: float | None) -> Arrays:
    gradients = history.crack_gradients(ring)
    events, n = np.minimum(gradients[:-1], ring.dT_peak), len(gradients) - 1
    counts = np.arange(1.0, n + 1)
    # Only the last count of cracks can yield: a moment that is held forms no further crack.
    dT_yield = history.yield_gradient(float(n), ring)
    shift = max(ring.dT_peak - dT_yield, 0.0)
    dT_stable = ring.dT_stable if n == ring.n_max else math.inf

    def loaded(dT: np.ndarray, i: np.ndarray) -> Arrays:
        return _states(ring, dT, i, np.where(i == n, np.maximum(dT - dT_yield, 0), 0))

    starts = np.concatenate([[0.0], events])
    teeth = np.linspace(starts[:-1], events, resolution, axis=1).ravel()
    last = _stretches(starts[-1], ring.dT_peak, [dT_yield, dT_stable], resolution)
    cracks = np.concatenate([np.repeat(counts - 1, resolution), np.full(len(last), n)])
    loading = loaded(np.concatenate([teeth, last]), cracks)

    # A reloading curve ends at the next crack, on the stabilised branch, or where the steel yields.
    shifts = np.where(counts == n, shift, 0.0)
    tops = np.minimum(gradients[1:], np.where(counts == n, dT_yield, math.inf)) + shifts
    rising = np.linspace(shifts, tops, resolution, axis=1)
    reloading = _states(ring, rising, counts[:, None], shifts[:, None])

    falling = np.linspace(ring.dT_peak, shift, resolution)
    if shift < (kink := dT_stable + shift) < ring.dT_peak and resolution > 2:
        falling[1:] = np.linspace(kink, shift, resolution - 1)  # the branch above is straight
    unloading = _states(ring, falling, n, shift)

    per_kelvin = history.curvature(1.0, ring.alpha_T, ring.h)
    arrays = {
        **_named(loading, "", (*_STATE, "cracks")),
        **_named(loaded(events, counts - 1), "_crack"),
        **_named(loaded(events, counts), "_after", ("M", "sigma_s", "w", "l_t")),
        **_named(reloading, "_reload"),
        **_named(reloading, "", ("dT_linear", "w_linear")),
        "kappa_linear": per_kelvin * reloading["dT_linear"],
        **_named(unloading, "_unload"),
        "n_cracks": np.array(float(n)),
        "dT_yield": np.array(
            dT_yield if _can_yield(ring, n, gradients[-1], dT_yield) else math.inf
        ),
        "w_residual": np.array(history.plastic_opening(shift, float(n), ring)),
    }
    if dT_p is not None:
        state = _states(ring, np.array(dT_p), n, shift)
        arrays |= {"M_p": state["M"], "sigma_p": state["sigma_s"], "w_p": state["w"]}
    return arrays


def _can_yield(ring: Ring, n: int, dT_next: float, dT_yield: float) -> bool:
    """Whether n cracks reach the yield strength before another one forms."""
    return n == ring.n_max or dT_yield <= dT_next
