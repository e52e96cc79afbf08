"""Benchmark files of general shops: job shops, flexible ones, hybrid flow shops and flow shops with setups.

Each function gives the routes that it finds in a matrix, or None if the matrix is not in its layout. Unless
the layout `is_named`, it takes only what cannot be a mistyped file of another kind.
"""

from collections.abc import Iterator, Sequence
from itertools import accumulate, islice
from typing import NamedTuple

from remanopt.common import limits
from remanopt.common.values import as_duration
from remanopt.instances.formats.flow_shop import times_in_pairs
from remanopt.instances.formats.number_blocks import Matrix
from remanopt.instances.general import GeneralMachine, GeneralShop, Option, Product
from remanopt.instances.paper_shops import numbered_products

Route = list[list[tuple[int, float]]]  # operations, each with its options as (machine, time)


class Routes(NamedTuple):
    """Machines count from 0. `changeovers[machine][previous job][next job]` may be empty."""

    machines: int
    jobs: list[Route]
    changeovers: Sequence[Sequence[Sequence[float]]] = ()


def general_shop(name: str, routes: Routes, time_step: float | None) -> GeneralShop:
    """Each job is one line, without energy data. An operation that can take no time is left out."""
    names = numbered_products(len(routes.jobs))

    def table(machine: int) -> dict[str, dict[str, float]]:
        rows = routes.changeovers[machine] if routes.changeovers else []
        return {
            previous: {
                following: time if time_step is None else as_duration(time, time_step)
                for following, time in zip(names, row, strict=True)
                if following != previous
            }
            for previous, row in zip(names, rows, strict=False)
        }

    def chain(route: Route) -> list[list[Option]]:
        return [
            [Option(f"M{machine + 1}", as_duration(time, time_step)) for machine, time in options]
            for options in route
            if all(time for _, time in options)
        ]

    return GeneralShop(
        name,
        [GeneralMachine(f"M{number + 1}", changeovers=table(number)) for number in range(routes.machines)],
        [Product(job, lines={"L1": chain(route)}) for job, route in zip(names, routes.jobs, strict=True)],
    )


def job_shop(matrix: Matrix, is_named: bool) -> Routes | None:
    """A row of pairs of machine and time for each job; or Taillard's matrices of times and machines."""
    rows, jobs, machines = list(matrix.rows.values()), matrix.jobs, matrix.machines
    if matrix.block.parts == ["times", "machines"] and matrix.widths == [machines] * 2 * jobs:
        visits = [list(zip(*pair, strict=True)) for pair in zip(rows[jobs:], rows[:jobs], strict=True)]
    elif len(rows) == jobs and not any(width % 2 for width in matrix.widths):
        visits = [list(zip(row[::2], row[1::2], strict=True)) for row in rows]
    else:
        return None
    if not is_named and any(not len(own) == len(dict(own)) == machines for own in visits):
        return None
    return _numbered(machines, [[[visit] for visit in own] for own in visits])


def flexible(matrix: Matrix, is_named: bool) -> Routes | None:
    """A row for each job: how many operations; for each how many options, and their machines and times."""
    routes = []
    for row in matrix.rows.values():
        numbers = iter(row)
        route = list(_flexible_operations(numbers, len(row)))
        if not row[0] == len(route) > 0 or next(numbers, None) is not None:
            return None
        routes.append(route)
    return _numbered(matrix.machines, routes) if len(routes) == matrix.jobs else None


def _flexible_operations(numbers: Iterator[float], most: int) -> Iterator[list[tuple[float, float]]]:
    for _ in range(min(int(next(numbers)), most)):
        count = next(numbers, 0)
        pairs = list(islice(numbers, 2 * int(count)))
        if not len(pairs) == 2 * count > 0:
            return
        yield list(zip(pairs[::2], pairs[1::2], strict=True))


def _numbered(machines: int, jobs: Sequence[Sequence[Sequence[tuple[float, float]]]]) -> Routes | None:
    """The routes, if their machines count from 0 or from 1."""
    used = {machine for route in jobs for options in route for machine, _ in options}
    first = int(0 not in used)
    if not used <= set(range(first, first + machines)):
        return None
    return Routes(
        machines, [[[(int(m) - first, time) for m, time in each] for each in route] for route in jobs]
    )


def hybrid(matrix: Matrix, is_named: bool) -> Routes | None:
    """The equal machines of each stage, then a row of times for each stage; once named, or for each job."""
    jobs, stages = matrix.jobs, matrix.machines
    counts, *rows = list(matrix.rows.values()) or [[]]
    if matrix.widths == [stages] + [jobs] * stages and (is_named or jobs != stages):
        rows = [list(column) for column in zip(*rows, strict=True)]
    elif not (is_named and matrix.widths == [stages] * (1 + jobs)):
        return None
    if any(count < 1 or count % 1 for count in counts):
        return None
    limits.check_size(jobs, int(sum(counts)), matrix.place)
    firsts = [0, *accumulate(map(int, counts))]
    stage_machines = list(map(range, firsts, firsts[1:]))
    routes = [
        [[(m, time) for m in own] for own, time in zip(stage_machines, row, strict=True)] for row in rows
    ]
    return Routes(firsts[-1], routes)


def setups(matrix: Matrix, is_named: bool) -> Routes | None:
    """A row for each job, of times or of pairs; then for each machine a matrix of previous job by next."""
    rows, jobs, machines = list(matrix.rows.values()), matrix.jobs, matrix.machines
    if matrix.widths[jobs:] != [jobs] * jobs * machines:
        return None
    times = rows[:jobs]
    if matrix.widths[:jobs] == [2 * machines] * jobs and (columns := times_in_pairs(times)):
        times = [list(row) for row in zip(*columns, strict=True)]
    if any(len(row) != machines for row in times):
        return None
    tables = [rows[start : start + jobs] for start in range(jobs, len(rows), jobs)]
    return Routes(machines, [[[visit] for visit in enumerate(row)] for row in times], tables)
