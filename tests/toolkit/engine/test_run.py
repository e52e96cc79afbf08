"""Methods that fail, lie or hang on purpose, and runs that are interrupted."""

import os
import signal
import threading
from dataclasses import dataclass, replace
from functools import cache

import numpy as np
import pytest

import remanopt
from remanopt import InputError, RemanoptWarning
from remanopt.engine import certifying, pace, resuming
from remanopt.engine import run as running
from remanopt.engine.saving import UnsavedError
from remanopt.schedules.problem import Problem
from remanopt.schedules.search.curve import Curve
from remanopt.schedules.search.plan import Plan
from support.honesty import assert_honest, covers, pairs, stored_shop
from support.shops import reference_front

SHOP, EXACT = stored_shop("n4m2s1"), reference_front("n4m2s1.exact")


@cache
def exact_plans():
    return resuming.plans_of(remanopt.solve(SHOP, "bnb", points="all"), Problem.of(SHOP))


def offer_all(search):
    for plan in exact_plans():
        search.archive.offer(plan)


@pytest.fixture(autouse=True)
def _solved_beforehand():
    exact_plans()


@dataclass(frozen=True, eq=False)
class Promise:
    """A source that is only found out when a schedule is asked of it."""

    curve: Curve
    plan_at: object
    order = None


@pytest.mark.parametrize("error", [RuntimeError("solver crashed"), MemoryError(), SystemExit(1)])
def test_a_failing_method_keeps_its_points(add_method, error):
    def method(search):
        offer_all(search)
        raise error

    with pytest.warns(RemanoptWarning, match="mock failed"):
        result = remanopt.solve(SHOP, add_method(method))
    assert (pairs(result), result.stopped, result.complete) == (EXACT, "failed", False)


def overlapping():
    return Plan.of(SHOP.grid, np.zeros_like(SHOP.grid.time), True)


@pytest.mark.parametrize(
    "make_liar",
    [
        overlapping,
        lambda: replace(exact_plans()[0], avoidable=0),
        lambda: Promise(Curve.stairs([(1, 0)]), lambda makespan: overlapping()),
        lambda: Promise(Curve.stairs([(1, 0)]), lambda makespan: exact_plans()[0]),
        lambda: Promise(Curve.stairs([(1, 0)]), lambda makespan: 1 / 0),
    ],
    ids=["overlap", "energy", "curve with overlap", "curve too good", "curve that raises"],
)
def test_a_rejected_schedule_displaces_nothing(add_method, make_liar):
    def method(search):
        offer_all(search)
        search.archive.offer(make_liar())

    with pytest.warns(RemanoptWarning, match="failed the check"):
        result = remanopt.solve(SHOP, add_method(method))
    assert pairs(result) == EXACT
    assert result.stopped != "proved"
    assert_honest(result, EXACT)


def test_one_bad_point_of_a_curve_costs_only_that_point(add_method):
    plans = {plan.makespan: plan for plan in exact_plans()}
    curve = Curve.stairs((plan.makespan, plan.avoidable) for plan in plans.values())
    plans[EXACT[3][0]] = overlapping()

    def method(search):
        search.archive.offer(Promise(curve, plans.get))
        search.archive.raise_bound(curve)

    with pytest.warns(RemanoptWarning, match="failed the check"):
        result = remanopt.solve(SHOP, add_method(method))
    assert (pairs(result), result.complete) == (EXACT[:3] + EXACT[4:], False)
    assert all(point.proved for point in result.front)


def test_a_bound_that_a_schedule_beats_is_withdrawn(add_method):
    def method(search):
        offer_all(search)
        search.archive.raise_bound(Curve.stairs([(EXACT[-1][0], 0)]))

    with pytest.warns(RemanoptWarning, match="withdrawn"):
        result = remanopt.solve(SHOP, add_method(method))
    assert (result.complete, result.stopped) == (False, "failed")
    assert_honest(result, EXACT)


def test_a_method_that_ignores_its_time_limit_is_left_behind(add_method, monkeypatch):
    monkeypatch.setattr(running, "PATIENCE_SECONDS", 0.01)
    release = threading.Event()
    result = remanopt.solve(SHOP, add_method(lambda search: release.wait(600)), time_limit=0.01)
    release.set()
    assert result.stopped == "time limit"


def test_ctrl_c_returns_the_front_so_far(add_method, tmp_path):
    def method(search):
        offer_all(search)
        signal.raise_signal(signal.SIGINT)
        search.budget.wait(600)

    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        result = remanopt.solve(SHOP, add_method(method), out=tmp_path)
    finally:
        assert signal.signal(signal.SIGINT, before) is signal.default_int_handler
    assert (pairs(result), result.stopped) == (EXACT, "interrupted")
    assert remanopt.read_result(tmp_path).stopped == "interrupted"


def test_a_long_run_saves_as_it_goes(add_method, tmp_path, monkeypatch):
    monkeypatch.setattr(running, "CHECKPOINT_SECONDS", 0)
    saved = []

    def stop_once_saved(progress):
        if (tmp_path / "front.csv").exists():
            saved.append(remanopt.read_result(tmp_path))
            raise KeyboardInterrupt

    method = add_method(lambda search: (offer_all(search), search.budget.wait(600)))
    result = remanopt.solve(SHOP, method, out=tmp_path, progress=stop_once_saved)
    assert (saved[0].stopped, result.stopped) == ("running", "interrupted")
    assert_honest(saved[0], EXACT)


def test_a_full_disk_damages_no_earlier_result_and_loses_no_front(add_method, tmp_path, monkeypatch):
    (tmp_path / "result.json").write_text("earlier")

    def no_space(descriptor):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(os, "fsync", no_space)
    with pytest.raises(UnsavedError, match="No space left") as caught:
        remanopt.solve(SHOP, add_method(offer_all), out=tmp_path)
    assert pairs(caught.value.result) == EXACT
    assert {path.name: path.read_text() for path in tmp_path.iterdir()} == {"result.json": "earlier"}


@pytest.mark.parametrize("out", ["file", "file/below", "taken"])
def test_an_unwritable_folder_is_found_before_the_search(add_method, tmp_path, out):
    (tmp_path / "file").touch()
    (tmp_path / "taken" / "front.csv").mkdir(parents=True)
    calls = []
    with pytest.raises(InputError, match=out.split("/")[0]):
        remanopt.solve(SHOP, add_method(calls.append), out=tmp_path / out)
    assert not calls


def test_when_time_runs_out_the_ends_come_first(add_method, monkeypatch):
    monkeypatch.setattr(pace.Pace, "lateness", lambda self, interrupt: lambda: True)
    with pytest.warns(RemanoptWarning, match=r"only [23] of \d+ points"):
        late = remanopt.solve(SHOP, "imoabc", iterations=3)
    assert (pairs(late)[0], pairs(late)[-1]) == (EXACT[0], EXACT[-1])


def test_when_time_runs_out_checked_schedules_are_not_lost(add_method, monkeypatch):
    monkeypatch.setattr(pace.Pace, "lateness", lambda self, interrupt: lambda: True)
    assert pairs(remanopt.solve(SHOP, add_method(offer_all))) == EXACT


def test_a_bound_of_very_many_points_is_coarsened_downwards():
    bound = Curve.through([(100, 9000), (1100, 2000), (3100, 0)])
    coarse = list(zip(*bound.corners(20, tight_at=[777]), strict=True))
    assert len(coarse) < 30
    assert covers(coarse, list(zip(*bound.corners(100_000), strict=True)))
    assert coarse[0] == (100, 9000)
    assert Curve.stairs(coarse).at(777) == bound.at(777)


def test_more_points_than_a_result_holds_are_thinned(add_method, monkeypatch):
    monkeypatch.setattr(certifying, "MOST_START_TIMES", 3 * SHOP.grid.time.size)
    with pytest.warns(RemanoptWarning, match=f"only 3 of {len(EXACT)} points"):
        result = remanopt.solve(SHOP, add_method(offer_all), points="all")
    assert pairs(result)[::2] == [EXACT[0], EXACT[-1]]
