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
_ENERGY_DEADLINES, _COST_DEADLINES = 200, 24
_LOOSE = 4  # times the least makespan, from which on a deadline seldom matters to the energy


def lower_bound(grid: GeneralGrid) -> Curve:
    """A curve that no schedule lies under. It is never if the work cannot fit into the horizon."""
    relaxed = Relaxed(grid)
    makespan = least_makespan(relaxed)
    if grid.horizon is not None and makespan > grid.horizon:
        return Curve.never()
    first = makespan if grid.objectives.first == "makespan" else least_tardiness(relaxed)
    is_energy = grid.objectives.second == "energy"
    count = 1 if grid.objectives.first == "tardiness" else _ENERGY_DEADLINES if is_energy else _COST_DEADLINES
    deadlines = _deadlines(makespan, min(grid.latest, _LOOSE * makespan) if is_energy else grid.latest, count)
    deadlines[-1] = grid.latest
    firsts = [first, *(deadline + 1 for deadline in deadlines[:-1])]
    seconds = (
        least_energy(relaxed, deadlines if is_energy else [grid.latest]) + grid.base_power * makespan
    ).tolist()
    if not is_energy:
        seconds = least_cost(relaxed, makespan, seconds[0], deadlines)
    return Curve.stairs((x, max(0, y - grid.axes.offset)) for x, y in zip(firsts, seconds, strict=True))


def _deadlines(least: int, most: int, count: int) -> list[int]:
    """They crowd towards the tight end."""
    return sorted({least + (most - least) * (k + 1) ** 2 // count**2 for k in range(count)})
