from dataclasses import replace

import numpy as np
from hypothesis import given

from remanopt.common.budget import Budget
from remanopt.heuristics.paper.neh import neh
from remanopt.schedules.search.earliest import earliest_plan
from support.shops import random_shop, small_shops


def textbook_neh(grid):
    def makespan(order):
        part = replace(grid, time=grid.time[:, order])
        return earliest_plan(part, np.arange(len(order)), False).makespan

    order = []
    for product in sorted(range(grid.product_count), key=lambda p: -grid.time[:, p].sum()):
        order = min(([*order[:i], product, *order[i:]] for i in range(len(order) + 1)), key=makespan)
    return order


@given(small_shops(products=6, lines=3))
def test_the_accelerated_insertion_agrees_with_the_textbook(shop):
    assert neh(shop.grid, Budget()).tolist() == textbook_neh(shop.grid)


def test_without_time_the_products_stay_by_decreasing_total_time():
    grid = random_shop(1, 12, [2, 3]).grid
    budget = Budget()
    budget.stop()
    order = neh(grid, budget)
    assert sorted(order) == list(range(12))
    assert (np.diff(grid.time.sum(axis=0)[order]) <= 0).all()
