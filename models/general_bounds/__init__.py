"""Lower bounds for general shops, which hold at any size and need no search."""

from remanopt.models.general_bounds.cost import least_cost
from remanopt.models.general_bounds.energy import least_energy
from remanopt.models.general_bounds.relaxed import Relaxed
from remanopt.models.general_bounds.times import least_makespan, least_tardiness
from remanopt.schedules.features import LINE_FEATURES, SHOP_FEATURES, Feature
from remanopt.schedules.search.curve import Curve
from remanopt.schedules.search.general_grid import GeneralGrid

# Further constraints and a cap only take schedules away.
_RELAXED = Feature.CONSTRAINTS | Feature.PEAK_POWER
SUPPORTS = LINE_FEATURES | SHOP_FEATURES | Feature.BREAKS | Feature.COST | Feature.KEPT | _RELAXED
_MOST_DEADLINES = 24


def lower_bound(grid: GeneralGrid) -> Curve:
    """A curve that no schedule lies under. It is never if the work cannot fit into the horizon."""
    relaxed = Relaxed(grid)
    makespan = least_makespan(relaxed)
    if grid.horizon is not None and makespan > grid.horizon:
        return Curve.never()
    first = makespan if grid.objectives.first == "makespan" else least_tardiness(relaxed)
    energy = least_energy(relaxed) + grid.base_power * makespan
    if grid.objectives.second == "energy":
        return Curve.stairs([(first, energy - grid.axes.offset)])
    count = _MOST_DEADLINES if grid.objectives.first == "makespan" else 1
    deadlines = sorted({makespan + (grid.latest - makespan) * (k + 1) ** 2 // count**2 for k in range(count)})
    costs = least_cost(relaxed, makespan, energy, deadlines)
    firsts = [first, *(deadline + 1 for deadline in deadlines[:-1])]
    return Curve.stairs((x, max(0, cost - grid.axes.offset)) for x, cost in zip(firsts, costs, strict=True))
