"""The schedules in a table, each laid out for its shop."""

from collections.abc import Sequence

import numpy as np

from remanopt.common.errors import Faults, warn
from remanopt.common.tables.table import Row
from remanopt.instances.general import AnyShop
from remanopt.instances.shop import Shop
from remanopt.schedules.objectives import measures_of
from remanopt.validation.checker.audit import Violation
from remanopt.validation.submissions.figures import value_of, with_rounding
from remanopt.validation.submissions.matching import Matcher
from remanopt.validation.submissions.schedule_rows import dated_shift, has_value, is_operation, plain_row
from remanopt.validation.submissions.submission import ClaimedSchedule, Stated


def schedules_of(
    rows: Sequence[Row], shop: AnyShop, faults: Faults
) -> tuple[tuple[ClaimedSchedule, ...], tuple[str, ...]]:
    """The schedules that a column `schedule` tells apart, and notes on them."""
    groups: dict[str, list[Row]] = {}
    for row in rows:
        groups.setdefault(row.text("schedule"), []).append(row)
    _warn_of_other_unit(rows, shop)
    if dated_shift(rows, shop):
        warn(f"{rows[0].table.where}: its dates count from another start than the shop's; 'start' is read")
    schedules, ignored = [], 0
    for name, own in groups.items() or [("", [])]:
        schedule = _schedule(own, shop, faults)
        if isinstance(shop, Shop):  # many programs list an operation of no duration, which occupies nothing
            skipped = np.array([machine.time for machine in shop.machines]) == 0
            ignored += int((skipped & ~np.isnan(schedule.start)).sum())
            schedule.start[skipped] = np.nan
        schedules.append(schedule._replace(label=f"schedule {name}" if len(groups) > 1 else ""))
    faults.raise_any()
    return tuple(schedules), (f"starts given for skipped operations, and ignored: {ignored}",) * bool(ignored)


def start_shape(shop: AnyShop) -> tuple[int, int]:
    if isinstance(shop, Shop):
        return len(shop.machines), len(shop.products)
    return len(shop.products), max(len(product.operations) for product in shop.products)


def _warn_of_other_unit(rows: Sequence[Row], shop: AnyShop) -> None:
    for row in rows:
        if shop.units.time and row.text("time_unit") not in ("", shop.units.time):
            warn(f"{row.place('time_unit')}: it is not read; a unit belongs in the header, as in 'start (h)'")
            return


def _schedule(rows: list[Row], shop: AnyShop, faults: Faults) -> ClaimedSchedule:
    operations = []
    for row in filter(is_operation, rows):
        with faults.collecting():
            operations.append((row, plain_row(row, shop)))
    matcher = Matcher(shop, [plain for _, plain in operations])
    start, option = np.full(start_shape(shop), np.nan), np.full(start_shape(shop), -1)
    row_of: dict[tuple[int, int], Row] = {}
    violations = []
    for row, plain in operations:
        with faults.collecting():
            match = matcher.match(row, plain)
            if (first := row_of.setdefault(match.cell, row)) is not row:
                message = f"{match.name} is listed twice, in rows {first.line} and {row.line}"
                violations.append(Violation("extra", message, plain.product, plain.machine))
            elif plain.start is not None:
                start[match.cell], option[match.cell] = plain.start, match.option
                violations += filter(None, [match.objection])
    return ClaimedSchedule(
        start,
        None if isinstance(shop, Shop) else option,
        _claims(rows, shop, faults),
        violations=tuple(violations),
        ends=_by_operation(row_of, "end", shop, faults),
        durations=_by_operation(row_of, "duration", shop, faults),
    )


def _by_operation(
    row_of: dict[tuple[int, int], Row], column: str, shop: AnyShop, faults: Faults
) -> dict[tuple[int, int], Stated]:
    values = {}
    for cell, row in row_of.items():
        if has_value(row, column):
            with faults.collecting():
                values[cell] = value_of(row, column, column, shop)
    stated = with_rounding([row_of[cell] for cell in values], column, [*values.values()])
    return dict(zip(values, stated, strict=True))


def _claims(rows: list[Row], shop: AnyShop, faults: Faults) -> dict[str, Stated]:
    claims: dict[str, Stated] = {}
    for name in measures_of(shop):
        for row in (row for row in rows if row.has(name)):
            with faults.collecting():
                value = value_of(row, name, name, shop)
                if name not in claims:
                    (claims[name],) = with_rounding([row], name, [value])
                if claims[name].value != value:
                    cause = "it differs from an earlier row's; tell schedules apart by a column 'schedule'"
                    raise row.fault(name, cause)
    return claims
