"""The identity of a result: a hash of data, of code, and of all that the code reads.

The compile cache, stores, resuming and Dask workers all rest on it. The product's kernels count by
their sources. Any other function counts by its bytecode and by the present value of every global,
module attribute, default and closed-over variable that it names, and so on through its callees.
"""

import dataclasses
import dis
import hashlib
import sys
from collections.abc import Callable, Iterator, Mapping, Set
from contextlib import suppress
from enum import Enum, EnumType
from functools import cache, partial
from pathlib import Path
from types import CodeType, FunctionType, ModuleType
from typing import Any

import numpy as np
from numba.extending import is_jitted

_LIBRARIES = ("numba", "numpy", "pandas", "scipy")
_PYTHON = sys.base_prefix
_PLAIN = (str, bytes, int, float, complex, range, slice, np.generic, np.dtype, type(None))


@cache
def sources(folder: Path) -> str:
    """Hash of the sources in a folder and all below it, whatever their line endings."""
    digest = hashlib.sha256()
    files = (path for path in folder.rglob("*") if path.suffix in (".py", ".toml"))
    for name, path in sorted((path.relative_to(folder).as_posix(), path) for path in files):
        digest.update(name.encode() + b"\0" + path.read_bytes().replace(b"\r\n", b"\n"))
    return digest.hexdigest()


# Taken on import, so that it describes the code that runs, even if the files change later.
_KERNELS = sources(Path(__file__).parent)


def is_own(function: Callable[..., Any]) -> bool:
    """Whether it is one of the product's kernels."""
    return str(function.__module__).startswith(f"{__package__}.")


def _in_library(thing: Any) -> bool:
    """Such code counts by its name. A user's module may be called like one of Python's."""
    name = thing.__name__ if isinstance(thing, ModuleType) else str(thing.__module__)
    top = name.partition(".")[0]
    if top not in sys.stdlib_module_names:
        return top in _LIBRARIES
    return (getattr(sys.modules.get(top), "__file__", None) or _PYTHON).startswith(_PYTHON)


@cache
def _names(code: CodeType) -> tuple[tuple[str, ...], tuple[str, ...]]:
    """The globals that the code reads, and the words by which it could look up an attribute."""
    read = [each.argval for each in dis.get_instructions(code) if each.opname == "LOAD_GLOBAL"]
    words = [*code.co_names, *(each for each in code.co_consts if isinstance(each, str))]
    for inner in (_names(each) for each in code.co_consts if isinstance(each, CodeType)):
        read += inner[0]
        words += inner[1]
    return tuple(read), tuple(words)


class _Reader:
    def __init__(self) -> None:
        self.digest = hashlib.sha256(_KERNELS.encode())
        self.compiled: list[Any] = []  # callees first
        self._open: list[Any] = []
        self._functions: dict[Any, int] = {}

    def _note(self, *texts: object) -> None:
        self.digest.update(repr(texts).encode())

    def read(self, thing: Any, words: tuple[str, ...] = ()) -> None:
        """Of a module, only the attributes among `words` count."""
        if isinstance(thing, _PLAIN):
            self._note(thing.tobytes() if isinstance(thing, np.generic) else thing)
        elif any(thing is outer for outer in self._open):
            self._note("itself")
        else:
            self._open.append(thing)
            for part in self._parts(thing, words):
                self.read(part, words)
            self._open.pop()
            self._note("end")

    def _parts(self, thing: Any, words: tuple[str, ...]) -> Iterator[Any]:
        yield type(thing).__name__
        if isinstance(thing, tuple | list):
            yield from (*getattr(thing, "_fields", ()), *thing)
        elif isinstance(thing, Mapping):
            yield from thing.items()
        elif isinstance(thing, Set):
            yield from sorted(map(fingerprint, thing))
        elif isinstance(thing, np.ndarray):
            yield from (thing.shape, thing.dtype.descr)  # h5py spells the same dtype otherwise
            if thing.dtype.hasobject:
                yield from thing.flat
            else:
                self.digest.update(thing.tobytes())
        elif isinstance(thing, FunctionType) or is_jitted(thing):
            self._read_function(thing)
        elif isinstance(thing, CodeType):
            yield from (thing.co_code, thing.co_consts, thing.co_names, thing.co_varnames)
        else:
            yield from self._object_parts(thing, words)

    def _object_parts(self, thing: Any, words: tuple[str, ...]) -> Iterator[Any]:
        if isinstance(thing, Enum):
            yield from (thing.name, thing.value)
        elif isinstance(thing, ModuleType | type):
            yield thing.__name__
            if isinstance(thing, EnumType):
                yield dict(thing.__members__)
            elif not _in_library(thing):
                yield {word: vars(thing)[word] for word in words if word in vars(thing)}
        elif dataclasses.is_dataclass(thing):
            yield from (getattr(thing, field.name) for field in dataclasses.fields(thing))
        elif isinstance(thing, partial):
            yield from (thing.func, thing.args, thing.keywords)
        elif hasattr(thing, "_dispatcher"):  # made by numba.vectorize
            yield thing._dispatcher.py_func
        elif hasattr(thing, "__name__"):
            yield from (thing.__name__, getattr(thing, "__wrapped__", None))
        else:
            yield repr(thing)

    def _read_function(self, given: Any) -> None:
        function = getattr(given, "py_func", given)
        if function in self._functions:
            return self._note(self._functions[function])
        self._functions[function] = len(self._functions)
        code, cells = function.__code__, []
        for cell in function.__closure__ or ():
            with suppress(ValueError):  # not yet assigned
                cells.append(cell.cell_contents)
        if is_own(function):
            self._note(function.__module__, function.__qualname__, code.co_firstlineno)
            return self.read(cells)
        if _in_library(function) and not is_jitted(given):
            return self._note(function.__module__, function.__qualname__)
        names, words = _names(code)
        read = {name: function.__globals__[name] for name in names if name in function.__globals__}
        outer, self._open = self._open, []
        self.read((code, function.__defaults__, cells, read), words)
        self._open = outer
        if is_jitted(given):
            self.compiled.append(given)


def fingerprint(*things: Any) -> str:
    """The same in every process for equal things, given the same kernels."""
    reader = _Reader()
    reader.read(things)
    return reader.digest.hexdigest()[:16]


def users_kernels(function: Callable[..., Any]) -> list[Any]:
    """The function and all that it calls, callees first, but for the product's own kernels."""
    reader = _Reader()
    reader.read(function)
    return reader.compiled
