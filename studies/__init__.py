"""Run models over grids, and store and load the results."""

import importlib
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from .analyses.audit import audit
    from .analyses.bond_profile import bond_profile
    from .analyses.calibrate import calibrate
    from .analyses.elasticities import elasticities
    from .analyses.history import history
    from .analyses.morris import morris
    from .analyses.reliability import reliability
    from .analyses.sobol import sobol
    from .analyses.solve import solve
    from .analyses.sweep import sweep
    from .errors import InputError, InputWarning
    from .results.flags import flagged
    from .running import run
    from .storage.formats import load

__all__ = [
    "InputError",
    "InputWarning",
    "audit",
    "bond_profile",
    "calibrate",
    "elasticities",
    "flagged",
    "history",
    "load",
    "morris",
    "reliability",
    "run",
    "sobol",
    "solve",
    "sweep",
]

# Imported on first use: Numba and xarray take seconds, which `ringcrack --help` should not.
_HOMES = {name: f"analyses.{name}" for name in __all__} | {
    "InputError": "errors",
    "InputWarning": "errors",
    "flagged": "results.flags",
    "load": "storage.formats",
    "run": "running",
}


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(importlib.import_module(f".{_HOMES[name]}", __name__), name)


def __dir__() -> list[str]:
    return __all__
