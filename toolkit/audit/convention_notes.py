"""Naming the energy convention that stated points seem to follow."""

import numpy as np

from remanopt.schedules.rules import Rules
from remanopt.validation.checker.ticks import Floats
from remanopt.validation.conventions import fitting, naming, spread
from remanopt.validation.impossible import without_rounding
from remanopt.validation.plausibility import StandIns
from remanopt.validation.submissions.submission import Submission

_FITTED_ORDERS = 6


def convention_notes(submission: Submission, stand_ins: StandIns, times_orders: bool = False) -> list[str]:
    """By their orders if the points have some, and else by what is plausible.

    Timing orders at their best loads the solvers. So without `times_orders`, only suspect points get that.
    """
    if not len(submission.points):
        return []
    points, _ = without_rounding(submission.points, submission.rounding, stand_ins.yardstick)
    rounding = np.broadcast_to(submission.rounding, points.shape)[:, 1]
    is_suspect = stand_ins.is_suspect(points)
    if submission.orders:
        if (notes := _by_earliest_starts(submission, stand_ins, rounding)) is not None:
            return notes
        if stand_ins.problem.line is not None and (is_suspect or times_orders):
            from remanopt.audit.order_timing import fitting_best_timing

            if notes := fitting_best_timing(submission, stand_ins.problem):
                return notes
    return stand_ins.notes_on(points, rounding) if is_suspect else []


def _by_earliest_starts(submission: Submission, stand_ins: StandIns, rounding: Floats) -> list[str] | None:
    """None if the points are not those of the earliest starts, under any rules."""
    chosen, problem = spread(range(len(submission.orders)), _FITTED_ORDERS), stand_ins.problem
    schedules = [each for index in chosen if (each := stand_ins.earliest(submission.orders[index]))]
    if not schedules:
        return None

    def price(rules: Rules) -> Floats:
        return np.array([stand_ins.price(schedule, rules) for schedule in schedules])

    claimed, slack = submission.points[chosen, 1], rounding[chosen]
    if np.allclose(price(problem.rules), claimed, rtol=1e-9, atol=slack.max()):
        return []
    spans = np.array([each.makespan for each in schedules]) if problem.objectives.second == "energy" else None
    found = fitting(price, claimed, slack, spans, problem.rules)
    return naming("the claimed energies fit these orders, with the earliest starts,", found) or None
