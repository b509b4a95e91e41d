"""A whole Sobol study against SALib driving the ring in plain Python.

Both sample, evaluate, and estimate first-order and total indices with confidence intervals, for
two outputs on one thread. The peer computes those two outputs only, and no second-order indices.
"""

import sys
from pathlib import Path

import numpy as np
from SALib.analyze import sobol as salib_analysis
from SALib.sample import sobol as salib_sampling
from timing import best_times, report

from ringcrack import studies

sys.path.insert(0, str(Path(__file__).parents[1] / "tests/oracles"))
from reference_ring import Ring  # pyright: ignore[reportMissingImports]

SAMPLES = 2**14
OUTPUTS = ["sigma_cr", "w_p"]
RANGES = {
    "d": (400, 1300),
    "h": (70, 150),
    "phi": (4, 7),
    "s": (40, 100),
    "c": (15, 30),
    "fcm": (35, 125),
    "fR": (0.035, 0.056),
    "dT_p": (15, 25),
}
totals: dict[str, np.ndarray] = {}


def product() -> None:
    indices = studies.sobol("ring", RANGES, outputs=OUTPUTS, samples=SAMPLES, jobs=1)
    totals["product"] = indices["ST"].values


def peer() -> None:
    problem = {"num_vars": len(RANGES), "names": [*RANGES], "bounds": [*RANGES.values()]}
    points = salib_sampling.sample(problem, SAMPLES, calc_second_order=False, seed=1)
    rings = (Ring(**dict(zip(RANGES, point, strict=True))) for point in points.tolist())
    results = np.array([(ring.sigma_cr, ring.permanent()[2]) for ring in rings])
    found = [salib_analysis.analyze(problem, y, calc_second_order=False, seed=1) for y in results.T]
    totals["peer"] = np.array([indices["ST"] for indices in found])


def main() -> None:
    product()  # compiles, or loads the compiled kernels
    ours, theirs = best_times(product, peer, rounds=2, warm=False)
    report("Sobol study, 8 inputs and 2^14 base samples, s", ours)
    report("SALib and scalar Python, s", theirs)
    report("speed-up", theirs / ours)
    difference = np.abs(totals["product"] - totals["peer"]).max()
    report("largest difference in a total index", difference)
    assert difference <= 0.01, "The two disagree."


if __name__ == "__main__":
    main()
