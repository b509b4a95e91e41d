"""Every compile option, and the cache of compiled code."""

import hashlib
import tempfile
import threading
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any, TypeVar

import numba
import platformdirs
from numba.core import config

Function = TypeVar("Function", bound=Callable[..., Any])

# No fastmath: it would hide NaN, and let a result depend on a point's place in a vector.
# No parallel=True: it does not survive fork or an outer thread pool.
OPTIONS: dict[str, Any] = {"error_model": "numpy"}

_config: Any = config
_config_lock = threading.RLock()


def folder_digest(folder: Path) -> str:
    """Hash of the sources in a folder and all below it."""
    digest = hashlib.sha256()
    for name, path in sorted((p.relative_to(folder).as_posix(), p) for p in folder.rglob("*")):
        if path.suffix in (".py", ".toml"):
            digest.update(name.encode() + b"\0" + path.read_bytes())
    return digest.hexdigest()[:16]


@cache
def source_digest() -> str:
    """Hash of all kernel sources. Numba alone misses a change to a callee in another file."""
    return folder_digest(Path(__file__).parent)


def is_own(function: Callable[..., Any]) -> bool:
    """Whether `source_digest` covers the function."""
    return function.__module__.startswith(f"{__package__}.")


@cache
def cache_folder() -> Path | None:
    """Where compiled code is kept, or None where nothing is writable."""
    root = Path(_config.CACHE_DIR or platformdirs.user_cache_dir())
    folder = root / "ringcrack" / f"{numba.__version__}-{source_digest()}"
    try:
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
    except OSError:
        return None
    return folder


def with_cache(decorator: Callable[..., Any], function: Any, *args: Any, **options: Any) -> Any:
    """Apply a Numba decorator, caching in our folder without moving other packages' caches."""
    with _config_lock:
        folder = cache_folder()
        previous = _config.CACHE_DIR
        _config.CACHE_DIR = str(folder or previous)
        try:
            return decorator(*args, cache=folder is not None, **OPTIONS, **options)(function)
        finally:
            _config.CACHE_DIR = previous


def formula(function: Function) -> Function:
    """A short function without loops. Callers inline it, so that their loops can vectorise."""
    return with_cache(numba.njit, function, nogil=True, forceinline=True)


def routine(function: Function) -> Function:
    """A function with loops or arrays. Every loop needs a fixed bound: inputs may be NaN."""
    return with_cache(numba.njit, function, nogil=True)


def uncounted(function: Function) -> Function:
    """An inner routine that allocates nothing. Counting references would double the run time."""
    internal = {"no_cpython_wrapper": True, "no_cfunc_wrapper": True}
    return with_cache(numba.njit, function, _nrt=False, forceinline=True, **internal)
