"""The views on which the page opens: one for a model, and one for each chart of a study."""

import itertools
import math
import tomllib
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

from ...studies.analyses import Part
from ...studies.analyses.solve import Analysis as Solving
from ...studies.declaration import Model
from ...studies.diagrams import Diagram
from ...studies.errors import InputError
from ...studies.files.study_file import Study, read_study
from ...studies.formulas import with_formulas
from ...studies.inputs.axes import listed_values
from ...studies.inputs.rules import accepted_names, input_for, missing_inputs
from ...studies.inputs.schema import both_languages
from ...studies.inputs.strengths import CONCRETE, is_other_strength
from ...studies.inputs.values import Reader, Value
from ...studies.models import get_model
from ...studies.text import Text, as_text, joined, placed
from .edits import settled, with_series, with_x
from .ranges import typed, typed_list
from .view import MOST_CURVES, Origin, View

_CURVES_OF_A_MAP = 6
_MOST_CASES = 20
# A title or a caption is left behind: with other inputs it may no longer be true.
_KEPT_KEYS = {"x", "y", "limit", "fails", "references", "marks", "hide", "breaks", "steps"}
_KEPT_KEYS |= {"labels", "units", "x_log", "y_log"}
_OVER = Text("{y} over {x}", "{y} über {x}")
_NO_DESIGN = Text(
    "No part of {name} gives all the inputs of one design. Explore its model: "
    "ringcrack explore {model}",
    "Kein Teil von {name} nennt alle Eingaben eines Entwurfs. Stattdessen das Modell öffnen: "
    "ringcrack explore {model}",
)


@cache
def _table() -> dict[str, dict[str, Any]]:
    return tomllib.loads(Path(__file__).with_name("openings.toml").read_text(encoding="utf-8"))


def _text(raw: Any) -> str:
    return typed(raw if isinstance(raw, str | bool) else float(raw))


def _with_usual_chart(view: View) -> View:
    keys = {key: value for key, value in _table().get(view.model, {}).items() if key != "inputs"}
    view = with_series(with_x(view, keys.get("x", "")), keys.get("series", ""))
    is_example = view.origin is None  # the table's ranges suit no other design
    return settled(replace(view, **(keys if is_example else {}) | {"y": keys.get("y", ())}))


def model_opening(name: str) -> View:
    inputs = {key: _text(value) for key, value in get_model(name).example.items()}
    return _with_usual_chart(View(name, inputs | _table().get(name, {}).get("inputs", {})))


class Opening(NamedTuple):
    label: Text
    view: View


@dataclass(frozen=True)
class StudyOpenings:
    name: str
    title: Text
    charts: Mapping[str, Opening]  # by `Origin.chart`


def _typed_inputs(model: Model, raw_inputs: Mapping[str, Any]) -> dict[str, str]:
    """Under the model's own names. A strength class is a value that either strength takes."""
    return {
        input_for(model, key): _text(
            Reader.of(model, key).read(raw) if is_other_strength(model, key) else raw
        )
        for key, raw in raw_inputs.items()
        if key in accepted_names(model) and not isinstance(raw, list | tuple | Mapping)
    }


def _middle(values: Sequence[Value]) -> Value:
    return values[(len(values) - 1) // 2 if isinstance(values[0], float) else 0]


def _axes(part: Part, chart: Diagram | None) -> dict[str, list[Value]]:
    """With those of a solve's limits, and cut down to what the chart selects."""
    model, axes = part.declaration(), {}
    laid_out = part.inputs() if isinstance(part, Solving) else {}
    limits = {name: raw for name, raw in laid_out.items() if getattr(raw, "ndim", 0) == 1}
    limits = {name: raw for name, raw in limits.items() if "case" not in getattr(raw, "dims", ())}
    for key, raw in (limits | part.grid).items():
        if key not in accepted_names(model):
            continue  # an axis of the analysis itself
        selected = chart.select.get(key) if chart else None
        if selected is not None and not isinstance(selected, Mapping):
            raw = selected if isinstance(selected, list | tuple) else [selected]
        axes[input_for(model, key)] = listed_values(Reader.of(model, key), raw).tolist()
    return axes


def _with_question(view: View, part: Solving, axes: Mapping[str, list[Value]]) -> View:
    """A limit for which the model has an input goes there, and the others into `limits`."""
    solved, own, inputs, limits = part.declaration(), view.declared.inputs, dict(view.inputs), []
    values = part.inputs()
    for check in (c for c in solved.checks if c.value in part.limits):
        name, sign = str(check.limit), ">=" if check.at_least else "<="
        is_own = any((c.value, c.limit) == (check.value, name) for c in view.declared.checks)
        if name in own and name in values and name not in inputs:
            inputs[name] = _text(values[name])
        if not is_own:
            amount = _middle(axes[name]) if name in axes else values.get(name, name)
            limits.append(f"{check.value} {sign} {name if name in own else _text(amount)}")
    reader = Reader.of(view.declared, part.unknown)
    among = listed_values(reader, part.among).tolist() if part.among else []
    low, high = map(_text, part.between or ("", ""))
    asked = {"unknown": part.unknown, "find": part.find, "low": low, "high": high}
    return replace(view, inputs=inputs, among=typed_list(among), limits="; ".join(limits), **asked)


def _with_chart(view: View, chart: Any, axes: Mapping[str, list[Value]]) -> View:
    """A map becomes curves, one for each of some values of its second axis."""
    model, is_map = view.declared, chart.kind == "map"
    y = tuple(filter(None, (chart.z,) if is_map else chart.y))
    x, *series = (
        input_for(model, name) if name == CONCRETE or is_other_strength(model, name) else name
        for name in (chart.x, *((chart.y,) if is_map else chart.series))
    )
    if x not in axes or x not in view.x_choices():
        return _with_usual_chart(view)
    ends = sorted(float(view.read(x, typed(value))) for value in (axes[x][0], axes[x][-1]))
    view = replace(view, y=y, x=x, start=typed(ends[0]), stop=typed(ends[1]))
    if name := next((n for n in series if n in axes and n in view.series_choices()), ""):
        stride = math.ceil(len(axes[name]) / (_CURVES_OF_A_MAP if is_map else MOST_CURVES))
        view = replace(view, series=name, curves=typed_list(axes[name][::stride]))
    return settled(view)


def _with_limit_as_input(view: View, chart: Any) -> View:
    """A chart's constant limit becomes the model's own, so that the verdict judges it too."""
    for check in view.declared.checks:
        name = str(check.limit)
        amount = chart.limit_of(check.value) if check.value in chart.y else None
        is_open = name in view.declared.inputs and not view.has_value(name)
        if is_open and amount is not None and not (chart.units or str(amount).isidentifier()):
            view = replace(view, inputs={**view.inputs, name: _text(amount)})
    return view


def _part_view(part: Part, chart: Any, case: Mapping[str, Any], origin: Origin) -> View:
    model, axes = with_formulas(part.model, part.formulas), _axes(part, chart)
    middles = {
        name: typed(_middle(values)) for name, values in axes.items() if name in model.inputs
    }
    inputs = _typed_inputs(model, part.fixed) | middles | _typed_inputs(model, case)
    # A ratio to a reference point is no result of one design, so its chart shows the value itself.
    is_lines = bool(chart) and chart.kind == "lines" and not chart.relative_to
    keys = chart.model_dump(mode="json", include=_KEPT_KEYS, exclude_unset=True) if is_lines else {}
    view = View(part.model, inputs, origin=replace(origin, formulas=part.formulas, keys=keys))
    if isinstance(part, Solving):
        view = _with_question(view, part, axes)
    if chart is None:
        return _with_usual_chart(view)
    return _with_chart(_with_limit_as_input(view, chart) if is_lines else view, chart, axes)


def _label(view: View, name: Text, chart: Diagram | None, case: Mapping[str, Any]) -> Text:
    number = chart.number if chart and chart.number else ""
    y, x = (view.declared.quantity(name).label for name in (view.y[0], view.x))
    case_label = both_languages(case["label"]) if "label" in case else ""
    return joined([placed(joined([number, name]), _OVER.format(y=y, x=x)), case_label], ", ")


def _own_charts(part: Part) -> list[Diagram | None]:
    is_plain = part.analysis in ("grid", "solve")
    return [chart for chart in part.chart if is_plain and chart.kind in ("lines", "map")]


def _openings(study: Study, charts: Callable[[Part], list[Diagram | None]]) -> dict[str, Opening]:
    """Of whole designs only, and each once."""
    found: dict[str, Opening] = {}
    for name, part in study.parts.items():
        pairs = itertools.product(charts(part), part.case[:_MOST_CASES] or [{}])
        for place, (chart, case) in enumerate(pairs, 1):
            view = _part_view(part, chart, case, Origin(study.name, key := f"{name}.{place}"))
            label = _label(view, part.title or as_text(name * study.several), chart, case)
            is_new = all(replace(view, origin=at.view.origin) != at.view for at in found.values())
            if is_new and not missing_inputs(view.declared, {*view.inputs, *view.solved_away}):
                is_taken = any(label == other.label for other in found.values())
                found[key] = Opening(joined([label, f"({place})" * is_taken]), view)
    return found


@cache
def study_openings(name: str) -> StudyOpenings:
    """Of a bundled study or a file. Only the command line may name a file."""
    study = read_study(name)
    for key, part in study.parts.items():
        with study.about(key):
            part.inputs()
    charts = _openings(study, _own_charts) or _openings(study, lambda _: [None])
    if not charts:
        model = next(iter(study.parts.values())).model
        raise InputError(_NO_DESIGN.format(name=name, model=model))
    return StudyOpenings(study.name, study.title or as_text(study.name), charts)
