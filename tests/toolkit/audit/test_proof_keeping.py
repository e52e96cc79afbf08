import subprocess
from dataclasses import replace

import pytest

import remanopt
from remanopt.audit import reference_runs
from remanopt.audit.proof_keeping import PROOF_NAME, stored_proof
from remanopt.audit.reference_task import Task, perform
from remanopt.cluster import Cluster
from remanopt.common.errors import RemanoptWarning
from remanopt.models.bnb import remote
from remanopt.models.bnb.finds import Finds
from remanopt.models.bnb.proof_file import ProofState, read_proof, write_proof
from remanopt.schedules.problem import Problem
from remanopt.schedules.search.context import Search
from remanopt.schedules.search.curve import Curve
from remanopt.schedules.search.proofs import Proofs
from support.cluster import cluster, python
from support.fronts import EXACT, NAME, SHOP
from support.proofs import prove_whole
from support.tasks import wait_until


def state_of(search):
    return ProofState(search.archive.bound, search.proofs, Finds.of(search.archive))


@pytest.mark.parametrize("method", ["auto", "bnb"])
def test_a_proof_needs_no_result_file_and_is_not_searched_again(method):
    problem = Problem.of(remanopt.read("paper-8x3-1"))
    search = Search(problem.line_grid, proofs=Proofs())
    assert prove_whole(search, steps=1000)
    settings = {"seconds": 600, "seed": 1, "jobs": 1, "points": "all", "best": None, "folder": None}
    result, proof = perform(Task(problem=problem, method=method, proof=state_of(search), **settings))
    assert result.complete
    assert result.bound == remanopt.stored_front(problem.shop).bound
    assert proof.proofs.nodes == search.proofs.nodes


@pytest.mark.usefixtures("in_this_process")
def test_a_run_goes_on_from_what_a_killed_one_had_saved(tmp_path):
    problem, path = Problem.of(remanopt.read("paper-20x5-1")), tmp_path / "paper-20x5-1" / PROOF_NAME
    command = ["reference", "paper-20x5-1", "--out", tmp_path, "--jobs", 1, "--time-limit", 600]
    with python("-m", "remanopt", *command, stderr=subprocess.DEVNULL):
        wait_until(lambda: path.exists() and read_proof(path, problem).proofs.open, seconds=300)
    killed = read_proof(path, problem)
    (standing,) = remanopt.reference("paper-20x5-1", tmp_path, time_limit=0.5, points=5, jobs=1)
    assert standing.open_subproblems
    assert read_proof(path, problem).bound.under(killed.bound) is None
    assert read_proof(path, problem).proofs.finished_nodes >= killed.proofs.finished_nodes


@pytest.mark.usefixtures("in_this_process")
def test_a_strange_proof_is_set_aside_and_a_complete_front_needs_none(tmp_path):
    other = Problem.of(remanopt.read("paper-4x2-2"))
    search = Search(other.line_grid, proofs=Proofs())
    assert prove_whole(search)
    write_proof(state_of(search), other, tmp_path / NAME / PROOF_NAME)
    (tmp_path / NAME / "proof.set-aside-1.json").write_text("earlier")
    with pytest.warns(RemanoptWarning, match=r"another shop\. It is set aside as proof\.set-aside-2\.json"):
        (standing,) = remanopt.reference(NAME, tmp_path, jobs=1)
    assert standing.complete
    assert remanopt.read_result(standing.folder).bound == EXACT.bound
    assert sorted(path.name for path in standing.folder.glob("proof*")) == [
        "proof.set-aside-1.json",
        "proof.set-aside-2.json",
    ]


def test_a_bound_that_a_stored_schedule_beats_is_set_aside(tmp_path):
    problem = Problem.of(SHOP)
    false = replace(state_of(Search(SHOP.grid, proofs=Proofs())), bound=Curve.stairs([(0, 1)]))
    write_proof(false, problem, tmp_path / PROOF_NAME)
    with pytest.warns(RemanoptWarning, match="beats its bound"):
        assert stored_proof(tmp_path, problem, EXACT) is None


@pytest.mark.filterwarnings("error::remanopt.RemanoptWarning")
def test_two_dask_workers_of_which_one_is_killed_prove_the_front_of_one_process(tmp_path, monkeypatch):
    for name, value in {"_TURNS_AT_HOME": 0, "_SHORT_SECONDS": 0.02, "_LONG_SECONDS": 0.1}.items():
        monkeypatch.setattr(remote, name, value)
    replies, submit = [], Cluster.submit

    def submit_and_kill(self, function, task):
        replies.append(submit(self, function, task))
        if any(reply.done() for reply in replies) and len(self.pending) > 2:
            dask.workers[0].kill()
        return replies[-1]

    monkeypatch.setattr(Cluster, "submit", submit_and_kill)
    options = {"method": "bnb", "time_limit": 600}
    with cluster(tmp_path, workers=2) as dask:
        (spread,) = reference_runs.reference("paper-12x3-1", tmp_path, cluster=dask.address, **options)
        assert dask.workers[0].poll() is not None
    result = remanopt.read_result(spread.folder)
    assert result.complete
    assert result.bound == remanopt.stored_front(result.shop).bound
