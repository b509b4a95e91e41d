"""Single figures from Python. The keywords are the keys of a `[[chart]]` table."""

from dataclasses import replace
from typing import Any

import numpy as np
import xarray as xr
from matplotlib.figure import Figure

from ..studies.diagrams import parse_diagram
from ..studies.errors import InputError
from ..studies.text import Language
from .pages import chart_pages, warn_of_blank
from .style import Look
from .typeset.markup import literal


def _as_in_a_file(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: _as_in_a_file(item) for key, item in value.items()}
    if isinstance(value, list | range):
        return [_as_in_a_file(item) for item in value]
    return value.tolist() if isinstance(value, np.ndarray | np.generic) else value


def figure(
    results: xr.Dataset,
    kind: str,
    *,
    language: Language = "en",
    size: str = "page",
    style: str = "colour",
    **keys: Any,
) -> Figure:
    """One diagram of any kind. `size` is "page" or "column", `style` "colour" or "grey"."""
    if not isinstance(results, xr.Dataset):
        raise InputError(
            f"A chart needs a Dataset, not a {type(results).__name__}. Of a study with several "
            'parts, pass one: results["name"].to_dataset().'
        )
    look = Look(language, size, style)
    spec = parse_diagram(_as_in_a_file(keys) | {"kind": kind})
    arranged = spec.arranged(results)
    spec.check(arranged)
    if (count := spec.count(arranged)) != 1:
        raise InputError(
            f"pages and sisters make {count} diagrams, but this returns one figure. "
            "Pick one value of each such axis with select."
        )
    page = warn_of_blank(chart_pages(spec, results)[0][0].loaded())
    return replace(page, number=literal(spec.number or "")).draw(look)[0]


def lines(results: xr.Dataset, x: str, y: str | list[str], **keys: Any) -> Figure:
    """Curves of `y` over `x`."""
    return figure(results, "lines", x=x, y=y, **keys)


def map(results: xr.Dataset, x: str, y: str, z: str | None = None, **keys: Any) -> Figure:
    """Contours of `z`, or regions of `flags`, over two axes."""
    return figure(results, "map", x=x, y=y, z=z, **keys)


def bars(results: xr.Dataset, x: str | None, y: str | list[str], **keys: Any) -> Figure:
    """A bar of `y` for each value of the axis `x`."""
    return figure(results, "bars", x=x, y=y, **keys)
