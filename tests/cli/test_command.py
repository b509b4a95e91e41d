"""The command, study files, and what a run leaves in its folder."""

import json
import subprocess
import sys
from pathlib import Path

import pytest
import xarray as xr
from pypdf import PdfReader

from ringcrack import studies
from ringcrack.cli import atlas, validation
from ringcrack.studies.storage.folder import output_folder
from ringcrack.studies.validation import reference_cases

STUDY = """
model = "ring"
title = "Hoop steel"
outputs = ["sigma_cr", "w_p"]

[fixed]
d = 800
c = 20
concrete = "C80/95"

[grid]
h = ["7 cm", "15 cm"]
phi = [4, 5]
s = { start = 40, stop = 100, step = 5 }

[[chart]]
x = "s"
y = "sigma_cr"
series = "phi"
pages = ["h"]
limit = 500
"""
EIFA = ["d=850", "h=100", "phi=5", "s=60", "fcm=75"]


def write(text=STUDY):
    Path("study.toml").write_text(text, encoding="utf-8")
    return "study.toml"


def contents(folder="out/study"):
    return {path: path.read_bytes() for path in Path(folder).rglob("*") if path.is_file()}


def run(command, text=STUDY):
    return command("run", write(text), "--jobs", 1)


@pytest.mark.slow
def test_run_writes_results_and_atlas_and_plot_redraws_the_same_bytes(command):
    outcome = run(command)
    assert (outcome.status, outcome.err) == (0, "") and "52 points and 2 diagrams" in outcome.out
    stored = studies.load("out/study/results.nc")
    xr.testing.assert_identical(stored, studies.run("study.toml"))
    assert stored.h.values.tolist() == [70, 150] and stored.fcm == 88
    assert PdfReader("out/study/atlas.pdf").outline

    first = contents()
    assert run(command).status == 0 and contents() == first
    Path("study.toml").unlink()
    Path("out/study/atlas.pdf").unlink()
    assert command("plot", "out/study/results.nc", "--jobs", 1).status == 0
    assert contents() == first


@pytest.mark.slow
@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("[grid]", "[grids]", "Did you mean 'grid'"),
        ("c = 20", "cc = 20", "Did you mean 'c'"),
        ('"ring"', '"rung"', "Did you mean 'ring'"),
        ("d = 800", 'd = "800 kg"', "no unit for d"),
        ("d = 800", "d = 0.8", '"0.8 m"'),
        ("d = 800", "d = nan", "d = nan is impossible"),
        ("d = 800", "d = [800]", "Move it to [grid]"),
        ("d = 800", "d = 0,8", "decimals with a point"),
        ("d = 800", "d = 80 cm", "in quotes"),
        ("d = 800", "", "needs d"),
        ("d = 800", "d = 800\nphi = 4", "phi is given twice"),
        ("[4, 5]", "[]", "phi is empty"),
        ("[4, 5]", "[4, nan]", "holds nan"),
        ("[4, 5]", "[4, 5", "line"),
        ("step = 5", "step = 0", "step = 0"),
        ("step = 5", "step = -5", "positive step"),
        ("step = 5", "stpe = 5", "Did you mean 'step'"),
        ("step = 5", "step = 1e-9", "limit is 10,000,000"),
        ("c = 20", "c = 200", "c = 200, phi = 4, h = 70: cover and bar do not fit"),
        ('y = "sigma_cr"', 'y = "sigma"', "sigma_cr"),
        ("[[chart]]", "[chart]", "a heading in [[ ]]"),
        ("Hoop steel", r"Hoop\u0000steel", "NUL character"),
        ("limit = 500", "limt = 500", "Did you mean 'limit'"),
        ('["7 cm", "15 cm"]', "{ start = 70, stop = 150, num = 2001 }", "limit is 2,000"),
        ("[fixed]", "#" * 1_000_001 + "\n[fixed]", "limit is 1,000,000"),
    ],
    ids=lambda text: text[:20],
)
def test_bad_study_gets_one_message_and_overwrites_nothing(command, old, new, message):
    studies.run(write(), "out/study")
    before = contents()
    outcome = run(command, STUDY.replace(old, new))
    assert (outcome.status, outcome.out) == (2, "")
    assert message in outcome.err and outcome.err.count("\n") == 1
    assert contents() == before


@pytest.mark.slow
def test_impossible_points_are_counted_and_the_run_goes_on(command):
    outcome = run(command, STUDY.replace('"7 cm"', "22"))
    assert outcome.status == 0 and "26 invalid: cover and bar do not fit" in outcome.out


def test_unwritable_folder(command):
    Path("file").touch()
    outcome = command("run", write(), "-o", "file/out")
    assert outcome.status == 2 and "Cannot write to file/out" in outcome.err


@pytest.mark.slow
def test_own_outdated_files_go_and_the_users_stay(command):
    run(command)
    Path("out/study/figures/mine.pdf").write_text("mine")
    run(command, STUDY.replace('["7 cm", "15 cm"]', "[70]"))
    assert sorted(path.name for path in Path("out/study/figures").glob("*.pdf")) == [
        "1.pdf",
        "mine.pdf",
    ]


@pytest.mark.slow
@pytest.mark.parametrize("name", ["index.html", "results.nc", "figures"])
def test_a_users_file_is_never_overwritten(command, name):
    Path("out/study").mkdir(parents=True)
    Path("out/study", name).write_text("mine")
    outcome = run(command)
    assert outcome.status == 2 and f"{name} is in the way" in outcome.err
    assert Path("out/study", name).read_text() == "mine"


@pytest.mark.slow
@pytest.mark.parametrize(
    ("failure", "advice"), [(KeyboardInterrupt(), "Stopped"), (OSError(28, "full"), "Make room")]
)
def test_a_failed_run_leaves_earlier_results(command, monkeypatch, failure, advice):
    run(command)
    before = contents()

    def fail(*arguments, **options):
        raise failure

    monkeypatch.setattr(atlas, "publish", fail)
    outcome = run(command, STUDY.replace("c = 20", "c = 25"))
    assert outcome.status == 1 and advice in outcome.err and contents() == before


def test_two_runs_cannot_share_a_folder(command):
    with output_folder(Path("out/study")):
        outcome = run(command)
    assert outcome.status == 2 and "Another run" in outcome.err


PARTS = """
model = "ring"
fixed = { d = 800, h = 100, phi = 5, s = 60, fcm = 85 }

[part.spacing]
grid = { rho = { start = 0.2, stop = 0.4, step = 0.02 }, cracks = [1, "auto"] }

[part.design]
model = "ring_design"
case = [{ label = { en = "thin", de = "dünn" }, h = 70 }, { label = "weak", concrete = "C30/37" }]
"""


def test_parts_inherit_and_give_a_tree(command):
    tree = studies.run(write(PARTS), "parts")
    assert list(tree.children) == ["spacing", "design"]
    assert tree["spacing"].sel(rho=0.3, cracks="auto").d == 800
    assert tree["design"].h.values.tolist() == [70, 100]
    assert tree["design"].fcm.values.tolist() == [85, 38]
    xr.testing.assert_identical(studies.load("parts"), tree)
    outcome = run(command, PARTS.replace("fcm = 85", "fcm = 85, fyc = 400"))
    assert outcome.status == 2 and "Did you mean 'fyk'" in outcome.err


def test_load_refuses_what_it_cannot_vouch_for(command):
    Path("text.nc").write_text("no results")
    xr.Dataset({"a": 1}).to_netcdf("foreign.nc", engine="h5netcdf")
    later = studies.run(write()).assign_attrs(format_version=99)
    later.to_netcdf("later.nc", engine="h5netcdf")
    messages = {
        "text": "Cannot read",
        "foreign": "not written by",
        "later": "Upgrade",
        "no": "exist",
    }
    for name, message in messages.items():
        outcome = command("plot", f"{name}.nc")
        assert outcome.status == 2 and message in outcome.err


def test_check_prints_a_sheet_and_exits_0_for_a_failing_design(command):
    outcome = command("check", "ring", "d=875", "h=12 cm", "phi=6", "s=200", "fcm=60")
    assert outcome.status == 0 and "Verdict: fails (yields)" in outcome.out
    assert ["sigma_cr", "1124", "MPa"] in [line.split()[:3] for line in outcome.out.split("\n")]
    german = command("check", "ring", *EIFA, "fR=0", "--lang", "de", "--title", "Mast [7]").out
    assert german.startswith("Mast [7]\n")
    assert "487,8" in german and "rückgerechnet" in german and "Beurteilung" in german


def test_check_says_that_en13084_ignores_a_measured_fctm(command):
    assert "no effect" in command("check", "ring", *EIFA, "tensile=en13084", "fctm=4").out
    assert "no effect" not in command("check", "ring", *EIFA, "tensile=en13084").out


def test_check_names_an_output_that_is_a_choice(command):
    out = command("check", "pile_design", "D=1200", "phi=26", "c=90", "fck=25", "M=900").out
    [line] = [line for line in out.split("\n") if line.startswith("  governs")]
    assert line.split()[1].isalpha()


def test_check_json_has_null_for_what_is_not_finite(command):
    inputs = ["d=300", "h=70", "phi=6", "fcm=85", "w_limit=0.4"]
    sheet = json.loads(command("check", "ring_design", *inputs, "--json").out)
    assert list(sheet) == ["inputs", "outputs", "flags", "verdict"] and sheet["inputs"]["c"] == 20
    assert sheet["outputs"]["s_w"] is None and sheet["outputs"]["s_din4228"] is None


@pytest.mark.parametrize(
    ("extra", "message"),
    [
        ("c=120", "do not fit in the wall"),
        ("cracks=-1", "whole number from 0"),
        ("dT_max=5000", "up to 1000 K"),
        ("fR=nan", "no number"),
        ("d=900", "d is given twice"),
        ("fR", "no NAME=VALUE"),
    ],
)
def test_check_refuses_bad_input(command, extra, message):
    outcome = command("check", "ring", *EIFA, extra)
    assert (outcome.status, outcome.out) == (2, "") and message in outcome.err


def test_list_and_init(command):
    assert {"appendix", "ring_design"} <= set(command("list").out.split())
    assert "steel stress at cracking" in command("list", "ring").out
    assert command("init", "appendix").status == 0
    assert studies.run("appendix.toml").equals(studies.run("appendix"))
    Path("appendix.toml").write_text("edited")
    assert command("init", "appendix").status == 2 and Path("appendix.toml").read_text() == "edited"


def test_validate_exits_1_on_a_miss(command, monkeypatch):
    case = reference_cases()[0]
    monkeypatch.setattr(validation, "reference_cases", lambda: [case])
    assert command("validate", "-o", "report").status == 0
    assert "488,487.806" in Path("report/validation.csv").read_text(encoding="utf-8")
    case["expect"] = {"sigma_cr": 480}
    outcome = command("validate")
    assert outcome.status == 1 and "MISS" in outcome.out


@pytest.mark.slow
@pytest.mark.parametrize(
    ("option", "printed"), [("--help", "validate"), ("--version", "ringcrack")]
)
def test_help_and_version_import_no_heavy_library(option, printed):
    arguments = [sys.executable, "-X", "importtime", "-m", "ringcrack.cli", option]
    finished = subprocess.run(arguments, capture_output=True, text=True, check=True)
    imported = {line.rpartition("|")[2].strip() for line in finished.stderr.splitlines()}
    assert printed in finished.stdout and "typer" in imported
    assert not imported & {"numpy", "numba", "xarray", "pandas", "matplotlib", "pint", "pydantic"}
