"""Diagrams from results: a Dataset in, a matplotlib Figure out. And one case's sheet."""

import importlib
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from .figures import bars, figure, lines, map
    from .overlap import text_faults
    from .sheets.filing import Sheet, sheet

__all__ = ["Sheet", "bars", "figure", "lines", "map", "sheet", "text_faults"]
_HOMES = {"text_faults": "overlap", "Sheet": "sheets.filing", "sheet": "sheets.filing"}


def __getattr__(name: str) -> Any:
    """Import on first use, as matplotlib takes most of a second."""
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    home = _HOMES.get(name, "figures")
    return getattr(importlib.import_module(f".{home}", __name__), name)


def __dir__() -> list[str]:
    return __all__
