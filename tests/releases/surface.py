"""Describes all that programs may rely on. `python tests/releases/surface.py` pins a new release.

Never rewrite the folder of a release: the promise to its users is what the tests read there.
"""

import dataclasses
import importlib
import inspect
import json
import re
from enum import Enum
from pathlib import Path
from typing import get_args

import typer.main

from ringcrack.cli.commands import app
from ringcrack.studies import analyses, diagrams
from ringcrack.studies.declaration import Need
from ringcrack.studies.discovery import member, member_names
from ringcrack.studies.files.bundled import bundled_names
from ringcrack.studies.models import get_model, model_names
from ringcrack.studies.version import VERSION

ROOT = Path(__file__).parents[2]
BLOCK = re.compile(r"^```(python|sh|toml|csv)\n(.*?)^```", re.MULTILINE | re.DOTALL)
# The modules that the manual teaches. None: all that the module offers.
TAUGHT = {
    "ringcrack.studies": None,
    "ringcrack.charts": None,
    "ringcrack.kernels.basic": None,
    "ringcrack.kernels.concrete": None,
    "ringcrack.kernels.jit": ["formula", "routine"],
    "ringcrack.studies.declaration": None,
    "ringcrack.studies.models.ring": ["YIELDS"],
    "ringcrack.studies.quantities": ["Quantity"],
    "ringcrack.studies.text": ["Text"],
    "ringcrack.studies.tables": ["batch", "Summary"],
    "ringcrack.charts.publish": ["publish"],
}


def pages():
    return [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]


def examples(page):
    return BLOCK.findall(page.read_text(encoding="utf-8"))


def _offered(module):
    if hasattr(module, "__all__"):
        return module.__all__
    return [
        name
        for name, value in vars(module).items()
        if not name.startswith("_")
        and (name.isupper() or getattr(value, "__module__", None) == module.__name__)
    ]


def _signature(value):
    """For each parameter its place, if it can be given by place, and its default."""
    described = {}
    for place, each in enumerate(inspect.signature(value).parameters.values()):
        by_place = each.kind in (each.POSITIONAL_ONLY, each.POSITIONAL_OR_KEYWORD)
        variadic = each.kind in (each.VAR_POSITIONAL, each.VAR_KEYWORD)
        default = "required" if each.default is each.empty and not variadic else repr(each.default)
        described[each.name] = [each.kind.name, place if by_place else None, default]
    return described


def _python_name(value):
    value = getattr(value, "py_func", value)
    if inspect.isfunction(value):
        return {"parameters": _signature(value)}
    if dataclasses.is_dataclass(value) and isinstance(value, type):
        members = [name for name in dir(value) if not name.startswith("_")]
        return {"parameters": _signature(value), "members": dict.fromkeys(members, True)}
    return {"value": value} if isinstance(value, float) else {}


def python_names():
    modules = {name: importlib.import_module(name) for name in TAUGHT}
    return {
        f"{home}.{name}": _python_name(getattr(module, name))
        for home, module in modules.items()
        for name in TAUGHT[home] or _offered(module)
    }


def _model(model):
    def meaning(name):
        quantity = model.quantity(name)
        codes = {word: code for code, word in enumerate(quantity.choices)} | {**quantity.keywords}
        return {"unit": quantity.unit} | ({"words": codes} if codes else {})

    return {
        "inputs": {
            name: {"default": default.value if isinstance(default, Need) else default}
            | meaning(name)
            for name, default in model.inputs.items()
        },
        "outputs": {name: meaning(name) for name in model.outputs},
        "flags": {flag.name: model.mask(flag.name) for flag in model.flags},
    }


def _choices(annotation):
    if isinstance(annotation, type) and issubclass(annotation, Enum):
        return [choice.value for choice in annotation]
    return [choice for inner in get_args(annotation) for choice in _choices(inner)]


def _command(command):
    declared = inspect.signature(inspect.unwrap(command.callback)).parameters
    described = {}
    for place, each in enumerate(command.params):
        default = declared[each.name].default
        is_option = each.param_type_name == "option"
        described[each.name] = {
            "spellings": dict.fromkeys(each.opts, True) if is_option else place,
            "default": "required" if default is inspect.Parameter.empty else str(default),
            "choices": dict.fromkeys(_choices(declared[each.name].annotation), True),
        }
    return described


def commands():
    return {name: _command(each) for name, each in typer.main.get_command(app).commands.items()}


def _keys(table):
    return {
        field.alias or name: {
            "default": "required"
            if field.is_required()
            else repr(field.get_default(call_default_factory=True))
        }
        for name, field in table.model_fields.items()
    }


def surface():
    return {
        "python": python_names(),
        "models": {name: _model(get_model(name)) for name in model_names()},
        "commands": commands(),
        "studies": dict.fromkeys(bundled_names(), True),
        "analyses": {
            name: _keys(analyses.analysis_table(name)) for name in analyses.analysis_names()
        },
        "charts": {
            name: _keys(member(diagrams.__name__, "chart kind", name).Spec)
            for name in member_names(diagrams.__name__)
        },
    }


def _compact(value, depth=0):
    """JSON with a line for each input, parameter or key."""
    if not isinstance(value, dict) or len(flat := json.dumps(value, ensure_ascii=False)) < 120:
        return flat if isinstance(value, dict) else json.dumps(value, ensure_ascii=False)
    indent = " " * depth
    lines = (f"{indent} {json.dumps(k)}: {_compact(v, depth + 1)}" for k, v in value.items())
    return "{\n" + ",\n".join(lines) + f"\n{indent}}}"


if __name__ == "__main__":
    folder = Path(__file__).with_name(VERSION)
    folder.mkdir()
    (folder / "surface.json").write_text(_compact(surface()) + "\n", encoding="utf-8")
    for page in filter(examples, pages()):
        blocks = (f"```{language}\n{code}```\n" for language, code in examples(page))
        (folder / f"{page.stem}.examples").write_text("\n".join(blocks), encoding="utf-8")
