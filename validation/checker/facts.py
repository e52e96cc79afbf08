"""A shop in the checker's own whole numbers, worked out apart from the solvers' grid.

Times count ticks, a millionth of the shop's unit. Powers count thousandths. Energies are Python
integers, so they neither round nor overflow.
"""

from dataclasses import dataclass
from functools import lru_cache
from operator import mul

import numpy as np
from numpy.typing import ArrayLike, NDArray

from remanopt.instances.shop import Shop

Ints = NDArray[np.int64]
Floats = NDArray[np.float64]
Bools = NDArray[np.bool_]

TICKS = 1_000_000
ENERGY_TICKS = TICKS * 1000
LATEST = 4e12  # the latest start whose end still fits in 64 bits
NO_GAP = 2**63 - 1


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
    def floor(self) -> float:
        """The energy that every schedule pays."""
        return (sum(self.working) + sum(self.cycle)) / ENERGY_TICKS

    @property
    def step(self) -> float:
        """The step of the grid of start times."""
        return self.step_ticks / TICKS

    @property
    def energy_step(self) -> float:
        """The least that the energies of two schedules on the grid can differ by."""
        return self.energy_step_ticks / ENERGY_TICKS


@lru_cache(maxsize=4)
def facts_of(shop: Shop) -> Facts:
    times = _thousandths([(*m.time, m.on_time, m.off_time) for m in shop.machines]) * 1000
    powers = _thousandths([(*m.power, m.on_power, m.off_power, m.idle_power) for m in shop.machines])
    time = times[:, :-2]
    working, cycle, shortest_off = [], [], []
    for own_times, (*own_powers, idle_power) in zip(times.tolist(), powers.tolist(), strict=True):
        energies = list(map(mul, own_times, own_powers))
        working.append(sum(energies[:-2]))
        cycle.append(sum(energies[-2:]) if any(own_times[:-2]) else 0)
        pays_from = cycle[-1] // idle_power + 1 if idle_power else NO_GAP
        shortest_off.append(min(max(pays_from, sum(own_times[-2:])), NO_GAP))
    step = _largest_divisor(times, TICKS)
    return Facts(
        time=time,
        arcs=_arcs(shop, time > 0),
        working=working,
        cycle=cycle,
        idle_power=powers[:, -1].tolist(),
        shortest_off=np.array(shortest_off, dtype=np.int64),
        step_ticks=step,
        energy_step_ticks=step * _largest_divisor(powers, 1000),
    )


def to_ticks(times: Floats) -> Ints:
    """The nearest ticks. A float that stands for a time of three decimals gives exactly that time."""
    thousandths = np.rint(times * 1000)
    whole = np.floor(times)
    # Just off one half, so that float noise cannot send two times that both end in 5 different ways.
    fine = whole.astype(np.int64) * TICKS + np.floor((times - whole) * TICKS + 0.5037).astype(np.int64)
    return np.where(thousandths / 1000 == times, thousandths.astype(np.int64) * 1000, fine)


def _thousandths(values: ArrayLike) -> Ints:
    whole: Ints = np.rint(np.array(values, dtype=float) * 1000).astype(np.int64)
    return whole


def _largest_divisor(values: Ints, one: int) -> int:
    return next(one // parts for parts in (1, 10, 100, 1000) if not (values % (one // parts)).any())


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
