"""Curves over one axis."""

from collections.abc import Iterable
from typing import TYPE_CHECKING, Annotated, Any, Literal

import numpy as np
from pydantic import Field, model_validator

from ..errors import InputError, unknown
from ..inputs.schema import Listed, Table, UserText
from ..results.flags import FlagTable, flags_about, with_flags_of
from ..text import Text
from ._base import MOST_PANELS, Diagram
from ._fields import Amount, Amounts, Names, Span, check_log_span, named
from ._lookup import check_amount, positions, require_flags, require_numbers
from ._reading import Readings, check_reading, require_curve
from ._scaled import Scale, Scaled

if TYPE_CHECKING:
    import xarray as xr

MOST_CURVES = 48
MOST_COMPANIONS = 2


class Reference(Table):
    """A labelled line at `x` or at `y`; with both, a labelled point."""

    x: Amount | None = None
    y: Amount | None = None
    label: UserText | None = None
    on: str | None = None  # the one of several `y` that it belongs to
    fails: Literal["above", "below"] | None = None

    @model_validator(mode="after")
    def _placed(self) -> "Reference":
        if self.x is None and self.y is None:
            raise InputError(
                Text(
                    "A reference needs a place. Give it x or y.",
                    "Eine Bezugslinie braucht einen Ort. Bitte x oder y angeben.",
                )
            )
        return self


class Marker(Table):
    x: Amount
    y: Amount
    label: UserText | None = None
    on: str | None = None


class Spec(Scaled):
    kind: str = "lines"
    x: str
    y: Annotated[Names, Field(min_length=1)]
    series: Annotated[Names, Field(max_length=2)] = ()
    panels: str | None = None
    columns: Annotated[int, Field(ge=1, le=4)] | None = None
    limit: Amounts | None = None
    limit_label: UserText | None = None
    fails: Literal["above", "below"] = "above"
    references: Annotated[tuple[Reference, ...], Listed] = ()
    markers: Annotated[tuple[Marker, ...], Listed] = ()
    band: tuple[str, str] | None = None
    band_label: UserText | None = None
    marks: Names | None = None
    hide: Names = ()
    breaks: Names = ()
    steps: bool | None = None
    points: bool = False
    labels: dict[str, UserText] = Field(default_factory=dict)
    x_label: UserText | None = None
    y_label: UserText | None = None
    x_range: Span | None = None
    y_range: Span | None = None
    x_log: bool = False
    y_log: bool = False
    share: bool = True
    reading: Readings = ()
    companions: Annotated[dict[str, Any], Field(max_length=1)] = Field(default_factory=dict)
    companion_label: UserText | None = None

    def variants(self) -> list[Diagram]:
        if self.sisters != "y" or len(self.y) == 1:
            return [self]
        reading = tuple(at.model_copy(update={"on": at.on or self.y[0]}) for at in self.reading)
        alike = {"sisters": None, "reading": reading}
        return [self.model_copy(update={"y": (name,), **alike}) for name in self.y]

    def flags_marked(self, data: "xr.Dataset") -> Iterable[str]:
        return (*self._marked_or_bearing(data, self.marks), *self.breaks)

    def _marked_or_bearing(self, data: "xr.Dataset", named: Names | None) -> Iterable[str]:
        if named is not None:
            return named
        bits = (np.bitwise_or.reduce(flags_about(data, n).values, axis=None) for n in self.y)
        return [name for each in bits for name in FlagTable.of(data).names(int(each))]

    def curve_dims(self) -> tuple[str, ...]:
        """The axes along which the curves of a panel differ."""
        return (*self.companions, *self.series)

    def companion_order(self, results: "xr.Dataset") -> dict[str, list[int]]:
        """The places on the axis of the companions, with that of the main curves first."""
        order = {}
        for dim, wanted in self.companions.items():
            beside = list(dict.fromkeys(positions(results, dim, wanted, "companions")))
            order[dim] = [at for at in range(results.sizes[dim]) if at not in beside] + beside
            if len(order[dim]) != len(beside) + 1 or len(beside) > MOST_COMPANIONS:
                raise InputError(
                    Text(
                        f"companions.{dim} = {wanted!r} must name one or two values, and leave "
                        f"just one for the main curves. Pick them with select = {{ {dim} = … }}.",
                        f"companions.{dim} = {wanted!r} muss einen oder zwei Werte nennen und "
                        "genau einen für die Hauptkurven lassen. "
                        f"Auswahl mit select = {{ {dim} = … }}.",
                    )
                )
        return order

    def limit_of(self, name: str) -> float | str | None:
        return self.limit.get(name) if isinstance(self.limit, dict) else self.limit

    def panel_dims(self) -> tuple[str, ...]:
        by_output = self.panels == "y" and len(self.y) > 1
        return () if self.panels is None or by_output else (self.panels,)

    def groups(self, results: "xr.Dataset") -> list[tuple[str, ...]]:
        """The `y` that share a panel: those of one unit, unless each is to have its own."""
        if "y" in (self.panels, self.sisters) and not self.panel_dims():
            return [(name,) for name in self.y]
        by_unit: dict[str, list[str]] = {}
        for name in self.y:
            by_unit.setdefault(results[name].attrs.get("units", "1"), []).append(name)
        return [tuple(names) for names in by_unit.values()]

    def value_scales(self, results: "xr.Dataset") -> list[Scale]:
        places = (*self.references, *self.markers)

        def beside(group: tuple[str, ...]) -> tuple[str, ...]:
            own = (at.y for at in places if set(self.owners(results, at)) & set(group))
            return (*(self.band or ()), *named(*map(self.limit_of, group), *own))

        return [(group, beside(group)) for group in self.groups(results)]

    def place_scales(self) -> list[Scale]:
        return [((self.x,), named(*(at.x for at in (*self.references, *self.markers))))]

    def along(self, results: "xr.Dataset") -> str:
        """The axis that the curves run along."""
        if self.x in results.dims:
            return self.x
        placed = {*self.curve_dims(), *self.panel_dims(), *self.outer_dims()}
        dims = [str(dim) for dim in results[self.x].dims if dim not in placed]
        if not dims:
            raise InputError(
                Text(
                    f"x = {self.x!r} does not vary along a curve. Give it a list of values "
                    "under [grid], or choose another x.",
                    f"x = {self.x!r} ändert sich längs einer Kurve nicht. Bitte unter [grid] "
                    "eine Liste von Werten angeben oder ein anderes x wählen.",
                )
            )
        return max(dims, key=lambda dim: results.sizes[dim])

    def variables(self, results: "xr.Dataset") -> tuple[str, ...]:
        places = (*self.references, *self.markers)
        return (
            self.x,
            *self.y,
            *(self.band or ()),
            *named(*(self.limit_of(name) for name in self.y)),
            *named(*(place.x for place in places), *(place.y for place in places)),
            *(name for name in self.breaks if name not in FlagTable.of(results).masks),
        )

    def check(self, results: "xr.Dataset") -> None:
        super().check(results)
        results = with_flags_of(results, self.variables(results))
        self.require_dims(results, series=self.series, panels=self.panel_dims())
        require_numbers(results, "y", self.y)
        require_flags(results, "marks", self.marks or ())
        require_flags(results, "hide", self.hide)
        check_log_span("x_range", self.x_range, self.x_log)
        check_log_span("y_range", self.y_range, self.y_log)
        self.require_dims(results, companions=self.companions)
        self.companion_order(self.selected(results))
        shown = (self.along(self.selected(results)), *self.curve_dims(), *self.panel_dims())
        self.refuse_free(self.free_dims(results, self.variables(results), shown))
        groups = self.groups(results)
        self.refuse_crowd(results, "series", self.series, MOST_CURVES, max(map(len, groups)))
        self.refuse_crowd(results, "panels", self.panel_dims(), MOST_PANELS, len(groups))
        self._check_amounts(results)
        for reading in self.reading:
            if reading.on and reading.on not in self.y:
                raise unknown(
                    Text("y in reading.on", "Unbekanntes y in reading.on"), reading.on, self.y
                )
            axes = (*shown[1:], *self.outer_dims())
            check_reading(results, reading, self.x, reading.on or self.y[0], axes)
            require_curve(self.selected(results), reading, self.series)

    def _check_amounts(self, results: "xr.Dataset") -> None:
        places = (*self.references, *self.markers)
        by_name = self.limit if isinstance(self.limit, dict) else {}
        for name in (*by_name, *self.labels, *(place.on for place in places if place.on)):
            if name not in self.y:
                what = Text("y in limit, labels or on", "Unbekanntes y in limit, labels oder on")
                raise unknown(what, name, self.y)
        first = self.y[0]
        several_units = len({results[name].attrs.get("units") for name in self.y}) > 1
        if several_units and self.limit is not None and not by_name:
            raise InputError(
                Text(
                    f"limit = {self.limit!r} cannot hold for y of different units. Write "
                    f"limit = {{ {first} = … }}.",
                    f"limit = {self.limit!r} kann nicht für y verschiedener Einheiten gelten. "
                    f"Schreibweise: limit = {{ {first} = … }}.",
                )
            )
        if self.band and len(self.y) > 1:
            raise InputError(
                Text(
                    f"band cannot serve all of y = {list(self.y)}. Give one y.",
                    f"band kann nicht für alle y = {list(self.y)} gelten. Bitte nur ein y angeben.",
                )
            )
        amounts = [(name, self.limit_of(name)) for name in self.y]
        amounts += [(first, name) for name in self.band or ()]
        for place in places:
            owners = self.owners(results, place)
            if not owners or (several_units and not place.on and not named(place.y) and place.y):
                raise InputError(
                    Text(
                        f"y = {place.y!r} of a reference or marker fits none or several of the "
                        f'units of {list(self.y)}. Check its unit, or add on = "{first}".',
                        f"y = {place.y!r} einer Bezugslinie oder Marke passt zu keiner oder zu "
                        f"mehreren Einheiten von {list(self.y)}. Bitte die Einheit prüfen oder on "
                        f'= "{first}" ergänzen.',
                    )
                )
            amounts += [(self.x, place.x), (owners[0], place.y)]
        for name, amount in amounts:
            check_amount(results, name, amount)

    def owners(self, results: "xr.Dataset", place: Reference | Marker) -> list[str]:
        """The `y` in whose panels a reference or marker stands."""
        if place.on:
            return [place.on]
        if not named(place.y):
            return list(self.y)
        unit = results[place.y].attrs.get("units")
        return [name for name in self.y if results[name].attrs.get("units") == unit]
