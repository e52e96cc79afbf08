from dataclasses import replace
from itertools import permutations

import pytest

import remanopt
from remanopt.cli.main import run
from remanopt.instances.line_routes import as_general
from remanopt.schedules.problem import Problem
from support.enumeration import enumerated_front
from support.general import random_general_shop, random_rules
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


@pytest.mark.parametrize("seed", range(5))
def test_the_orders_of_a_general_shop_together_give_its_permutation_front(seed):
    shop = random_general_shop(seed, features=("modes", "setups", "dates", "breaks"))
    rules = random_rules(seed) | {"sequencing": "permutation"}
    results = [remanopt.evaluate(shop, order, **rules) for order in ([0, 1], [1, 0])]
    found, exact = pairs(results[0]) + pairs(results[1]), enumerated_front(Problem.of(shop, **rules))
    assert covers(found, exact)
    assert covers(exact, found)
    assert {result.stopped for result in results} == {"finished"}
    assert all(covers(result.bound, exact) for result in results)


@pytest.mark.parametrize(("feature", "cause"), [("parallel", "may use"), ("shared", "on lines")])
def test_it_refuses_a_shop_whose_sequences_an_order_leaves_open(feature, cause):
    with pytest.raises(remanopt.InputError, match=f"{cause}.*does not decide the sequences"):
        remanopt.evaluate(remanopt.generate(3, 3, features=feature), range(3))


def test_an_order_that_misses_the_horizon_is_an_error():
    shop = replace(as_general(stored_shop("n4m2s1")), horizon=10)
    with pytest.raises(remanopt.InputError, match="after the horizon of 10"):
        remanopt.evaluate(shop, range(4))


@pytest.mark.parametrize("order", ["P2,P3,P1", "2,3,1", "1 2 0", "[1, 2, 0]"])
def test_the_command_takes_names_or_numbers(order, tmp_path):
    assert run(["evaluate", "paper-3x1-1", "--order", order, "--out", str(tmp_path)]) == 0
    assert remanopt.read_result(tmp_path).settings["order"] == ["P2", "P3", "P1"]
