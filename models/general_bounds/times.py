"""Bounds on the makespan and the tardiness: each product alone, and each pool of machines alone."""

import numpy as np
from numpy.typing import NDArray

from remanopt.instances.grid import Ints
from remanopt.models.general_bounds.relaxed import Pool, Relaxed
from remanopt.schedules.search.pieces import NEVER

_MOST_THRESHOLDS = 16
_MOST_WEIGHTS = 6


def least_makespan(relaxed: Relaxed) -> int:
    paths = int(relaxed.end.max(initial=0))
    loads = (max(_load(relaxed, pool), _with_setups(relaxed, pool)) for pool in relaxed.pools)
    return max([paths, _under_cap(relaxed), *loads])


def _under_cap(relaxed: Relaxed) -> int:
    """The least working energy, drawn at all the power that a cap leaves."""
    grid = relaxed.grid
    if grid.peak_power is None:
        return 0
    # Under a cap that some operation cannot meet any bound holds, and this keeps it within `latest`.
    room = max(grid.peak_power - grid.base_power, int(relaxed.least(grid.power).max(initial=1)))
    return -(-int(relaxed.least(grid.time * grid.power).sum()) // room)


def _load(relaxed: Relaxed, pool: Pool) -> int:
    """The operations with a head of at least h and a tail of at least q need h + their work + q."""
    ranked = pool.operations[np.argsort(-relaxed.head[pool.operations])]
    least = 0
    for threshold in _spread(relaxed.tail[ranked], _MOST_THRESHOLDS):
        chosen = ranked[relaxed.tail[ranked] >= threshold]
        ends = pool.capacity.done_by(relaxed.head[chosen], np.cumsum(relaxed.time[chosen]))
        least = max(least, int((ends + np.minimum.accumulate(relaxed.tail[chosen])).max()))
    return least


def _with_setups(relaxed: Relaxed, pool: Pool) -> int:
    """One machine's work and setups from time 0; or from the least head, less the first setup."""
    if len(pool.machines) > 1:
        return 0
    own, setups = pool.operations, relaxed.setups[min(pool.machines)]
    ends = pool.capacity.done_by([0, relaxed.head[own].min()], relaxed.time[own].sum() + np.array(setups))
    return int(ends.max() + relaxed.tail[own].min())


def least_tardiness(relaxed: Relaxed) -> int:
    """Weights are cut into layers, and each layer is a problem without weights."""
    grid = relaxed.grid
    completion = np.zeros(grid.product_count, dtype=np.int64)
    np.maximum.at(completion, grid.product, relaxed.end)
    alone = np.maximum(completion - grid.due, 0)
    least, below = int(grid.weight @ alone), 0
    for weight in _spread(grid.weight[grid.weight > 0], _MOST_WEIGHTS):
        layer = grid.weight >= weight
        least += (weight - below) * max(
            [0, *(_queueing(relaxed, pool, layer, alone) for pool in relaxed.pools)]
        )
        below = weight
    return least


def _queueing(relaxed: Relaxed, pool: Pool, layer: NDArray[np.bool_], alone: Ints) -> int:
    """What sharing the pool adds to the tardiness of the products `alone`.

    The k-th product to leave the pool cannot do so before the k shortest could. Those times go best with the
    due dates in rising order.
    """
    grid = relaxed.grid
    own = pool.operations[layer[grid.product[pool.operations]]]
    if not len(own):
        return 0
    products, place = np.unique(grid.product[own], return_inverse=True)
    work, tail = np.zeros(len(products), dtype=np.int64), np.full(len(products), NEVER)
    np.add.at(work, place, relaxed.time[own])
    np.minimum.at(tail, place, relaxed.tail[own])
    leaving = pool.capacity.done_by(relaxed.head[own].min(), np.cumsum(np.sort(work)))
    return int(np.maximum(leaving - np.sort(grid.due[products] - tail), 0).sum() - alone[products].sum())


def _spread(values: Ints, most: int) -> list[int]:
    """Up to `most` of the distinct values, rising from the least."""
    distinct = np.unique(values)
    return list(map(int, distinct[:: max(1, -(-len(distinct) // most))]))
