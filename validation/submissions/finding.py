"""Finding the tables of schedules, points or orders in a file, with a header or without."""

import re
from contextlib import suppress
from functools import partial
from itertools import pairwise, product
from typing import NamedTuple

from remanopt.common.decoding import decode
from remanopt.common.errors import InputError, listed, shown, warn
from remanopt.common.tables.header import Column
from remanopt.common.tables.table import Row, Table, read_table
from remanopt.common.tables.table_search import ZIP_MARK
from remanopt.instances.general import AnyShop, product_names
from remanopt.validation.submissions import columns
from remanopt.validation.submissions.columns import spellings

SCHEDULE = ("product", "machine", "start")
UNNAMED = ("f1", "f2")  # the two objectives, whichever they are

_HEADERS = [
    *product(*map(spellings, SCHEDULE)),
    *product(spellings("makespan") + spellings("tardiness"), spellings("energy") + spellings("cost")),
    *zip(*map(spellings, UNNAMED), strict=True),
    *product(spellings("order")),
]


class Sheet(NamedTuple):
    """`title` tells it from the other tables of its workbook, if there are any."""

    table: Table
    title: str = ""
    has_header: bool = True


def find_sheets(path: str, data: bytes, shop: AnyShop | None, encoding: str | None) -> list[Sheet]:
    """The tables in `data`, the content of `path`, with their columns under the toolkit's own names."""
    titles = _titles(path, data)
    if len(titles) < 2:
        return [_sheet(path, data, shop, encoding, None)]
    if "Schedule" in titles:
        titles = [title for title in titles if title not in columns.OWN_SHEETS[1:]]
    sheets, errors = [], {}
    for title in titles:
        try:
            sheets.append(_sheet(path, data, shop, encoding, title))
        except InputError as error:
            errors[title] = error
    best = max(map(_rank, sheets), default=0)
    if not best and errors:
        raise next(iter(errors.values()))
    sheets = [sheet for sheet in sheets if _rank(sheet) == best]
    read = {sheet.title for sheet in sheets}
    if unread := [shown(title) for title in titles if title not in read]:
        warn(f"{path}: sheets that are not read: {listed(unread, 30)}")
    return sheets if len(sheets) > 1 else [sheets[0]._replace(title="")]


def is_schedule(table: Table) -> bool:
    return set(SCHEDULE) <= table.columns.keys()


def _titles(path: str, data: bytes) -> list[str]:
    if not data.startswith(ZIP_MARK):
        return []
    from remanopt.common.tables.workbook import Workbook  # openpyxl is slow to import

    book = Workbook(data, path)
    if book.hidden:
        warn(f"{path}: hidden sheets are not read: {listed([shown(title) for title in book.hidden], 30)}")
    return [title for title in book.sheets if title not in book.hidden]


def _rank(sheet: Sheet) -> int:
    return bool(sheet.table.rows) * (1 + sheet.has_header + is_schedule(sheet.table))


def _sheet(path: str, data: bytes, shop: AnyShop | None, encoding: str | None, title: str | None) -> Sheet:
    read = partial(read_table, path, _HEADERS, optional=columns.KNOWN, encoding=encoding, pick=title)
    products = product_names(shop) if shop else ()
    try:
        table = read(bare=_places(2), data=data)
    except InputError:
        for width in sorted({3, len(products), len(products) + 1} - {0, 1, 2}, reverse=True):
            with suppress(InputError):
                return Sheet(_named(read(bare=_places(width), data=data), products), title or "", False)
        with suppress(InputError):
            return Sheet(_lines_as_orders(path, decode(data, path, encoding), products), "", False)
        raise
    if list(table.columns) == _places(2):
        return Sheet(_named(table, products), title or "", False)
    columns.take_own_names(table)
    absent = [name for name in SCHEDULE if name not in table.columns]
    if len(absent) == 1:  # read as a bare front, its claims would pass without an audit
        raise InputError(
            f"{table.where}: this looks like a schedule, but it has no column {shown(absent[0])}"
        )
    columns.leave_out_totals(table, {*products, *(machine.name for machine in shop.machines)} if shop else ())
    return Sheet(table, title or "")


def _places(width: int) -> list[str]:
    return ["f1", "f2", *(f"number_{place}" for place in range(3, width + 1))]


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


def _lines_as_orders(path: str, text: str, products: tuple[str, ...]) -> Table:
    """One order a line, of names or as a program prints a list."""
    table = Table(path, {"order": Column(0)}, ("order",), None)
    lines = enumerate(map(str.strip, text.split("\n")), 1)
    table.rows = [Row(table, number, [line]) for number, line in lines if line and not line.startswith("#")]
    first = table.rows[0].text("order") if table.rows else ""
    is_numbers = re.fullmatch(rf"\W*(\d+\W+){{{len(products)}}}", first + " ") and len(products) > 3
    if not products or not (
        is_numbers or first.startswith(("[", "(")) or all(name in first for name in products)
    ):
        raise InputError(f"{path}: no orders")
    return table
