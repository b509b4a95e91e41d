"""The `[atlas]` table of a study file: the opening of the book, and the layout of its pages."""

from collections.abc import Collection, Mapping
from typing import Annotated, Any, Literal

from pydantic import BeforeValidator, Field, model_validator

from ..analyses import Part
from ..errors import InputError, unknown
from ..inputs.rules import accepted_names
from ..inputs.schema import Listed, Table, UserText
from ..text import Text

_READ_OR_CHOOSE = Text(
    'A step either reads, as read = "s_req", or chooses, as choose = "s" with multiple = 5.',
    'Ein Schritt liest entweder ab, wie read = "s_req", oder wählt, wie choose = "s" mit '
    "multiple = 5.",
)
_NOTHING_READ = Text(
    "`choose` rounds what the step before has read. Put a step with `read` before it.",
    "`choose` rundet, was der Schritt davor abgelesen hat. Einen Schritt mit `read` davorsetzen.",
)
_CURVE = Text("curve in atlas.example.step.read", "Unbekannte Kurve in atlas.example.step.read")
_INPUT = Text("input in atlas.example", "Unbekannte Eingabe in atlas.example")


class Passage(Table):
    text: UserText
    lead: UserText | None = None
    warning: bool = False  # it is framed


def _as_passage(value: Any) -> Any:
    """A bare text is a passage too."""
    is_table = isinstance(value, Mapping) and not set(value) <= {"en", "de"}
    return value if is_table else {"text": value}


class Step(Table):
    text: UserText | None = None
    read: str | None = None
    choose: str | None = None
    multiple: Annotated[float, Field(gt=0)] | None = None
    round: Literal["up", "down"] | None = None

    @model_validator(mode="after")
    def _does_one_thing(self) -> "Step":
        reads = self.read and not (self.choose or self.multiple or self.round)
        if not (reads or (self.choose and self.multiple and not self.read)):
            raise InputError(_READ_OR_CHOOSE)
        return self


class Example(Table):
    task: UserText | None = None
    given: dict[str, float | str] = Field(default_factory=dict)
    step: Annotated[tuple[Step, ...], Field(min_length=1, max_length=12)]

    @model_validator(mode="after")
    def _reads_before_it_chooses(self) -> "Example":
        for before, step in zip((None, *self.step), self.step, strict=False):
            if step.choose and not (before and before.read):
                raise InputError(_NOTHING_READ)
        return self


class AtlasKeys(Table):
    scope: Annotated[tuple[Annotated[Passage, BeforeValidator(_as_passage)], ...], Listed] = ()
    example: Example | None = None
    opening: bool = True
    per_page: Annotated[int, Field(ge=1, le=12)] = 6
    least_scale: Annotated[float, Field(ge=0.5, le=1)] = 0.75

    def check(self, parts: Collection[Part]) -> None:
        """Refuse names that the study lacks. Values may change with `--set`, so they wait."""
        if not self.example:
            return
        charts = [chart for part in parts for chart in part.chart if chart.kind == "lines"]
        curves = dict.fromkeys(name for chart in charts for name in dict(chart)["y"])
        inputs = dict.fromkeys(n for part in parts for n in accepted_names(part.declaration()))
        inputs |= dict.fromkeys(n for part in parts for n in (*part.grid, "case"))
        for step in self.example.step:
            if step.read and step.read not in curves:
                raise unknown(_CURVE, step.read, curves)
        for name in (*self.example.given, *(step.choose for step in self.example.step)):
            if name and name not in inputs:
                raise unknown(_INPUT, name, inputs)
