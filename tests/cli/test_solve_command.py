"""`solve`, `batch --solve`, and a study that solves."""

import csv
import json
from pathlib import Path

import pytest

from ringcrack import studies

SLAB = ["b=1000", "h=300", "phi=16", "c=35", "fck=30"]
STEEL = ["solve", "section", "As", "--least", "--limit", "w_k=0.3", *SLAB]


def test_the_sheet_rounds_the_answer_to_its_safe_side(command):
    # 1185.42 mm² and 95.864 kNm, by a separate implementation
    sheet = command(*STEEL, "M=80", "code=din1992").out
    assert "Least value: As = 1186 mm²\nGoverns: crack width\nVerdict: no failing" in sheet
    moment = ["solve", "section", "M", "--greatest", "--limit", "w_k=0.3 mm", *SLAB, "s=150"]
    assert "Größter Wert: M = 92,12 kNm" in command(*moment, "--lang", "de").out  # 92.128


def test_json_has_the_form_of_check_and_passes_it(command):
    solved = json.loads(command(*STEEL, "M=80", "--between", 200, "1e4", "--json").out)
    answer = f"As={solved['outputs']['As']}"
    checked = json.loads(
        command("check", "section", *SLAB, "M=80", "w_limit=0.3", answer, "--json").out
    )
    assert solved.keys() == checked.keys() and solved["verdict"]["governs"] == "w_k"
    assert solved["outputs"]["w_k"] == checked["outputs"]["w_k"]
    assert not checked["verdict"]["fails"]


def test_the_verdict_names_a_missing_or_unbounded_answer(command):
    sheet = command(*STEEL, "M=80", "--among", "500,600").out
    assert "Least value" not in sheet and sheet.endswith("no_solution)\n")
    assert command(*STEEL, "M=80", "--between", 2000, 3000).out.endswith("(unbounded)\n")


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["solve", "section", "As", *SLAB, "M=80"], "either --least or --greatest"),
        (["solve", "section", "--least", *SLAB], "'b=1000' is no unknown"),
        ([*STEEL, "M=80", "--limit", "w_k"], "is no limit"),
        ([*STEEL, "M=80", "--limit", "w_k<=0.2"], "twice"),
        ([*STEEL], "no load"),
        (["batch", "section", "in.csv", "-o", "out.csv", "--least"], "--solve"),
    ],
)
def test_bad_options_are_refused(command, words, message):
    outcome = command(*words)
    assert outcome.status == 2 and message in outcome.err


def test_batch_solves_each_row(command):
    Path("in.csv").write_text(
        "name,b,h,phi,c,fck,M,As,w_limit\n"
        "a,1000,300,16,35,30,80,999,\nb,1000,300,16,35,30,80,999,0.2\n"
        "c,1000,300,16,35,30,8000,999,\nd,1000,30,16,35,30,80,999,\n"
    )
    options = ["--solve", "As", "--least", "--limit", "w_k=0.3"]
    outcome = command("batch", "section", "in.csv", "-o", "out.csv", *options)
    assert outcome.status == 0 and "'w_limit' takes the place of the limit" in outcome.err
    a, b, c, d = csv.DictReader(Path("out.csv").read_text("utf-8-sig").splitlines())
    assert float(a["As computed [mm²]"]) == pytest.approx(1184.88, abs=0.006)
    assert (a["As"], a["governing check"]) == ("999", "w_k")
    assert float(b["w_k [mm]"]) == pytest.approx(0.2, rel=3e-6)
    assert (c["As computed [mm²]"], c["verdict"]) == ("", "fails") and "no_solution" in c["flags"]
    assert d["verdict"] == "not computed"


@pytest.mark.slow
def test_a_study_solves_with_a_limit_as_its_series(command):
    Path("own.toml").write_text(
        'model = "section"\nfixed = { b = 1000, h = 300, phi = 16, c = 35, fck = 30, s = 150 }\n'
        '[part.steel]\nanalysis = "solve"\nunknown = "As"\nfind = "least"\noutputs = ["governs"]\n'
        'limits = { w_k = [0.2, "0.3 mm"] }\ngrid = { M = [60, 80, 8000] }\n'
        '[[part.steel.chart]]\nx = "M"\ny = "As"\nseries = "w_limit"\n'
    )
    outcome = command("run", "own.toml", "-o", "out", "--jobs", 1, "--format", "svg")
    assert outcome.status == 0 and "No solution: 2 " in outcome.out
    steel = studies.load("out")["steel"]
    # The part inherits no spacing, which the steel replaces.
    assert float(steel.As.sel(M=80, w_limit=0.3)) == pytest.approx(1184.88, abs=0.006)


def test_set_replaces_a_limit(command):
    Path("own.toml").write_text(
        'model = "section"\nanalysis = "solve"\nunknown = "As"\nfind = "least"\n'
        "limits = { w_k = [0.1, 0.2], sigma_s = 100 }\n"
        "fixed = { b = 1000, h = 300, phi = 16, c = 35, fck = 30, M = 80 }\n"
    )
    settings = ["--set", "w_limit=0.3", "--set", "sigma_s_limit=400"]
    assert command("run", "own.toml", "-o", "out", *settings).status == 0
    assert studies.load("out").As.values == pytest.approx([1184.88], abs=0.006)
