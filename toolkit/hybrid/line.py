"""`auto` on a line shop with one order: the colony and `bnb` take turns."""

from collections.abc import Generator
from contextlib import closing
from dataclasses import replace
from itertools import islice

import numpy as np

from remanopt.common import clock
from remanopt.heuristics.imoabc import method as imoabc
from remanopt.heuristics.imoabc.colony import Colony
from remanopt.models.bnb import method as bnb
from remanopt.schedules.search.context import Search

_FIRST_SHARE = 0.15  # of the time, at most, for an exact method's first front
_SMALL = 10  # products
_HEAD_START = 0.5
_MOST_PROVING = 0.9
# The least share of the proofs, by the seconds gone. Once the front has its shape, more time raises the
# certified hypervolume about as much through the bound as through the front.
_LEAST_PROVING = (3, 15), (0.1, 0.5)


def run(search: Search, colony: Colony | None = None) -> None:
    if search.grid.product_count > bnb.MOST_PRODUCTS:
        imoabc.run(search, colony)
    elif search.iterations is None:
        for _ in timed_steps(search, colony or Colony()):
            pass
    else:
        _alternate(search, colony or Colony())


def first_front(search: Search, colony: Colony | None = None) -> None:
    """Run the colony until it stalls, so that an exact method has less to find and more to prune."""
    patience = 1 + search.grid.product_count**2 // 40
    with (
        search.during(_FIRST_SHARE * search.budget.remaining) as early,
        closing(imoabc.cycles(early, colony or Colony())) as cycles,
    ):
        stale = 0
        for improved in islice(cycles, search.iterations):
            stale = 0 if improved else stale + 1
            if early.is_over or stale >= patience:
                return


def timed_steps(search: Search, colony: Colony) -> Generator[None, None, None]:
    """Cycles and turns of proof. The longer the colony has found nothing, the more time goes to proofs."""
    began = improved = clock.now()
    earlier = _LEAST_PROVING[0][-1] if search.proofs and search.proofs.nodes else 0  # if the run is continued
    # Seconds that the proofs are owed. On small shops they seldom need the colony at all.
    credit = min(_HEAD_START, search.budget.remaining / 4) * (search.grid.product_count <= _SMALL)
    with closing(imoabc.cycles(search, colony)) as cycles, closing(bnb.turns(search)) as turns:
        while not search.is_over:
            yield
            before = clock.now()
            if credit > 0:
                next(turns)
                credit -= clock.now() - before
                continue
            if next(cycles):
                improved = clock.now()
            now = clock.now()
            has_shape = search.archive.curve.point_count > 1
            least = float(np.interp((earlier + now - began) * has_shape, *_LEAST_PROVING))
            share = min(least + 2 * (now - improved) / (now - began + 1e-9), _MOST_PROVING)
            credit += (now - before) * share / (1 - share)


def _alternate(search: Search, colony: Colony) -> None:
    """One turn of proof for each cycle, on one thread, so that nothing depends on the clock."""
    proving = bnb.turns(replace(search, jobs=1))
    with closing(imoabc.cycles(search, colony)) as cycles, closing(proving) as turns:
        for _ in islice(cycles, search.iterations):
            if not search.is_over:
                next(turns)
            if search.is_over:
                return
