"""`auto` on a general shop."""

from remanopt.heuristics.general import method as general_colony
from remanopt.heuristics.imoabc.colony import Colony
from remanopt.schedules.search.context import GeneralSearch


def run(search: GeneralSearch, colony: Colony | None = None) -> None:
    general_colony.run(search, colony)


def first_front(search: GeneralSearch) -> None:
    """Give an exact method less to find and more to prune."""
