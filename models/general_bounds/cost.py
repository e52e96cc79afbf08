"""A bound on the cost: the work, interrupted at will, is poured into its machines' cheapest open time.

Each price is a base that all energy pays, plus a surplus that at least the work pays, less a negative part
that at most every machine at full power earns.
"""

from collections.abc import Sequence

import numpy as np

from remanopt.instances.grid import Ints
from remanopt.models.general_bounds.relaxed import Capacity, Pool, Relaxed
from remanopt.schedules.search.general_grid import GeneralGrid
from remanopt.schedules.search.pieces import NEVER

_MOST_CELLS = 3_000_000  # pools × price steps × deadlines


def least_cost(relaxed: Relaxed, makespan: int, energy: int, deadlines: Sequence[int]) -> list[int]:
    """For each deadline, given bounds on the makespan and on the energy."""
    grid = relaxed.grid
    base = max(0, int(grid.price.min()))
    surplus = np.maximum(grid.price - base, 0)
    plant = grid.base_power * int(surplus @ np.diff(_edges(grid, 0, makespan)))
    fixed = base * energy + plant - _most_earned(grid)
    partitions = [[relaxed.pool(island) for island in relaxed.islands]]
    if len(relaxed.groups) * len(surplus) * len(deadlines) <= _MOST_CELLS:
        partitions.append([Pool(m, np.array(own), Capacity(grid, m)) for m, own in relaxed.groups.items()])
    poured = [sum(_poured(relaxed, pool, surplus, deadlines) for pool in pools) for pools in partitions]
    return [
        fixed + int(cost) for cost in np.max(np.broadcast_arrays(*poured, np.zeros_like(deadlines)), axis=0)
    ]


def _edges(grid: GeneralGrid, begin: int, end: int) -> Ints:
    """Where each price begins and ends, within a stretch of time."""
    edges: Ints = np.clip(np.concatenate([[begin], grid.price_from[1:], [end]]), begin, max(begin, end))
    return edges


def _most_earned(grid: GeneralGrid) -> int:
    gains = np.maximum(-grid.price, 0)
    earned = grid.base_power * int(gains @ np.diff(_edges(grid, 0, grid.latest)))
    for machine in np.unique(grid.machine):
        edges = _edges(grid, -grid.on_time[machine], grid.latest + grid.off_time[machine])
        earned += int(grid.highest_power[machine]) * int(gains @ np.diff(edges))
    return earned


def _poured(relaxed: Relaxed, pool: Pool, price: Ints, deadlines: Sequence[int]) -> Ints:
    """The greater of two relaxations: powers that go with the operations, or with the machines."""
    grid, own = relaxed.grid, pool.operations
    time, power = relaxed.time[own], relaxed.least(grid.power)[own]
    machines = (
        sorted(pool.machines) if len(pool.machines) * len(price) * len(deadlines) <= _MOST_CELLS // 20 else []
    )
    least_power = np.full(grid.machine_count, NEVER)
    np.minimum.at(least_power, grid.machine, grid.power)
    rates = np.outer(least_power[machines], price).ravel()
    capacities = [Capacity(grid, frozenset([machine])) for machine in machines]
    costs = []
    for deadline in deadlines:
        edges = _edges(grid, relaxed.head[own].min(), deadline - relaxed.tail[own].min())
        cost = _matched(time, power, np.diff(pool.capacity.until(edges)), price)
        if len(machines) > 1:
            rooms = np.concatenate([np.diff(capacity.until(edges)) for capacity in capacities])
            cost = max(cost, _matched(time.sum(keepdims=True), np.ones(1, dtype=np.int64), rooms, rates))
        costs.append(cost)
    return np.array(costs, dtype=np.int64)


def _matched(time: Ints, power: Ints, room: Ints, price: Ints) -> int:
    """The cost when the highest power meets the lowest price, for as much of the work as there is room."""
    by_power, by_price = np.argsort(-power), np.argsort(price)
    worked, filled = np.cumsum(time[by_power]), np.cumsum(room[by_price])
    cuts = np.union1d(worked, filled)
    cuts = cuts[cuts <= min(worked[-1], filled[-1])]
    rates = power[by_power][np.searchsorted(worked, cuts)] * price[by_price][np.searchsorted(filled, cuts)]
    return int(rates @ np.diff(cuts, prepend=0))
