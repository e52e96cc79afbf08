"""What all bees of a run share: the shop and its scales, and the archive as it was when their cycle began."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from remanopt.heuristics.general.draft import Draft, Recipe
from remanopt.heuristics.general.finds import Basket, Finds
from remanopt.heuristics.general.layout import layout_of
from remanopt.heuristics.general.listing import AS_CHOSEN, lay_out
from remanopt.heuristics.general.stacking import downstream_order
from remanopt.heuristics.imoabc.colony import Colony
from remanopt.heuristics.imoabc.hive import Rng, log_uniform
from remanopt.instances.grid import Ints
from remanopt.schedules.search.archive import Archive
from remanopt.schedules.search.context import GeneralSearch
from remanopt.schedules.search.curve import Curve
from remanopt.schedules.search.general_grid import UNLISTED, GeneralGrid
from remanopt.schedules.search.general_plan import GeneralPlan
from remanopt.schedules.search.plan import common_order

_WORK, _MOST_WORK = 2500, 4_000_000  # looks at an operation in one flight: for each, and in all
_NO_HOLDS = np.zeros(0, dtype=np.int64)


@dataclass(frozen=True)
class Elite:
    """The run's archive, and the colony's `own` finds, whose recipes are cheaper to come by."""

    shared: Archive[GeneralPlan]
    own: Archive[GeneralPlan]

    @property
    def curve(self) -> Curve:
        return self.shared.curve

    def recipe_at(self, first: int) -> Recipe:
        """The best schedule whose first objective is at most `first`, or else the nearest."""
        first = max(first, self.curve.first)
        if self.own.curve.at(first) <= self.curve.at(first):
            source = self.own.source_at(first)
            assert isinstance(source, Finds)
            return source.recipe_at(first)
        plan = self.shared.source_at(first).plan_at(first)
        order = plan.order if plan.grid.rules.sequencing == "permutation" else None
        rank = np.zeros_like(plan.start) if order is None else np.argsort(order)[plan.grid.product]
        return Recipe(plan.start, plan.option, rank)


Bee = Callable[["Hive", Elite, Rng], Finds | None]


class Hive:
    """`rate` is what a step of time may change in the second objective, on one machine."""

    def __init__(self, search: GeneralSearch, colony: Colony) -> None:
        self.grid = grid = search.grid
        self.colony, self.stop, self.count = colony, search.budget.flag, grid.operation_count
        self.one_order = grid.rules.sequencing == "permutation"
        self.shop = layout_of(grid, self.one_order)
        self.work = min(_MOST_WORK, _WORK * (self.count + 10))
        self.mean_time = float(grid.least(grid.time).mean())
        self.rate = _rate(grid)
        self.is_dated = grid.objectives.first == "tardiness"
        self.first_unit = max(1.0, float(grid.weight.mean())) if self.is_dated else 1.0
        self.mean_price = float(np.abs(self.shop.prices["price"]).mean()) or 1.0
        self.downstream, self._depth = downstream_order(grid), _depths(grid)

    @cached_property
    def has_trade_off(self) -> bool:
        """Whether schedules can differ in the second objective."""
        grid, energy = self.grid, self.grid.time * self.grid.power
        has_powers = grid.idle_power.any() or grid.setup_power.any() or grid.cycle.any() or grid.base_power
        return bool(has_powers or len(grid.price) or (grid.most(energy) > grid.least(energy)).any())

    def basket(self, elite: Elite) -> Basket:
        return Basket.under(elite.curve, self.count)

    def timed(self, recipe: Recipe, elite: Elite) -> Finds:
        """The recipe's options and sequences at their earliest starts, if that is a new schedule."""
        basket = self.basket(elite)
        lay_out(self.shop, Draft.of(self.shop, recipe), _NO_HOLDS, AS_CHOSEN, basket)
        return Finds.of(self.grid, basket)

    def fresh(
        self, rng: Rng, thrift: float, order: Ints | None = None, basket: Basket | None = None
    ) -> Draft:
        """A draft by list scheduling. The products come in `order`, or else roughly by their dates."""
        grid = self.grid
        if order is None:
            dates = np.where(grid.weight > 0, grid.due, grid.due.max()) * self.is_dated + grid.release
            noise = (np.ptp(dates) + 1) * log_uniform(rng, 0.01, 1) * rng.random(grid.product_count)
            order = np.argsort(dates + noise)
        rank = np.argsort(self._after_kept(order))[grid.product]
        overlap = 0.0 if self.one_order else log_uniform(rng, 0.2, 1 + grid.product_count / 4)
        key = np.rint(1000 * (rank + overlap * self._depth)).astype(np.int64)
        draft = Draft.of(self.shop, Recipe(key, self.shop.operations["first_option"], rank * self.one_order))
        lay_out(
            self.shop, draft, _NO_HOLDS, thrift, basket or Basket.under(Curve.stairs([(0, 0)]), self.count)
        )
        return draft

    def _after_kept(self, order: Ints) -> Ints:
        """Under one order, the products that have begun come first, as their machines took them."""
        grid, kept = self.grid, self.shop.kept
        if not (self.one_order and len(kept)):
            return order
        machine, has_begun = grid.machine[grid.kept_option[kept]], np.isin(order, grid.product[kept])
        sequences = [grid.product[kept[machine == each]].tolist() for each in np.unique(machine)]
        waiting = grid.kept_start == UNLISTED
        is_bound = waiting & (grid.least(grid.machine) == grid.most(grid.machine))
        is_bound &= np.isin(grid.product, grid.product[kept])
        last = dict(zip(machine.tolist(), grid.product[kept].tolist(), strict=True))
        for operation in np.flatnonzero(is_bound).tolist():
            if (own := int(grid.machine[grid.first_option[operation]])) in last:
                sequences.append([last[own], int(grid.product[operation])])
        agreed = common_order(grid.product_count, sequences)
        if agreed is None:
            return order
        return np.append(agreed[np.isin(agreed, order[has_begun])], order[~has_begun])


def _rate(grid: GeneralGrid) -> float:
    energy = grid.time * grid.power
    choice = float((grid.most(energy) - grid.least(energy)).sum() / grid.least(grid.time).sum())
    power = float(grid.idle_power.mean()) + choice / 2
    if grid.objectives.second == "energy":
        return power or 1.0
    spread = float(grid.price.std() * grid.least(grid.power).mean())
    return power * float(np.abs(grid.price).mean()) + spread or 1.0


def _depths(grid: GeneralGrid) -> Ints:
    """How many operations of its route come before each, at most."""
    depth = [0] * grid.operation_count
    for earlier, later in grid.arcs.tolist():
        depth[later] = max(depth[later], depth[earlier] + 1)
    return np.array(depth)
