"""Schedules, fronts and lists of orders in tables from elsewhere."""

import re
from collections.abc import Sequence
from contextlib import suppress
from typing import Any

import numpy as np

from remanopt.common.errors import Faults, InputError, located, shown
from remanopt.common.tables.table import Row, Table
from remanopt.common.values import as_power
from remanopt.instances.general import AnyShop, product_names
from remanopt.schedules.objectives import Objectives, measures_of, objectives_of
from remanopt.schedules.orders import order_of
from remanopt.validation.checker.facts import Ints
from remanopt.validation.submissions import columns
from remanopt.validation.submissions.figures import value_of, with_rounding
from remanopt.validation.submissions.finding import is_schedule
from remanopt.validation.submissions.runs import Run
from remanopt.validation.submissions.schedule_tables import schedules_of
from remanopt.validation.submissions.submission import Submission

_ON_OFF = {
    "on": True,
    "off": False,
    "true": True,
    "false": False,
    "yes": True,
    "no": False,
    "1": True,
    "0": False,
}
_RULE_WORDS: dict[str, dict[str, Any]] = {
    "sequencing": {"permutation": "permutation", "free": "free"},
    "switching": _ON_OFF,
    "on_from": {"first": "first", "zero": "zero"},
    "on_until": {"last": "last", "makespan": "makespan"},
    "first_cycle": _ON_OFF,
}
_NUMPY_WORDS = re.compile(r"\b(?:np|numpy)\.\w+(?=\()|\b(?:array|tensor)(?=\()|dtype=[\w.<']+")


def submission_of(
    run: Run, file: str, shop: AnyShop, objectives: Objectives, warns: bool = True
) -> Submission:
    """One run of a table. Its points have these `objectives`, unless it names its own.

    With `warns`, the table's unread columns are named.
    """
    table, rows, labels = run
    faults, terms = Faults(table.where), _terms(rows, shop) or _terms(table.rows, shop)
    objectives = terms.get("objectives", objectives)
    read = [*columns.LABELS, *columns.RULES, *measures_of(shop)]
    if is_schedule(table):
        if warns:
            columns.warn_of_unread(table, [*read, *columns.OPERATION, "schedule"])
        schedules, notes = schedules_of(rows, shop, faults)
        return Submission(shop, file, terms, schedules, notes=notes, labels=labels)
    pair = _objective_columns(table, objectives)
    has_orders = not pair or all(_may_be_order(row, shop) for row in rows)
    if warns:
        columns.warn_of_unread(table, [*read, *pair, *["order"] * has_orders])
    values, orders = [], []
    for row in rows:
        with faults.collecting():
            values.append([value_of(row, *names, shop) for names in zip(pair, objectives, strict=False)])
            if has_orders:
                orders.append(parse_order(shop, row.text("order"), row.place("order")))
    faults.raise_any()
    stated = [with_rounding(rows, name, [each[axis] for each in values]) for axis, name in enumerate(pair)]
    points, rounding = np.array(stated, dtype=float).reshape(2, len(rows) * bool(pair), 2).T
    return Submission(shop, file, terms, (), points, rounding, tuple(orders), labels=labels)


def parse_order(shop: AnyShop, text: str, where: str) -> Ints:
    """Names with commas; or a list as programs print it, of names or of numbers from 0 or from 1."""
    with suppress(InputError):
        return order_of(shop, text)
    names = product_names(shop)
    words = re.findall(r"""[^\s,;|()\[\]{}'"]+""", _NUMPY_WORDS.sub("", text))
    if set(words) == set(names):
        return order_of(shop, words, where)
    if len(words) == 1:
        words = re.split(r"->|[->→]", words[0])
    if set(words) == set(names):
        return order_of(shop, words, where)
    try:
        numbers = [float(word) for word in words]
    except ValueError:
        return order_of(shop, text, where)
    for first in (0, 1):
        if sorted(numbers) == list(range(first, first + len(names))):
            return order_of(shop, [int(number) - first for number in numbers])
    raise InputError(
        f"{where}: an order of numbers has each of 0 to {len(names) - 1}, or of 1 to {len(names)}, "
        f"exactly once, but this is {shown(text)}"
    )


def _may_be_order(row: Row, shop: AnyShop) -> bool:
    """Not so a single number, which only counts the rows."""
    return row.has("order") and (len(shop.products) == 1 or not row.text("order").isdigit())


def _objective_columns(table: Table, objectives: Objectives) -> tuple[str, ...]:
    """The columns of the points, or none in a table of orders."""
    for pair in (objectives, columns.UNNAMED):
        if set(pair) <= table.columns.keys():
            return tuple(pair)
    firsts, seconds = (
        [name for name in columns.MEASURES[axis::2] if name in table.columns] for axis in (0, 1)
    )
    if firsts and seconds:
        raise InputError(
            f"{table.where}: the objectives are {' and '.join(objectives)}, but its columns are {firsts[0]} "
            f"and {seconds[0]}; to measure those, use --objectives {firsts[0]},{seconds[0]}"
        )
    return ()


def _terms(rows: Sequence[Row], shop: AnyShop) -> dict[str, Any]:
    terms: dict[str, Any] = {}
    for name in columns.RULES:
        stating = [row for row in rows if row.has(name)] if rows and name in rows[0].table.columns else []
        for row in stating:
            value = _term(row, name, shop)
            if terms.setdefault(name, value) != value:
                raise row.fault(name, f"it disagrees with {shown(stating[0].text(name))} in an earlier row")
    return terms


def _term(row: Row, name: str, shop: AnyShop) -> object:
    if name == "base_power":
        power = row.number(name, shop.units.power)
        with located(row.place(name)):
            return as_power(power)
    text = row.text(name)
    if name == "objectives":
        with located(row.place(name)):
            return objectives_of(shop, text)
    words = _RULE_WORDS[name]
    if text.lower() not in words:
        raise row.fault(name, f"expected {' or '.join([*words][:2])}, not {shown(text)}")
    return words[text.lower()]
