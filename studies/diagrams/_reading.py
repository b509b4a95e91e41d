"""The key `reading`: points that are drawn in as with a ruler."""

from collections.abc import Collection, Iterable
from typing import TYPE_CHECKING, Annotated, Any

from pydantic import Field, model_validator

from ..errors import InputError
from ..inputs.schema import Listed, Table, UserText
from ..text import Text
from ._fields import Amount, named
from ._lookup import in_unit_of, positions

if TYPE_CHECKING:
    import xarray as xr


class Reading(Table):
    """With only one of `x` and `y`, the other is read off a curve."""

    x: Amount | None = None
    y: Amount | None = None
    label: UserText | None = None
    at: dict[str, Any] = Field(default_factory=dict)  # its curve, panel or page
    on: str | None = None  # the one of several `y` that it belongs to

    @model_validator(mode="after")
    def _placed(self) -> "Reading":
        if (self.x is None and self.y is None) or named(self.x, self.y):
            raise InputError(
                Text(
                    'A reading needs x or y, as a number or such as "0.1 mm".',
                    'Eine Ablesung braucht x oder y, als Zahl oder etwa als "0.1 mm".',
                )
            )
        return self

    def holds_for(self, data: "xr.Dataset", place: dict[str, int]) -> bool:
        """Whether `at` allows the page `data`, at this place on some of its axes."""
        for dim, wanted in self.at.items():
            if dim in place or data[dim].size == 1:
                own = data[dim].isel({dim: [place[dim]]}) if dim in place else data[dim]
                axis = own.variable.to_base_variable().set_dims([dim])
                try:
                    positions(type(data)(coords={dim: axis}, attrs=data.attrs), dim, wanted)
                except InputError:
                    return False
        return True


Readings = Annotated[tuple[Reading, ...], Listed, Field(max_length=8)]


def check_reading(
    results: "xr.Dataset", reading: Reading, x: str, y: str, axes: Collection[str]
) -> None:
    """`x` and `y` are the variables that it is read on, and `at` may name the `axes`."""
    for dim, wanted in reading.at.items():
        if len(positions(results, dim, wanted, "reading.at")) > 1 or dim not in axes:
            raise InputError(
                Text(
                    f"reading.at.{dim} = {wanted!r} names no single curve, panel or page. "
                    f"Give one value of: {', '.join(axes) or '–'}.",
                    f"reading.at.{dim} = {wanted!r} nennt keine einzelne Kurve, Tafel oder Seite. "
                    f"Bitte einen Wert angeben von: {', '.join(axes) or '–'}.",
                )
            )
    for name, amount in ((x, reading.x), (y, reading.y)):
        if amount is not None:
            _require_scale(results, name)
            in_unit_of(results, name, amount)
    _require_scale(results, x)


def _require_scale(results: "xr.Dataset", name: str) -> None:
    if results[name].dtype.kind not in "fiu":
        raise InputError(
            Text(
                f"{name} holds words, so nothing can be read off it. Take reading out.",
                f"{name} enthält Wörter, daran lässt sich nichts ablesen. Bitte reading entfernen.",
            )
        )


def require_curve(results: "xr.Dataset", reading: Reading, series: Iterable[str]) -> None:
    for dim in series if None in (reading.x, reading.y) else ():
        if dim not in reading.at and results.sizes[dim] > 1:
            raise InputError(
                Text(
                    f"The reading does not say off which curve. Add at = {{ {dim} = … }}, "
                    "or give both x and y.",
                    f"Die Ablesung nennt keine Kurve. Bitte at = {{ {dim} = … }} ergänzen oder "
                    "x und y angeben.",
                )
            )
