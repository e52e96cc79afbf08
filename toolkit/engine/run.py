"""One run: the method works in a thread of its own, while the caller's thread watches over it."""

import sys
import threading
import time
from collections.abc import Callable
from dataclasses import replace
from typing import Any

from remanopt.common import clock
from remanopt.common.budget import Budget
from remanopt.common.errors import InputError
from remanopt.engine import certifying, opening, saving, settings
from remanopt.engine.checked_archive import CheckedArchive
from remanopt.engine.interrupts import WORKER_NAME, Interrupt
from remanopt.engine.pace import Pace
from remanopt.engine.progress import Progress, Warnings
from remanopt.engine.request import Checkpoints, Request
from remanopt.methods import Step
from remanopt.schedules.result import Result
from remanopt.schedules.search.context import Search

POLL_SECONDS = 0.1
PATIENCE_SECONDS = 0.7  # how long a method may take to notice that it must stop
CHECKPOINT_SECONDS = 2.0
SEARCH_PER_CHECKPOINT = 20  # seconds of search for each second spent saving


class Run:
    """Carries out a request. Whatever the method does, a result without a horizon has a checked schedule."""

    def __init__(self, request: Request, interrupt: Interrupt) -> None:
        if request.out:
            saving.prepare(request.out)
        self.request, self.interrupt, self.problem = request, interrupt, request.problem
        self.warnings = Warnings()
        self.archive = CheckedArchive(self.problem, self.warnings.add)
        self.first_bound = opening.instant_bound(self.problem)
        self._fill_archive()
        self.pace = Pace(request)
        self.errors: list[BaseException] = []
        self.checkpoints = request.checkpoints or (request.out and Checkpoints(request.out, request.points))
        self.next_checkpoint = CHECKPOINT_SECONDS
        self.saved = (self.archive.curve, self.archive.bound)

    def complete(self) -> Result:
        stopped = self._search()
        result = self._result(stopped, self.request.points, self.pace.lateness(self.interrupt), self.warnings)
        try:
            if self.request.out:
                saving.save(result, self.request.out)
        except InputError as error:
            unsaved = saving.UnsavedError(str(error))
            unsaved.result = result
            raise unsaved from error
        finally:
            self.warnings.flush()
        return replace(result, stopped="interrupted") if self.interrupt else result

    def _fill_archive(self) -> None:
        request = self.request
        self.archive.raise_bound(self.first_bound)
        for plan in request.earlier_plans:
            self.archive.admit(plan)
        # Only a last resort, so that a baseline's front is its own.
        if spare := opening.last_resort(self.problem, request.orders[0] if request.orders else None):
            self.archive.keep(spare)

    def _search(self) -> str:
        """Run the method, and say why it stopped."""
        request = self.request
        expected_points = min(request.points or 0, settings.DEFAULT_POINTS)
        with Budget().share(self.pace.search_seconds(expected_points)) as budget:
            search = Search(
                self.problem.grid,
                self.problem.rules,
                self.archive,
                budget,
                seed=request.seed,
                jobs=request.jobs,
                iterations=request.iterations,
                points=request.points,
                orders=request.orders,
                warn=self.warnings.add,
                problem=self.problem,
            )
            worker = threading.Thread(target=self._work, args=(search,), name=WORKER_NAME, daemon=True)
            worker.start()
            try:
                out_of_time = self._watch(worker, budget)
            finally:
                budget.stop()
                self._wait_for(worker)
        self.archive.raise_bound(self.first_bound)
        if self.errors and isinstance(self.errors[0], InputError):
            raise self.errors[0]
        return self._reason(out_of_time)

    def _work(self, search: Search[Any, Any]) -> None:
        self._attempt(self._raise_first_bound, search)
        for step in self.request.steps:
            self._attempt(step, search)
            if search.budget.expired:
                return

    def _raise_first_bound(self, search: Search[Any, Any]) -> None:
        self.first_bound = opening.closed_form_bound(self.problem)
        if not self.request.proves_alone:
            self.archive.raise_bound(self.first_bound)

    def _attempt(self, step: Step, search: Search[Any, Any]) -> None:
        try:
            step(search)
        except KeyboardInterrupt:
            self.interrupt.request()
        except BaseException as error:
            self.errors.append(error)
            cause = "out of memory" if isinstance(error, MemoryError) else repr(error)
            self.warnings.add(f"{self.request.method} failed ({cause}); the points found so far are kept")

    def _watch(self, worker: threading.Thread, budget: Budget) -> bool:
        """Return when the method has ended or must end, with whether its time is used up."""
        try:
            while worker.is_alive() and not self.interrupt:
                points = min(self.request.points or sys.maxsize, self.archive.curve.point_count)
                if budget.expired or self.pace.search_seconds(points) <= 0:
                    return True
                self.warnings.flush()
                self._tell_progress()
                self._save_checkpoint(budget)
                worker.join(min(POLL_SECONDS, budget.remaining))
        except KeyboardInterrupt:  # from the progress callback, or from the caller's own signal handler
            self.interrupt.request()
        return self.request.time_limit is not None and budget.remaining < 0.02 * self.request.limit

    def _wait_for(self, worker: threading.Thread) -> None:
        """A solver that does not stop is left behind. Only Ctrl-C cuts a compilation short."""
        asked, until = time.monotonic(), clock.now() + PATIENCE_SECONDS
        while worker.is_alive() and clock.now() < until:
            if self.interrupt and time.monotonic() > asked + PATIENCE_SECONDS:
                return
            worker.join(POLL_SECONDS)

    def _reason(self, out_of_time: bool) -> str:
        if self.interrupt:
            return "interrupted"
        if self.request.claims and self.archive.is_settled(self.request.points):
            return "proved"
        if self.errors:
            return "failed"
        if out_of_time:
            return "time limit"
        return "finished" if self.request.iterations is None else "iterations"

    def _tell_progress(self) -> None:
        if self.request.progress is None:
            return
        curve, axes = self.archive.curve, self.problem.axes
        self.request.progress(
            Progress(
                seconds=self.pace.elapsed,
                time_limit=self.request.time_limit,
                points=0 if curve.is_never else curve.point_count,
                least_makespan=None if curve.is_never else axes.first(curve.first),
                least_energy=None if curve.is_never else axes.second(curve.least),
                makespan_bound=axes.first(self.archive.bound.first),
                compiling=clock.is_compiling(),
                first_objective=self.problem.objectives.first,
            )
        )

    def _save_checkpoint(self, budget: Budget) -> None:
        begun, state = self.pace.elapsed, (self.archive.curve, self.archive.bound)
        if not self.checkpoints or begun < self.next_checkpoint or state == self.saved or state[0].is_never:
            return
        if clock.is_compiling() or budget.remaining < CHECKPOINT_SECONDS / 2:
            return
        folder, points = self.checkpoints
        result = self._result("running", points, lambda: bool(self.interrupt) or budget.expired, Warnings())
        if self.interrupt or budget.expired:
            return
        try:
            saving.save_front(result, folder)
            self.saved = state
        except InputError as error:
            self.warnings.add(f"the front so far could not be saved: {error}")
        cost = self.pace.elapsed - begun
        self.next_checkpoint = begun + max(CHECKPOINT_SECONDS, SEARCH_PER_CHECKPOINT * cost)

    def _result(
        self, stopped: str, points: int | None, is_late: Callable[[], bool], warnings: Warnings
    ) -> Result:
        # Building a curve's schedules may need a kernel, which would have to wait for the compiler.
        pool = self.archive.checked if self.interrupt and clock.is_compiling() else self.archive
        plans = certifying.checked_plans(self.archive, pool.copy(), points, is_late, warnings.add)
        if stopped == "running":
            for plan in plans:
                self.archive.keep(plan)
        certificate = certifying.certificate(
            self.archive, plans, self.first_bound, self.request.claims, warnings.add
        )
        if stopped == "proved" and not all(point.proved for point in certificate.front):
            stopped = "failed"
        if not plans and stopped not in ("interrupted", "failed"):
            stopped = "infeasible" if certificate.complete else "time limit"
        return self.request.result(certificate, self.pace.elapsed, stopped)
