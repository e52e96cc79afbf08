"""Running CP-SAT within a budget, and reading a proof from it."""

import math
import threading
from collections.abc import Callable, Mapping

from ortools.sat.python import cp_model

from remanopt.common.budget import Budget

_WHOLE_FLOATS = 2**53
_STOP_POLL_SECONDS = 0.02
_ALWAYS = {
    "num_workers": 1,  # the sweep runs several questions at once instead
    "catch_sigint_signal": False,
    "absolute_gap_limit": 0,
}
FOUND = (cp_model.OPTIMAL, cp_model.FEASIBLE)


class FirstGain(cp_model.CpSolverSolutionCallback):
    """Stops at the first schedule of negative excess."""

    def on_solution_callback(self) -> None:
        if self.objective_value < 0:
            self.stop_search()


def solve(
    model: cp_model.CpModel,
    parameters: Mapping[str, object],
    seed: int,
    budget: Budget,
    callback: cp_model.CpSolverSolutionCallback | None = None,
    on_bound: Callable[[float], None] | None = None,
) -> tuple[cp_model.CpSolver, cp_model.CpSolverStatus]:
    solver, done = cp_model.CpSolver(), threading.Event()
    solver.best_bound_callback = on_bound
    for name, value in {**_ALWAYS, **parameters, "random_seed": seed % 2**31}.items():
        setattr(solver.parameters, name, value)

    def stop_in_time() -> None:
        while not done.wait(_STOP_POLL_SECONDS):
            if budget.expired:
                solver.stop_search()  # again and again, since it does nothing before the search begins

    threading.Thread(target=stop_in_time, daemon=True).start()
    try:
        return solver, solver.solve(model, callback)
    finally:
        done.set()


def proved_bound(solver: cp_model.CpSolver) -> int | None:
    return whole_bound(solver.best_objective_bound)


def whole_bound(bound: float) -> int | None:
    """A bound is an integer inside the solver, but comes out as a float."""
    return math.floor(bound) if abs(bound) < _WHOLE_FLOATS else None


def failure(solver: cp_model.CpSolver, status: cp_model.CpSolverStatus) -> RuntimeError:
    return RuntimeError(f"it ended with the status {solver.status_name(status)}")
