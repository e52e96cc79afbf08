"""`cpsat` on a general shop."""

from remanopt.schedules.search.context import GeneralSearch
from remanopt.schedules.search.general_grid import GeneralGrid


def refusal(grid: GeneralGrid) -> str | None:
    """Why no model of this shop will be built, if it is too large."""
    return None


def run(search: GeneralSearch) -> None:
    raise NotImplementedError
