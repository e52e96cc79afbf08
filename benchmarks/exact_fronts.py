"""Time to the complete front by method and size, beside the plain CP-SAT sweep in the same run.

    python benchmarks/exact_fronts.py [PATTERN ...] [--methods plain,milp,cpsat,bnb] [--time-limit SECONDS]

A pattern such as 'n6m3*' chooses among the stored exact fronts. Every claim is compared with the stored
front, and a wrong one makes the exit status 1. Times include the first front, but not compilation.
"""

import argparse
import csv
import sys
import time
from fnmatch import fnmatch
from pathlib import Path
from typing import NamedTuple

from plain_sweep import plain_front

import remanopt
from remanopt.instances.generator import generate
from remanopt.instances.shop import Shop
from remanopt.schedules.rules import Rules

REFERENCE = Path(__file__).parents[1] / "tests" / "data" / "reference"
METHODS = ("plain", "milp", "cpsat", "bnb")
Point = tuple[float, float]


class Case(NamedTuple):
    name: str
    shop: Shop
    rules: Rules
    front: list[Point]


class Outcome(NamedTuple):
    seconds: float
    proved: list[Point]
    complete: bool

    def is_right(self, case: Case) -> bool:
        return self.proved == case.front if self.complete else set(self.proved) <= set(case.front)


def cases(patterns: list[str]) -> list[Case]:
    """The stored fronts whose name matches a pattern, smallest shop first."""
    found = []
    for path in sorted(REFERENCE.glob("*.exact.csv")):
        name = path.name.removesuffix(".exact.csv")
        if any(fnmatch(name, pattern) for pattern in patterns):
            instance, _, variant = name.partition(".")
            rules = Rules("free" if variant == "free" else "permutation", variant != "no-switching")
            with path.open() as stream:
                front = [(float(row["makespan"]), float(row["energy"])) for row in csv.DictReader(stream)]
            found.append(Case(name, remanopt.read(REFERENCE / f"{instance}.json"), rules, front))
    return sorted(found, key=lambda case: len(case.shop.products))


def measure(method: str, shop: Shop, rules: Rules, limit: float, jobs: int) -> Outcome:
    began = time.perf_counter()
    if method == "plain":
        proved, complete = plain_front(shop.grid, rules, limit, jobs)
    else:
        result = remanopt.solve(
            shop,
            method,
            time_limit=limit,
            jobs=jobs,
            points="all",
            sequencing=rules.sequencing,
            switching=rules.switching,
        )
        proved, complete = [(p.makespan, p.energy) for p in result.front if p.proved], result.complete
    return Outcome(time.perf_counter() - began, proved, complete)


def cell(outcome: Outcome | None, plain: Outcome | None, case: Case) -> str:
    """The time, and how many times faster than the plain sweep; or how far the method came."""
    if outcome is None:
        return "–"
    if not outcome.is_right(case):
        return "WRONG"
    if not outcome.complete:
        return f"{len(outcome.proved)} proved in {outcome.seconds:.0f} s"
    if plain is None or outcome is plain:
        return f"{outcome.seconds:.2f} s"
    ratio = plain.seconds / outcome.seconds
    return f"{outcome.seconds:.2f} s ({'' if plain.complete else '>'}{ratio:.{1 if ratio < 10 else 0}f}×)"


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("patterns", nargs="*", default=["*"])
    parser.add_argument("--methods", type=lambda text: text.split(","), default=METHODS)
    parser.add_argument("--time-limit", type=float, default=60, help="for each method on each shop")
    parser.add_argument("--plain-limit", type=float, help="for the plain sweep, if it is to differ")
    parser.add_argument("--jobs", type=int, default=2)
    return parser.parse_args()


def main() -> int:
    arguments = parse_arguments()
    limits = dict.fromkeys(arguments.methods, arguments.time_limit)
    if arguments.plain_limit and "plain" in limits:
        limits["plain"] = arguments.plain_limit
    for method in limits:  # loads and compiles it
        measure(method, generate(4, 2), Rules(), 1, arguments.jobs)
    print("| front | points |", " | ".join(limits), "|\n" + "|---" * (len(limits) + 2) + "|")
    all_right = True
    for case in cases(arguments.patterns):
        outcomes = {
            method: measure(method, case.shop, case.rules, limit, arguments.jobs)
            for method, limit in limits.items()
            if method != "bnb" or case.rules.sequencing == "permutation"
        }
        cells = (cell(outcomes.get(method), outcomes.get("plain"), case) for method in limits)
        print(f"| {case.name} | {len(case.front)} |", " | ".join(cells), "|", flush=True)
        all_right &= all(outcome.is_right(case) for outcome in outcomes.values())
    return 0 if all_right else 1


if __name__ == "__main__":
    sys.exit(main())
