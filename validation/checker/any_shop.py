"""The checker's verdict on a schedule of either kind of shop."""

from remanopt.instances.shop import Shop
from remanopt.schedules.kept import Kept
from remanopt.schedules.schedule import Schedule
from remanopt.validation.checker.audit import Audit
from remanopt.validation.checker.general_shop import check_general_schedule
from remanopt.validation.checker.line_shop import check_schedule

MEASURES = ("makespan", "energy", "tardiness", "cost")


def audit_of(point: Schedule, kept: Kept | None = None, *, claims: bool = True) -> Audit:
    """Audit a schedule under its own rules and objectives, and with `claims` its stated measures too."""
    stated = {name: getattr(point, name) if claims else None for name in MEASURES}
    if isinstance(point.shop, Shop):
        return check_schedule(
            point.shop,
            point.start,
            point.rules,
            makespan=stated["makespan"],
            energy=stated["energy"],
            kept=kept,
        )
    return check_general_schedule(
        point.shop, point.start, point.option, point.rules, point.objectives, claims=stated, kept=kept
    )
