"""A front, what is proved about it, and how it was made."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from remanopt.instances.general import AnyShop
from remanopt.schedules.kept import Kept
from remanopt.schedules.objectives import DEFAULT, Objectives
from remanopt.schedules.problem import Problem
from remanopt.schedules.rules import Rules
from remanopt.schedules.schedule import Floats, Front, avoidable_energy


class WorstGaps(NamedTuple):
    """How far from optimal a front can be at worst, as fractions. None where the denominator is 0.

    `makespan` is the least makespan over the bound's, minus 1. `excess` is the most energy by which a point
    lies above the bound at its makespan. `energy` is that over the energy floor, and `avoidable_energy`
    is that over the front's largest avoidable energy.

    With other objectives, read tardiness for makespan and cost for energy. Cost has no floor, so `energy` is
    then the excess over the bound's least cost, and `avoidable_energy` is None.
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

    def __post_init__(self) -> None:
        """A schedule may leave its result, so it carries along what narrows its proof."""
        if any(point.kept is not self.kept or point.constrained != self.constrained for point in self.front):
            points = (replace(point, kept=self.kept, constrained=self.constrained) for point in self.front)
            object.__setattr__(self, "front", Front(points))

    @cached_property
    def problem(self) -> Problem:
        """What was solved, but for a researcher's own constraints, which no file can hold."""
        return Problem(self.shop, self.rules, self.objectives, kept=self.kept)

    @cached_property
    def energy_floor(self) -> float:
        """The energy that every schedule pays."""
        return self.problem.energy_floor

    @property
    def worst_gaps(self) -> WorstGaps:
        """The distance from the front to its bound."""
        if not self.front:
            return WorstGaps(None, None, None, 0)
        firsts, seconds = self.front.objectives.T
        times, least = np.array([(-math.inf, math.inf), *sorted(self.known_bound)]).T
        at_least = np.minimum.accumulate(least)[np.searchsorted(times, firsts, side="right") - 1]
        excess = round(float((seconds - at_least).max(initial=0)), 6)
        first_gap = _fraction(firsts[0] - times[1], times[1])
        if self.objectives.second == "cost":
            return WorstGaps(first_gap, _fraction(excess, least.min()), None, excess)
        floor = self.energy_floor
        avoidable = max(avoidable_energy(point, floor) for point in self.front)
        return WorstGaps(first_gap, _fraction(excess, floor), _fraction(excess, avoidable), excess)

    @property
    def certified_hypervolume(self) -> float | None:
        """The front's hypervolume over its bound's, and so at least its share of the exact front's.

        Both are taken from the front's worst corner, pushed out by a tenth of each range, or by one step
        of the first objective and one unit of the second if that is more. It is None without points.
        """
        if not self.front:
            return None
        points = self.front.objectives
        corner = points.max(axis=0) + np.maximum(np.ptp(points, axis=0) / 10, (self.problem.axes.first(1), 1))
        found, possible = (_area(np.array(pairs) - corner) for pairs in (points, sorted(self.known_bound)))
        return math.floor(round(found / max(found, possible), 12) * 1e6) / 1e6

    @property
    def known_bound(self) -> tuple[tuple[float, float], ...]:
        """`bound`, or what holds for any shop if that is empty."""
        return self.bound or ((0, self.energy_floor if self.objectives.second == "energy" else -math.inf),)


def _area(pairs: Floats) -> float:
    """What pairs, by rising first value, dominate below (0, 0)."""
    inside = pairs[(pairs < 0).all(axis=1)]
    widths = np.diff(inside[:, 0], append=0)
    return float(-(widths * np.minimum.accumulate(inside[:, 1]))[widths > 0].sum())


def _fraction(part: float, whole: float) -> float | None:
    return float(part / whole) if whole > 0 else None
