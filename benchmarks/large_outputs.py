"""What saving a large general shop's result costs, and picking a workbook with job lists from it.

    python benchmarks/large_outputs.py [OPERATIONS ...] [--points N] [--out DIR]

The schedules are earliest starts of random orders, as many as a solve keeps at most. The baseline is writing
result.json. Times are CPU seconds, and memory is the peak of the whole process so far.
"""

import argparse
import resource
import tempfile
import time
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

import numpy as np

import remanopt
from remanopt.schedules.problem import Problem
from remanopt.schedules.result_file import write_result
from remanopt.schedules.search.general_earliest import earliest_general_plan

DISTINCT = 5  # the points repeat these, since each is checked and packed on its own anyway


def result_of(operations: int, points: int | None) -> remanopt.Result:
    sample = Problem.of(remanopt.generate(50, 5, features="all")).general_grid
    shop = remanopt.generate(50 * operations // sample.operation_count, 5, features="all")
    problem, random = Problem.of(shop), np.random.default_rng(1)
    grid = problem.general_grid
    plans = (earliest_general_plan(grid, random.permutation(grid.product_count)) for _ in range(DISTINCT))
    schedules = list(map(problem.schedule_of, plans))
    latest = max(schedule.makespan for schedule in schedules)
    if shop.horizon is not None and latest > shop.horizon:
        shop = replace(shop, horizon=latest)
    count = points or min(300, 2_000_000 // grid.operation_count)
    front = remanopt.Front(replace(schedules[index % DISTINCT], shop=shop) for index in range(count))
    return remanopt.Result(
        shop, problem.rules, front, (), False, "earliest", 1, 0, "finished", objectives=problem.objectives
    )


def cpu_seconds(write: Callable[..., None], *arguments: object) -> float:
    start = time.process_time()
    write(*arguments)
    return time.process_time() - start


def measure(result: remanopt.Result, folder: Path) -> str:
    baseline = cpu_seconds(write_result, result, folder / "result.json")
    page = cpu_seconds(remanopt.report, result, folder / "report.html")
    workbook = cpu_seconds(remanopt.write_schedule, result.front[0], folder / "plan.xlsx")
    size, peak = (folder / "report.html").stat().st_size, resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return (
        f"| {result.shop} | {len(result.front)} | {baseline:.2f} s | {page:.2f} s | {page / baseline:.1f}"
        f" | {size / 1e6:.1f} MB | {workbook:.2f} s | {peak / 1e3:.0f} MB |"
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("operations", type=int, nargs="*", default=[2000, 20_000])
    parser.add_argument("--points", type=int)
    parser.add_argument("--out", type=Path)
    arguments = parser.parse_args()
    print("| Shop | Points | result.json | Page | × result.json | Its size | Workbook | Peak memory |")
    print("|---" * 8 + "|")
    with tempfile.TemporaryDirectory() as folder:
        for operations in arguments.operations:
            print(measure(result_of(operations, arguments.points), arguments.out or Path(folder)), flush=True)


if __name__ == "__main__":
    main()
