import math
from typing import NamedTuple

import numpy as np
import pytest

from remanopt.heuristics.paper.elites import Elites, crowding, ranking


class Point(NamedTuple):
    makespan: int
    energy: int


FRONT = [Point(0, 100), Point(1, 90), Point(2, 80), Point(6, 10), Point(10, 0)]


def elites_of(points, capacity=30):
    elites = Elites(capacity)
    for point in points:
        elites.admit(point)
    return elites


def test_crowding_sums_both_neighbours_over_each_range():
    assert crowding(FRONT) == pytest.approx([-math.inf, 0.2 + 0.2, 0.5 + 0.8, 0.8 + 0.8, -math.inf])


def test_the_most_isolated_inner_member_leads():
    assert elites_of(FRONT).current(np.random.default_rng(1)) == Point(6, 10)


def test_of_two_members_either_may_lead():
    elites, rng = elites_of(FRONT[:2]), np.random.default_rng(1)
    assert {elites.current(rng) for _ in range(30)} == set(FRONT[:2])


def test_overflow_evicts_the_most_crowded_and_never_an_end():
    assert elites_of(FRONT, capacity=4).members == [FRONT[0], *FRONT[2:]]
    assert elites_of(FRONT, capacity=2).members == [FRONT[0], FRONT[-1]]


def test_a_source_is_admitted_unless_it_is_dominated():
    elites = elites_of(FRONT)
    assert not elites.admit(Point(2, 81))
    assert elites.admit(Point(2, 80))
    assert elites.members == FRONT
    assert elites.admit(Point(1, 80))
    assert elites.members == [FRONT[0], Point(1, 80), *FRONT[3:]]


def test_ranking_is_by_level_and_then_by_crowding():
    assert ranking([Point(20, 200), Point(7, 50), *FRONT]) == [5, 4, 3, 2, 6, 1, 0]
    assert ranking([Point(1, 1)] * 3 + [Point(0, 0)])[0] == 3
