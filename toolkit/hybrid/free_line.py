"""`auto` on a line shop under free sequencing: first with one order, then with products that overtake."""

from contextlib import closing
from dataclasses import replace

from remanopt.common import clock
from remanopt.heuristics.general import method as general_colony
from remanopt.heuristics.imoabc.colony import Colony
from remanopt.hybrid import general, line
from remanopt.hybrid.exact import Exact
from remanopt.models import bounds
from remanopt.models.bnb import method as bnb
from remanopt.schedules.search.archive import Archive, Source
from remanopt.schedules.search.context import Search
from remanopt.schedules.search.general_view import general_view
from remanopt.schedules.search.plan import Plan

_OPENING_SHARE = 0.5  # of the time, in which no product overtakes unless that front is proved
_LEAST_OVERTAKING, _MOST_OVERTAKING = 0.05, 0.5  # shares of the time after that


def run(search: Search, colony: Colony | None = None) -> None:
    colony, one_order = colony or Colony(), _with_one_order(search)
    if search.iterations is None and search.grid.product_count <= bnb.MOST_PRODUCTS:
        _share_time(search, one_order, colony)
    else:
        line.run(one_order, colony)
    if not search.is_over:
        view = general_view(search)
        general.join(view, colony, Exact(view, search))


def _share_time(search: Search, one_order: Search, colony: Colony) -> None:
    """Until it is proved, the search with one order must keep up with a run under permutation.

    So overtaking gets hardly any of the time, except while it alone improves the front.
    """
    due, known = clock.now() + _OPENING_SHARE * search.budget.remaining, one_order.archive.curve
    with (
        closing(line.timed_steps(one_order, colony)) as steps,
        closing(general_colony.cycles(general_view(search), colony)) as overtaking,
    ):
        for _ in steps:
            if search.is_over:
                return
            if (began := clock.now()) >= due:
                pays_alone = next(overtaking) and one_order.archive.curve is known
                share = _MOST_OVERTAKING if pays_alone else _LEAST_OVERTAKING
                due, known = began + (clock.now() - began) / share, one_order.archive.curve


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
