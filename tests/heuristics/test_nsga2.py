import sys
from itertools import permutations

import numpy as np
import pytest

from remanopt import InputError, pymoo_problem, score_orders
from remanopt.common.budget import Budget
from remanopt.heuristics import nsga2
from remanopt.schedules.rules import Rules
from remanopt.schedules.search.context import Search
from remanopt.schedules.timing.decoder import Decoder
from support.honesty import fault_of
from support.shops import random_shop

pytest.importorskip("pymoo")

SHOP = random_shop(5, 12, [3, 2], longest=60, skips=0)
either_decoder = pytest.mark.parametrize("decoder", ["curve", "paper"])


def front(search):
    curve = search.archive.curve
    return [(makespan, curve.at(makespan)) for makespan in curve.points().tolist()]


def run(decoder="curve", shop=SHOP, **options):
    search = Search(shop.grid, **options)
    nsga2.run(search, decoder)
    return search


@either_decoder
@pytest.mark.parametrize(("products", "lines"), [(1, [2]), (2, []), (3, [1]), (7, [3, 2])])
def test_every_point_is_a_schedule(decoder, products, lines, capsys):
    shop = random_shop(4, products, lines)
    search = run(decoder, shop, iterations=2)
    assert front(search)
    for makespan, _ in front(search):
        assert fault_of(shop, Rules(), search.archive.source_at(makespan).plan_at(makespan)) is None
    assert capsys.readouterr() == ("", "")


@either_decoder
def test_the_front_depends_on_the_seed_and_not_on_the_jobs(decoder):
    first = front(run(decoder, iterations=3))
    assert first == front(run(decoder, iterations=3, jobs=3)) != front(run(decoder, iterations=3, seed=2))


@either_decoder
def test_generations_improve_both_ends(decoder):
    before, after = (front(run(decoder, iterations=count)) for count in (0, 15))
    assert after[0][0] < before[0][0]
    assert after[-1][::-1] < before[-1][::-1]


def test_an_iteration_is_one_generation():
    assert nsga2.run(Search(SHOP.grid, iterations=2), "paper") == 3 * nsga2.POPULATION


def test_without_a_limit_it_ends_when_no_new_order_is_left():
    shop = random_shop(2, 3, [3, 2], longest=60, skips=0)
    every = Search(shop.grid)
    for order in permutations(range(3)):
        every.archive.offer(Decoder(shop.grid, True).exact(order))
    assert front(run(shop=shop)) == front(every)


def test_starting_orders_join_the_first_population():
    best = run(iterations=15).archive.sources[0]
    assert run(iterations=0, orders=(best.order,)).archive.curve.first == best.curve.first


@either_decoder
def test_without_time_it_leaves_one_schedule(decoder):
    budget = Budget()
    budget.stop()
    (source,) = run(decoder, budget=budget, jobs=2).archive.sources
    assert fault_of(SHOP, Rules(), source.plan_at(source.curve.first)) is None


def test_a_strategy_needs_the_papers_decoder():
    with pytest.raises(InputError, match="needs the decoder 'paper'"):
        nsga2.run(Search(SHOP.grid), "curve", "null")


def test_a_missing_pymoo_is_explained(monkeypatch):
    monkeypatch.setitem(sys.modules, "pymoo", None)
    for call in (run, lambda: pymoo_problem(SHOP)):
        with pytest.raises(InputError, match="pip install"):
            call()


def test_the_marker_places_a_solution_on_its_curve():
    problem, order = pymoo_problem(SHOP), np.arange(12)
    solutions = np.array([np.insert(order, position, 12) for position in (0, 2, 6, 10, 12)])
    assert (problem.orders(solutions) == order).all()
    assert (problem.evaluate(solutions) == score_orders(SHOP, [order] * 5, place=[0, 0, 0.5, 1, 1])).all()
    assert len(problem.front) == Decoder(SHOP.grid, True).exact(order).curve.point_count


def test_another_pymoo_algorithm_runs_on_the_problem():
    from pymoo.algorithms.moo.sms import SMSEMOA
    from pymoo.operators.crossover.ox import OrderCrossover
    from pymoo.operators.mutation.inversion import InversionMutation
    from pymoo.operators.sampling.rnd import PermutationRandomSampling
    from pymoo.optimize import minimize

    problem = pymoo_problem(SHOP, decoder="paper")
    assert problem.front.shape == (0, 2)
    algorithm = SMSEMOA(
        10, PermutationRandomSampling(), crossover=OrderCrossover(), mutation=InversionMutation()
    )
    found = minimize(problem, algorithm, ("n_gen", 3), seed=1, save_history=True)
    assert (score_orders(SHOP, problem.orders(found.X), decoder="paper") == found.F).all()
    assert (problem.front.min(axis=0) <= found.F.min(axis=0)).all()


def test_a_solution_that_is_no_permutation_is_refused():
    with pytest.raises(InputError, match="permutation of 0 to 12"):
        pymoo_problem(SHOP).evaluate(np.full((1, 13), 0.5))
