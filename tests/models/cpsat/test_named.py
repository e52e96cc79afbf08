from dataclasses import replace

import pytest
from ortools.sat.python.cp_model import OPTIMAL, CpSolver

import remanopt
from remanopt.schedules.problem import Problem
from support.enumeration import enumerated_front
from support.general import CASES, random_general_shop

MODES = next(case for case in CASES if case.name == "modes-n3m1s6")


def pairs(result):
    return [tuple(getattr(point, name) for name in result.objectives) for point in result.front]


def test_the_model_gives_both_ends_of_the_front():
    model, solver = remanopt.cpsat_model(MODES.shop, **MODES.keywords), CpSolver()
    model.minimize(model.makespan)
    assert solver.solve(model) == OPTIMAL
    assert solver.value(model.makespan) / model.time_scale == MODES.front[0][0]
    model.minimize(model.energy)
    assert solver.solve(model) == OPTIMAL
    assert solver.value(model.energy) * model.second_unit == MODES.front[-1][1]


@pytest.mark.parametrize("method", ["cpsat", "auto"])
@pytest.mark.parametrize("features", [("parallel", "setups"), ("modes", "prices")])
def test_a_constraint_gives_the_front_of_the_shop_that_has_it_as_data(method, features):
    shop = random_general_shop(3, operations=2, features=features)
    delayed = replace(shop, products=[replace(shop.products[0], release=8), *shop.products[1:]])

    def release_late(model):
        for operation in model.operations("P1"):
            model.add(operation.start >= model.steps(8))

    result = remanopt.solve(shop, method, constraints=release_late, points="all")
    assert result.constrained and result.complete
    assert pairs(result) == enumerated_front(Problem.of(delayed)) != enumerated_front(Problem.of(shop))


@pytest.mark.parametrize("method", ["cpsat", "auto"])
def test_every_schedule_of_a_line_shop_obeys(method):
    shop = remanopt.generate(3, 1)
    usual = remanopt.solve(shop, "bnb").front[0].start[0].argmin()

    def take_it_last(model):
        last = model.operation(shop.products[usual], "disassembly")
        for other in model.operations(line="disassembly"):
            model.add(other.start <= last.start)

    result = remanopt.solve(shop, method, constraints=take_it_last, points=3)
    assert {point.start[0].argmax() for point in result.front} == {usual}


@pytest.mark.parametrize("method", ["cpsat", "auto"])
def test_constraints_that_nothing_obeys_leave_no_schedule(method):
    result = remanopt.solve(MODES.shop, method, constraints=lambda model: model.add(model.makespan <= 1))
    assert (result.stopped, len(result.front)) == ("infeasible", 0)


@pytest.mark.parametrize(
    ("constraints", "message"),
    [
        (lambda model: model.completion("nothing"), "no product 'nothing'"),
        (lambda model: model.minimize(model.makespan), "must not set an objective"),
        (lambda model: model.cost, "has no cost"),
        (lambda model: 1 / 0, r"test_named.py, line \d+\): ZeroDivisionError"),
    ],
)
def test_a_fault_in_the_function_is_one_clear_error(constraints, message):
    with pytest.raises(remanopt.InputError, match=message):
        remanopt.solve(MODES.shop, constraints=constraints)
