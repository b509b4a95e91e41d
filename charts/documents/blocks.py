"""What a document is made of. Every string is markup."""

from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass
from typing import TYPE_CHECKING, Literal, NamedTuple

from ...studies.text import Language
from .maths import Math

if TYPE_CHECKING:
    from matplotlib.figure import Figure


@dataclass(frozen=True)
class Heading:
    """Also a bookmark, and if `hidden` no more. Those of level 1 stand in the running head."""

    text: str
    level: Literal[1, 2, 3] = 1
    _: KW_ONLY
    anchor: str = ""  # the name by which the contents find it
    hidden: bool = False
    room: float = 0.0  # in points; with less than this left, it starts a page


class Entry(NamedTuple):
    """A line of the contents, which leads to the heading or picture with that anchor."""

    anchor: str
    text: str
    number: str = ""
    strong: bool = False


@dataclass(frozen=True)
class Contents:
    """With page numbers and links. Only a PDF has it."""

    entries: Sequence[Entry]


@dataclass(frozen=True)
class RunningHead:
    """Stands at the top of the page on which it falls, in place of the heading."""

    text: str


@dataclass(frozen=True)
class Paragraph:
    """`lead` opens it in bold. A bare string serves as a paragraph too."""

    text: str
    _: KW_ONLY
    lead: str = ""
    small: bool = False


@dataclass(frozen=True)
class Code:
    """A command, in a typewriter font. In a PDF, U+2028 ends a line."""

    text: str


@dataclass(frozen=True)
class Items:
    items: Sequence[str | Paragraph]
    numbered: bool = False


@dataclass(frozen=True)
class Box:
    """A frame for what must not be missed. The tone only colours it: the words must say it too."""

    blocks: Sequence["Block"]
    tone: Literal["note", "good", "bad"] = "note"


@dataclass(frozen=True)
class Strong:
    """A cell in bold."""

    text: str


Cell = str | Strong | Math


@dataclass(frozen=True)
class Table:
    """The header is repeated on each page, and may be empty.

    The last cell of a short row spans the columns that are left, so a row of one `Strong` heads a
    group. `align` has l, c or r for each column. `widths` are shares; by default they follow the
    contents.
    """

    header: Sequence[str]
    rows: Sequence[Sequence[Cell]]
    _: KW_ONLY
    align: str = ""
    widths: Sequence[float] = ()

    @property
    def columns(self) -> int:
        return max(len(self.header), *map(len, self.rows), 1)


class Drawn(NamedTuple):
    """A figure that is already saved."""

    pdf: bytes
    size: tuple[float, float]  # in points
    address: str  # of the file that HTML is to show


@dataclass(frozen=True)
class Picture:
    """Kept as vectors, at the figure's own size unless the page is too small for that."""

    figure: "Figure | Drawn"
    caption: str = ""
    _: KW_ONLY
    bookmark: Heading | None = None


@dataclass(frozen=True)
class Pictures:
    """Side by side at just this scale, without captions, and `above` points below what precedes."""

    pictures: Sequence[Picture]
    scale: float = 1.0
    above: float = 0.0


@dataclass(frozen=True)
class Equation:
    """Its `sides` are joined by equals signs: symbol, formula, numbers put in, value.

    A closing `Number` is set in bold. `label` and `source` stand above it, and `note` below.
    """

    sides: Sequence[Math]
    _: KW_ONLY
    label: str = ""
    source: str = ""
    note: str = ""


@dataclass(frozen=True)
class Beside:
    """Two columns, of which the left takes `share` of the width."""

    left: Sequence["Block"]
    right: Sequence["Block"]
    share: float = 0.5


@dataclass(frozen=True)
class PageBreak:
    """What follows starts a page. Not within a `Box` or `Beside`."""


Block = (str | Heading | Paragraph | Code | Items | Box | Table | Picture | Equation | Beside) | (
    PageBreak | Contents | RunningHead | Pictures
)


@dataclass(frozen=True)
class Document:
    """`head`, by default the title, and `foot` run along the pages, with "page n of m"."""

    title: str
    blocks: Sequence[Block]
    _: KW_ONLY
    language: Language = "en"
    subtitle: str = ""
    head: str = ""
    foot: str = ""
