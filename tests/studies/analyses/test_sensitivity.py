"""Sobol, Morris and elasticities, against closed forms and the plain Python ring."""

import json
import math

import numpy as np
import pytest
import xarray as xr
from reference_ring import Ring
from scipy import stats

from ringcrack import studies
from ringcrack.kernels.jit import formula
from ringcrack.studies.analyses._distributions import parse_distributions
from ringcrack.studies.declaration import INVALID, REQUIRED, Model, step
from ringcrack.studies.models import get_model
from ringcrack.studies.quantities import Quantity
from ringcrack.studies.text import Text

MAST = {"d": 800, "h": 90, "phi": 5, "s": 60, "fcm": 85}


def without(*names):
    return {name: value for name, value in MAST.items() if name not in names}


@formula
def ishigami(x1, x2, x3):
    return math.sin(x1) + 7 * math.sin(x2) ** 2 + 0.1 * x3**4 * math.sin(x1)


@formula
def linear(x1, x2, x3):
    return 3 * x1 - 2 * x2 + 0 * x3


class Function(Model):
    def quantity(self, name):
        return Quantity(name, name, name, name)


FUNCTIONS = Function(
    name="functions",
    title=Text("Test functions", "Testfunktionen"),
    source="Ishigami and Homma 1990",
    inputs=dict.fromkeys(("x1", "x2", "x3"), REQUIRED),
    outputs=("ishigami", "linear"),
    flags=(INVALID,),
    steps=(step(ishigami, "ishigami"), step(linear, "linear")),
)
CUBE = dict.fromkeys(FUNCTIONS.inputs, (-math.pi, math.pi))


def ishigami_indices():
    """From the partial variances of the function, integrated by hand for a = 7 and b = 0.1."""
    v1, v2, v13 = (1 + 0.1 * math.pi**4 / 5) ** 2 / 2, 49 / 8, 0.01 * math.pi**8 * 8 / 225
    total = v1 + v2 + v13
    return {"S1": np.array([v1, v2, 0]) / total, "ST": np.array([v1 + v13, v2, v13]) / total}


@pytest.mark.parametrize("seed", range(5))
def test_ishigami_indices_lie_within_their_intervals(seed):
    found = studies.sobol(FUNCTIONS, CUBE, outputs=["ishigami"], samples=2**14, seed=seed)
    for name, exact in ishigami_indices().items():
        low, high = found[f"{name}_low"].values[0], found[f"{name}_high"].values[0]
        assert ((low <= exact) & (exact <= high)).all()
        assert (high - low).max() < 0.06
        assert found[name].values[0] == pytest.approx(exact, abs=0.005)
    assert found["mean"].item() == pytest.approx(3.5, abs=0.005)


def test_intervals_are_as_wide_as_salibs_bootstrap():
    from SALib.analyze.sobol import analyze
    from SALib.sample.sobol import sample

    problem = {"num_vars": 3, "names": [*CUBE], "bounds": [*CUBE.values()]}
    x1, x2, x3 = sample(problem, 4096, calc_second_order=False, seed=1).T
    y = np.sin(x1) * (1 + 0.1 * x3**4) + 7 * np.sin(x2) ** 2
    peer = analyze(problem, y, calc_second_order=False, seed=1)
    found = studies.sobol(FUNCTIONS, CUBE, outputs=["ishigami"])
    for name in ("S1", "ST"):
        half = (found[f"{name}_high"] - found[name]).values[0]
        assert half == pytest.approx(peer[f"{name}_conf"], rel=0.35)


def test_normal_lognormal_and_discrete_inputs_share_a_linear_variance():
    # Var(3 x1 − 2 x2) = 9 Var(x1) + 4 Var(x2).
    for x2, variance in (
        ({"distribution": "lognormal", "mean": 10, "cov": 0.3}, 9.0),
        ({"values": [0, 3, 6]}, 6.0),
    ):
        ranges = {"x1": {"distribution": "normal", "mean": 5, "sd": 2}, "x2": x2}
        found = studies.sobol(FUNCTIONS, ranges, outputs=["linear"], x3=0)
        total = 36 + 4 * variance
        assert found["S1"].values[0] == pytest.approx([36 / total, 4 * variance / total], abs=0.01)
        assert found["std"].item() == pytest.approx(math.sqrt(total), rel=0.01)


def test_the_diameter_moves_the_width_but_not_the_stress():
    ranges = {"d": ("0.3 m", "1.3 m"), "h": (70, 150), "phi": {4, 5, 6}}
    found = studies.sobol("ring", ranges, outputs=["sigma_cr", "w_p"], s=60, fcm=85)
    assert found["S1"].dims == found["ST"].dims == ("output", "parameter")
    assert found["ST_high"].sel(output="sigma_cr", parameter="d") == 0
    assert found["ST_low"].sel(output="w_p", parameter="d") > 0.02
    assert "d" not in found.coords


def test_a_single_range_explains_all_or_nothing():
    alone = studies.sobol("ring", {"h": (70, 150)}, outputs=["sigma_cr"], **without("h"))
    assert alone["ST"].item() == pytest.approx(1, abs=0.01)
    constant = studies.sobol("ring", {"d": (300, 900)}, outputs=["sigma_cr"], **without("d"))
    assert constant["ST"].item() == constant["S1"].item() == 0


@pytest.mark.parametrize("analysis", [studies.sobol, studies.morris])
def test_a_seed_repeats_and_an_axis_repeats_the_study(analysis):
    def run(**changes):
        ranges = {"h": (70, 150), "s": (40, 100), "tensile": ["en1992", "en13084"]}
        return analysis("ring", ranges, outputs=["w_p"], **without("h", "s") | changes)

    xr.testing.assert_identical(run(), run(jobs=1))
    assert not run().equals(run(seed=1))
    xr.testing.assert_equal(run(fcm=[45, 85]).sel(fcm=85), run())


@pytest.mark.parametrize("analysis", [studies.sobol, studies.morris])
def test_invalid_samples_are_refused_with_share_and_reason(analysis):
    # The wall is thicker than the radius for h > 150: half of this range.
    with pytest.raises(studies.InputError, match=r"(50|4\d\.?\d*|5\d\.?\d*) % of the samples") as e:
        analysis("ring", {"h": (100, 200), "s": (40, 80)}, d=300, phi=5, fcm=85)
    assert "thicker than the radius" in str(e.value)


def test_an_output_without_a_value_is_refused():
    with pytest.raises(studies.InputError, match=r"s_din4228 .* no value for 50 % of the samples"):
        studies.sobol("ring_design", {"phi": {5, 6}}, outputs=["s_din4228"], d=800, h=90, fcm=85)


def test_sampled_plain_bars_keep_their_note_and_flag():
    found = studies.sobol("ring", {"fR": (0, 0.07)}, outputs=["w_p"], **MAST)
    notes = json.loads(found.attrs["notes"])
    assert any("inferred" in note["en"] and note["input"] is None for note in notes)
    assert found["share_extrapolated"].item() == pytest.approx(0.5, abs=0.01)


def test_morris_effects_of_a_linear_function_are_slope_times_range():
    ranges = {"x1": (0, 2), "x2": (10, 15), "x3": (0, 1)}
    found = studies.morris(FUNCTIONS, ranges, outputs=["linear"], trajectories=20).isel(output=0)
    assert found["mu"].values == pytest.approx([6, -10, 0])
    assert found["mu_star"].values == pytest.approx([6, 10, 0])
    assert found["sigma"].values == pytest.approx(0, abs=1e-9)


def test_elasticities_match_the_plain_ring():
    names = ["h", "s", "fcm", "fR", "bond_A"]
    point = MAST | {"fR": 0.02}
    found = studies.elasticities("ring", names, outputs=["w_p"], **point).isel(output=0)
    for name in names:
        value = point.get(name, 0.29 + 0.61 * 0.02 / 0.039)

        def width(factor, name=name, value=value):
            return Ring(**point | {name: value * factor}).outputs()["w_p"]

        row = found.sel(parameter=name)
        slope = math.log(width(1.001) / width(1 / 1.001)) / (2 * math.log(1.001))
        assert row["elasticity"].item() == pytest.approx(slope, abs=1e-5)
        assert [row["lowered"].item(), row["raised"].item()] == pytest.approx(
            [width(0.9), width(1.1)]
        )


def test_a_kink_shows_in_the_one_sided_elasticities():
    # The bond constants change slope at the default fR; the stress is proportional to c_beta.
    found = studies.elasticities("ring", outputs=["sigma_cr", "w_p"], **MAST)
    kink = found.sel(output="w_p", parameter="fR")
    assert kink["elasticity_below"] < 2 * kink["elasticity_above"] < 0
    assert found["elasticity"].sel(output="sigma_cr", parameter="c_beta") == pytest.approx(1)
    assert not {"cracks", "c_05", "tensile"} & set(found["parameter"].values)


@pytest.mark.parametrize(
    ("written", "peer"),
    [
        ({"distribution": "normal", "mean": "2 cm", "sd": 0.5}, stats.norm(20, 0.5)),
        (
            {"distribution": "normal", "mean": 20, "cov": 0.25, "min": 15, "max": 30},
            stats.truncnorm(-1, 2, 20, 5),
        ),
        (
            {"distribution": "lognormal", "mean": 20, "sd": 10},
            stats.lognorm(math.sqrt(math.log(1.25)), scale=20 / math.sqrt(1.25)),
        ),
        (["1 cm", 30], stats.uniform(10, 20)),
    ],
)
def test_quantiles_match_scipy(written, peer):
    shares = np.linspace(0.01, 0.99, 9)
    cover = parse_distributions(get_model("ring"), "ranges", {"c": written})["c"]
    assert cover.quantile(shares) == pytest.approx(peer.ppf(shares))


def test_counts_and_strength_classes_are_ranges_too():
    ranges = {"cracks": (1, 3), "concrete": ("C30/37", "C80/95")}
    parsed = parse_distributions(get_model("ring"), "ranges", ranges)
    assert parsed["cracks"].quantile(np.array([0, 0.5, 1])).tolist() == [1, 2, 3]
    assert (parsed["fcm"].low, parsed["fcm"].high) == (38, 88)


@pytest.mark.parametrize(
    ("ranges", "keys", "message"),
    [
        ({}, {}, "varies nothing"),
        ({"cc": (15, 30)}, {}, "Did you mean 'c'"),
        ({"c": (30, 15)}, {}, "lower end first"),
        ({"c": (0.015, 0.03)}, {}, '"0.015 m"'),
        ({"c": (15, math.inf)}, {}, "impossible"),
        ({"c": [15, 20, 25]}, {}, "values"),
        ({"c": {"values": [20, 20]}}, {}, "each once"),
        ({"c": {"mean": 20, "sd": 2}}, {}, "named distribution"),
        ({"c": {"distribution": "normal", "mean": 20}}, {}, "either sd"),
        ({"c": {"distribution": "normal", "mean": 20, "sd": -1}}, {}, "above 0"),
        ({"c": {"distribution": "normal", "sd": 2}}, {}, "no mean"),
        ({"c": {"distribution": "normal", "mean": 20, "sd": 10}}, {}, "c must be"),
        ({"cracks": {"distribution": "normal", "mean": 2, "sd": 1}}, {}, "not continuous"),
        ({"h": (70, 90)}, {}, "value of its own"),
        ({"rho": (0.2, 0.4)}, {}, "both given"),
        ({"c": (15, 30)}, {"samples": 1000}, "512 or 1024"),
        ({"c": (15, 30)}, {"samples": 2**40}, "Reduce samples"),
        ({"c": (15, 30)}, {"seed": -1}, "seed = -1"),
        ({"c": (15, 30)}, {"confidence": 95}, "confidence = 95"),
        ({"c": (15, 30)}, {"outputs": ["s"]}, "no input"),
    ],
)
def test_bad_input_names_the_mend(ranges, keys, message):
    with pytest.raises(studies.InputError, match=message):
        studies.sobol("ring", ranges, **keys, **MAST)


def test_an_elasticity_needs_room_to_move():
    with pytest.raises(studies.InputError, match="c_05 cannot move"):
        studies.elasticities("ring", ["c_05"], **MAST)
    with pytest.raises(studies.InputError, match=r"h moved .* thicker than the radius"):
        studies.elasticities("ring", ["h"], **MAST | {"d": 190})
