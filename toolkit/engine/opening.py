"""What a run has before any method: a bound, and a schedule to fall back on."""

import numpy as np

from remanopt.engine.checked_archive import objection
from remanopt.instances.grid import Ints
from remanopt.models import bounds, general_bounds
from remanopt.schedules.problem import AnyPlan, Problem
from remanopt.schedules.search import general_earliest
from remanopt.schedules.search.curve import Curve
from remanopt.schedules.search.earliest import earliest_plan


def instant_bound(problem: Problem) -> Curve:
    """A bound that needs no compilation."""
    return Curve.stairs([(0 if problem.line is None else bounds.one_machine_bound(problem.line_grid), 0)])


def closed_form_bound(problem: Problem) -> Curve:
    """The best bound that needs no search and declares the problem's features."""
    if problem.line is not None and problem.features in bounds.SUPPORTS:
        return bounds.lower_bound(problem.line_grid, problem.rules)
    if problem.features in general_bounds.SUPPORTS:
        return general_bounds.lower_bound(problem.general_grid)
    return instant_bound(problem)


def last_resort(problem: Problem, order: Ints | None) -> AnyPlan | None:
    """The earliest starts for `order`, or for a plain one, if they are a schedule."""
    plan: AnyPlan
    if problem.line is not None:
        grid = problem.line_grid
        plan = earliest_plan(
            grid, np.arange(grid.product_count) if order is None else order, problem.rules.switching
        )
    elif problem.features in general_earliest.SUPPORTS:
        general = problem.general_grid
        order = general_earliest.due_date_order(general) if order is None else order
        if (order := general_earliest.after_kept(general, order)) is None:
            return None
        plan = general_earliest.earliest_general_plan(general, order)
    else:
        return None
    return None if objection(problem, plan) else plan
