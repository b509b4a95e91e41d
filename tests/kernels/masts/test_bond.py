"""The bond methods against each other, against hand formulas and against SciPy."""

import numpy as np
import pytest
import xarray as xr
from scipy.integrate import solve_ivp

from ringcrack import studies
from ringcrack.studies.engine.points import evaluate
from ringcrack.studies.results.flags import flagged

ES = 200000
BAR = {"d": 500, "phi": 4, "fcm": 35, "sigma_s": 450}


def sample(count, seed):
    random = np.random.default_rng(seed)
    return {
        "d": 10 ** random.uniform(2.3, 4.3, count),
        "phi": random.uniform(3, 28, count),
        "fcm": random.uniform(20, 130, count),
        "sigma_s": 10 ** random.uniform(0, 3.5, count),
        "mu": random.uniform(0, 1.5, count),
        "bond_A": random.uniform(0.05, 1.2, count),
        "bond_N": random.uniform(0, 0.5, count),
    }


def bond(inputs, **more):
    return evaluate("bond", inputs | more, jobs=1).values


def by_hand(phi, sigma, B, N):
    """Slip and length of a straight bar, from σ²/(2 Es) = 4 B δ^(1+N) / (φ (1 + N))."""
    slip = ((1 + N) * phi * sigma**2 / (8 * B * ES)) ** (1 / (1 + N))
    return slip, 2 * slip * ES / ((1 - N) * sigma)


def by_scipy(d, phi, fcm, sigma_s, mu, bond_A, bond_N):
    """The equations as published, along y and in plain δ and σ, up to the stress at the crack."""
    B = bond_A * fcm**0.67

    def slopes(_, state):
        return state[1] / ES, 4 * B * abs(state[0]) ** bond_N / phi + 2 * mu * state[1] / d

    def crack(_, state):
        return state[1] - sigma_s

    crack.terminal = True
    sigma = sigma_s * 1e-6 ** ((1 + bond_N) / (1 - bond_N))
    slip, y = by_hand(phi, sigma, B, bond_N)
    options = {"rtol": 1e-11, "atol": 0, "events": crack, "dense_output": True}
    return solve_ivp(slopes, (y, 1e7), [slip, sigma], "DOP853", **options)


def test_factor_meets_closed():
    inputs = sample(2000, 1)
    closed, factor = bond(inputs, method="closed"), bond(inputs, method="factor")
    for name in ("w", "l_e", "tau_max"):
        np.testing.assert_allclose(factor[name], closed[name], rtol=1e-6, equal_nan=False)
    assert not closed["friction_share"].any()


@pytest.mark.slow
def test_friction_meets_solve_ivp():
    inputs = sample(60, 2)
    found = bond(inputs, method="friction")
    for k in range(60):
        bar = {name: values[k] for name, values in inputs.items()}
        solution = by_scipy(**bar)
        slip, sigma = solution.y[:, -1]
        tau = bar["bond_A"] * bar["fcm"] ** 0.67 * slip ** bar["bond_N"]
        friction = 2 * bar["mu"] * sigma / bar["d"]
        expected = 2 * slip, solution.t[-1], tau, friction / (friction + 4 * tau / bar["phi"])
        names = "w", "l_e", "tau_max", "friction_share"
        assert [found[name][k] for name in names] == pytest.approx(expected, rel=1e-6)


@pytest.mark.parametrize(
    "straight",
    [
        {"method": "friction", "mu": 0},
        {"method": "friction", "curvature": False},
        {"method": "closed", "curvature": False},
    ],
)
def test_without_curvature_pressure_the_bar_is_straight(straight):
    inputs = sample(500, 3)
    B = inputs["bond_A"] * inputs["fcm"] ** 0.67
    slip, length = by_hand(inputs["phi"], inputs["sigma_s"], B, inputs["bond_N"])
    found = bond(inputs, **straight)
    np.testing.assert_allclose(found["w"], 2 * slip, rtol=1e-6)
    np.testing.assert_allclose(found["l_e"], length, rtol=1e-6)


def test_friction_with_constant_bond_meets_its_exact_solution():
    # By hand, for N = 0: σ = b/k (e^(k y) − 1) with b = 4B/φ and k = 2μ/d.
    inputs = sample(500, 4)
    b = 4 * inputs["bond_A"] * inputs["fcm"] ** 0.67 / inputs["phi"]
    k = 2 * 0.7 / inputs["d"]
    length = np.log1p(k * inputs["sigma_s"] / b) / k
    found = bond(inputs, method="friction", bond_N=0, mu=0.7)
    np.testing.assert_allclose(found["l_e"], length, rtol=1e-6)
    np.testing.assert_allclose(found["w"], 2 * (inputs["sigma_s"] - b * length) / (k * ES), 1e-6)


def test_friction_lies_1_to_16_per_cent_below_closed_on_the_cases_of_harling_bild_42():
    cases = {"d": [500, 1000], "sigma_s": [250, 450], "fcm": [35, 85], "fR": [0, 0.039]}
    w = studies.sweep("bond", phi=4, method=["closed", "friction"], **cases)["w"]
    below = 100 * (1 - w.sel({"method": "friction"}) / w.sel({"method": "closed"}))
    assert 1 <= below.min() < 2
    assert round(below.max().item()) == 16


@pytest.mark.parametrize("method", ["closed", "factor", "friction"])
def test_no_stress_gives_no_crack(method):
    found = bond(BAR, sigma_s=0, method=method)
    assert [found[name] for name in ("w", "l_e", "tau_max", "friction_share")] == [0, 0, 0, 0]


def test_extreme_inputs_end_with_a_number_or_a_flag():
    results = studies.sweep(
        "bond", method=["factor", "friction"], d=[50, 1130, 5e5], phi=[1, 24], fcm=[9, 300],
        sigma_s=[-1, 1e-30, 1e4, np.inf], mu=[0, 2], bond_A=[0.001, 10], bond_N=[0, 0.95],
    )  # fmt: skip
    explained = flagged(results, "invalid") | flagged(results, "not_converged")
    assert ((results["w"] > 0) & (results["l_e"] > 0) == ~explained).all()


def test_an_integration_that_runs_out_of_steps_says_so():
    # f_nk = 1.0526 makes N* = 0.99996, for which the start lies e^-400000 below the stress.
    bar = {"d": 1255, "phi": 4, "fcm": 25, "fR": 0, "bond_N": 0.95, "sigma_s": 450}
    results = studies.sweep("bond", method="factor", **bar)
    assert flagged(results, "not_converged")
    assert np.isnan(results["w"])


def test_profile_meets_solve_ivp_along_the_bar():
    profile = studies.bond_profile(**BAR, method="friction").isel(step=slice(20, None))
    solution = by_scipy(**BAR, mu=0.7, bond_A=0.9, bond_N=0.12)
    slip, sigma = solution.sol(profile["y"].values)
    np.testing.assert_allclose(profile["slip"], slip, rtol=2e-6)
    np.testing.assert_allclose(profile["sigma"], sigma, rtol=2e-6)
    np.testing.assert_allclose(profile["tau"], 0.9 * 35**0.67 * slip**0.12, rtol=2e-6)


def test_closed_profile_is_a_power_of_y_on_a_grid_with_an_impossible_bar():
    profiles = studies.bond_profile(**BAR | {"sigma_s": [-5, 250, 450]}, curvature=False)
    assert flagged(profiles.sel(sigma_s=-5), "invalid").all()
    profiles = profiles.sel(sigma_s=[250, 450])
    expected = profiles["w"] / 2 * (profiles["y"] / profiles["l_e"]) ** (2 / (1 - 0.12))
    xr.testing.assert_allclose(profiles["slip"], expected, rtol=1e-10)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"sigma_s": -1}, "sigma_s = -1"),
        ({"mu": -0.1}, "mu = -0.1"),
        ({"method": "frictoin"}, "Did you mean 'friction'"),
        ({"d": 50, "phi": 25}, "too thick"),
        ({"resolution": 1}, "resolution = 1"),
    ],
)
def test_bad_input_is_refused(change, message):
    with pytest.raises(studies.InputError, match=message):
        studies.bond_profile(**BAR | change)


def test_bond_law_by_hand():
    straight = studies.sweep("bond_law", slip=0.1, fcm=85, fR=0.056)
    assert straight["tau"] == pytest.approx(0.95 * 85**0.67 * 0.1**0.12)
    f_nk = 1 + 60 / 300 * 1 * 1.1
    curved = studies.sweep("bond_law", slip=0.1, fcm=25, fR=0, d=300)
    assert curved["tau"] == pytest.approx(f_nk * 0.29 * 25**0.67 * 0.1 ** (f_nk * 0.074))
