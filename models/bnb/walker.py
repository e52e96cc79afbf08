"""One thread's walk through a subproblem: the only reader of a `Path`'s arrays outside the kernels."""

from collections.abc import Iterator
from itertools import repeat

import numpy as np

from remanopt.models.bnb.branching import FINISHED, FOUND, FRONT, PAUSED, Path
from remanopt.models.bnb.descent import descend
from remanopt.models.bnb.goal import ProofGoal
from remanopt.models.bnb.makespan import Frontiers, descend_by_makespan
from remanopt.models.bnb.relaxation import Relaxation, total_bound
from remanopt.schedules.search.context import Search
from remanopt.schedules.search.curve import Curve
from remanopt.schedules.search.pieces import END
from remanopt.schedules.search.proofs import Subproblem
from remanopt.schedules.timing.chain import NONE
from remanopt.schedules.timing.decoder import Decoder, Timing

_MAKESPAN_NODES_PER_NODE = 100  # they are that much cheaper, and so count for less
_MOST_LISTED = 20_000  # subproblems; long lines could have the square of their length


class Walker:
    """A path, the depth that it has reached, and why it stopped there. Raising `pause[0]` stops it."""

    def __init__(self, search: Search, decoder: Decoder, space: Relaxation | Frontiers) -> None:
        self._search, self._decoder, self._space, self._path = search, decoder, space, Path.of(search.grid)
        self._depth, self._status = NONE, FINISHED
        self._timings: Iterator[Timing | None] | None = None  # of the leaf that it has found
        self.pause = np.zeros(1, dtype=np.int64)
        self.nodes = 0.0

    @property
    def is_idle(self) -> bool:
        return self._status == FINISHED

    @property
    def is_at_leaf(self) -> bool:
        return self._status == FOUND

    def begin(self, subproblem: Subproblem) -> None:
        head, tail, low, high = subproblem
        order, placed = self._path.order, {*head, *tail}
        order[:] = [*head, *(product for product in range(len(order)) if product not in placed), *tail]
        self._path.levels[0] = len(head), len(order) - len(tail), low, high, FRONT
        self._depth, self._status = NONE, PAUSED

    def descend(self, goal: Curve, work: int) -> int:
        """Do about so much work, or go up to a leaf that may beat the goal. Returns the work done."""
        how = self._depth, work, self._search.budget.flag, self.pause
        if isinstance(self._space, Relaxation):
            self._status, self._depth, nodes, done = descend(self._path, self._space, goal.rows, *how)
            self.nodes += nodes
        else:
            limit = END if goal.least else goal.last - 1
            self._status, self._depth, nodes, done = descend_by_makespan(self._path, self._space, limit, *how)
            self.nodes += nodes / _MAKESPAN_NODES_PER_NODE
        return done

    def time_leaf(self, claim: ProofGoal) -> bool:
        """Time a complete order for one more round. Returns whether the walk may go on past it."""
        order, archive = self._path.order, self._search.archive
        self._timings = self._timings or _paced(self._decoder.rounds(order, self._search.budget))
        timing = next(self._timings, None)
        if timing is None:
            return False
        archive.offer(timing)
        _, _, low, high = self._node(self._depth)
        bound = Curve.stairs([(low, 0)])
        if isinstance(self._space, Relaxation):
            bound = total_bound(self._space.bounds[self._depth + 1], low, high)
        may_improve = bound.under(claim.goal(archive.curve), low, high)
        if timing.is_exact or not may_improve:
            self._status, self._timings = PAUSED, None
        return self._status == PAUSED

    def hand_over(self) -> Subproblem | None:
        """Give up the untried option nearest the root, if there is one above this node."""
        for depth in range(self._depth):
            if untried := self._untried(depth):
                product, subproblem = untried.popitem()
                self._path.options["high"][depth, self._path.levels["side"][depth], product] = NONE
                return subproblem
        return None

    def open_subproblems(self) -> list[Subproblem]:
        """All that is left of this walk, with what it would do next at the end."""
        if self.is_idle:
            return []
        listed: list[Subproblem] = []
        for depth in range(self._depth + 1):
            if len(listed) > _MOST_LISTED or (depth == self._depth and self.is_at_leaf):
                return [*listed, self._node(depth)]
            listed += self._untried(depth).values()
        return [self._node(0)] if self._depth == NONE else listed

    def _node(self, depth: int) -> Subproblem:
        front, back, low, high, _ = self._path.levels[depth].tolist()
        order = self._path.order.tolist()
        return Subproblem(tuple(order[:front]), tuple(order[back:]), low, high)

    def _untried(self, depth: int) -> dict[int, Subproblem]:
        """The children of the node at `depth` that are still to come, by their product, the next one last."""
        head, tail, _, _ = self._node(depth)
        side, order = self._path.levels["side"][depth], self._path.order
        products = order[len(head) : len(order) - len(tail)]
        windows = zip(self._path.options[depth, side, products].tolist(), products.tolist(), strict=True)
        return {
            product: Subproblem((*head, product), tail, low, high)
            if side == FRONT
            else Subproblem(head, (product, *tail), low, high)
            for (low, high), product in sorted(windows, reverse=True)
            if low <= high
        }


def _paced(rounds: Iterator[Timing]) -> Iterator[Timing | None]:
    """Each round costs several times the last, so it first leaves more turns to other work."""
    for number, timing in enumerate(rounds):
        yield timing
        yield from repeat(None, 4**number // 4)
