"""The error for bad input, and the warning for doubtful input."""

import inspect
import warnings
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from difflib import get_close_matches

from .text import Message, Text, as_text

_PACKAGE = __name__.partition(".")[0]
_NOTEBOOKS: ContextVar[tuple[list[str], ...]] = ContextVar("notebooks", default=())
_UNKNOWN = Text("Unknown {what} {name!r}. {mend}", "{what} {name!r}. {mend}")
_MEANT = Text("Did you mean {match!r}?", "Ist {match!r} gemeint?")
_CHOOSE = Text("Choose from: {names}.", "Zur Wahl stehen: {names}.")


class _Message(Exception):
    """Python shows the English. `text` has both languages."""

    def __init__(self, *args: object) -> None:
        self._text = args[0] if args and isinstance(args[0], Text) else None
        super().__init__(*((self._text.en, *args[1:]) if self._text else args))

    @property
    def text(self) -> Text:
        return self._text or Text(str(self), str(self))


class InputError(_Message, ValueError):
    """Bad input. The message names the field, the value and the mend."""


class BadValue(InputError):
    """A value that cannot be read. A table quotes the cell itself, and `reason` in its language."""

    def __init__(self, name: str, raw: object, reason: Text) -> None:
        super().__init__(name, raw, reason)
        self.reason = reason

    def __str__(self) -> str:
        return self.text.en

    @property
    def text(self) -> Text:
        return Text(*(f"{self.args[0]} = {self.args[1]!r} {half}" for half in self.reason))


class InputWarning(_Message, UserWarning):
    """The work goes on, but may not be what was meant. The message says how to settle it."""


def warn(message: Text | str) -> None:
    """A Python warning at the user's own line. The command prints it on standard error."""
    warning = InputWarning(as_text(message))
    for notebook in _NOTEBOOKS.get():
        if str(warning) not in notebook:
            notebook.append(Message(warning.text))
    frame, level = inspect.currentframe(), 1
    while frame and frame.f_globals.get("__name__", "").partition(".")[0] == _PACKAGE:
        frame, level = frame.f_back, level + 1
    warnings.warn(warning, stacklevel=level)


@contextmanager
def noting_warnings(notebook: list[str]) -> Iterator[list[str]]:
    """Adds what is warned of meanwhile to `notebook`, each once, to be kept with the results.

    Each entry is the English string, and `as_text` gives both languages of it.
    """
    token = _NOTEBOOKS.set((*_NOTEBOOKS.get(), notebook))
    try:
        yield notebook
    finally:
        _NOTEBOOKS.reset(token)


def nearest(name: str, known: Iterable[str]) -> str | None:
    """The known name that `name` most likely misspells."""
    by_lower_case = {candidate.lower(): candidate for candidate in known}
    shuffled = [word for word in by_lower_case if sorted(word) == sorted(name.lower())]
    matches = shuffled or get_close_matches(name.lower(), by_lower_case, n=1)
    return by_lower_case[matches[0]] if matches else None


def unknown(what: Text | str, name: str, known: Iterable[str]) -> InputError:
    """An error that suggests the nearest known name, or else lists them all.

    The German of `what` brings its own adjective: Text("key", "Unbekannter Schlüssel").
    """
    names = list(known)
    match = nearest(name, names)
    mend = _MEANT.format(match=match) if match else _CHOOSE.format(names=", ".join(names))
    return InputError(_UNKNOWN.format(what=what, name=name, mend=mend))
