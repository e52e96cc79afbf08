import json
import threading
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import numpy as np
import pytest

import remanopt
from remanopt import InputError, Machine
from remanopt.engine import settings
from remanopt.methods import METHODS
from remanopt.schedules.problem import Problem
from support.honesty import assert_honest, pairs, stored_shop
from support.shops import random_shop, reference_front, shop_of

SHOP, EXACT = stored_shop("quick-n4m2s1"), reference_front("quick-n4m2s1.exact")
HEURISTICS = ["imoabc", "imoabc-paper", "nsga2"]
EXACT_METHODS = ["auto", "milp", "cpsat", "bnb"]


@pytest.mark.parametrize("method", EXACT_METHODS)
def test_an_exact_method_proves_the_front(method, capfd):
    result = remanopt.solve(SHOP, method)
    assert (result.complete, result.stopped) == (True, "proved")
    assert all(point.proved for point in result.front)
    assert_honest(result, EXACT)
    assert capfd.readouterr() == ("", "")


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("time_limit", [1e-9, 0.05, 0.3])
def test_a_run_cut_short_has_a_schedule_and_claims_nothing_wrong(method, time_limit):
    result = remanopt.solve(stored_shop("n10m3s2"), method, time_limit=time_limit)
    assert_honest(result, reference_front("n10m3s2.exact"))
    assert result.stopped in ("time limit", "proved", "finished")


@pytest.mark.parametrize("method", HEURISTICS)
def test_a_seed_reproduces_whatever_the_jobs(method):
    shop = stored_shop("n8m3s1")
    one, two = (remanopt.solve(shop, method, iterations=2, seed=5, jobs=jobs, points=30) for jobs in (1, 2))
    assert pairs(one) == pairs(two)
    assert (one.stopped, one.settings["time_limit"]) == ("iterations", None)


def test_thinning_keeps_both_ends_and_a_whole_bound():
    result, exact = remanopt.solve(stored_shop("n6m3s1"), "bnb", points=5), reference_front("n6m3s1.exact")
    assert (len(result.front), result.complete, result.stopped) == (5, False, "proved")
    assert pairs(result)[::4] == [exact[0], exact[-1]]
    assert all(point.proved for point in result.front)
    assert_honest(result, exact)


def test_large_shops_keep_fewer_points():
    large = shop_of([Machine(f"M{number}", (1,) * 800, (1,) * 800) for number in range(50)], [48])
    assert settings.most_points(None, Problem.of(large)) == 50
    assert settings.most_points(None, Problem.of(SHOP)) == 300


@pytest.mark.parametrize("method", METHODS)
def test_a_product_without_operations_an_unused_machine_and_decimals(method):
    machines = [
        Machine("A", (1.25, 0, 0.5), (0.1, 1, 0.2)),
        Machine("unused", (0, 0, 0), (1, 1, 1), on_time=1, on_power=9),
        Machine("B", (0.001, 0, 2), (3, 1, 1.005)),
    ]
    result = remanopt.solve(shop_of(machines, [1]), method, iterations=3)
    assert pairs(result) == [(2.501, 2.238)]  # both ends coincide
    assert np.isnan(result.front[0].start[:, 1]).all()


def test_a_time_out_is_not_taken_for_a_proof(add_method):
    result = remanopt.solve(SHOP, add_method(lambda search: search.budget.wait(60)), time_limit=0.01)
    assert (result.stopped, result.complete, result.front[0].proved) == ("time limit", False, False)
    assert_honest(result, EXACT)


def test_time_already_spent_counts(add_method):
    left = []
    method = add_method(lambda search: left.append(search.budget.remaining))
    remanopt.solve(SHOP, method, time_limit=6000, time_spent=5000)
    assert 0 < left[0] < 1000


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"method": "simplex"}, "no method 'simplex'. Choose from auto"),
        ({"method": "bnb", "sequencing": "free"}, "cpsat"),
        ({"method": "bnb", "solver": "cbc"}, "solver applies to milp"),
        ({"method": "imoabc-paper", "strategy": "best"}, "strategy"),
        ({"sequencing": "any"}, "sequencing"),
        ({"switching": "no"}, "switching"),
        ({"time_limit": 0}, "positive"),
        ({"time_limit": float("nan")}, "positive"),
        ({"iterations": 0}, "iterations"),
        ({"seed": -1}, "seed"),
        ({"seed": 2**70}, "seed must be at most"),
        ({"jobs": 0}, "jobs"),
        ({"points": 1}, "points .* at least 2"),
        ({"colony": {"size": 3}}, "Colony"),
        ({"orders": [[0, 1]]}, r"orders\[0\]: .*missing"),
    ],
)
def test_bad_arguments_are_refused(arguments, message):
    with pytest.raises(InputError, match=message):
        remanopt.solve(SHOP, **arguments)


@pytest.mark.parametrize("method", ["milp", "cpsat"])
def test_a_model_too_large_is_refused_before_any_work(method, tmp_path):
    with pytest.raises(InputError, match=r"auto|imoabc"):
        remanopt.solve(random_shop(1, 800, [9] * 9, skips=0), method, out=tmp_path / "out")
    assert not (tmp_path / "out").exists()


def test_the_folder_holds_the_result_and_how_it_was_made(tmp_path):
    result = remanopt.solve(replace(SHOP, name="齿轮"), "bnb", seed=np.int64(7), jobs=1, out=tmp_path)
    assert sorted(path.name for path in tmp_path.iterdir()) == ["front.csv", "report.html", "result.json"]
    data = json.loads((tmp_path / "result.json").read_bytes())
    assert data["settings"].pop("certified_hypervolume") == 1
    assert data["settings"] == {"time_limit": 60, "iterations": None, "points": 300, "jobs": 1}
    assert (data["seed"], data["stopped"], data["versions"]["remanopt"]) == (
        7,
        "proved",
        remanopt.__version__,
    )
    assert pairs(remanopt.read_result(tmp_path)) == pairs(result)


def test_progress_arrives_in_the_callers_thread(add_method):
    seen = []

    def method(search):
        while not seen:
            search.budget.wait(0.01)

    remanopt.solve(
        SHOP, add_method(method), progress=lambda now: seen.append((threading.current_thread(), now))
    )
    assert seen[0][0] is threading.current_thread()
    assert 0 < seen[0][1].makespan_bound <= EXACT[0][0]


def test_several_solves_at_once_outside_the_main_thread():
    with ThreadPoolExecutor(2) as pool:
        results = list(pool.map(lambda _: remanopt.solve(SHOP, "bnb"), range(2)))
    assert [pairs(result) for result in results] == [EXACT, EXACT]


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("method", ["auto", "imoabc", "cpsat", "milp"])
def test_a_general_shop_without_operations_has_the_empty_schedule(method):
    shop = remanopt.GeneralShop(
        "idle", [remanopt.GeneralMachine("saw", 1)], [remanopt.Product("P", release=2)]
    )
    assert pairs(remanopt.solve(shop, method, iterations=1)) == [(0, 0)]
