"""Puts computed numbers into sentences: `{max masts.share_failing[code=en12843]}`.

A reference is matched and looked up. Nothing in it is evaluated.
"""

import json
import math
import re
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import xarray as xr

from ...kernels.basic import PER_CENT
from ..declaration import Model
from ..errors import InputError, unknown
from ..quantities import Quantity
from ..text import Language, Text, format_number, rounded_to
from ._power_rule import PowerRule
from ._setting import require_variable, statistic

PLACEHOLDER = re.compile(r"\{([^{}]*)\}")
_REFERENCE = re.compile(r"(?:(\w+) +)?([\w-]+)\.(\w+)(?:\[([^\[\]]*)\])?")
VERBS = ("min", "max", "range", "list", "leaders")
LEADERS = 3
MOST_ROWS = 30
_DIGITS = 3
_NO_BREAK = "\u00a0"

_NO_REFERENCE = Text(
    "{reference!r} is no reference. Write it like part.variable[axis=value].",
    "{reference!r} ist kein Verweis. Schreibweise: Teil.Variable[Achse=Wert].",
)
_HOLDS_WORDS = Text(
    "{name} holds words, so {verb} does not apply. Use list.",
    "{name} enthält Wörter, daher ist {verb} nicht anwendbar. list verwenden.",
)
_SEVERAL_VALUES = Text(
    "{reference!r} runs over {axes}. Pick values as in [axis=value], or put min, max or range "
    "first; leaders needs one axis.",
    "{reference!r} läuft über {axes}. Werte mit [Achse=Wert] wählen oder min, max oder range "
    "voranstellen; leaders braucht genau eine Achse.",
)
_NO_ROWS = Text(
    "{reference!r} must leave one axis of at most {most} values for the rows. Pick values of the "
    "others as in [axis=value].",
    "{reference!r} muss für die Zeilen genau eine Achse mit höchstens {most} Werten offenlassen. "
    "Die Werte der übrigen mit [Achse=Wert] wählen.",
)
_OTHER_ROWS = Text(
    "{name} has no value at {axis} = {label}. Give all columns the same rows.",
    "{name} hat keinen Wert bei {axis} = {label}. Allen Spalten dieselben Zeilen geben.",
)


def _number(value: float, language: Language, is_share: bool) -> str:
    if math.isnan(value):
        return "–"
    if is_share:
        # Nearly all and nearly none must not read as all and none.
        if 0 < value < 1e-4:
            return f"<{_NO_BREAK}{format_number(0.01, language)}"
        if 0.999 < value < 1:
            return f">{_NO_BREAK}{format_number(99.9, language)}"
        value *= PER_CENT
    if math.isfinite(value) and abs(value) >= 1e4:
        return f"{value:,.0f}".replace(",", _NO_BREAK)
    return format_number(value, language, _DIGITS).replace("-", "−")


def _word(array: xr.DataArray, value: Any, language: Language) -> str:
    """One value of `array`, without its unit."""
    if isinstance(value, str):
        labels = json.loads(array.attrs.get("choice_labels", "{}"))
        return Text(*labels.get(value, (value or "–",) * 2)).to(language)
    safe = rounded_to(float(value), _DIGITS, array.attrs.get("safe_side"))
    return _number(safe, language, _is_share(array))


def _is_share(array: xr.DataArray) -> bool:
    return str(array.name).startswith(("share_", "probability"))


def _phrase(array: xr.DataArray, values: Sequence[Any], joint: str = "") -> Text:
    unit = "%" if _is_share(array) else array.attrs.get("units", "1")
    unit = "" if unit == "1" else _NO_BREAK + Quantity("", "", "", "", unit).printed_unit

    def phrase(language: Language) -> str:
        words = joint.join(dict.fromkeys(_word(array, value, language) for value in values))
        return words if words == "–" else words + unit

    return Text(phrase("en"), phrase("de"))


def _leaders(array: xr.DataArray) -> Text:
    """The labels of the greatest magnitudes along the one axis left."""
    axis = array[array.dims[0]]
    order = np.argsort(-np.abs(array.values), kind="stable")[:LEADERS]

    def phrase(language: Language, last: str) -> str:
        entries = [
            f"{_word(axis, axis.values[k].item(), language)} "
            f"({format_number(round(float(array[k]), 2), language, 3).replace('-', '−')})"
            for k in order
        ]
        return last.join(filter(None, [", ".join(entries[:-1]), entries[-1]]))

    return Text(phrase("en", " and "), phrase("de", " und "))


def _picked(array: xr.DataArray, selection: str) -> xr.DataArray:
    for entry in filter(str.strip, selection.split(",")):
        dim, _, wanted = (word.strip() for word in entry.partition("="))
        if dim not in array.dims:
            raise unknown(
                Text(f"axis of {array.name}", f"{array.name}: unbekannte Achse"),
                dim,
                map(str, array.dims),
            )
        values = [v if isinstance(v, str) else f"{v:.10g}" for v in array[dim].values.tolist()]
        if array[dim].dtype.kind == "f" and re.fullmatch(r"-?\d+\.\d*", wanted):
            wanted = f"{float(wanted):.10g}"
        if wanted not in values:
            raise unknown(Text(f"value of {dim}", f"{dim}: unbekannter Wert"), wanted, values)
        array = array.isel({dim: values.index(wanted)})
    return array


class Quotes:
    """Looks numbers up in the results of parts, and keeps a list of them."""

    def __init__(self, model: Model, parts: Mapping[str, xr.Dataset]) -> None:
        self.model, self.parts = model, parts
        self.symbols: dict[str, str] = {}  # of the names left in braces, for the chart to set
        self.quoted: dict[str, float] = {}

    def _part(self, name: str) -> xr.Dataset:
        if name not in self.parts:
            raise unknown(
                Text("part above this one", "Oberhalb dieses Teils steht kein Teil"),
                name,
                self.parts,
            )
        return self.parts[name]

    def _look_up(self, reference: str) -> tuple[str | None, xr.DataArray]:
        if not (match := _REFERENCE.fullmatch(reference)):
            raise InputError(_NO_REFERENCE.format(reference=reference))
        verb, part, name, selection = match.groups()
        if verb not in (None, *VERBS):
            raise unknown(
                Text("word before a reference", "Vor einem Verweis: unbekanntes Wort"), verb, VERBS
            )
        results = self._part(part)
        if name not in results.variables:
            raise unknown(
                Text(f"variable of {part}", f"Teil {part}: unbekannte Variable"),
                name,
                map(str, results.variables),
            )
        return verb, _picked(results[name], selection or "")

    def _say(self, reference: str, verb: str | None, array: xr.DataArray) -> Text:
        values = array.values.ravel().tolist()
        if verb == "list":
            return _phrase(array, values, " / ")
        if verb and array.dtype.kind not in "fiu":
            raise InputError(_HOLDS_WORDS.format(name=array.name, verb=verb))
        if verb == "leaders" and (ranked := array.squeeze() if array.ndim > 1 else array).ndim == 1:
            return _leaders(ranked)
        if verb in ("min", "max", "range"):
            ends = [float(np.fmin.reduce(values)), float(np.fmax.reduce(values))]
            values = {"min": ends[:1], "max": ends[1:], "range": ends}[verb]
        elif len(values) > 1 or verb:
            raise InputError(
                _SEVERAL_VALUES.format(
                    reference=reference,
                    axes=", ".join(map(str, array.dims)) or Text("no axis", "keine Achse"),
                )
            )
        if not isinstance(values[0], str):
            ends = ("",) if len(values) == 1 else (" (least)", " (greatest)")
            self.quoted |= {reference + end: v for end, v in zip(ends, values, strict=True)}
        return _phrase(array, values, "–")

    def quote(self, reference: str) -> Text:
        if reference.isidentifier():
            self.symbols[reference] = require_variable(
                self.model, Text("braces", "geschweifte Klammern"), reference
            ).symbol
            return Text(f"{{{reference}}}", f"{{{reference}}}")
        part, _, name = reference.partition(".")
        if name == "rule" and part in self.parts and name not in self.parts[part].variables:
            rule = PowerRule.of(self.parts[part])
            terms = json.loads(self.parts[part]["term"].attrs["choice_quantities"])
            self.symbols |= {term: attributes["symbol"] for term, attributes in terms.items()}
            return Text(rule.written("en", braces=True), rule.written("de", braces=True))
        return self._say(reference, *self._look_up(reference))

    def fill(self, template: Text) -> Text:
        def filled(language: Language) -> str:
            text = template.to(language)
            return PLACEHOLDER.sub(lambda found: self.quote(found[1].strip()).to(language), text)

        return Text(filled("en"), filled("de"))

    def table(self, references: Sequence[str]) -> list[list[Text]]:
        """A row for each value of the one axis that the first reference leaves open."""
        if not references:
            return []
        columns = [self._look_up(reference) for reference in references]
        first = columns[0][1]
        if first.ndim != 1 or first.size > MOST_ROWS:
            raise InputError(_NO_ROWS.format(reference=references[0], most=MOST_ROWS))
        axis, rows = first[first.dims[0]], []
        for k, label in enumerate(axis.values.tolist()):
            name = _phrase(axis, [label])
            if axis.name == "case" and "case_de" in first.coords:
                name = Text(label, first["case_de"].values[k].item())
            row, place = (
                [name],
                f"{axis.name}={label if isinstance(label, str) else f'{label:.10g}'}",
            )
            for reference, (verb, array) in zip(references, columns, strict=True):
                cell = _row(array, axis, label)
                row.append(self._say(f"{reference} at {place}", verb, cell))
            rows.append(row)
        return rows

    def dataset(self) -> xr.Dataset:
        values = xr.Variable(
            "reference", np.array([*self.quoted.values()], float), statistic("quoted")
        )
        names = xr.Variable("reference", np.array([*self.quoted], str), statistic("reference"))
        return xr.Dataset({"quoted": values}, {"reference": names})


def _row(array: xr.DataArray, axis: xr.DataArray, label: Any) -> xr.DataArray:
    if axis.name not in array.dims or label not in array[axis.name].values.tolist():
        raise InputError(_OTHER_ROWS.format(name=array.name, axis=axis.name, label=label))
    return array.sel({axis.name: label})
