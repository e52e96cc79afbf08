"""Each folder imports only the folders below it."""

import ast
import subprocess
import sys
import tomllib
from graphlib import TopologicalSorter
from pathlib import Path

import pytest

import remanopt

ROOT = Path(__file__).parents[1]
MAY_IMPORT = {
    "common": set(),
    "instances": {"common"},
    "schedules": {"common", "instances"},
    "models": {"common", "instances", "schedules"},
    "heuristics": {"common", "instances", "schedules"},
    "validation": {"common", "instances", "schedules"},
    "reports": {"common", "instances", "schedules", "validation"},
}
SOLVER_ARITHMETIC = ("numba", "compiled", "grid", "search", "timing", "problem")


def imports_of(path):
    """The dotted name of everything that a file imports, at any depth."""
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            assert node.level == 0, f"{path} has a relative import"
            yield from (f"{node.module}.{alias.name}" for alias in node.names)


def python(code):
    return subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout


@pytest.mark.parametrize("folder", MAY_IMPORT)
def test_a_folder_imports_only_what_it_may(folder):
    allowed = tuple(f"remanopt.{name}." for name in {folder, *MAY_IMPORT[folder]})
    ours = [
        (path.name, name)
        for path in (ROOT / folder).rglob("*.py")
        for name in imports_of(path)
        if name.split(".")[0] == "remanopt"
    ]
    assert ours
    assert [(file, name) for file, name in ours if not f"{name}.".startswith(allowed)] == []


def modules():
    """The path of every module, by its dotted name."""
    found = {}
    for folder in (*MAY_IMPORT, "toolkit"):
        for path in (ROOT / folder).rglob("*.py"):
            parts = path.relative_to(ROOT).with_suffix("").parts
            found[".".join(["remanopt", *(p for p in parts if p not in ("toolkit", "__init__"))])] = path
    return found


def test_no_modules_import_each_other_in_a_circle():
    """Imports inside functions and for type checkers count too."""
    paths = modules()
    graph = {
        module: {name if name in paths else name.rpartition(".")[0] for name in imports_of(path)}
        for module, path in paths.items()
    }
    order = list(TopologicalSorter(graph).static_order())
    assert order.index("remanopt.instances.grid") < order.index("remanopt.solving")


def test_every_package_is_installed():
    settings = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))
    packages = {module for module, path in modules().items() if path.name == "__init__.py"}
    assert set(settings["tool"]["setuptools"]["packages"]) == packages


@pytest.mark.parametrize("path", sorted((ROOT / "validation/checker").glob("*.py")), ids=lambda p: p.name)
def test_the_checker_shares_no_arithmetic_with_the_solvers(path):
    tree = ast.parse(path.read_text(encoding="utf-8"))
    assert not any(isinstance(node, ast.Attribute) and node.attr == "grid" for node in ast.walk(tree))
    assert [name for name in imports_of(path) if any(word in name for word in SOLVER_ARITHMETIC)] == []


def test_help_loads_nothing_heavy():
    code = "import sys; from remanopt.cli.main import run; run(['--help']); print(*sys.modules)"
    loaded = set(python(code).split())
    assert "remanopt.cli.solve" in loaded
    assert not loaded & {"numpy", "numba", "pydantic", "pyomo", "ortools", "scipy", "matplotlib", "plotly"}


def test_every_public_name_exists():
    assert [getattr(remanopt, name).__name__ for name in remanopt.__all__] == remanopt.__all__
    assert not hasattr(remanopt, "no_such_name")


@pytest.mark.parametrize(
    "modules", ["highspy, ortools.sat.python.cp_model", "ortools.sat.python.cp_model, highspy"]
)
def test_both_solvers_work_in_one_process_in_either_order(modules):
    code = f"""
import {modules}
highs = highspy.Highs()
highs.silent()
highs.maximize(highs.addIntegral(0, 3))
model, solver = ortools.sat.python.cp_model.CpModel(), ortools.sat.python.cp_model.CpSolver()
model.maximize(model.new_int_var(0, 4, "x"))
solver.solve(model)
print(highs.getObjectiveValue(), solver.objective_value)
"""
    assert python(code).split() == ["3.0", "4.0"]
