from dataclasses import replace

import pytest

from remanopt import GeneralMachine, GeneralShop, Option, Product
from remanopt.models.general_bounds import lower_bound
from remanopt.schedules.problem import Problem
from support.enumeration import enumerated_front
from support.general import CASES, FEATURES, random_general_shop, random_rules
from support.honesty import covers, pairs_of_curve


def bound_of(problem):
    return pairs_of_curve(problem, lower_bound(problem.general_grid))


def jobs(times, machines, **dates):
    return [
        Product(f"P{number}", [[Option(machine, time, 2) for machine in machines]], **dates)
        for number, time in enumerate(times)
    ]


@pytest.mark.parametrize("case", CASES, ids=str)
def test_no_exact_point_beats_the_bound(case):
    assert covers(bound_of(case.problem), case.front)


@pytest.mark.parametrize("seed", range(24))
def test_no_schedule_of_a_tiny_shop_beats_the_bound(seed):
    problem = Problem.of(random_general_shop(seed, features=FEATURES[: 5 + seed % 4]), **random_rules(seed))
    assert covers(bound_of(problem), enumerated_front(problem))


def test_parallel_machines_share_the_work_around_their_breaks():
    machines = [GeneralMachine("a", breaks=[(2, 100)]), GeneralMachine("b", on_time=1, on_power=5)]
    shop = GeneralShop("s", machines, jobs([2, 3, 4], "ab"))
    bound = bound_of(Problem.of(shop))
    assert (bound[0], bound[-1][1]) == ((7, 18 + 5), 18)
    assert bound_of(Problem.of(replace(shop, horizon=6))) == []


def test_a_queue_makes_products_late():
    shop = GeneralShop("s", [GeneralMachine("a")], jobs([4, 2, 3], "a", due=4, weight=3))
    assert bound_of(Problem.of(shop)) == [(3 * (1 + 5), 18)]


def test_each_family_needs_a_setup():
    machine = GeneralMachine("a", setup_power=1, changeovers={"P0": {"P1": 5}, "P1": {"P0": 3}})
    assert bound_of(Problem.of(GeneralShop("s", [machine], jobs([1, 1], "a")))) == [(5, 7)]


def test_work_goes_to_the_cheapest_time_within_the_makespan():
    shop = GeneralShop("s", [GeneralMachine("a")], jobs([2], "a"), horizon=4, prices=[(0, 5), (2, 1)])
    assert bound_of(Problem.of(shop)) == [(2, 20), (3, 12), (4, 4)]


def test_a_second_machine_costs_its_cycle_while_the_deadline_needs_it():
    machines = [GeneralMachine(name, on_time=1, on_power=7) for name in "ab"]
    bound = bound_of(Problem.of(GeneralShop("s", machines, jobs([10] * 4, "ab"))))
    assert (bound[0], bound[-1][1]) == ((20, 94), 87)
    assert 35 <= bound[-1][0] <= 40


def test_slow_modes_save_energy_only_as_far_as_the_deadline_has_room():
    options = [Option("a", 2, 9, mode="fast"), Option("a", 4, 3, mode="slow")]
    shop = GeneralShop("s", [GeneralMachine("a")], [Product(name, [options]) for name in "PQ"])
    assert bound_of(Problem.of(shop)) == [(4, 36), (5, 33), (6, 30), (7, 27), (8, 24)]


def test_a_large_pool_still_pays_for_one_machine():
    machines = [GeneralMachine(name, on_time=1, on_power=7) for name in "abcdefgh"]
    assert bound_of(Problem.of(GeneralShop("s", machines, jobs([3], "abcdefgh")))) == [(3, 13)]
