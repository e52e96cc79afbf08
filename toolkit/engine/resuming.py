"""What a run starts from: orders that the user names, and the schedules of an earlier result."""

import math
import os
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from remanopt.common import clock
from remanopt.common.errors import InputError, warn
from remanopt.engine.certifying import ends_then_middles
from remanopt.engine.checked_archive import objection
from remanopt.instances.fingerprint import fingerprint
from remanopt.instances.grid import Ints
from remanopt.schedules.features import Feature
from remanopt.schedules.problem import AnyPlan, Problem
from remanopt.schedules.result import Result
from remanopt.schedules.result_file import read_result
from remanopt.validation.checker.any_shop import audit_of

_MOST_ORDERS = 8


def plans_of(
    earlier: Result | str | os.PathLike[str],
    problem: Problem,
    points: int | None = None,
    deadline: float = math.inf,
) -> list[AnyPlan]:
    """The earlier schedules that are valid for `problem`. Their claims are not taken on trust.

    Beyond the `points` that the new result can keep, they are checked only until the clock's `deadline`.
    """
    where = "the earlier result" if isinstance(earlier, Result) else str(earlier)
    result, shop = earlier if isinstance(earlier, Result) else read_result(earlier), problem.shop
    if problem.constraints is not None:
        raise InputError(f"{where}: cannot start from it, since the checker cannot test your constraints")
    if fingerprint(result.shop) != fingerprint(shop):
        reordered = fingerprint(result.shop, any_order=True) == fingerprint(shop, any_order=True)
        cause = "lists the products or lines in another order" if reordered else "is for another instance"
        raise InputError(f"{where}: cannot start from it, since it {cause}")
    plans, faults = [], []
    for done, index in enumerate(ends_then_middles(len(result.front))):
        if points is not None and done >= points and clock.now() > deadline:
            warn(f"{where}: there was time to check only {done} of its {len(result.front)} schedules")
            break
        here = replace(result.front[index], shop=shop, rules=problem.rules, objectives=problem.objectives)
        audit = audit_of(here, problem.kept, claims=False)
        if not audit.ok:
            faults.append(str(audit.violations[0]))
            continue
        plan = problem.plan_of(here)
        # Starts that are rounded to the grid can overload a cap.
        if Feature.PEAK_POWER in problem.features and (fault := objection(problem, plan)):
            faults.append(fault)
        else:
            plans.append(plan)
    if faults:
        count = f"{len(faults)} of its {len(result.front)} schedules"
        warn(f"{where}: {count} are not valid under {problem.rules}, and are left out: {faults[0]}")
    return sorted(plans, key=lambda plan: plan.point)


def orders_of(plans: Sequence[AnyPlan]) -> list[Ints]:
    """The distinct orders of a few evenly spaced plans."""
    chosen = np.linspace(0, len(plans) - 1, min(len(plans), _MOST_ORDERS)).round().astype(int)
    orders = (plans[index].order for index in chosen)
    return list({order.tobytes(): order for order in orders if order is not None}.values())
