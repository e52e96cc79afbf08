"""The real command, in a process of its own."""

import signal
import subprocess
import sys
import time

import pytest

import remanopt
from support.honesty import covers, pairs
from support.shops import REFERENCE

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="Windows cannot send these signals")


def instance_for(method):
    """A shop that the method accepts, and cannot finish."""
    return REFERENCE / ("n40m5s1.json" if method == "auto" else "n20m3s1.json")


def stop_after_first_checkpoint(method, number, out):
    """The exit status and standard error."""
    command = [
        sys.executable,
        "-m",
        "remanopt",
        "solve",
        instance_for(method),
        "--method",
        method,
        "--out",
        out,
    ]
    with subprocess.Popen(
        [*command, "--time-limit", "600", "--jobs", "1", "--points", "20"],
        stdout=subprocess.DEVNULL,
        stderr=subprocess.PIPE,
        text=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),  # background jobs ignore it
    ) as process:
        try:
            while process.poll() is None and not (out / "result.json").exists():
                time.sleep(0.02)
            process.send_signal(number)
            errors = process.communicate(timeout=120)[1]
        finally:
            process.kill()
    return process.returncode, errors


@pytest.mark.parametrize(("method", "name"), [("auto", "SIGINT"), ("cpsat", "SIGINT"), ("milp", "SIGTERM")])
def test_a_signal_saves_the_front_and_exits_130(method, name, tmp_path):
    status, errors = stop_after_first_checkpoint(method, getattr(signal, name), tmp_path)
    assert (status, "Traceback" in errors) == (130, False)
    result = remanopt.read_result(tmp_path)
    assert result.stopped == "interrupted"
    assert remanopt.check(result.shop, result).ok
    assert (tmp_path / "report.html").exists()


def test_a_killed_run_can_be_carried_on(tmp_path):
    stop_after_first_checkpoint("imoabc", signal.SIGKILL, tmp_path)
    saved = remanopt.read_result(tmp_path)
    resumed = remanopt.solve(saved.shop, "imoabc", iterations=1, points="all", start_from=tmp_path)
    assert saved.stopped == "running"
    assert covers(pairs(resumed), pairs(saved))
