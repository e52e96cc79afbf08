"""A schedule on the grid, as solvers hand it over."""

from __future__ import annotations

import heapq
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import TYPE_CHECKING

import numpy as np

from remanopt.instances.grid import Grid, Ints

if TYPE_CHECKING:
    from remanopt.schedules.search.curve import Curve

_SKIPPED = np.iinfo(np.int64).max  # as a time, it sorts after every operation


@dataclass(frozen=True, eq=False)
class Plan:
    """Start times in grid steps, and their objectives. The entry of a skipped operation means nothing."""

    grid: Grid
    start: Ints
    makespan: int
    avoidable: int

    @classmethod
    def of(cls, grid: Grid, start: Ints, switching: bool) -> Plan:
        """Work out the objectives of start times, which are taken to be feasible."""
        works, finish = grid.time > 0, start + grid.time
        begin, end = np.sort(np.where(works, (start, finish), _SKIPPED))
        gap = np.where(begin[:, 1:] < _SKIPPED, begin[:, 1:] - end[:, :-1], 0)
        last = finish.max(axis=1, where=works, initial=0)
        makespan = int(last.max())
        if grid.on_from_zero:
            gap = np.column_stack([np.where(last > 0, begin[:, 0], 0), gap])
        if grid.on_until_makespan:
            gap = np.column_stack([gap, np.where(last > 0, makespan - last, 0)])
        cost = gap * grid.idle_power[:, None]
        if switching:
            cost = np.where(gap >= grid.cycle_time[:, None], np.minimum(cost, grid.cycle[:, None]), cost)
        return cls(grid, start, makespan, int(cost.sum()))

    @property
    def point(self) -> tuple[int, int]:
        """The makespan, and the energy above the floor."""
        return self.makespan, self.avoidable + self.grid.base_power * self.makespan

    @cached_property
    def curve(self) -> Curve:
        from remanopt.schedules.search.curve import Curve  # it loads numba, which `check` must not wait for

        return Curve.stairs([self.point])

    @cached_property
    def order(self) -> Ints | None:
        """An order of the products that every machine follows, if there is one."""
        sequences = (
            np.flatnonzero(time)[np.argsort(start[time > 0])].tolist()
            for start, time in zip(self.start, self.grid.time, strict=True)
        )
        return common_order(self.grid.product_count, sequences)

    def plan_at(self, makespan: int) -> Plan:
        return self


def common_order(count: int, sequences: Iterable[list[int]]) -> Ints | None:
    """An order of `count` products that agrees with every sequence, if there is one."""
    followers: list[set[int]] = [set() for _ in range(count)]
    for sequence in sequences:
        for before, after in pairwise(sequence):
            if before != after:
                followers[before].add(after)
    waiting = np.bincount([after for group in followers for after in group], minlength=count)
    ready = np.flatnonzero(waiting == 0).tolist()
    order = []
    while ready:
        order.append(heapq.heappop(ready))
        for after in followers[order[-1]]:
            waiting[after] -= 1
            if not waiting[after]:
                heapq.heappush(ready, after)
    return np.array(order, dtype=np.int64) if len(order) == count else None
