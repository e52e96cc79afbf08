"""Timing the orders that `check` and `gap` are given."""

import math
from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import numpy as np

from remanopt.common.budget import Budget
from remanopt.common.errors import warn
from remanopt.common.numbers import number
from remanopt.engine import settings
from remanopt.instances.grid import Ints
from remanopt.schedules.problem import Problem
from remanopt.schedules.rules import Rules
from remanopt.schedules.search.curve import Curve
from remanopt.schedules.timing.decoder import Decoder, Timing
from remanopt.validation.checker.audit import Violation
from remanopt.validation.checker.ticks import Floats
from remanopt.validation.conventions import fitting, naming, spread
from remanopt.validation.indicators import non_dominated
from remanopt.validation.scales import Scales
from remanopt.validation.submissions.submission import Submission

MOST_CURVE_POINTS = 200_000
_FITTED_ORDERS = 3
_FITTING_SECONDS = 0.5  # for each convention
_LEAST_SECONDS = 0.1


def envelope(submission: Submission, problem: Problem, time_limit: float | None) -> Floats:
    """The best that the orders reach together."""
    if problem.line is None:
        return _by_evaluating(submission.orders, problem, time_limit)
    curve, unfinished = Curve.never(), 0
    for timing in time_orders(problem, submission.orders, time_limit):
        curve, unfinished = curve.lower(timing.curve), unfinished + (not timing.is_exact)
    if unfinished:
        where = f"{submission.file}: " if submission.file else ""
        warn(f"{where}the exact timing of {unfinished} orders was not finished in time; they may do better")
    makespans = curve.points(MOST_CURVE_POINTS)
    return problem.line_grid.to_objectives(makespans, curve.values(makespans))


def _by_evaluating(orders: Sequence[Ints], problem: Problem, time_limit: float | None) -> Floats:
    from remanopt.evaluating import evaluate

    distinct, fronts = {order.tobytes(): order for order in orders}, []
    with Budget().share(settings.seconds(time_limit)) as budget:
        for done, order in enumerate(distinct.values()):
            share = max(budget.remaining / (len(distinct) - done), _LEAST_SECONDS)
            terms = {**vars(problem.rules), "objectives": problem.objectives}
            result = evaluate(problem.shop, order.tolist(), time_limit=share, **terms)
            if result.stopped == "interrupted":
                raise KeyboardInterrupt
            fronts.append(result.front.objectives)
    return non_dominated(np.concatenate(fronts))


def time_orders(problem: Problem, orders: Sequence[Ints], time_limit: float | None) -> list[Timing]:
    """Each order's curve on a line shop: exact, if its share of the time limit allows."""
    distinct = {order.tobytes(): order for order in orders}
    decoder, timings = Decoder(problem.line_grid, problem.rules.switching), {}
    # Kernels ignore Ctrl-C. In a thread of their own, leaving the budget stops them.
    with ThreadPoolExecutor(1) as thread, Budget().share(settings.seconds(time_limit)) as budget:
        for done, (key, order) in enumerate(distinct.items()):
            with budget.share(budget.remaining / (len(distinct) - done)) as share:
                timing = thread.submit(decoder.exact, order, share).result()
            timings[key] = timing if timing.is_exact or not budget.expired else decoder.fast(order)
    return [timings[order.tobytes()] for order in orders]


def unreachable(submission: Submission, problem: Problem, time_limit: float | None) -> Iterator[Violation]:
    """The stated points that their own orders cannot reach."""
    points = Scales.of(problem.shop, problem.rules).without_noise(submission.points)
    timings, grid = time_orders(problem, submission.orders, time_limit), problem.line_grid
    rounding = np.broadcast_to(submission.rounding, points.shape)
    for count, (point, slack, timing) in enumerate(zip(points, rounding, timings, strict=True), 1):
        stated = f"point {count}, ({number(point[0])}, {number(point[1])})"
        least = _least_energy(timing, point[0], slack[0])
        if math.isinf(least):
            fastest = number(grid.to_time(timing.curve.first))
            yield Violation("makespan", f"{stated}: its order needs a makespan of at least {fastest}")
        elif timing.is_exact and point[1] + slack[1] < least:
            cause = f"in that time its order needs an energy of at least {number(least)}"
            yield Violation("energy", f"{stated}: {cause}")


def fitting_best_timing(submission: Submission, problem: Problem) -> list[str]:
    """A note, if the points are the best that their orders reach under other rules."""
    chosen = spread(range(len(submission.orders)), _FITTED_ORDERS)
    points, orders = submission.points[chosen], [submission.orders[index] for index in chosen]
    slack = np.broadcast_to(submission.rounding, submission.points.shape)[chosen, 1]

    def best(rules: Rules) -> Floats:
        timings = time_orders(replace(problem, rules=rules), orders, _FITTING_SECONDS)
        return np.array([_least_energy(*each) for each in zip(timings, points[:, 0], strict=True)])

    found = fitting(best, points[:, 1], slack, None, problem.rules)
    return naming("the claimed energies fit these orders, timed at their best,", found)


def _least_energy(timing: Timing, makespan: float, rounding: float = 0) -> float:
    grid, curve = timing.decoder.grid, timing.curve
    steps = max(math.ceil(round(makespan * grid.time_scale, 6)), int((makespan + rounding) * grid.time_scale))
    return math.inf if steps < curve.first else grid.to_energy(curve.at(min(steps, curve.last)))
