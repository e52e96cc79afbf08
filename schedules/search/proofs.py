"""Unfinished proofs over the orders of a line shop, in terms that any branch and bound can take up."""

from dataclasses import dataclass, field
from typing import NamedTuple

from remanopt.schedules.search.curve import Curve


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


@dataclass
class Proofs:
    """The open proofs of a run, each under the name of its line of work, and the work in finished ones."""

    open: dict[str, OpenProof] = field(default_factory=dict)
    finished_nodes: int = 0

    @property
    def nodes(self) -> int:
        """How far the search has come: the nodes of every proof that is finished or can be continued."""
        return self.finished_nodes + sum(proof.nodes for proof in self.open.values())
