"""Finds the diagram, panel and curve that belong to a case, and the computed point on it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import xarray as xr

from ...studies.diagrams import in_unit_of, lines, named
from ...studies.errors import InputError
from ...studies.results.flags import FlagTable
from ...studies.text import Text
from ..pages import Page

_NOT_GIVEN = Text(
    "{name} has several values in the diagrams of {read}. Add one to given.",
    "{name} hat in den Diagrammen von {read} mehrere Werte. Einen davon in given ergänzen.",
)
_NOT_COMPUTED = Text(
    "The diagrams of {read} have no point at {name} = {wanted}, only at {values}. "
    "Change the example, or add this value to the axis.",
    "Die Diagramme von {read} haben keinen Punkt bei {name} = {wanted}, nur bei {values}. "
    "Das Beispiel ändern oder die Achse um diesen Wert ergänzen.",
)
_NO_CURVE = Text(
    "No diagram draws {read} over an axis of the grid. Read another curve.",
    "Kein Diagramm zeigt {read} über einer Achse des Rasters. Eine andere Kurve ablesen.",
)
_NO_VALUE = Text(
    "The curve of {read} has no value for this case. Give another case.",
    "Die Kurve von {read} hat für diesen Fall keinen Wert. Einen anderen Fall angeben.",
)


@dataclass(frozen=True)
class Reading:
    """`points` are that of the main curve, then those of its companions."""

    page: Page
    spec: lines.Spec
    name: str
    points: Sequence[xr.Dataset]

    @property
    def values(self) -> list[float]:
        return [point[self.name].item() for point in self.points]

    def amount(self, amount: float | str) -> float:
        """A limit or a reference, at the main point."""
        point = self.points[0]
        return point[amount].item() if named(amount) else in_unit_of(point, self.name, amount)

    def drawn_in(self) -> Page:
        """The diagram with this reading, and only with the panel that it is in."""
        spec, page = self.spec, self.page
        panel = {dim: [self.points[0][dim].item()] for dim in spec.panel_dims()}
        page = replace(page, data=page.data.sel(panel), spans={} if panel else page.spans)
        return page.with_reading(
            *(
                {"x": point[spec.x].item(), "on": self.name}
                | {"at": {dim: point[dim].item() for dim in spec.curve_dims()}}
                for point in self.points
            )
        )


def _value(data: xr.Dataset, name: str, values: Any, case: Mapping[str, Any], read: str) -> Any:
    """An axis of one value settles the matter, so that an example follows `--set`."""
    values = list(dict.fromkeys(values))
    if len(values) == 1:
        return values[0]
    if name not in case:
        raise InputError(_NOT_GIVEN.format(name=name, read=read))
    wanted = case[name] if isinstance(values[0], str) else in_unit_of(data, name, case[name])
    for value in values:
        if is_same(value, wanted):
            return value
    typed = [typed_form(at) for at in values]
    some = ", ".join(typed if len(typed) < 9 else [*typed[:2], "…", typed[-1]])
    raise InputError(
        _NOT_COMPUTED.format(read=read, name=name, wanted=typed_form(wanted), values=some)
    )


def typed_form(value: Any) -> str:
    return value if isinstance(value, str) else f"{value:.12g}"


def is_same(one: Any, other: Any) -> bool:
    if isinstance(one, str) or isinstance(other, str):
        return one == other
    return bool(np.isclose(one, other, rtol=1e-9, atol=0, equal_nan=True))


def _page(pages: Sequence[Page], read: str, case: Mapping[str, Any]) -> Page:
    """Of the first chart that draws `read`."""
    found = [
        page
        for page in pages
        if type(page.spec) is lines.Spec and read in page.spec.y and page.spec.x in page.data.dims
    ]
    if not found:
        raise InputError(_NO_CURVE.format(read=read))
    found = [page for page in found if page.spec == found[0].spec]
    for dim in found[0].shown:
        value = _value(found[0].data, dim, (page.data[dim].item() for page in found), case, read)
        found = [page for page in found if page.data[dim].item() == value]
    return found[0].loaded()


def reading(pages: Sequence[Page], read: str, case: Mapping[str, Any]) -> Reading:
    """Only a computed point is read, never one between two."""
    page = _page(pages, read, case)
    spec, data = page.spec, page.data
    assert isinstance(spec, lines.Spec)
    dims = [str(dim) for dim in data[read].dims]
    dims += [dim for dim in (spec.x, *spec.series, *spec.panel_dims()) if dim not in dims]
    place = {
        dim: _value(data, dim, data[dim].to_numpy().tolist(), case, read)
        for dim in dims
        if dim not in spec.companions
    }
    point = data.sel(place)
    curves = [{dim: at} for dim, order in spec.companion_order(data).items() for at in order]
    found = Reading(page, spec, read, [point.isel(at).squeeze() for at in curves or [{}]])
    hidden = [name for at in found.points for name in flags_at(at) if name in spec.hide]
    if hidden or not np.isfinite(found.values).all():
        raise InputError(_NO_VALUE.format(read=read))
    return found


def flags_at(point: xr.Dataset) -> list[str]:
    if "flags" not in point:
        return []
    bits = np.bitwise_or.reduce(point["flags"].fillna(0).astype(int).to_numpy(), axis=None)
    return FlagTable.of(point).names(int(bits))
