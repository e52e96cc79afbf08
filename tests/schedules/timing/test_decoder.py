from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.optimize import Bounds, LinearConstraint, milp

from remanopt.common.budget import Budget
from remanopt.instances.generator import generate
from remanopt.schedules.rules import Rules
from remanopt.schedules.search.earliest import earliest_plan
from remanopt.schedules.timing.decoder import Decoder
from support.honesty import fault_of
from support.shops import random_shop, shop_of, small_shops


def least_energy(grid, order, makespan, switching):
    """An integer program for one order, with every machine's gaps and none of the decoder's shortcuts."""
    operations = list(zip(*np.nonzero(grid.time), strict=True))
    size = 3 * len(operations) + 1
    start = {operation: 3 * index for index, operation in enumerate(operations)}  # then: is off, idle time
    costs, upper, rows = np.zeros(size), np.full(size, float(makespan)), []

    def at_least(bound, *terms):
        row = np.zeros(size)
        for column, factor in terms:
            row[column] += factor
        rows.append(LinearConstraint(row, lb=bound))

    for (machine, product), own in start.items():
        upper[own], upper[own + 1] = makespan - grid.time[machine, product], switching
        costs[own + 1 : own + 3] = grid.cycle[machine], grid.idle_power[machine]
        line = next((line for line in grid.lines if machine in line), range(machine))
        for before in {0, *line}:
            if before < machine and (before, product) in start:
                at_least(grid.time[before, product], (own, 1), (start[before, product], -1))
        earlier = [p for p in order[: order.index(product)] if grid.time[machine, p]]
        if earlier:
            previous, time = start[machine, earlier[-1]], grid.time[machine, earlier[-1]]
            at_least(time, (own, 1), (previous, -1), (own + 1, -grid.cycle_time[machine]))
            at_least(-time, (own, -1), (previous, 1), (own + 1, makespan), (own + 2, 1))
    solved = milp(costs, constraints=rows, integrality=1, bounds=Bounds(0, upper), options={"mip_rel_gap": 0})
    return round(solved.fun)


def assert_schedules_bear_out(shop, timing, switching=True, most=12):
    for makespan in timing.curve.points(most):
        plan = timing.plan_at(makespan)
        assert fault_of(shop, Rules(switching=switching), plan) is None
        assert plan.makespan <= makespan
        assert plan.avoidable <= timing.curve.at(makespan)


@settings(max_examples=40)
@given(small_shops(products=6, stations=4, longest=20), st.booleans(), st.randoms())
def test_exact_timing_agrees_with_an_integer_program(shop, switching, random):
    order = random.sample(range(len(shop.products)), len(shop.products))
    timing = Decoder(shop.grid, switching).exact(order)
    assert timing.is_exact
    for makespan in {timing.curve.first, random.randint(timing.curve.first, timing.curve.last)}:
        assert timing.curve.at(makespan) == least_energy(shop.grid, order, makespan, switching)


@given(small_shops(products=12, lines=3, stations=4, longest=20), st.booleans())
def test_fast_timing_runs_from_the_least_makespan_to_the_floor_and_never_beats_exact(shop, switching):
    order, decoder = np.arange(len(shop.products)), Decoder(shop.grid, switching)
    fast, exact = decoder.fast(order), decoder.exact(order)
    assert fast.curve.first == earliest_plan(shop.grid, order, switching).makespan
    assert fast.curve.at(fast.curve.last) == 0
    assert fast.curve.under(exact.curve) is None
    assert_schedules_bear_out(shop, fast, switching)
    assert_schedules_bear_out(shop, exact, switching)


def test_fast_timing_comes_close_to_exact():
    decoder = Decoder(generate(20, 3).grid, True)
    orders = np.random.default_rng(1).permuted(np.tile(np.arange(20), (10, 1)), axis=1)
    totals = np.zeros(2)
    for order in orders:
        fast, exact = decoder.fast(order).curve, decoder.exact(order).curve
        totals += [curve.values(exact.points()).sum() for curve in (fast, exact)]
    assert totals[0] <= 1.02 * totals[1]


def test_a_line_with_hundreds_of_switch_offs_is_still_timed():
    shop = random_shop(3, 400, [6], longest=90, skips=0)
    cheap = [replace(m, idle_power=50, on_time=1, on_power=1, off_time=0) for m in shop.machines]
    shop = shop_of(cheap, [6])
    order = np.argsort(shop.grid.time[0] - shop.grid.time[-1])[::-1] % 400
    timing = Decoder(shop.grid, True).fast(np.random.default_rng(1).permutation(order))
    assert timing.curve.at(timing.curve.first) < earliest_plan(shop.grid, timing.order, True).avoidable
    assert_schedules_bear_out(shop, timing)


@pytest.mark.parametrize("switching", [True, False])
def test_timing_without_time_gives_schedules_and_claims_no_more_than_it_knows(switching):
    shop, budget = generate(60, 7), Budget()
    budget.stop()
    timing = Decoder(shop.grid, switching).exact(range(60), budget)
    assert timing.is_exact != switching
    assert_schedules_bear_out(shop, timing, switching, most=4)
