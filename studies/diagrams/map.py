"""A result, or the flags, over two axes."""

from collections.abc import Iterable
from typing import TYPE_CHECKING, Annotated, Literal

from pydantic import Field, model_validator

from ..errors import InputError
from ..inputs.schema import UserText
from ..results.flags import with_flags_of
from ..text import Text
from ._base import MOST_PANELS
from ._fields import Amount, Names, named
from ._lookup import check_amount, require_flags, require_numbers
from ._reading import Readings, check_reading
from ._scaled import Scale, Scaled

if TYPE_CHECKING:
    import xarray as xr

MOST_CONTOURS = 12


class Spec(Scaled):
    kind: str = "map"
    x: str
    y: str
    z: str | None = None
    flags: Annotated[Names, Field(max_length=6)] = ()
    series: str | None = None  # a limit contour for each value, in place of the levels
    panels: str | None = None
    columns: Annotated[int, Field(ge=1, le=4)] | None = None
    levels: Annotated[tuple[float, ...], Field(min_length=1, max_length=30)] | None = None
    fill: bool = True
    contours: bool = True
    cells: bool = False
    limit: Amount | None = None
    limit_label: UserText | None = None
    fails: Literal["above", "below"] = "above"
    hide: Names = ()
    labels: dict[str, UserText] = Field(default_factory=dict)
    x_label: UserText | None = None
    y_label: UserText | None = None
    z_label: UserText | None = None
    x_log: bool = False
    y_log: bool = False
    share: bool = True
    reading: Readings = ()

    @model_validator(mode="after")
    def _shows_something(self) -> "Spec":
        if self.z is None and (not self.flags or self.limit is not None or self.levels):
            raise InputError(
                Text(
                    "This map needs z, the result to show. Add z, or give flags alone.",
                    "Diese Karte braucht z, das darzustellende Ergebnis. Bitte z ergänzen "
                    "oder nur flags angeben.",
                )
            )
        if self.levels and list(self.levels) != sorted(set(self.levels)):
            raise InputError(
                Text(
                    f"levels = {list(self.levels)} must rise. Sort them.",
                    f"levels = {list(self.levels)} muss steigen. Bitte sortieren.",
                )
            )
        if not (self.fill or self.contours):
            raise InputError(
                Text(
                    "fill and contours are both false. Switch one of them on.",
                    "fill und contours sind beide false. Bitte eines einschalten.",
                )
            )
        if self.series and (self.limit is None or self.levels or self.flags or self.cells):
            raise InputError(
                Text(
                    "series draws the contour of the limit for each value. Give z and limit, "
                    "and no levels, flags or cells.",
                    "series zeichnet für jeden Wert die Grenzlinie. Bitte z und limit "
                    "angeben, aber weder levels noch flags oder cells.",
                )
            )
        if any(None in (at.x, at.y) or at.on for at in self.reading):
            raise InputError(
                Text(
                    "A reading on a map takes both x and y, and no on.",
                    "Eine Ablesung in einer Karte braucht x und y, aber kein on.",
                )
            )
        return self

    def flags_marked(self, data: "xr.Dataset") -> Iterable[str]:
        return self.flags

    def panel_dims(self) -> tuple[str, ...]:
        return (self.panels,) if self.panels else ()

    def series_dims(self) -> tuple[str, ...]:
        return (self.series,) if self.series else ()

    def value_scales(self, results: "xr.Dataset") -> list[Scale]:
        return [((self.z,), named(self.limit))] if self.z else []

    def variables(self, results: "xr.Dataset") -> tuple[str, ...]:
        return (self.z, *named(self.limit)) if self.z else ("flags",)

    def check(self, results: "xr.Dataset") -> None:
        super().check(results)
        results = with_flags_of(results, self.variables(results))
        self.require_dims(results, x=[self.x], y=[self.y], panels=self.panel_dims())
        self.require_dims(results, series=self.series_dims())
        self.refuse_crowd(results, "series", self.series_dims(), MOST_CONTOURS)
        require_flags(results, "flags", self.flags)
        require_flags(results, "hide", self.hide)
        require_numbers(results, "z", self.variables(results))
        if self.z:
            check_amount(results, self.z, self.limit)
        for dim, log in ((self.x, self.x_log), (self.y, self.y_log)):
            values = self.selected(results)[dim].to_numpy()
            if log and (values.dtype.kind not in "fiu" or values.min() <= 0):
                raise InputError(
                    Text(
                        f"{dim} must be above 0 on a logarithmic axis. Use a linear one.",
                        f"{dim} muss auf einer logarithmischen Achse über 0 liegen. Bitte eine "
                        "lineare wählen.",
                    )
                )
            if self.series and (values.dtype.kind not in "fiu" or values.size < 2):
                raise InputError(
                    Text(
                        f"Contours need several numbers along {dim}. Take series out.",
                        f"Höhenlinien brauchen mehrere Zahlen längs {dim}. Bitte series entfernen.",
                    )
                )
        shown = (self.x, self.y, *self.series_dims(), *self.panel_dims())
        self.refuse_free(
            self.free_dims(results, self.variables(results), shown), ("panels", "pages")
        )
        self.refuse_crowd(results, "panels", self.panel_dims(), MOST_PANELS)
        for reading in self.reading:
            check_reading(results, reading, self.x, self.y, (*shown[2:], *self.outer_dims()))
