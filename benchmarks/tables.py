"""Time and peak memory of `batch`: 100,000 rows against 10,000, as CSV and as xlsx.

Each run has a process of its own, warmed by a small table, so that start-up hides nothing.
Time is that of the processor. Memory is the peak of the process, and its growth in the run.
Give `csv` or `xlsx` to measure only one.
"""

import csv
import sys
import time
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from pathlib import Path
from tempfile import TemporaryDirectory
from threading import Event, Thread

import numpy as np
import psutil
import xlsxwriter
from timing import report

SMALL, LARGE = 10_000, 100_000


def make_table(path: Path, size: int) -> Path:
    """Masts that all differ, with empty cells, and one bad row in a hundred."""
    rows: list[list[object]] = [["Mast", "d [m]", "h (cm)", "Ø", "s", "rho", "concrete", "c"]]
    for k, (a, b, c) in enumerate(np.random.default_rng(0).random((size, 3)).tolist()):
        steel = [round(40 + 60 * c, 2), None] if k % 3 else [None, round(0.2 + 0.4 * c, 4)]
        wall = round(7 + 8 * b, 2) if k % 100 else "n/a"
        cover = 25 if k % 2 else None
        rows.append([f"M {k:06}", round(0.5 + a, 4), wall, 4 + k % 4, *steel, "C80/95", cover])
    if path.suffix == ".csv":
        with path.open("w", encoding="utf-8", newline="") as file:
            csv.writer(file).writerows(rows)
    else:
        with xlsxwriter.Workbook(path) as book:
            sheet = book.add_worksheet()
            for k, row in enumerate(rows):
                sheet.write_row(k, 0, row)
    return path


def measure(warm_up: Path, table: Path) -> tuple[float, float, float]:
    """Seconds, peak MB and MB of growth."""
    from ringcrack.studies.tables import batch

    output = table.with_stem("results")
    batch("ring", warm_up, output, jobs=1)
    process, done = psutil.Process(), Event()
    sizes = [process.memory_info().rss]

    def watch() -> None:
        while not done.wait(0.01):
            sizes.append(process.memory_info().rss)

    Thread(target=watch, daemon=True).start()
    start = time.thread_time()
    batch("ring", table, output, jobs=1)
    seconds = time.thread_time() - start
    done.set()
    return seconds, max(sizes) / 1e6, (max(sizes) - sizes[0]) / 1e6


def main() -> None:
    for kind in sys.argv[1:] or ("csv", "xlsx"):
        runs: dict[int, list[tuple[float, float, float]]] = {SMALL: [], LARGE: []}
        with TemporaryDirectory() as folder:
            warm_up = make_table(Path(folder, f"warm.{kind}"), 200)
            tables = {size: make_table(Path(folder, f"{size}.{kind}"), size) for size in runs}
            # A single short run would catch one mood of a shared machine.
            for size in (SMALL, SMALL, SMALL, LARGE, SMALL, SMALL, SMALL):
                with ProcessPoolExecutor(1, get_context("spawn")) as pool:
                    runs[size].append(pool.submit(measure, warm_up, tables[size]).result())
        figures = [np.mean(each, axis=0) for each in runs.values()]
        for size, (seconds, peak, growth) in zip(runs, figures, strict=True):
            print(f"{kind}, {size:,} rows: {seconds:.2f} s, {peak:.0f} MB (+{growth:.0f} MB)")
        for what, small, large in zip(("time", "peak memory", "growth"), *figures, strict=True):
            report(f"{kind}, {what}, {LARGE:,} over {SMALL:,}", large / small)


if __name__ == "__main__":
    main()
