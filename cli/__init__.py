"""The `ringcrack` command."""

import codecs
import errno
import io
import sys
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from ..studies.errors import InputError, InputWarning, cause_of
from ..studies.text import Text, as_text
from .terminal import command_language, said
from .usage import UsageError, complaint

_WARNING = Text("Warning: {message}", "Warnung: {message}")
_ERROR = Text("Error: {message}", "Fehler: {message}")
_FAILURE = Text("Error: {cause}.{mend}", "Fehler: {cause}.{mend}")
_MAKE_ROOM = Text(
    " Make room, then run the same command again to go on.",
    " Platz schaffen und zum Fortsetzen denselben Befehl wiederholen.",
)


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


def _run_command() -> None:
    from .commands import app

    try:
        # Standing alone, Typer prints its English complaints itself.
        sys.exit(app(prog_name="ringcrack", standalone_mode=command_language() == "en"))
    except UsageError as error:
        raise InputError(complaint(error)) from None


def main() -> None:
    """Exit with 0 when done, 2 after bad input, and 1 after anything else."""
    from .compiling import compiling_shown

    _prepare_streams()
    try:
        with _printing_warnings(), compiling_shown():
            _run_command()
    except InputError as error:
        print(said(_ERROR, message=error.text), file=sys.stderr)
        sys.exit(2)
    except OSError as error:
        full = error.errno in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)
        mend = _MAKE_ROOM if full else ""
        print(said(_FAILURE, cause=cause_of(error, verbatim=True), mend=mend), file=sys.stderr)
        sys.exit(1)
