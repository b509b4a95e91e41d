"""Renders diagrams in parallel processes. A plate is a finished diagram with its texts."""

import base64
import itertools
import json
import os
import re
import threading
import time
import unicodedata
import warnings
import zlib
from collections.abc import Generator, Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any, NamedTuple

import joblib
import psutil

from ...studies.files.atlas_keys import AtlasKeys
from ...studies.text import Text
from ..documents import Drawn
from ..numbers import Numbers
from ..pages import Page
from ..style import Look
from ..typeset.markup import literal
from .pictures import freeze, picture

if TYPE_CHECKING:
    from ...studies.files.study_file import Study

_CELLS = 4_000_000  # in the tables of all diagrams together
_WORTH_A_PROCESS = 5  # diagrams; a process takes as long to start as these take to draw
# Names that Windows or Excel keeps for itself, and those of our own first sheet.
_RESERVED = re.compile(r"con|prn|aux|nul|com\d|lpt\d|history|contents|inhalt", re.IGNORECASE)
_READING = "example."  # no stem of a diagram has a dot

CONTENTS = Text("Contents", "Inhalt")

Files = Mapping[str, bytes]  # by their paths in the folder


def is_reading(stem: str) -> bool:
    """Whether it is a picture of the worked example, and so no diagram of its own."""
    return stem.startswith(_READING)


@dataclass(frozen=True)
class Atlas:
    """What all plates have in common."""

    title: str
    description: str
    look: Look
    formats: tuple[str, ...]
    keys: AtlasKeys

    @classmethod
    def of(cls, study: "Study", look: Look, formats: Sequence[str]) -> "Atlas":
        title = study.title.to(look.language) if study.title else study.name
        description = study.description.to(look.language) if study.description else ""
        formats = tuple(dict.fromkeys(formats))
        return cls(literal(title), literal(description), look, formats, study.atlas)

    def say(self, text: Text) -> str:
        return text.to(self.look.language)

    def files(self, stem: str) -> dict[str, str]:
        formats = () if is_reading(stem) else self.formats
        return {format: f"figures/{stem}.{format}" for format in formats}

    def preview(self, stem: str) -> str:
        """The picture that the web page shows."""
        files = self.files(stem)
        return files.get("svg") or files.get("png") or f"web/{stem}.svg"

    def pictures(self, stem: str) -> list[str]:
        return list(dict.fromkeys([*self.files(stem).values(), self.preview(stem)]))

    def parcels(self, stem: str) -> list[str]:
        return [] if is_reading(stem) else [f"web/{stem}.js"]

    def drawn(self, plate: "Plate") -> Drawn:
        return Drawn(plate.drawing.pdf, plate.drawing.size, self.preview(plate.stem))


class Order(NamedTuple):
    """A diagram to be made."""

    page: Page
    stem: str  # its number, made safe for the name of a file or a worksheet
    cells: int  # that its table may have


class Drawing(NamedTuple):
    """What is known of a diagram only once it has been drawn."""

    caption: list[str]
    size: tuple[float, float]  # in points
    heading_height: float
    pdf: bytes


@dataclass(frozen=True)
class Plate:
    """Its texts are markup."""

    number: str
    stem: str
    section: str
    title: str
    subtitle: str
    numbers: Numbers
    drawing: Drawing

    @classmethod
    def of(cls, order: Order, atlas: Atlas, drawing: Drawing) -> "Plate":
        page, language = order.page, atlas.look.language
        return cls(
            number=page.number,
            stem=order.stem,
            section=literal(page.section.to(language)) if page.section else "",
            title=page.title(language),
            subtitle=page.subtitle(language),
            numbers=Numbers.of(page.table(language)).thinned(order.cells),
            drawing=drawing,
        )

    @property
    def heading(self) -> str:
        return ": ".join(filter(None, (self.title, self.subtitle)))


def sections(plates: Iterable[Plate]) -> list[tuple[str, list[Plate]]]:
    return [(name, list(own)) for name, own in itertools.groupby(plates, lambda at: at.section)]


def stems(numbers: Iterable[str]) -> Iterator[str]:
    """Names that are safe and distinct on every file system."""
    taken = set()
    for number in numbers:
        letters = unicodedata.normalize("NFKD", number).encode("ascii", "ignore").decode()
        base = "-".join(re.findall("[A-Za-z0-9]+", letters))[:25] or "diagram"
        base = f"diagram-{base}" if _RESERVED.fullmatch(base) else base
        names = itertools.chain([base], (f"{base}_{count}" for count in itertools.count(2)))
        stem = next(name for name in names if name.lower() not in taken)
        taken.add(stem.lower())
        yield stem


def orders_for(pages: Sequence[Page], readings: Sequence[Page]) -> list[Order]:
    """The study's text is withheld, so that a change to it redraws only what it alters."""
    cells = min(_CELLS // len(pages), _CELLS // 4)
    orders = []
    names = [*stems(page.number for page in pages)]
    names += [f"{_READING}{at}" for at, _ in enumerate(readings, 1)]
    for page, stem in zip([*pages, *readings], names, strict=True):
        data = page.data.copy()
        data.attrs.pop("study", None)
        orders.append(Order(replace(page, data=data), stem, cells))
    return orders


def _parcel(files: Files) -> bytes:
    """A diagram's files as a script, the one thing that a page opened from disk may read."""
    packed = {format: base64.b64encode(zlib.compress(files[format])).decode() for format in files}
    return f"document.currentScript.files = {json.dumps(packed)};\n".encode()


def _render(order: Order, atlas: Atlas) -> tuple[Plate, Files]:
    """Workers write no file, so that none is left writing after the run has been killed."""
    figure, caption = order.page.draw(atlas.look)
    freeze(figure)
    formats = {path: path.rpartition(".")[2] for path in atlas.pictures(order.stem)}
    saved = {at: picture(figure, at) for at in dict.fromkeys(["pdf", *formats.values()])}
    size = (figure.get_figwidth() * 72, figure.get_figheight() * 72)
    files = {path: saved[format] for path, format in formats.items()}
    for name in atlas.parcels(order.stem):
        files[name] = _parcel({at: saved[at] for at in atlas.formats})
    return Plate.of(
        order, atlas, Drawing(caption, size, figure.heading_height, saved["pdf"])
    ), files


def _end_with(parent_id: int) -> None:
    """End this worker when the process that it serves is gone, however that was killed."""

    def watch() -> None:
        with suppress(psutil.NoSuchProcess):
            parent = psutil.Process(parent_id)
            while parent.is_running() and parent.status() != psutil.STATUS_ZOMBIE:
                time.sleep(0.5)
        os._exit(1)

    threading.Thread(target=watch, daemon=True).start()


def render_all(
    orders: Sequence[Order], atlas: Atlas, jobs: int | None
) -> Generator[tuple[Plate, Files]]:
    """Each plate with its files, in order. A slice is read just before it is needed."""
    processes = max(1, min(jobs or joblib.cpu_count(), len(orders) // _WORTH_A_PROCESS))
    tasks = (joblib.delayed(_render)(at._replace(page=at.page.loaded()), atlas) for at in orders)
    options: dict[str, Any] = {"return_as": "generator", "batch_size": 1, "max_nbytes": None}
    options |= {"initializer": _end_with, "initargs": (os.getpid(),)}
    plates: Any = joblib.Parallel(processes, "loky", **options)(tasks)
    try:
        for plate in plates:  # noqa: UP028 (`yield from` would close them before `finally`)
            yield plate
    finally:
        # joblib remarks on the diagrams that an error or Ctrl-C leaves undrawn.
        with warnings.catch_warnings(action="ignore", category=UserWarning):
            plates.close()
