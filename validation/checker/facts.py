"""A line shop in the checker's own whole numbers."""

from dataclasses import dataclass
from operator import mul

import numpy as np

from remanopt.instances.shop import Shop
from remanopt.validation.checker.ticks import (
    ENERGY_TICKS,
    NEVER,
    TICKS,
    Bools,
    Floats,
    Ints,
    largest_step,
    once_per_shop,
    shop_ticks,
    thousandths,
    to_ticks,
)

__all__ = ["ENERGY_TICKS", "TICKS", "Bools", "Facts", "Floats", "Ints", "facts_of", "to_ticks"]


@dataclass(frozen=True, eq=False)
class Facts:
    """Indexed by machine, then product. `arcs` holds flat indices: `arcs[0]` ends before `arcs[1]` starts."""

    time: Ints
    arcs: Ints
    working: list[int]
    cycle: list[int]
    idle_power: list[int]
    shortest_off: Ints
    step_ticks: int
    energy_step_ticks: int

    @property
    def least_work(self) -> int:
        return sum(self.working)

    @property
    def needed_cycles(self) -> int:
        return sum(self.cycle)

    @property
    def step(self) -> float:
        """The step of the grid of start times."""
        return self.step_ticks / TICKS

    @property
    def energy_step(self) -> float:
        """The least that the energies of two schedules on the grid can differ by."""
        return self.energy_step_ticks / ENERGY_TICKS


@once_per_shop
def facts_of(shop: Shop) -> Facts:
    times = shop_ticks([(*m.time, m.on_time, m.off_time) for m in shop.machines])
    powers = thousandths([(*m.power, m.on_power, m.off_power, m.idle_power) for m in shop.machines])
    time = times[:, :-2]
    working, cycle, shortest_off = [], [], []
    for own_times, (*own_powers, idle_power) in zip(times.tolist(), powers.tolist(), strict=True):
        energies = list(map(mul, own_times, own_powers))
        working.append(sum(energies[:-2]))
        cycle.append(sum(energies[-2:]) if any(own_times[:-2]) else 0)
        pays_from = cycle[-1] // idle_power + 1 if idle_power else NEVER
        shortest_off.append(min(max(pays_from, sum(own_times[-2:])), NEVER))
    step = largest_step(times, TICKS)
    return Facts(
        time=time,
        arcs=_arcs(shop, time > 0),
        working=working,
        cycle=cycle,
        idle_power=powers[:, -1].tolist(),
        shortest_off=np.array(shortest_off, dtype=np.int64),
        step_ticks=step,
        energy_step_ticks=step * largest_step(powers, 1000),
    )


def _arcs(shop: Shop, works: Bools) -> Ints:
    """Each operation after the product's previous one on its way through a line."""
    assembly, products = len(works) - 1, works.shape[1]
    routes, first = [], 1
    for line in shop.lines:
        routes.append([0, *range(first, first + len(line.stations)), assembly])
        first += len(line.stations)
    arcs = []
    for route in routes or [[0, assembly]]:
        previous = np.full(products, -1)
        for machine in route:
            here = machine * products + np.arange(products)
            arcs.append(np.stack([previous, here])[:, works[machine] & (previous >= 0)])
            previous = np.where(works[machine], here, previous)
    codes = np.unique(np.array([works.size, 1]) @ np.concatenate(arcs, axis=1))
    return np.stack(np.divmod(codes, works.size))
