"""Telling apart the instances, algorithms and runs that share one table."""

import unicodedata
from itertools import pairwise
from typing import NamedTuple

from remanopt.common.errors import shown, warn
from remanopt.common.tables.cells import readings
from remanopt.common.tables.table import Row, Table
from remanopt.validation.submissions.columns import LABELS
from remanopt.validation.submissions.finding import Sheet, is_schedule
from remanopt.validation.submissions.submission import Labels

_NUMBERED = ("run", "seed")


class Run(NamedTuple):
    """The rows of one front."""

    table: Table
    rows: list[Row]
    labels: Labels


def runs_of(sheet: Sheet) -> list[Run]:
    """By the columns that name them; else by blank lines, comments or repeated headers between the rows."""
    table = sheet.table
    if any(name in table.columns for name in LABELS) and table.rows:
        return _by_labels(sheet)
    blocks = [table.rows] if is_schedule(table) else _blocks(table)
    if len(blocks) > 1 and sheet.has_header and _is_one_front(table):
        warn(
            f"{table.where}: read as one front despite the gaps between rows; a column 'run' tells runs apart"
        )
        blocks = [table.rows]
    if len(blocks) == 1:
        return [Run(table, table.rows, Labels(sheet=sheet.title))]
    warn(f"{table.where}: read as {len(blocks)} runs, since blank lines, comments or headers divide its rows")
    return [
        Run(table, rows, Labels(run=str(count), sheet=sheet.title)) for count, rows in enumerate(blocks, 1)
    ]


def _by_labels(sheet: Sheet) -> list[Run]:
    groups: dict[Labels, list[Row]] = {}
    latest = dict.fromkeys(LABELS, "")
    filled = 0
    for row in sheet.table.rows:
        filled += any(latest[name] and not row.has(name) for name in LABELS)
        latest = {name: _label(row, name) or latest[name] for name in LABELS}
        run = "/".join(filter(None, (latest["run"], latest["seed"])))
        groups.setdefault(Labels(latest["instance"], latest["algorithm"], run, sheet.title), []).append(row)
    _require_even_labels(sheet.table)
    if filled:
        warn(
            f"{sheet.table.where}: rows that name no run, algorithm or instance take the one above: {filled}"
        )
    return [Run(sheet.table, rows, labels) for labels, rows in groups.items()]


def _label(row: Row, name: str) -> str:
    """The runs 1 and 1.0 are one."""
    text = row.text(name)
    if name in _NUMBERED and "." in text and (value := readings(text).get(".")) is not None:
        return f"{value:.15g}"
    return unicodedata.normalize("NFKC", text) if name in _NUMBERED else text


def _require_even_labels(table: Table) -> None:
    """A damaged label would split a run in two."""
    for name in (name for name in LABELS if any(row.has(name) for row in table.rows)):
        if not table.rows[0].has(name):
            raise table.rows[0].fault(name, f"the cell is empty, but later rows name their {name}")
        if name in _NUMBERED:
            texts = [row for row in table.rows if row.has(name) and not readings(row.text(name))]
            if texts and any(readings(row.text(name)) for row in table.rows):
                raise texts[0].fault(name, f"{shown(texts[0].text(name))} is not a number, as in other rows")


def _blocks(table: Table) -> list[list[Row]]:
    blocks = [table.rows[:1]]
    for above, row in pairwise(table.rows):
        if row.line > above.line + 1 + sum(str(cell).count("\n") for cell in above.cells):
            blocks.append([])
        blocks[-1].append(row)
    return [table.rows] if len(blocks) == len(table.rows) else blocks  # then the file is just double-spaced


def _is_one_front(table: Table) -> bool:
    """Whether the first objective only rises, or only falls, from the first row to the last."""
    name = next((name for name in ("makespan", "tardiness", "f1") if name in table.columns), None)
    if name is None:
        return False
    unit = table.columns[name].unit or "s"
    rises = {first < second for first, second in pairwise(row.number(name, unit) for row in table.rows)}
    return len(rises) == 1
