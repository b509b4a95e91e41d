"""The kit of a published package: one version, licences, types and declared dependencies."""

import ast
import re
import sys
import tomllib
from importlib.metadata import packages_distributions
from pathlib import Path

import pytest
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

from ringcrack.studies.version import VERSION

ROOT = Path(__file__).parents[1]
SETTINGS = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))
PROJECT, SETUPTOOLS = SETTINGS["project"], SETTINGS["tool"]["setuptools"]
INSTALLED = list(SETUPTOOLS["package-dir"].values())


def requirements(*extras):
    lines = [line for extra in extras for line in PROJECT["optional-dependencies"][extra]]
    return [Requirement(line) for line in PROJECT["dependencies"] + lines]


def imported_libraries(paths):
    """The top-level names that the files import, inside their functions too."""
    names = set()
    for path in paths:
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Import):
                names |= {alias.name for alias in node.names}
            elif isinstance(node, ast.ImportFrom) and not node.level:
                names.add(node.module)
    return {name.partition(".")[0] for name in names} - sys.stdlib_module_names - {"ringcrack"}


def sources(*folders):
    return [path for folder in folders for path in (ROOT / folder).rglob("*.py")]


def undeclared(libraries, *extras):
    declared = {canonicalize_name(each.name) for each in requirements(*extras)}
    homes = packages_distributions()
    return {
        name
        for name in libraries
        if declared.isdisjoint(map(canonicalize_name, homes.get(name, [name])))
    }


def test_all_that_the_product_imports_is_declared():
    libraries = imported_libraries(sources(*INSTALLED))
    assert {"numba", "SALib"} <= libraries
    assert undeclared(libraries, "distributed", "explore") == set()


def test_only_the_explorer_needs_its_extra():
    others = set(sources(*INSTALLED)) - set(sources("cli/explorer"))
    assert undeclared(imported_libraries(others), "distributed") == set()


def test_all_that_is_no_code_is_installed_as_data():
    patterns = SETUPTOOLS["package-data"]["*"]
    files = [path for folder in INSTALLED for path in (ROOT / folder).rglob("*") if path.is_file()]
    data = [path for path in files if path.suffix not in (".py", ".pyc")]
    assert any(path.suffix == ".typ" for path in data)
    assert [path for path in data if not any(map(path.match, patterns))] == []


def test_all_that_tests_and_scripts_import_is_declared():
    paths = sources("tests", "benchmarks", "docs")
    libraries = imported_libraries(paths) - {path.stem for path in paths}
    assert "hypothesis" in undeclared(libraries)
    assert undeclared(libraries, "distributed", "explore", "test", "benchmark") == set()


def test_every_dependency_has_a_lower_bound():
    needed = requirements("distributed", "explore", "test")
    others = [each for each in needed if each.name != "ringcrack"]
    assert [each.name for each in others if ">=" not in str(each.specifier)] == []


def test_the_version_has_one_source(command):
    assert SETUPTOOLS["dynamic"]["version"] == {"attr": "ringcrack.studies.version.VERSION"}
    assert command("--version") == (0, f"ringcrack {VERSION}\n", "")
    citation = (ROOT / "CITATION.cff").read_text(encoding="utf-8")
    assert re.findall(r"^version: (.*)$", citation, re.MULTILINE) == [VERSION]


def test_every_licence_is_shipped():
    found = [*ROOT.glob("LICENSE*"), *(p for f in INSTALLED for p in (ROOT / f).rglob("LICENSE*"))]
    assert {path.relative_to(ROOT).as_posix() for path in found} == set(PROJECT["license-files"])


@pytest.mark.parametrize("folder", INSTALLED)
def test_installed_packages_are_marked_as_typed(folder):
    assert (ROOT / folder / "py.typed").is_file()
    assert "py.typed" in SETUPTOOLS["package-data"]["*"]
