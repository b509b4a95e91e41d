"""Hunts for false passes in the models of masts and towers. Each exception is named."""

import numpy as np
import pytest
from hunting import (
    POINTS,
    Cases,
    Draw,
    assert_checks_agree_with_flags,
    assert_continuous,
    falls,
    starts_to_pass,
)

from ringcrack.studies.models import get_model, model_names


def walls(draw):
    """From spun masts to towers, with and without scatter."""
    d = draw.scaled(200, 20000)
    h = np.clip(d * draw.scaled(0.02, 0.3), 60, 800)
    return {
        "d": d,
        "h": h,
        "phi": np.clip(h * draw.even(0.02, 0.08), 3, 28),
        "c": np.clip(h * draw.even(0.08, 0.25), 10, 70),
        "fcm": draw.even(25, 125),
        "fR": draw.among(0, 0.035, 0.039, 0.056, 0.075),
        "dT_max": draw.scaled(10, 200),
        "dT_p": draw.scaled(2, 80),
        "c_beta": draw.among(0.7, 1, 1.3),
        "c_05": draw.among(1, 1, 0.9, 0.7),
        "tensile": draw.among("en1992", "en13084"),
    }


def rings(draw, model="ring", **more):
    inputs = walls(draw) | {"rho": draw.scaled(0.1, 1.2), "w_limit": draw.scaled(0.05, 0.4)}
    return Cases(model, inputs | more, ["n_cracks", "n_max"])


def designs(draw, model="ring_design", **more):
    limits = {"w_limit": draw.scaled(0.05, 0.4), "sigma_limit": draw.among(300, 400, 500)}
    return Cases(model, walls(draw) | limits | more)


def inspections(draw):
    seen = {"cracks_seen": draw.among(*range(1, 9)), "w_seen": draw.even(0, 0.4)}
    return rings(draw, "ring_assessment", dT_seen=draw.among(0, 10, 25), **seen)


def first_cracks(draw):
    known = get_model("first_crack").inputs
    return Cases("first_crack", {n: v for n, v in rings(draw).inputs.items() if n in known})


def bars(draw):
    inputs = {name: walls(draw)[name] for name in ("d", "phi", "fcm", "fR")}
    inputs |= {"sigma_s": draw.even(20, 500), "w_limit": draw.scaled(0.02, 0.3)}
    return Cases("bond", inputs | {"method": draw.among("closed", "factor", "friction")})


def code_minima(draw):
    codes = draw.among(*get_model("hoop_minimum").quantity("code").choices)
    wall = walls(draw)
    inputs = {"code": codes, "d": wall["d"], "h": wall["h"], "phi": draw.among(3, 4, 5)}
    return Cases("hoop_minimum", inputs | {"s": draw.scaled(20, 300)})


def code_rings(draw):
    return designs(draw, "ring_minimum", code=code_minima(draw)["code"], phi=draw.among(3, 4, 5))


@pytest.mark.parametrize(
    "cases",
    [
        *(rings, lambda draw: rings(draw, "ring_codes"), designs, code_rings),
        *(inspections, first_cracks, bars, code_minima),
    ],
)
def test_checks_agree_with_flags(cases):
    assert_checks_agree_with_flags(cases(Draw(1)))


def test_every_model_with_a_width_takes_a_limit_and_judges_it():
    models = [m for m in map(get_model, model_names()) if {"w", "w_k", "w_p"} & set(m.outputs)]
    assert len(models) > 6
    assert [m.name for m in models if "w_limit" not in [check.limit for check in m.checks]] == []


def test_no_steel_yields_unflagged():
    cases = rings(Draw(2), cracks=Draw(3).among("auto", "1"))
    greatest = np.maximum(cases["sigma_cr"], cases["sigma_p"])
    cases.nowhere(greatest > cases["sigma_max"] * (1 + 1e-9), "sigma_max is not the greatest")
    cases.nowhere((greatest > cases["fyk"]) & ~cases.fails, "the steel yields unflagged")
    assert cases.has("yields_at_peak").any()


@pytest.mark.parametrize("cracks", [1, "auto"])
@pytest.mark.parametrize(
    ("name", "factor"),
    [("rho", 0.97), ("rho", 0.6), ("dT_p", 1.03), ("dT_p", 1.6), ("dT_max", 1.3)],
)
def test_less_steel_or_more_load_never_helps(name, factor, cracks):
    before = rings(Draw(4), cracks=cracks)
    after = before.changed(**{name: before[name] * factor})
    # A further crack relieves the ring. With scatter, a change in n_max deals the strengths anew.
    relieved = (after["n_cracks"] != before["n_cracks"]) & (cracks == "auto")
    dealt_anew = (after["n_max"] != before["n_max"]) & (before["c_05"] < 1)
    # The complete pattern shares the ring's stretch among n_max cracks.
    complete = (before.has("stabilised") | after.has("stabilised")) & (name == "rho")
    excused = relieved | dealt_anew | complete
    for output in ("sigma_cr", "w_cr"):
        before.nowhere(falls(before, after, output), f"{output} falls")
    for output in ("sigma_max", "w_p"):
        before.nowhere(falls(before, after, output) & ~excused, f"{output} falls")
    before.nowhere(starts_to_pass(before, after) & ~excused, "a fail turns into a pass")


@pytest.mark.slow
@pytest.mark.parametrize("name", ["rho", "dT_p", "h", "fcm", "d"])
@pytest.mark.parametrize("output", ["w_p", "sigma_max"])
def test_jumps_show_in_a_count_or_a_flag(name, output):
    cases = rings(Draw(5), cracks="auto")
    shown_by = ("n_cracks", "n_max", "stabilised")
    assert_continuous(cases, name, cases[name] * 1.2, output, shown_by=shown_by)


@pytest.mark.parametrize("cracks", [1, "auto"])
def test_a_design_keeps_its_limits_when_computed_forward(cracks):
    design = designs(Draw(6), cracks=cracks)
    design = design.only(~design.fails)
    inputs = {name: value for name, value in design.inputs.items() if name != "sigma_limit"}
    built = Cases("ring", inputs | {"s": design["s_req"]})
    assert built.flags.size > 0.8 * POINTS
    built.nowhere(built.fails, "the design fails")
    built.nowhere(built["sigma_max"] > design["sigma_limit"], "the stress is over its limit")


def test_a_stricter_limit_never_allows_less_steel():
    before = designs(Draw(7), c_05=1)
    for name in ("w_limit", "sigma_limit"):
        after = before.changed(**{name: before[name] * 0.9})
        # In a complete pattern the width is a sawtooth over the spacing, with several answers.
        warned = after.has("closer_may_fail")
        before.nowhere(falls(before, after, "rho_req") & ~warned, f"less steel for a lower {name}")


@pytest.mark.slow
@pytest.mark.parametrize("cracks", [1, "auto"])
def test_a_spacing_closer_than_required_fails_only_after_a_warning(cracks):
    design = designs(Draw(13), cracks=cracks, dT_p=Draw(14).scaled(10, 150))
    design = design.only(~design.fails & ~design.has("closer_may_fail"))
    assert design.flags.size > 0.5 * POINTS
    inputs = {name: value for name, value in design.inputs.items() if name != "sigma_limit"}
    for share in (0.998, 0.99, 0.98, 0.96, 0.93, 0.9, 0.8, 0.7, 0.6, 0.5, 0.4, 0.3):
        built = Cases("ring", inputs | {"s": share * design["s_req"]})
        over = built.fails | (built["sigma_max"] > design["sigma_limit"])
        built.nowhere(over & built.valid, f"{share} of the required spacing fails")


def test_a_wider_crack_seen_never_passes_an_assessment():
    before = inspections(Draw(8))
    for name, more in (("w_seen", 0.02), ("w_seen", 0.2)):
        before.nowhere(starts_to_pass(before, before.changed(**{name: before[name] + more})), name)


def test_a_bar_opens_its_crack_steadily():
    before = bars(Draw(9))
    after = before.changed(sigma_s=before["sigma_s"] * 1.01)
    before.nowhere(~(after["w"] > before["w"]) & before.valid, "the width does not rise")


def test_less_steel_never_meets_a_code_minimum_or_lowers_the_first_stress():
    for before, name, factor in (
        (code_minima(Draw(10)), "s", 1.1),
        (first_cracks(Draw(11)), "rho", 0.9),
    ):
        before.nowhere(
            starts_to_pass(before, before.changed(**{name: before[name] * factor})), name
        )


@pytest.mark.parametrize(
    ("model", "name", "span", "output", "others"),
    [
        ("actions", "RH", (99, 20), "dT_p", {"h": (60, 800), "fcm": (25, 125)}),
        ("actions", "h", (800, 60), "dT_p", {"RH": (30, 95), "fcm": (25, 125)}),
        ("bond_law", "slip", (0.001, 1), "tau", {"fcm": (25, 125), "fR": (0, 0.08)}),
        ("strength_scatter", "c_05", (0.5, 1), "c_j", {"n_max": None}),
        ("tensile_strength", "h", (1000, 60), "f_ct", {"fcm": (25, 125)}),
    ],
)
def test_the_small_models_rise_without_jumps(model, name, span, output, others):
    draw = Draw(12)
    inputs = {key: draw.even(*ends) for key, ends in others.items() if ends}
    if model == "strength_scatter":  # the weaker half of the cracks
        inputs = {"n_max": draw.among(*range(20, 60)), "crack": draw.among(*range(1, 11))}
    before = Cases(model, inputs | {name: draw.even(*sorted(span))})
    further = before[name] + 0.1 * (span[1] - before[name])
    before.nowhere(falls(before, before.changed(**{name: further}), output), f"{output} falls")
    assert_continuous(before, name, further, output)
