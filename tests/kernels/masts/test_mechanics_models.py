"""Actions, strength quantiles and the first crack, against hand calculations."""

import numpy as np
import pytest
from reference_ring import Ring

from ringcrack import studies
from ringcrack.studies.results.flags import flagged


def test_actions_on_a_ventilated_mast():
    # 561e-6 · e^-1.056 · 1.55 · 0.488 = 147.6e-6, and β = 30/70.
    actions = studies.sweep("actions", h=100, concrete="C80/95")
    assert actions["eps_cd0"] == pytest.approx(147.6e-6, rel=1e-3)
    assert actions["dT_p"] == pytest.approx(15 + 14.76 * 3 / 7, rel=1e-3)
    assert actions["dT_max"] == 35
    assert not flagged(actions, "permanent_governs")


def test_a_closed_shaft_dries_from_one_side_by_the_table_of_k_h():
    actions = studies.sweep("actions", h=[60, 100, 150, 250, 400, 900], fcm=38, ventilated=False)
    k_h = actions["dT_moisture"] * 1e-5 / actions["eps_cd0"]
    np.testing.assert_allclose(k_h, [1, 1, 0.925, 0.8, 0.725, 0.7])
    assert flagged(actions, "permanent_governs").values.tolist() == [True] * 4 + [False] * 2


def test_shrinkage_meets_table_3_2_of_en_1992():
    # C40/50 with cement N, in per mille, recalled: the standard was not at hand.
    actions = studies.sweep("actions", h=100, fcm=48, RH=[20, 40, 60, 80, 90, 100])
    np.testing.assert_allclose(1e3 * actions["eps_cd0"], [0.48, 0.46, 0.38, 0.24, 0.13, 0], 0, 6e-3)


def test_quantiles_of_the_tensile_strength():
    strength = studies.sweep(
        "tensile_strength", fcm=38, h=200, tensile=["en1992", "en13084"],
        quantile=["low", "mean", "high"],
    )["f_ct"]  # fmt: skip
    np.testing.assert_allclose(strength[0], np.array([0.7, 1, 1.3]) * 0.3 * 30 ** (2 / 3) * 1.4)
    np.testing.assert_allclose(
        strength[1], np.array([0.35, 0.45, 0.55]) * 7.4 / 9 * 0.81 * 38**0.67
    )


def test_the_factors_of_the_first_crack():
    wall = {"h": 100, "phi": 5, "s": 60, "fcm": 75, "c_beta": 0.7}
    found, plain = studies.sweep("first_crack", **wall), Ring(d=850, **wall)
    assert found["dT_fcr"] == pytest.approx(plain.dT(plain.M_cr, 0))
    assert found["dT_material"] == pytest.approx(plain.f_ct / (1e-5 * plain.Ecm))
    assert found["k_geometry"] == pytest.approx(100 / (100 - plain.x_I))
