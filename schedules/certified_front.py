"""A front, what is proved about it, and how it was made."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from remanopt.instances.general import AnyShop
from remanopt.schedules.kept import Kept
from remanopt.schedules.objectives import DEFAULT, Objectives
from remanopt.schedules.problem import Problem
from remanopt.schedules.rules import Rules
from remanopt.schedules.schedule import Front


class WorstGaps(NamedTuple):
    """How far from optimal a front can be at worst, as fractions. None where the denominator is 0.

    `makespan` is the least makespan over the bound's, minus 1. `excess` is the most energy by which a point
    lies above the bound at its makespan. `energy` is that over the energy floor, and `avoidable_energy`
    is that over the front's largest avoidable energy.
    """

    makespan: float | None
    energy: float | None
    avoidable_energy: float | None
    excess: float


@dataclass(frozen=True, eq=False, repr=False)
class CertifiedFront:
    """The data of a `Result`."""

    shop: AnyShop
    rules: Rules
    front: Front
    bound: tuple[tuple[float, float], ...]
    complete: bool
    method: str
    seed: int
    seconds: float
    stopped: str
    settings: Mapping[str, Any] = field(default_factory=dict)
    versions: Mapping[str, str] = field(default_factory=dict)
    objectives: Objectives = DEFAULT
    constrained: bool = False
    kept: Kept | None = None

    @cached_property
    def energy_floor(self) -> float:
        """The energy that every schedule pays."""
        return Problem(self.shop, self.rules, self.objectives).energy_floor

    @property
    def worst_gaps(self) -> WorstGaps:
        """The distance from the front to its bound."""
        makespans, energies = self.front.objectives.T
        times, least = np.array([(-math.inf, math.inf), *sorted(self._bound)]).T
        at_least = np.minimum.accumulate(least)[np.searchsorted(times, makespans, side="right") - 1]
        excess = round(float((energies - at_least).max(initial=0)), 6)
        return WorstGaps(
            makespan=_fraction(makespans[0] - times[1], times[1]),
            energy=_fraction(excess, self.energy_floor),
            avoidable_energy=_fraction(excess, energies.max() - self.energy_floor),
            excess=excess,
        )

    @property
    def _bound(self) -> tuple[tuple[float, float], ...]:
        return self.bound or ((0, self.energy_floor),)


def _fraction(part: float, whole: float) -> float | None:
    return float(part / whole) if whole > 0 else None
