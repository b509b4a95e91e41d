"""What every kind of chart has."""

import math
from collections.abc import Iterable
from typing import TYPE_CHECKING, Annotated, Any, ClassVar

import numpy as np
from pydantic import Field

from ..errors import InputError
from ..inputs.schema import Table, UserText
from ..inputs.strengths import CONCRETE
from ..results.flags import FlagTable
from ..text import OR, Text, listed
from ._fields import Names
from ._lookup import positions, require_variables, unknown_axis

if TYPE_CHECKING:
    import xarray as xr

MOST_PANELS = 16
_FREE = Text(
    "The chart does not say what to do with the axis {axes}. Name it in {roles}, or pick one value "
    "with select = {{ {first} = … }}.",
    "Das Diagramm weist der Achse {axes} keine Rolle zu. Bitte in {roles} nennen oder mit "
    "select = {{ {first} = … }} einen Wert wählen.",
)


class Diagram(Table):
    opens_atlas: ClassVar[bool] = False  # it comes first, wherever its table stands
    states_inputs: ClassVar[bool] = True  # its caption lists the fixed inputs and the notes

    kind: str
    title: UserText | None = None
    caption: UserText | None = None
    number: Annotated[str, Field(min_length=1, max_length=24)] | None = None
    pages: Names = ()
    sisters: str | None = None  # an axis whose values make lettered diagrams of one page
    select: dict[str, Any] = Field(default_factory=dict)

    def variables(self, results: "xr.Dataset") -> tuple[str, ...]:
        """The variables that a diagram reads. No others are loaded, except `flags`."""
        return tuple(map(str, results.data_vars))

    def flags_shown(self, data: "xr.Dataset") -> set[str]:
        """Those that a diagram of this slice marks or states, or that shape its curves."""
        table = FlagTable.of(data)
        if not table.masks:
            return set()
        raised = int(np.bitwise_or.reduce(data["flags"].fillna(0).astype(int).values, axis=None))
        shown = table.mask(*self.flags_marked(data), *table.failing)
        return {*table.names(raised & shown), *getattr(self, "hide", ())}

    def flags_marked(self, data: "xr.Dataset") -> Iterable[str]:
        """Those that it shows where they are raised, besides the failing ones."""
        return FlagTable.of(data).masks

    def variants(self) -> "list[Diagram]":
        """The lettered sister diagrams that differ in their keys, not in their slice."""
        return [self]

    def outer_dims(self) -> tuple[str, ...]:
        """The axes of which each diagram shows one value."""
        by_axis = self.sisters is not None and len(self.variants()) == 1
        return (*self.pages, str(self.sisters)) if by_axis else self.pages

    def arranged(self, results: "xr.Dataset") -> "xr.Dataset":
        """With the strength classes as an axis in place of the strength, if a key names them."""
        classes = results.variables.get(CONCRETE)
        if classes is None or classes.dims not in (("fcm",), ("fck",)):
            return results
        keys = (value if isinstance(value, tuple | dict) else (value,) for _, value in self)
        is_named = any(CONCRETE in names for names in keys)
        return results.swap_dims({classes.dims[0]: CONCRETE}) if is_named else results

    def selected(self, results: "xr.Dataset") -> "xr.Dataset":
        """The results cut down to `select`. Reads nothing, and drops no axis."""
        chosen = {dim: positions(results, dim, wanted) for dim, wanted in self.select.items()}
        return results.isel(chosen)

    def selected_values(self, results: "xr.Dataset") -> "xr.Dataset":
        """As `selected`, with the values as the chart shows them. It may read them."""
        return self.selected(results)

    def reference(self, results: "xr.Dataset") -> dict[str, int]:
        """The place by whose values the chart divides, if it does."""
        return {}

    def check(self, results: "xr.Dataset") -> None:
        """Refuse names that the results lack. Reads no values: a grid is not computed yet."""
        self.require_dims(results, pages=self.pages)
        self.require_dims(results, sisters=self.outer_dims()[len(self.pages) :])
        self.selected(results)
        require_variables(results, self.variables(results))

    def count(self, results: "xr.Dataset") -> int:
        """How many diagrams this table makes."""
        sizes = self.selected(results).sizes
        return len(self.variants()) * math.prod(sizes[name] for name in self.outer_dims())

    def require_dims(self, results: "xr.Dataset", **roles: Iterable[str]) -> None:
        """Refuse a key that names something other than an axis."""
        for key, names in roles.items():
            for name in names:
                if name in results.dims:
                    continue
                if name in results.variables or not results.dims:
                    raise InputError(
                        Text(
                            f"{key} = {name!r} is no axis of the results. Give {name} a list of "
                            f"values under [grid], or take it out of {key}.",
                            f"{key} = {name!r} ist keine Achse der Ergebnisse. Bitte {name} unter "
                            f"[grid] eine Liste von Werten geben oder aus {key} entfernen.",
                        )
                    )
                raise unknown_axis(results, key, name)

    def free_dims(
        self, results: "xr.Dataset", names: Iterable[str], shown: Iterable[str]
    ) -> list[str]:
        """The axes along which `names` vary, other than those `shown` and those of the pages."""
        placed = [*shown, *self.outer_dims()]
        for dim in placed:
            if placed.count(dim) > 1:
                raise InputError(
                    Text(
                        f"The chart uses the axis {dim!r} twice. Give it one role.",
                        f"Das Diagramm verwendet die Achse {dim!r} zweimal. Bitte nur eine Rolle "
                        "zuweisen.",
                    )
                )
        sizes = self.selected(results).sizes
        dims = dict.fromkeys(str(dim) for name in names for dim in results[name].dims)
        return [dim for dim in dims if dim not in placed and sizes[dim] > 1]

    def refuse_free(
        self, free: list[str], keys: tuple[str, ...] = ("series", "panels", "pages")
    ) -> None:
        if free:
            roles = listed([", ".join(keys[:-1]), keys[-1]][len(keys) == 1 :], OR)
            axes = ", ".join(map(repr, free))
            raise InputError(_FREE.format(axes=axes, roles=roles, first=free[0]))

    def refuse_crowd(
        self, results: "xr.Dataset", key: str, dims: Iterable[str], most: int, times: int = 1
    ) -> None:
        """Refuse more curves, bars or panels than one diagram can show."""
        names, sizes = list(dims), self.selected(results).sizes
        if (count := times * math.prod(sizes[dim] for dim in names)) > most:
            raise InputError(
                Text(
                    f"{key} = {names} makes {count} in one diagram, and {most} is the most "
                    "that stays readable. Move an axis to pages, or pick fewer values with "
                    "select.",
                    f"{key} = {names} ergibt {count} in einem Diagramm; lesbar bleiben "
                    f"höchstens {most}. Bitte eine Achse nach pages verschieben oder mit "
                    "select weniger Werte wählen.",
                )
            )
