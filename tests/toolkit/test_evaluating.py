from itertools import permutations

import pytest

import remanopt
from support.honesty import assert_honest, covers, pairs, stored_shop
from support.shops import reference_front


def test_the_orders_together_give_the_exact_front():
    shop, exact = stored_shop("skip-n4m2s1"), reference_front("skip-n4m2s1.exact")
    results = [remanopt.evaluate(shop, order) for order in permutations(shop.products)]
    found = [pair for result in results for pair in pairs(result)]
    assert covers(found, exact)
    assert covers(exact, found)
    assert {result.stopped for result in results} == {"finished"}
    assert_honest(results[0], exact)


def test_it_claims_nothing_even_where_the_bound_is_met():
    result = remanopt.evaluate(remanopt.generate(1, 1), [0])
    assert list(result.bound) == pairs(result)
    assert (result.complete, result.front[0].proved) == (False, False)


def test_an_unfinished_timing_says_so():
    with pytest.warns(remanopt.RemanoptWarning, match="not finished"):
        result = remanopt.evaluate(stored_shop("n80m9s1"), range(80), time_limit=0.01, points=3)
    assert result.stopped == "time limit"
    assert (result.front[0].start[0].argsort() == range(80)).all()
