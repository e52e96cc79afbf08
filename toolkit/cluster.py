"""A connection to a Dask scheduler, on whose workers calls run in child processes."""

import logging
import pickle
import queue
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor, wait
from contextlib import contextmanager, suppress
from functools import partial
from typing import Any, TypeVar

from remanopt.common.child_process import Reply, Worker
from remanopt.common.errors import InputError, warn

Task = TypeVar("Task")

_CONNECT_SECONDS = 10
_POLL_SECONDS = 0.2
_DASK_LOGGERS = ("distributed", "distributed.client", "tornado.application")
_dask_thread = threading.local()


class Cluster:
    """Its futures are the standard library's, and never raise: a failure is a `Reply` with an error."""

    def __init__(self, client: Any) -> None:
        self._client = client
        self._pending: dict[Future[Reply], Any] = {}  # Dask drops a task whose future nobody holds
        self._finished: queue.SimpleQueue[Future[Reply] | None] = queue.SimpleQueue()
        self._is_lost = False
        threading.Thread(target=self._fetch_replies, daemon=True).start()

    @property
    def is_lost(self) -> bool:
        """Whether the scheduler has gone. One that comes back has forgotten our tasks."""
        self._is_lost = self._is_lost or self._client.status != "running"
        return self._is_lost

    @property
    def pending(self) -> list[Future[Reply]]:
        return list(self._pending)

    def count_threads(self) -> int:
        with self._talking():
            return 0 if self.is_lost else sum(self._client.nthreads().values())
        return 0

    def submit(self, function: Callable[[Task], object], task: Task) -> Future[Reply]:
        """Have a worker call `function`. Dask gives the call to another if that worker is lost."""
        reply, request = Future[Reply](), pickle.dumps((function, task))
        with self._talking():
            self._pending[reply] = future = self._client.submit(_call_in_dask_thread, request, pure=False)
            future.add_done_callback(partial(self._note_finished, reply))
        return reply

    def close(self) -> None:
        self._finished.put(None)
        with suppress(Exception):  # the scheduler may be gone, and Dask has no one error for that
            self._client.close(timeout=_CONNECT_SECONDS)

    @contextmanager
    def _talking(self) -> Iterator[None]:
        try:
            yield
        except Exception:
            self._is_lost = True

    def _note_finished(self, reply: Future[Reply], _: object) -> None:
        self._finished.put(reply)

    def _fetch_replies(self) -> None:
        """Fetching can block for as long as there is no worker, so no caller's thread does it."""
        for reply in iter(self._finished.get, None):
            future = self._pending[reply]
            try:
                value = future.result()
            except BaseException as error:
                self._is_lost = self.is_lost or future.cancelled()
                cause = "the scheduler has gone" if self._is_lost else f"{type(error).__name__}: {error}"
                value = Reply(error=f"lost on the cluster: {cause}")
            with self._talking():
                future.release()  # or a lost worker would have finished tasks run again
            del self._pending[reply]
            reply.set_result(value)


@contextmanager
def connect(address: str) -> Iterator[Cluster]:
    """The cluster of the scheduler at `address`. Leaving the block stops every call still running."""
    distributed = _import_distributed()
    with _without_dask_log():
        try:
            client = distributed.Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
        except (OSError, ValueError) as error:
            raise InputError(f"{address}: no Dask scheduler answers there: {error}") from error
        cluster = Cluster(client)
        try:
            if not cluster.count_threads():
                warn(f"{address} has no workers yet; they are used as they come")
            yield cluster
        finally:
            cluster.close()


@contextmanager
def _without_dask_log() -> Iterator[None]:
    """Dask logs a traceback for each broken connection. What matters of that reaches the user as an error."""
    levels = {logger: logger.level for logger in map(logging.getLogger, _DASK_LOGGERS)}
    for logger in levels:
        logger.setLevel(logging.CRITICAL + 1)
    try:
        yield
    finally:
        for logger, level in levels.items():
            logger.setLevel(level)


def _call_in_dask_thread(request: bytes) -> Reply:
    """Dask cannot stop a running task, so each of its threads hands the work to a process that we can."""
    host = _import_distributed().get_worker()
    task = host.state.tasks[host.get_current_task()]
    if not hasattr(_dask_thread, "worker"):
        _dask_thread.worker = Worker()
    with ThreadPoolExecutor(1) as thread:
        reply: Future[Reply] = thread.submit(_dask_thread.worker.call, request)
        while wait([reply], _POLL_SECONDS).not_done:
            if task.state == "cancelled" or host.status.name in ("closing", "closed"):
                _dask_thread.worker.close()
                _dask_thread.worker = Worker()
        return reply.result()


def _import_distributed() -> Any:
    try:
        import distributed
    except ImportError as error:
        raise InputError("a cluster needs Dask: pip install 'dask[distributed]'") from error
    return distributed
