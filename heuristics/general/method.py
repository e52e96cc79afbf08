"""The bee colony for general shops."""

from collections.abc import Generator
from contextlib import closing
from itertools import islice

from remanopt.heuristics.imoabc.colony import Colony
from remanopt.schedules.search.context import GeneralSearch
from remanopt.schedules.search.general_earliest import due_date_order, earliest_general_plan


def run(search: GeneralSearch, colony: Colony | None = None) -> None:
    with closing(cycles(search, colony or Colony())) as running:
        for _ in islice(running, search.iterations):
            if search.is_over:
                return


def cycles(search: GeneralSearch, colony: Colony) -> Generator[bool, None, None]:
    """Run one cycle at each step, and say whether it improved the archive."""
    plan = earliest_general_plan(search.grid, due_date_order(search.grid))
    while True:
        yield plan.makespan <= search.grid.latest and search.archive.offer(plan)
