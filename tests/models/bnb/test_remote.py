import pickle
from concurrent.futures import Future
from dataclasses import replace
from unittest.mock import patch

import pytest

from remanopt.common.child_process import Reply
from remanopt.common.errors import InputError
from remanopt.instances.reading import read
from remanopt.models.bnb import remote
from remanopt.models.bnb.finds import Finds
from remanopt.models.bnb.goal import ProofGoal
from remanopt.models.bnb.tree import Forest, Tree
from remanopt.schedules.rules import Rules
from remanopt.schedules.search.context import Search
from remanopt.schedules.search.curve import Curve
from remanopt.schedules.search.pieces import END
from remanopt.schedules.search.proofs import Proofs, Subproblem
from support.proofs import WORK_PER_NODE, prove_whole
from support.shops import REFERENCE, reference_front

GRID = read(REFERENCE / "n8m3s1.json").grid
EXACT = Curve.stairs((t, GRID.to_avoidable(energy)) for t, energy in reference_front("n8m3s1.exact"))


def one_short_turn(forest, claim, subproblems):
    """A tree whose parcel lasts about five nodes, however fast the machine is."""
    tree = Tree(forest, claim, subproblems)
    tree.advance = lambda steps: Tree.advance(tree, 5 * WORK_PER_NODE) or True
    return tree


class Workers:
    """They answer at once, with what `answer` makes of the findings. If that is None, they never do."""

    def __init__(self, answer=lambda findings: Reply(pickle.dumps(findings))):
        self.answer, self.threads, self.pending, self.parcels = answer, 2, [], []

    def count_threads(self):
        return self.threads

    def submit(self, function, parcel):
        self.parcels.append(parcel)
        with patch.object(remote, "Tree", one_short_turn):
            future, findings = Future(), function(parcel._replace(seconds=600))
        if reply := self.answer(findings):
            future.set_result(reply)
        return future


@pytest.fixture(autouse=True)
def no_waiting(monkeypatch):
    monkeypatch.setattr(remote, "_LONG_SECONDS", 0.01)


def search_with(workers):
    warnings = []
    return Search(GRID, proofs=Proofs(workers=workers), warn=warnings.append), warnings


def assert_exact(search):
    for curve in (search.archive.curve, search.archive.bound):
        assert (curve.under(EXACT), EXACT.under(curve)) == (None, None)


def test_workers_prove_the_front_and_prune_against_each_others_finds():
    search, warnings = search_with(workers := Workers())
    assert prove_whole(search, steps=1)
    assert_exact(search)
    assert workers.parcels[-1].goal.under(workers.parcels[0].goal)
    assert not warnings


def test_the_work_of_workers_is_counted_as_that_of_one_thread(monkeypatch):
    monkeypatch.setattr(remote, "_TURNS_AT_HOME", 0)
    search, _ = search_with(workers := Workers(lambda done: Reply(pickle.dumps(done._replace(work=10)))))
    forest = Forest(search, threads=None)
    remote.RemoteTree(forest, ProofGoal(0, END - 1), [Subproblem((), (), 0, END - 1)], workers).advance(1)
    assert (len(workers.parcels), forest.work) == (1, 5)


def test_the_bound_waits_for_subproblems_that_never_come_back():
    search, _ = search_with(workers := Workers(lambda findings: None))
    assert not prove_whole(search, turns=20)
    assert search.archive.bound.at(0) == 0
    sent = {each for parcel in workers.parcels for each in parcel.subproblems}
    assert sent and sent <= set(search.proofs.open["whole"].subproblems)


def test_once_every_worker_is_lost_their_subproblems_are_searched_here():
    def vanish(findings):
        workers.threads = 0

    search, _ = search_with(workers := Workers(vanish))
    assert prove_whole(search, steps=10)
    assert workers.parcels
    assert_exact(search)


def test_a_failed_parcel_is_searched_again():
    search, warnings = search_with(Workers(lambda findings: Reply(error="out of memory")))
    assert prove_whole(search, steps=10)
    assert_exact(search)
    assert "out of memory" in warnings[0]


def test_work_that_rests_on_finds_that_no_order_bears_out_does_not_count():
    def boast(findings):
        finds = replace(Finds.of(search.archive), curve=Curve.stairs([(1, 0)]))
        return Reply(pickle.dumps(findings._replace(left=[], finds=finds)))

    search, _ = search_with(workers := Workers(boast))
    assert prove_whole(search, steps=10)
    assert workers.parcels
    assert_exact(search)


def test_a_worker_of_another_version_refuses():
    with pytest.raises(InputError, match=r"not 0\.0\.0"):
        remote.explore(remote.Parcel("0.0.0", GRID, Rules(), EXACT, [], 1))
