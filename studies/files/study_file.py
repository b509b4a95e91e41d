"""Study files: finding, reading and checking them, and their copy inside stored results."""

import json
import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from os import PathLike
from pathlib import Path
from typing import Any

import xarray as xr
from pydantic import Field

from ..analyses import Part, parse_part
from ..errors import InputError, nearest, noting_warnings
from ..formulas import with_formulas
from ..inputs import limits
from ..inputs.rules import accepted_names, alternatives, input_for, unknown_input
from ..inputs.schema import Table, UserText, parse
from ..inputs.strengths import is_other_strength, strength_input
from ..models import get_model
from ..storage.paths import user_path
from ..text import Text, as_json, placed
from .atlas_keys import AtlasKeys
from .bundled import bundled_names, bundled_text
from .decoding import read_text
from .toml_text import read_toml

ONLY_PART = "main"
_PART_NAME = re.compile(r"[^\W_][\w-]{0,63}")
_NO_PART = Text(
    "The study has no part. Add a [part.<name>] table.",
    "Die Studie hat keinen Teil. Eine Tabelle [part.<name>] ergänzen.",
)
_BAD_NAME = Text(
    "{key!r} cannot name a part. Use letters, digits, _ and -.",
    "{key!r} kann keinen Teil benennen. Erlaubt sind Buchstaben, Ziffern, _ und -.",
)
_NO_SUCH_TABLE = Text(
    "{key} = {name!r} names no part that has this table. Name one, or write a table.",
    "{key} = {name!r} nennt keinen Teil mit dieser Tabelle. Einen solchen nennen oder eine "
    "Tabelle schreiben.",
)
_IN_FIXED = Text("input in [fixed]", "Unbekannte Eingabe in [fixed]")
_NOT_FOUND = Text(
    "{study!r} is neither a file nor a bundled study. {hint}",
    "{study!r} ist weder eine Datei noch eine mitgelieferte Studie. {hint}",
)
_MEANT = Text("Did you mean {match!r}?", "Ist {match!r} gemeint?")
_BUNDLED = Text("Bundled: {all}.", "Mitgeliefert: {all}.")
_TOO_LARGE = Text(
    "{path} has {size:,} bytes; the limit is {most:,}. "
    "Write long axes as {{ start, stop, step }}, and long lists of cases as a table.",
    "{path} hat {size:,} Bytes; die Grenze ist {most:,}. "
    "Lange Achsen als {{ start, stop, step }} schreiben, lange Listen von Fällen als Tabelle.",
)


class _Head(Table):
    title: UserText | None = None
    description: UserText | None = None
    atlas: AtlasKeys = Field(default_factory=AtlasKeys)


class _SeveralParts(_Head):
    model: str | None = None
    fixed: dict[str, Any] | None = None
    formulas: dict[str, Any] | None = None
    part: dict[str, dict[str, Any]]


@dataclass(frozen=True)
class Study:
    name: str
    title: Text | None
    description: Text | None
    parts: Mapping[str, Part]
    several: bool  # written as [part.…] tables, so that its results are a tree
    warnings: list[str] = field(default_factory=list)  # about its inputs, once it is checked
    atlas: AtlasKeys = field(default_factory=AtlasKeys)

    def to_json(self) -> str:
        """The study with all inheritance resolved, in the shape of a study file."""
        head = {"title": self.title, "description": self.description}
        parts = {
            name: part.model_dump(mode="json", by_alias=True, exclude_unset=True)
            for name, part in self.parts.items()
        }
        body = {"part": parts} if self.several else parts[ONLY_PART]
        if atlas := self.atlas.model_dump(mode="json", exclude_unset=True):
            body = body | {"atlas": atlas}
        return as_json({"name": self.name, **{k: v._asdict() for k, v in head.items() if v}} | body)

    @contextmanager
    def about(self, part: str) -> Iterator[None]:
        """Name the part in an error, and keep its warnings."""
        with _at(f"part.{part}" if self.several else ""), noting_warnings(self.warnings):
            yield


@contextmanager
def _at(place: str) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise InputError(placed(place, error.text)) from None


def _inherit(head: _SeveralParts, own: Mapping[str, Any], used: set[str]) -> dict[str, Any]:
    """The part with the study's model, and those fixed inputs and formulas that it leaves open."""
    part: dict[str, Any] = ({"model": head.model} if head.model else {}) | dict(own)
    fixed, grid = part.get("fixed", {}), part.get("grid", {})
    if not ("model" in part and isinstance(fixed, dict) and isinstance(grid, dict)):
        return part
    cases = part.get("case")
    keys = [*fixed, *grid, *_table(head, part, "ranges"), *_table(head, part, "take")]
    if isinstance(cases, list) and cases and all(isinstance(row, dict) for row in cases):
        keys += [key for key in cases[0] if all(key in row for row in cases)]
    keys += [key for key, raw in _table(head, part, "scatter").items() if is_absolute(raw)]
    keys += [part["unknown"]] if isinstance(part.get("unknown"), str) else []
    if head.formulas:
        part = _with_study_formulas(head.formulas, part, keys)
    if not head.fixed:
        return part
    model = with_formulas(str(part["model"]), part.get("formulas"))
    accepted = accepted_names(model)
    used.update(accepted, model.formulas.supplied)
    taken = {input_for(model, key) for key in keys if key in accepted}
    taken |= alternatives(model, {*taken, *model.formulas.supplied})
    inherited = {
        key: value
        for key, value in head.fixed.items()
        if key in accepted and input_for(model, key) not in taken
    }
    # The other strength is meant for other parts, unless this one has no source of its own.
    if "take" in part or sum(input_for(model, k) == strength_input(model) for k in inherited) > 1:
        inherited = {k: v for k, v in inherited.items() if not is_other_strength(model, k)}
    return part | {"fixed": inherited | fixed}


def _with_study_formulas(
    formulas: Mapping[str, Any], part: dict[str, Any], keys: Sequence[str]
) -> dict[str, Any]:
    """But for the inputs that the part sets by its `keys`. An empty table of its own takes none."""
    if part.get("formulas") == {} or not isinstance(own := part.get("formulas", {}), dict):
        return part
    model = get_model(str(part["model"]))
    accepted = accepted_names(model)
    taken = {input_for(model, k) for k in (*keys, *own, part.get("unknown")) if k in accepted}
    taken |= alternatives(model, taken)
    return part | {"formulas": {k: v for k, v in formulas.items() if k not in taken} | own}


def _table(head: _SeveralParts, part: Mapping[str, Any], key: str) -> Mapping[str, Any]:
    """A part's table, or that of the part which it names instead."""
    table = part.get(key)
    for _ in head.part:
        if isinstance(table, str):
            table = head.part.get(table, {}).get(key)
    return table if isinstance(table, dict) else {}


def is_absolute(scatter: Any) -> bool:
    """Whether it needs no value of the input to scatter about."""
    is_table = isinstance(scatter, dict)
    return not is_table or "mean" in scatter or scatter.get("distribution", "uniform") == "uniform"


def _with_named_tables(head: _SeveralParts, own: Mapping[str, Any]) -> dict[str, Any]:
    """`grid = "A"` stands for the grid of the part A, and so for `fixed`."""
    found = dict(own)
    for key in ("grid", "fixed"):
        if isinstance(name := own.get(key), str):
            if not (table := _table(head, own, key)):
                raise InputError(_NO_SUCH_TABLE.format(key=key, name=name))
            found[key] = table
    return found


def _study(name: str, head: _Head, parts: Mapping[str, Part]) -> Study:
    head.atlas.check(parts.values())
    several = isinstance(head, _SeveralParts)
    return Study(name, head.title, head.description, parts, several, atlas=head.atlas)


def parse_study(name: str, data: Mapping[str, Any]) -> Study:
    if "part" not in data:
        head = parse(_Head, {key: data[key] for key in _Head.model_fields if key in data})
        part = parse_part({k: v for k, v in data.items() if k not in ("description", "atlas")})
        return _study(name, head, {ONLY_PART: part})

    several = parse(_SeveralParts, data)
    if not several.part:
        raise InputError(_NO_PART)
    parts, used = {}, set()
    for key, own in several.part.items():
        if not _PART_NAME.fullmatch(key):
            raise InputError(_BAD_NAME.format(key=key))
        with _at(f"part.{key}"):
            resolved = _inherit(several, _with_named_tables(several, own), used)
        parts[key] = parse_part(resolved, f"part.{key}")
    for key in several.fixed or {}:
        if key not in used:
            raise unknown_input(_IN_FIXED, key, sorted(used))
    return _study(name, several, parts)


def _study_text(study: str | PathLike[str]) -> str:
    path = user_path(study)
    if isinstance(study, str) and study in bundled_names():
        text = bundled_text(study)
    elif not path.is_file():
        match = nearest(path.stem, bundled_names())
        hint = (_MEANT if match else _BUNDLED).format(match=match, all=", ".join(bundled_names()))
        raise InputError(_NOT_FOUND.format(study=str(study), hint=hint))
    elif (size := path.stat().st_size) > limits.STUDY_FILE_BYTES:
        raise InputError(_TOO_LARGE.format(path=path, size=size, most=limits.STUDY_FILE_BYTES))
    else:
        text = read_text(path)
    return text


def read_study(study: str | PathLike[str]) -> Study:
    """A bundled study by its name, or a TOML file."""
    with noting_warnings([]) as warnings:
        text = _study_text(study)
        with _at(str(study)):
            return replace(parse_study(Path(study).stem, read_toml(text)), warnings=warnings)


def stored_study(results: xr.Dataset | xr.DataTree) -> Study:
    data = json.loads(results.attrs["study"])
    return parse_study(data.pop("name", "sweep"), data)


def part_results(results: xr.Dataset | xr.DataTree) -> dict[str, xr.Dataset]:
    if isinstance(results, xr.Dataset):
        return {ONLY_PART: results}
    return {name: results[name].to_dataset() for name in json.loads(results.attrs["study"])["part"]}
