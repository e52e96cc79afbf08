"""The columns of tables from elsewhere, under the names that papers and programs give them."""

import re
from collections.abc import Collection

from remanopt.common.errors import listed, shown, warn
from remanopt.common.tables.cells import column_letters
from remanopt.common.tables.header import Naming, folded
from remanopt.common.tables.table import Row, Table

MEASURES = ("makespan", "energy", "tardiness", "cost")
RULES = ("sequencing", "switching", "on_from", "on_until", "first_cycle", "base_power", "objectives")
LABELS = ("instance", "algorithm", "run", "seed")
SCHEDULE = ("product", "machine", "start")
UNNAMED = ("f1", "f2")  # the two objectives, whichever they are
OPERATION = ("product", "line", "step", "machine", "mode", "start", "end", "duration")

_OTHER_NAMES = {
    "makespan": "cmax max_completion_time maximum_completion_time 最大完工时间",
    "energy": "total_energy energy_consumption total_energy_consumption tec energie 能耗 总能耗",
    "tardiness": "total_tardiness weighted_tardiness total_weighted_tardiness twt",
    "cost": "total_cost energy_cost electricity_cost total_energy_cost",
    "f1": "obj1 objective1",
    "f2": "obj2 objective2",
    "order": "sequence permutation",
    "instance": "problem",
    "algorithm": "algo alg method",
    "run": "run_id rep replication repetition trial",
    "product": "job",
    "start": "start_time",
    "end": "end_time finish finish_time",
    "duration": "processing_time",
}

# What the toolkit's own tables add for people. It all follows from the columns that are read.
OWN_COLUMNS = (
    *("setup_start", "switch_on", "switch_off", "starts_at", "ends_at", "time_unit", "energy_unit"),
    *("working_energy", "idle_energy", "switching_energy", "setup_energy"),
    *("avoidable_energy", "proved", "kwh", "done", "note"),
)
OWN_SHEETS = ("Schedule", "Jobs", "Orders", "Energy", "Summary")

_TOTAL = re.compile(
    r"(.* )?((sub|grand )?totals?|sum|summe|gesamt|mean|average|avg|median|std|合计|总计|平均):?",
    re.IGNORECASE,
)
KNOWN = (*MEASURES, *RULES, *LABELS, *OPERATION, *UNNAMED, "order", "schedule")
NAMING = Naming({name: [*map(folded, others.split())] for name, others in _OTHER_NAMES.items()})


def warn_of_unread(table: Table, read: Collection[str]) -> None:
    """Name every column that holds anything and is not in `read`, but for a leading index without a name."""
    names = {column.index: name for name, column in table.columns.items()}
    filled = {index for row in table.rows for index, cell in enumerate(row.cells) if cell != ""}
    unread = [
        shown(names[index]) if names.get(index) else column_letters(index)
        for index in sorted(filled)
        if names.get(index) not in (*read, *OWN_COLUMNS, "index") and (index or names.get(index))
    ]
    if unread:
        warn(f"{table.where}: columns that are not read: {listed(unread, 30)}")


def _is_decoration(row: Row) -> bool:
    """A rule under the header, or a code fence."""
    return all(isinstance(cell, str) and not cell.strip("-:` ") for cell in row.cells)


def leave_out_totals(table: Table, names: Collection[str]) -> None:
    """Drop the rows that sum up others. `names` are the shop's, which are never taken for such a word."""

    def is_total(row: Row) -> bool:
        cells = (row.cells[0], *map(row.cell, ("product", "machine", "line", "schedule", *LABELS[2:])))
        return any(isinstance(cell, str) and cell not in names and _TOTAL.fullmatch(cell) for cell in cells)

    table.rows = [row for row in table.rows if not _is_decoration(row)]
    if totals := {row.line for row in table.rows if is_total(row)}:
        rows = listed([str(line) for line in sorted(totals)])
        warn(f"{table.where}: passed over as a total or a mean: row {rows}")
        table.rows = [row for row in table.rows if row.line not in totals]
