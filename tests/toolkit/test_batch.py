import signal
import socket
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest

from remanopt.batch import run_tasks
from remanopt.common.errors import InputError, RemanoptWarning
from support import tasks
from support.cluster import cluster, is_running, python

# No `if __name__ == "__main__"`: a user's script must not need one.
HOLDING = """
import signal, sys
from remanopt.batch import run_tasks
from support.tasks import hold_in_a_child
signal.signal(signal.SIGINT, signal.default_int_handler)
try:
    list(run_tasks(hold_in_a_child, [sys.argv[1]] * 5, jobs=2, cluster=sys.argv[2] or None))
except KeyboardInterrupt:
    sys.exit(130)
"""


@pytest.fixture(scope="module")
def dask(tmp_path_factory):
    with cluster(tmp_path_factory.mktemp("dask"), workers=2) as started:
        yield started


@pytest.fixture(params=["local", "dask"])
def address(request):
    return request.getfixturevalue("dask").address if request.param == "dask" else None


def test_a_failure_or_a_crash_costs_only_its_own_task(address, capfd):
    given = [2, "die", "refuse", None, "warn", 3, 3]
    with pytest.warns(RemanoptWarning, match="mind this"):
        outcomes = sorted(run_tasks(tasks.square, given, jobs=2, cluster=address), key=lambda o: o.index)
    assert [outcome.task for outcome in outcomes] == given
    assert [outcome.value for outcome in outcomes] == [4, None, None, None, 0, 9, 9]
    assert "died (exit status 9)" in outcomes[1].error
    assert outcomes[2].error == "shop.csv: no good"
    assert outcomes[3].error.startswith("TypeError")
    assert capfd.readouterr().out == ""


@pytest.mark.skipif(sys.platform == "win32", reason="sends POSIX signals")
@pytest.mark.parametrize(("name", "status"), [("SIGINT", 130), ("SIGKILL", -9)])
def test_a_stopped_batch_leaves_no_task_running(address, tmp_path, name, status):
    with python("-c", HOLDING, tmp_path, address or "", stderr=subprocess.PIPE) as process:
        tasks.wait_until(lambda: len(tasks.holders(tmp_path)) == 2)
        process.send_signal(getattr(signal, name))
        assert process.wait(60) == status
        assert b"Traceback" not in process.stderr.read()
    tasks.wait_until(lambda: not any(map(is_running, tasks.holders(tmp_path))), seconds=30)


def test_the_task_of_a_lost_dask_worker_runs_on_another(dask, tmp_path):
    with ThreadPoolExecutor() as thread:
        outcomes = thread.submit(list, run_tasks(tasks.hold, [tmp_path] * 4, cluster=dask.address))
        tasks.wait_until(lambda: len(tasks.holders(tmp_path)) == 2)
        dask.workers[0].kill()
        tasks.wait_until(lambda: sum(map(is_running, tasks.holders(tmp_path))) == 1)
        (tmp_path / "go").touch()
        assert [outcome.value for outcome in outcomes.result(120)] == ["released"] * 4


def test_losing_the_scheduler_is_one_plain_error(tmp_path):
    command = ["-m", "remanopt", "reference", "paper-4x2-1", "paper-4x2-2", "--out", tmp_path, "--cluster"]
    with (
        cluster(tmp_path, workers=0) as started,
        python(*command, started.address, stderr=subprocess.PIPE, text=True) as process,
    ):
        assert "no workers yet" in process.stderr.readline()
        started.scheduler.kill()
        assert process.wait(120) == 2
        (line,) = process.stderr.read().splitlines()
    assert line == f"error: {started.address}: the Dask scheduler has gone, with 2 of 2 tasks unfinished"


def test_no_scheduler_at_the_address(monkeypatch):
    pytest.importorskip("distributed")
    monkeypatch.setattr("remanopt.cluster._CONNECT_SECONDS", 0.2)
    with socket.socket() as silent:
        silent.bind(("127.0.0.1", 0))
        with pytest.raises(InputError, match="no Dask scheduler answers"):
            list(run_tasks(tasks.square, [1], cluster=f"tcp://127.0.0.1:{silent.getsockname()[1]}"))


def test_without_dask_the_message_names_the_package(monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    with pytest.raises(InputError, match=r"dask\[distributed\]"):
        list(run_tasks(tasks.square, [1], cluster="unused"))


def test_no_tasks():
    assert list(run_tasks(tasks.square, [])) == []
