"""A general problem in whole numbers, as its solvers see it."""

from __future__ import annotations

from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from remanopt.instances.grid import Ints
from remanopt.schedules.objectives import Objectives
from remanopt.schedules.rules import Rules
from remanopt.schedules.search.axes import Axes

UNLISTED = -1  # no changeover, no kept start, no previous operation


@dataclass(frozen=True, eq=False, kw_only=True)
class GeneralGrid:
    """Times are in grid steps, and energies in steps × whole powers.

    Operations are numbered product by product, and options operation by operation. An array `first_x` says
    where each owner's x begin, and has one more entry for the end.
    """

    rules: Rules
    objectives: Objectives
    time_scale: int
    power_scale: int
    weight_scale: int
    cost_unit: Fraction  # the money in one unit of price × power × time

    # By product. Without a due date, the weight is 0.
    first_operation: Ints
    release: Ints
    due: Ints
    weight: Ints
    family: Ints

    # By operation
    product: Ints
    first_option: Ints
    arcs: Ints  # rows (before, after) with before < after, by rising after
    kept_start: Ints  # or UNLISTED
    kept_option: Ints  # or UNLISTED
    moment: int  # an operation that is not kept, and its setup, begin then or later

    # By option
    operation: Ints
    machine: Ints
    time: Ints
    power: Ints
    setup: Ints
    changeover_row: Ints  # where its family's row begins in `changeovers`, or UNLISTED
    changeover_column: Ints  # its family's place in such a row of its machine, or UNLISTED
    changeovers: Ints  # times, or UNLISTED

    # By machine
    idle_power: Ints
    setup_power: Ints
    on_time: Ints
    on_power: Ints
    off_time: Ints
    off_power: Ints
    first_break: Ints
    breaks: Ints  # rows (from, to), rising and apart on each machine, and not before 0

    base_power: int
    peak_power: int | None  # rounded down, which loses nothing, since every draw is whole
    horizon: int | None
    price_from: Ints  # rising; empty without prices
    price: Ints

    @property
    def product_count(self) -> int:
        return len(self.release)

    @property
    def operation_count(self) -> int:
        return len(self.product)

    @property
    def machine_count(self) -> int:
        return len(self.idle_power)

    @cached_property
    def cycle(self) -> Ints:
        return self.on_time * self.on_power + self.off_time * self.off_power

    @cached_property
    def cycle_time(self) -> Ints:
        return self.on_time + self.off_time

    def options_of(self, operation: int) -> range:
        return range(self.first_option[operation], self.first_option[operation + 1])

    def least(self, by_option: Ints) -> Ints:
        """For each operation, the least over its options."""
        return np.minimum.reduceat(by_option, self.first_option[:-1])

    def most(self, by_option: Ints) -> Ints:
        return np.maximum.reduceat(by_option, self.first_option[:-1])

    def setup_between(self, previous: ArrayLike, option: ArrayLike) -> Ints:
        """The setup before an option that follows another on its machine, or UNLISTED as the first."""
        previous, option = np.asarray(previous), np.asarray(option)
        row, column = self.changeover_row[previous], self.changeover_column[option]
        is_listed = (previous != UNLISTED) & (row != UNLISTED) & (column != UNLISTED)
        listed = np.where(is_listed, self.changeovers[np.where(is_listed, row + column, 0)], UNLISTED)
        same = self.option_family[previous] == self.option_family[option]
        following = np.where(listed != UNLISTED, listed, np.where(same, 0, self.setup[option]))
        return np.where(previous == UNLISTED, self.setup[option], following)

    @cached_property
    def option_family(self) -> Ints:
        return self.family[self.product[self.operation]]

    @cached_property
    def longest_setup(self) -> Ints:
        """For each machine, no setup on it is longer."""
        longest = np.zeros(self.machine_count, dtype=np.int64)
        np.maximum.at(longest, self.machine, self.setup)
        for machine in np.unique(self.machine[self.changeover_row != UNLISTED]):
            own = (self.machine == machine) & (self.changeover_row != UNLISTED)
            table = slice(self.changeover_row[own].min(), (self.changeover_row + 1)[own].max())
            width = self.changeover_column[own].max()
            longest[machine] = max(longest[machine], self.changeovers[table.start : table.stop + width].max())
        return longest

    @cached_property
    def paying_gap(self) -> Ints:
        """For each machine, the shortest gap in which switching off saves energy, or UNLISTED."""
        shortest = np.maximum(self.cycle_time, self.cycle // np.maximum(self.idle_power, 1) + 1)
        return np.where((self.idle_power > 0) & self.rules.switching, shortest, UNLISTED)

    @cached_property
    def longest_lull(self) -> int:
        """No stretch in which all machines rest needs to be longer.

        Under a cap, every machine that was switched off in it must still be, and all must be off before the
        first comes on again. Then shortening it only cuts out moments, and adds no draw to another.
        """
        if self.peak_power is None:
            return int(self.cycle_time.max(initial=0))
        return int(self.paying_gap.max(initial=self.off_time.max(initial=0) + self.on_time.max(initial=0)))

    @cached_property
    def latest(self) -> int:
        """No point of the front needs a later end.

        After the last date and break, a stretch in which no machine is busy can be shortened to
        `longest_lull` without raising any objective other than a cost.
        """
        last_date = max(
            int(values.max(initial=self.moment)) for values in (self.release, self.breaks, self.kept_start)
        )
        spans = self.most(self.time + self.longest_setup[self.machine]) + self.longest_lull
        enough = last_date + sum(spans.tolist())
        if self.horizon is None:
            return enough
        return self.horizon if self.objectives.second == "cost" else min(self.horizon, enough)

    @cached_property
    def needed_machines(self) -> Ints:
        """The machines that some operation cannot do without."""
        only = self.least(self.machine)
        return np.unique(only[only == self.most(self.machine)])

    @cached_property
    def floor(self) -> int:
        """The energy that every schedule pays."""
        cycles = self.cycle[self.needed_machines].sum() * self.rules.first_cycle
        return int(self.least(self.time * self.power).sum() + cycles)

    @cached_property
    def highest_power(self) -> Ints:
        """The most that each machine ever draws."""
        highest: Ints = np.max([self.idle_power, self.setup_power, self.on_power, self.off_power], axis=0)
        np.maximum.at(highest, self.machine, self.power)
        return highest

    @cached_property
    def most_energy(self) -> int:
        """No schedule that ends by `latest` needs more."""
        spans = (self.latest + self.cycle_time).astype(object)
        return int((self.highest_power.astype(object) * spans).sum()) + self.base_power * self.latest

    @property
    def energy_unit(self) -> Fraction:
        return Fraction(1, self.time_scale * self.power_scale)

    @property
    def tardiness_unit(self) -> Fraction:
        return Fraction(1, self.time_scale * self.weight_scale)

    @cached_property
    def axes(self) -> Axes:
        """The offset is the floor, or a cost that no schedule is under, so that a curve is never negative."""
        first = self.tardiness_unit if self.objectives.first == "tardiness" else Fraction(1, self.time_scale)
        if self.objectives.second == "energy":
            return Axes(first, self.energy_unit, self.floor)
        cheapest = int(self.price.min())
        return Axes(first, self.cost_unit, cheapest * (self.floor if cheapest >= 0 else self.most_energy))

    def price_until(self, times: ArrayLike) -> Ints:
        """The integral of the price from 0 to each time, which may be negative."""
        step = np.maximum(np.searchsorted(self.price_from, times, side="right") - 1, 0)
        integral: Ints = self._price_intercepts[step] + self.price[step] * np.asarray(times)
        return integral

    @cached_property
    def _price_intercepts(self) -> Ints:
        intercepts = np.append(0, np.cumsum(-np.diff(self.price) * self.price_from[1:]))
        at_zero = int(intercepts[max(int(np.searchsorted(self.price_from, 0, side="right")) - 1, 0)])
        shifted: Ints = intercepts - at_zero
        return shifted

    def breaks_of(self, machine: int) -> Ints:
        return self.breaks[self.first_break[machine] : self.first_break[machine + 1]]
