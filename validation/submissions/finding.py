"""Finding the tables of schedules, points or orders in a file, with a header or without."""

import re
from itertools import product
from typing import NamedTuple

from remanopt.common.decoding import decode
from remanopt.common.errors import InputError, listed, shown, warn
from remanopt.common.tables.table import Table, table_in
from remanopt.common.tables.table_file import TableFile
from remanopt.common.tables.table_search import NoHeaderError, Wanted
from remanopt.instances.general import AnyShop, product_names
from remanopt.instances.shop import Shop
from remanopt.validation.submissions import columns
from remanopt.validation.submissions.bare_tables import bare_table, lines_as_orders
from remanopt.validation.submissions.columns import SCHEDULE, UNNAMED

_PAIRS = [*product(("makespan", "tardiness"), ("energy", "cost")), UNNAMED]
_WANTED = Wanted([SCHEDULE, *_PAIRS, ("order",)], columns.KNOWN, naming=columns.NAMING)
_ONLY_NUMBERS = re.compile(rb"[-+\deE.,;\s]*")
_FORMS = (
    "a schedule has the columns product, machine, start; a front has makespan, energy, or just two columns "
    "of numbers; orders have a column 'order', or stand one on each line"
)


class Sheet(NamedTuple):
    """`title` tells it from the other tables of its workbook, if there are any."""

    table: Table
    title: str = ""
    has_header: bool = True


def find_sheets(path: str, data: bytes, shop: AnyShop | None, encoding: str | None) -> list[Sheet]:
    """The tables in `data`, the content of `path`, with their columns under the toolkit's own names."""
    file = TableFile(data, path, encoding)
    is_numbers = _ONLY_NUMBERS.fullmatch(data)  # the search for a header would take most of the time
    if is_numbers and (bare := bare_table(file, None, product_names(shop) if shop else ())):
        return [Sheet(bare, has_header=False)]
    if not file.visible:
        try:
            return [_sheet(file, None, shop)]
        except NoHeaderError:
            text = "" if file.book else decode(data, path, encoding)
            if shop and (table := lines_as_orders(path, text, product_names(shop))):
                return [Sheet(table, has_header=False)]
            raise
    own = columns.OWN_SHEETS[1:] if columns.OWN_SHEETS[0] in file.visible else ()
    sheets = _best_sheets(file, [title for title in file.visible if title not in own], shop)
    read = {*own, *(sheet.title for sheet in sheets)}
    if unread := [shown(title) for title in file.titles if title not in read]:
        warn(f"{path}: sheets that are not read: {listed(unread, 30)}")
    return sheets if len(sheets) > 1 else [sheets[0]._replace(title="")]


def is_schedule(table: Table) -> bool:
    return set(SCHEDULE) <= table.columns.keys()


def _best_sheets(file: TableFile, titles: list[str], shop: AnyShop | None) -> list[Sheet]:
    """Schedules before fronts, and those before bare numbers."""
    sheets, errors = [], []
    for title in titles:
        try:
            sheets.append(_sheet(file, title, shop))
        except InputError as error:
            errors.append(error)
    best = max(map(_rank, sheets), default=0)
    if not best and errors:
        raise errors[0]
    for fault in (error for error in errors if not isinstance(error, NoHeaderError)):
        warn(str(fault))
    return [sheet for sheet in sheets if _rank(sheet) == best][: None if best else 1]


def _rank(sheet: Sheet) -> int:
    return bool(sheet.table.rows) * (1 + sheet.has_header + is_schedule(sheet.table))


def _sheet(file: TableFile, title: str | None, shop: AnyShop | None) -> Sheet:
    try:
        table = table_in(file, _WANTED, None if title is None else [title])
        if _is_prose(table):
            raise NoHeaderError(f"{table.where}: no header found")
    except NoHeaderError as error:
        if bare := bare_table(file, title, product_names(shop) if shop else ()):
            return Sheet(bare, title or "", has_header=False)
        if set(error.names) & {*SCHEDULE, *columns.MEASURES} or "quotation" in str(error):
            raise
        raise NoHeaderError(f"{file.where}: no header found: {_FORMS}") from None
    absent = [name for name in SCHEDULE if name not in table.columns]
    if len(absent) == 1:  # read as a bare front, its claims would pass without an audit
        raise InputError(
            f"{table.where}: this looks like a schedule, but it has no column {shown(absent[0])}"
        )
    columns.leave_out_totals(table, _names_in(shop) if shop else ())
    return Sheet(table, title or "")


def _is_prose(table: Table) -> bool:
    """A title that just has a word such as "permutation" in it."""
    has_more = is_schedule(table) or any(set(pair) <= table.columns.keys() for pair in _PAIRS)
    return table.delimiter == " " and not has_more and len(table.columns.keys() - {*columns.KNOWN}) > 1


def _names_in(shop: AnyShop) -> set[str]:
    if isinstance(shop, Shop):
        lines = [line.name for line in shop.lines]
    else:
        lines = [line for each in shop.products for line in each.lines]
    return {*product_names(shop), *lines, *(machine.name for machine in shop.machines)}
