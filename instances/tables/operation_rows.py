"""The rows of the table of operations."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

from remanopt.common import limits
from remanopt.common.errors import Faults, InputError, listed, shown, warn
from remanopt.common.tables.cells import Cell
from remanopt.common.tables.table import Row, Table
from remanopt.instances.shop import Units
from remanopt.instances.tables.columns import amount_in, is_filled, name_in, whole_in
from remanopt.instances.tables.draft import End, Place, Way
from remanopt.instances.tables.vocabulary import ASSEMBLY_NAMES, BLANKS, DISASSEMBLY_NAMES

ONE_CHAIN = "line"

_TOTAL = re.compile(
    r"\b(?:(?:sub)?totals?|sum|(?:zwischen|gesamt)?summe|gesamt|(?:gesamt)?ergebnis)\b|[合总小]计|汇总",
    re.IGNORECASE,
)


@dataclass(slots=True)
class OperationRow:
    """One row of the table. `step` is None if its cell is empty or at fault."""

    row: Row
    product: str
    line: Place
    step: int | None
    way: Way


class RowReader:
    """Reads cells and notes their faults. A value that repeats down a column is checked once, for speed.

    `per_piece` times are checked against the grid only later, as whole lots.
    """

    def __init__(self, units: Units, time_step: float | None, faults: Faults, *, per_piece: bool) -> None:
        self._units, self._time_step, self._faults, self._per_piece = units, time_step, faults, per_piece
        self._checked: dict[tuple[Table, str, Cell, str | None], Any] = {}

    def operations(self, table: Table, row_units: dict[int, str]) -> list[OperationRow]:
        """The rows that are operations. `row_units` are the units of time that rows state."""
        rows = without_remarks(table)
        ends = end_names([str(row.cell("line")) for row in rows])
        has_lines = "line" in table.columns
        operations: list[OperationRow] = []
        filled: dict[str, list[str]] = {"product": [], "line": []}
        for row in rows:
            names: dict[str, str] = {}
            for key in ("product", "line") if has_lines else ("product",):
                if (
                    not row.has(key)
                    and operations
                    and (key == "product" or names["product"] == operations[-1].product)
                ):
                    above = getattr(operations[-1], key)
                    names[key] = above.value if isinstance(above, End) else above
                    filled[key].append(str(row.line))
                else:
                    names[key] = self.cell(row, key, name_in)
            line = names.get("line", ONE_CHAIN)
            place = ends.get(line.casefold(), line) if line and has_lines else line
            machine = self.cell(row, "machine", name_in)
            step = self._step(row, is_end=isinstance(place, End))
            way = self.way(row, machine, row_units.get(row.line))
            if names["product"] and place and machine:
                operations.append(OperationRow(row, names["product"], place, step, way))
        for key, lines in filled.items():
            if lines:
                warn(f"{table.where}: an empty {key} is read as the one above it: row {listed(lines)}")
        return operations

    def way(self, row: Row, machine: str, row_unit: str | None = None) -> Way:
        way = Way(machine, row=row)
        if is_filled(row, "time"):
            way.time = self.cell(row, "time", partial(self._time, row_unit=row_unit), row_unit) or 0
        if is_filled(row, "power"):
            way.power = self.cell(row, "power", self.amount)
        return way

    def cell(self, row: Row, key: str, read: Callable[[Row, str], Any], row_unit: str | None = None) -> Any:
        """What `read` makes of a cell, or None if it is at fault."""
        entry = (row.table, key, row.cell(key), row_unit)
        if entry not in self._checked:
            with self._faults.collecting():
                self._checked[entry] = read(row, key)
        return self._checked.get(entry)

    def amount(self, row: Row, key: str, row_unit: str | None = None) -> float:
        return amount_in(row, key, self._units, self._time_step, row_unit)

    def _time(self, row: Row, key: str, row_unit: str | None) -> float:
        if self._per_piece and 0 <= (time := row.number(key, self._units.time, row_unit)) <= limits.VALUE:
            return time
        return self.amount(row, key, row_unit)

    def _step(self, row: Row, *, is_end: bool) -> int | None:
        if not is_filled(row, "step"):
            return None
        step: int | None = self.cell(
            row, "step", _end_step if is_end else partial(whole_in, least=0), "end" if is_end else None
        )
        return step


def _end_step(row: Row, key: str) -> int | None:
    """An end of one operation needs no step, so its cell may hold anything."""
    try:
        return whole_in(row, key, 0)
    except InputError:
        return None


def end_names(lines: Sequence[str]) -> dict[str, End]:
    """The lines that are ends. Beside an end in English, one in another language is a rework line."""
    present = {line.casefold() for line in set(lines)}
    names = {end.value: end for end in End}
    for end, others in zip(End, (DISASSEMBLY_NAMES, ASSEMBLY_NAMES), strict=True):
        if end.value not in present:
            names |= dict.fromkeys([name for name in others if name in present][:1], end)
    return names


def is_total(cell: Cell) -> bool:
    return isinstance(cell, str) and bool(_TOTAL.search(cell))


def without_remarks(table: Table) -> list[Row]:
    rows, remarks = [], []
    for row in table.rows:
        if _is_remark(row):
            remarks.append(f"{row.line} ({shown(next(cell for cell in row.cells if cell != ''))})")
        else:
            rows.append(row)
    if remarks:
        warn(f"{table.where}: left out as a total or a remark: row {listed(remarks, 20)}")
    return rows


def _is_remark(row: Row) -> bool:
    """A row of totals, or a note under the table."""
    has_lines = "line" in row.table.columns
    if row.has("machine") and (row.has("line") or row.has("step")):
        return False
    if row.has("machine"):
        return is_total(row.cell("machine")) and (
            has_lines or not row.has("product") or "step" in row.table.columns
        )
    if is_total(row.cell("product")) or is_total(row.cell("line")) or is_total(row.cell("step")):
        return True
    has_no_place = not row.has("line") and not row.has("step")
    is_plainly_none = (
        has_lines or "step" in row.table.columns or not row.has("product") or row.cell("time") in BLANKS
    )
    return has_no_place and is_plainly_none
