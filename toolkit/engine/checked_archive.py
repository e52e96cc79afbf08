"""Where the solvers' schedules meet the independent checker."""

from collections.abc import Callable

from remanopt.instances.shop import Shop
from remanopt.schedules.rules import Rules
from remanopt.schedules.search.archive import Archive, Source
from remanopt.schedules.search.plan import Plan, schedule_of
from remanopt.validation.checker.line_shop import check_schedule

REJECTED = "a solver's schedule failed the check, and is left out: {}"


def fault_of(shop: Shop, rules: Rules, plan: Plan) -> str | None:
    """The checker's first objection to a plan or to its objectives, if it has one."""
    point = schedule_of(shop, rules, plan)
    audit = check_schedule(shop, point.start, rules, makespan=point.makespan, energy=point.energy)
    return None if audit.ok else str(audit.violations[0])


class CheckedArchive(Archive):
    """An archive that a faulty schedule cannot empty.

    A single plan is checked before it may displace anything. Whole curves are too many for that, and are
    checked at the end, so `checked` keeps the best plans that have passed, to fall back on.
    """

    def __init__(self, shop: Shop, rules: Rules, warn: Callable[[str], None]) -> None:
        super().__init__()
        self.shop, self.rules, self.warn = shop, rules, warn
        self.checked = Archive()

    def offer(self, source: Source) -> bool:
        if not isinstance(source, Plan):
            return super().offer(source)
        if source.curve.under(self.curve) is None:
            return False
        if fault := fault_of(self.shop, self.rules, source):
            self.warn(REJECTED.format(fault))
            return False
        return self.admit(source)

    def admit(self, plan: Plan) -> bool:
        """Offer a plan that has passed the checker."""
        self.checked.offer(plan)
        return super().offer(plan)
