"""Timing the orders that `check` and `gap` are given."""

import math
from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor

from remanopt.common.budget import Budget
from remanopt.common.numbers import number
from remanopt.engine import settings
from remanopt.instances.grid import Ints
from remanopt.instances.shop import Shop
from remanopt.schedules.rules import Rules
from remanopt.schedules.timing.decoder import Decoder, Timing
from remanopt.validation.checker.audit import Violation
from remanopt.validation.scales import Scales
from remanopt.validation.submissions.submission import Submission


def time_orders(shop: Shop, orders: Sequence[Ints], rules: Rules, time_limit: float | None) -> list[Timing]:
    """Each order's curve: exact, if its share of the time limit allows."""
    distinct = {order.tobytes(): order for order in orders}
    decoder, timings = Decoder(shop.grid, rules.switching), {}
    # Kernels ignore Ctrl-C. In a thread of their own, leaving the budget stops them.
    with ThreadPoolExecutor(1) as thread, Budget().share(settings.seconds(time_limit)) as budget:
        for done, (key, order) in enumerate(distinct.items()):
            with budget.share(budget.remaining / (len(distinct) - done)) as share:
                timing = thread.submit(decoder.exact, order, share).result()
            timings[key] = timing if timing.is_exact or not budget.expired else decoder.fast(order)
    return [timings[order.tobytes()] for order in orders]


def unreachable(submission: Submission, timings: Sequence[Timing]) -> Iterator[Violation]:
    """The stated points that their own orders cannot reach."""
    shop, grid = submission.shop, submission.shop.grid
    points = Scales.of(shop, Rules()).without_noise(submission.points).tolist()
    for count, ((makespan, energy), timing) in enumerate(zip(points, timings, strict=True), 1):
        curve, stated = timing.curve, f"point {count}, ({number(makespan)}, {number(energy)})"
        steps = min(math.ceil(round(makespan * grid.time_scale, 6)), curve.last)
        if steps < curve.first:
            least = number(grid.to_time(curve.first))
            yield Violation("makespan", f"{stated}: its order needs a makespan of at least {least}")
        elif timing.is_exact and energy < grid.to_energy(curve.at(steps)):
            least = number(grid.to_energy(curve.at(steps)))
            yield Violation("energy", f"{stated}: in that time its order needs an energy of at least {least}")
