"""The study `mechanics` against what Harling 2015 states about each figure."""

import numpy as np
import pytest
from reference_ring import Ring
from scipy.stats import norm

from ringcrack import studies
from ringcrack.charts.pages import study_pages
from ringcrack.studies.results.flags import flagged

pytestmark = pytest.mark.slow

THIN = {"h": 70, "phi": 4, "s": 80, "c": 20, "fR": 0.035, "fcm": 88, "dT_max": 50}
THICK = THIN | {"d": 1300, "h": 100}
MAST = {"d": 800, "h": 70, "phi": 4, "s": 75, "fcm": 88, "dT_max": 50}
TOWER = {"d": 4000, "h": 200, "phi": 12, "s": 250, "fcm": 38, "dT_max": 50}
WIRE = {"h": 70, "phi": 3, "s": 60, "c_beta": 0.7}
SMALL = {"h": 90, "phi": 5, "s": 60, "c": 20, "fR": 0.039, "fcm": 88}
LARGE = {"d": 4000, "h": 250, "phi": 12, "s": 200, "c": 40, "fR": 0.056, "fcm": 38}
BARS = {"phi": 4, "fcm": [35, 85], "fR": [0, 0.035]}
STATES = ["M", "sigma_s", "l_t", "w"]
# Bild: what it plots, and its inputs.
STATED = {
    "26": (["f_ct"], {"tensile": "en1992"}),
    "27": (["f_ct"], {"tensile": "en13084"}),
    "30": (["tau_rel"], {"bond_A": [0.8, 0.95], "bond_N": [0.12, 0.2]}),
    "31": (["tau"], {"fcm": [28, 48, 68, 88, 108], "bond_A": 0.95, "bond_N": 0.1}),
    "32": (["tau"], {"fcm": 85, "bond_A": [0.8, 0.85, 0.9, 0.95, 1, 1.05], "bond_N": 0.1}),
    "33": (["tau"], {"fcm": 85, "bond_A": 0.95}),
    "37": (["tau", "tau_friction"], {"fcm": [35, 85]}),
    "38": (["tau", "tau_friction"], {"d": [200, 2000]}),
    "42a": (["tau"], BARS | {"d": 500, "sigma_s": 250}),
    "42b": (["tau"], BARS | {"d": 500, "sigma_s": 450}),
    "42c": (["tau"], BARS | {"d": 1000, "sigma_s": 250}),
    "42d": (["tau"], BARS | {"d": 1000, "sigma_s": 450}),
    "59a": (["M"], THIN | {"d": 800}),
    "59b": (["M"], THIN | {"d": 8000}),
    "60a": (["M"], THICK),
    "60b": (["M"], THICK | {"fcm": 33}),
    "61a": (["M_rel"], MAST),
    "61b": (["M_rel"], TOWER),
    "62a": (STATES, MAST),
    "62b": (STATES, TOWER),
    "65a": (["n_max"], {"d": 300, "phi": [4, 5, 6]}),
    "65b": (["n_max"], {"d": 1500, "phi": [4, 5, 6]}),
    "66": (["k_geometry"], {}),
    "67": (["dT_material"], {}),
    "68": (["dT_fcr"], {"c_beta": 0.7}),
    "69a": (["w_p"], WIRE | {"d": 1000, "fcm": 38}),
    "69b": (["w_p"], WIRE | {"d": 1000, "fcm": 88}),
    "70a": (["w_p"], WIRE | {"d": 500, "fcm": 68}),
    "70b": (["w_p"], WIRE | {"d": 1500, "fcm": 68}),
    "71": (["c_j", "c_lin"], {"n_max": 19}),
    "72": (["p"], {"v": [0.0608, 0.1824]}),
    "74": (["c_j"], {"n_max": 9, "c_05": 0.9}),
    "75": (["c_j"], {"n_max": 51, "c_05": 0.7}),
    "76a": (["M"], SMALL | {"d": 300, "dT_max": 50}),
    "76b": (["M"], SMALL | {"d": 1300, "dT_max": 50}),
    "76c": (["M"], LARGE | {"dT_max": 50}),
    "77a": (["M"], SMALL | {"d": 300}),
    "77b": (["M"], SMALL | {"d": 1300}),
    "77c": (["M"], LARGE),
    "78a": (["M"], {"d": 300, "fcm": 30}),
    "78b": (["M"], {"d": 1500, "fcm": 60}),
    "79": (["w_cr", "w_p"], {"h": 100, "c": 25, "phi": 5, "s": 120, "dT_p": 20}),
}


def plots_what_is_stated(pages):
    for number, (plotted, inputs) in STATED.items():
        page = pages[number]
        assert list(page.spec.y) == plotted, number
        for name, values in inputs.items():
            assert np.unique(page.data[name]).tolist() == np.ravel(values).tolist(), (number, name)
    others = {number for number in pages if not number.startswith("E")} - STATED.keys()
    assert others == {"40", "41", "52", "54", "73"}


def keeps_the_parts_of_the_first_release(results):
    released = """strength law_fcm law_constants along_bar curvature_factor methods stuttgart
    diameter concrete mast_and_tower most_cracks first_crack peak_by_strength peak_by_diameter
    quantiles_mast quantiles_tower scatter_mast scatter_tower pressure pressure_widths"""
    assert set(released.split()) <= set(results.children)


def meets_the_published_findings(results):
    geometry = results["first_crack"]["k_geometry"]
    assert ((geometry > 2) & (geometry < 2.09)).all()  # §4.2
    cracking = results["stuttgart"]["dT_crack"].values
    assert cracking == pytest.approx([17.0, 65.4], rel=0.01)  # §3.8.2
    assert results["mast_and_tower"]["n_cracks"].values.tolist() == [1, 8]  # §4.1.4
    for part in ("stabilised_masts", "stabilised_tower"):
        loading = results[part].to_dataset().sel(path="loading")
        assert flagged(loading, "stabilised").any("step").all()
    for part in ("widths_by_strength", "widths_by_diameter"):  # §4.2.4: they step down
        permanent = results[part]["w_p"].isel(case=slice(1, None))
        assert (permanent.isel(dT_max=-1) < 0.9 * permanent.max("dT_max")).all()


def has_the_right_formulas(results):
    law = results["law_conditions"].to_dataset()
    np.testing.assert_allclose(
        law.tau_rel, (law.bond_A * law.slip**law.bond_N).transpose(*law.tau_rel.dims)
    )
    factor = results["density_of_factor"].to_dataset().isel(case=1)
    np.testing.assert_allclose(factor.p, norm.pdf(factor.c_x, 1, 0.1824), rtol=1e-6)
    strength = results["density_of_strength"].to_dataset().isel(case=1).sel(fcm=38)
    mean = Ring(**LARGE).f_ct
    np.testing.assert_allclose(strength.p, norm.pdf(strength.f, mean, 0.1824 * mean), rtol=1e-6)
    np.testing.assert_allclose(results["segments"]["c_lin"], np.linspace(0.7, 1.3, 19))
    peak = results["widths_by_strength"]["w_p"].isel(case=0).sel(fcm=38, dT_max=50)
    assert peak == pytest.approx(
        Ring(d=1000, fcm=38, dT_p=50, cracks="auto", **WIRE).permanent()[2]
    )


def draws_the_lines_of_both_states(results):
    tower, plain = results["sawtooth_tower"].to_dataset(), Ring(**LARGE)
    for path, inertia in (("state_I", plain.I_I), ("state_II", plain.I_II)):
        line = tower.sel(path=path)
        np.testing.assert_allclose(1000 * line.M, plain.Ecm * inertia * line.kappa)
        assert np.isfinite(line.M).any() and not line.flags.any()


def test_the_study():
    """One test, so that the study runs once however the tests are shared among processes."""
    results = studies.run("mechanics", jobs=1)
    pages = {page.number: page for page in study_pages(results)}
    plots_what_is_stated(pages)
    keeps_the_parts_of_the_first_release(results)
    meets_the_published_findings(results)
    has_the_right_formulas(results)
    draws_the_lines_of_both_states(results)
