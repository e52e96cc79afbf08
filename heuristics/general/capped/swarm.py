"""Which bees fly in a cycle under a cap, and what they start from."""

from collections.abc import Sequence

from remanopt.heuristics.general.capped.foraging import (
    Forager,
    Manner,
    pinned_wishes,
    plain_wishes,
    wishes_of,
    within_cap,
)
from remanopt.heuristics.general.draft import Recipe
from remanopt.heuristics.general.goals import any_goal
from remanopt.heuristics.general.hive import Elite, Hive
from remanopt.heuristics.general.pricing import Goal
from remanopt.heuristics.imoabc.hive import Rng, log_uniform
from remanopt.instances.grid import Ints
from remanopt.schedules.search.archive import Archive
from remanopt.schedules.search.general_earliest import due_date_order
from remanopt.schedules.search.general_plan import GeneralPlan

_FIRST_RUN, _LONGEST_RUN = 6, 0.5  # flights, and the share of the cycles so far that comes on top
_FROM_UNCAPPED, _FRESH = 0.2, 0.1  # shares of the runs; the others start from the archive
_ON_LIST, _LIST_SHARE = 0.5, 0.4  # of the runs from the archive, and of a run's flights
_CAUTIOUS, _PLAIN, _HELD = 0.1, 0.3, 0.75  # shares of the lists' wishes, summed up; the rest only expect gaps
_LIST_HEATS, _TIMED_HEATS = (0.02, 0.8), (0.03, 0.8)
_ONCE = Manner(1, 1, 0, 0, effort=0)
_MOST_LOOKED_AT, _MOST_FITTED, _FITTED_OPERATIONS = 300, 32, 10_000


class Swarm:
    """Employed bees take ever longer runs, and onlookers one flight from the archive."""

    def __init__(self, hive: Hive, uncapped: Archive[GeneralPlan]) -> None:
        self.hive, self.uncapped, self.cycle = hive, uncapped, 0
        self.employed: list[Forager] = []
        self.most_fitted = min(_MOST_FITTED, 1 + _FITTED_OPERATIONS // hive.count)

    def first_bees(self, orders: Sequence[Ints], elite: Elite, rng: Rng) -> list[Forager]:
        """Plain schedules for the given orders and that of the dates."""
        hive, goal = self.hive, any_goal(self.hive, elite, rng)
        recipes = [
            within_cap(hive.grid, hive.fresh(rng, 0.0, order).recipe())
            for order in (*orders, due_date_order(hive.grid))
        ]
        return [
            Forager(hive, goal, Manner(1, 1, 0.02, 0), recipe, plain_wishes(hive.grid, recipe, is_cautious))
            for recipe in recipes
            for is_cautious in (True, False)
        ]

    def fitting_bees(self, elite: Elite, rng: Rng) -> list[Forager]:
        """Each lays out one schedule that knows no cap, and delays what does not fit."""
        hive, curve, uncapped = self.hive, self.uncapped.curve, Elite(self.uncapped, Archive())
        if curve.is_never:
            return []
        firsts = curve.points(_MOST_LOOKED_AT)
        firsts = rng.permutation(firsts[curve.values(firsts) < elite.curve.values(firsts)])
        recipes = (
            within_cap(hive.grid, uncapped.recipe_at(first)) for first in firsts[: self.most_fitted].tolist()
        )
        goal = any_goal(hive, elite, rng)
        return [Forager(hive, goal, _ONCE, recipe, pinned_wishes(hive.grid, recipe)) for recipe in recipes]

    def bees(self, elite: Elite, rng: Rng) -> list[Forager]:
        colony = self.hive.colony
        self.cycle += 1
        self.employed = [bee for bee in self.employed if not bee.is_done]
        for _ in range(colony.sources - len(self.employed)):
            flights = max(2, round((_FIRST_RUN + _LONGEST_RUN * self.cycle) * log_uniform(rng, 0.25, 1)))
            self.employed.append(self._employed(flights, elite, rng))
        onlookers = (colony.onlookers + self.cycle % 2) // 2
        return [*self.employed, *(self._from_archive(1, elite, rng) for _ in range(onlookers))]

    def _employed(self, flights: int, elite: Elite, rng: Rng) -> Forager:
        hive, draw = self.hive, rng.random()
        if draw < _FROM_UNCAPPED and not self.uncapped.curve.is_never:
            goal = any_goal(hive, elite, rng)
            # The cap delays a schedule, so the one that serves a goal may be any that is sooner.
            first = self.uncapped.curve.first
            first += int(max(0, goal.target - first) * min(1, 2 * rng.random()))
            return self._listing(goal, flights, Elite(self.uncapped, Archive()).recipe_at(first), rng)
        if draw > 1 - _FRESH:
            return self._fresh(flights, elite, rng)
        return self._from_archive(flights, elite, rng)

    def _fresh(self, flights: int, elite: Elite, rng: Rng) -> Forager:
        hive, goal = self.hive, any_goal(self.hive, elite, rng)
        return self._listing(
            goal, flights, hive.fresh(rng, rng.random() * hive.mean_price / goal.steep).recipe(), rng
        )

    def _from_archive(self, flights: int, elite: Elite, rng: Rng) -> Forager:
        if elite.curve.is_never:
            return self._fresh(flights, elite, rng)
        hive, goal = self.hive, any_goal(self.hive, elite, rng)
        recipe = elite.recipe_at(goal.target)
        if rng.random() < _ON_LIST:
            return self._listing(goal, flights, recipe, rng)
        manner = Manner(flights, 0, 0, log_uniform(rng, *_TIMED_HEATS))
        return Forager(hive, goal, manner, recipe, wishes_of(hive.grid, recipe, holds=False))

    def _listing(self, goal: Goal, flights: int, recipe: Recipe, rng: Rng) -> Forager:
        grid, draw = self.hive.grid, rng.random()
        recipe = within_cap(grid, recipe)
        wishes = (
            plain_wishes(grid, recipe, draw < _CAUTIOUS)
            if draw < _PLAIN
            else wishes_of(grid, recipe, draw < _HELD)
        )
        heats = log_uniform(rng, *_LIST_HEATS), log_uniform(rng, *_TIMED_HEATS)
        return Forager(
            self.hive, goal, Manner(flights, max(1, int(_LIST_SHARE * flights)), *heats), recipe, wishes
        )
