"""`auto` on a general shop: the colony, CP-SAT's neighbourhoods and its proofs take turns."""

from collections.abc import Iterator
from contextlib import closing
from itertools import count, islice

from remanopt.common import clock
from remanopt.heuristics.general import method as general_colony
from remanopt.heuristics.imoabc.colony import Colony
from remanopt.hybrid.exact import Exact
from remanopt.models import reach
from remanopt.models.cpsat.general.size import require_named_model
from remanopt.schedules.search.context import GeneralSearch

_FIRST_SHARE = 0.15  # of the time, at most, for an exact method's first front
_TURN_SHARE, _LONGEST_FIRST_TURN = 0.1, 6.0
# The colony's seconds for each second of proof, by whether a question was answered in that turn.
_AFTER_ANSWER, _AFTER_FAILURE = 0.25, 4.0
_EFFORT_PER_CYCLE = 0.02  # in CP-SAT's deterministic seconds


def run(search: GeneralSearch, colony: Colony | None = None) -> None:
    if reach.is_constrained(search):
        _under_constraints(search)
    else:
        join(search, colony or Colony(), Exact(search))


def join(search: GeneralSearch, colony: Colony, exact: Exact) -> None:
    if not exact.can_prove:
        general_colony.run(search, colony)
        return
    with closing(general_colony.cycles(search, colony)) as cycles:
        if search.iterations is not None:
            _alternate(search, cycles, exact)
            return
        _until_stalled(search, cycles)
        _share_time(search, _with_neighbourhoods(cycles, exact) if exact.can_improve else cycles, exact)


def first_front(search: GeneralSearch) -> None:
    """Give an exact method less to find and more to prune. The colony knows no constraints of a user's."""
    if not reach.is_constrained(search):
        with closing(general_colony.cycles(search, Colony())) as cycles:
            _until_stalled(search, islice(cycles, search.iterations))


def _until_stalled(search: GeneralSearch, cycles: Iterator[bool]) -> None:
    patience, stale = 1 + search.grid.operation_count // 8, 0
    until = clock.now() + _FIRST_SHARE * search.budget.remaining
    for improved in cycles:
        stale = 0 if improved else stale + 1
        if search.is_over or stale >= patience or clock.now() >= until:
            return


def _with_neighbourhoods(cycles: Iterator[bool], exact: Exact) -> Iterator[bool]:
    """Where a cycle finds nothing, CP-SAT tries. Each of its failures doubles its rest."""
    rest, resting = 1, 0
    for improved in cycles:
        yield improved
        resting -= not improved
        if resting < 0:
            has_helped = exact.improve()
            rest = resting = 1 if has_helped else 2 * rest
            yield has_helped


def _share_time(search: GeneralSearch, steps: Iterator[bool], exact: Exact) -> None:
    """A question that is cut short starts from nothing again, so each fruitless turn doubles the next."""
    turn = min(_TURN_SHARE * search.budget.remaining, _LONGEST_FIRST_TURN)
    while not search.is_over:
        began = clock.now()
        is_answered = exact.prove(turn)
        until = clock.now() + (clock.now() - began) * (_AFTER_ANSWER if is_answered else _AFTER_FAILURE)
        turn *= 1 if is_answered else 2
        while not search.is_over:
            next(steps)
            if clock.now() >= until:
                break


def _alternate(search: GeneralSearch, cycles: Iterator[bool], exact: Exact) -> None:
    """Nothing depends on the clock. After a failure, the proofs wait until the cycles have doubled."""
    due = 1
    for cycle, _ in enumerate(islice(cycles, search.iterations), 1):
        if cycle >= due and not search.is_over:
            due = cycle + 1 if exact.ask_once(_EFFORT_PER_CYCLE * cycle) else 2 * cycle
        if search.is_over:
            return


def _under_constraints(search: GeneralSearch) -> None:
    """Only the solver knows them, so its neighbourhoods stand in for the colony."""
    require_named_model(search.grid)
    exact = Exact(search)
    if not exact.find_first():
        return
    neighbourhoods = (exact.improve() for _ in count())
    (_share_time if search.iterations is None else _alternate)(search, neighbourhoods, exact)
