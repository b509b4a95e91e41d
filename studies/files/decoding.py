"""Text files as people save them."""

import codecs
import re
from pathlib import Path
from typing import NamedTuple

from ..errors import InputError, system_reason, warn
from ..text import Text

WINDOWS = "Windows-1252"
_MARKS = (
    (codecs.BOM_UTF32_LE, "UTF-32"),
    (codecs.BOM_UTF32_BE, "UTF-32"),
    (codecs.BOM_UTF8, "UTF-8"),
    (codecs.BOM_UTF16_LE, "UTF-16"),
    (codecs.BOM_UTF16_BE, "UTF-16"),
)
# Western letters, Greek and signs in UTF-8. Read as Windows-1252 they make no word.
_SURELY_UTF8 = re.compile(rb"[\xc2\xc3\xce\xcf][\x80-\xbf]|\xe2[\x80-\x8c][\x80-\xbf]")
_UNDECODED = re.compile("[\udc80-\udcff]+")
# Other code pages read as Windows-1252: a cluster of rare signs, or a DOS or Mac umlaut.
_RARE = r"[^\x00-\x7fäöüÄÖÜßáàâãéèêíóôõúçñåæøØÅÆÉ°²³µ„“”‚‘’«»–—…€§×±·\xa0]"
_GARBLED = re.compile(
    rf"\ufffd|[A-Za-z][„”ŸŠ][a-z]|(?=[^\x00-\x7f]{{4}})(?:[^\x00-\x7f]{{0,3}}{_RARE}){{2}}"
)
# The letters of Central European, Baltic and Turkish code pages read as signs inside a word.
_MISSPELT = re.compile(
    r"[£¥¯¿¡¹³¾¼ŒœŸÞþÐðÝýÈ][^\W\d_]|[a-z][øìùûÿ][^\W\d_]|[a-z][¹¿Ÿ¾æêñý]\b|[a-ln-z]³"
)

_UNREADABLE = Text(
    "Cannot read {path}: {reason}. Check the path.",
    "{path} lässt sich nicht lesen: {reason}. Den Pfad prüfen.",
)
_NO_TEXT = Text(
    "{path}, line {line}: {excerpt!r} is no text in the encodings UTF-8, UTF-16 or {windows}. "
    "{mend} the file as UTF-8.",
    "{path}, Zeile {line}: {excerpt!r} ist in keiner der Kodierungen UTF-8, UTF-16 und {windows} "
    "ein Text. {mend} Datei als UTF-8 speichern.",
)
_UNKNOWN_ENCODING = Text(
    "Unknown encoding {encoding!r}. Give one like utf-8, cp1250 or cp1251.",
    "Unbekannte Kodierung {encoding!r}. Eine wie utf-8, cp1250 oder cp1251 angeben.",
)
_OTHER_ENCODING = Text(
    "{path} is no text in {encoding}. Give another encoding.",
    "{path} ist kein Text in {encoding}. Eine andere Kodierung angeben.",
)
_LOOKS_MISSPELT = Text(
    "{path} is read as {windows}, in which {word!r} looks misspelt. Numbers are not affected. "
    "{mend} the file as UTF-8.",
    "{path} wird als {windows} gelesen; darin wirkt {word!r} falsch geschrieben. Zahlen sind "
    "nicht betroffen. {mend} Datei als UTF-8 speichern.",
)
# A mend is the start of a sentence that ends with "the file as UTF-8".
_SAVE = Text("Save", "Die")
_REMOVE_NUL = Text("Remove the NUL characters, and save", "Die NUL-Zeichen entfernen und die")


class Decoded(NamedTuple):
    text: str
    encoding: str
    warning: Text | None = None


def unreadable(path: Path, error: OSError) -> InputError:
    return InputError(_UNREADABLE.format(path=path, reason=system_reason(error)))


def _unicode_form(data: bytes) -> str:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    head = data[:4096]
    if head.count(0) > len(head) / 4:
        return "UTF-16-LE" if head[1::2].count(0) > head[::2].count(0) else "UTF-16-BE"
    return "UTF-8"


def _refusal(path: Path, text: str, position: int, mend: Text) -> InputError:
    line = len(re.findall(r"\r\n?|\n", text[:position])) + 1
    return InputError(
        _NO_TEXT.format(
            path=path,
            line=line,
            excerpt=text[max(position - 8, 0) : position + 8],
            windows=WINDOWS,
            mend=mend,
        )
    )


def _from_windows(data: bytes) -> str:
    if not (data.startswith(codecs.BOM_UTF8) or _SURELY_UTF8.search(data)):
        return data.decode(WINDOWS, "replace")
    # A UTF-8 file that was later edited with an older program holds both.
    return _UNDECODED.sub(
        lambda stray: stray[0].encode("utf-8", "surrogateescape").decode(WINDOWS, "replace"),
        data.decode("utf-8", "surrogateescape"),
    )


def _stated(path: Path, data: bytes, encoding: str) -> str:
    try:
        return data.decode(encoding)
    except LookupError:
        raise InputError(_UNKNOWN_ENCODING.format(encoding=encoding)) from None
    except UnicodeError:
        raise InputError(_OTHER_ENCODING.format(path=path, encoding=encoding)) from None


def _guessed(path: Path, data: bytes, mend: Text) -> Decoded:
    encoding = _unicode_form(data)
    try:
        return Decoded(data.decode(encoding), encoding)
    except UnicodeDecodeError as error:
        if encoding != "UTF-8":
            before = data[: error.start].decode(encoding, "replace")
            raise _refusal(path, before, len(before), mend) from None
    text = _from_windows(data)
    if garbled := _GARBLED.search(text):
        raise _refusal(path, text, garbled.start(), mend)
    if odd := _MISSPELT.search(text):
        word = text[odd.start() : odd.end() + 12].splitlines()[0]
        warning = _LOOKS_MISSPELT.format(path=path, windows=WINDOWS, word=word, mend=mend)
        return Decoded(text, WINDOWS, warning)
    return Decoded(text, WINDOWS)


def decode(path: Path, encoding: str | None = None, mend: Text = _SAVE) -> Decoded:
    """Unless stated: UTF-8, UTF-16, UTF-32 or Windows-1252. The line ends stay as they are."""
    try:
        data = path.read_bytes()
    except OSError as error:
        raise unreadable(path, error) from None
    found = (
        Decoded(_stated(path, data, encoding), encoding) if encoding else _guessed(path, data, mend)
    )
    # Old DOS tools end a file with Ctrl-Z, and some editors add a second mark.
    text = found.text.lstrip("\ufeff").rstrip("\x1a\0")
    if "\0" in text:
        raise _refusal(path, text, text.index("\0"), _REMOVE_NUL)
    return found._replace(text=text)


def read_text(path: Path) -> str:
    text, _, warning = decode(path)
    if warning:
        warn(warning)
    return text
