"""The time-indexed model's answer to a question under a flat ceiling."""

import math

from ortools.sat.python import cp_model

from remanopt.common.budget import Budget
from remanopt.models.cpsat import solving
from remanopt.models.cpsat.general.scope import Scope
from remanopt.models.cpsat.time_indexed.lots import Lots
from remanopt.models.cpsat.time_indexed.model import FlowModel
from remanopt.models.question import Answer, Question
from remanopt.schedules.search.general_plan import GeneralPlan

# The relaxation carries the search, so it is whole from the start.
PARAMETERS: dict[str, object] = {
    "linearization_level": 2,
    "add_lp_constraints_lazily": False,
    "cp_model_probing_level": 0,
    "symmetry_level": 0,
    "root_lp_iterations": 100000,
    "max_presolve_iterations": 1,
}


def answer(
    scope: Scope, lots: Lots, question: Question[GeneralPlan], effort: float, seed: int, budget: Budget
) -> Answer:
    """The cheapest schedule of the scope, if it is under the ceiling."""
    assert question.ceiling is not None and not question.slope
    flows = FlowModel(scope, lots, budget)
    model, excess = flows.model, flows.cost - (scope.grid.axes.offset + question.ceiling)
    if scope.grid.objectives.first == "tardiness":
        model.add(flows.tardiness() <= question.high)
    model.add(excess < 0)
    model.minimize(excess)
    # Without a schedule, the solver's last word on its bound may be a default. What it reports is proved.
    bounds = [-math.inf]
    parameters = {**PARAMETERS, "max_deterministic_time": effort}
    solver, status = solving.solve(model, parameters, seed, budget, on_bound=bounds.append)
    if status == cp_model.INFEASIBLE:
        return Answer(bound=0)
    if status == cp_model.UNKNOWN:
        return Answer(bound=solving.whole_bound(min(max(bounds), -1)), timed_out=True)
    if status not in solving.FOUND:
        raise solving.failure(solver, status)
    start, option = flows.schedule_in(solver)
    is_optimal = status == cp_model.OPTIMAL
    return Answer(
        start, solver.value(excess) if is_optimal else solving.proved_bound(solver), not is_optimal, option
    )
