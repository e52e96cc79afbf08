"""`bnb` and `imoabc` beside those of another installation, taking turns in one run.

    python benchmarks/beside_release.py PYTHON [--proofs NAME ...] [--searches NAME ...] [--seconds S]

PYTHON is the other installation's interpreter. `bnb` is judged by its median time to the whole front, and
`imoabc` by its mean hypervolume and least makespan. The exit status is 1 if any figure is over 10% worse.
"""

import argparse
import json
import subprocess
import sys
from collections.abc import Iterator
from statistics import mean, median
from typing import Any

import numpy as np

from remanopt.validation.indicators import hypervolume_ratio, non_dominated

PROOFS = ["paper-8x3-5", "paper-10x3-1", "paper-12x3-2", "paper-15x3-2", "paper-15x3-4"]
SEARCHES = ["paper-20x5-2", "paper-40x5-2", "paper-80x9-2", "ta051"]
TOLERANCE = 1.1

# It uses only what every release has.
SOLVER = """
import json, sys, time
import remanopt

for size in (12, 3), (60, 7):  # compiles the kernels
    remanopt.solve(remanopt.generate(*size), iterations=3)
for line in sys.stdin:
    name, method, options = json.loads(line)
    began = time.process_time()
    result = remanopt.solve(remanopt.read(name), method, **options)
    answer = {"wall": result.seconds, "cpu": time.process_time() - began, "stopped": result.stopped}
    print(json.dumps(answer | {"front": result.front.objectives.tolist()}), flush=True)
"""

Figure = tuple[str, str, str, float]  # what it is, the other's, ours, and by what factor ours is worse
Runs = list[list[dict[str, Any]]]  # the other's, then ours


def in_turns(
    solvers: list[Any], name: str, method: str, seconds: float, arguments: argparse.Namespace
) -> Runs:
    runs: Runs = [[], []]
    for seed in range(1, arguments.seeds + 1):
        options = {"time_limit": seconds, "seed": seed, "jobs": arguments.jobs}
        for side in (0, 1) if seed % 2 else (1, 0):
            print(json.dumps([name, method, options]), file=solvers[side].stdin, flush=True)
            answer = solvers[side].stdout.readline()
            if not answer:
                raise SystemExit(f"{solvers[side].args[0]} failed on {name}")
            runs[side].append(json.loads(answer))
    return runs


def proof_figure(name: str, runs: Runs, clock: str) -> Figure:
    times = [median(run[clock] if run["stopped"] == "proved" else np.inf for run in side) for side in runs]
    theirs, ours = (f"{seconds:.2f} s" if seconds < np.inf else "unproved" for seconds in times)
    return f"bnb, {name}", theirs, ours, times[1] / times[0]


def search_figures(name: str, runs: Runs) -> Iterator[Figure]:
    best = non_dominated(np.vstack([run["front"] for side in runs for run in side]))
    if len(best) > 1:
        theirs, ours = (mean(hypervolume_ratio(run["front"], best) for run in side) for side in runs)
        yield (
            f"imoabc, {name}, hypervolume",
            f"{theirs:.1%}",
            f"{ours:.1%}",
            theirs / ours if ours else np.inf,
        )
    theirs, ours = (mean(run["front"][0][0] for run in side) for side in runs)
    yield f"imoabc, {name}, makespan", f"{theirs:.0f}", f"{ours:.0f}", ours / theirs


def figures(solvers: list[Any], arguments: argparse.Namespace) -> Iterator[Figure]:
    for name in arguments.proofs:
        runs = in_turns(solvers, name, "bnb", arguments.time_limit, arguments)
        yield proof_figure(name, runs, "cpu" if arguments.cpu else "wall")
    for name in arguments.searches:
        yield from search_figures(name, in_turns(solvers, name, "imoabc", arguments.seconds, arguments))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("python")
    parser.add_argument("--proofs", nargs="*", default=PROOFS, help="shops for bnb")
    parser.add_argument("--searches", nargs="*", default=SEARCHES, help="shops for imoabc")
    parser.add_argument("--seconds", type=float, default=4, help="for imoabc (default 4)")
    parser.add_argument("--time-limit", type=float, default=60, help="for bnb (default 60)")
    parser.add_argument("--seeds", type=int, default=3)
    parser.add_argument("--jobs", type=int)
    parser.add_argument("--cpu", action="store_true", help="judge bnb by processor time, on a busy machine")
    arguments = parser.parse_args()
    pipes: dict[str, Any] = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
    with (
        subprocess.Popen([arguments.python, "-c", SOLVER], **pipes) as theirs,
        subprocess.Popen([sys.executable, "-c", SOLVER], **pipes) as ours,
    ):
        in_turns([theirs, ours], "example", "bnb", arguments.time_limit, arguments)  # until both are ready
        print("| Figure | The other | This one | Worse by |\n|---|---|---|---|")
        factors = []
        for *cells, factor in figures([theirs, ours], arguments):
            print("|", " | ".join(cells), f"| {factor - 1:+.1%} |", flush=True)
            factors.append(factor)
    raise SystemExit(any(factor > TOLERANCE for factor in factors))


if __name__ == "__main__":
    main()
