"""What a diagram must state to stand alone: its inputs, its assumptions and its source."""

from collections.abc import Collection
from typing import Any

import xarray as xr

from ...studies.diagrams import as_computed
from ...studies.results.notes import read_notes
from ...studies.text import Text
from .formulas import stated_formulas
from .markup import literal
from .wording import Wording

_GIVEN = Text("Inputs", "Eingangswerte")
_SOURCE = Text("Method", "Verfahren")


def _is_set(value: Any) -> bool:
    return value == value and value != ""  # an optional input that is left out is NaN


def _inputs(data: xr.Dataset) -> dict[str, xr.Variable]:
    """The coordinates without their translations, the defaults last."""
    used = {dim for variable in data.data_vars.values() for dim in variable.dims}
    # Inputs are floats or words. An axis of integers only counts the rows of other variables.
    counters = {dim for dim in data.dims if dim not in used and data[dim].dtype.kind in "iu"}
    names = [str(name) for name in data.coords if name not in counters]
    names = [name for name in names if not (name.endswith("_de") and name[:-3] in names)]
    names.sort(key=lambda name: bool(data.variables[name].attrs.get("default")))
    return {name: data.variables[name] for name in names}


def fixed_inputs(data: xr.Dataset) -> dict[str, Any]:
    """The inputs that have one value all over a diagram."""
    fixed = {}
    for name, variable in _inputs(data).items():
        values = variable.to_numpy().ravel()
        if values.size and _is_set(values[0]) and (values == values[0]).all():
            fixed[name] = values[0]
    return fixed


def _cases(words: Wording, fixed: Collection[str]) -> list[str]:
    """A line for each case, with the inputs in which the cases differ."""
    paired = {
        name: variable.to_numpy()
        for name, variable in _inputs(words.data).items()
        if variable.dims == ("case",) and name != "case" and name not in fixed
    }
    lines = []
    for row, label in enumerate(words.data["case"].to_numpy() if paired else ()):
        settings = (words.setting(name, at[row]) for name, at in paired.items() if _is_set(at[row]))
        lines.append(f"{words.value('case', label)}: {'; '.join(settings)}.")
    return lines


def notes(words: Wording) -> list[str]:
    """The model's assumptions that apply to this slice of the results."""
    inputs = {name: as_computed(words.data, name) for name in map(str, words.data.variables)}
    shown = set(words.data.data_vars) - {"flags"}
    return [
        words.say(note.text)
        for note in read_notes(words.data.attrs)
        if note.applies(inputs) and not (shown and shown <= set(note.not_for))
    ]


def statement(words: Wording) -> list[str]:
    """The paragraphs under a diagram."""
    fixed = fixed_inputs(words.data)
    settings = [words.setting(name, at, full=True) for name, at in fixed.items() if name != "case"]
    paragraphs = [f"{words.say(_GIVEN)}: {'; '.join(settings)}."] if settings else []
    paragraphs += _cases(words, fixed)
    paragraphs += stated_formulas(words)
    closing = notes(words)
    if source := words.data.attrs.get("source"):
        source = words.data.attrs.get(f"source_{words.language}", source)
        closing.append(f"{words.say(_SOURCE)}: {literal(source).rstrip('.')}.")
    return [*paragraphs, " ".join(closing)] if closing else paragraphs
