"""The numbers behind a diagram, as a table."""

import math
from collections.abc import Iterable
from typing import Any, NamedTuple

import numpy as np
import xarray as xr

from ..studies.text import Language, Text
from .typeset.wording import Wording

_THINNED = Text(
    "The table shows {} of {} rows. The results file holds them all.",
    "Die Tabelle zeigt {} von {} Zeilen. Die Ergebnisdatei enthält alle.",
)


class Column(NamedTuple):
    header: str  # markup, with the unit
    cells: list[Any]  # numbers (NaN where there is none) or markup


class Numbers(NamedTuple):
    """A table, perhaps thinned out to fit a workbook or a web page."""

    columns: list[Column]
    rows: int  # before any thinning

    @classmethod
    def of(cls, columns: list[Column]) -> "Numbers":
        return cls(columns, max((len(cells) for _, cells in columns), default=0))

    def thinned(self, cells: int) -> "Numbers":
        """With about so many cells at most: rows at even distances, the first and last included."""
        held, wanted = self.of(self.columns).rows, max(cells // max(len(self.columns), 1), 25)
        if held <= wanted:
            return self
        kept = [*range(0, held - 1, math.ceil(held / wanted)), held - 1]
        columns = [
            Column(header, [cells[row] for row in kept if row < len(cells)])
            for header, cells in self.columns
        ]
        return Numbers(columns, self.rows)

    def remarks(self, language: Language) -> list[str]:
        held = self.of(self.columns).rows
        return [_THINNED.to(language).format(held, self.rows)] if held < self.rows else []


def column(words: Wording, name: str, values: Any, detail: str = "") -> Column:
    """A variable's values. `detail` says which curve they belong to."""
    header = words.axis_label(name) + (f", {detail}" if detail else "")
    cells = np.ravel(values).tolist()
    spoken = {cell: words.word(name, cell) for cell in cells[:1]}
    declared = words.declared(name)
    if any(spoken.values()) or (declared and declared.keywords):
        spoken = {cell: words.word(name, cell) for cell in set(cells) if cell == cell}
        cells = [spoken.get(cell) or cell for cell in cells]
    return Column(header, cells)


def flag_column(words: Wording, flags: Any, detail: str = "") -> list[Column]:
    """The names of the flags in each row; no column if there are none."""
    if not np.any(flags):
        return []
    bits = np.ravel(flags).astype(int).tolist()
    names = {key: ", ".join(words.flags.names(key)) for key in set(bits)}
    return [column(words, "flags", [], detail)._replace(cells=[names[key] for key in bits])]


def long_table(words: Wording, names: Iterable[str]) -> list[Column]:
    """A row for each point: its place on each axis, the variables, and the flags."""
    data = words.data
    names = list(dict.fromkeys(names))
    dims = list(dict.fromkeys(str(dim) for name in names for dim in data[name].dims))
    names = list(dict.fromkeys([*dims, *names]))
    flagged = "flags" in data and set(data["flags"].dims) <= set(dims)
    names = [name for name in names if name != "flags"]
    arrays = xr.broadcast(*(data[name] for name in [*names, *["flags"] * flagged]))
    values = [array.transpose(*dims).to_numpy() for array in arrays]
    columns = [column(words, name, cells) for name, cells in zip(names, values, strict=False)]
    return columns + (flag_column(words, values[-1]) if flagged else [])
