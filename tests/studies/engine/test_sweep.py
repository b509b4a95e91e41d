"""`studies.sweep`: its inputs, and that a point's result depends on nothing but the point."""

import json
import multiprocessing
import sys
import tracemalloc
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
import xarray as xr
from hypothesis import given, settings
from hypothesis import strategies as st
from reference_ring import Ring

from ringcrack import studies
from ringcrack.studies import InputError
from ringcrack.studies.engine import compute, reduction, sweeps
from ringcrack.studies.engine.points import evaluate
from ringcrack.studies.inputs import limits
from ringcrack.studies.results.flags import flagged, invalid_reasons

MAST = {"d": 800, "h": 100, "phi": 5, "s": 60, "fcm": 85}
AXES = {
    "d": np.linspace(180, 1300, 4),
    "h": [22, 70, 150],
    "phi": [4, 7],
    "fcm": np.linspace(15, 125, 5),
    "dT_p": [0, 25, 300],
    "cracks": [1, "auto"],
    "c_05": [1, 0.8],
}


@pytest.mark.slow
@settings(deadline=None, max_examples=30, derandomize=True)
@given(
    model=st.sampled_from(["ring", "ring_design"]),
    order=st.permutations([*AXES, "last"]),
    length=st.sampled_from([1, 3, 17, 300]),
    box=st.sampled_from([7, 100, 1000, 2**18]),
    jobs=st.integers(1, 3),
    seed=st.integers(0, 99),
)
def test_axis_order_chunks_and_threads_change_no_bit(model, order, length, box, jobs, seed):
    last = {"ring": "s", "ring_design": "sigma_limit"}[model]
    rng = np.random.default_rng(seed)
    axes = AXES | {last: np.linspace(40, 600, length)}
    for name in rng.choice(list(AXES), 3, replace=False):
        axes[name] = axes[name][:1] if name in ("cracks", "c_05") else axes[name][-1:]
    ordered = {name: axes[name] for name in (last if n == "last" else n for n in order)}
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(compute, "MOST_POINTS_IN_BOX", box)
        ds = studies.sweep(model, jobs=jobs, **ordered)
    assert ds.flags.dims == tuple(ordered)

    index = tuple(rng.integers(size, size=50) for size in ds.flags.shape)
    points = {name: ds[name].values[k] for name, k in zip(ordered, index, strict=True)}
    alone = evaluate(model, points, jobs=1)
    np.testing.assert_array_equal(ds.flags.values[index], alone.flags)
    for name in set(ds.data_vars) - {"flags"}:
        np.testing.assert_array_equal(ds[name].values[index], alone.values[name])
    assert invalid_reasons(ds).total() == flagged(ds, "invalid").sum()


@pytest.mark.parametrize("length", [1, 31, 32, 33, 256, 257, 511, 512, 513, 545, 1025])
def test_runs_of_any_length_equal_their_points_taken_alone(length):
    """The lengths straddle the blocks and tiles. Flags and invalid points arise on several axes."""
    axes = {"d": [150.0, 200.0, 850.0], "fcm": [35.0, 140.0], "s": np.linspace(400, 3, length)}
    swept = studies.sweep("ring", h=100, phi=5, jobs=1, **axes)
    points = dict(zip(axes, np.meshgrid(*(swept[n] for n in axes), indexing="ij"), strict=True))
    alone = evaluate("ring", {"h": 100, "phi": 5} | {n: a.ravel() for n, a in points.items()})
    np.testing.assert_array_equal(swept["flags"].values.ravel(), alone.flags)
    for name in ("sigma_cr", "w_p", "M_p", "dT_next"):
        np.testing.assert_array_equal(swept[name].values.ravel(), alone.values[name])
    assert len(np.unique(alone.flags)) > 1


def test_a_plan_is_reused_only_where_it_holds():
    """All grids have the same axes. Their values call for other shortcuts, checks and lengths."""
    changes = [{}, {"c_05": 0.7}, {"cracks": 3}, {"cracks": 900}, {"s": [45.0, 70.0, 95.0]}]
    changes += [{"fcm": 140}, {"fcm": 60}, {}]
    for change in changes:
        inputs = {"d": 850, "h": 100, "phi": 5, "fcm": 75, "s": [50.0, 90.0], "dT_p": 60} | change
        swept = studies.sweep("ring", **inputs)
        assert (flagged(swept, "invalid") == (inputs.get("cracks") == 900)).all()
        assert (flagged(swept, "extrapolated") == (inputs["fcm"] == 140)).all()
        for s in inputs["s"] if inputs.get("cracks") != 900 else ():
            expected = Ring(**inputs | {"s": s}).outputs()
            for name in ("w_p", "dT_next"):
                assert swept[name].sel(s=s) == pytest.approx(expected[name], rel=1e-9)


def test_only_the_outputs_asked_for_with_units_and_provenance():
    ds = studies.sweep("ring", outputs=["w_p"], **MAST | {"s": range(40, 101, 5)})
    assert list(ds.data_vars) == ["w_p", "flags"] and ds.sizes == {"s": 13}
    assert all({"units", "long_name"} <= set(v.attrs) for v in ds.variables.values())
    assert (ds.w_p.units, ds.fcm.units, ds.c.item()) == ("mm", "MPa", 20)
    assert ds.format_version == 1 and json.loads(ds.study)["fixed"]["d"] == 800
    assert ds.w_p.equals(studies.sweep("ring", **MAST | {"s": range(40, 101, 5)}).w_p)


def test_memory_is_that_of_the_results():
    axes = {"d": range(300, 1300, 10), "fcm": range(30, 130), "s": range(40, 240)}
    studies.sweep("ring", outputs=["w_p"], **MAST)
    tracemalloc.start()
    ds = studies.sweep("ring", outputs=["w_p"], **MAST | axes)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 1.5 * ds.nbytes


def test_data_arrays_pair_and_broadcast():
    mast = {"mast": ["a", "b"]}
    paired = {"d": xr.DataArray([300, 800], mast), "h": xr.DataArray(["7 cm", "100"], mast)}
    s = xr.DataArray([[40, 50, 60], [70, 80, 90]], mast | {"k": [0, 1, 2]}).T
    ds = studies.sweep("ring", phi=[4, 5], fcm=85, s=s, **paired)
    single = studies.sweep("ring", d=800, h=100, phi=4, fcm=85, s=80)
    assert ds.w_p.sel(mast="b", k=1, phi=4) == single.w_p


def test_numbers_beside_a_keyword_are_checked_too():
    ds = studies.sweep("ring", cracks=[np.inf, -1, 1.0000001, 2, "auto"], **MAST)
    assert flagged(ds, "invalid").values.tolist() == [True, True, True, False, False]


def test_units_of_a_data_array_count():
    d = xr.DataArray([0.8], dims="mast", attrs={"units": "m"})
    assert studies.sweep("ring", **MAST | {"d": d}).w_p == studies.sweep("ring", **MAST).w_p


def test_units_and_strength_classes():
    typed = {"d": "0.8 m", "h": "10cm", "phi": 5, "s": "0,06 m", "concrete": "C77/90"}
    ds = studies.sweep("ring", Es="200 GPa", dT_p="25 °C", fyk="50 kN/cm²", **typed)
    assert ds.equals(studies.sweep("ring", **MAST))


def test_axis_values_can_be_selected_as_typed():
    s = np.linspace(40, 100, 64)
    inputs = {"d": 800, "h": 100, "phi": 5, "fcm": 85}
    assert studies.sweep("ring", rho=np.arange(0.1, 0.5, 0.02), **inputs).sel(rho=0.3).rho == 0.3
    assert studies.sweep("ring", s=s, **inputs).sel(s=s).sizes == {"s": 64}


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"d": 0.8}, 'Did you mean "0.8 m"'),
        ({"d": np.array([0.8, 1.3])}, 'Did you mean "0.8 m"'),
        ({"Es": 200}, 'Did you mean "200 GPa"'),
        ({"d": "800 kg"}, "no unit for d"),
        ({"d": "1,200"}, "ambiguous"),
        ({"d": "9 mm**9**9**9"}, "no unit for d"),
        ({"dT_p": "77 degF"}, "no unit for dT_p"),
        ({"fR": "3 deg"}, "no unit for fR"),
        ({"d": True}, "no number"),
        ({"fmc": 85}, "Did you mean 'fcm'"),
        ({"concrete": "C80/95"}, "both given"),
        ({"rho": 0.3}, "s and rho are both given"),
        ({"s": None}, "needs s or rho"),
        ({"h": None}, r"needs h \(wall thickness\)"),
        ({"phi_2": 5}, "go together"),
        ({"s": []}, "s is empty"),
        ({"s": [40, "4 cm"]}, "holds 40 twice"),
        ({"s": np.ones((2, 2)) * 50}, "DataArray"),
        ({"tensile": "en1993"}, "Did you mean 'en1992'"),
        ({"outputs": ["wp"]}, "Did you mean 'w_p'"),
        ({"jobs": 0}, "jobs = 0"),
        ({"s": xr.DataArray([50, 60], dims="h")}, "rename the dimension"),
        ({"s": xr.DataArray([50, 60], {"k": [1, 2]}), "h": xr.DataArray([70, 80], {"k": [2, 1]})},
         "Align"),
        ({"s": range(10, 10**10)}, "limit is 10,000,000"),
        ({name: range(100, 1100) for name in ("d", "h", "s", "fyk")}, "limit is 1e\\+11"),
        ({"reduce": ["dd"], "d": [300, 400]}, "Did you mean 'd'"),
    ],
)  # fmt: skip
def test_bad_input_names_its_cause(change, message):
    with pytest.raises(InputError, match=message):
        studies.sweep("ring", **MAST | change)


def test_a_grid_too_large_for_memory_is_refused_with_the_mend(monkeypatch):
    monkeypatch.setattr(limits, "free_memory", lambda: 10**8)
    with pytest.raises(InputError, match=r"1,000,000 points need .* store="):
        studies.sweep("ring", **MAST | {"d": range(300, 1300), "s": range(40, 1040)})


GRID = {"d": [150, 300, 800], "h": [22, 70, 100], "fcm": range(30, 130, 10), "s": range(30, 330)}


def test_reduction_equals_that_of_the_whole_grid(monkeypatch):
    monkeypatch.setattr(reduction, "POINTS_IN_CHUNK", 700)
    whole = studies.sweep("ring", phi=5, outputs=["w_p"], **GRID)
    over = ["d", "s"]
    reduced = studies.sweep("ring", phi=5, outputs=["w_p"], reduce=over, **GRID)
    assert reduced.w_p_min.equals(whole.w_p.min(over))
    assert reduced.w_p_max.equals(whole.w_p.max(over))
    for flag in ("invalid", "yields", "stabilised"):
        np.testing.assert_array_equal(reduced[f"share_{flag}"], flagged(whole, flag).mean(over))
    assert reduced.w_p_max.sel(h=22).isnull().all()
    assert invalid_reasons(reduced) == invalid_reasons(whole)
    assert "d = 150…800 mm" in reduced.notes


def test_single_precision_is_the_rounded_double(monkeypatch):
    monkeypatch.setattr(sweeps, "POINTS_IN_CHUNK", 700)
    double = studies.sweep("ring", phi=5, **GRID)
    single = studies.sweep("ring", phi=5, dtype="float32", **GRID)
    assert single.w_p.dtype == np.float32
    assert single.w_p.equals(double.w_p.astype("float32")) and single.flags.equals(double.flags)


def test_progress_reaches_the_total():
    seen = []
    studies.sweep("ring", phi=5, jobs=2, progress=lambda *report: seen.append(report), **GRID)
    assert len(seen) > 1 and max(seen) == (27000, 27000)


def widths(_=None):
    return studies.sweep("ring", phi=5, outputs=["w_p"], jobs=2, **GRID).w_p


@pytest.mark.skipif(sys.platform != "linux", reason="needs fork")
@pytest.mark.filterwarnings("ignore:.*fork.*:DeprecationWarning")
def test_sweeps_run_from_several_threads_and_after_a_fork():
    expected = widths()
    with multiprocessing.get_context("fork").Pool(1) as child:
        assert child.apply_async(widths).get(120).equals(expected)
    with ThreadPoolExecutor(4) as threads:
        assert all(each.equals(expected) for each in threads.map(widths, range(8)))
