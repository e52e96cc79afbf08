"""The method `cpsat`: the sweep, with CP-SAT answering its questions."""

import math
import threading
from functools import partial

from ortools.sat.python import cp_model

from remanopt.common.budget import Budget
from remanopt.instances.grid import Grid
from remanopt.models.cpsat import line_model as cpsat_model
from remanopt.models.epsilon import sweep
from remanopt.models.frame import Frame
from remanopt.models.question import Answer, Question
from remanopt.schedules.rules import Rules
from remanopt.schedules.search.context import Search

_WHOLE_FLOATS = 2**53
_STOP_POLL_SECONDS = 0.02

PARAMETERS = {
    "num_workers": 1,  # the sweep runs several questions at once instead
    "catch_sigint_signal": False,
    # The unconditional linear constraints carry the proof: all in the relaxation at once, and no cuts.
    "linearization_level": 1,
    "add_lp_constraints_lazily": False,
    "cut_level": 0,
}


def run(search: Search) -> None:
    sweep(search, partial(answer, search.grid, search.rules, search.seed), "CP-SAT")


def answer(grid: Grid, rules: Rules, seed: int, question: Question, budget: Budget) -> Answer:
    frame = Frame(grid, rules, question, budget)
    model, variables = cpsat_model.build(frame)
    solver = cp_model.CpSolver()
    for name, value in {**PARAMETERS, "random_seed": seed % 2**31}.items():
        setattr(solver.parameters, name, value)
    status = _solve(solver, model, _FirstGain() if question.goal == "energy" else None, budget)
    if status == cp_model.UNKNOWN and budget.expired:
        return Answer(timed_out=True)
    if status not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        raise RuntimeError(f"it ended with the status {solver.status_name(status)}")
    start = frame.starts(map(solver.value, variables.start.values())) if solver.objective_value < 0 else None
    # The bound is an integer inside the solver, but comes out as a float.
    bound = solver.best_objective_bound
    proved = math.floor(bound) * frame.excess_unit if abs(bound) < _WHOLE_FLOATS else None
    return Answer(start, proved, budget.expired)


class _FirstGain(cp_model.CpSolverSolutionCallback):
    """Stops at the first schedule under the ceiling: its segment will change the question."""

    def on_solution_callback(self) -> None:
        if self.objective_value < 0:
            self.stop_search()


def _solve(
    solver: cp_model.CpSolver, model: cp_model.CpModel, callback: _FirstGain | None, budget: Budget
) -> cp_model.CpSolverStatus:
    done = threading.Event()

    def stop_in_time() -> None:
        while not done.wait(_STOP_POLL_SECONDS):
            if budget.expired:
                solver.stop_search()  # again and again, since it does nothing before the search begins

    threading.Thread(target=stop_in_time, daemon=True).start()
    try:
        return solver.solve(model, callback)
    finally:
        done.set()
