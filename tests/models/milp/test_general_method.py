import pytest

import remanopt
from remanopt.models.milp import general_method
from remanopt.schedules.problem import Problem
from remanopt.schedules.search.context import Search
from support.enumeration import enumerated_front
from support.general import CASES, random_general_shop, random_rules
from support.honesty import pairs_of_curve

FEATURES = ("parallel", "shared", "modes", "setups", "dates", "horizon")


def front_from_nothing(problem):
    search = Search(problem.general_grid, problem.rules, problem=problem, warn=pytest.fail)
    general_method.run(search)
    assert search.is_settled
    return pairs_of_curve(problem, search.archive.curve)


@pytest.mark.parametrize("seed", range(12))
def test_it_agrees_with_an_enumeration(seed):
    problem = Problem.of(random_general_shop(seed, features=FEATURES[: 3 + seed % 4]), **random_rules(seed))
    assert front_from_nothing(problem) == enumerated_front(problem)


@pytest.mark.parametrize("name", ["line-n4s1", "modes-n3m1s6", "parallel-n3m1s20"])
def test_it_reproduces_a_stored_case(name):
    case = next(case for case in CASES if case.name == name)
    assert front_from_nothing(case.problem) == case.front


@pytest.mark.parametrize("feature", ["breaks", "prices"])
def test_it_refuses_what_it_cannot_model_and_names_a_method_that_can(feature):
    with pytest.raises(remanopt.InputError, match=r"milp does not handle (breaks|cost).*cpsat"):
        remanopt.solve(remanopt.generate(3, 1, features=feature), "milp")
