import numpy as np
import pytest
from hypothesis import given, settings

from remanopt.common.budget import Budget
from remanopt.instances.shop import Machine
from remanopt.models.segment import is_feasible, segment_of
from remanopt.schedules.rules import Rules
from remanopt.schedules.search.earliest import earliest_plan
from remanopt.schedules.search.plan import Plan
from remanopt.schedules.timing.decoder import Decoder
from support.honesty import fault_of
from support.shops import random_shop, shop_of, small_shops


def first_plan(shop, switching):
    return earliest_plan(shop.grid, np.arange(len(shop.products)), switching)


@settings(max_examples=40)
@given(small_shops(products=6, longest=30))
def test_without_switching_a_segment_is_the_exact_curve_of_its_order(shop):
    plan = first_plan(shop, False)
    curve, exact = segment_of(plan, False, Budget()).curve, Decoder(shop.grid, False).exact(plan.order).curve
    assert curve.under(exact) is None
    assert exact.under(curve) is None


@settings(max_examples=40)
@given(small_shops(products=6, longest=30))
def test_every_point_of_a_segment_has_a_schedule(shop):
    plan = first_plan(shop, True)
    segment = segment_of(plan, True, Budget())
    assert segment.curve.at(plan.makespan) <= plan.avoidable
    for makespan in segment.curve.points(8):
        found = segment.plan_at(makespan)
        assert fault_of(shop, Rules(), found) is None
        assert found.makespan <= makespan
        assert found.avoidable <= segment.curve.at(makespan)


def test_there_is_no_segment_once_the_budget_is_over():
    assert segment_of(first_plan(random_shop(1, 8, [3], longest=50), False), False, Budget(0)) is None


@pytest.mark.parametrize(
    ("start", "sequencing", "expected"),
    [
        ([[0, 2], [2, 4]], "permutation", True),
        ([[0, 2], [6, 4]], "free", True),
        ([[0, 2], [6, 4]], "permutation", False),
        ([[0, 1], [2, 4]], "free", False),
        ([[0, 2], [1, 4]], "free", False),
        ([[-1, 2], [2, 4]], "free", False),
    ],
)
def test_feasibility(start, sequencing, expected):
    grid = shop_of([Machine(name, (2, 2), (1, 1)) for name in "DA"], []).grid
    assert is_feasible(Plan.of(grid, np.array(start), True), Rules(sequencing)) == expected
