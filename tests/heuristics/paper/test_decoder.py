import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from remanopt.common.errors import InputError
from remanopt.heuristics.paper.decoder import STRATEGIES, AnnealingDecoder
from remanopt.instances.shop import Machine
from remanopt.schedules.rules import Rules
from remanopt.schedules.search.earliest import earliest_plan
from remanopt.schedules.search.plan import Plan
from support.honesty import fault_of
from support.shops import random_shop, shop_of, small_shops


@given(small_shops(products=7, lines=3), st.sampled_from(STRATEGIES), st.booleans(), st.integers(0, 99))
def test_only_the_lines_slide_and_the_energy_is_the_true_one(shop, strategy, switching, seed):
    grid = shop.grid
    order = np.random.default_rng(seed).permutation(grid.product_count)
    decoded = AnnealingDecoder(grid, switching, strategy, seed).decode(order)
    plan = decoded.plan_at(decoded.makespan)
    assert fault_of(shop, Rules(switching=switching), plan) is None

    switches = switching and strategy == "on-off"
    earliest = earliest_plan(grid, order, switches)
    moved = (plan.start != earliest.start) & (grid.time > 0)
    assert not (moved if strategy == "null" else moved[[0, -1]]).any()
    assert plan.makespan == earliest.makespan
    assert decoded.energy == Plan.of(grid, plan.start, switches).avoidable <= earliest.avoidable


def test_the_three_strategies_on_a_shop_worked_by_hand():
    """The first station gets a product every 10. It can close one gap of 9, but not that before the third."""
    free = (0, 0, 0)
    shop = shop_of(
        [
            Machine("D", (10, 10, 30), free),
            Machine("fast", (1, 1, 1), free, idle_power=2, on_time=5, on_power=5),
            Machine("slow", (11, 1, 1), free),
            Machine("A", (1, 1, 1), free),
        ],
        [1, 1],
    )
    energies = [AnnealingDecoder(shop.grid, True, s, 1).decode(np.arange(3)).energy for s in STRATEGIES]
    assert energies == [2 * (9 + 29), 2 * 28, 25]


def test_an_order_decodes_the_same_whatever_came_before():
    grid = random_shop(3, 30, [4, 4], longest=50).grid
    decoder = AnnealingDecoder(grid, True, "on-off", 1)
    first = decoder.decode(np.arange(30))
    decoder.decode(np.arange(30)[::-1].copy())
    assert (decoder.decode(np.arange(30)).start_by_place == first.start_by_place).all()


def test_longer_annealing_saves_more():
    grid = random_shop(3, 30, [6, 6], longest=50).grid
    orders = [np.random.default_rng(seed).permutation(30) for seed in range(10)]
    totals = [
        sum(AnnealingDecoder(grid, True, "on-off", 1, sweeps).decode(order).energy for order in orders)
        for sweeps in (0, 16, 500)
    ]
    assert totals[0] > totals[1] > totals[2]


def test_an_unknown_strategy_is_refused():
    with pytest.raises(InputError, match="null, energy, on-off, not 'off'"):
        AnnealingDecoder(random_shop(1, 2, [1]).grid, True, "off", 1)
