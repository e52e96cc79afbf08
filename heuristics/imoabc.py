"""IMOABC: the production bee colony.

Every bee of a cycle sees the archive as it was when the cycle began and has random numbers of its own, and
their finds enter in a fixed order. So the front depends on the seed and the cycles, never on the threads.
"""

from collections.abc import Callable, Generator
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from functools import partial
from itertools import count, islice

import numpy as np

from remanopt.heuristics import onlookers
from remanopt.heuristics.colony import Colony
from remanopt.heuristics.employed import FoodSource
from remanopt.heuristics.hive import Hive
from remanopt.schedules.archive import Archive
from remanopt.schedules.decoder import Timing
from remanopt.schedules.search import Search

Bee = Callable[[np.random.Generator], list[Timing]]


def run(search: Search, colony: Colony | None = None) -> None:
    """Improve the archive until the time or the iterations are used up, or its front is proved."""
    with closing(cycles(search, colony or Colony())) as flight:
        for _ in islice(flight, search.iterations):
            if search.is_over:
                return


def cycles(search: Search, colony: Colony) -> Generator[bool, None, None]:
    """The colony's endless work. After each cycle it tells whether the archive improved."""
    hive, archive = Hive(search), search.archive
    numbers = count()

    def fly(bees: list[Bee]) -> bool:
        rngs = [np.random.default_rng([search.seed, next(numbers)]) for _ in bees]
        finds = threads.map(lambda bee, rng: [] if search.budget.expired else bee(rng), bees, rngs)
        return sum(archive.offer(timing) for found in finds for timing in found) > 0

    with ThreadPoolExecutor(search.jobs) as threads:
        for order in search.orders:
            archive.offer(hive.decode(order))
        sources = [FoodSource.at_end(hive, gapless) for gapless in (False, True)]
        fly([partial(source.visit, hive, colony) for source in sources])
        rng = np.random.default_rng(search.seed)
        while True:
            if archive.curve.is_never:  # no time even for NEH
                yield False
                continue
            elite = archive.copy()
            sources = [
                sources[index]
                if index < len(sources) and not _is_exhausted(sources[index], colony)
                else _scout(hive, elite, index, rng)
                for index in range(colony.sources)
            ]
            bees: list[Bee] = [partial(source.visit, hive, colony) for source in sources]
            if elite.curve.at(elite.curve.first):
                bees += [partial(onlookers.look, hive, elite, colony)] * colony.onlookers
                bees.append(partial(onlookers.polish, hive, elite))
            yield fly(bees)


def _is_exhausted(source: FoodSource, colony: Colony) -> bool:
    return source.trials > colony.trial_limit * (10 if source.is_end else 0.1)


def _scout(hive: Hive, elite: Archive, index: int, rng: np.random.Generator) -> FoodSource:
    """A new source from the archive. They take turns: the fastest end, the thriftiest, and between them."""
    first, last = elite.curve.first, elite.curve.last
    if index % 3 == 2 and first < last:
        makespan = onlookers.pick_makespan(elite, rng)
        return FoodSource.along(hive, onlookers.timing_at(hive, elite, makespan), makespan)
    gapless = index % 3 == 1
    return FoodSource.at_end(
        hive, gapless, onlookers.timing_at(hive, elite, last if gapless else first).order
    )
