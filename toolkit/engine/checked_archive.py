"""Where the solvers' schedules meet the independent checker."""

from collections.abc import Callable
from weakref import WeakSet

from remanopt.schedules.problem import AnyPlan, Problem
from remanopt.schedules.search.archive import Archive, Source
from remanopt.validation.checker.any_shop import audit_of

REJECTED = "a solver's schedule failed the check, and is left out: {}"


def objection(problem: Problem, plan: AnyPlan) -> str | None:
    """The checker's first objection to a plan or to its objectives, if it has one."""
    audit = audit_of(problem.schedule_of(plan), problem.kept)
    return None if audit.ok else str(audit.violations[0])


class CheckedArchive(Archive[AnyPlan]):
    """An archive that a faulty schedule cannot empty.

    A single plan is checked before it may displace anything. Whole curves are too many for that, and are
    checked at the end, so `checked` keeps the best plans that have passed, to fall back on.
    """

    def __init__(self, problem: Problem, warn: Callable[[str], None]) -> None:
        super().__init__()
        self.problem, self.warn = problem, warn
        self.checked = Archive[AnyPlan]()
        self._passed: WeakSet[AnyPlan] = WeakSet()

    def objection(self, plan: AnyPlan) -> str | None:
        return None if plan in self._passed else objection(self.problem, plan)

    def offer(self, source: Source[AnyPlan]) -> bool:
        if not isinstance(source, AnyPlan):
            return super().offer(source)
        if source.curve.under(self.curve) is None:
            return False
        if fault := self.objection(source):
            self.warn(REJECTED.format(fault))
            return False
        return self.admit(source)

    def keep(self, plan: AnyPlan) -> None:
        """Keep a plan that has passed the checker, to fall back on."""
        self._passed.add(plan)
        self.checked.offer(plan)

    def admit(self, plan: AnyPlan) -> bool:
        """Offer a plan that has passed the checker."""
        self.keep(plan)
        return super().offer(plan)
