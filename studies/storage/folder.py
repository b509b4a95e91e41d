"""The folder that a run writes.

Files are made in a staging folder and moved into place at the end. A list of what the product
wrote lets it clear away its own outdated files, and never touch anyone else's.
"""

import json
from collections.abc import Collection, Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from ..errors import InputError
from .writing import only_writer, remove, whole_file

PRIVATE = ".ringcrack"


class OutputFolder:
    def __init__(self, path: Path) -> None:
        self.path = path
        self.staging = path / PRIVATE / "staging"
        self._list = path / PRIVATE / "written.json"
        self.written = self._read_list()
        self._claimed: set[str] = set()

    def _read_list(self) -> set[str]:
        try:
            names = set(map(str, json.loads(self._list.read_text(encoding="utf-8"))))
        except (OSError, ValueError, TypeError):
            return set()
        inside = self.path.resolve()
        return {name for name in names if inside in (self.path / name).resolve().parents}

    def _write_list(self, names: set[str]) -> None:
        with whole_file(self._list) as draft:
            draft.write_text(json.dumps(sorted(names), indent=0), encoding="utf-8")
        self.written = names

    def refuse_foreign(self, names: Iterable[str]) -> None:
        for name in names:
            target = self.path / name
            blocked = target.parent.exists() and not target.parent.is_dir()
            if blocked or (name not in self.written and target.exists()):
                raise InputError(
                    f"{target.parent if blocked else target} is in the way, and no run in this "
                    "folder wrote it. Move it, or choose another folder."
                )

    def claim(self, name: str) -> None:
        """Take over a name that is written in place, not staged."""
        self.refuse_foreign([name])
        self._claimed.add(name)
        self._write_list(self.written | {name})

    def commit(self, keep: Collection[str] = ()) -> None:
        """Move the staged files into place. Earlier files go, but for those to `keep`."""
        files = [path for path in self.staging.rglob("*") if path.is_file()]
        staged = {path.relative_to(self.staging).as_posix(): path for path in files}
        self.refuse_foreign(staged)
        current = {*staged, *self._claimed, *(self.written & set(keep))}
        self._write_list(self.written | current)
        for name, path in staged.items():
            (self.path / name).parent.mkdir(parents=True, exist_ok=True)
            path.replace(self.path / name)
        for name in self.written - current:
            remove(self.path / name)
        self._write_list(current)


@contextmanager
def output_folder(path: Path) -> Iterator[OutputFolder]:
    with only_writer(path, path / PRIVATE / "lock"):
        folder = OutputFolder(path)
        remove(folder.staging)
        folder.staging.mkdir()
        try:
            yield folder
        finally:
            with suppress(OSError):
                remove(folder.staging)
