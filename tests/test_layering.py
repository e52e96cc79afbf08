"""Each folder imports only the folders below it."""

import ast
import subprocess
import sys
from pathlib import Path

import pytest

import remanopt

ROOT = Path(__file__).parents[1]
SCHEDULE_TYPES = {
    f"schedules.{name}" for name in ("orders", "result", "result_file", "rules", "schedule", "summary")
}
MAY_IMPORT = {
    "instances": set(),
    "schedules": {"instances"},
    "models": {"instances", "schedules"},
    "heuristics": {"instances", "schedules"},
    "validation": {"instances", *SCHEDULE_TYPES},
    "reports": {"instances", "schedules", "validation"},
}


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


def test_the_checker_shares_no_arithmetic_with_the_solvers():
    path = ROOT / "validation"
    for name in ("checker.py", "facts.py"):
        tree = ast.parse((path / name).read_text(encoding="utf-8"))
        assert not any(isinstance(node, ast.Attribute) and node.attr == "grid" for node in ast.walk(tree))
        assert not any("numba" in imported or ".grid" in imported for imported in imports_of(path / name))


def test_help_loads_nothing_heavy():
    code = "import sys; from remanopt.cli.main import run; run(['--help']); print(*sys.modules)"
    loaded = set(python(code).split())
    assert "remanopt.cli.solve" in loaded
    assert not loaded & {"numpy", "numba", "pydantic", "pyomo", "ortools", "scipy", "matplotlib", "plotly"}


def test_every_public_name_exists_and_is_known_to_type_checkers():
    declared = {
        name.rsplit(".", 1)[1] for name in imports_of(ROOT / "toolkit" / "__init__.py") if "remanopt" in name
    }
    assert declared == set(remanopt.__all__)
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
