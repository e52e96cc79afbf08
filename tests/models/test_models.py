"""One suite for both general models. Each starts from an empty archive."""

import threading
import time
from contextlib import suppress
from dataclasses import replace
from functools import partial

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from remanopt.common.budget import Budget
from remanopt.instances.generator import generate
from remanopt.instances.reading import read
from remanopt.instances.shop import Machine
from remanopt.models.bnb import method as bnb
from remanopt.models.cpsat import method as cpsat
from remanopt.models.frame import refusal
from remanopt.models.milp import method as milp
from remanopt.models.question import OutOfTimeError, Question
from remanopt.schedules.rules import Rules
from remanopt.schedules.search.context import Search
from remanopt.schedules.search.earliest import earliest_plan
from support.brute_force import brute_front
from support.exact import ALL_RULES, checked_front, proved_front, reference_case, scaled
from support.shops import REFERENCE, random_shop, reference_front, shop_of, small_shops

both_models = pytest.mark.parametrize("method", [milp, cpsat], ids=["milp", "cpsat"])
FOUR_PRODUCTS = sorted(path.name.removesuffix(".exact.csv") for path in REFERENCE.glob("*n4m2*.exact.csv"))


def flow_shop(*times, **middle):
    """Each argument is one product's times. The keywords describe every station."""
    rows = list(zip(*times, strict=True))
    machines = [Machine(f"M{m}", row, (1,) * len(row), **middle) for m, row in enumerate(rows)]
    return shop_of(machines, [len(rows) - 2] if len(rows) > 2 else [])


EDGE_CASES = {
    "one product": flow_shop((2, 3, 1), idle_power=4),
    "no line": flow_shop((2, 1), (1, 3), (2, 2), idle_power=4),
    "ties": flow_shop((2, 1, 2), (2, 1, 2), (2, 1, 2), idle_power=4, on_time=1, on_power=5),
    "unused station": flow_shop((3, 0, 1, 3), (3, 0, 1, 3), idle_power=4, on_time=1, on_power=9),
    "unused ends": flow_shop((0, 3, 1, 3, 0), (0, 3, 1, 3, 0), idle_power=4),
    "product without operations": flow_shop((3, 1, 3), (0, 0, 0), (3, 1, 3), idle_power=4),
    "nothing to do": flow_shop((0, 0, 0), (0, 0, 0)),
    "cycle cheaper than idling as long": flow_shop(*[(3, 1, 3)] * 3, idle_power=9, on_time=3, on_power=1),
    "free cycle": flow_shop(*[(3, 1, 3)] * 3, idle_power=9),
    "decimals": flow_shop((0.3, 0.1, 0.4), (0.4, 0.1, 0.3), idle_power=0.125, on_time=0.2, on_power=0.075),
}


@both_models
@pytest.mark.parametrize("name", FOUR_PRODUCTS)
def test_reproduces_the_four_product_references(method, name):
    assert proved_front(method.run, *reference_case(name)) == reference_front(f"{name}.exact")


@both_models
def test_reproduces_a_five_product_reference_with_two_jobs(method):
    assert proved_front(method.run, *reference_case("n5m2s2"), jobs=2) == reference_front("n5m2s2.exact")


@both_models
@pytest.mark.parametrize("case", EDGE_CASES)
def test_edge_cases_agree_with_brute_force(method, case):
    for rules in ALL_RULES:
        assert proved_front(method.run, EDGE_CASES[case], rules) == brute_front(EDGE_CASES[case], rules)


@settings(max_examples=40)
@given(small_shops(products=3, lines=2, stations=2, longest=3), st.sampled_from(ALL_RULES))
def test_exact_methods_agree_with_brute_force(shop, rules):
    expected = brute_front(shop, rules)
    assert proved_front(milp.run, shop, rules) == expected
    assert proved_front(cpsat.run, shop, rules) == expected
    if rules.sequencing == "permutation":
        assert proved_front(bnb.run, shop, rules) == expected


@both_models
def test_machines_that_agree_pair_by_pair_may_not_form_a_cycle(method):
    shop = flow_shop((1, 0, 0, 1), (0, 1, 4, 1), (3, 3, 0, 0))
    assert proved_front(method.run, shop, Rules())[0][0] == 7
    assert proved_front(method.run, shop, Rules("free"))[0][0] == 6


@both_models
def test_worked_example_of_the_paper(method):
    machines = [Machine(f"M{m}", (2, 2), (1, 1), idle_power=1) for m in range(4)]
    assert proved_front(method.run, shop_of(machines, [1, 1]), Rules()) == [(8, 16)]


@both_models
def test_decimal_data_gives_the_scaled_front(method):
    shop = scaled(read(REFERENCE / "quick-n4m2s1.json"), time=0.1, power=0.001)
    expected = np.array(reference_front("quick-n4m2s1.exact")) * (0.1, 0.0001)
    assert np.array(proved_front(method.run, shop, Rules())) == pytest.approx(expected, rel=1e-12)


@pytest.mark.parametrize("seed", [12, 24])
def test_milp_is_exact_on_a_fine_grid(seed):
    """HiGHS proves false fronts for these shops if its feasibility tolerance is made tighter."""
    shop = scaled(random_shop(seed, 4, [2, 1], longest=9, skips=0), time=60_000, jitter=True)
    exact, search = Search(shop.grid, Rules("free")), Search(shop.grid, Rules("free"))
    cpsat.run(exact)
    milp.run(search)
    assert search.is_settled
    assert exact.archive.curve.under(search.archive.bound) is None


def test_milp_claims_nothing_that_its_tolerances_could_hide():
    shop = scaled(random_shop(5, 3, [2], longest=9, skips=0), time=1_000_003, power=1009, jitter=True)
    exact, warnings = Search(shop.grid), []
    cpsat.run(exact)
    search = Search(shop.grid, warn=warnings.append)
    milp.run(search)
    assert exact.is_settled
    assert not search.is_settled
    assert any("not precise enough" in warning for warning in warnings)
    assert exact.archive.curve.under(search.archive.bound) is None


@both_models
@pytest.mark.parametrize("seconds", [0.01, 0.1, 0.4])
def test_a_run_cut_short_claims_nothing_false(method, seconds):
    shop, rules = reference_case("n6m3s3")
    with Budget().share(seconds) as budget:
        search = Search(shop.grid, budget=budget, warn=pytest.fail)
        method.run(search)
    makespans, energies = np.array(reference_front("n6m3s3.exact")).T
    checked_front(shop, rules, search.archive, 10)
    assert (search.archive.bound.values(makespans) <= energies - shop.grid.floor).all()


@pytest.mark.parametrize("model", ["milp", "cpsat"])
def test_a_solve_cut_short_does_not_prove_a_beatable_schedule(model):
    shop, rules = reference_case("n6m3s3")
    known = earliest_plan(shop.grid, np.arange(6), True)
    question = Question("energy", known.makespan, known.makespan, known.avoidable, known=known)
    answer = (
        milp.Milp(shop.grid, rules).answer if model == "milp" else partial(cpsat.answer, shop.grid, rules, 1)
    )
    best = min(energy for makespan, energy in reference_front("n6m3s3.exact") if makespan <= known.makespan)
    answers = []
    for seconds in [*np.geomspace(0.002, 0.2, 12), 600]:
        with Budget().share(seconds) as budget, suppress(OutOfTimeError):
            answers.append(answer(question, budget))
    assert answers[-1].start is not None
    assert all(a.bound is None or known.avoidable + a.bound <= best - shop.grid.floor for a in answers)


@both_models
def test_stops_on_request_while_building_or_solving(method):
    shop = generate(30, 3)
    search = Search(shop.grid, jobs=2, warn=pytest.fail)
    thread = threading.Thread(target=method.run, args=(search,), daemon=True)
    thread.start()
    while search.archive.curve.is_never and thread.is_alive():
        time.sleep(0.01)
    time.sleep(0.3)
    search.budget.stop()
    thread.join(60)  # left alone, it would run for days
    assert not thread.is_alive()
    assert checked_front(shop, Rules(), search.archive, 3)


@both_models
def test_without_a_deadline_the_same_seed_gives_the_same_schedules(method):
    shop, rules = reference_case("n4m2s1")
    first = Search(shop.grid, rules, jobs=2)
    second = replace(first, archive=first.archive.copy())
    method.run(first)
    method.run(second)
    for makespan in first.archive.curve.points(10):
        plans = [search.archive.source_at(makespan).plan_at(makespan) for search in (first, second)]
        assert np.array_equal(plans[0].start, plans[1].start)


@pytest.mark.parametrize("method", ["milp", "cpsat"])
def test_refuses_only_large_models_and_names_another_method(method):
    assert refusal(generate(20, 5).grid, Rules("free"), method) is None
    assert "auto or imoabc" in refusal(generate(80, 9).grid, Rules(), method)
