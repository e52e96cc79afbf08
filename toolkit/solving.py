"""`solve`: from a shop to a checked front, by any method."""

import os
from collections.abc import Callable, Iterable
from dataclasses import asdict, replace
from datetime import date
from pathlib import Path
from typing import Unpack

from remanopt import methods
from remanopt.common import clock
from remanopt.common.errors import InputError
from remanopt.engine import interrupts, resuming, settings
from remanopt.engine.earlier_schedule import Earlier
from remanopt.engine.low_cap import check_cap_leaves_room
from remanopt.engine.progress import Progress
from remanopt.engine.replanning import replanned
from remanopt.engine.request import Request
from remanopt.engine.run import Run
from remanopt.heuristics.imoabc.colony import Colony
from remanopt.instances.general import AnyShop
from remanopt.schedules.objectives import GivenObjectives
from remanopt.schedules.orders import Order, order_of
from remanopt.schedules.problem import Constraints, Problem
from remanopt.schedules.result import Result
from remanopt.schedules.rules import Convention, Sequencing


def solve(
    shop: AnyShop,
    method: str = "auto",
    *,
    time_limit: float | None = None,
    iterations: int | None = None,
    seed: int = 1,
    jobs: int | None = None,
    sequencing: Sequencing | None = None,
    switching: bool = True,
    points: settings.Points = None,
    start_from: Result | str | os.PathLike[str] | None = None,
    orders: Iterable[Order] = (),
    colony: Colony | None = None,
    solver: str | None = None,
    decoder: str | None = None,
    strategy: str | None = None,
    progress: Callable[[Progress], object] | None = None,
    out: str | os.PathLike[str] | None = None,
    time_spent: float = 0,
    objectives: GivenObjectives = None,
    constraints: Constraints | None = None,
    replan: Earlier | None = None,
    at: float | str | date | None = None,
    **convention: Unpack[Convention],
) -> Result:
    """Find the front of makespan against energy. Every schedule in it has passed the independent checker.

    After Ctrl-C this returns the front so far, with `result.stopped == "interrupted"`.

    Args:
        shop: From `read` or `generate`.
        method: auto, milp, cpsat, bnb, imoabc, imoabc-paper or nsga2.
        time_limit: Seconds for the whole call. By default 60, or no limit if `iterations` is given.
        iterations: Cycles of the colony, or generations of nsga2.
        seed: Of the random choices.
        jobs: Threads that search. By default one for each core.
        sequencing: "permutation" for one order on every machine, "free" for each its own. By default
            "permutation" where the routes are a line shop's.
        switching: Whether a machine may be switched off in a gap.
        points: The most points to keep, or "all". By default 300, or fewer on large shops.
        start_from: An earlier result for this shop, or its file or folder.
        orders: Orders to start from, each of product names or of product numbers from 0.
        colony: The colony's parameters, for auto and imoabc.
        solver: The Pyomo solver for milp. By default "highs".
        decoder: For nsga2: "curve" (the default) or "paper".
        strategy: For the paper's decoder: "null", "energy" or "on-off" (the default).
        progress: Called about ten times a second, in this thread. It may raise KeyboardInterrupt to stop.
        out: A folder for result.json, front.csv and report.html. A long run saves its front as it goes.
        time_spent: Seconds of the time limit that the caller has used already, for instance on reading.
        objectives: Such as "tardiness,energy". By default tardiness if a product is due, else makespan; and
            cost if there are prices, else energy.
        constraints: A function that adds your own constraints to each model that is solved: the one of
            `pyomo_model` for milp, and that of `cpsat_model` for cpsat and auto.
        replan: An earlier schedule or result, or its file. What it starts before `at` is kept, and the rest
            is planned for `shop`, which may have changed since.
        at: The moment of planning again: a time in the shop's unit, or a date.
        convention: `on_from`, `on_until`, `first_cycle` and `base_power`, as in `Rules`.
    """
    started = clock.now() - time_spent
    problem = Problem.of(shop, sequencing, switching, objectives, **convention)
    problem = replanned(replace(problem, constraints=constraints), replan, at)
    check_cap_leaves_room(problem)
    given = {"colony": colony, "solver": solver, "decoder": decoder, "strategy": strategy}
    options = {name: value for name, value in given.items() if value is not None}
    chosen = methods.find(method, options)
    if colony is not None and not isinstance(colony, Colony):
        raise InputError(f"colony must be a remanopt.Colony, not {type(colony).__name__}")
    first_orders = [order_of(shop, order, f"orders[{index}]") for index, order in enumerate(orders)]
    limit, most_points = settings.seconds(time_limit, iterations), settings.most_points(points, problem)
    with interrupts.deferred() as interrupt:
        steps, plans = methods.steps_for(method, problem, options), []
        if start_from is not None:
            plans = resuming.plans_of(start_from, problem, most_points, started + limit / 4)
        request = Request(
            problem=problem,
            method=method,
            started=started,
            limit=limit,
            iterations=None if iterations is None else settings.whole("iterations", iterations, least=1),
            seed=settings.whole("seed", seed, least=0),
            jobs=settings.cores(jobs),
            points=most_points,
            steps=steps,
            earlier_plans=plans,
            orders=(*first_orders, *resuming.orders_of(plans)),
            progress=progress,
            out=None if out is None else Path(out),
            options=options | ({"colony": asdict(colony)} if colony else {}),
            packages=chosen.packages,
            proves_alone=chosen.proves_alone,
        )
        return Run(request, interrupt).complete()
