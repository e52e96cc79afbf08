"""The colony and both baselines under the energy conventions."""

import numpy as np
import pytest
from hypothesis import given, settings

import remanopt
from remanopt.heuristics import nsga2
from remanopt.heuristics.paper import method as paper
from remanopt.schedules.rules import Rules, convention_of
from remanopt.schedules.search.context import Search
from remanopt.schedules.search.line_grid import grid_under
from remanopt.validation.checker.line_shop import check_schedule
from remanopt.validation.indicators import hypervolume_ratio
from support.conventions import LINE_CASES, conventions
from support.shops import REFERENCE, small_shops

COMMON = Rules(switching=False, on_from="zero", on_until="makespan", first_cycle=False, base_power=2.5)
BASELINES = {
    "paper": paper.run,
    "paper, unaware of switching": lambda search: paper.run(search, "energy"),
    "nsga2": nsga2.run,
    "nsga2 with the paper's decoder": lambda search: nsga2.run(search, "paper"),
}


@pytest.mark.parametrize("case", LINE_CASES, ids=str)
def test_the_colony_reaches_the_reference_fronts(case):
    front = remanopt.solve(case.shop, "imoabc", iterations=40, points="all", **case.keywords).front
    assert 0.99 <= hypervolume_ratio(front.objectives, case.front) <= 1


@pytest.mark.parametrize("baseline", BASELINES)
@settings(max_examples=10)
@given(small_shops(products=5), conventions())
def test_a_baseline_prices_its_schedules_as_the_checker_does(baseline, shop, rules):
    grid = grid_under(shop.grid, rules)
    search = Search(grid, rules, iterations=0)
    BASELINES[baseline](search)
    curve = search.archive.curve
    for makespan in curve.points(3).tolist():
        start = search.archive.source_at(makespan).plan_at(makespan).start / grid.time_scale
        audit = check_schedule(shop, np.where(grid.time > 0, start, np.nan), rules)
        assert audit
        claimed = grid.to_time(makespan), grid.to_energy(curve.at(makespan))
        assert (audit.makespan, audit.energy) == pytest.approx(claimed)


@pytest.mark.parametrize("decoder", ["curve", "paper"])
def test_scores_count_every_gap_and_the_base_power(decoder):
    shop, options = remanopt.generate(6, 2), {"decoder": decoder, "switching": False, **convention_of(COMMON)}
    problem = remanopt.pymoo_problem(shop, **options)
    scores = [
        *remanopt.score_orders(shop, [range(6)] * 2, place=[0, 1], **options),
        problem.evaluate(np.arange(problem.n_var)),
        *problem.front,
    ]
    makespan = remanopt.score_orders(shop, [range(6)])[0, 0]
    machines = sum(np.dot(m.time, m.power) + m.idle_power * (makespan - sum(m.time)) for m in shop.machines)
    assert np.array(scores).tolist() == [[makespan, machines + 2.5 * makespan]] * 4


@pytest.mark.parametrize("method", ["imoabc-paper", "nsga2"])
def test_a_baseline_refuses_a_general_shop_and_names_a_method_for_it(method):
    with pytest.raises(remanopt.InputError, match=f"{method} does not handle .* Use a method .*auto"):
        remanopt.solve(remanopt.read(REFERENCE / "general" / "parallel-n3m2s2.json"), method)


def test_a_general_shop_is_not_scored():
    shop = remanopt.read(REFERENCE / "general" / "setups-n4m1s7.json")
    for attempt in remanopt.pymoo_problem, lambda shop: remanopt.score_orders(shop, []):
        with pytest.raises(remanopt.InputError, match=r"setups.* Use solve"):
            attempt(shop)
