"""The least or greatest value of an input that keeps the limits, over a grid of the others."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace
from os import PathLike
from typing import Any, Literal

import xarray as xr
from pydantic import Field

from ..declaration import Model
from ..engine.compute import Progress
from ..formulas import with_formulas
from ..inputs.axes import study_inputs
from ..inputs.schema import Table, parse
from ..inputs.values import Reader
from . import sweep as forward
from ._question import limit_sides, read_question
from ._solved import solved_model


class _Asked(Table):
    unknown: str
    find: Literal["least", "greatest"]
    between: tuple[Any, ...] | None = None
    among: tuple[Any, ...] | dict[str, Any] | None = None
    limits: dict[str, Any] = Field(default_factory=dict)

    def options(self) -> dict[str, Any]:
        return {key: getattr(self, key) for key in ("find", "between", "among", "limits")}


def solving(
    model: Model,
    unknown: str,
    given: Collection[str],
    *,
    find: str,
    between: Any = None,
    among: Any = None,
    limits: Any = None,
) -> tuple[Model, dict[str, Any]]:
    """The model that gives `unknown`, and the limits as further inputs of it."""
    question, inputs = read_question(model, unknown, find, between, among, limits, given)
    return solved_model(model, question), inputs


def solving_rows(model: Model, asked: Mapping[str, Any]) -> tuple[Model, Collection[str]]:
    """For a table: the model, and the inputs whose defaults the limits have become."""
    question = parse(_Asked, dict(asked), "solve")
    solved, limits = solving(model, question.unknown, (), **question.options())
    values = {}
    for name, raw in limits.items():
        values[name] = Reader.of(solved, name)._replace(per_metre=False).read_possible(raw)
    return replace(solved, inputs={**solved.inputs, **values}), values


def solve(
    model: str | Model,
    unknown: str,
    /,
    *,
    find: Literal["least", "greatest"],
    between: Sequence[Any] | None = None,
    among: Sequence[Any] | None = None,
    limits: Mapping[str, Any] | None = None,
    outputs: Sequence[str] | None = None,
    reduce: Sequence[str] | None = None,
    store: str | PathLike[str] | None = None,
    dtype: str = "float64",
    formulas: Mapping[str, Any] | None = None,
    jobs: int | None = None,
    scheduler: Any = None,
    progress: Progress | None = None,
    **inputs: Any,
) -> xr.Dataset:
    """Find the least or greatest value of the input `unknown`, at each point of a grid.

    A value passes where it keeps every limit and raises no failing flag. The answer is the edge of
    the first passing stretch from the safe end of the range, which is the upper end for "least".
    The results hold it, what `governs`, and the model's outputs there. See also the flags
    `no_solution`, `unbounded` and `not_monotonic`.

    between:    the ends of the range; by default all that the quantity can take
    among:      in place of a range, the only values, such as bar sizes
    limits:     the most that each output may be: a number, an axis of numbers or an input's name.
                {"at_least": …} makes it a lower limit

    The other arguments are those of `sweep`. The unknown is kept whatever `outputs` lists.
    """
    given = {key: raw for key, raw in inputs.items() if raw is not None}
    asked = {"find": find, "between": between, "among": among, "limits": limits}
    solved, limit_inputs = solving(with_formulas(model, formulas), unknown, given, **asked)
    return forward.sweep(
        solved,
        outputs=_with_unknown(unknown, outputs),
        reduce=reduce,
        store=store,
        dtype=dtype,
        jobs=jobs,
        scheduler=scheduler,
        progress=progress,
        **given,
        **limit_inputs,
    )


def _with_unknown(unknown: str, outputs: Sequence[str] | None) -> list[str] | None:
    if outputs is None:
        return None
    return [unknown, *([outputs] if isinstance(outputs, str) else outputs)]


class Analysis(forward.Analysis, _Asked):
    def _solving(self) -> tuple[Model, dict[str, Any]]:
        given = [*self.fixed, *self.grid, *(key for row in self.case for key in row)]
        return solving(super().declaration(), self.unknown, given, **self.options())

    def declaration(self) -> Model:
        return self._solving()[0]

    def inputs(self) -> dict[str, Any]:
        model, limits = self._solving()
        axes = {
            name: raw for name, raw in limits.items() if isinstance(raw, list | tuple | Mapping)
        }
        single = {name: raw for name, raw in limits.items() if name not in axes}
        return study_inputs(model, self.fixed | single, self.grid | axes, self.case)

    def with_limit(self, name: str, values: Sequence[Any]) -> "Analysis | None":
        """With other values for the input `name`, if that holds one of its `limits`."""
        model, limits = self._solving()
        if name not in limits:
            return None
        check = next(check for check in model.checks if check.limit == name)
        sides = limit_sides(check.value, self.limits[check.value])
        is_axis = len(values) > 1 or isinstance(limits[name], list | tuple | Mapping)
        sides[check.at_least] = list(values) if is_axis else values[0]
        written = {"at_least" if lower else "at_most": raw for lower, raw in sides.items()}
        return self.model_copy(update={"limits": self.limits | {check.value: written}})

    def kept(self) -> Sequence[str] | None:
        return _with_unknown(self.unknown, self.outputs)
