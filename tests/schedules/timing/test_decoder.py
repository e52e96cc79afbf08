from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from remanopt.common.budget import Budget
from remanopt.instances.generator import generate
from remanopt.instances.shop import Machine
from remanopt.schedules.rules import Rules
from remanopt.schedules.search.earliest import earliest_plan
from remanopt.schedules.search.line_grid import grid_under
from remanopt.schedules.timing.decoder import Decoder
from support.conventions import conventions, least_energy
from support.honesty import fault_of
from support.shops import random_shop, shop_of, small_shops


def assert_schedules_bear_out(shop, timing, rules, most=12):
    for makespan in timing.curve.points(most):
        plan = timing.plan_at(makespan)
        assert fault_of(shop, rules, plan) is None
        assert plan.makespan <= makespan
        assert plan.point[1] <= timing.curve.at(makespan)


@settings(max_examples=80)
@given(small_shops(products=5, stations=3, longest=20), conventions(), st.randoms())
def test_exact_timing_agrees_with_an_integer_program(shop, rules, random):
    grid, order = grid_under(shop.grid, rules), random.sample(range(len(shop.products)), len(shop.products))
    timing = Decoder(grid, rules.switching).exact(order)
    curve = timing.curve
    assert timing.is_exact
    assert_schedules_bear_out(shop, timing, rules)
    for makespan in {random.randint(curve.first, curve.last), curve.last + 40}:
        assert curve.at(makespan) == least_energy(grid, order, makespan, rules.switching)


@pytest.mark.parametrize("is_mirrored", [False, True])
def test_an_end_machine_that_a_product_skips_need_not_be_packed(is_mirrored):
    times = [(1, 1), (1, 0), (0, 9), (1, 0)][:: -1 if is_mirrored else 1]
    shop = shop_of(
        [Machine(f"M{k}", time, (1, 1), idle_power=(k % 3 == 0 and 5) or 0) for k, time in enumerate(times)],
        [1, 1],
    )
    rules = Rules(switching=False, **({"on_until": "makespan"} if is_mirrored else {"on_from": "zero"}))
    timing = Decoder(grid_under(shop.grid, rules), False).exact([1, 0] if is_mirrored else [0, 1])
    assert (timing.curve.last, timing.curve.least) == (11, 2 * 5)
    assert_schedules_bear_out(shop, timing, rules)


def test_a_longer_makespan_is_a_true_end_even_without_assembly():
    slow = {"idle_power": 9, "on_time": 4, "on_power": 1}
    machines = [Machine("D", (1,), (1,), **slow), Machine("S", (1,), (1,)), Machine("A", (0,), (0,))]
    rules = Rules(on_until="makespan")
    timing = Decoder(grid_under(shop_of(machines, [1]).grid, rules), True).exact([0])
    assert [timing.plan_at(makespan).point for makespan in timing.curve.points()] == [(2, 9), (5, 4)]


@given(small_shops(products=12, lines=3, stations=4, longest=20), st.booleans())
def test_fast_timing_runs_from_the_least_makespan_to_the_floor_and_never_beats_exact(shop, switching):
    order, decoder = np.arange(len(shop.products)), Decoder(shop.grid, switching)
    fast, exact = decoder.fast(order), decoder.exact(order)
    assert fast.curve.first == earliest_plan(shop.grid, order, switching).makespan
    assert fast.curve.at(fast.curve.last) == 0
    assert fast.curve.under(exact.curve) is None
    assert_schedules_bear_out(shop, fast, Rules(switching=switching))
    assert_schedules_bear_out(shop, exact, Rules(switching=switching))


def test_fast_timing_comes_close_to_exact():
    decoder = Decoder(generate(20, 3).grid, True)
    orders = np.random.default_rng(1).permuted(np.tile(np.arange(20), (10, 1)), axis=1)
    totals = np.zeros(2)
    for order in orders:
        fast, exact = decoder.fast(order).curve, decoder.exact(order).curve
        totals += [curve.values(exact.points()).sum() for curve in (fast, exact)]
    assert totals[0] <= 1.02 * totals[1]


@pytest.mark.parametrize("rules", [Rules(), Rules(on_from="zero", on_until="makespan")], ids=str)
def test_a_line_with_hundreds_of_switch_offs_is_still_timed(rules):
    shop = random_shop(3, 400, [6], longest=90, skips=0)
    cheap = [replace(m, idle_power=50, on_time=1, on_power=1, off_time=0) for m in shop.machines]
    shop = shop_of(cheap, [6])
    order = np.argsort(shop.grid.time[0] - shop.grid.time[-1])[::-1] % 400
    grid = grid_under(shop.grid, rules)
    timing = Decoder(grid, True).fast(np.random.default_rng(1).permutation(order))
    assert timing.curve.at(timing.curve.first) < earliest_plan(grid, timing.order, True).avoidable
    assert_schedules_bear_out(shop, timing, rules)


@pytest.mark.parametrize("switching", [True, False])
def test_timing_without_time_gives_schedules_and_claims_no_more_than_it_knows(switching):
    shop, budget = generate(60, 7), Budget()
    budget.stop()
    timing = Decoder(shop.grid, switching).exact(range(60), budget)
    assert timing.is_exact != switching
    assert_schedules_bear_out(shop, timing, Rules(switching=switching), most=4)
