"""The numbers behind the diagrams, a worksheet for each."""

import math
from datetime import datetime
from pathlib import Path

import xlsxwriter

from ...studies.text import Text
from ..typeset.markup import plain
from .plates import CONTENTS, Atlas, Plate

_NO_DATE = datetime(2000, 1, 1)  # today's would change the file's bytes


class Workbook:
    """Texts go through write_string, which makes no formula or link of them."""

    def __init__(self, path: Path, atlas: Atlas) -> None:
        self._atlas = atlas
        self._book = xlsxwriter.Workbook(path, {"in_memory": True})
        self._book.set_properties({"title": plain(atlas.title)[:255], "created": _NO_DATE})
        self._bold = self._book.add_format({"bold": True})
        self._header = self._book.add_format(
            {"bold": True, "text_wrap": True, "valign": "top", "bottom": 1}
        )
        self._contents = self._book.add_worksheet(atlas.say(CONTENTS))
        self._contents.set_column(0, 0, 14)
        self._contents.set_column(1, 1, 110)
        self._contents.write_string(0, 0, plain(atlas.title), self._bold)
        self._listed = 0

    def add(self, plate: Plate) -> None:
        self._listed += 1
        link = f"internal:'{plate.stem}'!A1"
        self._contents.write_url(self._listed + 1, 0, link, string=plate.number)
        self._contents.write_string(self._listed + 1, 1, plain(plate.heading))

        sheet = self._book.add_worksheet(plate.stem)
        sheet.write_string(0, 0, plain(f"{plate.number} {plate.heading}"), self._bold)
        remarks = [*plate.drawing.caption, *plate.numbers.remarks(self._atlas.look.language)]
        for row, paragraph in enumerate(remarks, 1):
            sheet.write_string(row, 0, plain(paragraph))
        top = len(remarks) + 2
        sheet.set_column(0, max(len(plate.numbers.columns) - 1, 0), 22)
        sheet.set_row(top, 62)
        for column, (header, cells) in enumerate(plate.numbers.columns):
            sheet.write_string(top, column, plain(header), self._header)
            for row, cell in enumerate(cells, top + 1):
                if isinstance(cell, bool):
                    cell = self._atlas.say(Text("yes", "ja") if cell else Text("no", "nein"))
                if isinstance(cell, str):
                    if cell:
                        sheet.write_string(row, column, plain(cell))
                elif cell is not None and math.isfinite(cell):
                    sheet.write_number(row, column, cell)
                elif cell is not None and math.isinf(cell):
                    sheet.write_string(row, column, "∞" if cell > 0 else "−∞")

    def close(self) -> None:
        try:
            self._book.close()
        except xlsxwriter.exceptions.FileCreateError as error:  # pyright: ignore[reportAttributeAccessIssue]
            raise error.args[0] from None  # the OSError itself, such as a full disk
