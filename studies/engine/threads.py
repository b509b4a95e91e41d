"""Shares tasks among joblib threads. The kernels release the interpreter lock."""

import atexit
import os
import threading
from collections.abc import Callable, Iterable
from functools import cache
from itertools import islice
from numbers import Integral
from typing import Any, TypeVar

import joblib

from ..errors import InputError
from ..text import Text

Task = TypeVar("Task")


_cores = cache(joblib.cpu_count)

_BAD_JOBS = Text(
    "jobs = {jobs!r}: give a whole number from 1 to 1024.",
    "jobs = {jobs!r}: eine ganze Zahl von 1 bis 1024 angeben.",
)


def thread_count(jobs: int | None) -> int:
    if jobs is None:
        return _cores()
    if isinstance(jobs, bool) or not isinstance(jobs, Integral) or not 1 <= int(jobs) <= 1024:
        raise InputError(_BAD_JOBS.format(jobs=jobs))
    return int(jobs)


@cache
def _pool(process: int, threads: int) -> Any:
    """joblib's threads, kept between calls. A forked process has none, and makes its own.

    joblib.Parallel would start threads anew and poll them every 10 ms, a third of a large sweep.
    """
    pool = joblib.parallel.ThreadingBackend()
    pool.configure(n_jobs=threads)
    atexit.register(lambda: os.getpid() == process and pool.terminate())
    return pool


def share(work: Callable[[Task], None], tasks: Iterable[Task], threads: int) -> None:
    """Do every task. After an error or Ctrl-C, only the tasks in hand are finished.

    No thread is still at work on return: the kernels write through bare addresses.
    """
    if threads == 1:
        for task in tasks:
            work(task)
        return

    queue = iter(tasks)
    changed = threading.Condition()
    failures: list[BaseException] = []
    busy = 0

    def drain() -> None:
        try:
            while not failures:
                with changed:
                    taken = list(islice(queue, 1))
                if not taken:
                    return
                work(taken[0])
        except BaseException as failure:
            failures.append(failure)

    def assist() -> None:
        nonlocal busy
        with changed:
            busy += 1
        drain()
        with changed:
            busy -= 1
            changed.notify_all()

    try:
        for _ in range(threads - 1):
            _pool(os.getpid(), threads).submit(assist)
        drain()
    except KeyboardInterrupt as interrupt:
        failures.append(interrupt)
    while busy:
        try:
            with changed:
                changed.wait_for(lambda: not busy)
        except KeyboardInterrupt as interrupt:
            failures.append(interrupt)
    if failures:
        raise failures[0]
