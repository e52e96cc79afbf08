"""Handing a Pyomo model to HiGHS, or to any solver that Pyomo knows."""

import math
import threading
from typing import Any, NamedTuple

import highspy
import numpy as np
import pyomo.core as pyo
from pyomo.common.errors import InfeasibleConstraintException
from pyomo.common.log import LoggingIntercept
from pyomo.repn.plugins.standard_form import LinearStandardFormCompiler

from remanopt.common.budget import Budget
from remanopt.common.errors import InputError
from remanopt.models.milp.line_model import Model

ABSOLUTE_GAP = 0.25  # the least excess is whole
GAIN = -0.75  # an excess below this is −1 or less, whatever the tolerances
MOST_IN_PROCESS = 1_000  # constraints; up to here HiGHS stops at once when it is asked to
MOST_MAGNITUDE = 10**8  # beyond it a solver's tolerances are worth a unit, and its bounds are not used
ROUNDING_ERROR = 0.4  # allowed for in each bound
RELATIVE_GAP = 1e-3  # allowed for too: ten times the usual default of a solver
PYOMO_LOCK = threading.Lock()  # Pyomo keeps global state while it builds and reads expressions

# Tolerances stay at their defaults: with tighter ones, HiGHS cuts off optimal schedules when times are large.
HIGHS_OPTIONS = {
    "mip_rel_gap": 0.0,
    "mip_abs_gap": ABSOLUTE_GAP,
    "mip_allow_restart": False,  # after a restart it can call a schedule optimal that is not
    # The warm start is usually optimal, and looking for a better one doubles the time to prove it.
    "mip_heuristic_effort": 0.0,
    "mip_heuristic_run_feasibility_jump": False,
    "mip_heuristic_run_rens": False,
    "mip_heuristic_run_rins": False,
    "mip_heuristic_run_root_reduced_cost": False,
}


class SolverReply(NamedTuple):
    """A solver's own figures, tolerances included. The model holds the solution of that `value`."""

    value: float
    bound: float
    timed_out: bool


_INFEASIBLE = SolverReply(math.inf, math.inf, timed_out=False)
_PYOMO_NAMES = {"glpsol": "glpk"}  # Pyomo would take the program's own name for that of an AMPL solver


def title(solver: str) -> str:
    return "HiGHS" if solver == "highs" else solver


def stops_at_once(solver: str, constraints: int) -> bool:
    return solver == "highs" and constraints <= MOST_IN_PROCESS


def check_solver(name: str) -> None:
    """Refuse a solver that is missing, or that cannot solve the smallest of models."""
    advice = "The default, highs, needs nothing more; `pyomo help --solvers` lists the others"
    if name == "highs":
        return
    if pyomo_solver(name) is None:
        raise InputError(f"the solver {name!r} is not installed, or Pyomo does not know it. {advice}")
    model = pyo.ConcreteModel()
    model.x = pyo.Var(domain=pyo.Integers, bounds=(-9, 9), initialize=0)
    model.half, model.excess = pyo.Constraint(expr=2 * model.x >= -3), pyo.Objective(expr=model.x)
    try:
        with LoggingIntercept(module="pyomo"), Budget().share(10) as budget:
            is_right = abs(solve_with_pyomo(model, name, budget).value + 1) < 0.01
    except Exception:  # each plug-in has its own way to fail
        is_right = False
    if not is_right:
        raise InputError(f"{name!r} does not solve a mixed-integer model when Pyomo calls it. {advice}")


def solve(model: Model, solver: str, budget: Budget, highs_options: dict[str, float]) -> SolverReply:
    """Minimise `model.excess`. The bound of an infeasible model is infinite."""
    if solver == "highs":
        return solve_with_highs(model, highs_options, budget)
    reply = solve_with_pyomo(model, solver, budget)
    if not reply.timed_out and reply.value >= GAIN and reply.bound == -math.inf:
        raise RuntimeError("it reports no lower bound through Pyomo")
    return reply


def whole_bound(bound: float, magnitude: int) -> int | None:
    """What is left when a solver's gap and rounding errors are taken off its bound."""
    if not math.isfinite(bound) or magnitude > MOST_MAGNITUDE:
        return None
    return math.ceil(bound - ABSOLUTE_GAP - RELATIVE_GAP * abs(bound) - ROUNDING_ERROR)


def solve_with_highs(model: Model, options: dict[str, float], budget: Budget) -> SolverReply:
    """Call HiGHS directly: Pyomo's interface cannot be interrupted, and takes over standard output."""
    try:
        with PYOMO_LOCK:
            form = LinearStandardFormCompiler().write(model)
    except InfeasibleConstraintException:
        return _INFEASIBLE
    highs = highspy.Highs()
    highs.silent()
    for name, value in {**HIGHS_OPTIONS, **options, "time_limit": budget.remaining}.items():
        highs.setOptionValue(name, value)
    _load(highs, form)
    highs.cbMipInterrupt.subscribe(lambda event: event.interrupt(budget.expired))
    highs.run()
    highs.clearCallbacks()
    status, statuses, info = highs.getModelStatus(), highspy.HighsModelStatus, highs.getInfo()
    if status == statuses.kInfeasible:
        return _INFEASIBLE
    timed_out = status in (statuses.kTimeLimit, statuses.kInterrupt)
    if not timed_out and status not in (statuses.kOptimal, statuses.kObjectiveTarget):
        raise RuntimeError(f"it ended with the status {highs.modelStatusToString(status)!r}")
    if info.primal_solution_status != highspy.SolutionStatus.kSolutionStatusFeasible:
        return SolverReply(math.inf, info.mip_dual_bound if info.mip_node_count > 0 else -math.inf, timed_out)
    for variable, value in zip(form.columns, highs.getSolution().col_value, strict=True):
        variable.set_value(value, skip_validation=True)
    value = info.objective_function_value
    if any(variable.is_integer() for variable in form.columns):
        return SolverReply(value, info.mip_dual_bound, timed_out)
    return SolverReply(value, value if status == statuses.kOptimal else -math.inf, timed_out)


def _load(highs: highspy.Highs, form: Any) -> None:
    count, matrix = len(form.columns), form.A.tocsr()
    columns = np.arange(count)
    least, most = np.array([variable.bounds for variable in form.columns], dtype=float).T
    highs.addVars(count, np.where(np.isnan(least), -np.inf, least), np.where(np.isnan(most), np.inf, most))
    highs.changeColsCost(count, columns, form.c.toarray()[0])
    highs.changeObjectiveOffset(float(form.c_offset[0]))
    highs.changeColsIntegrality(count, columns, np.array([v.is_integer() for v in form.columns], np.uint8))
    lower, upper = np.full(len(form.rhs), -np.inf), np.array(form.rhs, dtype=float)
    highs.addRows(len(upper), lower, upper, matrix.nnz, matrix.indptr[:-1], matrix.indices, matrix.data)
    if all(variable.value is not None for variable in form.columns):
        highs.setSolution(count, columns, np.array([variable.value for variable in form.columns], float))


def pyomo_solver(name: str) -> Any | None:
    """The solver of that name, if Pyomo knows it and it is installed."""
    from pyomo.environ import SolverFactory

    with LoggingIntercept(module="pyomo"):
        try:
            solver = SolverFactory(_PYOMO_NAMES.get(name, name))
            return solver if solver.available(exception_flag=False) else None
        except Exception:  # each plug-in has its own way to be missing
            return None


def solve_with_pyomo(model: Model, name: str, budget: Budget) -> SolverReply:
    """Solve with the solver's default settings. A relative gap is harmless where the optimum is 0."""
    from pyomo.environ import TerminationCondition, value

    solver: Any = pyomo_solver(name)
    settings: dict[str, object] = {"load_solutions": False}
    if math.isfinite(budget.deadline):
        settings["timelimit"] = max(1, int(budget.remaining))
    is_warm = all(variable.value is not None for variable in model.component_data_objects(pyo.Var))
    if is_warm and getattr(solver, "warm_start_capable", bool)():
        settings["warmstart"] = True
    results = solver.solve(model, **settings)
    status = results.solver.termination_condition
    if status == TerminationCondition.infeasible:
        return _INFEASIBLE
    stopped = (TerminationCondition.maxTimeLimit, TerminationCondition.intermediateNonInteger)
    timed_out = status in (*stopped, TerminationCondition.feasible)
    if status != TerminationCondition.optimal and not timed_out:
        raise RuntimeError(f"it ended with the status {str(status)!r}")
    if not len(results.solution) or status == TerminationCondition.intermediateNonInteger:
        return SolverReply(math.inf, -math.inf, timed_out)
    model.solutions.load_from(results)
    bound = results.problem.lower_bound
    return SolverReply(value(model.excess), -math.inf if bound is None else float(bound), timed_out)
