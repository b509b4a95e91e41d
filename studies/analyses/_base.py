"""What every part of a study has: a model, its inputs, and charts."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Annotated, Any, ClassVar

import xarray as xr
from pydantic import BeforeValidator, Field, SerializeAsAny, model_validator

from ..declaration import Model
from ..diagrams import Diagram, parse_diagram
from ..engine.chunks import Workers
from ..engine.reduction import Checkpoints
from ..errors import InputError
from ..formulas import with_formulas
from ..inputs.axes import study_inputs
from ..inputs.schema import Table, UserText
from ..storage.streaming import UnfinishedStore
from ..text import Text

UNLIKE_UNITS = Text(
    "{first} and {second} differ in unit. Compare like with like.",
    "{first} und {second} haben verschiedene Einheiten. Nur Gleichartiges vergleichen.",
)
_NO_FORMULAS = Text(
    'analysis = "{analysis}" takes no formulas. Give it values instead; formulas = {{}} keeps the '
    "study's formulas out of a part.",
    'analysis = "{analysis}" nimmt keine Formeln an. Stattdessen Werte angeben; formulas = {{}} '
    "hält die Formeln der Studie aus einem Teil heraus.",
)


@dataclass(frozen=True)
class Context:
    pool: Workers = field(default_factory=Workers)
    earlier: Mapping[str, xr.Dataset] = field(default_factory=dict)  # parts above this one
    progress: Callable[[int, int], None] | None = None
    checkpoints: Checkpoints | None = None

    @property
    def jobs(self) -> int | None:
        return self.pool.jobs


class Part(Table):
    takes_formulas: ClassVar[bool] = True

    analysis: str
    model: str
    title: UserText | None = None
    outputs: tuple[str, ...] | None = None
    fixed: dict[str, Any] = Field(default_factory=dict)
    grid: dict[str, Any] = Field(default_factory=dict)
    case: tuple[dict[str, Any], ...] = ()
    formulas: dict[str, Any] = Field(default_factory=dict)
    chart: tuple[Annotated[SerializeAsAny[Diagram], BeforeValidator(parse_diagram)], ...] = ()

    @model_validator(mode="after")
    def _formulas_apply(self) -> "Part":
        if self.formulas and not self.takes_formulas:
            raise InputError(_NO_FORMULAS.format(analysis=self.analysis))
        return self

    def declaration(self) -> Model:
        return with_formulas(self.model, self.formulas)

    def inputs(self) -> dict[str, Any]:
        """`fixed`, `grid` and `case`, checked, as keyword arguments for `sweep`."""
        return study_inputs(self.declaration(), self.fixed, self.grid, self.case)

    def preview(self) -> xr.Dataset | None:
        """Refuse all that can be refused without computing. Gives blank results, if it can."""
        self.inputs()
        return None

    def streamable_bytes(self) -> float:
        """The memory that `compute_into` spares; infinite if the part insists on it."""
        return 0

    def compute_into(self, store: UnfinishedStore, group: str, context: Context) -> xr.Dataset:
        return store.put(group, self.compute(context))

    def compute(self, context: Context) -> xr.Dataset:
        raise NotImplementedError
