"""A cap on the peak power, in every method that takes it and every one that does not."""

from dataclasses import replace

import numpy as np
import pytest

import remanopt
from remanopt import GeneralMachine, GeneralShop, Option, Product, methods
from remanopt.cli.main import run
from remanopt.engine import opening
from remanopt.engine.checked_archive import CheckedArchive, objection
from remanopt.schedules.problem import Problem
from remanopt.schedules.search.context import Search
from remanopt.validation.indicators import hypervolume_ratio
from support.enumeration import enumerated_front
from support.general import FEATURES, random_general_shop, random_rules, with_random_cap
from support.honesty import pairs, pairs_of_curve
from support.plans import priced, result_with

TIE = GeneralShop(
    "tie",
    [GeneralMachine("oven", idle_power=1, on_time=2, on_power=5), GeneralMachine("saw")],
    [Product("P", [[Option(machine, 1, 5)] for machine in ("oven", "saw", "oven")])],
    peak_power=5,
)


def drawn(seed, *size, longest=3):
    rng = np.random.default_rng([seed, 7])
    shop = random_general_shop(seed, *size, [each for each in FEATURES if rng.random() < 0.5], longest)
    return Problem.of(shop, **random_rules(seed))


def searched(method, problem, iterations=None):
    """From an empty archive. Each point's schedule passes the checker, and is as good as was claimed."""
    archive = CheckedArchive(problem, pytest.fail)
    search = Search(
        problem.grid, problem.rules, archive, iterations=iterations, warn=pytest.fail, problem=problem
    )
    methods.steps_for(method, problem, {})[-1](search)
    for first in archive.curve.points(6).tolist():
        plan = archive.source_at(first).plan_at(first)
        assert (objection(problem, plan), plan.point) == (None, (first, archive.curve.at(first)))
    return archive


def pair_of_machines(cap, **machine):
    """Two machines with one operation each, which draws 4 for 2 steps."""
    products = [Product(name.upper(), [[Option(name, 2, 4)]]) for name in "ab"]
    return GeneralShop("pair", [GeneralMachine(name, **machine) for name in "ab"], products, peak_power=cap)


def test_tiny_shops_agree_with_an_enumeration():
    binding = 0
    for seed in range(24):
        free = drawn(seed, *[(2, 2), (3, 1)][seed % 2])
        problem = with_random_cap(free, seed)
        exact, proved = enumerated_front(problem), searched("cpsat", problem)
        assert proved.is_settled(None)
        assert pairs_of_curve(problem, proved.curve) == exact, seed
        assert not proved.curve.under(opening.closed_form_bound(problem)), seed
        found = pairs_of_curve(problem, searched("imoabc", problem, 4).curve)
        assert 0.9 < hypervolume_ratio(found, exact) <= 1 if exact else not found, seed
        binding += bool(exact) and exact != enumerated_front(free)
    assert binding >= 6


@pytest.mark.parametrize("seed", range(100, 108))
def test_every_find_of_the_colony_is_a_schedule(seed):
    problem = drawn(seed, 5, 4)
    shop = replace(problem.shop, peak_power=13, horizon=problem.shop.horizon and 150)
    assert not searched("imoabc", replace(problem, shop=shop), 2).curve.is_never


def test_the_colony_finds_a_schedule_where_machines_that_are_on_from_zero_cannot_all_switch_off():
    assert not searched("imoabc", with_random_cap(drawn(1076, 4, 3, longest=4), 1076), 4).curve.is_never


@pytest.mark.parametrize("method", ["cpsat", "imoabc", "auto"])
@pytest.mark.parametrize("prices", [(), [(0, 0)]], ids=["energy", "a tie in cost"])
def test_a_machine_is_not_switched_off_just_to_make_room(method, prices):
    """The saw cannot work beside the idling oven, which is off only in a gap of 11: at 10 it is a tie."""
    shop = replace(TIE, horizon=20, prices=prices) if prices else TIE
    result = remanopt.solve(shop, method, iterations=3, jobs=1)
    assert [(point.makespan, point.energy) for point in result.front] == [(13, 35)]


def test_one_machine_may_have_to_be_off_before_another_comes_on():
    """The gap between the two operations is longer than either machine's cycle."""
    machines = [GeneralMachine("a", off_time=9, off_power=4), GeneralMachine("b", on_time=9, on_power=4)]
    product = Product("P", [[Option("a", 1, 4)], [Option("b", 1, 4)]])
    result = remanopt.solve(GeneralShop("relay", machines, [product], peak_power=4), "cpsat", jobs=1)
    assert (pairs(result), result.complete) == ([(20, 80)], True)


def test_the_bound_counts_the_work_that_must_pass_under_the_cap():
    problem = Problem.of(pair_of_machines(5), base_power=1)
    assert opening.closed_form_bound(problem).first == 4


def test_the_week_gets_a_plan_and_a_report_and_can_be_planned_again(tmp_path):
    shop = remanopt.read("example-week", peak_power=90)
    result = remanopt.solve(shop, iterations=1, jobs=1, points=3, out=tmp_path)
    assert remanopt.check(shop, result).ok
    assert "It draws more than the peak power." in (tmp_path / "report.html").read_text(encoding="utf-8")
    again = remanopt.solve(shop, iterations=1, jobs=1, points=3, replan=result.front[0], at=1500)
    assert again.front and again.kept.operations


def test_the_colony_does_not_depend_on_the_threads():
    shop = replace(remanopt.generate(3, 1, features="all"), peak_power=250)
    alone, shared = (pairs(remanopt.solve(shop, "imoabc", iterations=2, jobs=jobs)) for jobs in (1, 2))
    assert alone == shared != []


def test_a_cap_under_an_operation_is_bad_input():
    with pytest.raises(
        remanopt.InputError, match=r"of 4 allows no schedule: product 'A'.*needs 4.5 with the base"
    ):
        remanopt.solve(pair_of_machines(4), base_power=0.5)


def test_a_cap_that_no_timing_meets_is_called_infeasible_only_once_that_is_proved(tmp_path, capsys):
    shop = pair_of_machines(4, on_time=1, on_power=5)
    assert remanopt.solve(shop, "imoabc", iterations=1, jobs=1).stopped == "time limit"
    remanopt.write(replace(shop, peak_power=None), tmp_path / "pair.json")
    assert run(["solve", str(tmp_path / "pair.json"), "--peak-power", "4", "--jobs", "1"]) == 3
    said = " ".join("".join(capsys.readouterr()).split())
    assert "proved that no schedule stays within the peak power of 4" in said
    assert "allow a higher --peak-power" in said


def test_what_does_not_know_the_cap_refuses_it(tmp_path):
    shop = remanopt.read("paper-4x2-1", peak_power=300)
    calls = [
        lambda name=name: remanopt.solve(shop, name) for name in ("milp", "bnb", "imoabc-paper", "nsga2")
    ]
    calls += [lambda: remanopt.evaluate(shop, range(4)), lambda: remanopt.export(shop, tmp_path / "m.lp")]
    for call in calls:
        with pytest.raises(remanopt.InputError, match="does not handle a cap on the peak power"):
            call()


def test_an_earlier_schedule_that_rounding_would_overload_is_left_out():
    """In a gap of 10.5 the oven is off, and in one of 10 it idles."""
    earlier = result_with([priced(TIE, [[0, 1, 11.5]], [[0, 0, 0]])])
    with pytest.warns(UserWarning, match="left out: at 1 the plant draws 6"):
        assert pairs(remanopt.solve(TIE, "cpsat", jobs=1, start_from=earlier)) == [(13, 35)]
