"""The checker's verdict on a schedule of either kind of shop."""

from collections.abc import Mapping

from numpy.typing import ArrayLike

from remanopt.instances.general import AnyShop
from remanopt.instances.shop import Shop
from remanopt.schedules.kept import Kept
from remanopt.schedules.objectives import DEFAULT, Objectives
from remanopt.schedules.rules import Rules
from remanopt.schedules.schedule import Schedule
from remanopt.validation.checker.audit import Audit
from remanopt.validation.checker.general_shop import check_general_schedule
from remanopt.validation.checker.line_shop import check_schedule

MEASURES = ("makespan", "energy", "tardiness", "cost")


def audit_of(point: Schedule, kept: Kept | None = None, *, claims: bool = True) -> Audit:
    """Audit a schedule under its own rules and objectives, and with `claims` its stated measures too."""
    stated = {name: getattr(point, name) if claims else None for name in MEASURES}
    return audit_starts(point.shop, point.start, point.option, point.rules, point.objectives, stated, kept)


def audit_starts(
    shop: AnyShop,
    start: ArrayLike,
    option: ArrayLike | None,
    rules: Rules,
    objectives: Objectives = DEFAULT,
    claims: Mapping[str, float | None] | None = None,
    kept: Kept | None = None,
) -> Audit:
    """Audit starts and options as a `Schedule` lays them out. `claims` are measures to check, by name."""
    claims = claims or {}
    if isinstance(shop, Shop):
        makespan, energy = claims.get("makespan"), claims.get("energy")
        return check_schedule(shop, start, rules, makespan=makespan, energy=energy, kept=kept)
    return check_general_schedule(shop, start, option, rules, objectives, claims=claims, kept=kept)
