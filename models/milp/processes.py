"""Running a MILP back end in child processes, which can be killed when a solver overruns."""

import math
import pickle
import tempfile
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Generic

from pyomo.common.tempfiles import TempfileManager

from remanopt.common.budget import Budget
from remanopt.common.child_process import Worker
from remanopt.models.question import Answer, Backend, OutOfTimeError, P, Question

OVERRUN_SECONDS = 0.3  # after which a solver's process is killed


@contextmanager
def in_processes(backend: Backend[P]) -> Iterator[Backend[P]]:
    """The back end, which must pickle. A killed solver cannot tidy up, so its files go in our folder."""
    with tempfile.TemporaryDirectory(prefix="remanopt-", ignore_cleanup_errors=True) as folder:
        processes = _Processes(backend, folder)
        try:
            yield processes.answer
        finally:
            processes.close()


class _Processes(Generic[P]):
    def __init__(self, backend: Backend[P], folder: str) -> None:
        self.backend: Backend[P] = backend
        self.folder = folder
        self.workers: list[Worker] = []
        self.spare: list[Worker] = []
        self.lock = threading.Lock()

    def answer(self, question: Question[P], budget: Budget) -> Answer:
        worker, replied = self._worker(), threading.Event()

        def kill_if_late() -> None:
            budget.wait(math.inf)
            if not replied.wait(OVERRUN_SECONDS):
                worker.close()

        threading.Thread(target=kill_if_late, daemon=True).start()
        deadline = time.time() + budget.remaining
        reply = worker.call(pickle.dumps((_answer_by, (self.backend, question, deadline, self.folder))))
        replied.set()
        if budget.expired:
            worker.close()
        else:
            self.spare.append(worker)
        if reply.error is None:
            answer: Answer = pickle.loads(reply.value)
            return answer
        raise OutOfTimeError if budget.expired else RuntimeError(reply.error.removeprefix("RuntimeError: "))

    def _worker(self) -> Worker:
        with self.lock:
            if not self.spare:
                self.workers.append(Worker())
                return self.workers[-1]
            return self.spare.pop()

    def close(self) -> None:
        with self.lock:
            for worker in self.workers:
                worker.close()


def _answer_by(task: tuple[Backend[P], Question[P], float, str]) -> Answer:
    """The child's side. The deadline is on the wall clock, which processes share."""
    backend, question, deadline, TempfileManager.tempdir = task
    with Budget().share(deadline - time.time()) as budget:
        return backend(question, budget)
