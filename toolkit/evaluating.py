"""`evaluate`: the front of one given order."""

import os
from collections.abc import Callable
from pathlib import Path
from typing import Unpack

from remanopt.common import clock
from remanopt.common.errors import warn
from remanopt.engine import interrupts, order_front, settings
from remanopt.engine.progress import Progress
from remanopt.engine.request import Request
from remanopt.engine.run import Run
from remanopt.instances.general import AnyShop, product_names
from remanopt.schedules.objectives import GivenObjectives
from remanopt.schedules.orders import Order, order_of
from remanopt.schedules.problem import Problem
from remanopt.schedules.result import Result
from remanopt.schedules.rules import Convention, Sequencing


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

    The timing is exact if `result.stopped == "finished"`. Since another order may do better, no point is
    called proved, and the bound holds for all orders.

    Args:
        shop: One in which the order decides every machine's sequence: no operation has a choice of machine,
            and no product uses one machine on two lines.
        order: Product names, or product numbers from 0.
        time_limit: Seconds for the whole call. By default 60.
        sequencing: As for `solve`. It matters only to the bound.
        switching: As for `solve`.
        points: As for `solve`.
        progress: As for `solve`.
        out: As for `solve`.
        time_spent: As for `solve`.
        objectives: As for `solve`.
        convention: As for `solve`.
    """
    started = clock.now() - time_spent
    problem = Problem.of(shop, sequencing, switching, objectives, **convention)
    numbers = order_of(shop, order)
    with interrupts.deferred() as interrupt:
        request = Request(
            problem=problem,
            method="evaluate",
            steps=[order_front.step_for(problem, numbers)],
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
