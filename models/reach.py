"""How far in time the general models look. Their proofs hold for the schedules that end by then."""

import numpy as np

from remanopt.common import limits
from remanopt.schedules.search.context import GeneralSearch
from remanopt.schedules.search.general_grid import GeneralGrid

ROOM_FOR_CONSTRAINTS = 10  # times the end that is enough without them


def is_constrained(search: GeneralSearch) -> bool:
    return search.problem is not None and search.problem.constraints is not None


def last_end(grid: GeneralGrid, constrained: bool) -> int:
    """Without a user's constraints no point of the front is lost. With them, only a horizon can tell."""
    if not constrained:
        return grid.latest
    if grid.horizon is not None:
        return grid.horizon
    return min(ROOM_FOR_CONSTRAINTS * max(grid.latest, int(grid.due.max())), limits.HORIZON_STEPS)


def most_first(grid: GeneralGrid, end: int) -> int:
    """The largest first objective of a schedule that ends by `end`."""
    if grid.objectives.first == "makespan":
        return end
    return int(grid.weight.astype(object) @ np.maximum(end - grid.due, 0).astype(object))
