"""Routes, blocks and the beam, against the exact timing of each order that they score."""

from itertools import permutations

import numpy as np
from hypothesis import given, settings
from hypothesis import strategies as st

from remanopt.common.randomness import random_state
from remanopt.heuristics.operators.beam import Guide, beam_search
from remanopt.heuristics.operators.blocks import Blocks, Cut
from remanopt.heuristics.operators.greedy import BEST, Aim, Stride, iterated_greedy
from remanopt.heuristics.operators.routes import Group, Routes
from remanopt.schedules.search.earliest import earliest_plan
from remanopt.schedules.timing.chain import routes_of
from support.shops import random_shop, small_shops

SHOPS_WITHOUT_SKIPS = st.builds(
    random_shop,
    seed=st.integers(0, 999),
    products=st.integers(2, 9),
    line_lengths=st.lists(st.integers(1, 3), min_size=1, max_size=2),
    longest=st.just(30),
    skips=st.just(0),
)


def short_times(grid):
    return grid.time.astype(np.int32)


def walk(grid, groups, lines, pull):
    """NEH and one descent: the order, and its cost as the stand-ins see it."""
    aim = Aim(Routes.of(short_times(grid), groups), Blocks.of(short_times(grid), lines), pull, 0, 0.0)
    orders = np.tile(np.arange(grid.product_count, dtype=np.int64), (3, 1))
    cost = iterated_greedy(aim, orders, Stride(0, 2, 0.0, 1), random_state(1), np.zeros(1, dtype=np.int64))
    return orders[BEST].tolist(), cost


def reinsertions(order):
    for product in order:
        rest = [other for other in order if other != product]
        yield from ([*rest[:place], product, *rest[place:]] for place in range(len(order)))


def makespan_without_idling(grid, cuts, order):
    """Each block starts as early as it can and runs without a gap."""
    ready = np.zeros(len(order), dtype=int)
    for cut in cuts:
        time, free = grid.time[cut.machine, order], -cut.gap
        for block in np.split(np.arange(len(order)), cut.places):
            ends = time[block].cumsum()
            ready[block] = ends + max(free + cut.gap, *(ready[block] - ends + time[block]))
            free = ready[block[-1]]
    return ready[-1]


def assert_local_optimum(order, cost, true_cost):
    assert cost == true_cost(order)
    assert np.median([true_cost(other) for other in reinsertions(order)]) >= cost


@given(small_shops(products=9, lines=3, longest=30))
def test_routes_give_the_least_makespan_also_with_skips(shop):
    grid = shop.grid
    order, cost = walk(grid, [Group(line, [], 0) for line in routes_of(grid)], [], 1.0)
    assert_local_optimum(order, cost, lambda order: earliest_plan(grid, np.array(order), True).makespan)


@given(SHOPS_WITHOUT_SKIPS)
def test_rigid_routes_give_the_least_makespan_without_gaps(shop):
    grid, lines = shop.grid, routes_of(shop.grid)
    order, cost = walk(grid, [Group(line, line[1:-1], 0) for line in lines], [], 1.0)
    uncut = [[Cut(machine, [], 0) for machine in line] for line in lines]
    assert_local_optimum(
        order, cost, lambda order: max(makespan_without_idling(grid, c, order) for c in uncut)
    )


@given(SHOPS_WITHOUT_SKIPS, st.randoms())
def test_blocks_give_each_lines_makespan_for_its_switch_offs(shop, random):
    grid = shop.grid

    def places(machine):
        is_station = 0 < machine < grid.machine_count - 1
        return [place for place in range(1, grid.product_count) if is_station and random.random() < 0.3]

    lines = [[Cut(m, places(m), random.randint(0, 9)) for m in line] for line in routes_of(grid)]
    order, cost = walk(grid, [], lines, 0.0)
    assert_local_optimum(
        order, cost, lambda order: sum(makespan_without_idling(grid, c, order) for c in lines)
    )


@settings(max_examples=30)
@given(small_shops(products=5, longest=30))
def test_a_beam_wide_enough_finds_the_fastest_order_and_none_under_it(shop):
    grid = shop.grid
    routes = Routes.of(short_times(grid), [Group(line, [], 0) for line in routes_of(grid)])
    least = min(
        earliest_plan(grid, np.array(o), True).makespan for o in permutations(range(grid.product_count))
    )

    def found(ceiling):
        beam = beam_search(routes, 120, Guide(ceiling, 0.3, 0.1))
        try:
            while True:
                next(beam)
        except StopIteration as finished:
            return finished.value

    assert earliest_plan(grid, found(least + 50), True).makespan == least
    assert found(least) is None
