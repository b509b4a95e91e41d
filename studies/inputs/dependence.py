"""Whether a model's formulas can be computed from the inputs that are given."""

import graphlib
from collections.abc import Collection, Sequence
from contextlib import suppress
from functools import lru_cache

from ..declaration import Model, Need, Pick, Search, Step
from ..errors import InputError, nearest
from ..text import Text

_UNKNOWN = Text(
    "Unknown name {name!r} in the formula for {reader}. {mend} {name} a value or an axis.",
    "Unbekannter Name {name!r} in der Formel für {reader}. {mend} für {name} einen Wert oder eine "
    "Achse angeben.",
)
_MEANT = Text("Did you mean {close!r}? If not, give", "Ist {close!r} gemeint? Sonst")


def readable_names(model: Model) -> list[str]:
    """The inputs, the outputs, and the intermediate values that have a quantity and so a unit."""
    names = [*model.inputs, *model.outputs]
    for name in (n for each in model.steps for n in each.gives if isinstance(n, str)):
        with suppress(KeyError):
            names.append(model.quantity(name).name)
    return list(dict.fromkeys(names))


def circle_of(names: Sequence[str]) -> Text:
    """Each of the names needs the next, and the last is the first."""
    path = " → ".join(names)
    return Text(
        f"The formulas run in a circle, each value needing the next: {path}. Break it.",
        f"Die Formeln bilden einen Zirkelbezug: {path}. Bitte auflösen.",
    )


def unknown_name(model: Model, name: str) -> InputError:
    """For a name that a formula reads, and that has no value."""
    reader = next(each for each, reads in model.formulas.reads.items() if name in reads)
    close = nearest(name, (n for n in readable_names(model) if n not in (name, reader)))
    mend = _MEANT.format(close=close) if close else Text("Mend it, or give", "Berichtigen oder")
    return InputError(_UNKNOWN.format(name=name, reader=reader, mend=mend))


def taken_by(each: Step | Search | Pick) -> list[str]:
    """The variables that a step reads from outside itself."""
    if isinstance(each, Pick):
        return [each.by, *each.among.values()]
    if isinstance(each, Step):
        return [name for name in each.takes if isinstance(name, str)]
    inner = {name: step for step in each.steps for name in step.gives}
    reached = [each.value]
    for name in reached:
        if name in inner and name != each.vary:
            reached += [taken for taken in taken_by(inner[name]) if taken not in reached]
    outer = [name for name in reached if name not in inner and name != each.vary]
    bounds = (each.limit, each.start, each.low, each.high)
    return [*outer, *(name for name in bounds if isinstance(name, str))]


def formula_fault(model: Model, given: Collection[str]) -> Text | None:
    return _fault(model, frozenset(given)) if model.formulas.texts else None


@lru_cache(256)
def _fault(model: Model, given: frozenset[str]) -> Text | None:
    """A model may derive each of two inputs from the other, so a circle depends on `given`."""
    known = given | {name for name, need in model.inputs.items() if not isinstance(need, Need)}
    needs = {
        name: taken_by(each)
        for each in model.steps
        if getattr(each, "if_given", None) in (None, *known)
        for name in each.gives
        if isinstance(name, str) and name not in known
    }
    for name, reads in model.formulas.reads.items():
        for lacking in (n for n in reads if n in model.inputs and n not in (*known, *needs)):
            return Text(
                f"The formula for {name} reads {lacking}, which has no value. Give one.",
                f"Die Formel für {name} braucht {lacking}. Bitte angeben.",
            )
    reached = list(model.formulas.texts)
    for name in reached:
        reached += [taken for taken in dict.fromkeys(needs.get(name, ())) if taken not in reached]
    try:
        graphlib.TopologicalSorter({name: needs.get(name, ()) for name in reached}).prepare()
    except graphlib.CycleError as error:
        named = [name for name in error.args[1][:0:-1] if name in readable_names(model)]
        return circle_of([*named, *named[:1]])
    return None
