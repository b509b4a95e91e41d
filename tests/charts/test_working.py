"""Every printed equation, recalculated from its printed numbers, for every model and branch.

RINGCRACK_CASES=500 pytest tests/charts/test_working.py makes the long run.
"""

import ast
import importlib
import math
import operator
import os
import re
import warnings
from collections import defaultdict
from contextlib import contextmanager, suppress
from functools import cache
from itertools import product
from pathlib import Path
from typing import NamedTuple
from unittest.mock import patch

import pytest
from calculator import NUMBER, calculate, gives, read, typeset_equations
from random_cases import DRAWS, drawn

from ringcrack import charts, kernels
from ringcrack.studies import InputError
from ringcrack.studies.engine.points import evaluate
from ringcrack.studies.models import get_model, model_names
from ringcrack.studies.working import glossary
from ringcrack.studies.working.kernel_source import docstring_of, module_text, tree_of
from ringcrack.studies.working.tracing import Frame

CASES = int(os.environ.get("RINGCRACK_CASES", 4))
# Further seeds, whose cases take the branches that the first ones miss.
RARE = {
    **{"abutment_cap": [13, 67], "actions": [15, 33], "anchorage": [24, 34], "bond": [23, 25]},
    **{"bond_law": [28], "hoop_minimum": [17, 38], "min_reinforcement": [10, 45, 56, 60, 65]},
    **{"pile": [65, 83], "pile_cap": [39], "pile_design": [43, 51, 60], "ring": [41]},
    **{"ring_assessment": [20], "section": [5, 7, 10, 22, 26, 42, 71, 162, 195, 221]},
    "tensile_strength": [29],
}
# Changes to a model's example, for branches that no draw takes.
CORNERS = {
    "abutment_cap": [
        {"load_case": 2, "x_wall": 0, "t_wall": 1400, "edge_air": 1500},
        {"n_rows": 3, "x_wall": 3600, "load_case": None, "sigma_soil": -5, "sigma_air": -5},
    ],
    "hoop_minimum": [{"code": "en13084", "s": 20}],
    "pile": [{"D": 400, "n_bars": 6, "M": 1, "N": 300, "method": "en1992"}],
    "pile_design": [{"N": -7000}, {"kt": 0.39, "phi": 12, "w_limit": 0.9, "M": 200}],
    "ring": [{"d": 150, "h": 70, "fR": 0, "fcm": 25, "s": 150}],
    "ring_design": [{"d_g": 4}],
    "section": [
        {"h": 120, "s": 60, "M": 15, "code": "din1992"},
        {"s": None, "As": 1500, "As_2": 1500, "d_2": 43, "M": 0, "N": 600, "code": "en1992_2023"},
    ],
}
# The ways that no sheet can take, by the start of their source.
NEVER = {
    # The result has no value there, and so no line.
    *("circle.strain_limit: math.isfinite", "hoop_minimum._tabulated: phi == 5"),
    *("hoop_minimum.least_steel: math.isnan", "hoop_minimum.width_allowed"),
    *("outer_ring.ring_crack: math.isnan", "pile_design.governing: math.isnan"),
    *("ring_design.required_spacing: math.isnan", "ring_minimum.inner_layer"),
    # The point is impossible there.
    *("bars.beam_layout: span", "rectangle.resultants: min(top, bottom)"),
    # A bound that no possible input reaches.
    *("anchorage.anchorage_length: max", "anchorage.lap_length: max", "abutment._extremes: max(st"),
    *("bond_law.curvature_factor: clip(1.1", "circle.concrete_curve: min(fck"),
    *("minimum_steel.stress_by_search", "ring_design.widest_by_stress", "abutment.slab_rules"),
    # An iteration, or a plain repetition, stands in for the other way.
    *("scatter.cracks_formed_with_scatter: c_05", "pile.held_area: max(sigma_n"),
    "pile_design.ring_stress_of_minimum_steel: width",
}
HOLDS = {"<": operator.lt, "≤": operator.le, ">": operator.gt, "≥": operator.ge, "=": operator.eq}


class Worked(NamedTuple):
    inputs: dict
    language: str
    sheet: object
    steps: list
    text: str
    branches: dict  # (its place in the kernels, the number of its ways) → the ways taken


@contextmanager
def noting_branches():
    """Each outcome of an `if` or `where`, and each governing term of a `min`, `max` or `clip`."""
    taken, decide, call = defaultdict(set), Frame._decision, Frame._called

    def deciding(frame, node):
        truth = decide(frame, node)
        taken[f"{frame.key}: {ast.unparse(node)}", 2].add(int(truth.value))
        return truth

    def calling(frame, node):
        result = call(frame, node)
        if ast.unparse(node.func) in ("min", "max", "clip"):
            values = [frame.value(each).value for each in node.args]
            count = len(values) - ("math.inf" in ast.unparse(node))
            ways = taken[f"{frame.key}: {ast.unparse(node)}", count]
            ways.update(k for k, value in enumerate(values) if value == result.value)
        return result

    with patch.object(Frame, "_decision", deciding), patch.object(Frame, "_called", calling):
        yield taken


def worked(model, inputs, language):
    inputs = {name: value for name, value in inputs.items() if value is not None}
    with warnings.catch_warnings(action="ignore"), noting_branches() as branches:
        try:
            sheet = charts.sheet(model, language=language, **inputs)
        except InputError:
            return None
    return Worked(inputs, language, sheet, sheet.steps(), sheet.working_text(), branches)


@cache
def cases(model):
    inputs = [drawn(model, seed) for seed in dict.fromkeys([*range(CASES), *RARE.get(model, ())])]
    inputs += [{**get_model(model).example, **change} for change in CORNERS.get(model, ())]
    made = [worked(model, each, ("en", "de")[k % 2]) for k, each in enumerate(inputs)]
    found = list(filter(None, made))
    assert len(found) > len(made) / 2
    return found


def equations(case):
    values = (value for step in case.steps for value in (*step["values"], *step["conditions"]))
    return [value for value in values if value["numbers"]]


def check_printed_numbers(model):
    for case in cases(model):
        printed = " ".join(case.text.split())
        for each in equations(case):
            assert f"= {each['numbers']} = {each['printed']}" in printed
            assert gives(each["numbers"], each["printed"]), (each, case.inputs)
    assert sum(len(equations(case)) for case in cases(model)) >= 2


def check_typeset_numbers(model):
    """Fractions and powers group by their layout there. The PDF is set from the same tree."""
    for case in cases(model)[model_names().index(model) % 2 :: 10]:  # in either language
        chains = [sides for sides in typeset_equations(case.sheet.html()) if len(sides) > 2]
        for each in equations(case):
            found = [sides[-2] for sides in chains if sides[-1] == each["printed"].replace(" ", "")]
            assert any(is_same(numbers, each["numbers"]) for numbers in found), (each, found)


def is_same(typeset, numbers):
    with suppress(NameError, SyntaxError):  # another step with this value, in symbols
        return calculate(typeset) == pytest.approx(calculate(numbers), rel=1e-9)


def check_symbols(model):
    """A symbol is explained before it is used, and stands for one value."""
    for case in cases(model):
        point = case.sheet._case.point
        symbols = case.sheet.symbols()
        known = {symbols[n]: v for n, v in point.inputs.items() if n in symbols}
        angles = {}  # in radians inside a function of angles, and else as listed
        for step in case.steps:
            for each in step["values"]:
                value = math.inf if each["value"] is None else each["value"]
                in_degrees = each["unit"] == "deg"
                if formula := each["formula"]:
                    found = calculate(
                        formula, known | angles if re.search("sin|tan", formula) else known
                    )
                    found = math.degrees(found) if in_degrees and "arc" in formula else found
                    assert found == pytest.approx(value, rel=1e-7, abs=1e-9), (each, case.inputs)
                assert each["symbol"] not in known, (each, case.inputs)
                known[each["symbol"]] = value
                angles |= {each["symbol"]: math.radians(value)} if in_degrees else {}


def check_compiled(model):
    for case in cases(model):
        named = {n: e for step in case.steps for e in step["values"] for n in e["names"]}
        with warnings.catch_warnings(action="ignore"):
            compiled = evaluate(model, case.inputs, list(named), jobs=1).values
        for name, each in named.items():
            value = math.inf if each["value"] is None else each["value"]
            assert value == pytest.approx(float(compiled[name]), rel=1e-8, abs=1e-9), name
            if NUMBER.match(each["printed"]):
                printed, last_place = read(each["printed"])
                assert printed == pytest.approx(value, abs=0.500001 * last_place or 1e-9), each


def check_reasons(model):
    for case in cases(model):
        notes = (note for step in case.steps for note in step["notes"])
        for note in filter(re.compile("Case: |Fall: ").match, notes):
            for reason in re.split(r"; (?![^(]*\))", note[6:]):
                if len(parts := re.split(" ([<≤>≥]) ", reason)) == 3:
                    left, right = (read(side.rpartition(" = ")[2])[0] for side in parts[::2])
                    assert HOLDS[parts[1]](left, right), (reason, case.inputs)


def check_residuals(model):
    for case in cases(model):
        for step in case.steps:
            assert bool(step["conditions"]) == (step["kind"] == "iteration"), (step, case.inputs)
            size = max((abs(each["left"]) for each in step["conditions"]), default=0)
            for each in step["conditions"]:
                assert each["residual"] == each["left"] - each["right"]
                if each["sign"] == "=":
                    assert abs(each["residual"]) < 1e-6 * max(size, 1), (each, case.inputs)
                else:
                    assert HOLDS[each["sign"]](each["left"], each["right"]), (each, case.inputs)


def check_words(model):
    """This fails where studies/working/*.toml lacks the name of a value that a sheet shows."""
    for case in cases(model):
        text = case.text
        assert not re.search(r"\bnan\b|\binf\b|function “|Funktion „", text), (text, case.inputs)
        assert not re.search(r"[a-z]{3}_[a-z]|Further values|Weitere Werte", text), text
        assert case.language == "en" or not re.search(r"\b(table|the|our|Statics|of)\b", text), text
        for step in case.sheet._working.steps:
            quantity = step.line.quantity
            assert quantity.unit and quantity.de != quantity.name, quantity
            assert quantity.symbol or quantity.choices or quantity.integer, quantity
        for step in case.steps:
            assert step["source"] or step["marks"], (step, case.inputs)


def check_branches():
    taken = defaultdict(set)
    for case in (case for model in model_names() for case in cases(model)):
        for place, ways in case.branches.items():
            taken[place] |= ways
    missed = {source for (source, count), ways in taken.items() if ways < set(range(count))}
    assert {source for source in missed if not source.startswith(tuple(NEVER))} == set()
    assert sum(map(len, taken.values())) > 450


@pytest.mark.slow
def test_what_is_printed_is_true_on_every_branch_of_every_model():
    """As one test, so that parallel workers do not each make all the sheets."""
    assert set(DRAWS) == set(model_names())
    for model in model_names():
        check_printed_numbers(model)
        check_typeset_numbers(model)
        check_symbols(model)
        check_compiled(model)
        check_reasons(model)
        check_residuals(model)
        check_words(model)
    check_branches()


SIGNS = ("+", "-", "*", "/", "**")
SHAPES = ("u {} (v {} t)", "(u {} v) {} t", "-(u {} -t) {} v")


@pytest.mark.parametrize("first", SIGNS)
def test_formulas_of_the_user_get_the_brackets_that_they_need(first):
    """Each operator inside each other one, on either side. Python gives the expected values."""
    x = {"u": 1.7, "v": -2.0, "t": 3.0}
    texts = {
        f"y{k}": form.format(first, then) for k, (form, then) in enumerate(product(SHAPES, SIGNS))
    }
    given = {name: {"unit": "1"} for name in x}
    example = get_model("tensile_strength").example
    sheet = charts.sheet("tensile_strength", formulas=given | texts, **example, **x)
    values = {n: each for step in sheet.steps() for each in step["values"] for n in each["names"]}
    for name, text in texts.items():
        expected, each = eval(text, dict(x)), values[name]
        assert calculate(each["formula"], x) == pytest.approx(expected), text
        assert each["formula"] in x or gives(each["numbers"], each["printed"]), text
        x[name] = expected  # an equal formula refers to this one


def test_the_calculator_notices_a_wrong_digit_or_bracket():
    assert gives("2,12 · ln(1 + 75/10)", "4,537 MPa")
    assert not gives("2.12 · ln(1 + 75/10)", "4.538 MPa")
    assert not gives("2.12 · ln((1 + 75)/10)", "4.537 MPa")
    assert not gives("1/3", "0.3")


@pytest.mark.parametrize("key", glossary.table("kernels"))
def test_the_glossary_speaks_of_what_the_kernel_has(key):
    module, name = key.split(".")
    found = Path(kernels.__file__).parent.rglob(f"{module}.py")
    path = next(found).relative_to(Path(kernels.__file__).parent).with_suffix("")
    kernel = getattr(importlib.import_module(".".join([kernels.__name__, *path.parts])), name)
    nodes = [node for node in ast.walk(tree_of(kernel)) if isinstance(node, ast.expr)]
    entry, source = glossary.kernel_entry(key), {"all", *map(ast.unparse, nodes)}
    keys = [*entry.names, *entry.cite, *entry.remark, *(entry.own or ()), *entry.published_from]
    tests = [*entry.guards, *entry.unsaid, *entry.own_if, *entry.forks]
    assert [each for each in (*keys, *tests) if not each.isdigit() and each not in source] == []
    written = " ".join(
        f"{docstring_of(kernel)} {module_text(kernel)} Geometry Statics Definition".split()
    )
    assert [passage for passage in entry.cite.values() if passage not in written] == []


@pytest.mark.parametrize("name", glossary.table("outlines"))
def test_an_outline_speaks_of_variables_that_its_models_have(name):
    outline = glossary.table("outlines")[name]
    models = list(map(get_model, outline["models"]))
    steps = [inner for m in models for each in m.steps for inner in getattr(each, "steps", [each])]
    steps += [each for model in models for each in model.steps]
    known = {"design_governs", *(n for m in models for n in m.inputs)}
    known |= {variable for each in steps for variable in each.gives}
    named = [
        n for key in ("names", "inline", "neutral", "kept", "basis") for n in outline.get(key, ())
    ]
    named += [n for heading in outline.get("headings", ()) for n in heading["variables"]]
    assert set(named) - known == set()
