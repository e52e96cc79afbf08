"""One tree on many machines. Workers search parcels of its subproblems for a moment, and return the rest."""

import pickle
from collections import Counter
from collections.abc import Iterable
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from typing import NamedTuple

from remanopt.common.budget import Budget
from remanopt.common.child_process import Reply
from remanopt.common.errors import InputError
from remanopt.common.version import __version__
from remanopt.instances.grid import Grid
from remanopt.models.bnb.finds import Finds
from remanopt.models.bnb.goal import ProofGoal
from remanopt.models.bnb.tree import Forest, Tree
from remanopt.schedules.rules import Rules
from remanopt.schedules.search.context import Search
from remanopt.schedules.search.curve import Curve
from remanopt.schedules.search.proofs import Subproblem, Workers

_TURNS_AT_HOME = 4  # most trees are done by then
_PARCELS_PER_THREAD = 2  # one to search, and one at hand for when that is done
_SHORT_SECONDS, _LONG_SECONDS = 0.2, 1.5
_POLL_SECONDS = 0.1


class Parcel(NamedTuple):
    """Subproblems to search for schedules under `goal`, for about `seconds`."""

    version: str
    grid: Grid
    rules: Rules
    goal: Curve
    subproblems: list[Subproblem]
    seconds: float


class Findings(NamedTuple):
    """Outside the subproblems that are `left`, nothing in a parcel beats both its goal and the `finds`."""

    left: list[Subproblem]
    finds: Finds
    nodes: int
    work: int


def explore(parcel: Parcel) -> Findings:
    """A worker's part."""
    if parcel.version != __version__:
        raise InputError(f"it has remanopt {__version__}, not {parcel.version}")
    low, high = min(each.low for each in parcel.subproblems), max(each.high for each in parcel.subproblems)
    with Budget().share(parcel.seconds) as budget, ThreadPoolExecutor(1) as threads:
        search = Search(parcel.grid, parcel.rules, budget=budget)
        forest = Forest(search, threads)
        tree = Tree(forest, ProofGoal(low, high, parcel.goal.lower), parcel.subproblems)
        while not (budget.expired or tree.advance(forest.steps)):
            pass
    return Findings(tree.open_subproblems(), Finds.of(search.archive), tree.nodes, forest.work)


class RemoteTree:
    """It keeps the promise of a `Tree`. A subproblem is open until its findings have been taken in.

    Its first turns are taken here, and so are any for which no worker is to be had.
    """

    def __init__(
        self, forest: Forest, claim: ProofGoal, subproblems: Iterable[Subproblem], workers: Workers
    ) -> None:
        self._forest, self._search, self._claim, self._workers = forest, forest.search, claim, workers
        self._waiting = list(subproblems)
        self._away: dict[Future[Reply], list[Subproblem]] = {}
        self._home: Tree | None = None
        self._turns_at_home = _TURNS_AT_HOME
        self._setbacks = Counter[Subproblem]()
        self._nodes, self._threads = 0, 1

    @property
    def nodes(self) -> int:
        return self._nodes + (self._home.nodes if self._home else 0)

    def open_subproblems(self) -> list[Subproblem]:
        away = (each for parcel in self._away.values() for each in parcel)
        return sorted(
            [*away, *self._waiting, *(self._home.open_subproblems() if self._home else ())], key=_depth
        )

    def advance(self, steps: int) -> bool:
        """Send out parcels, and wait until there is room for more. Returns whether the search is complete."""
        self._take_in()
        if not self._turns_at_home and (threads := self._workers.count_threads()):
            self._threads = threads
            self._leave_home()
            self._deal(_PARCELS_PER_THREAD * threads - len(self._workers.pending))
            self._wait()
            self._take_in()
        else:
            self._search_at_home(steps)
        return not (self._waiting or self._away or self._home)

    def _search_at_home(self, steps: int) -> None:
        if not self._home:
            self._home = Tree(self._forest, self._claim, self.open_subproblems())
            self._waiting, self._away = [], {}
        self._turns_at_home = max(0, self._turns_at_home - 1)
        if self._home.advance(steps):
            self._leave_home()

    def _leave_home(self) -> None:
        if self._home:
            self._waiting, self._nodes, self._home = self._home.open_subproblems(), self.nodes, None

    def _deal(self, room: int) -> None:
        """Each parcel gets subproblems of every depth. While they are scarce, they come back soon, split."""
        search, count = self._search, min(room, len(self._waiting))
        if count <= 0:
            return
        goal, waiting = self._claim.goal(search.archive.curve), sorted(self._waiting, key=_depth)
        seconds = _SHORT_SECONDS if count < room else _LONG_SECONDS
        seconds = max(_SHORT_SECONDS, min(seconds, search.budget.remaining / (2 * _PARCELS_PER_THREAD)))
        for first in range(count):
            some = waiting[first::count]
            parcel = Parcel(
                __version__, search.grid, search.rules, goal, some, seconds * 2 ** self._setbacks[some[-1]]
            )
            self._away[self._workers.submit(explore, parcel)] = some
        self._waiting = []

    def _wait(self) -> None:
        pending = [*self._away, *self._workers.pending]
        for _ in range(round(_LONG_SECONDS / _POLL_SECONDS) if self._waiting or self._away else 0):
            if self._search.budget.expired or wait(pending, _POLL_SECONDS, FIRST_COMPLETED).done:
                return

    def _take_in(self) -> None:
        for future in [future for future in self._away if future.done()]:
            sent = self._away.pop(future)
            if findings := self._accepted(future.result()):
                self._waiting += findings.left
                self._nodes += findings.nodes
                self._forest.work += findings.work // self._threads  # it is counted for one thread
                if findings.left[-1:] == sent[-1:]:  # one order may take longer to time than a parcel lasts
                    self._setbacks[sent[-1]] += 1
            else:
                self._waiting += sent
                self._turns_at_home = _TURNS_AT_HOME

    def _accepted(self, reply: Reply) -> Findings | None:
        """A worker prunes against its own finds too. So its work counts only once we have them ourselves."""
        search, claim = self._search, self._claim
        if reply.error:
            search.warn(f"a worker's subproblems are searched again, since it failed: {reply.error}")
            return None
        findings: Findings = pickle.loads(reply.value)
        findings.finds.recover(search.archive, self._forest.decoder, search.budget)
        is_short = findings.finds.curve.under(claim.goal(search.archive.curve), claim.low, claim.high)
        return None if is_short else findings


def _depth(subproblem: Subproblem) -> int:
    return len(subproblem.head) + len(subproblem.tail)
