"""The size limits. Each is checked before anything of that size is allocated."""

import math
import sys
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path

import psutil

from ..errors import InputError

STUDY_FILE_BYTES = 1_000_000
DIAGRAMS = 2_000
GRID_POINTS = 10**11
AXIS_VALUES = 10**7
TABLE_ROWS = 1_000_000
EMPTY_CELLS = 10_000_000  # of a worksheet: those with a format, and those left of a stray value


def check_axis(name: str, length: float) -> None:
    if length > AXIS_VALUES:
        raise InputError(
            f"The axis {name} has {length:.3g} values; the limit is {AXIS_VALUES:,}. "
            "Use a larger step or a shorter range."
        )


def check_grid(sizes: Mapping[str, int]) -> None:
    points = math.prod(sizes.values())
    if points > GRID_POINTS:
        axes = " × ".join(f"{name} {size:,}" for name, size in sizes.items())
        raise InputError(
            f"The grid has {points:.3g} points ({axes}); the limit is {GRID_POINTS:.0e}. "
            "Use fewer values on some axes."
        )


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


def readable_size(size: float) -> str:
    return f"{size / 1e9:,.1f} GB" if size >= 1e8 else f"{size / 1e6:.1f} MB"
