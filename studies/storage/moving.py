"""Renames that happen all or not at all.

They are listed in a journal first. After a failure they are undone at once, and after a kill by
whoever next holds the lock.
"""

import json
import os
import time
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

from ..errors import InputError, system_reason
from ..text import Text
from .writing import uninterrupted, whole_file

Move = tuple[Path, Path]

# A virus scanner or an indexer holds a new file for a moment on Windows.
_PAUSES = (0.05, 0.15, 0.4)  # seconds

_HELD = Text(
    "Cannot replace {held} ({reason}), so nothing was changed. If another program shows it, close "
    "{name} there. Then run the same command again.",
    "{held} lässt sich nicht ersetzen ({reason}); daher wurde nichts geändert. Falls {name} in "
    "einem anderen Programm geöffnet ist, dort schließen. Dann denselben Befehl wiederholen.",
)


def _move(source: Path, target: Path) -> None:
    target.parent.mkdir(parents=True, exist_ok=True)
    for pause in _PAUSES:
        with suppress(PermissionError):
            source.replace(target)
            return
        time.sleep(pause)
    source.replace(target)


def undo_moves(journal: Path) -> None:
    """Put back what an unfinished `move_all` has moved."""
    try:
        moves = [(Path(a), Path(b)) for a, b in json.loads(journal.read_bytes())]
    except (OSError, ValueError, TypeError):
        return
    home = journal.resolve().parents[1]
    for move in reversed(moves):
        source, target = (Path(os.path.normpath(home / path)) for path in move)
        inside = home in source.parents and home in target.parents
        if inside and target.exists() and not source.exists():
            target.rename(source)
    journal.unlink()


def move_all(moves: Sequence[Move], journal: Path) -> None:
    """No target may exist by its turn. All lie in the folder that holds the journal's folder."""
    home = journal.absolute().parents[1]
    listed = [[path.absolute().relative_to(home).as_posix() for path in move] for move in moves]
    with uninterrupted():
        with whole_file(journal) as draft:
            draft.write_text(json.dumps(listed), encoding="utf-8")
        for source, target in moves:
            try:
                _move(source, target)
            except BaseException as error:
                undo_moves(journal)
                if not isinstance(error, PermissionError):
                    raise
                held = min(source, target, key=lambda path: len(path.parts))
                raise InputError(
                    _HELD.format(held=held, reason=system_reason(error), name=held.name)
                ) from None
        journal.unlink()
