"""The bees of the fast end, on their own."""

from itertools import permutations

import numpy as np
import pytest

import remanopt
from remanopt.heuristics.general.hive import Elite, Hive
from remanopt.heuristics.general.makespan.orders import OrderWalker
from remanopt.heuristics.general.makespan.pool import Walker
from remanopt.heuristics.imoabc.colony import Colony
from remanopt.schedules.problem import Problem
from remanopt.schedules.search.archive import Archive
from remanopt.schedules.search.context import Search
from remanopt.schedules.search.general_earliest import earliest_general_plan
from support.enumeration import enumerated_front
from support.general import random_general_shop

FEATURES = ("parallel", "shared", "modes", "setups", "dates")


def walked(shop, sequencing, seed):
    """A walker after a flight, and its best schedule."""
    problem = Problem.of(shop, sequencing, objectives=("makespan", "energy"))
    hive, rng = Hive(Search(problem.general_grid, problem.rules), Colony()), np.random.default_rng(seed)
    recipe = hive.fresh(rng, thrift=1e3).recipe()
    walker = Walker(hive, recipe, rng) if sequencing == "free" else OrderWalker(hive, recipe)
    finds = walker.fly(hive, Elite(Archive(), Archive()), rng)
    return problem, walker, finds.plan_at(walker.makespan)


@pytest.mark.parametrize("seed", range(10))
def test_tabu_search_reaches_the_least_makespan(seed):
    problem, walker, _ = walked(random_general_shop(seed, features=FEATURES), "free", seed)
    assert walker.makespan == enumerated_front(problem)[0][0]


@pytest.mark.parametrize("seed", range(10))
def test_tabu_search_keeps_its_graph_in_order_and_its_paths_exact(seed):
    _, walker, plan = walked(random_general_shop(seed, 8, 6, FEATURES, longest=9), "free", seed)
    assert (plan.makespan, plan.start.tolist()) == (walker.makespan, walker.recipe.start.tolist())
    nodes, count = walker.graph.nodes, plan.grid.operation_count
    place = np.argsort(walker.graph.order)
    followed = np.flatnonzero(nodes["next"][:count] < count)
    arcs = np.concatenate([plan.grid.arcs, np.column_stack([followed, nodes["next"][followed]])])
    assert (place[arcs[:, 0]] < place[arcs[:, 1]]).all()


@pytest.mark.parametrize("seed", range(4))
def test_iterated_greedy_finds_the_best_order_on_any_routes(seed):
    shop = remanopt.generate(5, 2, seed, features="routes,shared,setups,dates")
    _, walker, plan = walked(shop, "permutation", seed)
    least = min(
        earliest_general_plan(plan.grid, np.array(order)).makespan for order in permutations(range(5))
    )
    assert walker.makespan == plan.makespan == least
