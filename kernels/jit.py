"""Every compile option, and the cache of compiled code."""

import hashlib
import logging
import pickle
import sys
import uuid
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any, TypeVar
from weakref import WeakKeyDictionary

import numba
import platformdirs
from numba.core import caching, ccallback, compiler, config, event, serialize

from .fingerprint import fingerprint, is_own, users_kernels

Function = TypeVar("Function", bound=Callable[..., Any])

# No fastmath: it would hide NaN, and let a result depend on a point's place in a vector.
# No parallel=True: it does not survive fork or an outer thread pool.
OPTIONS: dict[str, Any] = {"error_model": "numpy"}
_INNER = {"no_cpython_wrapper": True, "no_cfunc_wrapper": True}

# By the name of a function that another process is putting into the cache: how to wait for it.
awaited: dict[str, Callable[[], None]] = {}

_config: Any = config
_compiled_as: WeakKeyDictionary[Any, str] = WeakKeyDictionary()


class _Announcer(event.Listener):
    """Logs when the compiler starts on a function and when it rests. The cache is silent."""

    log = logging.getLogger("ringcrack.compiling")
    _locks, _busy = 0, False

    def on_start(self, event: Any) -> None:
        if event.kind == "numba:compiler_lock":
            self._locks += 1
        elif not self._busy:
            self._busy = True
            self.log.debug("compiling", extra={"busy": True})

    def on_end(self, event: Any) -> None:
        if event.kind == "numba:compiler_lock":
            self._locks -= 1
            if self._busy and self._locks <= 0:
                self._busy = False
                self.log.debug("compiled", extra={"busy": False})


_announcer = _Announcer()
event.register("numba:compiler_lock", _announcer)
event.register("numba:run_pass", _announcer)


def switched_off() -> bool:
    return bool(_config.DISABLE_JIT)


@cache
def cache_folder() -> Path:
    root = Path(_config.CACHE_DIR or platformdirs.user_cache_dir()).expanduser().absolute()
    return root / "ringcrack" / f"{numba.__version__}-{fingerprint()}"


class _Cache(caching.NullCache):
    """A file for each compiled function, with a checksum. What is damaged is compiled anew.

    Numba's own cache misses a change to a callee in another file, runs damaged code, and stops
    the program where it cannot write.
    """

    def __init__(self, function: Callable[..., Any]) -> None:
        self._function = function

    def _file(self, signature: Any, codegen: Any) -> Path:
        machine = (sys.implementation.cache_tag, codegen.magic_tuple())
        key = fingerprint(self._function, str(signature), machine)
        return cache_folder() / f"{self._function.__name__[:40]}-{key}.nbc"

    def load_overload(self, sig: Any, target_context: Any) -> Any:
        target_context.refresh()
        awaited.pop(self._function.__name__, lambda: None)()
        try:
            content = self._file(sig, target_context.codegen()).read_bytes()
        except OSError:
            return None
        checksum, code = content[:32], content[32:]
        if checksum != hashlib.sha256(code).digest():
            return None
        return compiler.CompileResult._rebuild(target_context, *pickle.loads(code))

    def save_overload(self, sig: Any, cres: Any) -> None:
        if cres.library.has_dynamic_globals:
            return
        file, code = self._file(sig, cres.codegen), serialize.dumps(cres._reduce())
        draft = file.with_name(f"{uuid.uuid4().hex}.draft")
        with suppress(OSError):
            try:
                file.parent.mkdir(parents=True, exist_ok=True)
                draft.write_bytes(hashlib.sha256(code).digest() + code)
                draft.replace(file)
            finally:
                draft.unlink(missing_ok=True)


def _compiled(function: Any, **options: Any) -> Any:
    """Only the product's kernels are cached: what a user's reads may change at any time."""
    dispatcher: Any = numba.njit(**OPTIONS, **options)(function)
    if is_own(function):
        dispatcher._cache = _Cache(function)
    return dispatcher


def c_function(function: Any, takes: tuple[Any, ...], gives: Any, *, cached: bool) -> Any:
    """As `numba.cfunc`."""
    compiled: Any = ccallback.CFunc(function, (takes, gives), {}, dict(OPTIONS))
    if cached:
        compiled._cache = _Cache(function)
    compiled.compile()
    return compiled


def refresh(function: Callable[..., Any]) -> None:
    """Compile a user's kernels anew if what they read has changed. Numba freezes globals."""
    for kernel in users_kernels(function):
        if _compiled_as.get(kernel) != (state := fingerprint(kernel)):
            kernel.recompile()
            _compiled_as[kernel] = state


def formula(function: Function) -> Function:
    """A short function without loops. Callers inline it, so that their loops can vectorise."""
    return _compiled(function, nogil=True, forceinline=True)


def routine(function: Function) -> Function:
    """A function with loops or arrays. Every loop needs a fixed bound: inputs may be NaN."""
    return _compiled(function, nogil=True)


def uncounted(function: Function) -> Function:
    """An inner routine that allocates nothing. Counting references would double the run time."""
    return _compiled(function, _nrt=False, forceinline=True, **_INNER)


def inner(function: Function) -> Function:
    """A routine that only compiled code calls. It compiles sooner without a door for Python."""
    return _compiled(function, **_INNER)
