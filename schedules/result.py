"""What a solve returns."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np

from remanopt.instances.errors import InputError
from remanopt.instances.shop import Shop
from remanopt.schedules import summary
from remanopt.schedules.rules import Rules
from remanopt.schedules.schedule import Front, Schedule
from remanopt.schedules.summary import number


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
class Result:
    """A front, what is proved about it, and how it was made."""

    shop: Shop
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

    @property
    def energy_floor(self) -> float:
        """The energy that every schedule pays."""
        return self.shop.grid.to_energy(0)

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

    def pick(self, *, deadline: float | None = None, budget: float | None = None) -> Schedule:
        """The thriftiest schedule within `deadline`, the fastest within an energy `budget`, or the knee.

        The knee has the least sum of both objectives, each divided by its range over the front.
        """
        if deadline is not None and budget is not None:
            raise InputError("give a deadline or an energy budget, not both")
        if deadline is not None:
            return self._within("makespan", "deadline", deadline)
        if budget is not None:
            return self._within("energy", "budget", budget)
        above_best = self.front.objectives - self.front.objectives.min(axis=0)
        ranges = above_best.max(axis=0)
        return self.front[int((above_best / np.where(ranges > 0, ranges, 1)).sum(axis=1).round(12).argmin())]

    def _within(self, objective: str, name: str, limit: float) -> Schedule:
        if math.isnan(limit):
            raise InputError(f"the {name} must be a number")
        column = ("makespan", "energy").index(objective)
        values, others = self.front.objectives[:, column], self.front.objectives[:, 1 - column]
        if values.min() <= limit:
            return self.front[int(np.where(values <= limit, others, np.inf).argmin())]
        best, possible = values.min(), min(pair[column] for pair in self._bound)
        if possible >= best:
            proof = "which is proved to be the least possible"
        elif possible > limit:
            proof = f"which is not proved to be the least, but none can be under {number(possible)}"
        else:
            proof = "which is not proved to be the least: a longer run may do better"
        raise InputError(
            f"no known schedule meets the {name} of {number(limit)}. "
            f"The {('shortest', 'lowest')[column]} known {objective} is {number(best)}, {proof}"
        )

    @property
    def _bound(self) -> tuple[tuple[float, float], ...]:
        return self.bound or ((0, self.energy_floor),)

    def __repr__(self) -> str:
        return f"<Result {summary.headline(self)}>"

    def _repr_html_(self) -> str:
        return summary.as_html(self)


def _fraction(part: float, whole: float) -> float | None:
    return float(part / whole) if whole > 0 else None
