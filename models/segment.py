"""From one schedule to a whole segment of the front, under either sequencing rule.

Fix every machine's sequence and the gaps in which it is off. What is left is a linear program of
differences between starts, so its vertices are whole, and its least energy is convex in the makespan.
"""

from __future__ import annotations

from bisect import bisect_right
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

import highspy
import numpy as np

from remanopt.common.budget import Budget
from remanopt.instances.grid import Grid, Ints
from remanopt.models.frame import precedences
from remanopt.models.question import OutOfTimeError
from remanopt.schedules.rules import Rules
from remanopt.schedules.search.curve import Curve
from remanopt.schedules.search.plan import Plan
from remanopt.schedules.timing.chain import gap_prices


def is_feasible(plan: Plan, rules: Rules) -> bool:
    """Whether a plan keeps to the routes, to one operation at a time, and to the sequencing rule."""
    start, end = plan.start, plan.start + plan.grid.time
    return (
        bool((start[plan.grid.time > 0] >= 0).all())
        and all(start[following, p] >= end[m, p] for m, following, p in precedences(plan.grid))
        and all(start[m, q] >= end[m, p] for m, p, q in _neighbours(plan))
        and (rules.sequencing == "free" or plan.order is not None)
    )


def _neighbours(plan: Plan) -> list[tuple[int, int, int]]:
    """Every (machine, product, the next product on it)."""
    return [
        (machine, *pair)
        for machine, (start, time) in enumerate(zip(plan.start, plan.grid.time, strict=True))
        for pair in pairwise(p for p in start.argsort().tolist() if time[p])
    ]


class Corner(NamedTuple):
    makespan: int
    avoidable: int
    start: Ints


@dataclass(frozen=True, eq=False)
class Segment:
    """The schedules that share a plan's sequences and switch-offs, as a source for the archive."""

    plan: Plan
    switching: bool
    corners: list[Corner]

    @cached_property
    def curve(self) -> Curve:
        return Curve.through(corner[:2] for corner in self.corners)

    @property
    def order(self) -> Ints | None:
        return self.plan.order

    def plan_at(self, makespan: int) -> Plan:
        """Rounding down a blend of two corners keeps every difference constraint, and stays optimal."""
        index = bisect_right(self.corners, makespan, key=lambda corner: corner.makespan)
        left = self.corners[index - 1]
        start = left.start
        if index < len(self.corners):
            right = self.corners[index]
            moves = (right.start - start).astype(object) * int(makespan - left.makespan)  # may pass 64 bits
            start = start + (moves // (right.makespan - left.makespan)).astype(np.int64)
        return Plan.of(self.plan.grid, start, self.switching)


def segment_of(plan: Plan, switching: bool, budget: Budget) -> Segment | None:
    """The segment through a feasible plan, unless the budget ends or floats are too coarse for it."""
    try:
        return Segment(plan, switching, _corners(_Program(plan, switching), budget))
    except (OutOfTimeError, FloatingPointError):
        return None


def _corners(program: _Program, budget: Budget) -> list[Corner]:
    """Slopes are whole, so a line of half a slope touches the curve at exactly one corner."""
    corners = [program.solve(time_price=program.steepest + 0.5)]
    pending = [program.solve(time_price=0.5)]
    while pending and pending[-1].makespan > corners[-1].makespan:
        if budget.expired:
            raise OutOfTimeError
        left, right = corners[-1], pending[-1]
        slope, rest = divmod(right.avoidable - left.avoidable, right.makespan - left.makespan)
        middle = program.solve(time_price=-slope - 0.5)
        if left.makespan < middle.makespan < right.makespan:
            pending.append(middle)
        elif rest or middle.makespan != right.makespan:
            raise FloatingPointError
        else:
            corners.append(pending.pop())
    return corners


class _Program:
    """Columns are the starts, then the makespan. Each row bounds one column less another."""

    def __init__(self, plan: Plan, switching: bool) -> None:
        self.grid: Grid = plan.grid
        self.rows: list[tuple[int, int, int, float]] = []
        self.cost = np.zeros(self.grid.time.size + 1, dtype=np.int64)
        self.fixed_cost = 0
        self._add_routes()
        self._add_sequences(plan, switching)
        self.steepest = int(self.cost[self.cost > 0].sum())
        self.highs = self._load()

    def _add_routes(self) -> None:
        time, width = self.grid.time, self.grid.product_count
        for m, following, p in precedences(self.grid):
            self.rows.append((m * width + p, following * width + p, int(time[m, p]), np.inf))
        for column in np.flatnonzero(time).tolist():
            self.rows.append((column, time.size, int(time.flat[column]), np.inf))

    def _add_sequences(self, plan: Plan, switching: bool) -> None:
        grid, width = self.grid, self.grid.product_count
        power, least_off = gap_prices(grid, switching)
        for m, p, q in _neighbours(plan):
            earlier, later, time = m * width + p, m * width + q, int(grid.time[m, p])
            if m in (0, grid.machine_count - 1):
                self.rows.append((earlier, later, time, time))
            elif power[m] and plan.start[m, q] - plan.start[m, p] - time >= least_off[m]:
                self.rows.append((earlier, later, time + int(least_off[m]), np.inf))
                self.fixed_cost += int(grid.cycle[m])
            else:
                self.rows.append((earlier, later, time, np.inf))
                self.cost[[earlier, later]] += -power[m], power[m]
                self.fixed_cost -= int(power[m]) * time

    def _load(self) -> highspy.Highs:
        highs = highspy.Highs()
        highs.silent()
        highs.setOptionValue("solver", "simplex")
        highs.setOptionValue("presolve", "off")
        columns, rows = len(self.cost), np.array(self.rows).reshape(-1, 4)
        highs.addVars(columns, np.zeros(columns), np.full(columns, np.inf))
        firsts, signs = np.arange(0, 2 * len(rows), 2), np.tile([-1.0, 1.0], len(rows))
        highs.addRows(len(rows), rows[:, 2], rows[:, 3], len(signs), firsts, rows[:, :2].ravel(), signs)
        return highs

    def solve(self, time_price: float) -> Corner:
        """The least of energy + `time_price` × makespan."""
        weights = np.append(self.cost[:-1], time_price)
        self.highs.changeColsCost(len(weights), np.arange(len(weights)), weights)
        self.highs.run()
        if self.highs.getModelStatus() != highspy.HighsModelStatus.kOptimal:
            raise FloatingPointError
        values = np.rint(self.highs.getSolution().col_value).astype(np.int64)
        if not all(
            least <= values[later] - values[earlier] <= most for earlier, later, least, most in self.rows
        ):
            raise FloatingPointError
        avoidable = self.fixed_cost + int(self.cost.astype(object) @ values.astype(object))
        return Corner(int(values[-1]), avoidable, values[:-1].reshape(self.grid.time.shape))
