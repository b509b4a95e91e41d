"""A kernel as its source has it: the syntax tree, and the publications that its docstring cites."""

import ast
import inspect
import re
import textwrap
from functools import cache
from pathlib import Path
from types import CodeType
from typing import Any

from ...kernels.fingerprint import is_own
from ..text import Text

_WORK = (
    r"DIN EN 1992-1-1/NA(?::\d{4})?|German annex|EN 1992-1-1(?::\d{4})?|EN 13084-2(?::\d{4})?"
    r"|EN 12843(?::\d{4})?|EN 1536|DIN 4228(?::\d{4})?|fib Model Code 2010|Harling|RVS|Blévot"
    r"|Lanzinger"
)
_PLACE = (
    r"§\d(?:\.\d)*|(?:[Tt]able|[Ff]igure) \d[\w.-]*\w(?: d\))?|[Aa]nnex [A-Z]\b"
    r"|\((?:NA\.|B\.)?\d[\d.-]*\.[\d.-]*\d\)|\(B\.\d+\)|(?<![\d.(])\d\.\d(?:\.\d)+(?: \(\d\))?"
    r"|(?<![\d.(])\d\.\d \(\d\)"
)
_PRINCIPLES = {
    "Definition": "Definition",
    "Geometry": "Geometrie",
    "Statics": "Statik",
    "Plane sections": "Ebenbleiben der Querschnitte",
    "Hooke's law": "Hookesches Gesetz",
}
_CITED = re.compile(
    f"(?P<work>{_WORK})|(?:{_PLACE})(?: to (?:{_PLACE}))?|(?P<principle>{'|'.join(_PRINCIPLES)})"
)
_FULL_NAMES = {
    "Harling": "Harling 2015",
    "German annex": "DIN EN 1992-1-1/NA",
    "RVS": "RVS 09.01.41",
}
_GERMAN = {"table": "Tabelle", "figure": "Bild", "annex": "Anhang", " to ": " bis "}


def function_of(kernel: Any) -> Any:
    return getattr(kernel, "py_func", kernel)


def key_of(kernel: Any) -> str:
    """As in "wall.cracked". A user's kernel has a key that no file of the product can hold."""
    code = function_of(kernel).__code__
    return f"{Path(code.co_filename).stem}.{code.co_name}" if is_own(kernel) else code.co_name


@cache
def _tree(code: CodeType, file: str) -> ast.FunctionDef:
    tree = ast.parse(textwrap.dedent(inspect.getsource(code))).body[0]
    if not isinstance(tree, ast.FunctionDef) or tree.name != code.co_name:
        raise OSError(f"{file} does not hold {code.co_name} where it did")
    return tree


def tree_of(kernel: Any) -> ast.FunctionDef:
    """Raises OSError or SyntaxError where the source is not to be had."""
    code = function_of(kernel).__code__
    return _tree(code, code.co_filename)


def docstring_of(kernel: Any) -> str:
    return " ".join((function_of(kernel).__doc__ or "").split())


def _works(text: str) -> list[str]:
    return [_FULL_NAMES.get(work[0], work[0]) for work in re.finditer(_WORK, text)]


@cache
def citation(text: str, work: str = "", edition: str = "") -> Text | None:
    """The works and places that a text names. Places are in `work` until it names another."""
    works: dict[str, list[str]] = {}
    for found in _CITED.finditer(text):
        if found["principle"]:
            works.setdefault(found[0], [])
        elif found["work"]:
            work = _FULL_NAMES.get(found[0], found[0])
            work = edition if edition.startswith(f"{work}:") else work
            works.setdefault(work, [])
        else:
            places = works.setdefault(_FULL_NAMES["Harling"] if "§" in found[0] else work, [])
            place = found[0][0].lower() + found[0][1:]
            places += [place] * (place not in places)
    english = "; ".join(", ".join(filter(None, [each, *places])) for each, places in works.items())
    german = english
    for word, translated in (_PRINCIPLES | _GERMAN).items():
        german = german.replace(word, translated)
    return Text(english, german) if english else None


def cited_by(kernel: Any, passage: str | None = None) -> Text | None:
    """What the docstring cites, or one passage of it or of the module's."""
    own, module = docstring_of(kernel), module_text(kernel)
    home = next(iter(_works(module.partition("\n")[0])), "") if is_own(kernel) else ""
    if passage in _PRINCIPLES:
        return citation(passage)
    if passage is None or passage not in f"{own} {' '.join(module.split())}":
        return citation(own, home, home)
    before = _works(own.partition(passage)[0]) if passage in own else []
    return citation(passage, home or next(reversed(before), ""), home)


def module_text(kernel: Any) -> str:
    return function_of(kernel).__globals__.get("__doc__") or ""
