"""The sweep, against back ends that fail, lie, hang or run out of time on purpose."""

import threading
from functools import partial

import numpy as np
import pytest

from remanopt.common.budget import Budget
from remanopt.models.cpsat import method as cpsat
from remanopt.models.epsilon import sweep
from remanopt.models.question import Answer, OutOfTimeError
from remanopt.schedules.search.archive import Archive
from remanopt.schedules.search.context import Search
from support.exact import checked_front, reference_case
from support.shops import reference_front

SHOP, RULES = reference_case("n4m2s1")
FRONT = reference_front("n4m2s1.exact")
MAKESPANS, AVOIDABLE = (np.array(FRONT) - (0, SHOP.grid.floor)).T
honest = partial(cpsat.answer, SHOP.grid, RULES, 1)


@pytest.fixture(scope="module")
def exact_sources():
    search = Search(SHOP.grid)
    cpsat.run(search)
    return search.archive.sources


@pytest.fixture
def archive(exact_sources):
    """The exact front, with nothing proved."""
    archive = Archive()
    for source in exact_sources:
        archive.offer(source)
    return archive


def recording(questions):
    def backend(question, budget):
        questions.append(question)
        return honest(question, budget)

    return backend


def raising(error):
    def backend(question, budget):
        raise error

    return backend


FAULTS = {
    "failed (licence expired)": raising(RuntimeError("licence expired")),
    "failed (out of memory)": raising(MemoryError()),
    "an infeasible schedule": lambda question, budget: Answer(np.zeros_like(SHOP.grid.time), 0),
    "a bound that a known schedule beats": lambda question, budget: Answer(bound=5),
    "not precise enough": lambda question, budget: Answer(question.known.start, -1),
}


@pytest.mark.parametrize("message", FAULTS)
def test_a_fault_costs_one_warning_and_that_proof_only(archive, message):
    spoilt, warnings = [], []

    def backend(question, budget):
        if question.goal == "energy" and question.low <= 500 <= question.high:
            spoilt.append(question)
            return FAULTS[message](question, budget)
        return honest(question, budget)

    sweep(Search(SHOP.grid, archive=archive, warn=warnings.append), backend, "Faulty")
    [warning] = warnings
    assert warning.startswith("Faulty") and message in warning
    assert checked_front(SHOP, RULES, archive) == FRONT
    unproved = MAKESPANS[~archive.proved(MAKESPANS, AVOIDABLE)]
    assert 500 in unproved
    assert spoilt[0].low <= unproved.min() and unproved.max() <= spoilt[0].high + 1


def test_a_back_end_that_always_fails_leaves_a_front_and_one_warning():
    warnings = []
    search = Search(SHOP.grid, warn=warnings.append)
    sweep(search, raising(RuntimeError("broken")), "Faulty")
    assert len(warnings) == 1
    assert checked_front(SHOP, RULES, search.archive)[-1][1] == SHOP.grid.floor
    assert not search.is_settled


def test_a_back_end_that_hangs_is_left_behind(archive):
    search, released = Search(SHOP.grid, archive=archive), threading.Event()

    def hang(question, budget):
        search.budget.stop()
        released.wait()

    sweep(search, hang, "Stuck")
    released.set()
    assert not archive.proved(MAKESPANS, AVOIDABLE).any()


def test_a_dual_bound_handed_in_after_the_time_limit_counts_but_proves_nothing(archive, monkeypatch):
    monkeypatch.setattr("remanopt.models.epsilon.GRACE_SECONDS", 600)
    search, asked = Search(SHOP.grid, archive=archive), []

    def backend(question, budget):
        if question.goal == "makespan":
            return honest(question, budget)
        asked.append(question)
        search.budget.stop()
        return Answer(bound=-10, timed_out=True)

    sweep(search, backend, "Slow")
    window = np.arange(asked[0].low, asked[0].high + 1)
    assert (archive.bound.values(window) == archive.curve.values(window) - 10).all()
    assert MAKESPANS[archive.proved(MAKESPANS, AVOIDABLE)].tolist() == [MAKESPANS[-1]]


def test_a_question_that_ran_out_of_time_waits_for_the_others(archive):
    asked = []

    def backend(question, budget):
        asked.append(question)
        if len(asked) == 3:
            raise OutOfTimeError
        return honest(question, budget)

    with Budget().share(600) as budget:
        search = Search(SHOP.grid, archive=archive, budget=budget, warn=pytest.fail)
        sweep(search, backend, "Slow")
    assert search.is_settled
    assert asked[-1] == asked[2] not in asked[3:-1]


def test_asks_for_the_ends_then_the_middle_and_once_for_each_segment(archive):
    asked = []
    sweep(Search(SHOP.grid, archive=archive), recording(asked), "CP-SAT")
    first, last = MAKESPANS[[0, -1]]
    assert [(question.goal, question.high) for question in asked[:2]] == [
        ("makespan", first),
        ("makespan", last),
    ]
    assert asked[2].low == first
    assert abs(asked[3].middle - (first + last) / 2) < (last - first) / 6
    assert len(asked) <= len(archive.curve.rows) < len(FRONT) / 3


@pytest.mark.parametrize("points", [2, 3])
def test_few_points_need_few_questions(archive, points):
    asked, search = [], Search(SHOP.grid, archive=archive, points=points)
    sweep(search, recording(asked), "CP-SAT")
    kept = archive.curve.points(points)
    assert archive.proved(kept, archive.curve.values(kept)).all()
    assert len(asked) <= 2 * points - 1
    assert not archive.proved(MAKESPANS, AVOIDABLE).all()


@pytest.mark.parametrize("count", range(1, 9))
def test_stopping_after_any_question_leaves_a_valid_bound(count):
    search, asked = Search(SHOP.grid), []

    def backend(question, budget):
        answer = recording(asked)(question, budget)
        if len(asked) == count:
            search.budget.stop()
        return answer

    sweep(search, backend, "CP-SAT")
    assert (search.archive.bound.values(MAKESPANS) <= AVOIDABLE).all()
