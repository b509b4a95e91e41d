"""The folder that a run writes.

Files are made in a staging folder and moved into place at the end, all or none. A list of what the
product wrote, with checksums, lets it clear away its own outdated files, keep those that the user
has edited, and never touch anyone else's.
"""

import itertools
import json
import zlib
from collections.abc import Collection, Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from ..errors import InputError, warn
from ..text import Text
from .moving import Move, move_all, undo_moves
from .paths import folded
from .writing import file_checksum, only_writer, remove, uninterrupted

PRIVATE = ".ringcrack"
_LIST = f"{PRIVATE}/written.json"
_CLOCK_STEP = 2  # seconds, on the coarsest file systems

_IN_THE_WAY = Text(
    "{path} is in the way, and no run in this folder wrote it. Move it, or choose another folder.",
    "{path} ist im Weg und stammt von keiner Berechnung in diesem Ordner. Verschieben oder einen "
    "anderen Ordner wählen.",
)
_EDITED = Text(
    "{path} had changed since it was written. It is kept as {kept}.",
    "{path} wurde nach dem Schreiben geändert und bleibt als {kept} erhalten.",
)


def _checksum(path: Path) -> str:
    """Of a Zarr store, the descriptions of its members stand for the whole."""
    if path.is_file():
        return f"{file_checksum(path):08x}"
    described = [*path.glob("*/zarr.json"), *path.glob("*/*/zarr.json")]
    return f"{zlib.crc32(repr(sorted(map(file_checksum, described))).encode()):08x}"


class OutputFolder:
    def __init__(self, path: Path) -> None:
        self.path = path
        self.staging = path / PRIVATE / "staging"
        self.unfinished = path / PRIVATE / "unfinished"  # outlives an attempt, to resume from
        self.committed = False
        self._earlier = path / PRIVATE / "earlier"
        self._journal = path / PRIVATE / "moves.json"
        self._adopted: dict[str, Path] = {}
        self._spent: list[Path] = []
        undo_moves(self._journal)
        self.written = self._read_list()

    def _read_list(self) -> dict[str, str | None]:
        """Name → checksum. The list of 0.1.0 has only names."""
        try:
            listed = json.loads((self.path / _LIST).read_text(encoding="utf-8"))
            names = listed if isinstance(listed, dict) else dict.fromkeys(map(str, listed))
        except (OSError, ValueError, TypeError):
            return {}
        inside = self.path.resolve()
        return {n: names[n] for n in names if inside in (self.path / n).resolve().parents}

    def _is_own(self, name: str) -> bool:
        if name in self.written or name.startswith(f"{PRIVATE}/"):
            return True
        alike = (self.path / own for own in self.written if folded(own) == folded(name))
        return any(own.exists() and own.samefile(self.path / name) for own in alike)

    def refuse_foreign(self, names: Iterable[str]) -> None:
        for name in names:
            target = self.path / name
            blocked = target.parent.exists() and not target.parent.is_dir()
            if blocked or (target.exists() and not self._is_own(name)):
                raise InputError(_IN_THE_WAY.format(path=target.parent if blocked else target))

    def adopt(self, name: str, made: Path) -> None:
        """Commit also what was made outside the staging folder, or is in its place already."""
        self._adopted[name] = made

    def clear_on_commit(self, *paths: Path) -> None:
        self._spent += paths

    def _was_edited(self, name: str, successor: str | None) -> bool:
        path, checksum = self.path / name, self.written[name]
        if name.startswith(f"{PRIVATE}/"):
            return False
        if checksum is None:
            listed_at = (self.path / _LIST).stat().st_mtime
            return path.is_file() and path.stat().st_mtime > listed_at + _CLOCK_STEP
        return _checksum(path) not in (checksum, successor)

    def _aside(self, name: str) -> Path:
        path = self.path / name
        marks = itertools.chain(["edited"], (f"edited-{count}" for count in itertools.count(2)))
        places = (path.with_name(f"{path.stem}.{mark}{path.suffix}") for mark in marks)
        return next(place for place in places if not place.exists())

    def commit(self, keep: Collection[str] = ()) -> None:
        """Move the staged files into place. Earlier files go, but for those to `keep`."""
        files = sorted(path for path in self.staging.rglob("*") if path.is_file())
        staged = {path.relative_to(self.staging).as_posix(): path for path in files}
        staying = {name for name, made in self._adopted.items() if made == self.path / name}
        # A staged file within an adopted folder is a change to that folder.
        changes = {n: staged.pop(n) for n in list(staged) if n.partition("/")[0] in staying}
        new = staged | {name: made for name, made in self._adopted.items() if name not in staying}
        self.refuse_foreign(new)
        listed = {n: c for n, c in self.written.items() if n in {*keep, *staying} - new.keys()}
        going = [n for n in self.written if n not in listed and (self.path / n).exists()]
        listed |= {name: _checksum(made) for name, made in new.items()}
        edited = {n: self._aside(n) for n in going if self._was_edited(n, listed.get(n))}

        new |= changes | {_LIST: self.staging / _LIST}
        new[_LIST].parent.mkdir(exist_ok=True)
        new[_LIST].write_text(json.dumps(listed, indent=0, sort_keys=True), encoding="utf-8")
        going += [n for n in new if n.partition("/")[0] in (PRIVATE, *staying) and n not in going]
        moves: list[Move] = [
            (self.path / name, edited.get(name, self._earlier / name))
            for name in going
            if (self.path / name).exists()
        ]
        with uninterrupted():
            move_all(moves + [(made, self.path / n) for n, made in new.items()], self._journal)
            self.written, self.committed = listed, True
        for name, place in edited.items():
            warn(_EDITED.format(path=self.path / name, kept=place.name))

    def clear(self) -> None:
        """Remove what only an attempt needs, unless its moves have yet to be undone."""
        if not self._journal.exists():
            for path in (self.staging, self._earlier, *(self._spent if self.committed else ())):
                remove(path)


@contextmanager
def output_folder(path: Path) -> Iterator[OutputFolder]:
    with only_writer(path, path / PRIVATE / "lock"):
        folder = OutputFolder(path)
        folder.clear()
        folder.staging.mkdir()
        try:
            yield folder
        finally:
            with suppress(OSError):
                folder.clear()
