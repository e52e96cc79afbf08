from contextlib import closing
from itertools import islice, permutations

import pytest
from hypothesis import given, settings

import remanopt
from remanopt.models.bnb import method as bnb
from remanopt.models.bounds import lower_bound
from remanopt.schedules.search.archive import Archive
from remanopt.schedules.search.context import Search
from remanopt.schedules.search.line_grid import grid_under
from remanopt.schedules.timing.decoder import Decoder
from support.conventions import LINE_CASES, conventions
from support.honesty import pairs
from support.shops import small_shops


@pytest.mark.parametrize("case", LINE_CASES, ids=str)
def test_it_proves_the_reference_fronts(case):
    result = remanopt.solve(case.shop, "bnb", points="all", **case.keywords)
    assert result.complete
    assert pairs(result) == case.front


@settings(max_examples=80)
@given(small_shops(products=4, lines=3, stations=3, longest=15), conventions())
def test_it_agrees_with_timing_every_order_and_no_bound_on_the_way_is_above_that(shop, rules):
    grid = grid_under(shop.grid, rules)
    exact, decoder = Archive(), Decoder(grid, rules.switching)
    for order in permutations(range(grid.product_count)):
        exact.offer(decoder.exact(order))
    assert exact.curve.under(lower_bound(grid, rules)) is None
    search = Search(grid, rules)
    with closing(bnb.turns(search)) as turns:
        for _ in islice(turns, 1000):
            assert exact.curve.under(search.archive.bound) is None
            if search.is_settled:
                break
    assert search.is_settled
    assert search.archive.curve.under(exact.curve) is None
