"""The findings of Harling 2015 §4.6, on the bundled study `codes`."""

import numpy as np
import pytest
from pytest import approx

from ringcrack import charts, studies
from ringcrack.charts.pages import study_pages
from ringcrack.charts.style import Look
from ringcrack.studies.engine.points import check
from ringcrack.studies.results.flags import flagged

MAST = {"d": 1000, "h": 120, "c": 25, "phi": 6, "rho": 0.3, "fcm": 85}
TOWER = {"d": 10000, "h": 500, "c": 45, "phi": 12, "rho": 0.2, "fcm": 38, "fR": 0.056}
PUBLISHED = ("w_en1992", "w_din1992", "w_en13084")
CODES = (*PUBLISHED, "w_en1992_2023", "w_mc2010")


def widths(base, **inputs):
    return check("ring_codes", base | inputs).outputs


@pytest.fixture(scope="module")
def study():
    return studies.run("codes", jobs=1)


def listed(study, part, name):
    row = study[part].to_dataset().sel(varied=name)
    return row.isel(point=row.listed == 1).swap_dims(point=name)


def test_mast_en13084_and_the_annex_lie_within_ten_per_cent():
    mast = widths(MAST)
    assert mast["w_en13084"] == approx(mast["w_k"], rel=0.1)
    assert mast["w_din1992"] == approx(mast["w_k"], rel=0.1)


def test_mast_plain_en1992_is_higher():
    mast = widths(MAST)
    assert mast["w_en1992"] > max(mast["w_k"], mast["w_din1992"], mast["w_en13084"])


def test_mast_plain_en1992_grows_faster_with_cover(study):
    slopes = listed(study, "mast", "c").diff("c")
    for other in ("w_k", "w_din1992", "w_en13084"):
        assert (slopes.w_en1992 > slopes[other]).all()


def test_mast_plain_en1992_drops_just_past_8_mm(study):
    """By hand: s = 5 d1 is π φ²/1.44 = 125 + 2.5 φ, so φ = 8.16401."""
    row = study["mast"].to_dataset().sel(varied="phi")
    (drop,) = np.flatnonzero(np.diff(row.w_en1992) < -0.1)
    assert row.phi.values[drop : drop + 2] == approx(8.16401, abs=1e-5)
    assert flagged(row, "en1992_wide_spacing").values[drop : drop + 2].tolist() == [False, True]


def test_tower_en13084_is_about_a_fifth_lower():
    tower = widths(TOWER)
    assert tower["w_en13084"] / tower["w_k"] == approx(0.8, abs=0.02)


@pytest.mark.parametrize("base", [MAST, TOWER])
def test_the_permanent_width_is_under_all_others(base):
    found = widths(base)
    assert found["w_p"] < min(found[name] for name in ("w_k", "w_k_en13084", *CODES))


def test_at_equal_tensile_strength_en13084_is_within_six_per_cent_over_all_mast_sweeps(study):
    mast = study["mast"].to_dataset()
    ratio = (mast.w_en13084 / mast.w_k_en13084).where(mast.listed == 1)
    assert abs(ratio - 1).max() < 0.065


def test_not_reproduced_the_annex_within_ten_per_cent_over_all_mast_sweeps(study):
    mast = study["mast"].to_dataset()
    ratio = (mast.w_din1992 / mast.w_k).where(mast.listed == 1)
    assert 0.93 < ratio.min() < 0.95 and 1.17 < ratio.max() < 1.18


def test_not_reproduced_permanent_width_under_all_codes_over_the_tower_sweeps(study):
    row = listed(study, "tower", "h")
    passes = row.w_p > row[list(PUBLISHED)].to_dataarray().min("variable")
    assert row.h[passes].values.tolist() == [200, 1000]


def test_the_bond_model_is_that_of_ring():
    found = widths(MAST, gamma_w=1.2, c_beta=0.9)
    for name, tensile in (("w_k", "en1992"), ("w_k_en13084", "en13084")):
        ring = check("ring", MAST | {"c_beta": 0.9, "tensile": tensile}).outputs
        assert found[name] == approx(1.2 * ring["w_cr"])
    assert widths(MAST, tensile="en13084")["w_en13084"] == approx(widths(MAST)["w_en13084"])


def test_the_codes_see_the_wall_as_a_section_at_its_cracking_stress():
    found = widths(MAST, phi_2=5, s_2=100)
    strip = {"b": 1000, "h": 120, "c": 25, "phi": 6, "s": found["s"], "fck": 77}
    strip |= {"As_2": 62.5 * np.pi, "d_2": 27.5, "sigma_s": found["sigma_cr"]}
    section = check("section", strip).outputs
    for name in set(CODES) - {"w_en13084"}:
        assert found[name] == approx(section[name])


def test_plain_bars_double_k1_and_are_flagged():
    plain = check("ring_codes", MAST | {"fR": 0})
    assert plain.outputs["w_en1992"] == approx(widths(MAST, k1=1.6)["w_en1992"])
    assert plain.outputs["w_en1992"] > widths(MAST)["w_en1992"]
    assert "plain_bars" in [flag.name for flag in plain.flags]


@pytest.mark.parametrize("part", ["mast", "tower"])
def test_every_jump_has_a_flag_that_the_charts_name(study, part):
    results = study[part].to_dataset()
    causes = ("en1992_wide_spacing", "din1992_deep_bars", "mc2010_forming")
    for name in results.varied.values:
        row = results.sel(varied=name)
        explained = np.any([np.diff(flagged(row, flag)) for flag in causes], axis=0)
        for width in CODES:
            assert (row[width] > 0).all()
            assert (np.abs(np.diff(np.log(row[width])))[~explained] < 0.05).all()


def test_the_eleven_diagrams(study):
    pages = {page.number: page for page in study_pages(study)}
    assert list(pages) == [*(f"88{x}" for x in "abcdef"), *(f"90{x}" for x in "abcde")]
    figure, caption = pages["90a"].draw(Look("de"))
    assert charts.text_faults(figure) == []
    assert "Sprung 3" in caption[0] and "Sprung 4" not in caption[0]
    figure, caption = pages["88d"].draw(Look("en"))
    assert "8.164" in caption[0] and "Above that: EN 1992-1-1:2004: the bars" in caption[0]
