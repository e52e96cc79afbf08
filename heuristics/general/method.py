"""The bee colony for general shops.

Every bee of a cycle sees the archive as it was when the cycle began and has random numbers of its own, and
their finds enter in a fixed order. So the front depends on the seed and the cycles, never on the threads.
"""

from collections.abc import Generator, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, closing
from itertools import count, islice, repeat

import numpy as np

from remanopt.heuristics.general.finds import Finds
from remanopt.heuristics.general.hive import Bee, Elite, Hive
from remanopt.heuristics.general.inner_line import InnerLine
from remanopt.heuristics.general.swarm import Swarm
from remanopt.heuristics.imoabc.colony import Colony
from remanopt.heuristics.imoabc.hive import Rng
from remanopt.schedules.search.archive import Archive
from remanopt.schedules.search.context import GeneralSearch
from remanopt.schedules.search.general_plan import GeneralPlan

_FAILURES_PER_REST = 3


def run(search: GeneralSearch, colony: Colony | None = None) -> None:
    """Improve the archive until the time or the iterations are used up, or its front is proved."""
    with closing(cycles(search, colony or Colony())) as running:
        for _ in islice(running, search.iterations):
            if search.is_over:
                return


def cycles(search: GeneralSearch, colony: Colony) -> Generator[bool, None, None]:
    """The colony's endless work. After each cycle it tells whether it improved the archive.

    What others put in the archive is taken up in the next cycle.
    """
    if search.grid.peak_power is None or not search.grid.operation_count:
        return _cycles_without_cap(search, colony)
    from remanopt.heuristics.general.capped import method as capped

    return capped.cycles(search, colony, _cycles_without_cap)


def _cycles_without_cap(search: GeneralSearch, colony: Colony) -> Generator[bool, None, None]:
    if not search.grid.operation_count:  # the only schedule is the empty one
        nothing = np.zeros(0, dtype=np.int64)
        while True:
            yield search.archive.offer(GeneralPlan.of(search.grid, nothing, nothing))
    hive, rng, own = Hive(search, colony), np.random.default_rng(search.seed), Archive[GeneralPlan]()
    swarm = Swarm(hive, search)

    def fly(bees: list[Bee], elite: Elite) -> bool:
        def flight(bee: Bee, own_rng: Rng) -> Finds | None:
            return None if search.budget.expired else bee(hive, elite, own_rng)

        found = [finds for finds in threads.map(flight, bees, rng.spawn(len(bees))) if finds]
        return sum(search.archive.offer(finds) for finds in found if own.offer(finds)) > 0

    def snapshot() -> Elite:
        return Elite(search.archive.copy(), own.copy())

    with ThreadPoolExecutor(search.jobs) as threads, ExitStack() as stack:
        improved = fly(swarm.first_bees(), snapshot())
        line = InnerLine.of(search)
        line_cycles = stack.enter_context(closing(line.cycles(search, colony))) if line else None
        for by_line in _with_rests(line_cycles) if line_cycles else repeat(False):
            elite = snapshot()
            yield fly(swarm.bees(elite, rng), elite) or by_line or improved
            improved = False


def _with_rests(steps: Iterator[bool]) -> Iterator[bool]:
    """The longer the steps have failed, the more turns are left out."""
    while True:
        for failures in count():
            if next(steps):
                yield True
                break
            yield from repeat(False, 1 + failures // _FAILURES_PER_REST)
