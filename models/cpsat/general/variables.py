"""The variables that every model has. Each feature refines them, and adds its own."""

from dataclasses import dataclass, field
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

from ortools.sat.python.cp_model import CpModel, IntVar, LinearExpr

from remanopt.models.cpsat.general.scope import Scope
from remanopt.models.cpsat.general.terms import Linear, Ranged, Terms
from remanopt.schedules.search.open_time import OpenTime


@dataclass(eq=False)
class Task:
    """An option on its machine. Its times mean something only if it is `chosen`."""

    option: int
    operation: int
    time: int
    chosen: IntVar
    start: Ranged
    end: Ranged
    reading: Ranged  # the start on the machine's own clock, which stands still in breaks
    begin: Ranged  # of its setup
    begin_reading: Ranged
    until: Ranged  # its end, or the end of the sleep after it
    setup: Linear = 0  # it is 0 unless the task is chosen
    fixed_setup: int | None = 0  # None if it depends on the task before


class Sleep(NamedTuple):
    """A gap in which a machine may be switched off. Its `length` is 0 unless it `is_off`."""

    is_off: IntVar
    length: Linear
    begin: Ranged
    end: Ranged


Arcs = dict[tuple[Task | None, Task | None], IntVar]
"""Whether one task comes directly after another. None stands before the first and after the last."""


@dataclass(eq=False)
class Timeline:
    """A machine that has tasks. Those in `held` follow each other in that order."""

    machine: int
    clock: OpenTime
    tasks: list[Task]
    held: list[Task]
    is_used: IntVar
    arcs: Arcs = field(default_factory=dict)

    @property
    def has_breaks(self) -> bool:
        return bool(len(self.clock.breaks))

    @property
    def busy_time(self) -> LinearExpr:
        return LinearExpr.sum([task.time * task.chosen + task.setup for task in self.tasks])


class Variables(Terms):
    """`start` and `end` are by operation, and `tasks` holds each operation's allowed options."""

    def __init__(self, model: CpModel, scope: Scope) -> None:
        super().__init__(model)
        self.scope, self.grid = scope, scope.grid
        windows = zip(scope.earliest_start.tolist(), scope.latest_start.tolist(), strict=True)
        self.start = [self.ranged(*window) for window in windows]
        self.end: list[Ranged] = []
        self.tasks = [self._tasks(operation) for operation in range(self.grid.operation_count)]
        by_machine: dict[int, list[Task]] = {}
        for task in (task for own in self.tasks for task in own):
            by_machine.setdefault(int(self.grid.machine[task.option]), []).append(task)
        self.timelines = [self._timeline(*item) for item in sorted(by_machine.items())]

    def _tasks(self, operation: int) -> list[Task]:
        grid, start = self.grid, self.start[operation]
        options = [option for option in grid.options_of(operation) if self.scope.is_allowed[option]]
        times = grid.time[options].tolist()
        may_pause = [bool(len(grid.breaks_of(machine))) for machine in grid.machine[options]]
        if len(set(times)) == 1 and not any(may_pause):
            end = start.plus(times[0])
        else:
            end = self.ranged(start.low + min(times), int(self.scope.latest_end[operation]))
        self.end.append(end)
        return [
            Task(
                option,
                operation,
                time,
                chosen=self.true if len(options) == 1 else self.literal(),
                start=start,
                end=(own_end := end if pauses else start.plus(time)),
                reading=start,
                begin=start,
                begin_reading=start,
                until=own_end,
            )
            for option, time, pauses in zip(options, times, may_pause, strict=True)
        ]

    def _timeline(self, machine: int, tasks: list[Task]) -> Timeline:
        held = [task for task in tasks if self.scope.is_held[task.operation]]
        if plan := self.scope.around:
            held.sort(key=lambda task: plan.start[task.operation])
        is_needed = machine in self.grid.needed_machines
        is_used = self.true if is_needed else self.any_of([task.chosen for task in tasks])
        return Timeline(machine, OpenTime(self.grid.breaks_of(machine)), tasks, held, is_used)

    @cached_property
    def completion(self) -> list[Ranged]:
        """By product. One without operations is complete at 0."""
        firsts, tail = self.grid.first_operation.tolist(), self.scope.relaxed.tail
        return [
            self.greatest([self.end[each] for each in range(first, following) if not tail[each]])
            for first, following in pairwise(firsts)
        ]

    @cached_property
    def makespan(self) -> Ranged:
        """It is exact, since a later end could make a last gap cheaper."""
        return self.greatest(self.completion)

    @cached_property
    def tardiness(self) -> LinearExpr:
        dates = zip(self.completion, self.grid.due.tolist(), self.grid.weight.tolist(), strict=True)
        return LinearExpr.sum(
            [
                weight * self.greatest([completion.plus(-due), self.constant(0)]).value
                for completion, due, weight in dates
                if weight and completion.high > due
            ]
        )
