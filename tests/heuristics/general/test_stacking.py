"""Stacked annealing by itself, without the other bees that could hide its faults."""

from dataclasses import replace

import numpy as np
import pytest

import remanopt
from remanopt.engine.checked_archive import objection
from remanopt.heuristics.general.foraging import Forager, Manner
from remanopt.heuristics.general.hive import Elite, Hive
from remanopt.heuristics.general.pricing import Goal
from remanopt.heuristics.general.stacking import downstream_order
from remanopt.heuristics.imoabc.colony import Colony
from remanopt.schedules.kept import Kept, KeptOperation
from remanopt.schedules.problem import Problem
from remanopt.schedules.search.archive import Archive
from remanopt.schedules.search.context import Search
from support.general import random_rules

ONE_WAY = ["parallel", "shared", "modes", "setups", "dates", "breaks", "prices"]


def stacked_finds(problem, slope, flights):
    hive, rng = Hive(Search(problem.general_grid, problem.rules), Colony()), np.random.default_rng(1)
    assert hive.downstream is not None
    goal = Goal(0, *[slope * hive.rate] * 3)
    forager = Forager(goal, Manner(1, 0.1, 0, is_fresh=True, is_stacked=True), flights)
    return [forager.fly(hive, Elite(Archive(), Archive()), rng) for _ in range(flights)]


@pytest.mark.parametrize("sequencing", ["free", "permutation"])
@pytest.mark.parametrize("seed", range(10))
def test_every_stacked_find_is_a_schedule_with_the_claimed_objectives(seed, sequencing):
    rng = np.random.default_rng(seed)
    features = ",".join(["parallel", *(feature for feature in ONE_WAY[1:] if rng.random() < 0.5)])
    rules = random_rules(seed) | {"sequencing": sequencing}
    problem = Problem.of(remanopt.generate(6, 2, seed, features=features), **rules)
    for finds in stacked_finds(problem, 1, 2):
        plans = [finds.plan_at(first) for first in finds.points[:, 0]]
        assert [objection(problem, problem.own_plan(plan)) for plan in plans] == [None] * len(plans)
        assert [list(plan.point) for plan in plans] == finds.points.tolist()


def test_stacking_closes_every_gap_when_time_is_cheap():
    problem = Problem.of(remanopt.generate(12, 3), "free")
    assert stacked_finds(problem, 0.1, 4)[-1].points[-1, 1] == 0


def test_every_route_runs_downstream():
    grid = Problem.of(remanopt.generate(5, 3, features="parallel,shared")).general_grid
    place = np.argsort(downstream_order(grid))[grid.machine]
    assert (grid.most(place)[grid.arcs[:, 0]] < grid.least(place)[grid.arcs[:, 1]]).all()


def test_nothing_is_stacked_where_parts_return_or_work_is_kept():
    returning = Problem.of(remanopt.generate(8, 2, features="routes"))
    begun = replace(
        Problem.of(remanopt.generate(3, 2, features="parallel")), kept=Kept(1, (KeptOperation(0, 0, 0, 0),))
    )
    assert downstream_order(returning.general_grid) is None
    assert downstream_order(begun.general_grid) is None
