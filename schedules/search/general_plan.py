"""A schedule on a general grid, as solvers hand it over."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from remanopt.instances.grid import Ints
from remanopt.schedules.search.general_grid import UNLISTED, GeneralGrid
from remanopt.schedules.search.open_time import OpenTime
from remanopt.schedules.search.plan import common_order

if TYPE_CHECKING:
    from remanopt.schedules.search.curve import Curve


@dataclass(frozen=True, eq=False)
class GeneralPlan:
    """Each operation's start, end and option, by the grid's numbers, and all four measures in its units."""

    grid: GeneralGrid
    start: Ints
    option: Ints
    end: Ints
    makespan: int
    tardiness: int
    energy: int
    cost: int

    @classmethod
    def of(cls, grid: GeneralGrid, start: Ints, option: Ints) -> GeneralPlan:
        """Work out the measures of starts and options, which are taken to be feasible. Both are copied."""
        start, option = start.astype(np.int64), option.astype(np.int64)
        end, busy = np.zeros_like(start), []
        for operations in _sequences(grid, start, option):
            machine = int(grid.machine[option[operations[0]]])
            end[operations], pieces = _busy(grid, machine, start[operations], option[operations])
            busy.append((machine, pieces))
        makespan = int(end.max(initial=0))
        draws = [np.array([[0], [makespan], [grid.base_power]])]
        for machine, pieces in busy:
            draws += [pieces, _between(grid, machine, pieces, makespan)]
        begin, until, power = np.concatenate(draws, axis=1)
        cost = int(power @ (grid.price_until(until) - grid.price_until(begin))) if len(grid.price) else 0
        completion = np.zeros(grid.product_count, dtype=np.int64)
        np.maximum.at(completion, grid.product, end)
        tardiness = int(grid.weight @ np.maximum(completion - grid.due, 0))
        return cls(grid, start, option, end, makespan, tardiness, int(power @ (until - begin)), cost)

    @property
    def point(self) -> tuple[int, int]:
        """The two objectives, on the grid's axes."""
        first, second = (getattr(self, name) for name in self.grid.objectives)
        return first, second - self.grid.axes.offset

    @cached_property
    def curve(self) -> Curve:
        from remanopt.schedules.search.curve import Curve  # it loads numba, which `check` must not wait for

        return Curve.stairs([self.point])

    @cached_property
    def order(self) -> Ints | None:
        """An order of the products that every machine follows, if there is one."""
        sequences = _sequences(self.grid, self.start, self.option)
        return common_order(self.grid.product_count, (self.grid.product[each].tolist() for each in sequences))

    def plan_at(self, makespan: int) -> GeneralPlan:
        return self


def _sequences(grid: GeneralGrid, start: Ints, option: Ints) -> list[Ints]:
    """The operations of each machine that has any, by start."""
    machine = grid.machine[option]
    ranked = np.lexsort((start, machine))
    return np.split(ranked, np.flatnonzero(np.diff(machine[ranked])) + 1) if len(ranked) else []


def _busy(grid: GeneralGrid, machine: int, start: Ints, option: Ints) -> tuple[Ints, Ints]:
    """The ends of a machine's operations; and the begins, ends and powers of its busy pieces, in order."""
    clock = OpenTime(grid.breaks_of(machine))
    setup = grid.setup_between(np.append(UNLISTED, option[:-1]), option)
    begin = clock.at(start)
    done = begin + grid.time[option]
    low, high = np.column_stack([begin - setup, begin]).ravel(), np.column_stack([begin, done]).ravel()
    power = np.column_stack([np.full_like(option, grid.setup_power[machine]), grid.power[option]]).ravel()
    stretch, begins, ends = clock.pieces(low[low < high], high[low < high])
    return clock.end(done), np.array([begins, ends, power[low < high][stretch]])


def _between(grid: GeneralGrid, machine: int, busy: Ints, makespan: int) -> Ints:
    """The begins, ends and powers of a machine's idling and switching."""
    rules = grid.rules
    on = 0 if rules.on_from == "zero" else busy[0, 0]
    off = makespan if rules.on_until == "makespan" else busy[1, -1]
    begin, end = np.append(on, busy[1]), np.append(busy[0], off)
    on_time, on_power = grid.on_time[machine], grid.on_power[machine]
    off_time, off_power = grid.off_time[machine], grid.off_power[machine]
    # Of two choices that cost the same, the one with less energy is taken.
    saving = grid.idle_power[machine] * (end - begin) - grid.cycle[machine]
    if grid.objectives.second == "cost":
        paid = grid.price_until
        switching = off_power * (paid(begin + off_time) - paid(begin)) + on_power * (
            paid(end) - paid(end - on_time)
        )
        money = grid.idle_power[machine] * (paid(end) - paid(begin)) - switching
        saving = np.where(money == 0, saving, money)
    is_off = (end > begin) & (end - begin >= on_time + off_time) & (saving > 0) & rules.switching
    offs, ons = begin[is_off], end[is_off]
    if rules.first_cycle:
        offs, ons = np.append(offs, off), np.append(ons, on)
    parts = (
        (begin[~is_off], end[~is_off], grid.idle_power[machine]),
        (offs, offs + off_time, off_power),
        (ons - on_time, ons, on_power),
    )
    return np.concatenate(
        [np.array([low, high, np.full_like(low, power)]) for low, high, power in parts], axis=1
    )
