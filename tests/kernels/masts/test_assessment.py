"""The assessment on the structures of Harling 2015 §4.7, and against the plain Python ring."""

import math

import pytest
from reference_ring import Ring

from ringcrack import studies
from ringcrack.studies.engine.points import check
from ringcrack.studies.results.flags import flagged

EIFA = {"d": 850, "h": 100, "phi": 5, "s": 60, "fcm": 75}
ULM = {"d": 875, "h": 120, "phi": 6, "s": 200, "fcm": 60}
WESEL = {"d": 6000, "h": 350, "phi": 12, "s": 600, "c": 25, "fcm": 33, "tensile": "en13084"}


def assess(ring, cracks_seen, w_seen, dT_seen, **more):
    seen = {"cracks_seen": cracks_seen, "w_seen": w_seen, "dT_seen": dT_seen}
    point = check("ring_assessment", ring | seen | more)
    return point.outputs, {flag.name for flag in point.flags}


def test_eifa_has_more_cracks_than_fit():
    outputs, flags = assess(EIFA, 26, 0.05, 25)
    assert flags == {"too_many_cracks"}
    assert outputs["n_max"] < 26
    assert outputs["dT_past_max"] == math.inf


def test_three_cracks_at_eifa_need_more_than_is_credible():
    outputs, flags = assess(EIFA, 3, 0.04, 25)
    assert flags == {"too_many_cracks"}
    assert outputs["dT_past_min"] == pytest.approx(Ring(**EIFA, cracks=2).outputs()["dT_next"])
    assert not assess(EIFA, 3, 0.04, 25, dT_credible=51)[1]


def test_ulm_yields():
    outputs, flags = assess(ULM, 2, 1.6, 25)
    assert flags == {"yields", "too_wide", "too_many_cracks"}
    assert outputs["sigma_cr"] == pytest.approx(1124, rel=0.002)  # §4.7.3


def test_wesel_has_a_residual_opening():
    outputs, flags = assess(WESEL, 1, 0.5, 0)
    assert flags == {"yields", "too_wide", "residual"}
    assert outputs["w_expected"] == 0
    assert outputs["dT_past_max"] == pytest.approx(28, rel=0.015)  # §4.7.4


@pytest.mark.slow
def test_the_bundled_study_makes_the_same_findings():
    results = studies.run("assessment", jobs=1)
    assert flagged(results["Eifa"].to_dataset(), "too_many_cracks").all()
    assert flagged(results["Ulm"].to_dataset(), "yields").any()
    wesel = results["Wesel"].to_dataset()
    assert flagged(wesel, "residual").all()
    assert not flagged(wesel, "too_many_cracks").any()


@pytest.mark.parametrize("c_05", [1, 0.8])
@pytest.mark.parametrize("cracks", [0, 1, 4, 20, 21])
@pytest.mark.parametrize("dT_seen", [10, 45, 300])
def test_bracket_and_width_meet_the_plain_python_ring(c_05, cracks, dT_seen):
    outputs, flags = assess(EIFA, cracks, 0, dT_seen, c_05=c_05)
    plain = Ring(**EIFA, c_05=c_05, cracks=cracks, dT_p=dT_seen)
    n = plain.n_max
    low = plain.dT(plain.crack_moment(cracks, n), cracks - 1) if cracks else 0
    high = plain.dT(plain.crack_moment(cracks + 1, n), cracks) if cracks < n else math.inf
    assert [outputs["dT_past_min"], outputs["dT_past_max"]] == pytest.approx([low, high])
    assert outputs["w_expected"] == pytest.approx(plain.permanent()[2])
    assert ("too_few_cracks" in flags) == (dT_seen > high)
    plain.dT_p = 25
    assert outputs["w_p"] == pytest.approx(plain.permanent()[2])


def test_the_tolerance_decides_on_widths():
    expected = Ring(**EIFA, dT_p=20).permanent()[2]
    assert not assess(EIFA, 1, expected + 0.049, 20)[1]
    assert assess(EIFA, 1, expected + 0.051, 20)[1] == {"too_wide"}
    assert not assess(EIFA, 1, 0.04, 0)[1]
    assert assess(EIFA, 1, 0.04, 0, w_tolerance=0.02)[1] == {"too_wide", "residual"}


@pytest.mark.parametrize(
    ("seen", "message"),
    [
        ((-1, 0.1, 20), "cracks_seen = -1 is impossible. Give a whole number from 0"),
        ((1.5, 0.1, 20), "cracks_seen = 1.5"),
        ((1, -0.1, 20), "w_seen = -0.1"),
        ((1, 0.1, 5000), "dT_seen = 5000 is impossible. Give a number from 0 up to 1000 K"),
        ((0, 0.1, 20), "a width was seen but no crack"),
    ],
)
def test_impossible_observations_are_refused(seen, message):
    with pytest.raises(studies.InputError, match=message):
        assess(EIFA, *seen)


def test_the_sheet_gives_gradient_widths_and_sentences(command):
    words = (f"{name}={value}" for name, value in WESEL.items())
    status, out, _ = command(
        "check", "ring_assessment", *words, "cracks_seen=1", "w_seen=0.7", "dT_seen=0"
    )
    assert status == 0
    for text in ("past peak gradient, at least", "w_expected", "the hoop steel has yielded"):
        assert text in " ".join(out.split())
