"""The plain schedule that savings are measured against."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from remanopt.instances.shop import Shop
from remanopt.reports.checked import checked
from remanopt.schedules.problem import Problem
from remanopt.schedules.result import Result
from remanopt.schedules.schedule import Schedule
from remanopt.schedules.search.earliest import earliest_plan
from remanopt.schedules.search.general_earliest import due_date_order, earliest_general_plan
from remanopt.validation.checker.audit import Audit


class Baseline(NamedTuple):
    """It has passed the checker, but may overrun a horizon or a cap. `rule` and `caveat` are for people."""

    schedule: Schedule
    audit: Audit
    rule: str
    caveat: str


def baseline_of(result: Result) -> Baseline:
    if isinstance(result.shop, Shop) and not result.kept:
        schedule = _without_switching(result.front[0])
        rule = "the fastest order, with every start as early as possible, and no switching off"
    else:
        schedule = _by_due_date(result.problem)
        sequence = "as listed" if schedule.tardiness is None else "by due date"
        switching = "machines off where that pays" if result.rules.switching else "no switching off"
        rule = f"orders {sequence}, everything as early as possible, and {switching}"
    audit = checked(schedule, may_overrun=True)
    overruns = {violation.kind for violation in audit.violations}
    caveats = {
        "It ends after the horizon.": "horizon" in overruns,
        "It draws more than the peak power.": "peak_power" in overruns,
        "It ignores the added constraints.": result.constrained,
    }
    caveat = " ".join(text for text, holds in caveats.items() if holds)
    return Baseline(schedule, audit, rule, caveat)


def _without_switching(fastest: Schedule) -> Schedule:
    checked(fastest)
    problem = Problem(fastest.shop, replace(fastest.rules, switching=False))
    plan = earliest_plan(problem.line_grid, np.argsort(fastest.start, axis=1), switching=False)
    return problem.schedule_of(plan)


def _by_due_date(problem: Problem) -> Schedule:
    """It switches as the result may: else idling through every night would pass for a saving."""
    grid = problem.general_grid
    schedule = problem.schedule_of(earliest_general_plan(grid, due_date_order(grid)))
    if problem.kept:  # what was kept need not be in the order of the due dates
        return replace(schedule, kept=problem.kept, rules=replace(problem.rules, sequencing="free"))
    return schedule
