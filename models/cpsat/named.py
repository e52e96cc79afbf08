"""The CP-SAT model as a user sees it: with its variables by name."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Unpack

from ortools.sat.python.cp_model import CpModel, IntVar, LinearExpr

from remanopt.common.budget import Budget
from remanopt.common.errors import InputError
from remanopt.instances.general import AnyShop
from remanopt.models import reach
from remanopt.models.cpsat.general.model import ShopModel
from remanopt.models.cpsat.general.scope import Scope
from remanopt.models.cpsat.general.size import require_named_model
from remanopt.models.cpsat.general.variables import Variables
from remanopt.models.general_bounds.relaxed import Relaxed
from remanopt.models.naming import NamedModel, NamedOperation, OperationNames
from remanopt.schedules.objectives import GivenObjectives
from remanopt.schedules.problem import Problem
from remanopt.schedules.rules import Convention, Sequencing


@dataclass(frozen=True, eq=False)
class OperationVariables:
    """An operation in the model. `start` and `end` are in steps, and `end` includes any pause."""

    product: str
    line: str
    step: int
    start: LinearExpr
    end: LinearExpr
    _named: NamedOperation = field(repr=False)
    _names: OperationNames = field(repr=False)
    _variables: Variables = field(repr=False)

    def uses(self, machine: str, mode: str | None = None) -> IntVar:
        """The literal that it runs on this machine, and in this mode if one is given."""
        self._names.check(machine=machine, mode=mode)
        v, options = self._variables, self._named.options_on(machine, mode)
        literals = [task.chosen for task in v.tasks[self._named.number] if task.option in options]
        return v.any_of(literals) if len(literals) > 1 else (literals or [v.false])[0]


class CpSatModel(NamedModel[OperationVariables], CpModel):
    """An OR-Tools `CpModel` of a shop's schedules, without an objective.

    Times are whole steps, `time_scale` to the shop's unit, and everything ends by `last_end`. `energy` or
    `cost`, whichever is the objective, counts in `second_unit`s, and `tardiness` in `tardiness_unit`s.
    """

    def __dir__(self) -> Iterable[str]:
        """`CpModel()` reads every attribute that is listed, and ours cannot be read before `fill`."""
        return super().__dir__() if hasattr(self, "shop") else dir(CpModel)

    def fill(self, problem: Problem, scope: Scope, budget: Budget | None = None) -> ShopModel:
        """Add the shop. `cpsat_model` and `solve` have done so."""
        self._name_after(problem, scope.end)
        self._shop_model = ShopModel(self, scope, budget=budget)
        self._variables = self._shop_model.variables
        return self._shop_model

    def completion(self, product: str) -> LinearExpr:
        """When the product's last operation ends."""
        return self._variables.completion[self._names.product_number(product)].value

    @property
    def makespan(self) -> LinearExpr:
        return self._variables.makespan.value

    @property
    def tardiness(self) -> LinearExpr:
        return self._variables.tardiness

    @property
    def energy(self) -> LinearExpr:
        """It is never too low, and exact when minimised. So it can be capped, but not held above a value."""
        return self._second("energy")

    @property
    def cost(self) -> LinearExpr:
        """As `energy`."""
        return self._second("cost")

    def _second(self, name: str) -> LinearExpr:
        if (objective := self._variables.grid.objectives.second) != name:
            raise InputError(f"the model has no {name}, since its second objective is {objective}")
        return self._shop_model.second

    def _variables_of(self, named: NamedOperation) -> OperationVariables:
        v, (line, step, _) = self._variables, named.operation
        start, end = v.start[named.number].value, v.end[named.number].value
        return OperationVariables(named.product, line, step, start, end, named, self._names, v)


def cpsat_model(
    shop: AnyShop,
    *,
    sequencing: Sequencing | None = None,
    switching: bool = True,
    objectives: GivenObjectives = None,
    **convention: Unpack[Convention],
) -> CpSatModel:
    """The CP-SAT model of a shop, with its variables by name. Add constraints and an objective, and solve it.

    Args:
        shop: From `read` or `generate`.
        sequencing: "permutation" or "free", as for `solve`.
        switching: Whether a machine may be switched off in a gap.
        objectives: As for `solve`. The second decides whether the model has `energy` or `cost`.
        convention: `on_from`, `on_until`, `first_cycle` and `base_power`, as in `Rules`.
    """
    problem = Problem.of(shop, sequencing, switching, objectives, **convention)
    grid = problem.general_grid
    end = reach.last_end(grid, constrained=True)
    require_named_model(grid)
    model = CpSatModel()
    model.fill(problem, Scope.of(Relaxed(grid), end))
    return model
