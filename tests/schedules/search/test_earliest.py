import numpy as np
from hypothesis import given, settings

from remanopt.instances.shop import Machine
from remanopt.schedules.rules import Rules
from remanopt.schedules.search.earliest import earliest_plan
from support.honesty import fault_of
from support.shops import shop_of, small_shops


def test_the_papers_worked_example():
    shop = shop_of([Machine(f"M{number}", (2, 2), (1, 1)) for number in range(4)], [1, 1])
    plan = earliest_plan(shop.grid, np.arange(2), True)
    assert (plan.start + 2).T.tolist() == [[2, 4, 4, 6], [4, 6, 6, 8]]


@settings(max_examples=50)
@given(small_shops())
def test_it_passes_the_checker(shop):
    order = np.arange(len(shop.products))[::-1]
    assert fault_of(shop, Rules(), earliest_plan(shop.grid, order, True)) is None
