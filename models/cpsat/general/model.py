"""The whole model: the features in turn, then the question."""

import numpy as np
from ortools.sat.python.cp_model import CpModel, CpSolver, IntVar, LinearExpr

from remanopt.common.budget import Budget
from remanopt.instances.grid import Ints
from remanopt.models.cpsat.general import breaks, cost, energy, gaps, peak_power, routes, sequences, setups
from remanopt.models.cpsat.general.scope import Scope
from remanopt.models.cpsat.general.terms import Linear
from remanopt.models.cpsat.general.variables import Variables
from remanopt.models.question import OutOfTimeError, Question
from remanopt.schedules.search.general_plan import GeneralPlan


class ShopModel:
    """Every schedule in the scope. `second` is the energy or cost: never too low, and exact at its least.

    It is left out unless `is_priced`. `most_second`, on the curve's axis, spares sleeps that cost more.
    """

    def __init__(
        self,
        model: CpModel,
        scope: Scope,
        is_priced: bool = True,
        most_second: int | None = None,
        budget: Budget | None = None,
    ) -> None:
        self.model, self.grid = model, scope.grid
        v = self.variables = Variables(model, scope)
        of_plant, of_machine = _SECOND[self.grid.objectives.second]
        terms = [of_plant(v) if is_priced else 0]
        for timeline in v.timelines:
            if budget and budget.expired:
                raise OutOfTimeError
            breaks.pause_in_breaks(v, timeline)
            setups.set_up(v, timeline)
            if is_priced:
                has_gaps = gaps.has_gap_price(self.grid, timeline.machine)
                own_gaps = gaps.count_gaps(v, timeline, most_second) if has_gaps else None
                terms.append(of_machine(v, timeline, own_gaps))
            sequences.one_at_a_time(v, timeline)
            sequences.carry_load(v, timeline)
        routes.choose_options(v)
        routes.keep_windows(v)
        routes.follow_routes(v)
        sequences.one_order(v)
        peak_power.stay_under_cap(v, budget)
        self.first = v.makespan.value if self.grid.objectives.first == "makespan" else v.tardiness
        self.second = LinearExpr.sum(terms)

    def pose(self, question: Question[GeneralPlan]) -> IntVar:
        """Add the ε-constraint, and return the excess, which is to be minimised."""
        v, low, high = self.variables, question.low, question.high
        first = v.whole(low, high)
        self.model.add(self.first <= first)
        excess: Linear = first - high
        least = low - high
        if question.ceiling is not None:
            over = self.second - (self.grid.axes.offset + question.ceiling + question.slope * (first - low))
            self.model.add(over <= 0)
            if question.goal == "energy":
                excess, least = over, -question.ceiling if question.least is None else question.least
        objective = v.whole(least, 0)
        self.model.add(objective == excess)
        self.model.minimize(objective)
        return objective

    def hint(self, plan: GeneralPlan) -> None:
        """Suggest the plan's starts and options, which decide most of the other variables."""
        v = self.variables
        for tasks, start, option in zip(v.tasks, plan.start.tolist(), plan.option.tolist(), strict=True):
            if tasks[0].start.low < tasks[0].start.high:
                assert isinstance(tasks[0].start.value, IntVar)
                self.model.add_hint(tasks[0].start.value, start)
            for task in tasks if len(tasks) > 1 else ():
                self.model.add_hint(task.chosen, task.option == option)

    def schedule_in(self, solver: CpSolver) -> tuple[Ints, Ints]:
        """The start and the option of each operation."""
        v = self.variables
        options = [next(task.option for task in tasks if solver.value(task.chosen)) for tasks in v.tasks]
        starts = [solver.value(start.value) for start in v.start]
        return np.array(starts, dtype=np.int64), np.array(options, dtype=np.int64)


_SECOND = {
    "energy": (energy.plant_energy, energy.machine_energy),
    "cost": (cost.plant_cost, cost.machine_cost),
}
