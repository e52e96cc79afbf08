"""The general colony against enumeration, stored fronts and the checker."""

from dataclasses import replace

import numpy as np
import pytest

import remanopt
from remanopt.engine.checked_archive import objection
from remanopt.heuristics.general import method
from remanopt.heuristics.general.hive import Elite, Hive
from remanopt.heuristics.general.inner_line import InnerLine
from remanopt.heuristics.imoabc.colony import Colony
from remanopt.instances.general import GeneralMachine
from remanopt.instances.line_routes import as_general, map_options
from remanopt.schedules.kept import Kept, KeptOperation
from remanopt.schedules.problem import Problem
from remanopt.schedules.search.archive import Archive
from remanopt.schedules.search.context import Search
from remanopt.schedules.search.general_earliest import earliest_general_plan
from remanopt.validation.indicators import hypervolume_ratio
from support.enumeration import enumerated_front
from support.general import CASES, FEATURES, random_general_shop, random_rules


def searched(problem, cycles, **fields):
    search = Search(problem.general_grid, problem.rules, iterations=cycles, problem=problem, **fields)
    method.run(search)
    return search.archive


def checked_plans(problem, archive, most=None):
    """Each passes the checker, and has the objectives that the colony claimed for it."""
    curve = archive.curve
    firsts = [] if curve.is_never else curve.points(most).tolist()
    plans = [archive.source_at(first).plan_at(first) for first in firsts]
    assert [objection(problem, problem.own_plan(plan)) for plan in plans] == [None] * len(plans)
    assert [plan.point for plan in plans] == [(first, curve.at(first)) for first in firsts]
    return plans


def pairs(problem, plans):
    return [(problem.axes.first(plan.point[0]), problem.axes.second(plan.point[1])) for plan in plans]


def drawn_problem(seed, *size):
    rng = np.random.default_rng(seed)
    features = [feature for feature in FEATURES if rng.random() < 0.6]
    return Problem.of(random_general_shop(seed, *size, features=features), **random_rules(seed))


def begun(problem, plan):
    """The problem of planning again when half of the plan's time is over."""
    grid, moment = plan.grid, plan.makespan // 2
    numbers = np.arange(grid.operation_count) - grid.first_operation[grid.product]
    rows = np.column_stack([grid.product, numbers, plan.option - grid.first_option[:-1], plan.start])
    kept = tuple(KeptOperation(*row) for row in rows[plan.start < moment].tolist())
    return replace(problem, kept=Kept(moment, kept))


def near_enumeration(problem):
    plans, exact = checked_plans(problem, searched(problem, 12)), enumerated_front(problem)
    assert bool(plans) == bool(exact)
    assert not exact or 0.95 < hypervolume_ratio(pairs(problem, plans), exact) <= 1
    return plans


@pytest.mark.parametrize("seed", range(6))
def test_tiny_shops_come_close_to_their_enumerated_front_also_when_planned_again(seed):
    problem = drawn_problem(seed)
    for plan in near_enumeration(problem)[-1:]:
        near_enumeration(begun(problem, plan))


@pytest.mark.parametrize("seed", range(100, 112))
def test_every_find_is_a_schedule_with_the_claimed_objectives(seed):
    problem = drawn_problem(seed, 5, 4)
    for plan in checked_plans(problem, searched(problem, 2), most=6)[-1:]:
        again = begun(problem, plan)
        assert checked_plans(again, searched(again, 2), most=6)


@pytest.mark.parametrize("case", [case for case in CASES if "modes-setups" in case.name], ids=str)
def test_stored_fronts_with_many_features_are_reached(case):
    result = remanopt.solve(case.shop, "imoabc", iterations=15, jobs=1, **case.keywords)
    assert hypervolume_ratio(result.front.objectives, case.front) > 0.99


def test_the_front_depends_on_the_seed_and_not_on_the_threads():
    problem = Problem.of(remanopt.generate(4, 2, features="all"))
    alone, shared, other = (
        searched(problem, 3, jobs=jobs, seed=seed).curve for jobs, seed in [(1, 1), (3, 1), (1, 2)]
    )
    assert alone.rows.tolist() == shared.rows.tolist() != other.rows.tolist()


@pytest.mark.parametrize("sequencing", ["free", "permutation"])
def test_bees_start_from_what_others_put_in_the_archive(sequencing):
    problem = Problem.of(remanopt.generate(5, 2, features="parallel,setups"), sequencing)
    plan, archive = earliest_general_plan(problem.general_grid, np.array([3, 1, 4, 0, 2])), Archive()
    archive.offer(plan)
    recipe = Elite(archive, Archive()).recipe_at(plan.makespan)
    hive = Hive(Search(problem.general_grid, problem.rules), Colony())
    finds = hive.timed(recipe, Elite(Archive(), Archive()))
    assert finds.points.tolist() == [list(plan.point)]
    assert finds.plan_at(plan.makespan).start.tolist() == plan.start.tolist()


def with_spare(line_shop, horizon=None):
    """The spare machine's times make the grid finer than the line shop's."""
    shop = as_general(line_shop)
    shop = replace(shop, machines=[*shop.machines, GeneralMachine("spare", 9, 1, 1, 1, 1)], horizon=horizon)
    return map_options(shop, lambda own: [replace(own[0], machine="spare", time=own[0].time + 0.5), *own])


@pytest.mark.parametrize(
    "convention", [{}, {"first_cycle": False, "on_until": "makespan", "base_power": 1.5}]
)
def test_the_line_shop_inside_gives_its_whole_front_up_to_the_horizon(convention):
    line_shop = remanopt.generate(6, 2, 2)
    own = remanopt.solve(line_shop, "imoabc", iterations=4, points="all", **convention).front.objectives
    horizon = int(own[len(own) // 2, 0])
    problem = Problem.of(with_spare(line_shop, horizon), **convention)
    search = Search(problem.general_grid, problem.rules, problem=problem)
    cycles = InnerLine.of(search).cycles(search, Colony())
    assert sum(next(cycles) for _ in range(4))
    cycles.close()
    found = pairs(problem, checked_plans(problem, search.archive, most=5))
    assert (found[0], found[-1]) == (tuple(own[0]), tuple(own[len(own) // 2]))
