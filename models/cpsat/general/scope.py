"""Which schedules one model holds: each operation's window and options, and the sequences that are held."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from remanopt.instances.grid import Ints
from remanopt.models.general_bounds.relaxed import Relaxed
from remanopt.schedules.search.general_grid import UNLISTED, GeneralGrid
from remanopt.schedules.search.general_plan import GeneralPlan

Bools = NDArray[np.bool_]


@dataclass(frozen=True, eq=False)
class Scope:
    """Operations that are `is_held` keep, among themselves, their sequence in `around`."""

    relaxed: Relaxed
    end: int
    earliest_start: Ints
    latest_end: Ints
    is_allowed: Bools  # by option
    is_held: Bools
    around: GeneralPlan | None = None

    @classmethod
    def of(cls, relaxed: Relaxed, end: int, most_tardiness: int | None = None) -> Scope:
        """Every schedule that ends by `end`, and is no later than that."""
        grid = relaxed.grid
        deadline = np.full(grid.product_count, end)
        if most_tardiness is not None:
            allowed = grid.due + most_tardiness // np.maximum(grid.weight, 1)
            deadline = np.where(grid.weight > 0, np.minimum(allowed, end), end)
        earliest = np.maximum(relaxed.head, grid.release[grid.product])
        is_held = np.zeros(grid.operation_count, dtype=bool)
        return cls(relaxed, end, earliest, deadline[grid.product] - relaxed.tail, relaxed.is_allowed, is_held)

    @property
    def grid(self) -> GeneralGrid:
        return self.relaxed.grid

    @property
    def latest_start(self) -> Ints:
        latest, kept = self.latest_end - self.relaxed.time, self.grid.kept_start
        return np.where(kept == UNLISTED, latest, np.minimum(kept, latest))

    def near(self, plan: GeneralPlan, is_free: Bools, leeway: Ints) -> Scope:
        """The neighbourhood of a plan. Only free operations change machine or place; each may move a bit."""
        grid = self.grid
        is_used = np.arange(len(grid.operation)) == plan.option[grid.operation]
        return replace(
            self,
            earliest_start=np.maximum(self.earliest_start, plan.start - leeway),
            latest_end=np.minimum(self.latest_end, plan.end + leeway),
            is_allowed=self.is_allowed & (is_used | is_free[grid.operation]),
            is_held=~is_free,
            around=plan,
        )
