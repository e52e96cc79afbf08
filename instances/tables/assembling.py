"""Putting a shop together from its operations, or from another shop, and its further sheets."""

from dataclasses import replace
from typing import NamedTuple

from remanopt.common.errors import listed, shown, warn
from remanopt.instances.general import AnyShop, GeneralShop
from remanopt.instances.line_routes import as_general, line_view
from remanopt.instances.shop import Shop
from remanopt.instances.tables.building import Builder
from remanopt.instances.tables.draft import Draft, Values
from remanopt.instances.tables.machine_data import add_machines, machine_values
from remanopt.instances.tables.operations import Operations, check_blanks
from remanopt.instances.tables.product_data import add_products, drop_empty_lots, product_values
from remanopt.instances.tables.request import Request
from remanopt.instances.tables.routings import warn_of_missing_ends
from remanopt.instances.tables.sheets import Sheets
from remanopt.instances.tables.timeline import Timeline
from remanopt.instances.tables.timetable import Settings, Timetable, read_settings, timeline_for
from remanopt.instances.tables.vocabulary import (
    MACHINE_COLUMNS,
    SETTINGS,
)


class Reading(NamedTuple):
    """A shop knows only whole lots. The `quantities`, by product, let a table be written as it was."""

    shop: AnyShop
    quantities: dict[str, float]


def with_additions(shop: AnyShop, where: str, request: Request) -> Reading:
    """A shop from JSON, a benchmark file or a built-in name, with the request's sheets and settings."""
    sheets = Sheets(request)
    reading = Reading(shop, {})
    if request.adds_anything:
        own = {key: getattr(shop, key, None) for key in SETTINGS}
        settings = {
            key: (f"{where}, {key}", value) for key, value in own.items() if value is not None
        } | read_settings(sheets)
        draft = Draft.of(shop)
        timeline = timeline_for(settings, draft, sheets)
        _add_sheets(draft, timeline, sheets, overrides=True)
        reading = _build(draft, Timetable.read(settings, timeline, draft, sheets), sheets, where, shop)
        _warn_of_longer_horizon(shop, reading.shop, sheets, where)
    sheets.finish()
    return reading


def complete(operations: Operations, settings: Settings, sheets: Sheets, *, is_matrix: bool) -> Reading:
    draft, table, rows = operations
    timeline = timeline_for(settings, draft, sheets)
    by_product = (
        [(str(row.cell("label")), row) for row in table.rows]
        if is_matrix
        else [(each.product, each.row) for each in rows]
    )
    _merge(
        draft.products,
        product_values([pair for pair in by_product if pair[0] in draft.products], timeline, sheets),
    )
    if not is_matrix:
        _merge(
            draft.machines,
            machine_values([(each.way.machine, each.row) for each in rows], MACHINE_COLUMNS, draft, sheets),
        )
        if machines := sheets.table("machines"):
            machines.known = set(machines.known) - {"line", "step"}
    _add_sheets(draft, timeline, sheets, overrides=False)
    check_blanks(operations)
    stays_general = "format" in settings
    if "line" in table.columns and not stays_general:
        warn_of_missing_ends(draft.routings, table.where)
    elif not is_matrix and "line" not in table.columns and table.columns.keys() - set(table.known):
        _warn_of_alternatives(draft, table.where)
    reading = _build(draft, Timetable.read(settings, timeline, draft, sheets), sheets, table.where, None)
    shop = reading.shop
    if (
        isinstance(shop, GeneralShop)
        and not stays_general
        and (view := line_view(shop))
        and _is_same(view.shop, shop)
    ):
        return reading._replace(shop=view.shop)
    return reading


def _merge(values: dict[str, Values], more: dict[str, Values]) -> None:
    for name, own in more.items():
        values[name] |= own


def _add_sheets(draft: Draft, timeline: Timeline, sheets: Sheets, *, overrides: bool) -> None:
    sheets.use("machines", lambda table: add_machines(table, draft, sheets, overrides=overrides))
    sheets.use("products", lambda table: add_products(table, draft, timeline, sheets, overrides=overrides))


def _build(draft: Draft, timetable: Timetable, sheets: Sheets, where: str, before: AnyShop | None) -> Reading:
    drop_empty_lots(draft, where)
    builder = Builder(draft, where, sheets.request.time_step)
    quantities = {name: values["quantity"] for name, values in draft.products.items() if "quantity" in values}
    if draft.stations and timetable.is_empty and not draft.needs_general_shop():
        _warn_of_idle_columns(draft, where)
        return Reading(builder.line_shop(draft.stations), quantities)
    prices = tuple(before.prices) if isinstance(before, GeneralShop) else ()
    return Reading(timetable.applied(builder.general_shop(), prices, where), quantities)


def _is_same(line_shop: Shop, shop: GeneralShop) -> bool:
    """Whether the line shop holds all of it, under the same names."""
    back = as_general(line_shop)
    return set(back.machines) == set(shop.machines) and replace(back, machines=shop.machines) == shop


def _warn_of_alternatives(draft: Draft, where: str) -> None:
    """A column that is not read may hold the lines, each with its own step 1."""
    chains = (chain for routing in draft.routings.values() for chain in routing.values())
    if any(len(ways) > 1 for chain in chains for ways in chain):
        warn(f"{where}: there is no column 'line', so a product's rows of one step are alternatives")


def _warn_of_idle_columns(draft: Draft, where: str) -> None:
    given = {key for values in (*draft.machines.values(), *draft.products.values()) for key in values}
    given |= {"mode" for way in draft.ways() if way.mode}
    reasons = {
        "weight": "no product is due",
        "family": "there are no setups",
        "setup_power": "there are no setups",
        "mode": "no operation has a choice",
    }
    for key in (key for key in reasons if key in given):
        warn(f"{where}: the column {shown(key)} is left out: {reasons[key]}")


def _warn_of_longer_horizon(before: AnyShop, after: AnyShop, sheets: Sheets, where: str) -> None:
    if isinstance(before, GeneralShop) and isinstance(after, GeneralShop) and before.horizon is not None:
        parts = {"shifts": any(machine.breaks for machine in before.machines), "prices": bool(before.prices)}
        kept = [f"--{kind}" for kind, has_any in parts.items() if has_any and kind not in sheets.files]
        if kept and (after.horizon or 0) > before.horizon:
            warn(f"{where}: its breaks and prices do not repeat beyond its own horizon; give {listed(kept)}")
