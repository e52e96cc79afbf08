"""Many independent tasks, on local processes or on a Dask cluster."""

import pickle
import queue
import threading
from collections.abc import Callable, Generator, Iterable
from concurrent.futures import Future, ThreadPoolExecutor, as_completed, wait
from contextlib import closing
from dataclasses import dataclass
from typing import Any, Generic, TypeVar

from remanopt.common.child_process import Reply, Worker
from remanopt.common.errors import InputError, warn
from remanopt.engine.settings import cores

Task = TypeVar("Task")
Value = TypeVar("Value")
Replies = Generator[tuple[int, Reply], None, None]

_CONNECT_SECONDS = 10
_POLL_SECONDS = 0.2
_dask_thread = threading.local()


@dataclass(frozen=True)
class Outcome(Generic[Task, Value]):
    """How the task at `index` ended: with a value, or with the cause of its failure in `error`."""

    index: int
    task: Task
    value: Value | None
    error: str | None


def run_tasks(
    function: Callable[[Task], Value],
    tasks: Iterable[Task],
    *,
    jobs: int | None = None,
    cluster: str | None = None,
) -> Generator[Outcome[Task, Value], None, None]:
    """Yield the outcome of `function(task)` for each task, as they finish.

    They run on `jobs` local processes, by default one per core, or on the Dask scheduler at the address
    `cluster`. `function` must be importable by name; tasks and values must pickle. A task that fails,
    or kills its process, does not stop the rest. Leaving the loop stops every task still running.
    """
    listed, processes = list(tasks), cores(jobs)
    requests = [pickle.dumps((function, task)) for task in listed]
    if not requests:
        return
    replies = _on_dask(requests, cluster) if cluster else _on_processes(requests, processes)
    with closing(replies):
        for index, reply in replies:
            for message in reply.warnings:
                warn(message)
            value = pickle.loads(reply.value) if reply.error is None else None
            yield Outcome(index, listed[index], value, reply.error)


def _on_processes(requests: list[bytes], jobs: int) -> Replies:
    workers = [Worker() for _ in range(min(jobs, len(requests)))]
    idle: queue.SimpleQueue[Worker] = queue.SimpleQueue()
    for worker in workers:
        idle.put(worker)

    def call(index: int) -> tuple[int, Reply]:
        worker = idle.get()
        try:
            return index, worker.call(requests[index])
        finally:
            idle.put(worker)

    with ThreadPoolExecutor(len(workers)) as threads:
        try:
            for future in as_completed(threads.submit(call, index) for index in range(len(requests))):
                yield future.result()
        finally:
            for worker in workers:
                worker.close()


def _on_dask(requests: list[bytes], address: str) -> Replies:
    distributed = _import_distributed()
    try:
        client = distributed.Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(f"{address}: no Dask scheduler answers there: {error}") from error
    with client:
        if not client.nthreads():
            warn(f"{address} has no workers yet; waiting for one")
        futures = client.map(_call_in_dask_thread, requests, pure=False)
        indices = {future.key: index for index, future in enumerate(futures)}
        for future in distributed.as_completed(futures, loop=client.loop):
            try:
                reply = future.result()
            except Exception as error:
                reply = Reply(error=f"lost on the cluster: {type(error).__name__}: {error}")
            index = indices[future.key]
            future.release()  # or a lost worker would have finished tasks run again
            yield index, reply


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
