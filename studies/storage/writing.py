"""Writing so that a file appears whole or not at all."""

import errno
import os
import shutil
import signal
import threading
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from filelock import FileLock, Timeout

from ..errors import InputError, system_reason
from ..text import Text

_HELD = Text(
    "Cannot write to {path}: {reason}. If another program shows it, close {name} there. Or choose "
    "another place.",
    "{path} lässt sich nicht schreiben: {reason}. Falls {name} in einem anderen Programm geöffnet "
    "ist, dort schließen. Sonst einen anderen Ort wählen.",
)
_UNWRITABLE = Text(
    "Cannot write to {path}: {reason}. Choose another place.",
    "{path} lässt sich nicht schreiben: {reason}. Einen anderen Ort wählen.",
)
_BUSY = Text(
    "Another run is writing to {path}. Wait for it, or choose another place.",
    "Eine andere Berechnung schreibt gerade nach {path}. Deren Ende abwarten oder einen anderen "
    "Ort wählen.",
)


def remove(path: Path) -> None:
    if path.is_dir() and not path.is_symlink():
        shutil.rmtree(path)
    else:
        path.unlink(missing_ok=True)


def file_checksum(path: Path, length: int | None = None) -> int:
    """CRC-32 of the file, or of its first `length` bytes."""
    checksum, left = 0, path.stat().st_size if length is None else length
    with path.open("rb") as file:
        while block := file.read(min(left, 2**20)):
            checksum, left = zlib.crc32(block, checksum), left - len(block)
    return checksum


@contextmanager
def uninterrupted() -> Iterator[None]:
    """Ctrl-C and SIGTERM take effect afterwards."""
    in_main = threading.current_thread() is threading.main_thread()
    numbers = [
        n for n in (signal.SIGINT, signal.SIGTERM) if in_main and signal.getsignal(n) is not None
    ]
    caught: list[int] = []
    handlers = {n: signal.signal(n, lambda number, _: caught.append(number)) for n in numbers}
    try:
        yield
    finally:
        for number, handler in handlers.items():
            signal.signal(number, handler)
        for number in caught[:1]:
            signal.raise_signal(number)


def unwritable(path: Path, error: OSError) -> Exception:
    """A full disk is no bad input, and has another mend."""
    if error.errno in (errno.ENOSPC, errno.EDQUOT):
        return error
    if isinstance(error, PermissionError) and path.is_file():
        return InputError(_HELD.format(path=path, reason=system_reason(error), name=path.name))
    return InputError(_UNWRITABLE.format(path=path, reason=system_reason(error)))


@contextmanager
def whole_file(path: Path) -> Iterator[Path]:
    """A path to write to, which takes the place of `path` if all goes well."""
    draft = path.with_name(f".{path.stem[:100]}.{os.getpid()}.draft{path.suffix}")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        draft.touch()
    except OSError as error:
        raise unwritable(path, error) from None
    try:
        yield draft
        try:
            draft.replace(path)
        except OSError as error:
            raise unwritable(path, error) from None
    finally:
        draft.unlink(missing_ok=True)


@contextmanager
def only_writer(path: Path, lock_file: Path) -> Iterator[None]:
    """The system releases the lock when its holder dies, so a killed run blocks nothing."""
    lock = FileLock(lock_file, blocking=False)
    try:
        lock_file.parent.mkdir(parents=True, exist_ok=True)
        lock.acquire()
    except Timeout:
        raise InputError(_BUSY.format(path=path)) from None
    except OSError as error:
        raise unwritable(path, error) from None
    try:
        yield
    finally:
        lock.release()
