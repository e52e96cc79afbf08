"""The classes that pymoo needs. This is the only module that imports pymoo, an optional extra."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from pymoo.algorithms.moo.nsga2 import NSGA2
from pymoo.config import Config
from pymoo.core.mutation import Mutation
from pymoo.core.problem import Problem
from pymoo.core.termination import NoTermination
from pymoo.operators.crossover.ox import OrderCrossover

from remanopt.common.errors import InputError
from remanopt.heuristics.scoring import Scorer
from remanopt.instances.grid import Ints
from remanopt.schedules.schedule import Floats

Config.warnings["not_compiled"] = False  # pymoo would print it

# The marker's outer positions all mean an end of the curve. Without this margin, any move that shifts the
# marker by one would knock a solution off its least makespan.
_END_MARGIN = 0.2


class OutOfTime(Exception):
    """The budget ended inside a generation."""


class ShopProblem(Problem):  # type: ignore[misc]
    """Minimise makespan and energy over permutations of `range(n_var)`.

    With the curve decoder there is one item more than there are products. That *marker* says where on
    its order's curve a solution lies: early in the permutation for the least makespan, late for the least
    energy. So every operator for permutations applies unchanged, and the place evolves with the order.
    """

    def __init__(self, scorer: Scorer) -> None:
        self._scorer = scorer
        self._marker = scorer.search.grid.product_count
        items = self._marker + scorer.has_curves
        super().__init__(n_var=items, n_obj=2, xl=0, xu=items - 1, vtype=int)

    def __deepcopy__(self, memo: dict[int, Any]) -> "ShopProblem":
        """pymoo copies the problem for its history; all copies feed one front."""
        return self

    def orders(self, solutions: ArrayLike) -> Ints:
        """The orders of product numbers in `solutions`, one row each."""
        rows = self._checked(solutions)
        products: Ints = rows[rows != self._marker]
        return products.reshape(len(rows), self._marker)

    @property
    def front(self) -> Floats:
        """The non-dominated (makespan, energy) pairs on the whole curves of all orders evaluated so far."""
        search = self._scorer.search
        curve = search.archive.curve
        makespans = curve.points()
        return search.grid.to_objectives(makespans, curve.values(makespans))

    def _evaluate(self, x: ArrayLike, out: dict[str, Any], *args: Any, **kwargs: Any) -> None:
        rows = self._checked(x)
        along = (rows == self._marker).argmax(axis=1) / self._marker
        places = np.clip((along - _END_MARGIN) / (1 - 2 * _END_MARGIN), 0, 1)
        pairs = self._scorer.score(self.orders(rows), places)
        if len(pairs) < len(rows):
            raise OutOfTime
        out["F"] = self._scorer.search.grid.to_objectives(*pairs.T)

    def _checked(self, solutions: ArrayLike) -> Ints:
        rows = np.atleast_2d(solutions)
        if rows.shape[1:] != (self.n_var,) or (np.sort(rows, axis=1) != np.arange(self.n_var)).any():
            raise InputError(
                f"each solution must be a permutation of 0 to {self.n_var - 1}: "
                "give the algorithm pymoo's sampling, crossover and mutation for permutations"
            )
        return rows.astype(np.int64)


class ShiftMutation(Mutation):  # type: ignore[misc]
    """Move one item to another position. pymoo's own inversion suits tours, and wrecks flow-shop orders."""

    def _do(
        self, problem: ShopProblem, x: Ints, *args: Any, random_state: np.random.Generator, **kwargs: Any
    ) -> Ints:
        rows = x.tolist()
        for row, (old, new) in zip(rows, random_state.integers(problem.n_var, size=(len(x), 2)), strict=True):
            row.insert(new, row.pop(old))
        return np.array(rows, dtype=np.int64)


def genetic_algorithm(problem: ShopProblem, population: Ints, size: int, seed: int) -> Any:
    """NSGA-II from a first population, ready for `next()`."""
    algorithm = NSGA2(
        pop_size=size, sampling=population, crossover=OrderCrossover(), mutation=ShiftMutation()
    )
    return algorithm.setup(problem, termination=NoTermination(), seed=seed)
