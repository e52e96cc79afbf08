"""Branch and bound over orders: which claims to prove, and in what order.

Both ends come first. Then most turns go to the whole front at once, which costs little more than its hardest
point, and the rest to single points in the widest holes, so that a run cut short has proofs all along it.
"""

from collections.abc import Generator, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from dataclasses import replace
from itertools import cycle, islice

import numpy as np

from remanopt.models.bnb.goal import ProofGoal
from remanopt.models.bnb.proving import prove
from remanopt.models.bnb.tree import Forest, Tree
from remanopt.schedules.search.context import Search
from remanopt.schedules.search.curve import Curve
from remanopt.schedules.search.pieces import END, NEVER
from remanopt.schedules.search.proofs import Subproblem

MOST_PRODUCTS = 1000  # the search's tables grow with the square of this
_HOLE_CANDIDATES = 300
_TURNS_PER_RUNG = 3
_FIRST_WINDOW = 6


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


def turns(search: Search, windows: bool = False) -> Generator[None, None, None]:
    """The whole proof as an endless run of short turns, between which others may improve the archive."""
    with ThreadPoolExecutor(search.jobs) as threads:
        prover = _Prover(Forest(search, threads))
        fastest, thriftiest = prover.fastest_end(), prover.thriftiest_end()
        thrifty = search.archive.curve.least + 1
        ladders = [prover.ladder("fast", NEVER), prover.ladder("thrifty", thrifty), prover.energy_ladders()]
        aside = cycle([*ladders, prover.windows()] if windows else ladders)
        holes, whole = prover.holes(), prover.whole()
        while any([next(fastest, False), next(thriftiest, False)]):
            yield
            if not search.is_over:
                next(next(aside), False) or next(holes, False)
                yield
        for work in cycle([whole] * 5 + [holes]):
            next(work, False)
            yield


class _Prover:
    """Each line of work is an iterator that takes one turn for each item."""

    def __init__(self, forest: Forest) -> None:
        search = forest.search
        self._forest, self._search, self._archive = forest, search, search.archive
        if search.archive.curve.least:
            search.archive.offer(forest.decoder.fast(np.arange(search.grid.product_count), search.budget))

    def fastest_end(self) -> Iterator[bool]:
        yield from prove(
            self._forest, "least makespan", ProofGoal.corner(self._archive.curve.first - 1, NEVER)
        )
        first = self._archive.curve.first
        yield from prove(self._forest, "fastest end", ProofGoal(first, first))

    def thriftiest_end(self) -> Iterator[bool]:
        def goal(best: Curve) -> Curve:
            return Curve.stairs([(0, best.least + 1), (best.last, best.least)])

        return prove(self._forest, "thriftiest end", ProofGoal(0, END - 1, goal))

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

    def ladder(self, name: str, energy: int) -> Iterator[bool]:
        """Raise the bound on the makespan that less than `energy` needs, in rungs that take a few turns."""
        rung = None
        while (gap := self._gap_at(energy)) and gap[1] - gap[0] > 1:
            bound, best = gap
            rung = min(rung or (best - bound + 3) // 4, best - bound - 1)
            proof = prove(self._forest, f"ladder {name}", ProofGoal.corner(bound + rung - 1, energy))
            turns_left = _TURNS_PER_RUNG
            while turns_left and next(proof, False):
                turns_left -= rung > 1
                yield True
            rung = rung + 1 if turns_left else rung // 2
            yield True

    def energy_ladders(self) -> Iterator[bool]:
        """Ladders between the two ends, at energies that double from a small share of the front's range."""
        curve = self._archive.curve
        span = curve.at(curve.first) - curve.least
        parts = [part for part in (32, 16, 8, 4, 2) if span // part > 1]
        ladders = [self.ladder(f"1/{part}", curve.least + span // part) for part in parts]
        while ladders:
            if next(ladder := ladders.pop(0), False):
                ladders.append(ladder)
                yield True

    def windows(self) -> Iterator[bool]:
        """Reorder a few neighbouring products exactly, at either end of the front or at a point between."""
        rng, products = np.random.default_rng(self._search.seed), self._search.grid.product_count
        widths = dict.fromkeys(("fastest", "thriftiest", "between"), _FIRST_WINDOW)
        for place in cycle(list(widths)):
            curve = self._archive.curve
            between = int(rng.integers(curve.first, curve.last + 1))
            makespan, claim = {
                "fastest": (curve.first, ProofGoal.corner(curve.first - 1, NEVER)),
                "thriftiest": (curve.last, ProofGoal.corner(curve.last - 1, curve.least + 1)),
                "between": (between, ProofGoal(between, between)),
            }[place]
            order = self._archive.source_at(makespan).order
            if order is not None:
                width = min(widths[place], products)
                front = int(rng.integers(products - width + 1))
                head, tail = tuple(order[:front].tolist()), tuple(order[front + width :].tolist())
                tree = Tree(
                    self._forest, claim, [Subproblem(head, tail, claim.low, claim.high)], is_exact=False
                )
                is_done = tree.advance(self._forest.steps * (products // width) ** 2 // 4 + 1)
                widths[place] = width + 1 if is_done else max(2, width - 1)
            yield True

    def _gap_at(self, energy: int) -> tuple[int, int] | None:
        """The least makespans at which the bound and the best curve are under `energy`."""
        level = Curve.stairs([(0, energy)])
        bound, best = self._archive.bound.under(level), self._archive.curve.under(level)
        return (bound[0], best[0]) if bound and best else None
