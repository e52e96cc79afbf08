"""The published decoder: one schedule for each order, at that order's least makespan."""

import zlib
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from remanopt.common.errors import InputError
from remanopt.common.randomness import random_state
from remanopt.heuristics.paper.annealing import NO_SWITCHING, NOT_ON, Sliding, anneal, avoidable_energy
from remanopt.heuristics.paper.neh import Layout, earliest_ends
from remanopt.instances.grid import Grid, Ints
from remanopt.schedules.search.curve import Curve
from remanopt.schedules.search.plan import Plan

STRATEGIES = ("null", "energy", "on-off")

# The paper gives no settings. Temperatures are in units of idling through a line's mean operation.
SWEEPS = 16
FIRST_TEMPERATURE = 3.0
LAST_TEMPERATURE = 0.1


@dataclass(frozen=True, eq=False)
class Decoded:
    """An order's schedule. Above the floor it has `energy` by the strategy, `true_energy` by the rules."""

    grid: Grid
    order: Ints
    start_by_place: Ints
    makespan: int
    energy: int
    true_energy: int

    @cached_property
    def curve(self) -> Curve:
        return Curve.stairs([(self.makespan, self.true_energy)])

    def plan_at(self, makespan: int) -> Plan:
        start = np.empty_like(self.start_by_place)
        start[:, self.order] = self.start_by_place
        return Plan(self.grid, start, self.makespan, self.true_energy - self.grid.base_power * self.makespan)


class AnnealingDecoder:
    """Times orders under one strategy, with chance that depends on the seed and the order alone.

    As published, the annealing sees only the gaps between operations. Its schedule is then priced in full.
    """

    def __init__(self, grid: Grid, switching: bool, strategy: str, seed: int, sweeps: int = SWEEPS) -> None:
        if strategy not in STRATEGIES:
            raise InputError(f"strategy must be one of {', '.join(STRATEGIES)}, not {strategy!r}")
        self._grid = grid
        self._seed = seed
        self._layout = Layout.of(grid)
        self._true_tariff = _tariff(grid, switching)
        self._tariff = self._true_tariff if strategy == "on-off" else _tariff(grid, switching=False)
        self._temperatures = _temperatures(grid, 0 if strategy == "null" else sweeps)

    def decode(self, order: Ints) -> Decoded:
        """Build the earliest-start schedule, fix disassembly and assembly, and anneal the lines."""
        free = np.zeros((len(order) + 1, self._grid.machine_count), dtype=np.int64)
        earliest_ends(self._layout, order, free)
        makespan = int(free[-1].max())
        time = self._grid.time.take(order, axis=1)
        start = np.ascontiguousarray(free[1:].T - time)
        best = start.copy()
        sliding = Sliding(self._tariff, time, start, best, np.empty_like(order))
        random = random_state(self._seed, zlib.crc32(order.astype("<i8").tobytes()))
        anneal(sliding, self._layout.firsts, makespan, self._temperatures, random)
        energy = true_energy = self._price(self._tariff, time, best, makespan)
        if self._true_tariff is not self._tariff:
            true_energy = self._price(self._true_tariff, time, best, makespan)
        return Decoded(self._grid, order, best, makespan, energy, true_energy)

    def _price(self, tariff: Ints, time: Ints, start: Ints, makespan: int) -> int:
        grid = self._grid
        on_from, on_until = 0 if grid.on_from_zero else NOT_ON, makespan if grid.on_until_makespan else NOT_ON
        return avoidable_energy(tariff, time, start, on_from, on_until) + grid.base_power * makespan


def _tariff(grid: Grid, switching: bool) -> Ints:
    cycle_time = grid.cycle_time if switching else np.full_like(grid.cycle_time, NO_SWITCHING)
    return np.column_stack([grid.idle_power, grid.cycle, cycle_time])


def _temperatures(grid: Grid, sweeps: int) -> NDArray[np.float64]:
    """For each line, a geometric cooling schedule that does not depend on the units of time and power."""
    scales = []
    for line in grid.lines:
        time = grid.time[line]
        idling = float((time * grid.idle_power[line, None].astype(float)).sum())
        scales.append(idling / np.count_nonzero(time) if idling else 1.0)
    return np.outer(np.array(scales, dtype=float), np.geomspace(FIRST_TEMPERATURE, LAST_TEMPERATURE, sweeps))
