from dataclasses import replace

import pytest

import remanopt
from remanopt import Front, InputError, RemanoptWarning
from remanopt.methods import METHODS
from support.general import random_general_shop, random_rules
from support.honesty import assert_honest, covers, pairs, stored_shop
from support.shops import reference_front

SHOP, EXACT = stored_shop("n4m2s1"), reference_front("n4m2s1.exact")


@pytest.fixture(scope="module")
def earlier():
    return remanopt.solve(SHOP, "bnb")


@pytest.mark.parametrize("method", METHODS)
def test_a_resumed_run_is_never_worse(earlier, method):
    result = remanopt.solve(replace(SHOP, name="renamed"), method, start_from=earlier, time_limit=1e-6)
    assert pairs(result) == EXACT


def test_its_claims_are_not_taken_on_trust(earlier, add_method):
    worse = remanopt.evaluate(SHOP, range(4))
    boast = Front(replace(point, energy=point.energy - 5, proved=True) for point in worse.front)
    liar = replace(earlier, front=boast, bound=tuple(map(tuple, boast.objectives)))
    result = remanopt.solve(SHOP, add_method(lambda search: None), start_from=liar)
    assert pairs(result) == pairs(worse) != EXACT
    assert_honest(result, EXACT)


def test_schedules_are_priced_under_this_runs_rules(add_method):
    shop = stored_shop("quick-n4m2s1")
    switched = remanopt.solve(shop, "bnb")
    result = remanopt.solve(shop, add_method(lambda search: None), switching=False, start_from=switched)
    assert not covers(pairs(result), pairs(switched))
    assert_honest(result, reference_front("quick-n4m2s1.no-switching.exact"))


def test_an_invalid_schedule_is_left_out(earlier, add_method):
    front = Front([replace(earlier.front[0], start=earlier.front[0].start * 0), *earlier.front[1:]])
    with pytest.warns(RemanoptWarning, match=f"1 of its {len(EXACT)} schedules"):
        result = remanopt.solve(
            SHOP, add_method(lambda search: None), start_from=replace(earlier, front=front)
        )
    assert pairs(result) == EXACT[1:]


def test_another_instance_is_refused(earlier):
    with pytest.raises(InputError, match="another instance"):
        remanopt.solve(stored_shop("n4m2s2"), start_from=earlier)


def test_the_method_is_given_the_starting_orders(earlier, add_method):
    seen = []
    method = add_method(lambda search: seen.extend(order.tolist() for order in search.orders))
    remanopt.solve(SHOP, method, orders=[SHOP.products[::-1], [1, 0, 2, 3]], start_from=earlier)
    assert seen[:3] == [[3, 2, 1, 0], [1, 0, 2, 3], earlier.front[0].start[0].argsort().tolist()]


def test_out_of_time_it_checks_only_the_points_that_it_can_keep(earlier):
    with pytest.warns(RemanoptWarning, match=f"only 2 of its {len(EXACT)} schedules"):
        result = remanopt.solve(SHOP, "imoabc-paper", start_from=earlier, time_limit=1e-6, points=2)
    assert pairs(result) == [EXACT[0], EXACT[-1]]


@pytest.mark.parametrize("seed", range(3))
def test_a_general_shop_carries_on_from_its_file(seed, tmp_path):
    shop, rules = random_general_shop(seed), random_rules(seed)
    earlier = remanopt.solve(shop, "cpsat", out=tmp_path, **rules)
    assert pairs(remanopt.solve(shop, "cpsat", start_from=tmp_path, time_limit=1e-6, **rules)) == pairs(
        earlier
    )
