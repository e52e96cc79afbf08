"""Schedules, fronts and lists of orders in tables from elsewhere."""

import re
from collections import defaultdict
from contextlib import suppress

import numpy as np

from remanopt.common.errors import Faults, InputError, listed, shown, suggestion
from remanopt.common.tables.table import Row, Table, read_table
from remanopt.instances.shop import Shop
from remanopt.schedules.orders import order_of
from remanopt.schedules.rules import Rules
from remanopt.validation.checker.audit import Violation
from remanopt.validation.checker.facts import Ints
from remanopt.validation.submissions.submission import ClaimedSchedule, Submission

_SCHEDULE, _FRONT, _ORDERS = ("product", "machine", "start"), ("makespan", "energy"), ("order",)
_KWH = {"wh": 1e-3, "kwh": 1, "mwh": 1e3, "j": 1 / 3.6e6, "kj": 1 / 3600, "mj": 1 / 3.6}
_NO_START = ("", "nan", "na", "null", "none", "-")
_RULE_WORDS = {
    "sequencing": {"permutation": "permutation", "free": "free"},
    "switching": {"on": "on", "true": "on", "yes": "on", "off": "off", "false": "off", "no": "off"},
}


def read_submission(path: str, data: bytes, shop: Shop, encoding: str | None) -> Submission:
    """Whichever kind of table is in `data`, the content of `path`."""
    optional = ("schedule", *_RULE_WORDS)
    kinds = [_SCHEDULE, _FRONT, _ORDERS]
    table = read_table(path, kinds, optional=optional, bare=_FRONT, encoding=encoding, data=data)
    faults, rules = Faults(table.where), _rules(table)
    absent = [name for name in _SCHEDULE if name not in table.columns]
    if len(absent) == 1:  # read as a bare front, its claims would pass without an audit
        raise InputError(
            f"{table.where}: this looks like a schedule, but it has no column {shown(absent[0])}"
        )
    if not absent:
        schedules, notes = _schedules(table, shop, faults)
        return Submission(shop, path, rules, schedules, notes=notes)
    points, orders = [], []
    has_points = set(_FRONT) <= table.columns.keys()
    has_orders = not has_points or all(row.has("order") for row in table.rows)
    for row in table.rows:
        with faults.collecting():
            if has_points:
                points.append([_objective(row, name, shop) for name in _FRONT])
            if has_orders:
                orders.append(parse_order(shop, row.text("order"), row.place("order")))
    faults.raise_any()
    return Submission(shop, path, rules, points=np.array(points).reshape(-1, 2), orders=tuple(orders))


def parse_order(shop: Shop, text: str, where: str) -> Ints:
    """Names with commas; or a list as programs print it, of names or of numbers from 0 or from 1."""
    with suppress(InputError):
        return order_of(shop, text)
    words = re.findall(r"""[^\s,;()\[\]'"]+""", text)
    if set(words) == set(shop.products):
        return order_of(shop, words, where)
    for first in (0, 1):
        if sorted(words) == sorted(str(first + number) for number in range(len(shop.products))):
            return order_of(shop, [int(word) - first for word in words])
    return order_of(shop, text, where)


def _objective(row: Row, name: str, shop: Shop) -> float:
    if name == "makespan":
        return row.number(name, shop.units.time)
    stated = _KWH.get(re.sub(r"\W", "", row.table.columns[name].unit or "").lower())
    return row.number(name) * (stated / shop.units.kwh if stated and shop.units.kwh else 1)


def _rules(table: Table) -> Rules | None:
    stated: dict[str, str] = {}
    for name, words in _RULE_WORDS.items():
        for row in (row for row in table.rows if row.has(name)):
            if not (value := words.get(row.text(name).lower())):
                allowed = " or ".join(dict.fromkeys(words.values()))
                raise row.fault(name, f"expected {allowed}, not {shown(row.text(name))}")
            if stated.setdefault(name, value) != value:
                raise row.fault(name, f"it disagrees with {shown(stated[name])} in an earlier row")
    if not stated:
        return None
    return Rules(
        "free" if stated.get("sequencing") == "free" else "permutation", stated.get("switching") != "off"
    )


def _schedules(
    table: Table, shop: Shop, faults: Faults
) -> tuple[tuple[ClaimedSchedule, ...], tuple[str, ...]]:
    groups: dict[str, list[Row]] = defaultdict(list)
    for row in table.rows:
        groups[row.text("schedule")].append(row)
    skipped = np.array([machine.time for machine in shop.machines]) == 0
    claims, ignored = [], 0
    for name, rows in groups.items() or [("", [])]:
        claim = _schedule(rows, shop, faults)._replace(label=f"schedule {name}" if len(groups) > 1 else "")
        # Many programs list an operation of no duration, which occupies nothing.
        ignored += int((skipped & ~np.isnan(claim.start)).sum())
        claim.start[skipped] = np.nan
        claims.append(claim)
    faults.raise_any()
    return tuple(claims), (f"starts given for skipped operations, and ignored: {ignored}",) * bool(ignored)


def _schedule(rows: list[Row], shop: Shop, faults: Faults) -> ClaimedSchedule:
    machines = {machine.name: index for index, machine in enumerate(shop.machines)}
    products = {product: index for index, product in enumerate(shop.products)}
    start = np.full((len(machines), len(products)), np.nan)
    first_rows: dict[tuple[int, int], Row] = {}
    claims: dict[str, float] = {}
    repeats = []
    for row in rows:
        with faults.collecting():
            for name in filter(row.has, _FRONT):
                if claims.setdefault(name, value := _objective(row, name, shop)) != value:
                    cause = "it differs from an earlier row's; tell schedules apart by a column 'schedule'"
                    raise row.fault(name, cause)
            if not any(map(row.has, _SCHEDULE)):
                continue
            cell = _index(row, "machine", machines), _index(row, "product", products)
            if (first := first_rows.setdefault(cell, row)) is not row:
                product, machine = row.text("product"), row.text("machine")
                message = f"{product} on {machine} is listed twice, in rows {first.line} and {row.line}"
                repeats.append(Violation("extra", message, product, machine))
            elif str(row.cell("start")).lower() not in _NO_START:
                start[cell] = row.number("start", shop.units.time)
    return ClaimedSchedule(start, claims.get("makespan"), claims.get("energy"), violations=tuple(repeats))


def _index(row: Row, column: str, indices: dict[str, int]) -> int:
    name = row.text(column)
    if name not in indices:
        hint = suggestion(name, indices) or f"; it has {listed([shown(known) for known in indices])}"
        raise row.fault(column, f"the instance has no {column} {shown(name)}{hint}")
    return indices[name]
