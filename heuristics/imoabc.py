"""IMOABC: the production bee colony.

Every bee of a cycle sees the archive as it was when the cycle began and has random numbers of its own, and
their finds enter in a fixed order. So the front depends on the seed and the cycles, never on the threads.
"""

from collections.abc import Callable, Generator
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from itertools import islice

import numpy as np

from remanopt.heuristics.colony import Colony
from remanopt.heuristics.employed import FoodSource
from remanopt.heuristics.ends import EndSource, Scout
from remanopt.heuristics.hive import Hive, Rng
from remanopt.heuristics.onlookers import look, onlooker_count, polish
from remanopt.schedules.archive import Archive
from remanopt.schedules.decoder import Timing
from remanopt.schedules.search import Search

Bee = Callable[[Hive, Archive, Rng], list[Timing]]

_LEAST_PRODUCTS_TO_SCOUT = 11  # below this, walks alone reach every order


def run(search: Search, colony: Colony | None = None) -> None:
    """Improve the archive until the time or the iterations are used up, or its front is proved."""
    with closing(cycles(search, colony or Colony())) as flights:
        for _ in islice(flights, search.iterations):
            if search.is_over:
                return


def cycles(search: Search, colony: Colony) -> Generator[bool, None, None]:
    """The colony's endless work. After each cycle it tells whether the archive improved."""
    hive, archive, rng = Hive(search, colony), search.archive, np.random.default_rng(search.seed)

    def fly(bees: list[Bee], elite: Archive) -> list[bool]:
        def flight(bee: Bee, own_rng: Rng) -> list[Timing]:
            return [] if search.budget.expired else bee(hive, elite, own_rng)

        finds = threads.map(flight, bees, rng.spawn(len(bees)))
        return [sum(map(archive.offer, found)) > 0 for found in finds]

    # Without idle energy the front is one point, and both ends look for it.
    kinds = (False, bool(hive.idle_power.any()))
    ends = [EndSource(hive, is_gapless) for is_gapless in kinds]
    scouts = [Scout(hive, kinds[number % 2]) for number in range(colony.scouts)]
    sources: list[FoodSource] = []
    with ThreadPoolExecutor(search.jobs) as threads:
        for order in search.orders:
            archive.offer(hive.decode(order))
        fly([end.visit for end in ends], Archive())
        while True:
            elite = archive.copy()
            if elite.curve.is_never or search.is_over:
                yield False
                continue
            bees: list[Bee] = [end.visit for end in ends if not end.is_proved(elite)]
            if hive.products >= _LEAST_PRODUCTS_TO_SCOUT:
                bees += [scout.fly for scout in scouts if not scout.source.is_proved(elite)]
            sources = [source for source in sources if source.trials <= colony.trial_limit]
            if elite.curve.at(elite.curve.first):
                sources += [FoodSource(elite, rng) for _ in range(colony.sources - len(sources))]
                bees += [look] * onlooker_count(hive) + [polish]
            improved = fly([*(source.visit for source in sources), *bees], elite)
            for source, has_improved in zip(sources, improved, strict=False):
                source.trials = 0 if has_improved else source.trials + 1
            yield any(improved)
