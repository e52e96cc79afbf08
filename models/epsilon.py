"""The ε-constraint sweep. It knows nothing of the model behind its back end.

It takes a straight segment of the best curve so far, and asks whether any schedule lies under it. A yes
lowers the curve, and a no raises the bound to meet it. Where the two meet, the front is proved.
"""

import math
import queue
import threading
from contextlib import suppress
from dataclasses import replace

import numpy as np

from remanopt.common import clock
from remanopt.common.budget import Budget
from remanopt.models.agenda import Agenda
from remanopt.models.frame import Frame
from remanopt.models.question import Answer, Backend, OutOfTimeError, Question
from remanopt.models.segment import is_feasible, segment_of
from remanopt.schedules.search.context import Search
from remanopt.schedules.search.curve import Curve
from remanopt.schedules.search.earliest import earliest_plan
from remanopt.schedules.search.plan import Plan
from remanopt.schedules.timing.decoder import Decoder

GRACE_SECONDS = 0.5  # for a stopped back end to hand in its last schedule and bound
LEAST_SECONDS = 2.0  # for one question, since one that is postponed starts from nothing again
MOST_SHARES = 4  # a question may use the time left divided by this, or by the number of open ones
POLL_SECONDS = 0.05
IMPRECISE = "is not precise enough for data this fine or this large (cpsat and bnb count in integers)"


def sweep(search: Search, backend: Backend, name: str) -> None:
    """Fill the archive until it is settled, the budget ends, or the back end `name` can do no more."""
    if not search.is_over:
        with search.budget.share(math.inf) as asking:
            _Sweep(search, backend, name, asking).run()


class _Sweep:
    """Each question is asked in a thread of its own. All else happens in the caller's."""

    def __init__(self, search: Search, backend: Backend, name: str, asking: Budget) -> None:
        self.search, self.archive, self.backend, self.name = search, search.archive, backend, name
        self.asking = asking
        self.agenda = Agenda(search.points)
        self.decoder = Decoder(search.grid, search.rules.switching)
        self.running: list[Question] = []
        self.replies: queue.SimpleQueue[tuple[Question, Answer | Exception]] = queue.SimpleQueue()
        self.warned: set[str] = set()

    def run(self) -> None:
        self._begin()
        while not self.search.is_over:
            self._ask()
            if not self.running:
                return
            # Without a deadline, answers are taken in rounds, so that nothing depends on the clock.
            self._receive(1 if math.isfinite(self.search.budget.deadline) else len(self.running), self.asking)
        self.asking.stop()
        self._receive(len(self.running), Budget(clock.now() + GRACE_SECONDS))

    def _begin(self) -> None:
        """Give the archive a curve that reaches the floor, and a bound that leaves every operation room."""
        grid, rules = self.search.grid, self.search.rules
        frame = Frame(grid, rules, Question("makespan", 0, grid.horizon))
        self.archive.raise_bound(Curve.stairs([(frame.least_makespan, 0)]))
        curve = self.archive.curve
        if curve.is_never or curve.at(curve.last):
            for order in self.search.orders or [np.arange(grid.product_count)]:
                self.archive.offer(earliest_plan(grid, order, rules.switching))
                self.archive.offer(self.decoder.fast(order, self.search.budget))

    def _ask(self) -> None:
        while len(self.running) < self.search.jobs and not self.asking.expired:
            archive = self.archive.copy()
            questions = self.agenda.questions(archive, self.running)
            if not questions:
                return
            shares = min(MOST_SHARES, math.ceil(len(questions) / self.search.jobs))
            seconds = max(LEAST_SECONDS, self.asking.remaining / shares)
            high = questions[0].high
            question = replace(questions[0], known=archive.source_at(high).plan_at(high))
            self.running.append(question)
            threading.Thread(target=self._put_to_backend, args=(question, seconds), daemon=True).start()

    def _put_to_backend(self, question: Question, seconds: float) -> None:
        try:
            with self.asking.share(seconds) as budget:
                self.replies.put((question, self.backend(question, budget)))
        except OutOfTimeError:
            self.replies.put((question, Answer(timed_out=True)))
        except Exception as error:
            self.replies.put((question, error))

    def _receive(self, count: int, budget: Budget) -> None:
        replies: dict[Question, Answer | Exception] = {}
        while len(replies) < count and not budget.expired:
            with suppress(queue.Empty):
                question, reply = self.replies.get(timeout=POLL_SECONDS)
                replies[question] = reply
        for question in [question for question in self.running if question in replies]:
            self.running.remove(question)
            self._take(question, replies[question])

    def _take(self, question: Question, reply: Answer | Exception) -> None:
        if isinstance(reply, Exception):
            cause = "out of memory" if isinstance(reply, MemoryError) else str(reply) or repr(reply)
            return self._give_up(question, f"failed ({cause})")
        search, excess = self.search, 0
        if reply.start is not None:
            plan = Plan.of(search.grid, reply.start, search.rules.switching)
            if not is_feasible(plan, search.rules):
                return self._give_up(question, "returned an infeasible schedule")
            self._offer(plan)
            excess = min(0, question.excess(plan)) if plan.makespan <= question.high else 0
        if reply.bound is not None:
            if reply.bound > excess:
                return self._give_up(question, "gave a bound that a known schedule beats")
            self.archive.raise_bound(_bound_from(question, reply.bound))
        return self._record(question, reply)

    def _offer(self, plan: Plan) -> None:
        """Offer a plan, the curve of its order if it has one, and the segment through it."""
        search = self.search
        self.archive.offer(plan)
        if plan.order is not None and not search.budget.expired:
            self.archive.offer(self.decoder.fast(plan.order, search.budget))
        if not search.budget.expired and (segment := segment_of(plan, search.rules.switching, search.budget)):
            self.archive.offer(segment)

    def _record(self, question: Question, answer: Answer) -> None:
        if answer.bound == 0:
            self.agenda.proved.append(question)
        elif answer.timed_out:
            self.agenda.postponed.append(question)
        elif not self.archive.curve.under(_bound_from(question, 0)):
            self._give_up(question, IMPRECISE)

    def _give_up(self, question: Question, cause: str) -> None:
        self.agenda.given_up.add(question)
        if cause not in self.warned:
            self.warned.add(cause)
            self.search.warn(f"{self.name} {cause}; the points concerned are kept, but not proved")


def _bound_from(question: Question, least_excess: int) -> Curve:
    """What it says of all schedules that none of the question's has less excess.

    A schedule that ends before `low` also ends by `low`, so the question covers it.
    """
    low, high = question.low, question.high
    if question.goal == "energy":
        line = Curve.through((t, question.ceiling_at(t) + least_excess) for t in sorted({low, high}))
        return line.as_bound(low, high)
    least = high + least_excess
    if least <= low:
        return Curve.stairs([(0, 0)])
    return Curve.stairs([(least, 0)] if question.ceiling is None else [(0, question.ceiling + 1), (least, 0)])
