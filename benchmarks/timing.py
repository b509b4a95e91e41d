"""Timing that all benchmarks share. Product and peer take turns, so both meet the same machine."""

import time
from collections.abc import Callable


def all_times(
    *calls: Callable[[], object],
    rounds: int,
    warm: bool = True,
    prepare: Callable[[], object] = lambda: None,
    clock: Callable[[], float] = time.perf_counter,
) -> list[list[float]]:
    """The times of each call, in seconds. `prepare` runs before each, and is not timed."""
    times: list[list[float]] = [[] for _ in calls]
    for round_ in range(-warm, rounds):
        for call, own in zip(calls, times, strict=True):
            prepare()
            start = clock()
            call()
            if round_ >= 0:
                own.append(clock() - start)
    return times


def best_times(*calls: Callable[[], object], rounds: int = 5, warm: bool = True) -> list[float]:
    return [min(times) for times in all_times(*calls, rounds=rounds, warm=warm)]


def report(what: str, value: float) -> None:
    print(f"{what}: {value:.4g}", flush=True)
