"""Fronts and least costs under prices, beside published ones.

    python benchmarks/tariffs.py FOLDER [PATTERN ...] [--method auto] [--time-limit SECONDS]

The folder holds instances NAME.json, each with a front NAME.exact.csv (makespan,cost) or with a row in
states.csv (instance,least_cost). A claim that contradicts a published value makes the exit status 1.

That is expected of parallel-34. At the makespans 75, 77, 78, 80, 81 and 99 its published cost is 1 under
ours, and under even the linear relaxation of the textbook time-indexed model, so no schedule has it.
"""

import argparse
import csv
import re
import sys
from fnmatch import fnmatch
from pathlib import Path

from general_fronts import covers, is_honest, outcome, pairs_of

import remanopt
from remanopt.schedules.result import Result
from remanopt.validation.indicators import hypervolume_ratio


def rows_of(path: Path) -> list[list[str]]:
    with path.open() as stream:
        return list(csv.reader(stream))[1:]


def beside_front(result: Result, path: Path) -> tuple[str, float, bool]:
    """How the front compares, the published least cost, and whether every claim is true."""
    exact = [[float(cell) for cell in row[:2]] for row in rows_of(path)]
    if is_honest(result, exact):
        return outcome(result, exact), exact[-1][1], True
    beyond = ", ".join(f"{pair[0]:g}: {pair[1]:g}" for pair in exact if not covers(result.bound, [pair]))
    return f"{hypervolume_ratio(pairs_of(result), exact):.2%}; under our bound: {beyond}", exact[-1][1], False


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("folder", type=Path)
    parser.add_argument("patterns", nargs="*", default=["*"])
    parser.add_argument("--method", default="auto")
    parser.add_argument("--time-limit", type=float, default=30, help="for each instance")
    parser.add_argument("--jobs", type=int, default=2)
    return parser.parse_args()


def main() -> int:
    arguments, all_right = parse_arguments(), True
    least_costs = {name: float(cost) for name, cost in rows_of(arguments.folder / "states.csv")}
    paths = sorted(
        arguments.folder.glob("*.json"), key=lambda path: re.sub(r"\d+", lambda n: n[0].zfill(9), path.stem)
    )
    print(
        "| instance | seconds | proved points | front | least cost over published | its bound |\n"
        + "|---" * 6
        + "|"
    )
    for path in (path for path in paths if any(fnmatch(path.stem, each) for each in arguments.patterns)):
        result = remanopt.solve(
            remanopt.read(path),
            arguments.method,
            time_limit=arguments.time_limit,
            jobs=arguments.jobs,
            points="all",
        )
        found, bound = min(point.cost for point in result.front), min(cost for _, cost in result.bound)
        if path.stem in least_costs:
            front, least, is_right = "–", least_costs[path.stem], True
        else:
            front, least, is_right = beside_front(result, path.with_suffix(".exact.csv"))
        is_right &= bound <= least <= found
        all_right &= is_right
        proved = f"{sum(point.proved for point in result.front)} of {len(result.front)}"
        cells = (
            f"{result.seconds:.1f}",
            proved,
            front,
            f"{found / least - 1:+.2%}",
            f"{bound / least - 1:+.2%}",
        )
        print(f"| {path.stem}{'' if is_right else ' DIFFERS'} |", " | ".join(cells), "|", flush=True)
    return 0 if all_right else 1


if __name__ == "__main__":
    sys.exit(main())
