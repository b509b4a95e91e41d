"""A document as the plain data that the templates of both formats read."""

import io
from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, Any

from ...studies.text import Language
from ..typeset.markup import plain, runs
from . import blocks as b
from .lines import lines, shape

if TYPE_CHECKING:
    from matplotlib.figure import Figure

Node = dict[str, Any]

_LINE = 52.0  # the width of the text, in sizes of an equation's font
_ALIGN = {"l": "left", "c": "center", "r": "right"}
_UNSIGNED = {"pdf": ("CreationDate",), "svg": ("Date", "Creator", "Format", "Type")}


def saved(figure: "Figure", format: str) -> bytes:
    """The same bytes every time, whatever the user's settings."""
    from ..style import settings

    with settings():
        metadata = dict.fromkeys(_UNSIGNED[format])
        figure.savefig(buffer := io.BytesIO(), format=format, metadata=metadata)
    return buffer.getvalue()


class Tree:
    """`keep` takes a figure, and returns what the template needs to show it."""

    def __init__(self, language: Language, keep: Callable[["Figure | b.Drawn"], Any]) -> None:
        self._language: Language = language
        self._keep = keep

    def document(self, document: b.Document) -> Node:
        return {
            "language": document.language,
            "name": plain(document.title),
            "title": runs(document.title),
            "subtitle": runs(document.subtitle),
            "head": runs(document.head or document.title),
            "foot": runs(document.foot),
            "paging": ("Seite", "von") if document.language == "de" else ("Page", "of"),
            "blocks": self.blocks(document.blocks),
        }

    def blocks(self, blocks: Sequence[b.Block], room: float = _LINE) -> list[Node]:
        blocks = [b.Paragraph(block) if isinstance(block, str) else block for block in blocks]
        return [{"kind": type(at).__name__.lower()} | self._fields(at, room) for at in blocks]

    def _fields(self, block: b.Block, room: float) -> Node:
        match block:
            case b.Heading(text, level):
                marks = {"anchor": block.anchor, "hidden": block.hidden, "name": plain(text)}
                return {"text": runs(text), "level": level, "room": block.room, **marks}
            case b.RunningHead(text):
                return {"text": runs(text)}
            case b.Contents(entries):
                rows = [(at.anchor, runs(at.text), runs(at.number), at.strong) for at in entries]
                return {"entries": rows}
            case b.Pictures(pictures, scale, above):
                return {"blocks": self.blocks(pictures), "scale": scale, "above": above}
            case b.Paragraph(text):
                return {"text": runs(text), "lead": runs(block.lead), "small": block.small}
            case b.Code(text):
                return {"text": "".join(run.text for run in runs(text))}
            case b.Items(items, numbered):
                return {"blocks": self.blocks(items), "numbered": numbered}
            case b.Box(blocks, tone):
                return {"blocks": self.blocks(blocks, room - 3), "tone": tone}
            case b.Table():
                return self._table(block)
            case b.Picture():
                marks = self.blocks([block.bookmark] if block.bookmark else [])
                shown = self._keep(block.figure)
                return {"picture": shown, "caption": runs(block.caption), "blocks": marks}
            case b.Equation(sides):
                left, found = lines(sides, self._language, room - 2)
                texts = {key: runs(getattr(block, key)) for key in ("label", "source", "note")}
                return {"left": left, "lines": found, **texts}
            case b.Beside(left, right, share):
                return {
                    "left": self.blocks(left, share * (room - 2)),
                    "right": self.blocks(right, (1 - share) * (room - 2)),
                    "share": share,
                }
            case b.PageBreak():
                return {}
        raise TypeError(f"{block!r} is no part of a document.")

    def _cell(self, cell: b.Cell) -> Node:
        if isinstance(cell, str | b.Strong):
            strong = isinstance(cell, b.Strong)
            return {"text": runs(cell if isinstance(cell, str) else cell.text), "strong": strong}
        return {"math": shape(cell, self._language), "strong": False}

    def _table(self, table: b.Table) -> Node:
        count = table.columns
        align = [_ALIGN[letter] for letter in table.align.ljust(count, "l")]

        def cells(row: Sequence[b.Cell]) -> list[Node]:
            found = [self._cell(cell) | {"span": 1} for cell in row or [""]]
            found[-1]["span"] += count - len(found)
            return [
                cell | {"align": side if cell["span"] == 1 else "left"}
                for cell, side in zip(found, align, strict=False)
            ]

        return {
            "columns": count,
            "shares": [each / sum(table.widths) for each in table.widths],
            "header": cells(table.header) if table.header else [],
            "rows": list(map(cells, table.rows)),
        }
