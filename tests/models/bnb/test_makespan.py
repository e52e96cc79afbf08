from dataclasses import replace
from itertools import permutations

import numpy as np
from hypothesis import given, settings
from hypothesis import strategies as st

from remanopt.models.bnb.branching import FINISHED, FOUND, FRONT, Path
from remanopt.models.bnb.makespan import Frontiers, descend_by_makespan
from remanopt.schedules.timing.chain import NONE, Chains
from remanopt.schedules.timing.line_timing import least_makespan
from support.shops import small_shops


def orders_within(grid, limit):
    path, frontiers, depth, found = Path.of(grid), Frontiers.of(grid), NONE, []
    path.levels[0] = 0, grid.product_count, 0, limit, FRONT
    while True:
        flag, pause = np.zeros((2, 1), dtype=np.int64)
        status, depth, _, _ = descend_by_makespan(path, frontiers, limit, depth, 500, flag, pause)
        if status == FINISHED:
            return found
        if status == FOUND:
            found.append(path.order.tolist())


@settings(max_examples=100)
@given(
    small_shops(products=5, lines=3, stations=4, longest=15), st.randoms(), st.booleans(), st.integers(-1, 3)
)
def test_it_lists_just_the_orders_within_a_makespan_and_equal_products_once(shop, random, has_twins, slack):
    grid, products = shop.grid, range(len(shop.products))
    if has_twins:
        grid = replace(
            grid, time=np.ascontiguousarray(grid.time[:, random.choices(products, k=len(products))])
        )
    chains, columns = Chains.of(grid, switching=True), list(map(tuple, grid.time.T.tolist()))
    makespans = {
        tuple(columns[product] for product in order): least_makespan(chains, np.array(order))
        for order in permutations(products)
    }
    limit = min(makespans.values()) + slack
    found = [tuple(columns[product] for product in order) for order in orders_within(grid, limit)]
    assert sorted(found) == sorted(order for order, makespan in makespans.items() if makespan <= limit)
