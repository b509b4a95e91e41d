"""Finds models, analyses and chart kinds by their module names, so that none needs registering."""

import importlib
import pkgutil
from functools import cache
from types import ModuleType

from .errors import unknown
from .text import Text


@cache
def member_names(package: str) -> tuple[str, ...]:
    modules = pkgutil.iter_modules(importlib.import_module(package).__path__)
    return tuple(sorted(module.name for module in modules if not module.name.startswith("_")))


def member(package: str, what: Text | str, name: str) -> ModuleType:
    names = member_names(package)
    if name not in names:
        raise unknown(what, name, names)
    return importlib.import_module(f"{package}.{name}")
