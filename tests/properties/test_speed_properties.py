"""What is there for speed changes no result: tuned kernels, and one point as plain Python."""

import subprocess
import sys
from dataclasses import replace

import numpy as np
import pytest
from hunting import POINTS, Cases, Draw
from test_codes_properties import CODES, sections
from test_ring_properties import rings

from ringcrack.kernels import concrete
from ringcrack.kernels.codes import quick_plane, rectangle
from ringcrack.kernels.jit import formula, routine
from ringcrack.kernels.masts import scatter
from ringcrack.kernels.masts.ring import gradient
from ringcrack.studies.declaration import Step, step
from ringcrack.studies.engine import points
from ringcrack.studies.errors import BadValue
from ringcrack.studies.inputs.rules import defaults
from ringcrack.studies.models import get_model, model_names

pytestmark = pytest.mark.slow


def with_kernels(name, kernels):
    """The model with other kernels, by the first result of their steps, and without shortcuts."""
    model, left = get_model(name), set(kernels)

    def plain(each):
        if not isinstance(each, Step):
            return each
        left.discard(each.gives[0])
        return replace(each, kernel=kernels.get(each.gives[0], each.kernel), shortcut=None)

    steps = tuple(map(plain, model.steps))
    assert not left
    return replace(model, steps=steps)


def assert_agree(tuned, plain, floors=None):
    """`floors` serve outputs that pass through zero, where no relative error is bounded."""
    assert tuned.valid.mean() > 0.5
    tuned.nowhere(tuned.flags != plain.flags, "the flags differ")
    for name in tuned.model.judged:
        floor = np.nan_to_num((floors or {}).get(name, 0))
        near = np.isclose(tuned[name], plain[name], rtol=1e-9, atol=1e-9 * floor, equal_nan=True)
        tuned.nowhere(~near, f"{name} differs")


@pytest.mark.parametrize("layers", [1, 2])
def test_the_tuned_section_agrees_with_bisection_and_the_librarys_powers(layers):
    inputs = sections(70 + layers, "en1992", "code")[1].inputs
    inputs |= {"code": Draw(7).among(*CODES)}
    inputs = {n: v for n, v in inputs.items() if layers == 2 or n not in ("As_2", "d_2")}
    plain = {"Ecm": concrete.modulus, "fctm": concrete.mean_tensile_strength}
    plain = with_kernels("section", plain | {"top": rectangle.cracked_plane})
    more = ["top", "bottom", "quick_top"]
    tuned = Cases("section", inputs, more)
    # Where a stress is a small difference of the faces' strains, their size sets its error.
    faces = np.fmax(np.abs(tuned["top"]), np.abs(tuned["bottom"]))
    floors = dict.fromkeys(("sigma_s", "sigma_s2", "sigma_s_max", "sigma_c"), faces)
    floors |= {"x": 1e-3 * tuned["h"], "M_cr": 1e-3 * np.nanmedian(tuned["M_cr"])}
    # Widths and strains follow sigma_s, and so share its error where it is all but zero.
    cancelling = faces / np.fmax(np.abs(tuned["sigma_s"]), 1e-300)
    following = [name for name in tuned.model.outputs if name.startswith(("w_", "strain_", "s_r_"))]
    floors |= {name: tuned[name] * cancelling * (cancelling > 1e3) for name in following}
    assert_agree(tuned, Cases(plain, inputs), floors)
    assert np.isnan(tuned["quick_top"][tuned.valid]).mean() < 0.01


@pytest.mark.parametrize(
    "loads", [(0, 100), (140, 1000), (0, -100), (1e-3, -1e5), (1e6, 1e-9)], ids=str
)
@pytest.mark.parametrize("other", [(0.0, 0.0), (1.0, 40.0)])
def test_planes_on_the_borders_between_the_cases_carry_their_loads(loads, other):
    """The second pair of loads acts right at the main bars."""
    loads, section = tuple(map(float, loads)), (300.0, 6.0, 1.0, 150.14, *other)
    plane = quick_plane.settled(*quick_plane.with_force(*loads, *section), *loads, *section)
    n, m = rectangle.resultants(*plane, *section)
    assert (m / 300, n) == pytest.approx((loads[0] / 300, loads[1]), abs=1e-9 * max(np.abs(loads)))


@formula
def plain_level(j, n_max, c_05):
    j = min(j, n_max)
    if j <= 1:
        return c_05
    return max(c_05, 1 + (1 - c_05) / 1.645 * scatter.normal_quantile(j / (n_max + 1)))


@formula
def plain_following(i, n_max, c_05):
    return plain_level(i + 1, n_max, c_05)


@formula
def plain_power(m, p):
    return m**p


@routine
def count_one_by_one(dT_peak, dT_0, dT_step, n_max, c_05, p):
    formed = 0.0
    while formed < n_max:
        m = plain_level(formed + 1, n_max, c_05)
        if gradient(m, m**p, formed, dT_0, dT_step) > dT_peak:
            break
        formed += 1
    return formed


def test_the_tuned_scatter_agrees_with_counting_the_cracks_one_by_one():
    kernels = {"n_cracks": count_one_by_one, "formed_m": plain_level}
    for level in ("next", "cap", "last"):
        kernels |= {f"{level}_m": plain_following, f"{level}_mp": plain_power}
    draw = Draw(73)
    tuned = rings(draw, c_05=draw.even(0.5, 1), cracks=draw.among("auto", "auto", "1", "3"))
    assert 0.01 < np.mean(tuned["n_max"] > scatter.MOST_TABLED) < 0.5
    assert_agree(tuned, Cases(with_kernels("ring", kernels), tuned.inputs))


def around_the_example(model, random):
    """Every word and switch, and numbers from a little off to impossible."""
    point = dict(model.example)
    spread = random.choice([0.05, 0.3, 1.0])
    for name, value in (defaults(model, point) | point).items():
        quantity = model.quantity(name)
        if quantity.choices:
            point[name] = str(random.choice(list(quantity.choices)))
        elif quantity.switch:
            point[name] = bool(random.integers(2))
        elif quantity.keywords and random.random() < 0.5:
            point[name] = str(random.choice(list(quantity.keywords)))
        elif not isinstance(value, str) and random.random() < 0.5:
            number = value * np.exp(random.normal(0, spread))
            point[name] = round(number) if quantity.integer else float(number)
            if name not in model.example:
                point[name] = float(np.clip(point[name], quantity.min, quantity.max))
    if random.random() < 0.1:
        numbers = [name for name, value in model.example.items() if not isinstance(value, str)]
        point[random.choice(numbers)] = random.choice([np.nan, 0.0, -1.0, 1e12])
    return point


OPTIONS = {
    "section": [{"N": -300}, {"N": 200, "As_2": 900, "d_2": 45, "w_limit": 0.3}],
    "ring": [{"c_05": 0.7, "w_limit": 0.1}, {"phi_2": 5, "s_2": 100}],
    "ring_design": [{"c_05": 0.8}],
}


@pytest.mark.filterwarnings("ignore::ringcrack.studies.errors.InputWarning")
@pytest.mark.parametrize("name", model_names())
def test_one_point_in_plain_python_is_the_compiled_one(name, monkeypatch):
    random, compiling, valid = np.random.default_rng(74), [], 0
    compute = points.compute
    monkeypatch.setattr(points, "compute", lambda *a, **k: compiling.append(1) or compute(*a, **k))
    model = get_model(name)
    variants = [replace(model, example=model.example | o) for o in [{}, *OPTIONS.get(name, [])]]
    count = 30 + POINTS // 5000
    for turn in range(count):
        point = around_the_example(variants[turn % len(variants)], random)
        try:
            compiled = points.evaluate(model, point, model.judged, jobs=1)
        except BadValue:  # refused in reading, before the two ways part
            continue
        compiling.clear()
        plain = points.evaluate(model, point, model.judged, spare_compiler=True)
        assert plain.reasons or not compiling, f"left to the compiler: {point}"
        assert (plain.flags, plain.reasons) == (compiled.flags, compiled.reasons), point
        assert not plain.reasons or plain.explain() == compiled.explain()
        for output, value in compiled.values.items():
            same = pytest.approx(value, rel=1e-12, abs=1e-15, nan_ok=True)
            assert plain.values[output] == same, (output, point)
        valid += not plain.reasons
    assert valid > count / 4


def test_a_users_formula_is_left_to_the_compiler():
    @formula
    def negated(fcm):
        return 1.0 if ~(fcm > 0) else 2.0  # as plain Python, ~True is −2 and so true

    model = get_model("tensile_strength")
    model = replace(model, steps=(*model.steps, step(negated, "f_ct")))
    assert points.check(model, model.example).outputs["f_ct"] == 2


CHECK = """
import sys
from numba.core import event
from ringcrack.cli import main
from ringcrack.kernels.runtime.driver import run_box

sys.argv = "ringcrack check section b=1000 h=300 phi=16 c=35 s=150 fck=30 M=80 N=-100".split()
with event.install_recorder("numba:run_pass") as compiler:
    try:
        main()
    except SystemExit as stop:
        heavy = {"xarray", "pandas"} & sys.modules.keys()
        print(stop.code or 0, len(compiler.buffer + run_box.signatures), heavy)
"""


def test_a_check_needs_neither_the_compiler_nor_its_cache_nor_xarray():
    printed = subprocess.check_output([sys.executable, "-c", CHECK], text=True, encoding="utf-8")
    assert printed.splitlines()[-1] == "0 0 set()"
