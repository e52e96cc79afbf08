"""A schedule on the grid, as solvers hand it over."""

from __future__ import annotations

import heapq
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np

from remanopt.instances.grid import Grid, Ints
from remanopt.instances.shop import Shop
from remanopt.schedules.rules import Rules
from remanopt.schedules.schedule import Schedule
from remanopt.schedules.search.curve import Curve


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
        works = grid.time > 0
        by_start = np.argsort(np.where(works, start, np.iinfo(np.int64).max), axis=1)
        begin, time = (np.take_along_axis(values, by_start, axis=1) for values in (start, grid.time))
        gap = np.where(time[:, 1:] > 0, begin[:, 1:] - (begin + time)[:, :-1], 0)
        cost = gap * grid.idle_power[:, None]
        if switching:
            cost = np.where(gap >= grid.cycle_time[:, None], np.minimum(cost, grid.cycle[:, None]), cost)
        return cls(grid, start, int((start + grid.time)[works].max(initial=0)), int(cost.sum()))

    @cached_property
    def curve(self) -> Curve:
        return Curve.stairs([(self.makespan, self.avoidable)])

    @cached_property
    def order(self) -> Ints | None:
        """An order of the products that every machine follows, if there is one."""
        followers: list[set[int]] = [set() for _ in range(self.grid.product_count)]
        for start, time in zip(self.start, self.grid.time, strict=True):
            sequence = np.argsort(start)
            for before, after in pairwise(sequence[time[sequence] > 0].tolist()):
                followers[before].add(after)
        waiting = np.bincount([after for group in followers for after in group], minlength=len(followers))
        ready = np.flatnonzero(waiting == 0).tolist()
        order = []
        while ready:
            order.append(heapq.heappop(ready))
            for after in followers[order[-1]]:
                waiting[after] -= 1
                if not waiting[after]:
                    heapq.heappush(ready, after)
        return np.array(order, dtype=np.int64) if len(order) == len(followers) else None

    def plan_at(self, makespan: int) -> Plan:
        return self


def schedule_of(shop: Shop, rules: Rules, plan: Plan, proved: bool = False) -> Schedule:
    """A plan in the shop's own units."""
    grid = shop.grid
    start = np.where(grid.time > 0, plan.start / grid.time_scale, np.nan)
    return Schedule(shop, rules, start, grid.to_time(plan.makespan), grid.to_energy(plan.avoidable), proved)
