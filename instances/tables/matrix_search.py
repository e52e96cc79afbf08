"""Finding a matrix of times, with the products' names down one side and the machines' along the other."""

import re
from collections.abc import Sequence
from itertools import islice

from remanopt.common import limits, units
from remanopt.common.errors import InputError, shown, warn
from remanopt.common.picking import choose
from remanopt.common.tables.cells import Cell, NumberedRow, as_text, parse_quantity
from remanopt.common.tables.header import Column, folded, headings, label_and_unit
from remanopt.common.tables.table import Row, Table, warn_of_hidden_rows
from remanopt.common.tables.table_file import Split, TableFile
from remanopt.common.tables.table_search import picked
from remanopt.instances.tables.operation_rows import is_total
from remanopt.instances.tables.sheets import Sheets
from remanopt.instances.tables.vocabulary import BLANKS, OPERATIONS, PRODUCT_COLUMNS

_TITLE_ROWS = 20
_BRACKETED = re.compile(r"[(\[\uff08]([^()\[\]]*)[)\]\uff09]|\bin (\w+)")


def find_matrix(file: TableFile, sheets: Sheets) -> Table | None:
    """The matrix as a table whose first column is `label`, if the file has one."""
    found = []
    for split in file.splits(picked(file, sheets.request.pick) or sheets.titles(None)):
        try:
            head = list(islice(split.rows, _TITLE_ROWS))
        except InputError:  # under a wrong delimiter
            continue
        index = next(
            (at for at in range(len(head) - 1) if _is_header(head[at][1], head[at + 1][1], sheets)), None
        )
        if index is not None:
            found.append((split, head, index))
    if not found:
        return None
    titles = [split.title or "" for split, _, _ in found]
    table = _table(*found[choose(titles, None, file.where, "sheet") if file.book else 0], sheets)
    warn_of_hidden_rows(file, table)
    return table


def named_columns(cells: Sequence[Cell], sheets: Sheets) -> dict[str, Column]:
    known = (*OPERATIONS.required, *OPERATIONS.optional)
    return {
        name: column
        for name, column in headings(cells, known, sheets.request.naming(OPERATIONS))
        if name in known
    }


def _is_header(cells: Sequence[Cell], below: Sequence[Cell], sheets: Sheets) -> bool:
    """Its corner is empty or says what the rows are, and numbers stand under the names beside it."""
    corner = next(index for index, cell in enumerate(below) if cell != "")
    named = named_columns(cells, sheets)
    own = {column.index for key, column in named.items() if key in PRODUCT_COLUMNS}
    beside = [index for index in range(corner + 1, len(cells)) if cells[index] != "" and index not in own]
    is_labelled = any(
        column.index == corner for key, column in named.items() if key in ("product", "machine")
    )
    if len(beside) < 2 or not (is_labelled or cells[corner] == "" or re.search(r"[\\/]", str(cells[corner]))):
        return False
    if any(column.index in beside and key != "machine" for key, column in named.items()):
        return False
    values = [below[index] for index in beside if index < len(below) and below[index] not in BLANKS]
    return bool(values) and all(map(_is_duration, values))


def _is_duration(cell: Cell) -> bool:
    try:
        parse_quantity(cell, ",")
    except InputError as error:
        return "ambiguous" in str(error)
    return True


def _table(split: Split, head: list[NumberedRow], index: int, sheets: Sheets) -> Table:
    header = head[index][1]
    corner = next(at for at, cell in enumerate(head[index + 1][1]) if cell != "")
    columns = {key: column for key, column in named_columns(header, sheets).items() if key in PRODUCT_COLUMNS}
    taken = {corner, *(column.index for column in columns.values())}
    unit = _unit_in(
        [cell for _, cells in head[:index] for cell in cells] + [header[corner], split.title or ""]
    )
    for at, cell in enumerate(header):
        is_ignored = folded(str(cell)) in sheets.request.ignored
        if at > corner and at not in taken and cell != "" and not is_total(cell) and not is_ignored:
            columns[f"time {at}"] = Column(at, label_of(cell)[1] or unit)
    columns["label"] = Column(corner)
    table = Table(split.where, columns, set(columns), split.delimiter, [], split.title, header, head[:index])
    totals = []
    for line, cells in [*head[index + 1 :], *split.rows]:
        row = Row(table, line, cells)
        if is_total(row.cell("label")) or sum(cell != "" for cell in cells) == 1:
            totals.append(f"{line} ({shown(row.cell('label'))})")
        elif cells != header:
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
