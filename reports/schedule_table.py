"""A schedule as the table that `check` reads. The page's download is the same (see data/download.js)."""

from typing import Any

from remanopt.instances.general import GeneralShop, product_names
from remanopt.reports.scale import own_energy_unit
from remanopt.reports.stints import stints_of, whole_operations
from remanopt.schedules.moments import Moments
from remanopt.schedules.objectives import measures_of
from remanopt.schedules.rules import convention_of
from remanopt.schedules.schedule import Schedule
from remanopt.validation.checker.audit import Audit

Row = list[object]

_KINDS = ("working", "idle", "switching", "setup")
_GENERAL_ONLY = ("step", "mode", "setup_start", "setup_energy")
_DATES = ("starts_at", "ends_at")
_OPERATION_COLUMNS = (
    *("machine", "line", "product", "step", "mode"),
    *("setup_start", "start", "end", "switch_on", "switch_off", *_DATES),
    *(f"{kind}_energy" for kind in _KINDS),  # on each machine's first row
)


def schedule_columns(schedule: Schedule) -> list[str]:
    """The measures and the terms come last, and fill the very first row."""
    shop = schedule.shop
    absent = _GENERAL_ONLY * (not isinstance(shop, GeneralShop)) + _DATES * (not Moments(shop).calendar)
    return [
        *(name for name in _OPERATION_COLUMNS if name not in absent),
        *measures_of(shop),
        *terms(schedule),
    ]


def terms(schedule: Schedule) -> dict[str, object]:
    """The rules and the units that a schedule's figures hold under."""
    shop, rules = schedule.shop, schedule.rules
    stated: dict[str, object] = {"sequencing": rules.sequencing, "switching": rules.switching}
    stated |= convention_of(rules)
    if isinstance(shop, GeneralShop):
        stated["objectives"] = ",".join(schedule.objectives)
    stated |= {"time_unit": shop.units.time or "", "energy_unit": own_energy_unit(shop) or ""}
    return {name: ("off", "on")[term] if isinstance(term, bool) else term for name, term in stated.items()}


def schedule_rows(schedule: Schedule, audit: Audit) -> list[Row]:
    """The header, and one row per operation: by machine, then by start."""
    names, moments = product_names(schedule.shop), Moments(schedule.shop)
    records: list[dict[str, Any]] = []
    for row, own in enumerate(audit.machines):
        for number, operation in enumerate(whole_operations(stints_of(schedule, audit, row))):
            record = vars(operation) | operation.place._asdict()
            record |= {"machine": own.machine, "product": names[operation.product]}
            record["setup_start"] = operation.setup
            record |= {"starts_at": moments.iso(record["start"]), "ends_at": moments.iso(operation.end)}
            if not number:
                record |= {f"{kind}_energy": getattr(own, kind) for kind in _KINDS}
            records.append(record)
    if records:
        records[0] |= {name: getattr(schedule, name) for name in measures_of(schedule.shop)} | terms(schedule)
    columns = schedule_columns(schedule)
    return [[*columns], *([record.get(name) for name in columns] for record in records)]
