import pyomo.environ as pyo
import pytest

import remanopt
from remanopt.instances.general import GeneralMachine, GeneralShop, Option, Product

SHOP = GeneralShop(
    "two lathes",
    [GeneralMachine(name, 2, 1, 3, 1, 1) for name in ("saw", "lathe 1", "lathe 2")],
    [
        Product(name, lines={"a": [[Option("saw", saw, 4)]], "b": [[Option("lathe 1", 3, 5), slow]]})
        for name, saw, slow in (("P", 2, Option("lathe 2", 5, 1)), ("Q", 4, Option("lathe 2", 6, 1)))
    ],
)


def p_after_q(model):
    for operation in model.operations("P"):
        model.add(operation.start >= model.completion("Q") + model.steps(2))


def p_ends_at_twenty(model):
    model.add(model.completion("P") == model.steps(20))


def long_makespan(model):
    model.add(model.makespan >= model.steps(15))


def not_the_slow_lathe(model):
    model.add(sum(operation.uses("lathe 2") for operation in model.operations()) == 0)


@pytest.mark.parametrize(
    ("constraints", "fastest"),
    [
        (p_after_q, (9, 70)),
        (p_ends_at_twenty, (20, 43)),
        (long_makespan, (15, 43)),
        (not_the_slow_lathe, (6, 62)),
    ],
)
def test_one_function_gives_the_same_front_in_both_models(constraints, fastest):
    milp, cpsat = (remanopt.solve(SHOP, method, constraints=constraints) for method in ("milp", "cpsat"))
    assert milp.complete and milp.constrained
    assert milp.front.objectives.tolist() == cpsat.front.objectives.tolist()
    assert tuple(milp.front.objectives[0]) == fastest


def test_a_constraint_that_nothing_meets_leaves_no_points():
    result = remanopt.solve(SHOP, "milp", constraints=lambda model: model.add(False))
    assert (result.stopped, len(result.front)) == ("infeasible", 0)
    assert result.settings["ends_by"] == remanopt.pyomo_model(SHOP).last_end


@pytest.mark.parametrize(
    ("constraints", "message"),
    [
        (
            lambda model: model.add_component("goal", pyo.Objective(expr=model.makespan)),
            "not set an objective",
        ),
        (lambda model: model.add(model.makespan * model.makespan <= 90), "only linear"),
        (lambda model: model.operation("R"), "test_named.py.*no product 'R'"),
    ],
)
def test_a_faulty_function_is_an_input_error(constraints, message):
    with pytest.raises(remanopt.InputError, match=message):
        remanopt.solve(SHOP, "milp", constraints=constraints)


def test_the_public_model_solves_with_an_objective_of_its_own():
    model = remanopt.pyomo_model(SHOP)
    model.goal = pyo.Objective(expr=model.completion("P") + model.completion("Q"))
    pyo.SolverFactory("highs").solve(model)
    assert pyo.value(model.goal) == pytest.approx(9)
