"""The cycles of the colony under a cap. As without one, the front never depends on the threads.

The colony that knows no cap works beside it, in an archive of its own. Its schedules are fitted under the
cap, and it rests the longer, the longer that has not paid.
"""

from collections.abc import Callable, Generator
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from dataclasses import replace
from functools import partial

import numpy as np

from remanopt.heuristics.general.capped.foraging import Forager
from remanopt.heuristics.general.capped.swarm import Swarm
from remanopt.heuristics.general.finds import Finds
from remanopt.heuristics.general.hive import Elite, Hive
from remanopt.heuristics.imoabc.colony import Colony
from remanopt.heuristics.imoabc.hive import Rng
from remanopt.schedules.search.archive import Archive
from remanopt.schedules.search.context import GeneralSearch
from remanopt.schedules.search.general_plan import GeneralPlan

Cycles = Generator[bool, None, None]


def cycles(
    search: GeneralSearch, colony: Colony, without_cap: Callable[[GeneralSearch, Colony], Cycles]
) -> Cycles:
    rng, own, relaxed = np.random.default_rng(search.seed), Archive[GeneralPlan](), _relaxed(search)
    swarm = Swarm(Hive(search, colony), relaxed.archive)

    def fly(choose: Callable[[Elite, Rng], list[Forager]]) -> bool:
        def flight(bee: Forager, own_rng: Rng) -> Finds | None:
            return None if search.budget.expired else bee.fly(elite, own_rng)

        elite = Elite(search.archive.copy(), own.copy())
        bees = choose(elite, rng)
        found = [
            finds for finds in threads.map(flight, bees, rng.spawn(len(bees))) if finds and len(finds.points)
        ]
        return sum(search.archive.offer(finds) for finds in found if own.offer(finds)) > 0

    with ThreadPoolExecutor(search.jobs) as threads, closing(without_cap(relaxed, colony)) as uncapped:
        improved, failures, rest = fly(partial(swarm.first_bees, search.orders)), 0, 0
        while True:
            if not rest:
                next(uncapped)
                has_paid = fly(swarm.fitting_bees)
                rest = failures = 0 if has_paid else failures + 1
                improved |= has_paid
            else:
                rest -= 1
            yield fly(swarm.bees) or improved
            improved = False


def _relaxed(search: GeneralSearch) -> GeneralSearch:
    problem = search.problem and replace(
        search.problem, shop=replace(search.problem.general_shop, peak_power=None)
    )
    return replace(search, grid=replace(search.grid, peak_power=None), archive=Archive(), problem=problem)
