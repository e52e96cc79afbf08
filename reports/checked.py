"""The way out for every schedule that is shown or written: through the independent checker."""

from remanopt.common.errors import InputError, listed
from remanopt.common.numbers import number
from remanopt.schedules.schedule import Schedule
from remanopt.validation.checker.any_shop import audit_of
from remanopt.validation.checker.audit import Audit


class RejectedScheduleError(InputError):
    """A schedule breaks a rule or misreports its objectives, as it may in an edited file."""


def checked(schedule: Schedule, *, may_overrun: bool = False) -> Audit:
    """The checker's figures for a schedule that it accepts. It `may_overrun` a horizon and a cap."""
    _require_schedule(schedule)
    audit = audit_of(schedule, schedule.kept)
    excused = ("horizon", "peak_power") if may_overrun else ()
    causes = [each.message for each in audit.violations if each.kind not in excused]
    if causes:
        which = f"the schedule with makespan {number(schedule.makespan)}"
        raise RejectedScheduleError(f"{which} fails its check: {listed(causes, most=3)}")
    return audit


def _require_schedule(given: object) -> None:
    if not isinstance(given, Schedule):
        raise InputError(
            f"expected a Schedule, such as result.pick() or result.front[0], not {type(given).__name__}. "
            "Start times alone lack their shop and rules: wrap them as "
            "remanopt.Schedule(shop, remanopt.Rules(), start, makespan, energy)"
        )
