"""The shop's units, from the headers and from a `time unit` column."""

from remanopt.common import units
from remanopt.common.errors import Faults, InputError, located, shown
from remanopt.common.tables.table import Row, Table
from remanopt.instances.shop import MACHINE_CONSTANTS, Units
from remanopt.instances.tables.columns import heading_of, is_filled
from remanopt.instances.tables.sheets import MisfitError, Sheets

_POWERS = ("power", "idle_power", "on_power", "off_power", "setup_power")


def row_units(table: Table, sheets: Sheets) -> dict[int, str]:
    """The unit of time of each row that states one, by the row's number."""
    if "time_unit" not in table.columns:
        return {}
    heading = heading_of(table, "time_unit")
    with sheets.leaving_out(f"{table.where}, column {shown(heading)}", heading):
        stated = {
            row: units.standard(str(row.cell("time_unit"))) for row in table.rows if row.has("time_unit")
        }
        if stated and not any(unit in units.SECONDS for unit in stated.values()):
            raise MisfitError(f"{shown(next(iter(stated.values())))} is no unit of time such as s, min or h")
        faults = Faults(table.where)
        for row in table.rows:
            if row in stated and stated[row] not in units.SECONDS:
                faults.add(
                    f"{row.place('time_unit')}: {shown(stated[row])} is no unit of time such as s, min or h"
                )
            elif stated and row not in stated and _needs_unit(row):
                faults.add(f"{row.place('time_unit')}: the cell is empty, and the header of time has no unit")
        faults.raise_any()
        return {row.line: unit for row, unit in stated.items()}
    return {}


def _needs_unit(row: Row) -> bool:
    return row.has("machine") and is_filled(row, "time") and not row.table.columns["time"].unit


def shop_units(time: str | None, table: Table, machines: Table | None) -> Units:
    """The unit of power is that of the operations' power, or without that column of any other power."""
    tables = [table] if "power" in table.columns or machines is None else [table, machines]
    stated = (each.columns[key].unit for key in _POWERS for each in tables if key in each.columns)
    power = table.columns["power"].unit if "power" in table.columns else next(filter(None, stated), None)
    with located(table.where):
        return Units(time, power)


def time_unit(table: Table, stated: dict[int, str]) -> str | None:
    """That of the header, or else the smallest that a row states."""
    return table.columns["time"].unit or min(stated.values(), key=units.SECONDS.__getitem__, default=None)


def check_units(table: Table, shop: Units, faults: Faults) -> None:
    """Every column of a machine must be convertible to the shop's units."""
    for key in dict.fromkeys((*_POWERS, *MACHINE_CONSTANTS)):
        if key in table.columns and (unit := table.columns[key].unit):
            with faults.collecting(), located(f"{table.where}, column {key}"):
                _check_unit(unit, key.rpartition("_")[2], shop)


def _check_unit(unit: str, main: str, shop: Units) -> None:
    if main == "power" and units.is_energy(unit):
        raise InputError(
            f"{unit} is a unit of energy, but the column must hold a power such as kW; "
            "correct the header, or divide each energy by its time"
        )
    target = getattr(shop, main)
    if not target:
        raise InputError(f"it is in {shown(unit)}, but {main} has no unit; give one, as in '{main} ({unit})'")
    units.factor(unit, target)
