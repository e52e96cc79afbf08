"""Flow-shop benchmark files: Taillard's, the OR-Library's, VRF, and bare matrices of times."""

from collections.abc import Sequence

from remanopt.common.errors import warn
from remanopt.instances.formats.number_blocks import Matrix
from remanopt.instances.paper_shops import numbered_products
from remanopt.instances.shop import Line, Machine, Shop

Times = list[list[float]]


def flow_shop(name: str, times: Sequence[Sequence[float]]) -> Shop:
    """A shop of one line and no energy data, from `times[machine][product]`."""
    if len(times) == 1:
        times = [times[0], [0] * len(times[0])]
    first, *stations, last = (
        Machine(f"M{number}", tuple(row), (0,) * len(row)) for number, row in enumerate(times, 1)
    )
    lines = (Line("L1", tuple(stations)),) if stations else ()
    return Shop(name, numbered_products(len(first.time)), first, lines, last)


def by_machine(matrix: Matrix, is_named: bool) -> Times | None:
    """A row for each machine. Taillard's rows may be wrapped. Once named, the sizes may be swapped."""
    rows, jobs, machines = list(matrix.rows.values()), matrix.jobs, matrix.machines
    if matrix.block.is_taillard and sum(matrix.widths) == jobs * machines:
        numbers = [value for row in rows for value in row]
        return [numbers[start : start + jobs] for start in range(0, len(numbers), jobs)]
    if is_named:
        return rows if _has_sizes(matrix) else None
    if matrix.widths != [jobs] * machines:
        return None
    if jobs == machines > 1:
        # The published files with a row for each job give their sizes on two lines.
        if len(matrix.block.lines) - len(rows) == 2:
            return None
        warn(_SQUARE.format(matrix.place, "machine", "job"))
    return rows


def by_job(matrix: Matrix, is_named: bool) -> Times | None:
    """A row for each job: its times, or pairs of machine and time with the machines in order."""
    rows, jobs, machines = list(matrix.rows.values()), matrix.jobs, matrix.machines
    if matrix.widths == [2 * machines] * jobs:
        return times_in_pairs(rows)
    if not (_has_sizes(matrix) if is_named else matrix.widths == [machines] * jobs):
        return None
    if matrix.block.is_taillard and not is_named:
        return None
    if jobs == machines > 1 and not is_named:
        warn(_SQUARE.format(matrix.place, "job", "machine"))
    return [list(column) for column in zip(*rows, strict=True)]


def times_in_pairs(rows: Times) -> Times | None:
    """The times by machine, if every row visits the machines in order, from 0 or from 1."""
    first, machines = int(rows[0][0] == 1), len(rows[0]) // 2
    if any(row[::2] != list(range(first, first + machines)) for row in rows):
        return None
    return [[row[2 * machine + 1] for row in rows] for machine in range(machines)]


_SQUARE = "{}: the matrix is square, and each row is taken to be one {}. If that is wrong, add --layout by-{}"


def _has_sizes(matrix: Matrix) -> bool:
    return matrix.widths in ([matrix.jobs] * matrix.machines, [matrix.machines] * matrix.jobs)
