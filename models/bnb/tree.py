"""The search of some subproblems for schedules under a goal, on several threads, a turn at a time."""

import math
import threading
from collections.abc import Iterable
from concurrent.futures import Executor

from remanopt.models.bnb.goal import ProofGoal
from remanopt.models.bnb.makespan import Frontiers
from remanopt.models.bnb.partial import johnson_orders
from remanopt.models.bnb.relaxation import Relaxation
from remanopt.models.bnb.walker import Walker
from remanopt.schedules.search.context import Search
from remanopt.schedules.search.curve import Curve
from remanopt.schedules.search.proofs import Subproblem
from remanopt.schedules.timing.chain import Chains
from remanopt.schedules.timing.decoder import Decoder
from remanopt.schedules.timing.workspace import MOST_PIECES

_WORK_PER_TURN = 25_000_000  # in the kernels' units: about 0.1 s
_WORK_BEFORE_SHARING = 200_000
_WORK_PER_OPERATION = 2000  # in a round of timing an order
_MOST_GOAL_PIECES = MOST_PIECES // 4


class Forest:
    """What the trees of one search share. `steps` is the work of a full turn, and `work` all done so far."""

    def __init__(self, search: Search, threads: Executor) -> None:
        grid = search.grid
        self.search, self.threads = search, threads
        self.decoder = Decoder(grid, search.rules.switching)
        self.steps, self.work = _WORK_PER_TURN, 0
        self._pairs = johnson_orders(Chains.of(grid, search.rules.switching), is_permutation=True)

    def walker(self, by_makespan: bool) -> Walker:
        grid = self.search.grid
        space = (
            Frontiers.of(grid)
            if by_makespan
            else Relaxation.of(Chains.of(grid, self.decoder.switching), self._pairs, grid.product_count + 1)
        )
        return Walker(self.search, self.decoder, space)


class Tree:
    """The search for counterexamples to a claim. They go to the archive.

    Between turns: if a schedule of the first subproblems lies under the claim's goal for the archive's curve,
    then one of `open_subproblems()` does. Stored and distributed proofs rest on that alone.
    """

    def __init__(self, forest: Forest, claim: ProofGoal, subproblems: Iterable[Subproblem]) -> None:
        self._forest, self._claim = forest, claim
        by_makespan = claim.ignores_energy(forest.search.archive.curve)
        self._walkers = [forest.walker(by_makespan) for _ in range(forest.search.jobs)]
        self._waiting = list(subproblems)
        self._change = threading.Condition()
        self._is_turn_over = False

    @property
    def nodes(self) -> int:
        return math.ceil(sum(walker.nodes for walker in self._walkers))

    def open_subproblems(self) -> list[Subproblem]:
        """What is left to search, with what would come next at the end."""
        return [*self._waiting, *(each for walker in self._walkers for each in walker.open_subproblems())]

    def advance(self, steps: int) -> bool:
        """Take a turn of about so much work on each thread. Returns whether the search is complete."""
        self._is_turn_over = False
        others = [self._forest.threads.submit(self._work, walker, steps) for walker in self._walkers[1:]]
        self._forest.work += max(
            self._work(self._walkers[0], steps), *(other.result() for other in others), 1
        )
        return not self._waiting and all(walker.is_idle for walker in self._walkers)

    def _work(self, walker: Walker, most: int) -> int:
        """One thread's turn, and its work. The first to end ends them all, so that none waits for another."""
        done = 0
        try:
            while done < most and self._share_work(walker):
                if walker.is_at_leaf:
                    done += _WORK_PER_OPERATION * self._forest.search.grid.time.size
                    if not walker.time_leaf(self._claim):
                        break
                else:
                    work = _WORK_BEFORE_SHARING if self._is_short_of_work() else most
                    done += max(1, walker.descend(self._goal(), min(work, most - done)))
        finally:
            with self._change:
                self._is_turn_over = True
                self._pause_all()
                self._change.notify_all()
        return done

    def _share_work(self, walker: Walker) -> bool:
        """Take a subproblem if idle, or else spare some for those who are. Returns whether to go on."""
        with self._change:
            while walker.is_idle and not self._is_turn_over:
                if self._waiting:
                    walker.begin(self._waiting.pop())
                elif all(other.is_idle for other in self._walkers):
                    return False
                else:
                    self._pause_all()
                    self._change.wait()
            if self._is_turn_over or self._forest.search.budget.expired:
                return False
            while self._is_short_of_work() and (spare := walker.hand_over()):
                self._waiting.append(spare)
                self._change.notify()
            walker.pause[0] = 0
            return True

    def _is_short_of_work(self) -> bool:
        return sum(walker.is_idle for walker in self._walkers) > len(self._waiting)

    def _pause_all(self) -> None:
        for walker in self._walkers:
            walker.pause[0] = 1

    def _goal(self) -> Curve:
        goal = self._claim.goal(self._forest.search.archive.curve)
        if len(goal.rows) <= _MOST_GOAL_PIECES:
            return goal
        makespans = goal.points(_MOST_GOAL_PIECES)  # a higher goal prunes less, and proves no less
        return Curve.stairs(zip(makespans.tolist(), goal.values(makespans).tolist(), strict=True))
