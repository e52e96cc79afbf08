"""A real Dask scheduler and workers on loopback, and other processes for tests to stop."""

import json
import os
import subprocess
import sys
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import NamedTuple

import pytest

from support.tasks import wait_until


class Cluster(NamedTuple):
    address: str
    scheduler: subprocess.Popen
    workers: list[subprocess.Popen]


@contextmanager
def python(*arguments, **options):
    """A Python process that can import `support`, and is killed on leaving the block."""
    environment = {**os.environ, "PYTHONPATH": str(Path(__file__).parents[1])}
    with subprocess.Popen([sys.executable, *map(str, arguments)], env=environment, **options) as process:
        try:
            yield process
        finally:
            process.kill()


@contextmanager
def cluster(folder, workers):
    distributed = pytest.importorskip("distributed", reason="Dask is not installed")
    contact = folder / "scheduler.json"
    local = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
    local += ["--scheduler-file", contact]
    worker = ["worker", "--nthreads", 1, "--no-nanny", "--local-directory", folder]
    with ExitStack() as stack:
        started = [
            stack.enter_context(python("-m", "dask", *role, *local, stderr=subprocess.DEVNULL))
            for role in [["scheduler", "--port", 0], *[worker] * workers]
        ]
        wait_until(lambda: contact.exists() and contact.read_text().rstrip().endswith("}"))
        address = json.loads(contact.read_text())["address"]
        with distributed.Client(address, set_as_default=False) as client:
            wait_until(lambda: len(client.nthreads()) == workers)
        yield Cluster(address, started[0], started[1:])


def is_running(pid):
    psutil = pytest.importorskip("psutil", reason="psutil comes with Dask")
    try:
        return psutil.Process(pid).status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False
