"""One proof by branch and bound, on several threads, that can be paused and taken up again."""

from collections.abc import Callable, Iterator
from concurrent.futures import Executor
from dataclasses import dataclass
from itertools import repeat

import numpy as np

from remanopt.common.compiled import Records
from remanopt.instances.grid import Ints
from remanopt.models.bnb.descent import FINISHED, FOUND, FRONT, PAUSED, Descent, descend
from remanopt.models.bnb.relaxation import total_bound
from remanopt.schedules.search.context import Search
from remanopt.schedules.search.curve import Curve
from remanopt.schedules.timing.chain import NONE
from remanopt.schedules.timing.decoder import Decoder, Timing
from remanopt.schedules.timing.workspace import MOST_PIECES

_MOST_GOAL_PIECES = MOST_PIECES // 4


@dataclass(frozen=True)
class ProofGoal:
    """That no schedule lies under a goal at makespans `low` to `high`.

    The goal is a function of the best curve so far. It is nowhere above that curve, and falls with it.
    """

    low: int
    high: int
    goal: Callable[[Curve], Curve] = lambda best: best

    @classmethod
    def corner(cls, makespan: int, energy: int) -> "ProofGoal":
        """That no schedule within `makespan` costs less than `energy`, or none faster than one that does."""
        level = Curve.stairs([(0, energy)])

        def goal(best: Curve) -> Curve:
            cheaper = best.under(level, 0, makespan)
            return Curve.stairs([(0, energy), (cheaper[0] if cheaper else makespan + 1, 0)])

        return cls(0, makespan, goal)


@dataclass
class _Worker:
    """A descent, the depth that it has reached, and why it stopped there."""

    descent: Descent
    depth: int = NONE
    status: int = FINISHED
    timings: Iterator[Timing | None] | None = None  # of the leaf that it has found

    def begin(self, order: Ints, front: int, back: int, low: int, high: int) -> None:
        self.descent.order[:] = order
        self.descent.levels[0] = front, back, low, high, FRONT
        self.depth, self.status = NONE, PAUSED

    def hand_over(self, idle: "_Worker") -> None:
        """Give an idle worker the untried option nearest the root, if there is one above this node."""
        descent = self.descent
        for depth in range(self.depth):
            front, back, _, _, side = descent.levels[depth].tolist()
            options = descent.options[depth, side]
            for place, product in enumerate(descent.order[front:back].tolist(), front):
                low, high = options[product].tolist()
                if low <= high:
                    options["high"][product] = NONE
                    order, end = descent.order.copy(), front if side == FRONT else back - 1
                    order[[place, end]] = order[[end, place]]
                    idle.begin(order, front + (side == FRONT), back - (side != FRONT), low, high)
                    return


class Tree:
    """The search for counterexamples to a claim. They go to the archive, and the proof to its bound.

    Given a `root`, an order with the first and the end of its open places, it searches only those, and proves
    nothing.
    """

    def __init__(
        self,
        claim: ProofGoal,
        decoder: Decoder,
        pairs: Records,
        jobs: int,
        root: tuple[Ints, int, int] | None = None,
    ) -> None:
        self.claim = claim
        self._decoder, self._is_proof = decoder, root is None
        self._workers = [_Worker(Descent.of(decoder.grid, decoder.switching, pairs)) for _ in range(jobs)]
        first = self._workers[0]
        first.begin(*(root or (first.descent.order, 0, decoder.grid.product_count)), claim.low, claim.high)

    def advance(self, search: Search, threads: Executor, steps: int) -> bool:
        """Expand about `steps` nodes on each thread. Returns whether the search is complete."""
        while busy := self._busy_workers():
            if steps <= 0 or search.budget.expired:
                return False
            if found := [worker for worker in busy if worker.status == FOUND]:
                steps = steps - 1 if self._time_leaf(search, found[0]) else 0
            else:
                steps -= self._descend(search, threads, busy, steps)
        if self._is_proof:
            goal = self.claim.goal(search.archive.curve)
            search.archive.raise_bound(goal.as_bound(self.claim.low, self.claim.high))
        return True

    def _busy_workers(self) -> list[_Worker]:
        for idle in self._workers:
            for other in self._workers:
                if idle.status == FINISHED != other.status:
                    other.hand_over(idle)
        return [worker for worker in self._workers if worker.status != FINISHED]

    def _descend(self, search: Search, threads: Executor, busy: list[_Worker], steps: int) -> int:
        """Run the workers until one of them stops, which pauses the rest. Returns the steps taken."""
        goal = self.claim.goal(search.archive.curve)
        if len(goal.rows) > _MOST_GOAL_PIECES:  # a higher goal prunes less, and proves no less
            goal = Curve.stairs((int(t), goal.at(t)) for t in goal.points(_MOST_GOAL_PIECES))
        pause = np.zeros(1, dtype=np.int64)
        if len(busy) < len(self._workers):
            steps = min(steps, 4)  # come back soon with work to share

        def run(worker: _Worker) -> int:
            worker.status, worker.depth, taken = descend(
                worker.descent, goal.rows, worker.depth, steps, search.budget.flag, pause
            )
            return taken

        others = [threads.submit(run, worker) for worker in busy[1:]]
        return max([1, run(busy[0]), *(other.result() for other in others)])

    def _time_leaf(self, search: Search, worker: _Worker) -> bool:
        """Time a complete order for one more round. Returns whether the search may go on past it."""
        descent = worker.descent
        worker.timings = worker.timings or _paced(self._decoder.rounds(descent.order, search.budget))
        timing = next(worker.timings, None)
        if timing is None:
            return False
        search.archive.offer(timing)
        _, _, low, high, _ = descent.levels[worker.depth].tolist()
        bound = total_bound(descent.bounds[worker.depth + 1], low, high)
        may_improve = bound.under(self.claim.goal(search.archive.curve), low, high)
        if timing.is_exact or not (may_improve and self._is_proof):
            worker.status, worker.timings = PAUSED, None
        return worker.status == PAUSED


def _paced(rounds: Iterator[Timing]) -> Iterator[Timing | None]:
    """Each round costs several times the last, so it first leaves more turns to other work."""
    for number, timing in enumerate(rounds):
        yield timing
        yield from repeat(None, 4**number // 4)
