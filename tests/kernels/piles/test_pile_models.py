"""`pile` and `pile_design`. Expected values are worked by hand from the guideline's formulas."""

import math

import numpy as np
import pytest
import xarray as xr

from ringcrack import studies
from ringcrack.studies.engine.points import check
from ringcrack.studies.errors import InputError
from ringcrack.studies.models import get_model
from ringcrack.studies.results.flags import flagged

SITE = {"D": 1200, "phi": 26, "c": 90, "fck": 25, "M": 900, "N": -800}


def point(model, inputs):
    result = check(get_model(model), inputs)
    return result.outputs, {flag.name for flag in result.flags}


def pile(**changes):
    return point("pile", SITE | {"n_bars": 20} | changes)


def design(**changes):
    return point("pile_design", SITE | changes)


def test_pure_bending_stretches_half_the_circle():
    out, flags = pile(N=0)
    assert out["A_ct"] == pytest.approx(math.pi * 600**2 / 2)
    assert out["k_c"] == pytest.approx(0.4)
    assert out["A_c_eff"] == pytest.approx(0.4 * 0.65 * out["A_ct"])
    assert out["M_lin"] == pytest.approx(3.0 * math.pi * 1200**3 / 32e6)
    assert not flags


def test_pure_tension_is_carried_by_the_bars_alone():
    out, flags = pile(M=0, N=3600)  # 3.18 MPa on the concrete, more than fct_eff
    assert out["sigma_s"] == pytest.approx(3600e3 / (20 * math.pi * 13**2))
    assert out["A_ct"] == pytest.approx(math.pi * 600**2)
    assert out["k_c"] == 1
    assert not flags


@pytest.mark.parametrize("N", [0, -5000])
def test_no_stretched_bar_means_no_crack(N):
    out, flags = pile(M=0, N=N)
    assert out["w_k"] == out["s_r_max"] == 0
    assert flags == {"uncracked"}


@pytest.mark.parametrize("model", ["pile", "pile_design"])
def test_compression_is_remarked_where_a_bar_is_stretched(model):
    # By hand, with A = 1.131 m²: 0.7 MPa is −792 kN; k_c = 0.4 (1 + N/(A · 1.5 · 1.2 · 3 MPa)) is
    # 0.2 at −3054 kN.
    cage = {"n_bars": 20} if model == "pile" else {}
    N = [-790, -793, -3045, -3060]
    results = studies.sweep(model, D=1200, phi=26, c=90, fck=25, M=[0, 1500], N=N, **cage)
    assert flagged(results, "high_compression").values.tolist() == [[0, 0, 0, 0], [0, 1, 1, 1]]
    assert flagged(results, "axial_dominant").values.tolist() == [[0, 0, 0, 0], [0, 0, 0, 1]]


def test_overload_is_flagged_and_gives_no_width():
    assert "yields" in pile(M=2100)[1]
    assert "yields" in pile(M=0, N=-24500)[1]  # in compression
    out, flags = pile(M=9000)
    assert "no_equilibrium" in flags
    assert math.isnan(out["sigma_s"]) and math.isnan(out["w_k"])
    assert "no_equilibrium" not in pile(M=9000, concrete_law="linear")[1]


def test_width_limit_is_optional():
    assert pile(w_limit=0.15, N=-790)[1] == {"too_wide"}
    assert not pile(w_limit=0.35, N=-790)[1]


def pair_area(e_D):
    """Two piles of a chain, by summing the height of their union."""
    x = (np.arange(100_000) + 0.5) / 100_000 * e_D * 600
    return 4 * e_D * 600 * np.mean(2 * np.sqrt(600**2 - x**2))


@pytest.mark.parametrize(
    ("e_D", "stress", "f", "beyond"),
    [
        *((e_D, 0, f, False) for e_D, f in {0.6: 1.30, 0.7: 1.20, 0.8: 1.10}.items()),
        *((e_D, -0.7, f, False) for e_D, f in {0.6: 1.40, 0.7: 1.25, 0.8: 1.10}.items()),
        *((e_D, -1.999999, f, False) for e_D, f in {0.6: 1.60, 0.7: 1.35, 0.8: 1.10}.items()),
        (0.65, -1.35, 1.40, False),
        (0.55, -3, 1.60, True),
        (0.9, -1, 1.10, True),
        (0.7, 0.5, 1.20, True),
    ],
)
def test_secant_table(e_D, stress, f, beyond):
    N = stress * pair_area(e_D) / 1e3
    out, flags = pile(e_D=e_D, N=N)
    assert out["f_secant"] == pytest.approx(f, abs=1e-6)
    assert out["N_pile"] == pytest.approx(N if N > 0 else stress * math.pi * 600**2 / 1e3)
    assert ("extrapolated" in flags) == beyond


def test_piles_that_do_not_touch_are_lone_piles():
    assert pile(e_D=1) == pile(e_D=2.5) == pile()


@pytest.mark.parametrize("changes", [{"n_bars": 121}, {"c": 600}, {"D": 200}])
def test_bars_that_do_not_fit_are_refused(changes):
    with pytest.raises(InputError, match="do not fit the cage"):
        pile(**changes)


def test_crowded_cage_in_a_grid():
    results = studies.sweep("pile", **SITE, n_bars=[20, 100, 121])
    assert flagged(results, "congested").values.tolist() == [False, True, False]
    assert flagged(results, "invalid").values.tolist() == [False, False, True]


def test_required_bars_are_the_fewest_that_pile_accepts():
    rng, size = np.random.default_rng(1), 300
    D = rng.uniform(600, 1500, size)
    samples = {
        "D": D,
        "phi": rng.choice([12.0, 20.0, 32.0], size),
        "fck": rng.choice([25.0, 40.0, 70.0], size),
        "M": rng.uniform(0, 1500, size) * (D / 1000) ** 3,
        "N": rng.uniform(-6000, 1500, size) * (D / 1000) ** 2,
        "w_limit": rng.choice([0.15, 0.3, 1.5], size),
        "e_D": rng.choice([0.7, 1.0], size),
    }
    inputs = {name: xr.DataArray(values, dims="sample") for name, values in samples.items()}
    designed = studies.sweep("pile_design", c=75, **inputs)
    tried = studies.sweep("pile", c=75, n_bars=range(3, 360), **inputs)
    passes = (tried.w_k <= inputs["w_limit"]) & (tried.sigma_s <= 400) & ~flagged(tried, "yields")
    np.testing.assert_array_equal(designed.n_req, tried.n_bars.where(passes).min("n_bars"))
    assert (flagged(designed, "no_design") == designed.n_design.isnull()).all()
    assert set(np.unique(designed.governs.dropna("sample"))) == {0, 1, 2, 3}

    found = designed.dropna("sample", subset=["n_design"])
    assert 200 < found.sizes["sample"] < size
    for least in ("As_req", "As_min_crack", "As_min_en1536"):
        assert (found.As_design >= found[least]).all()


def test_minimum_steel_in_bending():
    out, _ = design(N=0)
    sigma = math.sqrt(6 * 0.3 * 3.0 * 200000 / 26)
    assert out["sigma_min"] == pytest.approx(sigma)
    assert out["As_min_crack"] == pytest.approx(0.4 * 0.65 * 565486.7 * 3.0 / (0.3 * sigma))
    assert design(N=0, e_D=0.7)[0]["As_min_crack"] == pytest.approx(1.2 * out["As_min_crack"])
    assert design(w_limit=2)[0]["sigma_min"] == 500


@pytest.mark.parametrize("kt", [0, 0.2, 0.4, 0.6])
def test_minimum_steel_just_meets_the_limit(kt):
    out, _ = design(N=0, kt=kt)
    sigma, rho = out["sigma_min"], 0.3 * out["As_min_crack"] / (0.4 * 0.65 * 565486.7)
    alpha_e = 200000 / (22000 * 3.3**0.3)
    strain = max(sigma - kt * 3.0 * (1 + alpha_e * rho) / rho, 0.6 * sigma) / 200000
    assert 26 / (3.6 * rho) * strain == pytest.approx(0.3)


@pytest.mark.parametrize(("D", "area"), [(600, 1413.72), (900, 2500), (1500, 4417.86)])
def test_en1536_area(D, area):
    assert design(D=D)[0]["As_min_en1536"] == pytest.approx(area, rel=1e-5)


@pytest.mark.parametrize(
    ("changes", "flag", "mend"),
    [
        ({"phi": 10}, "bars_too_thin", {"phi": 12}),
        ({"M": 2000}, "bars_too_close", {"M": 1000}),
        ({"phi_link": 6}, "links_too_thin", {"phi_link": 6.5}),
        ({"phi": 16, "phi_link": 5}, "links_too_thin", {"phi_link": 6}),
        ({"c": 55}, "cover_too_small", {"D": 600}),
        ({"D": 600, "c": 49}, "cover_too_small", {"c": 50}),
        ({"c": 70, "adverse": True}, "cover_too_small", {"adverse": False}),
        ({"c": 65, "phi_link": 10}, "cover_too_small", {"c": 70}),
        ({"M": 100}, "en1536_area", {"M": 900}),
        ({"M": 100}, "en1536_count", {"M": 900}),
        ({"M": 450, "phi": 40}, "en1536_spacing", {"M": 1500}),
        ({"M": 20000}, "no_design", {"M": 900}),
    ],
)
def test_each_rule_has_its_flag(changes, flag, mend):
    assert flag in design(**changes)[1]
    assert flag not in design(**changes | mend)[1]


def test_a_light_load_gets_bars_at_most_400_apart():
    out, _ = design(M=0, N=-6000, phi=32)
    assert (out["n_req"], out["n_design"], out["governs"]) == (3, 8, 3)  # 2π · 494/400 = 7.8
