"""What must hold of every result."""

import remanopt
from remanopt.engine.checked_archive import objection
from remanopt.schedules.problem import Problem
from remanopt.schedules.schedule import pair_of
from remanopt.validation.checker.line_shop import check_schedule
from support.shops import REFERENCE


def stored_shop(name):
    return remanopt.read(REFERENCE / f"{name}.json")


def pairs(result):
    return [pair_of(point) for point in result.front]


def covers(better, worse):
    """Whether each pair of `worse` is at least as long and as costly as some pair of `better`."""
    return all(any(t <= makespan and e <= energy for t, e in better) for makespan, energy in worse)


def assert_honest(result, exact):
    """The schedules are valid and non-dominated, and every claim agrees with the `exact` front."""
    found = pairs(result)
    assert found
    assert [energy for _, energy in found] == sorted({energy for _, energy in found}, reverse=True)
    assert len({makespan for makespan, _ in found}) == len(found)
    for point in result.front:
        assert check_schedule(
            result.shop, point.start, result.rules, makespan=point.makespan, energy=point.energy
        ).ok
        assert not point.proved or (point.makespan, point.energy) in exact
    assert covers(result.bound, exact)
    assert not result.complete or found == list(result.bound) == exact


def fault_of(shop, rules, plan):
    return objection(Problem(shop, rules), plan)


def pairs_of_curve(problem, curve):
    """A curve's points in the shop's units."""
    return [(problem.axes.first(x), problem.axes.second(curve.at(x))) for x in curve.points().tolist()]
