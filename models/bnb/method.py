"""Branch and bound over orders: which claims to prove, and in what order.

Both ends come first. Then most turns go to the whole front at once, which costs little more than its hardest
point, and the rest to single points in the widest holes, so that a run cut short has proofs all along it.
"""

from collections.abc import Generator, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from itertools import cycle

import numpy as np

from remanopt.models.bnb.partial import johnson_orders
from remanopt.models.bnb.tree import ProofGoal, Tree
from remanopt.schedules.search.context import Search
from remanopt.schedules.search.curve import Curve
from remanopt.schedules.search.pieces import NEVER
from remanopt.schedules.timing.decoder import Decoder

MOST_PRODUCTS = 1000  # the search's tables grow with the square of this
_WORK_PER_TURN = 2_000_000  # in products × operations, which is what a node costs: about 0.1 s
_HOLE_CANDIDATES = 300
_TURNS_PER_RUNG = 3
_FIRST_WINDOW = 6


def run(search: Search) -> None:
    """Prove the front under permutation sequencing, or as much of it as time allows."""
    if search.grid.product_count > MOST_PRODUCTS:
        search.warn(f"bnb searches shops of up to {MOST_PRODUCTS} products. This front is the heuristic's")
        return
    with closing(turns(search)) as proving:
        while not search.is_over:
            next(proving)


def turns(search: Search, windows: bool = False) -> Generator[None, None, None]:
    """The whole proof as an endless run of short turns, between which others may improve the archive."""
    with ThreadPoolExecutor(search.jobs) as threads:
        prover = _Prover(search, threads)
        fastest, thriftiest = prover.fastest_end(), prover.thriftiest_end()
        ladders = [prover.ladder(NEVER), prover.ladder(1), prover.energy_ladders()]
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

    def __init__(self, search: Search, threads: ThreadPoolExecutor) -> None:
        grid = search.grid
        self._search, self._archive, self._threads = search, search.archive, threads
        self._decoder = Decoder(grid, search.rules.switching)
        self._pairs = johnson_orders(self._decoder.space[0], is_permutation=True)
        self._steps = max(1, _WORK_PER_TURN // (grid.product_count * grid.time.size))
        curve = self._archive.curve
        if curve.is_never or curve.at(curve.last):
            self._archive.offer(self._decoder.fast(np.arange(grid.product_count), search.budget))

    def fastest_end(self) -> Iterator[bool]:
        yield from self._prove_corner(self._archive.curve.first - 1, NEVER)
        yield from self._prove(ProofGoal(self._archive.curve.first, self._archive.curve.first))

    def thriftiest_end(self) -> Iterator[bool]:
        yield from self._prove_corner(self._archive.curve.last - 1, 1)

    def whole(self) -> Iterator[bool]:
        yield from self._prove(ProofGoal(0, self._archive.curve.last))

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
            yield from self._prove(ProofGoal(makespan - 1, makespan))
            yield True

    def ladder(self, energy: int) -> Iterator[bool]:
        """Raise the bound on the makespan that less than `energy` needs, in rungs that take a few turns."""
        rung = None
        while (gap := self._gap_at(energy)) and gap[1] - gap[0] > 1:
            bound, best = gap
            rung = min(rung or (best - bound + 3) // 4, best - bound - 1)
            proof = self._prove_corner(bound + rung - 1, energy)
            turns_left = _TURNS_PER_RUNG
            while turns_left and next(proof, False):
                turns_left -= rung > 1
                yield True
            rung = rung + 1 if turns_left else rung // 2
            yield True

    def energy_ladders(self) -> Iterator[bool]:
        """Ladders between the two ends, at energies that double from a small share of the front's range."""
        top = self._archive.curve.at(self._archive.curve.first)
        ladders = [self.ladder(top >> halvings) for halvings in range(5, 0, -1) if top >> halvings > 1]
        while ladders:
            if next(ladder := ladders.pop(0), False):
                ladders.append(ladder)
                yield True

    def windows(self) -> Iterator[bool]:
        """Reorder a few neighbouring products exactly, at either end of the front or at a point between."""
        rng, products = np.random.default_rng(self._search.seed), self._search.grid.product_count
        widths = dict.fromkeys((NEVER, 1, 0), _FIRST_WINDOW)
        for energy in cycle(list(widths)):
            curve = self._archive.curve
            makespan = {NEVER: curve.first, 1: curve.last}.get(
                energy, int(rng.integers(curve.first, curve.last + 1))
            )
            claim = ProofGoal.corner(makespan - 1, energy) if energy else ProofGoal(makespan, makespan)
            order = self._archive.source_at(makespan).order
            if order is not None:
                width = min(widths[energy], products)
                front = int(rng.integers(products - width + 1))
                tree = Tree(claim, self._decoder, self._pairs, 1, (order, front, front + width))
                is_done = tree.advance(
                    self._search, self._threads, self._steps * (products // width) ** 2 // 4 + 1
                )
                widths[energy] = width + 1 if is_done else max(2, width - 1)
            yield True

    def _gap_at(self, energy: int) -> tuple[int, int] | None:
        """The least makespans at which the bound and the best curve are under `energy`."""
        level = Curve.stairs([(0, energy)])
        bound, best = self._archive.bound.under(level), self._archive.curve.under(level)
        return (bound[0], best[0]) if bound and best else None

    def _prove_corner(self, makespan: int, energy: int) -> Iterator[bool]:
        return self._prove(ProofGoal.corner(makespan, energy))

    def _prove(self, claim: ProofGoal) -> Iterator[bool]:
        """Work on a claim until it is proved, by this search or by another."""
        tree = None
        while unproved := self._archive.bound.under(claim.goal(self._archive.curve), claim.low, claim.high):
            tree = tree or Tree(
                ProofGoal(*unproved, claim.goal), self._decoder, self._pairs, self._search.jobs
            )
            if tree.advance(self._search, self._threads, self._steps):
                return
            yield True
