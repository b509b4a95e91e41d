"""The study file of a view. The page draws its chart from this very text."""

from collections.abc import Iterator
from typing import Any

import tomli_w

from ...studies.errors import InputError
from ...studies.inputs.numerals import PLAIN
from ...studies.inputs.values import Reader, Value
from ...studies.text import Text
from .design import blaming, question
from .ranges import axis, items
from .view import MOST_CURVES, Faults, View

_DESIGN = Text("this design", "dieser Entwurf")
_FOUND = {
    "least": Text("Least value: {what}", "Kleinster Wert: {what}"),
    "greatest": Text("Greatest value: {what}", "Größter Wert: {what}"),
}
_NO_AXIS = Text(
    "{name} needs a number at either end of its axis.",
    "{name} braucht an beiden Enden der Achse eine Zahl.",
)
_NO_VALUE = Text(
    "The chart varies {name}. Give it a value, or choose another input for the chart.",
    "Das Diagramm variiert {name}. Einen Wert angeben oder eine andere Eingabe wählen.",
)
_NO_RANGE = Text(
    "The axis runs from {start:g} to {stop:g}. Give the lower end first.",
    "Die Achse läuft von {start:g} bis {stop:g}. Zuerst das untere Ende angeben.",
)
_CROWD = Text(
    "These are {count} values, and {most} is the most that stays readable.",
    "Das sind {count} Werte; lesbar bleiben höchstens {most}.",
)


def _written(value: Any) -> Any:
    """Whole numbers without a point, also inside lists and tables."""
    if isinstance(value, dict):
        return {key: _written(item) for key, item in value.items() if item not in (None, {})}
    if isinstance(value, list | tuple):
        return [_written(item) for item in value]
    if not isinstance(value, float):
        return value
    return int(value) if value.is_integer() and abs(value) < 1e15 else value


def _number_or_text(text: str) -> float | str:
    return float(text) if PLAIN.fullmatch(text) else text


def _fixed(view: View, name: str, text: str) -> Value:
    """A unit or a strength class stays as it was typed."""
    is_number = Reader.of(view.declared, name).takes_numbers
    return _number_or_text(text) if is_number else view.read(name, text)


def _x_axis(view: View) -> object:
    ends = []
    for field, text in (("chart.from", view.start), ("chart.to", view.stop)):
        with blaming(field):
            if not (text and isinstance(end := view.read(view.x, text), float)):
                raise InputError(_NO_AXIS.format(name=view.x))
        ends.append(end)
    start, stop = ends
    if stop - start <= 1e-6 * max(abs(start), abs(stop), 1e-6):
        raise Faults({"chart.to": InputError(_NO_RANGE.format(start=start, stop=stop))})
    present = view.value(view.x)
    quantity = view.declared.quantity(view.x)
    return axis(quantity, start, stop, present if isinstance(present, float) else None)


def _series_axis(view: View) -> list[Any]:
    """The present design always has a curve."""
    with blaming("chart.values"):
        if len(texts := items(view.curves)) > MOST_CURVES:
            raise InputError(_CROWD.format(count=len(texts), most=MOST_CURVES))
        values: list[Any] = [*(view.read(view.series, t) for t in texts), view.value(view.series)]
    values = list(dict.fromkeys(values))
    return sorted(values) if all(isinstance(value, float) for value in values) else values


def _limits(view: View) -> Iterator[tuple[str, float | str, bool]]:
    """Of the model's checks on what is plotted: output, limit, and whether that is a lower one."""
    model = view.declared
    for check in model.checks:
        limit = check.limit
        is_known = not isinstance(limit, str) or view.has_value(limit) or limit in model.outputs
        if check.value in view.y and is_known:
            yield check.value, limit, check.at_least


def _limit_keys(view: View) -> dict[str, Any]:
    """A chart has one failing side, and one limit for each output. Flags mark the other checks."""
    found = list(_limits(view))
    if not found:
        return {}
    is_lower = found[0][2]
    limits = {name: limit for name, limit, lower in reversed(found) if lower == is_lower}
    return {"limit": limits, "fails": "below" if is_lower else "above"}


def _words(value: Any) -> Iterator[Any]:
    if isinstance(value, dict | list):
        for item in value.values() if isinstance(value, dict) else value:
            yield from _words(item)
    else:
        yield value


def _inherited_keys(view: View) -> dict[str, Any]:
    """Those of the study's chart, for as long as its x and y are shown."""
    keys = dict(view.origin.keys) if view.origin else {}
    if (keys.get("x"), tuple(keys.get("y", ()))) != (view.x, view.y):
        return {}
    model = view.declared
    lacking = {n for n in model.inputs if not view.has_value(n) and n not in model.outputs}
    lacking -= {view.unknown}
    keys = {key: value for key, value in keys.items() if lacking.isdisjoint(_words(value))}
    if view.x in keys.get("units", {}):  # the axis keeps the unit of its field
        keys["units"] = {name: unit for name, unit in keys["units"].items() if name != view.x}
        keys["references"] = [at for at in keys.get("references", ()) if "x" not in at] or None
    return keys


def _title(view: View) -> dict[str, str] | None:
    """A solved input would otherwise pass for a given one."""
    if view.y != (view.unknown,):
        return None
    return _FOUND[view.find].format(what=view.declared.quantity(view.unknown).label)._asdict()


def _chart(view: View) -> dict[str, Any]:
    chart: dict[str, Any] = {"title": view.title or _title(view), "series": view.series or None}
    chart |= _inherited_keys(view) | {"x": view.x, "y": list(view.y)} | _limit_keys(view)
    if isinstance(present := view.value(view.x), float):
        at = {view.series: view.value(view.series)} if view.series else {}
        # One for each panel. The rulers of several on one scale would hide each other.
        firsts = {view.declared.quantity(name).unit: name for name in reversed(view.y)}
        chart["reading"] = [
            {"x": present, "at": at, "on": name, "label": None if place else _DESIGN._asdict()}
            for place, name in enumerate(sorted(firsts.values(), key=view.y.index))
        ]
    return chart


def _outputs(view: View, chart: dict[str, Any]) -> list[str]:
    """Those that the chart names anywhere."""
    named = {*_words(chart), *chart.get("units", ())}
    names = dict.fromkeys((view.unknown, *view.declared.outputs))
    return [name for name in names if name and name in named and not view.has_value(name)]


def _solve_keys(view: View) -> dict[str, Any]:
    asked = question(view)
    for key in ("between", "among"):
        asked[key] = asked[key] and list(map(_number_or_text, asked[key]))
    asked["limits"] = {
        name: {side: _number_or_text(text) for side, text in sides.items()}
        for name, sides in asked["limits"].items()
    }
    return {"analysis": "solve", **asked}


def study_text(view: View) -> str:
    """The grid has at most 13 curves of about 500 points."""
    for name in filter(None, (view.x, view.series)):
        if not view.has_value(name):
            raise Faults({name: InputError(_NO_VALUE.format(name=name))})
    grid: dict[str, Any] = {view.series: _series_axis(view)} if view.series else {}
    grid[view.x] = _x_axis(view)
    chart = _chart(view)
    study = {
        "title": view.title or view.declared.title._asdict(),
        "model": view.model,
        **(_solve_keys(view) if view.unknown else {}),
        "outputs": _outputs(view, chart),
        "fixed": {n: _fixed(view, n, text) for n, text in view.given.items() if n not in grid},
        "formulas": dict(view.formulas),
        "grid": grid,
        "chart": [chart],
    }
    return tomli_w.dumps(_written(study))
