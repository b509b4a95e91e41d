"""With `--lang de`, all that a command prints or writes is German."""

import csv
import errno
import shlex
import shutil
import sys
from pathlib import Path

import openpyxl
import pytest
from english import english_in

from ringcrack.cli import atlas, terminal
from ringcrack.studies.models import model_names
from ringcrack.studies.text import Text

DATA = Path(__file__).parents[1] / "data"
RING = "ring d=800 h=70 phi=4 s=75 fcm=88"
STUDY = """model = "ring"
outputs = ["sigma_cr"]
[fixed]
d = 800
h = 70
phi = 4
fcm = 88
[grid]
s = [75, 100]
"""
CHART = '[[chart]]\nx = "s"\ny = "sigma_cr"\n'
HEADER = "Mast;d;h;phi;s;fcm"


@pytest.fixture
def german(command):
    """Runs a command line in German, and gives all that it printed."""

    def run(line, status):
        outcome = command(*shlex.split(line), "--lang", "de")
        printed = outcome.out + outcome.err
        assert outcome.status == status, printed
        assert english_in(printed) == [], printed
        return printed

    return run


@pytest.mark.parametrize(
    ("line", "expected"),
    [
        ("check ring d=800", "braucht h (Wanddicke), phi (Stabdurchmesser)"),
        (f"check {RING} fR=viel", "fR = 'viel' ist keine Zahl"),
        (f"check {RING} fR=7", "Zulässig ist eine Zahl von 0 bis 0,"),
        (f"check {RING} fyk=1,200", "mehrdeutig. 1200 oder 1.2 schreiben"),
        (f"check {RING} 'c=3 kN'", "keine Einheit für c (Betondeckung)"),
        (f"check {RING} c=68.5", "c = 68,5; phi = 4; h = 70: Deckung und Stab passen nicht"),
        (f"check {RING} tensile=en1929", "Ist 'en1992' gemeint?"),
        (f"check {RING} rho=0.3", "s und rho schließen sich aus"),
        (f"check {RING} fky=500", "unbekannte Eingabe 'fky'. Ist 'fyk' gemeint?"),
        (f"check {RING} --formula 'c=h^2'", "Für eine Potenz ** schreiben"),
        (f"check {RING} --formula 'c=2 h'", "nicht lesbar"),
        (f"check {RING} --formula 'c=min(h)'", "mindestens zwei Werte"),
        (f"solve {RING} --least".replace("ring", "ring s"), "s ist die Unbekannte"),
        ("solve ring s d=800 --least --between 90.5 20", "reicht von 90,5 bis 20"),
        ("batch ring fehlt.csv -o aus.csv", "Datei oder Ordner nicht gefunden"),
        ("batch ring . -o aus.txt", "weder .csv noch .xlsx"),
        ("batch ring a.csv -o aus.csv --decimal Komma", "Ist 'comma' gemeint?"),
        ("plot fehlt.nc", "fehlt.nc gibt es nicht"),
        ("plot .", "keine fertigen Ergebnisse"),
        ("run tapered_mast --set zz=1", "--set: unbekannte Eingabe 'zz'"),
        ("run", "Das Argument"),
        ("batch ring a.csv", "Die Option '--output' / '-o' fehlt"),
        ("run a b", "Zu viele Argumente: b\nHilfe: ringcrack run --help"),
        ("run a --jobs viele", "Ungültiger Wert für '--jobs'. Eine ganze Zahl angeben."),
        ("run a --jobs 0", "Eine Zahl "),
        ("run a --format gif", "Zur Wahl stehen: 'pdf', 'svg', 'png'."),
        ("run a --job 1", "Ist --jobs gemeint?"),
        ("run a --zzz", "Unbekannte Option"),
        ("check ring --json=1", "'--json' nimmt keinen Wert an"),
        ("chek ring", "Unbekannter Befehl 'chek'"),
    ],
)
def test_a_bad_command_line(german, line, expected):
    printed = german(line, 2)
    assert printed.startswith("Fehler: ") and expected in printed


@pytest.mark.parametrize(
    ("old", "new", "expected"),
    [
        ("h = 70", "h = 7,5", "Nach dem Wert muss die Zeile enden (Zeile 5, Spalte 6)"),
        ("h = 70", "h = 7 cm", "in Anführungszeichen setzen"),
        ("h = 70", 'h = "7 cm', "Ein Anführungszeichen ist nicht geschlossen"),
        ("h = 70", "h = 70\nh = 80", "hat schon einen Wert"),
        ("[75, 100]", "[75, 100", "schließende Klammer (am Ende der Datei)"),
        ("[grid]", "[fixed]", "steht zweimal in der Datei"),
        ("[grid]", "[gird]", "Unbekannter Schlüssel 'gird'"),
        ('model = "ring"', "", "model fehlt"),
        ('model = "ring"', "model = 3", "Ein Wort in Anführungszeichen"),
        ("outputs", 'analysis = "Sobel"\noutputs', "Unbekannte Analyse 'Sobel'"),
        ("outputs", 'dtype = "f8"\noutputs', "'float64' oder 'float32'"),
        ("d = 800", "d = 0.8", 'Ist "0.8 m" gemeint?'),
        ("[75, 100]", "{ start = 75, stop = 100, step = -2.5 }", "step = -2.5 führt nie"),
        ("[75, 100]", "[75, 75]", "enthält 75 zweimal"),
    ],
)
def test_a_bad_study_file(german, old, new, expected):
    Path("mast.toml").write_text(STUDY.replace(old, new), encoding="utf-8")
    assert expected in german("run mast.toml --jobs 1", 2)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("", "Die Tabelle ist leer"),
        (HEADER, "folgt keine Zeile"),
        ("d;h;phi;s;fmc\n800;70;4;75;88", "keine Spalte für fcm (mittlere Druckfestigkeit)"),
        ("d;h [kN];phi;s;fcm\n800;70;4;75;88", "'kN' ist keine Einheit für h (Wanddicke)"),
        (f"{HEADER}\nA;1.200;70;4;75;88", "1,2 mit Dezimalpunkt oder 1200 mit Tausender"),
        (f'{HEADER}\n"A;800;70;4;75;88\nB;800;70;4;75;88', "Zeile 2"),
        ("PK\x03\x04", "keine xlsx-Arbeitsmappe"),
    ],
)
def test_a_bad_table(german, text, expected):
    Path("maste.csv").write_text(text, encoding="utf-8")
    printed = german("batch ring maste.csv -o aus.csv --jobs 1", 2)
    assert printed.startswith("Fehler: maste.csv: ") and expected in printed


@pytest.mark.slow
@pytest.mark.parametrize("output", ["aus.csv", "aus.xlsx"])
def test_a_tables_summary_warnings_and_results(german, output):
    rows = ["A;800;70;4;75;88;2,5;1", "B;800;70;4;75;88;;1", "C;800;70;4;75;88;68,5;1"]
    rows += ["D;800;;4;75;88;20;1", *["E;800;dick;4;75;88;20;1"] * 25, "F;800;70;4;75;88"]
    Path("maste.csv").write_text("\n".join([f"{HEADER};c;fky", *rows]), encoding="utf-8")
    printed = german(f"batch ring maste.csv -o {output} --jobs 1", 0)
    for expected in (
        "Gelesen: maste.csv (UTF-8, durch Semikolons getrennt)",
        "3 von 30 Zeilen berechnet",
        "Warnung: Zeile 2: c = 2,5 wird in mm gelesen",
        "Warnung: Die Spalte 'fky' wird nicht gelesen",
        "Zeile 4: c = 68,5; phi = 4; h = 70",
        "… und 7 weitere fehlerhafte Zeilen",
    ):
        assert expected in printed
    if output.endswith(".csv"):
        lines = Path(output).read_text(encoding="utf-8-sig").splitlines()
        cells = [cell for row in csv.reader(lines, delimiter=";") for cell in row]
    else:
        sheets = openpyxl.load_workbook(output)
        cells = [str(cell) for sheet in sheets for row in sheet.values for cell in row]
        assert any(cell.startswith("Zeile 2: c = 2,5 wird") for cell in cells)
    assert "Zeile 5: Kein Wert für h. Die Zelle ausfüllen." in cells
    assert english_in("\n".join(cells)) == []


@pytest.mark.slow
def test_a_run_and_the_warnings_that_its_results_keep(german, command, monkeypatch):
    monkeypatch.setattr(atlas, "publish", lambda *_, **__: 1)
    study = STUDY.replace("[grid]", "c = 2.5\n[grid]").replace("[75,", "[-1, 3, 75,") + CHART
    Path("mast.toml").write_text(study, encoding="utf-8")
    for line in ("run mast.toml -o aus --jobs 1", "plot aus --jobs 1"):
        printed = german(line, 0)
        assert "Warnung: c = 2,5 wird in mm gelesen" in printed
        assert "4 Punkte und 1 Diagramm in aus" in printed
        assert "1 ungültig: s muss eine Zahl" in printed and "1 ungültig: die Stäbe" in printed
    assert "Warning: c = 2.5 is read in mm" in command("plot", "aus", "--jobs", 1).err


@pytest.mark.slow
def test_results_of_the_first_release(german, monkeypatch):
    monkeypatch.setattr(atlas, "publish", lambda *_, **__: 1)
    shutil.unpack_archive(DATA / "corrected-0.1.0.zip", ".")
    printed = german("plot results.nc -o neu --jobs 1", 0)
    assert printed.count("können auf der unsicheren Seite liegen (Teil ") >= 4


@pytest.mark.parametrize(
    ("failure", "expected"),
    [
        (KeyboardInterrupt(), "Abgebrochen. Frühere Ergebnisse sind unversehrt."),
        (
            OSError(errno.ENOSPC, "No space left on device", "results.nc"),
            "Fehler: Der Datenträger ist voll: 'results.nc'. Platz schaffen",
        ),
    ],
)
def test_a_run_that_is_cut_short(german, monkeypatch, failure, expected):
    def fail(*_):
        raise failure

    monkeypatch.setattr(atlas, "run_into", fail)
    Path("mast.toml").write_text(STUDY, encoding="utf-8")
    assert german("run mast.toml --jobs 1", 1).startswith(expected)


def test_a_file_that_holds_no_results(german):
    Path("text.nc").write_text("Beton", encoding="utf-8")
    assert "text.nc lässt sich nicht als Ergebnis lesen" in german("plot text.nc", 2)


def test_the_list_of_studies_and_models(german):
    assert "Modelle (ringcrack list NAME)" in german("list", 0)


@pytest.mark.parametrize("name", model_names())
def test_a_model_is_described_with_decimal_commas_and_an_example_to_type(command, name):
    _, *tables, example = command("list", name, "--lang=de").out.strip().splitlines()
    assert english_in("\n".join(tables)) == [] and "Bedeutung" in tables[1]
    numbers = [
        cell for line in tables for cell in line.split("  ")[:-1] if cell.strip()[:2] == "0."
    ]
    assert numbers == []
    assert example == command("list", name).out.splitlines()[-1].replace("Example", "Beispiel")


def test_progress_on_a_terminal(monkeypatch, capsys):
    monkeypatch.setattr(sys, "argv", ["ringcrack", "run", "a", "--lang", "de"])
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    monkeypatch.setenv("TERM", "xterm")
    monkeypatch.setenv("COLUMNS", "120")
    with terminal.progress_bar(Text("rows", "Zeilen")) as reporter:
        report = reporter(Text("computing", "Rechnen"))
        report(0, 10)
        report(5, 10)
    shown = capsys.readouterr().err
    assert "Rechnen" in shown and "Zeilen/s" in shown


def test_help_and_success_end_as_in_english(command):
    assert command("run", "--lang", "de", "--help") == command("run", "--help")
    assert command("list", "--lang", "de", "--lang", "en") == command("list")
