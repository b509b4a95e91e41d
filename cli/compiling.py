"""The wait for the compiler on a first run: a line that shows it, and a second core to halve it."""

import logging
import os
import subprocess
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress

from ..studies.text import Text
from .terminal import said, show_status

_COMPILING = Text("Compiling formulas, on first use only", "Formeln werden einmalig kompiliert")


class _Line(logging.Handler):
    def __init__(self) -> None:
        super().__init__()
        self._count = 0

    def emit(self, record: logging.LogRecord) -> None:
        busy = record.__dict__["busy"]
        self._count += busy
        show_status(f"{said(_COMPILING)}: {self._count}" * busy)


@contextmanager
def compiling_shown() -> Iterator[None]:
    """On a terminal only."""
    log, line = logging.getLogger("ringcrack.compiling"), _Line()
    level = log.level
    if sys.stderr.isatty():
        log.setLevel(logging.DEBUG)
        log.addHandler(line)
    try:
        yield
    finally:
        log.removeHandler(line)
        log.setLevel(level)


def _start_helper() -> "subprocess.Popen[bytes] | None":
    from ..kernels.jit import cache_folder

    with suppress(OSError):
        cache_folder().mkdir(parents=True, exist_ok=True)
        if os.access(cache_folder(), os.W_OK) and not any(cache_folder().glob("run_box-*.nbc")):
            nowhere = subprocess.DEVNULL
            command = [sys.executable, "-P", "-m", __name__]
            return subprocess.Popen(command, stdin=nowhere, stdout=nowhere, stderr=nowhere)
    return None


@contextmanager
def driver_compiled_aside(jobs: int | None) -> Iterator[None]:
    """Another process puts the driver into the cache while this one compiles the formulas.

    If it fails, the driver is compiled here as ever.
    """
    from ..kernels.jit import awaited
    from ..studies.engine.threads import thread_count

    helper = _start_helper() if thread_count(jobs) > 1 else None
    if helper is None:
        yield
        return

    def wait() -> None:
        show_status(said(_COMPILING))
        try:
            helper.wait()
        finally:
            show_status("")

    awaited["run_box"] = wait
    try:
        yield
    finally:
        awaited.pop("run_box", None)
        helper.kill()
        helper.wait()


if __name__ == "__main__":
    from ..studies.engine.points import evaluate

    evaluate("tensile_strength", {"fcm": 38, "h": 100}, ["fcm"], jobs=1)
