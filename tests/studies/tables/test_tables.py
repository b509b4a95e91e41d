"""`batch`: headers, rows and results. Stresses come from the independent reference_ring.py."""

import os
import re
from pathlib import Path

import pytest
from table_files import MASTS, computed, numbers, read_rows, save, stress

from ringcrack.studies import InputError
from ringcrack.studies.engine.points import check, evaluate
from ringcrack.studies.inputs import limits
from ringcrack.studies.inputs.rules import accepted_names
from ringcrack.studies.models import get_model, model_names
from ringcrack.studies.tables import batch, computing, names, running, table

pytestmark = pytest.mark.usefixtures("command")  # an empty folder

HEADER, ROW = "d,h,phi,s,fcm", "800,70,4,75,88"


def with_column(heading, cell):
    return save(f"{HEADER},{heading}\n{ROW},{cell}")


@pytest.mark.parametrize("name", model_names())
def test_any_model_agrees_with_check_and_takes_its_result_back(name):
    model = get_model(name)
    lines = [",".join(model.example), ",".join(map(str, model.example.values()))]
    summary, (row,) = computed(save("\n".join(lines)), name)
    assert summary.warnings == []
    point = check(model, model.example)
    cells = list(row.values())[len(model.example) :]
    for (output, value), cell in zip(point.outputs.items(), cells, strict=False):
        if labels := list(model.quantity(output).choices.values()):
            assert cell == labels[int(value)][0]
        else:
            assert float(cell or "nan") == pytest.approx(value, rel=1e-12, nan_ok=True)
    assert row["flags"].split() == [flag.name for flag in point.flags]
    batch(model, "out.csv", "again.csv", jobs=1)
    assert Path("again.csv").read_bytes() == Path("out.csv").read_bytes()


@pytest.mark.parametrize("name", model_names())
def test_every_name_and_label_finds_its_own_input(name):
    model = get_model(name)
    for key in accepted_names(model):
        assert names.match(model, key).names == (key,)
    for key in model.inputs:
        quantity = model.quantity(key)
        for label in quantity.label:
            assert key in names.match(model, label).names
            assert key in names.match(model, f"{label} [{quantity.unit}]").names


@pytest.mark.parametrize(
    ("header", "row"),
    [
        (" D , H ,PHI,S,F_CM", ROW),
        ("D [M],H (CM),⌀,s / mm,fcm [n/mm²]", "0.8,7,4,75,88"),
        ('d in m,h_cm,ø [mm],"s, cm",f cm MPa', "0.8,7,4,7.5,88"),
        ("outer diameter,Wall Thickness (cm),φ,bar spacing s,Concrete", "800,7,4,75,C 80/95"),
        (
            "Aussendurchmesser,Wanddicke h [m],Stabdurchmesser Ø,Stababstand,Beton",
            "800,0.07,4,75,C80",
        ),
        ("d [m],h [cm],phi,s,fcm", "800 mm,7,4,75,C80/95"),
        ("Durchmesser [m],Dicke,Stab,Abstand,Güte\nd,h,phi,s,fcm\nm,cm,mm,mm,MPa", "0.8,7,4,75,88"),
        ("Außendurchmesser [m],Wanddicke [cm],,,\nd,h,phi,s,fcm", "0.8,7,4,75,88"),
        ("Geometry,,phi,s,fcm\nd,h,,,", ROW),
    ],
)
def test_ways_to_write_a_header(header, row):
    assert numbers(computed(save(f"{header}\n{row}"))[1]) == [stress()]


@pytest.mark.parametrize("heading", ["D", "H [m]", "h (old)"])
def test_the_exact_name_wins_with_a_warning(heading):
    summary, rows = computed(save(f"{heading},{HEADER}\n55,{ROW}"))
    assert (numbers(rows), rows[0][heading]) == ([stress()], "55")
    assert f"{heading!r} is only passed through" in summary.warnings[0]


def test_single_letter_in_another_case_is_never_taken_silently():
    summary, rows = computed(with_column("C", 30))
    assert numbers(rows) == [stress(c=30)]
    assert "'C' is read as c (concrete cover)" in summary.warnings[0]


def test_n_is_no_axial_force_where_the_header_minds_its_case():
    row = "1200,20,25,70,30,1250,-1500"
    with pytest.raises(InputError, match="'n' may be a number of things"):
        computed(save(f"D,n_bars,phi,c,fck,M,n\n{row}"), "pile")
    _, exact = computed(save(f"D,n_bars,phi,c,fck,M,N\n{row}"), "pile")
    for header in (
        "d,n_bars,phi,c,fck,m,n",
        "d,N_BARS,PHI,C,FCK,m,n",
        "D,n_bars,phi,c,fck,M,n [kN]",
    ):
        _, rows = computed(save(f"{header}\n{row}"), "pile")
        assert numbers(rows, "w_k [mm]") == numbers(exact, "w_k [mm]")


@pytest.mark.parametrize("heading", ["d/h", "c'", "d_m", "E [cm]", "s+2"])
def test_lookalikes_are_no_inputs(heading):
    assert names.match(get_model("ring"), heading) is None


@pytest.mark.parametrize(
    ("heading", "message"),
    [
        ("Ø", "'phi' and 'Ø' both give phi"),
        ("d [m]", "both give d"),
        ("c [kg]", "'kg' is no unit for c"),
        ("rho [-]", "'-' is no unit for rho"),
    ],
)
def test_header_that_cannot_be_trusted(heading, message):
    with pytest.raises(InputError, match=re.escape(message)):
        computed(with_column(heading, 1))


def test_missing_column_names_the_likely_one():
    with pytest.raises(InputError, match=r"no column for fcm.*'fmc' is not read. Did you mean fcm"):
        computed(save(f"d,h,phi,s,fmc\n{ROW}"))


@pytest.mark.parametrize(
    ("heading", "meant"),
    [
        ("dT_mx", "dT_max"),
        ("fky", "fyk"),
        ("cover", "c"),
        ("c_nom [mm]", "c"),
        ("Betondekung", "c"),
    ],
)
def test_misspelt_input_gets_a_warning(command, heading, meant):
    status, _, err = command("batch", "ring", with_column(heading, 40), "-o", "out.csv")
    assert status == 0
    assert f"{heading!r} is not read. Did you mean {meant} (" in err
    assert numbers(read_rows()) == [stress()]


def test_fck_stands_in_for_fcm_only_where_that_has_no_column():
    assert numbers(computed(save(f"d,h,phi,s,fck\n{ROW}"))[1]) == [stress(fcm=96)]
    summary, rows = computed(with_column("fck", 30))
    assert (numbers(rows), summary.passed_through) == ([stress()], ["fck"])


def test_overflow_beside_a_keyword_is_a_bad_row():
    _, rows = computed(with_column("cracks", f"auto\n{ROW},1e999"))
    assert numbers(rows) == [stress(), None]


def test_hint_prefers_an_input_that_is_missing():
    with pytest.raises(InputError, match=r"Did you mean d \(outer"):
        computed(save(f"Durchmesser,h,Ø,s,fcm\n{ROW}"))


def test_ordinary_columns_get_none():
    others = ["id", "Nr", "name", "Mast", "Pos", "date", "Bemerkung", "year", "site", "km", "type"]
    summary, _ = computed(with_column(",".join(others), "," * (len(others) - 1)))
    assert (summary.warnings, summary.passed_through) == ([], others)


def test_empty_cell_means_not_given():
    summary, rows = computed(
        save(
            "d,h,phi,s,rho,fcm,concrete,c,cracks,curvature,tensile\n"
            "800,70,4,75,,88,,,,,\n"
            "800,70,4,,0.3,,C50/60,30,,nein,\n"
            "800,70,4,60,,88,,,AUTO,,EN13084\n"
        )
    )
    assert numbers(rows) == [
        stress(),
        stress(s=None, rho=0.3, fcm=58, c=30, curvature=False),
        stress(s=60, tensile="en13084", cracks="auto"),
    ]
    assert summary.defaulted["c"] == 2


def test_rows_share_engine_calls_and_keep_their_order(monkeypatch):
    calls = []
    monkeypatch.setattr(computing, "evaluate", lambda *a, **k: calls.append(1) or evaluate(*a, **k))
    monkeypatch.setattr(table, "BLOCK_ROWS", 50)
    cases = [
        {"d": 500 + k, "s": 75 if k % 2 else None, "rho": None if k % 2 else 0.3}
        | ({"c": 25} if k % 3 else {})
        for k in range(100)
    ]
    lines = [f"{x['d']},70,4,{x['s'] or ''},88,{x['rho'] or ''},{x.get('c', '')}" for x in cases]
    _, rows = computed(save("\n".join([f"{HEADER},rho,c", *lines])))
    assert numbers(rows) == [stress(**case) for case in cases]
    assert len(calls) == 4  # two blocks, each with s or with rho


BAD_ROWS = {
    "800,seventy,4,75,88,,": ("h = 'seventy' is no number", "ist keine Zahl"),
    "800,NaN,4,75,88,,": ("h = 'NaN' is no number", "ist keine Zahl"),
    "0.8,70,4,75,88,,": ('Did you mean "0.8 m"', "ist zu klein"),
    "800,70 kg,4,75,88,,": ("unit that does not fit", "unpassende Einheit"),
    "800,,4,75,88,,": ("No value for h", "Kein Wert für h"),
    "800,70,4,75,88,0.3,": ("s and rho are both given", "s und rho schließen sich aus"),
    "800,70,4,75,88,,6": ("phi_2 and s_2 go together", "gehören zusammen"),
    "800,70,4,75,C30/90,,": ("no strength class", "keine Festigkeitsklasse"),
    "800,-70,4,75,88,,": ("h = -70: h must be", "h muss"),
    "800,1e999,4,75,88,,": ("too large", "zu groß"),
    "800,500,4,75,88,,": ("h = 500", "h = 500"),
}


@pytest.mark.parametrize("language", ["en", "de"])
def test_bad_rows_get_reason_and_row_number_and_the_rest_is_computed(command, language):
    lines = ["Title", "", f"{HEADER},rho,phi_2", f"{ROW},,", "", *BAD_ROWS, f"{ROW},,"]
    status, out, err = command(
        "batch", "ring", save("\n".join(lines)), "-o", "out.csv", "--lang", language
    )
    rows = read_rows()
    assert status == 0
    count = {"en": f"Computed 2 of {len(rows)} rows", "de": f"2 von {len(rows)} Zeilen berechnet"}
    assert count[language] in out
    assert numbers(rows) == [stress(), *[None] * len(BAD_ROWS), stress()]
    german = language == "de"
    for number, (row, reasons) in enumerate(zip(rows[1:], BAD_ROWS.values(), strict=False), 6):
        *_, flags, verdict, reason = row.values()
        assert (flags, verdict) == ("invalid", "nicht berechnet" if german else "not computed")
        assert reason.startswith(f"{'Zeile' if german else 'Row'} {number}: ")
        assert reasons[german] in reason
        assert reason in err


def test_flags_and_verdict():
    name = save(f"{HEADER}\n{ROW}\n1300,150,5,62.5,43")
    assert [(r["flags"], r["verdict"]) for r in computed(name)[1]] == [
        ("yields", "fails"),  # sigma_cr is about 800 MPa
        ("", "no finding"),
    ]
    assert computed(name, language="de")[1][0]["Beurteilung"] == "nicht erfüllt"


def test_results_never_take_the_place_of_the_users_columns():
    summary, (row,) = computed(with_column("sigma_cr [MPa],W_P,Verdict", "123,0.2,fine"))
    assert (row["sigma_cr [MPa]"], row["W_P"], row["Verdict"]) == ("123", "0.2", "fine")
    assert numbers([row], "sigma_cr computed [MPa]") == [stress()]
    assert row["verdict computed"] == "fails"
    assert len(summary.warnings) == 2
    batch("ring", "out.csv", "again.csv", jobs=1)
    assert read_rows("again.csv") == [row]


def test_edited_result_is_computed_afresh():
    computed(save(f"{HEADER}\n{ROW}"), language="de")
    edited = Path("out.csv").read_text(encoding="utf-8").replace(ROW, "800,70,4,50,88")
    _, (row,) = computed(save(edited))
    assert numbers([row]) == [stress(s=50)]
    assert "Beurteilung" not in row


def test_text_stays_text_in_csv():
    cells = ["=1+1", "+A1", "-A1", "@SUM(A1)", "-1.5", "-", " 007 ", "<script>", "$x$", "../x"]
    _, rows = computed(save("\n".join([f"=A1,{HEADER}", *(f"{cell},{ROW}" for cell in cells)])))
    expected = [f"'{cell}" for cell in cells[:4]] + cells[4:]
    assert [row["'=A1"] for row in rows] == expected
    batch("ring", "out.csv", "again.csv", jobs=1)
    assert read_rows("again.csv") == rows


def test_row_limit_is_checked_before_any_row_is_kept(monkeypatch):
    monkeypatch.setattr(limits, "TABLE_ROWS", 3)
    assert computed(save(f"Title\n{HEADER}\n" + f"{ROW}\n\n" * 3))[0].rows == 3
    monkeypatch.delattr(table.Table, "add")
    with pytest.raises(InputError, match="has 4 rows; the limit is 3"):
        computed(save("\n".join([HEADER, *[ROW] * 4])))


@pytest.mark.parametrize("output", ["in.csv", "new/../in.csv", "link.csv", "out.txt"])
def test_output_is_never_the_input(command, output):
    os.link(save(MASTS), "link.csv")
    assert command("batch", "ring", "in.csv", "-o", output).status == 2
    assert Path("in.csv").read_text(encoding="utf-8") == MASTS


@pytest.mark.parametrize("output", ["out.csv", "out.xlsx"])
def test_interrupted_run_leaves_the_earlier_result(monkeypatch, output):
    def stop(done, total):
        raise KeyboardInterrupt

    monkeypatch.setattr(table, "BLOCK_ROWS", 1)
    save("earlier", output)
    with pytest.raises(KeyboardInterrupt):
        running.batch("ring", save(MASTS), output, jobs=1, progress=stop)
    assert Path(output).read_text() == "earlier"
    assert {path.name for path in Path().iterdir()} == {"in.csv", output}
