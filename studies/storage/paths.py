"""Paths as users give them, and names that every file system can hold."""

import itertools
import os
import re
import unicodedata
from pathlib import Path

_DEVICES = re.compile(r"(con|prn|aux|nul|com[\d¹²³]|lpt[\d¹²³]) *(\..*)?", re.IGNORECASE)
_FORBIDDEN = re.compile(r'[<>:"/\\|?*\x00-\x1f]|[. ]$|^$')


def user_path(path: str | os.PathLike[str]) -> Path:
    """With `~` expanded. One that stays is a plain letter, which no library may expand later."""
    expanded = Path(os.path.expanduser(path))  # noqa: PTH111 (Path would drop the ./ of ./~)
    return expanded.absolute() if str(expanded).startswith("~") else expanded


def folded(name: str) -> str:
    """Names that fold alike are one file on Windows or macOS."""
    return unicodedata.normalize("NFKD", name).casefold()


def safe_name(name: str, taken: set[str]) -> str:
    """The name itself if it is safe everywhere, and else one like it. It is added to `taken`."""
    if _DEVICES.fullmatch(name) or _FORBIDDEN.search(name) or folded(name) in taken:
        stem = re.sub(r"[^\w-]", "_", name)
        others = (f"{stem}_{count}" for count in itertools.count(2))
        name = next(other for other in others if folded(other) not in taken)
    taken.add(folded(name))
    return name
