"""`auto` on a line shop under free sequencing: first with one order, then with products that overtake."""

from dataclasses import replace

from remanopt.heuristics.imoabc.colony import Colony
from remanopt.hybrid import general, line
from remanopt.hybrid.exact import Exact
from remanopt.models import bounds
from remanopt.schedules.search.archive import Archive, Source
from remanopt.schedules.search.context import Search
from remanopt.schedules.search.general_view import general_view
from remanopt.schedules.search.plan import Plan

_ONE_ORDER_SHARE = 0.6  # of the time, unless that front is proved sooner


def run(search: Search, colony: Colony | None = None) -> None:
    with search.during(_ONE_ORDER_SHARE * search.budget.remaining) as early:
        line.run(_with_one_order(early), colony)
    if not search.is_over:
        view = general_view(search)
        general.join(view, colony or Colony(), Exact(view, search))


def _with_one_order(search: Search) -> Search:
    assert search.problem is not None
    rules = replace(search.rules, sequencing="permutation")
    problem, archive = replace(search.problem, rules=rules), _OneOrderArchive(search.archive)
    archive.raise_bound(search.archive.bound)
    if problem.features in bounds.SUPPORTS:
        archive.raise_bound(bounds.lower_bound(search.grid, rules))
    return replace(search, rules=rules, problem=problem, archive=archive, proofs=None)


class _OneOrderArchive(Archive[Plan]):
    """Its schedules hold under free sequencing too, and are passed on. Its bound does not, and stays here."""

    def __init__(self, free: Archive[Plan]) -> None:
        super().__init__()
        self._free = free

    def offer(self, source: Source[Plan]) -> bool:
        if is_kept := super().offer(source):
            self._free.offer(source)
        return is_kept
