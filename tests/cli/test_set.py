"""`run --set`."""

from pathlib import Path

import pytest

from ringcrack import studies

STUDY = """
model = "ring"
fixed = { d = 800, h = 90, concrete = "C80/95" }
[part.a]
fixed = { s = 60 }
grid = { phi = [4, 5], fR = [0.0, 0.035] }
[part.b]
fixed = { phi = 5, rho = 0.4 }
[part.c]
fixed = { phi = 5, s = 60 }
case = [{ c = 15 }, { c = 20 }]
"""


@pytest.fixture
def run(command):
    Path("masts.toml").write_text(STUDY, encoding="utf-8")
    return lambda *settings: command("run", "masts.toml", *(f"--set={s}" for s in settings))


def test_values_reach_every_part_that_has_the_input(run):
    outcome = run("c=2.5 cm", "fcm=60", "phi=5,6", "s=70")
    assert outcome.status == 0, outcome.err
    tree = studies.load("out/masts")
    expected = studies.sweep("ring", d=800, h=90, fcm=60, c=25, s=70, phi=[5, 6], fR=[0, 0.035])
    assert tree["a"].sigma_cr.variable.equals(expected.sigma_cr.variable)
    assert (tree["b"].c, tree["b"].fcm, tree["b"].phi, tree["b"].rho) == (25, 60, 5, 0.4)
    assert tree["c"].c.values.tolist() == [15, 20]
    assert "leaves part.c unchanged" in outcome.err and "leaves part.b unchanged" in outcome.err


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        (["c_beta=1,3"], "decimal point"),
        (["c_bta=1"], "Did you mean 'c_beta'"),
        (["c"], "NAME=VALUE"),
        (["d=900", "d=1000"], "twice"),
        (["d=3 kN"], "unit"),
    ],
)
def test_a_setting_that_cannot_be_meant_is_refused(run, settings, message):
    outcome = run(*settings)
    assert outcome.status == 2 and message in outcome.err
