"""pymoo's NSGA-II, the baseline."""

from contextlib import suppress

import numpy as np

from remanopt.heuristics.pymoo_problem import require_pymoo
from remanopt.heuristics.scoring import Scorer
from remanopt.instances.grid import Ints
from remanopt.schedules.search.context import Search

POPULATION = 60  # a generation tries as many orders as the published employed bees and onlookers together


def run(search: Search, decoder: str = "curve", strategy: str = "on-off") -> int:
    """Breed `search.iterations` generations after the first, or until the search is over.

    Every order's whole curve goes to the archive. Returns how many orders its whole generations tried.
    """
    require_pymoo()
    from remanopt.heuristics.nsga2_parts import OutOfTime, ShopProblem, genetic_algorithm

    problem = ShopProblem(Scorer(search, decoder, strategy))
    population = _first_population(search, problem.n_var)
    algorithm = genetic_algorithm(problem, population, POPULATION, search.seed)
    last = 0 if search.grid.product_count == 1 else search.iterations
    with suppress(OutOfTime):
        algorithm.next()
        generation = 0
        while generation != last and algorithm.has_next() and not search.is_over:
            algorithm.next()
            generation += 1
    return int(algorithm.evaluator.n_eval)


def _first_population(search: Search, items: int) -> Ints:
    """Random permutations, whose products follow the user's starting orders as far as there are any."""
    rng = np.random.default_rng([search.seed, items])
    population = np.array([rng.permutation(items) for _ in range(POPULATION)], dtype=np.int64)
    for row, order in zip(population, search.orders, strict=False):
        row[row < len(order)] = order
    return population
