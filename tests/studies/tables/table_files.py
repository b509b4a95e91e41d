"""Makes and reads the files of the table tests."""

import csv
import io
from pathlib import Path

import pytest
import xlsxwriter
from reference_ring import Ring

from ringcrack.studies.tables import batch

DATA = Path(__file__).parents[2] / "data"
MASTS = (DATA / "masts.csv").read_text(encoding="utf-8")
MAST = {"d": 800, "h": 70, "phi": 4, "s": 75, "fcm": 88}
NAMES, VALUES = list(MAST), list(MAST.values())


def stress(**changes):
    """sigma_cr by the tests' independent scalar ring."""
    return pytest.approx(Ring(**MAST | changes).outputs()["sigma_cr"], rel=1e-9)


def save(content, name="in.csv", encoding="utf-8"):
    Path(name).write_bytes(content if isinstance(content, bytes) else content.encode(encoding))
    return name


def workbook(rows, edit=None, name="in.xlsx"):
    """A cell may be (value, number format)."""
    with xlsxwriter.Workbook(name, {"strings_to_formulas": False}) as book:
        sheet = book.add_worksheet("Cases")
        for r, row in enumerate(rows):
            for c, cell in enumerate(row):
                if isinstance(cell, tuple):
                    sheet.write(r, c, cell[0], book.add_format({"num_format": cell[1]}))
                else:
                    sheet.write(r, c, cell)
        if edit:
            edit(book, sheet)
    return name


def read_rows(name="out.csv"):
    data = Path(name).read_bytes()
    text = data.decode("utf-16" if data.startswith(b"\xff\xfe") else "utf-8-sig")
    separator = max(",;\t", key=text.partition("\r\n")[0].count)
    return list(csv.DictReader(io.StringIO(text, newline=""), delimiter=separator))


def computed(name, model="ring", **options):
    """The summary, and the rows of the result."""
    return batch(model, name, "out.csv", jobs=1, **options), read_rows()


def numbers(rows, heading="sigma_cr [MPa]"):
    return [float(row[heading].replace(",", ".")) if row[heading] else None for row in rows]
