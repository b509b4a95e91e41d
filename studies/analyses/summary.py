"""A page of findings whose numbers all come from the parts above it."""

from typing import Any

import xarray as xr
from pydantic import Field

from ..errors import InputError, errors_at
from ..inputs.schema import Table, UserText
from ..results.attributes import provenance
from ..text import Text, as_json
from ._base import Context, Part
from ._quoting import Quotes

_COMPUTES_NOTHING = Text(
    "A summary computes nothing itself. Remove grid, case and outputs.",
    "Eine Zusammenfassung rechnet selbst nichts. grid, case und outputs streichen.",
)


class Column(Table):
    heading: UserText
    value: str  # a reference, without braces


class Section(Table):
    heading: UserText | None = None
    text: tuple[UserText, ...] = ()
    columns: tuple[Column, ...] = Field(default=(), max_length=8)  # of a table below the text


class Analysis(Part):
    section: tuple[Section, ...] = Field(min_length=1, max_length=50)

    def compute(self, context: Context) -> xr.Dataset:
        if self.grid or self.case or self.outputs is not None:
            raise InputError(_COMPUTES_NOTHING)
        model = self.declaration()
        quotes = Quotes(model, context.earlier)
        sections: list[dict[str, Any]] = []
        for number, section in enumerate(self.section, 1):
            with errors_at(f"section[{number}]"):
                rows = quotes.table([column.value for column in section.columns])
                headings = [quotes.fill(column.heading) for column in section.columns]
                sections.append(
                    {
                        "heading": section.heading and quotes.fill(section.heading),
                        "text": [quotes.fill(paragraph) for paragraph in section.text],
                        "table": [[Text("", ""), *headings], *rows] if rows else [],
                    }
                )
        return quotes.dataset().assign_attrs(
            model=model.name,
            source=model.source,
            notes="[]",
            sections=as_json(sections),
            symbols=as_json(quotes.symbols),
            **provenance(),
        )
