"""Random formulas give Python's own values or a clear refusal, and nothing else."""

import ast
import math
import operator
import random

import numpy as np
import pytest
from hunting import POINTS

from ringcrack import studies
from ringcrack.kernels import basic
from ringcrack.studies.declaration import INVALID, REQUIRED, Model, step
from ringcrack.studies.engine.points import evaluate
from ringcrack.studies.formulas import with_formulas
from ringcrack.studies.formulas.parsing import MOST_CHARACTERS, MOST_DEPTH
from ringcrack.studies.quantities import Quantity
from ringcrack.studies.text import Text

BARE = Model(
    "bare",
    Text("", ""),
    "",
    {"x": REQUIRED, "y": REQUIRED},
    ("copy",),
    (INVALID,),
    (step(basic.same, "copy", value="x"),),
    quantities=tuple(Quantity(name, "", name, name) for name in ("x", "y", "copy")),
)
VALUES = [-3.0, -1.0, 0.0, 0.5, 1.0, 2.0, 750.0, 1e200]
X, Y = (grid.ravel() for grid in np.meshgrid(VALUES, VALUES))
FUNCTIONS = {"min": min, "max": max, "abs": abs}
FUNCTIONS |= {name: getattr(math, name) for name in ("sqrt", "exp", "log", "floor", "ceil")}
ARITHMETIC = {"Add": operator.add, "Sub": operator.sub, "Mult": operator.mul}
ARITHMETIC |= {"Div": operator.truediv, "Pow": math.pow}


def checked(name, *values):
    """Python lets a sum or a product overflow in silence."""
    if not math.isfinite(value := float((ARITHMETIC | FUNCTIONS)[name](*map(float, values)))):
        raise OverflowError
    return value


class Checked(ast.NodeTransformer):
    def call(self, name, *operands):
        arguments = [ast.Constant(name), *map(self.visit, operands)]
        return ast.Call(ast.Name("checked", ast.Load()), arguments, [])

    def visit_BinOp(self, node):
        return self.call(type(node.op).__name__, node.left, node.right)

    def visit_Call(self, node):
        return self.call(node.func.id, *node.args)


def by_python(text):
    """Only for texts that this file has made."""
    tree = ast.fix_missing_locations(Checked().visit(ast.parse(text.strip(), mode="eval")))
    code, found = compile(tree, "<formula>", "eval"), []
    for x, y in zip(X.tolist(), Y.tolist(), strict=True):
        try:
            found.append(float(eval(code, {"checked": checked, "x": x, "y": y})))
        except (ArithmeticError, ValueError):
            found.append(math.nan)
    return np.array(found)


def drawn(draw, depth):
    if depth == 0 or draw.random() < 0.1:
        return draw.choice(["x", "y", "x", "y", "0", "1", "2", "3", "0.5", "1e-3", "2.5e2"])
    a, b, c = (drawn(draw, depth - 1) for _ in "abc")
    less, more = draw.choices(["<", "<=", ">", ">=", "==", "!="], k=2)
    text = draw.choice(
        [
            *(f"{a} {sign} {b}" for sign in ("+", "-", "*", "/", "**", "and", "or", less)),
            *(f"-{a}", f"+{a}", f"{a} {less} {b} {more} {c}", f"{a} if {b} else {c}"),
            f"{draw.choice(['min', 'max'])}({a}, {b}{draw.choice(['', f', {c}'])})",
            *(f"{name}({a})" for name in draw.sample(list(FUNCTIONS)[2:], 3)),
        ]
    )
    return f"({text})" if draw.random() < 0.6 else text


def damaged(draw, text):
    at, signs = draw.randrange(len(text)), ".,()[]{}'\"#^%&|~:;=<@\\\0\n _jx*/"
    return (
        text[:at] + draw.choice([*signs, " not ", " is ", " in "]) + text[at + draw.randrange(2) :]
    )


@pytest.mark.slow
@pytest.mark.filterwarnings("ignore::DeprecationWarning")  # Python's own, at `1if`
def test_random_formulas_give_the_values_of_python_or_are_refused():
    draw, computed, refused, invalid = random.Random(15), 0, 0, 0
    for turn in range(POINTS // 10):
        text = drawn(draw, draw.randint(1, 4))
        text = damaged(draw, text) if turn % 3 == 0 else text
        try:
            model = with_formulas(BARE, {"f": text})
            result = evaluate(model, {"x": X, "y": Y}, ["f"], 1)
        except studies.InputError as error:
            assert "formula" in str(error), text
            refused += 1
            continue
        expected = by_python(" ".join(text.split()))
        np.testing.assert_allclose(result.values["f"], expected, rtol=1e-12, err_msg=text)
        assert (result.flags == np.isnan(expected)).all(), text
        k = turn % X.size
        alone = evaluate(model, {"x": X[k], "y": Y[k]}, ["f"], 1, spare_compiler=True)
        np.testing.assert_allclose(alone.values["f"], expected[k], rtol=1e-12, err_msg=text)
        computed, invalid = computed + 1, invalid + np.isnan(expected).any()
    assert computed > POINTS // 20 and min(refused, invalid) > POINTS // 100


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("x.real", "not allowed"),
        ("(1).__class__", "not allowed"),
        ("x.hex()", "no known function"),
        ("__import__('os')", "not allowed"),
        ("print(x)", "no known function"),
        ("2(x + 1)", r"Write \* to multiply"),
        ("min(x, key=y)", "two values or more"),
        ("min(*x, y)", "not allowed"),
        ("log(x, 10)", "one value"),
        ("sqrt", "not allowed"),
        ("(x for x in y)", "not allowed"),
        ("lambda: 1", "not allowed"),
        ("x // 2", "not allowed"),
        ("x ^ 2", r"Write \*\* for a power"),
        ("x # + y", "not allowed"),
        ("True", "not allowed"),
        ("1j", "not allowed"),
        ("min(x, 0,3)", "Write 0.3"),
        ("25 mm", "leave units out"),
        ("", "cannot be read"),
        ("9 ** 9 ** 9 ** 9", "exponent beyond"),
        ("x ** 10 ** 10", "exponent beyond"),
        ("(10 ** 100) ** 100", "no finite number"),
        ("9" * 400, "no finite number"),
        ("x + 1 / 0", "no finite number"),
        ("x" + " + x" * MOST_CHARACTERS, "characters; the limit"),
        ("x" + "+x" * (MOST_DEPTH + 1), "operations deep"),
        ("-" * 499 + "x", "deep"),
        ("(" * 249 + "x" + ")" * 249, "cannot be read"),
    ],
    ids=lambda value: value[:20],
)
def test_all_else_is_refused_before_anything_is_computed(text, message):
    with pytest.raises(studies.InputError, match=message):
        with_formulas(BARE, {"f": text})
