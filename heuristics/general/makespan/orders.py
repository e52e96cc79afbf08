"""The bees of the fast end under one order: walks of iterated greedy."""

import numpy as np

from remanopt.heuristics.general.draft import Recipe
from remanopt.heuristics.general.finds import Finds
from remanopt.heuristics.general.hive import Bee, Elite, Hive
from remanopt.heuristics.general.makespan.insertion import Cuts, reorder
from remanopt.heuristics.imoabc.hive import Rng, log_uniform, state_from
from remanopt.heuristics.operators.greedy import BEST, Stride

_TEMPERATURES = (0.04, 0.2)  # of a mean operation's time
_PATIENCE = 30  # flights without a better order, after which a walk starts again


class OrderWalker:
    """It keeps the options with which it starts."""

    def __init__(self, hive: Hive, recipe: Recipe) -> None:
        rank = np.zeros(hive.grid.product_count, dtype=np.int64)
        rank[hive.grid.product] = recipe.rank
        self.cuts, self.orders = Cuts.of(hive.shop, recipe.option), np.tile(np.argsort(rank), (3, 1))
        self.makespan, self.failures = np.inf, 0

    def fly(self, hive: Hive, elite: Elite, rng: Rng) -> Finds | None:
        temperature = log_uniform(rng, *_TEMPERATURES) * hive.colony.temperature * hive.mean_time
        insertions = 1 + hive.work // (hive.count + self.cuts.heads.size // 4)
        stride = Stride(0, hive.colony.removed + int(rng.integers(4)), temperature, insertions)
        makespan = reorder(hive.shop, self.cuts, self.orders, stride, state_from(rng), hive.stop)
        if makespan >= self.makespan:
            self.failures += 1
            return None
        self.makespan, self.failures = makespan, 0
        rank = np.argsort(self.orders[BEST])[hive.grid.product]
        return hive.timed(Recipe(rank, self.cuts.option, rank), elite)


class OrderWalks:
    """Walks that start by turns from the archive's fastest schedule and from a new one."""

    def __init__(self, hive: Hive) -> None:
        self.hive, self.started = hive, 0
        self.walkers: list[OrderWalker] = []

    def bees(self, count: int, elite: Elite, rng: Rng) -> list[Bee]:
        self.walkers = [walker for walker in self.walkers if walker.failures < _PATIENCE]
        while len(self.walkers) < count:
            self.started += 1
            is_new = elite.curve.is_never or not self.started % 2
            recipe = self.hive.fresh(rng, 0.0).recipe() if is_new else elite.recipe_at(elite.curve.first)
            self.walkers.append(OrderWalker(self.hive, recipe))
        return [walker.fly for walker in self.walkers]
