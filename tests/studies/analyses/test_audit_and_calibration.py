"""Audits and calibrated rules, against the plain Python ring and a linear search."""

import itertools
import math

import numpy as np
import pytest
from reference_ring import Ring, design

from ringcrack import studies
from ringcrack.studies.analyses.audit import audit
from ringcrack.studies.analyses.calibrate import calibrate
from ringcrack.studies.engine.points import check

LIMITS = {"sigma_cr": "fyk", "w_p": "w_limit"}
RULE = {"f_ct": 1, "h": 1, "d_s": -1}
RANGES = {"fcm": (63, 125), "h": (70, 150), "c": (15, 30)}


def required_ratio(**ring):
    return Ring(s=min(design(**ring)), **ring).rho


@pytest.mark.parametrize(
    ("code", "steel"),
    [
        ("din4228_draft", {"s": 110}),
        ("din4228", {"s": 60}),
        ("en12843", {"rho": 0.10}),
        ("din1056_1969", {"rho": 0.15, "phi_2": 5, "s_2": math.pi * 6.25 / (0.001 * 120)}),
        ("din1056_1984", {"rho": 0.20, "phi_2": 5, "s_2": math.pi * 6.25 / (0.002 * 120)}),
        ("en13084", {"rho": 0.15, "phi_2": 5, "s_2": math.pi * 6.25 / (0.0015 * 120)}),
    ],
)
def test_each_code_reinforces_the_ring_as_its_table_says(code, steel):
    mast = {"d": 600, "h": 120, "phi": 5, "fcm": 68}
    found = check("ring_minimum", mast | {"code": code}).outputs
    expected = Ring(**mast, **steel).outputs()
    for name in ("s", "rho", "sigma_cr", "w_p"):
        assert found[name] == pytest.approx(expected[name])
    inner = {name: value for name, value in steel.items() if name.endswith("_2")}
    assert found["rho_req"] == pytest.approx(required_ratio(**mast, **inner))


def test_audit_sums_up_as_a_loop_over_the_plain_ring_does():
    axes = {"fcm": [35, 65, 125], "h": [70, 150], "fR": [0, 0.035]}
    found = audit(
        "ring_minimum", LIMITS, by="phi", provided="rho", required="rho_req",
        code="din4228", d=1300, phi=[5, 6], **axes,
    )  # fmt: skip
    cases = []
    for values in itertools.product(*axes.values()):
        mast = dict(zip(axes, values, strict=True), d=1300, phi=5)
        ring = Ring(s=60, **mast)
        use = max(ring.sigma_cr / 500, ring.permanent()[2] / 0.1)
        cases.append((use, 100 * (ring.rho / required_ratio(**mast) - 1), mast))
    worst, _, mast = max(cases, key=lambda case: case[0])
    passing = [excess for use, excess, _ in cases if use <= 1]
    covered = found.sel(phi=5)
    assert 0 < len(passing) < len(cases)
    assert covered["share_failing"] == pytest.approx(1 - len(passing) / len(cases))
    assert covered["worst_utilisation"] == pytest.approx(worst)
    assert all(covered[f"worst_{name}"] == mast[name] for name in axes)
    assert covered["mean_excess"] == pytest.approx(np.mean(passing))
    assert covered["max_excess"] == pytest.approx(max(passing))

    # A bar that the code does not cover neither passes nor fails.
    uncovered = found.sel(phi=6)
    assert (uncovered["share_invalid"], uncovered["audited_points"]) == (1, 0)
    assert all(np.isnan(uncovered[n]) for n in ("share_failing", "worst_h", "greatest_sigma_cr"))
    assert "no value for this bar" in found.attrs["notes"]


def test_adequate_up_to_is_where_the_plain_ring_reaches_the_limit():
    mast = {"d": 800, "h": 90, "phi": 5}
    found = audit(
        "ring", {"sigma_cr": 500}, along="fcm", fcm=range(125, 34, -1), s=[30, 60, 200], **mast
    )
    always, crossing, never = found["adequate_up_to"].values
    assert (always, np.isnan(never)) == (125, True)
    assert Ring(fcm=crossing, s=60, **mast).sigma_cr == pytest.approx(500, abs=0.01)


def test_a_point_without_a_result_fails():
    found = audit(
        "ring_design", {"rho_req": 20}, sigma_limit=[10, 500], d=800, h=150, phi=3, fcm=125
    )
    assert np.isnan(found["rho_req"].values).tolist() == [True, False]
    assert found["share_failing"] == 0.5


def small_calibration(terms=RULE, ranges=RANGES, **keys):
    keys = {"target": "rho_req", "verify": 2000, "d": 800, "phi": 5} | keys
    return calibrate("ring_design", ranges, terms=terms, **keys)


def test_the_coefficient_is_the_least_safe_one_rounded_up():
    def needed(fcm, h, c):
        ring = Ring(d=800, phi=5, s=60, fcm=fcm, h=h, c=c)
        return required_ratio(d=800, phi=5, fcm=fcm, h=h, c=c) * ring.d_s / (ring.f_ct * h)

    least = max(itertools.starmap(needed, itertools.product(*RANGES.values())))
    found = small_calibration(margin=0, levels=2)
    assert found["coefficient"] == pytest.approx(math.ceil(least * 1e4) / 1e4)
    assert found.attrs["rule"].endswith(" · f_ct · h / d_s")


def test_a_free_exponent_is_the_best_of_a_search():
    strengths = np.linspace(63, 125, 9)
    need = np.array([required_ratio(d=800, h=90, phi=5, fcm=fcm) for fcm in strengths])

    def mean_ratio(exponent):
        ratio = strengths**exponent / need
        return ratio.mean() / ratio.min()

    found = small_calibration({"fcm": "fit"}, {"fcm": (63, 125)}, levels=9, h=90)
    assert found["exponent"].item() == pytest.approx(
        min(np.arange(0, 1, 0.001), key=mean_ratio), abs=0.0055
    )


def test_verification_reports_what_the_fit_missed():
    # Two levels see only the ends, and the requirement bulges between them.
    found = small_calibration({"fcm": "fit"}, {"fcm": (35, 125)}, levels=2, d=300, h=90)
    assert found["unsafe_points"] > found["verified_points"] / 2
    assert found["min_excess"] < -5
    assert f"unsafe at {found['unsafe_points'].item()} of" in found.attrs["notes"]


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"terms": {"f_tc": 1}}, "Did you mean"),
        ({"terms": {"h": "__import__('os')"}}, "no exponent"),
        ({"terms": {"fyk": "fit"}}, "do not vary independently"),
        ({"terms": {"fR": 1}, "fR": 0}, "fR falls to 0"),
        ({"ranges": {"h": {"distribution": "normal", "mean": 90, "sd": 5}}}, "is a distribution"),
        ({"ranges": {"h": {70, 90}}, "fcm": 85}, "only sets"),
        ({"d": [300, 800]}, "Put it in ranges"),
        ({"d": 200}, "% of the points .* are invalid"),
        ({"levels": 1000}, "Reduce levels"),
    ],
)
def test_bad_calibrations_name_the_mend(keys, message):
    with pytest.raises(studies.InputError, match=message):
        small_calibration(**keys)


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"limits": {}}, "limits is empty"),
        ({"by": "fcm"}, "not in by"),
        ({"along": "h"}, "axis in along"),
        ({"provided": "rho"}, "go together"),
        ({"provided": "s", "required": "rho_req"}, "differ in unit"),
        ({"rule": "19 * f_ct"}, "no calibrated rule"),
        ({"phi": 6}, "Every point is impossible"),
    ],
)
def test_bad_audits_name_the_mend(keys, message):
    usual = {"limits": LIMITS, "code": "din4228", "d": 800, "h": 90, "phi": 5, "fcm": [45, 85]}
    with pytest.raises(studies.InputError, match=message):
        audit("ring_minimum", **usual | keys)
