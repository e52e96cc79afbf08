"""All that one machine can do, as the paths from SOURCE to SINK.

A node is a state, a family and a moment. Work leads from READY to DONE, with its setup and its pauses. A gap
leads from DONE to READY, through IDLE or through OFF but never both. The family is that of the last work.
"""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

import numpy as np

from remanopt.instances.grid import Ints
from remanopt.models.cpsat.general.scope import Scope
from remanopt.schedules.search.general_grid import UNLISTED
from remanopt.schedules.search.open_time import OpenTime

Node = tuple[str, int, int]
SOURCE, SINK = ("source", 0, 0), ("sink", 0, 0)
READY, DONE, IDLE, OFF, AT_MAKESPAN = "ready", "done", "idle", "off", "at makespan"


class Work(NamedTuple):
    option: int
    start: int
    end: int


class Arc(NamedTuple):
    tail: Node
    head: Node
    cost: int = 0
    work: Work | None = None


class Network:
    def __init__(self, scope: Scope, machine: int, options: Ints) -> None:
        grid = self.grid = scope.grid
        self.scope, self.machine, self.options = scope, machine, options[scope.is_allowed[options]]
        self.has_setups = bool(grid.longest_setup[machine])
        self.has_free_gaps = not (grid.idle_power[machine] or grid.cycle[machine])
        self.done = READY if self.has_free_gaps else DONE
        self.moments = np.arange(scope.end + 1)
        self.on_time, self.off_time = int(grid.on_time[machine]), int(grid.off_time[machine])
        self.first_family = UNLISTED if self.has_setups else 0
        # An option of each family, to look up the setup after it.
        self.families = {self._family(option): option for option in self.options.tolist()}

    def arcs(self) -> list[Arc]:
        gaps = self._free_gaps() if self.has_free_gaps else self._priced_gaps()
        return [*self._work(), *gaps, Arc(SOURCE, SINK)]

    def _family(self, option: int) -> int:
        return int(self.grid.option_family[option]) if self.has_setups else 0

    def _paid(self, begin: Ints, end: Ints) -> Ints:
        return self.grid.price_until(end) - self.grid.price_until(begin)

    def _switching_on(self, until: Ints) -> Ints:
        return int(self.grid.on_power[self.machine]) * self._paid(until - self.on_time, until)

    def _switching_off(self, since: Ints) -> Ints:
        return int(self.grid.off_power[self.machine]) * self._paid(since, since + self.off_time)

    def _work(self) -> Iterator[Arc]:
        grid, scope, clock = self.grid, self.scope, OpenTime(self.grid.breaks_of(self.machine))
        is_open = clock.at(self.moments + 1) > clock.at(self.moments)
        open_price = np.append(0, np.cumsum(self._paid(self.moments, self.moments + 1) * is_open))
        pauses = np.append(0, np.cumsum(self._pause_costs(clock.breaks)))
        paused = pauses[np.searchsorted(clock.breaks[:, 1], self.moments, side="right")]
        latest_start, setup_power = scope.latest_start, grid.setup_power[self.machine]
        for option in self.options.tolist():
            operation, own = grid.operation[option], self._family(option)
            in_window = (scope.earliest_start[operation] <= self.moments) & (
                self.moments <= latest_start[operation]
            )
            starts = self.moments[is_open & in_window]
            ends = clock.end(clock.at(starts) + grid.time[option])
            earliest = clock.at(grid.moment if grid.kept_start[operation] == UNLISTED else 0)
            for family, previous in {self.first_family: UNLISTED, **self.families}.items():
                reading = clock.at(starts) - grid.setup_between(previous, option)
                fits = (reading >= earliest) & (ends <= scope.latest_end[operation])
                begin, start, end = clock.begin(reading[fits]), starts[fits], ends[fits]
                cost = (
                    grid.power[option] * (open_price[end] - open_price[start]) + paused[end] - paused[begin]
                )
                cost += setup_power * (open_price[start] - open_price[begin])
                for b, s, e, c in np.column_stack([begin, start, end, cost]).tolist():
                    yield Arc((READY, family, b), (self.done, own, e), c, Work(option, s, e))

    def _pause_costs(self, breaks: Ints) -> Ints:
        begin, end = breaks.T
        idling = self.grid.idle_power[self.machine] * self._paid(begin, end)
        may_switch = (end - begin >= self.on_time + self.off_time) & self.grid.rules.switching
        switching = self._switching_off(begin) + self._switching_on(end)
        costs: Ints = np.where(may_switch, np.minimum(idling, switching), idling)
        return costs

    def _free_gaps(self) -> Iterator[Arc]:
        yield Arc(SOURCE, (READY, self.first_family, 0))
        for family in {self.first_family, *self.families}:
            yield from (Arc((READY, family, t), (READY, family, t + 1)) for t in range(self.scope.end))
            yield Arc((READY, family, self.scope.end), SINK)

    def _priced_gaps(self) -> Iterator[Arc]:
        rules = self.grid.rules
        first_on = (self._switching_on(self.moments) * rules.first_cycle).tolist()
        last_off = (self._switching_off(self.moments) * rules.first_cycle).tolist()
        if rules.on_from == "zero":
            yield Arc(SOURCE, (DONE, UNLISTED, 0), first_on[0])
            yield from self._gaps(UNLISTED, [0], [(READY, self.first_family)])
        else:
            yield from (Arc(SOURCE, (READY, self.first_family, t), cost) for t, cost in enumerate(first_on))
        stays_on = rules.on_until == "makespan"
        for family in self.families:
            yield from self._gaps(
                family, range(1, len(last_off)), [(READY, family)] + [(AT_MAKESPAN, 0)] * stays_on
            )
        for last in [(AT_MAKESPAN, 0)] if stays_on else [(DONE, family) for family in self.families]:
            yield from (Arc((*last, t), SINK, cost) for t, cost in enumerate(last_off))

    def _gaps(self, family: int, begins: Iterable[int], exits: list[tuple[str, int]]) -> Iterator[Arc]:
        """Every gap that opens at one of the moments, and leads to one of the states."""
        end, moments, switching = self.scope.end, self.moments, self.grid.rules.switching
        idling = (self.grid.idle_power[self.machine] * self._paid(moments, moments + 1)).tolist()
        going_on, going_off = self._switching_on(moments).tolist(), self._switching_off(moments).tolist()
        for t in begins:
            yield Arc((DONE, family, t), (IDLE, family, t))
            if switching and t + self.off_time <= end:
                yield Arc((DONE, family, t), (OFF, family, t + self.off_time), going_off[t])
        for t in range(end + 1):
            yield from (Arc((IDLE, family, t), (*state, t)) for state in exits)
            if t < end:
                yield Arc((IDLE, family, t), (IDLE, family, t + 1), idling[t])
            if switching and t < end:
                yield Arc((OFF, family, t), (OFF, family, t + 1))
            if switching and t >= self.on_time:
                yield from (Arc((OFF, family, t - self.on_time), (*state, t), going_on[t]) for state in exits)
