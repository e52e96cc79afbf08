"""CP-SAT's answers to the sweep's questions on a general shop."""

import math
from collections.abc import Mapping
from dataclasses import replace

from ortools.sat.python import cp_model

from remanopt.common.budget import Budget
from remanopt.common.errors import InputError
from remanopt.models import reach
from remanopt.models.cpsat import solving
from remanopt.models.cpsat.general import symmetry
from remanopt.models.cpsat.general.model import ShopModel
from remanopt.models.cpsat.general.scope import Scope
from remanopt.models.cpsat.named import CpSatModel
from remanopt.models.cpsat.time_indexed import SUPPORTS
from remanopt.models.cpsat.time_indexed import backend as time_indexed
from remanopt.models.cpsat.time_indexed.lots import Lots, small_lots
from remanopt.models.general_bounds.relaxed import Relaxed
from remanopt.models.naming import apply_constraints
from remanopt.models.question import Answer, Question
from remanopt.schedules.search.context import GeneralSearch
from remanopt.schedules.search.general_grid import UNLISTED
from remanopt.schedules.search.general_plan import GeneralPlan

# The linear relaxation of this model is too weak to pay for its time. Strong propagation in disjunctive
# constraints would be faster, but with it OR-Tools 9.15 can reach an infeasible solution and end the process.
PARAMETERS: dict[str, object] = {"linearization_level": 0}
_COMPLETING = {
    "fix_variables_to_their_hinted_value": True,
    "stop_after_first_solution": True,
    "max_deterministic_time": 1,
    "symmetry_level": 0,
    "cp_model_probing_level": 0,
}


class CpSat:
    """One model and one solve for each question. `effort` caps a solve, in CP-SAT's deterministic seconds."""

    def __init__(self, search: GeneralSearch, effort: float = math.inf) -> None:
        self.search, self.grid, self.effort = search, search.grid, effort
        self.relaxed = Relaxed(self.grid)
        self.is_constrained = reach.is_constrained(search)
        self.last_end = reach.last_end(self.grid, self.is_constrained)
        self.lots = small_lots(self.grid) if search.problem and search.problem.features in SUPPORTS else None

    def answer(self, question: Question[GeneralPlan], budget: Budget) -> Answer:
        if self.lots and question.ceiling is not None and not question.slope:
            return self._by_flows(self.lots, question, budget)
        shop_model = self.build(self.scope_of(question), question, budget)
        if not self.is_constrained and (self.grid.kept_start == UNLISTED).all():
            symmetry.order_equal_products(shop_model.variables, question.known)
            symmetry.order_equal_machines(shop_model.variables, question.known)
        # Where no schedule is known any will do, so that others have one to improve.
        limits = {"max_deterministic_time": self.effort, "stop_after_first_solution": not question.known}
        return self.solve(shop_model, question, PARAMETERS | limits, budget)

    def _by_flows(self, lots: Lots, question: Question[GeneralPlan], budget: Budget) -> Answer:
        """A schedule that is faster under the ceiling exists if the cheapest of the faster ones is one."""
        assert question.ceiling is not None
        if question.goal == "makespan":
            sooner = Question[GeneralPlan]("energy", question.low, question.high - 1, question.ceiling + 1)
            reply = self._by_flows(lots, sooner, budget)
            return reply if reply.start is None else replace(reply, bound=None)
        return time_indexed.answer(
            self.scope_of(question), lots, question, self.effort, self.search.seed, budget
        )

    def scope_of(self, question: Question[GeneralPlan]) -> Scope:
        end = max(self.last_end, question.known.makespan if question.known else 0)
        if self.grid.objectives.first == "makespan":
            return Scope.of(self.relaxed, min(end, question.high))
        return Scope.of(self.relaxed, end, most_tardiness=question.high)

    def build(self, scope: Scope, question: Question[GeneralPlan], budget: Budget) -> ShopModel:
        problem = self.search.problem
        if problem is None or problem.constraints is None:
            return ShopModel(
                cp_model.CpModel(), scope, question.ceiling is not None, question.ceiling, budget
            )
        model = CpSatModel()
        shop_model = model.fill(problem, scope, budget)
        model.last_end = self.last_end  # the same in every model, whatever the question
        apply_constraints(problem.constraints, model)
        if model.has_objective():
            raise InputError("constraints: the function must not set an objective; solve sets its own")
        if fault := model.validate():
            raise InputError(f"constraints: CP-SAT refuses the model: {fault}")
        model.proto.clear_solution_hint()
        return shop_model

    def solve(
        self,
        shop_model: ShopModel,
        question: Question[GeneralPlan],
        parameters: Mapping[str, object],
        budget: Budget,
    ) -> Answer:
        model, excess = shop_model.model, shop_model.pose(question)
        if question.known:
            shop_model.hint(question.known)
            self._complete_hint(model, budget)
        solver, status = solving.solve(model, parameters, self.search.seed, budget)
        if status == cp_model.UNKNOWN:
            return Answer(timed_out=True)
        if status == cp_model.INFEASIBLE and not question.known:
            return Answer(bound=0)
        if status not in solving.FOUND:
            raise solving.failure(solver, status)
        value, is_optimal = solver.value(excess), status == cp_model.OPTIMAL
        start, option = shop_model.schedule_in(solver) if value < 0 else (None, None)
        bound = value if is_optimal else solving.proved_bound(solver)
        return Answer(start, bound, not is_optimal and question.known is not None, option)

    def _complete_hint(self, model: cp_model.CpModel, budget: Budget) -> None:
        """Let the solver work out the other variables, a user's among them: it follows only a whole hint."""
        solver, status = solving.solve(model, _COMPLETING, self.search.seed, budget)
        if status in solving.FOUND:
            values = list(solver.response_proto.solution)
            model.proto.clear_solution_hint()
            model.proto.solution_hint.vars.extend(range(len(values)))
            model.proto.solution_hint.values.extend(values)
