"""The rows of a shop's table, read as operations."""

from dataclasses import dataclass

from remanopt.common.errors import Faults, listed, located, shown, warn
from remanopt.common.tables.cells import Cell
from remanopt.common.tables.table import Row, Table
from remanopt.common.values import as_duration, as_name, as_power
from remanopt.instances.shop import MACHINE_CONSTANTS, Units

ENDS = ("disassembly", "assembly")

_NUMBERS = ("step", "time", "power", *MACHINE_CONSTANTS)
_TOTALS = ("total", "totals", "grand total", "sum", "合计", "总计")


@dataclass(slots=True)
class Operation:
    """One row of the table. `numbers` lacks the cells that are empty or at fault."""

    row: Row
    product: str
    line: str
    machine: str
    numbers: dict[str, float]


def read_operations(table: Table, units: Units, time_step: float | None, faults: Faults) -> list[Operation]:
    """Read every cell, and note the faults."""
    cells = _CellReader(table, units, time_step, faults)
    operations, remarks = [], []
    for row in table.rows:
        if _is_remark(row):
            remarks.append(f"{row.line} ({shown(row.cell('product'))})")
            continue
        product, line, machine = (cells.name(row, key) for key in ("product", "line", "machine"))
        is_end = line.casefold() in ENDS
        numbers = cells.numbers(row, without="step" if is_end else None)
        if numbers.get("time") and not row.has("power"):
            faults.add(f"{row.place('power')}: the cell is empty; write 0 if the machine draws none")
        if product and line and machine:
            operations.append(Operation(row, product, line.casefold() if is_end else line, machine, numbers))
    if remarks:
        warn(f"{table.where}: left out, having no line and no machine: row {listed(remarks)}")
    return operations


def name_in(row: Row, key: str) -> str:
    """The name in one cell."""
    text = row.text(key)
    with located(row.place(key)):
        return as_name(text)


def _is_remark(row: Row) -> bool:
    """A row of totals, or a note under the table."""
    if row.has("machine") or row.has("line") or not row.has("product"):
        return False
    return str(row.cell("product")).casefold().rstrip(":") in _TOTALS or not any(map(row.has, _NUMBERS))


class _CellReader:
    """A value that repeats down a column is checked once, which makes large tables quick."""

    def __init__(self, table: Table, units: Units, time_step: float | None, faults: Faults) -> None:
        self._units, self._time_step, self._faults = units, time_step, faults
        self._columns = {key: table.columns[key].index for key in _NUMBERS if key in table.columns}
        self._names: dict[Cell, str] = {}
        self._numbers: dict[str, dict[Cell, float]] = {key: {} for key in self._columns}

    def name(self, row: Row, key: str) -> str:
        """The name in a cell, or "" if it is at fault."""
        cell = row.cell(key)
        if cell not in self._names:
            with self._faults.collecting():
                self._names[cell] = name_in(row, key)
        return self._names.get(cell, "")

    def numbers(self, row: Row, without: str | None) -> dict[str, float]:
        numbers = {}
        for key, index in self._columns.items():
            cell, checked = row.cells[index], self._numbers[key]
            if cell == "" or key == without:
                continue
            if cell not in checked:
                with self._faults.collecting():
                    checked[cell] = _step(row) if key == "step" else self._quantity(row, key)
            if cell in checked:
                numbers[key] = checked[cell]
        return numbers

    def _quantity(self, row: Row, key: str) -> float:
        is_time = key.endswith("time")
        unit = self._units.time if is_time else self._units.power
        number = row.number(key, unit)
        with located(f"{row.place(key)}, in {unit}" if unit else row.place(key)):
            return as_duration(number, self._time_step) if is_time else as_power(number)


def _step(row: Row) -> float:
    step = row.number("step")
    if step < 0 or not step.is_integer():
        raise row.fault("step", f"a step is a whole number such as 1, 2 or 3, not {step:g}")
    return step
