"""The checker's verdict on a schedule of either kind of shop."""

from remanopt.instances.shop import Shop
from remanopt.schedules.kept import Kept
from remanopt.schedules.schedule import Schedule
from remanopt.validation.checker.audit import Audit
from remanopt.validation.checker.line_shop import check_schedule


def audit_of(point: Schedule, kept: Kept | None = None, *, claims: bool = True) -> Audit:
    """Audit a schedule under its own rules and objectives, and with `claims` its stated measures too."""
    if not isinstance(point.shop, Shop) or kept:
        raise NotImplementedError
    stated = {"makespan": point.makespan, "energy": point.energy} if claims else {}
    return check_schedule(point.shop, point.start, point.rules, **stated)
