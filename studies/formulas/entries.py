"""The entries of a table of formulas, as a user writes them."""

import keyword
import re
from collections.abc import Mapping
from dataclasses import replace
from numbers import Real
from typing import Any, NamedTuple

from ..errors import UNKNOWN_KEY, InputError, errors_at, unknown
from ..inputs.schema import both_languages
from ..inputs.units import NO_UNIT, plain_unit
from ..quantities import Quantity
from ..text import Text
from .parsing import FUNCTIONS

MOST_FORMULAS = 16  # each takes one of the 63 bits that a model has for its flags and rules

_KEYS = ("formula", "unit", "label")
_NAME = re.compile(r"[A-Za-z][A-Za-z0-9_]{0,39}")
_RESERVED = (*FUNCTIONS, "flags", "case", "case_de", "label")
_GREEK = re.compile("alpha|beta|gamma|delta|eta|theta|kappa|mu|nu|xi|rho|sigma|tau|phi|psi|omega")

_OTHER_UNIT = Text(
    "The formula for {name} must give {wanted}, not {unit}. Convert within the formula, and take "
    "unit out.",
    "Die Formel für {name} muss {wanted} ergeben, nicht {unit}. In der Formel umrechnen und unit "
    "streichen.",
)
_NO_NAME = Text(
    "{name!r} cannot be a name in formulas. Start with a letter, and use up to 40 letters a to z, "
    "digits and _.",
    "{name!r} ist in Formeln kein gültiger Name. Mit einem Buchstaben beginnen und höchstens 40 "
    "Zeichen verwenden: a bis z, Ziffern und _.",
)
_TAKEN = Text(
    "The name {name!r} is taken, so formulas cannot use it. Choose another.",
    "Der Name {name!r} ist vergeben und in Formeln nicht verwendbar. Einen anderen wählen.",
)
_NO_UNIT_TEXT = Text(
    'unit = {raw!r} is no unit. Write one like "mm", or "" for none.',
    'unit = {raw!r} ist keine Einheit. Schreibweise: "mm", oder "" für keine.',
)
_NO_FORMULA = Text(
    '{text!r} is no formula. Write a text, such as "1300 - 15 * z".',
    '{text!r} ist keine Formel. Einen Text schreiben, etwa "1300 - 15 * z".',
)
_NO_TABLE = Text(
    'formulas = {formulas!r} is no table. Write it like {{"As_2": "As"}}.',
    'formulas = {formulas!r} ist keine Tabelle. Schreibweise: {{"As_2": "As"}}.',
)
_TOO_MANY = Text(
    "There are {count} formulas; the limit is {most}. Merge some.",
    "Es sind {count} Formeln; die Grenze ist {most}. Einige zusammenfassen.",
)


class Entry(NamedTuple):
    name: str
    formula: str | None = None  # without one, it describes an input that only formulas read
    unit: str | None = None
    label: Text | None = None

    def written(self) -> dict[str, Any]:
        """As in a study file."""
        values = (self.formula, self.unit, self.label and self.label._asdict())
        return {key: value for key, value in zip(_KEYS, values, strict=True) if value is not None}

    def quantity(self, unit: str = "1") -> Quantity:
        """Of a name that the model lacks. Without a label, the name stands for itself."""
        label = self.label or Text(self.name, self.name)
        return Quantity(self.name, _symbol(self.name) * bool(self.label), *label, self.unit or unit)

    def relabelled(self, quantity: Quantity) -> Quantity:
        """The model's input that this supplies."""
        if self.unit not in (None, quantity.unit):
            raise InputError(
                _OTHER_UNIT.format(
                    name=self.name,
                    wanted=quantity.printed_unit or Text("a plain number", "eine reine Zahl"),
                    unit=self.unit,
                )
            )
        return replace(quantity, en=self.label.en, de=self.label.de) if self.label else quantity


def _symbol(name: str) -> str:
    """For a name such as z or rho_min."""
    stem, *indices = name.split("_")
    is_greek = bool(_GREEK.fullmatch(stem))
    if len(stem) > 1 and not is_greek:
        return ""
    return "\\" * is_greek + stem + (f"_{{{','.join(indices)}}}" if indices else "")


def check_name(name: Any) -> None:
    if not (isinstance(name, str) and _NAME.fullmatch(name)):
        raise InputError(_NO_NAME.format(name=name))
    if keyword.iskeyword(name) or name in _RESERVED:
        raise InputError(_TAKEN.format(name=name))


def _unit(raw: Any) -> str:
    if not isinstance(raw, str) or len(raw) > 30 or not raw.isprintable():
        raise InputError(_NO_UNIT_TEXT.format(raw=raw))
    unit = plain_unit(raw)
    return {"": "1", NO_UNIT: "1", "°": "deg"}.get(unit, unit)


def _entry(name: str, raw: Any) -> Entry:
    table = raw if isinstance(raw, Mapping) else {"formula": raw}
    for key in table:
        if key not in _KEYS:
            raise unknown(UNKNOWN_KEY, str(key), _KEYS)
    text = table.get("formula")
    if "formula" in table and (isinstance(text, bool) or not isinstance(text, str | Real)):
        raise InputError(_NO_FORMULA.format(text=text))
    return Entry(
        name,
        None if text is None else " ".join(str(text).split()),
        _unit(table["unit"]) if "unit" in table else None,
        both_languages(table["label"]) if "label" in table else None,
    )


def read_entries(formulas: Any) -> tuple[Entry, ...]:
    if not isinstance(formulas, Mapping):
        raise InputError(_NO_TABLE.format(formulas=formulas))
    entries = []
    for name, raw in formulas.items():
        check_name(name)
        with errors_at(f"formulas.{name}"):
            entries.append(_entry(name, raw))
    if (count := sum(entry.formula is not None for entry in entries)) > MOST_FORMULAS:
        raise InputError(_TOO_MANY.format(count=count, most=MOST_FORMULAS))
    return tuple(entries)
