"""The schedules that a bee finds under the archive's curve, and how they enter the archive."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from remanopt.common.compiled import Records, subroutine
from remanopt.heuristics.general.draft import Recipe
from remanopt.instances.grid import Ints
from remanopt.schedules.search.curve import Curve
from remanopt.schedules.search.general_grid import GeneralGrid
from remanopt.schedules.search.general_plan import GeneralPlan
from remanopt.schedules.search.pieces import NEVER, value

_CELLS, _FEWEST, _MOST = 8000, 3, 64  # a basket holds fewer schedules of a larger shop


class Basket(NamedTuple):
    """Non-dominated `points` under the curve `elite`, each with its recipe. A free row's point is NEVER."""

    elite: Ints
    points: Ints
    recipes: Ints

    @classmethod
    def under(cls, elite: Curve, operations: int) -> "Basket":
        size = min(max(_CELLS // operations, _FEWEST), _MOST)
        recipes = np.empty((size, len(Recipe._fields), operations), dtype=np.int64)
        return cls(elite.rows, np.full((size, 2), NEVER), recipes)


@dataclass(frozen=True, eq=False)
class Finds:
    """A source for the archive, which builds a plan only when it is asked for. `points` rise in time."""

    grid: GeneralGrid
    points: Ints
    recipes: Ints

    @classmethod
    def of(cls, grid: GeneralGrid, basket: Basket) -> "Finds":
        filled = np.argsort(basket.points[:, 0])[: np.count_nonzero(basket.points[:, 1] < NEVER)]
        return cls(grid, basket.points[filled], basket.recipes[filled])

    @cached_property
    def curve(self) -> Curve:
        return Curve.stairs(map(tuple, self.points.tolist()))

    @property
    def order(self) -> Ints | None:
        """Its schedules need not share one."""
        return None

    def recipe_at(self, first: int) -> Recipe:
        return Recipe(*self.recipes[np.searchsorted(self.points[:, 0], first, side="right") - 1])

    def plan_at(self, makespan: int) -> GeneralPlan:
        start, option, _ = self.recipe_at(makespan)
        return GeneralPlan.of(self.grid, start, option)


@subroutine
def gather(basket: Basket, slots: Records, first: int, second: int) -> bool:
    """Keep a feasible draft unless it is dominated. In a full basket it replaces its nearest neighbour."""
    if second >= value(basket.elite, first):
        return False
    points = basket.points
    for row in range(len(points)):
        if points[row, 0] <= first and points[row, 1] <= second:
            return False
    place, nearest = 0, NEVER
    for row in range(len(points)):
        distance = abs(points[row, 0] - first)
        if points[row, 0] >= first and points[row, 1] >= second:
            points[row, 0], points[row, 1], distance = NEVER, NEVER, -1
        if distance < nearest:
            place, nearest = row, distance
    points[place, 0], points[place, 1] = first, second
    for operation in range(basket.recipes.shape[2]):
        basket.recipes[place, 0, operation] = slots[operation].start
        basket.recipes[place, 1, operation] = slots[operation].option
        basket.recipes[place, 2, operation] = slots[operation].rank
    return True
