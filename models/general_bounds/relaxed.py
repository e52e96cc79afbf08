"""What holds of each operation and each pool of machines, whichever options and sequences are chosen."""

from collections import defaultdict
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from remanopt.instances.grid import Ints
from remanopt.schedules.search.general_grid import UNLISTED, GeneralGrid
from remanopt.schedules.search.open_time import ScalarOpenTime
from remanopt.schedules.search.pieces import NEVER

_MOST_POOLS = 200  # beyond the single machines


class Capacity:
    """The open time of some machines together, from 0 up to each moment."""

    def __init__(self, grid: GeneralGrid, machines: frozenset[int]) -> None:
        breaks = np.concatenate([grid.breaks_of(machine) for machine in machines])
        moments, changes = (
            np.append(0, breaks.ravel()),
            np.append(len(machines), np.tile([-1, 1], len(breaks))),
        )
        ranked = np.argsort(moments, kind="stable")
        self._moments, self._open = moments[ranked], np.cumsum(changes[ranked])
        self._total = np.append(0, np.cumsum(np.diff(self._moments) * self._open[:-1]))

    def until(self, time: ArrayLike) -> Ints:
        step = np.searchsorted(self._moments, time, side="right") - 1
        total: Ints = self._total[step] + self._open[step] * (time - self._moments[step])
        return total

    def done_by(self, begin: ArrayLike, work: ArrayLike) -> Ints:
        """The first moment by which an amount of work above 0 can be done."""
        total = self.until(begin) + np.asarray(work)
        step = np.searchsorted(self._total, total, side="left") - 1
        time: Ints = self._moments[step] - (self._total[step] - total) // self._open[step]
        return time


class Pool(NamedTuple):
    """Some machines, and the operations that have no option elsewhere."""

    machines: frozenset[int]
    operations: Ints
    capacity: Capacity


class Relaxed:
    """`head` is an operation's earliest start, `end` its earliest end, and `tail` the least work after it."""

    def __init__(self, grid: GeneralGrid) -> None:
        self.grid = grid
        kept = grid.kept_option[grid.operation]
        self.is_allowed = (kept == UNLISTED) | (kept == np.arange(len(kept)))
        self.time = self.least(grid.time)
        self.head, self.end = self._earliest()
        tail, time = [0] * grid.operation_count, self.time.tolist()
        for before, after in grid.arcs[::-1].tolist():
            tail[before] = max(tail[before], tail[after] + time[after])
        self.tail = np.array(tail, dtype=np.int64)

    def least(self, by_option: Ints) -> Ints:
        return self.grid.least(np.where(self.is_allowed, by_option, NEVER))

    def _earliest(self) -> tuple[Ints, Ints]:
        grid = self.grid
        clocks = [ScalarOpenTime(grid.breaks_of(machine)) for machine in range(grid.machine_count)]
        ready = np.maximum(grid.release[grid.product], grid.moment)
        head = np.where(grid.kept_start == UNLISTED, ready, grid.kept_start).tolist()
        before: dict[int, list[int]] = defaultdict(list)
        for earlier, later in grid.arcs.tolist():
            before[later].append(earlier)
        clock, time = [clocks[machine] for machine in grid.machine.tolist()], grid.time.tolist()
        end: list[int] = []
        for operation, options in enumerate(self._options):
            start = head[operation] = max([head[operation], *(end[earlier] for earlier in before[operation])])
            end.append(min(clock[o].end(clock[o].at(start) + time[o]) for o in options))
        return np.array(head, dtype=np.int64), np.array(end, dtype=np.int64)

    @cached_property
    def _options(self) -> list[range]:
        kept = self.grid.kept_option.tolist()
        return [
            self.grid.options_of(k) if own == UNLISTED else range(own, own + 1) for k, own in enumerate(kept)
        ]

    @cached_property
    def groups(self) -> dict[frozenset[int], list[int]]:
        """The operations, by the machines that they may use."""
        machine, groups = self.grid.machine.tolist(), defaultdict(list)
        for operation, options in enumerate(self._options):
            groups[frozenset(machine[options.start : options.stop])].append(operation)
        return groups

    @cached_property
    def islands(self) -> list[frozenset[int]]:
        """The sets of machines that can pass work to each other, directly or not."""
        islands: list[frozenset[int]] = []
        for machines in self.groups:
            joined = machines.union(*(island for island in islands if island & machines))
            islands = [joined, *(island for island in islands if not island & machines)]
        return islands

    @cached_property
    def pools(self) -> list[Pool]:
        """Each machine that some operation needs, each island, and the sets that most operations share."""
        shared = sorted(
            (each for each in self.groups if len(each) > 1), key=lambda each: -len(self.groups[each])
        )
        singles = [machines for machines in self.groups if len(machines) == 1]
        return list(map(self.pool, dict.fromkeys([*singles, *self.islands, *shared[:_MOST_POOLS]])))

    def pool(self, machines: frozenset[int]) -> Pool:
        inside = np.isin(np.arange(self.grid.machine_count), list(machines))
        operations = np.flatnonzero(self.least(inside[self.grid.machine].astype(np.int64)))
        return Pool(machines, operations, Capacity(self.grid, machines))

    @cached_property
    def setups(self) -> dict[int, tuple[int, int]]:
        """For each needed machine: its least time in setups, with the first and without."""
        needed = (pool for pool in self.pools if len(pool.machines) == 1)
        return {min(pool.machines): self._setups(min(pool.machines), pool.operations) for pool in needed}

    def _setups(self, machine: int, operations: Ints) -> tuple[int, int]:
        """Each family that the machine must serve comes first, or follows another family."""
        grid = self.grid
        if not grid.longest_setup[machine]:
            return 0, 0
        options = np.flatnonzero(grid.machine == machine)
        options = options[np.argsort(grid.setup[options], kind="stable")]
        families, places = np.unique(grid.option_family[options], return_index=True)
        cheapest = options[places]
        needed = cheapest[np.isin(families, grid.family[grid.product[operations]])]
        listed = cheapest[grid.changeover_row[cheapest] != UNLISTED]
        unlisted = cheapest[grid.changeover_row[cheapest] == UNLISTED][:2]  # one of them is another family
        previous = np.append(listed, unlisted)[:, None]
        between = np.where(previous == needed, NEVER, grid.setup_between(previous, needed)).min(axis=0)
        first = grid.setup[needed]
        if len(families) == 1:
            return int(first[0]), 0
        return int(between.sum() - max(0, (between - first).max())), int(between.sum() - between.max())
