"""Bars for the values of an axis, or for several results."""

from typing import TYPE_CHECKING, Annotated, Literal

from pydantic import Field

from ..errors import InputError
from ..inputs.schema import UserText
from ..text import Text
from ._base import MOST_PANELS
from ._fields import Amount, Names, Span, named
from ._lookup import check_amount, require_numbers
from ._scaled import Scale, Scaled

if TYPE_CHECKING:
    import xarray as xr

MOST_GROUPS = 60
MOST_IN_GROUP = 8


class Spec(Scaled):
    kind: str = "bars"
    x: str | None = None  # without it, the variables of `y` are the groups
    y: Annotated[Names, Field(min_length=1)]
    series: str | None = None
    panels: str | None = None
    columns: Annotated[int, Field(ge=1, le=4)] | None = None
    error: Annotated[Names, Field(max_length=2)] = ()  # half a width, or the two ends
    rank: bool = False
    top: Annotated[int, Field(ge=1, le=MOST_GROUPS)] | None = None
    horizontal: bool = True
    values: bool = True
    limit: Amount | None = None
    limit_label: UserText | None = None
    fails: Literal["above", "below"] = "above"
    labels: dict[str, UserText] = Field(default_factory=dict)
    y_label: UserText | None = None
    y_range: Span | None = None
    share: bool = True

    def variables(self, results: "xr.Dataset") -> tuple[str, ...]:
        return (*self.y, *self.error, *named(self.limit))

    def value_scales(self, results: "xr.Dataset") -> list[Scale]:
        return [(self.y, (*self.error, *named(self.limit)))]

    def check(self, results: "xr.Dataset") -> None:
        super().check(results)
        roles = {"x": self.x, "series": self.series, "panels": self.panels}
        dims = {key: [dim] if dim else [] for key, dim in roles.items()}
        self.require_dims(results, **dims)
        require_numbers(results, "y", self.variables(results))
        for amount in (*self.y, *self.error, self.limit):
            check_amount(results, self.y[0], amount)
        if self.error and len(self.y) > 1:
            raise InputError(
                Text(
                    f"error cannot serve all of y = {list(self.y)}. Give one y.",
                    f"`error` kann nicht für alle y = {list(self.y)} gelten. Bitte nur ein y "
                    "angeben.",
                )
            )
        shown = [dim for dim in roles.values() if dim]
        self.refuse_free(self.free_dims(results, self.variables(results), shown))
        if not self.top:
            self.refuse_crowd(results, "x", dims["x"], MOST_GROUPS)
        in_group = len(self.y) if self.x else 1
        self.refuse_crowd(results, "series", dims["series"], MOST_IN_GROUP, in_group)
        self.refuse_crowd(results, "panels", dims["panels"], MOST_PANELS)
