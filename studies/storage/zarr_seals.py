"""Finds damage in a Zarr store.

Each chunk has Zarr's own checksum. That leaves out lost files and the descriptions in zarr.json,
so each description ends with a *seal*: its checksum, as a line of spaces and tabs. JSON passes over
that line, and a program that changes the description drops it, whereas xarray would carry an
attribute along. So results that a user has edited are not taken for damaged ones.

A sealed group lists its members, and every chunk of its sealed arrays was written.
"""

import itertools
import json
import re
import zlib
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from ..engine.layout import box_counts
from ..text import Message, Text

DESCRIPTION = "zarr.json"
MEMBERS = "members"

_SEAL = re.compile(r"\n([ \t]{32})\s*\Z")
_AS_BLANKS = str.maketrans("01", " \t")

_DAMAGED = Text("{name}/{description} is damaged", "{name}/{description} ist beschädigt")
_CHUNK_MISSING = Text("a chunk of {name} is missing", "ein Block von {name} fehlt")


def _seal(description: Any) -> str:
    return f"{zlib.crc32(json.dumps(description).encode()):032b}".translate(_AS_BLANKS)


def sealed_text(description: Any) -> bytes:
    return f"{json.dumps(description, indent=2)}\n{_seal(description)}\n".encode()


class Node(NamedTuple):
    """A group or an array."""

    folder: Path
    description: dict[str, Any]
    sealed: bool  # as the product wrote it

    @classmethod
    def at(cls, folder: Path) -> "Node":
        text = (folder / DESCRIPTION).read_text(encoding="utf-8")
        description, seal = json.loads(text), _SEAL.search(text)
        if seal and seal[1] != _seal(description):
            raise ValueError(Message(_DAMAGED.format(name=folder.name, description=DESCRIPTION)))
        return cls(folder, description, bool(seal))

    @property
    def attributes(self) -> dict[str, Any]:
        return self.description.get("attributes", {})

    @property
    def is_array(self) -> bool:
        return self.description["node_type"] == "array"

    @property
    def chunk_shape(self) -> list[int]:
        return self.description["chunk_grid"]["configuration"]["chunk_shape"]

    def members(self) -> list[str]:
        if self.is_array:
            return []
        if self.sealed:
            return self.attributes[MEMBERS]
        # A folder with chunks but no description is an array that has lost it.
        folders = (each for each in self.folder.iterdir() if each.is_dir())
        return sorted(f.name for f in folders if (f / DESCRIPTION).exists() or (f / "c").exists())

    def require_chunks(self, indices: Sequence[Iterable[int]] | None = None) -> None:
        """Those at these indices along each axis, or all. Zarr would make up a lost one."""
        if indices is None:
            indices = list(map(range, box_counts(self.description["shape"], self.chunk_shape)))
        for index in itertools.product(*indices):
            if not self.folder.joinpath("c", *map(str, index)).is_file():
                raise ValueError(Message(_CHUNK_MISSING.format(name=self.folder.name)))


def nodes(folder: Path) -> Iterator[Node]:
    """The node and all below it. An array counts as sealed only if its group is."""
    node = Node.at(folder)
    yield node
    for name in node.members():
        for below in nodes(folder / name):
            edited = below.is_array and below.folder.parent == folder and not node.sealed
            yield below._replace(sealed=False) if edited else below


def seal_store(store: Path) -> None:
    """The root comes last, so that it vouches for all."""
    for node in reversed(list(nodes(store))):
        if node.is_array:
            node.require_chunks()
        else:
            node.description["attributes"] = node.attributes | {MEMBERS: node.members()}
        (node.folder / DESCRIPTION).write_bytes(sealed_text(node.description))
