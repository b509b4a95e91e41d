"""Tells a real change of an output from the noise of rounding and of the solvers."""

from typing import Any

import numpy as np

NOISE = 1e-9  # relative


def varies(values: Any) -> bool:
    return bool(np.ptp(values) > NOISE * np.max(np.abs(values)))
