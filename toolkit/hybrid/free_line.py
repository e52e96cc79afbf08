"""`auto` on a line shop under free sequencing."""

import math

from remanopt.heuristics.imoabc import method as imoabc
from remanopt.heuristics.imoabc.colony import Colony
from remanopt.hybrid.line import first_front
from remanopt.models import frame
from remanopt.schedules.search.context import Search

_SMALL = 10  # products; beyond that, cpsat seldom improves on the colony
_FREE_COLONY_SHARE = 0.75


def run(search: Search, colony: Colony | None = None) -> None:
    """The colony's schedules are valid here too, but only cpsat lets products overtake, or proves a point."""
    is_endless = search.budget.remaining == math.inf
    if frame.refusal(search.grid, search.rules, "cpsat") or (is_endless and search.iterations):
        imoabc.run(search, colony)
        return
    from remanopt.models.cpsat import method as cpsat

    if is_endless or search.grid.product_count <= _SMALL:
        first_front(search, colony)
    else:
        with search.during(_FREE_COLONY_SHARE * search.budget.remaining) as early:
            imoabc.run(early, colony)
    cpsat.run(search)
