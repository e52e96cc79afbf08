"""On random small shops, the exact methods must agree, and no heuristic may pass their front.

    python benchmarks/soak.py line|general|capped [--shops 2000] [--first 0] [--jobs 2]

The rules are drawn too. Each exact method starts from an empty archive, so that none sees another's
schedules. Shop k is the same in every run: `--first k --shops 1` repeats it.
"""

import argparse
import sys
import time
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path

import numpy as np

from remanopt import methods
from remanopt.common.budget import Budget
from remanopt.engine import opening
from remanopt.engine.checked_archive import CheckedArchive, objection
from remanopt.schedules.problem import Problem
from remanopt.schedules.search.context import Search
from remanopt.schedules.search.curve import Curve

sys.path.append(str(Path(__file__).parents[1] / "tests"))
from support.enumeration import enumerated_front
from support.general import FEATURES, random_general_shop, random_rules, with_random_cap
from support.honesty import pairs_of_curve
from support.shops import random_shop

EXACT = ("cpsat", "milp", "bnb")
HEURISTIC = ("imoabc", "auto", "imoabc-paper", "nsga2")
# Every so many shops, and from which on. The slower methods take turns.
TURNS = {"milp": (2, 0), "imoabc": (2, 1), "nsga2": (20, 0), "imoabc-paper": (10, 1), "auto": (5, 0)}
SECONDS = 120  # for one method on one shop; an unfinished proof counts as a fault
CHECKED_POINTS = 5
MOST_ENUMERATED = 6  # operations


def line_problem(number: int) -> Problem:
    """Up to four products, on up to two lines of up to two stations. Any machine may be skipped."""
    rng = np.random.default_rng([number, 1])
    rules = random_rules(number) | {"sequencing": "free" if rng.random() < 0.25 else "permutation"}
    products = min(int(rng.choice([1, 2, 3, 3, 3, 3, 4])), 3 if rules["sequencing"] == "free" else 4)
    line_lengths = rng.integers(1, 3, rng.choice([0, 1, 1, 1, 1, 2, 2, 2])).tolist()
    longest, skips = int(rng.choice([3, 8, 20, 60])), float(rng.choice([0, 0.2, 0.2, 0.4]))
    return Problem.of(random_shop(number, products, line_lengths, longest, skips), **rules)


def general_problem(number: int) -> Problem:
    """Up to nine operations, with each feature in half the shops."""
    rng = np.random.default_rng([number, 2])
    sizes = {(1, 4): 0.1, (2, 2): 0.25, (2, 3): 0.3, (3, 2): 0.3, (2, 4): 0.03, (3, 3): 0.02}
    products, operations = rng.choice(list(sizes), p=list(sizes.values())).tolist()
    shop = random_general_shop(
        number, products, operations, [name for name in FEATURES if rng.random() < 0.5]
    )
    objectives = None if rng.random() < 0.8 else "makespan,energy"
    return Problem.of(shop, objectives=objectives, **random_rules(number))


def capped_problem(number: int) -> Problem:
    """Four operations under a cap on peak power. With more, proofs and enumeration can take many minutes."""
    rng = np.random.default_rng([number, 3])
    shop = random_general_shop(number, 2, 2, [name for name in FEATURES if rng.random() < 0.5])
    return with_random_cap(Problem.of(shop, **random_rules(number)), number)


KINDS = {"line": line_problem, "general": general_problem, "capped": capped_problem}


def run(name: str, problem: Problem) -> tuple[CheckedArchive, list[str]]:
    """A method's archive, with its warnings and what the checker has against its schedules."""
    faults: list[str] = []
    archive, iterations = CheckedArchive(problem, faults.append), None if name in EXACT else 1
    with Budget().share(SECONDS) as budget:
        settings = {"iterations": iterations, "warn": faults.append, "problem": problem}
        methods.steps_for(name, problem, {})[-1](
            Search(problem.grid, problem.rules, archive, budget, **settings)
        )
    for first in archive.curve.points(CHECKED_POINTS).tolist():
        plan = archive.source_at(first).plan_at(first)
        if fault := objection(problem, plan):
            faults.append(fault)
        if plan.point[0] > first or plan.point[1] > archive.curve.at(first):
            faults.append(f"its schedule at {first} is worse than its curve")
    return archive, faults


def disagreements(name: str, archive: CheckedArchive, front: Curve) -> list[str]:
    checks = {
        "it passes the front of cpsat": archive.curve.under(front),
        "its bound is above the front of cpsat": front.under(archive.bound),
        "it did not prove its front": name in EXACT and not archive.is_settled(None),
    }
    return [fault for fault, is_found in checks.items() if is_found]


def examine(kind: str, number: int) -> tuple[int, list[str]]:
    """The number of points on one shop's front, and all that is wrong."""
    problem = KINDS[kind](number)
    turns = {name: TURNS.get(name, (1, 0)) for name in (*EXACT, *HEURISTIC)}
    names = [name for name, (every, first) in turns.items() if number % every == first]
    runs = {name: run(name, problem) for name in names if methods.METHODS[name].takes(problem)}
    front = runs["cpsat"][0].curve
    found = [
        f"{name}: {fault}"
        for name, (archive, faults) in runs.items()
        for fault in (*faults, *disagreements(name, archive, front))
    ]
    if front.under(opening.closed_form_bound(problem)):
        found.append("the closed-form bound is above the front of cpsat")
    is_tiny = kind != "line" and problem.general_grid.operation_count <= MOST_ENUMERATED
    if is_tiny and enumerated_front(problem) != pairs_of_curve(problem, front):
        found.append("an enumeration of all schedules gives another front")
    return front.point_count, [f"shop {number} ({problem.rules}), {fault}" for fault in found]


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("kind", choices=KINDS)
    parser.add_argument("--shops", type=int, default=2000)
    parser.add_argument("--first", type=int, default=0)
    parser.add_argument("--jobs", type=int, default=2)
    arguments = parser.parse_args()
    began, counts, fault_count = time.monotonic(), [], 0
    with ProcessPoolExecutor(arguments.jobs) as pool:
        numbers = range(arguments.first, arguments.first + arguments.shops)
        for count, faults in pool.map(partial(examine, arguments.kind), numbers):
            counts.append(count)
            fault_count += len(faults)
            for fault in faults:
                print(fault, flush=True)
    print(
        f"{len(counts)} shops, {counts.count(0)} without a schedule, "
        f"{sum(count > 1 for count in counts)} with more than one point, {sum(counts)} points in all: "
        f"{fault_count} faults, in {time.monotonic() - began:.0f} s"
    )
    return 1 if fault_count else 0


if __name__ == "__main__":
    sys.exit(main())
