"""Finding a matrix of times, with the products' names down one side and the machines' along the other."""

import re
from collections.abc import Collection, Sequence
from itertools import islice
from typing import NamedTuple

from remanopt.common import limits, units
from remanopt.common.errors import InputError, located, shown, warn
from remanopt.common.picking import choose
from remanopt.common.tables.cells import Cell, NumberedRow, as_text, parse_quantity
from remanopt.common.tables.header import Column, forms_of, headings, label_and_unit
from remanopt.common.tables.table import Row, Table, warn_of_hidden_rows
from remanopt.common.tables.table_file import Split, TableFile
from remanopt.common.tables.table_search import picked
from remanopt.instances.tables.columns import plain_name
from remanopt.instances.tables.operation_rows import is_total
from remanopt.instances.tables.sheets import Sheets
from remanopt.instances.tables.vocabulary import BLANKS, OPERATIONS, PRODUCT_COLUMNS

_TITLE_ROWS = 20
_MACHINE_LIKE = re.compile(r"(?:m|machine|maschine|stage|station|设备|机器)[ _-]?\d+", re.IGNORECASE)
_CORNER = re.compile(r"^(?:jobs?|products?|machines?) ?[\\/]", re.IGNORECASE)
_BRACKETED = re.compile(r"[(\[\uff08]([^()\[\]]*)[)\]\uff09]|\bin (\w+)")


class _Layout(NamedTuple):
    """The header's place among the first rows, the column of names, and the columns of times."""

    header: int
    label: int
    times: list[int]


def find_matrix(file: TableFile, sheets: Sheets) -> Table | None:
    """The matrix as a table with a column `label`, if the file has one."""
    found = []
    for split in file.splits(picked(file, sheets.request.pick) or sheets.titles(None)):
        try:
            head = [row for row in islice(split.rows, _TITLE_ROWS) if not BLANKS.issuperset(row[1])]
        except InputError:  # under a wrong delimiter
            continue
        if layout := next(filter(None, (_layout(head, at, sheets) for at in range(len(head) - 1))), None):
            found.append((split, head, layout))
    if not found:
        return None
    titles = [split.title or "" for split, _, _ in found]
    table = _table(*found[choose(titles, None, file.where, "sheet") if file.book else 0], sheets)
    warn_of_hidden_rows(file, table)
    return table


def are_machines(names: Collection[str], sheets: Sheets) -> bool:
    """Whether the Machines sheet lists some of these names, or all are like `Machine 1`."""
    table = sheets.table("machines")
    listed = {plain_name(str(row.cell("machine"))) for row in table.rows} if table else set()
    return any(plain_name(name) in listed for name in names) or all(map(_MACHINE_LIKE.fullmatch, names))


def named_columns(cells: Sequence[Cell], sheets: Sheets) -> dict[str, Column]:
    known = (*OPERATIONS.required, *OPERATIONS.optional)
    return {
        name: column
        for name, column in headings(cells, known, sheets.request.naming(OPERATIONS))
        if name in known
    }


def _layout(head: list[NumberedRow], at: int, sheets: Sheets) -> _Layout | None:
    """The corner is empty or says what the rows are, and numbers stand under the names beside it."""
    body = [cells for _, cells in head[at + 1 :] if cells != head[at][1]]
    width = max(map(len, [head[at][1], *body[:1]]))
    header = [*head[at][1], *[""] * width][:width]
    filled = [
        [cells[index] for cells in body if index < len(cells) and cells[index] not in BLANKS]
        for index in range(width)
    ]
    named = named_columns(header, sheets)
    corners = [named[key].index for key in ("product", "machine") if key in named]
    corners += [
        index
        for index, cell in enumerate(header)
        if filled[index] and (cell == "" or _CORNER.search(str(cell)))
    ]
    if not corners or not named.keys() <= {"product", "machine", *PRODUCT_COLUMNS}:
        return None
    taken = {corners[0], *(column.index for column in named.values())}
    beside = [index for index, cell in enumerate(header) if cell != "" and index not in taken]
    times = [index for index in beside if 2 * sum(map(_is_duration, filled[index])) >= len(filled[index])]
    if len(times) < 2 or not any(filled[index] for index in times):
        return None
    # Columns of text, or names that repeat, are rather those of a list of operations.
    is_plain = (
        times == beside and len(corners) == 1 and len(set(filled[corners[0]])) == len(filled[corners[0]])
    )
    if not is_plain and not are_machines([str(header[index]) for index in times], sheets):
        return None
    return _Layout(at, corners[0], times)


def _is_duration(cell: Cell) -> bool:
    try:
        parse_quantity(cell, ",")
    except InputError as error:
        return "ambiguous" in str(error)
    return True


def _table(split: Split, head: list[NumberedRow], layout: _Layout, sheets: Sheets) -> Table:
    index, corner, times = layout
    header = [*head[index][1], *[""] * (corner + 1 - len(head[index][1]))]
    columns = {key: column for key, column in named_columns(header, sheets).items() if key in PRODUCT_COLUMNS}
    unit = _unit_in(
        [cell for _, cells in head[:index] for cell in cells] + [header[corner], split.title or ""]
    )
    for at in times:
        if not is_total(header[at]) and forms_of(str(header[at])).isdisjoint(sheets.request.ignored):
            with located(f"{split.where}, row {head[index][0]}"):
                columns[f"time {at}"] = Column(at, label_of(header[at])[1] or unit)
    columns["label"] = Column(corner)
    table = Table(split.where, columns, set(columns), split.delimiter, [], split.title, header, head[:index])
    totals = []
    for line, cells in [*head[index + 1 :], *split.rows]:
        row = Row(table, line, cells)
        if is_total(row.cell("label")) or sum(cell != "" for cell in cells) == 1:
            totals.append(f"{line} ({shown(row.cell('label'))})")
        elif cells != head[index][1]:
            table.rows.append(row)
    if totals:
        warn(f"{table.where}: left out as a total or a remark: row {', '.join(totals[:20])}")
    limits.check_count(len(table.rows) * (len(columns) - 1), limits.OPERATIONS, "operations", table.where)
    return table


def _unit_in(titles: Sequence[Cell]) -> str | None:
    texts = (
        match[1] or match[2]
        for title in titles
        if isinstance(title, str)
        for match in _BRACKETED.finditer(title)
    )
    return next((unit for text in texts if text and (unit := units.standard(text)) in units.SECONDS), None)


def label_of(heading: Cell) -> tuple[str, str | None]:
    """A name, and its unit of time if one stands in brackets."""
    text = str(heading) if isinstance(heading, str) else as_text(heading)
    label, unit = label_and_unit(text[: 2 * limits.NAME_LENGTH])
    return (label, unit) if unit in units.SECONDS and not text[-1].isalpha() else (text, None)
