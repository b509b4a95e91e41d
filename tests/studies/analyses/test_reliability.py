"""Monte Carlo against closed forms. The stress at cracking is proportional to `c_beta`."""

import math

import numpy as np
import pytest
from reference_ring import Ring
from scipy import stats

from ringcrack import studies
from ringcrack.studies.analyses.reliability import reliability
from ringcrack.studies.results.flags import flagged, invalid_reasons

WALL = {"d": 800, "h": 90, "phi": 5, "fcm": 85}
STRENGTH = {"c_beta": {"distribution": "normal", "cov": 0.15}}


def test_probability_and_band_meet_the_normal_distribution():
    spacings = [45, 60, 75]
    found = reliability(
        "ring", STRENGTH, outputs=["sigma_cr"], samples=400_000, confidence=0.99, s=spacings, **WALL
    )
    mean = np.array([Ring(s=s, **WALL).sigma_cr for s in spacings])
    stress = stats.norm(mean, 0.15 * mean)
    assert (found["probability_low"] <= stress.sf(500)).all()
    assert (stress.sf(500) <= found["probability_high"]).all()
    assert (found["probability_high"] - found["probability_low"]).max() < 0.005
    for end, share in (("low", 0.05), ("median", 0.5), ("high", 0.95)):
        assert found[f"sigma_cr_{end}"].values == pytest.approx(stress.ppf(share), rel=0.002)


def test_lognormal_load_and_resistance_meet_their_reliability_index():
    scatter = {
        "fctm": {"distribution": "lognormal", "cov": 0.2},  # about a derived value
        "fyk": {"distribution": "lognormal", "mean": 560, "cov": 0.06},
    }
    found = reliability("ring", scatter, samples=200_000, confidence=0.99, s=50, **WALL)
    load, resistance = math.log(1.04), math.log(1 + 0.06**2)
    margin = math.log(560 / Ring(s=50, **WALL).sigma_cr) + (load - resistance) / 2
    exact = stats.norm.sf(margin / math.sqrt(load + resistance))
    assert found["probability_low"] <= exact <= found["probability_high"]


def test_bounds_are_clopper_and_pearsons_also_without_a_failure():
    found = reliability("ring", STRENGTH, samples=1000, s=[20, 60, 400], **WALL)
    assert found["probability"].values[[0, 2]].tolist() == [0, 1]
    for _, point in found.groupby("s"):
        peer = stats.binomtest(round(1000 * point["probability"].item()), 1000).proportion_ci()
        assert (point["probability_low"].item(), point["probability_high"].item()) == pytest.approx(
            peer
        )


def test_a_limit_counts_like_the_flag():
    by_flag = reliability("ring", STRENGTH, s=60, **WALL)["probability"]
    for limit in ("fyk", "0.5 GPa"):
        found = reliability("ring", STRENGTH, limits={"sigma_cr": limit}, s=60, **WALL)
        assert found["probability"] == by_flag


def test_hold_keeps_the_bars_where_they_were_designed():
    scatter = {"h": {"distribution": "normal", "sd": 8}}
    spacing = Ring(rho=0.35, **WALL).s

    def high(**keys):
        found = reliability("ring", scatter, outputs=["sigma_cr"], **keys, **WALL)
        return found["sigma_cr_high"].item()

    assert high(rho=0.35, hold="s") == pytest.approx(high(s=spacing))
    assert high(rho=0.35) != pytest.approx(high(s=spacing), rel=1e-3)


def test_bond_scatter_leaves_the_probability_of_yielding_as_it_was():
    bond = {"bond_A": {"distribution": "lognormal", "cov": 0.3}}
    with_bond, alone = (reliability("ring", s, s=60, **WALL) for s in (bond | STRENGTH, STRENGTH))
    assert with_bond["probability"] == alone["probability"]


def test_an_impossible_point_is_a_gap_but_an_impossible_sample_an_error():
    found = reliability("ring", STRENGTH, s=[4, 60], **WALL)
    assert np.isnan(found["probability"].values).tolist() == [True, False]
    assert flagged(found, "invalid").values.tolist() == [True, False]
    assert invalid_reasons(found).total() == 1
    with pytest.raises(studies.InputError, match=r"% of the samples .* c must be"):
        reliability("ring", {"c": {"distribution": "normal", "sd": 10}}, s=60, **WALL)


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"failure": "yield"}, "Did you mean 'yields'"),
        ({"limits": {"w_p": "fyk"}}, "differ in unit"),
        ({"limits": {"w_p": 0}}, "above 0"),
        ({"hold": "phi_2"}, "no nominal value"),
        ({"samples": 10**9}, "Reduce samples"),
        ({"c": 95}, "do not fit"),
    ],
)
def test_bad_input_names_the_mend(keys, message):
    with pytest.raises(studies.InputError, match=message):
        reliability("ring", STRENGTH, s=60, **keys, **WALL)
