"""The history against the model `ring`, the plain Python ring, and hand formulas."""

import numpy as np
import pytest
import xarray as xr
from reference_ring import Ring

from ringcrack import studies
from ringcrack.studies.results.flags import flagged

MAST = {"d": 800, "h": 70, "phi": 4, "s": 75, "fcm": 88}  # its steel yields at the first crack
SMALL = {"d": 300, "h": 90, "phi": 5, "s": 60, "fcm": 88}
TOWER = {"d": 4000, "h": 250, "phi": 12, "s": 200, "c": 40, "fcm": 38, "fR": 0.056}
ONE_CRACK = {"d": 200, "h": 90, "phi": 6, "s": 150, "fcm": 60, "fR": 0}  # n_max = 1

each_ring = pytest.mark.parametrize("ring", [MAST, SMALL, TOWER, ONE_CRACK])
with_scatter = pytest.mark.parametrize("c_05", [1, 0.9, 0.7])


def close(found, expected, rtol=1e-9):
    np.testing.assert_allclose(found, expected, rtol=rtol, atol=1e-12, equal_nan=False)


def paired(values):
    return xr.DataArray(np.ravel(values), dims="point")


@each_ring
@with_scatter
def test_events_equal_the_ring_kernel(ring, c_05):
    curve = studies.history(**ring, c_05=c_05, dT_max=1000)
    events, n = curve["dT_crack"].values, curve.sizes["crack"]
    kernel = studies.sweep("ring", **ring, c_05=c_05, dT_p=0, cracks=range(n + 1))
    assert n == kernel["n_max"][0]
    close(events, kernel["dT_next"][:-1])
    close(curve["dT_reload"][:, -1], kernel["dT_next"][1:])
    for factor, counts in ((1 - 1e-9, np.arange(n)), (1 + 1e-9, np.arange(n) + 1)):
        formed = studies.sweep("ring", **ring, c_05=c_05, dT_p=0, dT_max=paired(events * factor))
        np.testing.assert_array_equal(formed["n_cracks"], counts)


@each_ring
@with_scatter
def test_reloading_curves_equal_the_ring_kernel(ring, c_05):
    curve = studies.history(**ring, c_05=c_05, dT_max=200, resolution=7)
    dT, cracks = xr.broadcast(curve["dT_reload"], curve["crack"])
    kernel = studies.sweep("ring", **ring, c_05=c_05, dT_p=paired(dT), cracks=paired(cracks))
    for own, theirs in (("M", "M_p"), ("sigma_s", "sigma_p"), ("w", "w_p")):
        close(curve[f"{own}_reload"].values.ravel(), kernel[theirs])


@with_scatter
def test_transfer_length_and_state_lines_equal_the_plain_ring(c_05):
    curve = studies.history(**SMALL, c_05=c_05, dT_max=400, resolution=5)
    plain, moment = Ring(**SMALL, c_05=c_05), 1000 * curve["M"].values
    last = plain.crack_moment(plain.n_max, plain.n_max)
    assert moment[-1] > last
    lengths = [plain.l_e(min(M, last)) for M in moment]
    close(curve["l_t"], np.where(curve["cracks"] > 0, lengths, 0))
    close(curve["M_rel"], moment / (90**2 * plain.f_ct))
    close(1000 * curve["M_I"], plain.Ecm * plain.I_I * curve["kappa"])
    close(1000 * curve["M_II"], plain.Ecm * plain.I_II * curve["kappa"])


def test_a_solid_section_is_flagged_all_along_its_history():
    assert flagged(studies.history(**SMALL | {"h": 150}), "solid").all()


@with_scatter
@pytest.mark.parametrize(("dT_max", "dT_p"), [(10, 5), (50, 30), (20, 45), (400, 350), (400, 25)])
def test_permanent_state_equals_the_ring_kernel(c_05, dT_max, dT_p):
    inputs = TOWER | {"c_05": c_05, "dT_max": dT_max, "dT_p": dT_p}
    curve, kernel = studies.history(**inputs), studies.sweep("ring", **inputs, cracks="auto")
    for name in ("n_cracks", "M_p", "sigma_p", "w_p"):
        close(curve[name], kernel[name])


@each_ring
@with_scatter
def test_every_point_meets_the_plain_python_ring(ring, c_05):
    curve = studies.history(**ring, c_05=c_05, dT_max=1000, resolution=4)
    assert (curve["dT"].diff("step") >= 0).all()
    assert curve["dT"][[0, -1]].values.tolist() == [0, 1000]
    close(curve["kappa"], 1e-5 * curve["dT"] / ring["h"])
    plain = Ring(**ring, c_05=c_05)
    for path, counts in (("", curve["cracks"].values), ("_unload", [plain.n_max] * 4)):
        rows = (curve[name + path].values for name in ("dT", "M", "sigma_s", "w"))
        for i, dT, M, sigma_s, w in zip(counts, *rows, strict=True):
            if i == 0:
                close([dT, sigma_s, w], [plain.dT(1000 * M, 0), plain.sigma_I(1000 * M), 0])
            elif dT > 0:
                state = Ring(**ring, c_05=c_05, cracks=int(i), dT_p=dT).permanent()
                close([1000 * M, sigma_s, w], state[:3], 1e-8)


@with_scatter
def test_each_crack_is_a_drop_at_constant_curvature_from_its_own_moment(c_05):
    curve, plain = studies.history(**TOWER, c_05=c_05, dT_max=80), Ring(**TOWER, c_05=c_05)
    before = np.flatnonzero(curve["cracks"].diff("step"))
    for at, name in ((before, "M_crack"), (before + 1, "M_after")):
        close(curve["kappa"][at], curve["kappa_crack"])
        close(curve["M"][at], curve[name])
    close(1000 * curve["M_crack"], [plain.crack_moment(j, plain.n_max) for j in curve.crack.values])
    assert (curve["M_after"] < curve["M_crack"]).all()


@each_ring
@with_scatter
def test_continuous_into_the_stabilised_branch(ring, c_05):
    plain, ring = Ring(**ring, c_05=c_05), ring | {"c_05": c_05, "alpha_T": 1e-4}
    start = studies.history(**ring)["dT_stable"].item()
    curve = studies.history(**ring, dT_max=start * (1 + 1e-7), resolution=2)
    assert flagged(curve, "stabilised").values[-2:].tolist() == [False, True]
    for name in ("M", "sigma_s", "w"):
        close(curve[name][-1], curve[name][-2], 1e-6)
    stiffness = 1000 * curve["M"].diff("step")[-1] / curve["kappa"].diff("step")[-1]
    close(stiffness, plain.Ecm * plain.I_II, 1e-5)


def test_linearised_reloading_freezes_the_transfer_length():
    curve, plain = studies.history(**TOWER, c_05=0.7, dT_max=50), Ring(**TOWER)
    l_e = plain.l_e(plain.M_cr)
    softening = (1 / plain.I_II - 1 / plain.I_I) * l_e * curve["crack"] / plain.u
    close(curve["kappa_linear"], 1000 * curve["M_reload"] / plain.Ecm * (1 / plain.I_I + softening))
    close(curve["w_linear"], (1 - plain.N) * l_e * curve["sigma_s_reload"] / plain.Es)


def test_c_05_of_one_changes_nothing():
    # On an axis with other values the engine takes the iteration for scatter, not its shortcut.
    alone = studies.history(**TOWER, dT_max=400)
    among = studies.history(**TOWER, dT_max=400, c_05=[1, 0.7]).sel(c_05=1)
    xr.testing.assert_equal(among, alone)
    close(alone["M_crack"], alone["M_cr"].item())


@pytest.mark.parametrize(
    ("n", "j", "c_05", "published"), [(9, 3, 0.9, 0.968), (51, 35, 0.7, 1.082)]
)
def test_the_two_quantiles_of_harling_4_3(n, j, c_05, published):
    level = studies.sweep("strength_scatter", n_max=n, crack=j, c_05=c_05)["c_j"]
    assert level == pytest.approx(published, abs=5e-4)
    # The same from a history, on a ring that is just large enough for n cracks.
    rings = studies.sweep("ring", **SMALL | {"d": range(200, 3000, 5)}, outputs=["n_max"])
    d = rings["d"][rings["n_max"] == n][0].item()
    curve = studies.history(**SMALL | {"d": d}, c_05=c_05, dT_max=500)
    assert curve["M_crack"].sel(crack=j) / curve["M_cr"] == pytest.approx(published, abs=5e-4)


def test_yielding_steel_leaves_one_crack_open():
    curve, plain = studies.history(**MAST, dT_max=80, steel="plastic"), Ring(**MAST)
    M_y = plain.M_cr * 500 / plain.sigma_cr
    shift = 80 - plain.dT(M_y, 1)
    residual = 1e-5 * shift / 70 * plain.u * (plain.d_s - plain.x_II)
    assert curve["n_cracks"] == 1
    close(1000 * curve["M"].max(), plain.M_cr)
    close(curve["sigma_s"][curve["cracks"] == 1], 500)
    close([curve["w_residual"], curve["w"][-1]], [residual, residual + plain.w(M_y)])
    back = 1000 * curve["M_unload"].values
    close(curve["dT_unload"], [plain.dT(M, 1) + shift for M in back])
    close(curve["w_unload"], [plain.w(M) + residual for M in back])
    assert back[-1] == 0
    assert flagged(curve, "plastic")[-1]
    assert not flagged(curve, "yields").any()


def test_elastic_steel_is_flagged_where_it_would_yield():
    curve = studies.history(**MAST, dT_max=80)
    assert flagged(curve, "yields").any()
    assert (flagged(curve, "yields") == (curve["sigma_s"] > 500)).all()
    assert curve["w_residual"] == 0


def test_steel_that_does_not_yield_follows_the_elastic_curve():
    both = studies.history(**TOWER, dT_max=100, steel=["elastic", "plastic"])
    for name in ("dT", "M", "w", "w_reload", "w_unload", "w_residual", "flags"):
        close(both[name].sel(steel="plastic"), both[name].sel(steel="elastic"))


def test_with_scatter_cracks_form_until_the_steel_yields():
    plain = Ring(**TOWER, c_05=0.7)
    fyk = 0.9 * plain.sigma_cr
    curve = studies.history(**TOWER, c_05=0.7, fyk=fyk, dT_max=200, steel="plastic")
    n = sum(plain.crack_moment(j + 1, plain.n_max) <= 0.9 * plain.M_cr for j in range(plain.n_max))
    assert curve["n_cracks"] == n > 1
    shift = 200 - plain.dT(0.9 * plain.M_cr, n)
    close(curve["w_residual"], 1e-5 * shift / 250 * plain.u * (plain.d_s - plain.x_II) / n)
    close(curve["sigma_s"].max(), fyk)


def test_steel_can_yield_on_the_stabilised_branch():
    curve, plain = studies.history(**TOWER, dT_max=400, steel="plastic"), Ring(**TOWER)
    assert curve["dT_stable"] < curve["dT_yield"] < 400
    plain.dT_p, plain.cracks = curve["dT_yield"].item(), plain.n_max
    _, sigma, w, _ = plain.permanent()
    close([sigma, curve["sigma_s"].max(), curve["w"][-1]], [500, 500, w + curve["w_residual"]])
    close(curve["w_unload"][0], curve["w"][-1])


@pytest.mark.parametrize("dT_max", [0, 20])
def test_an_uncracked_history_is_a_straight_line(dT_max):
    curve, plain = studies.history(**MAST, dT_max=dT_max), Ring(**MAST)
    assert curve.sizes["crack"] == curve["n_cracks"] == 0
    assert curve["dT"][-1] == dT_max
    close(1000 * curve["M"], plain.Ecm * plain.I_I * curve["kappa"])


def test_a_grid_pads_short_histories_and_blanks_impossible_ones():
    curves = studies.history(**MAST | {"s": [3, 40, 75]}, dT_max=80)
    assert flagged(curves.sel(s=3), "invalid").all()
    assert curves["M"].sel(s=3).isnull().all()
    close(curves["M"].sel(s=75).dropna("step"), studies.history(**MAST, dT_max=80)["M"])


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"dT_max": -1}, "dT_max = -1"),
        ({"dT_max": 1e9}, "up to 1000 K"),
        ({"dT_max": float("nan")}, "dT_max"),
        ({"cracks": -1}, "cracks = -1"),
        ({"c_05": 1.2}, "c_05 = 1.2"),
        ({"steel": "plastik"}, "Did you mean 'plastic'"),
        ({"c": 68}, "do not fit in the wall"),
        ({"s": [2, 3]}, "Every ring is impossible: the bars touch"),
        ({"resolution": 10**9}, "resolution"),
        ({"d": 5e5, "s": 5, "dT_max": 1000}, "Lower dT_max or resolution"),
        ({"d": range(300, 20000)}, "limit for histories is 10,000"),
        ({"d": xr.DataArray([500, 600], dims="step")}, "dimension step"),
    ],
)
def test_bad_input_is_refused(change, message):
    with pytest.raises(studies.InputError, match=message):
        studies.history(**MAST | change)


def study(tmp_path, keys, model="ring"):
    path = tmp_path / "study.toml"
    fixed = "fixed = { d = 800, h = 70, phi = 4, s = 75, fcm = 88 }"
    path.write_text(f'model = "{model}"\nanalysis = "history"\n{fixed}\n{keys}')
    return path


def test_a_study_file_lays_the_paths_side_by_side(tmp_path):
    keys = 'grid = { dT_max = [20, 80] }\npaths = ["loading", "reload", "linear", "unload"]'
    paths = studies.run(study(tmp_path, keys)).sel(dT_max=80)
    curve = studies.history(**MAST, dT_max=80)
    for path, name in zip(
        paths.path.values, ("w", "w_reload", "w_linear", "w_unload"), strict=True
    ):
        close(paths["w"].sel(path=path).dropna("step"), curve[name].values.ravel())
    reloading = paths.sel(path="reload")
    close(reloading["M"][reloading["cracks"] == 2], curve["M_reload"].sel(crack=2))


@pytest.mark.slow
@pytest.mark.parametrize("paths", ["", 'paths = ["loading", "reload"]'])
@pytest.mark.parametrize("peaks", [[10, 20], [20, 80]])
def test_a_history_is_stored_whole(tmp_path, peaks, paths):
    results = studies.run(
        study(tmp_path, f"grid = {{ dT_max = {peaks} }}\n{paths}"), tmp_path / "o"
    )
    xr.testing.assert_equal(studies.load(tmp_path / "o" / "results.nc"), results)


@pytest.mark.parametrize(
    ("keys", "model", "message"),
    [
        ("", "pile", "has no history"),
        ('paths = ["up"]', "ring", "paths"),
        ('paths = ["reload", "reload"]', "ring", "twice"),
        ('outputs = ["M"]', "ring", "Take outputs out"),
    ],
)
def test_a_bad_study_is_refused(tmp_path, keys, model, message):
    with pytest.raises(studies.InputError, match=message):
        studies.run(study(tmp_path, keys, model))
