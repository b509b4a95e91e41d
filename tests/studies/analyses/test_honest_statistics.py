"""No analysis ranks noise, depends on the order of words, or hides a failing point."""

import itertools
import json

import numpy as np
import pytest
from matplotlib.text import Text
from reference_ring import Ring
from scipy.optimize import brentq

from ringcrack import charts, studies
from ringcrack.studies.inputs import limits

TIE = {"h": 400, "phi": 16, "c": 40, "As": 1500, "As_2": 1500, "d_2": 48, "N": 700}
SLAB = {"b": 1000, "h": 250, "c": 30, "fck": 30}
MAST = {"d": 800, "h": 90, "phi": 4, "s": 40}


def notes(results):
    return " ".join(note["en"] for note in json.loads(results.attrs["notes"]))


@pytest.mark.parametrize(
    ("analysis", "measures"),
    [(studies.sobol, ["S1", "ST"]), (studies.morris, ["mu_star", "sigma"])],
)
def test_an_output_that_does_not_vary_is_not_ranked(analysis, measures):
    ranges = {"fck": (20, 50), "b": (800, 1200)}
    found = analysis("section", ranges, outputs=["sigma_s", "w_en1992"], **TIE)
    for measure in measures:
        assert (found[measure].sel(output="sigma_s") == 0).all()
        assert (found[measure].sel(output="w_en1992") > 0).all()
    assert "steel stress at the crack does not vary" in notes(found)
    assert charts.text_faults(charts.figure(found, "ranking")) == []


def test_noise_is_no_elasticity():
    found = studies.elasticities(
        "section", ["fck", "b", "N"], outputs="sigma_s", **TIE, fck=30, b=900
    )
    assert found.elasticity.values.ravel().tolist() == [0, 0, pytest.approx(1)]


def test_morris_gives_one_ranking_for_any_order_of_the_choices():
    def effects(words):
        ranges = {"fck": (25, 35), "restraint": words}
        found = studies.morris("min_reinforcement", ranges, outputs="As_min", h=300, sigma_s=300)
        return tuple(found.mu_star.values.ravel())

    (found,) = set(map(effects, itertools.permutations(["en1992", "internal", "external"])))
    # By hand: k is 1, 0.8 and 1, so two of the three pairs differ by 0.2 · 2.9 MPa · 1000 mm.
    assert found[1] == pytest.approx(2 / 3 * 0.2 * 2.9 * 1000, rel=0.03)


def test_morris_takes_listed_numbers_in_any_order():
    found = [
        studies.morris(
            "ring", {"phi": {"values": bars}}, outputs="sigma_cr", d=800, h=90, s=50, fcm=60
        )
        for bars in ([4, 5, 6], [5, 6, 4])
    ]
    assert found[0].mu_star.item() == found[1].mu_star.item() > 0


def test_a_ranking_says_that_some_samples_fail():
    found = studies.sobol("ring", {"fcm": (45, 125)}, outputs="w_p", samples=64, **MAST)
    assert studies.flagged(found, "yields")


def test_samples_that_would_not_fit_in_memory_are_refused(monkeypatch):
    monkeypatch.setattr(limits, "free_memory", lambda: 4 * 10**9)
    with pytest.raises(studies.InputError, match=r"half of the free memory\. Reduce samples"):
        studies.sobol("ring", {"fcm": (45, 125), "c": (15, 25)}, samples=2**22, **MAST)


def test_a_limit_on_what_the_model_cannot_give_is_refused():
    with pytest.raises(studies.InputError, match="Unknown number of first_crack in limits 'w_cr'"):
        studies.audit("first_crack", {"w_cr": 1}, h=100, phi=5, s=[50, 60], fcm=85)


def test_the_value_up_to_which_a_rule_holds_passes_even_on_a_coarse_axis():
    found = studies.audit("ring", {"sigma_cr": 500}, along="fcm", fcm=[35, 125], **MAST)
    exact = brentq(lambda fcm: Ring(**MAST, fcm=fcm).sigma_cr - 500, 35, 125)
    assert exact - 1e-4 < found.adequate_up_to.item() <= exact


@pytest.fixture(scope="module")
def moments():
    grid = {"s": [75, 150, 250], "M": range(5, 151, 5), "phi": [10, 16]}
    limits = {"w_din1992": 0.3, "sigma_s": 400}
    return studies.audit("section", limits, by=["s", "phi"], along="M", **SLAB, **grid)


def test_a_curve_of_limits_carries_the_flags_of_its_own_points(moments):
    assert studies.flagged(moments, "yields").any()
    figure = charts.lines(moments, "s", "adequate_up_to", series="phi")
    text = " ".join(" ".join(each.get_text() for each in figure.findobj(Text)).split())
    assert "steel yields" not in text and "EN 13084-2: " not in text
    assert "only the end of the range" in text


def test_the_end_of_the_axis_is_flagged_as_such(moments):
    ends = studies.flagged(moments.assign(flags=moments.adequate_flags), "end_of_range")
    assert ends.sum() == 1 and np.array_equal(ends, moments.adequate_up_to == 150)


def test_shares_carry_no_flags_of_single_points(moments):
    figure = charts.lines(moments, "s", "share_failing", series="phi")
    assert "steel yields" not in " ".join(each.get_text() for each in figure.findobj(Text))


def test_points_that_keep_the_limits_but_fail_the_model_are_reported():
    wall = {"d": 800, "h": 100, "phi": 5, "fcm": 85}
    with pytest.warns(studies.InputWarning, match="yields at 50 % of them"):
        audit = studies.audit("ring", {"w_p": 1}, s=[40, 100], **wall)
    assert "Not counted as failing, at 50 %" in notes(audit)
    scatter = {"c": {"distribution": "normal", "sd": 1}}
    with pytest.warns(studies.InputWarning, match="yields at 100 % of them"):
        chance = studies.reliability("ring", scatter, limits={"w_p": 1}, samples=100, s=100, **wall)
    assert chance.probability == 0 and "Not counted as failing" in notes(chance)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(("failure", "share"), [("yields", 0.5), ([], 0)])
def test_an_audit_counts_the_flags_that_are_chosen(failure, share):
    wall = {"d": 800, "h": 100, "phi": 5, "fcm": 85}
    found = studies.audit("ring", {"w_p": 1}, failure=failure, along="s", s=[40, 100], **wall)
    assert found.share_failing == share
    end = brentq(lambda s: Ring(**wall, s=s).sigma_cr - 500, 40, 100) if share else 100
    assert found.adequate_up_to == pytest.approx(end)
