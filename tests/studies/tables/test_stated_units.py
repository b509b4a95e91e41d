"""What a table states is read or refused, and the table says what it read.

Each row is compared with `check` of its inputs converted by hand.
"""

import re
import subprocess
import sys
from datetime import datetime
from zipfile import ZIP_DEFLATED, ZipFile

import openpyxl
import pytest
from table_files import NAMES, VALUES, computed, numbers, read_rows, save, stress, workbook

from ringcrack.studies import InputError, InputWarning
from ringcrack.studies.engine.points import check
from ringcrack.studies.tables import batch

pytestmark = pytest.mark.usefixtures("command")  # an empty folder

PILE = {"D": 1200, "n_bars": 20, "phi": 26, "c": 90, "fck": 25, "M": 900}
SLAB = {"b": 1000, "h": 300, "phi": 16, "c": 35, "s": 150, "fck": 30, "M": 80}
UNREAD = "Name,D,n_bars,phi,c,fck,M [kNm],Nk [kN],w_max [mm]\nA,1200,20,26,90,25,900,800,0.3"


def steel(model, **changes):
    inputs = (PILE if model == "pile" else SLAB) | changes
    given = {name: value for name, value in inputs.items() if value is not None}
    return pytest.approx(check(model, given).outputs["sigma_s"], rel=1e-7)


def stresses(rows):
    return numbers(rows, next(key for key in rows[0] if re.match(r"sigma_s( computed)? \[", key)))


def pile_table(**changes):
    inputs = PILE | changes
    return save(f"{','.join(inputs)}\n{','.join(map(str, inputs.values()))}")


@pytest.mark.parametrize(
    ("name", "cell", "value"),
    [
        ("M", (1.2, '0.00" MN·m"'), 1200),
        ("N", (180, '0" kip"'), 180 * 4.4482216),
        ("c", (9, '"c = "0" cm"'), 90),
        ("M", (1.2, '"M [MNm] = "0.0'), 1200),
        ("M", (1.2, 'General" MNm"'), 1200),
        ("M", (1.2, '[>=10]0" kNm";0.0" MNm"'), 1200),
        ("M", (800, '[>=10]0" kNm";0.0" MNm"'), 800),
        ("N", (-0.8, '0" kN";[Red]\\(0.0" MN"\\);"-"'), -800),
        ("N", (0, '0" kN";\\-0" kN";"-"'), 0),
        ("N", (-800, "#,##0_);\\(#,##0\\)"), -800),
        ("n_bars", (22, '0" bars"'), 22),
    ],
)
def test_the_unit_that_excel_shows_counts_and_survives_a_csv(name, cell, value):
    inputs = PILE | {name: cell}
    _, rows = computed(workbook([list(inputs), list(inputs.values())]), "pile")
    assert stresses(rows) == [steel("pile", **{name: value})]
    if "[MNm]" not in cell[1] and name != "n_bars":
        batch("pile", "out.csv", "again.csv", jobs=1)
        assert stresses(read_rows("again.csv")) == stresses(rows)


@pytest.mark.parametrize("shown", ['0" tm"', '0" Mp·m"', '0" mNm"', '0" kN"'])
def test_another_text_after_the_number_makes_a_bad_row(shown):
    _, rows = computed(workbook([list(PILE), [*list(PILE.values())[:-1], (90, shown)]]), "pile")
    assert "has a unit that does not fit" in rows[0]["error"]


def test_a_row_of_us_units():
    units = ["in", "in", "in", "in", "in", "ksi", "kip*ft"]
    _, rows = computed(workbook([list(SLAB), units, [40, 36, 1, 2, 6, 4, 100]]), "section")
    sizes = {"b": 1016, "h": 914.4, "phi": 25.4, "c": 50.8, "s": 152.4}
    assert stresses(rows) == [steel("section", **sizes, fck=27.579029, M=135.581795)]


def test_the_unit_of_a_group_holds_for_its_columns():
    rows = [list(SLAB), [100, 130, 16, 35, 150, 30, 80]]
    for above, edit in (
        (["Abmessungen / cm", "", "Bewehrung / mm"], None),
        ([], lambda _, sheet: sheet.merge_range("A1:B1", "Dimensions in cm")),
    ):
        summary, result = computed(workbook([above, *rows], edit), "section")
        assert (stresses(result), summary.warnings) == ([steel("section", h=1300)], [])
    with pytest.raises(InputError, match="may or may not give the unit of the column 'c'"):
        computed(workbook([["Section", "", "Bars [cm]"], *rows]), "section")


def test_columns_per_metre_take_the_width_of_their_row(command):
    text = (
        "b,h,phi,c,As [cm²/m],concrete,M [kNm/m]\n1000,300,16,35,13.4,C30/37,80\n"
        "500,300,16,35,13.4,C30/37 XC4,80\n500,300,16,35,13.4,C30/37,40 kNm"
    )
    assert "M, times b" in command("batch", "section", save(text), "-o", "out.csv").out
    assert stresses(read_rows()) == [steel("section", s=None, As=1340)] * 3


def test_unread_columns_and_defaults_are_named(command):
    status, out, err = command("batch", "pile", save(UNREAD), "-o", "out.xlsx")
    assert status == 0
    assert re.search(r"'Nk \[kN\]' is not read. Did you mean N .* its default 0", err)
    assert "'w_max [mm]' is not read. Did you mean w_limit" in err
    assert "Defaults: N=0, " in out
    notes = [row[1] for row in openpyxl.load_workbook("out.xlsx")["Notes"].values]
    assert {"Name", "Nk [kN]", *err.replace("Warning: ", "").splitlines()} <= set(notes)


@pytest.mark.parametrize("heading", ["N_k", "Nk", "Last [MN]", "axial load", "P (kip)"])
def test_any_column_that_could_be_the_axial_force(heading):
    with pytest.warns(InputWarning, match=r"is not read. Did you mean N \("):
        computed(pile_table(**{heading: 8}), "pile")


def test_a_design_load_is_not_offered_as_another_input():
    (warning,) = computed(pile_table(N_Ed=800), "pile")[0].warnings
    assert "N (axial force, tension positive) has no column" in warning
    assert "Did you mean" not in warning


@pytest.mark.parametrize("heading", ["Nr", "No", "length [m]", "year", "cost [EUR]"])
def test_columns_that_could_be_no_input(heading):
    assert computed(pile_table(**{heading: 12}), "pile")[0].warnings == []


def test_the_engineers_own_headings_are_mapped(command):
    mapped = ("--column", "Nk [kN]=N", "--column", "w_max=w_limit")
    status, _, err = command("batch", "pile", save(UNREAD), "-o", "out.csv", *mapped)
    (row,) = read_rows()
    assert (status, err, row["verdict"]) == (0, "", "fails")
    assert stresses([row]) == [steel("pile", N=800)]
    polish = save("Średnica;Pręty;Pręt;Otulina;Klasa;Moment;n\n120;20;26;90;C25/30;0,9;3")
    names = ["D [cm]", "n_bars", "phi", "c", "concrete", "M [MNm]", None]
    columns = dict(
        zip(["Średnica", "Pręty", "Pręt", "Otulina", "Klasa", "Moment", "n"], names, strict=True)
    )
    summary, rows = computed(polish, "pile", columns=columns)
    assert (stresses(rows), summary.warnings) == ([steel("pile")], [])


@pytest.mark.parametrize(
    ("mapping", "cause"),
    [
        ("Nq=N", "No column is headed 'Nq'"),
        ("Nk [kN]=P", "Unknown input of pile 'P'"),
        ("Nk [kN]=w_limit", "'kN' is no unit for w_limit"),
        ("Nk [kN]=N [MN]", "is in kN, not MN"),
        ("Nk", "is no HEADING=INPUT"),
    ],
)
def test_a_mapping_that_cannot_hold(command, mapping, cause):
    status, _, err = command("batch", "pile", save(UNREAD), "-o", "out.csv", "--column", mapping)
    assert (status, cause in err) == (2, True)


def test_grouped_thousands_are_warned_of_unless_their_column_tells():
    summary, rows = computed(pile_table(M="1.200", w_limit=0.3), "pile")
    assert stresses(rows) == [steel("pile", M=1.2)]
    assert "is 1.2 with a decimal point, or 1200 with a thousands" in summary.warnings[0]
    assert computed("in.csv", "pile", decimal="point")[0].warnings == []
    text = "D,n_bars,phi,c,fck,M\n1200,20,26,90,25,1.200\n1200,20,26,90,25,900.5"
    assert computed(save(text), "pile")[0].warnings == []


def test_rows_in_bare_centimetres_get_a_finding():
    sizes = ("9,20", "90,20", "60,3.5", "60,35")
    summary, rows = computed(
        save("\n".join(["d,h,phi,fcm,s,c", *(f"800,80,5,88,{x}" for x in sizes)]))
    )
    found = [re.findall(r"small_\w+", row["flags"]) for row in rows]
    assert found == [["small_gap"], [], ["small_cover"], []]
    assert "no finding" not in (rows[0]["verdict"], rows[2]["verdict"])
    assert sorted(warning[:14] for warning in summary.warnings) == [
        "Row 2: s = 9 i",
        "Row 4: c = 3.5",
    ]


def test_the_general_label_serves_for_a_required_input():
    text = "D,n_bars,phi,concrete cover,fck,M\n1200,20,26,90,25,900"
    summary, rows = computed(save(text), "pile")
    assert stresses(rows) == [steel("pile")]
    assert "is read as c (cover of the longitudinal bars)" in summary.warnings[0]


def test_a_negative_moment_on_a_section_hints_at_the_other_face():
    _, rows = computed(save("b,h,phi,c,s,fck,M\n1000,300,16,35,150,30,-80"), "section")
    assert "swap the faces" in rows[0]["error"]


def test_labels_are_written_as_displayed():
    own = {"Pos": (12, '"P-"000'), "Station": (1250, '"km "0\\+000'), "L": (1.256, '0.0" m"')}
    _, (row,) = computed(workbook([[*own, *NAMES], [*own.values(), *VALUES]]))
    assert [row[heading] for heading in own] == ["P-012", "km 1+250", "1.256 m"]


def test_another_code_page(command):
    name = save("Name;d;h;phi;s;fcm\nŁódź Wrocław;800;70;4;75;88", encoding="cp1250")
    arguments = ("batch", "ring", name, "-o", "out.csv")
    status, _, err = command(*arguments)
    assert (status, "--encoding" in err) == (0, True)
    assert command(*arguments, "--encoding", "cp1250").err == ""
    assert read_rows()[0]["Name"] == "Łódź Wrocław"
    assert "Unknown encoding" in command(*arguments, "--encoding", "polish").err
    assert "is no text in utf-8" in command(*arguments, "--encoding", "utf-8").err


def test_the_default_date_format_stays_the_readers_own():
    batch("ring", workbook([["built", *NAMES], [(datetime(2021, 3, 4), 14), *VALUES]]), "out.xlsx")
    assert openpyxl.load_workbook("out.xlsx").worksheets[0]["A2"]._style.numFmtId == 14
    assert b"mm-dd-yy" not in ZipFile("out.xlsx").read("xl/styles.xml")


def with_rows(rows, strict=False):
    """A workbook of one case, with the XML of more rows below it."""
    with (
        ZipFile(workbook([NAMES, VALUES])) as source,
        ZipFile("large.xlsx", "w", ZIP_DEFLATED, compresslevel=1) as target,
    ):
        for name in source.namelist():
            xml = source.read(name)
            if strict:
                xml = xml.replace(
                    b"schemas.openxmlformats.org/spreadsheetml/2006",
                    b"purl.oclc.org/ooxml/spreadsheetml",
                )
            start, end, rest = xml.partition(b"</sheetData>")
            with target.open(name, "w") as part:
                part.write(start)
                part.writelines(row.encode() for row in (rows if end else ()))
                part.write(end + rest)
    return "large.xlsx"


def test_strict_open_xml_is_told_how_to_save():
    with pytest.raises(InputError, match=r"Strict Open XML.*Save it as"):
        computed(with_rows([], strict=True))


CELLS = "".join(f"<c><v>{value}</v></c>" for value in VALUES)
EMPTY = '<c s="0"/>' * 16_384
OVERSIZE = {
    "a format in XFD": (f'<row r="{k}"><c r="XFD{k}" s="0"/></row>' for k in range(3, 20_003)),
    "a row far down": [f'<row r="2000000000">{CELLS}</row>'],
    "formats up to XFD": (f"<row>{EMPTY}</row>" for _ in range(2_000)),
    "values in XFD": (f'<row r="{k}"><c r="XFD{k}"><v>1</v></c></row>' for k in range(3, 20_003)),
}
CAPPED = (
    "import resource; resource.setrlimit(resource.RLIMIT_AS, (3 * 10**9,) * 2); "
    "from ringcrack.cli import main; main()"
)


@pytest.mark.slow
@pytest.mark.skipif(sys.platform != "linux", reason="only Linux enforces the cap")
@pytest.mark.parametrize(
    ("kind", "outcome"),
    list(zip(OVERSIZE, [1, 2, "empty cells with a format", "far from the table"], strict=True)),
)
def test_an_oversize_workbook_is_read_or_refused_under_a_memory_cap(kind, outcome):
    arguments = ["batch", "ring", with_rows(OVERSIZE[kind]), "-o", "out.csv", "--jobs", "1"]
    done = subprocess.run(
        [sys.executable, "-c", CAPPED, *arguments], capture_output=True, text=True, timeout=300
    )
    if isinstance(outcome, str):
        assert (done.returncode, outcome in done.stderr) == (2, True)
    else:
        assert numbers(read_rows()) == [stress()] * outcome
