"""The Pyomo model as a user sees it: with its variables by name."""

from dataclasses import dataclass, field, replace
from typing import Unpack

import pyomo.core as pyo

from remanopt.common.errors import InputError, warn
from remanopt.instances.general import AnyShop
from remanopt.models import milp, reach
from remanopt.models.milp import general_model
from remanopt.models.milp.general_frame import GeneralFrame, check_size, model_size
from remanopt.models.milp.line_model import Expression, Model
from remanopt.models.milp.solvers import PYOMO_LOCK
from remanopt.models.naming import NamedModel, NamedOperation, OperationNames, apply_constraints
from remanopt.schedules.features import in_words
from remanopt.schedules.objectives import GivenObjectives
from remanopt.schedules.problem import Problem
from remanopt.schedules.rules import Convention, Sequencing


@dataclass(frozen=True, eq=False)
class OperationVariables:
    """An operation in the model. `start` and `end` are in steps."""

    product: str
    line: str
    step: int
    start: Expression
    end: Expression
    _named: NamedOperation = field(repr=False)
    _names: OperationNames = field(repr=False)
    _model: Model = field(repr=False)

    def uses(self, machine: str, mode: str | None = None) -> Expression:
        """1 if it runs on this machine, and in this mode if one is given; else 0."""
        self._names.check(machine=machine, mode=mode)
        chosen = [self._model.chosen[option] for option in self._named.options_on(machine, mode)]
        return sum(chosen) if chosen else self._model.zero


class PyomoModel(NamedModel[OperationVariables], pyo.ConcreteModel):  # type: ignore[misc]
    """A Pyomo `ConcreteModel` of a shop's schedules, without an objective.

    Times are whole steps, `time_scale` to the shop's unit, and everything ends by `last_end`. `energy` counts
    in `second_unit`s and `tardiness` in `tardiness_unit`s. Neither is ever too low, and each is exact when
    minimised. So they can be capped, but not held above a value. `makespan` is always exact.
    """

    def fill(self, problem: Problem, frame: GeneralFrame, last_end: int) -> None:
        """Add the shop. `pyomo_model` and `solve` have done so."""
        self._name_after(problem, last_end)
        self._frame = frame
        general_model.fill(self, frame)
        if not hasattr(self, "is_last"):
            general_model.add_true_makespan(self, frame)
        self.zero = pyo.Var(bounds=(0, 0))
        self.completions = pyo.Block(pyo.Any)
        self.added = pyo.ConstraintList()

    def add(self, constraint: Expression) -> None:
        """Add a linear constraint, such as `a.end <= b.start`."""
        self.added.add(self.zero == int(not constraint) if isinstance(constraint, bool) else constraint)

    def completion(self, product: str) -> Expression:
        """When the product's last operation ends."""
        number = self._names.product_number(product)
        lasts = [each for each in self._frame.lasts if self._frame.product[each] == number]
        if len(lasts) < 2:
            return self.end[lasts[0]] if lasts else self.zero
        if number not in self.completions:
            block = self.completions[number]
            block.latest_end = pyo.Var(bounds=(0, self._frame.latest))
            general_model.hold_at_latest_end(block, block.latest_end, self, lasts, self._frame.latest)
            block.all_end = pyo.Constraint(lasts, rule=lambda _, o: self.end[o] <= block.latest_end)
        return self.completions[number].latest_end

    def _variables_of(self, named: NamedOperation) -> OperationVariables:
        line, step, _ = named.operation
        start, end = self.start[named.number], self.end[named.number]
        return OperationVariables(named.product, line, step, start, end, named, self._names, self)


def pyomo_model(
    shop: AnyShop,
    *,
    sequencing: Sequencing | None = None,
    switching: bool = True,
    objectives: GivenObjectives = None,
    **convention: Unpack[Convention],
) -> PyomoModel:
    """The MILP of a shop without breaks, with its variables by name. Add constraints and an objective.

    Args:
        shop: From `read`, `generate` or a `ShopBuilder`.
        sequencing: "permutation" or "free", as for `solve`.
        switching: Whether a machine may be switched off in a gap.
        objectives: As for `solve`, but without cost.
        convention: `on_from`, `on_until`, `first_cycle` and `base_power`, as in `Rules`.
    """
    problem = modelled_problem(shop, sequencing, switching, objectives, convention)
    grid = problem.general_grid
    check_size(model_size(grid))
    frame = GeneralFrame(grid, reach.last_end(grid, constrained=True))
    if not frame.has_room:
        raise InputError(f"{shop.name}: no schedule meets the horizon")
    model = PyomoModel(name="remanopt")
    with PYOMO_LOCK:
        model.fill(problem, frame, frame.latest)
    return model


def constrained_model(problem: Problem, last_end: int, frame: GeneralFrame) -> Model:
    """The model for one question, after the user's function has added to it."""
    assert problem.constraints is not None
    model = PyomoModel(name="remanopt")
    model.fill(problem, frame, last_end)
    ours = set(map(id, model.component_objects(pyo.Constraint))) - {id(model.added)}
    apply_constraints(problem.constraints, model)
    if any(True for _ in model.component_objects(pyo.Objective, active=True)):
        raise InputError("constraints: the function must not set an objective; solve sets its own")
    for family in model.component_objects(pyo.Constraint, active=True):
        for each in () if id(family) in ours else family.values():
            if each.body.polynomial_degree() not in (0, 1):
                raise InputError(f"constraints: milp takes only linear ones, and {each.name} is not")
    return model


def modelled_problem(
    shop: AnyShop,
    sequencing: Sequencing | None,
    switching: bool,
    objectives: GivenObjectives,
    convention: Convention,
) -> Problem:
    """The problem that these arguments describe, if the MILP can model it."""
    problem = Problem.of(shop, sequencing, switching, objectives, **convention)
    if objectives is None and problem.objectives.second == "cost":
        warn(f"{shop.name}: the MILP counts energy, so the prices are left out")
        problem = replace(problem, objectives=problem.objectives._replace(second="energy"))
    if missing := problem.features & ~milp.GENERAL_SUPPORTS:
        raise InputError(
            f"{shop.name}: the MILP does not handle {in_words(missing)}. Use cpsat, or cpsat_model"
        )
    return problem
