"""What the charts share that rank the parameters, in a panel for each output."""

from typing import TYPE_CHECKING, Annotated

from pydantic import Field

from ._base import Diagram

if TYPE_CHECKING:
    import xarray as xr

MOST_OUTPUTS = 4


class Ranked(Diagram):
    top: Annotated[int, Field(ge=1)] | None = None  # only so many parameters

    def check(self, results: "xr.Dataset") -> None:
        super().check(results)
        panels = [] if "output" in self.outer_dims() else ["output"]
        free = self.free_dims(results, self.variables(results), ["parameter", *panels])
        self.refuse_free(free, ("pages",))
        self.refuse_crowd(results, "outputs", panels, MOST_OUTPUTS)
