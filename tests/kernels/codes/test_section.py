"""The cracked rectangle and the five code widths."""

import numpy as np
import pytest
from peer_codes import random_sections, rows, tie_2023, width_2004, width_2023, width_annex
from pytest import approx
from structuralcodes.codes import ec2_2023

from ringcrack.kernels.codes import en1992_2004, en13084
from ringcrack.studies.engine.points import check, evaluate
from ringcrack.studies.errors import InputError
from ringcrack.studies.models import get_model

WIDTHS = ("w_en1992", "w_din1992", "w_en13084", "w_en1992_2023", "w_mc2010")
SLAB = {"b": 1000, "h": 300, "phi": 16, "c": 35, "s": 150, "fck": 30}
# Round numbers for hand calculation: d1 = 50, and 2000 mm² at each face.
WALL = {"b": 1000, "h": 400, "phi": 20, "c": 40, "As": 2000, "fck": 30, "fctm": 3, "alpha_e": 6}
TIE = WALL | {"As_2": 2000, "d_2": 50}


def section(base, **inputs):
    point = check("section", base | inputs)
    return point.outputs, {flag.name for flag in point.flags}


def raised(result, flag):
    return result.flags & get_model("section").mask(flag) != 0


def test_2004_agrees_with_structuralcodes_on_every_branch():
    rng = np.random.default_rng(1)
    inputs = random_sections(2000, seed=2004) | {
        "k1": rng.choice([0.8, 1.6], 2000),
        "k3": rng.uniform(0, 4, 2000),
        "k4": rng.uniform(0.2, 0.5, 2000),
        "creep": rng.choice([0, 1.5, 3], 2000),
        "wide_spacing": rng.choice(["code", "greater"], 2000),
    }
    result = evaluate("section", inputs, jobs=1)
    expected = [width_2004(**row) for row in rows(inputs)]
    np.testing.assert_allclose(result.values["w_en1992"], expected, rtol=1e-9)
    for branch in ("en1992_wide_spacing", "en1992_least_strain", "en1992_thin_member"):
        assert 0.05 < raised(result, branch).mean() < 0.95


def test_2023_agrees_with_structuralcodes_on_every_branch():
    rng = np.random.default_rng(2)
    inputs = random_sections(2000, seed=2023) | {
        "k_w": rng.choice([1.3, 1.7], 2000),
        "bond": rng.choice(["good", "poor"], 2000),
    }
    result = evaluate("section", inputs, jobs=1)
    expected = [width_2023(**row) for row in rows(inputs)]
    np.testing.assert_allclose(result.values["w_en1992_2023"], expected, rtol=1e-9)
    for branch in ("en1992_2023_spacing_capped", "en1992_2023_least_strain"):
        assert 0.05 < raised(result, branch).mean() < 0.95


def test_the_annex_agrees_with_a_plain_implementation():
    inputs = random_sections(2000, seed=2013)
    result = evaluate("section", inputs, jobs=1)
    expected = [width_annex(**row) for row in rows(inputs)]
    np.testing.assert_allclose(result.values["w_din1992"], expected, rtol=1e-9)
    assert 50 < raised(result, "din1992_deep_bars").sum() < 1950


def test_2023_in_eccentric_tension_agrees_with_a_plain_implementation():
    inputs = random_sections(1000, seed=5)
    As = inputs["b"] / inputs["s"] * np.pi * inputs["phi"] ** 2 / 4
    d1, N = inputs["c"] + inputs["phi"] / 2, As * inputs.pop("sigma_s") / 1e3
    lever = inputs["h"] - 2 * d1
    kern = lever**2 / (2 * inputs["h"])  # up to this eccentricity the top stays stretched
    inputs |= {"N": N, "M": N * kern * np.linspace(0.001, 0.999, 1000) / 1e3}
    del inputs["kt"]
    result = evaluate("section", inputs | {"As_2": As, "d_2": d1}, jobs=1)
    expected = [tie_2023(**row) for row in rows(inputs)]
    np.testing.assert_allclose(result.values["w_en1992_2023"], expected, rtol=1e-9)
    assert 0.05 < raised(result, "en1992_2023_spacing_capped").mean() < 0.95


def test_deep_bars_raise_the_bound_of_the_annex_to_half_the_uncracked_zone():
    """By hand: x_I = (180²/2 + 48 · 130)/(180 + 48) = 98.42, and (h − x)/3 is only 34.5."""
    out, _ = section(WALL, h=180, As=8000, sigma_s=200)
    assert out["h_eff_din1992"] == approx((180 - 22440 / 228) / 2)


@pytest.mark.parametrize("N", [-400, 300])
def test_2023_with_axial_force_takes_kfl_from_the_uncracked_neutral_axis(N):
    """(9.17) as structuralcodes has it. The plain form (h − h_eff)/h holds only for N = 0."""
    out, _ = section(WALL, M=200, N=N)
    x_g = 200 - N * 1e3 * 400**2 / (12 * 200e6)
    arguments = (1.7, 400, x_g, 150, 40, 0.9, 20, 2 / 150, out["x"], out["sigma_s"], 0.4, 3, 6, 2e5)
    assert out["w_en1992_2023"] == approx(ec2_2023.wk_cal(*arguments)[0], rel=1e-9)


def test_pure_tension_by_hand():
    out, flags = section(TIE, N=1400)
    assert (out["x"], out["sigma_s"], out["M_cr"]) == approx((0, 350, 0))
    # 2004: h_eff = 125, ρ = 0.016, σsr = 205.5, k2 = 1; s_r = 136 + 425.
    assert out["w_en1992"] == approx(561 * (350 - 0.4 * 205.5) / 2e5)
    # Annex: k_d = 2.8, h_eff = 140, ρ = 1/70, σsr = 228.
    assert out["w_din1992"] == approx(20 * 70 / 3.6 * (350 - 0.4 * 228) / 2e5)
    # 2023: h_eff = 150, ρ = 1/75, σsr = 243; s_rm = 60 + 187.5, k_fl = k_1/r = 1.
    assert out["w_en1992_2023"] == approx(1.7 * 247.5 * (350 - 0.4 * 243) / 2e5)
    assert out["w_mc2010"] == approx(2 * (40 + 20 / (7.2 * 0.016)) * (350 - 0.4 * 205.5) / 2e5)
    # EN 13084: f_ct = 0.45 · (12.2/17) · 0.77 · 38^0.67 = 2.8449, σsr = f_ct · 424/4 = 301.56;
    # σsr^0.88 · 20/38^(2/3) = 268.97, and that to the power 0.89 is 145.36.
    assert out["w_en13084"] == approx(3.5 * 145.36 * (350 - 0.4 * 301.56) / 2e5, rel=2e-4)
    assert flags == {"through_crack"}


def test_eccentric_tension_by_hand():
    """The layers take 700 and 300 kN; the face strains are as 383.3 to 116.7, so k2 = 15/23."""
    out, _ = section(TIE, N=1000, M=60)
    assert out["sigma_s"] == approx(350)
    assert out["s_r_en1992"] == approx(136 + 425 * 15 / 23)
    k_1r = out["w_en1992_2023"] / (1.7 * out["s_r_en1992_2023"] * out["strain_en1992_2023"])
    assert k_1r == approx(1150 / 3 / 350)


def test_a_tie_with_one_central_layer():
    out, flags = section(WALL, h=100, N=600)
    assert (out["sigma_s"], out["h_eff_en1992"]) == approx((300, 50))
    assert "through_crack" in flags


def test_bending_with_compression_by_hand():
    """x = 150 and σc = 15: the concrete gives 1125 kN at 150 from the middle, the bars 240 kN."""
    out, flags = section(WALL, N=240 - 1125, M=(240 + 1125) * 0.15)
    assert (out["x"], out["sigma_s"]) == approx((150, 120))
    assert not flags & {"uncracked", "bars_compressed", "through_crack"}


def test_cracking_moment_by_hand():
    """A = 424,000 mm², I = 5333.3e6 + 540e6 mm⁴."""
    modulus = (1000 * 400**3 / 12 + 540e6) / 200 / 1e6
    assert section(TIE, M=1)[0]["M_cr"] == approx(3 * modulus)
    assert section(TIE, M=1, N=-848)[0]["M_cr"] == approx(5 * modulus)


@pytest.mark.parametrize("N", [-500, 0, 100])
def test_uncracked_ends_at_the_cracking_moment(N):
    M_cr = section(SLAB, M=100, N=N)[0]["M_cr"]
    out, flags = section(SLAB, M=0.999 * M_cr, N=N)
    assert "uncracked" in flags and all(out[name] > 0 for name in WIDTHS)
    assert "uncracked" not in section(SLAB, M=1.001 * M_cr, N=N)[1]


def test_the_annex_in_bending_by_hand():
    """Deep member: k_d = 2 + 0.05 · 20 = 3. Thin one: the bars lie below (h − x)/3."""
    deep, _ = section(WALL, h=1000, sigma_s=400)
    assert deep["h_eff_din1992"] == approx(150)
    assert deep["w_din1992"] == approx(20 * 75 / 3.6 * (400 - 0.4 * 243) / 2e5)
    thin, flags = section(WALL, h=180, sigma_s=60)
    # (h − x_I)/2 = 43.75 would lower the bound.
    assert thin["h_eff_din1992"] == approx((180 - thin["x"]) / 3)
    assert thin["w_din1992"] == approx(60 * 20 / (3.6 * 3) * 0.6 * 60 / 2e5)
    assert {"din1992_deep_bars", "din1992_single_crack", "din1992_least_strain"} <= flags


@pytest.mark.parametrize(
    ("duration", "sigma_s", "tau", "strain"),
    [
        ("long", 150, 1.35, 0.4 * 150),
        ("long", 300, 1.8, 300 - 0.4 * 205.5),
        ("short", 150, 1.8, 0.4 * 150),
        ("short", 300, 1.8, 300 - 0.6 * 205.5),
    ],
)
def test_model_code_stages_by_hand(duration, sigma_s, tau, strain):
    """h_eff = 125, ρ = 0.016, σsr = 205.5."""
    out, flags = section(WALL, h=1000, sigma_s=sigma_s, duration=duration)
    assert out["w_mc2010"] == approx(2 * (40 + 20 / (4 * tau * 0.016)) * strain / 2e5)
    assert ("mc2010_forming" in flags) == (sigma_s == 150)


def test_short_duration_sets_kt_unless_it_is_given():
    short, long = (section(SLAB, M=100, duration=d)[0]["w_en1992"] for d in ("short", "long"))
    assert short == section(SLAB, M=100, kt=0.6)[0]["w_en1992"] < long
    assert long == section(SLAB, M=100, duration="short", kt=0.4)[0]["w_en1992"]


def test_en13084_under_its_cracking_load_is_a_restraint_crack():
    """Its formula as printed gives a negative width here."""
    assert en13084.crack_width(30.0, 140.0, 16.0, 38.0, 2e5) < 0
    out, flags = section(SLAB, sigma_s=30)
    assert out["w_en13084"] == approx(3.5 * (30**0.88 * 16 / 38 ** (2 / 3)) ** 0.89 * 18 / 2e5)
    assert "en13084_below_cracking" in flags


def test_beam_of_calculocivil():
    """The EC2 crack calculator of calculocivil.com, as the tests of the program XC quote it."""
    rho = en1992_2004.effective_ratio(603.18579, 400.0, 86.0)
    s_r = en1992_2004.crack_spacing(35.0, 16.0, rho, 0.8, 0.5, 3.4, 0.425)
    assert s_r == approx(274.123, abs=5e-4)


def test_load_and_steel_can_be_given_either_way():
    by_moment, flags = section(SLAB, M=80)
    others = {key: value for key, value in SLAB.items() if key != "s"}
    same, same_flags = section(others, As=by_moment["As"], sigma_s=by_moment["sigma_s"])
    assert same == approx(by_moment) and same_flags == flags
    assert section(SLAB, M=80, N=1e-9)[0] == approx(by_moment)


def test_spacing_exactly_at_the_limit_counts_as_close():
    assert "en1992_wide_spacing" not in section(SLAB, s=215, M=60)[1]
    assert "en1992_wide_spacing" in section(SLAB, s=215.01, M=60)[1]


def test_any_load_is_in_equilibrium_and_no_width_is_negative():
    """The check integrates the stresses over 4000 fibres."""
    count, rng = 3000, np.random.default_rng(3)
    inputs = random_sections(count, seed=4)
    del inputs["sigma_s"]
    b, h, d1 = inputs["b"], inputs["h"], inputs["c"] + inputs["phi"] / 2
    As = b / inputs["s"] * np.pi * inputs["phi"] ** 2 / 4
    As_2, d_2 = As * rng.choice([0, 0.3, 1, 2], count), d1 * rng.uniform(0.5, 1, count)
    angle, size = rng.uniform(0, np.pi, count), b * h * 10 ** rng.uniform(-2, 1, count)
    N, M = size * np.cos(angle), size * np.sin(angle) * h / 3
    inputs |= {"As_2": As_2, "d_2": d_2, "N": N / 1e3, "M": M / 1e6, "alpha_e": 7}
    result = evaluate("section", inputs, [*WIDTHS, "top", "bottom", "sigma_s"], jobs=1)
    valid, top, bottom = ~raised(result, "invalid"), result.values["top"], result.values["bottom"]
    assert len(result.reasons) == 1 and valid.mean() > 0.8

    depth = (np.arange(4000)[:, None] + 0.5) / 4000
    concrete = np.minimum(top + (bottom - top) * depth, 0) * b * h / 4000
    main, other = result.values["sigma_s"] * As, 7 * (top + (bottom - top) * d_2 / h) * As_2
    force = concrete.sum(0) + main + other
    moment = (concrete * (depth - 0.5)).sum(0) * h + main * (h / 2 - d1) + other * (d_2 - h / 2)
    assert (np.abs(force - N) / size)[valid].max() < 2e-3
    assert (np.abs(moment - M) / (size * h))[valid].max() < 2e-3

    closed = raised(result, "bars_compressed")
    assert closed.any() and raised(result, "through_crack").any()
    for name in WIDTHS:
        width = result.values[name]
        assert (width[closed] == 0).all()
        assert (np.isfinite(width) & (width > 0))[valid & ~closed].all()


@pytest.mark.parametrize("load", [{"M": 0}, {"N": 0}, {"sigma_s": 0}, {"N": -900}])
def test_no_tension_gives_no_width(load):
    out, flags = section(SLAB, **load)
    assert [out[name] for name in WIDTHS] == [0] * 5
    assert "uncracked" in flags


@pytest.mark.parametrize(
    ("inputs", "flag"),
    [
        ({"N": -2000, "M": 110}, "bars_compressed"),
        ({"M": 170}, "yields"),
        ({"N": -12000}, "overstressed"),
        ({"N": 600, "As_2": 900, "d_2": 43}, "other_face_governs"),
        ({"M": 80, "k1": 1.6}, "plain_bars"),
        ({"M": 80, "fck": 110}, "extrapolated"),
    ],
)
def test_findings_are_flagged(inputs, flag):
    assert flag in section(SLAB, **inputs)[1]
    assert flag not in section(SLAB, M=80)[1]


@pytest.mark.parametrize(
    ("inputs", "message"),
    [
        ({}, "no load"),
        ({"M": 80, "sigma_s": 200}, "M and sigma_s"),
        ({"N": 80, "sigma_s": 200}, "N and sigma_s"),
        ({"M": 80, "n_bars": 6}, "s and n_bars"),
        ({"M": 80, "As_2": 500}, "go together"),
        ({"M": -80}, "M = -80"),
        ({"M": 80, "c": 290}, "do not fit in the section"),
        ({"M": 80, "s": 16}, "side by side"),
        ({"M": 80, "As_2": 500, "d_2": 257}, "from the compressed face"),
        ({"N": 500}, "opens the opposite one"),
    ],
)
def test_contradictions_are_refused(inputs, message):
    with pytest.raises(InputError, match=message):
        section(SLAB, **inputs)
