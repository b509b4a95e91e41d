"""The size limits. Each is checked before anything of that size is allocated."""

import math
import sys
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path

import psutil

from ..errors import InputError
from ..text import Message, Text, formatted, joined

STUDY_FILE_BYTES = 1_000_000
DIAGRAMS = 2_000
GRID_POINTS = 10**11
AXIS_VALUES = 10**7
TABLE_ROWS = 1_000_000
EMPTY_CELLS = 10_000_000  # of a worksheet: those with a format, and those left of a stray value

_LONG_AXIS = Text(
    "The axis {name} has {length:.3g} values; the limit is {most:,}. Use a larger step or a "
    "shorter range.",
    "Die Achse {name} hat {length:.3g} Werte; die Grenze ist {most:,}. Eine größere Schrittweite "
    "oder einen kürzeren Bereich wählen.",
)
_LARGE_GRID = Text(
    "The grid has {points:.3g} points ({axes}); the limit is {most:.0e}. Use fewer values on some "
    "axes.",
    "Das Raster hat {points:.3g} Punkte ({axes}); die Grenze ist {most:.0e}. Auf einigen Achsen "
    "weniger Werte wählen.",
)


def check_axis(name: str, length: float) -> None:
    if length > AXIS_VALUES:
        raise InputError(_LONG_AXIS.format(name=name, length=length, most=AXIS_VALUES))


def check_grid(sizes: Mapping[str, int]) -> None:
    points = math.prod(sizes.values())
    if points > GRID_POINTS:
        axes = joined((joined([name, formatted(size, ",")]) for name, size in sizes.items()), " × ")
        raise InputError(_LARGE_GRID.format(points=points, axes=axes, most=GRID_POINTS))


def free_memory() -> int:
    """Bytes that this process may still take, under a container's or a batch job's cap too."""
    free = psutil.virtual_memory().available
    if sys.platform == "linux":
        import resource

        cap, _ = resource.getrlimit(resource.RLIMIT_AS)
        if cap != resource.RLIM_INFINITY:
            free = min(free, cap - psutil.Process().memory_info().vms)
        with suppress(OSError, ValueError):  # no such group, or no cap on it
            group = Path("/proc/self/cgroup").read_text().rpartition("::/")[2].strip()
            cap = int(Path("/sys/fs/cgroup", group, "memory.max").read_text())
            free = min(free, cap - psutil.Process().memory_info().rss)
    return max(free, 0)


def fits_in_memory(size: float) -> bool:
    return size < 2**20 or size <= free_memory() / 2


def readable_size(size: float) -> Message:
    number, unit = (size / 1e9, "GB") if size >= 1e8 else (size / 1e6, "MB")
    return Message(joined([formatted(number, ",.1f"), unit]))
