"""Unfinished proofs over the orders of a line shop, in terms that any branch and bound can take up."""

from collections.abc import Callable
from concurrent.futures import Future
from dataclasses import dataclass, field
from typing import NamedTuple, Protocol, TypeVar

from remanopt.common.child_process import Reply
from remanopt.schedules.search.curve import Curve

Task = TypeVar("Task")


class Subproblem(NamedTuple):
    """The orders that begin with `head` and end with `tail`, at makespans `low` to `high`."""

    head: tuple[int, ...]
    tail: tuple[int, ...]
    low: int
    high: int


@dataclass(frozen=True)
class OpenProof:
    """At makespans `low` to `high`, if any schedule lies under `cleared`, then one in `subproblems` does.

    That is a fact about the shop, whichever schedules are known. The last subproblem is the next to be
    searched, and `nodes` is the work so far.
    """

    low: int
    high: int
    cleared: Curve
    subproblems: tuple[Subproblem, ...]
    nodes: int = 0


class Climb(NamedTuple):
    """The share of its gap that a ladder's rung is to close, the work of the last rung, and of this one.

    It steers the next run, and no proof rests on it.
    """

    rise: float
    last_work: int
    work: int


class Workers(Protocol):
    """Other machines, which can be given subproblems."""

    @property
    def pending(self) -> list[Future[Reply]]:
        """The calls that have not come back."""

    def count_threads(self) -> int:
        """How many calls can run at once just now. That may be 0."""

    def submit(self, function: Callable[[Task], object], task: Task) -> Future[Reply]: ...


@dataclass
class Proofs:
    """The open proofs of a run, each under the name of its line of work, and the work in finished ones."""

    open: dict[str, OpenProof] = field(default_factory=dict)
    finished_nodes: int = 0
    climbs: dict[str, Climb] = field(default_factory=dict)
    workers: Workers | None = None

    def snapshot(self) -> "Proofs":
        """A copy that can be stored, and that the run leaves alone."""
        return Proofs(dict(self.open), self.finished_nodes, dict(self.climbs))

    @property
    def nodes(self) -> int:
        """How far the search has come: the nodes of every proof that is finished or can be continued."""
        return self.finished_nodes + sum(proof.nodes for proof in self.open.values())
