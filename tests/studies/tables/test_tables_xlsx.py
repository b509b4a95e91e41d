"""`batch` with workbooks. Stresses come from the independent reference_ring.py."""

import re
from datetime import datetime
from zipfile import ZipFile

import openpyxl
import pytest
from table_files import MASTS, NAMES, VALUES, computed, numbers, read_rows, save, stress, workbook

from ringcrack.studies import InputError
from ringcrack.studies.inputs import limits
from ringcrack.studies.tables import batch, table

pytestmark = pytest.mark.usefixtures("command")  # an empty folder


def written(name, **options):
    """The cells of the result's first sheet, by heading."""
    batch("ring", name, "out.xlsx", jobs=1, **options)
    sheet = openpyxl.load_workbook("out.xlsx").worksheets[0]
    return {column[0].value: column[1:] for column in sheet.columns}


def rewritten(name, old, new):
    """The workbook with a change to its XML."""
    with ZipFile(name) as source, ZipFile("changed.xlsx", "w") as target:
        for part in source.namelist():
            target.writestr(part, re.sub(old, new, source.read(part)))
    return "changed.xlsx"


def test_row_numbers_are_those_of_the_sheet():
    rows = [[], ["", "Masts"], [], ["", *NAMES], ["", *VALUES], [], ["", 800, "?", 4, 75, 88]]
    _, result = computed(workbook(rows))
    assert numbers(result) == [stress(), None]
    assert result[1]["error"].startswith("Row 7: h = '?'")


def test_numbers_stored_as_text():
    _, rows = computed(workbook([NAMES, ["800", " 70 ", "4,5", "7,5 cm", 88]]))
    assert numbers(rows) == [stress(phi=4.5)]
    with pytest.raises(InputError, match=r"'1\.200' .* is ambiguous"):
        computed(workbook([NAMES, ["1.200", *VALUES[1:]]]))


@pytest.mark.parametrize("heading", ["rho", "rho [%]"])
@pytest.mark.parametrize("output", ["out.csv", "out.xlsx"])
def test_per_cent_is_read_as_displayed_and_survives_the_result(heading, output):
    cells = [0.3, (0.003, "0.00%"), (0.3, '0.00" %"'), (0.3, "0.00\\%"), "0.3%", "3 ‰"]
    name = workbook([["d", "h", "phi", "fcm", heading], *([800, 70, 4, 88, c] for c in cells)])
    batch("ring", name, f"first.{output}", jobs=1)
    for each in (name, f"first.{output}"):
        assert numbers(computed(each)[1]) == [stress(s=None, rho=0.3)] * len(cells)


def test_unit_in_a_number_format():
    row = [(800, '0.0,"m"'), (15, '0.0\\ "cm"'), (4, '"Ø"0'), 75, 88]
    assert numbers(computed(workbook([NAMES, row]))[1]) == [stress(h=150)]


def test_date_in_an_input_is_a_bad_row():
    _, rows = computed(workbook([NAMES, [800, 70, (datetime(2024, 5, 4), "d.mmm"), 75, 88]]))
    assert "phi = '2024-05-04' is a date" in rows[0]["error"]


def test_formulas_give_their_stored_result():
    def formulas(book, sheet):
        sheet.write_formula("F2", "=10*3", None, 30)
        sheet.write_formula("F3", '=""', None, "gone")
        sheet.write_formula("F4", "=1/0", None, "#DIV/0!")

    name = rewritten(workbook([[*NAMES, "c"], *[VALUES] * 3], formulas), b"gone", b"")
    _, rows = computed(name)
    assert numbers(rows) == [stress(c=30), stress(), None]
    assert "#DIV/0!" in rows[2]["error"]


def test_formula_without_result_is_not_an_empty_cell():
    book = openpyxl.Workbook()
    for row in ([*NAMES, "c"], [*VALUES, "=10*3"], VALUES):
        book.active.append(row)
    book.save("in.xlsx")
    _, rows = computed("in.xlsx")
    assert numbers(rows) == [None, stress()]
    assert "c = '=10*3' is a formula without a stored result" in rows[0]["error"]


def test_placeholder_zero_of_a_formula_is_no_value():
    name = workbook([[*NAMES, "dT_p"], VALUES], lambda _, sheet: sheet.write_formula("F2", "=5*5"))
    assert "without a stored result" in computed(name)[1][0]["error"]
    calculated = rewritten(name, b'fullCalcOnLoad="1"', b"")
    assert numbers(computed(calculated)[1], "M_p [kNm/m]") == [0]


def test_merged_cells_in_header_units_and_cases():
    def merge(book, sheet):
        for area, value in {
            "A1:B1": "Geometry",
            "A3:B3": "[cm]",
            "F1:F3": "c [cm]",
            "F4:F5": 3,
        }.items():
            sheet.merge_range(area, value)

    rows = [[], NAMES, ["", "", "mm", "mm", "MPa"], [80, 15, 4, 75, 88], [90, 15, 4, 75, 88]]
    summary, result = computed(workbook(rows, merge))
    assert numbers(result) == [stress(h=150, c=30), stress(d=900, h=150, c=30)]
    assert summary.warnings == []


def test_several_sheets(command):
    def more(book, sheet):
        book.add_worksheet("Notes").write_column(0, 0, NAMES)
        other = book.add_worksheet("Old")
        other.write_row(0, 0, NAMES)
        other.write_row(1, 0, [900, *VALUES[1:]])

    arguments = ("batch", "ring", workbook([NAMES, VALUES], more), "-o", "out.csv")
    assert "'Cases', 'Old'. Choose one with --sheet" in command(*arguments).err
    assert "Did you mean 'Old'" in command(*arguments, "--sheet", "Olt").err
    assert command(*arguments, "--sheet", "old").status == 0
    assert numbers(read_rows()) == [stress(d=900)]
    summary, _ = computed(workbook([["Read me"]], more))
    assert summary.origin == "sheet 'Old'"


def test_wrong_stated_size_cuts_nothing():
    name = rewritten(workbook([NAMES, VALUES, VALUES]), b'ref="A1:E3"', b'ref="A1:E2"')
    assert computed(name)[0].rows == 2


def test_other_columns_keep_type_and_format():
    day = datetime(2021, 3, 4)
    own = {"No.": "007", "id": (12, "0000"), "built": (day, "dd.mm.yyyy"), "ok": True, "km": 1.5}
    name = workbook([[*own, *NAMES], [*own.values(), *VALUES]])
    cells = {heading: column[0] for heading, column in written(name).items()}
    assert [cells[heading].value for heading in own] == ["007", 12, day, True, 1.5]
    assert (cells["id"].number_format, cells["built"].number_format) == ("0000", "dd.mm.yyyy")
    _, (row,) = computed(name, language="de")
    assert [row[heading] for heading in own] == ["007", "0012", "2021-03-04", "TRUE", "1,5"]


def test_text_stays_text_in_xlsx():
    texts = [
        "=1+1",
        "{=A1}",
        "@A1",
        "https://example.org",
        "<r>a & b</r>",
        "<script>",
        "1e5",
        "007",
    ]
    lines = ["=A1,d,h,phi,s,fcm", *(f"{text},800,70,4,75,88" for text in texts)]
    cells = written(save("\n".join(lines)))["=A1"]
    assert [(c.value, c.data_type, c.hyperlink) for c in cells] == [(t, "s", None) for t in texts]


def test_result_has_numbers_and_notes_and_can_be_fed_back():
    columns = written(save(MASTS), language="de")
    assert [cell.value for cell in columns["d [m]"]] == [0.8, 1.3, 1.25]
    assert columns["sigma_cr [MPa]"][0].value == stress(fR=0.035)
    notes = {row[0]: row[1:] for row in openpyxl.load_workbook("out.xlsx")["Erläuterungen"].values}
    assert notes["c"] == ("Betondeckung", "mm", 20)
    assert "fließt" in notes["yields"][0]
    _, again = computed("out.xlsx", language="de")
    assert list(again[0]) == list(columns)
    assert numbers(again)[0] == stress(fR=0.035)


def test_row_limit_is_checked_before_any_row_is_kept(monkeypatch):
    monkeypatch.setattr(limits, "TABLE_ROWS", 3)
    assert computed(workbook([NAMES, *[VALUES] * 3, *[[("", "0.0")]] * 5]))[0].rows == 3
    monkeypatch.delattr(table.Table, "add")
    with pytest.raises(InputError, match="has 4 rows; the limit is 3"):
        computed(workbook([NAMES, *[VALUES] * 4]))
