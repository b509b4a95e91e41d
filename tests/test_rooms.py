"""The design that the folders show: imports run one way, and no room reaches into another."""

import ast
import graphlib
import tomllib
from pathlib import Path

import pytest

from ringcrack.kernels.choices import CHOICES
from ringcrack.studies.models import get_model, model_names

ROOT = Path(__file__).parents[1]
# A room may import only those before it. A loose module belongs to its folder unless it is named.
ROOMS = [
    *("configs", "kernels", "kernels.runtime", "kernels.masts", "kernels.codes", "kernels.piles"),
    *("studies.version", "studies.text", "studies.errors", "studies.discovery"),
    *("studies.quantities", "studies.declaration", "studies.models", "studies.results"),
    *("studies.inputs", "studies.formulas", "studies.engine", "studies.storage"),
    *("studies.diagrams", "studies.analyses", "studies.files", "studies.tables"),
    *("studies.working", "studies"),
    *("charts.style", "charts.typeset", "charts.documents", "charts.numbers", "charts.frame"),
    *("charts.kinds", "charts.sheets", "charts", "charts.publish", "charts.verification", "cli"),
]
FOLDERS = ("configs", "kernels", "studies", "charts", "cli")
MODULES = {
    ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__"): path
    for folder in FOLDERS
    for path in (ROOT / folder).rglob("*.py")
}


def room(module):
    return max((name for name in ROOMS if f"{module}.".startswith(f"{name}.")), key=len)


def imported(module):
    """All that a module imports from the product, inside its functions too."""
    path = MODULES[module]
    package = path.relative_to(ROOT).parts[:-1]
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.ImportFrom) and node.level:
            base = [*package[: len(package) - node.level + 1], *filter(None, [node.module])]
            for alias in node.names:
                whole = ".".join([*base, alias.name])
                yield (whole, "") if whole in MODULES else (".".join(base), alias.name)


IMPORTS = [(module, *target) for module in MODULES for target in imported(module)]


def test_imports_run_one_way():
    assert len(IMPORTS) > 1000
    place = {name: ROOMS.index(room(name)) for name in MODULES}
    assert {(user, used) for user, used, _ in IMPORTS if place[used] > place[user]} == set()


def test_no_modules_import_each_other_in_a_circle():
    graph = {module: {used for used, _ in imported(module)} for module in MODULES}
    assert set(graphlib.TopologicalSorter(graph).static_order()) == set(MODULES)


def test_no_room_imports_what_another_keeps_private():
    foreign = {(user, f"{used}.{name}") for user, used, name in IMPORTS if room(user) != room(used)}
    assert {pair for pair in foreign if "._" in pair[1]} == set()


@pytest.mark.parametrize(("folder", "most"), [("kernels", 6), ("studies", 10), ("charts", 10)])
def test_few_modules_lie_outside_the_rooms(folder, most):
    assert 0 < len(list((ROOT / folder).glob("*.py"))) <= most


def test_every_room_is_installed():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))
    packages = {f"ringcrack.{name}" for name, path in MODULES.items() if path.stem == "__init__"}
    assert set(project["tool"]["setuptools"]["packages"]) == packages


@pytest.mark.parametrize("name", model_names())
def test_the_choices_of_a_model_are_those_that_its_kernels_know(name):
    model = get_model(name)
    offered = {tuple(model.quantity(each).choices) for each in (*model.inputs, *model.outputs)}
    assert offered - {()} <= set(CHOICES.values())
