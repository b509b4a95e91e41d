"""The friction integration against a loop over SciPy's solve_ivp, at equal accuracy.

The peer integrates ln δ and y over ln σ, from the product's own start. Of its solvers and
tolerances it takes the fastest whose worst error on the sample is within that of the product.
"""

import math
from functools import partial
from typing import Any

import numpy as np
import xarray as xr
from scipy.integrate import solve_ivp
from timing import best_times, report

from ringcrack import studies
from ringcrack.kernels.masts.bond import START
from ringcrack.studies.engine.points import evaluate

POINTS, PEER_POINTS = 20_000, 60
RANGES = {"d": (200, 2000), "phi": (3, 12), "fcm": (25, 125), "fR": (0, 0.06), "sigma_s": (50, 900)}
ES, MU = 200000, 0.7


def by_scipy(bar: np.ndarray, method: str, tolerance: float, start: float) -> tuple[float, float]:
    d, phi, sigma_s, B, N = bar.tolist()

    def slopes(t: float, state: np.ndarray) -> tuple[float, float]:
        sigma, slip = math.exp(t), math.exp(state[0])
        length = sigma / (4 * B * slip**N / phi + 2 * MU * sigma / d)
        return length * sigma / (ES * slip), length

    sigma = sigma_s * start ** ((1 + N) / (1 - N))
    slip = ((1 + N) * phi * sigma**2 / (8 * B * ES)) ** (1 / (1 + N))
    first = [math.log(slip), 2 * slip * ES / ((1 - N) * sigma)]
    span = math.log(sigma), math.log(sigma_s)
    solution = solve_ivp(slopes, span, first, method, rtol=tolerance, atol=tolerance)
    return 2 * math.exp(solution.y[0, -1]), solution.y[1, -1]


def peer(bars: np.ndarray, method: str, tolerance: float, start: float = START) -> np.ndarray:
    return np.array([by_scipy(bar, method, tolerance, start) for bar in bars])


def main() -> None:
    random = np.random.default_rng(0)
    sample = {name: random.uniform(low, high, POINTS) for name, (low, high) in RANGES.items()}
    paired: dict[str, Any] = {
        name: xr.DataArray(values, dims="point") for name, values in sample.items()
    }
    product = partial(
        studies.sweep, "bond", outputs=["w", "l_e"], method="friction", jobs=1, **paired
    )

    names = ["d", "phi", "sigma_s", "B", "N_star"]
    few = {name: values[:PEER_POINTS] for name, values in sample.items()}
    bars = np.column_stack([*evaluate("bond", few | {"method": "friction"}, names).values.values()])
    exact = peer(bars, "DOP853", 1e-13, start=1e-7)

    def error(found: np.ndarray) -> float:
        return float(np.abs(found / exact - 1).max())

    results = product()
    own_error = error(np.column_stack([results["w"], results["l_e"]])[:PEER_POINTS])
    assert own_error <= 1e-6, own_error
    report("worst error of friction", own_error)
    peers = {}
    for method in ("RK45", "DOP853", "LSODA"):
        for tolerance in 10 ** np.arange(-5, -12, -0.5):
            if (found := error(peer(bars, method, tolerance))) <= own_error:
                name = f"{method}, tolerance {tolerance:.0e}, error {found:.1e}"
                peers[name] = partial(peer, bars, method, tolerance)
                break

    own, *others = best_times(product, *peers.values(), rounds=15)
    report("friction, points a second on one core", POINTS / own)
    for name, seconds in zip(peers, others, strict=True):
        report(f"solve_ivp ({name}), points a second", PEER_POINTS / seconds)
    ratio = (POINTS / own) / (PEER_POINTS / min(others))
    report("friction over the fastest solve_ivp loop", ratio)


if __name__ == "__main__":
    main()
