"""Tables in CSV, TSV and xlsx files: cells by column name, each able to say where it is.

table = read_table(path, [("product", "machine", "start")], optional=("makespan", "energy"))
faults = Faults(path)
for row in table.rows:
    with faults.collecting():
        starts[row.text("product"), row.text("machine")] = row.number("start", shop.units.time)
faults.raise_any()
"""

from __future__ import annotations

import os
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import islice
from pathlib import Path

from remanopt.common import limits, units
from remanopt.common.errors import InputError, listed, shown, warn
from remanopt.common.files import read_bytes, replacing
from remanopt.common.tables.cells import Cell, NumberedRow, as_text, column_letters, parse_quantity, readings
from remanopt.common.tables.delimited import join_rows
from remanopt.common.tables.header import Column
from remanopt.common.tables.table_file import TableFile
from remanopt.common.tables.table_search import Wanted, find_in, picked

SUFFIXES = (".csv", ".tsv", ".xlsx")

_NAME_COLUMNS = ("product", "line", "machine", "order", "shop_name", "routing", "family", "mode", "days")


@dataclass(eq=False)
class Table:
    """The rows under a header. Column names are in lower case, with underscores and without their units."""

    where: str
    columns: dict[str, Column]
    known: Collection[str]
    delimiter: str | None
    rows: list[Row] = field(default_factory=list)
    title: str | None = None
    header: Sequence[Cell] = ()
    above: Sequence[NumberedRow] = ()

    @cached_property
    def decimal_mark(self) -> str | None:
        """The mark that the table's numbers agree on, or that its kind of file implies."""
        names = [name for name in self.known if name not in _NAME_COLUMNS]
        cells = {row.cell(name) for name in names if name in self.columns for row in self.rows}
        options = (readings(cell) for cell in cells if isinstance(cell, str) and not cell.isdigit())
        marks = {next(iter(option)) for option in options if len(option) == 1}
        if marks:
            return marks.pop() if len(marks) == 1 else None
        return None if self.delimiter == ";" else "."


@dataclass(frozen=True, slots=True, eq=False)
class Row:
    """One row of a table. Its methods raise an `InputError` that names the cell."""

    table: Table = field(repr=False)
    line: int
    cells: Sequence[Cell]

    def cell(self, name: str) -> Cell:
        """The raw cell: "" if it is empty, or if there is no such column."""
        column = self.table.columns.get(name)
        return self.cells[column.index] if column and column.index < len(self.cells) else ""

    def has(self, name: str) -> bool:
        """Whether the cell holds anything."""
        return self.cell(name) != ""

    def text(self, name: str) -> str:
        """The cell as text, which may be empty."""
        try:
            return as_text(self.cell(name))
        except InputError as error:
            raise self.fault(name, error) from None

    def number(self, name: str, unit: str | None = None, row_unit: str | None = None) -> float:
        """The cell as a finite number, converted to `unit` if the cell, its row or its header has another."""
        try:
            value, own_unit = parse_quantity(self.cell(name), self.table.decimal_mark)
            if not abs(value) < 1e300:
                raise InputError(f"{shown(self.cell(name))} is too large to be a finite number")
            stated = row_unit or self.table.columns[name].unit
            source, target = own_unit or stated, unit or stated
            if source == target or not source:
                return float(value)
            if not target:
                raise InputError(
                    "a duration like 1:30, or a value with a unit, needs a stated unit: "
                    "put one in the header, as in 'time (min)' or 'power (kW)'"
                )
            ratio = units.factor(source, target)
            return value * ratio.numerator / ratio.denominator
        except InputError as error:
            raise self.fault(name, error) from None

    def address(self, name: str) -> str:
        """A cell as a spreadsheet names it, such as E5."""
        return f"{column_letters(self.table.columns[name].index)}{self.line}"

    def place(self, name: str | None = None) -> str:
        """The file and the row, and the cell if a column is named."""
        row = f"{self.table.where}, row {self.line}"
        return f"{row}, {name} (cell {self.address(name)})" if name and name in self.table.columns else row

    def fault(self, name: str | None, cause: object) -> InputError:
        """An error about one of this row's cells."""
        return InputError(f"{self.place(name)}: {cause}")


def read_table(
    path: str | os.PathLike[str],
    required: Sequence[Collection[str]],
    *,
    optional: Collection[str] = (),
    bare: Sequence[str] = (),
    encoding: str | None = None,
    pick: str | int | None = None,
    data: bytes | None = None,
) -> Table:
    """The table whose header has all the columns of one entry of `required`. Earlier entries are preferred.

    `bare` names the columns of a table that has only numbers and no header; an empty file is then a table
    without rows. `pick` chooses a workbook's sheet. `data` is the file's content, if it has been read.
    """
    wanted = Wanted(required, optional, bare)
    file = TableFile(read_bytes(path) if data is None else data, str(path), encoding)
    return table_in(file, wanted, picked(file, pick))


def table_in(file: TableFile, wanted: Wanted, titles: Sequence[str] | None = None) -> Table:
    """The wanted table on one of these sheets, or of the visible ones."""
    found = find_in(file, wanted, titles)
    table = Table(
        found.where, found.columns, wanted.known, found.delimiter, [], found.title, found.header, found.above
    )
    products, machines = set[Cell](), set[Cell]()
    while batch := [Row(table, line, cells) for line, cells in islice(found.rows, 1000)]:
        table.rows += batch  # in batches, so that too large a table is refused before all of it is read
        products.update(row.cell("product") for row in batch if row.has("product"))
        machines.update(row.cell("machine") for row in batch if row.has("machine"))
        limits.check_count(len(table.rows), limits.TABLE_ROWS, "rows", table.where)
        limits.check_count(len(products), limits.PRODUCTS, "products", table.where)
        limits.check_count(len(machines), limits.MACHINES, "machines", table.where)
    warn_of_hidden_rows(file, table)
    return table


def warn_of_hidden_rows(file: TableFile, table: Table) -> None:
    hidden = file.hidden_rows(table.title)
    if lines := [str(row.line) for row in table.rows if row.line in hidden]:
        warn(f"{table.where}: hidden rows are read like the others: row {listed(lines)}")


def write_table(
    path: str | os.PathLike[str],
    sheets: Mapping[str, Iterable[Sequence[object]]],
    *,
    paged: Collection[str] = (),
) -> None:
    """Write sheets by title, each a header and then rows of text, numbers, dates and None. Text stays text.

    The suffix chooses the format. A CSV or TSV file holds only the first sheet. The sheets in `paged` print
    on a new page wherever their first column changes.
    """
    suffix = Path(path).suffix.lower()
    if suffix not in SUFFIXES:
        raise InputError(f"{path}: the name of a table must end in .csv, .tsv or .xlsx")
    with replacing(path) as stream:
        if suffix == ".xlsx":
            from remanopt.common.tables.workbook_writing import workbook_bytes  # openpyxl is slow to import

            stream.write(workbook_bytes({title: list(rows) for title, rows in sheets.items()}, paged))
        else:
            stream.write(join_rows(next(iter(sheets.values())), "\t" if suffix == ".tsv" else ","))
