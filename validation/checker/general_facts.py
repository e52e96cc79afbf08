"""A general shop in the checker's own whole numbers."""

from collections.abc import Iterator
from functools import cached_property
from itertools import count, pairwise
from operator import mul

import numpy as np

from remanopt.instances.general import Chain, GeneralShop
from remanopt.validation.checker.breaks import Breaks
from remanopt.validation.checker.tariff import Tariff
from remanopt.validation.checker.ticks import (
    NEVER,
    TICKS,
    Ints,
    largest_step,
    once_per_shop,
    shop_ticks,
    thousandths,
)


class GeneralFacts:
    """Operations are numbered through all products, and options through all operations."""

    def __init__(self, shop: GeneralShop) -> None:
        self._read_products(shop)
        self._read_options(shop)
        self._read_machines(shop)
        self._read_changeovers(shop)
        self.horizon = NEVER if shop.horizon is None else int(shop_ticks(shop.horizon))
        self.tariff = Tariff(shop) if shop.prices else None
        dates = [shop.horizon or 0, *(begin for begin, _ in shop.prices)]
        dates += [time for m in shop.machines for pair in m.breaks for time in pair]
        dates += [time for m in shop.machines for row in m.changeovers.values() for time in row.values()]
        times = [
            self.time,
            self.setup,
            self.on_time,
            self.off_time,
            self.release,
            self.due,
            shop_ticks(dates),
        ]
        powers = np.concatenate(
            [self.power, self.idle_power, self.on_power, self.off_power, self.setup_power]
        )
        self.step_ticks = largest_step(np.concatenate(times), TICKS)
        self.step = self.step_ticks / TICKS
        self.energy_step = self.step_ticks * largest_step(powers, 1000) / (TICKS * 1000)
        self.tardiness_step = self.step_ticks * largest_step(self.weight, 1000) / (TICKS * 1000)
        self.most_power = int(powers.max(initial=0))

    def _read_products(self, shop: GeneralShop) -> None:
        sizes = np.array([len(each.operations) for each in shop.products])
        self.exists = np.arange(sizes.max()) < sizes[:, None]  # in the shape of a schedule's starts
        self.product, self.place = np.nonzero(self.exists)
        self.first_operation = np.concatenate([[0], np.cumsum(sizes)])
        self.arcs = np.array(list(_arcs(shop)), dtype=np.int64).reshape(-1, 2).T
        self.release = shop_ticks([each.release for each in shop.products])
        self.is_due = any(each.due is not None for each in shop.products)
        self.due = shop_ticks([each.due or 0 for each in shop.products])
        self.weight = thousandths([0 if each.due is None else each.weight for each in shop.products])

    def _read_options(self, shop: GeneralShop) -> None:
        operations = [operation.options for each in shop.products for operation in each.operations]
        options = [option for own in operations for option in own]
        row_of = {machine.name: row for row, machine in enumerate(shop.machines)}
        self.option_count = np.array(list(map(len, operations)), dtype=np.int64)
        self.first_option = np.cumsum(self.option_count) - self.option_count
        self.machine = np.array([row_of[option.machine] for option in options], dtype=np.int64)
        self.time = shop_ticks([option.time for option in options])
        self.setup = shop_ticks([option.setup for option in options])
        self.power = thousandths([option.power for option in options])

    def _read_machines(self, shop: GeneralShop) -> None:
        machines = shop.machines
        self.on_time = shop_ticks([m.on_time for m in machines])
        self.off_time = shop_ticks([m.off_time for m in machines])
        self.on_power = thousandths([m.on_power for m in machines])
        self.off_power = thousandths([m.off_power for m in machines])
        self.idle_power = thousandths([m.idle_power for m in machines])
        self.setup_power = thousandths(
            [m.idle_power if m.setup_power is None else m.setup_power for m in machines]
        )
        self.breaks = Breaks(machines)

    @cached_property
    def least_work(self) -> int:
        """The least working energy of each operation, summed."""
        energies = list(map(mul, self.time.tolist(), self.power.tolist()))
        return sum(min(energies[a:b]) for a, b in pairwise([*self.first_option.tolist(), len(energies)]))

    @cached_property
    def needed_cycles(self) -> int:
        """The energy of one cycle of each machine that some operation cannot do without."""
        lowest, highest = (
            each.reduceat(self.machine, self.first_option) for each in (np.minimum, np.maximum)
        )
        needed = np.unique(lowest[lowest == highest])
        phases = (self.on_time, self.on_power), (self.off_time, self.off_power)
        return sum(sum(map(mul, time[needed].tolist(), power[needed].tolist())) for time, power in phases)

    def _read_changeovers(self, shop: GeneralShop) -> None:
        names = dict.fromkeys(each.family_name for each in shop.products)
        number_of = {name: number for number, name in enumerate(names)}
        self.family = np.array([number_of[each.family_name] for each in shop.products])
        listed = [
            (row, number_of[earlier], number_of[later], round(time * 1000) * 1000)
            for row, machine in enumerate(shop.machines)
            for earlier, times in machine.changeovers.items()
            for later, time in times.items()
            if earlier in number_of and later in number_of
        ]
        machine, earlier_family, later_family, ticks = np.array(listed, dtype=np.int64).reshape(-1, 4).T
        keys = self._changeover_keys(machine, earlier_family, later_family)
        order = np.argsort(keys)
        self._listed, self._changeover = np.append(keys[order], NEVER), np.append(ticks[order], 0)

    def _changeover_keys(self, machine: Ints, earlier: Ints, later: Ints) -> Ints:
        return (machine * len(self.family) + earlier) * len(self.family) + later

    def setups(self, operation: Ints, option: Ints) -> Ints:
        """The setup before each operation. They are listed by machine, and on each by start."""
        machine, family, setup = (
            self.machine[option],
            self.family[self.product[operation]],
            self.setup[option],
        )
        keys = self._changeover_keys(machine[1:], family[:-1], family[1:])
        found = np.searchsorted(self._listed, keys)
        unlisted = np.where(family[:-1] == family[1:], 0, setup[1:])
        after_another = np.where(self._listed[found] == keys, self._changeover[found], unlisted)
        setup[1:] = np.where(machine[:-1] == machine[1:], after_another, setup[1:])
        return setup


general_facts_of = once_per_shop(GeneralFacts)


def _arcs(shop: GeneralShop) -> Iterator[tuple[int, int]]:
    """Pairs of operations: the first ends before the second starts."""
    numbers = count()

    def numbered(chain: Chain) -> list[int]:
        return [next(numbers) for _ in chain]

    for each in shop.products:
        first, lines = numbered(each.disassembly), [numbered(line) for line in each.lines.values() if line]
        last = numbered(each.assembly)
        yield from pairwise(first)
        for line in lines:
            yield from pairwise([*first[-1:], *line, *last[:1]])
        if not lines:
            yield from pairwise([*first[-1:], *last[:1]])
        yield from pairwise(last)
