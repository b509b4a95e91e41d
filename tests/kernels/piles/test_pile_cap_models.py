"""`pile_cap` and `anchorage`. Expected values are worked by hand unless a test says otherwise."""

import math

import numpy as np
import pytest

from ringcrack.studies.engine.points import check
from ringcrack.studies.errors import InputError

CAP = {"n_piles": 4, "N_Ed": 3000, "spacing": 1800, "a": 600, "D": 600, "z": 1100, "fck": 30}


def cap(**changes):
    return check("pile_cap", CAP | changes)


def bar(**changes):
    return check("anchorage", {"phi": 20, "fck": 30, "c_d": 20} | changes).outputs


@pytest.mark.parametrize(
    ("piles", "start"),
    [
        ([(900, 0), (-900, 0)], (150, 0)),
        ([(1800 / 3**0.5, 0), (-900 / 3**0.5, 900), (-900 / 3**0.5, -900)], (150, 0)),
        ([(900, 900), (-900, 900), (900, -900), (-900, -900)], (150, 150)),
    ],
)
def test_a_pile_head_is_in_equilibrium_in_space(piles, start):
    out = cap(n_piles=len(piles)).outputs
    head, *neighbours = np.array([(*pile, 0) for pile in piles[:3]])
    strut = head - (*start, 1100)
    total = out["F_strut"] * strut / np.linalg.norm(strut) + (0, 0, 3000 / len(piles))
    total += sum(out["F_tie"] * (other - head) / 1800 for other in neighbours)
    np.testing.assert_allclose(total, 0, atol=1e-9)
    assert math.sin(math.radians(out["theta"])) == pytest.approx(1100 / np.linalg.norm(strut))
    assert out["As_req"] == pytest.approx(out["F_tie"] * 1150 / 500)


def test_node_utilisations():
    four, two = 1 + 2 * (750 / 1100) ** 2, 1 + (750 / 1100) ** 2  # 1/sin²θ
    column, pile = 3e6 / 600**2, 3e6 / (math.pi * 300**2)
    assert cap().outputs["util_column"] == pytest.approx(column * four / 17.6)
    assert cap().outputs["util_pile"] == pytest.approx(pile / 4 * four / (0.75 * 17.6))
    assert cap(n_piles=2).outputs["util_pile"] == pytest.approx(pile / 2 * two / (0.85 * 17.6))
    other = cap(node_rule="lanzinger", alpha_cc=0.85).outputs
    assert other["util_column"] == pytest.approx(column * four / (1.1 * 17))
    assert other["util_pile"] == pytest.approx(pile / 4 * four / (0.75 * 0.88 * 17))


@pytest.mark.parametrize(
    ("changes", "flags"),
    [
        ({}, []),
        ({"z": 600, "N_Ed": 500}, ["strut_flat"]),
        ({"z": 1900}, ["strut_steep"]),
        ({"a": 400}, ["node_overstressed"]),
        ({"D": 300}, ["node_overstressed"]),
    ],
)
def test_cap_flags(changes, flags):
    assert [flag.name for flag in cap(**changes).flags] == flags


@pytest.mark.parametrize(
    ("changes", "message"),
    [({"spacing": 500}, "overlap"), ({"a": 3600}, "beyond the piles"), ({"n_piles": 5}, "n_piles")],
)
def test_impossible_caps(changes, message):
    with pytest.raises(InputError, match=message):
        cap(**changes)


def test_bond_strength():
    good = 2.25 * 0.7 * 0.3 * 30 ** (2 / 3) / 1.5
    assert bar()["f_bd"] == pytest.approx(good)
    assert bar(bond="poor")["f_bd"] == pytest.approx(0.7 * good)
    assert bar(phi=40)["f_bd"] == pytest.approx(0.92 * good)
    assert bar(fck=90)["f_bd"] == bar(fck=60)["f_bd"] > bar(fck=55)["f_bd"]


@pytest.mark.parametrize(
    ("changes", "anchorage", "lap"),  # as multiples of l_b_rqd
    [
        ({}, 1, 1.5),
        ({"lapped": 20}, 1, 1),
        ({"lapped": 36}, 1, 1.2),
        ({"c_d": 40}, 0.85, 0.85 * 1.5),
        ({"c_d": 40, "alpha_3": 0.8, "alpha_5": 0.9}, 0.7, 0.7 * 1.5),
        ({"alpha_4": 0.7}, 0.7, 1.5),
        ({"shape": "hook", "c_d": 60}, 1, 1.5),
        ({"shape": "hook", "c_d": 80}, 0.7 * 0.85, 0.7 * 0.85 * 1.5),
    ],
)
def test_lengths(changes, anchorage, lap):
    out = bar(**changes)
    assert out["l_b_rqd"] == pytest.approx(714.8, abs=0.05)
    assert out["l_bd"] == pytest.approx(anchorage * out["l_b_rqd"])
    assert out["l_0"] == pytest.approx(lap * out["l_b_rqd"])


@pytest.mark.parametrize(
    ("phi", "d_g", "expected"),
    [(8, 8, (100, 200, 20, 32)), (16, 32, (160, 240, 37, 64)), (25, 16, (250, 375, 25, 175))],
)
def test_least_dimensions(phi, d_g, expected):
    out = bar(phi=phi, d_g=d_g, sigma_sd=10)
    assert (out["l_bd"], out["l_0"], out["clear_spacing"], out["mandrel"]) == expected


def test_a_stress_above_fyd_is_flagged():
    inputs = {"phi": 20, "fck": 30, "c_d": 20}
    assert not check("anchorage", inputs | {"sigma_sd": 435}).flags
    assert check("anchorage", inputs | {"sigma_sd": 500}).flags[0].name == "overstressed"
