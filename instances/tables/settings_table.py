"""Finding the settings in a file: under a header, or each beside its name."""

from collections.abc import Sequence
from itertools import islice

from remanopt.common.errors import InputError
from remanopt.common.tables.cells import Cell, NumberedRow
from remanopt.common.tables.header import columns_of, folded, headings
from remanopt.common.tables.table import Row, Table
from remanopt.common.tables.table_file import Split, TableFile
from remanopt.common.tables.table_search import NoHeaderError, Wanted
from remanopt.instances.tables.vocabulary import BLANKS, SETTINGS

_MOST_ROWS = 200
_VALUE_HEADINGS = ("value", "values", "wert", "值")
_ESSENTIAL = {*SETTINGS, "format"}


def settings_table(file: TableFile, wanted: Wanted, titles: Sequence[str]) -> Table:
    """The settings as a table with a column for each, whichever way they run."""
    best: tuple[int, Split, list[Cell], list[NumberedRow]] | None = None
    for split in file.splits(titles):
        try:
            rows = [row for row in islice(split.rows, _MOST_ROWS) if not BLANKS.issuperset(row[1])]
        except InputError:  # under a wrong delimiter
            continue
        across = [(cells, rows[index + 1 :]) for index, (_, cells) in enumerate(rows)]
        for header, body in [_turned(rows, split.delimiter), *across]:
            columns = dict(headings(header, wanted.known, wanted.naming))
            indices = [column.index for name, column in columns.items() if name in wanted.known]
            filled = sum(
                cell != "" for index in indices for _, cells in body[:1] for cell in cells[index:][:1]
            )
            if _ESSENTIAL & columns.keys() and (best is None or len(indices) + filled > best[0]):
                best = len(indices) + filled, split, header, body
    if best is None:
        raise NoHeaderError(
            f"{file.where}: no settings found: expected start, horizon, time zone or peak power"
        )
    _, split, header, body = best
    columns = columns_of(header, wanted.known, split.where, wanted.naming)
    table = Table(split.where, columns, wanted.known, split.delimiter, [], split.title, header)
    table.rows = [Row(table, line, cells) for line, cells in body if cells != header]
    return table


def _turned(rows: list[NumberedRow], delimiter: str | None) -> tuple[list[Cell], list[NumberedRow]]:
    """Rows of a name and its value, as a header and one row."""
    pairs = [filled for _, cells in rows if len(filled := [cell for cell in cells if cell != ""]) > 1]
    pairs = [pair for pair in pairs if folded(str(pair[1])) not in _VALUE_HEADINGS]
    if delimiter == " ":  # the time follows the date
        pairs = [[pair[0], " ".join(map(str, pair[1:]))] for pair in pairs]
    return [pair[0] for pair in pairs], [(0, [pair[1] for pair in pairs])]
