import pytest

import remanopt
from remanopt.engine.checked_archive import objection
from remanopt.engine.opening import last_resort
from remanopt.models.general_segment import neighbours
from remanopt.schedules.problem import Problem
from remanopt.schedules.search.context import Search
from support.general import random_rules


@pytest.mark.parametrize("seed", range(8))
def test_the_neighbours_of_a_plain_schedule_are_valid_and_save_energy(seed):
    shop = remanopt.generate(4, 2, seed, features="parallel,shared,setups,dates")
    problem = Problem.of(shop, objectives="makespan,energy", **random_rules(seed))
    plain, search = last_resort(problem, None), Search(problem.general_grid)
    search.archive.offer(plain)
    for plan in neighbours(plain, search):
        assert objection(problem, plan) is None
        assert search.archive.offer(plan)
    if problem.rules.on_until == "last":  # or else a later end may only cost more
        assert search.archive.curve.least < plain.curve.least
