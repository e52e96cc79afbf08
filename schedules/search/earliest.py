"""Earliest starts, of one product alone and of a whole order. They need no compilation and no search."""

import numpy as np

from remanopt.instances.grid import Grid, Ints
from remanopt.schedules.search.plan import Plan


def earliest_plan(grid: Grid, order: Ints, switching: bool) -> Plan:
    """The earliest starts when every machine follows `order`, or each its own row of it."""
    orders = np.broadcast_to(order, grid.time.shape)
    start = np.zeros_like(grid.time)

    def process(machine: int, ready: Ints) -> Ints:
        products = orders[machine, grid.time[machine, orders[machine]] > 0]
        time = grid.time[machine, products]
        work_before = time.cumsum() - time
        start[machine, products] = work_before + np.maximum.accumulate(ready[products] - work_before)
        done = ready.copy()
        done[products] = start[machine, products] + time
        return done

    kit = taken_apart = process(0, np.zeros(grid.product_count, dtype=np.int64))
    for line in grid.lines:
        ready = taken_apart
        for station in line:
            ready = process(station, ready)
        kit = np.maximum(kit, ready)
    process(grid.machine_count - 1, kit)
    return Plan.of(grid, start, switching)


def heads_and_tails(grid: Grid) -> tuple[Ints, Ints]:
    """By machine and product: the product's own work that must come before that operation, and after it."""
    time = grid.time
    head, tail = np.zeros((2, *time.shape), dtype=np.int64)
    for line in grid.lines:
        stations = time[line]
        done = stations.cumsum(axis=0)
        head[line], tail[line] = time[0] + done - stations, done[-1] - done + time[-1]
        head[-1] = np.maximum(head[-1], done[-1])
    tail[0] = head[-1] + time[-1]
    head[-1] += time[0]
    return head, tail
