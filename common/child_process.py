"""A process that runs calls one at a time, so that a crash costs one call and a stop is immediate.

It is a plain child interpreter, not `multiprocessing`: that would run the caller's script again,
and leave the child running if the caller were killed.
"""

import os
import pickle
import queue
import signal
import subprocess
import sys
import threading
import warnings
from contextlib import suppress
from typing import IO, NamedTuple

from remanopt.common.errors import InputError, RemanoptWarning

_ATTEMPTS = 2  # a process that was killed from outside deserves a second go


class Reply(NamedTuple):
    """The pickled value of a call or why it has none, and the toolkit's warnings on the way."""

    value: bytes = b""
    error: str | None = None
    warnings: tuple[str, ...] = ()


class Worker:
    """Starts its process when needed, and again if it dies. Any thread may close it."""

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._process: subprocess.Popen[bytes] | None = None
        self._closed = False

    def call(self, request: bytes) -> Reply:
        """Run a pickled (function, argument) pair."""
        error = "stopped"
        for _ in range(_ATTEMPTS):
            with self._lock:
                if self._closed:
                    break
                process = self._process = self._process or _start()
            assert process.stdin and process.stdout
            try:
                _send(request, process.stdin)
                return Reply(*pickle.load(process.stdout))
            except (OSError, EOFError, ValueError, pickle.UnpicklingError):
                self._end_process()
                error = f"its process died (exit status {process.returncode}); it may have run out of memory"
        return Reply(error=error)

    def close(self) -> None:
        self._closed = True
        self._end_process()

    def _end_process(self) -> None:
        with self._lock:
            if self._process:
                with suppress(OSError), self._process as process:
                    _kill_with_children(process.pid)
                    process.kill()
                self._process.wait()
            self._process = None


def _start() -> subprocess.Popen[bytes]:
    return subprocess.Popen(
        [sys.executable, "-P", "-c", f"from {__name__} import serve; serve()"],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        env={**os.environ, "PYTHONPATH": os.pathsep.join(map(str, sys.path))},
        start_new_session=True,  # Ctrl-C is for the parent to handle
    )


def _kill_with_children(pid: int) -> None:
    """A call may have started a program of its own, such as an outside solver."""
    with suppress(OSError):
        if sys.platform == "win32":
            subprocess.run(["taskkill", "/F", "/T", "/PID", str(pid)], capture_output=True)
        else:
            os.killpg(pid, signal.SIGKILL)  # a worker leads its own process group


def _send(message: object, stream: IO[bytes]) -> None:
    pickle.dump(message, stream)
    stream.flush()


def serve() -> None:
    """The child's side: answer requests until the parent goes away."""
    incoming, outgoing = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    # Nothing that a solver reads or prints may touch the two pipes.
    for descriptor in (0, 1):
        os.dup2(os.open(os.devnull, os.O_RDWR), descriptor)
    requests: queue.SimpleQueue[bytes] = queue.SimpleQueue()

    def listen() -> None:
        try:
            while True:
                requests.put(pickle.load(incoming))
        finally:
            _leave()

    threading.Thread(target=listen, daemon=True).start()
    with suppress(OSError, KeyboardInterrupt):
        while True:
            _send(tuple(_answer(requests.get())), outgoing)
    _leave()


def _leave() -> None:
    _kill_with_children(os.getpid())
    os._exit(0)


def _answer(request: bytes) -> Reply:
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", RemanoptWarning)
        try:
            function, argument = pickle.loads(request)
            reply = Reply(pickle.dumps(function(argument)))
        except InputError as error:
            reply = Reply(error=str(error))
        except Exception as error:
            reply = Reply(error=f"{type(error).__name__}: {error}")
    return reply._replace(warnings=tuple(str(w.message) for w in caught if w.category is RemanoptWarning))
