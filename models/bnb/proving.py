"""From a claim to the archive's bound. This is where a proof is taken up, kept and concluded."""

from collections.abc import Iterator

from remanopt.models.bnb.goal import ProofGoal
from remanopt.models.bnb.remote import RemoteTree
from remanopt.models.bnb.tree import Forest, Tree
from remanopt.schedules.search.archive import Archive
from remanopt.schedules.search.context import Search
from remanopt.schedules.search.curve import Curve
from remanopt.schedules.search.proofs import OpenProof, Subproblem
from remanopt.schedules.timing.rising import cost_can_rise


def prove(forest: Forest, name: str, claim: ProofGoal) -> Iterator[bool]:
    """Work on a claim, a turn for each item, until it is proved by this search or by another.

    `name` stands for the line of work, and is the same in every run. `search.proofs` keeps the latest open
    proof of each name, and a later claim of that name goes on from it as far as it reaches.
    """
    search, grid = forest.search, forest.search.grid
    if claim.low and cost_can_rise(grid):
        claim = claim.from_zero()  # a tree sees true makespans, and here a shorter schedule may cost less
    while unproved := _unproved(search.archive, claim):
        yield from _continue(forest, name, claim, _opening(search, name, claim, *unproved))


def _unproved(archive: Archive, claim: ProofGoal) -> tuple[int, int] | None:
    return archive.bound.under(claim.goal(archive.curve), claim.low, claim.high)


def _opening(search: Search, name: str, claim: ProofGoal, low: int, high: int) -> OpenProof:
    """What the kept proof has left of the claim, if it would prove anything new. Else all of the claim."""
    kept = search.proofs.open.get(name) if search.proofs else None
    if not kept or not (window := _unproved(search.archive, claim.within(kept.low, kept.high, kept.cleared))):
        return OpenProof(low, high, Curve.never(), (Subproblem((), (), low, high),))
    low, high = window
    clipped = (each._replace(low=max(low, each.low), high=min(high, each.high)) for each in kept.subproblems)
    return OpenProof(low, high, kept.cleared, tuple(s for s in clipped if s.low <= s.high), kept.nodes)


def _continue(forest: Forest, name: str, claim: ProofGoal, opening: OpenProof) -> Iterator[bool]:
    """Closed branches were shown not to beat `opening.cleared`, so no more than that is claimed."""
    archive, proofs = forest.search.archive, forest.search.proofs
    claim = claim.within(opening.low, opening.high, opening.cleared)
    tree = (
        RemoteTree(forest, claim, opening.subproblems, proofs.workers)
        if proofs and proofs.workers
        else Tree(forest, claim, opening.subproblems)
    )
    while _unproved(archive, claim):
        if tree.advance(forest.steps):
            archive.raise_bound(claim.goal(archive.curve).as_bound(claim.low, claim.high))
            break
        if proofs:
            left, nodes = tuple(tree.open_subproblems()), opening.nodes + tree.nodes
            proofs.open[name] = OpenProof(claim.low, claim.high, claim.goal(archive.curve), left, nodes)
        yield True
    if proofs:
        proofs.open.pop(name, None)
        proofs.finished_nodes += opening.nodes + tree.nodes
