"""Peak memory and growth of time for a reduction and for a streamed grid, each in a new process."""

import multiprocessing
import resource
import sys
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import numpy as np
from timing import report

from ringcrack import studies

OUTPUTS = ["sigma_cr", "w_cr", "w_p", "dT_next"]


def measure(streamed: bool, points: int) -> tuple[float, float]:
    """Seconds once warm, and the peak of the whole process in GB."""

    def run(points: int, folder: str) -> float:
        start = time.perf_counter()
        studies.sweep(
            "ring",
            d=np.linspace(300, 1300, 20),
            fcm=np.linspace(35, 125, points // 10**6),
            h=np.linspace(70, 150, 50),
            phi=np.linspace(4, 7, 10),
            s=np.linspace(40, 100, 100),
            outputs=OUTPUTS,
            jobs=2,
            store=Path(folder, f"{points}.zarr") if streamed else None,
            reduce=None if streamed else ["d", "fcm", "h"],
        )
        return time.perf_counter() - start

    with tempfile.TemporaryDirectory() as folder:
        run(2 * 10**6, folder)
        seconds = run(points, folder)
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return seconds, peak / (1e9 if sys.platform == "darwin" else 1e9 / 1024)


def main() -> None:
    for what, streamed, points in (("reduction", False, 10**9), ("streamed grid", True, 10**8)):
        spawn = multiprocessing.get_context("spawn")
        with ProcessPoolExecutor(1, spawn, max_tasks_per_child=1) as pool:
            tenth, _ = pool.submit(measure, streamed, points // 10).result()
            whole, peak = pool.submit(measure, streamed, points).result()
        print(f"{what} of {points:.0e} points: {whole:.1f} s")
        report("  peak memory in GB", peak)
        report("  time over that of a tenth (10 is linear)", whole / tenth)


if __name__ == "__main__":
    main()
