"""Takes over from an earlier atlas what would be drawn the same again.

A *key* is the fingerprint of all that a diagram is drawn from. Its record holds a *seal*, a hash
of the key, the diagram's files and the record itself. Whatever does not match its seal is redrawn.
"""

import hashlib
import json
import zlib
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import fields
from functools import cache
from importlib import metadata
from pathlib import Path
from typing import Any

import numpy as np
from matplotlib import ft2font

from ...kernels.fingerprint import fingerprint
from ...studies.engine.identity import installation
from ...studies.storage.folder import PRIVATE
from .plates import Atlas, Drawing, Files, Order

_LIBRARIES = ("contourpy", "fonttools", "jinja2", "matplotlib", "numpy", "pandas", "pillow")
_LIBRARIES += ("pint", "typst", "xarray", "xlsxwriter")
_RECORDS = f"{PRIVATE}/drawn"
_WHOLE = f"{PRIVATE}/drawn.json"


@cache
def _drawing_code() -> str:
    """With the fonts and templates, and the libraries that have a hand in the bytes."""
    charts = Path(__file__).parents[1]
    paths = sorted(p for p in charts.rglob("*") if p.is_file() and p.suffix != ".pyc")
    own = {path.relative_to(charts).as_posix(): path.read_bytes() for path in paths}
    versions = [*map(metadata.version, _LIBRARIES), zlib.ZLIB_RUNTIME_VERSION]
    return _seal(fingerprint(installation(), versions, ft2font.__freetype_version__), None, own)


def _as_read(attributes: Mapping[Any, Any]) -> dict[Any, Any]:
    """Numbers come back from a file as NumPy's."""
    return {n: v.item() if isinstance(v, np.generic) else v for n, v in attributes.items()}


def key(order: Order, atlas: Atlas) -> str:
    page = order.page.loaded()
    variables = {
        name: (each.dims, each.values, _as_read(each.attrs), name in page.data.coords)
        for name, each in page.data.variables.items()
    }
    keys = (repr(page.spec), sorted(page.spec.model_fields_set))
    others = [getattr(page, at.name) for at in fields(page) if at.name not in ("spec", "data")]
    data, manner = (variables, _as_read(page.data.attrs)), (atlas.look, atlas.formats, order.stem)
    return fingerprint(_drawing_code(), data, keys, others, manner)


def _seal(key: str, facts: Any, files: Files) -> str:
    hashes = {name: hashlib.sha256(content).hexdigest() for name, content in files.items()}
    return hashlib.sha256(json.dumps([key, facts, hashes], sort_keys=True).encode()).hexdigest()


def _with_record(name: str, key: str, facts: Any, files: Files) -> Files:
    record = {"facts": facts, "seal": _seal(key, facts, files)}
    return {**files, name: json.dumps(record).encode()}


class Earlier:
    """Gives the files of an earlier atlas, and adds to new files the records for a later one."""

    def __init__(self, folder: Path, atlas: Atlas, orders: Sequence[Order]) -> None:
        self._folder, self._atlas = folder, atlas
        self._keys = {order.stem: key(order, atlas) for order in orders}
        self._whole_key = fingerprint(repr(atlas), self._keys)

    def _intact(self, record: str, key: str, names: Iterable[str]) -> tuple[Any, Files] | None:
        try:
            content = (self._folder / record).read_bytes()
            facts = json.loads(content)["facts"]
            files = {name: (self._folder / name).read_bytes() for name in names}
        except (OSError, ValueError, LookupError, TypeError):
            return None
        files = _with_record(record, key, facts, files)
        return (facts, files) if files[record] == content else None

    def _pdf(self, stem: str) -> str:
        """atlas.pdf is made of these, so each is kept even if figures/ is not to have it."""
        return self._atlas.files(stem).get("pdf", f"{_RECORDS}/{stem}.pdf")

    def diagram(self, stem: str) -> tuple[Drawing, Files] | None:
        names = [*self._atlas.pictures(stem), *self._atlas.parcels(stem), self._pdf(stem)]
        if not (found := self._intact(f"{_RECORDS}/{stem}.json", self._keys[stem], names)):
            return None
        (caption, size, heading_height), files = found
        return Drawing(caption, tuple(size), heading_height, files[self._pdf(stem)]), files

    def recorded_diagram(self, stem: str, drawing: Drawing, files: Files) -> Files:
        facts = drawing.caption, drawing.size, drawing.heading_height
        files = {**files, self._pdf(stem): drawing.pdf}
        return _with_record(f"{_RECORDS}/{stem}.json", self._keys[stem], facts, files)

    def whole(self, names: Iterable[str]) -> Files | None:
        """The files that hold all diagrams."""
        found = self._intact(_WHOLE, self._whole_key, names)
        return found[1] if found else None

    def record_of_whole(self, files: Mapping[str, bytes]) -> Files:
        return {_WHOLE: _with_record(_WHOLE, self._whole_key, None, files)[_WHOLE]}
