"""Many independent tasks, on local processes or on a Dask cluster."""

import pickle
import queue
from collections.abc import Callable, Generator, Iterable, Iterator
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from contextlib import closing
from dataclasses import dataclass
from typing import Generic, TypeVar

from remanopt.cluster import connect
from remanopt.common.child_process import Reply, Worker
from remanopt.common.errors import InputError, warn
from remanopt.engine.settings import cores

Task = TypeVar("Task")
Value = TypeVar("Value")
Replies = Generator[tuple[int, Reply], None, None]

_POLL_SECONDS = 0.2  # Ctrl-C cannot end an endless wait on Windows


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
    if not listed:
        return
    replies = _on_dask(function, listed, cluster) if cluster else _on_processes(function, listed, processes)
    with closing(replies):
        for index, reply in replies:
            for message in reply.warnings:
                warn(message)
            value = pickle.loads(reply.value) if reply.error is None else None
            yield Outcome(index, listed[index], value, reply.error)


def _on_processes(function: Callable[[Task], object], tasks: list[Task], jobs: int) -> Replies:
    requests = [pickle.dumps((function, task)) for task in tasks]
    workers = [Worker() for _ in range(min(jobs, len(tasks)))]
    idle: queue.SimpleQueue[Worker] = queue.SimpleQueue()
    for worker in workers:
        idle.put(worker)

    def call(request: bytes) -> Reply:
        worker = idle.get()
        try:
            return worker.call(request)
        finally:
            idle.put(worker)

    with ThreadPoolExecutor(len(workers)) as threads:
        try:
            for finished in _polled(threads.submit(call, request) for request in requests):
                yield from finished
        finally:
            for worker in workers:
                worker.close()


def _on_dask(function: Callable[[Task], object], tasks: list[Task], address: str) -> Replies:
    with connect(address) as cluster:
        left = len(tasks)
        for finished in _polled(cluster.submit(function, task) for task in tasks):
            is_lost = cluster.is_lost
            kept = [(index, reply) for index, reply in finished if reply.error is None or not is_lost]
            yield from kept
            left -= len(kept)
            if is_lost and left:
                raise InputError(
                    f"{address}: the Dask scheduler has gone, with {left} of {len(tasks)} tasks unfinished"
                )


def _polled(futures: Iterable[Future[Reply]]) -> Iterator[list[tuple[int, Reply]]]:
    """The replies that have come since the last item, by their index, several times a second."""
    indices = {future: index for index, future in enumerate(futures)}
    while indices:
        done = wait(indices, _POLL_SECONDS, FIRST_COMPLETED).done
        yield [(indices.pop(future), future.result()) for future in sorted(done, key=indices.__getitem__)]
