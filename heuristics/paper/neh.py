"""The earliest-start schedule of an order, and the NEH order that starts the published colony."""

from typing import NamedTuple

import numpy as np

from remanopt.common.budget import Budget
from remanopt.common.compiled import kernel, subroutine
from remanopt.instances.grid import Grid, Ints


class Layout(NamedTuple):
    """`time[product, machine]`. Line j has the machines from `firsts[j]` up to `firsts[j + 1]`."""

    time: Ints
    firsts: Ints

    @classmethod
    def of(cls, grid: Grid) -> "Layout":
        return cls(grid.time.T.copy(), np.array([1, *(line.stop for line in grid.lines)], dtype=np.int64))

    def mirrored(self) -> "Layout":
        """The shop with time running backwards, from assembly to disassembly."""
        return Layout(self.time[:, ::-1].copy(), self.time.shape[1] - self.firsts[::-1])


@subroutine
def _operate(time: Ints, machine: int, arrival: int, before: Ints, after: Ints) -> int:
    """Put one product on one machine. Returns when the product moves on."""
    if time[machine] == 0:
        after[machine] = before[machine]
        return arrival
    end: int = max(arrival, before[machine]) + time[machine]
    after[machine] = end
    return end


@subroutine
def _append(layout: Layout, product: int, before: Ints, after: Ints) -> None:
    """When each machine is free `after` one more product, given when it was free `before`."""
    time, firsts = layout.time[product], layout.firsts
    taken_apart = kit = _operate(time, 0, 0, before, after)
    for line in range(len(firsts) - 1):
        arrival = taken_apart
        for station in range(firsts[line], firsts[line + 1]):
            arrival = _operate(time, station, arrival, before, after)
        kit = max(kit, arrival)
    _operate(time, firsts[-1], kit, before, after)


@kernel
def earliest_ends(layout: Layout, order: Ints, free: Ints) -> None:
    """free[i + 1, machine] = when the machine is done with order[:i + 1]. Row 0 must hold zeros."""
    for place in range(len(order)):
        _append(layout, order[place], free[place], free[place + 1])


@kernel
def _insert(layout: Layout, product: int, heads: Ints, inserted: Ints) -> None:
    for place in range(len(heads)):
        _append(layout, product, heads[place], inserted[place])


def neh(grid: Grid, budget: Budget) -> Ints:
    """Insert the products by decreasing total time, each at the first place where the makespan is least.

    All places are scored in one pass from heads and tails (Taillard's acceleration). Products that are
    left when the budget ends go last.
    """
    layout = Layout.of(grid)
    mirror = layout.mirrored()
    order = np.argsort(-grid.time.sum(axis=0), kind="stable").astype(np.int64)
    heads, tails, inserted = np.zeros((3, len(order), grid.machine_count), dtype=np.int64)
    for count in range(1, len(order)):
        if budget.expired:
            break
        product = order[count]
        earliest_ends(layout, order[:count], heads)
        earliest_ends(mirror, order[:count][::-1].copy(), tails)
        _insert(layout, product, heads[: count + 1], inserted)
        place = int((inserted[: count + 1] + tails[count::-1, ::-1]).max(axis=1).argmin())
        order[place : count + 1] = np.roll(order[place : count + 1], 1)
    return order
