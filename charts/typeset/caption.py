"""What a diagram must state to stand alone: its inputs, its assumptions and its source."""

from collections.abc import Collection, Sequence
from typing import Any, NamedTuple

import xarray as xr

from ...studies.diagrams import as_computed
from ...studies.results.notes import read_notes
from ...studies.text import Text
from .formulas import stated_formulas
from .markup import literal, plain
from .wording import Wording

_GIVEN = Text("Inputs", "Eingangswerte")
_SOURCE = Text("Method", "Verfahren")
_SHORT_CASE = 60  # characters; longer ones get a line each
_IN_SOURCES = (Text(" with ", " mit "), Text(" and ", " und "), Text("(draft)", "(Entwurf)"))


class Input(NamedTuple):
    name: str
    symbol: str  # may be empty
    value: str
    in_full: str  # all three, as in a sentence


class Caption(NamedTuple):
    """All is markup. On a sheet, the inputs make an aligned block between the paragraphs."""

    opening: Sequence[str] = ()
    inputs: Sequence[Input] = ()
    closing: Sequence[str] = ()

    def paragraphs(self, words: Wording) -> list[str]:
        listed = f"{words.say(_GIVEN)}: {'; '.join(each.in_full for each in self.inputs)}."
        return [*self.opening, *[listed] * bool(self.inputs), *self.closing]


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


def _cases(words: Wording, left_out: Collection[str]) -> list[str]:
    """A sentence for each case, with the inputs in which the cases differ."""
    paired = {
        name: variable.to_numpy()
        for name, variable in _inputs(words.data).items()
        if variable.dims == ("case",) and name != "case" and name not in left_out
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
        words.prose(note.text)
        for note in read_notes(words.data.attrs)
        if note.applies(inputs) and not (shown and shown <= set(note.not_for))
    ]


def _source(words: Wording) -> list[str]:
    """Results name their source once, in titles that need no translation but for a few words."""
    if not (source := words.data.attrs.get("source")):
        return []
    source = words.data.attrs.get(f"source_{words.language}", source)
    for word in _IN_SOURCES if words.declared_model() else ():
        for spelling in word:
            source = source.replace(spelling, word.to(words.language))
    return [f"{words.say(_SOURCE)}: {literal(source).rstrip('.')}."]


def statement(words: Wording, rests_on: Collection[str] | None, headed: Collection[str]) -> Caption:
    """With the inputs that the diagram `rests_on`, but for those that its heading states."""
    fixed = fixed_inputs(words.data)
    idle = (
        [] if rests_on is None else [name for name in _inputs(words.data) if name not in rests_on]
    )
    inputs = [
        Input(words.name(n), words.symbol(n), words.value(n, at), words.setting(n, at, full=True))
        for n, at in fixed.items()
        if n not in ("case", *idle, *headed)
    ]
    cases = _cases(words, [*fixed, *idle])
    run_on = len(cases) < 3 or all(len(plain(case)) < _SHORT_CASE for case in cases)
    closing = [" ".join(cases)] if cases and run_on else cases
    closing += stated_formulas(words, rests_on)
    closing += filter(None, [" ".join([*notes(words), *_source(words)])])
    return Caption((), inputs, closing)
