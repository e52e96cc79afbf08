"""Columns that describe a machine or a product, which one of its rows is enough to fill."""

import re
import unicodedata
from collections.abc import Callable, Iterable, Sequence
from typing import TypeVar

from remanopt.common.errors import Faults, located, shown, suggestion
from remanopt.common.tables.cells import Cell
from remanopt.common.tables.header import Column
from remanopt.common.tables.table import Row, Table
from remanopt.common.values import as_duration, as_name, as_power
from remanopt.instances.shop import Units
from remanopt.instances.tables.sheets import MisfitError, Sheets
from remanopt.instances.tables.vocabulary import BLANKS

T = TypeVar("T")
Owned = Sequence[tuple[str, Row]]
"""Rows, each with the name of the machine or the product that it describes."""

_MASS = re.compile(r"(?:.*\d ?)?(?:kg|g|t|lbs?|公斤|千克|吨)", re.IGNORECASE)
_TEXT_COLUMNS = ("family", "routing", "mode", "line", "time_unit")


def is_filled(row: Row, key: str) -> bool:
    """A dash says that there is nothing, except where it could be a name."""
    cell = row.cell(key)
    return cell != "" if key in _TEXT_COLUMNS else cell not in BLANKS


def name_in(row: Row, key: str) -> str:
    text = row.text(key)
    with located(row.place(key)):
        return as_name(text)


def amount_in(
    row: Row, key: str, units: Units, time_step: float | None, row_unit: str | None = None
) -> float:
    """A duration or a power, in the shop's units."""
    is_power = key.endswith("power")
    unit = units.power if is_power else units.time
    number = row.number(key, unit, row_unit)
    with located(f"{row.place(key)}, in {unit}" if unit else row.place(key)):
        return as_power(number) if is_power else as_duration(number, time_step)


def by_owner(
    owned: Owned, key: str, read: Callable[[Row, str], T], kind: str, faults: Faults
) -> dict[str, T]:
    """Each owner's value. Rows that disagree are a fault."""
    checked: dict[Cell, T] = {}
    firsts: dict[str, tuple[Row, T]] = {}
    for owner, row in owned:
        if not is_filled(row, key):
            continue
        cell = row.cell(key)
        if cell not in checked:
            with faults.collecting():
                checked[cell] = read(row, key)
        if cell in checked:
            first, value = firsts.setdefault(owner, (row, checked[cell]))
            if value != checked[cell]:
                faults.add(
                    f"{row.place(key)}: the rows of {kind} {shown(owner)} disagree: "
                    f"{cell} here, but {first.cell(key)} in cell {first.address(key)}"
                )
    return {owner: value for owner, (_, value) in firsts.items()}


def optional_column(
    sheets: Sheets, owned: Owned, key: str, read: Callable[[Row, str], T], kind: str
) -> dict[str, T]:
    """As `by_owner`, but nothing if the column is absent or left out."""
    if not owned or key not in (table := owned[0][1].table).columns:
        return {}
    with sheets.leaving_out(f"{table.where}, column {shown(heading_of(table, key))}", heading_of(table, key)):
        check_fit([row for _, row in owned], key)
        _check_agreement(owned, key, kind)
        faults = Faults(table.where)
        values = by_owner(owned, key, read, kind, faults)
        faults.raise_any()
        return values
    return {}


def heading_of(table: Table, key: str) -> str:
    return str(table.header[table.columns[key].index])


def check_fit(rows: Sequence[Row], key: str) -> None:
    """Tell a column that means something else from one with a fault."""
    cells = {row.cell(key) for row in rows if is_filled(row, key)}
    if not cells or key in _TEXT_COLUMNS:
        return
    if _MASS.fullmatch(rows[0].table.columns[key].unit or "") or all(_MASS.fullmatch(str(c)) for c in cells):
        raise MisfitError("it holds a mass")
    if all(isinstance(cell, str) and not any(map(str.isdigit, cell)) for cell in cells):
        raise MisfitError(f"it holds text such as {shown(min(map(str, cells)))}")


def _check_agreement(owned: Owned, key: str, kind: str) -> None:
    cells: dict[str, list[Cell]] = {}
    for owner, row in owned:
        if is_filled(row, key):
            cells.setdefault(owner, []).append(row.cell(key))
    verdicts = [len(set(own)) > 1 for own in cells.values() if len(own) > 1]
    if 2 * sum(verdicts) > len(verdicts):
        raise MisfitError(f"it needs one value for each {kind}, but differs from row to row")


class Names:
    """Finds the name that another sheet means, also in another letter case."""

    def __init__(self, names: Iterable[str]) -> None:
        self._exact = dict.fromkeys(names)
        self._alike: dict[str, list[str]] = {}
        for name in self._exact:
            self._alike.setdefault(plain_name(name), []).append(name)

    def get(self, name: str) -> str | None:
        alike = self._alike.get(plain_name(name), [])
        return name if name in self._exact else alike[0] if len(alike) == 1 else None

    def require(self, row: Row, key: str, kind: str) -> str:
        name = name_in(row, key)
        if (found := self.get(name)) is None:
            raise row.fault(key, f"there is no {kind} {shown(name)}{suggestion(name, self._exact)}")
        return found


def plain_name(name: str) -> str:
    return " ".join(unicodedata.normalize("NFKC", name).casefold().split())


def with_columns(table: Table, columns: dict[str, Column]) -> Table:
    """The same cells under other names."""
    view = Table(
        table.where,
        columns,
        {*table.known, *columns},
        table.delimiter,
        [],
        table.title,
        table.header,
        table.above,
    )
    view.rows = [Row(view, row.line, row.cells) for row in table.rows]
    return view


def whole_in(row: Row, key: str, least: int) -> int:
    number = row.number(key)
    if number < least or not number.is_integer():
        raise row.fault(key, f"a {key} is a whole number such as 1, 2 or 3, not {number:g}")
    return int(number)


def each_row(table: Table, read: Callable[[Row], T]) -> list[T]:
    """What `read` makes of every row, with all the faults in one error."""
    faults, values = Faults(table.where), []
    for row in table.rows:
        with faults.collecting():
            values.append(read(row))
    faults.raise_any()
    return values
