"""Food sources and their employed bees."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from remanopt.heuristics.colony import Colony
from remanopt.heuristics.greedy import Aim, iterated_greedy
from remanopt.heuristics.hive import Hive
from remanopt.heuristics.routes import Group, Routes, coarseness
from remanopt.instances.grid import Ints
from remanopt.schedules.decoder import Timing
from remanopt.schedules.randomness import random_state

_WORK = 10_000_000  # cells scored in one visit: about 10 ms


@dataclass
class FoodSource:
    """A walk through orders toward one place on the front. Row 0 of `orders` is where it is, row 1 its best."""

    routes: Routes
    orders: Ints
    target: int
    is_end: bool
    kept: int
    score: float = np.inf
    trials: int = 0

    @classmethod
    def at_end(cls, hive: Hive, gapless: bool, order: Ints | None = None) -> FoodSource:
        """A source for the least makespan, with or without gaps. Without an order it starts from NEH."""
        groups = [
            Group(line, [m for m in line if gapless and hive.idle_power[m]], 0.0) for line in hive.lines
        ]
        by_work = np.argsort(-hive.grid.time.sum(axis=0), kind="stable")
        orders = np.tile(by_work if order is None else order, (3, 1)).astype(np.int64)
        return cls(Routes.of(hive.grid, groups), orders, 0, True, 0 if order is None else len(order))

    @classmethod
    def along(cls, hive: Hive, timing: Timing, makespan: int) -> FoodSource:
        """A source that must meet `makespan`, and should do so with no gap on machines that now stay on."""
        groups = []
        for line, line_timing in zip(hive.lines, timing.lines, strict=True):
            switched = line_timing.switched_rows(makespan)
            rigid = [m for row, m in enumerate(line) if hive.idle_power[m] and row not in switched]
            groups += [Group(line, [], 4.0), Group(line, rigid, 1.0)]
        orders = np.tile(timing.order, (3, 1))
        return cls(
            Routes.of(hive.grid, groups), orders, makespan // coarseness(hive.grid), False, len(timing.order)
        )

    def visit(self, hive: Hive, colony: Colony, rng: np.random.Generator) -> list[Timing]:
        """Walk on. Returns the best order's timing if that is new."""
        pace = hive.operation_time / coarseness(hive.grid)
        aim = Aim(
            self.target, float(self.is_end), pace, 0.04 * pace * colony.temperature, colony.removed, 1, 0
        )
        insertions = 1 + _WORK // (self.routes.heads.size + 500)
        state = random_state(int(rng.integers(2**63)))
        score = iterated_greedy(self.routes, self.orders, self.kept, aim, insertions, state, hive.budget.flag)
        self.kept = hive.grid.product_count
        if score >= self.score and self.score < np.inf:
            self.trials += 1
            return []
        self.score, self.trials = score, 0
        return [hive.decode(self.orders[1])]
