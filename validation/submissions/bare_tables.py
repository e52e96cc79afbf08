"""Tables without a header that names anything: points or orders as programs dump them."""

import re
from contextlib import suppress
from itertools import pairwise

from remanopt.common.errors import InputError, warn
from remanopt.common.tables.header import Column
from remanopt.common.tables.table import Row, Table, table_in
from remanopt.common.tables.table_file import TableFile
from remanopt.common.tables.table_search import NoHeaderError, Wanted
from remanopt.validation.submissions.columns import MEASURES, SCHEDULE, UNNAMED

_HEADINGS = (*SCHEDULE, *MEASURES)  # a row with one of these is a header that lacks a column, and no title


def bare_table(file: TableFile, title: str | None, products: tuple[str, ...]) -> Table | None:
    """The table with its columns named, if the file has one of this kind."""
    widths = sorted({3, len(products), len(products) + 1} - {0, 1, 2}, reverse=True)
    for width in (2, *widths):
        places = [*UNNAMED, *(f"column {place}" for place in range(3, width + 1))]
        with suppress(NoHeaderError):
            table = table_in(file, Wanted([UNNAMED], _HEADINGS, places), None if title is None else [title])
            return _named(table, products)
    return None


def lines_as_orders(where: str, text: str, products: tuple[str, ...]) -> Table | None:
    """One order a line, of names or as a program prints a list."""
    table = Table(where, {"order": Column(0)}, ("order",), None)
    lines = enumerate(map(str.strip, text.split("\n")), 1)
    table.rows = [Row(table, number, [line]) for number, line in lines if line and not line.startswith("#")]
    if not (table.rows and products):
        return None
    first = table.rows[0].text("order")
    is_numbers = len(re.findall(r"\d+", first)) == len(products) > 3 and not re.search(r"[^\W\d]", first)
    return table if is_numbers or first[0] in "[(" or all(name in first for name in products) else None


def _named(table: Table, products: tuple[str, ...]) -> Table:
    """A table of bare numbers: points or orders, perhaps beside the numbers of its rows or runs."""
    places, count = list(table.columns), len(products)
    is_indexed = _drop_frame_labels(table, count)
    texts = [[row.text(name) for name in places] for row in table.rows]
    for skipped in (1,) if is_indexed else (0, 1):
        orders = [row[skipped:] for row in texts]
        if texts and len(orders[0]) == count and all(map(_is_permutation, orders)):
            if skipped and not (is_indexed or _counts([row[0] for row in texts])):
                break
            rows = [[" ".join(order)] for order in orders]
            table.columns = {"order": Column(0)}
            table.rows = [Row(table, row.line, cells) for row, cells in zip(table.rows, rows, strict=True)]
            return table
    if len(places) == 2 and not is_indexed:
        return table
    for place in (0,) if is_indexed else (0, 2):
        counter = [row[place] for row in texts]
        if len(places) == 3 and (is_indexed or _counts(counter)):
            names = [*UNNAMED]
            names.insert(place, "run" if len(set(counter)) < len(counter) and not is_indexed else "index")
            if not is_indexed:
                what = "runs" if names[place] == "run" else "rows"
                warn(f"{table.where}: column {place + 1} is read as the numbers of the {what}")
            table.columns = {name: Column(index) for index, name in enumerate(names)}
            return table
    raise InputError(f"{table.where}: these {len(places)} columns of numbers are neither points nor orders")


def _drop_frame_labels(table: Table, products: int) -> bool:
    """Leave out the header 0,1,... of a data frame. Says whether the frame's index is there too."""
    rows = [[row.text(name) for name in table.columns] for row in table.rows[:2]]
    is_indexed = bool(rows) and rows[0][0] == ""
    if not rows or _whole(rows[0][is_indexed:]) != list(range(len(rows[0]) - is_indexed)):
        return False
    if not is_indexed and len(rows[0]) == products and _is_permutation(rows[-1]) and 0 in _whole(rows[-1]):
        if table.delimiter != " ":
            warn(f"{table.rows[0].place()}: it is read as an order; remove it if it is a data frame's header")
        return False
    if not is_indexed:
        warn(f"{table.rows[0].place()}: {','.join(rows[0][:3])} is read as a data frame's header")
    table.rows = [row for row in table.rows if [row.text(name) for name in table.columns] != rows[0]]
    return is_indexed


def _whole(texts: list[str]) -> list[int]:
    """The numbers, or nothing if one is not whole."""
    with suppress(ValueError, OverflowError):
        numbers = [float(text.replace(",", ".")) for text in texts]
        return [int(number) for number in numbers] if all(map(float.is_integer, numbers)) else []
    return []


def _is_permutation(texts: list[str]) -> bool:
    return sorted(_whole(texts)) in (list(range(len(texts))), list(range(1, len(texts) + 1)))


def _counts(texts: list[str]) -> bool:
    """Whether these count up from 0 or 1, as the numbers of rows or of runs do."""
    numbers = _whole(texts)
    return len(numbers) > 1 and numbers[0] in (0, 1) and all(b - a in (0, 1) for a, b in pairwise(numbers))
