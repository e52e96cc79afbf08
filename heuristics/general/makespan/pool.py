"""The bees of the fast end: tabu walks that start between two good schedules (path relinking)."""

from typing import NamedTuple

import numpy as np

from remanopt.heuristics.general.draft import Recipe
from remanopt.heuristics.general.finds import Finds
from remanopt.heuristics.general.hive import Bee, Elite, Hive
from remanopt.heuristics.general.makespan.graph import Graph
from remanopt.heuristics.general.makespan.tabu import Memory, walk
from remanopt.heuristics.imoabc.hive import Rng, state_from
from remanopt.instances.grid import Ints

_FIRST_SIZE, _GROWTH = 6, 1.5
_PATIENCE = 40  # steps without a better schedule, for each operation, after which a walk ends
_CLOSE = 0.1  # the share of the operations with another predecessor, up to which two schedules are rivals
_STALE = 3  # walks for each member that leave the pool as it was, after which it starts again


class Member(NamedTuple):
    makespan: int
    recipe: Recipe
    previous: Ints  # the option before each operation on its machine


class Walker:
    """One walk, which may take many flights."""

    def __init__(self, hive: Hive, recipe: Recipe, rng: Rng) -> None:
        self.graph = Graph.of(hive.shop, np.argsort(recipe.start, kind="stable"), recipe.option)
        self.memory = Memory.of(hive.shop, int(rng.integers(3, 8)), int(rng.integers(5, 30)))
        self.is_done = False

    @property
    def makespan(self) -> int:
        return int(self.memory.tally["best"][0])

    @property
    def recipe(self) -> Recipe:
        return Recipe(self.memory.best_start, self.memory.best_option, np.zeros_like(self.graph.order))

    def fly(self, hive: Hive, elite: Elite, rng: Rng) -> Finds | None:
        before, tally = self.makespan, self.memory.tally[0]
        can_move = walk(hive.shop, self.graph, self.memory, 2 * hive.work, state_from(rng), hive.stop)
        self.is_done = not can_move or tally["step"] - tally["improved_at"] > _PATIENCE * hive.count
        if self.makespan < before and (elite.curve.is_never or self.makespan <= elite.curve.first):
            return hive.timed(self.recipe, elite)
        return None


class Pool:
    """Good schedules that differ. When it has gone stale it starts again, larger."""

    def __init__(self, hive: Hive) -> None:
        self.hive, self.size = hive, float(_FIRST_SIZE)
        self.members: list[Member] = []
        self.walkers: list[Walker] = []
        self.failures, self.least = 0, np.inf

    def bees(self, count: int, elite: Elite, rng: Rng) -> list[Bee]:
        """The next cycle's bees. Finished walks enter the pool first."""
        for walker in self.walkers:
            self.least = min(self.least, walker.makespan)
            if walker.is_done:
                self._admit(walker)
        self.walkers = [walker for walker in self.walkers if not walker.is_done]
        if not elite.curve.is_never and elite.curve.first < self.least:  # others have found a better one
            self.least = elite.curve.first
            self.walkers.insert(0, Walker(self.hive, elite.recipe_at(elite.curve.first), rng))
        while len(self.walkers) < count:
            self.walkers.append(Walker(self.hive, self._start(rng), rng))
        return [walker.fly for walker in self.walkers[:count]]

    def _start(self, rng: Rng) -> Recipe:
        """A blend of two members' starts keeps every order on which they agree."""
        if len(self.members) < max(2, self.size - len(self.walkers)):
            return self.hive.fresh(rng, thrift=0.0).recipe()
        one, other = (self.members[each].recipe for each in rng.choice(len(self.members), 2, replace=False))
        share = rng.uniform(0.35, 0.65)
        is_first = (rng.random(self.hive.grid.product_count) < share)[self.hive.grid.product]
        start = np.rint(1000 * (share * one.start + (1 - share) * other.start)).astype(np.int64)
        return Recipe(start, np.where(is_first, one.option, other.option), one.rank)

    def _admit(self, walker: Walker) -> None:
        start, option, _ = walker.recipe
        ranked, previous = np.lexsort((start, self.hive.grid.machine[option])), np.empty_like(start)
        previous[ranked] = np.roll(option[ranked], 1)
        new = Member(walker.makespan, walker.recipe, previous)
        is_close = [np.mean(member.previous != previous) <= _CLOSE for member in self.members]
        rivals = [member.makespan for member, close in zip(self.members, is_close, strict=True) if close]
        if not rivals and len(self.members) >= self.size:
            rivals = [self.members[-1].makespan]
        self.failures = self.failures + 1 if new.makespan >= min(rivals, default=np.inf) else 0
        if new.makespan <= min(rivals, default=np.inf):
            others = [member for member, close in zip(self.members, is_close, strict=True) if not close]
            self.members = sorted([new, *others], key=lambda member: member.makespan)[: int(self.size)]
        if self.failures > _STALE * self.size:
            self.members, self.failures, self.size = [], 0, float(int(self.size * _GROWTH))
