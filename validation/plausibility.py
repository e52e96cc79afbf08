"""The energy conventions under which bare points, impossible or far off, would be plausible.

Points bring no schedules, so the reference's stand in: each as it is timed, and with every start as early
as it can be. Between those two lies what a heuristic of that makespan may be expected to reach.
"""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from functools import cache, cached_property
from typing import NamedTuple

import numpy as np

from remanopt.common.errors import InputError
from remanopt.instances.shop import Shop
from remanopt.schedules.problem import Problem
from remanopt.schedules.rules import Rules
from remanopt.schedules.schedule import Schedule, pair_of
from remanopt.schedules.search import general_earliest
from remanopt.schedules.search.earliest import earliest_plan
from remanopt.validation import library
from remanopt.validation.checker.any_shop import audit_starts
from remanopt.validation.checker.ticks import Floats, Ints
from remanopt.validation.conventions import conventions_near, fitting, naming, spread
from remanopt.validation.indicators import best_energy
from remanopt.validation.reference_front import ReferenceFront
from remanopt.validation.scales import Scales

_MOST_POINTS = 4
_NEARER, _MUCH_NEARER = 4, 10


class _Band(NamedTuple):
    """The least and the most that the stand-ins use, at each point."""

    low: Floats
    high: Floats

    def miss(self, values: Floats) -> float:
        return float(np.maximum(np.maximum(self.low - values, values - self.high), 0).mean())

    def distance(self, values: Floats) -> float:
        return float(np.minimum(abs(self.low - values), abs(self.high - values)).mean())


class StandIns:
    """For all the fronts that are measured against one reference."""

    def __init__(self, yardstick: ReferenceFront) -> None:
        self.yardstick = yardstick
        self.problem = Problem(yardstick.shop, yardstick.rules, yardstick.objectives)

    def is_suspect(self, points: Floats) -> bool:
        """Whether points are impossible, or further above the reference than it is above the floor."""
        yardstick = self.yardstick
        if yardstick.scales.beat(yardstick.bound, points).any():
            return True
        if not len(yardstick.front) or not len(points):
            return False
        excess = points[:, 1] - best_energy(yardstick.front, np.maximum(points[:, 0], yardstick.front[0, 0]))
        return bool(excess.mean() > self._scale)

    def notes_on(self, points: Floats, rounding: Floats) -> list[str]:
        """For suspect points. `rounding` is that of each one's second objective."""
        yardstick, rules = self.yardstick, self.yardstick.rules
        is_too_fast = np.isinf(yardstick.scales.least_second(yardstick.bound, points[:, 0]))
        if is_too_fast.any() or not self._schedules:
            return []
        chosen = spread(np.argsort(points[:, 0]).tolist(), _MOST_POINTS)
        (firsts, values), is_energy = points[chosen].T, yardstick.objectives.second == "energy"
        stand_ins = [self._at(first) for first in firsts]
        band = cache(lambda other: self._band(stand_ins, other))
        spans = firsts if is_energy and yardstick.objectives.first == "makespan" and len(chosen) > 1 else None
        if exact := fitting(lambda other: band(other).low, values, rounding[chosen], spans, rules):
            return naming("these points equal those of known schedules", exact)
        own, is_impossible = band(rules), yardstick.scales.beat(yardstick.bound, points).any()
        others = sorted(conventions_near(rules)[1:], key=lambda other: band(other).distance(values))
        if is_impossible or own.miss(values) > max(self._scale, (own.high - own.low).mean() / 2):
            statement = "these points would be plausible"
            near = [each for each in others if band(each).miss(values) * _NEARER <= own.miss(values)]
        else:  # poor timing explains them too, so only a close fit is worth a word
            statement = "these points may just be timed poorly, but would be good ones"
            reach = own.distance(values) / _MUCH_NEARER
            near = [each for each in others if abs(band(each).low - values).mean() <= reach]
        return naming(statement, [other for other in near if self._allows(other, points)])

    def earliest(self, order: Ints) -> Schedule | None:
        """Every start as early as it can be, when each machine follows `order`."""
        problem = self.problem
        if problem.line is not None:
            return problem.schedule_of(earliest_plan(problem.line_grid, order, problem.rules.switching))
        if problem.features in general_earliest.SUPPORTS:
            return problem.schedule_of(general_earliest.earliest_general_plan(problem.general_grid, order))
        return None

    def price(self, schedule: Schedule, rules: Rules, delay: float = 0) -> float:
        """The second objective under `rules`. For a negative delay it is extrapolated."""
        if delay < 0:
            now = self.price(schedule, rules)
            return now + delay * (self.price(schedule, rules, 1) - now)
        objectives = self.yardstick.objectives
        rules = replace(rules, sequencing="free")  # the same figures, without the search for a cycle
        audit = audit_starts(schedule.shop, schedule.start + delay, schedule.option, rules, objectives)
        return float(getattr(audit, objectives.second))

    @cached_property
    def _scale(self) -> float:
        front = self.yardstick.front
        if not len(front):
            return 0
        is_energy = self.yardstick.objectives.second == "energy"
        return float(front[0, 1] - (self.yardstick.scales.floor if is_energy else front[-1, 1]))

    @cached_property
    def _schedules(self) -> Sequence[Schedule]:
        if self.yardstick.result:
            return self.yardstick.result.front
        if self.yardstick.objectives == ("makespan", "energy"):
            with suppress(InputError):
                return library.stored_front(self.problem.shop, **vars(self.problem.rules)).front
        plain = self.earliest(np.arange(len(self.problem.shop.products)))
        return [plain] if plain else []

    def _band(self, stand_ins: Sequence[Sequence[tuple[Schedule, float]]], rules: Rules) -> _Band:
        prices = [[self.price(each, rules, delay) for each, delay in own] for own in stand_ins]
        return _Band(np.array([*map(min, prices)]), np.array([*map(max, prices)]))

    def _at(self, first: float) -> list[tuple[Schedule, float]]:
        """The stand-ins at this value of the first objective, each with the delay that brings it there."""
        within = [each for each in self._schedules if pair_of(each)[0] <= first]
        timed = within[-1] if within else self._schedules[0]
        starts = np.fmin.reduce(timed.start, axis=0 if isinstance(timed.shop, Shop) else 1)
        found = filter(None, [timed, self.earliest(np.argsort(starts, kind="stable"))])
        is_makespan = self.yardstick.objectives.first == "makespan"
        return [(each, min(first - each.makespan, 1e9) * is_makespan) for each in found]

    def _allows(self, rules: Rules, points: Floats) -> bool:
        """Whether no point is impossible under `rules`, as far as is known without a search."""
        own, objectives = self.yardstick, self.yardstick.objectives
        scales = Scales.of(own.shop, rules, objectives)
        if stored := library.find_for(Problem(own.shop, rules, objectives)):
            return not scales.beat(stored.bound, points).any()
        if objectives.second == "cost":
            return True
        if _charges_no_less(rules, own.rules) and isinstance(own.shop, Shop):
            return not scales.beat(own.bound + np.array([0, scales.floor - own.scales.floor]), points).any()
        return bool((points[:, 1] >= scales.floor).all())


def _charges_no_less(rules: Rules, other: Rules) -> bool:
    """Whether no schedule has less avoidable energy under `rules` than under `other`."""
    return (
        rules.switching <= other.switching
        and (rules.on_from == "zero") >= (other.on_from == "zero")
        and (rules.on_until == "makespan") >= (other.on_until == "makespan")
        and rules.base_power >= other.base_power
    )
