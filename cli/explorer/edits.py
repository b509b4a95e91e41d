"""What follows from a user's change, so that the view stays one that can be drawn."""

import math
from contextlib import suppress
from dataclasses import replace

import numpy as np

from ...studies.engine.points import check
from ...studies.errors import InputError
from ...studies.inputs.rules import alternatives
from .ranges import neighbours, span_about, typed, typed_list
from .view import MOST_OUTPUTS, View


def _main_output(view: View) -> tuple[str, ...]:
    """The unknown, or else what is checked, or else what is required."""
    model, offered = view.declared, view.y_choices()
    checked = [check.value for check in model.checks]
    required = [name for name in offered if model.quantity(name).safe_side]
    return tuple(name for name in (view.unknown, *checked, *required, *offered) if name in offered)[
        :1
    ]


def _first_axis(view: View) -> str:
    """A given input comes before a default, and a measure before a count."""
    quantity = view.declared.quantity
    ranks = {name: (name not in view.inputs, quantity(name).integer) for name in view.x_choices()}
    return min(ranks, key=ranks.__getitem__, default="")


def settled(view: View) -> View:
    """With a choice that is open to it in place of each that is not."""
    offered = view.y_choices()
    y = tuple(name for name in dict.fromkeys(view.y) if name in offered)[:MOST_OUTPUTS]
    view = replace(view, y=y or _main_output(view))
    if view.x not in view.x_choices():
        view = with_x(view, _first_axis(view))
    return view if view.series in view.series_choices() else with_series(view, "")


def with_x(view: View, name: str) -> View:
    view = replace(view, x=name, start="", stop="")
    if isinstance(value := view.value(name), float):
        span = span_about(view.declared.quantity(name), value)
        view = replace(view, start=typed(span.low), stop=typed(span.high))
    return with_series(view, "") if view.series == name else view


def with_series(view: View, name: str) -> View:
    value = view.value(name)
    curves = [] if value is None else neighbours(view.declared.quantity(name), value)
    return replace(view, series=name, curves=typed_list(curves))


def _is_off_the_axis(view: View) -> bool:
    with suppress(InputError):
        values = [view.read(view.x, view.start), view.value(view.x), view.read(view.x, view.stop)]
        numbers = [value for value in values if isinstance(value, float)]
        return len(numbers) == 3 and numbers != sorted(numbers)
    return not (view.start or view.stop)


def with_input(view: View, name: str, text: str) -> View:
    """An empty text takes the input out. A value replaces those that cannot stand beside it."""
    model, others = view.declared, {key: old for key, old in view.inputs.items() if key != name}
    view = replace(view, inputs=others | ({name: text} if text else {}))
    if view.value(name) is None:
        # A field that is empty or bad on the way to another value must not cost the user anything.
        return view
    groups = [group for group in (*model.one_of, *model.exclusive) if name in group]
    rivals = {other for group in groups for other in group if text and other != name}
    view = replace(view, inputs={key: old for key, old in view.inputs.items() if key not in rivals})
    if view.series in rivals:
        view = with_series(view, name)
    if view.x in rivals or (name == view.x and _is_off_the_axis(view)):
        view = with_x(view, name)
    return settled(view)


def likely_find(view: View, name: str) -> str:
    """The greatest, if more of the input raises the utilisations as a load does."""
    model, forward = view.declared, replace(view, unknown="")
    with suppress(InputError):
        before = check(model, forward.given)
        if isinstance(value := before.inputs.get(name, before.outputs.get(name)), float):
            others = forward.given.keys() - alternatives(model, [name])
            more = value + (1 if model.quantity(name).integer else abs(value) / 10)
            after = check(model, {key: forward.given[key] for key in others} | {name: more})
            used = [list(point.verdicts.utilisations.values()) for point in (before, after)]
            rises = np.nan_to_num(np.subtract(used[1], used[0]), posinf=0, neginf=0).sum() > 0
            return "greatest" if rises else "least"
    return "least"


def with_unknown(view: View, name: str, find: str = "least", answer: float = math.nan) -> View:
    """Solve for `name`, or for nothing. The `answer` to the former question becomes an input."""
    former, gone = view.unknown, view.solved_away
    view = replace(view, unknown="", find=find, low="", high="", among="")
    if former and math.isfinite(answer):
        inputs = {key: text for key, text in view.inputs.items() if key not in gone}
        view = replace(view, inputs=inputs | {former: typed(answer)})
    return settled(replace(view, unknown=name, y=(), limits=view.limits if name else ""))
