"""IMOABC: the production bee colony.

Every bee of a cycle sees the archive as it was when the cycle began and has random numbers of its own, and
their finds enter in a fixed order. So the front depends on the seed and the cycles, never on the threads.
"""

from collections.abc import Generator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from itertools import islice

import numpy as np

from remanopt.heuristics.imoabc.colony import Colony
from remanopt.heuristics.imoabc.employed import FoodSource
from remanopt.heuristics.imoabc.ends import End
from remanopt.heuristics.imoabc.hive import Bee, Hive, Rng
from remanopt.heuristics.imoabc.onlookers import look, onlooker_count
from remanopt.schedules.search.archive import Archive
from remanopt.schedules.search.context import Search
from remanopt.schedules.timing.decoder import Timing


def run(search: Search, colony: Colony | None = None) -> None:
    """Improve the archive until the time or the iterations are used up, or its front is proved."""
    with closing(cycles(search, colony or Colony())) as flights:
        for _ in islice(flights, search.iterations):
            if search.is_over:
                return


def cycles(search: Search, colony: Colony) -> Generator[bool, None, None]:
    """The colony's endless work. After each cycle it tells whether the archive improved."""
    hive, archive, rng = Hive(search, colony), search.archive, np.random.default_rng(search.seed)

    def fly(bees: Sequence[Bee], elite: Archive) -> list[bool]:
        def flight(bee: Bee, own_rng: Rng) -> list[Timing]:
            return [] if search.budget.expired else bee(hive, elite, own_rng)

        finds = threads.map(flight, bees, rng.spawn(len(bees)))
        return [sum(map(archive.offer, found)) > 0 for found in finds]

    # With no gap to time, the front is one point, and both ends look for it.
    ends = [
        End(hive, False, (colony.scouts + 1) // 2),
        End(hive, bool(hive.idle_power.any()), colony.scouts // 2),
    ]
    sources: list[FoodSource] = []
    with ThreadPoolExecutor(search.jobs) as threads:
        for order in search.orders:
            archive.offer(hive.decode(order))
        fly([end.source.visit for end in ends], Archive())
        while True:
            elite = archive.copy()
            if elite.curve.is_never or search.is_over:
                improved = []
            else:
                bees = [bee for end in ends for bee in end.bees(elite)]
                sources = [source for source in sources if source.trials <= colony.trial_limit]
                if hive.idle_power.any() and elite.curve.at(elite.curve.first):
                    sources += [FoodSource(hive, elite, rng) for _ in range(colony.sources - len(sources))]
                    bees += [look] * onlooker_count(hive, rng)
                improved = fly([*(source.visit for source in sources), *bees], elite)
                for source, has_improved in zip(sources, improved, strict=False):
                    source.trials = 0 if has_improved else source.trials + 1
            yield any(improved)
