"""`milp` on a general shop: the same sweep, with the general model."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial

import numpy as np
import pyomo.core as pyo

from remanopt.common.budget import Budget
from remanopt.models.epsilon import sweep
from remanopt.models.milp import general_model, solvers
from remanopt.models.milp.general_frame import GeneralFrame, model_size
from remanopt.models.milp.line_model import Model
from remanopt.models.milp.named import constrained_model
from remanopt.models.milp.processes import in_processes
from remanopt.models.question import Answer, Question
from remanopt.models.reach import is_constrained, last_end
from remanopt.schedules.search.context import GeneralSearch
from remanopt.schedules.search.general_grid import GeneralGrid
from remanopt.schedules.search.general_plan import GeneralPlan

MOST_CONSTRAINTS = 100_000


def refusal(grid: GeneralGrid) -> str | None:
    """Why no model of this shop will be built, if it is too large."""
    if (size := model_size(grid)) <= MOST_CONSTRAINTS:
        return None
    return (
        f"{grid.operation_count} operations on {grid.machine_count} machines are too many for milp: "
        f"the model would have about {size:,} constraints, and the limit is {MOST_CONSTRAINTS:,}. "
        "Use the method auto or imoabc"
    )


def run(search: GeneralSearch, solver: str = "highs") -> None:
    latest = last_end(search.grid, is_constrained(search))
    backend = GeneralMilp(search.grid, latest, solver, search.seed)
    if search.problem and is_constrained(search):
        backend = replace(backend, build=partial(constrained_model, search.problem, latest))
    # A user's function need not pickle, so it stays in this process.
    if is_constrained(search) or solvers.stops_at_once(solver, model_size(search.grid)):
        sweep(search, backend.answer, solvers.title(solver))
        return
    with in_processes(backend.answer) as answer:
        sweep(
            search,
            lambda question, budget: answer(replace(question, known=None), budget),
            solvers.title(solver),
        )


@dataclass(frozen=True)
class GeneralMilp:
    """The back end. Each model holds only the schedules that beat the known one, so "infeasible" means no."""

    grid: GeneralGrid
    latest: int
    solver: str = "highs"
    seed: int = 1
    build: Callable[[GeneralFrame], Model] = general_model.build

    def answer(self, question: Question[GeneralPlan], budget: Budget) -> Answer:
        grid = self.grid
        frame = GeneralFrame(grid, self._latest(question), budget)
        if not frame.has_room:
            return Answer(bound=0)
        with solvers.PYOMO_LOCK:
            model = self.build(frame)
            _pose_question(model, grid, question)
        reply = solvers.solve(
            model, self.solver, budget, {"random_seed": self.seed % 2**31, **_HIGHS_OPTIONS}
        )
        rates = int(grid.highest_power.sum() + grid.weight.sum()) + grid.base_power - question.slope
        bound = solvers.whole_bound(min(reply.bound, reply.value, 0), frame.latest * (1 + rates))
        if reply.value >= solvers.GAIN:
            return Answer(bound=bound, timed_out=reply.timed_out)
        start = np.array([round(variable.value) for variable in model.start.values()], dtype=np.int64)
        option = np.flatnonzero([variable.value > 0.5 for variable in model.chosen.values()])
        # That this schedule is optimal is left for a fresh solve to confirm.
        return Answer(start, bound if reply.timed_out else None, reply.timed_out, option)

    def _latest(self, question: Question[GeneralPlan]) -> int:
        """The latest end of any schedule that the question is about."""
        grid, most = self.grid, question.high - (question.goal == "makespan")
        if grid.objectives.first == "makespan":
            return min(self.latest, most)
        if grid.weight.all():
            return min(self.latest, int((grid.due + most // grid.weight).max()))
        return self.latest


_HIGHS_OPTIONS = {"mip_heuristic_effort": 0.05}  # there is no warm start


def _pose_question(model: Model, grid: GeneralGrid, question: Question[GeneralPlan]) -> None:
    model.first = pyo.Var(domain=pyo.Integers, bounds=(question.low, question.high))
    model.first_holds = pyo.Constraint(expr=model.first >= getattr(model, grid.objectives.first))
    excess = model.first - question.high
    if question.ceiling is not None:
        ceiling = question.ceiling + question.slope * (model.first - question.low)
        model.over_ceiling = pyo.Var(bounds=(None, 0.5))
        model.epsilon = pyo.Constraint(expr=model.over_ceiling == model.energy - grid.floor - ceiling)
        excess = model.over_ceiling if question.goal == "energy" else excess
    model.beats_known = pyo.Constraint(expr=excess <= solvers.GAIN - 0.125)
    model.excess = pyo.Objective(expr=excess)
