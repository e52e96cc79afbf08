"""What a run starts from: orders that the user names, and the schedules of an earlier result."""

import os
from collections.abc import Sequence

import numpy as np

from remanopt.common.errors import InputError, warn
from remanopt.instances.fingerprint import fingerprint
from remanopt.instances.grid import Ints
from remanopt.instances.shop import Shop
from remanopt.schedules.result import Result
from remanopt.schedules.result_file import read_result
from remanopt.schedules.rules import Rules
from remanopt.schedules.search.plan import Plan
from remanopt.validation.checker.line_shop import check_schedule

_MOST_ORDERS = 8


def plans_of(earlier: Result | str | os.PathLike[str], shop: Shop, rules: Rules) -> list[Plan]:
    """The earlier schedules that are valid under `rules`. Their claims are not taken on trust."""
    where = "the earlier result" if isinstance(earlier, Result) else str(earlier)
    result = earlier if isinstance(earlier, Result) else read_result(earlier)
    if fingerprint(result.shop) != fingerprint(shop):
        reordered = fingerprint(result.shop, any_order=True) == fingerprint(shop, any_order=True)
        cause = "lists the products or lines in another order" if reordered else "is for another instance"
        raise InputError(f"{where}: cannot start from it, since it {cause}")
    plans, faults = [], []
    for point in result.front:
        audit = check_schedule(shop, point.start, rules)
        if audit.ok:
            # Rounding every start down keeps a schedule valid, since durations are whole steps.
            start = np.floor(np.nan_to_num(point.start) * shop.grid.time_scale + 1e-3).astype(np.int64)
            plans.append(Plan.of(shop.grid, start, rules.switching))
        else:
            faults.append(audit.violations[0])
    if faults:
        count = f"{len(faults)} of its {len(result.front)} schedules"
        warn(f"{where}: {count} are not valid under {rules}, and are left out: {faults[0]}")
    return plans


def orders_of(plans: Sequence[Plan]) -> list[Ints]:
    """The distinct orders of a few evenly spaced plans."""
    chosen = np.linspace(0, len(plans) - 1, min(len(plans), _MOST_ORDERS)).round().astype(int)
    orders = (plans[index].order for index in chosen)
    return list({order.tobytes(): order for order in orders if order is not None}.values())
