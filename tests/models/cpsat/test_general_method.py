from dataclasses import replace

import numpy as np
import pytest

import remanopt
from remanopt import GeneralMachine, GeneralShop, Option, Product
from remanopt.common.budget import Budget
from remanopt.engine.checked_archive import CheckedArchive
from remanopt.engine.opening import last_resort
from remanopt.models.cpsat.general.backend import CpSat
from remanopt.models.cpsat.general.neighbourhoods import Neighbourhoods
from remanopt.models.epsilon import sweep
from remanopt.models.question import Question
from remanopt.schedules.kept import Kept, KeptOperation
from remanopt.schedules.problem import Problem
from remanopt.schedules.search.context import Search
from remanopt.schedules.search.general_view import general_view
from support.enumeration import enumerated_front
from support.general import CASES, FEATURES, random_general_shop, random_rules
from support.honesty import pairs, pairs_of_curve
from support.shops import random_shop

WITHOUT_PRICES = tuple(feature for feature in FEATURES if feature != "prices")


def search_of(problem):
    archive = CheckedArchive(problem, pytest.fail)
    return general_view(Search(problem.grid, problem.rules, archive, problem=problem, warn=pytest.fail))


def front_from_nothing(problem, time_indexed=True):
    search = search_of(problem)
    backend = CpSat(search)
    assert (backend.lots is not None) == (problem.objectives.second == "cost")
    if not time_indexed:
        backend.lots = None
    sweep(search, backend.answer, "CP-SAT")
    assert search.is_settled
    return pairs_of_curve(problem, search.archive.curve)


def drawn(seed, features=FEATURES, **size):
    return Problem.of(random_general_shop(seed, features=features, **size), **random_rules(seed))


def half_done(problem):
    """The problem of planning again, halfway through a plain schedule."""
    plan = last_resort(replace(problem, shop=replace(problem.shop, horizon=99)), None)
    grid, moment = plan.grid, plan.makespan // 2
    owner = grid.product.tolist()
    kept = tuple(
        KeptOperation(
            owner[k],
            int(k - grid.first_operation[owner[k]]),
            int(plan.option[k] - grid.first_option[k]),
            int(plan.start[k]),
        )
        for k in np.flatnonzero(plan.start < moment).tolist()
    )
    return replace(problem, kept=Kept(moment, kept))


def with_twins(problem):
    """One operation of one product three times, on two equal machines."""
    shop = problem.shop
    option = next(each.options[0] for product in shop.products for each in product.operations)
    machines = [replace(shop.machines[0], name=name) for name in "ab"]
    chain = [[replace(option, machine=name) for name in "ab"]]
    products = [
        replace(shop.products[0], name=name, family="X", disassembly=chain, lines={}, assembly=[])
        for name in "PQR"
    ]
    return replace(problem, shop=replace(shop, machines=machines, products=products))


@pytest.mark.parametrize("seed", range(12))
def test_energy_agrees_with_an_enumeration(seed):
    problem = drawn(seed, WITHOUT_PRICES[: 4 + seed % 4])
    assert front_from_nothing(problem) == enumerated_front(problem)


@pytest.mark.parametrize("time_indexed", [True, False])
@pytest.mark.parametrize("seed", [0, 1, 3, 4, 5])
def test_both_models_of_the_cost_agree_with_an_enumeration(seed, time_indexed):
    problem = drawn(seed, operations=2, longest=3)
    assert front_from_nothing(problem, time_indexed) == enumerated_front(problem)


@pytest.mark.parametrize("change", [half_done, with_twins])
@pytest.mark.parametrize("features", [FEATURES, WITHOUT_PRICES])
@pytest.mark.parametrize("seed", range(4))
def test_kept_operations_and_equals_agree_with_an_enumeration(seed, features, change):
    problem = change(drawn(seed, features, operations=2))
    assert front_from_nothing(problem) == enumerated_front(problem)


@pytest.mark.parametrize(
    "name", ["line-skip-n4s3", "breaks-setups-n3m1s12", "prices-breaks-parallel-n2m1s17"]
)
def test_it_reproduces_a_stored_case(name):
    case = next(case for case in CASES if case.name == name)
    assert front_from_nothing(case.problem) == case.front


def test_a_horizon_is_called_infeasible_only_once_that_is_proved():
    """No closed-form bound sees that three equal jobs do not divide over two machines."""
    products = [Product(name, [[Option("a", 2, 1), Option("b", 2, 1)]]) for name in "PQR"]
    shop = GeneralShop("tight", [GeneralMachine("a"), GeneralMachine("b")], products, horizon=3)
    proved, guessed = remanopt.solve(shop, "cpsat"), remanopt.solve(shop, "imoabc", iterations=1)
    assert (proved.stopped, len(proved.front)) == ("infeasible", 0)
    assert (guessed.stopped, len(guessed.front)) == ("time limit", 0)


def test_an_unfinished_solve_proves_no_infeasibility():
    problem = Problem.of(remanopt.generate(8, 2, features="parallel,setups"))
    question = Question("makespan", 0, problem.general_grid.latest + 1)
    answer = CpSat(search_of(problem), effort=0).answer(question, Budget())
    assert (answer.bound, answer.timed_out) == (None, True)


def test_neighbourhoods_improve_a_plain_schedule_and_prove_nothing():
    problem = Problem.of(remanopt.generate(4, 1, features="parallel,setups"))
    search, plain = search_of(problem), last_resort(problem, None)
    search.archive.offer(plain)
    assert Neighbourhoods(search).step()
    assert search.archive.curve.under(plain.curve)
    assert search.archive.bound.first == search.archive.bound.least == 0


def test_a_shop_that_is_too_large_is_refused():
    with pytest.raises(remanopt.InputError, match=r"too many for CP-SAT.*auto"):
        remanopt.solve(remanopt.generate(300, 1, features="setups"), "cpsat")


def test_a_machine_that_opens_late_and_is_not_used_delays_nothing():
    machines = [GeneralMachine("a"), GeneralMachine("b", breaks=[(0, 6)])]
    shop = GeneralShop("spare", machines, [Product("P", [[Option("a", 2, 1), Option("b", 2, 1, setup=1)]])])
    assert front_from_nothing(Problem.of(shop)) == [(2, 2)]


def test_a_shop_on_which_strong_propagation_ends_the_process():
    problem = Problem.of(random_shop(446, 3, [2, 2], 60, 0.4), "free", switching=False, on_until="makespan")
    by_milp = remanopt.solve(problem.shop, "milp", sequencing="free", switching=False, on_until="makespan")
    assert by_milp.complete
    assert front_from_nothing(problem) == pairs(by_milp)
