"""A schedule's energy by machine and by kind."""

from typing import NamedTuple

from remanopt.instances.general import GeneralShop
from remanopt.reports.scale import Scale
from remanopt.schedules.schedule import Schedule
from remanopt.validation.checker.audit import Audit, MachineEnergy


class EnergyRow(NamedTuple):
    """`energies` go with `energy_kinds`."""

    name: str
    energies: list[float]
    switch_offs: int
    cost: float | None


def energy_kinds(schedule: Schedule) -> list[str]:
    """Where options differ in energy, no machine has an avoidable part of its own: only one between jobs."""
    if isinstance(schedule.shop, GeneralShop):
        return ["working", "setup", "idle", "switching", "total", "between jobs"]
    return ["working", "idle", "switching", "total", "avoidable"]


def energy_header(schedule: Schedule, scale: Scale) -> list[str]:
    unit = f" ({scale.energy_unit})" if scale.energy_unit else ""
    kinds = (kind + unit for kind in energy_kinds(schedule))
    return ["machine", *kinds, "switch-offs in gaps", *["cost"] * (schedule.cost is not None)]


def energy_by_machine(schedule: Schedule, audit: Audit) -> list[EnergyRow]:
    """Each machine and all of them; with a base power, then that and the whole plant."""
    kinds = energy_kinds(schedule)

    def summed(name: str, parts: list[EnergyRow]) -> EnergyRow:
        energies = [sum(column) for column in zip(*(part.energies for part in parts), strict=True)]
        cost = None if audit.cost is None else sum(part.cost or 0 for part in parts)
        return EnergyRow(name, energies, sum(part.switch_offs for part in parts), cost)

    rows = [
        EnergyRow(own.machine, [_energy(own, kind) for kind in kinds], own.switch_offs, own.cost)
        for own in audit.machines
    ]
    rows.append(summed("all machines", rows))
    if schedule.rules.base_power:
        energies = [audit.base_energy * (kind == "total") for kind in kinds]
        rows.append(EnergyRow("base power", energies, 0, audit.base_cost))
        rows.append(summed("whole plant", rows[-2:]))
    return rows


def _energy(own: MachineEnergy, kind: str) -> float:
    if kind in own._fields:
        return float(getattr(own, kind))
    return round(own.setup + own.idle + own.switching - own.cycle, 9)
