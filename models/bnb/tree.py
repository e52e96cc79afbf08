"""The search of some subproblems for schedules under a goal, on several threads, a turn at a time."""

import threading
from collections.abc import Iterable
from concurrent.futures import Executor

from remanopt.models.bnb.descent import Descent
from remanopt.models.bnb.goal import ProofGoal
from remanopt.models.bnb.makespan import Frontiers
from remanopt.models.bnb.partial import johnson_orders
from remanopt.models.bnb.walker import Walker
from remanopt.schedules.search.context import Search
from remanopt.schedules.search.curve import Curve
from remanopt.schedules.search.proofs import Subproblem
from remanopt.schedules.timing.chain import Chains
from remanopt.schedules.timing.decoder import Decoder
from remanopt.schedules.timing.workspace import MOST_PIECES

_WORK_PER_TURN = 2_000_000  # in products × operations, which is what a node costs: about 0.1 s
_MOST_GOAL_PIECES = MOST_PIECES // 4
_STEPS_BEFORE_SHARING = 4
_MAKESPAN_NODES_PER_STEP = 200  # they are that much cheaper


class Forest:
    """What the trees of one search share. `steps` is the number of nodes in a turn."""

    def __init__(self, search: Search, threads: Executor) -> None:
        grid = search.grid
        self.search, self.threads = search, threads
        self.decoder = Decoder(grid, search.rules.switching)
        self.steps = max(1, _WORK_PER_TURN // (grid.product_count * grid.time.size))
        self._pairs = johnson_orders(Chains.of(grid, search.rules.switching), is_permutation=True)

    def walker(self, by_makespan: bool) -> Walker:
        grid = self.search.grid
        space = Frontiers.of(grid) if by_makespan else Descent.of(grid, self.decoder.switching, self._pairs)
        return Walker(self.search, self.decoder, space)


class Tree:
    """The search for counterexamples to a claim. They go to the archive.

    Between turns: if a schedule of the first subproblems lies under the claim's goal for the archive's curve,
    then one of `open_subproblems()` does. Stored and distributed proofs rest on that alone.

    Unless `is_exact`, it is a heuristic on one thread that times each order only once, and proves nothing.
    """

    def __init__(
        self, forest: Forest, claim: ProofGoal, subproblems: Iterable[Subproblem], is_exact: bool = True
    ) -> None:
        self._forest, self._claim, self._is_exact = forest, claim, is_exact
        by_makespan = claim.ignores_energy(forest.search.archive.curve)
        self._nodes_per_step = _MAKESPAN_NODES_PER_STEP if by_makespan else 1
        self._walkers = [forest.walker(by_makespan) for _ in range(forest.search.jobs if is_exact else 1)]
        self._waiting = list(subproblems)
        self._change = threading.Condition()
        self._is_turn_over = False

    @property
    def nodes(self) -> int:
        return sum(walker.nodes for walker in self._walkers)

    def open_subproblems(self) -> list[Subproblem]:
        """What is left to search, with what would come next at the end."""
        return [*self._waiting, *(each for walker in self._walkers for each in walker.open_subproblems())]

    def advance(self, steps: int) -> bool:
        """Take a turn of about `steps` nodes on each thread. Returns whether the search is complete."""
        self._is_turn_over, steps = False, steps * self._nodes_per_step
        others = [self._forest.threads.submit(self._work, walker, steps) for walker in self._walkers[1:]]
        self._work(self._walkers[0], steps)
        for other in others:
            other.result()
        return not self._waiting and all(walker.is_idle for walker in self._walkers)

    def _work(self, walker: Walker, steps: int) -> None:
        """One thread's turn. The first to end ends them all, so that none waits long for another."""
        try:
            while steps > 0 and self._share_work(walker):
                if walker.is_at_leaf:
                    may_go_on = walker.time_leaf(self._claim, self._is_exact)
                    steps = steps - self._nodes_per_step if may_go_on else 0
                else:
                    most = _STEPS_BEFORE_SHARING if self._is_short_of_work() else steps
                    steps -= max(1, walker.descend(self._goal(), min(steps, most)))
        finally:
            with self._change:
                self._is_turn_over = True
                self._pause_all()
                self._change.notify_all()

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
