"""The entries of a table of formulas, as a user writes them."""

import keyword
import re
from collections.abc import Mapping
from dataclasses import replace
from numbers import Real
from typing import Any, NamedTuple

from ..errors import InputError, unknown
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
                f"The formula for {self.name} must give {quantity.printed_unit or 'a plain number'}"
                f", not {self.unit}. Convert within the formula, and take unit out."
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
        raise InputError(
            f"{name!r} cannot be a name in formulas. Start with a letter, and use up to 40 "
            "letters a to z, digits and _."
        )
    if keyword.iskeyword(name) or name in _RESERVED:
        raise InputError(f"The name {name!r} is taken, so formulas cannot use it. Choose another.")


def _unit(raw: Any) -> str:
    if not isinstance(raw, str) or len(raw) > 30 or not raw.isprintable():
        raise InputError(f'unit = {raw!r} is no unit. Write one like "mm", or "" for none.')
    unit = plain_unit(raw)
    return {"": "1", NO_UNIT: "1", "°": "deg"}.get(unit, unit)


def _entry(name: str, raw: Any) -> Entry:
    table = raw if isinstance(raw, Mapping) else {"formula": raw}
    for key in table:
        if key not in _KEYS:
            raise unknown("key", str(key), _KEYS)
    text = table.get("formula")
    if "formula" in table and (isinstance(text, bool) or not isinstance(text, str | Real)):
        raise InputError(f'{text!r} is no formula. Write a text, such as "1300 - 15 * z".')
    return Entry(
        name,
        None if text is None else " ".join(str(text).split()),
        _unit(table["unit"]) if "unit" in table else None,
        both_languages(table["label"]) if "label" in table else None,
    )


def read_entries(formulas: Any) -> tuple[Entry, ...]:
    if not isinstance(formulas, Mapping):
        raise InputError(f'formulas = {formulas!r} is no table. Write it like {{"As_2": "As"}}.')
    entries = []
    for name, raw in formulas.items():
        check_name(name)
        try:
            entries.append(_entry(name, raw))
        except InputError as error:
            raise InputError(f"formulas.{name}: {error}") from None
    if (count := sum(entry.formula is not None for entry in entries)) > MOST_FORMULAS:
        raise InputError(f"There are {count} formulas; the limit is {MOST_FORMULAS}. Merge some.")
    return tuple(entries)
