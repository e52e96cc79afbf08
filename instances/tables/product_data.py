"""What the Products sheet, and the same columns of the operations, say about each product."""

from collections.abc import Callable
from datetime import datetime, time
from functools import partial

from remanopt.common import limits
from remanopt.common.date_text import is_date, parse_date
from remanopt.common.errors import Faults, InputError, listed, located, shown, warn
from remanopt.common.tables.header import folded
from remanopt.common.tables.table import Row, Table
from remanopt.common.values import as_weight
from remanopt.instances.tables.columns import Names, Owned, heading_of, name_in, optional_column
from remanopt.instances.tables.draft import Draft, Values
from remanopt.instances.tables.operation_rows import is_total
from remanopt.instances.tables.sheets import MisfitError, Sheets
from remanopt.instances.tables.timeline import Timeline, has_dates
from remanopt.instances.tables.vocabulary import ORDER_HEADINGS


def product_values(owned: Owned, timeline: Timeline, sheets: Sheets) -> dict[str, Values]:
    readers: dict[str, Callable[[Row, str], object]] = {
        "quantity": _quantity,
        "release": lambda row, key: max(0, timeline.moment_in(row, key)),  # what came earlier is there at 0
        "due": partial(timeline.moment_in, is_limit=True),
        "weight": _weight,
        "family": name_in,
    }
    values: dict[str, Values] = {product: {} for product, _ in owned}
    rows = [row for _, row in owned]
    for key, read in readers.items():
        if not rows or key not in (table := rows[0].table).columns:
            continue
        if key in ("release", "due") and timeline.start is None and has_dates(rows, key):
            place = f"{table.where}, column {shown(heading_of(table, key))}"
            warn(f"{place} is left out: dates need a start; give one with --start, or on a Settings sheet")
            continue
        for product, value in optional_column(sheets, owned, key, read, "product").items():
            values[product][key] = value
    unsized = [shown(product) for product, own in values.items() if "quantity" not in own]
    if 0 < len(unsized) < len(values):
        warn(f"{rows[0].table.where}: no quantity is given for product {listed(unsized)}: read as 1")
    if early := [
        row.address("due")
        for product, row in owned
        if "due" in values[product] and _is_midnight(row, timeline)
    ]:
        warn(
            f"{rows[0].table.where}: due at 00:00 is the beginning of that day; "
            f"for its end, give no time: cell {listed(early)}"
        )
    return values


def _is_midnight(row: Row, timeline: Timeline) -> bool:
    cell = row.cell("due")
    if isinstance(cell, str) and is_date(cell) and "24:00" not in cell:
        cell = parse_date(cell, timeline.day_first(row.table))
    return isinstance(cell, datetime) and cell.time() == time()


def _quantity(row: Row, key: str) -> float:
    quantity = row.number(key)
    if not 0 <= quantity <= limits.VALUE:
        raise row.fault(key, f"a quantity lies between 0 and {limits.VALUE:,}, unlike {quantity:g}")
    return int(quantity) if quantity.is_integer() else quantity


def _weight(row: Row, key: str) -> float:
    weight = row.number(key)
    with located(row.place(key)):
        return as_weight(weight)


def add_products(table: Table, draft: Draft, timeline: Timeline, sheets: Sheets, *, overrides: bool) -> None:
    """The sheet's products are the ones to make. Unless it `overrides`, it must agree with the operations."""
    routings = Names(draft.routings)
    _find_orders(table, routings)
    faults = Faults(table.where)
    rows: dict[str, Row] = {}
    follows: dict[str, str] = {}
    for row in table.rows:
        if not row.has("routing") and is_total(label := row.cell("product")) and not routings.get(str(label)):
            warn(f"{row.place()}: left out as a total")
            continue
        with faults.collecting():
            routing = routings.require(
                row, "routing" if row.has("routing") else "product", "product among the operations called"
            )
            name = name_in(row, "product") if row.has("routing") else routing
            if rows.setdefault(name, row) is not row:
                raise row.fault(
                    "product",
                    f"{shown(name)} is repeated from row {rows[name].line}; give each order a name of "
                    "its own, and what it follows in a column 'routing'",
                )
            follows[name] = routing
    if not follows and "products" not in sheets.files:
        raise MisfitError(
            f"it names none of the operations' products, such as {shown(next(iter(draft.routings)))}"
        )
    faults.raise_any()
    given = product_values(list(rows.items()), timeline, sheets)
    for name in () if overrides else (name for name in rows if follows[name] == name):
        for key, value in draft.products[name].items():
            if given[name].get(key, value) != value:
                faults.add(f"{rows[name].place(key)}: it differs from the {key} among the operations")
    faults.raise_any()
    if unmade := [shown(name) for name in draft.routings.keys() - follows.values()]:
        warn(f"{table.where}: no row asks for {listed(sorted(unmade))}, which is therefore not made")
    draft.products = {
        name: draft.products[follows[name]] | given[name] | {"routing": follows[name]} for name in rows
    }


def _find_orders(table: Table, routings: Names) -> None:
    """Beside a column of orders, `product` says what each of them follows."""
    order = next((name for name in table.columns if folded(name) in ORDER_HEADINGS), None)
    if (
        order
        and "routing" not in table.columns
        and not any(routings.get(str(row.cell(order))) for row in table.rows)
    ):
        table.columns["routing"], table.columns["product"] = (
            table.columns["product"],
            table.columns.pop(order),
        )


def drop_empty_lots(draft: Draft, where: str) -> None:
    if empty := [name for name, values in draft.products.items() if values.get("quantity") == 0]:
        if len(empty) == len(draft.products):
            raise InputError(f"{where}: every quantity is 0, so there is nothing to make")
        warn(f"{where}: product {listed([*map(shown, empty)])} has the quantity 0, and is not made")
        draft.products = {
            name: values for name, values in draft.products.items() if values.get("quantity") != 0
        }
