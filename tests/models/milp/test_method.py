"""What only the MILP has: the paper's constraints, other solvers, and child processes."""

import math
import subprocess
import time
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path

import pyomo.core as pyo
import pytest

from remanopt.common.budget import Budget
from remanopt.common.errors import InputError
from remanopt.models.bnb import method as bnb
from remanopt.models.frame import Frame
from remanopt.models.milp import line_model as milp_model
from remanopt.models.milp import method as milp
from remanopt.models.milp import solvers
from remanopt.models.milp.processes import in_processes
from remanopt.models.milp.solvers import check_solver, pyomo_solver, solve_with_highs
from remanopt.models.question import Question
from remanopt.models.warm_start import WarmStart
from remanopt.schedules.rules import Rules
from remanopt.schedules.search.context import Search
from remanopt.schedules.timing.decoder import Decoder
from support.exact import proved_front, reference_case
from support.shops import random_shop, reference_front
from support.solvers import leave_a_file


@pytest.fixture
def children(monkeypatch):
    """Every process that the test starts."""
    started = []

    class Recorded(subprocess.Popen):
        def __init__(self, *arguments, **settings):
            super().__init__(*arguments, **settings)
            started.append(self)

    monkeypatch.setattr(subprocess, "Popen", Recorded)
    return started


@pytest.mark.parametrize("name", ["n4m2s1", "n4m2s2.free"])
def test_the_numbered_constraints_alone_give_the_least_makespan(monkeypatch, name):
    numbered = [family for family in milp_model.FAMILIES if family.__name__[1].isdigit()]
    monkeypatch.setattr(milp_model, "FAMILIES", [*numbered, milp_model.end_by_makespan])
    shop, rules = reference_case(name)
    model = milp_model.build(Frame(shop.grid, rules, Question("makespan", 0, shop.grid.horizon)))
    model.objective = pyo.Objective(expr=model.makespan)
    assert solve_with_highs(model, {}, Budget()).value == pytest.approx(
        reference_front(f"{name}.exact")[0][0]
    )


@pytest.mark.parametrize("name", ["quick-n4m2s1", "skip-n4m2s2", "skip-n4m2s2.free"])
def test_the_warm_start_meets_every_constraint(name):
    shop, rules = reference_case(name)
    timing = Decoder(shop.grid, True).fast([2, 0, 3, 1])
    makespan = timing.curve.first
    frame = Frame(shop.grid, rules, Question("energy", makespan, makespan, timing.curve.at(makespan)))
    model = milp_model.build(frame)
    milp_model.pose_question(model, frame)
    milp_model.set_warm_start(model, frame, WarmStart(frame, timing.plan_at(makespan)))
    assert min(row.slack() for row in model.component_data_objects(pyo.Constraint)) == 0
    assert all(v.lb <= v.value <= v.ub for v in model.component_data_objects(pyo.Var))


@pytest.mark.parametrize("solver", ["appsi_highs", "cbc", "glpsol"])
def test_any_pyomo_solver_proves_the_front_and_leaves_no_process(solver, children):
    if pyomo_solver(solver) is None:
        pytest.skip(f"{solver} is not installed")
    with Budget().share(600) as budget:
        front = proved_front(partial(milp.run, solver=solver), *reference_case("quick-n4m2s1"), budget=budget)
    assert front == reference_front("quick-n4m2s1.exact")
    assert children
    assert all(child.poll() is not None for child in children)


def test_a_missing_solver_is_one_clear_error(capfd, caplog):
    with pytest.raises(InputError, match="'no_such_solver' is not installed"):
        check_solver("no_such_solver")
    assert capfd.readouterr() == ("", "")
    assert not caplog.records


def test_a_program_that_is_no_solver_is_refused(tmp_path, monkeypatch):
    program = tmp_path / "quiet"
    program.write_text("#!/bin/sh\necho quiet 1.0.0 ASL\n")
    program.chmod(0o755)
    monkeypatch.setenv("PATH", str(tmp_path))
    with pytest.raises(InputError, match="'quiet'"):
        check_solver("quiet")


def test_a_solver_without_a_bound_is_not_blamed_for_precision(monkeypatch):
    monkeypatch.setattr(solvers, "solve_with_pyomo", lambda *_: solvers.SolverReply(0, -math.inf, False))
    with pytest.raises(RuntimeError, match="reports no lower bound"):
        solvers.solve(None, "some solver", Budget(), {})


def test_the_files_of_a_killed_solver_are_removed():
    with in_processes(leave_a_file) as answer, Budget().share(600) as budget:
        left = Path(answer(None, budget).start)
        assert left.exists()
    assert not left.exists()


class Overrunning:
    """Sleeps for an hour as soon as the child process unpickles it."""

    def __reduce__(self):
        return time.sleep, (3600,)

    @property
    def answer(self):
        return self


def test_a_solver_that_overruns_is_killed(monkeypatch, children):
    monkeypatch.setattr(solvers, "MOST_IN_PROCESS", 0)
    monkeypatch.setattr(milp, "Milp", lambda *settings: Overrunning())
    grid = reference_case("n4m2s1")[0].grid
    with Budget().share(600) as budget, ThreadPoolExecutor() as threads:
        running = threads.submit(milp.run, Search(grid, budget=budget, warn=pytest.fail))
        while not (children or running.done()):
            time.sleep(0.01)
        budget.stop()
        running.result()
    assert children
    assert all(child.poll() is not None for child in children)


@pytest.mark.parametrize(
    "shop", [random_shop(0, 3, [1, 3], longest=60, skips=0), random_shop(1452, 4, [3, 3], longest=8, skips=0)]
)
def test_shops_on_which_a_restart_of_highs_gives_a_false_bound(shop):
    assert proved_front(milp.run, shop, Rules()) == proved_front(bnb.run, shop, Rules())
