"""On random small shops, the exact methods must agree, and no heuristic may pass their front.

    python benchmarks/soak.py [--shops 2000] [--first 0] [--jobs 2]

Each exact method starts from an empty archive, so that none sees another's schedules. Shop k is the same
in every run: `--first k --shops 1` repeats it.
"""

import argparse
import sys
import time
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import numpy as np

from remanopt.common.budget import Budget
from remanopt.engine.checked_archive import objection
from remanopt.heuristics import nsga2
from remanopt.heuristics.imoabc import method as imoabc
from remanopt.heuristics.paper import method as paper
from remanopt.instances.shop import Shop
from remanopt.models.bnb import method as bnb
from remanopt.models.bounds import lower_bound
from remanopt.models.cpsat import method as cpsat
from remanopt.models.milp import method as milp
from remanopt.schedules.problem import Problem
from remanopt.schedules.rules import Rules
from remanopt.schedules.search.archive import Archive
from remanopt.schedules.search.context import Search

sys.path.append(str(Path(__file__).parents[1] / "tests"))
from support.shops import random_shop

Method = Callable[[Search], None]
EXACT: dict[str, Method] = {"cpsat": cpsat.run, "milp": milp.run, "bnb": bnb.run}
HEURISTIC: dict[str, Method] = {"imoabc": imoabc.run, "imoabc-paper": paper.run, "nsga2": nsga2.run}
SECONDS = 120  # for one method on one shop; an unfinished proof counts as a fault
CHECKED_POINTS = 5
NSGA2_EVERY = 5  # shops: it is slow, and times its orders as imoabc does


def draw(number: int) -> tuple[Shop, Rules]:
    """One to five products, on up to two lines of up to three stations."""
    rng = np.random.default_rng([number, 1])
    rules = Rules("free" if rng.random() < 0.3 else "permutation", bool(rng.random() < 0.75))
    products = min(int(rng.choice([1, 2, 3, 3, 3, 4, 4, 4, 4, 5])), 4 if rules.sequencing == "free" else 5)
    line_lengths = rng.integers(1, 4, rng.choice([0, 1, 1, 1, 1, 2, 2, 2, 2, 2])).tolist()
    longest, skips = int(rng.choice([3, 8, 20, 60])), float(rng.choice([0, 0, 0.2, 0.4]))
    return random_shop(number, products, line_lengths, longest, skips), rules


def run(method: Method, shop: Shop, rules: Rules, iterations: int | None) -> tuple[Archive, list[str]]:
    """A method's archive, with its warnings and what the checker has against its schedules."""
    faults: list[str] = []
    with Budget().share(SECONDS) as budget:
        search = Search(shop.grid, rules, budget=budget, iterations=iterations, warn=faults.append)
        method(search)
    archive = search.archive
    for makespan in archive.curve.points(CHECKED_POINTS).tolist():
        plan = archive.source_at(makespan).plan_at(makespan)
        if fault := objection(Problem(shop, rules), plan):
            faults.append(fault)
        if plan.makespan > makespan or plan.avoidable > archive.curve.at(makespan):
            faults.append(f"its schedule at makespan {makespan} is worse than its curve")
    return archive, faults


def examine(number: int) -> tuple[int, list[str]]:
    """The number of points on one shop's front, and all that is wrong."""
    shop, rules = draw(number)
    exact = [name for name in EXACT if name != "bnb" or rules.sequencing == "permutation"]
    runs = {name: run(EXACT[name], shop, rules, None) for name in exact}
    heuristics = [name for name in HEURISTIC if name != "nsga2" or number % NSGA2_EVERY == 0]
    runs |= {name: run(HEURISTIC[name], shop, rules, 1) for name in heuristics}
    front = runs["cpsat"][0].curve
    for name, (archive, faults) in runs.items():
        if archive.curve.under(front):
            faults.append("it passes the front of cpsat")
        if front.under(archive.bound):
            faults.append("its bound is above the front of cpsat")
        if name in exact and not archive.is_settled(None):
            faults.append("it did not prove its front")
    found = [f"{name}: {fault}" for name, (_, faults) in runs.items() for fault in faults]
    if front.under(lower_bound(shop.grid, rules)):
        found.append("the first bound is above the front of cpsat")
    return front.point_count, [f"shop {number} ({rules}), {fault}" for fault in found]


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--shops", type=int, default=2000)
    parser.add_argument("--first", type=int, default=0)
    parser.add_argument("--jobs", type=int, default=2)
    arguments = parser.parse_args()
    began, points, trade_offs, fault_count = time.monotonic(), 0, 0, 0
    with ProcessPoolExecutor(arguments.jobs) as pool:
        for count, faults in pool.map(examine, range(arguments.first, arguments.first + arguments.shops)):
            points, trade_offs, fault_count = (
                points + count,
                trade_offs + (count > 1),
                fault_count + len(faults),
            )
            for fault in faults:
                print(fault, flush=True)
    print(
        f"{arguments.shops} shops, {trade_offs} with more than one point, {points} points in all: "
        f"{fault_count} faults, in {time.monotonic() - began:.0f} s"
    )
    return 1 if fault_count else 0


if __name__ == "__main__":
    sys.exit(main())
