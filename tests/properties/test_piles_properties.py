"""Hunts for false passes in piles, pile caps and anchorage."""

import numpy as np
import pytest
from hunting import (
    Cases,
    Draw,
    assert_checks_agree_with_flags,
    assert_continuous,
    falls,
    jumps,
    starts_to_pass,
)

pytestmark = pytest.mark.slow
METHODS = ("extended", "rvs", "en1992")


def site(draw, method):
    D, fck = draw.scaled(400, 2500), draw.even(16, 90)
    force = fck * np.pi * D**2 / 4e3  # kN
    return {
        "D": D,
        "phi": draw.among(10.0, 12.0, 16.0, 20.0, 25.0, 32.0, 40.0),
        "c": draw.even(40, 110),
        "fck": fck,
        "M": draw.scaled(0.001, 0.1) * force * D / 1e3 * draw.among(-1, 1),
        "N": draw.scaled(0.002, 0.7) * force * draw.among(-1, -1, -0.3, 0, 0.15),
        "kt": draw.among(0.4, 0.6),
        "e_D": np.minimum(draw.even(0.5, 1.5), 1),
        "concrete_law": draw.among("design", "design", "linear"),
        "w_limit": draw.even(0.1, 0.5),
        "method": method,
    }


@pytest.fixture(scope="module", params=METHODS)
def piles(request):
    draw = Draw(1)
    inputs = site(draw, request.param)
    count = np.ceil(draw.scaled(0.002, 0.04) * (inputs["D"] / inputs["phi"]) ** 2)
    cage = {"n_bars": np.maximum(count, 4), "sigma_limit": draw.even(200, 600)}
    return Cases("pile", inputs | cage)


@pytest.fixture(scope="module", params=METHODS)
def designs(request):
    draw = Draw(2)
    links = {"phi_link": draw.among(6.0, 8.0, 12.0), "fyk": draw.among(400.0, 500.0, 600.0)}
    return Cases("pile_design", site(draw, request.param) | links)


def either(before, after, flag):
    return before.has(flag) | after.has(flag)


def spacing_falls(before, after):
    """More moment lowers k2 of EN 1992 (7.13) in eccentric tension. And h − x of (7.14)."""
    named = either(before, after, "eccentric_tension") | before.has("en1992_wide_spacing")
    return named & (before.inputs["method"] == "en1992")


def test_pile_checks_agree_with_flags(piles):
    assert_checks_agree_with_flags(piles)
    piles.nowhere(piles.has("not_converged") & piles.valid, "no convergence")


def test_more_moment_never_helps_a_pile(piles):
    more = piles.changed(M=piles["M"] * 1.05)
    named = spacing_falls(piles, more)
    piles.nowhere(falls(piles, more, "w_k") & ~named, "a narrower crack")
    piles.nowhere(starts_to_pass(piles, more) & ~named, "a pass")


def test_more_tension_never_helps_a_pile(piles):
    pulled = piles.only(piles["N"] >= 0)
    more = pulled.changed(N=pulled["N"] * 1.05 + 10)
    pulled.nowhere(falls(pulled, more, "w_k"), "a narrower crack")
    pulled.nowhere(starts_to_pass(pulled, more), "a pass")


def test_more_of_both_loads_never_helps_a_pile(piles):
    more = piles.changed(M=piles["M"] * 1.05, N=piles["N"] * 1.05)
    # As published, RVS lets compression shrink the effective area to nothing.
    named = more.has("high_compression") & (piles.inputs["method"] == "rvs")
    piles.nowhere(falls(piles, more, "w_k") & ~named, "a narrower crack")
    piles.nowhere(starts_to_pass(piles, more) & ~named, "a pass")


def test_fewer_bars_never_help_a_pile(piles):
    fewer = piles.changed(n_bars=piles["n_bars"] - 1)
    named = piles.has("mostly_compressed")  # bars shrink the kern, or relieve yielding concrete
    piles.nowhere(falls(piles, fewer, "w_k") & ~named, "a narrower crack")
    mended = piles.has("congested") | named & piles.has("too_wide")
    piles.nowhere(starts_to_pass(piles, fewer) & ~mended, "a pass")


def test_compression_never_widens_a_crack(piles):
    more = piles.changed(N=piles["N"] - 0.05 * np.abs(piles["N"]) - 10)
    piles.nowhere(falls(more, piles, "w_k") & ~more.has("mostly_compressed"), "a wider crack")


@pytest.mark.parametrize("name", ["M", "N", "D", "c", "phi", "fck", "e_D"])
def test_the_width_is_continuous(piles, name):
    some = piles.only((np.arange(len(piles.flags)) % 4 == 0) & (piles["w_k"] > 1e-4))
    end = {"M": -some["M"] / 2, "N": 50 - some["N"] / 3, "e_D": 1.1}.get(name, some[name] * 1.2)
    if name == "fck":  # the next test has the step at 50 MPa
        end = np.where(some["fck"] <= 50, np.minimum(end, 50), end)
    # EN 1992 changes its formula at a spacing of 5 d1, and a wall ends at e_D = 1.
    named = ["en1992_wide_spacing"] * (some.inputs["method"] == "en1992")
    assert_continuous(some, name, end, "w_k", shown_by=named + ["extrapolated"] * (name == "e_D"))


def test_table_3_1_changes_its_formulas_at_c50_with_a_small_step(piles):
    below, above = piles.changed(fck=50), piles.changed(fck=50 + 1e-9)
    # Close to k_c = 0, the published width magnifies the step in fctm.
    named = below.has("yields") | below.has("axial_dominant") & (piles.inputs["method"] == "rvs")
    step = np.abs(above["w_k"] - below["w_k"])
    piles.nowhere((step > 0.01 * below["w_k"] + 1e-3) & ~named, "a step of over 1 %")


def test_the_extended_width_is_never_under_the_guidelines():
    draw = Draw(3)
    odd = {"kt": draw.even(0, 1), "fct_eff": draw.scaled(0.1, 30), "n_bars": 12}
    cases = Cases("pile", site(draw, "extended") | odd)
    cases.nowhere(cases["w_k"] < cases["w_rvs"], "a width under the guideline's")
    apart = np.abs(cases["w_k"] - cases["w_rvs"]) > 1e-9
    cases.nowhere(apart & ~cases.has("high_compression"), "an unmarked difference")


def test_there_is_a_width_just_where_a_bar_is_stretched(piles):
    for width in ("w_k", "w_rvs", "w_en1992"):
        piles.nowhere((piles["sigma_s"] <= 0) & (piles[width] != 0), f"{width} without tension")
        closed = (piles["sigma_s"] > 0) & ~(piles[width] > 0)
        piles.nowhere(closed & ~piles.has("axial_dominant"), f"no {width}")


def test_a_secant_wall_is_never_better_than_a_lone_pile(piles):
    piles.nowhere(falls(piles.changed(e_D=1.0), piles, "w_k"), "a narrower crack")


def test_design_checks_agree_with_flags(designs):
    assert_checks_agree_with_flags(designs)
    designs.nowhere(designs.has("not_converged") & designs.valid, "no convergence")


def test_every_design_keeps_its_limits_in_pile(designs):
    found = designs.only(np.isfinite(designs["n_design"]))
    assert len(found.flags) > len(designs.flags) / 2
    inputs = {name: values for name, values in found.inputs.items() if name != "phi_link"}
    inputs["sigma_limit"] = 0.8 * found["fyk"]
    broken = ("too_wide", "over_stress_limit", "yields", "no_equilibrium", "invalid")
    for count in ("n_req", "n_design"):
        built = Cases("pile", inputs | {"n_bars": found[count]})
        found.nowhere(built.has(*broken), f"{count} fails")
    found.nowhere(built.fails & ~found.fails, "a design that pile refuses")
    np.testing.assert_allclose(built["w_k"], found["w_k"], rtol=1e-9)
    fewer = Cases("pile", inputs | {"n_bars": found["n_req"] - 1})
    found.nowhere(~fewer.has(*broken), "a bar to spare")


@pytest.mark.parametrize(("name", "factor"), [("M", 1.05), ("w_limit", 0.95), ("fyk", 0.95)])
def test_a_harder_task_never_takes_fewer_bars(designs, name, factor):
    harder = designs.changed(**{name: designs[name] * factor})
    named = spacing_falls(designs, harder) & (name == "M")
    for output in ("n_req", "n_design", "As_min_crack"):
        designs.nowhere(falls(designs, harder, output) & ~named, f"less {output}")
    designs.nowhere(starts_to_pass(designs, harder) & ~named, "a pass")


def test_minimum_steel_is_continuous_and_grows_with_tension(designs):
    pulled = designs.changed(N=designs["N"] + 0.05 * np.abs(designs["N"]) + 10)
    designs.nowhere(falls(designs, pulled, "As_min_crack"), "less steel")
    some = designs.only(np.arange(len(designs.flags)) % 20 == 0)
    assert_continuous(some, "N", 50 - some["N"] / 3, "As_min_crack")


@pytest.fixture(scope="module")
def caps():
    draw = Draw(4)
    D = draw.even(300, 1200)
    spacing = D * draw.even(2, 4)
    inputs = {"D": D, "spacing": spacing, "n_piles": draw.among(2, 3, 4), "a": draw.even(300, 1000)}
    inputs |= {"z": spacing * draw.even(0.2, 1), "N_Ed": draw.scaled(300, 20000)}
    rule = draw.among("en1992", "lanzinger")
    return Cases("pile_cap", inputs | {"fck": draw.even(20, 60), "node_rule": rule})


@pytest.mark.parametrize(
    ("name", "factor"), [("N_Ed", 1.1), ("spacing", 1.1), ("z", 0.9), ("a", 0.9), ("fck", 0.9)]
)
def test_a_harder_task_never_helps_a_cap(caps, name, factor):
    assert_checks_agree_with_flags(caps)
    harder = caps.changed(**{name: caps[name] * factor})
    caps.nowhere(starts_to_pass(caps, harder), "a pass")
    for output in ("As_req", "util_column", "util_pile"):
        caps.nowhere(falls(caps, harder, output), f"less {output}")
        assert_continuous(caps, name, harder[name], output)


@pytest.fixture(scope="module")
def abutments():
    draw = Draw(5)
    rows, apart = draw.among(2, 3), draw.even(1200, 5000)
    inputs = {"n_rows": rows, "row_spacing": apart, "spacing": draw.even(1000, 4000)}
    inputs |= {"edge_soil": draw.even(500, 1800), "edge_air": draw.even(500, 1800)}
    inputs |= {"t_wall": draw.even(300, 1200), "x_wall": draw.even(-0.3, 1.3) * (rows - 1) * apart}
    inputs |= {"sigma_soil": draw.even(-12, 1), "sigma_air": draw.even(-6, 3)}
    return Cases("abutment_cap", inputs | {"h": draw.even(900, 2000), "fck": draw.even(20, 50)})


def layout(cases):
    """What the outputs tell of the truss, which changes in steps."""
    takes_shear = cases["As_hanger"] > cases["F_t"] * 1e3 / (500 / 1.15) * (1 + 1e-9)
    sides = [cases[x] > row * cases["row_spacing"] for x in ("x_c", "x_t") for row in range(3)]
    pushes = [cases[reaction] > 0 for reaction in ("R_soil", "R_middle", "R_air")]
    return np.array([cases.flags, cases["n_ties"], takes_shear, *pushes, *sides])


def demands(model):
    return [name for name in model.outputs if name.startswith(("As_", "util_"))]


def test_more_load_or_weaker_concrete_never_helps_an_abutment(abutments):
    assert_checks_agree_with_flags(abutments)
    more = {name: abutments[name] * 1.1 for name in ("sigma_soil", "sigma_air")}
    for harder in (abutments.changed(**more), abutments.changed(fck=abutments["fck"] * 0.9)):
        abutments.nowhere(starts_to_pass(abutments, harder), "a pass")
        for output in demands(abutments.model):
            abutments.nowhere(falls(abutments, harder, output), f"less {output}")


@pytest.mark.parametrize("name", ["x_wall", "row_spacing", "h", "sigma_air"])
def test_the_forces_of_an_abutment_are_continuous(abutments, name):
    some = abutments.only(np.arange(len(abutments.flags)) % 10 == 0)
    end = some[name] + 1 if name == "sigma_air" else some[name] * 1.1
    for output in ("R_soil", "R_air", "As_transverse", "As_pull"):
        assert_continuous(some, name, end, output)
    for output in ("As_bottom", "As_top", "As_vertical", "util_wall", "util_pile", "util_chord"):
        if sides := jumps(some, name, end, output):
            one, other = sides
            turned = sum(np.abs(one[theta] - other[theta]) for theta in ("theta_min", "theta_max"))
            shown = (turned > 1e-3) | (layout(one) != layout(other)).any(axis=0)
            real = np.abs(one[output] - other[output]) > 1e-3
            one.nowhere(real & ~shown, f"{output} jumps unannounced")


@pytest.fixture(scope="module")
def bars():
    draw = Draw(6)
    inputs = {"phi": draw.even(6, 50), "fck": draw.even(12, 90), "c_d": draw.scaled(10, 200)}
    inputs |= {"sigma_sd": draw.even(20, 480), "lapped": draw.even(5, 90)}
    inputs |= {"bond": draw.among("good", "poor"), "shape": draw.among("straight", "hook")}
    return Cases("anchorage", inputs | {f"alpha_{k}": draw.even(0.7, 1) for k in (3, 4, 5)})


@pytest.mark.parametrize(
    ("name", "factor"),
    [("sigma_sd", 1.1), ("phi", 1.1), ("lapped", 1.1), ("fck", 0.9), ("c_d", 0.9)],
)
def test_a_harder_task_never_shortens_an_anchorage(bars, name, factor):
    assert_checks_agree_with_flags(bars)
    harder = bars.changed(**{name: bars[name] * factor})
    bars.nowhere(starts_to_pass(bars, harder), "a pass")
    for output in ("l_bd", "l_0"):
        bars.nowhere(falls(bars, harder, output), f"a shorter {output}")
        # Table 8.2: α1 of a hook drops to 0.7 at c_d = 3φ.
        assert_continuous(bars, name, harder[name], output, shown_by=["alpha_1"])
