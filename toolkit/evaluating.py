"""`evaluate`: the front of one given order."""

import os
from collections.abc import Callable
from pathlib import Path
from typing import Unpack

from remanopt.common import clock
from remanopt.common.errors import warn
from remanopt.engine import interrupts, settings
from remanopt.engine.progress import Progress
from remanopt.engine.request import Request
from remanopt.engine.run import Run
from remanopt.instances.general import AnyShop, product_names
from remanopt.schedules.objectives import GivenObjectives
from remanopt.schedules.orders import Order, order_of
from remanopt.schedules.problem import Problem
from remanopt.schedules.result import Result
from remanopt.schedules.rules import Convention, Sequencing
from remanopt.schedules.search.context import Search
from remanopt.schedules.timing.decoder import Decoder


def evaluate(
    shop: AnyShop,
    order: Order,
    *,
    time_limit: float | None = None,
    sequencing: Sequencing | None = None,
    switching: bool = True,
    points: settings.Points = None,
    progress: Callable[[Progress], object] | None = None,
    out: str | os.PathLike[str] | None = None,
    time_spent: float = 0,
    objectives: GivenObjectives = None,
    **convention: Unpack[Convention],
) -> Result:
    """The least energy at each makespan when every machine follows `order`.

    The order is of product names or of product numbers from 0. The other arguments are those of `solve`.
    The timing is exact if `result.stopped == "finished"`. Since another order may do better, no point is
    called proved, and the bound holds for all orders.
    """
    started = clock.now() - time_spent
    problem = Problem.of(shop, sequencing, switching, objectives, **convention)
    numbers = order_of(shop, order)
    with interrupts.deferred() as interrupt:
        request = Request(
            problem=problem,
            method="evaluate",
            steps=[_time_order],
            started=started,
            limit=settings.seconds(time_limit),
            points=settings.most_points(points, problem),
            orders=(numbers,),
            claims=False,
            progress=progress,
            out=None if out is None else Path(out),
            options={"order": [product_names(shop)[product] for product in numbers]},
        )
        result = Run(request, interrupt).complete()
    if result.stopped != "finished":
        warn("the exact timing was not finished: these schedules are valid, but cheaper ones may exist")
    return result


def _time_order(search: Search) -> None:
    decoder, (order,) = Decoder(search.grid, search.rules.switching), search.orders
    for timing in decoder.rounds(order, search.budget):
        search.archive.offer(timing)
    if not timing.is_exact and not search.budget.expired:
        raise RuntimeError("the exact timing gave up")
