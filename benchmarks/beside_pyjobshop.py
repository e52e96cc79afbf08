"""Makespans on benchmark files, beside PyJobShop with the same time and cores.

    python benchmarks/beside_pyjobshop.py PATH ... [--seconds 10] [--jobs 2] [--method auto] [--alone]

A path is an instance, or a folder of them as *.txt. Where a values.csv lies beside them, its first column
names an instance and its last has the published makespan. PyJobShop needs `pip install pyjobshop`.
"""

import argparse
import csv
from itertools import pairwise, permutations
from pathlib import Path
from statistics import mean

import numpy as np
from colony_quality import header

import remanopt
from remanopt.schedules.problem import Problem


def peer_makespan(problem: Problem, seconds: float, jobs: int) -> float:
    """For a shop without dates, breaks or first setups. Building the model is outside its time."""
    from pyjobshop import Model

    grid, model = problem.general_grid, Model()
    machines = [model.add_machine() for _ in range(grid.machine_count)]
    products = [model.add_job() for _ in range(grid.product_count)]
    tasks = [model.add_task(products[product]) for product in grid.product]
    for operation, machine, time in zip(grid.operation, grid.machine, grid.time.tolist(), strict=True):
        model.add_mode(tasks[operation], machines[machine], time)
    for earlier, later in grid.arcs:
        model.add_end_before_start(tasks[earlier], tasks[later])
    for machine in np.flatnonzero(grid.longest_setup):
        for pair in permutations(np.flatnonzero(grid.machine == machine), 2):
            earlier, later = (tasks[grid.operation[option]] for option in pair)
            model.add_setup_time(machines[machine], earlier, later, int(grid.setup_between(*pair)))
    if problem.rules.sequencing == "permutation":
        for one, other in pairwise(machines):
            model.add_same_sequence(one, other)
    return float(model.solve(time_limit=seconds, display=False, num_workers=jobs).objective) / grid.time_scale


def published(path: Path) -> float | None:
    values = path.parent / "values.csv"
    rows = csv.reader(values.read_text().splitlines()) if values.exists() else []
    return next((float(row[-1]) for row in rows if row[0] in (path.stem, path.name)), None)


def compare(files: list[Path], options: argparse.Namespace) -> None:
    print(header("Instance", "Published", options.method, *["PyJobShop"] * (not options.alone)))
    gaps = []
    for path in files:
        shop, known = remanopt.read(path), published(path)
        limits = {"time_limit": options.seconds, "jobs": options.jobs, "seed": options.seed}
        found = [remanopt.solve(shop, options.method, **limits).front[0].makespan]
        if not options.alone:
            found.append(peer_makespan(Problem.of(shop), options.seconds, options.jobs))
        gaps.append([makespan / (known or min(found)) - 1 for makespan in found])
        cells = (f"{makespan:g} ({gap:+.2%})" for makespan, gap in zip(found, gaps[-1], strict=True))
        print(f"| {path.stem} | {f'{known:g}' if known else ''} | {' | '.join(cells)} |", flush=True)
    print(f"| Mean | | {' | '.join(f'{mean(column):+.2%}' for column in zip(*gaps, strict=True))} |\n")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("paths", nargs="+", type=Path)
    parser.add_argument("--seconds", type=float, default=10)
    parser.add_argument("--jobs", type=int, default=2)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--method", default="auto")
    parser.add_argument("--alone", action="store_true", help="leave PyJobShop out")
    arguments = parser.parse_args()
    for folder in (path for path in arguments.paths if path.is_dir()):
        compare(sorted(folder.glob("*.txt")), arguments)
    if single := [path for path in arguments.paths if not path.is_dir()]:
        compare(single, arguments)
