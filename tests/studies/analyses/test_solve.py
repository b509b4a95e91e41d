"""Solving for an input: check values, the safe edge, and the engine's other ways to run."""

import json
import math

import numba
import numpy as np
import pytest
import xarray as xr

from ringcrack import charts, studies
from ringcrack.kernels import basic
from ringcrack.studies import InputError, flagged
from ringcrack.studies.declaration import INVALID, REQUIRED, Flag, Impossible, Model, step
from ringcrack.studies.quantities import Quantity
from ringcrack.studies.storage import streaming
from ringcrack.studies.text import Text

CODES = ["en1992", "din1992", "en1992_2023"]
SLAB = {"b": 1000, "h": 300, "phi": 16, "c": 35, "concrete": "C30/37", "wide_spacing": "greater"}


def least_steel(**more):
    asked = {"find": "least", "between": (200, 10000), "limits": {"w_k": 0.3}}
    return studies.solve("section", "As", **(asked | SLAB | more))


def causes(results):
    names = list(json.loads(results.governs.attrs["choice_labels"]))
    return [names[int(place)] for place in np.ravel(results.governs)]


@pytest.mark.parametrize("between", [(200, "100 cm2"), None])
def test_least_steel_agrees_with_a_separate_implementation(between):
    steel = least_steel(M=80, code=CODES, between=between, limits={"w_k": 0.3, "sigma_s": 400})
    assert steel.As.values == pytest.approx([1184.88, 1185.42, 1198.29], abs=0.006)
    assert steel.w_k.values == pytest.approx(0.3, rel=3e-6)
    assert causes(steel) == ["w_k"] * 3
    assert steel.As.attrs["safe_side"] == "up"


@pytest.mark.parametrize("between", [(1, 2000), None])
def test_greatest_moment_agrees_with_a_separate_implementation(between):
    asked = {"find": "greatest", "between": between, "limits": {"w_k": "0.3 mm"}}
    moment = studies.solve("section", "M", s=150, code=CODES, **asked, **SLAB)
    assert moment.M.values == pytest.approx([92.128, 95.864, 93.782], abs=0.0006)


def test_limits_may_be_axes_inputs_or_lower_ones():
    steel = least_steel(M=80, limits={"w_k": [0.2, 0.4], "sigma_s": [300, 400]})
    assert steel.As.dims == ("w_limit", "sigma_s_limit")
    assert causes(steel) == ["w_k", "w_k", "sigma_s", "w_k"]
    assert least_steel(M=80, limits={"w_k": "w_limit"}, w_limit=0.2).As == steel.As[0, 0]
    most = least_steel(M=80, find="greatest", limits={"w_k": 0.3, "s": {"at_least": 100}})
    assert float(most.As) == pytest.approx(10 * math.pi * 8**2, rel=1e-6)  # ten bars a metre
    assert causes(most) == ["s"]


def test_the_models_own_checks_count_without_limits():
    steel = least_steel(M=80, limits=None)
    assert float(steel.sigma_s) == pytest.approx(500, rel=1e-6)
    assert causes(steel) == ["yield"]


def test_without_a_solution_no_number_is_shown_and_the_reason_is_counted():
    steel = least_steel(M=[80, 250, 8000], between=(200, 2500))
    assert flagged(steel, "no_solution").values.tolist() == [False, True, True]
    assert not flagged(steel, "invalid").any()
    for name in ("As", "s", "w_k", "sigma_s", "x"):
        assert np.isnan(steel[name]).values.tolist() == [False, True, True]
    reasons = json.loads(steel["flags"].attrs["no_solution_reasons"])
    assert reasons == {"overstressed": 1, "too_wide": 2, "yields": 1}
    assert "no_solution" in steel["flags"].attrs["failing_flags"].split()


def test_a_finding_that_no_value_can_mend_leaves_no_solution():
    steel = least_steel(M=80, k1=1.6, code=["en1992", "din1992"])
    assert flagged(steel, "no_solution").values.tolist() == [False, True]
    assert causes(steel) == ["w_k", "no_rule_for_plain_bars"]
    assert flagged(least_steel(M=80, c=[35, 290]), "invalid").values.tolist() == [False, True]


@pytest.mark.parametrize("kind", ["lines", "bars"])
def test_the_end_of_the_range_is_flagged_and_not_drawn(kind):
    steel = least_steel(M=[1, 2, 60, 80], between=(500, 10000))
    assert steel.As.values[:2].tolist() == [500, 500]
    assert flagged(steel, "unbounded").values.tolist() == [True, True, False, False]
    assert causes(steel) == ["range", "range", "w_k", "w_k"]
    axes = charts.figure(steel, kind, x="M", y="As").axes[0]
    drawn = [v for line in axes.lines for v in line.get_ydata()]
    drawn += [bar.get_width() for bar in axes.patches if hasattr(bar, "get_width")]
    assert float(steel.As[-1]) in drawn and 500 not in drawn


def test_the_answer_is_safe_where_wider_bars_pass_again_by_the_letter_of_the_code():
    thin = {"b": 1000, "h": 140, "phi": 10, "c": 30, "fck": 30, "M": 12.5}
    answer = studies.solve("section", "s", find="greatest", limits={"w_k": 0.22}, **thin)
    forward = studies.sweep("section", s=np.arange(30, 260, 0.01), w_limit=0.22, **thin)
    failing = forward.s[flagged(forward, "too_wide")]
    assert float(answer.s) == pytest.approx(float(failing[0]), abs=0.01)
    assert not flagged(forward, "too_wide").sel(
        s=175.01, method="nearest"
    )  # (7.14) begins at 175 mm
    assert float(answer.s) < 175 and flagged(answer, "not_monotonic")


@numba.njit
def saw(x, jump):
    """Rises to 1 at x = 0, and halves at the jump."""
    return math.exp(x / 400) * (0.5 if x > jump else 1.0), x > jump


SAW = Model(
    name="saw",
    title=Text("saw", "Säge"),
    source="",
    inputs={"x": REQUIRED, "jump": REQUIRED},
    outputs=("y",),
    flags=(INVALID, DROPPED := Flag("dropped", Text("Dropped.", "Gefallen."))),
    steps=(
        step(saw, "y", DROPPED),
        step(basic.exceeds, Impossible(Text("too low", "zu klein"), ()), value=-700.0, limit="x"),
    ),
    quantities=tuple(Quantity(name, name, name, name) for name in ("x", "jump", "y")),
)


def test_a_narrow_failing_gap_before_a_jump_is_found_on_either_side_of_zero():
    edges = np.array([-300, -0.01, 0, 0.02, 250])
    limits = {"y": xr.DataArray(np.exp(edges / 400), dims="k")}
    jump = xr.DataArray(edges + 1e-5 * np.abs(edges) + 1e-6, dims="k")
    found = studies.solve(SAW, "x", find="greatest", between=(-900, 900), limits=limits, jump=jump)
    assert found.x.values == pytest.approx(edges, rel=1e-6, abs=1e-9)
    assert flagged(found, "not_monotonic").all()


def test_the_edge_may_be_a_jump_or_the_last_possible_value():
    asked = {"find": "least", "between": (-900, 300), "limits": {"y": [1.1, 9]}}
    found = studies.solve(SAW, "x", jump=100, **asked)
    assert found.x.values == pytest.approx([100, -700], rel=1e-6)
    assert found.x[0] > 100 and causes(found) == ["y", "impossible"]


def test_among_takes_sizes_and_words():
    slab = {key: value for key, value in SLAB.items() if key != "phi"} | {"M": 80, "w_limit": 0.3}
    sizes = [20, 8, 10, 12, "1.4 cm", 16, 25]
    bar = studies.solve("section", "phi", find="least", among=sizes, s=[100, 150], **slab)
    forward = studies.sweep("section", phi=[8, 10, 12, 14, 16, 20, 25], s=[100, 150], **slab)
    assert (
        bar.phi.values.tolist() == forward.phi.where(forward.w_k <= 0.3).min("phi").values.tolist()
    )
    words = ["short", "long"]
    longest = studies.solve(
        "section", "duration", find="greatest", among=words, phi=16, As=[1150, 1200], **slab
    )
    assert [
        list(json.loads(longest.duration.choice_labels))[int(k)] for k in longest.duration
    ] == words


def test_solving_ring_for_its_spacing_gives_that_of_ring_design():
    masts = {
        "d": [300, 800, 1300],
        "h": [70, 150],
        "phi": [4, 7],
        "fcm": [45, 125],
        "fR": [0, 0.035],
    }
    limits = {"sigma_max": 500, "w_p": 0.1}
    solved = studies.solve("ring", "s", find="greatest", limits=limits, **masts)
    design = studies.sweep("ring_design", **masts)
    assert solved.s.values == pytest.approx(design.s_req.values, rel=1e-6)
    by_width = np.array(causes(solved)) == "w_p"
    assert by_width.any() and (by_width == flagged(design, "width_governs").values.ravel()).all()


def test_a_model_with_searches_of_its_own_can_be_solved():
    mast = {"d": 800, "fcm": [45, 85], "phi": 5}
    limits = {"s_req": {"at_least": 60}}
    wall = studies.solve(
        "ring_design", "h", find="greatest", between=(60, 400), limits=limits, **mast
    )
    forward = studies.sweep("ring_design", h=wall.h.drop_vars(wall.coords.keys() - {"fcm"}), **mast)
    assert forward.s_req.values == pytest.approx(60, rel=3e-6)


@pytest.mark.parametrize("tried", [{"among": range(3, 90)}, {}], ids=["among", "own range"])
def test_solving_pile_for_its_bars_gives_those_of_pile_design(tried):
    piles = {"D": [900, 1200], "phi": [26, 32], "c": 90, "fck": 25, "M": [500, 900], "N": [-800, 0]}
    piles["method"] = ["extended", "rvs", "en1992"]
    limits = {"w_k": 0.3, "sigma_s": 400}
    solved = studies.solve("pile", "n_bars", find="least", limits=limits, **tried, **piles)
    assert np.isfinite(solved.n_bars).mean() > 0.9
    needed = studies.sweep("pile_design", **piles).n_req
    # `pile` also fails a cage that is congested, which `n_req` leaves to a later check.
    cages = studies.sweep("pile", n_bars=needed.fillna(3).drop_vars(needed.coords), **piles)
    np.testing.assert_array_equal(solved.n_bars, needed.where(~flagged(cages, "congested")))


def test_a_design_model_keeps_its_own_governs():
    pile = {"D": 1200, "phi": 26, "c": 90, "fck": 25, "N": -800}
    moment = studies.solve("pile_design", "M", find="greatest", limits={"n_design": 20}, **pile)
    forward = studies.sweep("pile_design", M=moment.M.item() * np.array([1, 1.000002]), **pile)
    assert forward.n_design.values.tolist() == [20, 21]
    assert moment.design_governs == forward.governs[0] and causes(moment) == ["n_design"]


GRID = {"h": [200, 250, 300, 400], "M": range(10, 400, 2)}


def test_threads_single_precision_and_reduction_give_the_same_answers():
    whole = least_steel(jobs=1, **GRID)
    assert flagged(whole, "no_solution").any()
    xr.testing.assert_identical(least_steel(jobs=3, **GRID), whole)
    np.testing.assert_array_equal(least_steel(dtype="float32", outputs=[], **GRID).As, whole.As)
    reduced = least_steel(reduce=["M"], **GRID)
    np.testing.assert_array_equal(reduced.As_max, whole.As.max("M"))
    np.testing.assert_allclose(reduced.share_no_solution, flagged(whole, "no_solution").mean("M"))


@pytest.mark.slow
def test_a_streamed_solve_resumes_and_refuses_another_question(tmp_path, monkeypatch):
    monkeypatch.setattr(streaming, "POINTS_IN_CHUNK", 200)
    store, seen = tmp_path / "steel.zarr", []

    def stop(done, total):
        if done > total / 3:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        least_steel(store=store, jobs=1, progress=stop, **GRID)
    resumed = least_steel(store=store, jobs=1, progress=lambda done, _: seen.append(done), **GRID)
    assert 0 < seen[0] < seen[-1]
    whole = least_steel(**GRID)
    xr.testing.assert_equal(resumed.load(), whole)
    assert resumed["flags"].no_solution_reasons == whole["flags"].no_solution_reasons
    narrower = least_steel(store=store, between=(200, 3000), **GRID)
    assert float(narrower.As.max()) <= 3000


@pytest.mark.slow
def test_a_solve_runs_on_dask():
    distributed = pytest.importorskip("distributed")
    with distributed.Client(n_workers=1, threads_per_worker=1, dashboard_address=None) as client:
        xr.testing.assert_identical(least_steel(scheduler=client, **GRID), least_steel(**GRID))


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"As": 900}, "As is the unknown, but has a value too"),
        ({"n_bars": 4}, "As and n_bars are both given"),
        ({"find": "lest"}, "Did you mean 'least'"),
        ({"between": (900, 200)}, "Give the lower end first"),
        ({"between": (0, 200)}, "impossible"),
        ({"between": 5}, "no range"),
        ({"between": ("2 cm2/m", 900)}, "per metre"),
        ({"among": [500]}, "both given"),
        ({"between": None, "among": range(1, 5000)}, "the limit is 1,000"),
        ({"limits": {"wk": 0.3}}, "Did you mean 'w_k'"),
        ({"limits": {"w_k": "fyk"}}, "differ in unit"),
        ({"limits": {"w_k": "w_limit"}}, "needs w_limit"),
        ({"limits": {"w_k": "0.3 kN"}}, "unit"),
        ({"limits": {"code": 1}}, "takes words"),
    ],
)
def test_a_bad_question_is_refused(change, message):
    with pytest.raises(InputError, match=message):
        least_steel(M=80, **change)
