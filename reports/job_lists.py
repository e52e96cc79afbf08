"""The job list of each machine and day. The page has the same (see data/jobs.js)."""

from remanopt.instances.general import GeneralShop, product_names
from remanopt.reports.scale import has_energy
from remanopt.reports.stints import Stint, stints_of
from remanopt.schedules.moments import Moments
from remanopt.schedules.schedule import Schedule
from remanopt.validation.checker.audit import Audit

JOB_COLUMNS = (
    "machine",
    "day",
    "job",
    "operation",
    "switch on",
    "set up",
    "work from",
    "until",
    "switch off",
)


def job_rows(schedule: Schedule, audit: Audit) -> list[list[object]]:
    """The header, and a row for each stint, by machine and then time. Columns that are empty are left out."""
    shop, moments = schedule.shop, Moments(schedule.shop)
    names, is_switched = product_names(shop), has_energy(schedule)
    kept_until = schedule.kept.moment if schedule.kept else 0
    rows: list[list[object]] = []
    for index, own in enumerate(audit.machines):
        for stint in stints_of(schedule, audit, index):
            day = moments.day(stint.begin)
            on, off = (stint.switch_on, stint.switch_off) if is_switched else (None, None)
            times = (on, stint.setup, stint.start, stint.end, off)
            cells = [None if time is None else moments.within(time, day) for time in times]
            note = _note(stint, kept_until)
            rows.append([own.machine, day, names[stint.product], _operation(stint), *cells, note])
    header = [*JOB_COLUMNS, "note"]
    if not moments.calendar and shop.units.time:
        header[4:9] = [f"{name} ({shop.units.time})" for name in header[4:9]]
    table: list[list[object]] = [[*header], *rows]
    used = [column for column in range(len(header)) if any(row[column] is not None for row in rows)] or [0]
    return [[row[column] for column in used] for row in table]


def order_rows(shop: GeneralShop, audit: Audit) -> list[list[object]]:
    """The header, and for each order when it is due and done: the latest first."""
    moments, unit = Moments(shop), f" ({shop.units.time})" if shop.units.time else ""
    rows: list[list[object]] = [["job", "due", "done", f"late by{unit}"]]
    late = lateness(shop, audit)
    for index in sorted(range(len(late)), key=lambda index: (-late[index], audit.completions[index])):
        product = shop.products[index]
        times = (product.due, audit.completions[index])
        cells = [None if time is None else moments.within(time, None) for time in times]
        rows.append([product.name, *cells, late[index] or None])
    return rows


def lateness(shop: GeneralShop, audit: Audit) -> list[float]:
    """By how much each product misses its due date, or 0."""
    return [
        0 if product.due is None else max(0, round(done - product.due, 6))
        for product, done in zip(shop.products, audit.completions, strict=True)
    ]


def _operation(stint: Stint) -> str:
    line, step, mode = stint.place
    return line + (f", step {step}" if step else "") + (f" ({mode})" if mode else "")


def _note(stint: Stint, kept_until: float) -> str | None:
    notes = {"kept": stint.begin < kept_until, "resumed": stint.is_resumed, "pauses": stint.is_paused}
    return ", ".join(note for note, holds in notes.items() if holds) or None
