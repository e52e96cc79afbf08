"""The sets and constants that the general MILP is written in."""

import math
from collections.abc import Iterable, Iterator
from typing import TypeVar

import numpy as np

from remanopt.common.budget import Budget
from remanopt.common.errors import InputError
from remanopt.models.general_bounds.relaxed import Relaxed
from remanopt.models.question import OutOfTimeError
from remanopt.schedules.search.general_grid import UNLISTED, GeneralGrid

Item = TypeVar("Item")
LARGEST_FOR_EXPORT = 800_000  # constraints


def model_size(grid: GeneralGrid) -> int:
    """About how many constraints the pairs of options and the triples of products need."""
    pairs = np.bincount(grid.machine, minlength=grid.machine_count) ** 2 * (1 + (grid.longest_setup > 0))
    return int(pairs.sum()) + 2 * math.comb(grid.product_count, 3) * (grid.rules.sequencing == "permutation")


def check_size(size: int) -> None:
    """For a model that is handed to the user."""
    if size > LARGEST_FOR_EXPORT:
        raise InputError(
            f"the model would have about {size:,} constraints; the limit for export is {LARGEST_FOR_EXPORT:,}"
        )


class GeneralFrame:
    """For the schedules that end by `latest`."""

    def __init__(self, grid: GeneralGrid, latest: int, budget: Budget | None = None) -> None:
        self.grid, self.latest, self.budget = grid, latest, budget or Budget()
        self.has_one_order = grid.rules.sequencing == "permutation"
        self.time: list[int] = grid.time.tolist()
        self.machine: list[int] = grid.machine.tolist()
        self.operation: list[int] = grid.operation.tolist()
        self.product: list[int] = grid.product.tolist()
        self.arcs = [(before, after) for before, after in grid.arcs.tolist()]
        self.lasts = sorted(set(range(grid.operation_count)) - {before for before, _ in self.arcs})
        self.options: dict[tuple[int, int], list[int]] = {}  # by visit
        for option, visit in enumerate(zip(self.machine, self.operation, strict=True)):
            self.options.setdefault(visit, []).append(option)
        self.operations: dict[int, list[int]] = {}  # by machine
        for machine, operation in sorted(self.options):
            self.operations.setdefault(machine, []).append(operation)
        self.with_setups = [machine for machine in self.operations if grid.longest_setup[machine]]
        self.least_off = self._least_off()
        self._relaxed = Relaxed(grid)
        self.is_allowed: list[int] = self._relaxed.is_allowed.astype(int).tolist()
        self._earlier: list[set[int]] = [set() for _ in self.product]
        for before, after in self.arcs:
            self._earlier[after] |= {before, *self._earlier[before]}

    def _least_off(self) -> dict[int, int]:
        """The shortest gap worth switching off, for each machine that can have one."""
        grid = self.grid
        paying = [machine for machine in self.operations if grid.idle_power[machine] and grid.rules.switching]
        least = {m: int(max(grid.cycle_time[m], grid.cycle[m] // grid.idle_power[m] + 1)) for m in paying}
        return {machine: gap for machine, gap in least.items() if gap < self.latest}

    @property
    def has_room(self) -> bool:
        return all(low <= high for low, high in map(self.start_range, range(len(self.product))))

    def is_certain(self, machine: int, operation: int) -> bool:
        return len(self.options[machine, operation]) == len(self.grid.options_of(operation))

    def precedes(self, operation: int, other: int) -> bool:
        """Whether the product's route leads from one to the other."""
        return operation in self._earlier[other]

    def start_range(self, operation: int) -> tuple[int, int]:
        relaxed, kept = self._relaxed, int(self.grid.kept_start[operation])
        latest = self.latest - int(relaxed.tail[operation] + relaxed.time[operation])
        return int(relaxed.head[operation]), latest if kept == UNLISTED else min(kept, latest)

    def earliest_setup(self, operation: int) -> int:
        return self.grid.moment if self.grid.kept_start[operation] == UNLISTED else 0

    def least_begin(self, machine: int, operation: int) -> int:
        """When the operation's setup can begin at the earliest."""
        return max(0, int(self._relaxed.head[operation] - self.grid.longest_setup[machine]))

    def least_tail(self, machine: int) -> int:
        """The least time from when a machine in use is finally switched off to the makespan."""
        tails = self._relaxed.tail[self.operations[machine]]
        return int(tails.min()) if self.grid.rules.on_until == "last" else 0

    def in_time(self, items: Iterable[Item]) -> Iterator[Item]:
        """The items, for as long as the budget lasts."""
        for item in items:
            if self.budget.flag[0]:
                raise OutOfTimeError
            yield item
