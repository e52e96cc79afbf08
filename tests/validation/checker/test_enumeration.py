"""The brute force agrees with fronts computed apart from it, and the checker with the brute force."""

from dataclasses import replace
from itertools import product

import numpy as np
import pytest

from remanopt.schedules.kept import Kept
from remanopt.schedules.problem import Problem
from remanopt.validation.checker.general_shop import check_general_schedule
from remanopt.validation.indicators import non_dominated
from support.enumeration import enumerated_front
from support.general import CASES, random_general_shop, random_rules

SMALL = ("prices-dates-n2m2s16", "parallel-n3m1s20")


def front_by_checker(problem):
    """Of two products with at most one operation each."""
    shop, pairs = problem.shop, []
    choices = [
        list(product(range(shop.horizon), range(len(each.operations[0].options))))
        if each.operations
        else [(np.nan, -1)]
        for each in shop.products
    ]
    for choice in product(*choices):
        start, option = np.array(choice).T[:, :, None]
        if audit := check_general_schedule(
            shop, start, option, problem.rules, problem.objectives, kept=problem.kept
        ):
            pairs.append([getattr(audit, name) for name in problem.objectives])
    return list(map(tuple, non_dominated(pairs).tolist()))


@pytest.mark.parametrize("case", [case for case in CASES if case.name in SMALL], ids=str)
def test_the_brute_force_reproduces_reference_fronts(case):
    assert enumerated_front(case.problem) == case.front


def test_the_best_of_all_that_the_checker_accepts_is_the_exact_front():
    for seed in range(16):
        shop = random_general_shop(seed, operations=1)
        if any(each.operations for each in shop.products):
            problem = Problem.of(shop, objectives=[None, "makespan,energy"][seed % 2], **random_rules(seed))
            problem = replace(problem, kept=Kept(seed % 3, ()))
            assert front_by_checker(problem) == enumerated_front(problem), seed
