"""Tasks for batches. They live here because other processes must be able to import them."""

import os
import subprocess
import sys
import time
import warnings
from pathlib import Path

from remanopt.common.errors import InputError, RemanoptWarning


def square(task):
    """The square of a number; a word asks for that mishap."""
    print("noise on standard output", flush=True)
    if task == "die":
        os._exit(9)
    if task == "refuse":
        raise InputError("shop.csv: no good")
    if task == "warn":
        warnings.warn("mind this", RemanoptWarning, stacklevel=1)
        return 0
    return task * task


def hold(folder):
    """Leave a file named after this process in `folder`, and wait until there is one called `go`."""
    Path(folder, f"{os.getpid()}.pid").touch()
    wait_until(Path(folder, "go").exists)
    return "released"


def hold_in_a_child(folder):
    subprocess.run([sys.executable, "-c", f"from {__name__} import hold; hold({str(folder)!r})"])


def holders(folder):
    return [int(path.stem) for path in Path(folder).glob("*.pid")]


def wait_until(condition, seconds=120):
    deadline = time.monotonic() + seconds
    while not condition():
        assert time.monotonic() < deadline, "it never happened"
        time.sleep(0.02)
