"""Every formula of the mechanics or of a code says what it computes. Nothing is compiled here."""

import ast
from pathlib import Path

import pytest

KERNELS = Path(__file__).parents[2] / "kernels"
MODULES = sorted(
    path.relative_to(KERNELS).as_posix()
    for path in KERNELS.rglob("*.py")
    if path.parent != KERNELS / "runtime"
)
SELF_EVIDENT = {"basic.py": {"same", "product", "ratio", "exceeds", "reaches", "never", "is_nan"}}


def formulas(module):
    tree = ast.parse((KERNELS / module).read_text(encoding="utf-8"))
    return {
        node.name: ast.get_docstring(node)
        for node in ast.walk(tree)
        if isinstance(node, ast.FunctionDef)
        and any(ast.unparse(mark).endswith(("formula", "routine")) for mark in node.decorator_list)
    }


def test_formulas_and_routines_are_found():
    assert "masts/scatter.py" in MODULES
    assert {"crack_level", "normal_quantile"} <= formulas("masts/scatter.py").keys()


@pytest.mark.parametrize("module", MODULES)
def test_every_formula_has_a_docstring(module):
    bare = {name for name, docstring in formulas(module).items() if not docstring}
    assert bare == SELF_EVIDENT.get(module, set()), "give its equation, source and units"
