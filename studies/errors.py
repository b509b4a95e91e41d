"""The error for bad input, and the warning for doubtful input."""

import errno
import inspect
import warnings
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from difflib import get_close_matches

from .text import Message, Text, as_text, joined, placed

_PACKAGE = __name__.partition(".")[0]
_NOTEBOOKS: ContextVar[tuple[list[str], ...]] = ContextVar("notebooks", default=())
_UNKNOWN = Text("Unknown {what} {name!r}. {mend}", "{what} {name!r}. {mend}")
DID_YOU_MEAN = Text("Did you mean {match!r}?", "Ist {match!r} gemeint?")
_CHOOSE = Text("Choose from: {names}.", "Zur Wahl stehen: {names}.")
UNKNOWN_KEY = Text("key", "Unbekannter Schlüssel")
_SYSTEM_REASONS = {
    "ENOENT": "Datei oder Ordner nicht gefunden",
    "EACCES": "Zugriff verweigert",
    "EPERM": "Vorgang nicht erlaubt",
    "EEXIST": "Der Name ist schon vergeben",
    "EISDIR": "Das ist ein Ordner",
    "ENOTDIR": "Ein Teil des Pfads ist kein Ordner",
    "ENOTEMPTY": "Der Ordner ist nicht leer",
    "ENAMETOOLONG": "Der Name ist zu lang",
    "ELOOP": "Die Verknüpfungen führen im Kreis",
    "EINVAL": "Ungültiger Name oder Wert",
    "ENOSPC": "Der Datenträger ist voll",
    "EDQUOT": "Das Speicherkontingent ist erschöpft",
    "EFBIG": "Die Datei wird zu groß",
    "EROFS": "Der Datenträger ist schreibgeschützt",
    "EBUSY": "Die Datei ist in Benutzung",
    "EIO": "Lese- oder Schreibfehler des Datenträgers",
    "EMFILE": "Zu viele Dateien sind geöffnet",
    "ENOMEM": "Der Arbeitsspeicher reicht nicht",
    "EPIPE": "Der Empfänger der Ausgabe ist beendet",
    "ESTALE": "Die Verbindung zum Netzlaufwerk ist veraltet",
}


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


@contextmanager
def errors_at(place: Text | str) -> Iterator[None]:
    """Puts `place` before the message of an InputError."""
    try:
        yield
    except InputError as error:
        raise InputError(placed(place, error.text)) from None


def system_reason(error: OSError) -> Text:
    """The system's own words, which are English whatever the user's language."""
    code = errno.errorcode.get(error.errno or 0, type(error).__name__)
    return Text(str(error.strerror), _SYSTEM_REASONS.get(code, f"Systemfehler {code}"))


def cause_of(error: BaseException, *, verbatim: bool = False) -> Text:
    """Of any exception. A library's words have no German, so the kind of error stands for them.

    They stay `verbatim` where no sentence of ours around them names the cause.
    """
    if isinstance(error, _Message):
        return error.text
    if error.args and isinstance(error.args[0], Message):
        return error.args[0].text
    if isinstance(error, OSError) and error.errno:
        paths = " -> ".join(repr(str(path)) for path in (error.filename, error.filename2) if path)
        return Text(str(error), joined([system_reason(error), paths], ": ").de)
    return Text(str(error), str(error) if verbatim else f"Fehlerart {type(error).__name__}")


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


def unknown(
    what: Text | str, name: str, known: Iterable[str], likely: Iterable[str] | None = None
) -> InputError:
    """An error that suggests the nearest known name, or else lists them all.

    Only the `likely` ones are suggested, if they are given.
    The German of `what` brings its own adjective: Text("key", "Unbekannter Schlüssel").
    """
    names = list(known)
    match = nearest(name, names if likely is None else likely)
    mend = DID_YOU_MEAN.format(match=match) if match else _CHOOSE.format(names=", ".join(names))
    return InputError(_UNKNOWN.format(what=what, name=name, mend=mend))
