"""What a sheet calls the values on the way, kept as a TOML file for each subject.

A name is `[symbol, unit, English, German]`. The files hold no formula.

`[kernels."module.function"]`; its keys are local variables, or "0", "1", … for results:

    names.KEY   gives that value a line. All others are written into the equations that use them
    cite.KEY    the passage of the docstring that is its source, if not all of it. The key may also
                be "all", or the expression that a `return` gives
    basis       a principle such as "Statics", where the docstring names no source
    own         the keys that are our own rule, where the docstring says so of only some
    own_if      tests of the source → the outcome with which the result is our own rule
    remark.KEY  [English, German], added to the source
    published_from   arguments → the value from which an inferred constant is a published one
    guards      tests that are worth a word only if they are true
    unsaid      tests that never are
    quiet       true if none of its tests is
    forks       variables whose `min` or `max` is shown as the one term that governs

`[constants]` names constants of the kernels, and adds the work that sets each. `[found]` names the
values that only an iteration has. `[outlines.NAME]` serves the `models` that it lists:

    sketch      the drawing of the section
    headings    in order, each with `en`, `de`, its `variables` in order, and a `tag` for the
                subscripts of symbols that would otherwise stand for two values
    names       of variables that are no quantity of the model, or need another symbol here
    inline      variables without a line of their own
    neutral     variables → the value at which they drop out of the equations
    kept        variables that have a line even if they only repeat another value
    basis       variables → a principle or work, where a general step such as a ratio gives them
"""

import tomllib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

from ..declaration import Model
from ..quantities import Quantity
from ..text import Text

Name = Sequence[str]


@dataclass(frozen=True)
class KernelEntry:
    names: Mapping[str, Name] = field(default_factory=dict)
    cite: Mapping[str, str] = field(default_factory=dict)
    basis: str = ""
    own: Sequence[str] | None = None
    own_if: Mapping[str, bool] = field(default_factory=dict)
    remark: Mapping[str, Sequence[str]] = field(default_factory=dict)
    published_from: Mapping[str, float] = field(default_factory=dict)
    guards: Sequence[str] = ()
    unsaid: Sequence[str] = ()
    quiet: bool = False
    forks: Sequence[str] = ()


class Heading(NamedTuple):
    title: Text
    variables: Sequence[str] = ()
    tag: str = ""


@dataclass(frozen=True)
class Outline:
    models: Sequence[str] = ()
    sketch: str | None = None
    headings: Sequence[Heading] = ()
    names: Mapping[str, Name] = field(default_factory=dict)
    inline: Sequence[str] = ()
    neutral: Mapping[str, float] = field(default_factory=dict)
    kept: Sequence[str] = ()
    basis: Mapping[str, str] = field(default_factory=dict)


def named(key: str, name: Name) -> Quantity:
    symbol, unit, en, de = name
    return Quantity(key, symbol, en, de, unit or "1")


@cache
def table(part: str) -> dict[str, Any]:
    merged: dict[str, Any] = {}
    for file in sorted(Path(__file__).parent.glob("*.toml")):
        merged |= _read(file).get(part, {})
    return merged


@cache
def _read(file: Path) -> dict[str, Any]:
    return tomllib.loads(file.read_text(encoding="utf-8"))


@cache
def kernel_entry(key: str) -> KernelEntry:
    return KernelEntry(**table("kernels").get(key, {}))


def found_value(key: str) -> Quantity:
    return named(key, table("found")[key])


@cache
def _outline(name: str | None) -> Outline | None:
    """Where several list a model, each adds to those before it."""
    entries = [each for each in table("outlines").values() if name in each["models"]]
    merged: dict[str, Any] = {}
    for entry in entries:
        for key, value in entry.items():
            if isinstance(value, dict):
                merged[key] = merged.get(key, {}) | value
            else:
                merged[key] = [*merged.get(key, ()), *value] if isinstance(value, list) else value
    merged["headings"] = [
        Heading(Text(each["en"], each["de"]), each["variables"], each.get("tag", ""))
        for each in merged.get("headings", ())
    ]
    return Outline(**merged) if entries else None


def outline_of(model: Model) -> Outline:
    return _outline(model.name) or _outline(model.family) or Outline()
