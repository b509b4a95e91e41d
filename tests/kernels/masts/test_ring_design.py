"""The model `ring_design` against SciPy's brentq, and the findings of Harling 2015 §4.5."""

import numpy as np
import pytest
import xarray as xr
from reference_ring import Ring, design

from ringcrack import studies
from ringcrack.studies.engine.points import check, evaluate
from ringcrack.studies.results.flags import flagged

APPENDIX = {
    "fcm": range(35, 126, 5),
    "h": [70, 90, 110, 130, 150],
    "d": [300, 800, 1300],
    "phi": [4, 5, 6, 7],
}


def random_designs(count, **choices):
    rng = np.random.default_rng(11)
    h = rng.uniform(60, 400, count)
    inputs = {
        "d": h * rng.uniform(2.5, 25, count),
        "h": h,
        "phi": rng.uniform(3, 14, count),
        "fcm": rng.uniform(25, 125, count),
        "fR": rng.choice([0, 0.035, 0.056], count),
        "dT_p": rng.uniform(5, 35, count),
        "sigma_limit": rng.uniform(250, 700, count),
        "w_limit": rng.uniform(0.05, 0.4, count),
    }
    return inputs | {name: rng.choice(values, count) for name, values in choices.items()}


@pytest.mark.parametrize("choices", [{}, {"cracks": ["auto"], "dT_max": [35, 60]}, {"c_05": [0.8]}])
def test_agrees_with_brentq(choices):
    inputs = random_designs(250, **choices)
    result = evaluate("ring_design", inputs)
    points = [{name: values[k].item() for name, values in inputs.items()} for k in range(250)]
    s_sigma, s_w = np.transpose([design(**point) for point in points])
    np.testing.assert_allclose(result.values["s_sigma"], s_sigma, rtol=1e-9)
    np.testing.assert_allclose(result.values["s_w"], s_w, rtol=1e-9)
    assert np.isinf(s_w).any() and (s_w < s_sigma).any() and (s_w > s_sigma).any()


@pytest.mark.slow
def test_the_required_spacing_never_breaks_a_limit():
    inputs = random_designs(
        100_000, cracks=["auto", "1", "0"], c_05=[1, 0.7], dT_max=[35, 120], dT_p=[0, 25, 60, 200]
    )
    designs = evaluate("ring_design", inputs)
    assert not (designs.flags & (1 | 256)).any()
    solved = np.isfinite(designs.values["s_req"])
    assert solved.mean() > 0.9 and (designs.flags[~solved] & 16).all()
    limits = {"sigma_cr": inputs.pop("sigma_limit"), "w_p": inputs.pop("w_limit")}
    rings = evaluate("ring", inputs | {"s": designs.values["s_req"]}, list(limits))
    for name, limit in limits.items():
        assert (rings.values[name][solved] <= limit[solved] * (1 + 1e-12)).all()


def test_flags_of_designs_that_cannot_be_built():
    def names(**change):
        point = check("ring_design", {"d": 800, "h": 150, "phi": 3, "fcm": 125} | change)
        return [flag.name for flag in point.flags], point.outputs["s_req"]

    assert names(phi=6)[0] == []
    flags, spacing = names()
    assert flags == ["unbuildable"] and spacing - 3 < 16
    flags, spacing = names(sigma_limit=20)
    assert flags == ["no_solution"] and np.isnan(spacing)


@pytest.fixture(scope="module")
def ribbed():
    return studies.sweep("ring_design", fR=0.035, **APPENDIX)


def test_ribbed_bars_need_about_015_to_045_per_cent(ribbed):
    assert float(ribbed.rho_req.min()) == pytest.approx(0.15, abs=0.05)
    assert float(ribbed.rho_req.max()) == pytest.approx(0.45, abs=0.05)


def test_width_governs_only_with_two_of_the_four_conditions():
    ds = studies.sweep("ring_design", fR=[0.035, 0], sigma_limit=[500, 600], **APPENDIX)
    conditions = [ds.fcm <= 68, ds.d >= 800, ds.fR == 0, ds.sigma_limit > 500]
    met = sum(condition.astype(int) for condition in conditions)
    governs = flagged(ds, "width_governs")
    assert governs.any() and not (governs & (met < 2)).any()


def test_stress_does_not_depend_on_the_diameter(ribbed):
    assert (ribbed.s_sigma == ribbed.s_sigma.isel(d=0)).all()
    stress = studies.sweep("ring", s=60, **APPENDIX).sigma_cr
    assert (stress == stress.isel(d=0)).all()


def test_en12843_asks_too_little_everywhere():
    ds = studies.sweep("ring_design", fR=[0.035, 0], **APPENDIX)
    assert (ds.rho_en12843 < ds.rho_req).all()


def test_din4228_serves_up_to_85_mpa_at_90_mm_and_less_in_thicker_walls():
    """The published 75 to 85 MPa holds in steps of 10 MPa; the next test has the exact limits."""
    grid = APPENDIX | {"fcm": range(35, 126, 10), "phi": [4, 5]}
    ds = studies.sweep("ring_design", fR=0.035, **grid)
    last = xr.where(ds.s_din4228 <= ds.s_sigma, ds.fcm, 0).max("fcm")
    assert ((last.sel(h=90) >= 75) & (last.sel(h=90) <= 85)).all()
    assert (last.diff("h") <= 0).all() and (last.sel(h=110) < 75).all()


@pytest.mark.parametrize(("phi", "s", "limit"), [(4, 40, 86), (5, 60, 94)])
def test_exact_strength_at_which_din4228_lets_the_steel_yield(phi, s, limit):
    """The limits are those of tests/reference_ring.py."""
    mast = {"d": 300, "h": 90, "phi": phi}
    assert Ring(s=s, fcm=limit, **mast).sigma_cr < 500 < Ring(s=s, fcm=limit + 1, **mast).sigma_cr
    ds = studies.sweep("ring_design", fcm=[limit, limit + 1], **mast)
    assert (ds.s_din4228 <= ds.s_req).values.tolist() == [True, False]


def test_din4228_has_no_value_for_other_bars(ribbed):
    spacing = ribbed.s_din4228.isel(fcm=0, h=0, d=0)
    np.testing.assert_array_equal(spacing, [40, 60, np.nan, np.nan])


@pytest.mark.parametrize(
    ("ring", "w_limit", "share"),
    [
        # The width is a sawtooth over the spacing, and the search lands on a later tooth.
        (
            {"d": 15413.9, "h": 800, "phi": 28, "c": 70, "fcm": 34.35, "fR": 0.056, "dT_p": 76.57}
            | {"c_beta": 0.7, "tensile": "en13084"},
            0.22563,
            0.99,
        ),
        # The design is capped at its weak second crack; closer bars complete the pattern.
        (
            {"d": 600, "h": 100, "phi": 5, "fcm": 45, "c_05": 0.7, "c_beta": 0.7, "dT_p": 150},
            0.05,
            0.6,
        ),
    ],
)
def test_a_design_says_where_a_closer_spacing_fails(ring, w_limit, share):
    found = check("ring_design", ring | {"w_limit": w_limit, "sigma_limit": 450})
    assert Ring(s=share * found.outputs["s_req"], **ring).permanent()[2] > w_limit
    assert "closer_may_fail" in [flag.name for flag in found.flags if flag.doubts]


def test_the_published_grid_has_no_doubt_about_closer_spacings():
    ds = studies.sweep("ring_design", fR=[0.035, 0], **APPENDIX)
    assert not flagged(ds, "closer_may_fail").any()
