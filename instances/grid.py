"""The shop in whole numbers: times in grid steps, energies in the finest unit that they can differ by."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from remanopt.common import limits
from remanopt.common.errors import InputError

Ints = NDArray[np.int64]


@dataclass(frozen=True, eq=False)
class Grid:
    """Arrays are indexed by machine (as in `Shop.machines`), then by product."""

    time: Ints
    idle_power: Ints
    cycle: Ints
    cycle_time: Ints
    floor: int
    lines: tuple[range, ...]
    time_scale: int
    energy_scale: int
    # How energy is counted. A shop's own grid has the defaults, and `grid_under` applies other rules.
    on_from_zero: bool = False
    on_until_makespan: bool = False
    first_cycle: bool = True
    base_power: int = 0

    @classmethod
    def of(cls, time_rows: ArrayLike, power_rows: ArrayLike, line_lengths: Sequence[int]) -> Grid:
        """A machine's times are (*operations, on, off), and its powers (idle, *operations, on, off)."""
        times, time_scale = _whole(time_rows)
        powers, power_scale = _whole(power_rows)
        _check_magnitudes(times, powers, time_scale, power_scale)
        energies = times * powers[:, 1:]
        time = times[:, :-2]
        cycle = energies[:, -2:].sum(axis=1)
        firsts = np.cumsum([1, *line_lengths]).tolist()
        return cls(
            time=_frozen(time),
            idle_power=_frozen(powers[:, 0]),
            cycle=_frozen(cycle),
            cycle_time=_frozen(times[:, -2:].sum(axis=1)),
            floor=int(energies[:, :-2].sum() + cycle[time.any(axis=1)].sum()),
            lines=tuple(map(range, firsts, firsts[1:])),
            time_scale=time_scale,
            energy_scale=time_scale * power_scale,
        )

    @property
    def machine_count(self) -> int:
        return int(self.time.shape[0])

    @property
    def product_count(self) -> int:
        return int(self.time.shape[1])

    @property
    def horizon(self) -> int:
        """A makespan by which the front has reached the floor: the machines working one after another."""
        return int(self.time.sum())

    def to_time(self, steps: int) -> float:
        """Grid steps in the shop's unit of time."""
        return _unscaled(int(steps), self.time_scale)

    def to_energy(self, avoidable: int) -> float:
        """Avoidable energy on the grid as total energy in the shop's unit."""
        return _unscaled(self.floor + int(avoidable), self.energy_scale)

    def to_objectives(self, steps: Ints, avoidable: Ints) -> NDArray[np.float64]:
        """Many makespans and avoidable energies as (makespan, total energy) rows in the shop's units."""
        return np.column_stack([steps / self.time_scale, (avoidable + self.floor) / self.energy_scale])

    def to_steps(self, time: float) -> int:
        """The inverse of `to_time`."""
        return round(time * self.time_scale)

    def to_avoidable(self, energy: float) -> int:
        """The inverse of `to_energy`."""
        return round(energy * self.energy_scale) - self.floor


def scale_of(values: ArrayLike) -> int:
    """The least power of ten that makes whole numbers of values with at most three decimals."""
    return _whole(values)[1]


def _whole(values: ArrayLike) -> tuple[Ints, int]:
    thousandths = np.rint(np.asarray(values, dtype=float) * 1000).astype(np.int64)
    divisor = next(d for d in (1000, 100, 10, 1) if not (thousandths % d).any())
    return thousandths // divisor, 1000 // divisor


def _check_magnitudes(times: Ints, powers: Ints, time_scale: int, power_scale: int) -> None:
    """Refuse a shop in which a time or an energy could lose a digit. Python's integers cannot overflow."""
    time, power = times.astype(object), powers.astype(object)
    span = time.sum()
    if span > limits.HORIZON_STEPS:
        raise InputError(
            f"the durations are too large: they add up to {span:.3g} steps of {1 / time_scale:g}, and the "
            f"limit is {limits.HORIZON_STEPS:.0e}; use a larger unit of time or a coarser --time-step"
        )
    energies = time * power[:, 1:]
    work, cycles = energies[:, :-2], energies[:, -2:]
    most = work.sum() + work.shape[1] * cycles.sum() + span * power[:, 0].sum()
    if most > limits.ENERGY_UNITS:
        raise InputError(
            f"times and powers are too large to count energy exactly: it could reach {most:.3g} units of "
            f"{1 / (time_scale * power_scale):g}, and the limit is {limits.ENERGY_UNITS:.0e}; "
            "use larger units, fewer decimals or a coarser --time-step"
        )


def _frozen(values: Ints) -> Ints:
    copy = values.copy()
    copy.flags.writeable = False
    return copy


def _unscaled(value: int, scale: int) -> float:
    return value // scale if value % scale == 0 else value / scale
