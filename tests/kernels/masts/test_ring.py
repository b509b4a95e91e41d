"""The model `ring` against tests/reference_ring.py, and its properties."""

import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from reference_ring import Ring
from scipy.optimize import brentq
from scipy.stats import norm

from ringcrack import studies
from ringcrack.kernels.masts import scatter
from ringcrack.kernels.runtime import level, vectormath
from ringcrack.studies.engine.points import check, evaluate
from ringcrack.studies.results.flags import flagged, invalid_reasons

MAST = {"d": 850, "h": 100, "phi": 5, "s": 60, "fcm": 75}
properties = settings(deadline=None, max_examples=40, derandomize=True)


def random_rings(seed, count, variant):
    rng = np.random.default_rng(seed)
    h = rng.uniform(70, 500, count)
    inputs = {
        "d": h * rng.uniform(2.5, 40, count),
        "h": h,
        "phi": rng.uniform(3, 14, count),
        "c": rng.uniform(10, 20, count),
        "fcm": rng.uniform(20, 130, count),
        "fR": rng.choice([0, 0.02, 0.035, 0.039, 0.05, 0.07], count),
        "dT_max": rng.uniform(0, 150, count),
        "dT_p": np.exp(rng.uniform(0, 5.5, count)),
        "c_beta": rng.uniform(0.7, 1.3, count),
        "tensile": rng.choice(["en1992", "en13084"], count),
        "curvature": rng.random(count) < 0.7,
        "cracks": rng.integers(0, 2, count),
        "s": rng.uniform(20, 400, count),
    }
    if variant == "auto":
        inputs["cracks"] = np.full(count, "auto")
    if variant == "several cracks":
        inputs["cracks"] = rng.integers(2, 8, count)
    if variant == "scatter":
        inputs |= {"cracks": np.full(count, "auto"), "c_05": rng.choice([0.5, 0.7, 0.9, 1], count)}
    if variant == "scatter, counted":
        inputs |= {"cracks": rng.integers(0, 5, count), "c_05": rng.uniform(0.6, 1, count)}
    if variant == "two layers":
        del inputs["s"]
        inputs["rho"] = rng.uniform(0.1, 0.6, count)
        inputs |= {"phi_2": rng.uniform(3, 12, count), "s_2": rng.uniform(50, 300, count)}
    if variant == "overrides":
        spans = {"fctm": (2, 7), "size_factor": (1, 1.6), "Ecm": (2e4, 5e4), "bond_A": (0.1, 1)}
        spans |= {"bond_N": (0, 0.6), "Es": (1.9e5, 2.1e5), "alpha_T": (8e-6, 1.2e-5)}
        inputs |= {name: rng.uniform(*span, count) for name, span in spans.items()}
    return inputs


@pytest.mark.slow
@pytest.mark.parametrize(
    "variant",
    ["plain", "auto", "several cracks", "scatter", "scatter, counted", "two layers", "overrides"],
)
def test_agrees_with_the_plain_reference(variant):
    inputs = random_rings(7, 800, variant)
    result = evaluate("ring", inputs)
    masks = {"yields": 4, "capped": 8, "stabilised": 16}
    seen = set()
    for k, flags in enumerate(result.flags):
        point = {name: values[k].item() for name, values in inputs.items()}
        reference = Ring(**point)
        if flags & 1:
            assert reference.s <= point["phi"] or point["cracks"] > reference.n_max
            continue
        computed = {name: values[k] for name, values in result.values.items()}
        assert computed == pytest.approx(reference.outputs(), rel=1e-9, abs=0)
        assert {name: bool(flags & mask) for name, mask in masks.items()} == reference.flags()
        seen |= {name for name, raised in reference.flags().items() if raised}
    assert seen >= {"yields", "stabilised"}
    assert (result.flags & 1).mean() < 0.5


def test_level_converges_for_every_exponent_and_balance():
    rng = np.random.default_rng(3)
    for _ in range(5000):
        p, dT_0, step, dT = rng.uniform(1, 2), *(10 ** rng.uniform(-3, 4, 3))
        m, mp, failed = level.solve(dT, 1.0, dT_0, step, p)
        root = brentq(lambda x: dT_0 * x + step * x**p - dT, 0, 2e7, xtol=1e-30, maxiter=500)  # noqa: B023
        assert not failed
        assert (m, mp) == pytest.approx((root, root**p), rel=1e-11, abs=0)


def test_level_at_the_worst_of_its_guess():
    """The level is chosen, and the gradient follows from it, so that the root is known exactly."""
    m, p, ratio = np.meshgrid([0.3, 1.7], np.linspace(1, 2, 21), np.geomspace(1e-9, 1e9, 1201))
    step = ratio * m / m**p
    solved = np.vectorize(level.solve)(m + step * m**p, 1.0, 1.0, step, p)
    np.testing.assert_allclose(solved[:2], (m, m**p), rtol=1e-11)
    assert not solved[2].any()


@pytest.mark.parametrize("i", [0.0, 1.0])
@pytest.mark.parametrize("p", [1.0, 1.8, 2.0])
def test_level_is_right_or_failed_at_any_magnitude(i, p):
    dT, dT_0, step = 10 ** np.random.default_rng(5).uniform([-99, -300, -300], 300, (4000, 3)).T
    with np.errstate(all="ignore"):
        m, mp, failed = np.vectorize(level.solve)(dT, i, dT_0, step, p)
    moderate = (abs(np.log10(dT) - np.log10([dT_0, step])) < 90).all(axis=0)
    assert moderate.any() and not failed[moderate].any()
    assert failed.any() and np.isnan([m[failed], mp[failed]]).all()
    m, mp, dT, dT_0, step = (values[~failed] for values in (m, mp, dT, dT_0, step))
    np.testing.assert_allclose(dT_0 * m + i * step * mp, dT, rtol=1e-9)
    np.testing.assert_allclose(m**p, mp, rtol=1e-9)


def test_a_guess_that_is_far_off_gives_no_number():
    power, failed = level.raised(0.5, 0.1, 0.1, 25.0)
    assert failed and math.isnan(power)


def test_vector_math_against_the_library():
    for x in np.random.default_rng(1).uniform(-60, 60, 3000):
        assert vectormath.exp(x) == pytest.approx(math.exp(x), rel=3e-14, abs=0)
        assert vectormath.log(math.exp(x)) == pytest.approx(x, rel=0, abs=5e-14)
        assert vectormath.rough_log2(2**x) == pytest.approx(x, abs=7e-4)
        assert vectormath.exp2(16 * x) == pytest.approx(2 ** (16 * x), rel=2e-14, abs=0)
    assert all(math.isnan(vectormath.log(x)) for x in (-1.0, 0.0, math.nan))
    assert math.isnan(vectormath.exp(math.nan))


def test_normal_quantile_against_scipy():
    for share in (1e-7, 0.01, 0.3, 0.5, 0.77, 1 - 1e-6):
        assert scatter.normal_quantile(share) == pytest.approx(norm.ppf(share), abs=1e-10)


masts = st.fixed_dictionaries(
    {
        "d": st.floats(320, 3000),
        "h": st.floats(60, 150),
        "phi": st.floats(3, 8),
        "fcm": st.floats(25, 125),
        "fR": st.sampled_from([0, 0.035, 0.056]),
        "dT_p": st.floats(1, 30),
    }
)


@pytest.mark.slow
@properties
@given(masts)
def test_stress_and_width_rise_with_the_spacing(mast):
    ds = studies.sweep("ring", s=np.geomspace(25, 600, 60), **mast)
    for name in ("sigma_cr", "w_cr", "w_p"):
        assert (ds[name].diff("s") > 0).all()


@properties
@given(masts, st.floats(30, 200))
def test_permanent_moment_is_in_equilibrium(mast, s):
    point = check("ring", mast | {"s": s})
    reached = Ring(s=s, **mast).dT(1000 * point.outputs["M_p"], 1)
    if "capped" in [flag.name for flag in point.flags]:
        assert point.outputs["M_p"] == point.outputs["M_cr"] and reached < mast["dT_p"]
    else:
        assert reached == pytest.approx(mast["dT_p"], rel=1e-10)


@pytest.mark.parametrize("cracks", [1, "auto"])
def test_width_is_continuous_into_the_stabilised_branch(cracks):
    reference = Ring(**MAST)
    start = reference.dT(reference.M_cr, reference.n_max)
    ds = studies.sweep("ring", dT_p=[start - 1e-6, start + 1e-6], cracks=cracks, **MAST)
    assert flagged(ds, "stabilised").values.tolist() == [False, True]
    assert ds.w_p.values == pytest.approx(reference.w(reference.M_cr), rel=1e-7)


def test_no_gradient_gives_no_moment():
    outputs = check("ring", MAST | {"dT_p": 0}).outputs
    assert (outputs["M_p"], outputs["sigma_p"], outputs["w_p"]) == (0, 0, 0)


def test_scatter_of_one_is_bit_for_bit_no_scatter():
    inputs = MAST | {"s": [40, 60, 90], "dT_max": [20, 60, 900], "cracks": "auto"}
    mixed = studies.sweep("ring", c_05=[0.8, 1], **inputs).sel(c_05=1)
    assert mixed.equals(studies.sweep("ring", **inputs))


@pytest.mark.parametrize(
    ("change", "reason"),
    [
        ({"d": -800}, "d must be"),
        ({"h": math.nan}, "h must be"),
        ({"s": math.inf}, "s must be"),
        ({"fcm": 8}, "fcm must be"),
        ({"cracks": -1}, "cracks must be"),
        ({"cracks": 1.5}, "cracks must be a whole"),
        ({"fctm": math.nan}, "fctm must be"),
        ({"c": 95}, "do not fit in the wall"),
        ({"s": 5}, "bars touch"),
        ({"d": 199}, "thicker than the radius"),
        ({"cracks": 22}, "more cracks than fit"),
        ({"phi_2": 5, "s_2": 4}, "other face touch"),
        ({"phi_2": 5, "s_2": 100, "c_2": 75}, "two layers"),
        ({"d": 200, "bond_N": 0.95}, "bond exponent"),
    ],
)
def test_impossible_points_are_blank_and_counted(change, reason):
    ds = studies.sweep("ring", dT_p=[10, 20], **MAST | change)
    assert (ds.flags == 1).all()
    assert ds.drop_vars("flags").to_dataarray().isnull().all()
    [(counted, count)] = invalid_reasons(ds).items()
    assert reason in counted and count == 2


@pytest.mark.parametrize(
    "change",
    [{"d": 190, "h": 60}, {"fcm": 19}, {"fcm": 131}, {"fR": 0.02}, {"s": 5000}],
)
def test_points_beyond_the_source_are_computed_and_flagged(change):
    ds = studies.sweep("ring", **MAST | change)
    assert flagged(ds, "extrapolated") and np.isfinite(ds.w_p)
    assert not flagged(studies.sweep("ring", **MAST), "extrapolated")


@pytest.mark.parametrize(("model", "bars"), [("ring", {"s": 40}), ("ring_design", {})])
def test_a_solid_section_of_the_published_grid_is_called_solid(model, bars):
    ds = studies.sweep(model, d=300, h=[149, 150], phi=6, fcm=85, **bars)
    assert flagged(ds, "solid").values.tolist() == [False, True]
    assert not flagged(ds, "extrapolated").any()
