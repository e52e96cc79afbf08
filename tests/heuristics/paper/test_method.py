from itertools import permutations

import numpy as np
import pytest
from hypothesis import given, settings

from remanopt.common.budget import Budget
from remanopt.heuristics.paper import method as paper
from remanopt.heuristics.paper.decoder import AnnealingDecoder
from remanopt.heuristics.paper.neh import neh
from remanopt.schedules.rules import Rules
from remanopt.schedules.search.archive import Archive
from remanopt.schedules.search.context import Search
from remanopt.schedules.search.curve import Curve
from support.honesty import fault_of
from support.shops import random_shop, small_shops

SHOP = random_shop(5, 16, [3, 2], longest=60, skips=0)


def front(search):
    curve = search.archive.curve
    return [(makespan, curve.at(makespan)) for makespan in curve.points().tolist()]


def run(variant=paper.PUBLISHED, **options):
    search = Search(SHOP.grid, **options)
    paper.run(search, variant=variant)
    return front(search)


@settings(max_examples=30)
@given(small_shops(products=5))
def test_every_point_is_a_schedule(shop):
    search = Search(shop.grid, iterations=2)
    paper.run(search)
    assert front(search)
    for makespan, _ in front(search):
        assert fault_of(shop, Rules(), search.archive.source_at(makespan).plan_at(makespan)) is None


def test_on_four_products_it_finds_what_its_decoder_can_reach():
    grid = random_shop(2, 4, [3, 2], longest=60, skips=0).grid
    every = Search(grid)
    decoder = AnnealingDecoder(grid, True, "on-off", seed=1)
    for order in permutations(range(4)):
        every.archive.offer(decoder.decode(np.array(order)))
    search = Search(grid)
    paper.run(search)
    assert front(search) == front(every)


def test_the_front_depends_on_the_seed_and_not_on_the_jobs():
    assert run(iterations=3) == run(iterations=3, jobs=2) != run(iterations=3, seed=2)


def test_fifty_cycles_are_the_default():
    assert paper.run(Search(SHOP.grid)) == paper.run(Search(SHOP.grid, iterations=50)) > 30 + 50 * 60


def test_the_four_variants_differ():
    variants = [paper.Variant(start, moves) for start in (True, False) for moves in (True, False)]
    assert len({tuple(run(variant, iterations=5)) for variant in variants}) == 4


def test_the_start_is_neh_then_its_neighbours_then_the_given_orders():
    given_order = np.arange(16)
    bees = paper.Bees(Search(SHOP.grid, orders=(given_order,)), "on-off", paper.PUBLISHED)
    differences = [int((source.order != neh(SHOP.grid, Budget())).sum()) for source in bees.sources]
    assert len(differences) == 30
    assert differences[0] == 0
    assert max(differences[1:8]) <= 4 < min(differences[8:])
    assert (bees.sources[8].order == given_order).all()


def test_scouts_replace_the_sources_with_more_than_three_failed_trials():
    bees = paper.Bees(Search(SHOP.grid), "on-off", paper.PUBLISHED)
    bees.trials[10:12] = [3, 4]
    before, elites = list(bees.sources), bees.elites.members
    bees.send_scouts()
    assert [number for number, source in enumerate(bees.sources) if source is not before[number]] == [11]
    assert bees.trials[10:12] == [3, 0]
    assert min((bees.sources[11].order != elite.order).sum() for elite in elites) <= 2 * 4


@pytest.mark.parametrize("offers", [0, 1, 12])
def test_it_stops_at_once_and_leaves_a_schedule(offers):
    budget, seen = Budget(), []

    class Stopping(Archive):
        def offer(self, source):
            seen.append(source)
            if len(seen) >= offers:
                budget.stop()
            return super().offer(source)

    if not offers:
        budget.stop()
    search = Search(SHOP.grid, archive=Stopping(), budget=budget, iterations=10**9)
    paper.run(search)
    assert len(seen) == max(1, offers)
    assert front(search)


def test_it_stops_once_the_front_is_proved():
    search = Search(SHOP.grid, iterations=10**9)
    search.archive.raise_bound(Curve.stairs(run(iterations=0)))
    assert paper.run(search) == 30


def test_agreeing_swaps_the_guides_products_into_the_positions():
    order, guide = np.arange(6), np.array([5, 0, 1, 2, 3, 4])
    assert paper.agreeing(order, guide, np.array([0, 1])).tolist() == [5, 0, 2, 3, 4, 1]
    assert order.tolist() == list(range(6))


def test_onlookers_choose_ranks_with_the_published_probabilities():
    rng = np.random.default_rng(1)
    ranks = [rank for _ in range(3000) for rank in paper.draw_ranks(4, rng)]
    assert np.bincount(ranks) / len(ranks) == pytest.approx([0.4, 0.3, 0.2, 0.1], abs=0.015)
