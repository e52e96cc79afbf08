import numpy as np
import pytest

import remanopt
from remanopt.hybrid.exact import Exact
from remanopt.schedules.problem import Problem
from remanopt.schedules.search.context import Search
from support.general import CASES
from support.honesty import assert_honest, covers, pairs, stored_shop
from support.shops import reference_front


@pytest.mark.parametrize("name", ["dates-parallel-n3m2s10", "prices-breaks-parallel-n2m1s17"])
def test_auto_proves_a_stored_case(name):
    case = next(case for case in CASES if case.name == name)
    result = remanopt.solve(case.shop, points="all", time_limit=600, **case.keywords)
    assert result.stopped == "proved"
    assert [tuple(getattr(point, name) for name in result.objectives) for point in result.front] == case.front


def test_by_iterations_the_threads_change_nothing():
    shop = remanopt.generate(4, 1, features="parallel")
    one, two = (remanopt.solve(shop, iterations=2, jobs=jobs) for jobs in (1, 2))
    assert np.array_equal(one.front.objectives, two.front.objectives)
    assert one.bound == two.bound


def test_no_model_is_built_of_a_large_shop():
    exact = Exact(Search(Problem.of(remanopt.generate(100, 2, features="setups")).general_grid))
    assert not exact.can_prove and not exact.can_improve


def test_free_sequencing_is_no_worse_than_one_order():
    shop = remanopt.generate(12, 2, seed=3)
    one_order, free = (
        remanopt.solve(shop, iterations=1, points="all", sequencing=each) for each in ("permutation", "free")
    )
    assert covers(pairs(free), pairs(one_order))


def test_what_is_proved_of_one_order_is_not_claimed_under_free_sequencing():
    result = remanopt.solve(stored_shop("n4m2s2"), sequencing="free", iterations=2, points="all")
    assert_honest(result, reference_front("n4m2s2.free.exact"))


def test_free_sequencing_follows_the_energy_convention():
    case = next(
        case for case in CASES if case.name.startswith("line") and case.keywords["sequencing"] == "free"
    )
    result = remanopt.solve(case.shop, points="all", time_limit=600, **case.keywords)
    assert result.complete and pairs(result) == case.front
