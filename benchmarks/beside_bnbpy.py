"""Seconds to prove the least makespan of assembly flow shops, beside the peer bnbpy.

    pip install bnbpy pydantic networkx
    python benchmarks/beside_bnbpy.py FILE ... [--time-limit SECONDS] [--jobs 1] [--alone]

The files are bnbpy's own: JSON with `p` and `edges`. It runs on one core, as its README shows. The exit
status is 1 if either finds an order faster than the other's proved optimum.
"""

import argparse
import json
import sys
import time
from pathlib import Path
from typing import NamedTuple

import remanopt


class Outcome(NamedTuple):
    makespan: float
    is_proved: bool
    seconds: float

    def __str__(self) -> str:
        return f"{self.makespan:g}, {'proved' if self.is_proved else 'open'} in {self.seconds:.1f} s"


def ours(path: Path, limit: float, jobs: int) -> Outcome:
    result = remanopt.solve(remanopt.read(path), time_limit=limit, jobs=jobs)
    return Outcome(result.front[0].makespan, result.complete, result.seconds)


def peer(path: Path, limit: float) -> Outcome:
    from bnbprob.pafssp import CallbackBnB, PermFlowShop

    content, began = json.loads(path.read_text()), time.perf_counter()
    problem = PermFlowShop.from_p(content["p"], edges=[tuple(edge) for edge in content["edges"]])
    solution = CallbackBnB().solve(problem, timelimit=limit).solution
    return Outcome(solution.cost, solution.status.name == "OPTIMAL", time.perf_counter() - began)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("files", nargs="+", type=Path)
    parser.add_argument("--time-limit", type=float, default=60)
    parser.add_argument("--jobs", type=int, default=1)
    parser.add_argument("--alone", action="store_true", help="without the peer")
    arguments = parser.parse_args()
    remanopt.solve(remanopt.generate(20, 3), iterations=4)  # compiles every kernel
    print("| Shop | `auto` | bnbpy | Times sooner |\n" + "|---" * 4 + "|")
    all_agree = True
    for path in arguments.files:
        own, other, ratio = ours(path, arguments.time_limit, arguments.jobs), None, "–"
        if not arguments.alone:
            other = peer(path, arguments.time_limit)
            if any(a.is_proved and b.makespan < a.makespan for a, b in ((own, other), (other, own))):
                all_agree, ratio = False, "WRONG"
            elif own.is_proved:
                ratio = f"{'' if other.is_proved else '>'}{other.seconds / own.seconds:.1f}"
        print(f"| {path.stem} | {own} | {other or '–'} | {ratio} |", flush=True)
    return 0 if all_agree else 1


if __name__ == "__main__":
    sys.exit(main())
