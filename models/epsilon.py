"""The ε-constraint sweep. It knows nothing of the model behind its back end.

It takes a straight segment of the best curve so far, and asks whether any schedule lies under it. A yes
lowers the curve, and a no raises the bound to meet it. Where the two meet, the front is proved.
"""

import math
import queue
import threading
from contextlib import suppress
from dataclasses import replace
from typing import Any, Generic

from remanopt.common import clock
from remanopt.common.budget import Budget
from remanopt.common.errors import InputError
from remanopt.instances.grid import Grid
from remanopt.models.agenda import Agenda
from remanopt.models.question import Answer, Backend, OutOfTimeError, P, Question
from remanopt.models.sweep_plans import GeneralPlans, LinePlans, Plans
from remanopt.schedules.search.archive import Archive
from remanopt.schedules.search.context import Search
from remanopt.schedules.search.curve import Curve

GRACE_SECONDS = 0.5  # for a stopped back end to hand in its last schedule and bound
LEAST_SECONDS = 2.0  # for one question, since one that is postponed starts from nothing again
MOST_SHARES = 4  # a question may use the time left divided by this, or by the number of open ones
POLL_SECONDS = 0.05
IMPRECISE = "is not precise enough for data this fine or this large (cpsat and bnb count in integers)"


def sweep(search: Search[Any, P], backend: Backend[P], name: str) -> None:
    """Fill the archive until it is settled, the budget ends, or the back end `name` can do no more."""
    if not search.is_over:
        Sweep(search, backend, name).run()


class Sweep(Generic[P]):
    """Each question is asked in a thread of its own. All else happens in the caller's.

    A back end's `InputError` is the user's to mend, and ends the sweep. Any other error costs one proof.
    """

    def __init__(self, search: Search[Any, P], backend: Backend[P], name: str) -> None:
        self.search: Search[Any, P] = search
        self.archive: Archive[P] = search.archive
        self.backend: Backend[P] = backend
        self.name = name
        kind: Any = LinePlans if isinstance(search.grid, Grid) else GeneralPlans
        self.plans: Plans[P] = kind(search)
        self.agenda: Agenda[P] = Agenda(search.points, self.plans.most_first, self.plans.joins_stairs)
        self.running: list[Question[P]] = []
        self.replies: queue.SimpleQueue[tuple[Question[P], Answer | Exception]] = queue.SimpleQueue()
        self.warned: set[str] = set()
        self.answered = 0
        self.plans.begin()

    def run(self, seconds: float = math.inf, rounds: float = math.inf) -> bool:
        """Put new questions for so long, and so many times, and say whether any was answered in full.

        Each question may take `seconds` too. A later call goes on from there.
        """
        answered, until = self.answered, clock.now() + seconds
        with self.search.budget.share(math.inf) as asking:
            while not (asking.expired or self.search.is_settled):
                if rounds > 0 and clock.now() < until:
                    self._ask(asking, seconds)
                rounds -= 1
                if not self.running:
                    break
                # Without a deadline, answers are taken in rounds, so that nothing depends on the clock.
                self._receive(1 if math.isfinite(asking.deadline) else len(self.running), asking)
        self._receive(len(self.running), Budget(clock.now() + GRACE_SECONDS))
        return self.answered > answered

    def _ask(self, asking: Budget, most_seconds: float) -> None:
        while len(self.running) < self.search.jobs and not asking.expired:
            archive = self.archive.copy()
            questions = self.agenda.questions(archive, self.running)
            if not questions:
                return
            shares = min(MOST_SHARES, math.ceil(len(questions) / self.search.jobs))
            seconds = min(most_seconds, max(LEAST_SECONDS, asking.remaining / shares))
            question, high = questions[0], questions[0].high
            if not archive.curve.is_never:
                question = replace(question, known=archive.source_at(high).plan_at(high))
            self.running.append(question)
            threading.Thread(
                target=self._put_to_backend, args=(question, asking, seconds), daemon=True
            ).start()

    def _put_to_backend(self, question: Question[P], asking: Budget, seconds: float) -> None:
        try:
            with asking.share(seconds) as budget:
                self.replies.put((question, self.backend(question, budget)))
        except OutOfTimeError:
            self.replies.put((question, Answer(timed_out=True)))
        except Exception as error:
            self.replies.put((question, error))

    def _receive(self, count: int, budget: Budget) -> None:
        replies: dict[Question[P], Answer | Exception] = {}
        while len(replies) < count and not budget.expired:
            with suppress(queue.Empty):
                question, reply = self.replies.get(timeout=POLL_SECONDS)
                replies[question] = reply
        for question in [question for question in self.running if question in replies]:
            self.running.remove(question)
            self._take(question, replies[question])

    def _take(self, question: Question[P], reply: Answer | Exception) -> None:
        if isinstance(reply, InputError):
            raise reply
        if isinstance(reply, Exception):
            cause = "out of memory" if isinstance(reply, MemoryError) else str(reply) or repr(reply)
            return self._give_up(question, f"failed ({cause})")
        excess = 0
        if reply.start is not None:
            plan = self.plans.plan_of(reply)
            if plan is None or not self._offer(plan):
                return self._give_up(question, "returned an infeasible schedule")
            excess = min(0, question.excess(plan)) if plan.point[0] <= question.high else 0
        if reply.bound is not None:
            if reply.bound > excess:
                return self._give_up(question, "gave a bound that a known schedule beats")
            self.archive.raise_bound(self._bound_from(question, reply.bound))
        return self._record(question, reply)

    def _offer(self, plan: P) -> bool:
        """Offer a plan and its relatives, unless the archive refuses it though it has none as good."""
        self.archive.offer(plan)
        if plan.curve.under(self.archive.curve):
            return False
        for source in self.plans.relatives(plan):
            self.archive.offer(source)
        return True

    def _record(self, question: Question[P], answer: Answer) -> None:
        self.answered += not answer.timed_out
        if answer.bound == 0:
            self.agenda.proved.append(question)
        elif answer.timed_out:
            self.agenda.postponed.append(question)
        elif not self.archive.curve.under(self._bound_from(question, 0)):
            self._give_up(question, IMPRECISE)

    def _give_up(self, question: Question[P], cause: str) -> None:
        self.agenda.given_up.add(question)
        if cause not in self.warned:
            self.warned.add(cause)
            self.search.warn(f"{self.name} {cause}; the points concerned are kept, but not proved")

    def _bound_from(self, question: Question[P], least_excess: int) -> Curve:
        """What it says of all schedules that none of the question's has less excess.

        A schedule that ends before `low` also ends by `low`, so the question covers it.
        """
        low, high, ceiling = question.low, question.high, question.ceiling
        if question.goal == "energy":
            line = Curve.through((t, question.ceiling_at(t) + least_excess) for t in sorted({low, high}))
            is_last = high >= self.plans.most_first and not question.slope
            return Curve.stairs([(0, line.least)]) if is_last else line.as_bound(low, high)
        least = high + least_excess
        if least <= low:
            return Curve.stairs([(0, 0)])
        if ceiling is not None:
            return Curve.stairs([(0, ceiling + 1), (least, 0)])
        return Curve.never() if least > self.plans.most_first else Curve.stairs([(least, 0)])
