"""Files as people save them give the clean file's result, or a message that names the cause.

Expected stresses come from the independent scalar ring in reference_ring.py.
"""

import codecs
import re
import unicodedata
from pathlib import Path

import pytest
from table_files import DATA, MASTS, computed, numbers, read_rows, save, stress

from ringcrack import studies
from ringcrack.studies import InputError
from ringcrack.studies.files.decoding import read_text
from ringcrack.studies.files.study_file import read_study
from ringcrack.studies.inputs.numerals import numeral

pytestmark = pytest.mark.usefixtures("command")  # an empty folder

CLEAN = [
    stress(fR=0.035),
    stress(d=1300, h=150, phi=5, s=62.5, fcm=43, dT_max=45),
    stress(d=1250, h=100, phi=6, s=100, fcm=58, fR=0.045, dT_max=40),
]
STUDY = (DATA / "masts.toml").read_text(encoding="utf-8")

ENCODINGS = {
    "utf-8": lambda text: text.encode(),
    "utf-8 with mark": lambda text: text.encode("utf-8-sig"),
    "two marks": lambda text: codecs.BOM_UTF8 + text.encode("utf-8-sig"),
    "utf-16": lambda text: text.encode("utf-16"),
    "utf-16 big-endian": lambda text: codecs.BOM_UTF16_BE + text.encode("utf-16-be"),
    "utf-16 without mark": lambda text: text.encode("utf-16-le"),
    "windows": lambda text: text.encode("cp1252"),
    "one windows byte": lambda text: text.encode().replace("ß".encode(), b"\xdf", 1),
    "ctrl-z": lambda text: text.encode() + b"\x1a",
}
LINE_ENDS = {
    "crlf": lambda text: text.replace("\n", "\r\n"),
    "cr": lambda text: text.replace("\n", "\r"),
    "mixed": lambda text: text.replace("\n", "\r\n", 2),
    "none at the end": str.rstrip,
    "blank lines": lambda text: "\n" + text.replace("\n", "\n  \n"),
}


def german(text, separator=";"):
    return re.sub(r"(?<=\d)\.(?=\d)", ",", text.replace(",", separator))


def each_line(change):
    return lambda text: "".join(f"{change(line)}\n" for line in text.splitlines())


LAYOUTS = LINE_ENDS | {
    "semicolons": lambda text: text.replace(",", ";"),
    "tabs": lambda text: text.replace(",", "\t"),
    "decimal commas": german,
    "decimal commas and tabs": lambda text: german(text, "\t"),
    "quoted decimal commas": lambda text: re.sub(r"(\d+)\.(\d+)", r'"\1,\2"', text),
    "all quoted": each_line(lambda line: '"' + line.replace(",", '","') + '"'),
    "space after separator": lambda text: text.replace(",", ", "),
    "separator at the end": each_line(lambda line: f"{line},"),
    "separator after cases only": lambda t: t.replace("\n", ",\n").replace(",\n", "\n", 1),
    "empty first column": each_line(lambda line: f",{line}"),
    "columns reversed": each_line(lambda line: ",".join(line.split(",")[::-1])),
    "rows of separators": lambda text: text.replace("\n", "\n,,,,,,,,,\n"),
    "title": lambda text: f"Masts, line 7; state 2024\n\n{text}",
    "title with commas": lambda text: f'"A", b, c, e, f, g, i, j, k, l, m, n\n{german(text)}',
    "export details": lambda text: f"Project,4711\nDate,2024-01-31\n{text}",
    "sep line": lambda text: f"sep=;\n{german(text)}",
    "group names": lambda text: f",,,Geometry,,Steel,,,,\n{text}",
    "units row": lambda text: text.replace("d [m],h (cm)", "d,h").replace(
        "\n", "\n,,,[m],cm,mm,mm,,-,K\n", 1
    ),
    "units row of dashes": lambda text: text.replace("\n", "\n,,,,,,,-,-,\n", 1),
    "units in cells": lambda text: text.replace(",0.8,7,4,", ",800 mm,7cm,Ø4,"),
    "dash for empty": lambda text: text.replace(",,", ",–,"),
    "full-width": lambda text: text.replace("(cm)", "（cm）").replace(",75,", ",７５,"),
    "no-break spaces": lambda text: text.replace("d [m]", "d\xa0[m]").replace(",75", ",75\xa0"),
}


def assert_clean(name):
    summary, rows = computed(name)
    assert numbers(rows) == CLEAN
    assert [row["Mast"] for row in rows] == ["Süd 1", "Große Straße", "West"]
    assert [row["No."] for row in rows] == ["007", "012", "013"]
    assert summary.warnings == []


@pytest.mark.parametrize("way", ENCODINGS)
def test_table_in_any_encoding(way):
    assert_clean(save(ENCODINGS[way](MASTS)))


@pytest.mark.parametrize("way", LAYOUTS)
def test_table_in_any_layout(way):
    assert_clean(save(LAYOUTS[way](MASTS)))


@pytest.mark.parametrize("way", [*ENCODINGS, *LINE_ENDS])
def test_study_file_saved_in_any_way(way):
    name = save((ENCODINGS | LINE_ENDS)[way](STUDY), "study.toml")
    assert read_study(name).title.en == "Große Straße, Ø 4"
    assert list(studies.run(name, jobs=1).sigma_cr.values) == [CLEAN[0], stress(fR=0.035, s=100)]


@pytest.mark.parametrize(
    ("word", "encoding"),
    [
        ("Резо", "cp1251"),
        ("虎句蹈快", "gbk"),
        ("沖隊表ゴ", "cp932"),
        ("Süd", "cp850"),
        ("Höhe", "cp850"),
        ("Süd", "mac_roman"),
        ("a\0b", "utf-8"),
    ],
)
def test_other_code_pages_are_refused_with_the_line(word, encoding):
    with pytest.raises(InputError, match=r"line 2: .* as UTF-8"):
        read_text(Path(save(f"model = 'ring'\ntitle = '{word}'\n", encoding=encoding)))


@pytest.mark.parametrize(
    "text", ["„Fuß“ – Größe", "äöüÄÖÜß", "São João, «\xa0Île\xa0»", "Ø 5 ‰ ±2°"]
)
def test_western_text_is_not_taken_for_another_code_page(text):
    assert read_text(Path(save(text, encoding="cp1252"))) == text


def test_accents_stored_apart_still_match_a_label():
    text = "d,h,phi,s,fcm,größte Temperaturdifferenz\n800,70,4,75,88,50"
    summary, _ = computed(save(unicodedata.normalize("NFD", text)))
    assert summary.columns[-1].name == "dT_max"


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("1.234,5", 1234.5),
        ("1,234.5", 1234.5),
        ("1\xa0234,5", 1234.5),
        ("1'234.5", 1234.5),
        ("1.234.567", 1234567),
        ("0,035", 0.035),
        ("1234,567", 1234.567),
        ("1,2345", 1.2345),
        ("−1,5E-05", -1.5e-5),
        ("1.200E+03", 1200),
        (",5", 0.5),
    ],
)
def test_numbers_that_tell_their_own_decimal_mark(text, value):
    assert [numeral(text).value(mark) for mark in ".,"] == [value, value]


@pytest.mark.parametrize("text", ["1.2.3", "1,20,0", "1.200.5", "7 5", "70-80", "15-", "(15)", "."])
def test_what_is_no_number(text):
    assert numeral(text) is None


@pytest.mark.parametrize(
    "text",
    [
        "d;h;phi;s;fcm\n1.200;70;4;75;88",
        "d\th\tphi\ts\tfcm\n1,200\t70\t4\t75\t88",
        'd,h,phi,s,fcm\n"1,200",70,4,75,88',
        "d;h;phi;s;fcm\n1.200;70,5;4.5;75;88",
    ],
)
def test_ambiguous_number_stops_with_its_place_and_the_mend(command, text):
    status, _, err = command("batch", "ring", save(text), "-o", "out.csv")
    assert status == 2
    assert re.search(r"'1[.,]200' \(row 2, column 'd'\) is ambiguous.*--decimal comma", err)
    assert not Path("out.csv").exists()


def test_decimal_option_settles_it(command):
    name = save("d;h;phi;s;fcm\n1.200;70;4;75;88")
    assert command("batch", "ring", name, "-o", "out.csv", "--decimal", "comma").status == 0
    assert numbers(read_rows()) == [stress(d=1200)]
    _, rows = computed(save("d [m];h;phi;s;fcm\n1.200;70;4;75;88"), decimal="point")
    assert numbers(rows) == [stress(d=1200)]


def test_other_cells_settle_it_but_not_silently():
    summary, rows = computed(save("d;h;phi;s;fcm\n1.200;70;4;75;88\n800;70;4,5;75;88"))
    assert numbers(rows) == [stress(d=1200), stress(phi=4.5)]
    assert re.search(r"'1.200'.*ambiguous.*'4,5'.*1200", summary.warnings[0])


@pytest.mark.parametrize(
    "text", ["d [m],h,phi,s,fcm\n1.200,70,4,75,88", "d [m];h;phi;s;fcm\n1,200;70;4;75;88"]
)
def test_the_separator_implies_its_usual_decimal_mark(text):
    assert numbers(computed(save(text))[1]) == [stress(d=1200)]


@pytest.mark.parametrize("bad", ["800,70,4,5,75,88,20", "800,70,4,5,75,88,"])
def test_unquoted_decimal_comma_does_not_shift_a_row(bad):
    _, rows = computed(save(f"d,h,phi,s,fcm,c\n800,70,4,75,88,\n{bad}\n800,70,4,75,88,20"))
    assert numbers(rows) == [stress(), None, stress()]
    assert rows[1]["error"].startswith("Row 3: The row has more cells")


def test_short_row_is_computed_with_a_warning():
    summary, rows = computed(save("d,h,phi,s,fcm,c\n800,70,4,75,88"))
    assert numbers(rows) == [stress()]
    assert "Row 2 has fewer cells" in summary.warnings[0]


def test_open_quote_does_not_swallow_rows():
    with pytest.raises(InputError, match=r"Row 3 .* quotation mark"):
        computed(save(MASTS.replace("Große", '"Große')))


def test_totals_are_no_case():
    _, rows = computed(save("Mast,d,h,phi,s,fcm\nA,800,70,4,75,88\nSumme:,800,70,4,75,88"))
    assert numbers(rows) == [stress(), None]


def test_second_table_with_other_units_is_refused():
    with pytest.raises(InputError, match="Row 4 is a second header"):
        computed(save("d,h,phi,s,fcm\n800,70,4,75,88\n\nd,h [cm],phi,s,fcm\n800,15,4,75,88"))


@pytest.mark.parametrize(
    ("above", "warning"),
    [("All dimensions in cm", "is not applied"), ("c = 35", "seems to set c"), ("c,35", "set c")],
)
def test_what_stands_above_the_header_is_not_dropped_silently(above, warning):
    summary, _ = computed(save(f"{above}\nd,h,phi,s,fcm\n800,70,4,75,88"))
    assert warning in summary.warnings[0]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "is empty"),
        (b"d,h,phi,s,fcm\n", "No row follows"),
        (b"800,70,4,75,88\n", "header that names inputs"),
        (b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1", "old .xls"),
        (b"PK\x03\x04 cut off", "damaged"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", "no text"),
    ],
)
def test_file_without_cases(command, content, cause):
    status, _, err = command("batch", "ring", save(content), "-o", "out.csv")
    assert (status, cause in err, "in.csv" in err) == (2, True, True)


@pytest.mark.parametrize(
    ("content", "language", "start", "number"),
    [
        (MASTS.encode(), "de", "\ufeffMast,".encode(), b",802.8"),
        (german(MASTS).encode("cp1252"), "en", "\ufeffMast;".encode(), b";802,8"),
        (b"d;h;phi;s;fcm\n800;70;4;75;88", "en", "\ufeffd;".encode(), b";0,239"),
        (MASTS.replace(",", ";").encode(), "en", "\ufeffMast;".encode(), b";802.8"),
        (
            german(MASTS, "\t").encode("utf-16"),
            "en",
            "Mast\t".encode("utf-16"),
            "\t802,8".encode("utf-16")[2:],
        ),
    ],
)
def test_result_is_in_the_dialect_of_the_table(content, language, start, number):
    computed(save(content), language=language)
    data = Path("out.csv").read_bytes()
    assert data.startswith(start)
    assert number in data
