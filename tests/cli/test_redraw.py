"""A second run draws only what has changed, and leaves the same bytes as a run in a new folder."""

from pathlib import Path

import pytest

from ringcrack.charts.publish import earlier, plates

pytestmark = pytest.mark.slow

STUDY = """
model = "tensile_strength"
title = "Strength"
grid = { fcm = [38, 58], h = [100, 200, 400] }

[[chart]]
number = "A"
x = "h"
y = "f_ct"
pages = "fcm"
share = false

[[chart]]
number = "B"
x = "h"
y = "f_ct"
select = { fcm = 38 }
limit = 4

[atlas]
scope = "Thin walls."
"""
EXAMPLE = 'example = { given = { fcm = 38, h = 200 }, step = [{ read = "f_ct" }] }'
ALL = ["A-1", "A-2", "B"]


def contents(folder):
    files = (path for path in Path(folder).rglob("*") if path.is_file())
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in files}


@pytest.fixture
def run(command, monkeypatch):
    """Runs the study into a folder, and gives the diagrams that were drawn."""
    drawn, render = [], plates._render

    def noting(order, atlas):
        drawn.append(order.stem)
        return render(order, atlas)

    monkeypatch.setattr(plates, "_render", noting)

    def run_(folder, *options, study=STUDY):
        drawn.clear()
        Path("study.toml").write_text(study, encoding="utf-8")
        outcome = command("run", "study.toml", "-o", folder, "--jobs", 1, *options)
        assert outcome.status == 0, outcome.err
        return list(drawn)

    return run_


def test_each_change_redraws_what_it_alters_and_no_more(run):
    assert run("out") == ALL
    first = contents("out")
    assert run("out") == [] and contents("out") == first
    study, options = STUDY, []
    changes = [
        ("58", "68", [], ["A-2"]),
        ("limit = 4", "limit = 5", [], ["B"]),
        ('"Strength"', '"Tension"', [], None),
        ("Thin", "Thick", [], []),
        ("[atlas]", f"[atlas]\n{EXAMPLE}", [], ["example.1"]),
        ("", "", ["--lang", "de"], [*ALL, "example.1"]),
    ]
    for turn, (old, new, more, expected) in enumerate(changes):
        study, options, before = study.replace(old, new), options + more, contents("out")
        drawn = run("out", *options, study=study)
        assert drawn == expected or expected is None
        assert run(f"full{turn}", *options, study=study)[:3] == ALL
        assert contents("out") == contents(f"full{turn}")
        assert contents("out")["atlas.pdf"] != before["atlas.pdf"]


def test_a_file_that_was_changed_or_removed_is_made_anew(run):
    run("out", "--format", "svg")
    whole = contents("out")
    changes = {
        "figures/A-1.svg": (b"<svg/>", ["A-1"]),
        "web/B.js": (None, ["B"]),
        ".ringcrack/drawn/A-2.pdf": (whole[".ringcrack/drawn/A-1.pdf"], ["A-2"]),
        ".ringcrack/drawn/B.json": (
            whole[".ringcrack/drawn/B.json"].replace(b"Inputs", b"Others"),
            ["B"],
        ),
        "atlas.pdf": (b"", []),
        ".ringcrack/drawn.json": (b"[]", []),
    }
    for name, (content, expected) in changes.items():
        path = Path("out", name)
        path.unlink() if content is None else path.write_bytes(content)
        assert run("out", "--format", "svg") == expected, name
        assert {n: c for n, c in contents("out").items() if ".edited" not in n} == whole


def test_other_drawing_code_or_options_redraw_all(run, monkeypatch):
    run("out", "--format", "pdf")
    assert run("out", "--format", "pdf", "--style", "grey") == ALL
    monkeypatch.setattr(earlier, "_drawing_code", lambda: "another version")
    assert run("out", "--format", "pdf", "--style", "grey") == ALL
