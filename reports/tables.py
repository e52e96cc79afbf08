"""A front and a schedule as tables."""

import os
from collections.abc import Iterator

from remanopt.common.tables.table import write_table
from remanopt.reports.checked import checked, line_names, operations
from remanopt.reports.scale import Scale, own_energy_unit
from remanopt.schedules.result import Result
from remanopt.schedules.schedule import Schedule
from remanopt.validation.checker.audit import Audit

Row = list[object]

SCHEDULE_COLUMNS = (
    *("machine", "line", "product", "start", "end", "switch_on", "switch_off"),
    *("working_energy", "idle_energy", "switching_energy"),  # on each machine's first row
    *("makespan", "energy", "sequencing", "switching", "time_unit", "energy_unit"),  # on the very first row
)


def write_front(result: Result, path: str | os.PathLike[str]) -> None:
    """Write one row per point, with its energy in kWh too if the units are known.

    Args:
        result: From `solve`, `evaluate` or `read_result`.
        path: A .csv, .tsv or .xlsx file.
    """
    columns = result.columns()
    columns["proved"] = [str(proved).lower() for proved in columns["proved"]]
    write_table(path, {"Front": [[*columns], *map(list, zip(*columns.values(), strict=True))]})


def write_schedule(
    schedule: Schedule, path: str | os.PathLike[str], *, price: float | None = None, co2: float | None = None
) -> None:
    """Check a schedule, and write it as .csv, .tsv or .xlsx in a form that `check` reads.

    It lists each machine's operations, when to switch it on and off, and its energy. A workbook adds sheets
    that sum the energy up, with cost and CO2 if `price` (per kWh) and `co2` (kg per kWh) are given.
    """
    audit, scale = checked(schedule), Scale.of([schedule], price, co2)
    sheets: dict[str, list[Row]] = {
        "Schedule": schedule_rows(schedule, audit),
        "Energy": list(_energy_rows(audit, scale)),
        "Summary": [["item", "value", "unit"], *_summary_rows(schedule, audit, scale)],
    }
    write_table(path, sheets)


def schedule_rows(schedule: Schedule, audit: Audit) -> list[Row]:
    """The header, and one row per operation: by machine, then by start."""
    shop = schedule.shop
    rows: list[Row] = []
    for index, (own, line) in enumerate(zip(audit.machines, line_names(shop), strict=True)):
        for place, (product, *times) in enumerate(operations(schedule, audit, index)):
            energies = [] if place else [own.working, own.idle, own.switching]
            rows.append([own.machine, line, shop.products[product], *times, *energies])
    if rows:
        rows[0] += [schedule.makespan, schedule.energy, *terms(schedule)]
    return [[*SCHEDULE_COLUMNS], *(row + [None] * (len(SCHEDULE_COLUMNS) - len(row)) for row in rows)]


def terms(schedule: Schedule) -> list[str]:
    """The rules and the units that a schedule's figures hold under."""
    rules = schedule.rules
    units = [schedule.shop.units.time, own_energy_unit(schedule.shop)]
    return [rules.sequencing, "on" if rules.switching else "off", *(unit or "" for unit in units)]


def energy_by_machine(audit: Audit) -> list[tuple[str, list[float], int]]:
    """Each machine's name, its working, idle, switching, total and avoidable energy, and its switch-offs."""
    rows = [
        (name, [working, idle, switching, total, idle + switch_offs * cycle], switch_offs)
        for name, working, idle, switching, total, switch_offs, cycle, *_ in audit.machines
    ]
    sums = [sum(column) for column in zip(*(energies for _, energies, _ in rows), strict=True)]
    return [*rows, ("all machines", sums, sum(switch_offs for *_, switch_offs in rows))]


def energy_header(scale: Scale) -> list[str]:
    """The header of `energy_by_machine`."""
    unit = f" ({scale.energy_unit})" if scale.energy_unit else ""
    kinds = (kind + unit for kind in ("working", "idle", "switching", "total", "avoidable"))
    return ["machine", *kinds, "switch-offs in gaps"]


def _energy_rows(audit: Audit, scale: Scale) -> Iterator[Row]:
    yield [*energy_header(scale)]
    for name, energies, switch_offs in energy_by_machine(audit):
        yield [name, *(_shown(energy, scale) for energy in energies), switch_offs]


def _summary_rows(schedule: Schedule, audit: Audit, scale: Scale) -> Iterator[Row]:
    floor = schedule.shop.grid.to_energy(0)
    yield ["shop", schedule.shop.name]
    yield ["rules", str(schedule.rules)]
    yield ["proved optimal", "yes" if schedule.proved else "no"]
    yield ["makespan", schedule.makespan, scale.time_unit]
    energies = {
        "energy": audit.energy,
        **{f"{kind} energy": energy for kind, energy in audit.energy_by_kind.items()},
        "energy floor": floor,
        "avoidable energy": audit.energy - floor,
    }
    for name, energy in energies.items():
        yield [name, _shown(energy, scale), scale.energy_unit]
    if scale.price is not None:
        yield ["cost", round(audit.energy * scale.factor * scale.price, 2), f"at {scale.price:g} per kWh"]
    if scale.co2 is not None:
        yield ["CO2", round(audit.energy * scale.factor * scale.co2, 2), f"kg, at {scale.co2:g} kg per kWh"]


def _shown(energy: float, scale: Scale) -> float:
    return round(energy * scale.factor, scale.decimals + 2)
