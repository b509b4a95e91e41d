"""The `ringcrack` command."""

import codecs
import errno
import io
import sys
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from ..studies.text import Text, as_text
from .terminal import said

_WARNING = Text("Warning: {message}", "Warnung: {message}")
_ERROR = Text("Error: {message}", "Fehler: {message}")


def _prepare_streams() -> None:
    """Windows redirects in its code page, which lacks ≥ and Greek letters."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            # A legacy console keeps its encoding, and must not stop a run over a letter.
            keeps = stream.isatty() or codecs.lookup(stream.encoding).name.startswith("utf")
            stream.reconfigure(encoding=stream.encoding if keeps else "utf-8", errors="replace")


@contextmanager
def _printing_warnings() -> Iterator[None]:
    """Each of ours once, as a plain line."""
    from ..studies.errors import InputWarning

    printed: set[str] = set()
    show_others = warnings.showwarning

    def show(message: Any, category: type[Warning], *place: Any, **more: Any) -> None:
        if not issubclass(category, InputWarning):
            show_others(message, category, *place, **more)
        elif str(message) not in printed:
            printed.add(str(message))
            text = message.text if isinstance(message, InputWarning) else as_text(message)
            print(said(_WARNING, message=text), file=sys.stderr)

    with warnings.catch_warnings(action="always", category=InputWarning):
        warnings.showwarning = show
        yield


def main() -> None:
    """Exit with 0 when done, 2 after bad input, and 1 after anything else."""
    from ..studies.errors import InputError
    from .commands import app
    from .compiling import compiling_shown

    _prepare_streams()
    try:
        with _printing_warnings(), compiling_shown():
            app(prog_name="ringcrack")
    except InputError as error:
        print(said(_ERROR, message=error.text), file=sys.stderr)
        sys.exit(2)
    except OSError as error:
        full = error.errno in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)
        mend = " Make room, then run the same command again to go on." if full else ""
        print(f"Error: {error}.{mend}", file=sys.stderr)
        sys.exit(1)
