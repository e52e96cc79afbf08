"""Branch and bound over orders: which claims to prove, and in what order.

The exact proof takes both ends first. Then most of its turns go to the whole front at once, which costs
little more than its hardest point, and the rest to single points in the widest holes. While the bound is far
from the front, weaker claims take most turns instead, so that a run cut short has a good certificate.
"""

from collections.abc import Generator, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from dataclasses import replace
from itertools import cycle, islice

import numpy as np

from remanopt.models.bnb import ladders
from remanopt.models.bnb.goal import ProofGoal
from remanopt.models.bnb.proving import prove
from remanopt.models.bnb.tree import Forest
from remanopt.schedules.search.context import Search
from remanopt.schedules.search.curve import Curve
from remanopt.schedules.search.pieces import END, NEVER

MOST_PRODUCTS = 1000  # the search's tables grow with the square of this
_HOLE_CANDIDATES = 300
_TURNS_PER_HOLE = 12
_NEAR, _FAR = 0.03, 0.08  # shares of the bound's hypervolume that the front lacks
_LEAST_CLIMBING, _MOST_CLIMBING = 0.04, 0.9
_LEAST_TURN = 0.05  # what a turn costs outside the kernels
_OPENING_TURNS = 15  # small shops are proved within these, and need no ladder


def run(search: Search) -> None:
    """Prove the front under permutation sequencing, or as much of it as time allows.

    With `iterations` it takes that many turns, on one thread so that nothing depends on the clock.
    """
    if search.grid.product_count > MOST_PRODUCTS:
        search.warn(f"bnb searches shops of up to {MOST_PRODUCTS} products. This front is the heuristic's")
        return
    if search.is_over:
        return
    with closing(turns(search if search.iterations is None else replace(search, jobs=1))) as proving:
        for _ in islice(proving, search.iterations):
            if search.is_over:
                return


def turns(search: Search) -> Generator[None, None, None]:
    """The whole proof as an endless run of short turns, between which others may improve the archive."""
    with ThreadPoolExecutor(search.jobs) as threads:
        forest = Forest(search, threads)
        exact, climbing = _Prover(forest).exact(), ladders.climb(forest)
        is_continued = bool(search.proofs and search.proofs.climbs)
        owed = 0.0  # work, to the ladders
        while True:
            before, share = forest.work, _climbing_share(search)
            if not is_continued:
                share = min(share, before / (_OPENING_TURNS * forest.steps))
            if owed > 0 and next(climbing):
                owed -= (1 - share) * max(forest.work - before, _LEAST_TURN * forest.steps)
            else:
                next(exact)
                owed = min(owed, 0) + share * max(forest.work - before, _LEAST_TURN * forest.steps)
            yield


def _climbing_share(search: Search) -> float:
    lacking = ladders.open_share(search.archive)
    return float(np.interp(lacking, (_NEAR, _FAR), (_LEAST_CLIMBING, _MOST_CLIMBING)))


class _Prover:
    """Each line of work is an iterator that takes one turn for each item."""

    def __init__(self, forest: Forest) -> None:
        search = forest.search
        self._forest, self._search, self._archive = forest, search, search.archive
        if search.archive.curve.least:
            search.archive.offer(forest.decoder.fast(np.arange(search.grid.product_count), search.budget))

    def exact(self) -> Iterator[bool]:
        fastest, thriftiest = self.fastest_end(), self.thriftiest_end()
        while any([next(fastest, False), next(thriftiest, False)]):
            yield True
        for work in cycle([self.whole()] * (_TURNS_PER_HOLE - 1) + [self.holes()]):
            yield next(work, False)

    def fastest_end(self) -> Iterator[bool]:
        yield from prove(
            self._forest, "least makespan", ProofGoal.corner(self._archive.curve.first - 1, NEVER)
        )
        first = self._archive.curve.first
        yield from prove(self._forest, "fastest end", ProofGoal(first, first))

    def thriftiest_end(self) -> Iterator[bool]:
        def goal(best: Curve) -> Curve:
            return Curve.stairs([(0, best.least + 1), (best.last, best.least)])

        archive = self._archive
        while archive.bound.first < archive.curve.first == archive.curve.last:
            yield True  # the front is one point so far, and the faster search for the other end may prove it
        yield from prove(self._forest, "thriftiest end", ProofGoal(0, END - 1, goal))

    def whole(self) -> Iterator[bool]:
        return prove(self._forest, "whole front", ProofGoal(0, END - 1))

    def holes(self) -> Iterator[bool]:
        """Prove one kept point after another, each the farthest from the ends and from any proved one."""
        while not self._search.is_over:
            curve = self._archive.curve
            kept = curve.points(self._search.points or _HOLE_CANDIDATES)
            ranks = np.arange(len(kept))
            anchors = np.array([0, ranks[-1], *ranks[self._archive.proved(kept, curve.values(kept))]])
            distance = np.abs(ranks[:, None] - anchors).min(axis=1)
            if not distance.any():
                return
            makespan = int(kept[distance.argmax()])
            yield from prove(self._forest, "hole", ProofGoal(makespan - 1, makespan))
            yield True
