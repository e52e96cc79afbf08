"""A front and a schedule as tables."""

import os
from collections.abc import Iterator
from pathlib import Path

from remanopt.common.tables.table import write_table
from remanopt.instances.general import GeneralShop
from remanopt.reports.checked import checked
from remanopt.reports.energy_table import energy_by_machine, energy_header
from remanopt.reports.job_lists import job_rows, lateness, order_rows
from remanopt.reports.scale import Scale, floor_of
from remanopt.reports.schedule_table import Row, schedule_rows
from remanopt.schedules.moments import Moments
from remanopt.schedules.result import Result, front_columns
from remanopt.schedules.schedule import Schedule, avoidable_energy
from remanopt.schedules.summary import scope
from remanopt.validation.checker.audit import Audit


def write_front(result: Result, path: str | os.PathLike[str]) -> None:
    """Write one row per point, with its energy in kWh too if the units are known.

    Args:
        result: From `solve`, `evaluate` or `read_result`.
        path: A .csv, .tsv or .xlsx file.
    """
    columns = front_columns(result)
    columns["proved"] = [str(proved).lower() for proved in columns["proved"]]
    if "done" in columns:
        columns["done"] = [date and date.isoformat(" ") for date in columns["done"]]
    write_table(path, {"Front": [[*columns], *map(list, zip(*columns.values(), strict=True))]})


def write_schedule(
    schedule: Schedule, path: str | os.PathLike[str], *, price: float | None = None, co2: float | None = None
) -> None:
    """Check a schedule, and write its operations and switching times in a form that `check` reads.

    A workbook adds the job lists, which print one machine to a page, and sums up orders and energy.

    Args:
        schedule: Such as `result.pick()`.
        path: A .csv, .tsv or .xlsx file.
        price: Per kWh, to state the cost in a shop that has no prices of its own.
        co2: In kg per kWh, to state the emissions.
    """
    audit, scale = checked(schedule), Scale.of([schedule], price, co2)
    sheets: dict[str, list[Row]] = {"Schedule": schedule_rows(schedule, audit)}
    if Path(path).suffix.lower() == ".xlsx":
        sheets["Jobs"] = job_rows(schedule, audit)
        if isinstance(schedule.shop, GeneralShop) and schedule.tardiness is not None:
            sheets["Orders"] = order_rows(schedule.shop, audit)
        sheets["Energy"] = list(_energy_rows(schedule, audit, scale))
        sheets["Summary"] = [["item", "value", "unit"], *_summary_rows(schedule, audit, scale)]
    write_table(path, sheets, paged=["Jobs"])


def _energy_rows(schedule: Schedule, audit: Audit, scale: Scale) -> Iterator[Row]:
    yield [*energy_header(schedule, scale)]
    for name, energies, switch_offs, cost in energy_by_machine(schedule, audit):
        shown = (_shown(energy, scale) for energy in energies)
        yield [name, *shown, switch_offs, *([] if cost is None else [round(cost, 6)])]


def _summary_rows(schedule: Schedule, audit: Audit, scale: Scale) -> Iterator[Row]:
    shop, floor, moments = schedule.shop, floor_of(schedule), Moments(schedule.shop)
    yield ["shop", shop.name]
    yield ["rules", str(schedule.rules)]
    yield ["proved optimal", "yes" if schedule.proved else "no"]
    for line in scope(schedule):
        yield ["note", line]
    yield ["makespan", schedule.makespan, scale.time_unit]
    if moments.calendar:
        yield ["time 0", moments.full(0), str(moments.calendar.start.tzinfo or "") or None]
        yield ["done", moments.full(schedule.makespan)]
    if isinstance(shop, GeneralShop) and schedule.tardiness is not None:
        yield ["tardiness", schedule.tardiness, scale.time_unit]
        yield ["orders late", sum(map(bool, lateness(shop, audit)))]
    energies = {
        "energy": audit.energy,
        **{f"{kind} energy": energy for kind, energy in audit.energy_by_kind.items()},
        "energy floor": floor,
        "avoidable energy": avoidable_energy(schedule, floor),
    }
    for name, energy in energies.items():
        yield [name, _shown(energy, scale), scale.energy_unit]
    if schedule.cost is not None:
        yield ["cost", round(schedule.cost, 6), "at the shop's prices"]
    if scale.price is not None:
        yield ["cost", round(audit.energy * scale.factor * scale.price, 2), f"at {scale.price:g} per kWh"]
    if scale.co2 is not None:
        yield ["CO2", round(audit.energy * scale.factor * scale.co2, 2), f"kg, at {scale.co2:g} kg per kWh"]


def _shown(energy: float, scale: Scale) -> float:
    return round(energy * scale.factor, scale.decimals + 2)
