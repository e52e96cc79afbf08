"""How large a model would be. It needs no solver loaded."""

import numpy as np

from remanopt.common.errors import InputError
from remanopt.models.cpsat.time_indexed.lots import small_lots
from remanopt.schedules.search.general_grid import GeneralGrid

MOST_CONSTRAINTS = 400_000
_FOR_EACH_OPTION, _FOR_EACH_BREAK, _FOR_EACH_PRICE = 10, 12, 10
_UNDER_CAP = 3  # times as many for each option, break and price


def model_size(grid: GeneralGrid, is_priced: bool = True) -> int:
    """About how many constraints the whole model has, with its second objective or without."""
    tasks = np.bincount(grid.machine, minlength=grid.machine_count)
    has_cost = is_priced and grid.objectives.second == "cost"
    has_priced_gaps = has_cost & (grid.idle_power + grid.cycle > 0)
    has_cap = grid.peak_power is not None
    pairs = 2 * ((grid.longest_setup > 0) | has_priced_gaps | has_cap) + (
        grid.rules.sequencing == "permutation"
    )
    prices = has_cost * np.count_nonzero(grid.price_from < grid.latest) * (1 + 2 * has_priced_gaps)
    each = _FOR_EACH_OPTION + _FOR_EACH_BREAK * np.diff(grid.first_break) + _FOR_EACH_PRICE * prices
    return int(tasks @ (each * (_UNDER_CAP if has_cap else 1) + pairs * tasks))


def sweep_size(grid: GeneralGrid) -> int:
    """The same for a sweep, which leaves the cost to the time-indexed model where it can."""
    return model_size(grid, is_priced=grid.peak_power is not None or small_lots(grid) is None)


def refusal(grid: GeneralGrid, size: int, advice: str = "Use the method auto or imoabc") -> str | None:
    """Why no model of this size will be built, if it is too large."""
    if size <= MOST_CONSTRAINTS:
        return None
    return (
        f"{grid.operation_count} operations on {grid.machine_count} machines are too many for CP-SAT: "
        f"the model would have about {size:,} constraints, and the limit is {MOST_CONSTRAINTS:,}. {advice}"
    )


def require_named_model(grid: GeneralGrid) -> None:
    """A user's model, or one under their constraints, is always the whole interval model."""
    if reason := refusal(grid, model_size(grid), "Model fewer products, or fewer breaks and prices"):
        raise InputError(reason)
