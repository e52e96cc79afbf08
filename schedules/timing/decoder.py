"""From an order to its curve of energy against makespan, and to the schedules along it."""

from __future__ import annotations

import threading
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property, reduce
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from remanopt.common.budget import Budget
from remanopt.common.compiled import Records
from remanopt.instances.grid import Grid, Ints
from remanopt.schedules.search.curve import Curve
from remanopt.schedules.search.pieces import OWNER
from remanopt.schedules.search.plan import Plan
from remanopt.schedules.timing.chain import Chains
from remanopt.schedules.timing.line_timing import SWEPT, least_makespan, start_line, time_line
from remanopt.schedules.timing.machine_dp import slots_for
from remanopt.schedules.timing.overhead import loose_end, overhead_of
from remanopt.schedules.timing.rising import cost_can_rise, point_within, running_minimum
from remanopt.schedules.timing.transport import LAST, zone_lists
from remanopt.schedules.timing.workspace import Workspace

_MOST_ROUNDS = 16
_NO_HINT = zone_lists(1)


class Effort(NamedTuple):
    """Work on each line: makespans to sweep at, kicks at each, and subproblems of the exact search."""

    samples: int
    kicks: int
    subproblems: int


FAST = Effort(samples=5, kicks=1, subproblems=0)


class LineTiming(NamedTuple):
    """One chain's energy at each true makespan. The curve's owners index `patterns`."""

    curve: Curve
    patterns: Records
    is_exact: bool

    def pattern_at(self, makespan: int) -> Records:
        return self.patterns[self.curve.owner(max(makespan, self.curve.first))]

    def is_swept(self, makespan: int) -> bool:
        """Whether the schedule there has too many switch-offs for a pattern."""
        return bool(self.pattern_at(makespan)["row"][0] == SWEPT)


@dataclass(frozen=True, eq=False)
class Timing:
    """An order with its curve: the running minimum of its lines' curves and the overhead together."""

    decoder: Decoder = field(repr=False)
    order: Ints
    lines: tuple[LineTiming, ...] = field(repr=False)

    @cached_property
    def curve(self) -> Curve:
        total = reduce(Curve.plus, (line.curve for line in self.lines))
        if cost_can_rise(self.decoder.grid):
            return running_minimum(total.plus(self.decoder.overhead))
        return total.owned_by(0)

    @property
    def is_exact(self) -> bool:
        """Whether no schedule in this order lies below the curve."""
        return all(line.is_exact for line in self.lines)

    def patterns_at(self, makespans: Sequence[int]) -> Records:
        """Each line's pattern at a makespan of its own, or an empty one where it has none."""
        patterns = zone_lists(len(self.lines), self.lines[0].patterns.shape[1])
        for index, (line, makespan) in enumerate(zip(self.lines, makespans, strict=True)):
            if not line.is_swept(makespan):
                patterns[index] = line.pattern_at(makespan)
        return patterns

    def switch_offs(self, makespans: Sequence[int]) -> dict[int, list[int]]:
        """For the machines of those patterns, the places in the order before which they are off in a gap."""
        chains = self.decoder.space[0]
        places: dict[int, list[int]] = {}
        for top, end, line, makespan in zip(
            chains.tops, chains.tops[1:], self.lines, makespans, strict=False
        ):
            if not line.is_swept(makespan):
                machines, pattern = chains.rows["machine"][top:end].tolist(), line.pattern_at(makespan)
                places |= {machine: [] for machine in machines}
                for row, column, *_ in pattern[: np.argmax(pattern["row"] == LAST)].tolist():
                    if 0 < column - chains.lead < len(self.order):
                        places[machines[row]].append(column - chains.lead)
        return places

    def plan_at(self, makespan: int) -> Plan:
        return self.decoder.plan(self, makespan)


class Decoder:
    """Times orders of one shop. Each thread that uses it gets its own work space."""

    def __init__(self, grid: Grid, switching: bool) -> None:
        self.grid = grid
        self.switching = switching
        self.overhead = overhead_of(grid, switching)
        self._loose_end = loose_end(grid, switching)
        self._local = threading.local()

    @property
    def space(self) -> tuple[Chains, Workspace, Records]:
        if not hasattr(self._local, "space"):
            chains = Chains.of(self.grid, self.switching, may_join=True)
            self._local.space = chains, Workspace.of(chains), slots_for(chains.nodes.shape[1])
        space: tuple[Chains, Workspace, Records] = self._local.space
        return space

    def fast(self, order: ArrayLike, budget: Budget | None = None) -> Timing:
        """A curve that starts at the order's least makespan, and is near exact from there on."""
        return self.refine(self.blank(order), FAST, budget)

    def exact(self, order: ArrayLike, budget: Budget | None = None) -> Timing:
        """The exact curve, or the best one found when the budget ends."""
        *_, timing = self.rounds(order, budget)
        return timing

    def rounds(self, order: ArrayLike, budget: Budget | None = None) -> Iterator[Timing]:
        """Ever better timings, up to the exact one.

        Growing rounds share the time among the lines, and between finding patterns and proving them.
        """
        yield (timing := self.fast(order, budget))
        for number in range(_MOST_ROUNDS):
            if timing.is_exact or (budget and budget.expired):
                return
            effort = Effort(4 * 2**number if number else 0, 2 * 2**number, 2000 * 8**number)
            yield (timing := self.refine(timing, effort, budget, seed=number))

    def blank(self, order: ArrayLike) -> Timing:
        """A timing with no schedule yet, to refine."""
        chains, workspace, _ = self.space
        line = LineTiming(Curve.never(), workspace.patterns[:1].copy(), False)
        return Timing(self, np.array(order, dtype=np.int64), (line,) * (len(chains.tops) - 1))

    def refine(
        self,
        timing: Timing,
        effort: Effort,
        budget: Budget | None = None,
        seed: int = 0,
        hints: Records | None = None,
    ) -> Timing:
        """A timing that is nowhere worse. `hints` has a pattern for each line."""
        chains, workspace, slots = self.space
        least = least_makespan(chains, timing.order)
        state = np.array([seed], dtype=np.uint64)
        flag = budget.flag if budget else np.zeros(1, dtype=np.int64)
        lines = list(timing.lines)
        for index, line in enumerate(lines):
            if not line.is_exact:
                workspace.best[: len(line.curve.rows)] = line.curve.rows
                workspace.patterns[: len(line.patterns)] = line.patterns
                hint = _NO_HINT if hints is None else hints[index]
                done = time_line(
                    chains, index, timing.order, hint, workspace, slots, least, (*effort,), state, flag
                )
                curve = Curve.of(workspace.best)
                lines[index] = LineTiming(
                    curve, workspace.patterns[: curve.rows[:, OWNER].max() + 1].copy(), done
                )
        return Timing(self, timing.order, tuple(lines))

    def plan(self, timing: Timing, makespan: int) -> Plan:
        chains, workspace, slots = self.space
        makespan = point_within(timing.curve, makespan)
        for index, line in enumerate(timing.lines):
            start_line(chains, index, timing.order, workspace, slots, line.pattern_at(makespan), makespan)
        start = np.empty_like(self.grid.time)
        nodes = chains.nodes[:, chains.lead : chains.lead + len(timing.order)]
        start[chains.rows["machine"][:, None], timing.order] = nodes["shift"] + nodes["before"]
        if self._loose_end != 0:
            start[0, timing.order] = nodes["before"][0]
        if self._loose_end != self.grid.machine_count - 1:
            start[-1, timing.order] = nodes["before"][-1] + makespan - chains.rows["work"][-1]
        if chains.trail:
            _end_at(makespan, start, self.grid.time)
        return Plan.of(self.grid, start, self.switching)


def _end_at(makespan: int, start: Ints, time: Ints) -> None:
    """Make `makespan` the true end. Delaying the last operation merges two gaps, so it costs nothing."""
    last = np.argmax(np.where(time > 0, start + time, -1))
    start.flat[last] = makespan - time.flat[last]
