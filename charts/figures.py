"""Single figures from Python. The keywords are the keys of a `[[chart]]` table."""

from dataclasses import replace
from typing import Any, cast

import numpy as np
import xarray as xr
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ..studies.diagrams import parse_diagram
from ..studies.errors import InputError
from ..studies.text import Language, Text
from .pages import chart_pages, warn_of_blank
from .style import Look
from .typeset.markup import literal

_NO_DATASET = Text(
    "A chart needs a Dataset, not a {given}. Of a study with several parts, pass one: "
    'results["name"].to_dataset().',
    "Ein Diagramm braucht ein Dataset, kein {given}. Von einer Studie mit mehreren Teilen bitte "
    'einen übergeben: results["name"].to_dataset().',
)
_NO_AXES = Text(
    "ax must be one matplotlib Axes, not a {given}. Of several, pass one: ax=axes[0].",
    "ax muss ein Axes von matplotlib sein, kein {given}. Von mehreren eines übergeben: ax=axes[0].",
)
_SEVERAL = Text(
    "pages and sisters make {count} diagrams, but this returns one figure. "
    "Pick one value of each such axis with select.",
    "pages und sisters ergeben {count} Diagramme, geliefert wird aber eines. "
    "Bitte mit select je einen Wert dieser Achsen wählen.",
)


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
    ax: Axes | None = None,
    **keys: Any,
) -> Figure:
    """One diagram of any kind. `size` is "page" or "column", `style` "colour" or "grey".

    With `ax`, a chart of one panel is drawn into that axes alone, and its figure is returned.
    """
    if ax is not None and not isinstance(ax, Axes):
        raise InputError(_NO_AXES.format(given=type(ax).__name__))
    if not isinstance(results, xr.Dataset):
        raise InputError(_NO_DATASET.format(given=type(results).__name__))
    look = Look(language, size, style)
    spec = parse_diagram(_as_in_a_file(keys) | {"kind": kind})
    arranged = spec.arranged(results)
    spec.check(arranged)
    if (count := spec.count(arranged)) != 1:
        raise InputError(_SEVERAL.format(count=count))
    page = warn_of_blank(chart_pages(spec, results)[0][0].loaded())
    if ax is not None:
        page.draw_into(ax, look)
        return cast(Figure, ax.figure.figure)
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
